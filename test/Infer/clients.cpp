// Without `main`, a few calls of public functions are a witness, unless the
// fault is the client's.
// RUN: %verdicts %s --whole-program
// RUN: fjcheck --whole-program %s -- 2>&1 | FileCheck %s
#include "Inputs/shapes.h"
#include <vector>

class Pen {
  Shape *tip = new Circle;
  bool round = true;

public:
  void flatten();
  int width() const;
};
void Pen::flatten() { tip = new Square; }
// CHECK:      :[[@LINE+3]]:{{.*}} warning: 'Square' object is cast to 'Circle'
// CHECK:      note: a client calls 'Pen::flatten'
// CHECK:      note: and then 'Pen::width'
int Pen::width() const { return round ? static_cast<Circle *>(tip)->radius : 0; } // unsafe

// It takes three calls: the flag is stale only once it has been set.
static Shape *current;
static bool drawsCircles;
void choose(char tool) {
  current = tool == 'c' ? static_cast<Shape *>(new Circle) : new Square;
  if (tool == 'c')
    drawsCircles = true;
}
int stroke() { return drawsCircles ? static_cast<Circle *>(current)->radius : 0; } // unsafe

// A container that is passed in starts empty.
void read(std::vector<Shape *> &all, char c) {
  all.push_back(c == 'c' ? static_cast<Shape *>(new Circle) : new Square);
}
int first(const std::vector<Shape *> &all) {
  return all.empty() ? 0 : static_cast<Circle *>(all[0])->radius; // unsafe
}

// A result is passed on.
struct Parsed { Shape *shape; };
Parsed parse(const char *text) {
  return {*text == 'c' ? static_cast<Shape *>(new Circle) : new Square};
}
int radiusOf(const Parsed &p) { return static_cast<Circle *>(p.shape)->radius; } // unsafe

// No function gives the handle that this one takes.
struct Codec { virtual ~Codec() {} int rate = 1; };
struct Session { long id; Codec *codec; };
long openSession() { return reinterpret_cast<long>(new Session{1, new Codec}); }
int rate(long handle) { return reinterpret_cast<Codec *>(handle)->rate; } // unsafe

// An assignment is public, though the library uses it too.
struct Slot {
  Shape *shape;
  bool round;
  Slot() : shape(new Circle), round(true) {}
  explicit Slot(int) : shape(new Square), round(false) {}
  void operator=(const Slot &other) { shape = other.shape; }
  int radius() const;
};
int Slot::radius() const { return round ? static_cast<Circle *>(shape)->radius : 0; } // unsafe
void copyAll(Slot *to, const Slot *from, unsigned n) {
  while (n--)
    to[n] = from[n];
}

// The client picks the object by its index.
class Table {
  std::vector<Shape *> columns;

public:
  void addCircle();
  void addSquare();
  int radius(int column) const;
};
void Table::addCircle() { columns.push_back(new Circle); }
void Table::addSquare() { columns.push_back(new Square); }
int Table::radius(int column) const { return static_cast<Circle *>(columns[column])->radius; } // unknown

// It could have asked first.
class Cell {
  Shape *shape = new Circle;
  bool round = true;

public:
  void setSquare();
  bool isRound() const;
  int radius() const;
};
void Cell::setSquare() { shape = new Square, round = false; }
bool Cell::isRound() const { return round; }
int Cell::radius() const { return static_cast<Circle *>(shape)->radius; } // required

// It went to the wrong factory.
struct Box { Shape *shape; };
Box *boxOfSquare() { return new Box{new Square}; }
Box *boxOfCircle() { return new Box{new Circle}; }
int boxed(Box *box) { return static_cast<Circle *>(box->shape)->radius; } // required
