#!/usr/bin/env python3
"""Measures what fjcheck costs beside the compiler and the Static Analyzer.

Compiles are compared by instructions, as `perf` or Valgrind counts them; the runner
by the clock, so the machine should be idle. Name projects and --rows to run a part.
"""

import argparse
import json
import os
import random
import re
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Callable, Sequence, TypeVar

from common import PROJECTS, ROOT, compile_commands, database
from differential import FOR_ANALYSIS
from edits import read, with_body_edited, write
from random_program import Generator
from stress import EXTREMES, SCALING, SHAPES

Command = Sequence[str | Path]
T = TypeVar("T")


@dataclass
class Usage:
    seconds: float
    cpu_seconds: float
    kilobytes: int
    output: str


def measure(command: Command) -> Usage:
    start = time.perf_counter()
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        child = subprocess.Popen(command, stdout=log, stderr=log)
        _, status, resources = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        log.seek(0)
        output = log.read()
    if status != 0:
        sys.exit(f"{shlex.join(map(str, command))} failed:\n{output[-2000:]}")
    return Usage(seconds, resources.ru_utime + resources.ru_stime, resources.ru_maxrss, output)


def instructions(command: Command) -> int:
    if shutil.which("perf"):
        probe = subprocess.run(["perf", "stat", "-x,", "-e", "instructions:u", *command],
                               capture_output=True, text=True, errors="replace")
        if match := re.search(r"^(\d+),,instructions", probe.stderr, re.MULTILINE):
            return int(match[1])
    output = measure(["valgrind", "--tool=cachegrind", "--cache-sim=no",
                      "--cachegrind-out-file=/dev/null", *command]).output
    return int(re.findall(r"I\s+refs:\s+([\d,]+)", output)[-1].replace(",", ""))


def each(task: Callable[[list[str]], T], commands: list[list[str]], flags: list[str]) -> list[T]:
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(task, (command + flags for command in commands)))


def row(name: str, cost: float, base: float, target: str = "") -> None:
    print(f"  {name:56} {cost / base:7.3f}" + (f"   target {target}" if target else ""), flush=True)


def spaced(commands: list[list[str]], count: int) -> list[list[str]]:
    return commands[::max(1, len(commands) // count)][:count]


class Subject:
    """A project. Each measure is taken once, by the first row that needs it."""

    def __init__(self, name: str, args: argparse.Namespace, scratch: Path) -> None:
        self.args, self.cache = args, scratch / f"{name}.cache"
        self.folder = database(args.work, name)
        self.commands = compile_commands(self.folder)

    def run(self, *options: str) -> Usage:
        return measure([self.args.build / "bin" / "fjcheck", "--whole-program", "-p", self.folder,
                        "-j2", f"--cache-dir={self.cache}", "--cache-size=1T", "--timeout=0",
                        *options])

    def best(self, take: Callable[[int], Usage]) -> Usage:
        return min(map(take, range(self.args.rounds)), key=lambda usage: usage.seconds)

    def run_cold(self, *options: str) -> Usage:
        def take(_: int) -> Usage:
            shutil.rmtree(self.cache, ignore_errors=True)
            return self.run(*options)
        return self.best(take)

    def time_compiler(self, flags: list[str]) -> float:
        start = time.perf_counter()
        each(measure, self.commands, flags)
        return time.perf_counter() - start

    @cached_property
    def cold(self) -> Usage:
        usage = self.run_cold()
        print(f"  cold run: {usage.seconds:.1f} s, {usage.kilobytes // 1024} MB", flush=True)
        return usage

    @cached_property
    def parse(self) -> float:
        return min(self.time_compiler(["-fsyntax-only"]) for _ in range(self.args.rounds))

    @cached_property
    def link(self) -> Usage:
        if not self.cache.exists():
            self.run()
        # This budget changes no verdict, but with a new one only the units are of use.
        usage = self.best(lambda n: self.run(f"--max-type-depth={100 + n}"))
        print(f"  linking and judging: {usage.seconds:.1f} s, {usage.kilobytes // 1024} MB")
        return usage

    def compare_cold(self) -> None:
        row("cold, against -fsyntax-only", self.cold.seconds, self.parse, "0.35")

    def compare_link(self) -> None:
        row("linking and judging, against -fsyntax-only", self.link.seconds, self.parse, "0.10")

    def compare_share(self) -> None:
        whole = self.cold.cpu_seconds
        row("share of the processor's time that goes to single files",
            whole - self.link.cpu_seconds, whole)

    def time_edit(self, edit: Callable[[str], str], dice: random.Random) -> float:
        """A run after the edit of one file, against its parse and 2% of a cold run."""
        allowance = 0.02 * self.cold.seconds
        while True:
            command = dice.choice(self.commands)
            source = Path(command[-2])
            text = read(source)
            try:
                write(source, edit(text))
                start = time.perf_counter()
                if read(source) != text and subprocess.run([*command, "-fsyntax-only"],
                                                           capture_output=True).returncode == 0:
                    allowance += time.perf_counter() - start
                    return self.run().seconds / allowance
            finally:
                write(source, text)

    def compare_edit(self) -> None:
        dice = random.Random(0)
        edits: dict[str, Callable[[str], str]] = {
            "a comment added": lambda text: f"// {dice.random()}\n{text}",
            "a body edited": lambda text: with_body_edited(text, dice)}
        cold = self.cold.seconds
        row("nothing changed, against cold", self.run().seconds, cold)
        for name, edit in edits.items():
            ratios = [self.time_edit(edit, dice) for _ in range(self.args.edits)]
            row(f"{name}, against its parse and 2% of cold", statistics.median(ratios), 1, "1.5")

    def compare_variant(self, option: str, target: str = "") -> None:
        cold = self.cold
        other = self.run_cold(option)
        if other.output != cold.output:
            sys.exit(f"{option} changes the output")
        row(f"{option}, against cold", other.seconds, cold.seconds, target)

    def compare_jobs(self) -> None:
        self.compare_variant("-j1", "1.85 or more")

    def compare_preamble(self) -> None:
        self.compare_variant("--no-preamble")

    def compare_analyzer(self) -> None:
        row("--analyze, against cold", self.time_compiler(["--analyze", "-o", os.devnull]),
            self.cold.seconds)

    def compare_plugin(self) -> None:
        sample = spaced(self.commands, self.args.sample)
        plain = ["-O2", "-c", "-o", os.devnull]
        plugin = [*plain, f"-fplugin={self.args.build}/lib/FJCheck.so"]

        def memory(flags: list[str]) -> int:
            return sum(usage.kilobytes for usage in each(measure, sample, flags))

        base = sum(each(instructions, sample, plain))
        for name, flags, target in (("the plugin", plugin, "1.02"), (
                "embedded units", [*plugin, "-fplugin-arg-fjcheck-embed"], "1.06")):
            row(f"-O2 with {name}: instructions, {len(sample)} files",
                sum(each(instructions, sample, flags)), base, target)
        row("-O2 with the plugin: memory", memory(plugin), memory(plain))

    def lines(self) -> int:
        return sum(read(Path(command[-2])).count("\n") for command in self.commands)


def compare_growth(small: Subject, large: Subject) -> None:
    print(f"  {len(large.commands)} files and {large.lines()} lines, "
          f"against {len(small.commands)} and {small.lines()}")
    more = large.lines() / small.lines()
    row("time to link and judge a line", large.link.seconds / more, small.link.seconds, "1.5")
    row("memory", large.link.kilobytes / more, small.link.kilobytes, "1.5")


def compare_random(args: argparse.Namespace, scratch: Path) -> None:
    source = scratch / "random.cpp"

    def seconds(seed: int) -> float:
        source.write_text(Generator(seed).source())
        return measure([args.build / "bin" / "fjcheck", "--whole-program", source, "--",
                        *FOR_ANALYSIS]).cpu_seconds

    slowest, seed = max((seconds(seed), seed) for seed in range(args.programs))
    row(f"seconds for the slowest of {args.programs} programs, seed {seed}", slowest, 1, "1")


def compare_idle(args: argparse.Namespace, scratch: Path) -> None:
    source = scratch / "idle.cpp"
    source.write_text("#include <iostream>\n#include <regex>\nint main() { std::cout << 1; }\n")
    command: Command = [args.compiler, "-fsyntax-only", source]
    row("nothing to judge, -fsyntax-only",
        instructions([*command, f"-fplugin={args.build}/lib/FJCheck.so"]), instructions(command))


def write_units(count: int, scratch: Path) -> Path:
    folder = scratch / f"units{count}"
    folder.mkdir()
    for n in range(count):
        (folder / f"{n}.cpp").write_text(
            f"{SHAPES}int f{n}(B *b) {{ return b->kind() == 1 ? ((D *)b)->n : 0; }}\n")
    (folder / "compile_commands.json").write_text(json.dumps(
        [{"directory": str(folder), "file": f"{n}.cpp", "command": f"c++ -c {n}.cpp"}
         for n in range(count)]))
    return folder


def compare_sizes(args: argparse.Namespace, scratch: Path) -> None:
    def run(*arguments: str | Path) -> Usage:
        return measure(["prlimit", "--as=8000000000", "--cpu=120", args.build / "bin" / "fjcheck",
                        "--whole-program", *arguments])

    def run_source(text: str) -> Usage:
        (scratch / "stress.cpp").write_text(text)
        return run(scratch / "stress.cpp", "--", "-std=c++17", "-w")

    pairs = {name: (run_source(generate(size)), run_source(generate(10 * size)))
             for name, (generate, size) in SCALING.items()}
    pairs["units"] = run("-p", write_units(20, scratch)), run("-p", write_units(200, scratch))
    for name, (small, large) in pairs.items():
        row(f"ten times the {name}: time", large.seconds, small.seconds)
        row("  memory", large.kilobytes, small.kilobytes)
        print(f"    {large.seconds:.1f} s; {large.output.strip().splitlines()[-1]}")
    for name, (generate, size) in EXTREMES.items():
        usage = run_source(generate(size))
        print(f"  {name} {size}: {usage.seconds:.1f} s, {usage.kilobytes // 1024} MB; "
              f"{usage.output.strip().splitlines()[-1]}")


PROJECT_ROWS = ("cold", "link", "share", "edit", "jobs", "preamble", "plugin", "analyzer")
OTHER_ROWS = ("growth", "random", "generated")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("projects", nargs="*")
    parser.add_argument("--rows", type=lambda text: text.split(","),
                        help=f"of a project: {', '.join(PROJECT_ROWS)}; "
                        f"others: {', '.join(OTHER_ROWS)}")
    parser.add_argument("--build", type=lambda path: Path(path).resolve(), default=ROOT / "build")
    parser.add_argument("--work", type=Path, default=ROOT / "build" / "projects")
    parser.add_argument("--compiler", default="clang++-19")
    parser.add_argument("--sample", type=int, default=8, help="files whose instructions count")
    parser.add_argument("--rounds", type=int, default=1, help="timings of which the best counts")
    parser.add_argument("--edits", type=int, default=20, help="of which the median counts")
    parser.add_argument("--programs", type=int, default=2000, help="for the row 'random'")
    args = parser.parse_args()
    rows = args.rows or [*PROJECT_ROWS, *(() if args.projects else OTHER_ROWS)]
    if unknown := set(rows) - {*PROJECT_ROWS, *OTHER_ROWS}:
        parser.error(f"no such row: {', '.join(sorted(unknown))}")

    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        subjects: dict[str, Subject] = {}

        def subject(name: str) -> Subject:
            return subjects.setdefault(name, Subject(name, args, scratch))

        if own := [name for name in PROJECT_ROWS if name in rows]:
            for project in args.projects or [*PROJECTS, "llvm"]:
                print(project, flush=True)
                for name in own:
                    getattr(subject(project), f"compare_{name}")()
        if "growth" in rows:
            print("llvm-large", flush=True)
            compare_growth(subject("llvm"), subject("llvm-large"))
        if "random" in rows:
            print("random", flush=True)
            compare_random(args, scratch)
        if "generated" in rows:
            print("generated", flush=True)
            compare_idle(args, scratch)
            compare_sizes(args, scratch)
    return 0


if __name__ == "__main__":
    sys.exit(main())
