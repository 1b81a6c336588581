#!/usr/bin/env python3
"""Measures what fjcheck costs beside the compiler and the Static Analyzer.

Compiles are compared by -ftime-trace, and by instructions as `perf` or Valgrind
counts them; the runner by the clock. The machine should be idle.
"""

import argparse
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Sequence, TypeVar

from common import PROJECTS, ROOT, compile_commands, database
from stress import EXTREMES, SCALING, SHAPES

Command = Sequence[str | Path]
T = TypeVar("T")


@dataclass
class Usage:
    seconds: float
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
    return Usage(seconds, resources.ru_maxrss, output)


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


def row(name: str, cost: float, base: float, target: str) -> None:
    print(f"  {name:52} {cost / base:7.3f}   target {target}", flush=True)


def traced_times(command: list[str]) -> tuple[int, int]:
    """The microseconds of a compile, and those of the plugin within it."""
    with tempfile.TemporaryDirectory() as scratch:
        trace = Path(scratch, "trace.json")
        measure([*command, f"-ftime-trace={trace}", "-ftime-trace-granularity=1000000"])
        times = {event["name"]: event.get("dur")
                 for event in json.loads(trace.read_text())["traceEvents"]}
    return times["Total ExecuteCompiler"], times["Total fjcheck"]


def compare_plugin(commands: list[list[str]], args: argparse.Namespace) -> None:
    sample = commands[::max(1, len(commands) // args.sample)][:args.sample]
    plain = ["-O2", "-c", "-o", os.devnull]
    plugin = [*plain, f"-fplugin={args.build}/lib/FJCheck.so"]
    embed = [*plugin, "-fplugin-arg-fjcheck-embed"]

    def memory(flags: list[str]) -> int:
        return sum(usage.kilobytes for usage in each(measure, sample, flags))

    base = sum(each(instructions, sample, plain))
    for name, flags, target in (("the plugin", plugin, "1.03"), ("embedded units", embed, "1.08")):
        times = each(traced_times, commands, flags)
        row(f"-O2 with {name}: time, all files", sum(whole for whole, _ in times),
            sum(whole - own for whole, own in times), target)
        row(f"-O2 with {name}: instructions, {len(sample)} files",
            sum(each(instructions, sample, flags)), base, target)
    row("-O2 with the plugin: memory", memory(plugin), memory(plain), "1.10")


def time_runner(folder: Path, commands: list[list[str]], build: Path) -> dict[str, Usage]:
    """One round of runs, which starts with no cache."""
    def run(cache: str, jobs: int = 2) -> Usage:
        return measure([build / "bin" / "fjcheck", "--whole-program", "-p", folder,
                        f"-j{jobs}", f"--cache-dir={cache}"])

    with tempfile.TemporaryDirectory() as cache, tempfile.TemporaryDirectory() as other:
        runs = {"cold": run(cache), "unchanged": run(cache), "serial": run(other, 1)}
        source = Path(commands[len(commands) // 2][-2])
        text = source.read_bytes()
        try:
            source.write_bytes(text + b"\nint addedByBenchmark() { return 1; }\n")
            runs["changed"] = run(cache)
        finally:
            source.write_bytes(text)
    if runs["serial"].output != runs["cold"].output:
        sys.exit("-j1 and -j2 give different output")
    return runs


def time_compiler(commands: list[list[str]], flags: list[str]) -> float:
    start = time.perf_counter()
    each(measure, commands, flags)
    return time.perf_counter() - start


def compare_runner(folder: Path, commands: list[list[str]], args: argparse.Namespace) -> None:
    # Rounds take turns with their peer, so that a busy spell does not fall on one side.
    rounds, parses = zip(*((time_runner(folder, commands, args.build),
                            time_compiler(commands, ["-fsyntax-only"]))
                           for _ in range(args.rounds)))
    best = {name: min(runs[name].seconds for runs in rounds) for name in rounds[0]}
    print(f"  cold run: {best['cold']:.1f} s, {rounds[0]['cold'].kilobytes // 1024} MB")
    row("cold, against -fsyntax-only", best["cold"], min(parses), "1.2")
    row("nothing changed, against cold", best["unchanged"], best["cold"], "0.05")
    row("one file changed, against cold", best["changed"], best["cold"], "0.15")
    row("-j1, against -j2", best["serial"], best["cold"], "1.8 or more")
    if not args.quick:
        row("--analyze, against cold", time_compiler(commands, ["--analyze", "-o", os.devnull]),
            best["cold"], "4 or more")


def compare_idle(args: argparse.Namespace, scratch: Path) -> None:
    source = scratch / "idle.cpp"
    source.write_text("#include <iostream>\n#include <regex>\nint main() { std::cout << 1; }\n")
    command: Command = [args.compiler, "-fsyntax-only", source]
    row("nothing to judge, -fsyntax-only",
        instructions([*command, f"-fplugin={args.build}/lib/FJCheck.so"]), instructions(command),
        "1.02")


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
        row(f"ten times the {name}: time", large.seconds, small.seconds, "12")
        row("  memory", large.kilobytes, small.kilobytes, "12")
        print(f"    {large.seconds:.1f} s; {large.output.strip().splitlines()[-1]}")
    for name, (generate, size) in EXTREMES.items():
        usage = run_source(generate(size))
        print(f"  {name} {size}: {usage.seconds:.1f} s, {usage.kilobytes // 1024} MB; "
              f"{usage.output.strip().splitlines()[-1]}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("subjects", nargs="*", default=["generated", *PROJECTS])
    parser.add_argument("--build", type=lambda path: Path(path).resolve(), default=ROOT / "build")
    parser.add_argument("--work", type=Path, default=ROOT / "build" / "projects")
    parser.add_argument("--compiler", default="clang++-19")
    parser.add_argument("--sample", type=int, default=8, help="files whose instructions count")
    parser.add_argument("--rounds", type=int, default=3, help="timings of which the best counts")
    parser.add_argument("--only", choices=["plugin", "runner"])
    parser.add_argument("--quick", action="store_true", help="leave out --analyze")
    args = parser.parse_args()
    for subject in args.subjects:
        print(subject, flush=True)
        if subject == "generated":
            with tempfile.TemporaryDirectory() as scratch:
                compare_idle(args, Path(scratch))
                compare_sizes(args, Path(scratch))
        else:
            folder = database(args.work, subject)
            commands = compile_commands(folder)
            if args.only != "runner":
                compare_plugin(commands, args)
            if args.only != "plugin":
                compare_runner(folder, commands, args)
    return 0


if __name__ == "__main__":
    sys.exit(main())
