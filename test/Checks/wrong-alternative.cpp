// RUN: fjcheck %s -- -std=c++17 -w 2>&1 | FileCheck %s --implicit-check-not=warning:
// RUN: %clangxx -fsyntax-only -std=c++17 -fplugin=%plugin %s 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=warning:
#include <any>
#include <variant>

struct Door { int width; };

int fromAny() {
  std::any empty;
  // CHECK: :[[@LINE+1]]:10: warning: 'int' is taken from an 'any' that holds 'nothing' [fjcheck-wrong-alternative]
  return std::any_cast<int>(empty);
}

int fromVariant(const std::variant<int, Door> &v) {
  // CHECK: :[[@LINE+2]]:26: warning: 'Door' is taken from a 'variant<int, Door>' that holds 'int'
  // CHECK: note: this condition admits class 'int'
  return v.index() < 1 ? std::get<Door>(v).width : 0;
}

static int widthOf(const Door *door) { return door->width; }
int fromNull() {
  std::variant<int, Door> v;
  // CHECK: :[[@LINE+2]]:18: warning: 'Door' is taken from a 'variant<int, Door>' that holds 'int'
  // CHECK: :[[@LINE-4]]:{{.*}} note: the null result is used here
  return widthOf(std::get_if<Door>(&v));
}

struct Slot {
  bool isDoor;
  union { long count; Door *door; };
};
int fromUnion() {
  Slot slot{true, {3}};
  // CHECK: :[[@LINE+1]]:24: warning: 'door' is taken from a union in 'Slot' that holds 'count'
  return slot.isDoor ? slot.door->width : 0;
}

template <class T> T as(const std::any &a) { return std::any_cast<T>(a); }
long byHelper() {
  // CHECK: :[[@LINE+2]]:10: warning: 'long' is taken from an 'any' that holds 'int'
  // CHECK: :[[@LINE-3]]:{{.*}} note: the helper takes it out here
  return as<long>(1);
}

// Only the call that no handler covers is a fault.
static int number(const std::any &a) { return std::any_cast<int>(a); }
int caught() {
  try {
    return number(1.5);
  } catch (const std::bad_any_cast &) {
    return number(1);
  }
}

// It is for the caller of an accessor to know the alternative.
class Setting {
  std::any value;

public:
  void set(int n) { value = n; }
  void set(double x) { value = x; }
  int whole() const { return std::any_cast<int>(value); }
  // CHECK: :[[@LINE+1]]:32: warning: 'double' is taken from an 'any' that holds 'int'
  double real() const { return std::any_cast<double>(value); }
};
double byAccessor() {
  Setting setting;
  setting.set(1);
  return setting.real();
}
