"""The class that a code's rules give a joint, on each side of their limits.

The classes are those of EN 1993-1-9:2005, IIW, DNV-RP-C203 and AASHTO, as others transcribe them.
Where a case leaves a fact out, the class must be the lowest that it could be: docs/code-check.md.
"""

import pytest

from tests.factors.cases import PLATE, life

CODES = ("en-1993", "iiw", "dnv", "aashto")
BUTT = {"type": "butt", "inspection": "ndt", "cap_width": 20, "flank_angle": 30}
ONE_SIDED = {"type": "single-butt"}
TEE = {"type": "tee", "leg_length": 10}
GUSSET = {"type": "longitudinal-attachment", "attachment_thickness": 20}
LOAD_CARRYING = {"type": "load-carrying-cruciform", "leg_length": 10}
COVER = {"type": "cover-plate", "attachment_length": 400}

# The keys of [joint] beside a thickness of 20, and the class in each code. None is not checked.
JOINTS = [
    (BUTT | {"cap_height": 1.5, "fabrication": "shop"}, (90, 80, "D", "C")),
    (BUTT | {"cap_height": 1.5, "fabrication": "site"}, (80, 80, "E", "C")),
    (BUTT | {"cap_height": 1.5}, (80, 80, "E", "C")),
    (BUTT | {"cap_height": 2.5}, (80, 80, "E", "C")),
    (BUTT | {"treatment": "ground-flush"}, (112, 112, "C1", "B")),
    (ONE_SIDED, (36, 36, "W3", None)),
    (ONE_SIDED | {"inspection": "ndt"}, (71, 71, "F3", None)),
    (ONE_SIDED | {"backing": "tacked"}, (71, 71, "F", "D")),
    (ONE_SIDED | {"backing": "fillet-welded"}, (50, 71, "G", "E")),
    (TEE | {"attachment_thickness": 20}, (80, 80, "E", "C'")),
    (TEE | {"attachment_thickness": 31}, (71, 71, "E", "C'")),
    (TEE | {"attachment_thickness": "1.99 in"}, (71, 71, "E", "C'")),
    (TEE | {"attachment_thickness": "2 in"}, (71, 71, "E", "D")),
    (TEE | {"attachment_thickness": "4 in"}, (None, 71, "E", "D")),
    (TEE | {"attachment_thickness": "4.01 in"}, (None, 71, "E", "E'")),
    (TEE, (71, 71, "E", "C'")),
    (TEE | {"thickness": 60}, (71, 71, "F", "D")),
    (GUSSET, (56, 50, "F3", "E")),
    (GUSSET | {"attachment_length": 49}, (80, 80, "E", "C")),
    (GUSSET | {"attachment_length": 51}, (71, 71, "F", "D")),
    (GUSSET | {"attachment_length": 81}, (63, 71, "F", "D")),
    (GUSSET | {"attachment_length": 102}, (56, 71, "F", "E")),
    (GUSSET | {"attachment_length": 121}, (56, 71, "F1", "E")),
    (GUSSET | {"attachment_length": 151}, (56, 63, "F1", "E")),
    (GUSSET | {"attachment_length": 301}, (56, 50, "F3", "E")),
    (GUSSET | {"attachment_length": 100, "attachment_position": "edge"}, (40, 50, "G", None)),
    (GUSSET | {"attachment_length": 301, "attachment_position": "edge"}, (40, 40, "W2", None)),
    (LOAD_CARRYING | {"attachment_thickness": 29}, (80, 63, "G", "C")),
    (LOAD_CARRYING | {"attachment_thickness": 31}, (71, 63, "G", "C")),
    (LOAD_CARRYING | {"attachment_thickness": 61, "penetration": 9}, (63, 63, "G", "C")),
    (LOAD_CARRYING | {"attachment_thickness": 81, "penetration": 10}, (56, 71, "F", "C")),
    (LOAD_CARRYING | {"attachment_thickness": 101, "thickness": 21}, (50, 63, "G", "C")),
    (COVER | {"attachment_thickness": 15}, (56, 56, "G", "E")),
    (COVER | {"attachment_thickness": 21}, (50, 50, "W3", "E")),
    (COVER | {"attachment_thickness": 35, "thickness": 21}, (45, 45, "W3", "E'")),
]

LAP = {"type": "lap", "lap_welds": "side"}
# Joints on AASHTO's limits in inches, and just beside them.
IN_INCHES = [
    (GUSSET | {"attachment_length": "1.99 in"}, "C"),
    (GUSSET | {"attachment_length": "2 in"}, "D"),
    (GUSSET | {"attachment_length": "4 in", "attachment_thickness": "0.5 in"}, "D"),
    (GUSSET | {"attachment_length": "4.01 in", "attachment_thickness": "0.99 in"}, "E"),
    (GUSSET | {"attachment_length": "4.01 in", "attachment_thickness": "1 in"}, "E'"),
    (GUSSET | {"attachment_length": "3.6 in", "attachment_thickness": "0.3 in"}, "D"),
    (GUSSET | {"attachment_length": "3.61 in", "attachment_thickness": "0.3 in"}, "E"),
    (COVER | {"thickness": "0.8 in"}, "E"),
    (COVER | {"thickness": "0.81 in"}, "E'"),
    (LAP | {"thickness": "0.5 in"}, "E"),
    (LAP | {"thickness": "0.51 in"}, "E'"),
]


@pytest.mark.parametrize(("joint", "classes"), JOINTS)
def test_the_rules_give_the_codes_class(joint, classes):
    keys = {f"joint.{name}": value for name, value in joint.items()}
    case = PLATE | {"design_curve.detail": None, "joint.thickness": 20} | keys
    for code, expected in zip(CODES, classes, strict=True):
        if expected is not None:
            assert life(case, design_curve__code=code)["detail"] == str(expected), code


@pytest.mark.parametrize(("joint", "category"), IN_INCHES)
def test_aashtos_limits_are_in_inches(joint, category):
    keys = {f"joint.{name}": value for name, value in joint.items()}
    case = PLATE | {"design_curve.detail": None, "joint.thickness": 20} | keys
    assert life(case, design_curve__code="aashto")["detail"] == category
