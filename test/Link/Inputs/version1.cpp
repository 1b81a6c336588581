// version1.hex is the unit of this file in format 1, with OLD defined.
#include <vector>

struct Shape { virtual ~Shape() {} };
struct Circle : Shape { int radius = 1; };
union Size { int whole; char *text; };
struct Scene { Size size; std::vector<int> marks; };
inline int measure(Scene &scene) { return scene.size.whole + scene.marks.size(); }
Shape *make(Scene &scene);

#ifdef OLD
Shape *make(Scene &scene) { measure(scene); return new Circle; }
#else
int main() {
  Scene scene{};
  return measure(scene) + static_cast<Circle *>(make(scene))->radius;
}
#endif
