"""Seeded programs that include no header, and whose only input is `argc`.

Each line is a class, a global or a whole function, so that a test can move and wrap them.
Most of their casts hold. `aside` is defined elsewhere, so an address kept there is exposed.
"""

import random
import re
from dataclasses import dataclass

CLASSES = "ABCDE"
SIGNATURE = re.compile(r"(?!struct )([\w ]+?[ *&]+)(\w+)\(([^()]*)\) (?=\{)")

TYPES = """\
struct Node; extern Node *last, *spare, *row[2]; extern unsigned seed; extern int sum;
void announce(Node *n); void look(); extern Node **aside;
struct Node {{ const int tag; Node *next = nullptr, *link = nullptr, *held = nullptr, \
*lent = nullptr; virtual int kind() {{ return 0; }} virtual Node **slot() {{ return &held; }} \
protected: Node(int t) : tag(t) {{ {} }} }};
struct A : Node {{ int n = 1; A(int t = 1) : Node(t) {{}} int kind() override {{ return 1; }} }};
struct B : Node {{ int n = 2; B() : Node(2) {{}} int kind() override {{ return 2; }} }};
struct C : Node {{ int n = 3; C() : Node(3) {{}} int kind() override {{ return 3; }} \
Node **slot() override {{ return &spare; }} }};
struct D : Node {{ int n = 4; D() : Node(4) {{}} int kind() override {{ return 4; }} }};
struct E : A {{ E() : A(5) {{}} int kind() override {{ return 5; }} }};
"""

HELPERS = """\
Node *last, *spare, *row[2]; unsigned seed; int sum;
int draw(unsigned n) { seed = seed * 1103515245 + 12345; return (seed >> 16) % n; }
void announce(Node *n) { last = n; look(); }
void look() { if (last && last->kind() == 2) sum += static_cast<B *>(last)->n; }
void lend(Node *n) { *aside = n; }
void tie(Node *a, Node *b) { a->link = b; }
Node *either(Node *a, Node *b) { return a ? a : b; }
"""


@dataclass
class Source:
    types: list[str]
    definitions: list[str]

    def header(self) -> list[str]:
        found = filter(None, map(SIGNATURE.match, self.definitions))
        return self.types + [f"{signature[0].strip()};" for signature in found]

    def text(self) -> str:
        return "".join(f"{line}\n" for line in self.header() + self.definitions)


class Writer:
    """Function N casts its `a` to `needs[N]` if its `k` is 1, and calls only earlier ones."""

    def __init__(self, seed: int) -> None:
        self.rng = random.Random(seed)
        self.needs: list[str] = []
        self.own = ""

    def variable(self) -> str:
        return self.rng.choice("abv")

    def new(self) -> str:
        return f"(Node *)new {self.rng.choice(CLASSES)}"

    def cell(self) -> str:
        owner = self.variable()
        return self.rng.choice([f"{owner}->next", f"{owner}->held", "spare", "row[draw(2)]",
                                f"*{owner}->slot()"])

    def call(self, callee: int) -> str:
        forms = [(f"new {self.needs[callee]}", "1"), (self.new(), "0")]
        if self.own == self.needs[callee]:
            forms += [("a", "k")] * 2
        if self.rng.random() < 0.1:
            forms = [(self.new(), "draw(4)")]
        first, flag = self.rng.choice(forms)
        return f"f{callee}({first}, {self.rng.choice([self.variable(), self.new()])}, {flag})"

    def value(self) -> str:
        forms = [self.variable(), self.new(), f"either({self.cell()}, {self.variable()})",
                 f"either({self.variable()}->link, {self.new()})",
                 f"draw(2) ? {self.variable()} : {self.new()}"]
        if self.needs:
            forms.append(self.call(self.rng.randrange(len(self.needs))))
        return self.rng.choice(forms)

    def cast(self) -> str:
        operand, number = self.variable(), self.rng.randrange(len(CLASSES))
        guards = [f"{operand}->tag == {number + 1}", f"{operand}->kind() == {number + 1}",
                  f"dynamic_cast<{CLASSES[number]} *>({operand})"]
        guard = self.rng.choice(guards * 3 + ["draw(6) == 0"])
        return f"if ({guard}) sum += static_cast<{CLASSES[number]} *>({operand})->n;"

    def statement(self) -> str:
        return self.rng.choice([
            self.cast(), f"v = {self.value()};", f"{self.cell()} = {self.value()};",
            "a->next = b;", f"for (int i = draw(3); i; --i) v = {self.value()};",
            f"if (k == 2) return {self.value()};"])

    def function(self) -> str:
        self.own = self.rng.choice("AB")
        body = [self.statement() for _ in range(3)]
        body.append(f"if (k == 1) sum += static_cast<{self.own} *>(a)->n;")
        self.rng.shuffle(body)
        text = (f"Node *f{len(self.needs)}(Node *a, Node *b, int k) {{ Node *v = b; "
                f"{' '.join(body)} return {self.value()}; }}")
        self.needs.append(self.own)
        return text

    def main(self, callees: list[int]) -> str:
        self.own = ""
        calls = " ".join(f"v = {self.call(callee)}; {self.cast()}" for callee in callees)
        return (f"int main(int argc, char **argv) {{ seed = argc; "
                f"Node *a = {self.new()}, *b = {self.new()}, *v = either(b, a); announce(a); "
                f"tie(a, {self.new()}); tie(b, {self.new()}); "
                f"b->lent = b; aside = &a->lent; lend(a); {calls} return sum; }}")


def generate(seed: int) -> Source:
    writer = Writer(seed)
    types = TYPES.format(("", "announce(this);", "last = this; look();")[seed % 3])
    functions = [writer.function() for _ in range(4)]
    # If nothing calls the last function, its unseen callers may write the public fields.
    main = writer.main([0, 1, 2, 2 if seed % 4 == 3 else 3, 0, 1])
    return Source(types.splitlines(), [*HELPERS.splitlines(), *functions, main])
