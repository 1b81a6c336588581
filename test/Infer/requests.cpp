// Messages not understood that no downcast precedes.
// RUN: %verdicts %s --whole-program
#include "Inputs/shapes.h"

struct Task {
  Task(bool early) { if (early) start(); }
  void start() { run(); } // warns
  virtual void run() = 0;
};
struct Job : Task { using Task::Task; void run() override {} };

struct Stream {
  bool open = true;
  virtual ~Stream() { close(); }
  void close() { if (open) flush(); open = false; }
  virtual void flush() = 0;
};
struct File : Stream { ~File() override { close(); } void flush() override {} };

struct Window { virtual ~Window() {} };
struct Button : Window { void click() {} };
struct Label : Window {};
using Handler = void (Window::*)();
static void fire(Window &w, Handler h) { (w.*h)(); } // warns
static void fireSafely(Window &w, Handler h) { (w.*h)(); }

static int radius(Shape *s) { return dynamic_cast<Circle *>(s)->radius; } // warns
static int checked(Shape *s) {
  auto *c = dynamic_cast<Circle *>(s);
  return c ? c->radius : 0;
}

int main() {
  File file;
  Button button;
  Label label;
  fireSafely(button, static_cast<Handler>(&Button::click));
  fire(label, static_cast<Handler>(&Button::click));
  Job job(true);
  Square square;
  return checked(&square) + radius(&square);
}
