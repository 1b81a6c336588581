// Helpers that take or give smart pointers, and converting constructors.
// RUN: %verdicts %s --whole-program
#include <memory>

struct Shape {
  virtual bool isRound() const { return false; }
  virtual ~Shape() = default;
};
struct Circle : Shape {
  bool isRound() const override { return true; }
  int radius = 1;
};
struct Square : Shape {};

template <class T> struct Ref {
  Ref(T *p) : p(p) {}
  template <class U> Ref(const Ref<U> &other) : p(static_cast<T *>(other.get())) {}
  T *get() const { return p; }
  T *p;
};
template <class T, class U> Ref<T> refCast(const Ref<U> &r) {
  return Ref<T>(static_cast<T *>(r.get()));
}
template <class T> std::unique_ptr<T> uniqueCast(std::unique_ptr<Shape> p) {
  return std::unique_ptr<T>(static_cast<T *>(p.release()));
}
template <class T> std::shared_ptr<T> sharedCast(const std::shared_ptr<Shape> &p) {
  return std::static_pointer_cast<T>(p);
}

void own() {
  Circle circle;
  Ref<Shape> shape(&circle);
  Ref<Circle> right(shape); // safe
  refCast<Circle>(shape);   // safe
  Ref<Square> wrong(shape); // unsafe
}
void ownByFunction() {
  Circle circle;
  refCast<Square>(Ref<Shape>(&circle)); // unsafe
}
void standard() {
  uniqueCast<Circle>(std::make_unique<Circle>()); // safe
  sharedCast<Circle>(std::make_shared<Circle>()); // safe
  sharedCast<Circle>(std::make_shared<Square>()); // unsafe
}

// To use the null of a helper that tests is a claim, wherever that is done.
template <class T> T *roundOrNull(Shape *p) {
  return p->isRound() ? static_cast<T *>(p) : nullptr;
}
template <class T> std::shared_ptr<T> roundOrNull(const std::shared_ptr<Shape> &p) {
  return p->isRound() ? std::static_pointer_cast<T>(p) : nullptr;
}
static void grow(Circle &circle) { ++circle.radius; }
int nullOfSmartPointer() {
  std::shared_ptr<Shape> shape = std::make_shared<Square>();
  return roundOrNull<Circle>(shape)->radius; // unsafe
}
void nullUsedLater(Shape *any) {
  Square square;
  Circle *right = roundOrNull<Circle>(any);     // safe
  Circle *wrong = roundOrNull<Circle>(&square); // unsafe
  if (any->isRound())
    grow(*right);
  grow(*wrong);
}

template <class T> T *nth(Shape **all, int n) { return static_cast<T *>(all[n]); }
void element() {
  Shape *all[] = {new Circle, new Square};
  nth<Circle>(all, 0); // safe
  nth<Circle>(all, 1); // unsafe
}
