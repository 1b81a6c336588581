"""Generated programs that are large in one direction. No cast in them is known to fail."""

from typing import Callable

SHAPES = ("struct B { virtual int kind() const = 0; };\n"
          "struct D : B { int kind() const override { return 1; } int n; };\n"
          "struct E : B { int kind() const override { return 2; } };\n")


def repeat(count: int, line: Callable[[int], str]) -> str:
    return "".join(line(n) + "\n" for n in range(count))


def tagged_classes(count: int) -> str:
    return "struct B { const int tag; protected: B(int t) : tag(t) {} };\n" + repeat(
        count, lambda n: f"struct C{n} : B {{ C{n}() : B({n}) {{}} int n; }};")


def classes(count: int) -> str:
    return tagged_classes(count) + (
        "int f(B *b) { return b->tag == 1 ? static_cast<C1 *>(b)->n : 0; }\n")


def functions(count: int) -> str:
    return SHAPES + repeat(
        count, lambda n: f"int f{n}(B *b) {{ return b->kind() == 1 ? ((D *)b)->n : {n}; }}")


def casts(count: int) -> str:
    return SHAPES + "int f(B **b) {\nint sum = 0;\n" + repeat(
        count, lambda n: f"if (B *p = b[{n}]; p->kind() == 1) sum += ((D *)p)->n;"
    ) + "return sum;\n}\n"


def call_depth(count: int) -> str:
    return SHAPES + "int f0(B *b) { return static_cast<D *>(b)->n; }\n" + repeat(
        count, lambda n: f"int f{n + 1}(B *b) {{ return f{n}(b); }}"
    ) + f"int main() {{ D d; return f{count}(&d); }}\n"


def switch_cases(count: int) -> str:
    return tagged_classes(count) + "int f(B *b) {\nswitch (b->tag) {\n" + repeat(
        count, lambda n: f"case {n}: return static_cast<C{n} *>(b)->n;") + "}\nreturn 0;\n}\n"


def inheritance(depth: int) -> str:
    return SHAPES + "struct C0 : D {};\n" + repeat(
        depth, lambda n: f"struct C{n + 1} : C{n} {{}};"
    ) + f"int f(B *b) {{ return dynamic_cast<C{depth} *>(b) ? static_cast<C1 *>(b)->n : 0; }}\n"


def paths(branches: int) -> str:
    return SHAPES + "int main(int, char **v) {\nD a, b; B *p = &a; long n = 0;\n" + repeat(
        branches, lambda n: f"if (v[1][{n}] & 1) {{ p = &b; n += 1L << {n}; }}"
    ) + "return static_cast<D *>(p)->n + n;\n}\n"


def tree_walk(levels: int) -> str:
    return SHAPES + "struct T { T *l, *r; B *b; };\nT *root();\n" + (
        "int f(char *v) {\nT *t = root();\n") + repeat(
        levels, lambda n: f"t = v[{n}] ? t->l : t->r;"
    ) + "return static_cast<D *>(t->b)->n;\n}\n"


def doubling(depth: int) -> str:
    return SHAPES + "struct P : D { B *l, *r; P(B *a, B *b) : l(a), r(b) {} };\n" + (
        "B *f0() { return new D; }\n") + repeat(
        depth, lambda n: f"B *f{n + 1}() {{ return new P(f{n}(), f{n}()); }}"
    ) + f"int main() {{ return static_cast<P *>(f{depth}())->n; }}\n"


def expression(terms: int) -> str:
    return SHAPES + "int f(D *d, int n) { return static_cast<D *>((B *)d)->n" + (
        " + n" * terms) + "; }\n"


# Each with its usual size; the largest is ten times that.
SCALING: dict[str, tuple[Callable[[int], str], int]] = {
    "classes": (classes, 1000), "functions": (functions, 1000), "casts": (casts, 200),
    "call depth": (call_depth, 1000), "switch cases": (switch_cases, 1000)}

EXTREMES: dict[str, tuple[Callable[[int], str], int]] = {
    "inheritance": (inheritance, 1000), "paths": (paths, 40), "doubling": (doubling, 40),
    "expression": (expression, 10000)}
