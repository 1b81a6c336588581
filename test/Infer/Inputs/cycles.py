"""Judges random knots of mutually recursive functions, each with one cast.

Every call may happen or not, so a search of the calls tells which casts fail.
usage: cycles.py SCRATCH KNOTS SEED...
"""

import collections
import json
import random
import subprocess
import sys

PRELUDE = """\
struct B { virtual ~B() {} }; struct D : B { int n; }; struct E : B {};
static D d; static E e; static volatile int sink;
#define FOUR(X) X X X X
#define BALLAST FOUR(FOUR(FOUR(sink = sink * 3;)))
""".splitlines()


def statement(rng, size, is_cast):
    """The value of `m` that it needs, if any, its callee and the arguments."""
    needs = rng.choice([None, None, 0, 1])
    if is_cast:
        return rng.choice([None, 1]), None, ()
    return needs, rng.randrange(size), (
        rng.choice(["a", "a", "a", "b", "b", "&d", "&d", "&e"]),
        rng.choice(["a", "b", "b", "&d", "&e"]), rng.choice(["m", "m", 0, 1]))


def fails(bodies, root):
    calls = [(root, "&d", "&d", 0)]
    for function, *passed in calls:
        values = dict(zip("abm", passed))
        for needs, callee, arguments in bodies[function]:
            call = (callee, *(values.get(name, name) for name in arguments))
            if needs not in (None, values["m"]) or call in calls:
                continue
            if callee is not None:
                calls.append(call)
            elif values["a"] == "&e":
                return True
    return False


def add_knot(rng, name, lines):
    """Gives the line of the cast, whether it fails, and the entry point."""
    size = rng.randint(4, 7)
    bodies = [[statement(rng, size, f == n == 0) for n in range(rng.randint(1, 3))]
              for f in range(size)]
    root = rng.randrange(size)
    order = list(range(size))
    rng.shuffle(order)
    lines.append(f"class {name} {{ friend void enter{name}();")
    for f in order:
        # A large function is typed at a call only if it is known to lead to a cast.
        ballast = "BALLAST" if rng.random() < 0.7 else ""
        lines.append(f"static void f{f}(B *a, B *b, int m) {{ {ballast}")
        for needs, callee, arguments in bodies[f]:
            guard = "if (sink)" if needs is None else f"if (sink && m == {needs})"
            if callee is None:
                lines.append(f"  {guard} sink = static_cast<D *>(a)->n;")
                cast = len(lines)
            else:
                lines.append(f"  {guard} f{callee}({', '.join(map(str, arguments))});")
        lines.append("}")
    lines.append("};")
    return cast, fails(bodies, root), f"void enter{name}() {{ {name}::f{root}(&d, &d, 0); }}"


def main(scratch, count, *seeds):
    tally = collections.Counter()
    for seed in seeds:
        rng = random.Random(int(seed))
        lines = list(PRELUDE)
        knots = [add_knot(rng, f"Knot{n}", lines) for n in range(int(count))]
        with open(scratch + ".cpp", "w") as source:
            print(*lines, *(entry for _, _, entry in knots), sep="\n", file=source)
        subprocess.run(["fjcheck", "--whole-program", f"--report={scratch}.json",
                        scratch + ".cpp", "--"], check=True, capture_output=True)
        with open(scratch + ".json") as report:
            verdicts = {cast["line"]: cast["verdict"] for cast in json.load(report)["casts"]}
        tally.update((does_fail, verdicts[line]) for line, does_fail, _ in knots)
    print(f"failing: {tally[True, 'safe']} safe, {tally[True, 'unsafe']} unsafe")
    print(f"passing: {tally[False, 'unsafe']} unsafe, {tally[False, 'safe']} safe")


main(*sys.argv[1:])
