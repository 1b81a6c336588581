// RUN: %verdicts %s --whole-program -- -std=c++14 -w
// RUN: %verdicts %s --whole-program -- -std=c++20 -w -fno-exceptions
// RUN: %verdicts %s --whole-program -- -std=c++17 -w -stdlib=libc++
#include "../../Infer/Inputs/shapes.h"
#include <functional>
#include <memory>
#include <vector>

struct Holder {
  Holder(Shape *s, long) : shape(s) {}
  Shape *shape;
};

static Shape *makeSquare(int) { return new Square; }

int main() {
  std::unique_ptr<Shape> u = std::make_unique<Circle>();
  (void)(Circle *)u.get(); // safe
  std::unique_ptr<Shape> other(new Square);
  std::swap(u, other);
  (void)static_cast<Circle &>(*u); // unsafe
  u = std::move(other);
  (void)(Circle *)u.get();     // safe
  (void)(Square *)other.get(); // safe: it is null

  std::shared_ptr<Shape> s = std::make_shared<Square>();
  std::weak_ptr<Shape> w = s;
  std::static_pointer_cast<Square>(w.lock()); // safe
  std::static_pointer_cast<Circle>(s);        // unsafe
  std::shared_ptr<void> erased = std::make_shared<Circle>();
  std::static_pointer_cast<Circle>(erased); // safe

  std::vector<Holder> holders;
  holders.emplace_back(new Circle, 1);
  (void)(Circle *)holders[0].shape;                            // safe
  (void)(Circle *)std::make_unique<Holder>(s.get(), 2)->shape; // unsafe

  std::function<Shape *(int)> make = [](long) { return new Circle; };
  (void)(Circle *)make(0); // safe
  make = makeSquare;
  (void)(Circle *)make(0); // unsafe
  std::function<void(Shape &)> use = [](auto &shape) {
    (void)static_cast<Square &>(shape); // safe
  };
  use(*s);
}
