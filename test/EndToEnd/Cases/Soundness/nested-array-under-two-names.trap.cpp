// An array in a member object is written through a caught pointer to its owner, and read by name.
struct B { virtual ~B() {} }; struct Dog : B {}; struct Cat : B {};
static Dog dog; static Cat cat;
static Dog *asDog(B *b) { return static_cast<Dog *>(b); } // BAD
struct Box { B *slots[2] = {}; };
struct Shelf { Box box; };
void put(Shelf *s) { try { throw s; } catch (Shelf *t) { t->box.slots[1] = &cat; } }
void use(Shelf &s) { asDog(s.box.slots[1]); }
int main() { Shelf a, b; a.box.slots[1] = &dog; put(&a); use(a); }
