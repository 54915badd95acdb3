"""Each factor, cap and guard whose loss would lengthen a life, against a value worked by hand.

An expected value here is a closed form with its figures written out. None is copied from
weldfat's output, and none uses weldfat's functions or constants. Stresses are in MPa and lengths
in mm.
"""
