"""Whether a joint is cracked already."""

import numpy as np

from weldfat.case.keys import DEFAULTS
from weldfat.core.arrays import Floats, Mask, floats
from weldfat.worksheet.sheet import Worksheet

_DEPTH = "crack_growth.initial_depth"
FLAW_DEPTH = float(DEFAULTS[_DEPTH])  # mm: every weld has such a flaw
CRACK_DEPTH = 0.5  # mm, from which nothing of a sound toe's life is left


def _stated_depth(sheet: Worksheet) -> Floats:
    """The crack's initial depth in mm. Asking does not count as using the key."""
    return sheet.spread(floats(sheet.peek(_DEPTH) if sheet.has(_DEPTH) else FLAW_DEPTH))


def is_cracked(sheet: Worksheet) -> Mask:
    """Where the case states a crack that is deeper than every weld's flaw."""
    return _stated_depth(sheet) > FLAW_DEPTH


def crack_share(sheet: Worksheet) -> Floats:
    """How far the depth is on the way from a flaw (0) to a crack (1), in its logarithm."""
    share = np.log(_stated_depth(sheet) / FLAW_DEPTH) / np.log(CRACK_DEPTH / FLAW_DEPTH)
    return floats(np.clip(share, 0, 1))
