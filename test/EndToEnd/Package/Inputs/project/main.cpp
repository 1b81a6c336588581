#include "shapes.h"
int main() { return !static_cast<Circle *>(make()); }
