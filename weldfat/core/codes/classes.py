"""Each code's rules for the class of a joint, one rule to a line.

A rule is a class, its conditions and its source. The first rule whose conditions all hold gives
the class, so a rule without conditions takes every joint that is left. Lengths are in mm, and
rule.py says what each name in a condition means.
"""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from weldfat.core.codes.rule import (
    CAP_OVER_T,
    CAP_OVER_WIDTH,
    CERAMIC_BACKING,
    FILLET_WELDED_BACKING,
    FULL_PENETRATION,
    GROUND_FLUSH,
    GROUND_TOE,
    LENGTH,
    LENGTH_OVER_TP,
    MAIN_PLATE,
    MEASURED_OFFSET,
    NDT,
    OFFSET_OVER_T,
    OFFSET_OVER_TP,
    ON_EDGE,
    OVERLAPPING_PLATE,
    RECALLED,
    SHOP,
    SIDE_WELDS,
    SNIPED,
    TACKED_BACKING,
    TOE_ANGLE,
    TOE_TO_TOE,
    TP,
    TP_OR_T,
    TP_OVER_T,
    TRANSVERSE_WELDS,
    Rule,
    T,
    confirmed,
)
from weldfat.core.joint_types import DetailKind

Rules: TypeAlias = Mapping[DetailKind, Sequence[Rule]]

# EN 1993-1-9:2005. `confirmed("8.3", 1)` is detail 1 of its table 8.3. The rules were checked
# against a transcription of those tables, not against the standard itself: weld_catalogue.py
# in Achraf-bhl/Kryova-backend, on GitHub.
_EN_1993: Rules = {
    DetailKind.BUTT: [
        Rule("112", [GROUND_FLUSH, NDT], confirmed("8.3", 1)),
        Rule("90", [SHOP, NDT, CAP_OVER_WIDTH.at_most(0.1)], confirmed("8.3", 5)),
        Rule("80", [NDT, CAP_OVER_WIDTH.at_most(0.2)], confirmed("8.3", 11)),
    ],
    DetailKind.ONE_SIDED_BUTT: [
        Rule("71", [TACKED_BACKING], confirmed("8.3", 14)),
        Rule("50", [FILLET_WELDED_BACKING], confirmed("8.3", 16)),
        Rule("71", [NDT], confirmed("8.3", 13)),
        Rule("36", [], confirmed("8.3", 13)),
    ],
    DetailKind.TRANSVERSE_ATTACHMENT: [
        Rule("80", [TOE_TO_TOE.at_most(50)], confirmed("8.4", 6)),
        Rule("71", [TOE_TO_TOE.at_most(80)], confirmed("8.4", 6)),
    ],
    DetailKind.LONGITUDINAL_ATTACHMENT: [
        Rule("40", [ON_EDGE], confirmed("8.4", 5)),
        Rule("80", [LENGTH.at_most(50)], confirmed("8.4", 1)),
        Rule("71", [LENGTH.at_most(80)], confirmed("8.4", 1)),
        Rule("63", [LENGTH.at_most(100)], confirmed("8.4", 1)),
        Rule("71", [SNIPED, LENGTH.over(100)], confirmed("8.4", 2)),
        Rule("56", [], confirmed("8.4", 1)),
    ],
    DetailKind.LOAD_CARRYING_CRUCIFORM: [
        Rule("80", [OFFSET_OVER_TP.at_most(0.15), TOE_TO_TOE.at_most(50)], confirmed("8.5", 1)),
        Rule("71", [OFFSET_OVER_TP.at_most(0.15), TOE_TO_TOE.at_most(80)], confirmed("8.5", 1)),
        Rule("63", [OFFSET_OVER_TP.at_most(0.15), TOE_TO_TOE.at_most(100)], confirmed("8.5", 1)),
        Rule("56", [OFFSET_OVER_TP.at_most(0.15), TOE_TO_TOE.at_most(120)], confirmed("8.5", 1)),
        Rule("56", [OFFSET_OVER_TP.at_most(0.15), T.at_most(20)], confirmed("8.5", 1)),
        Rule("50", [OFFSET_OVER_TP.at_most(0.15), TOE_TO_TOE.at_most(200)], confirmed("8.5", 1)),
        Rule("50", [OFFSET_OVER_TP.at_most(0.15), T.at_most(30)], confirmed("8.5", 1)),
        Rule("45", [OFFSET_OVER_TP.at_most(0.15), TOE_TO_TOE.at_most(300)], confirmed("8.5", 1)),
        Rule("45", [OFFSET_OVER_TP.at_most(0.15), T.at_most(50)], confirmed("8.5", 1)),
        Rule("40", [OFFSET_OVER_TP.at_most(0.15), TOE_TO_TOE.over(300)], confirmed("8.5", 1)),
    ],
    DetailKind.COVER_PLATE: [
        Rule("56", [TP_OVER_T.under(1), T.at_most(20)], confirmed("8.5", 6)),
        Rule("50", [TP_OVER_T.under(1), T.at_most(30)], confirmed("8.5", 6)),
        Rule("45", [TP_OVER_T.under(1), T.at_most(50)], confirmed("8.5", 6)),
        Rule("50", [T.at_most(20)], confirmed("8.5", 6)),
        Rule("45", [T.at_most(30)], confirmed("8.5", 6)),
        Rule("40", [T.at_most(50)], confirmed("8.5", 6)),
        Rule("40", [TP_OVER_T.under(1)], confirmed("8.5", 6)),
        Rule("36", [], confirmed("8.5", 6)),
    ],
    DetailKind.LAP: [
        Rule("80", [MAIN_PLATE, TOE_TO_TOE.at_most(50)], confirmed("8.5", 4)),
        Rule("71", [MAIN_PLATE, TOE_TO_TOE.at_most(80)], confirmed("8.5", 4)),
        Rule("63", [MAIN_PLATE, TOE_TO_TOE.at_most(100)], confirmed("8.5", 4)),
        Rule("56", [MAIN_PLATE, TOE_TO_TOE.at_most(120)], confirmed("8.5", 4)),
        Rule("56", [MAIN_PLATE, T.at_most(20)], confirmed("8.5", 4)),
        Rule("50", [MAIN_PLATE, TOE_TO_TOE.at_most(200)], confirmed("8.5", 4)),
        Rule("50", [MAIN_PLATE, T.at_most(30)], confirmed("8.5", 4)),
        Rule("45", [MAIN_PLATE, TOE_TO_TOE.at_most(300)], confirmed("8.5", 4)),
        Rule("45", [MAIN_PLATE, T.at_most(50)], confirmed("8.5", 4)),
        Rule("40", [MAIN_PLATE, TOE_TO_TOE.over(300)], confirmed("8.5", 4)),
        Rule("40", [MAIN_PLATE], confirmed("8.5", 4)),
        Rule("45", [OVERLAPPING_PLATE], confirmed("8.5", 5)),
        # Where it is not known which plate is meant, the lower of the two details holds.
        Rule("45", [T.at_most(50)], confirmed("8.5", 4, 5)),
        Rule("45", [TOE_TO_TOE.at_most(300)], confirmed("8.5", 4, 5)),
        Rule("40", [], confirmed("8.5", 4, 5)),
    ],
}

# The IIW recommendations, Hobbacher (2016). The last name in a rule is the class in aluminium.
_IIW: Rules = {
    DetailKind.BUTT: [
        Rule("112", [GROUND_FLUSH, NDT], RECALLED, "45"),
        Rule("90", [SHOP, NDT, CAP_OVER_T.under(0.1), MEASURED_OFFSET.under(0.05)], RECALLED, "36"),
        Rule("80", [OFFSET_OVER_T.under(0.1), TOE_ANGLE.at_most(50)], RECALLED, "32"),
        Rule("80", [OFFSET_OVER_T.under(0.1)], RECALLED, "25"),
    ],
    DetailKind.ONE_SIDED_BUTT: [
        Rule("80", [CERAMIC_BACKING], RECALLED, "28"),
        Rule("71", [TACKED_BACKING], RECALLED, "25"),
        Rule("71", [FILLET_WELDED_BACKING], RECALLED, "25"),
        Rule("71", [NDT], RECALLED, "28"),
        Rule("36", [], RECALLED, "12"),
    ],
    DetailKind.TRANSVERSE_ATTACHMENT: [
        Rule("100", [TP_OVER_T.at_most(1), GROUND_TOE], RECALLED, "36"),
        Rule("80", [TP_OVER_T.at_most(1)], RECALLED, "28"),
        Rule("71", [], RECALLED, "25"),
    ],
    DetailKind.LONGITUDINAL_ATTACHMENT: [
        Rule("50", [ON_EDGE, LENGTH.under(150)], RECALLED, "18"),
        Rule("45", [ON_EDGE, LENGTH.under(300)], RECALLED, "16"),
        Rule("40", [ON_EDGE], RECALLED, "14"),
        Rule("80", [LENGTH.under(50)], RECALLED, "28"),
        Rule("71", [LENGTH.under(150)], RECALLED, "25"),
        Rule("63", [LENGTH.under(300)], RECALLED, "20"),
        Rule("50", [], RECALLED, "18"),
    ],
    DetailKind.LOAD_CARRYING_CRUCIFORM: [
        Rule("80", [OFFSET_OVER_T.under(0.15), FULL_PENETRATION, GROUND_TOE], RECALLED, "28"),
        Rule("71", [OFFSET_OVER_T.under(0.15), FULL_PENETRATION], RECALLED, "25"),
        Rule("63", [OFFSET_OVER_T.under(0.15)], RECALLED, "22"),
    ],
    DetailKind.COVER_PLATE: [
        Rule("56", [TP_OVER_T.at_most(0.8)], RECALLED, "20"),
        Rule("50", [TP_OVER_T.at_most(1.5)], RECALLED, "18"),
        Rule("45", [], RECALLED, "16"),
    ],
    DetailKind.LAP: [
        Rule("63", [TRANSVERSE_WELDS], RECALLED, "22"),
        Rule("50", [], RECALLED, "18"),
    ],
}

# DNV-RP-C203.
_DNV: Rules = {
    DetailKind.BUTT: [
        Rule("C1", [GROUND_FLUSH, NDT], RECALLED),
        Rule("D", [SHOP, CAP_OVER_WIDTH.at_most(0.1)], RECALLED),
        Rule("E", [CAP_OVER_WIDTH.at_most(0.2)], RECALLED),
    ],
    DetailKind.ONE_SIDED_BUTT: [
        Rule("F", [TACKED_BACKING], RECALLED),
        Rule("G", [FILLET_WELDED_BACKING], RECALLED),
        Rule("F3", [NDT], RECALLED),
        Rule("W3", [], RECALLED),
    ],
    DetailKind.TRANSVERSE_ATTACHMENT: [
        Rule("G", [ON_EDGE], RECALLED),
        Rule("E", [T.at_most(25)], RECALLED),
        Rule("F", [], RECALLED),
    ],
    DetailKind.LONGITUDINAL_ATTACHMENT: [
        Rule("G", [ON_EDGE, LENGTH.at_most(150)], RECALLED),
        Rule("W1", [ON_EDGE, LENGTH.at_most(300)], RECALLED),
        Rule("W2", [ON_EDGE], RECALLED),
        Rule("E", [LENGTH.at_most(50)], RECALLED),
        Rule("F", [LENGTH.at_most(120)], RECALLED),
        Rule("F1", [LENGTH.at_most(300)], RECALLED),
        Rule("F3", [], RECALLED),
    ],
    DetailKind.LOAD_CARRYING_CRUCIFORM: [
        Rule("F", [FULL_PENETRATION], RECALLED),
        Rule("G", [], RECALLED),
    ],
    DetailKind.COVER_PLATE: [
        Rule("G", [T.at_most(20), TP.at_most(20)], RECALLED),
        Rule("W3", [], RECALLED),
    ],
    DetailKind.LAP: [
        Rule("F1", [MAIN_PLATE], RECALLED),
        Rule("W1", [], RECALLED),
    ],
}

# AASHTO's limits are in inches. These are the same lengths in mm, exactly.
_HALF_INCH = 12.7
_EIGHT_TENTHS_INCH = 20.32
_ONE_INCH = 25.4
_TWO_INCHES = 50.8
_FOUR_INCHES = 101.6

# AASHTO LRFD. It shares its categories with appendix 3 of AISC 360-22, which was read. Where the
# two differ is only recalled, so no rule counts as confirmed.
_AASHTO: Rules = {
    DetailKind.BUTT: [
        Rule("B", [GROUND_FLUSH, NDT], RECALLED),
        Rule("C", [NDT], RECALLED),
    ],
    DetailKind.ONE_SIDED_BUTT: [
        Rule("D", [TACKED_BACKING], RECALLED),
        Rule("E", [FILLET_WELDED_BACKING], RECALLED),
    ],
    DetailKind.TRANSVERSE_ATTACHMENT: [
        # Its thickness is its length along the load, so a thick one counts as a long attachment.
        Rule("C'", [TP_OR_T.under(_TWO_INCHES)], RECALLED),
        Rule("D", [TP_OR_T.at_most(_FOUR_INCHES)], RECALLED),
        Rule("E'", [], RECALLED),
    ],
    DetailKind.LONGITUDINAL_ATTACHMENT: [
        Rule("C", [LENGTH.under(_TWO_INCHES)], RECALLED),
        Rule("D", [LENGTH.at_most(_FOUR_INCHES), LENGTH_OVER_TP.at_most(12)], RECALLED),
        Rule("E", [LENGTH.at_most(_FOUR_INCHES)], RECALLED),
        Rule("E", [TP.under(_ONE_INCH)], RECALLED),
        Rule("E'", [], RECALLED),
    ],
    DetailKind.LOAD_CARRYING_CRUCIFORM: [
        Rule("C", [], RECALLED),
    ],
    DetailKind.COVER_PLATE: [
        Rule("E", [T.at_most(_EIGHT_TENTHS_INCH)], RECALLED),
        Rule("E'", [], RECALLED),
    ],
    DetailKind.LAP: [
        Rule("E", [SIDE_WELDS, T.at_most(_HALF_INCH)], RECALLED),
        Rule("E'", [SIDE_WELDS], RECALLED),
    ],
}

_BY_CODE = {"en-1993": _EN_1993, "iiw": _IIW, "dnv": _DNV, "aashto": _AASHTO}


def class_rules(code: str) -> Rules:
    """A code's rules for each kind of detail. They are empty if none of that code are known."""
    return _BY_CODE.get(code, {})
