"""Loads for the tests to write, and a counter that shares no code with weldfat's."""

import numpy as np

_TABLES = ("load", "load.bending", "load.torsion")


def repeating_cycles(signal):
    """The rainflow cycles of a signal that repeats, each as its highest and lowest value."""
    signal = list(signal)
    top = signal.index(max(signal))
    stack = []
    found = []
    for point in signal[top:] + signal[: top + 1]:
        if len(stack) > 1 and (point - stack[-1]) * (stack[-1] - stack[-2]) >= 0:
            stack.pop()
        stack.append(point)
        while len(stack) > 2 and abs(stack[-1] - stack[-2]) >= abs(stack[-2] - stack[-3]):
            found.append((max(stack[-3:-1]), min(stack[-3:-1])))
            del stack[-3:-1]
    return found


def repeating_ranges(signal):
    return [high - low for high, low in repeating_cycles(signal)]


def channels(folder, axial, bending=None, shear=None, name="channels.csv"):
    """The keys of a load whose channels are the columns of one file."""
    columns = zip(_TABLES, ("axial", "bending", "shear"), (axial, bending, shear), strict=True)
    given = [column for column in columns if column[2] is not None]
    header = ",".join(column for _, column, _ in given)
    table = np.column_stack([samples for *_, samples in given])
    np.savetxt(folder / name, table, "%.17g", ",", header=header, comments="")
    keys = {}
    for prefix, column, _ in given:
        keys[f"{prefix}.history"] = folder / name
        keys[f"{prefix}.column"] = column
    return keys
