import os
import platform
import subprocess
import sys
from argparse import ArgumentParser
from importlib.metadata import version

from . import processor

OF_THE_KERNELS = ("sweeps", "runs", "own_investors", "beyond")  # once for each instruction set
PARTS = (*OF_THE_KERNELS, "engines", "scaling", "reading", "page", "lessons", "room", "optimiser")

if __name__ == "__main__":
    parser = ArgumentParser("python -m benchmarks", description="Prints Markdown tables.")
    parser.add_argument("--only", choices=PARTS, help="Default: all, in about an hour.")
    only = parser.parse_args().only
    print(
        f"{processor.name()}, {os.cpu_count()} cores, Python {platform.python_version()}, "
        f"Mesa {version('mesa')}, Numba {version('numba')}"
    )
    sets = list(processor.instruction_sets().items())
    for part in [only] if only else PARTS:
        one = sets[-1:] if part in ("page", "lessons", "room", "optimiser") else sets[:1]
        for instructions, environment in sets if part in OF_THE_KERNELS else one:
            print(f"\n## {part}, with {instructions}", flush=True)
            # Numba chooses its instructions once in a process.
            program = f"from benchmarks.{part} import main; main()"
            subprocess.run([sys.executable, "-c", program], env=environment, check=True)
