// A thread makes and destroys its own objects, whose base runs a cleanup as it dies.
#include <pthread.h>
struct Cleanup {
  int runs = 0;
  void run() { ++runs; }
};
struct Cursor {
  Cleanup cleanup;
  virtual void next() = 0;
  virtual ~Cursor() { cleanup.run(); }
};
struct Rows : Cursor { void next() override {} };
void scan(Cursor *c) { c->next(); }
static void *compact(void *) {
  Cursor *c = new Rows;
  scan(c);
  delete c;
  return nullptr;
}
void schedule() {
  pthread_t thread;
  pthread_create(&thread, nullptr, compact, nullptr);
}
