// A void * is either the whole object or its second base, and is cast to the whole.
struct F { long f = 1; };
struct S { long s = 2; };
struct D : F, S { long d = 3; };
static int f(D *d, int i) {
  void *v = d;
  for (int k = 0; k < i; ++k) v = static_cast<S *>(d);
  return static_cast<D *>(v) != nullptr; // BAD
}
int main(int c, char **) { D d; return f(&d, c); }
