"""Builds programs with the recording handler, runs them, and reads what they saw."""

import json
import os
import re
import shlex
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, NamedTuple, Sequence

from common import Place
from record_projects import Recipe, Run

# Inlining would hide the calls of helpers, and a fixed address is simple to look up.
RECORDING = ["-fsanitize=vptr", "-frtti", "-O0", "-gline-tables-only", "-fno-pie", "-w"]
SECONDS_FOR_A_RUN = 120


class Sighting(NamedTuple):
    # The cast, and then the calls that led to it through templates.
    places: tuple[Place, ...]
    target: str
    seen: str
    fits: bool


@dataclass
class Unit:
    # None for the library, which every program links.
    program: str | None
    directory: str
    file: str
    flags: list[str]


def project_units(database: Path, recipe: Recipe) -> list[Unit]:
    units = []
    for entry in json.loads((database / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        output = words.index("-o")
        target = re.findall(r"CMakeFiles/([^/]+)\.dir", words[output + 1])[0]
        if target == recipe.library or target in recipe.programs:
            units.append(Unit(None if target == recipe.library else target, entry["directory"],
                              entry["file"], [word for word in words[1:output] if word != "-g"]))
    model = next(unit for unit in units if unit.program is None)
    return units + [Unit(program, model.directory, str(file), model.flags)
                    for program, pattern in recipe.sources.items()
                    for file in sorted(database.parent.glob(pattern))]


def build(units: list[Unit], link_flags: list[str], folder: Path, compiler: str, jobs: int) -> None:
    """Also writes a database of just these units, so that the report is of what ran."""
    def command(unit: Unit) -> list[str]:
        language = ["-xc"] if unit.file.endswith(".c") else []
        return [compiler, *unit.flags, *language, "-c", unit.file]

    def compile_unit(index: int) -> Path:
        unit, output = units[index], folder / f"{index}.o"
        subprocess.run([*command(unit), *RECORDING, "-o", output], cwd=unit.directory, check=True)
        return output

    folder.mkdir(parents=True, exist_ok=True)
    (folder / "compile_commands.json").write_text(json.dumps(
        [{"directory": unit.directory, "file": unit.file, "command": shlex.join(command(unit))}
         for unit in units], indent=1))
    with ThreadPoolExecutor(jobs) as pool:
        objects = list(pool.map(compile_unit, range(len(units))))
    handler = folder / "handler.o"
    subprocess.run([compiler, "-c", Path(__file__).with_name("record-handler.cpp"), "-o", handler],
                   check=True)
    for program in {unit.program for unit in units if unit.program}:
        parts = [file for unit, file in zip(units, objects) if unit.program in (None, program)]
        subprocess.run([compiler, "-no-pie", "-fuse-ld=lld", *parts, handler, *link_flags,
                        "-o", folder / program], check=True)


def ask(compiler: str, tool: str, options: Sequence[str | Path], lines: list[str]) -> str:
    """Pipes `lines` through one of the LLVM tools that came with `compiler`."""
    path = subprocess.check_output([compiler, f"-print-prog-name={tool}"], text=True).strip()
    return subprocess.check_output([path, *options], text=True,
                                   input="".join(f"{line}\n" for line in lines))


def read_log(log: Path, program: Path, compiler: str) -> set[Sighting]:
    rows = [line.split("\t") for line in set(log.read_text().splitlines())]
    mangled = sorted({name for row in rows for name in row[3:5]})
    names = dict(zip(mangled, ask(compiler, "llvm-cxxfilt", ["--types"], mangled).splitlines()))
    addresses = sorted({address for row in rows for address in row[6:]})
    # A return address is just past its call.
    answers = ask(compiler, "llvm-symbolizer", ["--output-style=JSON", "--no-inlines",
                                                "--no-debuginfod", "--obj", program],
                  [hex(int(address, 16) - 1) for address in addresses])
    frames = {address: json.loads(answer)["Symbol"][0]
              for address, answer in zip(addresses, answers.splitlines())}
    sightings = set()
    for file, line, column, target, seen, fits, *stack in rows:
        places = [Place.of(file, int(line), int(column))]
        for callee, caller in zip(stack, stack[1:]):
            if ">(" not in frames[callee]["FunctionName"] or not frames[caller]["Line"]:
                break
            call = frames[caller]
            places.append(Place.of(call["FileName"], call["Line"], call["Column"]))
        sightings.add(Sighting(tuple(places), names[target], names[seen], fits == "1"))
    return sightings


def observe(runs: Iterable[Run], folder: Path, compiler: str) -> set[Sighting]:
    """A run may fail, as many inputs are meant to. What it saw until then still counts."""
    with tempfile.TemporaryDirectory() as scratch:
        statuses = [
            subprocess.run([folder / program, *arguments], cwd=scratch, input=b"quit\n",
                           env={**os.environ, "RECORD_LOG": f"{scratch}/{program}.log"},
                           stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                           timeout=SECONDS_FOR_A_RUN).returncode
            for program, *arguments in runs]
        print(f"{len(statuses)} runs: {sum(status > 0 for status in statuses)} failed, "
              f"{sum(status < 0 for status in statuses)} died of a signal", flush=True)
        return {sighting for log in Path(scratch).glob("*.log")
                for sighting in read_log(log, folder / log.stem, compiler)}


def save(sightings: set[Sighting], file: Path) -> None:
    file.write_text("".join(json.dumps(sighting) + "\n" for sighting in sorted(sightings)))


def load(file: Path) -> list[Sighting]:
    return [Sighting(tuple(Place(*place) for place in places), *rest)
            for places, *rest in map(json.loads, file.read_text().splitlines())]
