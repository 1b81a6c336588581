// A read of a tagged union's member claims that it was stored last.
// RUN: %verdicts %s --whole-program
#include <cstdint>
#include <new>

struct Door { int width; };
struct Window { float light; };

struct Event {
  enum { Opened, Lit } type;
  union {
    Door door;
    Window window;
  } u;
};
static int widthOf(Event e) { return e.u.door.width; } // unsafe
static int guarded(const Event &e) {
  return e.type == Event::Opened ? e.u.door.width : e.u.window.light; // safe
}
int events() {
  Event opened{Event::Opened, {{3}}}, lit;
  lit.type = Event::Lit;
  lit.u.window.light = 1;
  opened.u.door.width += 1; // safe
  int n = guarded(opened) + guarded(lit);
  opened.u = lit.u;
  opened.type = lit.type;
  return n + widthOf(opened);
}

struct Slot {
  enum { Whole, Real, Pointer } kind;
  union {
    long whole;
    double real;
    Door *door;
    std::uintptr_t bits;
  };
};
long puns(Door *door) {
  Slot a{Slot::Real, {.real = 1}}, b{Slot::Pointer, {.door = door}};
  long n = a.whole; // unknown
  n += b.bits;      // unknown
  return n + a.door->width; // unsafe
}

// Code that is given the union, or a member, may store any.
struct Cell {
  int kind;
  union Payload {
    long number;
    Door *door;
  } payload;
};
static void clear(Cell::Payload &payload) { payload.number = 0; }
static void build(void *storage) { new (storage) long(1); }
int lent(Door *door) {
  Cell a, b;
  a.payload.door = door;
  clear(a.payload);
  long *number = &b.payload.number;
  b.payload.door = door;
  build(number);
  int n = a.payload.door->width;    // unknown
  return n + b.payload.door->width; // unknown
}

// Neither of these is tagged.
float untagged(int n) {
  union { int bits; float real; } alone{n};
  struct { int count; union { int bits; float real; }; } counted{1, {n}};
  return alone.real + counted.real;
}
