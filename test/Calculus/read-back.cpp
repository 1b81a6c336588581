// RUN: fjcheck --emit-fj %s -- > %t.fj
// RUN: not fjc infer %t.fj 2>&1 | FileCheck %s
// CHECK: 'Cat'

struct Animal {};
struct Dog : Animal {};
struct Cat : Animal {};

int main() {
  Animal *A = new Cat;
  return static_cast<Dog *>(A) != nullptr;
}
