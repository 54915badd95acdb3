"""The tables of the case file that choose a life method and set it up."""

from typing import Annotated as A

from weldfat.case.schema.joint import Joint, ResidualStress
from weldfat.case.spec import Number, Numbers, Table, Text, choice, length, number, text


class Analysis(Table):
    """How the life is calculated."""

    method: A[str, text("The life method")] = "strain-life"
    mean_stress_model: A[
        str, choice("Mean stress correction of strain-life", "swt", "morrow", "none")
    ] = "swt"
    equivalent_stress: A[
        str, choice("How basquin combines normal and shear stress", "principal", "von-mises")
    ] = "principal"
    notch_strain_method: A[
        str, choice("Where the shear strain parameters get their strains", "hoffmann-seeger", "fe")
    ] = "hoffmann-seeger"
    survival: A[
        float,
        number(
            "Probability of outliving the result",
            "fraction",
            "P",
            above=0,
            below=1,
            usual=(0, 1),
            slip='write a fraction such as 0.95, or "95 %"',
        ),
    ] = 0.5
    allowable_damage: A[float, number("Miner's sum at failure", "", "Dal", above=0, below=10)] = 1.0
    spectral_method: A[str, choice("For a PSD", "dirlik", "tovo-benasciutti", "narrow-band")] = (
        "dirlik"
    )
    design_factor: A[Number, number("Multiplies the required life", "", "DF", at_least=1)] = None
    curve_cycles: A[
        Numbers, number("The lives at which sn-curve gives points", at_least=1, kind="list")
    ] = None


class DesignCurve(Table):
    """The S-N curve of a design code, or the user's own."""

    code: A[
        Text,
        choice("The code", "iiw", "en-1993", "dnv", "bs-7608", "aashto", "en-1999", "asme", "user"),
    ] = None
    edition: A[str | float | None, text("Its year; else the first that weldfat had")] = None
    detail: A[
        str | float | None,
        text("Its class, else found from the joint; for `user`, its range at `reference_cycles`"),
    ] = None
    root_detail: A[
        str | float | None, text("The class of the weld's root; else the code's own")
    ] = None
    shear_detail: A[str | float | None, text("Its detail class in shear")] = None
    environment: A[
        str, choice("For dnv, and bs-7608 of 2014", "air", "cathodic-protection", "free-corrosion")
    ] = "air"
    level: A[str, choice("Which curve", "design", "mean")] = "design"
    partial_factor: A[
        float, number("Multiplies the stress range", "", "gM", at_least=1, below=5)
    ] = 1.0
    consequence: A[Text, choice("Of a failure; gives EN's partial factor", "low", "high")] = None
    safety_concept: A[str, choice("For that factor", "safe-life", "damage-tolerant")] = "safe-life"
    service_temperature: A[Number, number("Of the joint", "C", "Ts", above=-100)] = None
    mean_stress_credit: A[
        Text, choice("The code's, for a stress-relieved joint", "none", "code")
    ] = None
    log_life_sd: A[
        Number, number("Scatter of log N, in place of the code's", "", "SD", above=0, below=1)
    ] = None
    thickness_exponent: A[
        Number, number("In place of the code's", "", "k", at_least=0, below=1)
    ] = None
    stress_type: A[
        str, choice("The stress that the curve is for", "nominal", "hot-spot", "effective-notch")
    ] = "nominal"
    hot_spot_factor: A[Number, number("Hot-spot over nominal stress", "", "Khs", above=0)] = None
    surface_stresses: A[
        Numbers, number("Over nominal stress, to be extrapolated to the hot spot", kind="list")
    ] = None
    hot_spot_type: A[str, choice("On the plate's surface, or at its edge", "a", "b")] = "a"
    improvement: A[
        str,
        choice(
            "As joint.treatment, for this method alone",
            "none",
            "grinding",
            "tig-dressing",
            "peening",
            "hfmi",
        ),
    ] = "none"
    improvement_factor: A[
        Number,
        number("On the strength, in place of the treatment's", "", "fi", at_least=1, below=4),
    ] = None
    reference_cycles: A[
        float,
        number(
            "The life at which `detail` is your curve's range", "cycles", at_least=1, kind="list"
        ),
    ] = 2e6
    slopes: A[Numbers, number("Of your curve, from high stress to low", above=0.5, kind="list")] = (
        None
    )
    knee_cycles: A[
        Numbers, number("The lives at which its slope changes", "cycles", at_least=1, kind="list")
    ] = None
    cutoff_cycles: A[
        Number, number("The life past which it is flat", "cycles", at_least=1, kind="list")
    ] = None


class CrackGrowth(Table):
    """The crack at the toe. `total-life` has a law of its own, and takes only the crack's shape."""

    initial_depth: A[float, length("Of the crack", "a0", 0.002)] = 0.1
    final_depth: A[Number, length("At failure; else 0.8 of the thickness", "af", 0.01)] = None
    aspect_ratio: A[
        float,
        number(
            "Its depth over its half length at the start; 0 is an edge crack",
            "",
            "ac",
            at_least=0,
            below=1.001,
        ),
    ] = 0.2
    crack_shape: A[str, choice("Whether that ratio changes as it grows", "free", "fixed")] = "free"
    compression_depth: A[
        float, length("At which a compressive residual stress has faded to zero", least=0.01)
    ] = 1.0
    law: A[str, choice("The law of growth", "paris", "two-stage")] = "paris"
    constants: A[str, choice("Of that law", "mean", "upper-bound")] = "mean"
    medium: A[str, choice("Around the crack", "air", "free-corrosion")] = "air"
    paris_coefficient: A[
        Number, number("Your own, for mm per cycle and N/mm^1.5", "", "A", above=0)
    ] = None
    paris_exponent: A[float, number("Your own", "", "m", above=1, below=10)] = 3.0
    threshold: A[
        Number,
        number(
            "Range of K under which a crack stops; else by BS 7910", "N/mm1.5", "Kth", at_least=0
        ),
    ] = None


class Tests(Table):
    """The user's own test results, and how their specimens differ from the joint."""

    file: A[
        Text,
        text("A table of stress_range, cycles, and optionally runout and stress_ratio", "path"),
    ] = None
    runout_column: A[Text, text("The column that marks run-outs, or none")] = None
    runout_value: A[Text, text("What it holds for a test that did not fail")] = None
    joint: Joint | None = None
    residual_stress: ResidualStress | None = None
