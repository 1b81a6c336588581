// RUN: fjcheck %s -- 2>&1 | FileCheck %s --check-prefix=SUMMARY --implicit-check-not=warning
// RUN: fjcheck --checks=fjcheck-unproven-downcast %s -- 2>&1 | FileCheck %s --check-prefixes=CHECK,SUMMARY
struct Base {};
struct Derived : Base {};
// CHECK: :[[@LINE+1]]:{{.*}} cast to 'Derived' is not proved safe (required): parameter 'b' of 'one' must be a 'Derived' [fjcheck-unproven-downcast]
Derived *one(Base *b) { return (Derived *)b; }
Derived *two(Base *b) { return (Derived *)b; }
// CHECK: :[[@LINE+1]]:{{.*}} (unknown): {{.*}} integer round trip
Derived *three(long n) { return (Derived *)(Base *)n; }
// SUMMARY:      why casts are not proved:
// SUMMARY-NEXT: 2  unseen caller
// SUMMARY-NEXT: 1  integer round trip
// SUMMARY-NEXT: gives the remedies
// SUMMARY-NEXT: 3 casts: 0 safe, 0 unsafe, 2 required, 1 unknown
