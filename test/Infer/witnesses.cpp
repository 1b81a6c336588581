// A warning needs a path that some execution takes.
// RUN: %verdicts %s --whole-program
#include "Inputs/shapes.h"
#include <cstdlib>

bool unseen();
bool looksRound(const Shape *);
void note();

static Shape *make(bool round) {
  if (round)
    return new Circle;
  return new Square;
}

static void ifRound(Shape *s) {
  if (looksRound(s))
    (void)static_cast<Circle *>(s); // unknown
}

static bool wrapped(Shape *s) { return s && looksRound(s); }
static void ifWrapped(Shape *s) {
  bool round = false;
  if (wrapped(s))
    round = true;
  if (round)
    (void)static_cast<Circle *>(s); // unknown
}

int main(int argc, char **argv) {
  Shape *parsed = make(std::atoi(argv[1]) == 1);
  if (std::atoi(argv[1]) == 1)
    (void)static_cast<Circle *>(parsed); // unknown

  (void)static_cast<Circle *>(make(true));     // safe
  (void)static_cast<Circle *>(make(false));    // unsafe
  (void)static_cast<Circle *>(make(argc > 1)); // unsafe
  (void)static_cast<Circle *>(make(unseen())); // unknown

  Shape *byInput = make(argc & 2);
  if (argc & 2)
    (void)static_cast<Circle *>(byInput); // safe
  if (argc % 4 >= 2)
    (void)static_cast<Circle *>(byInput); // unknown

  if (looksRound(byInput))
    (void)static_cast<Circle *>(byInput); // unknown

  Circle circle;
  Square square;
  ifRound(&circle);
  ifRound(&square);
  ifWrapped(&circle);
  ifWrapped(&square);

  Shape *certain = &square;
  if (unseen())
    note();
  (void)static_cast<Circle *>(certain); // unsafe
  (void)static_cast<Circle *>(certain); // unsafe: a failed cast proves nothing
}

// A guard that lets a right class through may have a second half that we cannot read.
bool looksRound(const char *label);
struct Labels { const char *of(const Shape *) const; };
void secondHalf(Shape *s, const Labels &labels) {
  if (s->kind() != Kind::Triangle && looksRound(labels.of(s)))
    (void)(Circle *)s; // required
}
struct Settings { bool enabled; };
void unrelatedTest(Shape *s, const Settings &settings) {
  if (s->kind() != Kind::Triangle && settings.enabled)
    (void)(Circle *)s; // unsafe
}

// Nothing shows which objects go with which visitor.
struct Visitor { virtual void visit(Shape *) = 0; };
struct RoundVisitor : Visitor {
  void visit(Shape *s) override {
    if (s->kind() != Kind::Triangle)
      (void)(Circle *)s; // required
  }
};
void accept(Visitor &visitor, Shape *s) { visitor.visit(s); }

// Only a client can make the edges that are marked, and pair them.
class Edge {
  Edge *twin = nullptr;
public:
  static Edge *pair() { Edge *e = new Edge; e->twin = new Edge; return e; }
  Edge *other() { return twin; }
};
struct MarkedEdge : Edge {};
void mark(Edge *e) { (void)(MarkedEdge *)e->other(); } // required
