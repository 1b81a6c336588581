// The address of a global is stored in one structure of a union and read from its twin.
struct B { virtual ~B() {} }; struct Dog : B {}; struct Cat : B {};
static Dog dog; static Cat cat;
static Dog *asDog(B *b) { return static_cast<Dog *>(b); } // BAD
B *pet = &dog;
struct S { B **p; }; struct T { B **q; }; union U { S s; T t; };
void put(U &u) { *u.t.q = &cat; }
void use() { asDog(pet); }
int main() { U u = {{&pet}}; put(u); use(); }
