// RUN: fjcheck --whole-program %s -- -w 2>&1 | FileCheck %s --implicit-check-not=warning:
#include <memory>
#include <vector>
struct Base { virtual ~Base() {} };
struct Derived : Base { int more; };
template <class T> class View { T *item; public: T *get() const { return item; } };
template <class T> class Slot { T *item; public: void put(T *t) { item = t; } };

// CHECK: :[[@LINE+1]]:{{.*}} warning: a pointer to 'Derived *' is used as a pointer to 'Base *' [fjcheck-variance]
Base **writable(Derived **p) { return (Base **)p; }
using Handle = Derived *;
// CHECK: :[[@LINE+2]]:{{.*}} warning: a pointer to 'Handle' is used as a pointer to 'Base *'
// CHECK: note: any 'Base *' can now be stored where a 'Derived *' belongs
Base **named(Handle *p) { return (Base **)p; }
Base *const *readOnly(Derived **p) { return (Base *const *)p; }

// CHECK: :[[@LINE+2]]:{{.*}} warning: a 'Slot<Derived>' is reinterpreted as a 'Slot<Base>'
// CHECK: :7:{{.*}} note: 'Slot' is invariant in 'T', since 'put' takes one in
Slot<Base> &slot(Slot<Derived> &s) { return (Slot<Base> &)s; }
View<Base> &view(View<Derived> &v) { return (View<Base> &)v; }
// CHECK: :[[@LINE+1]]:{{.*}} warning: a 'std::vector<Derived *>' is reinterpreted as a 'std::vector<Base *>'
auto &vector(std::vector<Derived *> &v) { return v.size(), (std::vector<Base *> &)v; }
// CHECK: :[[@LINE+1]]:{{.*}} warning: a 'std::shared_ptr<Derived>' is reinterpreted
auto &shared(std::shared_ptr<Derived> &p) { return p.get(), (std::shared_ptr<Base> &)p; }

// Nothing instantiates the source of these casts.
struct Other : Base {};
template <class T> struct Basket : View<T> { void put(T *); };
// CHECK: :[[@LINE+2]]:{{.*}} warning: a 'Basket<Other>' is reinterpreted as a 'Basket<Base>'
// CHECK: note: 'Basket' is invariant in 'T', since 'put' takes one in
void fill(Basket<Other> &b) { reinterpret_cast<Basket<Base> &>(b).put(new Derived); }
// CHECK: :[[@LINE+1]]:{{.*}} warning: a 'std::vector<Other *>' is reinterpreted
auto &others(std::vector<Other *> &v) { return reinterpret_cast<std::vector<Base *> &>(v); }
template <class T> struct Window { T *get() const; void greet(Base *); };
Base *look(Window<Other> &w) { return reinterpret_cast<Window<Base> &>(w).get(); }

// CHECK: :[[@LINE+1]]:{{.*}} warning: an array of 'Derived' is indexed as an array of 'Base'
static Base &second(Base *all) { return all[1]; }
static void takesDerived(Derived *) {}

int main() {
  Derived row[2];
  second(row);
  Base *many = new Derived[2];
  // CHECK: :[[@LINE+1]]:{{.*}} warning: an array of 'Derived' is indexed as an array of 'Base'
  delete[] many;
  auto loose = (void (*)(Base *))takesDerived;
  loose(&row[0]);
  // CHECK: :[[@LINE+1]]:{{.*}} warning: a 'Base' is passed through a function pointer to a parameter that takes a 'Derived'
  loose(new Base);
}
