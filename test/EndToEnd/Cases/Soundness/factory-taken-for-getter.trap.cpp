// A summarised call that writes only to new objects is memoised, so two
// clones are one object.

struct B {
  virtual ~B() {}
  virtual B *clone() const = 0;
  B *link = nullptr;
};
struct X : B {
  B *clone() const override { return new X; }
};
struct Y : B {
  B *clone() const override { return new Y; }
};
struct Z : B {
  B *clone() const override { return new Z; }
};
struct W : B {
  B *clone() const override { return new W; }
};
bool twins(const B &prototype) {
  B *first = prototype.clone();
  B *second = prototype.clone();
  first->link = new Y;
  second->link = new X;
  return static_cast<X *>(first->link) != nullptr; // BAD
}
int main() { return twins(Z()); }
