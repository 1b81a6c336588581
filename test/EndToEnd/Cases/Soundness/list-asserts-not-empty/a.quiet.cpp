// A list asserts that it is not empty before it pops.
#include <cassert>
struct Link { Link *next; };
struct Item : Link { int v; };
class List {
  Link head;
  unsigned n = 0;
public:
  List() { head.next = &head; }
  bool empty() const { return n == 0; }
  void push(int v) { head.next = new Item{{head.next}, v}; ++n; }
  int pop() {
    assert(n > 0);
    Item *i = static_cast<Item *>(head.next);
    head.next = i->next;
    --n;
    return i->v;
  }
};
