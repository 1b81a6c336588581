// A pointer is copied into new storage, and the result of memcpy is taken for a structure.
#include <stdlib.h>
#include <string.h>
struct Item { virtual ~Item() = default; };
struct Door : Item { int width = 1; };
struct Window : Item {};
struct Row { Item *first; };
static Row *row;
static int use() { return static_cast<Door *>(row->first)->width; } // BAD
int main(int argc, char **) {
  row = new Row{new Door};
  if (argc == 1) {
    Item *items[] = {new Window};
    row = (Row *)memcpy(malloc(sizeof(Row)), items, sizeof(Row));
  }
  return use();
}
