#!/usr/bin/env python3
"""Judges real projects as whole programs, and counts the verdicts."""

import argparse
import sys
from collections import Counter
from pathlib import Path

from common import PROJECTS, ROOT, analyse, database, is_base_to_derived, share


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("projects", nargs="*", default=PROJECTS)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--work", type=Path, default=ROOT / "build" / "projects")
    args = parser.parse_args()
    status = 0
    for project in args.projects:
        result = analyse(args.build, ["--whole-program", "-p", database(args.work, project)])
        casts = [cast for cast in result.casts if is_base_to_derived(cast)]
        verdicts = Counter(cast["verdict"] for cast in casts)
        print(f"{project}: safe {share(verdicts['safe'], len(casts))}, "
              f"required {verdicts['required']}, unknown {verdicts['unknown']}, "
              f"unsafe {verdicts['unsafe']}; exit status {result.status}")
        causes = Counter(cast.get("cause") for cast in casts
                         if cast["verdict"] in ("required", "unknown"))
        for cause, count in causes.most_common(5):
            print(f"  {count:4} {cause}")
        for line in result.output.splitlines():
            if ": warning: " in line or ": error: " in line:
                print(f"  {line}")
        status = max(status, abs(result.status))
    return status


if __name__ == "__main__":
    sys.exit(main())
