// The standard library may come outside system headers, as in a preprocessed file.
// RUN: %clangxx -std=c++17 -E -P %s -o %t.cpp
// RUN: fjcheck --whole-program %t.cpp -- -std=c++17 2>&1 | FileCheck %s --implicit-check-not=warning:
// CHECK: fjcheck: {{[0-9]+}} casts: {{[0-9]+}} safe, 0 unsafe
#include <deque>
#include <forward_list>
#include <list>
#include <map>
#include <memory>
#include <string>
#include <unordered_map>

template class std::deque<int>;
template class std::forward_list<int>;
template class std::list<std::string>;
template class std::map<int, std::string>;
template class std::unordered_map<int, std::string>;
template class std::weak_ptr<int>;
