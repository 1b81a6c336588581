#!/usr/bin/env python3
"""Compares the models of the standard library with libstdc++ and libc++.

Each program is a set of random sequences of calls. It is run first, to see its values. Each value
then becomes two casts: one that passes with that value, and one that fails with it.
"""

import argparse
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from common import ROOT, analyse, share
from model_operations import COUNTERS, SUBJECTS, Subject
from model_prelude import PRELUDE, RECORDER

LIBRARIES = ("libstdc++", "libc++")
SUBJECTS_IN_PROGRAM = 4

# A model, whether the cast fails when run, and the verdict.
Outcome = tuple[str, bool, str]


@dataclass
class Step:
    number: int
    code: str
    is_observation: bool = False
    # A handler sees failed allocations too, which spoil proofs, so few steps have a needless one.
    is_guarded: bool = False
    starves: int = 0


@dataclass
class Trial:
    subject: Subject
    steps: list[Step]


def make_trial(subject: Subject, rng: random.Random, first: int) -> Trial:
    steps: list[Step] = []

    def add(template: str, is_observation: bool = False) -> Step:
        code = template.replace("$v", subject.value).replace("$k", subject.key)
        code = re.sub(r"\$n", lambda _: str(rng.randrange(4)), code)
        if code.startswith("!"):
            code = "keep = nullptr; " + code[1:]
        steps.append(Step(first + len(steps), code, is_observation))
        return steps[-1]

    fillers = [code for code in subject.operations
               if re.match(r"!?[ab]\.(push_\w+|emplace|insert)\(\$|!?[ab] = \$v", code)]
    for _ in range(rng.randrange(1, 5) if fillers else 0):
        add(rng.choice(fillers))
    for _ in range(rng.randrange(1, 5)):
        template, hazard = rng.choice(subject.operations), rng.random()
        if hazard < 0.12:
            add(f"fuse = {rng.randrange(1, 4)};")
        step = add(template)
        step.is_guarded = hazard > 0.95
        step.starves = rng.randrange(1, 4) if 0.12 <= hazard < 0.17 else 0
        if hazard < 0.12:
            add("fuse = 0;")
        if "seen" in template:
            add("seen", True)
        add(rng.choice(subject.observations), True)
    for template in rng.sample(subject.observations, 2) + rng.sample(COUNTERS, 2):
        add(template, True)
    return Trial(subject, steps)


def make_program(seed: int, trials_per_subject: int, only: list[str] | None) -> list[Trial]:
    rng = random.Random(seed)
    trials: list[Trial] = []
    makers = [make for make in SUBJECTS if not only or make(random.Random(0)).model in only]
    for place in range(SUBJECTS_IN_PROGRAM):
        subject = makers[(seed * SUBJECTS_IN_PROGRAM + place) % len(makers)](rng)
        for _ in range(trials_per_subject):
            trials.append(make_trial(subject, rng, 100 * len(trials)))
    return trials


def opening(index: int, trial: Trial) -> str:
    return f"void trial{index}() {{ restart(); long seen = 0; {trial.subject.declarations}"


def record(trials: list[Trial], compiler: str, flags: list[str], scratch: Path) -> dict[int, int]:
    """Runs the trials. Gives each observation's value, and whether each other step threw."""
    text = PRELUDE + RECORDER
    for index, trial in enumerate(trials):
        text += opening(index, trial) + "\n"
        for step in trial.steps:
            text += (f"see({step.number}, {step.code});\n" if step.is_observation else
                     f"try {{ starve = {step.starves}; {step.code} see({step.number}, 0); }} "
                     f"catch (...) {{ see({step.number}, 1); }} starve = 0;\n")
        text += "}\n"
    text += "int main() {" + "".join(f" trial{index}();" for index in range(len(trials))) + " }\n"
    binary = scratch / "record"
    subprocess.run([compiler, *flags, "-xc++", "-", "-o", binary],
                   input=text, text=True, check=True)
    printed = subprocess.run([binary], capture_output=True, text=True, check=True).stdout
    return {int(step): int(value) for step, value in map(str.split, printed.splitlines())}


@dataclass
class Probe:
    model: str
    fails: bool
    what: str
    # fjcheck is not told that memory runs out, and may warn of what happens if it does not.
    may_warn: bool


def write_casts(trials: list[Trial], values: dict[int, int]) -> tuple[str, dict[int, Probe]]:
    """The program to analyse, and the cast on each of its lines."""
    lines = PRELUDE.splitlines()
    probes: dict[int, Probe] = {}
    for index, trial in enumerate(trials):
        lines.append(opening(index, trial))
        is_starved = False
        for step in trial.steps:
            value = values[step.number]
            is_starved |= step.starves > 0
            if step.is_observation:
                lines.append(f"{{ long value = {step.code};")
            elif value or step.is_guarded:
                lines.append(f"{{ long value = 0; try {{ {step.code} }} "
                             "catch (...) { value = 1; }")
            else:
                lines.append(step.code)
                continue
            for fails, test in ((False, "=="), (True, "!=")):
                lines.append(f"  {{ X x; Y y; B *p = &y; if (value {test} {value}) p = &x; "
                             "(void)static_cast<X *>(p); }")
                probes[len(lines)] = Probe(trial.subject.model, fails,
                                           f"{step.code} gives {value}", is_starved)
            lines.append("}")
        lines.append("}")
    return "\n".join(lines) + "\n", probes


def compare(seed: int, library: str, args: argparse.Namespace, scratch: Path) -> Counter[Outcome]:
    flags = [f"-std={args.std}", "-w", f"-stdlib={library}"]
    trials = make_program(seed, args.trials, args.only)
    source, probes = write_casts(trials, record(trials, args.compiler, flags, scratch))
    path = (args.keep or scratch) / f"{library}-{seed}.cpp"
    path.write_text(source)
    result = analyse(args.build, ["--whole-program", "--verify", path, "--", *flags])
    if result.status:
        sys.exit(result.output)
    verdicts = {cast["line"]: cast["verdict"] for cast in result.casts}
    counts: Counter[Outcome] = Counter()
    for line, probe in probes.items():
        verdict = verdicts.get(line, "unlisted")
        if verdict == "unsafe" and not probe.fails and probe.may_warn:
            verdict = "unknown"
        counts[probe.model, probe.fails, verdict] += 1
        if is_wrong(probe.fails, verdict):
            print(f"{path.name}:{line}: {probe.model}: {probe.what}; the cast "
                  f"{'fails' if probe.fails else 'passes'}, but is {verdict}", flush=True)
    return counts


def is_wrong(fails: bool, verdict: str) -> bool:
    return verdict in ("unlisted", "safe" if fails else "unsafe")


def summarise(name: str, counts: Counter[Outcome]) -> None:
    def total(fails: bool, verdict: str = "") -> int:
        return sum(n for (model, failed, found), n in counts.items()
                   if name in ("all", model) and failed == fails and verdict in ("", found))
    print(f"{name:19} wrongly safe {total(True, 'safe'):3}, wrongly warned "
          f"{total(False, 'unsafe'):3}, proved {share(total(False, 'safe'), total(False))}, "
          f"reported {share(total(True, 'unsafe'), total(True))}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--compiler", default="clang++-19", help="the Clang that fjcheck matches")
    parser.add_argument("--std", default="c++17", help="C++17 or later")
    parser.add_argument("--library", choices=LIBRARIES, help="by default, each in turn")
    parser.add_argument("--only", nargs="+", metavar="CLASS", help="by default, all of them",
                        choices=sorted({make(random.Random(0)).model for make in SUBJECTS}))
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=100, help="programs")
    parser.add_argument("--trials", type=int, default=10, help="sequences for each class")
    parser.add_argument("--min-proved", type=float, default=0.4, metavar="SHARE",
                        help="fail if fewer of the passing casts are proved")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the programs here")
    args = parser.parse_args()

    counts: Counter[Outcome] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(args.first, args.first + args.count):
            counts += compare(seed, args.library or LIBRARIES[seed % 2], args, Path(scratch))
    for name in [*sorted({model for model, _, _ in counts}), "all"]:
        summarise(name, counts)
    passing = [(verdict, n) for (_, fails, verdict), n in counts.items() if not fails]
    proved = sum(n for verdict, n in passing if verdict == "safe")
    return int(any(is_wrong(fails, verdict) for _, fails, verdict in counts)
               or proved < args.min_proved * sum(n for _, n in passing))


if __name__ == "__main__":
    sys.exit(main())
