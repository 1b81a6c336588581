"""Runs fjc on each row in the comments of a test, and compares the answers.

    // YES: check -e 'new A()' --type A     the exit status: YES, NO, BAD, UNDECIDED
    //   HAS: text                          the output contains the text
    //   IS: line                           the IS lines are the whole standard output
    // LET name = text                      $name stands for the text from here on

A line that ends in a backslash goes on in the next. [2] is the numeral two, and
nu_2 its type. The test itself is fjc's file.
"""

import re
import shlex
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

STATUS = {"YES": 0, "NO": 1, "BAD": 2, "UNDECIDED": 3}


@dataclass
class Row:
    status: str
    arguments: list[str]
    parts: list[str] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)


def expand(text: str, names: dict[str, str]) -> str:
    text = re.sub(r"\$(\w+)", lambda m: names[m[1]], text)
    text = re.sub(r"\[(\d+)\]", lambda m: nest("new Suc(", "new Zero()", ")", int(m[1])), text)
    return re.sub(r"nu_(\d+)", lambda m: nest("<pred: ", "Zero", ">", int(m[1])), text)


def nest(before: str, core: str, after: str, depth: int) -> str:
    return before * depth + core + after * depth


def read_rows(test: Path) -> list[Row]:
    rows: list[Row] = []
    names: dict[str, str] = {}
    for line in re.sub(r"\\\n// *", "", test.read_text("utf-8")).splitlines():
        if m := re.match(r"// LET (\w+) = (.*)", line):
            names[m[1]] = expand(m[2], names)
        elif m := re.match(r"// (YES|NO|BAD|UNDECIDED): (.*)", line):
            rows.append(Row(m[1], shlex.split(expand(m[2], names))))
        elif m := re.match(r"//   (HAS|IS): (.*)", line):
            (rows[-1].parts if m[1] == "HAS" else rows[-1].lines).append(expand(m[2], names))
    return rows


def passes(row: Row, test: Path) -> bool:
    takes_file = row.arguments[0] not in ("subtype", "lambda")
    command = ["fjc", *row.arguments, *[str(test)] * takes_file]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    output = done.stdout + done.stderr
    good = (
        done.returncode == STATUS[row.status]
        and all(part in output for part in row.parts)
        and (not row.lines or done.stdout.splitlines() == row.lines)
    )
    if not good:
        print(f"{shlex.join(command)}\nexpected {row.status} {row.parts + row.lines}")
        print(f"got status {done.returncode}:\n{output[:2000]}")
    return good


def main() -> int:
    test = Path(sys.argv[1])
    results = [passes(row, test) for row in read_rows(test)]
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
