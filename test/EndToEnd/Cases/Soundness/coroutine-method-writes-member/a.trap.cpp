// A method is a coroutine, and writes a member when it is resumed.
#include <coroutine>
struct B { int kind; B(int k) : kind(k) {} virtual ~B() {} };
struct X : B { X() : B(1) {} };
struct Y : B { Y() : B(2) {} };
X x; Y y;
static int use(B *b) { return static_cast<X *>(b) && b->kind == 2; } // BAD
struct K{struct promise_type{K get_return_object(){return{std::coroutine_handle<promise_type>::from_promise(*this)};}std::suspend_always initial_suspend(){return{};}std::suspend_always final_suspend()noexcept{return{};}void return_void(){}void unhandled_exception(){}};std::coroutine_handle<> h;};struct S{int e=0;K run(){e=1;co_return;}};
int main(int argc, char **argv) { S s;K k=s.run();s.e=0;k.h.resume();return use(s.e?(B*)&y:&x); }
