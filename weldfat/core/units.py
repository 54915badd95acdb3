"""The sizes of other units, in those that weldfat calculates with."""

KSI = 6.894757293168361  # MPa
YEAR = 365.25 * 86400  # s
