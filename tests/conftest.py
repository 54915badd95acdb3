import json
import os
import subprocess

import pytest
from hypothesis import settings

from tests.terminal import WELDFAT

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests share the cores among themselves
os.environ["WELDFAT_TRACEBACK"] = "1"  # a fault of weldfat's own must not pass for an input error
os.environ.setdefault("PYTHONIOENCODING", "utf-8")  # as the tests read it, on any system
settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=100, database=None
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def every_field_is_listed():
    """Whatever any test calculates, `--columns` must know its fields."""
    from weldfat import api
    from weldfat.commands.field_names import known_fields

    run_on = api.run_on

    def checked(command, *arguments):
        results = run_on(command, *arguments)
        own = {*results.fields} - {*results.passed_through, *results.keys}
        assert own <= known_fields(command, own), own - known_fields(command, own)
        return results

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(api, "run_on", checked)
        yield


@pytest.fixture
def cli(tmp_path):
    """Runs the program as a user would, in a folder of its own."""

    def run(*arguments, **options):
        command = [WELDFAT, *map(str, arguments)]
        done = subprocess.run(
            command, cwd=tmp_path, capture_output=True, encoding="utf-8", **options
        )
        assert "Traceback" not in done.stderr, done.stderr
        done.json = lambda: json.loads(done.stdout)
        return done

    return run


@pytest.fixture
def meshioplusplus():
    return pytest.importorskip("meshioplusplus", reason="needs the fe extra")


@pytest.fixture
def write(tmp_path):
    """Writes text or bytes to a file in the test's folder, and returns its path."""

    def write_file(name, content):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write_file
