#include <cstdio>
struct B{virtual ~B(){}};B*const&peek();int f();int main(){const_cast<B*&>(peek())=new B;printf("B cast: %d\n",f());}
