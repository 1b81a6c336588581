// RUN: %clangxx -fplugin=%plugin -fsyntax-only -Xclang -verify %s
struct Base {};
struct Derived : Base { int n; };
int f() {
  Base b; // expected-note {{'Base' created here}}
  return static_cast<Derived &>(b).n; // expected-warning {{'Base' object is cast to 'Derived'}} \
                                      // expected-warning {{'Base' has no member 'n'}}
}
