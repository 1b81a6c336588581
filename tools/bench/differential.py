#!/usr/bin/env python3
"""Compares fjcheck's verdicts and types for random programs with what happens when they run."""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from common import ROOT, Analysis, analyse, share
from printed_types import Call, PrintedTypes
from random_program import HEADERS, INPUT_VALUES, INPUTS, Generator

INCLUDES = "".join(f"#include <{header}>\n" for header in HEADERS)
FOR_ANALYSIS = ["-std=c++17", "-w", "-DMAIN=main", "-DOPERAND(l,T,p)=(p)", "-DCOOKIE(l,T,o,p)=(p)",
                "-DTRACE(...)=", "-DRESULT(v)=(v)", "-DCLIENT(...)="]
RUNTIME = Path(__file__).resolve().with_name("differential-runtime.h")
BATCH = 50
MODES = ("program", "library")
CLAIMS = ("argument", "result", "write", "object")

# By mode and then: the verdict and whether the cast fails, the claim and whether it is false,
# or "rejected".
Counts = Counter[tuple[str, str, bool]]


@dataclass
class Run:
    """What a program does on all of its inputs."""
    failing_lines: set[int] = field(default_factory=set)
    calls: list[Call] = field(default_factory=list)


def with_plain_class(value: dict[str, Any]) -> dict[str, Any]:
    if mangled := re.search(r"\d([A-Z]\w*)E$", value.get("class", "")):
        value["class"] = mangled[1]
    return value


def execute(programs: dict[int, Generator], compiler: str, scratch: Path
            ) -> dict[tuple[int, str], Run]:
    """Runs each program on every input. As a library, it is also called by a client."""
    text = f'{INCLUDES}#include "{RUNTIME}"\n'
    for seed, program in programs.items():
        text += f"namespace program{seed} {{\n#line 1\n{program.source()}}}\n"
    text += f"int main() {{ for (int n = 0; n < {INPUT_VALUES ** INPUTS}; ++n) {{\n"
    digits = ", ".join(f"char(n / {INPUT_VALUES ** place} % {INPUT_VALUES})"
                       for place in range(INPUTS))
    text += f"char input[] = {{{digits}, 0}}; char *argv[] = {{input, input}};\n"
    text += "".join(f"seed = {seed}; program{seed}::run(2, argv);\n" for seed in programs) + "} }\n"
    binary = scratch / f"batch{min(programs)}"
    subprocess.run([compiler, "-std=c++17", "-w", "-xc++", "-", "-o", binary],
                   input=text, text=True, check=True)
    lines = subprocess.run([binary], capture_output=True, text=True, check=True).stdout
    binary.unlink()
    runs: dict[tuple[int, str], Run] = defaultdict(Run)
    for line in lines.splitlines():
        seed, in_client, event = json.loads(line, object_hook=with_plain_class)
        for mode in MODES[in_client:]:
            if isinstance(event, int):
                runs[seed, mode].failing_lines.add(event)
            else:
                runs[seed, mode].calls.append(Call(*event))
    return runs


def falsified(types: str) -> str:
    """Confuses two classes, and two variables."""
    swaps = {"C1": "C2", "C2": "C1", "-> 'a": "-> 'b", "item: 'a": "item: 'b"}
    heads = re.compile(r"^(class \w+:|\w+::)|\bC[12]\b|-> 'a|(?<=\.)item: 'a", re.MULTILINE)
    return heads.sub(lambda match: swaps.get(match[0], match[0]), types)


@dataclass
class Comparison:
    """One program in one mode."""
    seed: int
    mode: str
    program: Generator
    run: Run
    args: argparse.Namespace
    counts: Counts

    def complain(self, text: str) -> None:
        print(f"seed {self.seed}, as a {self.mode}: {text}", flush=True)

    def analyse(self, scratch: Path) -> Analysis:
        path = scratch / f"{self.mode}{self.seed}.cpp"
        is_whole = self.mode == "program"
        source = self.program.source()
        path.write_text(source if is_whole else source.replace("MAIN", "entry"))
        library = ["-include-pch", str(scratch / "library.pch")] * self.program.uses_library
        return analyse(self.args.build,
                       [*["--whole-program"] * is_whole, "--verify", "--print-types", "--quiet",
                        *self.args.option, path, "--", *FOR_ANALYSIS, *library])

    def check_verdicts(self, result: Analysis) -> None:
        verdicts = {cast["line"]: cast["verdict"] for cast in result.casts}
        for line, text in enumerate(self.program.lines, 1):
            if "(__LINE__" not in text:
                continue
            fails, verdict = line in self.run.failing_lines, verdicts.get(line, "unlisted")
            self.counts[self.mode, verdict, fails] += 1
            wrong = verdict in ("unlisted", "safe" if fails else "unsafe")
            if wrong or (self.args.verbose and verdict != ("unsafe" if fails else "safe")):
                self.complain(f"line {line} {'fails' if fails else 'passes'}, but is {verdict}")

    def check_types(self, printed: str) -> None:
        types = PrintedTypes(falsified(printed) if self.args.falsify else printed,
                             self.program.bases)
        refuted = {}
        for call in self.run.calls:
            for claim, name, holds in types.check(call, call.function in self.program.casting):
                self.counts[self.mode, claim, not holds] += 1
                if not holds:
                    refuted[claim, name] = call
        for (claim, name), call in refuted.items():
            if not self.args.falsify:
                self.complain(f"the {claim} type of {name} is false of {call}")

    def check(self, scratch: Path) -> None:
        result = self.analyse(scratch)
        self.counts[self.mode, "rejected", result.status != 0] += 1
        if result.status:
            self.complain(f"exit status {result.status}: {result.output[-500:]}")
            return
        self.check_verdicts(result)
        self.check_types(result.output)


def compare(seeds: range, args: argparse.Namespace, scratch: Path) -> Counts:
    programs = {seed: Generator(seed) for seed in seeds}
    runs = execute(programs, args.compiler, scratch)
    counts: Counts = Counter()
    for seed, program in programs.items():
        for mode in MODES:
            Comparison(seed, mode, program, runs[seed, mode], args, counts).check(scratch)
    return counts


def summarise(counts: Counts, mode: str, expects_false_types: bool) -> bool:
    """Prints the figures, and gives whether they are good enough."""
    def count(what: str, is_bad: bool) -> int:
        return counts[mode, what, is_bad]

    failing, passing = (sum(count(verdict, fails) for verdict in
                            ("safe", "required", "unknown", "unsafe", "unlisted"))
                        for fails in (True, False))
    unlisted = count("unlisted", True) + count("unlisted", False)
    # A library's proof may rest on there being no other subclasses.
    proved = count("safe", False) + count("required", False)
    print(f"as a {mode}: rejected {count('rejected', True)}; casts not listed: {unlisted}")
    print(f"  failing casts: safe {count('safe', True)}, "
          f"reported {share(count('unsafe', True), failing)}")
    print(f"  passing casts: safe {share(count('safe', False), passing)}, "
          f"required {count('required', False)}, "
          f"warned about {share(count('unsafe', False), passing)}")
    print("  false types: " + ", ".join(
        f"{count(claim, True)} of {count(claim, True) + count(claim, False)} {claim}s"
        for claim in CLAIMS))
    if expects_false_types:
        return all(count(claim, True) for claim in CLAIMS)
    return (count("safe", True) + unlisted + count("rejected", True) == 0
            and all(count(claim, False) and not count(claim, True) for claim in CLAIMS)
            and (mode == "library" or count("unsafe", True) >= 0.8 * failing)
            and proved >= 0.8 * passing and count("unsafe", False) <= 0.02 * passing)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--compiler", default="clang++-19", help="the Clang that fjcheck matches")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--falsify", action="store_true",
                        help="corrupt the printed types, and pass only if the runs refute them")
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
        counts = sum(pool.map(lambda batch: compare(batch, args, scratch), batches), Counts())
    print(f"{len(seeds)} programs")
    return int(not all([summarise(counts, mode, args.falsify) for mode in MODES]))


if __name__ == "__main__":
    sys.exit(main())
