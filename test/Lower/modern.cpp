// Coroutines, concepts, C++23 and GNU extensions.
// RUN: %verdicts %s --whole-program -- -std=gnu++23 -w
#include "../Infer/Inputs/shapes.h"
#include <concepts>
#include <coroutine>

struct Task {
  struct promise_type {
    Task get_return_object() {
      return {std::coroutine_handle<promise_type>::from_promise(*this)};
    }
    std::suspend_never initial_suspend() { return {}; }
    std::suspend_always final_suspend() noexcept { return {}; }
    void return_void() {}
    void unhandled_exception() {}
  };
  std::coroutine_handle<promise_type> handle;
};

static Shape *current;
static Task pause() {
  current = new Circle;
  co_await std::suspend_always{};
  (void)(Circle *)current; // unknown
}

template <std::derived_from<Shape> T> static bool is(Shape *s) {
  return dynamic_cast<T *>(s);
}

struct Visitor {
  template <class Self> void visit(this Self &&, Shape *s) {
    (void)(Circle *)s; // unsafe
  }
};

static void jump(int n) {
  static void *labels[] = {&&keep, &&change};
  Shape *s = new Circle;
  goto *labels[n & 1];
change:
  s = new Square;
keep:
  (void)(Circle *)s; // unknown
}

static void jumpFromAssembly() {
  Shape *s = new Square;
  asm goto("jmp %l0" :::: done);
  s = new Circle;
done:
  (void)(Circle *)s; // unknown
}

int main(int argc, char **) {
  Task task = pause();
  current = new Square;
  task.handle.resume();

  Shape *s = ({ Shape *none = nullptr; none ?: new Circle; });
  (void)(Circle *)s; // safe
  switch (argc) {
  case 2 ... 5:
    s = new Square;
  }
  if (is<Circle>(s))
    (void)(Circle *)s; // safe
  (void)(Circle *)s; // unsafe

  Shape *several[argc];
  several[0] = new Square;
  (void)(Circle *)several[0]; // unsafe
  Visitor().visit(new Square);
  jump(argc);
  jumpFromAssembly();
}
