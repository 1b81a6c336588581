"""Checks that the man pages in a folder name every option of the commands on the PATH.

usage: man_options.py FOLDER
"""
import re
import subprocess
import sys
from pathlib import Path


def options(command):
    """The options that --help lists, with their dashes."""
    found = re.findall(r"^  (-[\w-]+)", subprocess.getoutput(f"{command} --help"), re.M)
    assert found, command
    return set(found)


def plugin_takes(name):
    said = subprocess.getoutput(
        f"fjcheck-clang++ -fsyntax-only -xc++ /dev/null -fplugin-arg-fjcheck-{name}")
    return "is for the command line" not in said


def named(page):
    text = Path(sys.argv[1], page).read_text().replace("\\-", "-")
    return set(re.findall(r"[\w-]+", re.sub(r"\\f[BIP]", " ", text)))


runner = options("fjcheck")
configurable = set(re.findall(r"^([\w-]+):", subprocess.getoutput("fjcheck --dump-config"), re.M))
plugin = configurable - {"version"} | {
    name for name in {option.lstrip("-") for option in runner} - configurable if plugin_takes(name)}
subcommands = re.findall(r"^  (\w+) +- ", subprocess.getoutput("fjc --help"), re.M)
fjc = options("fjc").union(subcommands, *(options(f"fjc {name}") for name in subcommands))

faults = [f"{page} does not name {option}"
          for page, wanted in [("fjcheck.1", runner), ("fjcheck-clang++.1", plugin), ("fjc.1", fjc)]
          for option in sorted(wanted - named(page))]
sys.exit("\n".join(faults) or 0)
