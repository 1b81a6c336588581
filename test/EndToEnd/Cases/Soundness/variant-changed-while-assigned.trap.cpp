// An alternative's assignment puts another alternative into its variant.
#include <variant>
struct T { T() {} T(const T &) {} T &operator=(const T &); };
std::variant<T, int> g;
T spare;
T &T::operator=(const T &) { g.emplace<1>(); return spare; }
int main() {
  std::variant<T, int> w;
  g = w;
  (void)std::get<T>(g); // BAD
}
