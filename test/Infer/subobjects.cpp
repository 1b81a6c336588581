// RUN: %verdicts %s --whole-program
struct Base { virtual ~Base() {} };
struct Left : Base {};
struct Right : Base {};
struct Twice : Left, Right {};

struct Other { virtual ~Other() {} };
struct Pair : Left, Other {};

struct Header { int size; };
struct Packet { Header header; int payload; };

int main() {
  Twice twice;
  Base *inLeft = static_cast<Left *>(&twice);
  (void)static_cast<Left *>(inLeft);  // safe
  (void)static_cast<Right *>(inLeft); // unsafe

  Pair pair;
  void *whole = &pair, *second = static_cast<Other *>(&pair);
  (void)static_cast<Pair *>(whole);   // safe
  (void)static_cast<Other *>(second); // safe
  (void)static_cast<Other *>(whole);  // unsafe
  (void)static_cast<Pair *>(second);  // unsafe
  (void)reinterpret_cast<Pair *>(static_cast<Other *>(&pair)); // unsafe

  Packet packet{};
  (void)static_cast<Header *>(static_cast<void *>(&packet));        // unknown
  (void)static_cast<Packet *>(static_cast<void *>(&packet.header)); // unknown
}
