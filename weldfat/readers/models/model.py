"""Reads a solved model by the reader that its file calls for."""

from pathlib import Path

from weldfat.errors import InputError, located
from weldfat.readers.models import frd
from weldfat.readers.models.foreign import FORMATS, read_foreign
from weldfat.readers.models.solution import MOST_BYTES, Solution
from weldfat.readers.source import opened, read_whole

_UNREAD = {
    ".rpt": "an Abaqus report, which has no mesh",
    ".odb": "an Abaqus database",
    ".inp": "a solver's input, and not its result",
}


def read_solution(path: Path) -> Solution:
    """A .frd file is told by its content, and any other by the ending of its name."""
    ending = Path(path.name.lower().removesuffix(".gz")).suffix
    known = "give CalculiX's .frd, Ansys' .rst, Nastran's .op2, or a .vtu or .vtk file"
    with located(path):
        if ending in _UNREAD:
            raise InputError(f"is {_UNREAD[ending]}; {known}")
        with opened(path, MOST_BYTES) as source:
            if source.start.lstrip().startswith(frd.STARTS):
                return frd.parse_frd(read_whole(source, MOST_BYTES))
        if ending not in FORMATS:
            raise InputError(f"is no result file that weldfat reads; {known}")
        if not source.is_plain_file:
            raise InputError("is packed or piped, as only a .frd file may be; unpack it")
        return read_foreign(path, FORMATS[ending])
