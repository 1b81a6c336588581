// The runner does not parse the bodies in headers such as <iterator>'s for streams,
// unless they turn out to lead to the user's code.
// RUN: %verdicts %s --whole-program
// RUN: %verdicts %s --whole-program -- -DEXPLICIT
#include <iostream>
#include <iterator>

struct Shape {
  virtual ~Shape() = default;
};
struct Circle : Shape {};
struct Square : Shape {};

template <typename T> struct Shown {
  Shape *shape;
};

// Only the body of a library function instantiates and calls this.
template <typename T> std::ostream &operator<<(std::ostream &out, Shown<T> shown) {
  return out << static_cast<T *>(shown.shape); // unsafe
}

#ifdef EXPLICIT
template class std::ostream_iterator<Shown<Circle>>;
#endif

int main() {
  Square square;
  std::ostream_iterator<Shown<Circle>> out(std::cout);
  out = Shown<Circle>{&square};
}
