// The members of a trivially constructed object get no Begin, so a sentinel's
// class cannot exist (and a zeroed tag is lost). Exits 1 when the cast is
// reached.

template <class T> struct Link { Link *next; };
struct Item : Link<Item> {
  int n;
};
struct List {
  Link<Item> head;
};
static bool use(Link<Item> *l) {
  return static_cast<Item *>(l); // BAD
}
int main() {
  List list;
  list.head.next = &list.head;
  return use(list.head.next);
}
