// The flag and the object go down twelve wrappers together.
struct Tool { virtual ~Tool() {} };
struct Saw : Tool { int teeth = 1; };
struct Drill : Tool {};
int f0(Tool *t, bool cut) { return cut ? static_cast<Saw *>(t)->teeth : 0; }
int f1(Tool *t, bool cut) { return f0(t, cut) + 1; }
int f2(Tool *t, bool cut) { return f1(t, cut) + 1; }
int f3(Tool *t, bool cut) { return f2(t, cut) + 1; }
int f4(Tool *t, bool cut) { return f3(t, cut) + 1; }
int f5(Tool *t, bool cut) { return f4(t, cut) + 1; }
int f6(Tool *t, bool cut) { return f5(t, cut) + 1; }
int f7(Tool *t, bool cut) { return f6(t, cut) + 1; }
int f8(Tool *t, bool cut) { return f7(t, cut) + 1; }
int f9(Tool *t, bool cut) { return f8(t, cut) + 1; }
int f10(Tool *t, bool cut) { return f9(t, cut) + 1; }
int f11(Tool *t, bool cut) { return f10(t, cut) + 1; }
int f12(Tool *t, bool cut) { return f11(t, cut) + 1; }
int main() { return f12(new Saw, true) + f12(new Drill, false) < 0; }
