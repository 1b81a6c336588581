// A tag means only what constructors, copies and assignments store in it.
// RUN: %verdicts %s --whole-program
#include <cstring>

namespace overwritten {
struct Base { int tag; protected: Base() { tag = 0; } };
struct A : Base { A() { tag = 1; } };
struct B : A { B() { tag = 2; } };
struct C : Base { C() { tag = 8; } };
B *exact(Base *p) { return p->tag == 2 ? (B *)p : nullptr; } // safe
A *range(Base *p) { return p->tag >= 1 && p->tag <= 2 ? (A *)p : nullptr; } // safe
A *mask(Base *p) { return p->tag & 3 ? (A *)p : nullptr; } // safe
A *wideMask(Base *p) { return p->tag & 9 ? (A *)p : nullptr; } // unsafe
} // namespace overwritten

namespace flags {
struct Base { int bits; void select() { bits |= 16; } protected: Base(int b) : bits(b) {} };
struct A : Base { A() : Base(1) {} };
struct B : Base { B() : Base(2) {} };
A *f(Base *p) { return p->bits & 1 ? (A *)p : nullptr; } // safe
} // namespace flags

namespace setter {
struct Base { int tag; void set(int t) { tag = t; } protected: Base(int t) : tag(t) {} };
struct A : Base { A() : Base(1) {} };
struct B : Base { B() : Base(2) {} };
A *f(Base *p) { return p->tag == 1 ? (A *)p : nullptr; } // required
} // namespace setter

namespace copied {
struct Base { int tag; protected: Base(int t) : tag(t) {} };
struct A : Base { A() : Base(1) {} };
struct B : Base { B() : Base(2) {} };
A *clone(const A &a) { return new A(a); }
void assign(B &to, const B &from) { to = from; }
A *f(Base *p) { return p->tag == 1 ? (A *)p : nullptr; } // safe
} // namespace copied

namespace assignedAsBase {
struct Base { int tag; protected: Base(int t) : tag(t) {} };
struct A : Base { A() : Base(1) {} };
struct B : Base { B() : Base(2) {} };
void assign(Base &to, const Base &from) { to = from; }
A *f(Base *p) { return p->tag == 1 ? (A *)p : nullptr; } // required
} // namespace assignedAsBase

namespace sliced {
struct Base { int tag; protected: Base(int t) : tag(t) {} };
struct A : Base { A() : Base(1) {} };
Base *slice(const A &a) { return new Base(a); }
A *f(Base *p) { return p->tag == 1 ? (A *)p : nullptr; } // required
} // namespace sliced

namespace addressTaken {
struct Base { int tag; protected: Base(int t) : tag(t) {} };
struct A : Base { A() : Base(1) {} };
struct B : Base { B() : Base(2) {} };
int &tagOf(Base &b) { return b.tag; }
A *f(Base *p) { return p->tag == 1 ? (A *)p : nullptr; } // required
} // namespace addressTaken

namespace bytes {
struct Base { int tag; protected: Base(int t) : tag(t) {} };
struct A : Base { A() : Base(1) {} };
struct B : Base { B() : Base(2) {} };
void load(B *b, const char *from) { std::memcpy(b, from, sizeof *b); }
A *f(Base *p) { return p->tag == 1 ? (A *)p : nullptr; } // required
} // namespace bytes

namespace unseenConstructor {
struct Base { int tag; protected: Base(int t) : tag(t) {} };
struct A : Base { A() : Base(1) {} };
struct B : Base { B(); };
A *f(Base *p) { return p->tag == 1 ? (A *)p : nullptr; } // required
} // namespace unseenConstructor

namespace onlyImplementation {
struct Interface { virtual void run() = 0; };
struct Partial : Interface {};
struct Impl : Partial { void run() override {} };
Impl *f(Interface *p) { return (Impl *)p; } // safe
} // namespace onlyImplementation

namespace halfBuilt {
struct Base;
void enrol(Base *);
struct Base { int tag; protected: Base(int t) : tag(t) { enrol(this); } };
struct A : Base { A() : Base(1) {} };
A *last;
void enrol(Base *p) { if (p->tag == 1) last = (A *)p; } // unsafe
} // namespace halfBuilt

namespace offset_enumeration {
struct Op {
  enum Code { Add, Sub, Mul };
  const unsigned char id;
  virtual ~Op() {}
protected:
  explicit Op(unsigned id) : id(id) {}
};
struct Binary : Op { explicit Binary(Code code) : Op(10 + code) {} };
struct Forwarding : Op {
protected:
  template <class... T> explicit Forwarding(T &&...args) : Op(args...) {}
};
struct Literal : Forwarding { Literal() : Forwarding(1) {} };
struct Twelve : Forwarding { Twelve() : Forwarding(12) {} };
Op *make(unsigned n) { return new Binary(Op::Code(n)); }
void literal(Op *o) { if (o->id == 1) (void)static_cast<Literal *>(o); } // safe
} // namespace offset_enumeration
