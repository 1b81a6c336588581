// The census finds each kind of cast, and fails if the report leaves it out.
// RUN: echo '{"version": 1, "casts": []}' > %t.json
// RUN: not %python %root/tools/bench/census.py --build %build %s --report %t.json -- -std=c++17 \
// RUN:   | FileCheck %s --implicit-check-not='not listed:'
// RUN: %python %root/tools/bench/census.py --build %build %s -- -std=c++17
#include <any>
#include <variant>

struct Left { int n; };
struct Right { long n; };
struct Both { Left left; Right right; };
struct Handle;
struct Value { bool isLeft; union { Left left; long number; }; };

// CHECK-DAG: :[[@LINE+1]]:{{.*}} not listed: 'Left' to 'Right' (cross)
void *cross(Left *p) { return reinterpret_cast<Right *>(p); }
// CHECK-DAG: :[[@LINE+1]]:{{.*}} not listed: 'char' to 'Left' (from an address)
void *address(char *p) { return reinterpret_cast<Left *>(p); }
// CHECK-DAG: :[[@LINE+1]]:{{.*}} not listed: 'long' to 'Left' (from an integer)
void *integer(long n) { return reinterpret_cast<Left *>(n); }
// CHECK-DAG: :[[@LINE+1]]:{{.*}} not listed: {{.*}} (alternative)
int fromAny(std::any &a) { return std::any_cast<int>(a); }
// CHECK-DAG: :[[@LINE+1]]:{{.*}} not listed: {{.*}} (alternative)
int fromVariant(std::variant<int, Left> &v) { return std::get<0>(v); }
// CHECK-DAG: :[[@LINE+1]]:{{.*}} not listed: {{.*}} (alternative)
int untested(std::variant<int, Left> *v) { return std::get_if<Left>(v)->n; }
// CHECK-DAG: :[[@LINE+1]]:{{.*}} not listed: {{.*}} (member of a tagged union)
int fromUnion(Value &v) { return v.left.n; }

// None of these is a claim.
void *firstMember(Both *p) { return reinterpret_cast<Left *>(p); }
void *handle(Left *p) { return reinterpret_cast<Handle *>(p); }
void *storage() { static char bytes[8]; return reinterpret_cast<Left *>(bytes + 4); }
bool tested(std::any *a) { return std::any_cast<int>(a); }
void stored(Value &v) { v.number = 1; }
static_assert(std::get<0>(std::variant<int, Left>(1)) == 1);
