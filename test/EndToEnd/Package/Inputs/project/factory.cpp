#include "shapes.h"
Shape *make() { return new Square; }
