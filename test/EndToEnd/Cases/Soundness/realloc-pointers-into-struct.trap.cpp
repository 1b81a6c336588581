// An array of pointers is grown with realloc into a structure that starts with a pointer.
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
    Item **items = (Item **)malloc(sizeof(Item *));
    items[0] = new Window;
    row = (Row *)realloc(items, 4096);
  }
  return use();
}
