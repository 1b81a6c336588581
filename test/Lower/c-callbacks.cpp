// A thread's function gets only its cookie, and a comparison only elements.
// RUN: %verdicts %s --whole-program

#include <pthread.h>
#include <stdlib.h>

struct Job { int done; };
struct Log { long lines; };

static void *work(void *p) { static_cast<Job *>(p)->done = 1; return nullptr; }  // safe
static void *write(void *p) { static_cast<Log *>(p)->lines = 1; return nullptr; } // safe
static void *mixed(void *p) { static_cast<Job *>(p)->done = 1; return nullptr; } // unsafe
static void start(void *(*body)(void *), void *cookie) {
  pthread_t thread;
  pthread_create(&thread, nullptr, body, cookie);
}
void startAll() {
  start(work, new Job);
  start(write, new Log);
}
void startWrong() {
  pthread_t thread;
  pthread_create(&thread, nullptr, mixed, new Log);
}

static int byDone(const void *a, const void *b) {
  return static_cast<const Job *>(a)->done - // safe
         static_cast<const Job *>(b)->done;  // safe
}
int find(Job *jobs, int count) {
  Job key{1};
  qsort(jobs, count, sizeof(Job), byDone);
  void *found = bsearch(&key, jobs, count, sizeof *jobs, byDone);
  return found ? static_cast<Job *>(found)->done : 0; // safe
}

struct Shape { virtual ~Shape() {} };
struct Circle : Shape { int radius = 0; };
struct Square : Shape {};
static int anyOrder(const void *, const void *) { return rand() % 3 - 1; }
int moved() {
  Shape *shapes[] = {new Circle, new Square};
  qsort(shapes, 2, sizeof(Shape *), anyOrder);
  return static_cast<Circle *>(shapes[0])->radius; // unknown
}
