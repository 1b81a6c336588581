"""Writes compile_commands.json from commands. The last word of each is its file."""

import json
import os
import sys

with open("compile_commands.json", "w", encoding="utf-8") as out:
    json.dump([{"directory": os.getcwd(), "file": command.split()[-1], "command": command}
               for command in sys.argv[1:]], out)
