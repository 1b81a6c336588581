#!/usr/bin/env python3
"""Pastes the remedies for some `unknown` casts of real projects, and judges them again.

A guard must prove its cast. Signatures must too, or else move the doubt to a
place that was named with them. The sources under --work are edited, and restored.
"""

import argparse
import random
import signal
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Iterator, Optional

from common import ROOT, Analysis, Cast, Place, analyse, database, place_of

SMALL_PROJECTS = ("box2d", "muparserx", "wabt", "leveldb")


class Project:
    def __init__(self, build: Path, folder: Path, cache: Path) -> None:
        self.build = build
        self.arguments = ["--whole-program", f"--cache-dir={cache}", f"-p={folder}"]

    def judge(self, *options: str) -> Analysis:
        return analyse(self.build, [*self.arguments, *options])


def guarded(cast: Cast) -> tuple[str, int]:
    """The guard and the cast as one expression, which fits anywhere; and where the cast starts."""
    guard = cast["guard"]
    if not guard["declaration"]:
        before, after = f"(({guard['condition']}) ? void() : __builtin_trap(), ", ")"
    else:
        before = f"({{ {guard['declaration']} if (!({guard['condition']})) __builtin_trap(); "
        after = "; })"
        if guard["declaration"].startswith("auto &&"):
            before, after = f"(*{before}&", f"{after})"
    return before + guard["cast"] + after, len(before)


def paste(cast: Cast) -> None:
    """Keeps each line's number."""
    path, guard = Path(cast["file"]), cast["guard"]
    lines = path.read_bytes().split(b"\n")
    first, last = guard["begin"], guard["end"]
    start, end = first["line"] - 1, last["line"] - 1
    head, tail = lines[start][:first["column"] - 1], lines[end][last["column"] - 1:]
    lines[start:end + 1] = [head + guarded(cast)[0].encode() + tail] + [b""] * (end - start)
    path.write_bytes(b"\n".join(lines))


def after_pasting(cast: Cast, result: Analysis) -> Optional[Cast]:
    """A helper's call is listed at its name, which may come after the operand."""
    begin, (text, offset) = cast["guard"]["begin"], guarded(cast)
    columns = range(begin["column"] + offset, begin["column"] + len(text))
    return next((other for other in result.casts
                 if other["file"] == cast["file"] and other["line"] == begin["line"]
                 and other["column"] in columns and other["to"] == cast["to"]), None)


def try_guards(project: Project, casts: list[Cast]) -> Iterator[tuple[Cast, str]]:
    """One guard to a function at a time, so that none proves another's cast."""
    while batch := list({(cast["file"], cast["function"]): cast for cast in casts}.values()):
        casts = [cast for cast in casts if cast not in batch]
        originals = {Path(cast["file"]): Path(cast["file"]).read_bytes() for cast in batch}
        try:
            for cast in batch:
                paste(cast)
            result = project.judge()
        finally:
            for path, text in originals.items():
                path.write_bytes(text)
        if result.status != 0:
            print(result.output, file=sys.stderr)
        for cast in batch:
            now = after_pasting(cast, result)
            is_proved = result.status == 0 and now and now["verdict"] == "safe"
            yield cast, "proved by a guard" if is_proved else "failed"


def try_signatures(project: Project, cast: Cast) -> str:
    with tempfile.NamedTemporaryFile("w", suffix=".fjci") as file:
        file.write(cast["signatureFile"])
        file.flush()
        result = project.judge(f"--contract={file.name}")
    now = next((other for other in result.casts if place_of(other) == place_of(cast)), None)
    if not now or "[fjcheck-signature]" in result.output:
        return "failed"
    if now["verdict"] == "safe":
        return "proved by signatures"
    named: list[Place] = [place_of(doubt) for doubt in cast.get("doubts", [])]
    return "moved" if "spoiler" in now and place_of(now["spoiler"]) in named else "failed"


def try_remedies(project: Project, casts: list[Cast]) -> Iterator[tuple[Cast, str]]:
    with_guard = [cast for cast in casts if cast.get("guard", {}).get("cast")]
    yield from try_guards(project, with_guard)
    for cast in casts:
        if "signatureFile" in cast:
            yield cast, try_signatures(project, cast)
        elif cast not in with_guard:
            yield cast, "nothing to paste"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("projects", nargs="*", default=SMALL_PROJECTS)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--work", type=Path, default=ROOT / "build" / "projects")
    parser.add_argument("--count", type=int, default=30, help="casts to draw, of all projects")
    parser.add_argument("--kind", action="append", help="draw only casts of these kinds")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    # The sources must be restored even then.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(2))
    projects = [Project(args.build, database(args.work, name), args.work / "cache")
                for name in args.projects]
    unknown = [(project, cast) for project in projects for cast in project.judge().casts
               if cast["verdict"] == "unknown" and (not args.kind or cast["kind"] in args.kind)]
    drawn = random.Random(args.seed).sample(unknown, min(args.count, len(unknown)))
    counts: Counter[tuple[str, str]] = Counter()
    for project in projects:
        for cast, outcome in try_remedies(project, [cast for of, cast in drawn if of is project]):
            counts[cast["kind"], outcome] += 1
            pasted = [cast["guard"]["condition"]] if "guard" in cast else []
            print(f"{place_of(cast)}: {outcome}:", *pasted, *cast["signatures"])
    print(f"{len(drawn)} of {len(unknown)} unknown casts:")
    for (kind, outcome), count in sorted(counts.items()):
        print(f"{count:5}  {kind}: {outcome}")
    return int(not drawn or any(outcome == "failed" for _, outcome in counts))


if __name__ == "__main__":
    sys.exit(main())
