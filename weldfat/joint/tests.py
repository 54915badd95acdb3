"""The user's test results, as loads on specimens that are like the case's joint."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from weldfat.case.keys import SPECIMEN_TABLES
from weldfat.case.overrides import apply_overrides
from weldfat.case.values import Value
from weldfat.core.arrays import Floats, Ints, Mask, Numbers
from weldfat.core.loading.cycles import Cycle, Load
from weldfat.core.loading.waves import Waves
from weldfat.errors import InputError, located
from weldfat.joint.found_crack import is_cracked
from weldfat.joint.kt import KF, KT, STRESS_PATH, SUFFIXES
from weldfat.joint.load.components import (
    MISALIGNMENTS,
    is_loaded,
    is_misaligned,
    is_seam,
    service_keys,
)
from weldfat.joint.load.nominal import joint_channels, leading_cycle, nominal_load
from weldfat.results import Column
from weldfat.worksheet.sheet import Worksheet, once

if TYPE_CHECKING:
    from weldfat.readers.specimens import Specimens

_KEY = "tests.file"
_TESTS = "tests."
_OF_A_CRACK = ("crack_growth.initial_depth", "crack_growth.aspect_ratio")
_OF_THE_END = ("crack_growth.final_depth", "material.fracture_toughness")
_OF_A_MISALIGNMENT = ("joint.offset_restraint", "joint.span", "joint.span_ends")
_OF_THE_TOE = (
    "joint.type",
    "joint.toe_radius",
    "joint.flank_angle",
    "joint.undercut",
    "joint.cap_width",
    "joint.cap_height",
    "joint.profile",
)
_NOTCH_FACTORS = (*KF.values(), *KT.values(), *STRESS_PATH.values())
MOST_TESTS = 5000
_MOST_RANGE = 2e4  # MPa; more shows a slip of unit
_LEAST_PHASE = 1e-6  # radians; less is only rounding


@once
def case_specimens(sheet: Worksheet) -> "Specimens":
    from weldfat.readers.runouts import Choice
    from weldfat.readers.specimens import read_specimens

    column_key = "tests.runout_column"
    value_key = "tests.runout_value"
    column = sheet.choice(column_key) if sheet.has(column_key) else None
    value = sheet.choice(value_key) if sheet.has(value_key) else None
    with located(_KEY):
        return read_specimens(sheet.path(_KEY), Choice(column, value, column_key, value_key))


class TestLoads(NamedTuple):
    """The tests' cycles of nominal stress, by test and joint, and their outcome.

    `shape` holds the shares of axial stress and of bending in the `lead` cycle.
    """

    lead: Cycle
    shape: tuple[Numbers, Numbers]
    bending_phase: Floats | None
    cycles: Floats
    runout: Mask

    @classmethod
    def of(cls, sheet: Worksheet) -> "TestLoads":
        from weldfat.readers.spectrum import mean_at_ratio

        tests = case_specimens(sheet)
        if len(tests.cycles) > MOST_TESTS or tests.stress_range.max() > _MOST_RANGE:
            raise InputError(f"{_KEY}: takes up to {MOST_TESTS:,} tests, with ranges in MPa")
        sheet.pass_on(_KEY, tests.notes)
        stated = nominal_load(sheet, ratio_suffices=True)
        sign, phase = _bending_against_axial(sheet)
        lead = leading_cycle(sheet, stated)
        if is_mixed(sheet):
            lead = stated.axial + (stated.bending * sign).ordered
            sheet.note(
                "the tests' stress_range is taken as the sum of their axial and bending ranges, "
                "which are in the case's proportion"
            )
        fault = "are scaled from the case's load, which has no range; give it one"
        sheet.reject(lead.range == 0, "tests", fault)
        ratio = tests.stress_ratio[:, None]
        if np.isnan(ratio).any():
            if service_keys(sheet):
                sheet.lack(f"{_KEY}: stress_ratio", "under a service load, each test needs its own")
            sheet.note("tests without a stress_ratio are taken to have that of the load")
        spans = tests.stress_range[:, None]
        like_the_case = sheet.spread(lead.mean / lead.range) * spans
        mean = np.where(np.isnan(ratio), like_the_case, mean_at_ratio(spans, ratio))
        axial_share = stated.axial.range / lead.range
        bending_share = sign * stated.bending.range / lead.range
        cycle = Cycle(mean + spans / 2, mean - spans / 2)
        return cls(cycle, (axial_share, bending_share), phase, tests.cycles, tests.runout)

    def one_for_each_joint(self, test: Ints) -> "TestLoads":
        """The loads with only one cycle for each joint: that of its `test`."""
        joints = np.arange(len(test))
        lead = Cycle(self.lead.maximum[test, joints], self.lead.minimum[test, joints])
        return self._replace(lead=lead)

    def waves(self, scale: Numbers = 1.0) -> Waves:
        axial, bending = (self.lead * (share * scale) for share in self.shape)
        return Waves(Load(axial, bending), self.bending_phase)


def is_mixed(sheet: Worksheet) -> bool:
    return is_loaded(sheet, "axial") and is_loaded(sheet, "bending") and not is_seam(sheet)


def _bending_against_axial(sheet: Worksheet) -> tuple[Numbers, Floats | None]:
    """The sign of the case's bending beside its axial load, and any phase that is left."""
    products = joint_channels(sheet, ratio_suffices=True).products
    both = products[0, 0] * products[1, 1]
    if is_seam(sheet) or not both.any():  # a point's ranges have their signs already
        return 1.0, None
    correlation = np.where(both > 0, products[0, 1] / np.sqrt(both), 1.0)
    phase = np.arccos(np.minimum(np.abs(correlation), 1))
    sign = np.where(correlation < 0, -1.0, 1.0)
    if (phase > _LEAST_PHASE).any():
        return sign, phase
    return sign, None


def without_tests(sheet: Worksheet) -> Worksheet:
    return sheet.varied({key: None for key in sheet.joints.values if key.startswith(_TESTS)})


def without_crack(sheet: Worksheet) -> Worksheet:
    return sheet.varied(dict.fromkeys(_OF_A_CRACK))


def specimen_values(sheet: Worksheet) -> dict[str, Value]:
    """The keys of a joint and of its residual stress that [tests] states for the specimens."""
    stated = (key for key in sheet.joints.values if key.startswith(SPECIMEN_TABLES))
    return {key.removeprefix(_TESTS): sheet.value(key) for key in stated}


def are_specimens_alike(sheet: Worksheet) -> bool:
    """Whether the specimens are the case's own joint in every key."""
    return not specimen_values(sheet) and not any(map(sheet.has, (*MISALIGNMENTS, *_OF_THE_END)))


def specimen_sheet(sheet: Worksheet) -> Worksheet:
    """The specimens' worksheet, which is the case's but for what [tests] states.

    Unless it states otherwise, specimens are straight and crack right through.
    """
    own = specimen_values(sheet)
    dropped: dict[str, Value | None] = dict.fromkeys((*MISALIGNMENTS, *_OF_THE_END))
    dropped |= dict.fromkeys(_factors_not_theirs(sheet, own))
    values = apply_overrides(sheet.joints.values, dropped | own)
    specimen = sheet.varied({**dict.fromkeys(sheet.joints.values), **values})
    if is_misaligned(sheet) and not any(key in own for key in MISALIGNMENTS):
        sheet.note("the specimens of the tests are taken to be straight")
    for key in ("joint.type", "residual_stress.condition"):
        sheet.warn(
            key in own and own[key] != sheet.peek(key),
            f"the specimens differ in {key}, and the band holds no doubt about what that does",
        )
    return specimen


def _factors_not_theirs(sheet: Worksheet, own: Mapping[str, Value]) -> list[str]:
    """The joint's typed notch factors that specimens with their `own` keys must not inherit."""
    shapes = [key for key in _OF_THE_TOE if key in own and np.any(own[key] != sheet.peek(key))]
    replaced = []
    for component in SUFFIXES:
        keys = (KF[component], STRESS_PATH[component], KT[component])
        inherited = [key for key in keys if sheet.has(key) and key not in own]
        if any(key in own for key in keys):
            replaced += inherited
        elif inherited and shapes and is_loaded(sheet, component):
            theirs = _TESTS + inherited[0].rpartition(".")[2]
            sheet.lack(
                theirs,
                f"the specimens differ in {shapes[0]}, so {inherited[0]} is not theirs; give their "
                "own, or remove it from the joint",
            )
    return replaced


def pass_on_specimens(specimen: Worksheet, sheet: Worksheet) -> None:
    """Give the warnings of specimens that differ from the case, and name their idle keys."""
    own = specimen_values(sheet)
    if not own:
        return
    idle = [key for key in own if key not in specimen.used]
    if _factors_not_theirs(sheet, own):  # to take the place of the joint's is an effect too
        idle = [key for key in idle if key not in _NOTCH_FACTORS]
    sheet.used -= {_TESTS + key for key in idle}
    sheet.adopt_warnings(specimen, "for the specimens, ")


def specimens_follow(sheet: Worksheet, key: str) -> bool:
    """Whether a change in this key of the case would change the specimens with it."""
    if key in (*MISALIGNMENTS, *_OF_THE_END, "crack_growth.initial_depth"):
        return False
    if key in _OF_A_CRACK:  # without a stated crack, it is that of every weld's flaw
        return not is_cracked(sheet).all()
    if key in _OF_A_MISALIGNMENT:
        is_bent = any(sheet.has(_TESTS + name) for name in MISALIGNMENTS)
        return is_bent and not sheet.has(_TESTS + key)
    if (_TESTS + key).startswith(SPECIMEN_TABLES):
        stated = {
            name.removeprefix(_TESTS): 0.0
            for name in sheet.joints.values
            if name.startswith(SPECIMEN_TABLES)
        }
        # A stated key may also displace another way to give the same thing.
        is_displaced = key not in apply_overrides({key: 0.0}, stated)
        return key not in stated and not is_displaced
    return key.startswith(("material.", "welding.", "crack_growth."))


def specimen_columns(tests: "Specimens") -> dict[str, Column]:
    return {
        "stress_range": tests.stress_range,
        "cycles": tests.cycles,
        "runout": tests.runout.astype(object),
    }
