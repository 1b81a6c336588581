#!/usr/bin/env python3
"""Seeds faults at the casts that fjcheck proves in real projects, and counts those reported.

A fault either casts the operand to a sibling class first, or makes the guard
test for a sibling's tag. The sources under --work are edited, and restored.
"""

import argparse
import json
import random
import re
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from common import PROJECTS, ROOT, Analysis, Cast, analyse, database, is_base_to_derived, share

TAG = r"((?:\w+::)*[A-Za-z_]\w*)"
GUARD = re.compile(rf"\bcase {TAG}\s*:(?!:)|\bif\s*\(.*== {TAG}\s*\)")


@dataclass
class Fault:
    kind: str
    cast: Cast
    target: str
    lines: list[str]


def read(cast: Cast) -> list[str]:
    return Path(cast["file"]).read_bytes().decode("latin-1").split("\n")


def closing(text: str, opening: int) -> Optional[int]:
    depth = 0
    for index in range(opening, len(text)):
        depth += {"(": 1, ")": -1}.get(text[index], 0)
        if depth == 0:
            return index
    return None


def retarget(cast: Cast, sibling: Cast) -> Optional[Fault]:
    """Turns `(To *)p` into `(To *)(From *)(Sibling *)p`, so that the code around still compiles."""
    lines = read(cast)
    line, start = lines[cast["line"] - 1], cast["column"] - 1
    detour = f"({cast['from']} *)({sibling['to']} *)"
    if match := re.compile(r"\([\w:\s]+\*\s*\)").match(line, start):
        line = line[:match.end()] + detour + line[match.end():]
    elif match := re.compile(r"static_cast\s*<[\w:\s]+\*\s*>\s*(?=\()").match(line, start):
        if (end := closing(line, match.end())) is None:
            return None
        line = f"{line[:match.end()]}({detour}{line[match.end():end + 1]}){line[end + 1:]}"
    elif match := re.compile(r"(\w+)<\w+>(?=\()").match(line, start):
        if (end := closing(line, match.end())) is None:
            return None
        line = (f"{line[:match.end()]}(({cast['from']} *){match[1]}<{sibling['to']}>"
                f"{line[match.end():end + 1]}){line[end + 1:]}")
    else:
        return None
    lines[cast["line"] - 1] = line
    return Fault("target", cast, sibling["to"], lines)


def guard_of(cast: Cast, lines: list[str]) -> Optional[tuple[int, str]]:
    """The line and the tag of a test that stands directly above the cast."""
    for index in range(cast["line"] - 2, max(cast["line"] - 5, -1), -1):
        if match := GUARD.search(lines[index]):
            return index, match[1] or match[2]
        if lines[index].strip() not in ("", "{"):
            break
    return None


def retag(cast: Cast, sibling: Cast) -> Optional[Fault]:
    lines = read(cast)
    own, other = guard_of(cast, lines), guard_of(sibling, read(sibling))
    if not own or not other or own[1] == other[1]:
        return None
    index, tag = own
    if "case " in lines[index]:
        # A switch takes each label once, so the two trade places.
        twins = [n for n, line in enumerate(lines) if re.search(rf"case {other[1]}\s*:", line)]
        if twin := min(twins, key=lambda n: abs(n - index), default=None):
            lines[twin] = lines[twin].replace(other[1], tag)
    lines[index] = lines[index].replace(tag, other[1])
    return Fault("guard", cast, cast["to"], lines)


def are_siblings(one: Cast, other: Cast) -> bool:
    """A change to a class that the guard admits anyway would be harmless."""
    return (one["from"] == other["from"] and one["to"] != other["to"] and bool(other["admitted"])
            and bool(one["admitted"]) and set(one["admitted"]).isdisjoint(other["admitted"]))


def choose_faults(casts: list[Cast], sources: set[str], rng: random.Random) -> list[Fault]:
    safe = [cast for cast in casts if cast["verdict"] == "safe" and is_base_to_derived(cast)]
    faults = []
    for cast in safe:
        siblings = [other for other in safe if are_siblings(cast, other)]
        # Those in the same file are sure to be declared there.
        siblings = [other for other in siblings if other["file"] == cast["file"]]
        if siblings and str(Path(cast["file"]).resolve()) in sources:
            sibling = rng.choice(siblings)
            changes = [retarget(cast, sibling), retag(cast, sibling)]
            faults += [fault for fault in changes if fault]
    rng.shuffle(faults)
    return faults


def judge(build: Path, folder: Path) -> Analysis:
    """A rejected typing must not pass for a fault that does not compile."""
    result = analyse(build, ["--whole-program", "--verify", "-p", folder])
    if re.search(r"error: .*the typings? .*rejected: ", result.output):
        sys.exit(result.output)
    return result


def try_faults(faults: list[Fault], build: Path, folder: Path) -> list[tuple[Fault, str]]:
    """Seeds one fault in each of several files at once. Those that do not compile are left out."""
    originals = {Path(fault.cast["file"]): Path(fault.cast["file"]).read_bytes()
                 for fault in faults}
    try:
        for fault in faults:
            Path(fault.cast["file"]).write_bytes("\n".join(fault.lines).encode("latin-1"))
        result = judge(build, folder)
    finally:
        for path, text in originals.items():
            path.write_bytes(text)
    if result.status != 0:
        listed = {cast["file"] for cast in result.casts}
        rest = [fault for fault in faults if fault.cast["file"] in listed]
        return try_faults(rest, build, folder) if 0 < len(rest) < len(faults) else []
    verdicts = {(cast["file"], cast["line"], cast["to"]): cast["verdict"] for cast in result.casts}
    return [(fault, verdicts.get((fault.cast["file"], fault.cast["line"], fault.target),
                                 "unlisted")) for fault in faults]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("projects", nargs="*", default=PROJECTS)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--work", type=Path, default=ROOT / "build" / "projects")
    parser.add_argument("--rounds", type=int, default=6, help="runs of fjcheck on each project")
    args = parser.parse_args()
    counts: Counter[str] = Counter()
    for project in args.projects:
        folder = database(args.work, project)
        sources = {str(Path(entry["file"]).resolve())
                   for entry in json.loads((folder / "compile_commands.json").read_text())}
        casts = judge(args.build, folder).casts
        faults = choose_faults(casts, sources, random.Random(project))
        for _ in range(args.rounds):
            batch = list({fault.cast["file"]: fault for fault in faults}.values())
            faults = [fault for fault in faults if fault not in batch]
            for fault, verdict in try_faults(batch, args.build, folder) if batch else []:
                counts[verdict] += 1
                counts[fault.kind] += 1
                if verdict != "unsafe":
                    print(f"{fault.cast['file']}:{fault.cast['line']}: "
                          f"changed {fault.kind} ({fault.target}) is {verdict}")
    total = counts["target"] + counts["guard"]
    print(f"{counts['target']} changed targets and {counts['guard']} changed guards: "
          f"reported {share(counts['unsafe'], total)}, still safe {counts['safe']}")
    return int(counts["safe"] > 0 or counts["unsafe"] < 0.9 * total)


if __name__ == "__main__":
    sys.exit(main())
