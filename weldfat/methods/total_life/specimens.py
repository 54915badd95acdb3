"""What the user's tests teach, through the model of their specimens."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.loading.view import View
from weldfat.core.loading.waves import Waves
from weldfat.core.statistics.belief import Scatter
from weldfat.joint.load.sides import joint_sides, joint_view
from weldfat.joint.tests import TestLoads, are_specimens_alike, pass_on_specimens, specimen_sheet
from weldfat.methods.shared.sites import shortest
from weldfat.methods.total_life import band, steps
from weldfat.methods.total_life.calibration import SCATTER
from weldfat.methods.total_life.joint import joint_model
from weldfat.methods.total_life.learning import Learnt, Line
from weldfat.methods.total_life.model import Model
from weldfat.worksheet.sheet import Worksheet


class Lesson(NamedTuple):
    """`proven` is the share of its own life that the toe and the root had used up at failure.

    It is 1 for the one that fails, and 0 for a root that the specimens lack.
    """

    learnt: Learnt
    proven: dict[str, Floats]
    band: band.Band  # the doubt that is left about the joint's thickness


def learn(sheet: Worksheet) -> Lesson:
    """Compare the case's tests with the model's lives for their specimens."""
    tests = TestLoads.of(sheet)
    specimen = specimen_sheet(sheet)
    sites = _specimens_sites(sheet, specimen)

    def by_place(waves: Waves) -> dict[str, Floats]:
        """The life of the specimens' worst toe and worst root, by test and joint."""
        lives = dict.fromkeys(("toe", "root"), floats(np.inf))
        for model, view in sites:
            lives[model.site] = np.minimum(lives[model.site], _life(model, view, waves))
        return lives

    at_tests = by_place(tests.waves())
    predicted = shortest(at_tests)
    fault = "has a test for which the model predicts no failure; check its stress range"
    sheet.reject(np.asarray((predicted == np.inf).any(axis=0)), "tests.file", fault)
    fault = "has a test that would break or buckle its specimen at once; check its stress range"
    sheet.reject(np.asarray((predicted == 0).any(axis=0)), "tests.file", fault)
    shortest_test = tests.one_for_each_joint(predicted.argmin(axis=0))
    line = Line.of(lambda scale: shortest(by_place(shortest_test.waves(scale))))
    learnt = Learnt.of(line, Scatter(*SCATTER), predicted, tests.cycles, tests.runout)
    steps.record_belief(learnt.belief, len(tests.cycles), sheet)
    proven = {place: (predicted / lives).max(axis=0) for place, lives in at_tests.items()}
    tested_thickness = specimen.number("joint.thickness")
    return Lesson(learnt, proven, band.band_beside_tests(sheet, tested_thickness))


def _specimens_sites(sheet: Worksheet, specimen: Worksheet) -> list[tuple[Model, View]]:
    """The model of each toe and root of the specimens, with its view of the load."""
    sites = []
    sides = joint_sides(specimen, "toe")
    is_the_joint = are_specimens_alike(sheet) and len(sides) == 1
    for side in sides:
        # The case's own worksheet has found the crack's path already.
        own = sheet.on(side) if is_the_joint else specimen.on(side)
        model = joint_model(own)
        view = joint_view(own, side)
        sites += [(model._replace(site=place), view) for place in model.paths]
        pass_on_specimens(own, sheet)
    return sites


def _life(model: Model, view: View, waves: Waves) -> Floats:
    """The median life of one site. A specimen that buckles has none."""
    lowest = waves.extremes().axial.minimum
    load = view.within(lowest).seen(waves.envelope(view.on_stated(model.weights)))
    buckles = view.misalignment.buckles(lowest) if view.misalignment else False
    return np.where(buckles, 0.0, model.lives(load).total)
