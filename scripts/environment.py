"""Make the checkout's virtual environment, with the standard library alone."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def prepare(*, dev: bool) -> None:
    """Install the pinned packages, unless they are there already: a later start is offline."""
    if sys.version_info < (3, 11):  # noqa: UP036 - this runs before pip can check
        sys.exit(f"egoviz needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    pins = ROOT / "constraints.txt"
    recipe = pins.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)
    digest = hashlib.sha256(recipe).hexdigest()[:16]
    stamps = {True: VENV / f"dev-{digest}.stamp", False: VENV / f"run-{digest}.stamp"}
    if PYTHON.exists() and (stamps[dev].exists() or stamps[True].exists()):
        return
    print(f"Installing egoviz into {VENV}. This takes a few minutes, once.", file=sys.stderr)
    if not PYTHON.exists() or subprocess.call([PYTHON, "-c", "import pip"]):
        venv.create(VENV, with_pip=True, clear=True, symlinks=os.name != "nt")
    install = [str(PYTHON), "-m", "pip", "install", "--quiet", "-c", pins.name]
    if not os.environ.get("PYTHONDONTWRITEBYTECODE"):
        install.append("--no-compile")  # Python then compiles only what it imports
    if subprocess.call([*install, "-e", ".[dev]" if dev else "."], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed: see pip's message above, then run this again.")
    for stale in VENV.glob("*.stamp"):
        stale.unlink()
    stamps[dev].touch()


def hand_over(*arguments: str) -> None:
    """Become the environment's Python, so that signals and the exit code are its own."""
    command = [str(PYTHON), *arguments]
    if os.name == "nt":  # exec on Windows returns to the prompt while the program still runs
        sys.exit(subprocess.call(command))
    os.execv(PYTHON, command)
