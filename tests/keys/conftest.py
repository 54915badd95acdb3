import pytest

from tests.keys.files import write_files


@pytest.fixture(scope="session")
def folder_of_files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keys")
    write_files(folder)
    return folder


@pytest.fixture(autouse=True)
def among_the_files(folder_of_files, monkeypatch):
    """The cases name their files without a folder, so that a failure can be run anywhere."""
    monkeypatch.chdir(folder_of_files)
