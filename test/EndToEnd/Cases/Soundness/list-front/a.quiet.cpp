// A list with a sentinel has empty() and an unchecked front().
struct Link { Link *next; };
struct Item : Link { int v; };
class List {
  Link head;
  unsigned n = 0;
public:
  List() { head.next = &head; }
  bool empty() const { return head.next == &head; }
  void push(int v) { head.next = new Item{{head.next}, v}; ++n; }
  int front() const { return static_cast<Item *>(head.next)->v; }
};
