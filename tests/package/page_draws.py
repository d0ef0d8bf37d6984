"""Opens a dashboard in Chromium, and fails unless it draws its charts. Usage: page_draws.py PAGE"""
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

with tempfile.TemporaryDirectory() as profile:
    flags = ["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking",
             "--disable-component-update", "--disable-sync", f"--user-data-dir={profile}",
             "--virtual-time-budget=10000", "--dump-dom", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
    page = subprocess.run([shutil.which("chromium") or "chromium", *flags,
                           Path(sys.argv[1]).resolve().as_uri()],
                          check=True, capture_output=True, text=True).stdout
charts = page.count('class="marks"')
assert charts >= 3, f"the page has {charts} charts"
print(f"The page draws {charts} charts.")
