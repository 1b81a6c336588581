// Correct program: a cast helper checks the tag by a call that throws, and that also returns a value.
struct B {
  int kind;
  const B &expect(int k) const { if (kind != k) throw 1; return *this; }
  template <class T> const T &as() const { expect(T::K); return static_cast<const T &>(*this); }
};
struct X : B { enum { K = 1 }; X() : B{1} {} };
struct Y : B { Y() : B{2} {} };
int main() { Y y; try { y.as<X>(); } catch (int) {} }
