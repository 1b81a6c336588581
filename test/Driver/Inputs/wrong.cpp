struct Shape { const int kind; protected: Shape(int k) : kind(k) {} };
struct Circle : Shape { Circle() : Shape(0) {} int size; };
struct Square : Shape { Square() : Shape(1) {} int size; };
int size(Shape *s) {
  if (s->kind == 1)
    return static_cast<Circle *>(s)->size;
  return 0;
}
