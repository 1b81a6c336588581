"""Reads what `--print-types` prints, and checks it against the calls of a run.

A value is an integer, or an object: a dictionary with its identity, its class, its
fields, and what its virtual functions without parameters answer.
"""

import re
from dataclasses import dataclass, field
from typing import Any, Callable, Iterator, NamedTuple

Value = Any
TOKEN = re.compile(r"->|`[^`]*`\+?|\"[^\"]*\"|'?-?\w+(?:::\w+)*\+?|\S")
MAY_FAIL = ", unless a cast fails"


class Type(NamedTuple):
    """`form` is `&`, `|`, `mu`, `field`, `method` (with the result last) or `name`."""
    form: str
    name: str = ""
    parts: tuple["Type", ...] = ()


@dataclass
class Arrow:
    params: list[Type]
    result: Type
    # The type that each field of each parameter is left with.
    writes: list[tuple[str, Type]]


@dataclass
class Function:
    names: list[str]
    may_fail: bool
    arrows: list[Arrow] = field(default_factory=list)


class Call(NamedTuple):
    function: str
    before: list[Value]
    # The result and then the arguments; none if it threw.
    after: list[Value]
    failed_casts: int


class Parser:
    def __init__(self, text: str) -> None:
        self.tokens = TOKEN.findall(text)[::-1]
        self.names: list[str] = []

    def take(self, token: str) -> bool:
        found = self.tokens[-1:] == [token]
        if found:
            self.tokens.pop()
        return found

    def expect(self, token: str) -> None:
        if not self.take(token):
            raise ValueError(f"expected '{token}' at '{' '.join(reversed(self.tokens))}'")

    def series(self, operator: str, operand: Callable[[], Type]) -> Type:
        parts = [operand()]
        while self.take(operator):
            parts.append(operand())
        return Type(operator, "", tuple(parts))

    def type(self) -> Type:
        if self.take("mu"):
            name = self.tokens.pop()
            self.expect(".")
            return Type("mu", name, (self.type(),))
        return self.series("|", lambda: self.series("&", self.atom))

    def atom(self) -> Type:
        if self.take("("):
            inner = self.type()
            self.expect(")")
            return inner
        if not self.take("<"):
            return Type("name", self.tokens.pop())
        name = self.tokens.pop()
        self.expect(":")
        if self.is_at_arrow():
            arrow = self.arrow()
            member = Type("method", name, (*arrow.params, arrow.result))
        else:
            member = Type("field", name, (self.type(),))
        self.expect(">")
        return member

    def is_at_arrow(self) -> bool:
        depth = 0
        for token in reversed(self.tokens):
            if depth == 0 and token != "(":
                return bool(token == "->")
            depth += {"(": 1, ")": -1}.get(token, 0)
        return False

    def arrow(self) -> Arrow:
        params = []
        self.expect("(")
        while not self.take(")"):
            if self.tokens[-2] == ":":
                self.names.append(self.tokens.pop())
                self.expect(":")
            params.append(self.type())
            self.take(",")
        self.expect("->")
        arrow = Arrow(params, self.type(), [])
        while self.take(","):
            self.expect("writing")
            place = "".join(self.tokens.pop() for _ in range(3))
            self.expect(":")
            arrow.writes.append((place, self.type()))
        return arrow


def objects_in(values: list[Value]) -> Iterator[Value]:
    for value in values:
        if isinstance(value, dict):
            yield value
            yield from objects_in(list(value["fields"].values()))


class PrintedTypes:
    def __init__(self, text: str, bases: Callable[[str], list[str]]) -> None:
        """`bases` gives a class and its ancestors."""
        self.bases = bases
        self.classes: dict[str, Type] = {}
        self.functions: dict[str, Function] = {}
        latest = None
        for line in text.splitlines():
            if match := re.fullmatch(r"class (\w+): (.*)", line):
                self.classes[match[1]] = Parser(match[2]).type()
            elif match := re.fullmatch(r"(\w+(?:::\w+)?)(\(.*\) -> .*)", line):
                parser = Parser(match[2].removesuffix(MAY_FAIL))
                latest = Function(parser.names, line.endswith(MAY_FAIL), [parser.arrow()])
                self.functions[match[1]] = latest
            elif latest and line.startswith("  & ("):
                latest.arrows.append(Parser(line[4:]).arrow())
            else:
                latest = None

    def has(self, value: Value, type_: Type, bound: dict[str, Any], binds: bool = False) -> bool:
        """With `binds`, a variable comes to stand for the very value that it meets."""
        if type_.form in "&|":
            return (all if type_.form == "&" else any)(
                self.has(value, part, bound, binds) for part in type_.parts)
        if type_.form == "mu":
            return self.has(value, type_.parts[0], {**bound, type_.name: type_}, binds)
        is_object = isinstance(value, dict)
        if type_.form != "name":
            if not is_object:
                return False
            members = value["fields" if type_.form == "field" else "answers"]
            if type_.name not in members:
                return not binds
            return self.has(members[type_.name], type_.parts[-1], bound, binds)
        if type_.name.startswith("'"):
            identity = ("object", value["id"]) if is_object else value
            if binds:
                bound[type_.name] = identity
            return bool(bound.get(type_.name) == identity)
        if type_.name in bound:
            return self.has(value, bound[type_.name], bound)
        if is_object:
            return type_.name in ("omega", value["class"],
                                  *(f"{base}+" for base in self.bases(value["class"])))
        return type_.name in ("omega", "int", str(value), *["bool"] * (value in (0, 1)))

    def check_objects(self, call: Call) -> Iterator[tuple[str, str, bool]]:
        for value in objects_in(call.before + call.after):
            for name in self.bases(value["class"]):
                if name in self.classes:
                    yield "object", f"class {name}", self.has(value, self.classes[name], {})

    def check_arrows(self, name: str, call: Call, has_casts: bool
                     ) -> Iterator[tuple[str, str, bool]]:
        function = self.functions[name]
        is_accepted = False
        for arrow in function.arrows:
            bound: dict[str, Any] = {}
            if not all(self.has(value, param, bound, binds=True)
                       for value, param in zip(call.before, arrow.params, strict=True)):
                continue
            is_accepted = True
            if not call.after:
                continue
            yield "result", name, self.has(call.after[0], arrow.result, bound)
            for place, held in arrow.writes:
                owner, member = place.split(".")
                fields = call.after[1 + function.names.index(owner)]["fields"]
                yield "write", name, self.has(fields[member], held, bound)
        # Arguments are refused only for a cast's sake, and then the cast holds for the others.
        if not has_casts:
            yield "argument", name, is_accepted
        elif is_accepted and not function.may_fail:
            yield "argument", name, not call.failed_casts

    def check(self, call: Call, has_casts: bool) -> Iterator[tuple[str, str, bool]]:
        """Yields what each claim is about, the line that makes it, and whether it holds."""
        yield from self.check_objects(call)
        owner, _, method = call.function.rpartition("::")
        for name in [f"{base}::{method}" for base in self.bases(owner)] if owner else [method]:
            if name in self.functions:
                yield from self.check_arrows(name, call, has_casts)
