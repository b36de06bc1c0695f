"""Run the benchmarks named, or all of them, and print one table."""

import os
import pkgutil
import sys
from importlib import import_module
from pathlib import Path

if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["EGOVIZ_OFFLINE"] = "1"
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # start-up is timed as a user has it
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    known = [each.name.removeprefix("bench_") for each in modules if each.name.startswith("bench_")]
    if strangers := set(sys.argv[1:]) - set(known):
        sys.exit(f"No benchmark is called {strangers.pop()}; choose from {', '.join(known)}.")
    print("| What | Measured | Target | | Detail |\n| --- | --- | --- | --- | --- |")
    for name in sys.argv[1:] or known:
        for figure in import_module(f"benchmarks.bench_{name}").run():
            print(figure, flush=True)
