#!/usr/bin/env python3
"""Compares fjcheck's verdicts on random programs with what happens when they run."""

import argparse
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from common import ROOT, analyse, share
from random_program import HEADERS, INPUT_VALUES, INPUTS, Generator

INCLUDES = "".join(f"#include <{header}>\n" for header in HEADERS)
FOR_ANALYSIS = ["-std=c++17", "-w", "-DMAIN=main", "-DOPERAND(l,T,p)=(p)", "-DCOOKIE(l,T,o,p)=(p)"]
CHECKS = """
#include <cstdio>
#include <set>
static int seed;
static std::set<std::pair<int, int>> failed;
template <class P> P *expect(int line, bool holds, P *p) {
  if (!holds && failed.emplace(seed, line).second) std::printf("%d %d\\n", seed, line);
  return p;
}
template <class T, class P> P *operand(int line, P *p) {
  return expect(line, dynamic_cast<T *>(p), p);
}
#define MAIN run
#define OPERAND(line, T, p) operand<T>(line, p)
#define COOKIE(line, T, object, p) expect(line, dynamic_cast<T *>(object) == p, p)
"""
BATCH = 50
# Enough instructions for a program to count as large.
PADDING = "int padding(int n) { " + "n = n * 3 + 1; " * 2500 + "return n; }\n"


def failing_casts(sources: dict[int, str], compiler: str, scratch: Path) -> set[tuple[int, int]]:
    """Runs each program on every input; gives the seed and line of each cast that failed."""
    text = INCLUDES + CHECKS
    for seed, source in sources.items():
        text += f"namespace program{seed} {{\n#line 1\n{source}}}\n"
    text += f"int main() {{ for (int n = 0; n < {INPUT_VALUES ** INPUTS}; ++n) {{\n"
    digits = ", ".join(f"char(n / {INPUT_VALUES ** place} % {INPUT_VALUES})"
                       for place in range(INPUTS))
    text += f"char input[] = {{{digits}}}; char *argv[] = {{input, input}};\n"
    text += "".join(f"seed = {seed}; program{seed}::run(2, argv);\n" for seed in sources) + "} }\n"
    binary = scratch / f"batch{min(sources)}"
    subprocess.run([compiler, "-std=c++17", "-w", "-xc++", "-", "-o", binary],
                   input=text, text=True, check=True)
    lines = subprocess.run([binary], capture_output=True, text=True, check=True).stdout
    binary.unlink()
    return {(int(seed), int(line)) for seed, line in map(str.split, lines.splitlines())}


def compare(seeds: range, args: argparse.Namespace, scratch: Path) -> Counter[tuple[bool, str]]:
    programs = {seed: Generator(seed) for seed in seeds}
    failing = failing_casts({seed: program.source() for seed, program in programs.items()},
                            args.compiler, scratch)
    counts: Counter[tuple[bool, str]] = Counter()
    for seed, program in programs.items():
        path = scratch / f"program{seed}.cpp"
        path.write_text(program.source() + (PADDING if args.large else ""))
        library = ["-include-pch", str(scratch / "library.pch")] if program.uses_library else []
        result = analyse(args.build, ["--whole-program", *args.option, path, "--", *FOR_ANALYSIS,
                                      *library])
        verdicts = {cast["line"]: cast["verdict"] for cast in result.casts}
        for line, text in enumerate(program.lines, 1):
            if "(__LINE__" not in text:
                continue
            fails, verdict = (seed, line) in failing, verdicts.get(line, "unlisted")
            counts[fails, verdict] += 1
            wrong = verdict in ("unlisted", "safe" if fails else "unsafe")
            if wrong or (args.verbose and verdict != ("unsafe" if fails else "safe")):
                print(f"seed {seed}, line {line}: {'fails' if fails else 'passes'}, but {verdict}")
        path.unlink()
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--compiler", default="clang++-19", help="the Clang that fjcheck matches")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--large", action="store_true", help="pad each program past the size "
                        "at which the engine economises")
    parser.add_argument("--option", action="append", default=[], help="an option for fjcheck")
    parser.add_argument("--verbose", action="store_true", help="list the undecided casts too")
    parser.add_argument("--show", type=int, metavar="SEED", help="print one program and stop")
    args = parser.parse_args()
    if args.show is not None:
        print(Generator(args.show).source(), end="")
        return 0

    seeds = range(args.first, args.first + args.count)
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(args.jobs) as pool:
        scratch = Path(folder)
        (scratch / "library.h").write_text(INCLUDES)
        subprocess.run([args.compiler, *FOR_ANALYSIS, "-xc++-header", scratch / "library.h",
                        "-o", scratch / "library.pch"], check=True)
        batches = [seeds[start:start + BATCH] for start in range(0, len(seeds), BATCH)]
        counts = sum(pool.map(lambda batch: compare(batch, args, scratch), batches),
                     Counter[tuple[bool, str]]())

    failing, passing = (sum(n for (fails, _), n in counts.items() if fails == which)
                        for which in (True, False))
    unlisted = counts[True, "unlisted"] + counts[False, "unlisted"]
    print(f"{len(seeds)} programs; casts not listed: {unlisted}")
    print(f"failing casts: safe {counts[True, 'safe']}, "
          f"reported {share(counts[True, 'unsafe'], failing)}")
    print(f"passing casts: proved {share(counts[False, 'safe'], passing)}, "
          f"warned about {share(counts[False, 'unsafe'], passing)}")
    return int(counts[True, "safe"] + unlisted > 0 or counts[True, "unsafe"] < 0.8 * failing
               or counts[False, "safe"] < 0.8 * passing or counts[False, "unsafe"] > 0.02 * passing)


if __name__ == "__main__":
    sys.exit(main())
