"""Written by tests/validation/, from the tests of Deng et al. (2025)."""

from weldfat.methods.total_life.constants import Calibration, Constants, Spread

CALIBRATION = Calibration(
    constants=Constants(
        growth_coefficient=3.83e-13,
        least_opening=0.254,
        yielding=4.27,
        flaw_factor=1.61,
        peened_stress=0.743,
        relaxing_peak=1.09,
        most_credit=0.253,
    ),
    spread=Spread(strength_sd=0.0933, treated_factor=1.29, long_life_sd=0.362),
    groups={
        "butt ground-flush": 7,
        "butt hfmi": 10,
        "butt none": 38,
        "butt peening": 2,
        "butt tig-dressing": 1,
        "cruciform hfmi": 7,
        "cruciform none": 20,
        "cruciform peening": 1,
        "longitudinal-attachment grinding": 1,
        "longitudinal-attachment hfmi": 6,
        "longitudinal-attachment none": 13,
        "longitudinal-attachment peening": 1,
        "longitudinal-attachment tig-dressing": 1,
        "tee grinding": 1,
        "tee hfmi": 7,
        "tee none": 7,
        "tee tig-dressing": 1,
    },
)
SCATTER = (0.401, 0.08, 0.235, 0.154, 0.482)
