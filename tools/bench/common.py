"""What the benchmark scripts share: finding and running the tools."""

import json
import os
import shlex
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Sequence

ROOT = Path(__file__).resolve().parents[2]
PROJECTS = ("box2d", "wabt", "bullet", "xerces-c")
ALL_PROJECTS = (*PROJECTS, "muparserx", "leveldb", "qpdf", "glslang", "capnproto", "cppcheck",
                "taglib", "exiv2")

Cast = dict[str, Any]


class Place(NamedTuple):
    file: str
    line: int
    column: int

    @staticmethod
    def of(file: str, line: int, column: int) -> "Place":
        """Spells the file in one way, so that places from different tools compare."""
        return Place(os.path.realpath(file), line, column)

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass
class Analysis:
    status: int
    output: str
    casts: list[Cast]


def analyse(build: Path, arguments: Sequence[str | Path]) -> Analysis:
    """Runs the fjcheck in `build` and reads its report."""
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "report.json")
        done = subprocess.run(
            [build / "bin" / "fjcheck", f"--report={report}", *arguments],
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
        casts = read_report(report) if report.exists() else []
    return Analysis(done.returncode, done.stdout, casts)


def keep(result: Analysis, folder: Path, name: str) -> None:
    """Writes NAME.json and NAME.txt. The report's paths no longer depend on where we ran."""
    folder.mkdir(parents=True, exist_ok=True)
    casts = [{**cast, "file": place_of(cast).file} for cast in result.casts]
    (folder / f"{name}.json").write_text(json.dumps({"version": 1, "casts": casts}, indent=1))
    (folder / f"{name}.txt").write_text(result.output)


def read_report(file: Path) -> list[Cast]:
    casts: list[Cast] = json.loads(file.read_text())["casts"]
    return casts


def place_of(cast: Cast) -> Place:
    return Place.of(cast["file"], cast["line"], cast["column"])


def database(work: Path, project: str) -> Path:
    """Sets `project` up under `work`, and gives the folder of its database."""
    folder = work / project / "_b"
    if not (folder / "compile_commands.json").exists():
        subprocess.run([Path(__file__).with_name("fetch-project.sh"), project, work], check=True)
    return folder


def compile_commands(folder: Path) -> list[list[str]]:
    """The C++ commands of a database, without their outputs and debug information."""
    commands = []
    for entry in json.loads((folder / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        if "-o" in words:
            output = words.index("-o")
            del words[output:output + 2]
        if not entry["file"].endswith(".c"):
            commands.append([word for word in words if word not in ("-c", "-g")] + ["-w"])
    return commands


def is_base_to_derived(cast: Cast) -> bool:
    return bool(cast["kind"] == "base-to-derived")


def share(part: int, whole: int) -> str:
    return f"{part}/{whole} ({100 * part / whole:.1f}%)" if whole else "0/0"
