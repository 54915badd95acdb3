"""The `[material]` table of the case file."""

from typing import Annotated as A

from weldfat.case.spec import (
    Curve,
    Number,
    Numbers,
    Spec,
    Table,
    Text,
    choice,
    number,
    points,
    strength,
    stress,
)

_ROCKWELL = "a Rockwell reading is hardness_hrb or hardness_hrc"


def _content(element: str, most: float) -> Spec:
    return number(f"{element}, by weight", "wt%", at_least=0, below=most)


class Composition(Table):
    """The steel's composition, for the hardness of the heat-affected zone."""

    carbon: A[Number, _content("C", 2)] = None
    silicon: A[float, _content("Si", 5)] = 0.0
    manganese: A[Number, _content("Mn", 15)] = None
    copper: A[float, _content("Cu", 5)] = 0.0
    chromium: A[float, _content("Cr", 30)] = 0.0
    nickel: A[float, _content("Ni", 30)] = 0.0
    molybdenum: A[float, _content("Mo", 10)] = 0.0
    vanadium: A[float, _content("V", 5)] = 0.0


class ParentCurve(Table):
    """The S-N curve of the smooth parent metal, fully reversed."""

    stress_amplitude: A[Numbers, stress("Points of the curve", kind="list", low=1)] = None
    cycles: A[Numbers, number("The life at each point", "cycles", above=0, kind="list")] = None
    endurance_limit: A[
        Number,
        strength("Amplitude at the knee of the derived curve; else that at 1e6 cycles", "SD0", 50),
    ] = None


class Material(Table):
    """The steel at the weld toe."""

    metal: A[Text, choice("Aluminium is for design-curve alone", "steel", "aluminium")] = None
    fracture_toughness: A[
        Number,
        number(
            "Ends a crack's growth",
            "N/mm1.5",
            "Kmat",
            above=0,
            usual=(400, 2e4),
            slip='a bare number is in N/mm1.5; write the unit, as in "100 MPa sqrt(m)"',
        ),
    ] = None
    hardness_hb: A[
        Number, number("Brinell hardness", "HB", "HB", above=0, usual=(70, 900), slip=_ROCKWELL)
    ] = None
    hardness_hv: A[
        Number, number("Vickers hardness", "HV", "HV", above=0, usual=(70, 950), slip=_ROCKWELL)
    ] = None
    # An upper limit is itself refused, so these lie just past the ends of the tables, 100 and 65.
    hardness_hrb: A[Number, number("Rockwell B hardness", "HRB", at_least=55, below=100.001)] = None
    hardness_hrc: A[Number, number("Rockwell C hardness", "HRC", at_least=20, below=65.001)] = None
    yield_strength: A[Number, strength("Yield strength", "Sy")] = None
    tensile_strength: A[Number, strength("Tensile strength", "Su", 200)] = None
    reduction_of_area: A[
        Number,
        number(
            "Reduction of area in the tensile test, as a fraction",
            "fraction",
            "RA",
            above=0,
            below=1,
            usual=(0, 1),
            slip='write a fraction such as 0.6, or "60 %"',
        ),
    ] = None
    elastic_modulus: A[
        float,
        number(
            "Young's modulus",
            "MPa",
            "E",
            above=0,
            usual=(6e4, 4e5),
            slip='a bare number is in MPa; write 206000, or "206 GPa"',
        ),
    ] = 206000.0
    estimate: A[
        str,
        choice(
            "How constants that are not given are estimated",
            "hardness",
            "modified-universal-slopes",
            "uniform-material-law",
            "medians",
            "tensile",
            "mcmahon-lawrence",
        ),
    ] = "hardness"
    fatigue_strength_coefficient: A[Number, strength("Measured sf'", "sf'", 200, 1e4)] = None
    fatigue_strength_exponent: A[Number, number("Measured b", "", "b", above=-1, below=0)] = None
    fatigue_ductility_coefficient: A[
        Number,
        number(
            "Measured ef'", "fraction", "ef'", above=0, usual=(0, 20), slip="write it as a fraction"
        ),
    ] = None
    fatigue_ductility_exponent: A[Number, number("Measured c", "", "c", above=-2, below=0)] = None
    cyclic_strength_coefficient: A[Number, strength("Measured K'", "K'", 200, 2e4)] = None
    cyclic_hardening_exponent: A[Number, number("Measured n'", "", "n'", above=0.01, below=1)] = (
        None
    )

    hardness_traverse: A[
        Curve,
        points(
            "Hardness against distance from the weld's centre",
            ("position distance x", "mm"),
            (
                "hardness_hb hardness_hv hardness_hrb hardness_hrc hardness hb hv hrb hrc",
                "hardness",
            ),
        ),
    ] = None
    strength_ratio: A[Number, number("Su over HB in the traverse", "", "kH", above=2, below=5)] = (
        None
    )
    sn_curve: ParentCurve | None = None
    composition: Composition | None = None
