"""The structural stress at the end of a gusset that lies along the load, on the plate's face.

The formula is fitted to the solid models of tests/validation/gusset.py.
"""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, floats

# Widths of the plate in the models, over its thickness.
NARROW = 8.0
_MIDDLING = 24.0
WIDE = 64.0
_USUAL_FOOTPRINT = 2.4  # thicknesses; the terms are fitted relative to this


class _Term(NamedTuple):
    """What a gusset adds to one part of the stress, in a plate of some width."""

    size: float
    footprint_power: float
    reach: float  # the length over which it grows
    width_power: float = 0.0
    reach_power: float = 0.0


_NOTHING = _Term(0.0, 0.0, 1.0)
# By the number of faces: membrane and bending stress under axial load, and then under bending.
_UP_TO_MIDDLING = {
    1: (
        _Term(0.089, -0.406, 4.927, width_power=0.670, reach_power=0.869),
        _Term(0.158, -0.377, 1.410, width_power=0.664, reach_power=1.102),
        _Term(0.095, -0.636, 2.297, width_power=0.605, reach_power=0.796),
        _Term(0.306, -0.341, 2.474, width_power=1.075, reach_power=1.056),
    ),
    2: (
        _Term(0.332, -0.258, 7.450, width_power=0.671, reach_power=0.788),
        _NOTHING,
        _NOTHING,
        _Term(0.415, -0.462, 1.608, width_power=1.0, reach_power=1.25),
    ),
}
_IN_A_WIDE_PLATE = {
    1: (
        _Term(0.254, -0.014, 20.30),
        _Term(0.443, 0.013, 6.658),
        _Term(0.295, -0.435, 10.02),
        _Term(2.182, -0.007, 17.52),
    ),
    2: (_Term(0.974, 0.072, 26.50), _NOTHING, _NOTHING, _Term(2.580, -0.119, 14.89)),
}


class Gusset(NamedTuple):
    """Sizes over the plate's thickness. `length` and `footprint` run from toe to toe."""

    length: Floats
    footprint: Floats
    width: Floats
    faces: int

    def _added(self, term: _Term) -> Floats:
        """The stress that this term adds, for a nominal stress of 1."""
        width = np.clip(self.width, NARROW, _MIDDLING) / NARROW
        grown = np.tanh(self.length / (term.reach * width**term.reach_power))
        stoutness = (self.footprint / _USUAL_FOOTPRINT) ** term.footprint_power
        return floats(term.size * width**term.width_power * stoutness * grown)

    def structural_stress(self) -> Floats:
        """By load (axial, bending) and part (membrane, bending), for a nominal stress of 1."""
        narrower = floats([self._added(term) for term in _UP_TO_MIDDLING[self.faces]])
        wide = floats([self._added(term) for term in _IN_A_WIDE_PLATE[self.faces]])
        widening = np.log(np.clip(self.width, _MIDDLING, WIDE) / _MIDDLING)
        share = widening / np.log(WIDE / _MIDDLING)
        added = narrower + share * np.maximum(wide - narrower, 0)
        # The plain plate has only membrane stress under axial load, and only bending under bending.
        plain_plate = np.eye(2)[..., None]
        return floats(added.reshape(2, 2, -1) + plain_plate)
