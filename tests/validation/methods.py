"""Each method's error on the weld tests."""

from functools import cache

import numpy as np
from scipy.special import ndtri

import weldfat
from tests.validation import calibration, own_tests
from tests.validation.series import TYPES, steel_series
from weldfat.methods.registry import METHODS
from weldfat.methods.shared.accuracy import Accuracy

PREDICTIVE = [name for name in METHODS if name != "design-curve"]
# So that no life, no strength and no failure count as large errors, and not as infinite ones.
LOG_LIVES, LOG_STRENGTHS = (0, 10), (-1, 1)
TREATMENTS = {
    "Untreated": ("none",),
    "HFMI, peened": ("hfmi", "peening"),
    "Ground, TIG": ("grinding", "tig-dressing"),
    "Ground flush": ("ground-flush",),
}


@cache
def errors(method):
    """In log life, and in log strength. Those of `total-life` are without the test's group."""
    tests = steel_series()
    if method == "total-life":
        cycles = calibration.left_out(lambda found: found.curves().median())
        strength = calibration.left_out(lambda found: found.curves().strength_errors())
    else:
        # The other methods need a strength, and get the one that total-life assumes.
        table, steel = tests.table(required_cycles=tests.cycles), {"yield_strength": 355}
        results = weldfat.run("life", table=table, overrides=steel, methods=method)
        cycles, margin = results.column("cycles"), results.column("stress_margin")
        strength = np.log10(np.clip(margin, *np.power(10.0, LOG_STRENGTHS)))
    life = np.log10(np.clip(cycles, *np.power(10.0, LOG_LIVES)) / tests.cycles)
    return life, strength


def bias_and_rms(values, chosen=True):
    tests = steel_series()
    chosen = tests.judged & chosen & ~np.isnan(values)
    return (tests.mean(values, chosen), tests.rms(values, chosen)) if chosen.any() else None


def accuracy(method):
    life, strength = map(bias_and_rms, errors(method))
    return Accuracy(*(round(x, 2) + 0.0 for x in life), *(round(x, 3) + 0.0 for x in strength))


def headline(each):
    """The figures by which `total-life` is judged. `each` gives what it reads from a fit."""
    tests = steel_series()
    strength = each(lambda found: found.curves().strength_errors())
    deviates = each(lambda found: found.deviates(tests.cycles))
    median = each(lambda found: found.curves().median())
    return {
        "series": tests.mean(each(calibration.Fit.losses), tests.all),
        "strength": tests.rms(strength),
        "above": tests.mean(deviates <= ndtri(0.95), tests.judged),
        "too_long": tests.mean(median > 10 * tests.cycles, tests.judged),
        "short": tests.mean(strength, tests.judged & (tests.cycles < 1e5)),
        "long": tests.mean(strength, tests.judged & (tests.cycles > 1e6)),
        "lasting": tests.mean(strength >= 0, tests.runout),
    }


def headline_table():
    columns = [headline(lambda read: read(calibration.whole_fit())), headline(calibration.left_out)]
    rows = {
        "Minus the log likelihood for each test": ("0.33 or less", "{series:.3f}"),
        "rms error in log strength": ("0.12 or less", "{strength:.3f}"),
        "Failures above the 95 % line": ("94% to 98%", "{above:.1%}"),
        "Failures whose median life is ten times too long": ("4% or less", "{too_long:.1%}"),
        "Bias in log strength under 1e5 cycles": ("", "{short:+.3f}"),
        "Bias in log strength over 1e6 cycles": ("", "{long:+.3f}"),
        "Run-outs that the median predicts to last": ("", "{lasting:.0%}"),
    }
    yield "| `total-life` | Aim | As fitted | With each tenth of the groups left out |"
    yield "|---|---|---|---|"
    for name, (aim, form) in rows.items():
        yield f"| {name} | {aim} | {' | '.join(form.format(**c) for c in columns)} |"


def three_tests():
    updated, sloped, above = own_tests.three_tests(steel_series().all)
    return {"factor": 10**updated, "gain": updated / sloped, "above": above}


def _table(kinds):
    tests = steel_series()
    heads = (f"{name} ({len(set(tests.group[own & tests.judged]))})" for name, own in kinds.items())
    yield f"| Method | {' | '.join(heads)} |\n" + "|---" * (len(kinds) + 1) + "|"
    rows = {f"`{name}`": errors(name)[1] for name in PREDICTIVE[::-1]} | {
        "IIW mean curve": tests.iiw_errors
    }
    for name, strength in rows.items():
        figures = (bias_and_rms(strength, own) for own in kinds.values())
        yield (
            f"| {name} | "
            + " | ".join("{:+.2f} / {:.2f}".format(*f) if f else "-" for f in figures)
            + " |"
        )


def by_joint_type():
    kinds = steel_series().type
    return _table({"All": kinds != ""} | {kind.capitalize(): kinds == kind for kind in TYPES})


def by_treatment():
    tests = steel_series()
    kinds = {name: np.isin(tests.treatment, own) for name, own in TREATMENTS.items()}
    kinds |= {
        "Stress-relieved": tests.condition != "as-welded",
        "Bending": tests.loading == "bending",
    }
    return _table(kinds | {"R under 0": tests.stress_ratio < 0})


def constants_table():
    yield "| Constant | Prior | Fitted | With a tenth left out |\n|---|---|---|---|"
    for name, prior in calibration.PRIORS.items():
        value = calibration.whole_fit().values[name]
        others = [found.values[name] for _, found in calibration.folds()]
        span = f"{min(others):g} to {max(others):g}"
        yield f"| `{name}` | {prior.median:g} ± {prior.log_sd:.0%} | {value:g} | {span} |"


def draw(path):
    """Predicted against tested strength."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    from weldfat.output.plots.style import STYLE, look

    tests = steel_series()
    with rc_context(STYLE):
        figure = Figure(figsize=(10, 5), layout="constrained")
        panels = {
            "total-life, without the test's group": errors("total-life")[1],
            "IIW mean curve": tests.iiw_errors,
        }
        for axes, (title, strength) in zip(figure.subplots(1, 2), panels.items(), strict=True):
            for index, (name, treatments) in enumerate(TREATMENTS.items()):
                own = tests.judged & np.isin(tests.treatment, treatments)
                style = look(index) | {"linestyle": "", "markersize": 2, "alpha": 0.6}
                axes.loglog(
                    tests.stress_range[own],
                    (tests.stress_range * 10**strength)[own],
                    **style,
                    label=name,
                )
            axes.plot([40, 2000], [40, 2000], color="0.3", linewidth=0.8)
            axes.set(
                title=title,
                xlabel="Tested range (MPa)",
                ylabel="Predicted range at the tested life (MPa)",
            )
            axes.set(xlim=(40, 2000), ylim=(40, 2000))
            axes.legend(markerscale=3)
        figure.savefig(path, dpi=90, metadata={"Software": None})
