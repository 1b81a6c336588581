"""Opens a report in Chromium, runs a script on it, and prints what the script shows.

usage: browse.py PAGE SCRIPT [WIDTH]
"""
import html
import os
import subprocess
import sys
import tempfile
from pathlib import Path

PRELUDE = """
const shown = [];
const show = (...values) => shown.push(values.join(' | '));
const all = selector => [...document.querySelectorAll(selector)];
const text = selector => all(selector).map(node => node.textContent).join(', ');
const click = selector => document.querySelector(selector).click();
const type = words => {
  all('#filter')[0].value = words;
  all('#filter')[0].dispatchEvent(new Event('input'));
};
"""

report, script = (Path(name).read_text(encoding="utf-8") for name in sys.argv[1:3])
width = sys.argv[3] if len(sys.argv) > 3 else "1300"
with tempfile.TemporaryDirectory() as scratch:
    page = Path(scratch, "page.html")
    page.write_text(f"""{report}<script>{{{PRELUDE}
        try {{ {script} }} catch (error) {{ show(error.stack); }}
        document.documentElement.textContent = shown.join('\\n');
    }}</script>""", encoding="utf-8")
    dump = subprocess.run(
        ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
         "--disable-background-networking", "--disable-component-update", "--disable-sync",
         "--log-level=3",
         f"--user-data-dir={scratch}/profile", f"--window-size={width},900",
         *["--no-sandbox"] * (os.geteuid() == 0), "--dump-dom", page.as_uri()],
        check=True, timeout=120, stdout=subprocess.PIPE)
sys.stdout.buffer.write(html.unescape(dump.stdout.decode()).encode())
