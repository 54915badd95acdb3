"""Long work is priced before it starts: refused past a limit, and announced under it."""

from weldfat.worksheet.jobs import announce
from weldfat.worksheet.per_joint import PerJoint
from weldfat.worksheet.sheet import Worksheet

MOST_MEGABYTES = 2000
MOST_SECONDS = 2 * 3600
_LONG = 20  # seconds, from which the work is announced
_IN_MINUTES = 90  # seconds, from which its time is said in minutes


def admit(sheet: Worksheet, key: str, costs: PerJoint[tuple[float, float]], advice: str) -> None:
    """`costs` are each joint's megabytes and seconds."""
    megabytes, seconds = costs.values(lambda cost: cost)
    sheet.reject(
        (megabytes > MOST_MEGABYTES) | (seconds > MOST_SECONDS),
        key,
        "the model would take about {:,.0f} MB and {:,.0f} min, past the limit of "
        f"{MOST_MEGABYTES:,} MB and {MOST_SECONDS // 60} min; {advice}",
        megabytes.round(-2),
        seconds / 60,
    )
    total = sum(own_seconds for _, own_seconds in costs.items)
    if total > _LONG:
        time = f"{total / 60:.0f} min" if total > _IN_MINUTES else f"{round(total, -1):.0f} s"
        memory = f"{megabytes.max().round(-2):,.0f} MB"
        announce.get()(f"the finite elements will take about {time} and {memory}")
