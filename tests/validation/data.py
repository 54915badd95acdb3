"""The published measurements that the validation reads, and the folder that holds them."""

import csv
from pathlib import Path
from typing import NamedTuple

from tests.support import SHARED_DATA

_DENG = "Deng et al. (2025), doi:10.1038/s41597-025-06067-5"
_KEYHOLE = "the SAE keyhole tests of Tucker and Bussa (1975)"
_OF_A_TEST = (
    "series",
    "type",
    "treatment",
    "condition",
    "loading",
    "thickness",
    "yield_strength",
    "tensile_strength",
    "stress_ratio",
    "stress_range",
    "cycles",
    "runout",
)
SERIES = "weld-series.csv"


class Needed(NamedTuple):
    source: str
    columns: tuple[str, ...] = ()


FILES = {
    SERIES: Needed(_DENG, ("group", "metal", *_OF_A_TEST)),
    "weld-long-lives.csv": Needed(_DENG, _OF_A_TEST),
    "weld-spectrum-tests.csv": Needed(_DENG, ("spectrum", *_OF_A_TEST)),
    "steels.csv": Needed("github.com/dumbbellcollector/Fatigue-life-Prediction"),
    "sae-keyhole-tests.json": Needed(_KEYHOLE),
    "sae-transmission.txt": Needed(_KEYHOLE),
}
folder = SHARED_DATA  # the script's argument replaces it


def data_file(name):
    return Path(folder) / name


def read_rows(name):
    with data_file(name).open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def what_is_lacking():
    """A sentence for each file that is absent or lacks a column, by the file's name."""
    lacking = {}
    for name, needed in FILES.items():
        path = data_file(name)
        if not path.is_file():
            lacking[name] = f"{path} is missing. It is made from {needed.source}."
            if needed.columns:
                lacking[name] += f" It needs the columns {', '.join(needed.columns)}."
        elif needed.columns:
            first = next(iter(read_rows(name)), {})
            if absent := [column for column in needed.columns if column not in first]:
                lacking[name] = f"{path} has no rows with the columns {', '.join(absent)}."
    return lacking
