"""A solver's failure in words, with what the user can do about it."""

from collections.abc import Iterator
from contextlib import contextmanager

from weldfat.core.faults import Fault, Unsolved
from weldfat.errors import InputError, located

WORDS = {
    Fault.NO_MESH: "the joint's outline could not be meshed; check its dimensions",
    Fault.INVERTED_ELEMENT: "the mesh has an inverted element; raise joint.mesh_edges",
    Fault.SINGULAR: "the stiffness matrix cannot be solved ({})",
    Fault.NO_EQUILIBRIUM: "the elastic-plastic solution did not converge",
    Fault.RESIDUAL_TOO_HIGH: "a residual stress of {:.0f} MPa is beyond the {:.0f} MPa that the "
    "material's curve can hold; lower residual_stress.initial",
    Fault.NO_BALANCED_FIELD: "no balanced field with this residual stress at the toe was found",
    Fault.PROBE_OUTSIDE: "the probe at x = {:g} mm lies outside the joint",
    Fault.SOURCE_TOO_SMALL: "the source of pass {} is too small for the mesh; widen it",
    Fault.NO_COOLING: "the weld does not cool; raise welding.convection, or give each pass a wait",
    Fault.NO_TEMPERATURES: "the temperatures did not converge; raise welding.refinement",
    Fault.SINGULAR_WELD: "the weld's stiffness matrix cannot be solved",
    Fault.NO_WELD_STRESS: "the welding stress did not converge, even in steps a sixteenth as long; "
    "check the steel's properties, or raise welding.refinement",
    Fault.SHORT_PATH: "the volumetric method needs at least 8 points near the peak stress",
    Fault.SHORT_PROFILE: "needs at least 20 points, from the plate up onto the weld",
    Fault.NO_CONTOUR: "its points do not lie along one line; give one section of the weld",
    Fault.NO_TOE: "shows no toe; it needs at least 1 mm of flat plate beside the weld, and its "
    "unit in the header if that is not mm",
    Fault.ONE_LEVEL: "all failures are at one stress level, which fixes no slope; give --slope 3",
    Fault.FEW_FAILURES: "has {} failures, and needs at least {}",
    Fault.FLAT_LINE: "has lives that hardly fall as stress rises (slope {:.2g}); give --slope 3",
    Fault.NO_FIT: "the fit with run-outs did not converge; fix the slope with --slope",
    Fault.TWO_FAILURES: "has 2 failures, and needs at least 3; or give --slope 3",
}


def in_words(failure: Unsolved) -> str:
    fault, *figures = failure.args
    return WORDS[fault].format(*figures)


@contextmanager
def blaming(place: object) -> Iterator[None]:
    """Turn a failure within the block into an error in this file or key."""
    with located(place):
        try:
            yield
        except Unsolved as failure:
            raise InputError(in_words(failure)) from None
