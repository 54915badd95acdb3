"""How Kt spreads over the sections of a weld, each of which is a scan."""

from pathlib import PurePath

import numpy as np

from weldfat.output.series import record_name
from weldfat.output.units import Units
from weldfat.output.words import figure
from weldfat.results import Results


def kt_spread(results: Results, units: Units) -> str:
    """One or two sentences. They are empty unless the run has several scans."""
    kt = results.columns["kt"]
    count = int(np.isfinite(kt).sum())
    if "joint.profile" not in results.keys or count < 2:
        return ""
    index = int(np.nanargmax(kt))
    name = figure(PurePath(str(results[index]["joint.profile"])).name)
    if results.passed_through or len(set(results.values("case"))) > 1:
        name = f"{record_name(index, results, units)} ({name})"
    sections = f"{count:,} sections"
    if count < len(kt):
        sections += f", and {len(kt) - count:,} that failed"
    return (
        f"Kt of {sections}: {np.nanmin(kt):.3g} to {kt[index]:.3g}, with a mean of "
        f"{np.nanmean(kt):.3g} and a standard deviation of {np.nanstd(kt, ddof=1):.2g}. "
        f"The worst is {name}."
    )
