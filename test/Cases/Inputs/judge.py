"""Checks fjcheck on the labelled programs beside this file.

The line marked BAD in NAME.bad.cpp must be in a warning or its notes. That in
NAME.trap.cpp must not be safe. NAME.good.cpp must be quiet, with every cast safe.
"""
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path


def fault(program, flags):
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "report.json")
        output = subprocess.run(
            ["fjcheck", "--whole-program", f"--report={report}", program, "--", *flags],
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=True).stdout
        casts = json.loads(report.read_text())["casts"]
    if program.name.endswith(".good.cpp"):
        if "[fjcheck-" in output:
            return "false warning"
        return next((cast["reason"] for cast in casts if cast["verdict"] != "safe"), None)
    lines = program.read_text().splitlines()
    line = 1 + next(index for index, text in enumerate(lines) if "// BAD" in text)
    if any(cast["line"] == line and cast["verdict"] == "safe" for cast in casts):
        return "wrongly safe"
    if program.name.endswith(".bad.cpp") and not re.search(rf":{line}:\d+: (warning|note)", output):
        return "not reported"
    return None


programs = sorted(Path(__file__).parent.glob(f"*.{sys.argv[1]}.cpp"))
faults = [f"{program.name}: {found}" for program in programs
          if (found := fault(program, sys.argv[2:]))]
sys.exit("\n".join(faults) if faults else 0 if programs else "no programs")
