"""The sides from which a joint's sites see its load: each face, and each sense of misalignment."""

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.joint_types import RootKind
from weldfat.core.loading.channels import PROPORTIONAL
from weldfat.core.loading.cycles import NOMINAL, Load, Weights
from weldfat.core.loading.view import Face, Side, View
from weldfat.core.loading.waves import Waves
from weldfat.joint.load.components import is_loaded, is_misaligned, is_seam, loaded_components
from weldfat.joint.load.misalignment import joint_misalignment
from weldfat.joint.load.nominal import joint_channels
from weldfat.joint.types import has_two_faces, welded_as
from weldfat.worksheet.sheet import Worksheet


def toe_faces(sheet: Worksheet) -> list[Face]:
    """The faces that have a toe. A point of a model is one toe, with the stress of its own face."""
    if has_two_faces(sheet) and not is_seam(sheet):
        return ["front", "back"]
    return ["front"]


def _root_faces(sheet: Worksheet) -> list[Face]:
    if welded_as(sheet).root is RootKind.BUTT:
        return ["back"]
    return ["front", "back"]


def first_side(sheet: Worksheet) -> Side:
    """The side that is assessed first.

    Points that are sifted are counted only once, so each gets the sense that moves its stress more.
    """
    if is_loaded(sheet, "bending"):
        sheet.used.add("joint.type")  # it says which faces have a toe
    channels = joint_channels(sheet, ratio_suffices=True)
    if not channels.is_sifted:
        return Side("front")
    from weldfat.core.loading.sampled import Sampled

    assert isinstance(channels, Sampled)
    return Side("front", np.where(channels.covariance[0, 1] < 0, -1.0, 1.0))


def joint_sides(sheet: Worksheet, place: str, adds_misalignment: bool = False) -> list[Side]:
    """The sides that differ for a toe or a root. Of equal lives, the first is named.

    A method that `adds_misalignment` of its own does so in either sense, too.
    """
    first = first_side(sheet)
    if np.ndim(first.sense) > 0:  # each point has a sense of its own
        return [first]
    faces = toe_faces(sheet) if place == "toe" else _root_faces(sheet)
    components = loaded_components(sheet)
    if "bending" not in components:
        other_sense = [Side(faces[-1], -1.0)] if is_misaligned(sheet) else []
        return [Side(faces[0]), *other_sense]
    sides = [Side(face) for face in faces]
    if is_misaligned(sheet) or (adds_misalignment and "axial" in components):
        sides += [Side(face, -1.0) for face in reversed(faces)]
    return sides


def joint_view(
    sheet: Worksheet, side: Side, covered: Numbers = 1.0, covered_offset: float = 0.0
) -> View:
    """The load as one side sees it.

    `covered` is the magnification by misalignment that a method has built in, and
    `covered_offset` is the offset that it has built in, over the thickness.
    """
    if not is_misaligned(sheet):
        return View(side)
    misalignment = joint_misalignment(sheet, covered, covered_offset)._replace(sense=side.sense)
    axial = joint_channels(sheet, ratio_suffices=True).extremes().axial
    return View(side, misalignment, misalignment.slope(axial))


def face_load(sheet: Worksheet) -> Load:
    """The envelope of the load, or of its shape, on the worksheet's face of a straight joint."""
    view = View(sheet.side)
    return view.seen(joint_channels(sheet, ratio_suffices=True).envelope(view.on_stated(NOMINAL)))


def bent_load(sheet: Worksheet) -> Load:
    """The same envelope as `face_load` gives, with the bending that misalignment adds."""
    view = joint_view(sheet, sheet.side)
    return view.seen(joint_channels(sheet, ratio_suffices=True).envelope(view.on_stated(NOMINAL)))


def load_mix(sheet: Worksheet) -> Floats:
    """By joint, the shares of axial stress, of bending in phase with it, and of other bending."""
    view = joint_view(sheet, sheet.side)
    products = joint_channels(sheet, ratio_suffices=True).products
    axial = np.sqrt(products[0, 0])
    has_axial = axial > 0
    # The stated bending has a part that follows the axial stress, and a part that does not.
    following = np.where(has_axial, products[0, 1] / np.where(has_axial, axial, 1), 0)
    rest_squared = products[1, 1] - following**2
    is_more_than_rounding = rest_squared > 1e-12 * products[1, 1]
    rest = np.sqrt(np.where(is_more_than_rounding, rest_squared, 0))
    with_misalignment = view.side.bending_sign * following + view.slope * axial
    # Without an axial stress, all of the bending counts as in phase.
    in_phase = np.where(has_axial, with_misalignment, rest)
    other = np.where(has_axial, rest, 0.0)
    mix = floats([sheet.spread(part) for part in (axial, in_phase, other)])
    is_steady = ~mix.any(axis=0)  # nothing grows, so any shape will do
    mix[0, is_steady] = 1
    return floats(np.round(mix / np.abs(mix).sum(axis=0), 12))


def _at_surfaces(sheet: Worksheet) -> list[Weights]:
    """The nominal normal stress on each face that has a toe or a root."""
    faces = set(toe_faces(sheet))
    if welded_as(sheet).root is RootKind.BUTT and not is_seam(sheet):
        faces.add("back")
    return [View(Side(face)).on_stated(NOMINAL) for face in sorted(faces)]


def is_out_of_phase(sheet: Worksheet) -> Mask:
    """Where normal and shear stress move together, but not in proportion, on any face."""
    if "torsion" not in loaded_components(sheet):
        return np.zeros(sheet.size, dtype=bool)
    channels = joint_channels(sheet, ratio_suffices=True)
    found = np.zeros(sheet.size, dtype=bool)
    for weights in _at_surfaces(sheet):
        found |= channels.is_out_of_phase(weights)
    return found


def is_disproportionate(sheet: Worksheet) -> Mask:
    """Where normal and shear stress are out of phase, or differ in proportion between events."""
    if "torsion" not in loaded_components(sheet):
        return np.zeros(sheet.size, dtype=bool)
    channels = joint_channels(sheet, ratio_suffices=True)
    found = np.zeros(sheet.size, dtype=bool)
    for weights in _at_surfaces(sheet):
        found |= channels.is_disproportionate(weights)
    return found


def note_phase(sheet: Worksheet) -> None:
    """Say how normal and shear stress were found to move together."""
    components = loaded_components(sheet)
    if "torsion" not in components or len(components) == 1:
        return
    channels = joint_channels(sheet, ratio_suffices=True)
    if isinstance(channels, Waves):
        if is_out_of_phase(sheet).any():
            sheet.note(
                "normal and shear stress are out of phase where they differ by other than 0 or "
                "180 deg"
            )
    elif not channels.has_one_signal:
        each = [sheet.spread(channels.shear_correlation(own)) for own in _at_surfaces(sheet)]
        words = f"normal and shear stress are in phase from a correlation of {PROPORTIONAL}"
        if is_seam(sheet):
            sheet.note(f"{words}, or where one is next to nothing beside the other")
        else:
            sheet.note(f"{words}, and their correlation is {{:.3f}}", np.min(each, axis=0))
