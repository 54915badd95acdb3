"""Root finders for whole arrays. An element that does not converge comes back as NaN."""

from collections.abc import Callable

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats

_BLOCK = 8192  # elements whose temporaries stay in the processor's cache
_NEWTON_STEPS = 50
_SETTLED = 1e-8  # Newton's method converges quadratically, so it leaves the square of this step.
_BRACKET_STEPS = 200


def solve_power_sum(log_first: Numbers, p: Numbers, log_second: Numbers, q: Numbers) -> Floats:
    """ln x for which A x^p + B x^q = 1, given ln A, ln B and exponents of one sign.

    Neuber's rule, the cyclic curve and the strain-life equations all have this form. The
    logarithm of the sum is convex in ln x, so Newton's method converges from one side when it
    starts at the nearer of the two one-term solutions.

    >>> round(float(np.exp(solve_power_sum(np.log(0.25), 1, np.log(0.125), 2))), 12)
    2.0
    """
    terms = [floats(term) for term in (log_first, p, log_second, q)]
    shape = np.broadcast_shapes(*(term.shape for term in terms))
    flat = [np.broadcast_to(term, shape).reshape(-1) for term in terms]
    root = np.empty(flat[0].size)
    with np.errstate(invalid="ignore"):
        for start in range(0, root.size, _BLOCK):
            block = slice(start, start + _BLOCK)
            root[block] = _newton(*(term[block] for term in flat))
    return root.reshape(shape)


def _newton(log_first: Floats, p: Floats, log_second: Floats, q: Floats) -> Floats:
    """Newton's method on the logarithm of the sum, in ln x."""
    start = np.sign(p) * np.minimum(-log_first / np.abs(p), -log_second / np.abs(q))
    log_x = start.copy()
    for _ in range(_NEWTON_STEPS):
        first = np.exp(log_first + p * log_x)
        second = np.exp(log_second + q * log_x)
        total = first + second
        step = np.log(total) * total / (p * first + q * second)
        log_x -= step
        unsettled = np.abs(step) > _SETTLED
        if not unsettled.any():
            break
    log_x[unsettled] = np.nan
    is_at_limit = np.isinf(start)  # A term of zero, or without end, puts the root at a limit.
    return np.where(is_at_limit, start, log_x)


def solve_bracketed(
    function: Callable[[Floats], Floats], low: Numbers, high: Numbers, tolerance: float = 1e-12
) -> Floats:
    """Where `function` changes sign between `low` and `high`, by Chandrupatla (1997).

    The function may jump or be infinite; the method then falls back on bisection.

    >>> round(float(solve_bracketed(lambda x: x**3 - 8, 0, 10)), 9)
    2.0
    """
    # The names are the paper's. The root lies between a, which is the newest point, and b. The
    # point that was dropped last is c. The next point lies a fraction of the way from a to b.
    b = floats(low)
    a = floats(high)
    fb = function(b)
    fa = function(a)
    a, b, fa, fb = np.broadcast_arrays(a, b, fa, fb)
    bracketed = np.sign(fa) * np.sign(fb) <= 0
    fraction = np.full(a.shape, 0.5)
    root = np.where(np.abs(fa) < np.abs(fb), a, b)
    active = bracketed & (fa != 0) & (fb != 0)
    for _ in range(_BRACKET_STEPS):
        if not active.any():
            break
        x = np.where(active, a + fraction * (b - a), root)
        fx = function(x)
        drops_a = np.sign(fx) == np.sign(fa)
        c = np.where(drops_a, a, b)
        fc = np.where(drops_a, fa, fb)
        b = np.where(drops_a, b, a)
        fb = np.where(drops_a, fb, fa)
        a = x
        fa = fx
        better_end = np.where(np.abs(fa) < np.abs(fb), a, b)
        root = np.where(active, better_end, root)
        has_failed = active & np.isnan(fx)
        bracketed = bracketed & ~has_failed
        with np.errstate(all="ignore"):
            # The next point keeps the tolerance away from both ends, as long as there is room.
            margin = tolerance * (1 + np.abs(root)) / np.abs(b - a)
            active = active & bracketed & (fx != 0) & (margin < 0.5)
            fraction = np.clip(_next_fraction(a, b, c, fa, fb, fc), margin, 1 - margin)
        fraction = np.where(active, fraction, 0.5)
    return np.where(bracketed & ~active, root, np.nan)


def _next_fraction(a: Floats, b: Floats, c: Floats, fa: Floats, fb: Floats, fc: Floats) -> Floats:
    """Inverse quadratic interpolation where the three points allow it, and else bisection."""
    xi = (a - b) / (c - b)
    phi = (fa - fb) / (fc - fb)
    is_smooth = (phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi)
    quadratic = fa / (fb - fa) * fc / (fb - fc)
    quadratic += (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
    return np.where(is_smooth, quadratic, 0.5)
