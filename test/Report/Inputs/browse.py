"""Prints a report's page as Chromium has it, after a filter that matches nothing is typed."""
import os
import subprocess
import sys
import tempfile
from pathlib import Path

TYPING = """<script>
const box = document.getElementById('filter');
box.value = 'no such class';
box.dispatchEvent(new Event('input', {bubbles: true}));
</script>"""

with tempfile.TemporaryDirectory() as scratch:
    page = Path(scratch, "page.html")
    page.write_text(Path(sys.argv[1]).read_text() + TYPING)
    subprocess.run(["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                    "--disable-background-networking", "--disable-component-update",
                    "--disable-sync", f"--user-data-dir={scratch}/profile",
                    *["--no-sandbox"] * (os.geteuid() == 0), "--dump-dom", page.as_uri()],
                   check=True, timeout=120)
