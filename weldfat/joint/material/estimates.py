"""Estimates of the six strain-life constants from simple properties.

Each estimate maps a constant's symbol to a formula. A formula asks for what it needs by symbol
(HB, Su, Sy, RA, E or another constant), so that a measured constant replaces its estimate wherever
it is used, and nothing is asked for that is not needed.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeAlias

import numpy as np

from weldfat.core.arrays import Floats, Numbers
from weldfat.core.material import correlations

Lookup: TypeAlias = Callable[[str], Floats]


class Formula(NamedTuple):
    """A formula as the user reads it, and as it is evaluated."""

    text: str
    evaluate: Callable[[Lookup], Numbers]
    source: str = ""  # where it is not the estimate's


class FittedRange(NamedTuple):
    """The property that an estimate starts from, by its symbol, and the range that it holds for."""

    symbol: str
    low: float
    high: float


class Estimate(NamedTuple):
    """The formulas of one source, and the range of the property that they were fitted over."""

    source: str
    formulas: Mapping[str, Formula]
    valid: FittedRange


def _fixed(value: float) -> Formula:
    return Formula("", lambda _: value)


def _uniform_law_ductility(v: Lookup) -> Floats:
    return 0.59 * np.minimum(1, 1.375 - 125 * v("Su") / v("E"))


def _lopez_fatemi_strength(v: Lookup) -> Floats:
    hardness = v("HB")
    hardens = v("Su") / v("Sy") > 1.2
    return np.where(hardens, 4.09 * hardness + 613, 9.8e-3 * hardness**2 - 1.26 * hardness + 705)


_COMPATIBLE_STRENGTH = Formula("sf' / ef'^n'", lambda v: v("sf'") / v("ef'") ** v("n'"))

ESTIMATES = {
    "hardness": Estimate(
        "Roessle and Fatemi (2000)",
        {
            "sf'": Formula(
                "4.25 * HB + 225",
                lambda v: correlations.strength_coefficient_from_hardness(v("HB")),
            ),
            "b": _fixed(-0.09),
            "ef'": Formula(
                "(0.32 * HB^2 - 487 * HB + 191000) / E",
                lambda v: correlations.ductility_coefficient_from_hardness(v("HB"), v("E")),
            ),
            "c": _fixed(-0.56),
            "n'": _fixed(0.15),
            "K'": _COMPATIBLE_STRENGTH,
        },
        # Its authors' range starts at 150 HB. docs/validation.md measures the rest.
        FittedRange("HB", 100, 700),
    ),
    "modified-universal-slopes": Estimate(
        "Muralidharan and Manson (1988)",
        {
            "sf'": Formula(
                "0.623 * E * (Su / E)^0.832", lambda v: 0.623 * v("E") * (v("Su") / v("E")) ** 0.832
            ),
            "b": _fixed(-0.09),
            "ef'": Formula(
                "0.0196 * (-ln(1 - RA))^0.155 * (Su / E)^-0.53",
                lambda v: 0.0196 * (-np.log(1 - v("RA"))) ** 0.155 * (v("Su") / v("E")) ** -0.53,
            ),
            "c": _fixed(-0.56),
            "n'": Formula("b / c", lambda v: v("b") / v("c")),
            "K'": _COMPATIBLE_STRENGTH,
        },
        FittedRange("Su", 300, 2500),
    ),
    "uniform-material-law": Estimate(
        "Bäumel and Seeger (1990)",
        {
            "sf'": Formula("1.5 * Su", lambda v: 1.5 * v("Su")),
            "b": _fixed(-0.087),
            "ef'": Formula("0.59 * min(1, 1.375 - 125 * Su / E)", _uniform_law_ductility),
            "c": _fixed(-0.58),
            "n'": _fixed(0.15),
            "K'": Formula("1.65 * Su", lambda v: 1.65 * v("Su")),
        },
        FittedRange("Su", 300, 2200),
    ),
    "medians": Estimate(
        "Meggiolaro and Castro (2004)",
        {
            "sf'": Formula("1.5 * Su", lambda v: 1.5 * v("Su")),
            "b": _fixed(-0.09),
            "ef'": _fixed(0.45),
            "c": _fixed(-0.59),
            "n'": _fixed(0.15),
            "K'": _COMPATIBLE_STRENGTH,
        },
        FittedRange("Su", 300, 2500),
    ),
}

ESTIMATES["tensile"] = Estimate(
    "Khatib et al. (2016)",
    {
        "K'": Formula(
            "4.09 * HB + 613 if Su / Sy > 1.2 else 0.0098 * HB^2 - 1.26 * HB + 705",
            _lopez_fatemi_strength,
            "Lopez and Fatemi (2012)",
        ),
        "n'": Formula(
            "-0.37 * log((0.75 * Sy + 82) / (1.16 * Su + 593))",
            lambda v: -0.37 * np.log10((0.75 * v("Sy") + 82) / (1.16 * v("Su") + 593)),
            "Lopez and Fatemi (2012)",
        ),
        "ef'": Formula(
            "(0.004 * HB^2 + 1.15 * HB) / E * (10^(5.755 - 0.0071 * HB))^0.56",
            lambda v: correlations.ductility_coefficient_from_transition(v("HB"), v("E")),
        ),
        "b": Formula("-n' / (1 + 5 * n')", lambda v: correlations.morrow_exponents(v("n'"))[0]),
        "c": Formula("-1 / (1 + 5 * n')", lambda v: correlations.morrow_exponents(v("n'"))[1]),
        "sf'": Formula("K' * ef'^n'", lambda v: v("K'") * v("ef'") ** v("n'")),
    },
    FittedRange("HB", 80, 595),
)

# McMahon and Lawrence give the elastic line only; the rest is from hardness as above.
ESTIMATES["mcmahon-lawrence"] = Estimate(
    "McMahon and Lawrence (1984)",
    {
        **{
            symbol: formula._replace(source=ESTIMATES["hardness"].source)
            for symbol, formula in ESTIMATES["hardness"].formulas.items()
        },
        "sf'": Formula("3.3 * HB + 370", lambda v: 3.3 * v("HB") + 370),
        "b": Formula("-log(2.1 + 266 / HB) / 6", lambda v: -np.log10(2.1 + 266 / v("HB")) / 6),
    },
    FittedRange("HB", 150, 700),
)
