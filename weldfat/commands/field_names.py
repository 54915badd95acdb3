"""Every field that a command's records can have, so that `--columns` can tell one from a slip.

A record has only those that its case and method give. The tests fail on a field that is not here.
"""

import re
from collections.abc import Iterable

from weldfat.results import SEAM_FIELDS

_EVERY = "case file assumptions warnings error"
_POINT = " ".join(SEAM_FIELDS)
_LOAD = """
    max_stress min_stress stress_range stress_amplitude stress_ratio bending_max_stress
    bending_min_stress torsion_max_stress torsion_min_stress
"""
_FACTORS = "kt kt_bending kt_torsion kf kf_bending kf_torsion kt_method"
_TIMES = "rms_stress upcrossing_rate peak_rate bandwidth duration frequency"
_PREDICTION = """
    method survival prediction level applicable reason measured_bias measured_rms_error
    measured_strength_bias measured_strength_error edition detail failure_site face
    site_max_stress site_min_stress site_stress_range static_utilisation
"""
_LIFE = """
    allowable_max_stress allowable_stress_range bending_ratio bending_term combined_kf
    beyond_tests code_cycles
    comparison_value correction_factor critical_depth curve_log_constant curve_slope cycles
    cycles_per_pass cycles_without_residual_stress damage design_factor design_shear_range
    design_stress_range detail_rule endless envelope_correction_factor envelope_cycles
    envelope_growth_cycles envelope_initiation_cycles envelope_model_cycles equivalent_amplitude
    equivalent_range fatigue_cycles fatigue_limit growth_cycles growth_ends_by half_damage_range
    improvement_factor initial_growth_rate initial_intensity_ratio initial_max_intensity
    initial_min_intensity initial_open_range initiation_cycles inspection_cycles
    inspection_years kf_at_load largest_principal_strain life_margin life_years local_max_stress
    local_mean_stress local_min_stress local_residual_stress local_strain_amplitude
    local_stress_amplitude lower_cycles max_shear_strain mean_stress_factor membrane_max_stress
    membrane_min_stress misalignment_allowance misalignment_factor model_cycles
    notch_normal_amplitude notch_shear_amplitude notched_strength passes peening_left
    pseudo_elastic_range remaining_residual_stress repeats required_cycles required_damage
    required_life required_years residual_stress root_critical_depth root_cycles
    root_shear_range root_stress_range shear_range smallest_principal_strain status
    strain_parameter strength_reduction_percent stress_margin structural_range
    surface_normal_strain survival_load_factor thickness_term throat_max_stress time_to_failure
    toe_cycles total_bending_max_stress total_bending_min_stress total_mean_stress
    treated_residual_stress upper_cycles yielding_factor
"""
_NOTCH = """
    local_max_stress local_mean_stress local_min_stress local_strain_amplitude
    local_stress_amplitude misalignment_factor remaining_residual_stress residual_stress
    total_bending_max_stress total_bending_min_stress
"""
_CURVE = """
    beyond_tests cycles load_factor lower_stress_range repeats root_stress_range
    strength_reduction_percent toe_stress_range upper_stress_range
"""
_PROPS = """
    cyclic_hardening_exponent cyclic_strength_coefficient elastic_modulus estimate estimated
    fatigue_ductility_coefficient fatigue_ductility_exponent fatigue_strength_coefficient
    fatigue_strength_exponent hardness_hb tensile_strength transition_cycles weakest_hardness_hb
    weakest_position weakest_tensile_strength yield_strength
"""
_KF = "material_length notch_sensitivity effective_distance max_stress"
_KT = """
    flank_angle kt kt_bending kt_double_smoothing kt_half_smoothing kt_method kt_torsion
    mesh_error_percent profile_smoothing toe_radius undercut
"""
_PLASTIC_KT = """
    elastic_kt local_max_strain local_max_stress misalignment_factor nominal_stress plastic_kt
    remaining_residual_stress residual_stress
"""
_WELD = """
    cooling_time_t85 energy_balance_error fusion_zone_width haz_hardness_hv haz_width
    max_longitudinal_stress max_transverse_stress max_von_mises_stress toe_stress
"""
_TRAVERSE = "row position hardness_hb tensile_strength weakest"
_HOT_SPOT = "step hot_spot_stress membrane_stress bending_stress shear_stress parallel_stress"
_SIZE = "key value unit passes_when"

_BY_COMMAND = {
    "props": (_PROPS,),
    "kf": (_FACTORS, _KF),
    "notch": (_LOAD, _FACTORS, _TIMES, _NOTCH),
    "life": (_LOAD, _FACTORS, _TIMES, _PREDICTION, _LIFE, _POINT),
    "size": (_LOAD, _FACTORS, _TIMES, _PREDICTION, _LIFE, _SIZE),
    "sn-curve": (_LOAD, _PREDICTION, _CURVE),
    "kt": (_KT,),
    "plastic-kt": (_LOAD, _FACTORS, _TIMES, _PLASTIC_KT),
    "weld": (_WELD,),
    "traverse": (_TRAVERSE,),
    "hot-spot": (_POINT, _HOT_SPOT),
}


def known_fields(command: str, asked: Iterable[str]) -> set[str]:
    """The command's fields. Events are numbered without end, so it has those that are `asked`."""
    fields = {name for names in (_EVERY, *_BY_COMMAND[command]) for name in names.split()}
    if command in ("life", "size"):
        fields |= {name for name in asked if re.fullmatch(r"event_\d+_damage_percent", name)}
    return fields
