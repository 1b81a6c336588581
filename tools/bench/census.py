#!/usr/bin/env python3
"""Checks that the report lists every downcast that a plain walk of the AST finds.

usage: census.py PROJECT...  |  census.py FILE... [-- FLAGS]
"""

import argparse
import json
import re
import shlex
import subprocess
import sys
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from common import ALL_PROJECTS, ROOT, Cast, Place, analyse, database, place_of, read_report

# A line of cast-census: a cast, or a use of a template's instance.
Entry = dict[str, Any]


def walk(tool: Path, files: list[str], flags: list[str], folder: str = ".") -> list[Entry]:
    done = subprocess.run([tool, *files, "--", *flags], cwd=folder, text=True,
                          capture_output=True)
    if done.returncode:
        print(f"{done.stderr}cast-census failed on {' '.join(files)}", file=sys.stderr)
        sys.exit(2)
    entries = [json.loads(line) for line in set(done.stdout.splitlines())]
    return [{**entry, "file": str(Path(folder, entry["file"]))} for entry in entries]


def walk_database(tool: Path, folder: Path, jobs: int) -> list[Entry]:
    def walk_unit(unit: dict[str, str]) -> list[Entry]:
        # Precompiled headers are not built, and the text of each is included as well.
        words = shlex.split(re.sub(r"-Xclang -include-pch -Xclang \S+", "", unit["command"]))
        return walk(tool, [unit["file"]], words[1:words.index("-o")], unit["directory"])

    units = [unit for unit in json.loads((folder / "compile_commands.json").read_text())
             if not unit["file"].endswith((".c", "cmake_pch.hxx.cxx"))]
    with ThreadPoolExecutor(jobs) as pool:
        return [entry for entries in pool.map(walk_unit, units) for entry in entries]


def compare(name: str, entries: list[Entry], report: list[Cast]) -> bool:
    """Prints the casts that are left out, and tells whether there is none."""
    listed = {place_of(cast) for cast in report}
    uses = defaultdict(list)
    for entry in entries:
        uses[entry.get("uses")].append(entry)
    casts = uses.pop(None, [])
    accounted = set()

    def is_listed(entry: Entry, through: frozenset[str] = frozenset()) -> bool:
        """A helper's cast is listed if each of its calls is, perhaps as a helper in turn."""
        helper = entry["inside"]
        calls = [] if helper in through else uses.get(helper, [])
        accounted.add(place_of(entry))
        # Every call is looked at, so that all are accounted for.
        answers = [is_listed(call, through | {helper}) for call in calls]
        return place_of(entry) in listed or (bool(answers) and all(answers))

    missing: dict[Place, Entry] = {place_of(cast): cast for cast in casts if not is_listed(cast)}
    for place, cast in sorted(missing.items()):
        print(f"{place}: not listed: '{cast['from']}' to '{cast['to']}' ({cast['kind']})")
    # No fault, but these may show a blind spot of the walk.
    for place in sorted(listed - accounted):
        print(f"{place}: note: only the report has this cast")
    kinds = Counter({place_of(cast): cast["kind"] for cast in casts}.values())
    print(f"{name}: {sum(kinds.values())} casts, {len(missing)} not listed; "
          f"the report has {len(listed - accounted)} more")
    for kind, count in sorted(kinds.items()):
        print(f"  {count:4} {kind}")
    return not missing


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("inputs", nargs="+", metavar="PROJECT|FILE")
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--work", type=Path, default=ROOT / "build" / "projects")
    parser.add_argument("--tool", type=Path, help="cast-census, if it is not that of --build")
    parser.add_argument("--kept", type=Path, help="reuse the reports of verdicts.py --keep")
    parser.add_argument("--report", type=Path, help="reuse this report of the files")
    parser.add_argument("--jobs", type=int, default=1)
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    args, flags = parser.parse_args(sys.argv[1:split]), sys.argv[split + 1:]
    tool = (args.tool or args.build / "bin" / "cast-census").resolve()

    def report(kept: Path | None, arguments: list[str | Path]) -> list[Cast]:
        if kept:
            return read_report(kept)
        result = analyse(args.build, [f"-j{args.jobs}", *arguments])
        if result.status not in (0, 1):
            print(f"{result.output}fjcheck exited with {result.status}", file=sys.stderr)
            sys.exit(2)
        return result.casts

    results = []
    for project in (name for name in args.inputs if name in ALL_PROJECTS):
        folder = database(args.work, project)
        casts = report(args.kept and args.kept / f"{project}.json",
                       ["--whole-program", "--no-cache", "-p", folder])
        results.append(compare(project, walk_database(tool, folder, args.jobs), casts))
    if files := [name for name in args.inputs if name not in ALL_PROJECTS]:
        results.append(compare("files", walk(tool, files, flags),
                               report(args.report, [*files, "--", *flags])))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
