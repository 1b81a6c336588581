"""What the benchmark scripts share: finding and running the tools."""

import json
import shlex
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Sequence

ROOT = Path(__file__).resolve().parents[2]
PROJECTS = ("box2d", "wabt", "bullet", "xerces-c")

Cast = dict[str, Any]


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
        casts = json.loads(report.read_text())["casts"] if report.exists() else []
    return Analysis(done.returncode, done.stdout, casts)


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
        output = words.index("-o")
        del words[output:output + 2]
        if not entry["file"].endswith(".c"):
            commands.append([word for word in words if word not in ("-c", "-g")] + ["-w"])
    return commands


def is_base_to_derived(cast: Cast) -> bool:
    return not cast["from"].startswith("void")


def share(part: int, whole: int) -> str:
    return f"{part}/{whole} ({100 * part / whole:.1f}%)" if whole else "0/0"
