"""Checks that the links in some Markdown pages lead to a file, and to a heading in it.

usage: links.py PAGE...
"""
import re
import sys
from pathlib import Path


def anchors(page):
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)}


def broken_links(page):
    prose = re.sub(r"^```.*?^```|`[^`\n]*`|^    [^\n]*", "", page.read_text(encoding="utf-8"),
                   flags=re.S | re.M)
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield f"{page}: the link to {name}#{anchor} leads nowhere"


sys.exit("\n".join(fault for page in sys.argv[1:] for fault in broken_links(Path(page))) or 0)
