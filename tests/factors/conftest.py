import pytest


@pytest.fixture
def spectrum(write):
    """The keys that replace a case's load by blocks of (range, mean, count)."""

    def keys(*blocks):
        rows = [",".join(map(str, block)) for block in blocks]
        path = write("blocks.csv", "\n".join(["range,mean,count", *rows]))
        return {"load.spectrum": str(path), "load.stress_range": None, "load.stress_ratio": None}

    return keys
