"""The few formulas that several tests need, written from their sources."""

from math import cos, log10, pi, sqrt

# Fitted constants of `total-life`: docs/validation.md, "The constants of total-life".
GROWTH_COEFFICIENT = 3.83e-13
LEAST_OPENING = 0.254
YIELDING = 4.27
FLAW_FACTOR = 1.61
PEENED_STRESS = 0.743
RELAXING_PEAK = 1.09
MOST_CREDIT = 0.253
STRENGTH_SD = 0.0933
TREATED_FACTOR = 1.29
LONG_LIFE_SD = 0.362

# Of log N. The mean of IIW and EN is 1.37 times as strong, and two deviations up, at a slope of 3.
IIW_DEVIATION = 3 * log10(1.37) / 2


def on_curve(category, stress_range, slope=3):
    """The life on the first line of a curve that has the range `category` at 2e6 cycles."""
    return 2e6 * (category / stress_range) ** slope


def past_knee(category, stress_range, knee_cycles, slope):
    """The life on the second line of such a curve, whose first has a slope of 3."""
    knee_range = category * (2e6 / knee_cycles) ** (1 / 3)
    return knee_cycles * (knee_range / stress_range) ** slope


def solve(function, target, low, high):
    """Where a rising or falling function meets the target, by bisection in the logarithm."""
    rises = function(high) > function(low)
    for _ in range(60):
        middle = sqrt(low * high)
        if (function(middle) > target) == rises:
            high = middle
        else:
            low = middle
    return middle


def integral(function, start, end, steps=400):
    """The midpoint rule, with steps that are equal in the logarithm."""
    growth = (end / start) ** (1 / steps)
    total = 0.0
    for step in range(steps):
        left = start * growth**step
        right = left * growth
        total += function((left + right) / 2) * (right - left)
    return total


def root_intensity(half_gap, thickness, leg):
    """K at the root of a cruciform, for 1 MPa in the plate: Frank and Fisher (1979)."""
    x = leg / thickness
    a1 = 0.528 + 3.287 * x - 4.361 * x**2 + 3.696 * x**3 - 1.875 * x**4 + 0.415 * x**5
    a2 = 0.218 + 2.717 * x - 10.171 * x**2 + 13.122 * x**3 - 7.755 * x**4 + 1.783 * x**5
    share = half_gap / (leg + thickness / 2)
    return (a1 + a2 * share) * sqrt(pi * half_gap / cos(pi * share / 2)) / (1 + 2 * x)


def root_growth(rate, thickness=20, leg=10, penetration=0):
    """The cycles for a root to grow through 0.9 of its leg.

    `rate` gives mm per cycle from K for 1 MPa in the plate, and from half the crack's width.
    """

    def cycles_per_mm(half_gap):
        return 1 / rate(root_intensity(half_gap, thickness, leg), half_gap)

    return integral(cycles_per_mm, thickness / 2 - penetration, thickness / 2 + 0.9 * leg)


def plate_intensity(depth, aspect=0.5, thickness=20):
    """K at the deepest point of a surface crack, for 1 MPa of tension: Newman and Raju (1981)."""
    u = depth / thickness
    m1 = 1.13 - 0.09 * aspect
    m2 = 0.89 / (0.2 + aspect) - 0.54
    m3 = 0.5 - 1 / (0.65 + aspect) + 14 * (1 - aspect) ** 24
    q = 1 + 1.464 * aspect**1.65
    return (m1 + m2 * u**2 + m3 * u**4) * sqrt(pi * depth / q)


def plate_growth(rate, start, end=16):
    """The cycles for `cases.PLAIN_CRACK` to grow between two depths, at a `rate` as above."""
    return integral(lambda depth: 1 / rate(plate_intensity(depth), depth), start, end)


def yielding_factor(stress_range):
    """ky of `total-life`, for a tensile strength of 510 MPa: docs/total-life.md."""
    return sqrt(1 + YIELDING * (stress_range / 510) ** 3)


def short_crack_rate(highest, lowest, depth, long_threshold):
    """The growth in one cycle by `total-life`, from the two values of K: docs/total-life.md."""
    ratio = lowest / highest
    open_share = 0.55 + 0.33 * ratio + 0.12 * ratio**2  # Schijve (1981), from R = -1 up
    open_range = open_share * (highest - lowest)
    threshold = long_threshold * sqrt(depth / (depth + 0.1))  # El Haddad et al. (1979)
    return GROWTH_COEFFICIENT * open_range**3 / (1 + (threshold / open_range) ** 4)


def cyclic_strain(stress):
    """On the cyclic curve of `cases.STEEL`."""
    return stress / 200_000 + (stress / 1000) ** (1 / 0.15)


def neuber_stress(elastic_stress):
    """The stress at a notch in that steel, by Neuber's rule."""
    return solve(lambda s: s * cyclic_strain(s), elastic_stress**2 / 200_000, 1e-3, 1e4)


def swt_life(peak, amplitude, b=-0.1):
    """The life of that steel by Smith, Watson and Topper, from its local stresses."""

    def parameter(reversals):
        return 900**2 * reversals ** (2 * b) + 900 * 0.5 * 200_000 * reversals ** (b - 0.6)

    return solve(parameter, peak * cyclic_strain(amplitude) * 200_000, 1, 1e30) / 2
