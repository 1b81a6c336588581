// RUN: fjcheck --whole-program --checks=fjcheck-ambiguous-dispatch %s -- -std=c++17 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=warning:
struct Person { virtual ~Person() {} };
struct Student : virtual Person {};
struct Teacher : virtual Person {};
struct Professor : Teacher {};
struct Assistant : Student, Teacher {};

int hidden(Person *p) {
  if (dynamic_cast<Teacher *>(p))
    return 1;
  // CHECK: :[[@LINE+2]]:{{.*}} warning: the case for 'Professor' is hidden by an earlier one for 'Teacher' [fjcheck-ambiguous-dispatch]
  // CHECK: :[[@LINE-3]]:{{.*}} note: every 'Professor' is taken here
  if (dynamic_cast<Professor *>(p))
    return 2;
  return 0;
}

int byOrder(Person *p) {
  if (dynamic_cast<Student *>(p))
    return 1;
  // CHECK: :[[@LINE+1]]:{{.*}} warning: 'Assistant' is both a 'Student' and a 'Teacher', so only the order of the cases decides
  if (dynamic_cast<Teacher *>(p))
    return 2;
  return 0;
}

int mostSpecificFirst(Person *p) {
  if (dynamic_cast<Assistant *>(p))
    return 1;
  if (dynamic_cast<Professor *>(p))
    return 2;
  if (dynamic_cast<Student *>(p))
    return 3;
  return dynamic_cast<Teacher *>(p) ? 4 : 0;
}

int independent(Person *p) {
  int roles = 0;
  if (dynamic_cast<Student *>(p))
    ++roles;
  if (dynamic_cast<Teacher *>(p))
    ++roles;
  return roles;
}
