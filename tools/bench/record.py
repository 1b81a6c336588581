#!/usr/bin/env python3
"""Runs real programs, and checks the report against the classes that reach their casts.

Only casts to polymorphic classes can be observed. The sightings are kept in
WORK/NAME/_r, so a later comparison builds and runs nothing.
"""

import argparse
import re
import sys
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path

from common import ROOT, Cast, Place, analyse, database, keep, place_of, read_report
from record_projects import RECIPES
from record_run import Sighting, Unit, build, load, observe, project_units, save


@cache
def bare(name: str) -> str:
    """Drops scopes and template arguments, which Clang and the demangler spell differently."""
    count = 1
    while count:
        name, count = re.subn(r"<[^<>]*>|\[abi:\w+\]", "", name)
    return name.split("::")[-1]


@cache
def end_of_macro(start: Place) -> Place:
    """Where the use of a macro at `start` ends, or `start` if there is none."""
    lines = Path(start.file).read_text(encoding="latin-1").split("\n")
    text = "\n".join(lines[start.line - 1:])
    name = re.compile(r"(?:[A-Z][A-Z0-9_]*|assert)\s*(?=\()").match(text, start.column - 1)
    if not name:
        return start
    depth = 0
    for token in re.compile(r""""(?:\\.|[^"\\])*"|'\\?.'|[()]""").finditer(text, name.end()):
        depth += {"(": 1, ")": -1}.get(token[0], 0)
        if depth == 0:
            before = text[:token.end()].split("\n")
            return Place(start.file, start.line + len(before) - 1, len(before[-1]))
    return start


def listings(sighting: Sighting, report: dict[str, list[tuple[Place, Cast]]]) -> list[Cast]:
    """The entries that may stand for a sighting. The call of a helper goes before its cast.

    The compiler places a macro's argument at the macro's name, and the report
    where it is written.
    """
    for place in reversed(sighting.places):
        near = [(at, cast) for at, cast in report.get(place.file, [])
                if place <= at <= end_of_macro(place)]
        if same := [cast for _, cast in near if bare(cast["to"]) == bare(sighting.target)]:
            return same
    # A template's one entry names the target of only one instance.
    return next((exact for place in sighting.places
                 if (exact := [cast for at, cast in report.get(place.file, []) if at == place])),
                [])


def fault(sighting: Sighting, cast: Cast) -> str | None:
    if cast["verdict"] == "safe" and not sighting.fits:
        return f"is safe, but '{sighting.seen}' was cast to '{sighting.target}'"
    admitted = cast.get("admitted", [])
    # An empty list says nothing, unless it is offered as a proof.
    is_claim = cast["verdict"] == "safe" or (admitted and cast["verdict"] != "unsafe")
    if is_claim and bare(sighting.seen) not in map(bare, admitted):
        return f"is {cast['verdict']}, but does not admit '{sighting.seen}'"
    return None


def compare(name: str, tree: Path, sightings: list[Sighting], casts: list[Cast]) -> bool:
    """Prints the faults of the report, and tells whether there is none."""
    report = defaultdict(list)
    for cast in casts:
        report[place_of(cast).file].append((place_of(cast), cast))
    faults, wrong, pairs, observed = set(), set(), set(), {}
    for sighting in sightings:
        entries = listings(sighting, report)
        if not entries:
            if Path(sighting.places[0].file).is_relative_to(tree.resolve()):
                faults.add((sighting.places[0], f"ran to '{sighting.target}', but is not listed"))
            continue
        # Of the casts in one macro we cannot tell which ran, so any may answer for it.
        cast = min(entries, key=lambda entry: fault(sighting, entry) is not None)
        place = place_of(cast)
        observed[place] = cast["verdict"]
        pairs.add((place, sighting.seen))
        if found := fault(sighting, cast):
            faults.add((place, found))
        elif not sighting.fits:
            wrong.add((place, f"'{sighting.seen}' was cast to '{sighting.target}'"))
    for place, text in sorted(wrong):
        print(f"{place}: note: {text}, which is {observed[place]}")
    for place, text in sorted(faults):
        print(f"{place}: fault: the cast {text}")
    verdicts = ", ".join(f"{count} {verdict}"
                         for verdict, count in sorted(Counter(observed.values()).items()))
    print(f"{name}: {len(observed)} of {len(casts)} casts observed ({verdicts or 'none'}), "
          f"{len(pairs)} pairs of cast and class, {len(faults)} faults")
    # Having seen nothing is no evidence.
    return bool(observed) and not faults


def check(subject: str, args: argparse.Namespace) -> bool:
    recipe, source = RECIPES.get(subject), Path(subject).resolve()
    name = subject if recipe else source.stem
    tree = args.work.resolve() / name if recipe else source.parent
    folder = args.work.resolve() / name / "_r"
    sightings = folder / "sightings.jsonl"
    # One file is cheap to build, and is likely to have changed.
    if not recipe:
        build([Unit(name, str(tree), str(source), [])], [], folder, args.compiler, 1)
        save(observe([[name]], folder, args.compiler), sightings)
    elif args.rebuild or not sightings.exists():
        units = project_units(database(args.work.resolve(), name), recipe)
        build(units, recipe.link_flags, folder, args.compiler, args.jobs)
        save(observe(recipe.runs(tree), folder, args.compiler), sightings)
    if args.report:
        return compare(name, tree, load(sightings), read_report(args.report))
    result = analyse(args.build,
                     ["--whole-program", "--verify", "--no-cache", f"-j{args.jobs}", "-p", folder])
    keep(result, folder, "report")
    if result.status:
        print(f"{name}: fjcheck exited with {result.status}; see {folder / 'report.txt'}")
    return compare(name, tree, load(sightings), result.casts) and not result.status


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("subjects", nargs="*", default=list(RECIPES), metavar="PROJECT|FILE",
                        help=f"{', '.join(RECIPES)}, or a program of one file")
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--work", type=Path, default=ROOT / "build" / "projects")
    parser.add_argument("--compiler", default="clang++-19")
    parser.add_argument("--report", type=Path, help="check this report, and do not run fjcheck")
    parser.add_argument("--rebuild", action="store_true", help="discard the kept sightings")
    parser.add_argument("--jobs", type=int, default=1)
    args = parser.parse_args()
    for subject in args.subjects:
        if subject not in RECIPES and not Path(subject).is_file():
            parser.error(f"'{subject}' is neither a recorded project nor a file")
    return 0 if all([check(subject, args) for subject in args.subjects]) else 1


if __name__ == "__main__":
    sys.exit(main())
