// A real run agrees with the report, and catches each way of falsifying it.
// DEFINE: %{record} = %python %root/tools/bench/record.py --build %build --work %t \
// DEFINE:   --compiler %clangxx %s
// RUN: %{record} | FileCheck %s --check-prefix=TRUE
// TRUE: record: 6 of 6 casts observed ({{.*}}), 7 pairs of cast and class, 0 faults

// RUN: sed -e 's/"unsafe"\|"unknown"/"safe"/' -e 's/"Square"$/"Circle"/' \
// RUN:   -e 's/"line": %(line+28),/"line": 1,/' %t/record/_r/report.json > %t.json
// RUN: not %{record} --report %t.json | FileCheck %s

struct Shape {
  virtual ~Shape() {}
};
struct Named {
  virtual ~Named() {}
};
struct Circle : Shape {};
struct Polygon : Shape {};
struct Square : Named, Polygon {};

template <class T> T *as(Shape *s) { return static_cast<T *>(s); }
#define SAME(e) e

struct Early : Shape {
  Early();
};
struct Late : Early {};
// CHECK: record.cpp:[[@LINE+1]]:{{.*}} is safe, but 'Early' was cast to 'Late'
Early::Early() { (void)static_cast<Late *>(this); }

// CHECK: record.cpp:[[@LINE+1]]:{{.*}} is safe, but does not admit 'Square'
void polygon(Shape &s) { (void)static_cast<Polygon &>(s); }

void circle(Shape *s) {
  // CHECK: record.cpp:[[@LINE+1]]:{{.*}} ran to 'Circle', but is not listed
  (void)static_cast<Circle *>(s);
}

int main() {
  Circle c;
  Polygon p;
  Square s;
  Late l;
  polygon(p);
  polygon(s);
  circle(&c);
  as<Circle>(&c);
  // CHECK: record.cpp:[[@LINE+2]]:7: {{.*}} is safe, but does not admit 'Square'
  SAME(
      as<Square>(&s));
  // CHECK: record.cpp:[[@LINE+1]]:{{.*}} is safe, but 'Polygon' was cast to 'Circle'
  as<Circle>(&p);
}
// CHECK: 5 faults
