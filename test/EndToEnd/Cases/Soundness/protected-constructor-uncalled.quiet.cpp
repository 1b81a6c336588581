// A constructor that nothing can call gives its class no tag.
struct Base {
  int tag;
  virtual ~Base() {}
  Base() : tag(0) {}
protected:
  explicit Base(int t) : tag(t) {}
};
struct C1 : Base { C1() { tag = 2; } };
struct C2 : Base {
  C2() { tag = 4; }
protected:
  explicit C2(int t) : Base(t) {}
};
int entry(int, char **argv) {
  int in = argv[1][0] & 3;
  Base *row[2] = {new C2, new C2};
  if (row[in % 2]->tag == 2)
    (void)static_cast<C1 *>(row[in % 2]);
  return 0;
}
