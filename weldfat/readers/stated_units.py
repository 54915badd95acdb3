"""Units that a file states away from a column's header: in a line of text, or in a column.

Every reader settles its columns' units here, so that none of these is lost.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from weldfat.errors import InputError
from weldfat.readers.names import normal_name, shorten
from weldfat.readers.units import (
    conversion,
    fits,
    is_load_unit,
    is_logged_unit,
    is_stress_unit,
    name_and_unit,
    root_of_density,
)

SIGNAL = "signal"  # stands for the unit of a column that may be in any, as a history's may
_LABEL = r"(?:units?|einheit(?:en)?|unités?|unites?|unidad(?:es)?|uom)"
_HEADING = rf"(.*?)_?{_LABEL}(?:_(?:of_)?(.*))?"
_LABELLED_LINE = rf"(?i)(.*?){_LABEL}(?![a-z])(?:[ _]label| of \w+| are| is)?[\s\"]*(.+)"
# Such as "All stresses in ksi" or "Stress [ksi]".
_SENTENCE = r"(?i)(.*?)(?:\bin\s|[(\[:=]|^)\s*([^\s()\[\],;:=]+)[\s)\].,;\"]*"
_STRESS = r"stress(es)?|spannung(en|s)?|sig(ma|(?![a-z]))|\u03c3|contrainte"
_OF_STRESS = rf"(?i){_STRESS}"
_OF_THE_DATA = rf"{_OF_STRESS}|value|werte|data|load|signal|range|amplitude|psd|density|^\W*$"
_OF_A_SETTING = r"(?i)modul|yield|tensile|strength|temperat|pressure|\brate|time|zeit|freq|^x$"
# One word, or a quotient. With digits or spaces, a text is rather the name of a machine.
_LIKE_A_UNIT = r"(?i)(?!(si|metric|none|n/a|nan)$)([^\W\d_]{2,}|[^\W\d_]+(/| per )[^\W\d].*)"
_LONGEST_LINE = 300  # characters
_MOST_WORDS = 50  # distinct ones, in a column of units


class StatedUnit(NamedTuple):
    """A unit, the `place` in which it stands, and the `subject` that it is said of, if any.

    A column that gives `other` units in other rows has those too.
    """

    unit: str
    subject: str
    place: str
    other: tuple[str, ...] = ()
    column: int | None = None


def _is_known(text: str) -> bool:
    return is_logged_unit(text) or bool(root_of_density(text))


def _is_stress(text: str) -> bool:
    return is_stress_unit(root_of_density(text) or text)


def units_in_lines(lines: Iterable[str]) -> list[StatedUnit]:
    """The units in lines such as "# Units: s, ksi" and "All stresses in ksi"."""
    stated = []
    for line in lines:
        text = line.strip(' \t,;"#%/!*')
        if len(text) > _LONGEST_LINE:
            continue
        place = f'the line "{shorten(text, 40)}"'
        labelled = re.fullmatch(_LABELLED_LINE, text)
        sentence = re.fullmatch(_SENTENCE, text)
        if labelled:
            subject = normal_name(labelled[1]).strip("_")
            stated += [StatedUnit(unit, subject, place) for unit in _listed_units(labelled[2])]
        elif sentence and _is_stress(sentence[2].rstrip(".")):
            is_of_data = re.search(_OF_THE_DATA, sentence[1])
            if is_of_data and not re.search(_OF_A_SETTING, sentence[1]):
                stated.append(StatedUnit(sentence[2].rstrip("."), "", place))
    return stated


def _listed_units(text: str) -> list[str]:
    """The units in the text that follows a label such as "Units"."""
    pieces = [piece.strip(' ".[]') for piece in re.split(r"[,;:=|\t]", text)]
    pieces = [piece for piece in pieces if piece]
    units = []
    for piece in pieces:
        words = [word for word in re.split(r"[\s()\[\]]+", piece) if word]
        if _is_known(piece):
            units.append(piece.strip("()"))
        elif all(map(_is_known, words)) and words[:1] != ["in"]:
            units += words
        elif not re.search(r"(?<![\w^])\d", piece):  # with a number, it is a quantity
            units += [word for word in words if _is_stress(word) or is_load_unit(word)]
    is_lone_value = len(pieces) == 1 and text.startswith((":", "="))
    if not units and is_lone_value and re.fullmatch(_LIKE_A_UNIT, pieces[0]):
        return pieces
    return units


def distinct_words(cells: Iterable[str]) -> list[str]:
    """A column's texts, each once. A spreadsheet's apostrophe and any brackets are left off."""
    words = (cell.strip().removeprefix("'").strip("[]") for cell in dict.fromkeys(cells))
    return [word for word in dict.fromkeys(words) if word not in ("", "-")]


def subject_of_heading(header: str) -> str | None:
    """What a column such as "Stress unit" gives the unit of. It is None for any other column."""
    match = re.fullmatch(_HEADING, normal_name(re.sub(r"[():.]", " ", header)))
    return "".join(match.groups("")) if match else None


def unit_in_column(header: str, cells: Sequence[str], index: int) -> StatedUnit | None:
    """The unit that a column gives. One called "unit" may instead hold the names of machines."""
    subject = subject_of_heading(header)
    if subject is None and not _is_stress(next(filter(None, cells), "").strip()):
        return None
    words = distinct_words(cells)
    known = [word for word in words[:_MOST_WORDS] if _is_known(word)]
    if subject is None and len(known) < len(words):
        return None
    is_of_stress = re.search(_OF_STRESS, subject or "")
    is_unknown_unit = len(words) == 1 and re.fullmatch(_LIKE_A_UNIT, words[0])
    if not words or not (known or is_of_stress or is_unknown_unit):
        return None
    unit = (known or words)[0]
    place = f'the column "{shorten(header, 30)}"' if header else f"column {index + 1}"
    other = tuple(word for word in words if word != unit)
    return StatedUnit(unit, subject or "", place, other, index)


def settled_unit(
    header: str, target: str, stated: Sequence[StatedUnit], headers: Collection[str] = ()
) -> str:
    """A column's unit: that in its `header`, or else the one that is `stated` for it elsewhere.

    `target` is the unit that weldfat wants of the column, or SIGNAL. `headers` are those of all
    columns of numbers. Statements that disagree are an error.
    """
    name, own = name_and_unit(header)
    concerning = [each for each in stated if _concerns(each, name, target, headers)]
    by_name = [each for each in concerning if _is_called(name, each.subject)]
    candidates = _of_the_kind(by_name, name, target) or _of_the_kind(concerning, name, target)
    for each in candidates:
        _refuse_mixed_rows(each)
    if own:
        _refuse_contradiction(header, own, candidates)
        return own
    if not candidates:
        return ""
    first = candidates[0]
    for each in candidates:
        if not are_same(each.unit, first.unit):
            raise InputError(
                f'{first.place} gives the unit "{first.unit}", and {each.place} "{each.unit}"; '
                'keep one unit, and put it in the header, as in "stress (MPa)"'
            )
    return first.unit


def are_same(unit: str, other: str) -> bool:
    """Whether two texts name one unit, as MPa and N/mm2 do."""
    unit = root_of_density(unit) or unit
    other = root_of_density(other) or other
    for target in ("MPa", "mm", "strain"):
        if fits(unit, target) and fits(other, target):
            ratio = conversion(unit, target)[0] / conversion(other, target)[0]
            return round(ratio, 9) == 1
    return unit.lower() == other.lower()


def _is_called(header: str, subject: str) -> bool:
    pattern = rf"(?<![a-z\d]){re.escape(subject)}(?![a-z\d])"
    return bool(subject and re.search(pattern, normal_name(header)))


def _concerns(stated: StatedUnit, name: str, target: str, headers: Collection[str]) -> bool:
    """Whether a unit may be said of this column, and not of another one or of a setting."""
    if _is_called(name, stated.subject):
        return True
    if target == "MPa" and re.fullmatch(_STRESS, stated.subject):
        return True
    if any(_is_called(header, stated.subject) for header in headers):
        return False
    return fits(stated.unit, "Hz") or not re.search(_OF_A_SETTING, stated.subject)


def _of_the_kind(stated: Sequence[StatedUnit], name: str, target: str) -> list[StatedUnit]:
    """The statements whose unit could be that of this column."""
    if target not in ("MPa", SIGNAL):
        return [each for each in stated if fits(each.unit, target)]
    stresses = [each for each in stated if any(map(_is_stress, (each.unit, *each.other)))]
    lengths = [each for each in stated if fits(each.unit, "mm")]
    is_called_stress = target == "MPa" or re.search(_OF_STRESS, name)
    if stresses and (is_called_stress or lengths):
        return stresses
    if is_called_stress and lengths:  # a system of units, such as "N, mm"
        area = f"{lengths[0].unit}2"
        quotients = [each._replace(unit=f"{each.unit}/{area}") for each in stated]
        return [each for each in quotients if is_stress_unit(each.unit)]
    others = ("s", "Hz", "C", "deg", "cycles")
    return [each for each in stated if not any(fits(each.unit, other) for other in others)]


def _refuse_mixed_rows(stated: StatedUnit) -> None:
    for other in stated.other:
        if not are_same(stated.unit, other):
            raise InputError(
                f'{stated.place} has both "{shorten(stated.unit, 20)}" and '
                f'"{shorten(other, 20)}"; give all rows in one unit'
            )


def _refuse_contradiction(header: str, own: str, stated: Sequence[StatedUnit]) -> None:
    """Refuse a unit of stress that is not the header's. Beside a force, it is another column's."""
    stresses = [each for each in stated if _is_stress(each.unit)]
    is_other_quantity = _is_known(own) and not _is_stress(own)
    if not stresses or is_other_quantity or any(are_same(each.unit, own) for each in stresses):
        return
    raise InputError(
        f'{stresses[0].place} gives the unit "{stresses[0].unit}", which contradicts the header '
        f'"{shorten(header, 40)}"; keep the one that is right'
    )
