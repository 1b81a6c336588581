// RUN: fjcheck --whole-program %s -- -std=c++17 -w 2>&1 | FileCheck %s --implicit-check-not=warning:
struct Value {
  virtual bool equals(int n) const { return !differs(n); }
  virtual bool differs(int n) const { return !equals(n); }
};
// CHECK-DAG: warning: 'Value::{{equals|differs}}' must call itself again before it can return [fjcheck-never-returns]
struct Number : Value { bool equals(int n) const override { return n == 1; } };

struct Writer { virtual void write(int) = 0; };
struct Sink : Writer { void write(int) override {} };
struct Filter : Writer {
  Writer *inner;
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} warning: 'Filter::write' must call itself again
  void write(int n) override { inner->write(n); }
};
struct Buffer : Writer {
  Writer *inner;
  void write(int n) override { inner->write(n); }
};

int ping(int), pong(int);
int ping(int n) { return pong(n + 1); }
int pong(int n) { return ping(n); }
// CHECK-DAG: warning: '{{ping|pong}}' must call itself again

bool odd(int);
bool even(int n) { return n == 0 || odd(n - 1); }
bool odd(int n) { return n != 0 && even(n - 1); }

int main() {
  Sink sink;
  Buffer near, far;
  near.inner = &far;
  far.inner = &sink;
  near.write(even(4));
  Filter loop;
  loop.inner = &loop;
  loop.write(1);
}
