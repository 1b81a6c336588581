#!/usr/bin/env python3
"""Corrupts the typings of random programs. The checker must reject each that a run refutes."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from common import ROOT
from small_program import generate


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build",
                        help="a build with the tests")
    parser.add_argument("--programs", type=int, default=40)
    parser.add_argument("--each", type=int, default=25, help="corruptions of each program")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the programs")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        files = [folder / f"{seed}.fj" for seed in range(args.programs)]
        for seed, core in enumerate(files):
            source = core.with_suffix(".cpp")
            source.write_text(generate(seed).text())
            lowered = subprocess.run([args.build / "bin" / "fjcheck", "--emit-fj", source, "--"],
                                     capture_output=True, text=True)
            if lowered.returncode:
                sys.exit(lowered.stderr)
            core.write_text(lowered.stdout)
        return subprocess.call(
            [args.build / "unittests" / "corrupt-typings", f"--each={args.each}", *files])


if __name__ == "__main__":
    sys.exit(main())
