// RUN: fjcheck %s -- 2>&1 | FileCheck %s --implicit-check-not=warning:
struct Base {};
struct Derived : Base { int n; };
#define QUIET(p) static_cast<Derived *>(p) // NOLINT
int f() {
  Base b;
  int sum = static_cast<Derived *>(&b)->n; // NOLINT
  // NOLINTNEXTLINE(fjcheck-unsafe-downcast): it silences the use too
  Derived *d = static_cast<Derived *>(&b);
  sum += d->n;
  // NOLINTBEGIN(fjcheck-*)
  sum += static_cast<Derived *>(&b)->n;
  // NOLINTEND(fjcheck-*)
  sum += QUIET(&b)->n;
  // CHECK: :[[@LINE+1]]:{{.*}} warning: 'Base' object is cast
  (void)static_cast<Derived *>(&b); // NOLINT(other-check)
  return sum;
}
