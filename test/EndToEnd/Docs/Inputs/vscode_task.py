"""Runs the task in .vscode/tasks.json, and prints the problems that its matcher finds."""
import json
import re
import subprocess
from pathlib import Path

task, = json.loads(Path(".vscode/tasks.json").read_text())["tasks"]
pattern = task["problemMatcher"]["pattern"]
for line in subprocess.getoutput(task["command"]).splitlines():
    if match := re.match(pattern["regexp"], line):
        print(*(match[pattern[part]] for part in ("file", "line", "severity", "message")))
