// RUN: %verdicts %s --whole-program
// RUN: %verdicts %s --whole-program -- -std=c++17 -w -stdlib=libc++
#include "../../Infer/Inputs/shapes.h"
#include <functional>
#include <pthread.h>
#include <thread>

static Circle circle;
static Square square;

struct Task { virtual void run() {} };
struct Job : Square, Task {};
static void *start(void *cookie) {
  ((Task *)cookie)->run(); // unsafe
  return nullptr;
}
void cookie() {
  Job job;
  pthread_t thread;
  pthread_create(&thread, nullptr, start, &job);
}

void thread() {
  Shape *s = &square;
  std::thread([s] { (void)(Circle *)s; }).join(); // unsafe
}

struct Painter {
  void paint(Shape &s) { (void)(Circle &)s; } // unsafe
};
void bound() {
  Painter painter;
  std::function<void(Shape &)> f = std::bind(&Painter::paint, &painter, std::placeholders::_1);
  f(square);
}

void copyOfMutableClosure() {
  std::function<Shape *()> first = [calls = 0]() mutable -> Shape * {
    return calls++ ? (Shape *)&square : &circle;
  };
  auto second = first;
  (void)(Circle *)first(); // safe
  (void)(Circle *)second(); // safe
  (void)(Circle *)second(); // unsafe
}
