// A helper duplicates the bytes of a pointer array, and its result is taken for a structure.
#include <stdlib.h>
#include <string.h>
struct Item { virtual ~Item() = default; };
struct Door : Item { int width = 1; };
struct Window : Item {};
struct Row { Item *first; };
static void *duplicate(const void *p, size_t n) { void *q = malloc(n); memcpy(q, p, n); return q; }
static Row *row;
static int use() { return static_cast<Door *>(row->first)->width; } // BAD
int main(int argc, char **) {
  row = new Row{new Door};
  if (argc == 1) {
    Item *items[] = {new Window};
    row = (Row *)duplicate(items, sizeof(Row));
  }
  return use();
}
