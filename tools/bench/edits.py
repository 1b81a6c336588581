#!/usr/bin/env python3
"""Makes random edits to a project, and checks after each that a run with the cache
says byte for byte what a run without it does.

The two runs also differ at random in -j and in the use of preambles. The project is
a small generated one, or a copy of one that fetch-project.sh knows.
"""

import argparse
import difflib
import json
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Callable

from common import ROOT, database

# A function's head at the start of a line, up to the brace that opens its body.
BODY = re.compile(r"^(?!constexpr|namespace|class|struct|enum|extern|template)"
                  r"[A-Za-z][^;{}()#=/]*\([^;{}#]*\)(\s*const)?\s*\{", re.MULTILINE)
CLASS = re.compile(r"^(?:class|struct) (\w+) *:[^;{]*\{", re.MULTILINE)
FLAGS = ("-DNDEBUG", "-DVARIANT", "-O2", "-fno-exceptions", "-funsigned-char")


def read(file: Path) -> str:
    return file.read_bytes().decode("latin-1")


def write(file: Path, text: str) -> None:
    file.write_bytes(text.encode("latin-1"))


def with_body_edited(text: str, dice: random.Random) -> str:
    """Adds a statement to one function, if there is any."""
    bodies = list(BODY.finditer(text))
    if not bodies:
        return text
    at = dice.choice(bodies).end()
    return f"{text[:at]}\n  {{ static int edit; edit += {dice.randrange(1 << 30)}; }}{text[at:]}"


def generate(top: Path, files: int) -> None:
    """Objects flow from each file to the next. One header is large enough to be shared."""
    for folder in ("include", "src", "_b"):
        (top / folder).mkdir(parents=True)
    write(top / "include/sizes.h", "#pragma once\n" + "".join(
        f"static_assert({' + '.join(['1'] * 50)}, \"\");\n" for _ in range(650)))
    kinds = ("Circle", "Square", "Line")
    write(top / "include/shapes.h", (
        "#ifndef SHAPES_H\n#define SHAPES_H\n#include \"sizes.h\"\n#include <cassert>\n"
        "struct Shape { virtual int kind() const = 0; };\n" + "".join(
            f"struct {name} : Shape {{\n  int kind() const override {{ return {n}; }}\n"
            f"  int size{n} = 1;\n}};\n" for n, name in enumerate(kinds)) +
        "inline int radius(Shape *s) {\n  assert(s);\n"
        "  return s->kind() == 0 ? static_cast<Circle *>(s)->size0 : 0;\n}\n"
        "inline Shape *usual() {\n#ifdef VARIANT\n  return new Line;\n#else\n"
        "  return new Circle;\n#endif\n}\n#endif\n"))
    for n in range(files):
        write(top / f"src/part{n}.cpp", (
            f"#include \"shapes.h\"\n\nShape *make{(n + 1) % files}();\n\n"
            f"Shape *make{n}() {{\n  return new {kinds[n % 3]};\n}}\n\n"
            f"int {f'use{n}' if n else 'main'}() {{\n  Shape *next = make{(n + 1) % files}();\n"
            f"  int sum = radius(next) + static_cast<Circle *>(usual())->size0;\n"
            f"  return sum + static_cast<{kinds[(n + 1) % 3]} *>(next)->size{(n + 1) % 3};\n}}\n"))
    write(top / "_b/compile_commands.json", json.dumps([
        {"directory": f"{top}/_b", "file": f"{top}/src/part{n}.cpp",
         "command": f"clang++ -I{top}/include -c {top}/src/part{n}.cpp"} for n in range(files)]))


class Project:
    """Each `edit_` method makes one kind of edit."""

    def __init__(self, top: Path, dice: random.Random) -> None:
        self.top, self.dice = top, dice
        self.entries: list[dict[str, str]] = json.loads(read(self.database))
        self.removed: list[dict[str, str]] = []
        self.originals: dict[Path, str] = {}
        names = {Path(name).name for file in self.sources()
                 for name in re.findall(r'#include *["<](.*)[">]', read(file))}
        self.headers = sorted(file.relative_to(top) for file in top.rglob("*.h*")
                              if file.name in names)

    @property
    def database(self) -> Path:
        return self.top / "_b" / "compile_commands.json"

    def sources(self) -> list[Path]:
        return [Path(entry["file"]) for entry in self.entries]

    def any_file(self) -> Path:
        if self.dice.random() < 0.3:
            return self.top / self.dice.choice(self.headers)
        return self.dice.choice(self.sources())

    def change(self, file: Path, edit: Callable[[str], str]) -> None:
        text = read(file)
        self.originals.setdefault(file.relative_to(self.top), text)
        write(file, edit(text))

    def change_match(self, pattern: str, replacement: str) -> None:
        def edit(text: str) -> str:
            matches = list(re.finditer(pattern, text, re.MULTILINE))
            if not matches:
                return text
            match = self.dice.choice(matches)
            return text[:match.start()] + match.expand(replacement) + text[match.end():]
        self.change(self.any_file(), edit)

    def any_class(self) -> tuple[Path, str]:
        """One that no undo can take away."""
        return self.dice.choice([(header, name) for header in self.headers
                                 for name in CLASS.findall(read(self.top / header))
                                 if not name.startswith("Added")])

    def edit_body(self) -> None:
        self.change(self.any_file(), lambda text: with_body_edited(text, self.dice))

    def edit_creation(self) -> None:
        self.change_match(r"\bnew \w+", f"new {self.any_class()[1]}")

    def edit_guard(self) -> None:
        self.change_match(r"(== |return )\d\b", rf"\g<1>{self.dice.randrange(3)}")

    def edit_class(self) -> None:
        header, base = self.any_class()
        name = f"Added{self.dice.randrange(1 << 30)}"
        self.change(self.top / header, lambda text: (
            f"{text}\n#ifndef {name}_H\n#define {name}_H\nstruct {name} : {base} {{}};\n#endif\n"))

    def edit_field(self) -> None:
        self.change_match(CLASS.pattern, rf"\g<0> int added{self.dice.randrange(1 << 30)};")

    def edit_comment(self) -> None:
        comment = self.dice.choice(["", "// A remark.", "// NOLINTNEXTLINE"])
        self.change_match(r"(?<=[;{}]\n)", comment + "\n")

    def edit_layout(self) -> None:
        self.change_match(*self.dice.choice(
            [(r"^ +", " " * self.dice.randrange(1, 9)), (r"->", "\n->"), (r"; *\n +(?=\w)", "; ")]))

    def edit_macro(self) -> None:
        self.change(self.dice.choice(self.sources()), lambda text: (
            f"#define {self.dice.choice(['VARIANT', 'NDEBUG', 'UNUSED'])} 1\n{text}"))

    def edit_flags(self) -> None:
        flag = " " + self.dice.choice(FLAGS)
        is_all = self.dice.random() < 0.5
        for entry in self.entries if is_all else [self.dice.choice(self.entries)]:
            command = entry["command"]
            entry["command"] = command.replace(flag, "") if flag in command else command + flag

    def edit_addition(self) -> None:
        if self.removed and self.dice.random() < 0.7:
            self.entries.append(self.removed.pop())
            return
        model = self.dice.choice(self.entries)
        file = Path(model["file"]).with_name(f"added{self.dice.randrange(1 << 30)}.cpp")
        header, name = self.any_class()
        write(file, f"#include \"{header.name}\"\n{name} *{file.stem}(void *p) {{\n"
                    f"  return static_cast<{name} *>(p);\n}}\n")
        command = f"{model['command']} -I{self.top / header.parent}"
        self.entries.append({"directory": model["directory"], "file": str(file),
                             "command": command.replace(model["file"], str(file))})

    def edit_removal(self) -> None:
        if len(self.entries) > 4:
            self.removed.append(self.entries.pop(self.dice.randrange(len(self.entries))))

    def edit_undo(self) -> None:
        if self.originals:
            file = self.dice.choice(sorted(self.originals))
            write(self.top / file, self.originals.pop(file))

    def edit_checkout(self) -> None:
        old, self.top = self.top, self.top.with_name(f"moved{self.dice.randrange(1 << 30)}")
        old.rename(self.top)
        self.entries, self.removed = json.loads(
            json.dumps([self.entries, self.removed]).replace(str(old), str(self.top)))

    def repair(self) -> None:
        while self.originals:
            self.edit_undo()

    def check(self, build: Path, options: list[str]) -> tuple[int, str]:
        write(self.database, json.dumps(self.entries))
        report = self.top / "report.json"
        report.unlink(missing_ok=True)
        options = [*options, f"-j{self.dice.randint(1, 3)}", "--report=report.json"]
        done = subprocess.run([build / "bin" / "fjcheck", "-p", "_b", *options], cwd=self.top,
                              capture_output=True, encoding="latin-1")
        return done.returncode, done.stdout + done.stderr + read(report)


def compare(project: Project, args: argparse.Namespace) -> bool:
    kinds = [name for name in dir(Project) if name.startswith("edit_")]
    made: Counter[str] = Counter()
    outputs = {project.check(args.build, ["--whole-program"])}
    queue: list[str] = []
    for number in range(1, args.count + 1):
        queue = queue or project.dice.sample(kinds, len(kinds))
        kind = queue.pop()
        getattr(project, kind)()
        mode = ["--whole-program"] if project.dice.random() < 0.9 else []
        warm = project.check(args.build, mode)
        cold = project.check(args.build, [*mode, "--no-cache",
                                          f"--no-preamble={project.dice.random() < 0.5}"])
        if warm != cold:
            print(f"edit {number}, {kind}: exit status {warm[0]} with the cache, {cold[0]} without")
            sys.stdout.writelines(difflib.unified_diff(
                cold[1].splitlines(True), warm[1].splitlines(True), "cold", "warm"))
            return False
        outputs.add(cold)
        made[kind.removeprefix("edit_")] += 1
        if cold[0] == 2:
            made["that did not compile"] += 1
            project.repair()
    print(f"the same after each of {args.count} edits, with {len(outputs)} different reports:",
          ", ".join(f"{count} {kind}" for kind, count in sorted(made.items())))
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("project", nargs="?", help="by default, a generated one")
    parser.add_argument("--build", type=lambda path: Path(path).resolve(), default=ROOT / "build")
    parser.add_argument("--work", type=Path, default=ROOT / "build" / "projects")
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--files", type=int, default=6, help="of the generated project")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        top = Path(scratch, "project").resolve()
        if args.project:
            original = database(args.work, args.project).parent.resolve()
            shutil.copytree(original, top, ignore=shutil.ignore_patterns(".fjcheck-cache"),
                            symlinks=True)
            (top / "_b" / "CMakeCache.txt").unlink(missing_ok=True)
            listing = top / "_b" / "compile_commands.json"
            write(listing, read(listing).replace(str(original), str(top)))
        else:
            generate(top, args.files)
        return 0 if compare(Project(top, random.Random(args.seed)), args) else 1


if __name__ == "__main__":
    sys.exit(main())
