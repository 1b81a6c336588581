// A cast in a module is judged with the objects of the file that imports it.
// RUN: rm -rf %t && split-file %s %t && cd %t
// RUN: %clangxx -std=c++20 -fplugin=%plugin -Werror --precompile shapes.cppm -o shapes.pcm
// RUN: %clangxx -std=c++20 -fplugin=%plugin -fprebuilt-module-path=. -c use.cpp 2>&1 | FileCheck %s
// CHECK: shapes.cppm:5:{{.*}} warning: 'Square' object is cast to 'Circle'

//--- shapes.cppm
export module shapes;
export struct Shape {};
export struct Circle : Shape { int radius; };
export struct Square : Shape {};
export inline int size(Shape *s) { return static_cast<Circle *>(s)->radius; }

//--- use.cpp
import shapes;
int main() {
  Square square;
  return size(&square);
}
