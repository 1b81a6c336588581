// RUN: fjcheck %s -- 2>&1 | FileCheck %s --implicit-check-not=warning:
// RUN: cp %s %t.cpp && fjcheck --fix %t.cpp -- && grep -qF 'TYPE("(Animal+) -> Dog")' %t.cpp
#include "animals.h"

// CHECK: :[[@LINE+1]]:22: warning: syntax error in signature: {{.*}} [fjcheck-signature]
FJCHECK_TYPE("(Dog+, ) -> Dog+") Animal *syntax(Animal *);
// CHECK: :[[@LINE+1]]:25: warning: unknown class 'Dgo' in signature
FJCHECK_TYPE("(Dog+) -> Dgo+") Animal *typo(Animal *);
// CHECK: :[[@LINE+1]]:16: warning: no object is exactly the abstract class 'Animal'; did you mean 'Animal+'?
FJCHECK_TYPE("(Animal) -> Dog") Animal *abstract(Animal *);
// CHECK: :[[@LINE+1]]:15: warning: '(Dog, Dog) -> Dog' has the wrong number of parameters; 'arity' has 1
FJCHECK_TYPE("(Dog, Dog) -> Dog") Animal *arity(Animal *);
// CHECK: :[[@LINE+1]]:15: warning: a function's signature must be an intersection of function types
FJCHECK_TYPE("Dog+") Animal *bare();
// CHECK: :[[@LINE+1]]:15: warning: 'Cat+' is unrelated to the declared class 'Dog'
FJCHECK_TYPE("() -> Cat+") Dog *unrelated();
// CHECK: :[[@LINE+1]]:15: warning: '<tail: Dog>' names a field that the class does not have
FJCHECK_TYPE("() -> <tail: Dog>") Dog *member();
