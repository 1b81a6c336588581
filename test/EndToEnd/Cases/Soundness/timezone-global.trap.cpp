// localtime_r sets the C library's global timezone.
#include <time.h>
#include <stdlib.h>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
int main() { setenv("TZ", "EST5", 1); timezone = 0; time_t t = 0; struct tm m; localtime_r(&t, &m); 
  B *chosen = &x;
  if (timezone != 0)
    chosen = &y;
  return static_cast<X *>(chosen) == nullptr; // BAD
 }
