// A read of a tagged union's member claims that it was stored last.
// RUN: %verdicts %s --whole-program
#include <cstdint>
#include <new>
#include <string>

struct Door { int width; };
struct Window { float light; };

// The tag is stored first or last, and not always in the member's block.
class Value {
  enum { Number, Text, Link } kind;
  union {
    long number;
    std::string text;
    Door *door;
  };

public:
  Value(long n) : kind(Number), number(n) {}
  Value(Door *d) {
    door = d;
    kind = Link;
  }
  Value(const char *s) : kind(Text) { new (&text) std::string(s); }
  Value(const Value &other) : kind(other.kind) {
    switch (kind) {
    case Number: number = other.number; break;             // safe
    case Text: new (&text) std::string(other.text); break; // safe
    case Link: door = other.door; break;                   // safe
    }
  }
  ~Value() {
    if (kind == Text)
      text.~basic_string(); // safe
  }
  void choose(bool isDoor, Door *d) {
    if (isDoor)
      door = d;
    else
      number = 0;
    kind = isDoor ? Link : Number;
  }
  long size() const { return kind == Link ? door->width : 0; } // safe
};

class Locker {
  bool isDoor;
  union { long number; Door *door; };

public:
  Locker(long n) : isDoor(false), number(n) {}
  Locker(Door *d) : isDoor(true), door(d) {}
  void take(const Locker &other) {
    if (other.isDoor)
      door = other.door; // safe
    else
      number = other.number; // safe
    isDoor = other.isDoor;
  }
  long size() const { return isDoor ? door->width : number; } // safe
};
long lockers(Door *door, int n) {
  Locker a(door);
  while (n--)
    a.take(Locker(n));
  return a.size();
}

// A constructor may set no member, or use one too soon.
struct Label {
  int kind;
  union { long number; std::string text; };
  Label(bool isSet) : kind(1) {
    if (isSet)
      new (&text) std::string;
  }
  Label(const char *s) : kind(1) { text.append(s); } // unsafe
  ~Label() {}
};
long unset() { return Label(false).text.size(); } // unsafe
void tooSoon() { Label label(""); }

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

// One member stands for all when the union is cleared or copied.
struct Link {
  int kind = 0;
  union {
    Door *door = nullptr;
    Window *window;
  };
};
bool cleared() { return Link().window; } // unknown
float copiedBlindly(Window *window) {
  Link a, b;
  a.window = window;
  b.door = a.door;        // unknown
  return b.window->light; // safe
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

static void clearWhole(const Cell::Payload &payload) {
  const_cast<Cell::Payload &>(payload).number = 1;
}
int lentWhole(Door *door) {
  Cell a, b;
  a.payload.door = b.payload.door = door;
  (b.*&Cell::payload).number = 1;
  int n = b.payload.door->width; // unknown
  clearWhole(static_cast<const Cell &>(a).payload);
  return n + a.payload.door->width; // unknown
}

// A helper of one statement is seen through.
struct Owner {
  bool isDoor;
  union { long number; Door door; };
};
template <class T> void construct(T &place) { new (&place) T{1}; }
int helped() {
  Owner o;
  construct(o.door);
  int n = o.door.width; // safe
  construct(o.number);
  return n + o.door.width; // unsafe
}

// Neither of these is tagged.
float untagged(int n) {
  union { int bits; float real; } alone{n};
  struct { int count; union { int bits; float real; }; } counted{1, {n}};
  return alone.real + counted.real;
}
