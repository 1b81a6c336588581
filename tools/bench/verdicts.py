#!/usr/bin/env python3
"""Judges real projects as whole programs, and counts the verdicts."""

import argparse
import sys
from collections import Counter
from pathlib import Path

from common import (ALL_PROJECTS, PROJECTS, ROOT, Cast, analyse, database, is_base_to_derived,
                    keep, share)


def tally(casts: list[Cast]) -> str:
    verdicts = Counter(cast["verdict"] for cast in casts)
    typed = sum(cast["verdict"] == "safe" and cast.get("evidence") == "typing" for cast in casts)
    return (f"safe {share(verdicts['safe'], len(casts))}, "
            f"of them by typing {share(typed, verdicts['safe'])}, required {verdicts['required']}, "
            f"unknown {verdicts['unknown']}, unsafe {verdicts['unsafe']}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("projects", nargs="*", default=PROJECTS,
                        help=f"any of {', '.join(ALL_PROJECTS)}; by default the first four")
    parser.add_argument("--all", action="store_true", help="judge every project")
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--work", type=Path, default=ROOT / "build" / "projects")
    parser.add_argument("--keep", type=Path, metavar="FOLDER",
                        help="keep each report as PROJECT.json, and the output as PROJECT.txt")
    parser.add_argument("--jobs", type=int, help="by default, as many as fjcheck chooses")
    args = parser.parse_args()
    if unknown := [project for project in args.projects if project not in ALL_PROJECTS]:
        parser.error(f"unknown project '{unknown[0]}'")
    options = ["--whole-program", "--verify", "--no-cache",
               *([f"-j{args.jobs}"] if args.jobs else [])]
    status = 0
    for project in ALL_PROJECTS if args.all else args.projects:
        result = analyse(args.build, [*options, "-p", database(args.work, project)])
        if args.keep:
            keep(result, args.keep, project)
        casts = [cast for cast in result.casts if is_base_to_derived(cast)]
        print(f"{project}: exit status {result.status}")
        for kind in sorted({cast["kind"] for cast in result.casts}):
            print(f"  {kind}: {tally([cast for cast in result.casts if cast['kind'] == kind])}")
        causes = Counter(cast.get("cause") for cast in casts
                         if cast["verdict"] in ("required", "unknown"))
        for cause, count in causes.most_common(5):
            print(f"  {count:4} {cause}")
        for line in result.output.splitlines():
            if ": warning: " in line or ": error: " in line:
                print(f"  {line}")
        sys.stdout.flush()
        status = max(status, abs(result.status))
    return status


if __name__ == "__main__":
    sys.exit(main())
