// The summary counts each kind of cast, if there are several.
// RUN: fjcheck %s -- 2>&1 | FileCheck %s
// CHECK:      fjcheck: the kinds of cast:
// CHECK-NEXT:   2  base-to-derived: 1 safe, 0 unsafe, 1 required, 0 unknown
// CHECK-NEXT:   1  from-void: 0 safe, 0 unsafe,
// CHECK-NEXT: fjcheck: 3 casts: 1 safe, 0 unsafe,
struct B {};
struct D : B {};

D *given(B *b) { return static_cast<D *>(b); }
D *made() { return static_cast<D *>(static_cast<B *>(new D)); }
D *erased(void *v) { return static_cast<D *>(v); }
