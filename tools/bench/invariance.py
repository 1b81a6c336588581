#!/usr/bin/env python3
"""Changes programs in ways that mean nothing. No verdict and no warning may change.

It adds unrelated code, reorders functions and files, and puts forwarding functions between
each function and its callers. The programs are one or more for each check, and random ones.
"""

import argparse
import random
import re
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator

from common import ROOT, analyse
from small_program import SIGNATURE, Source, generate

SUBJECTS = Path(__file__).with_name("invariance-subjects.txt")
WARNING = re.compile(r"^(.*):(\d+):\d+: warning: (.*)$", re.MULTILINE)

UNRELATED = ["struct Part { const int tag; Part *next = nullptr; Part(int t) : tag(t) {} "
             "virtual int weigh(int n) { return n; } };",
             "struct Bolt : Part { int size = 1; Bolt() : Part(1) {} "
             "int weigh(int n) override { return n + size; } };"]


@dataclass
class Variant:
    name: str
    source: Source
    files: int = 1
    # The line of the subject that a changed line stands for.
    origins: dict[str, str] = field(default_factory=dict)


def read_subjects() -> dict[str, Source]:
    subjects = {}
    for part in SUBJECTS.read_text().split("\n== ")[1:]:
        name, *lines = part.replace("\n  ", " ").strip().splitlines()
        subjects[name] = Source([line for line in lines if line.startswith("struct ")],
                                [line for line in lines if not line.startswith("struct ")])
    return subjects


def unrelated(number: int) -> str:
    """These form a tree of calls, with casts, stores and virtual calls of their own."""
    below = f"pad{number // 2}(p, n - 1)" if number else "n"
    work = ("if (p->tag == 1) n += static_cast<Bolt *>(p)->size;",
            "p->next = n & 1 ? new Bolt : new Part(0);",
            "for (Part *q = p; q; q = q->next) n = q->weigh(n);")[number % 3]
    return f"int pad{number}(Part *p, int n) {{ {work} return {below}; }}"


def padded(subject: Source, count: int, is_called: bool) -> Variant:
    calls = " ".join(f"pad{number}(p, 9);" for number in range(count // 2, count))
    call = " padding();" if is_called else ""
    origins = {re.sub(r"^int main.*?\{", rf"\g<0>{call}", line): line
               for line in subject.definitions}
    definitions = [*map(unrelated, range(count)),
                   f"void padding() {{ Part *p = new Bolt; {calls} }}", *origins]
    return Variant(f"{count} unrelated functions{' that main calls' if is_called else ''}",
                   Source(subject.types + UNRELATED, definitions), origins=origins)


def shuffled(subject: Source, files: int, seed: int) -> Variant:
    order = random.Random(seed).sample(subject.definitions, len(subject.definitions))
    return Variant(f"order {seed} in {files} files", Source(subject.types, order), files)


def wrapped(subject: Source, depth: int) -> Variant:
    """Each called function gives its name to the last of a chain of forwarders."""
    text = subject.text()
    origins = {}
    for line in subject.definitions:
        found = SIGNATURE.match(line)
        # An entry point has no call to wrap.
        if not found or len(re.findall(rf"\b{found[2]}\b", text)) == 2:
            origins[line] = line
            continue
        result, name, parameters = found.groups()
        arguments = ", ".join(re.findall(r"(\w+)(?:,|$)", parameters))
        names = [*(f"{name}_{level}" for level in range(depth)), name]
        origins[f"{result}{names[0]}({parameters}) {line[found.end():]}"] = line
        for inner, outer in zip(names, names[1:]):
            origins[f"{result}{outer}({parameters}) {{ return {inner}({arguments}); }}"] = line
    return Variant(f"{depth} forwarders", Source(subject.types, list(origins)), origins=origins)


def variants(subject: Source, args: argparse.Namespace) -> Iterator[Variant]:
    for count in args.padding:
        yield padded(subject, count, is_called=False)
        yield padded(subject, count, is_called=True)
    for seed in range(args.orders):
        yield shuffled(subject, 1 + seed % 3, seed)
    for depth in args.depths:
        yield wrapped(subject, depth)


def observe(variant: Variant, build: Path, folder: Path) -> Counter[tuple[str, str]]:
    """The verdicts and the warnings, each with the subject's line that it is about."""
    folder.mkdir(parents=True, exist_ok=True)
    files = {"all.h": variant.source.header()}
    for part in range(variant.files):
        files[f"{part}.cpp"] = ['#include "all.h"',
                                *variant.source.definitions[part::variant.files]]
    for name, lines in files.items():
        (folder / name).write_text("".join(f"{line}\n" for line in lines))
    result = analyse(build, ["--whole-program", "--verify", "--no-cache", "-j1",
                             *(folder / name for name in files if name != "all.h"), "--", "-w"])
    if result.status:
        sys.exit(f"{folder}: exit status {result.status}\n{result.output}")
    found = [(file, int(line), re.sub(r"_\d+'", "'", message))
             for file, line, message in WARNING.findall(result.output)]
    places: Counter[tuple[str, int]] = Counter()
    for cast in sorted(result.casts, key=lambda cast: int(cast["column"])):
        places[cast["file"], cast["line"]] += 1
        found.append((cast["file"], cast["line"],
                      f"cast {places[cast['file'], cast['line']]} is {cast['verdict']}"))
    said: Counter[tuple[str, str]] = Counter()
    for file, number, what in found:
        line = files[Path(file).name][number - 1]
        # A cycle gets one warning, at whichever of its calls is found first.
        if what.endswith("[fjcheck-never-returns]"):
            said["some cycle", "[fjcheck-never-returns]"] += 1
        elif not (line.startswith("int pad") and what.endswith(" is safe")):
            said[variant.origins.get(line, line), what] += 1
    return said


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("subjects", nargs="*", help="by default, all")
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--random", type=int, default=20, help="random programs")
    parser.add_argument("--padding", type=int, nargs="*", default=[3000],
                        help="numbers of unrelated functions")
    parser.add_argument("--orders", type=int, default=6)
    parser.add_argument("--depths", type=int, nargs="*", default=range(1, 21),
                        help="numbers of forwarding functions")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the programs")
    args = parser.parse_args()
    subjects = read_subjects() | {f"random-{seed}": generate(seed) for seed in range(args.random)}
    if unknown := [name for name in args.subjects if name not in subjects]:
        parser.error(f"unknown subject '{unknown[0]}'")
    checks: Counter[str] = Counter()
    tried = changed = 0
    with tempfile.TemporaryDirectory() as scratch:
        for name in args.subjects or subjects:
            folder = (args.keep or Path(scratch)) / name
            before = observe(Variant("", subjects[name]), args.build, folder)
            checks.update(re.findall(r"\[(fjcheck-.*?)\]", " ".join(what for _, what in before)))
            for variant in variants(subjects[name], args):
                after = observe(variant, args.build, folder / variant.name.replace(" ", "-"))
                tried += 1
                changed += after != before
                for verb, difference in (("loses", before - after), ("gains", after - before)):
                    for line, what in difference:
                        print(f"{name}, with {variant.name}, {verb} at `{line[:32]}`: {what}",
                              flush=True)
    for check, count in sorted(checks.items()):
        print(f"{count:4} {check}")
    print(f"{changed} of {tried} variants change a verdict or a warning")
    return int(changed > 0)


if __name__ == "__main__":
    sys.exit(main())
