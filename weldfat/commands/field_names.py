"""The fields of each command's records. `--columns` tells one from a slip by these lists.

A record has only those that its case and method give. A step of the worksheet is a field only if
it is named here; any other is shown in the working alone.
"""

import re
from collections.abc import Iterable

from weldfat.results import POINT_FIELDS

_EVERY = ("case", "file", "assumptions", "warnings", "error")
_NOTCH_FACTORS = ("kt", "kt_bending", "kt_torsion", "kf", "kf_bending", "kf_torsion")
# They describe the joint or its whole load, and come first.
JOINT_STEPS = (
    *_NOTCH_FACTORS,
    "residual_stress",
    "comparison_value",
    "rms_stress",
    "upcrossing_rate",
    "peak_rate",
    "bandwidth",
    "duration",
    "frequency",
)
LOAD_STEPS = (
    "max_stress",
    "min_stress",
    "stress_range",
    "stress_amplitude",
    "stress_ratio",
    "bending_max_stress",
    "bending_min_stress",
    "torsion_max_stress",
    "torsion_min_stress",
)
SITE_STEPS = ("site_max_stress", "site_min_stress", "site_stress_range")
_PREDICTION = (
    "method",
    "survival",
    "prediction",
    "level",
    "applicable",
    "reason",
    "measured_bias",
    "measured_rms_error",
    "measured_strength_bias",
    "measured_strength_error",
)
CURVE_LABELS = ("edition", "detail", "failure_site", "face")
LIFE_LABELS = (*CURVE_LABELS, "kt_method", "detail_rule", "growth_ends_by")
_LIFE_STEPS = (
    "allowable_max_stress",
    "allowable_stress_range",
    "bending_ratio",
    "bending_term",
    "code_cycles",
    "combined_kf",
    "critical_depth",
    "curve_log_constant",
    "curve_slope",
    "cycles",
    "cycles_per_pass",
    "cycles_without_residual_stress",
    "damage",
    "design_factor",
    "design_shear_range",
    "design_stress_range",
    "envelope_cycles",
    "envelope_growth_cycles",
    "envelope_initiation_cycles",
    "envelope_model_cycles",
    "equivalent_amplitude",
    "equivalent_range",
    "fatigue_cycles",
    "fatigue_limit",
    "growth_cycles",
    "half_damage_range",
    "improvement_factor",
    "initial_growth_rate",
    "initial_intensity_ratio",
    "initial_max_intensity",
    "initial_min_intensity",
    "initial_open_range",
    "initiation_cycles",
    "inspection_cycles",
    "inspection_years",
    "kf_at_load",
    "largest_principal_strain",
    "life_margin",
    "life_years",
    "local_max_stress",
    "local_mean_stress",
    "local_min_stress",
    "local_residual_stress",
    "local_strain_amplitude",
    "local_stress_amplitude",
    "lower_cycles",
    "max_shear_strain",
    "mean_stress_factor",
    "membrane_max_stress",
    "membrane_min_stress",
    "misalignment_allowance",
    "misalignment_factor",
    "model_cycles",
    "notch_normal_amplitude",
    "notch_shear_amplitude",
    "notched_strength",
    "peening_left",
    "pseudo_elastic_range",
    "remaining_residual_stress",
    "repeats",
    "required_cycles",
    "required_damage",
    "required_life",
    "required_years",
    "root_critical_depth",
    "root_cycles",
    "root_shear_range",
    "root_stress_range",
    "shear_range",
    "smallest_principal_strain",
    "static_utilisation",
    "strain_parameter",
    "strength_reduction_percent",
    "stress_margin",
    "structural_range",
    "surface_normal_strain",
    "survival_load_factor",
    "thickness_term",
    "throat_max_stress",
    "time_to_failure",
    "toe_cycles",
    "total_bending_max_stress",
    "total_bending_min_stress",
    "total_mean_stress",
    "treated_residual_stress",
    "upper_cycles",
    "yielding_factor",
)
_LIFE_OUTCOME = (
    "passes",
    "beyond_tests",
    "status",
    "endless",
    "correction_factor",
    "envelope_correction_factor",
)
_NOTCH_STEPS = (
    "local_max_stress",
    "local_mean_stress",
    "local_min_stress",
    "local_strain_amplitude",
    "local_stress_amplitude",
    "misalignment_factor",
    "remaining_residual_stress",
    "total_bending_max_stress",
    "total_bending_min_stress",
)
_CURVE = (
    "beyond_tests",
    "cycles",
    "load_factor",
    "lower_stress_range",
    "repeats",
    "root_stress_range",
    "strength_reduction_percent",
    "toe_stress_range",
    "upper_stress_range",
    "static_utilisation",
)
_PROPS = (
    "cyclic_hardening_exponent",
    "cyclic_strength_coefficient",
    "elastic_modulus",
    "estimate",
    "estimated",
    "fatigue_ductility_coefficient",
    "fatigue_ductility_exponent",
    "fatigue_strength_coefficient",
    "fatigue_strength_exponent",
    "hardness_hb",
    "tensile_strength",
    "transition_cycles",
    "weakest_hardness_hb",
    "weakest_position",
    "weakest_tensile_strength",
    "yield_strength",
)
_KF = (
    *_NOTCH_FACTORS,
    "kt_method",
    "material_length",
    "notch_sensitivity",
    "effective_distance",
    "max_stress",
)
_KT = (
    "flank_angle",
    "kt",
    "kt_bending",
    "kt_double_smoothing",
    "kt_half_smoothing",
    "kt_method",
    "kt_torsion",
    "mesh_error_percent",
    "profile_smoothing",
    "toe_radius",
    "undercut",
)
_PLASTIC_KT_STEPS = (
    "elastic_kt",
    "local_max_strain",
    "local_max_stress",
    "misalignment_factor",
    "nominal_stress",
    "plastic_kt",
    "remaining_residual_stress",
)
_WELD = (
    "cooling_time_t85",
    "energy_balance_error",
    "fusion_zone_width",
    "haz_hardness_hv",
    "haz_width",
    "max_longitudinal_stress",
    "max_transverse_stress",
    "max_von_mises_stress",
    "toe_stress",
)
_TRAVERSE = ("row", "position", "hardness_hb", "tensile_strength", "weakest")
_HOT_SPOT = (
    "step",
    "hot_spot_stress",
    "membrane_stress",
    "bending_stress",
    "shear_stress",
    "parallel_stress",
)
_SIZE = (
    "key",
    "value",
    "unit",
    "passes_when",
    "overall_value",
    "overall_passes_when",
    "in_place_of",
)

_OF_LIFE = frozenset((*JOINT_STEPS, *LOAD_STEPS, *SITE_STEPS, *_LIFE_STEPS))
_OF_NOTCH = frozenset((*JOINT_STEPS, *LOAD_STEPS, *_NOTCH_STEPS))
_OF_PLASTIC_KT = frozenset((*JOINT_STEPS, *LOAD_STEPS, *_PLASTIC_KT_STEPS))
_LIFE = (*_OF_LIFE, *LIFE_LABELS, *_PREDICTION, *_LIFE_OUTCOME)
_BY_COMMAND = {
    "props": _PROPS,
    "kf": _KF,
    "notch": (*_OF_NOTCH, "kt_method"),
    "life": (*_LIFE, *POINT_FIELDS),
    "size": (*_LIFE, *_SIZE),
    "sn-curve": (*LOAD_STEPS, *SITE_STEPS, *CURVE_LABELS, *_PREDICTION, *_CURVE),
    "kt": _KT,
    "plastic-kt": (*_OF_PLASTIC_KT, "kt_method"),
    "weld": _WELD,
    "traverse": _TRAVERSE,
    "hot-spot": (*POINT_FIELDS, *_HOT_SPOT),
}


def _is_of_an_event(name: str) -> bool:
    """Events are numbered without end, so their fields cannot be listed."""
    return name.startswith("event_") and bool(re.fullmatch(r"event_\d+_damage_percent", name))


def is_life_step(name: str) -> bool:
    return name in _OF_LIFE or _is_of_an_event(name)


def is_notch_step(name: str) -> bool:
    return name in _OF_NOTCH


def is_plastic_kt_step(name: str) -> bool:
    return name in _OF_PLASTIC_KT


def known_fields(command: str, asked: Iterable[str]) -> set[str]:
    """The command's fields. Of the events' fields, it has those that are `asked` for."""
    fields = {*_EVERY, *_BY_COMMAND[command]}
    if command in ("life", "size"):
        fields.update(filter(_is_of_an_event, asked))
    return fields
