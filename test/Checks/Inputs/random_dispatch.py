"""Compares the dispatch checks with enumeration, on random hierarchies and chains of cases."""
import itertools
import random
import re
import subprocess
import sys
from pathlib import Path

rng = random.Random(6)
lines, gaps, hidden = [], {}, set()
for number in range(150):
    lines.append(f"namespace n{number} {{ struct B {{ virtual void f() = 0; }};")
    above = {}
    for name in "CDEF"[:rng.randint(2, 4)]:
        parent = rng.choice(["B", "B", *above])
        above[name] = {name} | above.get(parent, set())
        lines.append(f"struct {name} : {parent} {{ void f() override {{}} }};")
    left = set(itertools.product(above, above))
    lines.append("int pairs(B &a, B &b) {")
    for x, y in rng.choices(sorted(left), k=rng.randint(2, 9)):
        lines.append(f"if (dynamic_cast<{x} *>(&a) && dynamic_cast<{y} *>(&b)) return 1;")
        left = {(p, q) for p, q in left if x not in above[p] or y not in above[q]}
    lines.append("__builtin_trap(); }")
    if left:
        gaps[len(lines)] = left
    lines.append("int one(B &a) {")
    left = set(above)
    for x in rng.sample(sorted(above), len(above)):
        lines.append(f"if (dynamic_cast<{x} *>(&a)) return 1;")
        if not any(x in above[p] for p in left):
            hidden.add(len(lines))
        left = {p for p in left if x not in above[p]}
    lines.append("return 0; } }")

Path(sys.argv[1]).write_text("\n".join(lines))
output = subprocess.run(["fjcheck", "--whole-program", sys.argv[1], "--"], text=True, check=True,
                        stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout
reported = {int(line): tuple(re.findall(r"'(\w)'", names))
            for line, names in re.findall(r":(\d+):\d+: warning: no case takes (.*)", output)}
assert gaps and hidden and len(gaps) < 150
assert reported.keys() == gaps.keys(), sorted(reported.keys() ^ gaps.keys())
for line, names in reported.items():
    # An operand that no test looked at is not named.
    assert any(names in (pair, pair[:1]) for pair in gaps[line]), (line, names)
found = {int(line) for line in re.findall(r":(\d+):\d+: warning: the case for", output)
         if "&b" not in lines[int(line) - 1]}
assert found == hidden, sorted(found ^ hidden)
