"""Lives as a person should see them. One that no test bears out is shown as a bound."""

from collections.abc import Mapping
from math import inf
from typing import Any

from weldfat.output.words import figure
from weldfat.results import OVER_TESTED, TESTED_CYCLES

_IN_CYCLES = (
    "cycles",
    "lower_cycles",
    "upper_cycles",
    "initiation_cycles",
    "growth_cycles",
    "toe_cycles",
    "root_cycles",
    "cycles_without_residual_stress",
)
_IN_PROPORTION = ("life_years", "time_to_failure", "repeats", "life_margin")
LIFE_FIELDS = (*_IN_CYCLES, *_IN_PROPORTION)
BESIDE = ("cycles", "beyond_tests", "life_margin")


def life_figure(record: Mapping[str, Any], field: str, unit: str) -> str:
    """One of the `LIFE_FIELDS` of a record, which needs the `BESIDE` ones too."""
    value = record[field]
    if record.get("beyond_tests") is None or value in (None, inf):
        return figure(value, unit)
    if field in _IN_CYCLES:
        return OVER_TESTED if value > TESTED_CYCLES else figure(value, unit)
    if not record["beyond_tests"]:
        return figure(value, unit)
    # The field is in proportion to the life, so it is shown for the share that the tests cover.
    share = TESTED_CYCLES / record["cycles"]
    margin = record.get("life_margin") or 0
    if margin >= 1:  # a requirement that is met is a bound on the life too
        share = max(share, 1 / margin)
    return f"over {figure(value * share, unit or 'ratio')}"
