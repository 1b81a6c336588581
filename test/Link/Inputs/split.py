"""Checks that a program gets the same verdicts whole and split across files."""

import argparse
import random
import re
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[3] / "tools" / "bench"))
from common import analyse  # noqa: E402
from differential import FOR_ANALYSIS, INCLUDES  # noqa: E402
from random_program import Generator  # noqa: E402

TOKEN = re.compile(r'//.*|^#.*|"(?:\\.|[^"\\])*"|\'(?:\\.|[^\'\\])\'|[{};]', re.MULTILINE)
TYPE_OR_TEMPLATE = re.compile(r"(struct|class|union|enum|using|typedef|template|extern)\b")
FILES = 3


def declarations(text):
    """Yields each top-level declaration with its line, and what precedes its body."""
    start = depth = 0
    head = None
    for token in TOKEN.finditer(text):
        depth += {"{": 1, "}": -1}.get(token[0], 0)
        start += len(text[start:token.start()]) - len(text[start:token.start()].lstrip())
        if head is None and token[0] in "{;":
            head = text[start:token.start()]
        ends_body = token[0] == "}" and text[token.end():].lstrip()[:1] not in tuple(";,{")
        if depth == 0 and (token[0] == ";" or token.start() == start
                           or ends_body and "(" in head and "=" not in head.split("(")[0]):
            yield text.count("\n", 0, start) + 1, head, text[start:token.end()]
            start, head = token.end(), None


def split(text, rng):
    """Deals the functions out to several files, and leaves the rest in a header."""
    header, files = "", ['#include "split.h"\n'] * FILES
    for line, head, whole in declarations(text):
        mark = f"#line {line}\n"
        if head is None or TYPE_OR_TEMPLATE.match(head) or re.search(r"\b(auto|constexpr)\b", head):
            header += f"{mark}{whole}\n"
            continue
        head, whole = (re.sub(r"^((static|inline) )+", "", part) for part in (head, whole))
        if whole.endswith(";"):
            is_prototype = re.search(r"\)\s*;$", whole) and "=" not in whole and "(*" not in whole
            header += f"{mark}{'' if is_prototype else 'inline '}{whole}\n"
            continue
        files[rng.randrange(FILES)] += f"{mark}{whole}\n"
        if not re.search(r"\w::[~\w]+\(|\b(main|MAIN)\(", head):
            header += f"{head};\n"
    return header, files


def verdicts(build, files, flags):
    result = analyse(build, ["--whole-program", *files, "--", *flags])
    assert result.status == 0, result.output
    return sorted((cast["from"], cast["to"], cast["verdict"]) for cast in result.casts)


def agrees(build, name, text, flags):
    rng = random.Random(name)
    header, sources = split(text, rng)
    with tempfile.TemporaryDirectory() as scratch:
        paths = [Path(scratch, f"part{number}.cpp") for number in range(FILES)]
        for path, source in [*zip(paths, sources), (Path(scratch, "split.h"), header),
                             (Path(scratch, "whole.cpp"), text)]:
            path.write_text(source)
        whole = verdicts(build, [Path(scratch, "whole.cpp")], flags)
        for order in (paths, paths[::-1]):
            if (parts := verdicts(build, order, flags)) != whole:
                print(f"{name}: whole {whole}, but split {parts}")
                return False
    return True


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("programs", nargs="*", type=Path)
    parser.add_argument("--random", type=int, default=0, help="how many random programs")
    args = parser.parse_args()
    results = [agrees(args.build, path.name, path.read_text(), ["-std=c++20", "-w"])
               for path in args.programs]
    for seed in range(args.random):
        program = Generator(seed)
        text = (INCLUDES if program.uses_library else "") + program.source()
        results.append(agrees(args.build, f"seed {seed}", text, FOR_ANALYSIS))
    print(f"{sum(results)} of {len(results)} programs agree")
    return not all(results)


if __name__ == "__main__":
    sys.exit(main())
