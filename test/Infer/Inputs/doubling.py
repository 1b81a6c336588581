"""Judges chains of functions that each call the one before twice.

usage: doubling.py FILE good|bad [OPTION...]
Prints each depth's verdict and steps, and fails unless the steps grow linearly.
"""
import re
import subprocess
import sys
from pathlib import Path

DEPTHS = (125, 250, 500, 1000)


def program(depth, is_bad):
    return "\n".join([
        "struct Tool { virtual ~Tool() {} };",
        "struct Saw : Tool { int teeth = 1; };",
        "struct Drill : Tool {};",
        "int f0(Tool *t, bool cut) { return cut ? static_cast<Saw *>(t)->teeth : 0; }",
        *(f"int f{n + 1}(Tool *t, bool cut) {{ return f{n}(t, cut) + f{n}(t, cut); }}"
          for n in range(depth)),
        f"int main() {{ return f{depth}(new Saw, true) + f{depth}(new Drill, {is_bad:d}); }}"])


def steps(depth):
    file, label, *options = sys.argv[1:]
    Path(file).write_text(program(depth, label == "bad"))
    output = subprocess.run(["fjcheck", "--whole-program", "--stats", *options, file, "--"],
                            capture_output=True, text=True, check=True).stderr
    total = int(re.search(r"(\d+) steps in all", output)[1])
    verdict = re.search(r"1 cast:.* 1 (\w+)", output)[1]
    print(f"depth {depth}: {verdict}, {total} steps")
    return total


totals = [steps(depth) for depth in DEPTHS]
slopes = [(totals[n + 1] - totals[n]) / (DEPTHS[n + 1] - DEPTHS[n])
          for n in range(len(DEPTHS) - 1)]
# Quadratic growth would make the last slope four times the first.
if not 0 < max(slopes) <= 1.5 * slopes[0]:
    sys.exit(f"each further level takes {slopes} steps")
