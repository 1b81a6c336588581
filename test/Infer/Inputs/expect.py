"""Runs fjcheck on FILE and compares each cast's verdict with the comment on its line.

usage: expect.py FILE [OPTION...] [-- FLAGS]

A comment such as `// safe` names the verdict of the casts on its line.
Every cast needs one, and every other warning needs `// warns`.
"""
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

MARK = re.compile(r"// (safe|unsafe|required|unknown|warns)(?::|$)")


def main(source, *options):
    flags = options if "--" in options else (*options, "--", "-std=c++17", "-w")
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "report.json")
        done = subprocess.run(["fjcheck", f"--report={report}", source, *flags], text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        if done.returncode != 0:
            sys.exit(done.stdout)
        casts = [c for c in json.loads(report.read_text())["casts"] if c["file"].endswith(source)]
    expected = {number: match[1]
                for number, text in enumerate(Path(source).read_text().splitlines(), 1)
                if (match := MARK.search(text))}
    found = {int(line): [("warns", text)]
             for line, text in re.findall(r":(\d+):\d+: warning: (.*\[fjcheck-.*)", done.stdout)}
    warned = {line for line in found if expected.get(line) == "warns"}
    for line in {cast["line"] for cast in casts} - warned:
        found[line] = [(cast["verdict"], cast["reason"]) for cast in casts if cast["line"] == line]
    errors = [f"{source}:{line}: expected {expected.get(line, 'nothing')}, "
              f"found {verdict} ({reason})"
              for line in sorted({*expected, *found})
              for verdict, reason in found.get(line, [("nothing", "")])
              if verdict != expected.get(line)]
    sys.exit("\n".join(errors) if errors else 0 if expected else "the test expects nothing")


main(*sys.argv[1:])
