// What the macros of a random program mean when it runs. Each line of output is
// a JSON array: the seed, whether a client was running, and a cast or a call.

#include <cstdio>
#include <exception>
#include <map>
#include <set>
#include <string>
#include <type_traits>
#include <typeinfo>

static int seed, failedCasts;
static bool inClient;

static void emit(const std::string &event) {
  static std::set<std::string> seen;
  std::string line = "[" + std::to_string(seed) +
                     (inClient ? ",true," : ",false,") + event + "]";
  if (seen.insert(line).second)
    std::puts(line.c_str());
}

template <class P> P *expect(int line, bool holds, P *p) {
  if (!holds) {
    ++failedCasts;
    emit(std::to_string(line));
  }
  return p;
}

template <class T, class P> P *operand(int line, P *p) {
  return expect(line, dynamic_cast<T *>(p), p);
}

// Objects are numbered within one call, so that calls that are alike look
// alike.
class Describer {
public:
  template <class... Values> std::string list(const Values &...values) {
    std::string text;
    ((text += "," + of(values)), ...);
    return text.substr(1);
  }

private:
  std::string of(int n) { return std::to_string(n); }
  template <class T> std::string of(T *p) {
    if (!p)
      return "null";
    if constexpr (std::is_polymorphic_v<T>)
      return object(p, typeid(*p).name(), "\"tag\":" + of(p->tag),
                    "\"kind\":" + of(p->kind()));
    else
      return object(p, typeid(*p).name(), "\"item\":" + of(p->item), "");
  }
  std::string object(const void *p, std::string name, std::string fields,
                     std::string answers) {
    int id = ids.emplace(p, ids.size()).first->second;
    return "{\"id\":" + of(id) + ",\"class\":\"" + name + "\",\"fields\":{" +
           fields + "},\"answers\":{" + answers + "}}";
  }

  std::map<const void *, int> ids;
};

// Emits a call when it ends. `arguments` describes those that it began with.
template <class Arguments> class Trace {
public:
  Trace(const char *name, Arguments arguments)
      : name(name), arguments(arguments), before(arguments(values)) {}
  ~Trace() {
    std::string after =
        std::uncaught_exceptions() ? "" : result + "," + arguments(values);
    emit("[\"" + name + "\",[" + before + "],[" + after + "]," +
         std::to_string(failedCasts - failedBefore) + "]");
  }
  template <class T> T gives(T value) {
    result = values.list(value);
    return value;
  }

private:
  std::string name;
  Describer values;
  Arguments arguments;
  std::string before, result = "null";
  int failedBefore = failedCasts;
};

template <class... Values> auto describing(Values... values) {
  return [=](Describer &describer) { return describer.list(values...); };
}

#define MAIN run
#define OPERAND(line, T, p) operand<T>(line, p)
#define COOKIE(line, T, object, p)                                             \
  expect(line, dynamic_cast<T *>(object) == p, p)
#define TRACE(name, ...) Trace trace(name, describing(__VA_ARGS__))
#define RESULT(value) trace.gives(value)
#define CLIENT(...)                                                            \
  inClient = true;                                                             \
  __VA_ARGS__;                                                                 \
  inClient = false
