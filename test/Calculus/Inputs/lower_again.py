"""Writes random programs as FJ¢ and as C++, and compares the verdicts on their casts."""

import json
import random
import re
import subprocess
import sys
from pathlib import Path

PROGRAMS = 40
CLASSES = 4
Both = tuple[str, str]  # In FJ¢ and in C++.


class Generator:
    """Every class has the methods of C0, since C++ can send no other message."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.supers = [0] + [self.random.randrange(c) for c in range(1, CLASSES)]
        self.fields: list[list[str]] = [[]]
        for c in range(1, CLASSES):
            self.fields.append(self.fields[self.supers[c]] + [f"f{c}"] * self.random.randrange(2))

    def expression(self, atoms: list[Both], depth: int) -> Both:
        form = self.random.choice(["new", "new", "call", "cast"]) if depth else "atom"
        if form == "atom":
            return self.random.choice(atoms)
        c = self.random.randrange(1, CLASSES)
        count = {"new": len(self.fields[c]), "call": 2, "cast": 1}[form]
        parts = [self.expression(atoms, depth - 1) for _ in range(count)]
        fj, cpp = [p[0] for p in parts], [p[1] for p in parts]
        if form == "new":
            return f"new C{c}({', '.join(fj)})", f"(new C{c}({', '.join(cpp)}))"
        if form == "call":
            return f"{fj[0]}.m({fj[1]})", f"{cpp[0]}->m({cpp[1]})"
        return f"((C{c}) {fj[0]})", f"((C{c} *)static_cast<C0 *>({cpp[0]}))"

    def cpp_class(self, c: int) -> str:
        inherited = self.fields[self.supers[c]]
        own = self.fields[c][len(inherited):]
        params = ", ".join(f"C0 *{f}" for f in self.fields[c])
        inits = [f"C{self.supers[c]}({', '.join(inherited)})"] + [f"{f}({f})" for f in own]
        return (
            f"struct C{c} : C{self.supers[c]} {{ {''.join(f'C0 *{f}; ' for f in own)}"
            f"C{c}({params}) : {', '.join(inits)} {{}} C0 *m(C0 *x) override; }};\n"
        )

    def program(self) -> Both:
        fj = "class C0 { C0 m(C0 x) { return x; } }\n"
        cpp = "namespace {\nstruct C0 { virtual C0 *m(C0 *x) { return x; } };\n"
        cpp += "".join(map(self.cpp_class, range(1, CLASSES)))
        for c in range(1, CLASSES):
            atoms = [("this", "this"), ("x", "x")] + [(f"this.{f}", f) for f in self.fields[c]]
            body = self.expression(atoms, self.random.randrange(3))
            own = "".join(f"C0 {f}; " for f in self.fields[c] if f == f"f{c}")
            fj += f"class C{c} extends C{self.supers[c]} {{ {own}"
            fj += f"C0 m(C0 x) {{ return {body[0]}; }} }}\n"
            cpp += f"C0 *C{c}::m(C0 *x) {{ return {body[1]}; }}\n"
        # In C++ a method that nothing calls is an entry point, so call them all.
        calls = [self.call_on(c) for c in range(1, CLASSES)]
        fj += f"class All {{ {''.join(f'C0 r{c}; ' for c in range(1, CLASSES))}}}\n"
        fj += f"new All({', '.join(call[0] for call in calls)})\n"
        return fj, cpp + f"}}\nint main() {{ {''.join(f'{call[1]}; ' for call in calls)}}}\n"

    def call_on(self, c: int) -> Both:
        atoms = [("new C0()", "(new C0())")]
        parts = [self.expression(atoms, 2) for _ in range(len(self.fields[c]) + 1)]
        fj, cpp = [p[0] for p in parts], [p[1] for p in parts]
        return (
            f"new C{c}({', '.join(fj[:-1])}).m({fj[-1]})",
            f"(new C{c}({', '.join(cpp[:-1])}))->m({cpp[-1]})",
        )


def run(*command: str | Path) -> str:
    return subprocess.run(command, capture_output=True, encoding="utf-8").stdout


def verdicts(seed: int, folder: Path) -> tuple[list[str], list[str]]:
    fj, cpp, report = (folder / f"{seed}.{suffix}" for suffix in ("fj", "cpp", "json"))
    for path, text in zip((fj, cpp), Generator(seed).program()):
        path.write_text(text, "utf-8")
    run("fjcheck", "--whole-program", f"--report={report}", cpp, "--")
    casts = sorted(json.loads(report.read_text())["casts"], key=lambda c: (c["line"], c["column"]))
    direct = re.findall(r"cast to '\w+': (\w+)", run("fjc", "infer", "--verdicts", fj))
    return direct, [cast["verdict"] for cast in casts]


def main() -> int:
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    results = [verdicts(seed, folder) for seed in range(PROGRAMS)]
    differing = [seed for seed, (direct, lowered) in enumerate(results) if direct != lowered]
    for seed in differing:
        print(f"{folder}/{seed}.fj: {results[seed][0]}, but as C++ {results[seed][1]}")
    seen = [verdict for direct, _ in results for verdict in direct]
    print(f"{len(seen)} casts, {seen.count('unsafe')} unsafe; {len(differing)} programs differ")
    return 1 if differing or not {"safe", "unsafe"} <= set(seen) else 0


if __name__ == "__main__":
    sys.exit(main())
