"""The `[load]` table of the case file."""

from typing import Annotated as A

from weldfat.case.spec import Number, Numbers, Spec, Table, Text, number, stress, text


def _strain(description: str) -> Spec:
    slip = 'write a fraction such as 0.0012, or "1200 microstrain"'
    return number(description, "strain", usual=(0, 0.2), slip=slip, kind="levels")


class NotchStrains(Table):
    """Strain amplitudes at the toe, in any axes. Shears are engineering strains."""

    strain_xx: A[Numbers, _strain("Normal strain amplitude")] = None
    strain_yy: A[Numbers, _strain("Normal strain amplitude")] = None
    strain_zz: A[Numbers, _strain("Normal strain amplitude")] = None
    strain_xy: A[Numbers, _strain("Engineering shear strain amplitude")] = None
    strain_yz: A[Numbers, _strain("Engineering shear strain amplitude")] = None
    strain_xz: A[Numbers, _strain("Engineering shear strain amplitude")] = None
    strain_normal: A[Numbers, _strain("Normal to the surface; else the smallest principal")] = None


class Stresses(Table):
    """Any two of these give a cycle of nominal stress; a list gives several load levels."""

    max_stress: A[Numbers, stress("Highest stress of the cycle", kind="levels")] = None
    min_stress: A[Numbers, stress("Lowest stress of the cycle", kind="levels")] = None
    stress_range: A[Numbers, stress("Highest less lowest", kind="levels", low=0)] = None
    stress_amplitude: A[Numbers, stress("Half the range", kind="levels", low=0)] = None
    mean_stress: A[Numbers, stress("Middle of the cycle", kind="levels")] = None
    stress_ratio: A[Numbers, number("Lowest over highest, R", kind="levels")] = None


class Component(Stresses):
    """A constant amplitude, or a service load."""

    history: A[Text, text("A file of one pass of the load, which repeats", "path")] = None
    column: A[str | int | None, text("Its channel: a header name, or a position from 1")] = None
    spectrum: A[Text, text("A table of blocks: range or amplitude, mean, count", "path")] = None
    scale: A[
        Numbers,
        number("A factor on the file's stress; else the MPa for each of its units", kind="levels"),
    ] = None
    offset: A[Numbers, stress("A steady stress that is added to it", kind="levels")] = None


class Shifted(Component):
    """Bending, which is positive on the toe's face, or torsion."""

    phase: A[
        Numbers, number("Of a constant amplitude, from the axial load", "deg", kind="levels")
    ] = None


class Weibull(Table):
    """A long-term distribution of ranges, about load.mean_stress."""

    shape: A[Number, number("Of the distribution", at_least=0.3, below=10)] = None
    largest_range: A[Numbers, stress("The range that is exceeded once", kind="levels", low=0)] = (
        None
    )
    cycles: A[Number, number("In one pass", "cycles", at_least=10)] = None


class Load(Component):
    """Nominal axial stress, and the loads that come with it."""

    psd: A[Text, text("A file of frequency in Hz, and MPa2/Hz", "path")] = None
    event: A[
        list[dict[str, object]] | None,
        text("Tables of loads, each with name and repeats", "events"),
    ] = None
    weibull: Weibull | None = None
    required_cycles: A[
        Number, number("The life that the joint must reach", "cycles", "Nreq", at_least=1)
    ] = None
    required_life: A[
        Number,
        number(
            "The time that it must reach",
            "s",
            "Treq",
            above=0,
            usual=(3600, 1e13),
            slip='a bare number is in s; write "50 years"',
        ),
    ] = None
    frequency: A[Number, number("Cycles in each second", "Hz", "fc", above=0)] = None
    duration: A[
        Number, number("Of one pass; else from the history's times", "s", "Tp", above=0)
    ] = None
    bending: Shifted | None = None
    torsion: Shifted | None = None
    notch_strains: NotchStrains | None = None
