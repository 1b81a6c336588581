"""Does what a page of the manual says, in the current folder.

usage: follow.py PAGE

A fenced block after a paragraph that ends in "`FILE`:" is added to that file; ~ is
the current folder. In a console block each "$ " line is run. It must print the lines
that follow it, where "..." stands for any text, and succeed unless `echo $?` is next.
"""
import re
import subprocess
import sys
from pathlib import Path

BLOCK = re.compile(r"(?:`([^`\n]+)`:\n\n)?^```(\w+)\n(.*?)^```$", re.S | re.M)


def check_output(command, output, expected):
    lines = iter(output.splitlines())
    for wanted in expected:
        pattern = ".*".join(map(re.escape, wanted.split("...")))
        if not any(re.fullmatch(pattern, line) for line in lines):
            sys.exit(f"$ {command}\n{output}\nThe page also shows: {wanted}")


def run_console(text):
    steps = [step.splitlines() for step in re.split(r"^\$ ", text, flags=re.M)[1:]]
    status = 0
    for (command, *expected), (following, *_) in zip(steps, steps[1:] + [[""]]):
        done = subprocess.run(["bash", "-c", f"(exit {status}); {command}"], encoding="utf-8",
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        status = done.returncode
        if status and following != "echo $?":
            sys.exit(f"$ {command}\n{done.stdout}\nIt exited with {status}.")
        check_output(command, done.stdout, expected)
    return len(steps)


commands = 0
for name, language, body in BLOCK.findall(Path(sys.argv[1]).read_text(encoding="utf-8")):
    if language == "console":
        commands += run_console(body)
    elif name:
        path = Path(name.removeprefix("~/"))
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8") as file:
            file.write(body)
sys.exit(0 if commands else f"{sys.argv[1]} runs nothing")
