"""Which of a project's own programs are recorded, and on what input."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable, Iterator

# A program's name and its arguments. It runs in a scratch folder.
Run = list[str | Path]


@dataclass
class Recipe:
    library: str
    # A program is a CMake target, or is made of `sources` with the library's flags.
    programs: list[str]
    runs: Callable[[Path], Iterator[Run]]
    sources: dict[str, str] = field(default_factory=dict)
    link_flags: list[str] = field(default_factory=list)


def box2d_runs(_: Path) -> Iterator[Run]:
    yield ["unit_test"]


def muparserx_runs(_: Path) -> Iterator[Run]:
    # It tests itself before it reads its input.
    yield ["example"]


def taglib_runs(tree: Path) -> Iterator[Run]:
    for file in sorted((tree / "tests" / "data").iterdir()):
        yield ["tagreader", file]
        yield ["framelist", file]


def wabt_runs(tree: Path) -> Iterator[Run]:
    for folder in ("decompile", "desugar", "interp", "parse/expr", "roundtrip"):
        for text in sorted((tree / "test" / folder).glob("*.txt")):
            binary = f"{text.parent.name}-{text.stem}.wasm"
            yield ["wat2wasm", "--enable-all", text, "-o", binary]
            yield ["wasm2wat", "--enable-all", "--fold-exprs", "--generate-names", binary]
            yield ["wasm2c", binary]
            yield ["wasm-decompile", "--enable-all", binary]
            if folder == "interp":
                yield ["wasm-interp", "--enable-all", "--run-all-exports", binary]


XERCES_TESTS = ["DOMTest", "DOMMemTest", "DOMTraversalTest", "Normalizer", "RangeTest"]
XERCES_TOOLS = ["DOMCount", "DOMPrint", "SAX2Print", "XSerializerTest"]


def xerces_runs(tree: Path) -> Iterator[Run]:
    data = tree / "samples" / "data"
    for test in XERCES_TESTS:
        yield [test]
    for tool in XERCES_TOOLS:
        namespaces = ["-n", "-s"] if tool.startswith("DOM") else []
        yield [tool, "-v=always", data / "personal.xml"]
        yield [tool, "-v=always", "-f", *namespaces, data / "personal-schema.xml"]
    yield ["PSVIWriter", "-f", data / "personal-schema.xml"]
    yield ["SCMPrint", "-f", data / "personal.xsd"]


RECIPES = {
    "box2d": Recipe("box2d", ["unit_test"], box2d_runs, {"unit_test": "unit-test/*.cpp"}),
    "muparserx": Recipe("muparserx", ["example"], muparserx_runs),
    "taglib": Recipe("tag", ["tagreader", "framelist"], taglib_runs,
                     {name: f"examples/{name}.cpp" for name in ("tagreader", "framelist")},
                     ["-lz"]),
    "wabt": Recipe("wabt", ["wat2wasm", "wasm2wat", "wasm2c", "wasm-decompile", "wasm-interp"],
                   wabt_runs),
    "xerces-c": Recipe("xerces-c", [*XERCES_TESTS, *XERCES_TOOLS, "PSVIWriter", "SCMPrint"],
                       xerces_runs),
}
