// What is computed from an input is an input too, and the same each time.
// RUN: %verdicts %s --whole-program
#include "Inputs/shapes.h"
#include <cctype>
#include <string>
#include <vector>

static Shape *make(bool round) { return round ? static_cast<Shape *>(new Circle) : new Square; }

int main(int argc, char **argv) {
  std::vector<Shape *> all;
  for (int i = 1; i < argc; ++i) {
    std::string word = argv[i];
    all.push_back(make(word.substr(0, 2) == "ci" && !std::isdigit(word.back())));
  }
  for (Shape *s : all)
    (void)static_cast<Circle *>(s); // unsafe

  std::string name = argv[0];
  Shape *s = make(name.rfind("ci", 0) == 0);
  if (name.rfind("ci", 0) == 0)
    (void)static_cast<Circle *>(s); // unknown
  if (name == "circle")
    (void)static_cast<Circle *>(s); // unknown
}
