import re
from pathlib import Path

import nbclient
import nbformat
import pytest

FOLDER = Path(__file__).parents[1] / "notebooks"
NOTEBOOKS = sorted([*FOLDER.glob("*.ipynb"), *FOLDER.glob("solutions/*.ipynb")])
# Run ahead of each notebook: any look-up or connection beyond this computer is noted and refused.
GUARD = """
import sys
outside = []
def guard(event, arguments):
    if event in ("socket.getaddrinfo", "socket.connect"):
        host = arguments[0] if event == "socket.getaddrinfo" else arguments[1][0]
        if host not in ("127.0.0.1", "localhost", "::1", "/", None):
            outside.append(host)
            raise OSError(host)
sys.addaudithook(guard)
"""


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: str(path.relative_to(FOLDER)))
@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Proactor event loop")  # Jupyter's client, on Windows
def test_it_runs_offline_from_top_to_bottom(path, tmp_path):
    notebook = nbformat.read(path, 4)
    cell = nbformat.v4.new_code_cell
    notebook.cells = [cell(GUARD), *notebook.cells, cell("assert not outside, outside")]
    nbclient.execute(notebook, cwd=tmp_path, timeout=600)
    for ran in notebook.cells:
        outputs = ran.get("outputs", [])
        errors = "".join(output.text for output in outputs if output.get("name") == "stderr")
        assert not re.sub(r"Compiling the engine.*\n", "", errors)  # said only on an empty cache
        if ran.cell_type == "code" and ran.source.splitlines()[-1].startswith("charts."):
            assert "image/svg+xml" in outputs[-1].data
