// This build of fjcheck claims that every cast holds, before it checks the typings.
// RUN: %build/unittests/faulty-fjcheck --verify --whole-program %s -- -DPASSED=Saw
// RUN: %build/unittests/faulty-fjcheck --verify --whole-program %s -- -DPASSED=Drill \
// RUN:   > %t 2>&1 || echo "exit status $?" >> %t
// RUN: FileCheck %s < %t
// CHECK: error: {{.*}}the typing of 'main' is rejected: a cast that is said to be safe may fail
// CHECK: exit status 2

struct Tool { virtual ~Tool() {} };
struct Saw : Tool { int teeth = 1; };
struct Drill : Tool {};
static int teeth(Tool *t) { return static_cast<Saw *>(t)->teeth; }
int main() { return teeth(new PASSED); }
