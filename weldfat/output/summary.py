"""The table of records for people: a few columns of each command, and what tells the rows apart."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weldfat.output.headings import HEADINGS, SHOWN
from weldfat.output.lives import BESIDE, LIFE_FIELDS, life_figure
from weldfat.output.series import names_repeat
from weldfat.output.units import Units
from weldfat.output.words import figure, printable
from weldfat.results import LIST_FIELDS, Results, is_static_limit

STATIC_MARK = "*"
_LEVEL_FIELDS = ("stress_range", "stress_ratio", "max_stress")


class TableColumn(NamedTuple):
    """`heading` has a line for each word. A label is text, and stands on the left.

    A column that `tells` the rows apart stays beside the figures, however narrow the screen is.
    """

    field: str
    heading: Sequence[str]
    cells: Sequence[str]
    is_label: bool = False
    tells: bool = False


def summary_columns(command: str, results: Results, units: Units) -> list[TableColumn]:
    """Labels, the keys that vary, the command's figures, and a mark for a warning or an error."""
    shown = units.results(results)
    command = "seam-life" if command == "life" and results.has_points else command
    command = "scan-kt" if command == "kt" and "profile_smoothing" in results.columns else command
    fields = [field for field in SHOWN[command] if _has_values(results, field)]
    if "life_years" in fields and "time_to_failure" in fields:
        is_long = np.nanmin(results.columns["life_years"]) >= 1
        fields.remove("time_to_failure" if is_long else "life_years")
    if "root_cycles" not in fields:
        fields = [field for field in fields if field != "toe_cycles"]
    if not _is_sum_of_stages(results):
        fields = [field for field in fields if field not in ("initiation_cycles", "growth_cycles")]
    if "code_cycles" in fields and len(set(results.values("method")) - {None}) > 1:
        fields.remove("code_cycles")  # design-curve can have a row of its own
    if "site_stress_range" in fields and not _has_sites_to_tell(command, results):
        fields.remove("site_stress_range")
    columns = [*_labels(command, results), *_key_columns(shown, fields, units)]
    telling = _telling_fields(results, fields)
    for field in fields:
        if field == "site_stress_range":
            columns.append(_site_column(results))
        words, unit = HEADINGS[field]
        unit = "" if (command, unit) == ("seams", "mm") else unit  # they are in the file's
        heading = [line.replace("_", " ") for line in words.split()]
        heading += [units.name(unit)] * (unit not in ("", "exact", "time"))
        cells = (
            _cells(shown, field, unit) if command == "sn-curve" else _figures(shown, field, unit)
        )
        columns.append(TableColumn(field, heading, cells, field == "seam", field in telling))
    errors, warnings = (
        results.columns.get(f, [None] * len(results)) for f in ("error", "warnings")
    )
    marks = ["error" if e else "!" if w else "" for e, w in zip(errors, warnings, strict=True)]
    if command == "sn-curve":
        for row in np.flatnonzero(is_static_limit(results)).tolist():
            marks[row] = STATIC_MARK
    return columns + [TableColumn("mark", [""], marks, True)] * any(marks)


def _is_sum_of_stages(results: Results) -> bool:
    """Whether each life is the cycles to a crack plus those of growth, where it has both."""
    if "model_cycles" not in results.columns:
        return True
    with np.errstate(invalid="ignore", divide="ignore"):
        ratios = results.columns["cycles"] / results.columns["model_cycles"]
    return not (np.abs(ratios - 1) > 1e-6).any()


def _telling_fields(results: Results, fields: Sequence[str]) -> set[str]:
    """Those that are compared, and those in which the load levels of one joint differ."""
    telling = {key.partition(".")[2] for key in results.compared}
    is_same_joint = np.diff(results.joints) == 0
    for field in filter(fields.__contains__, _LEVEL_FIELDS):
        differs = is_same_joint & (np.abs(np.diff(results.columns[field])) > 1e-9)
        if differs.any():
            telling.add(field)
        is_same_joint = is_same_joint & ~differs
    return telling


def field_columns(results: Results) -> list[TableColumn]:
    """Each field under its own name, as `--columns` asks for it."""
    columns = []
    for field, values in results.columns.items():
        unit = HEADINGS.get(field, ("", ""))[1]
        if field in LIST_FIELDS:
            cells = [printable(" | ".join(lines)) for lines in results.values(field)]
        else:
            cells = _cells(results, field, unit)
        # The prefix keeps each from being taken for a column that may give way.
        name = f"chosen {field.replace('.', ' ')}"
        columns.append(TableColumn(name, [printable(field)], cells, values.dtype.kind != "f"))
    return columns


def _has_sites_to_tell(command: str, results: Results) -> bool:
    """Whether a governing site has other than the stated stress. A lone life's verdict tells it."""
    if command == "life" and len(results) == 1:
        return False
    ranges = results.columns["site_stress_range"], results.columns["stress_range"]
    differs = np.abs(ranges[0] - ranges[1]) > 1e-6 * ranges[1]
    return bool(differs.any()) or "back" in results.values("face")


def _site_column(results: Results) -> TableColumn:
    sites = zip(results.values("failure_site"), results.values("face"), strict=True)
    cells = [f"{site}, {face}" if site else "-" for site, face in sites]
    return TableColumn("site", ["site,", "face"], cells)


def _has_values(results: Results, field: str) -> bool:
    column = results.columns.get(field, np.array([]))
    return bool((~np.isnan(column) if column.dtype.kind == "f" else column != np.array(None)).any())


def _cells(results: Results, field: str, unit: str) -> list[str]:
    values = results.values(field)
    if field == "passes":
        return [{True: "met", False: "MISSED", None: "-"}[value] for value in values]
    texts = {value: figure(value, unit) for value in set(values)}
    return [texts[value] for value in values]


def _figures(results: Results, field: str, unit: str) -> list[str]:
    """The cells of a field, with each life that is beyond the tests as a bound."""
    if field not in LIFE_FIELDS or "beyond_tests" not in results.columns:
        return _cells(results, field, unit)
    needed = results.select(list(dict.fromkeys([field, *BESIDE])))
    return [life_figure(record, field, unit) for record in needed]


def _labels(command: str, results: Results) -> list[TableColumn]:
    """The columns of text that tell the records apart."""
    fields = []
    if results.is_batch:
        fields += ["case"] * (len(set(results.values("case"))) > 1)
        if names_repeat(results):
            fields.append("file")
        fields += results.passed_through[:1]
    labels = [TableColumn(f, [printable(f)], _cells(results, f, ""), True) for f in fields]
    if "applicable" not in results.columns:
        return labels
    is_unsuited = np.equal(results.columns["applicable"], False)
    if command == "sn-curve":
        is_unsuited &= ~is_static_limit(results)
    if len(set(results.values("method")) - {None}) > 1 or is_unsuited.any():
        kinds = zip(results.values("prediction"), results.values("level"), strict=True)
        predicts = [
            f"{what.removeprefix('crack ').removesuffix(' life')}, {level}" if what else ""
            for what, level in kinds
        ]
        labels.append(TableColumn("method", ["method"], _cells(results, "method", ""), True))
        labels.append(TableColumn("predicts", ["predicts"], predicts, True))
    return labels


def _key_columns(results: Results, fields: Sequence[str], units: Units) -> list[TableColumn]:
    """The keys that vary, unless the table has the same figures already."""
    columns = []
    for key, unit in results.keys.items():
        name = key.partition(".")[2]
        cells = _cells(results, key, "time" if unit == "s" else unit)
        is_shown = name in (*fields, "method") and name in results.columns
        is_shown = is_shown and _cells(results, name, unit) == cells
        if not is_shown and (len(set(cells)) > 1 or len(results) == 1):
            heading = [
                *(word for word in re.split("[._]", name) if word != unit.lower()),
                *[units.name(unit)] * (unit not in ("", "fraction", "s")),
            ]
            is_label = results.columns[key].dtype.kind != "f"
            columns.append(TableColumn(key, heading, cells, is_label, key in results.compared))
    return columns
