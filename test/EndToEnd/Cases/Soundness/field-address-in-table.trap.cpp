// A table of void * holds an object and the address of its second field.
struct D { long n, m; };
static int f(D *d, int i) {
  void *v[2] = {d, &d->m};
  return static_cast<D *>(v[i & 1]) != nullptr; // BAD
}
int main(int c, char **) { D d; return f(&d, c); }
