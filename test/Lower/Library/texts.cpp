// RUN: %verdicts %s --whole-program
// RUN: %verdicts %s --whole-program -- -std=c++20 -w
// RUN: %verdicts %s --whole-program -- -std=c++17 -w -stdlib=libc++
#include "../../Infer/Inputs/shapes.h"
#include <cstring>
#include <iostream>
#include <string>
#include <string_view>

static Circle circle;
static Square square;
static Shape *named(const std::string &name) {
  return name == "circle" ? (Shape *)&circle : &square;
}

void input() {
  std::string line;
  std::getline(std::cin, line);
  Shape *s = named(line);
  if (line == "circle")
    (void)(Circle *)s; // safe
  if (line == "square")
    (void)(Square *)s; // safe
  (void)(Circle *)s; // unsafe
}

void characters() {
  std::string codes = "cs";
  for (char code : codes) {
    Shape *s = code == 'c' ? (Shape *)&circle : &square;
    (void)(Circle *)s; // unsafe
  }
  (void)(Square *)(codes[1] == 'c' ? (Shape *)&circle : &square); // safe
}

void arrayOfStrings() {
  std::string names[3];
  names[1] = "circle";
  (void)(Circle *)named(names[1]); // safe
  (void)(Circle *)named(names[2]); // unsafe
}

// This constant's initializer is not instantiated.
void notFound(const std::string &s) {
  if (s.find('.') == std::string::npos)
    (void)(Circle *)named("circle"); // safe
}

struct Widget { virtual std::string_view kind() const = 0; };
struct Button : Widget { std::string_view kind() const override { return "button"; } };
struct Label : Widget { std::string_view kind() const override { return "label"; } };
void textTag(Widget &w) {
  if (w.kind() == "button")
    (void)(Button &)w; // safe
  if (w.kind() == "label")
    (void)(Button &)w; // unsafe
}

int main(int, char **argv) {
  Shape *s = named(argv[1]);
  if (!std::strcmp(argv[1], "circle"))
    (void)(Circle *)s; // safe
  else
    (void)(Circle *)s; // unsafe
}
