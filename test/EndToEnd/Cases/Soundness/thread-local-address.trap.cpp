// A thread-local variable has another address in another thread.
struct B { virtual ~B() {} };
struct X : B { int x = 0; };
struct Y : B {};
#include <pthread.h>
static thread_local int key; static int *first = nullptr; static B *g;
static void *run(void *) {
 if (first && first != &key) static_cast<X *>(g)->x = 1; // BAD
 return nullptr; }
int main() { Y y; g = &y; first = &key; pthread_t t; pthread_create(&t, nullptr, run, nullptr); pthread_join(t, nullptr); }
