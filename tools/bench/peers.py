#!/usr/bin/env python3
"""Runs fjcheck and other checkers on labelled programs.

In NAME.bad.cpp and NAME.trap.cpp the line marked `// BAD` fails at run time; a
tool finds it if a warning or one of its notes is on that line. NAME.good.cpp has
no fault; a tool leaves it alone if it gives no warning.
"""

import argparse
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from common import ROOT


def tools(build: Path) -> dict[str, list[str]]:
    tidy_checks = "cppcoreguidelines-pro-type-static-cast-downcast,*-pro-type-cstyle-cast"
    return {
        "fjcheck": [str(build / "bin" / "fjcheck"), "--whole-program", "{}", "--", "-std=c++17"],
        "clang-tidy": ["clang-tidy-19", f"--config={{Checks: '-*,{tidy_checks}'}}", "{}", "--",
                       "-std=c++17", "-w"],
        "Static Analyzer": ["clang++-19", "-std=c++17", "--analyze", "--analyzer-output", "text",
                            "-Xclang", "-analyzer-checker=optin.cplusplus.VirtualCall",
                            "-Xclang", "-analyzer-disable-checker=deadcode", "{}"],
        "cppcheck": ["cppcheck", "--quiet", "--enable=warning,portability", "--std=c++17",
                     "--template={file}:{line}:{column}: warning: {message}",
                     "--template-location={file}:{line}:{column}: note: {info}", "{}"]}


def is_right(command: list[str], program: Path) -> bool:
    output = subprocess.run([str(program) if word == "{}" else word for word in command],
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True).stdout
    if program.name.endswith(".good.cpp"):
        return ": warning: " not in output
    line = next(number for number, text in enumerate(program.read_text().splitlines(), 1)
                if "// BAD" in text)
    return bool(re.search(rf"{re.escape(program.name)}:{line}:\d+: (warning|note)", output))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--programs", type=Path, default=ROOT / "test/EndToEnd/Cases/Reports")
    args = parser.parse_args()
    for name, command in tools(args.build).items():
        figures = []
        for label, verb in (("bad", "found"), ("trap", "found"), ("good", "left alone")):
            programs = sorted(args.programs.glob(f"*.{label}.cpp"))
            with ThreadPoolExecutor(2) as pool:
                right = sum(pool.map(is_right, [command] * len(programs), programs))
            figures.append(f"{label} {verb} {right}/{len(programs)}")
        print(f"{name}: {', '.join(figures)}", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
