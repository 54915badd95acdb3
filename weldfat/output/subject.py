"""What was assessed, and by what, in a few words."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from weldfat.output.units import Units
from weldfat.output.words import figure, printable, span_words
from weldfat.results import Results, Working

_TITLES = {
    "props": "Material",
    "kt": "Stress concentration",
    "plastic-kt": "The yielding toe",
    "weld": "Residual stress",
    "kf": "Notch factors",
    "notch": "Stable loop",
    "seams": "Candidate toes",
    "hot-spot": "Structural stress at the toe",
    "traverse": "Local strength across the weld",
}
_JOINT = {
    "joint.type": "{}",
    "joint.thickness": "{} mm thick",
    "joint.throat": "throat {} mm",
    "joint.leg_length": "leg {} mm",
    "joint.penetration": "penetration {} mm",
    "joint.attachment_length": "{} mm long",
    "joint.toe_radius": "toe radius {} mm",
    "joint.undercut": "undercut {} mm",
    "joint.profile": "scan {}",
    "joint.kt": "Kt {}",
    "joint.kf": "Kf {}",
    "joint.axial_misalignment": "offset {} mm",
    "joint.angular_misalignment": "kink {} deg",
    "joint.treatment": "treatment {}",
    "design_curve.improvement": "treatment {}",
    "residual_stress.condition": "{}",
    "residual_stress.initial": "residual stress {} MPa",
    "crack_growth.initial_depth": "crack {} mm deep",
}
_STEEL = {
    "material.metal": "{}",
    "material.yield_strength": "yield {} MPa",
    "material.tensile_strength": "tensile {} MPa",
    "material.hardness_hb": "{} HB",
    "material.hardness_hv": "{} HV",
    "material.hardness_hrb": "{} HRB",
    "material.hardness_hrc": "{} HRC",
}
_KT_METHODS = {
    "interpolated": "interpolated from finite-element results",
    "fe": "solved by finite elements",
    "formula": "from a formula",
}
_MOST_CURVES = 3  # that are named above the table, and likewise for the rules
_PSD = ("rms_stress", "upcrossing_rate", "peak_rate", "bandwidth")
_LOADS = {"axial": "load", "bending": "load.bending", "torsion": "load.torsion"}
_CYCLE = {
    "stress_range": "range {} MPa",
    "stress_amplitude": "amplitude {} MPa",
    "max_stress": "max {} MPa",
    "min_stress": "min {} MPa",
    "mean_stress": "mean {} MPa",
    "stress_ratio": "R = {}",
    "history": "history {}",
    "spectrum": "spectrum {}",
    "psd": "PSD {}",
    "weibull.largest_range": "Weibull, largest range {} MPa",
    "weibull.shape": "shape {}",
    "weibull.cycles": "{} cycles a pass",
    "event": "{}",
    "phase": "phase {} deg",
    "scale": "times {}",
    "frequency": "at {} Hz",
    "offset": "plus {} MPa",
}


def subject(results: Results, units: Units) -> Iterator[tuple[str, str]]:
    """Lines for the joint, steel and load of a single case, and for each method."""
    if results.workings and not results.is_batch:
        for name, words in _case_lines(results, units).items():
            if words:
                yield name, words
    if "hot_spot_stress" in results.columns:
        yield from _plates(results, units)
    for edition, detail in _distinct(results, "edition", "detail")[:_MOST_CURVES]:
        yield "Curve", (f"{edition}, class {printable(detail)}" if detail else edition)
    for (rule,) in _distinct(results, "detail_rule")[:_MOST_CURVES]:
        yield "Rule", rule


def _case_lines(results: Results, units: Units) -> dict[str, str]:
    """What the case states, by the name of the line. A line may be empty."""
    working = results.workings[0]
    lines = {}
    if results.has_points:
        lines["Model"] = _model(results, working)
        if len(results.workings) > 1:
            return lines
    lines["Joint"] = _phrases(working, _JOINT, units)
    metal = "Metal" if "material.metal" in working.stated else "Steel"
    lines[metal] = _phrases(working, _STEEL, units)
    if "max_stress" in results.columns and not results.has_points:
        lines["Load"] = _load(working, units)
    return lines


def _load(working: Working, units: Units) -> str:
    parts = []
    for kind, table in _LOADS.items():
        forms = {f"{table}.{name}": form for name, form in _CYCLE.items()}
        words = _phrases(working, forms, units)
        if words:
            parts.append(f"{kind}, {words}")
    return "; ".join(parts)


def _plates(results: Results, units: Units) -> Iterator[tuple[str, str]]:
    """What the mesh gives each seam, at its first point."""
    seams = results.values("seam")
    for seam in dict.fromkeys(seams):
        first = results[seams.index(seam)]
        thicknesses = results.columns["thickness"][results.columns["seam"] == seam]
        thickness = units.text(f"{_extent(thicknesses)} mm thick")
        plate = f"{thickness}; at point 0 the plate runs along [{_vector(first, 'direction')}]"
        yield "Seam", f"{printable(seam)}: {plate}, with the normal [{_vector(first, 'normal')}]"


def _extent(values: Any) -> str:
    """A number, or the least and the greatest of several."""
    return span_words(figure(float(np.min(values))), figure(float(np.max(values))))


def _vector(record: dict[str, Any], name: str) -> str:
    components = [round(record[f"{name}_{axis}"], 3) for axis in "xyz"]
    return ", ".join(f"{component + 0.0:g}" for component in components)  # + 0.0 turns -0 into 0


def _model(results: Results, working: Working) -> str:
    name = printable(working.stated["model.file"].name)
    loads = [load for load, _ in working.stated["model.load"].each]
    points = len(set(zip(results.values("seam"), results.values("point"), strict=True)))
    kind = "histories" if any("history" in load for load in loads) else "factors"
    steps = "steps" if len(loads) > 1 else "step"
    numbers = ", ".join(f"{load['step']:g}" for load in loads)
    return f"{name}, {points:,} points; {kind} on {steps} {numbers}"


def _phrases(working: Working, forms: dict[str, str], units: Units) -> str:
    """Each of these keys that the case states, with its value put into its form."""
    phrases = []
    for key, form in forms.items():
        value = working.stated.get(key, "none")
        if isinstance(value, Path):
            phrases.append(form.format(printable(value.name)))
        elif key == "joint.profile" and value != "none":
            phrases.append("a scan")
        elif hasattr(value, "each"):
            phrases.append(f"{len(value.each)} events")
        elif not isinstance(value, str):
            phrases.append(units.text(form.format(_extent(value))))
        elif value != "none":
            phrases.append(form.format(value))
    return ", ".join(phrases)


def _distinct(results: Results, *fields: str) -> list[tuple[Any, ...]]:
    """The combinations of these fields, where the first has a value."""
    if fields[0] not in results.columns:
        return []
    chosen = results.select(fields)
    columns = [chosen.values(field) for field in fields]
    return [row for row in dict.fromkeys(zip(*columns, strict=True)) if row[0] is not None]


def title(command: str, results: Results) -> str:
    """What the table holds. For a life, that includes what kind of prediction it is."""
    if command == "fit":
        survival = 100 * results[0]["survival"]
        confidence = 100 * results[0]["confidence"]
        return f"S-N curve; characteristic at {survival:g} % survival, {confidence:g} % confidence"
    if "method" not in results.columns:
        return _TITLES[command]
    what = {"sn-curve": "S-N curve", "size": "Size"}.get(command, "Life")
    return f"{what} {prediction_words(results)}".rstrip()


def prediction_words(results: Results) -> str:
    """The method and the kind of its prediction, if all records share them."""
    kinds = _distinct(results, "prediction", "method", "level")
    if len(kinds) != 1:
        return ""
    prediction, method, level = kinds[0]
    survivals = set(results.values("survival")) - {None, 0.5}
    chance = f", {figure(100 * survivals.pop())} % survival" if len(survivals) == 1 else ""
    return f"by {method}: {prediction}, {level} value{chance}"


def footnotes(results: Results) -> Iterator[str]:
    """How to read the table, and how far to trust it, in a line for each method."""
    if results.has_points and "cycles" in results.columns:
        yield "Each line is a seam's worst point, in hot-spot stress; CSV and JSON have all."
    if "mesh_error_percent" not in results.columns:
        ways = [_KT_METHODS[way] for (way,) in _distinct(results, "kt_method")]
        if ways:
            yield f"The bead's stress is {', or '.join(ways)}."
    if "code_cycles" in results.columns and len(_distinct(results, "method")) == 1:
        yield "IIW design is the code's life for the same joint, and decides nothing here."
    if "repeats" in results.columns and "time_to_failure" not in results.columns:
        yield "For a life in hours, give load.duration: the time of one pass."
    spectra = _distinct(results, *_PSD)
    if spectra and len(results) == 1:
        rms, crossings, peaks, width = spectra[0]
        rates = f"{figure(crossings)} upcrossings and {figure(peaks)} peaks a second"
        yield f"The PSD has an rms of {figure(rms)} MPa, {rates}, and a bandwidth of {width:.2f}."
        yield "Its max is the peak that is expected once in this life."
    errors = _distinct(results, "measured_strength_error", "measured_strength_bias", "method")
    for rms, bias, method in errors:
        yield f"{method} gave {10**bias:.2f} times the tested strength; rms error {rms:.2f} in log."
