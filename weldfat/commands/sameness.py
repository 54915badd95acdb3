"""Whether two runs have the same records. `resolve` checks the case that it writes by this."""

import numpy as np

from weldfat.results import Column, Results

_TOLERANCE = 1e-6  # a share of each number
_ROUNDING_NOISE = 1e-12  # in any unit; it lets a number that is all but zero equal zero

_FREE_TEXT = ("assumptions", "warnings", "error", "reason")
# These only say where Kt, Kf, a class or a property came from, which is now the case itself.
_OF_ORIGIN = (
    "kt_method",
    "detail_rule",
    "estimate",
    "estimated",
    "material_length",
    "notch_sensitivity",
    "effective_distance",
)
# A record has a Kt only where its Kf came from one. Where both records have it, it must agree.
_BEHIND_KF = ("kt", "kt_bending", "kt_torsion")


def are_same(first: Results, second: Results) -> bool:
    """Whether both have the same records and fields, with the same values.

    Each record must also have as many warnings as before. A value that silences a warning vouches
    for what was only assumed, and one that raises a warning disagrees with another key.
    """
    fields = _compared_fields(first)
    if len(first) != len(second) or fields != _compared_fields(second):
        return False
    if _failures(first) != _failures(second):
        return False
    if _warning_counts(first) != _warning_counts(second):
        return False
    fields |= {name for name in _BEHIND_KF if name in first.columns and name in second.columns}
    return all(_is_same_column(first.columns[name], second.columns[name]) for name in fields)


def _compared_fields(results: Results) -> set[str]:
    return set(results.fields) - {*_FREE_TEXT, *_OF_ORIGIN, *_BEHIND_KF}


def _failures(results: Results) -> list[bool]:
    return [error is not None for error in results.values("error")]


def _warning_counts(results: Results) -> list[int]:
    return [len(warnings) for warnings in results.values("warnings")]


def _is_same_column(first: Column, second: Column) -> bool:
    if first.dtype.kind == "f" and second.dtype.kind == "f":
        return np.allclose(first, second, rtol=_TOLERANCE, atol=_ROUNDING_NOISE, equal_nan=True)
    return bool(first.tolist() == second.tolist())
