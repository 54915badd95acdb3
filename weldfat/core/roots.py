"""Root finders for whole arrays. An element that does not converge comes back as NaN."""

from collections.abc import Callable

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats

_BLOCK = 8192  # elements whose temporaries stay in the processor's cache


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
    side = np.sign(p)
    start = side * np.minimum(-log_first / np.abs(p), -log_second / np.abs(q))
    x = start.copy()
    for _ in range(50):
        first, second = np.exp(log_first + p * x), np.exp(log_second + q * x)
        total = first + second
        step = np.log(total) * total / (p * first + q * second)
        x -= step
        unsettled = np.abs(step) > 1e-8  # convergence is quadratic: what is left is its square
        if not unsettled.any():
            break
    x[unsettled] = np.nan
    has_no_load = np.isinf(start)  # a term of zero or without end puts the root at a limit
    return np.where(has_no_load, start, x)


def solve_bracketed(
    function: Callable[[Floats], Floats], low: Numbers, high: Numbers, tolerance: float = 1e-12
) -> Floats:
    """Where `function` changes sign between `low` and `high`, by Chandrupatla (1997).

    The function may jump or be infinite; the method then falls back on bisection.

    >>> round(float(solve_bracketed(lambda x: x**3 - 8, 0, 10)), 9)
    2.0
    """
    b, a = floats(low), floats(high)
    fb, fa = function(b), function(a)
    a, b, fa, fb = np.broadcast_arrays(a, b, fa, fb)
    bracketed = np.sign(fa) * np.sign(fb) <= 0
    fraction = np.full(a.shape, 0.5)
    root = np.where(np.abs(fa) < np.abs(fb), a, b)
    active = bracketed & (fa != 0) & (fb != 0)
    for _ in range(200):
        if not active.any():
            break
        x = np.where(active, a + fraction * (b - a), root)
        fx = function(x)
        same = np.sign(fx) == np.sign(fa)
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        b, fb = np.where(same, b, a), np.where(same, fb, fa)
        a, fa = x, fx
        root = np.where(active, np.where(np.abs(fa) < np.abs(fb), a, b), root)
        bracketed = bracketed & ~(active & np.isnan(fx))
        with np.errstate(all="ignore"):
            margin = tolerance * (1 + np.abs(root)) / np.abs(b - a)
            active = active & bracketed & (fx != 0) & (margin < 0.5)
            xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
            quadratic = fa / (fb - fa) * fc / (fb - fc)
            quadratic += (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            smooth = (phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi)
            fraction = np.clip(np.where(smooth, quadratic, 0.5), margin, 1 - margin)
        fraction = np.where(active, fraction, 0.5)
    return np.where(bracketed & ~active, root, np.nan)
