// Correct program: isdigit, asked before the object is made, admits only characters that give an X.
#include <ctype.h>
#include <stdio.h>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
B *token(int c) {
  if (c >= '0' && c <= '9') return new X;
  return new Y;
}
int main() {
  int c = getchar();
  if (!isdigit(c)) return 0;
  return static_cast<X *>(token(c)) == nullptr;
}
