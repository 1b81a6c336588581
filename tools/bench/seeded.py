#!/usr/bin/env python3
"""Seeds faults at the casts of real projects, whatever their verdicts, and counts those reported.

A fault casts the operand to a sibling class first, makes the guard test for a sibling's tag, drops
the guard, or creates a sibling in place of the class that is cast to. One run of fjcheck tries many
faults, each in a function of its own. The sources under --work are edited, and restored.
"""

import argparse
import json
import random
import re
import sys
import tempfile
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Optional

from common import PROJECTS, ROOT, Analysis, Cast, analyse, database, is_base_to_derived, share

KINDS = ("wrong target", "wrong guard", "dropped guard", "sibling stored")
TAG = r"((?:\w+::)*[A-Za-z_]\w*)"
GUARD = re.compile(rf"\bcase {TAG}\s*:(?!:)|\bif\s*\(.*== {TAG}\s*\)")
CREATION = re.compile(r"(?:\bnew\s*(?:\([^()]*\)\s*)?|\b[mM]ake_?(?:[uU]nique|shared)<)(\w+)")
ERROR = re.compile(r"^(.+?):(\d+):\d+: (?:fatal )?error", re.MULTILINE)

Bases = dict[str, list[str]]


@dataclass
class Fault:
    kind: str
    cast: Cast
    sibling: str
    file: Path
    # The new text of each line that changes, by its index.
    edits: dict[int, str]


def file_of(cast: Cast) -> Path:
    return Path(cast["file"]).resolve()


def read(file: Path) -> list[str]:
    return file.read_bytes().decode("latin-1").split("\n")


def closing(text: str, opening: int) -> Optional[int]:
    depth = 0
    for index in range(opening, len(text)):
        depth += {"(": 1, ")": -1}.get(text[index], 0)
        if depth == 0:
            return index
    return None


def retarget(cast: Cast, sibling: Cast) -> Optional[Fault]:
    """Turns `(To *)p` into `(To *)(From *)(Sibling *)p`, so that the code around still compiles."""
    lines = read(file_of(cast))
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
    return Fault("wrong target", cast, sibling["to"], file_of(cast), {cast["line"] - 1: line})


def guard_of(cast: Cast, lines: list[str]) -> Optional[tuple[int, str]]:
    """The line and the tag of a test that stands directly above the cast."""
    for index in range(cast["line"] - 2, max(cast["line"] - 5, -1), -1):
        if match := GUARD.search(lines[index]):
            return index, match[1] or match[2]
        if lines[index].strip() not in ("", "{"):
            break
    return None


def retag(cast: Cast, sibling: Cast) -> Optional[Fault]:
    lines = read(file_of(cast))
    own, other = guard_of(cast, lines), guard_of(sibling, read(file_of(sibling)))
    if not own or not other or own[1] == other[1]:
        return None
    index, tag = own
    edits = {index: lines[index].replace(tag, other[1])}
    if "case " in lines[index]:
        # A switch takes each label once, so the two trade places.
        twins = [n for n, line in enumerate(lines) if re.search(rf"case {other[1]}\s*:", line)]
        if twin := min(twins, key=lambda n: abs(n - index), default=None):
            edits[twin] = lines[twin].replace(other[1], tag)
    return Fault("wrong guard", cast, sibling["to"], file_of(cast), edits)


def unguard(cast: Cast) -> Optional[Fault]:
    lines = read(file_of(cast))
    guard = guard_of(cast, lines)
    test = re.search(r"\bif\s*(?=\()", lines[guard[0]]) if guard else None
    if not guard or not test or (end := closing(lines[guard[0]], test.end())) is None:
        return None
    line = lines[guard[0]]
    return Fault("dropped guard", cast, "", file_of(cast),
                 {guard[0]: f"{line[:test.end()]}(true){line[end + 1:]}"})


def find_creations(sources: set[Path]) -> dict[str, list[tuple[Path, int]]]:
    creations = defaultdict(list)
    for file in sorted(sources):
        for index, line in enumerate(read(file)):
            if match := CREATION.search(line):
                creations[match[1]].append((file, index))
    return creations


def misstore(cast: Cast, sibling: str, file: Path, index: int) -> Fault:
    line = re.sub(rf"\b{re.escape(cast['to'])}\b", sibling, read(file)[index])
    return Fault("sibling stored", cast, sibling, file, {index: line})


def derives(name: str, base: str, bases: Bases) -> bool:
    return name == base or any(derives(direct, base, bases) for direct in bases.get(name, [])
                               if direct != name)


def are_siblings(one: Cast, other: Cast, bases: Bases) -> bool:
    """A change to a class that the object may have anyway would be harmless."""
    return one["from"] == other["from"] and not any(
        derives(name, one["to"], bases) and derives(name, other["to"], bases) for name in bases)


def find_faults(casts: list[Cast], bases: Bases, sources: set[Path],
                rng: random.Random) -> Iterator[Optional[Fault]]:
    by_file = defaultdict(list)
    for cast in casts:
        if is_base_to_derived(cast) and cast["verdict"] != "unsafe" and file_of(cast) in sources:
            by_file[cast["file"]].append(cast)
    creations = find_creations(sources)
    for neighbours in by_file.values():
        for cast in neighbours:
            yield unguard(cast)
            # Those in the same file are sure to be declared there.
            sibling = next((other for other in rng.sample(neighbours, len(neighbours))
                            if are_siblings(cast, other, bases)), None)
            if not sibling:
                continue
            yield retarget(cast, sibling)
            yield retag(cast, sibling)
            if (cast["admitted"] and sibling["to"] not in cast["admitted"]
                    and "guard" not in cast["reason"] and creations[cast["to"]]):
                yield misstore(cast, sibling["to"], *rng.choice(creations[cast["to"]]))


def take_batch(faults: list[Fault], size: int) -> list[Fault]:
    """Removes some that keep out of each other's way. A stored sibling gets to many casts."""
    batch: list[Fault] = []
    stores = faults[0].kind == "sibling stored"
    for fault in faults:
        if len(batch) < size and (fault.kind == "sibling stored") == stores and not any(
                other.cast["function"] == fault.cast["function"]
                or (stores and other.cast["from"] == fault.cast["from"])
                or (other.file == fault.file and other.edits.keys() & fault.edits.keys())
                for other in batch):
            batch.append(fault)
    faults[:] = [fault for fault in faults if all(fault is not other for other in batch)]
    return batch


def judge_seeded(faults: list[Fault], build: Path, folder: Path) -> Analysis:
    originals = {fault.file: fault.file.read_bytes() for fault in faults}
    try:
        for fault in faults:
            lines = [fault.edits.get(index, line) for index, line in enumerate(read(fault.file))]
            fault.file.write_bytes("\n".join(lines).encode("latin-1"))
        return analyse(build, ["--whole-program", "-p", folder])
    finally:
        for file, text in originals.items():
            file.write_bytes(text)


def compiling(faults: list[Fault], output: str) -> list[Fault]:
    """Leaves out the fault that is nearest to each of the compiler's errors."""
    broken = []
    for name, line in ERROR.findall(output):
        if near := [fault for fault in faults if fault.file.name == Path(name).name]:
            broken.append(min(near, key=lambda fault: abs(min(fault.edits) + 1 - int(line))))
    return [fault for fault in faults if all(fault is not other for other in broken)]


def outcome(fault: Fault, casts: list[Cast]) -> Optional[str]:
    """None if the change is no fault: the sibling is created where it does not get to the cast."""
    target = fault.sibling if fault.kind == "wrong target" else fault.cast["to"]
    own = [cast for cast in casts if (cast["file"], cast["line"], cast["to"])
           == (fault.cast["file"], fault.cast["line"], target)]
    if any(cast["verdict"] == "unsafe" for cast in own):
        return "warned"
    arrives = any(fault.sibling in cast["admitted"] for cast in own)
    if fault.kind == "sibling stored" and not arrives:
        return None
    if any("suspect" in cast for cast in own):
        return "suspect"
    return str(own[0]["verdict"]) if own else "unlisted"


def try_faults(faults: list[Fault], build: Path, folder: Path) -> list[tuple[Fault, str]]:
    while faults:
        result = judge_seeded(faults, build, folder)
        if result.status == 0:
            return [(fault, seen) for fault in faults if (seen := outcome(fault, result.casts))]
        rest = compiling(faults, result.output)
        if len(rest) == len(faults):
            sys.exit(result.output)
        faults = rest
    return []


def survey(build: Path, folder: Path) -> tuple[list[Cast], Bases]:
    """Only the HTML page lists the bases of classes."""
    with tempfile.TemporaryDirectory() as scratch:
        page = Path(scratch, "page.html")
        casts = analyse(build, ["--whole-program", f"--html={page}", "-p", folder]).casts
        data = page.read_text().split('type="application/json">')[1].split("</script>")[0]
    return casts, json.loads(data)["bases"]


def tally(outcomes: list[str]) -> str:
    counts = Counter(outcomes)
    return (f"warned {share(counts['warned'], len(outcomes))}, warned or suspect "
            f"{share(counts['warned'] + counts['suspect'], len(outcomes))}, safe {counts['safe']}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("projects", nargs="*", default=(*PROJECTS, "muparserx"))
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--work", type=Path, default=ROOT / "build" / "projects")
    parser.add_argument("--rounds", type=int, default=4, help="batches for each project")
    parser.add_argument("--batch", type=int, default=30, help="the most faults in one run")
    args = parser.parse_args()
    tried: list[tuple[Fault, str]] = []
    for project in args.projects:
        folder = database(args.work, project)
        sources = {Path(entry["directory"], entry["file"]).resolve()
                   for entry in json.loads((folder / "compile_commands.json").read_text())}
        rng = random.Random(project)
        casts, bases = survey(args.build, folder)
        faults = [fault for fault in find_faults(casts, bases, sources, rng) if fault]
        rng.shuffle(faults)
        for _ in range(args.rounds):
            if faults:
                tried += try_faults(take_batch(faults, args.batch), args.build, folder)
    for fault, seen in tried:
        if seen != "warned":
            print(f"{fault.cast['file']}:{fault.cast['line']}: {fault.kind} is {seen}")
    for kind in KINDS:
        print(f"{kind}: {tally([seen for fault, seen in tried if fault.kind == kind])}")
    for verdict in ("safe", "required", "unknown"):
        print(f"casts that were {verdict}: "
              f"{tally([seen for fault, seen in tried if fault.cast['verdict'] == verdict])}")
    print(f"all: {tally([seen for _, seen in tried])}")
    # Only a wrong target is a fault for certain: no other class may come to a guard.
    return int(any(fault.kind == "wrong target" and seen == "safe" and fault.cast["admitted"]
                   for fault, seen in tried))


if __name__ == "__main__":
    sys.exit(main())
