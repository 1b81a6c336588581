"""Checks fjcheck on one labelled program.

The line marked BAD in NAME.bad.cpp must be in a warning or its notes. That in
NAME.trap.cpp must be listed, and not safe. NAME.good.cpp must be quiet, with every cast
safe; NAME.quiet.cpp need only be quiet. A file `args` beside it replaces the arguments.
"""
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path


def fault(program):
    own = program.with_name("args")
    arguments = (own.read_text().split() if own.exists()
                 else ["--whole-program", program.name, "--", "-std=c++17"])
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "report.json")
        output = subprocess.run(
            ["fjcheck", f"--report={report}", *arguments], cwd=program.parent,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=True).stdout
        casts = [cast for cast in json.loads(report.read_text())["casts"]
                 if Path(cast["file"]).name == program.name]
    label = program.suffixes[-2]
    if label in (".good", ".quiet"):
        if "[fjcheck-" in output:
            return f"false warning\n{output}"
        doubts = [cast["reason"] for cast in casts if cast["verdict"] != "safe"]
        return doubts[0] if doubts and label == ".good" else None
    lines = program.read_text().splitlines()
    line = 1 + next(index for index, text in enumerate(lines) if "// BAD" in text)
    verdicts = {cast["verdict"] for cast in casts if cast["line"] == line}
    if verdicts == {"safe"}:
        return "wrongly safe"
    if re.search(rf":{line}:\d+: (warning|note)", output):
        return None
    return "not reported" if label == ".bad" else None if verdicts else "not listed"


sys.exit(fault(Path(sys.argv[1])))
