// A structure is grown with realloc into a longer one with the same first member.
#include <stdlib.h>
#include <string.h>
struct Item { virtual ~Item() = default; };
struct Door : Item { int width = 1; };
struct Window : Item {};
struct Head { Item *first; };
struct Row { Item *first; int count; };
static Row *row;
static int use() { return static_cast<Door *>(row->first)->width; } // BAD
int main(int argc, char **) {
  row = new Row{new Door};
  if (argc == 1) {
    Head *head = (Head *)malloc(sizeof(Head));
    head->first = new Window;
    row = (Row *)realloc(head, sizeof(Row));
  }
  return use();
}
