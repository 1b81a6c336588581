// The calls that a coroutine makes by itself, such as its first await, are
// neither lowered nor exposed.
#include <coroutine>
struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static X x;
static Y y;
struct Wait {
  B *p;
  bool await_ready() { return true; }
  void await_suspend(std::coroutine_handle<>) {}
  bool await_resume() {
    return static_cast<X *>(p) != nullptr; // BAD
  }
};
struct Task {
  struct promise_type {
    Task get_return_object() { return {}; }
    Wait initial_suspend() { return {&y}; }
    std::suspend_never final_suspend() noexcept { return {}; }
    void return_void() {}
    void unhandled_exception() {}
  };
};
static Task job() { co_return; }
int main() {
  Wait{&x}.await_resume();
  job();
}
