#pragma once

enum class Kind { Circle, Square, Triangle };

struct Shape {
  Kind tag;
  virtual ~Shape() = default;
  virtual Kind kind() const = 0;
  Kind getTag() const { return tag; }
  bool isCircle() const { return kind() == Kind::Circle; }

protected:
  explicit Shape(Kind k) : tag(k) {}
};

struct Circle : Shape {
  Circle() : Shape(Kind::Circle) {}
  Kind kind() const override { return Kind::Circle; }
  static bool classof(const Shape *s) { return s->getTag() == Kind::Circle; }
  int radius = 1;
};

struct Square : Shape {
  Square() : Shape(Kind::Square) {}
  Kind kind() const override { return Kind::Square; }
  int side = 1;
};

struct Triangle : Shape {
  Triangle() : Shape(Kind::Triangle) {}
  Kind kind() const override { return Kind::Triangle; }
};
