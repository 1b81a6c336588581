"""Random C++ programs whose casts can be checked while they run.

Every cast's operand is wrapped in `OPERAND(line, Class, p)`, or `COOKIE` for a
`void *`. The analysis sees just `p`. No pointer is ever null or dangling, and
the result of a cast is dropped, so a program goes on after a bad one.

`TRACE` and `RESULT` record a function's calls. `CLIENT` holds what only the user of
a library would do. The analysis sees none of these.
"""

import random
from dataclasses import dataclass, field, replace
from typing import Callable

INPUTS = 3
INPUT_VALUES = 3
HEADERS = ("algorithm", "functional", "map", "memory", "new", "optional", "typeinfo", "utility",
           "vector")


@dataclass
class Scope:
    """What the statements of one function may name."""
    places: list[str]
    readable: list[str]
    integers: list[str]
    functions: list[str] = field(default_factory=list)
    has_input: bool = False


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.uses_library = self.chance(0.35)
        self.names = 0
        self.parents: dict[str, str] = {}
        self.tags: dict[str, int] = {}
        self.lines: list[str] = []
        # The traced functions that may come to a cast.
        self.casting = {"count"}
        self.may_retag = self.chance(0.1)
        self.declare_classes()
        # The class that `test` looks for, and those that `count` casts to.
        self.tested, self.counted = self.any_class(), [self.any_class(), self.any_class()]
        self.declare_helpers()
        self.declare_functions()

    def source(self) -> str:
        return "\n".join(self.lines) + "\n"

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def fresh(self, stem: str) -> str:
        self.names += 1
        return f"{stem}{self.names}"

    def any_class(self) -> str:
        return self.random.choice(list(self.parents))

    def ancestors(self, name: str) -> list[str]:
        return [name, *self.ancestors(self.parents[name])] if name != "Base" else []

    def bases(self, name: str) -> list[str]:
        """Any class, and those that it derives from."""
        return [*self.ancestors(name), "Base"] if name in self.parents else [name]

    def family(self, name: str) -> list[str]:
        return [other for other in self.parents if name in self.ancestors(other)]

    # Declarations.

    def declare_classes(self) -> None:
        tag_in_body = self.chance(0.4)
        self.lines += [
            "struct Base {", "  int tag;", "  virtual ~Base() {}",
            "  virtual int kind() const { return 0; }",
            '  int getTag() const { TRACE("Base::getTag", this); return RESULT(tag); }',
            '  virtual Base *partner() { TRACE("Base::partner", this); return RESULT(this); }',
            "  Base() : tag(0) {}", "protected:", "  explicit Base(int t) : tag(t) {}", "};",
            "struct Mixin { virtual ~Mixin() {} int extra = 0; };"]
        for index in range(1, self.random.randint(3, 6)):
            name = f"C{index}"
            parent = self.any_class() if self.parents and self.chance(0.3) else "Base"
            shares_tag = bool(self.tags) and self.chance(0.06)
            tag = self.tags[self.any_class()] if shares_tag else 1 << index
            mixin = "Mixin, " if parent == "Base" and self.chance(0.25) else ""
            setter = f"{{ tag = {tag}; }}" if tag_in_body else f": {parent}({tag}) {{}}"
            self.parents[name], self.tags[name] = parent, tag
            self.lines += [f"struct {name} : {mixin}{parent} {{", f"  {name}() {setter}"]
            if self.chance(0.93):
                self.lines.append(f"  int kind() const override {{ return {index}; }}")
            if self.chance(0.4):
                self.lines += [f'  Base *partner() override {{ TRACE("{name}::partner", this);',
                               f"    return RESULT({self.creation()}); }}"]
            self.lines += [f"  static bool classof(const Base *b) {{ return b->tag == {tag}; }}",
                           "protected:", f"  explicit {name}(int t) : {parent}(t) {{}}", "};"]

    def declare_helpers(self) -> None:
        self.lines += [
            "struct Box { Base *item;",
            '  Base *get() const { TRACE("Box::get", this); return RESULT(item); }',
            '  void set(Base *b) { TRACE("Box::set", this, b); item = b; } };',
            "template <class T> struct Ref { T *p; T *operator->() const { return p; }",
            "  T *get() const { return p; } };",
            "template <class T> bool isa(const Base *b) { return T::classof(b); }",
            "static Base *global;",
            'inline Base *same(Base *b) { TRACE("same", b); return RESULT(b); }',
            'inline Box *wrap(Base *b) { TRACE("wrap", b); return RESULT(new Box{b}); }',
            "inline void put(Base **out, Base *b) { *out = b; }",
            "inline void exchange(Base *&a, Base *&b) { Base *t = a; a = b; b = t; }",
            "inline void failIf(bool bad) { if (bad) throw 1; }",
            "inline Base *make(int n) {", '  TRACE("make", n);', "  switch (n) {"]
        self.lines += [f"  case {n}: return RESULT({self.creation()});" for n in range(2)]
        self.lines += [f"  default: return RESULT({self.creation()});", "  }", "}"]
        self.lines += [
            'inline bool test(Base *b) { TRACE("test", b);',
            f"  return RESULT(bool({self.guard('b', self.tested)})); }}",
            'inline Base *pick(Base *a, Base *b, int n) { TRACE("pick", a, b, n);',
            f"  return RESULT(({self.condition(Scope([], [], ['n']))}) ? a : b); }}",
            'void count(Base *b, bool first) { TRACE("count", b, first);', "  if (first)",
            self.cast("b", self.counted[0]), "  else", self.cast("b", self.counted[1]), "}"]

    def client(self, functions: list[str]) -> str:
        """Calls the functions with an object of each class."""
        objects = ", ".join(f"new {name}" for name in ["Base", *self.parents])
        steps = "".join(f"{name}(b, other, own, in2); " for name in functions)
        return (f"  CLIENT(Base *all[] = {{{objects}}}; for (Base *b : all) {{ "
                f"Base *other = all[(b->kind() + in0) % {1 + len(self.parents)}]; "
                "Box own{other}; own.set(same(b)->partner()); test(pick(b, other, in1)); "
                f"count(b, in2); wrap(make(in0))->get(); {steps}}});")

    def declare_functions(self) -> None:
        functions: list[str] = []
        for _ in range(self.random.randint(0, 2)):
            scope = Scope(["a", "box.item", "global"], ["b", "box.get()"], ["n"], list(functions))
            name = self.fresh("step")
            self.lines += [f"inline Base *{name}(Base *a, Base *b, Box &box, int n) {{",
                           f'  TRACE("{name}", a, b, &box, n);',
                           *self.block(scope, 1, self.random.randint(1, 3)),
                           f"  return RESULT({self.value(scope)});", "}"]
            functions.append(name)
            self.casting.add(name)
        inputs = [f"in{n}" for n in range(INPUTS)]
        scope = Scope(["p", "q", "global", "box.item", "heap->item", "row[0]", "row[1]", "ref.p"],
                      ["box.get()", "ref.get()", "row[in0 % 2]"], inputs, functions, has_input=True)
        self.lines.append("int MAIN(int, char **argv) {")
        self.lines += [f"  int {name} = argv[1][{n}] & 3;" for n, name in enumerate(inputs)]
        self.lines += [f"  if ({' || '.join(f'{name} == 3' for name in inputs)}) return 0;",
                       f"  {self.any_class()} local;",
                       f"  Base *p = {self.creation()}, *q = &local;",
                       f"  global = {self.creation()};",
                       f"  Box box{{{self.creation()}}}, *heap = new Box{{p}};",
                       f"  Base *row[2] = {{{self.creation()}, {self.creation()}}};",
                       "  Ref<Base> ref{q};", f"  count(new {self.counted[0]}, true);"]
        self.lines += [f"  {name}(p, q, box, in1);" for name in functions]
        self.lines += self.block(scope, 2, self.random.randint(3, 7))
        self.lines += [self.client(functions), "  return 0;", "}"]

    # Expressions.

    def creation(self) -> str:
        return f"new {self.any_class()}"

    def operand(self, scope: Scope) -> str:
        return self.random.choice(scope.places + scope.readable)

    def condition(self, scope: Scope) -> str:
        name, bound = self.random.choice(scope.integers), self.random.randrange(INPUT_VALUES)
        test = self.random.choice([f"{name} == {bound}", f"{name} != {bound}", f"{name} & 1",
                                   f"{name} > {min(bound, 1)}"])
        if self.chance(0.15):
            return f"({test}) {self.random.choice(['&&', '||'])} ({self.condition(scope)})"
        return test

    def value(self, scope: Scope) -> str:
        return self.random.choice([
            self.creation(), self.creation(), self.operand(scope), f"same({self.operand(scope)})",
            f"make({self.random.choice([*scope.integers, '0', '1'])})",
            f"({self.condition(scope)}) ? {self.operand(scope)} : {self.operand(scope)}",
            self.random.choice([
                f"{self.operand(scope)}->partner()", f"wrap({self.operand(scope)})->get()",
                f"pick({self.operand(scope)}, {self.creation()}, {scope.integers[-1]})"])])

    def guard(self, operand: str, name: str) -> str:
        mask = sum({self.tags[member] for member in self.family(name)})
        tests = [f"{operand}->tag == {self.tags[name]}", f"{operand}->getTag() & {mask}",
                 f"{operand}->kind() == {name[1:]}", f"dynamic_cast<{name} *>({operand})",
                 f"isa<{name}>({operand})"]
        if self.uses_library:
            tests.append(f"typeid(*{operand}) == typeid({name})")
        return self.random.choice(tests)

    def cast(self, operand: str, name: str) -> str:
        checked = f"OPERAND(__LINE__, {name}, {operand})"
        return self.random.choice([f"(void)static_cast<{name} *>({checked});",
                                   f"(void)({name} *)({checked});",
                                   f"(void)static_cast<{name} &>(*{checked});"])

    # Statements.

    def block(self, scope: Scope, depth: int, count: int) -> list[str]:
        kinds: list[Callable[[Scope, int], list[str]]] = [
            *[self.assignment] * 4, *[self.guarded_cast] * 5, self.bare_cast, self.fresh_cast,
            self.switch, self.call, self.cookie, self.lifetime, self.storage, self.mutation,
            self.helper_call]
        if depth:
            kinds += [self.branch, self.branch, self.loop, self.attempt, self.callback]
        if depth and scope.has_input:
            kinds += [self.input_loop] * 2
        if self.uses_library:
            kinds += [self.container, self.smart_pointer, self.container_loop] * 2
        return [f"  {line}" for _ in range(count)
                for line in self.random.choice(kinds)(scope, depth - 1)]

    def inner(self, scope: Scope, depth: int) -> list[str]:
        return self.block(scope, depth, self.random.randint(1, 2))

    def assignment(self, scope: Scope, _: int = 0) -> list[str]:
        place, value = self.random.choice(scope.places), self.value(scope)
        return [self.random.choice([
            f"{place} = {value};", f"{place} = {value};", f"put(&{place}, {value});",
            f"box.set({value});", f"exchange({place}, {self.random.choice(scope.places)});"])]

    def bare_cast(self, scope: Scope, _: int) -> list[str]:
        return [self.cast(self.operand(scope), self.any_class())]

    def fresh_cast(self, scope: Scope, depth: int) -> list[str]:
        place, name = self.random.choice(scope.places), self.any_class()
        between = self.block(scope, max(depth, 0), 1) if self.chance(0.6) else []
        return [f"{place} = new {self.random.choice(self.family(name))};", *between,
                self.cast(place, name)]

    def checked_use(self, scope: Scope, operand: str) -> list[str]:
        name = self.any_class()
        target = self.any_class() if self.chance(0.15) else self.random.choice(self.ancestors(name))
        test, cast = self.guard(operand, name), self.cast(operand, target)
        between = self.assignment(scope) if self.chance(0.2) else []
        flag = self.fresh("ok")
        return self.random.choice([
            [f"if ({test}) {{", *between, cast, "}"],
            [f"bool {flag} = {test};", *between, f"if ({flag})", cast],
            ["do {", f"if (!({test})) break;", *between, cast, "} while (false);"]])

    def guarded_cast(self, scope: Scope, _: int) -> list[str]:
        return self.checked_use(scope, self.operand(scope))

    def switch(self, scope: Scope, _: int) -> list[str]:
        operand = self.operand(scope)
        lines = [f"switch ({operand}->kind()) {{"]
        for name in self.random.sample(list(self.parents), 2):
            lines += [f"case {name[1:]}:", self.cast(operand, name)]
            lines += ["break;"] if self.chance(0.9) else []
        return [*lines, "}"]

    def branch(self, scope: Scope, depth: int) -> list[str]:
        otherwise = ["} else {", *self.inner(scope, depth)] if self.chance(0.5) else []
        return [f"if ({self.condition(scope)}) {{", *self.inner(scope, depth), *otherwise, "}"]

    def loop(self, scope: Scope, depth: int) -> list[str]:
        index, bound = self.fresh("i"), self.random.choice([*scope.integers, "2", "3"])
        return [f"for (int {index} = 0; {index} < {bound}; ++{index}) {{",
                *self.inner(scope, depth), "}"]

    def each_input(self, scope: Scope) -> tuple[str, Scope]:
        """The head of a loop whose length depends on the input, and the scope of its body."""
        index = self.fresh("i")
        head = f"for (int {index} = 0; argv[1][{index}]; ++{index}) {{"
        item = f"(argv[1][{index}] - 1)"
        if not scope.has_input:
            head, item = f"for (int {index} = 0; {index} <= n; ++{index}) {{", index
        return head, replace(scope, integers=[*scope.integers, item])

    def input_loop(self, scope: Scope, depth: int) -> list[str]:
        head, inside = self.each_input(scope)
        return [head, *self.assignment(inside), *self.inner(inside, depth), "}"]

    def container_loop(self, scope: Scope, _: int) -> list[str]:
        items, item, name = self.fresh("items"), self.fresh("item"), self.any_class()
        head, inside = self.each_input(scope)
        uniform = self.chance(0.4)
        added = f"new {self.random.choice(self.family(name))}" if uniform else self.value(inside)
        use = [self.cast(item, name)] if uniform else self.checked_use(scope, item)
        walk = self.random.choice([
            [f"for (Base *{item} : {items}) {{"],
            [f"for (unsigned at = 0; at < {items}.size(); ++at) {{",
             f"Base *{item} = {items}[at];"],
            [f"for (auto at = {items}.begin(); at != {items}.end(); ++at) {{",
             f"Base *{item} = *at;"],
            [f"while (!{items}.empty()) {{", f"Base *{item} = {items}.back();",
             f"{items}.pop_back();"]])
        return [f"std::vector<Base *> {items};", head, f"{items}.push_back({added});", "}",
                *walk, *use, "}"]

    def helper_call(self, scope: Scope, _: int) -> list[str]:
        operand, first = self.operand(scope), self.condition(scope)
        left, right = self.counted
        return self.random.choice([
            [f"if (test({operand}))", self.cast(operand, self.tested)],
            [f"if ({first}) count(new {left}, true); else count(new {right}, false);"],
            [f"count({self.value(scope)}, {first});"]])

    def attempt(self, scope: Scope, depth: int) -> list[str]:
        return ["try {", *self.inner(scope, depth), f"failIf({self.condition(scope)});",
                *self.inner(scope, depth), "} catch (int) {", *self.inner(scope, depth), "}"]

    def call(self, scope: Scope, _: int) -> list[str]:
        if not scope.functions:
            return self.assignment(scope)
        callee = self.random.choice(scope.functions)
        if self.chance(0.3):
            callee = f"(({self.condition(scope)}) ? {callee} : {scope.functions[0]})"
        return [f"{callee}({self.value(scope)}, {self.operand(scope)}, box, "
                f"{self.random.choice(scope.integers)});"]

    def callback(self, scope: Scope, depth: int) -> list[str]:
        name = self.fresh("action")
        kind = "std::function<void()>" if self.uses_library and self.chance(0.6) else "auto"
        return [f"{kind} {name} = [&] {{", *self.inner(scope, depth), "};",
                *self.assignment(scope), f"{name}();"]

    def cookie(self, scope: Scope, _: int) -> list[str]:
        name, made, cookie = self.any_class(), self.fresh("made"), self.fresh("cookie")
        stored = self.random.choice([name, "Base"])
        target = self.random.choice([stored, stored, name, self.any_class()])
        return [f"{stored} *{made} = new {name};", f"void *{cookie} = {made};",
                f"(void)static_cast<{target} *>(COOKIE(__LINE__, {target}, {made}, {cookie}));"]

    def lifetime(self, scope: Scope, _: int) -> list[str]:
        part, whole = self.fresh("Part"), self.fresh("Whole")
        early, late, own = ("check();" if self.chance(odds) else "" for odds in (0.2, 0.2, 0.8))
        return [f"struct {part} {{ virtual void touch() {{}} {part}() {{ {early} }}",
                f"  virtual ~{part}() {{ {late} }} void check() {{ probe()(this); }}",
                f"  using Probe = void (*)({part} *);",
                "  static Probe &probe() { static Probe f; return f; } };",
                f"struct {whole} : {part} {{ {whole}() {{ {own} }} }};",
                f"{part}::probe() = []({part} *self) {{", self.cast("self", whole), "};",
                f"{{ {whole} object; object.check(); }}"]

    def storage(self, scope: Scope, _: int) -> list[str]:
        if not self.uses_library:
            return self.fresh_cast(scope, 0)
        buffer, made, name = self.fresh("buffer"), self.fresh("made"), self.any_class()
        again = [f"{made}->~Base();", f"{made} = new ({buffer}) {self.any_class()};"]
        return [f"alignas(16) char {buffer}[128];", f"Base *{made} = new ({buffer}) {name};",
                *([f"if ({self.condition(scope)}) {{", *again, "}"] if self.chance(0.4) else []),
                self.cast(made, name)]

    def mutation(self, scope: Scope, _: int) -> list[str]:
        if self.may_retag:
            return [f"{self.operand(scope)}->tag = {self.tags[self.any_class()]};"]
        if self.chance(0.4):
            return [f"{self.random.choice(scope.places)} = new Base(*{self.operand(scope)});"]
        return self.assignment(scope)

    def container(self, scope: Scope, _: int) -> list[str]:
        items, item, name = self.fresh("items"), self.fresh("item"), self.any_class()
        uniform = self.chance(0.5)
        first, second = (f"new {name}" if uniform else self.value(scope) for _ in range(2))
        use = [self.cast(item, name)] if uniform else self.checked_use(scope, item)
        filled = [f"std::vector<Base *> {items}{{{first}}};",
                  f"if ({self.condition(scope)}) {items}.push_back({second});"]
        return self.random.choice([
            [*filled, f"for (Base *{item} : {items}) {{", *use, "}"],
            [*filled, f"std::reverse({items}.begin(), {items}.end());",
             f"std::for_each({items}.begin(), {items}.end(), [&](Base *{item}) {{", *use, "});"],
            [f"std::map<int, Base *> {items};", f"{items}[1] = {first};", f"{items}[2] = {second};",
             f"Base *{item} = {items}[{self.random.randint(1, 2)}];", *use],
            [f"std::pair<Base *, std::optional<Base *>> {items}({first}, {second});",
             f"Base *{item} = {self.random.choice([f'{items}.first', f'*{items}.second'])};",
             *use]])

    def smart_pointer(self, scope: Scope, _: int) -> list[str]:
        owner, name = self.fresh("owner"), self.any_class()
        kind = self.random.choice(["unique", "shared"])
        lines = [f"std::{kind}_ptr<Base> {owner} = std::make_{kind}<{name}>();"]
        if self.chance(0.4):
            lines.append(f"if ({self.condition(scope)}) {owner}.reset({self.creation()});")
        return [*lines, self.cast(f"{owner}.get()", name)]
