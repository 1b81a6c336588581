// The worked examples of Leontiev, Özsu and Szafron, by their numbers. Examples
// 8 and 13 are in Types/multimethods.test.
// RUN: %verdicts %s --whole-program --checks=fjcheck-ambiguous-dispatch
#include <vector>

struct Person { virtual ~Person() {} };
struct Student : virtual Person {};
struct Teacher : virtual Person {};
struct Real { virtual ~Real() {} };
struct Integer : Real {};

template <class X> class Set {
public:
  explicit Set(X *first) : items{first} {}
  X *get(int i) const { return items[i]; }
private:
  template <class Y> friend Set<Y> with(const Set<Integer> &, Y *);
  std::vector<X *> items;
};
template <class Y> Set<Y> with(const Set<Integer> &set, Y *more) {
  Set<Y> result(set.get(0));
  result.items.push_back(more);
  return result;
}

// 1. The identity maps each type to itself.
static Real *identity(Real *x) { return x; }
void example1() {
  (void)(Integer *)identity(new Integer); // safe
  (void)(Integer *)identity(new Real); // unsafe
}

// 2, 3. A union with a set or an element of the base is a set of the base.
void examples2and3() {
  Set<Integer> integers(new Integer);
  Set<Real> reals(new Real);
  (void)(Integer *)with(integers, reals.get(0)).get(1); // unsafe
  (void)(Integer *)with<Real>(integers, new Real).get(0); // safe
}

// 4. Not so if the set is updatable.
template <class X> struct USet { void insert(X *); };
USet<Real> &example4(USet<Integer> &set) { return (USet<Real> &)set; } // warns

// 5. Applying the behaviour of 3 gives the same.
static Set<Real> apply(Set<Real> (*f)(const Set<Integer> &, Real *), Real *x) {
  return f(Set<Integer>(new Integer), x);
}
void example5() { (void)(Integer *)apply(with<Real>, new Real).get(1); } // unsafe

// 9. Only two ColorVectors select the second case.
struct Vector { virtual ~Vector() {} };
struct ColorVector : Vector {};
static Vector *plus(Vector *a, Vector *b) {
  if (dynamic_cast<ColorVector *>(a) && dynamic_cast<ColorVector *>(b))
    return new ColorVector;
  return new Vector;
}
void example9(ColorVector &c) {
  Vector v;
  (void)(ColorVector *)plus(&c, &c); // safe
  (void)(ColorVector *)plus(&c, &v); // unsafe
  (void)(ColorVector *)plus(&v, &c); // unsafe
  (void)(ColorVector *)plus(&v, &v); // unsafe
}

// 10. The same, by double dispatch.
struct Number {
  virtual Number *add(Number *) { return new Number; }
  virtual Number *addToWhole() { return new Number; }
};
struct Whole : Number {
  Number *add(Number *other) override { return other->addToWhole(); }
  Number *addToWhole() override { return new Whole; }
};
void example10() {
  Whole whole;
  Number number;
  (void)(Whole *)whole.add(&whole); // safe
  (void)(Whole *)whole.add(&number); // unsafe
}

// 11. Cases with no common subclass are consistent.
struct Alumnus : virtual Person {};
int example11(Person *p) {
  if (dynamic_cast<Student *>(p))
    return 1;
  return dynamic_cast<Alumnus *>(p) ? 2 : 0;
}

// 12. One more class makes them ambiguous.
struct TeachingAssistant : Student, Teacher {};
int example12(Person *p) {
  if (dynamic_cast<Student *>(p))
    return 1;
  return dynamic_cast<Teacher *>(p) ? 2 : 0; // warns
}

// 14. A bag stays covariant, though an updatable bag derives from it.
template <class X> struct Bag : Set<X> {};
template <class X> struct UBag : Bag<X> { void insert(X *); };
Bag<Real> &example14(UBag<Integer> &bag) { return (Bag<Real> &)(Bag<Integer> &)bag; } // unknown

// 15. What derives from an updatable container cannot be covariant.
template <class X> struct SpecialContainer : USet<X> {};
auto &example15(SpecialContainer<Integer> &c) { return (SpecialContainer<Real> &)c; } // warns

// 18. A string is a list of characters, and a variable serves as its value.
template <class X> struct List { virtual ~List() {} };
struct String : List<char> {};
template <class X> struct Var { X *value; operator X *() const { return value; } };
void example18() {
  Var<List<char>> text{new String};
  (void)static_cast<String *>(static_cast<List<char> *>(text)); // safe
}

// 19. A choice has the union of its arms' types.
static Real *choose(bool first, Real *x, Real *y) { return first ? x : y; }
static volatile bool first;
void example19() {
  (void)(Integer *)choose(first, new Integer, new Integer); // safe
  (void)(Integer *)choose(first, new Integer, new Real); // unsafe
}
