"""Checks that each file under ROOT/lib includes only what its folder's target links.

usage: layers.py ROOT

It also checks that docs/architecture.md, if there is one, gives the same links.
"""
import re
import sys
from pathlib import Path

# The folders that are behind one header.
FRONTS = {"Lower": "Lower/Lower.h"}


def read_targets(lib):
    """Each folder that is a target, with the words of its fjcheck_library call."""
    return {str(path.parent.relative_to(lib)): call[1].split()
            for path in sorted(lib.glob("*/**/CMakeLists.txt"))
            if (call := re.search(r"fjcheck_library\((.*?)\)", path.read_text(), re.S))}


def links(words):
    return words[words.index("LINKS") + 1:] if "LINKS" in words else []


def closure(targets, folder, below=()):
    if folder in below:
        sys.exit(f"{folder} links itself")
    return {folder}.union(*(closure(targets, linked, (*below, folder))
                            for linked in links(targets[folder])))


def target_of(targets, path):
    return next((str(folder) for folder in path.parents if str(folder) in targets), None)


def include_faults(lib, targets):
    for path in sorted([*lib.rglob("*.h"), *lib.rglob("*.cpp")]):
        name = path.relative_to(lib)
        own = target_of(targets, name)
        if own is None or (str(name.parent) != own and "RECURSE" not in targets[own]):
            yield f"{name}: is in no target"
            continue
        for header in re.findall(r'^#include ["<](.*)[">]', path.read_text(), re.M):
            other = target_of(targets, Path(header))
            if header.startswith("clang") and "CLANG" not in targets[own]:
                yield f"{name}: includes {header}, but {own} is to be free of Clang"
            elif other and other not in closure(targets, own):
                yield f"{name}: includes {header}, but {own} does not link {other}"
            elif other != own and FRONTS.get(other, header) != header:
                yield f"{name}: includes {header}, but {other} is behind {FRONTS[other]}"


def doc_faults(page, targets):
    rows = re.findall(r"^\| `lib/([\w/]+)` \|.*\|(.*)\|$", page.read_text(), re.M)
    drawn = {folder: sorted(re.findall(r"[\w/]+", linked)) for folder, linked in rows}
    for folder in sorted({*targets, *drawn}):
        real = sorted(links(targets[folder])) if folder in targets else None
        if drawn.get(folder) != real:
            yield f"{page.name}: {folder} links {real}, not {drawn.get(folder)}"


root = Path(sys.argv[1])
found = read_targets(root / "lib")
faults = list(include_faults(root / "lib", found))
if (root / "docs" / "architecture.md").exists():
    faults += doc_faults(root / "docs" / "architecture.md", found)
sys.exit("\n".join(faults) if faults else 0 if found else "no targets")
