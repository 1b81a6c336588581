// A pool links the storage of a destroyed object into its free list.
#include <new>
struct Block { Block *next; };
class Pool {
  Block *free = nullptr;
public:
  void *allocate();
  void release(void *p) { Block *b = (Block *)p; b->next = free; free = b; }
};
void *Pool::allocate() {
  if (!free)
    return new Block[8];
  Block *b = free;
  free = b->next;
  return b;
}
struct Body { long mass = 1; };
class World {
  Pool pool;
  Body *body = nullptr;
public:
  void create() { body = new (pool.allocate()) Body; }
  void destroy() { body->~Body(); pool.release(body); }
};
