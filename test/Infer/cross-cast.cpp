// An unseen class with two bases could pass the test by its other one.
// RUN: fjcheck %s --explain %s:%(line+11) -- | FileCheck %s
// RUN: fjcheck %s --explain %s:%(line+10) --whole-program -- | not grep trusts
// CHECK: is safe
// CHECK: trusts: no unseen class having 'Base' as a base twice
struct Base {
  virtual ~Base();
};
struct Derived : Base {};

Derived *narrow(Base *p) {
  if (dynamic_cast<Derived *>(p))
    return static_cast<Derived *>(p);
  return nullptr;
}
