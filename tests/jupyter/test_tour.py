from pathlib import Path

import nbformat
import pytest
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

from support.notebook import environment_in, install, kernel_manager

TOUR = Path(__file__).parents[2] / "examples" / "tour.ipynb"


def outputs(notebook):
    """For each cell: what it printed, and the text of what it showed. A PNG's bytes depend on the library's version."""
    return [
        (
            "".join(output.get("text", "") for output in cell.outputs),
            [(sorted(output.data), output.data["text/plain"]) for output in cell.outputs if "data" in output],
        )
        for cell in notebook.cells
        if cell.cell_type == "code"
    ]


def test_the_tour_gives_the_outputs_that_it_was_saved_with(tmp_path):
    pytest.importorskip("pygame")
    install(tmp_path)
    tour = nbformat.read(TOUR, as_version=4)
    saved = outputs(tour)
    client = NotebookClient(tour, km=kernel_manager(tmp_path, AsyncKernelManager))
    client.execute(env=environment_in(tmp_path), cleanup_kc=True)
    nbformat.validate(tour)
    assert outputs(tour) == saved
    assert all(printed or shown for printed, shown in saved)
