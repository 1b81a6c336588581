#include "shapes.h"

#ifdef WEAK
__attribute__((weak))
#endif
Shape *make() { return new Square; }
