"""The S-N curves of design codes, one module to a code, and their rules for a joint's class.

The figures come from secondary sources, as docs/design-curves.md says. Every curve is a design
curve, which is taken to lie two standard deviations of log N below the mean. Stresses are ranges
in MPa, and thicknesses are in mm.
"""
