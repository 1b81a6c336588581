// Each kind of cast is listed; to make objects of raw storage is none.
// RUN: %verdicts %s --whole-program
// RUN: fjcheck --report=%t.json %s -- -std=c++17 -w
// RUN: FileCheck %s < %t.json
#include <any>
#include <cstdint>
#include <cstdlib>
#include <netinet/in.h>
#include <variant>

struct Left {
  virtual ~Left() = default;
};
struct Right {
  virtual ~Right() = default;
};
struct Both : Left, Right {};
struct Header {
  int type;
};
struct Packet {
  Header header;
  long body[4];
};
struct View {
  int word;
};
struct Handle;
struct Link {
  Link *next;
  long key;
};

// CHECK:      "from": "Left",
// CHECK-NEXT: "to": "Right",
// CHECK-NEXT: "kind": "cross",
void *acrossBases() {
  Left *left = new Both;
  return reinterpret_cast<Right *>(left); // unsafe: the Right lies further on
}
void *ofAnyObject(Left *left) {
  return reinterpret_cast<Right *>(left); // required
}
void *overrun() {
  static View view;
  return reinterpret_cast<Packet *>(&view); // unsafe
}
void *overlay() {
  static Packet packet;
  return reinterpret_cast<View *>(&packet); // unknown
}
void *socketAddress() {
  static sockaddr_in address;
  return reinterpret_cast<sockaddr *>(&address); // unknown
}
void *container() {
  static Packet packet;
  return reinterpret_cast<Packet *>(&packet.header); // unknown
}
long headerBefore() {
  void *object = new Both;
  return (static_cast<Link *>(object) - 1)->key; // unknown
}
struct Allocated {
  static void *operator new(std::size_t);
  int count;
};
void *endOfPrefix() {
  return reinterpret_cast<Link *>(new Allocated); // unknown
}
void *firstMember(Packet *packet) { return reinterpret_cast<Header *>(packet); }
Handle *opaque(Left *left) { return reinterpret_cast<Handle *>(left); }

// CHECK:      "from": "Handle",
// CHECK-NEXT: "to": "Left",
void *fromOpaque(Handle *handle) {
  return reinterpret_cast<Left *>(handle); // unknown
}

// CHECK:      "from": "unsigned long",
// CHECK-NEXT: "to": "Left",
// CHECK-NEXT: "kind": "from-integer",
void *fromInteger(unsigned long handle) {
  return reinterpret_cast<Left *>(handle); // unknown
}

// CHECK:      "from": "char",
// CHECK-NEXT: "to": "Header",
// CHECK-NEXT: "kind": "from-address",
void *fromBytes(char *bytes) {
  return reinterpret_cast<Header *>(bytes + 4); // unknown
}
bool pointersAddress(Left *left) {
  return reinterpret_cast<Left *>(&left); // unsafe
}
bool headOfList() {
  Link *head = nullptr;
  return reinterpret_cast<Link *>(&head)->next; // unknown
}
int rawStorage() {
  alignas(Header) char buffer[64];
  return reinterpret_cast<Header *>(buffer + 4)->type +
         reinterpret_cast<Header &>(buffer[8]).type +
         reinterpret_cast<Header *>(new char[4])->type +
         reinterpret_cast<Header *>((char *)std::malloc(4))->type;
}

// CHECK:      "from": "variant<int, Header>",
// CHECK-NEXT: "to": "Header",
// CHECK-NEXT: "kind": "alternative",
int alternatives(std::variant<int, Header> v, std::any a) {
  int n = std::get<Header>(v).type; // required
  n += std::any_cast<int>(a);       // required
  n += std::get_if<1>(&v)->type;    // safe: std::get has thrown otherwise
  n += *std::any_cast<int>(&a);     // safe
  return n + (std::get_if<int>(&v) != nullptr);
}
