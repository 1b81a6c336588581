// A suspended coroutine is destroyed, and its locals with it.
#include <coroutine>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct T { struct promise_type { T get_return_object() { return {std::coroutine_handle<promise_type>::from_promise(*this)}; } std::suspend_never initial_suspend() { return {}; } std::suspend_always final_suspend() noexcept { return {}; } void return_void() {} void unhandled_exception() {} }; std::coroutine_handle<> h; }; int r; struct G { B *p; ~G() { r = static_cast<X *>(p) == nullptr;  // BAD
 } }; T f() { G k{&y}; co_await std::suspend_always{}; k.p = &x; }
int main() {
  f().h.destroy(); return r;
}
