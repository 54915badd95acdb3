"""How many tests outlive each code's design curve, with the class from weldfat's rules."""

import numpy as np

import weldfat
from tests.validation.series import TYPES, Series

ALL = (*TYPES, "load-carrying-cruciform")
# The data give no dimension but the thickness, so each joint gets the lowest class it could have.
CHECKS = {
    "steel": [{"code": code} for code in ("iiw", "en-1993", "dnv", "aashto")],
    "aluminium": [{"code": "iiw"}, {"code": "en-1999"}],
}
EN_1999 = dict(zip(ALL, ("36-3.4", "20-3.4", "20-3.4", "20-3.4", "25-3.4"), strict=True))


def _outlived(tests, metal, keys):
    """1 for a test that outlived the design life, 0 for a failure before it, else NaN."""
    more = {"detail": [EN_1999[kind] for kind in tests.type]} if keys["code"] == "en-1999" else {}
    settings = keys | {"method": "design-curve", "metal": metal}
    rows = weldfat.run("life", overrides=settings, table=tests.table(**more))
    lives = np.array([np.nan if row["error"] else row["cycles"] for row in rows])
    return np.where(np.isnan(lives) | tests.runout, np.nan, tests.cycles >= lives)


def table():
    yield "| Metal | Code | " + " | ".join(f"`{kind}`" for kind in ALL) + " |"
    yield "|---" * (2 + len(ALL)) + "|"
    for metal, checks in CHECKS.items():
        tests = Series.of(metal, ALL)
        for keys in checks:
            outlived = _outlived(tests, metal, keys)
            judged = (outlived[(tests.type == kind) & ~np.isnan(outlived)] for kind in ALL)
            cells = [
                f"{100 * own.mean():.1f} % of {own.size:,}" if own.size else "" for own in judged
            ]
            yield f"| {metal} | `{keys['code']}` | " + " | ".join(cells) + " |"
