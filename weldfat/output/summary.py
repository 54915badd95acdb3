"""The table of records for people: a few columns of each command, and what tells the rows apart."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from weldfat.output.headings import FIELD_UNITS, HEADINGS, SHOWN
from weldfat.output.lives import BESIDE, LIFE_FIELDS, life_figure
from weldfat.output.series import names_repeat
from weldfat.output.units import Units
from weldfat.output.words import figure, printable
from weldfat.results import LIST_FIELDS, Results, is_static_limit

STATIC_MARK = "*"
_LEVEL_FIELDS = ("stress_range", "stress_ratio", "max_stress")
_SAME_RATIO = 1e-6  # figures that differ by less than this share are the same but for rounding
_SAME_LEVEL = 1e-9  # likewise for the difference between two load levels
# The values of the field `prediction`, as they stand in a narrow column.
_SHORT_PREDICTIONS = {
    "crack initiation": "initiation",
    "crack growth": "growth",
    "total life": "total",
}


class Tone(Enum):
    """What a cell's colour tells, where the screen has colours."""

    PLAIN = auto()
    GOOD = auto()
    BAD = auto()
    WARNING = auto()
    ASSUMED = auto()


# Both are by the field `passes`.
_VERDICT_WORDS = {True: "met", False: "MISSED", None: "-"}
_VERDICT_TONES = {True: Tone.GOOD, False: Tone.BAD, None: Tone.PLAIN}


class TableColumn(NamedTuple):
    """`heading` has a line for each word. A label is text, and stands on the left.

    A column that `tells` the rows apart stays beside the figures, however narrow the screen is.
    `tones` has one for each cell, or is empty if all are plain.
    """

    field: str
    heading: Sequence[str]
    cells: Sequence[str]
    is_label: bool = False
    tells: bool = False
    tones: Sequence[Tone] = ()


def summary_columns(command: str, results: Results, units: Units) -> list[TableColumn]:
    """Labels, the keys that vary, the command's figures, and a mark for a warning or an error."""
    converted = units.results(results)
    table = _kind_of_table(command, results)
    fields = _shown_fields(table, results)
    telling = _telling_fields(results, fields)
    columns = [*_labels(table, results), *_key_columns(converted, fields, units)]
    for field in fields:
        if field == "site_stress_range":
            columns.append(_site_column(results))
        columns.append(_figure_column(table, converted, field, units, tells=field in telling))
    marks = _mark_column(table, results)
    if any(marks.cells):
        columns.append(marks)
    return columns


def _kind_of_table(command: str, results: Results) -> str:
    """The name of the table's fields in `SHOWN`."""
    if command == "life" and results.has_points:
        return "seam-life"
    if command == "kt" and "profile_smoothing" in results.columns:
        return "scan-kt"
    return command


def _shown_fields(table: str, results: Results) -> list[str]:
    """The table's fields, without those that are empty or would tell nothing here."""
    fields = [field for field in SHOWN[table] if _has_values(results, field)]
    hidden = set()
    if "life_years" in fields and "time_to_failure" in fields:
        is_long = np.nanmin(results.columns["life_years"]) >= 1
        hidden.add("time_to_failure" if is_long else "life_years")
    if "overall_value" in fields and results.values("overall_value") == results.values("value"):
        hidden.add("overall_value")
    if "root_cycles" not in fields:
        hidden.add("toe_cycles")
    if not _is_sum_of_stages(results):
        hidden.update(("initiation_cycles", "growth_cycles"))
    if "code_cycles" in fields and _has_several_methods(results):
        hidden.add("code_cycles")  # design-curve can have a row of its own
    if "site_stress_range" in fields and not _has_sites_to_tell(table, results):
        hidden.add("site_stress_range")
    return [field for field in fields if field not in hidden]


def _has_several_methods(results: Results) -> bool:
    return len(set(results.values("method")) - {None}) > 1


def _figure_column(
    table: str, converted: Results, field: str, units: Units, tells: bool
) -> TableColumn:
    words, unit = HEADINGS[field]
    if table == "seams" and unit == "mm":
        unit = ""  # these lengths are in the unit of the model's file
    heading = [line.replace("_", " ") for line in words.split()]
    if unit not in ("", "exact", "time"):
        heading.append(units.name(unit))
    if table == "sn-curve":  # its lives are asked for, and are no predictions
        cells = _cells(converted, field, unit)
    else:
        cells = _figures(converted, field, unit)
    tones = []
    if field == "passes":
        tones = [_VERDICT_TONES[passes] for passes in converted.values(field)]
    return TableColumn(field, heading, cells, is_label=field == "seam", tells=tells, tones=tones)


def _mark_column(table: str, results: Results) -> TableColumn:
    """A sign for each record that is a static limit, has failed, or has a warning."""
    nothing = [None] * len(results)
    errors = results.columns.get("error", nothing)
    warnings = results.columns.get("warnings", nothing)
    static_limits = is_static_limit(results) if table == "sn-curve" else nothing
    marks = []
    tones = []
    for is_static, error, warning in zip(static_limits, errors, warnings, strict=True):
        if is_static:
            marks.append(STATIC_MARK)
            tones.append(Tone.PLAIN)
        elif error:
            marks.append("error")
            tones.append(Tone.BAD)
        elif warning:
            marks.append("!")
            tones.append(Tone.WARNING)
        else:
            marks.append("")
            tones.append(Tone.PLAIN)
    return TableColumn("mark", [""], marks, is_label=True, tones=tones)


def _is_sum_of_stages(results: Results) -> bool:
    """Whether each life is the cycles to a crack plus those of growth, where it has both."""
    if "model_cycles" not in results.columns:
        return True
    with np.errstate(invalid="ignore", divide="ignore"):
        ratios = results.columns["cycles"] / results.columns["model_cycles"]
    return not (np.abs(ratios - 1) > _SAME_RATIO).any()


def _telling_fields(results: Results, fields: Sequence[str]) -> set[str]:
    """The fields that are compared, and those in which the load levels of one joint differ."""
    telling = {key.partition(".")[2] for key in results.compared}
    is_same_joint = np.diff(results.joints) == 0
    for field in _LEVEL_FIELDS:
        if field not in fields:
            continue
        change = np.abs(np.diff(results.columns[field]))
        differs = is_same_joint & (change > _SAME_LEVEL)
        if differs.any():
            telling.add(field)
        is_same_joint = is_same_joint & ~differs
    return telling


def field_columns(results: Results, units: Units) -> list[TableColumn]:
    """Each field under its own name, as `--columns` asks for it, with any unit that is not ours."""
    results = units.results(results)
    columns = []
    for field, values in results.columns.items():
        _, unit = HEADINGS.get(field, ("", ""))
        if field in LIST_FIELDS:
            cells = [printable(" | ".join(lines)) for lines in results.values(field)]
        else:
            cells = _cells(results, field, unit)
        # The prefix keeps each from being taken for a column that may give way.
        name = f"chosen {field.replace('.', ' ')}"
        is_label = values.dtype.kind != "f"
        heading = [printable(field)]
        own_unit = results.keys.get(field, FIELD_UNITS.get(field, ""))
        if units.name(own_unit) != own_unit and not (results.has_points and field in ("x", "y")):
            heading.append(units.name(own_unit))
        columns.append(TableColumn(name, heading, cells, is_label))
    return columns


def _has_sites_to_tell(command: str, results: Results) -> bool:
    """Whether a governing site has other than the stated stress. A lone life's verdict tells it."""
    if command == "life" and len(results) == 1:
        return False
    at_site = results.columns["site_stress_range"]
    stated = results.columns["stress_range"]
    differs = np.abs(at_site - stated) > _SAME_RATIO * stated
    return bool(differs.any()) or "back" in results.values("face")


def _site_column(results: Results) -> TableColumn:
    sites = zip(results.values("failure_site"), results.values("face"), strict=True)
    cells = [f"{site}, {face}" if site else "-" for site, face in sites]
    return TableColumn("site", ["site,", "face"], cells)


def _has_values(results: Results, field: str) -> bool:
    column = results.columns.get(field, np.array([]))
    if column.dtype.kind == "f":
        return not np.isnan(column).all()
    return bool((column != np.array(None)).any())


def _cells(results: Results, field: str, unit: str) -> list[str]:
    values = results.values(field)
    if field == "passes":
        return [_VERDICT_WORDS[value] for value in values]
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
        if len(set(results.values("case"))) > 1:
            fields.append("case")
        if names_repeat(results):
            fields.append("file")
        fields += results.passed_through[:1]
    labels = [_label_column(results, field) for field in fields]
    if "applicable" not in results.columns:
        return labels
    is_unsuited = np.equal(results.columns["applicable"], False)
    if command == "sn-curve":
        is_unsuited &= ~is_static_limit(results)
    if _has_several_methods(results) or is_unsuited.any():
        labels.append(_label_column(results, "method"))
        labels.append(_prediction_column(results))
    return labels


def _label_column(results: Results, field: str) -> TableColumn:
    return TableColumn(field, [printable(field)], _cells(results, field, ""), is_label=True)


def _prediction_column(results: Results) -> TableColumn:
    cells = []
    kinds = zip(results.values("prediction"), results.values("level"), strict=True)
    for prediction, level in kinds:
        short = _SHORT_PREDICTIONS.get(prediction, prediction)
        cells.append(f"{short}, {level}" if prediction else "")
    return TableColumn("predicts", ["predicts"], cells, is_label=True)


def _key_columns(results: Results, fields: Sequence[str], units: Units) -> list[TableColumn]:
    """The keys that vary, unless the table has the same figures already."""
    columns = []
    for key, unit in results.keys.items():
        name = key.partition(".")[2]
        cells = _cells(results, key, "time" if unit == "s" else unit)
        has_own_column = name in (*fields, "method") and name in results.columns
        if has_own_column and _cells(results, name, unit) == cells:
            continue
        if len(set(cells)) > 1 or len(results) == 1:
            heading = [word for word in re.split("[._]", name) if word != unit.lower()]
            if unit not in ("", "fraction", "s"):
                heading.append(units.name(unit))
            is_label = results.columns[key].dtype.kind != "f"
            tells = key in results.compared
            columns.append(TableColumn(key, heading, cells, is_label, tells))
    return columns
