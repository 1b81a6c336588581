// A class that wraps a buffer is no witness against what is kept in it.
// RUN: %verdicts %s --whole-program -- -std=c++17
#include <cstddef>
#include <cstdint>
#include <new>

struct Pair { int first, second; };
struct Buffer { char bytes[16]; };
struct Aligned { alignas(8) char bytes[16]; bool used; };
struct Bytes { std::byte bytes[16]; bool used; };
struct Octets { std::uint8_t bytes[16]; bool used; };
struct Wrapper { Buffer inner; int size; };
union Word { long number; double real; };
struct Person { char name[16]; int age; };

template <class T> static void *erased() { return new T(); }

struct Shape { virtual ~Shape() = default; };
struct Circle : Shape {};
struct Square : Shape {};

void throughTheWholeArray() {
  alignas(Circle) std::byte buffer[sizeof(Circle)];
  new (buffer) Circle;
  Shape *shape = reinterpret_cast<Circle *>(&buffer);
  (void)static_cast<Square *>(shape); // unsafe
}

int main() {
  (void)static_cast<Pair *>(erased<Buffer>());  // unknown
  (void)static_cast<Pair *>(erased<Aligned>()); // unknown
  (void)static_cast<Pair *>(erased<Bytes>());   // unknown
  (void)static_cast<Pair *>(erased<Octets>());  // unknown
  (void)static_cast<Pair *>(erased<Wrapper>()); // unknown
  (void)static_cast<Pair *>(erased<Word>());    // unknown
  (void)static_cast<Pair *>(erased<Person>());  // unsafe
  (void)static_cast<Buffer *>(erased<Buffer>()); // safe
}
