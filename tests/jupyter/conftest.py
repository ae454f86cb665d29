import pytest

from support.notebook import Notebook


@pytest.fixture(scope="session")
def shared_notebook(tmp_path_factory):
    notebook = Notebook(tmp_path_factory.mktemp("notebook"))
    yield notebook
    notebook.close()


@pytest.fixture
def notebook(shared_notebook):
    """One kernel serves most tests, since each takes a second to start."""
    shared_notebook.run(":reset\n:lang tengo\n:reset")
    return shared_notebook


@pytest.fixture
def open_notebook(tmp_path):
    """Starts a kernel of its own, registered with the given options."""
    opened = []

    def open_notebook(*options):
        opened.append(Notebook(tmp_path, *options))
        return opened[-1]

    yield open_notebook
    for notebook in opened:
        notebook.close()
