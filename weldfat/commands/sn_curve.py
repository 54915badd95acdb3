"""The `sn-curve` command: the load of the case's shape that gives each of a row of lives."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from weldfat.batch.command import Answer, Command
from weldfat.case.joints import Joints
from weldfat.commands.field_names import CURVE_LABELS, LOAD_STEPS, SITE_STEPS
from weldfat.commands.fields import KIND_FIELDS, label_fields, step_fields
from weldfat.commands.judging.assessment import (
    BAND,
    Assessment,
    beyond_tests,
    check_life,
    require_solved,
)
from weldfat.commands.judging.working import Working
from weldfat.core.arrays import Floats, floats
from weldfat.core.loading.cycles import Load
from weldfat.joint.load.components import PHASES, service_keys
from weldfat.joint.load.nominal import leading_cycle, nominal_load, record_load
from weldfat.joint.load.static import check_static_strength
from weldfat.results import AT_THE_LIMIT
from weldfat.worksheet.remarks import Regroup, Rejection
from weldfat.worksheet.sheet import Worksheet

_KEY = "analysis.curve_cycles"
_CYCLES = (1e4, 2e4, 5e4, 1e5, 2e5, 5e5, 1e6, 2e6, 5e6, 1e7, 2e7, 5e7, 1e8)
_SERVICE_FACTOR = 100  # on those; most cycles of a service load are small, so it lasts many more
_SHAPE_DIGITS = 9  # to which two loads must agree, over their peaks, to have one shape
_LEAST_PEAK = 1e-300  # MPa; it keeps a load of nothing from dividing by zero
_FIRST_RANGE = 100  # MPa, at which the search for each point starts
_STRESSES = ("stress_range", "stress_amplitude", "max_stress", "min_stress", "stress_ratio")


def _points(joints: Joints) -> Joints:
    """Each joint once for each point of each of its curves. Levels of one shape share a curve."""
    joints = joints.by_level()
    if joints.levels.any():
        joints = _distinct_shapes(joints)
    usual = floats(_CYCLES)
    if service_keys(Worksheet(joints)):
        usual = usual * _SERVICE_FACTOR
    cycles = floats(joints.values.get(_KEY, usual))
    points = joints.repeated(cycles.size)
    return points._replace(values={**points.values, _KEY: np.tile(cycles, joints.size)})


def _distinct_shapes(joints: Joints) -> Joints:
    """Of a joint's load levels that differ only by a factor, the first."""
    try:
        load = nominal_load(Worksheet(joints), ratio_suffices=True)
    except (Rejection, Regroup):
        return joints  # the calculation reports it, joint by joint
    tips: list[Floats] = [
        np.broadcast_to(tip, joints.size)
        for cycle in (load.axial, load.bending, load.torsion)
        for tip in (cycle.maximum, cycle.minimum)
    ]
    peak = np.maximum(np.abs(tips).max(axis=0), _LEAST_PEAK)
    shapes = np.round(tips / peak, _SHAPE_DIGITS) + 0.0  # adding zero turns -0.0 into 0.0
    phases = [
        np.broadcast_to(floats(joints.values[key]), joints.size)
        for key in PHASES
        if key in joints.values
    ]
    identities = np.vstack([joints.rows, shapes, *phases])
    _, first = np.unique(identities, axis=1, return_index=True)
    return joints.take(np.sort(first))


def _tests(sheet: Worksheet, point: int) -> dict[str, Any]:
    """The table of the case's tests. It has rows only for the points of a joint's first curve."""
    from weldfat.joint.tests import case_specimens, is_mixed, specimen_columns

    columns = specimen_columns(case_specimens(sheet))
    if is_mixed(sheet):  # the curve is drawn in the axial range
        load = nominal_load(sheet, ratio_suffices=True)
        share = sheet.spread(load.axial.range / (load.axial.range + load.bending.range))
        columns["stress_range"] = columns["stress_range"] * share[point]
    if sheet.joints.levels[point]:
        return {name: values[:0] for name, values in columns.items()}
    return dict(columns)


def _other_curves(assessment: Assessment) -> dict[str, Assessment]:
    """The ends of the band, and the toe and the root alone."""
    curves = {}
    if assessment.method.has_band:
        curves = {name: assessment.at_survival(survival) for name, survival in BAND.items()}
    places = assessment.by_place()
    if len(places) > 1:
        curves |= places
    return curves


def _static_limit(kind: Mapping[str, Any], utilisation: Floats) -> dict[str, Any]:
    """The fields that set apart the points at which the curve is cut off by the static strength."""
    breaks = utilisation > AT_THE_LIMIT
    reason = "this is the static limit, at which the section breaks at once, and no fatigue point"
    return {
        "applicable": kind["applicable"] & ~breaks,
        "reason": np.where(breaks, reason, kind["reason"]),
        "static_utilisation": utilisation,
    }


def _sn_curve(sheet: Worksheet) -> Answer:
    load = nominal_load(sheet, ratio_suffices=True)
    lead = leading_cycle(sheet, load)
    fault = "has no stress range, so there is no stress ratio to draw the curve at"
    sheet.reject(lead.range == 0, "load", fault)
    cycles = sheet.number(_KEY)
    assessment = Assessment(sheet, ratio_suffices=True)
    assessment.require_scalable()
    first_trial = _FIRST_RANGE / lead.range
    scale = require_solved(sheet, assessment.scale_for(cycles, first_trial), "stress_range")
    sheet.reject(scale == np.inf, "load", "no load of this shape fails in {:g} cycles", cycles)
    passes = assessment.passes_in(cycles)
    working = Working(assessment, scale, passes)
    sheet.warn(scale == 0, "the joint has no fatigue strength at {:g} cycles", cycles)
    other_ranges = {}
    start = np.where(scale == 0, first_trial, scale)
    for name, other in _other_curves(assessment).items():
        field = f"{name}_stress_range"
        other_scale = require_solved(sheet, other.scale_for(cycles, start), field)
        other_ranges[field] = lead.range * other_scale
    check_static_strength(sheet, assessment.channels, scale, passes)
    check_life(sheet, cycles)

    fields = {"cycles": cycles, **_load_fields(working, load * scale)}
    if assessment.is_service:
        fields["load_factor"] = scale
        fields["repeats"] = cycles / assessment.per_pass
    fields["stress_ratio"] = lead.ratio
    fields |= other_ranges
    kind, title = working.describe()
    kind |= beyond_tests(assessment, cycles)
    if assessment.section.tensile_strength is not None:
        kind |= _static_limit(kind, sheet.spread(scale * assessment.utilisation(passes)))
    fields |= kind
    fields |= label_fields(sheet, CURVE_LABELS)
    tables = {"tests": partial(_tests, sheet)} if sheet.has("tests") else {}
    return Answer(fields, title, tables=tables, counts_among_all=kind["applicable"])


def _load_fields(working: Working, load: Load) -> dict[str, Any]:
    """The fields of each point's load. Its warnings are given, but its steps are not shown."""
    sheet = working.sheet
    with sheet.without_working():
        record_load(sheet, load)
        fields = step_fields(sheet, LOAD_STEPS)
        working.explain_envelope(load)
        working.record_site(working.governing())
        return fields | step_fields(sheet, (*working.method.curve_fields, *SITE_STEPS))


SN_CURVE = Command(_sn_curve, ("cycles", *_STRESSES, *KIND_FIELDS), _points, by_method=True)
