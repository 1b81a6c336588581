// The handler throws the caught exception again by its name.
#include <variant>
int use(std::variant<int, long> &v) {
  try {
    return std::get<int>(v); // BAD
  } catch (const std::bad_variant_access &e) { throw e; }
}
int main() { std::variant<int, long> v = 1L; return use(v); }
