"""Set egoviz and a Chromium up, and run the tests. Arguments go to pytest."""

import os
import shutil
import subprocess
import sys

from environment import PYTHON, ROOT, hand_over, prepare


def find_chromium() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return os.environ.get("EGOVIZ_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def install_chromium() -> None:
    """Take the system's package where that needs no password, else Playwright's own build."""
    if shutil.which("apt-get") and os.geteuid() == 0:
        quiet = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        subprocess.call(["apt-get", "update", "-qq"], env=quiet)
        subprocess.call(["apt-get", "install", "-y", "-qq", "chromium"], env=quiet)
    if not find_chromium() and subprocess.call([PYTHON, "-m", "playwright", "install", "chromium"]):
        sys.exit("No Chromium could be installed. Install one and set EGOVIZ_CHROMIUM to its path.")


if __name__ == "__main__":
    # The tests start a hundred interpreters, and each would compile the libraries again.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    prepare(dev=True)
    if not find_chromium():
        install_chromium()
    if chromium := find_chromium():
        os.environ["EGOVIZ_CHROMIUM"] = chromium
    os.chdir(ROOT)
    spread = ["-n", "logical", "--maxprocesses=4", "--dist=loadfile", "--no-loadscope-reorder"]
    hand_over("-m", "pytest", *(sys.argv[1:] or spread))
