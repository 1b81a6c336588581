#include <fjcheck/signature.h>

struct Animal { virtual ~Animal() {} virtual void speak() = 0; };
struct Dog : Animal { void speak() override {} int tricks = 0; };
struct Cat : Animal { void speak() override {} };
struct Bird : Animal { void speak() override {} };
