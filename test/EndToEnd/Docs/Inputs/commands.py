"""Runs the commands that some pages quote, in the current folder.

usage: commands.py PAGE...

A command starts an indented line or a code span with the name of a tool. It must
succeed, and after a "$ " print the next line. follow.py runs the fenced blocks.
"""
import re
import subprocess
import sys
from pathlib import Path

TOOL = r"(?:build/bin/)?(?:fjcheck|fjcheck-clang\+\+|fjc|clang\+\+-\d+|clang-tidy-\d+)"
QUOTED = re.compile(rf"^    \$ ({TOOL} .*)\n    (.*)|^    (?:exec )?({TOOL} .*)|`({TOOL} [^`\n]*)`",
                    re.M)
# The tools on the PATH, and the project's names for the placeholders.
SPELLINGS = {r"^build/bin/": "", r"^(clang\S+)-\d+": r"\1", r"FILE:LINE": "shapes.cpp:2",
             r"\bFILE\b(\.\.\.)?": "shapes.cpp", r"\bBUILD\b": "build", r"\bFLAGS\b": "-O1",
             r"\bPART\b": "plugin", r"\s+#.*": "",
             # These show only how to load a plugin.
             r"^clang\+\+ \S+ \S+\)$": r"\g<0> -c shapes.cpp",
             r"^clang-tidy \S+ \S+\)$": r"\g<0> --checks=fjcheck-* shapes.cpp --"}


def commands(page):
    prose = re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.S | re.M)
    for prompted, answer, indented, inline in QUOTED.findall(prose):
        command = prompted or indented or inline
        is_mention = inline and len(inline.split()) == 2 and "=" not in inline
        is_synopsis = " [" in command
        if not is_mention and not is_synopsis:
            for placeholder, spelling in SPELLINGS.items():
                command = re.sub(placeholder, spelling, command)
            yield command, answer


def failures(page):
    for command, answer in commands(page):
        print(f"{page.name}: {command}")
        done = subprocess.run(["bash", "-c", command], encoding="utf-8",
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        # clang-tidy goes on after "Error opening" a plugin.
        if done.returncode or "Error" in done.stdout or answer not in done.stdout:
            yield f"{page.name}: {command}\nexit status {done.returncode}\n{done.stdout}"


sys.exit("\n".join(failure for name in sys.argv[1:] for failure in failures(Path(name))) or 0)
