"""The few formulas that several tests need, written from their sources."""

from math import cos, pi, sqrt

# Fitted constants of `total-life`: docs/validation.md, "The constants of total-life".
GROWTH_COEFFICIENT = 3.83e-13
YIELDING = 4.27


def on_curve(category, stress_range, slope=3):
    """The life on the first line of a curve that has the range `category` at 2e6 cycles."""
    return 2e6 * (category / stress_range) ** slope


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
