#!/usr/bin/env python3
"""Judges programs whose casts rest on a relation, with that relation kept and broken.

Each program is run to see which of its casts fail. A kept relation must be proved, and a
cast that fails must not be `safe`. The programs have no `main` when they are judged.
"""

import argparse
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from common import ROOT, analyse

HERE = Path(__file__).parent
MARK = re.compile(r"@\w+|GUARD|STORE|GAP")
OTHER = {"door": "window", "Door": "Window", "DOOR": "WINDOW"}
OTHER |= {second: first for first, second in OTHER.items()}
BREAKS = {"GUARD": ["DROPPED_GUARD"], "STORE": ["DROPPED_STORE"], "GAP": ["LOOK", "LEAVE"]}
BREAKING = """
#define DROPPED_GUARD(test) true
#define DROPPED_STORE(store)
#define LOOK use(0)
#define LEAVE if (rand() % 2) throw 0
"""
DRIVER = """
#ifdef RUN
#include <sys/wait.h>
static void drive(void (*put)(int), int (*use)(int)) {
  for (int seed = 0; seed != 24; ++seed) {
    if (fork()) { wait(nullptr); continue; }
    srand(seed);
    for (int step = 0; step != 40; ++step)
      try { int n = rand() % 4; if (rand() % 2) put(n); else use(n); } catch (int) {}
    _exit(0);
  }
}
int main() { CALLS }
#endif
"""


@dataclass
class Variant:
    subject: str
    change: str
    text: str
    lines: range = range(0)
    failing: set[int] = field(default_factory=set)


def subjects() -> Iterator[tuple[str, str]]:
    for part in (HERE / "relation-subjects.txt").read_text().split("\n== ")[1:]:
        name, text = part.split("\n", 1)
        yield name, text


def broken(name: str, text: str) -> Iterator[Variant]:
    for mark in MARK.finditer(text):
        swapped = re.sub("|".join(OTHER), lambda word: OTHER[word[0]], mark[0])
        line = text.count("\n", 0, mark.start()) + 1
        for replacement in BREAKS.get(mark[0], [swapped]):
            yield Variant(name, f"{mark[0]} becomes {replacement} in its line {line}",
                          text[:mark.start()] + replacement + text[mark.end():])


def program(variants: list[Variant]) -> str:
    text = (HERE / "relation-prelude.txt").read_text() + BREAKING
    for number, variant in enumerate(variants):
        start = text.count("\n") + 1
        text += f"namespace v{number} {{\nITEMS\n{variant.text.replace('@', '')}}}\n"
        variant.lines = range(start, text.count("\n") + 1)
    calls = " ".join(f"drive(v{n}::put, v{n}::use);" for n in range(len(variants)))
    return text + DRIVER.replace("CALLS", calls)


def faults(args: argparse.Namespace, source: Path, variants: list[Variant]) -> Iterator[str]:
    source.write_text(program(variants))
    binary = source.with_suffix("")
    subprocess.run([args.compiler, "-std=c++17", "-w", "-DRUN", source, "-o", binary], check=True)
    output = subprocess.run([binary], check=True, capture_output=True, text=True).stdout
    failing = {int(line) for line in output.split()}
    result = analyse(args.build, ["--whole-program", "--verify", source, "--", "-std=c++17", "-w"])
    if result.status:
        yield result.output
    for variant in variants:
        variant.failing = failing.intersection(variant.lines)
        casts = [cast for cast in result.casts if cast["line"] in variant.lines]
        where = f"{variant.subject}, {variant.change}"
        for line in sorted(variant.failing):
            if all(cast["verdict"] == "safe" for cast in casts if cast["line"] == line):
                yield f"{where}: the cast at {source.name}:{line} fails, but is safe or unlisted"
        if variant.change == "kept" and (not casts or variant.failing):
            yield f"{where}: it has no cast, or one that fails"
        for cast in casts:
            if variant.change == "kept" and cast.get("evidence") != "typing":
                yield f"{where}: the cast at {source.name}:{cast['line']} is {cast['verdict']}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--compiler", default="clang++-19")
    parser.add_argument("--sample", type=int, metavar="N",
                        help="break each program in N ways, not in all")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the programs here")
    args = parser.parse_args()
    kept = [Variant(name, "kept", text) for name, text in subjects()]
    changed: list[Variant] = []
    for name, text in subjects():
        ways = list(broken(name, text))
        changed += ways if args.sample is None else random.Random(name).sample(ways, args.sample)

    # A broken table may call any function, so the kept programs have a file to themselves.
    size = 48
    batches = [kept, *(changed[start:start + size] for start in range(0, len(changed), size))]
    count = 0
    with tempfile.TemporaryDirectory() as temporary:
        folder = args.keep or Path(temporary)
        folder.mkdir(parents=True, exist_ok=True)
        for number, batch in enumerate(batches):
            for fault in faults(args, folder / f"relations{number}.cpp", batch):
                print(fault, flush=True)
                count += 1
    print(f"{len(kept)} relations kept; {len(changed)} broken, "
          f"{sum(bool(variant.failing) for variant in changed)} so that a cast fails; "
          f"{count} faults")
    return 1 if count else 0


if __name__ == "__main__":
    sys.exit(main())
