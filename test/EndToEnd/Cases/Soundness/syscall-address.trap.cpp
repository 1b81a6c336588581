// The kernel overwrites a tag at an address that is passed as an integer.
#include <unistd.h>
#include <sys/syscall.h>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct T { int k; T(int k) : k(k) {} }; struct P : T { P() : T(0) {} }; struct Q : T { Q() : T(1) {} }; int use(T *t) { return t->k == 0 && static_cast<P *>(t);  // BAD
 }
int main() {
  Q q; int fd[2], z = 0; pipe(fd); write(fd[1], &z, 4); syscall(SYS_read, fd[0], (long)&q, 4); return use(&q);
}
