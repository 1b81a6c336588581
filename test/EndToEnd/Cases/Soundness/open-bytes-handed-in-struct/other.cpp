#include <cstdio>
struct Buf{void*p;unsigned n;};void load(Buf*b){int k=1;__builtin_memcpy(b->p,&k,4);}int f(int);int main(){printf("Y cast: %d\n",f(0));}
