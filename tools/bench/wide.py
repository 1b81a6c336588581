#!/usr/bin/env python3
"""Runs the plugin over headers and sources that were not written with it in mind.

It fails if the plugin crashes, or warns about fjcheck's own code.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from common import ROOT, compile_commands

LLVM = Path("/usr/lib/llvm-19/include")
LLVM_FOLDERS = ("llvm/ADT", "llvm/Analysis", "llvm/CodeGen", "llvm/IR", "llvm/MC", "llvm/Object",
                "llvm/Support", "clang/AST", "clang/Analysis", "clang/Basic", "clang/Lex",
                "clang/Sema")
GOOGLETEST = Path("/usr/src/googletest")
COMPILER = "clang++-19"
# Templates are judged only once they are instantiated.
STANDARD_USES = """#include <bits/stdc++.h>
template class std::list<std::string>;
template class std::deque<std::any>;
template class std::map<int, std::shared_ptr<int>>;
template class std::unordered_set<std::string>;
int main(int, char **argv) {
  std::variant<int, std::function<bool()>> job = [&] {
    return std::regex_search(argv[1], std::regex(argv[2]));
  };
  std::cout << std::async(std::get<1>(job)).get();
}
"""

Commands = list[list[str]]


def standard_library(scratch: Path) -> Commands:
    """All of libstdc++, copied so that it is no longer a system header."""
    copy = scratch / "libstdc++"
    for folder in map(Path, ("/usr/include/c++/12", "/usr/include/x86_64-linux-gnu/c++/12")):
        for header in filter(Path.is_file, folder.rglob("*")):
            target = copy / header.relative_to(folder)
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(header.read_bytes().replace(b"#pragma GCC system_header", b""))
    source = scratch / "all.cpp"
    source.write_text(STANDARD_USES)
    return [[COMPILER, f"-std=c++{year}", "-nostdinc++", f"-I{copy}", "-Wno-invalid-constexpr",
             str(source)]
            for year in (17, 20, 23)]


def llvm_headers(scratch: Path) -> Commands:
    commands = []
    for folder in LLVM_FOLDERS:
        # Some headers are for Solaris or Windows, or need a library that is not installed.
        headers = [header for header in sorted((LLVM / folder).glob("*.h"))
                   if not re.search("Windows|Solaris|ModelRunner|TFUtils", header.name)]
        source = scratch / (folder.replace("/", "-") + ".cpp")
        source.write_text("".join(f'#include "{header}"\n' for header in headers))
        commands.append([COMPILER, "-std=c++17", f"-I{LLVM}", str(source)])
    return commands


def googletest() -> Commands:
    parts = [GOOGLETEST / "googletest", GOOGLETEST / "googlemock"]
    flags = [f"-I{part / folder}" for part in parts for folder in (".", "include")]
    return [[COMPILER, "-std=c++17", *flags, str(source)]
            for part in parts for source in sorted(part.glob("s*/*.cc"))
            if not source.name.endswith("-all.cc")]


def check(command: list[str], plugin: Path) -> tuple[str, list[str]]:
    """The output and the verdicts. A report makes the plugin judge every cast."""
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "report.json")
        done = subprocess.run(
            [*(word for word in command if word not in ("-w", "-Werror")), "-fsyntax-only",
             f"-fplugin={plugin}", "-fplugin-arg-fjcheck-verify",
             f"-fplugin-arg-fjcheck-report={report}"],
            capture_output=True, text=True, errors="replace")
        if not report.exists():
            sys.exit(f"{' '.join(command)} gave no report:\n{done.stderr[-2000:]}")
        return done.stderr, [cast["verdict"] for cast in json.loads(report.read_text())["casts"]]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=lambda path: Path(path).resolve(), default=ROOT / "build")
    args = parser.parse_args()
    plugin = args.build / "lib" / "FJCheck.so"
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        for name, commands in (("libstdc++", standard_library(Path(scratch))),
                               ("LLVM and Clang", llvm_headers(Path(scratch))),
                               ("GoogleTest", googletest()),
                               ("fjcheck", compile_commands(args.build))):
            results = list(pool.map(lambda command: check(command, plugin), commands))
            verdicts = Counter(verdict for _, some in results for verdict in some)
            warnings = {line for output, _ in results for line in output.splitlines()
                        if "[fjcheck-" in line}
            print(f"{name}: {len(commands)} files, {dict(verdicts)}", *sorted(warnings),
                  sep="\n  ", flush=True)
            if warnings and name == "fjcheck":
                return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
