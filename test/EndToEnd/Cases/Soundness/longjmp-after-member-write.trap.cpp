// A method calls setjmp, and a callee changes a member before its longjmp.
#include <csetjmp>
struct B {
  int kind;
};
struct X : B {
  X() : B{1} {}
};
struct Y : B {
  Y() : B{2} {}
};
static X x;
static Y y;
static int use(B *b) {
  return static_cast<X *>(b) && b->kind == 2; // BAD
}
static std::jmp_buf onError;
struct Parser {
  B *result = &x;
  void fail() { result = &y; std::longjmp(onError, 1); }
  bool run() {
    if (setjmp(onError))
      return false;
    fail();
    return true;
  }
};
int main() {
  Parser parser;
  parser.run();
  return use(parser.result);
}
