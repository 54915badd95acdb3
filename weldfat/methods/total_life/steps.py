"""The working of `total-life`."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.core.crack.duty import Driven
from weldfat.core.crack.laws import WELD_THRESHOLD
from weldfat.core.loading.cycles import Load
from weldfat.joint.found_crack import CRACK_DEPTH, FLAW_DEPTH
from weldfat.joint.fracture import explain_fracture
from weldfat.joint.load.components import is_loaded
from weldfat.methods.method import Duty
from weldfat.methods.shared import sites
from weldfat.methods.shared.nominal import explain_relaxation
from weldfat.methods.total_life.band import WIDENS_FROM, Band
from weldfat.methods.total_life.calibration import SCATTER
from weldfat.methods.total_life.constants import INTRINSIC_DEPTH, LOCKED_STRESS, THRESHOLD
from weldfat.methods.total_life.initiation import STEEPENED, Initiation
from weldfat.methods.total_life.model import Lives, Model
from weldfat.results import TESTED_CYCLES
from weldfat.worksheet.sheet import Worksheet

if TYPE_CHECKING:
    from weldfat.core.statistics.belief import Belief

_OPEN = "max(Kmax, 0) * (1 - Rk) * (0.55 + 0.33 * Rk + 0.12 * Rk^2)"
_FITTED = "fitted to weld tests"
_ROUNDING = 1e-9  # the share by which two lives may differ and still be the same
_LEAST_SLOPE_CHANGE = -0.7  # at -1, the tests' lives would not depend on the load at all
_FAR_DEVIATES = 3  # of the scatter between series; tests further off suggest a wrong case


def record_constants(model: Model, sheet: Worksheet) -> None:
    step = sheet.step
    step("toe_irregularity", "ki", model.flaw, source=f"{_FITTED}; 1 for a dressed toe")
    step("locked_stress", "sl", LOCKED_STRESS, "MPa", source="a constant of the model")
    step("growth_coefficient", "C", model.constants.growth_coefficient, source=_FITTED)
    formula = ""
    if model.crack_share.any():
        share = f"min(max(ln(a0 / {FLAW_DEPTH:g}) / ln({CRACK_DEPTH / FLAW_DEPTH:g}), 0), 1)"
        step("crack_share", "cs", model.crack_share, "", share, "0 for a flaw, and 1 for a crack")
        formula = f"{THRESHOLD:g}^(1 - cs) * {WELD_THRESHOLD:g}^cs"
    source = "held near measured values"
    step("long_threshold", "Kth", model.law().long_threshold, "N/mm^1.5", formula, source)
    step("intrinsic_depth", "ai", INTRINSIC_DEPTH, "mm", source="El Haddad et al. (1979)")


def record_belief(belief: "Belief", count: int, sheet: Worksheet) -> None:
    """Record how the `count` tests have moved and turned the model's line."""
    source = f"from your {count} tests, with the model as prior"
    shift = belief.level
    sheet.step("test_level_factor", "", 10**shift, source=source)
    sheet.step("test_slope_factor", "", 1 + belief.slope, source=source)
    sheet.step("test_log_life_sd", "", belief.scatter, source=source)
    fault = "has lives that do not fall as the load rises; check the columns"
    sheet.reject(belief.slope < _LEAST_SLOPE_CHANGE, "tests.file", fault)
    far = "your tests last {:.2g} times the prediction, far beyond its error; check the case"
    between_series = SCATTER[0]
    sheet.warn(np.abs(shift) > _FAR_DEVIATES * between_series, far, 10**shift)


def record_lives(
    model: Model, loads: Mapping[str, Load], lives: Mapping[str, Lives], sheet: Worksheet
) -> None:
    """Record the working of the median `lives` under a constant amplitude."""
    _record_initiation(model, loads["toe"], lives["toe"].initiation, sheet)
    _record_growth(model, loads["toe"], lives["toe"].growth, sheet)
    if model.crack_share.any():
        formula = ""
        if np.isfinite(lives["toe"].growth).all():
            formula = "(Ns + Ng)^(1 - cs) * Ng^cs - Ng"
        source = "what the stated depth leaves of it"
        sheet.step("initiation_cycles", "Ni", lives["toe"].initiation, "cycles", formula, source)
    totals = {place: own.total for place, own in lives.items()}
    sites.explain_sites(totals, sheet)

    def cracks() -> dict[str, Driven]:
        found = {}
        for place, load in loads.items():
            own = model._replace(site=place)
            residual = own.relaxation.left(load.relaxing)
            found[place] = sites.driven_steadily(own.crack(load), own.driving_load(load), residual)
        return found

    sites.offer_growth(cracks, per_pass=1.0, start=lives["toe"].initiation, sheet=sheet)
    total = sites.shortest(totals)
    if "root" in loads:
        sheet.step("model_cycles", "Nm", total, "cycles", source="Ni + Ng, or the root's if less")
    else:
        sheet.step("model_cycles", "Nm", total, "cycles", "Ni + Ng")


def record_survival(
    band: Band, deviates: Floats, shifted: Floats, cycles: Floats, sheet: Worksheet
) -> None:
    """From the median to the life at the case's survival. `shifted` is the median at kP."""
    step = sheet.step
    step("survival_load_factor", "kP", band.load_factor(deviates), "", "10^(probit(P) * SDS)")
    formula = "Nm"
    if deviates.any():
        step("cycles_at_survival_load", "NP", shifted, "cycles", source="Nm at kP times the load")
        source = (
            f"rises with log N, from 0 at {WIDENS_FROM:g} cycles to {band.long_life_sd:g} at "
            f"{TESTED_CYCLES:g}; {_FITTED}"
        )
        step("long_life_sd", "SDN", band.life_sd(cycles), source=source)
        formula = "NP / 10^(probit(P) * SDN)"
    by_formula = shifted / 10 ** (deviates * band.life_sd(cycles))
    if np.allclose(cycles, by_formula, rtol=_ROUNDING):
        step("cycles", "N", cycles, "cycles", formula)
        return
    source = f"{formula}, or what an untreated toe or your tests give"
    step("cycles", "N", cycles, "cycles", source=source)


def _record_initiation(model: Model, load: Load, cycles: Floats, sheet: Worksheet) -> None:
    fitted = model.constants
    initiation = model.toe_under(load)
    _record_residual_stress(model, initiation, load, sheet)
    is_pressed = load.unpressed(load) is not load
    if is_pressed:
        sheet.note("a load that stays in compression is raised until its peak is zero")
    loop = initiation.toe.explain(model.at_flaw(load, load), sheet, "ki * ")
    sheet.rename_step("remaining_residual_stress", "local_residual_stress", "sr1")
    if is_pressed:
        sheet.drop_formula("elastic_max_stress", "of the raised load")
        sheet.drop_formula("elastic_min_stress", "of the raised load")
    peaks = "smax"
    if initiation.compression.any():
        peaks = f"smax + sc, (1 - {fitted.most_credit}) * smax"
    formula = f"max({peaks}, {fitted.least_opening} * 2 * sa)"
    sheet.step("acting_max_stress", "sp", initiation.acting_peak(loop), "MPa", formula, _FITTED)
    if model.crack_share.any():
        name = "sound_cycles"
        symbol = "Ns"
        start = model.sound_start(load)
    else:
        name = "initiation_cycles"
        symbol = "Ni"
        start = cycles
    equation, source = initiation.equation(peak="sp", mean="(sp - sa)", life=symbol)
    is_steepened = start < initiation.by_equation(loop) * (1 - _ROUNDING)
    if is_steepened.any():
        equation = ""
        source += f"; {STEEPENED}"
    sheet.step(name, symbol, start, "cycles", equation, source)


def _record_residual_stress(
    model: Model, initiation: Initiation, load: Load, sheet: Worksheet
) -> None:
    """Record a peened toe's residual stress, and how a compression is kept out of the loop."""
    fitted = model.constants
    residual = model.treated_residual(load)
    if model.weld.is_peened.any():
        source = f"1 / (1 + (peak / {fitted.relaxing_peak} Sy)^4); compression counts twice"
        if model.crack_share.any():
            source += "; growth gets 1 - cs of it"
        sheet.step("peening_left", "w", model.peening_left(load), source=source)
        source = f"moved by w towards -{fitted.peened_stress} Sy"
        sheet.step("treated_residual_stress", "sr", residual, "MPa", source=source)
    if (residual < 0).any():
        source = "as far as it fits between the lowest elastic stress at the flaw and yield"
        sheet.step("acting_compression", "sc", initiation.compression, "MPa", source=source)
        source = "the loop is found without the compression"
        sheet.step("acting_tension", "sr", initiation.toe.residual, "MPa", source=source)


def _record_growth(model: Model, load: Load, cycles: Floats, sheet: Worksheet) -> None:
    step = sheet.step
    crack = model.crack(load)
    driving = model.driving_load(load)
    explain_relaxation(model.relaxation, load, sheet)
    ranges = {"axial": "abs(Smax - Smin)", "bending": "abs(Bmax - Bmin) / 1.5"}
    terms = [term for component, term in ranges.items() if is_loaded(sheet, component)]
    section_range = " + ".join(terms)
    formula = f"sqrt(1 + {model.constants.yielding} * (({section_range}) / Su)^3)"
    step("yielding_factor", "ky", model.yielding(load), "", formula, _FITTED)
    residual = model.relaxation.left(load.relaxing)
    sites.explain_intensity(crack, driving, residual, sheet)
    highest, lowest = crack.intensities(0, driving, residual)
    ratio = np.clip(lowest / highest, -1, 1)
    step("initial_intensity_ratio", "Rk", ratio, "", "min(max(Kmin / Kmax, -1), 1)")
    open_range = model.law().open_range(highest, lowest)
    formula = f"max({_OPEN}, {model.constants.least_opening} * (Kmax - Kmin))"
    step("initial_open_range", "dK", open_range, "N/mm^1.5", formula, "Schijve (1981)")
    formula = "C * dK^3 / (1 + (Kth * sqrt(a0 / (a0 + ai)) / dK)^4)"
    if (open_range == 0).any() or (crack.path.threshold_share[0] < 1).any():
        formula = ""
    step("initial_growth_rate", "", crack.rate(0, driving, residual), "mm/cycle", formula)
    source = "the integral of 1 / (da/dN) from a0 to af"
    step("growth_cycles", "Ng", cycles, "cycles", source=source)


def record_damage(model: Model, duty: Duty, sheet: Worksheet) -> None:
    """Record the stages of the median life under a service load."""
    models = {place: model._replace(site=place) for place in duty.services}
    lives = {}
    for place, own in models.items():
        _, lives[place] = own.damage(duty.services[place])
    totals = {place: sites.in_cycles(own.total, duty.per_pass) for place, own in lives.items()}
    parts = {
        "initiation": sites.in_cycles(lives["toe"].initiation, duty.per_pass),
        "growth": sites.in_cycles(lives["toe"].growth, duty.per_pass),
        "model": sites.shortest(totals),
    }
    for name, cycles in parts.items():
        sheet.rename_step(f"{name}_cycles", f"envelope_{name}_cycles")
        sheet.step(f"{name}_cycles", "", cycles, "cycles", source="under the whole service load")
    sites.explain_sites(totals, sheet)
    if model.paths["toe"].resistance:
        instants = {place: service.instants for place, service in duty.services.items()}
        explain_fracture(model.paths, instants, sheet)

    def cracks() -> dict[str, Driven]:
        return {place: own.driven(duty.services[place]) for place, own in models.items()}

    sites.offer_growth(cracks, duty.per_pass, parts["initiation"], sheet)
    model.initiation.explain_damage(duty, sheet)
    sheet.note("the error of total-life was measured at constant amplitude")
