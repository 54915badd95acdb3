"""What the codes and their details are called."""

EDITIONS = {
    "iiw": "IIW recommendations, Hobbacher (2016)",
    "en-1993": "EN 1993-1-9:2005",
    "dnv": "DNV-RP-C203, April 2016",
    "bs-7608": "BS 7608:1993",
    "aashto": "AASHTO LRFD, table 6.6.1.2.5 (edition not confirmed)",
    "en-1999": "EN 1999-1-3:2007",
    "asme": "ASME VIII-2 master curve, after Dong (edition not confirmed)",
    "user": "your own curve",
}
LATER_EDITIONS = {
    "en-1993": "EN 1993-1-9:2025",
    "dnv": "DNV-RP-C203, October 2024",
    "bs-7608": "BS 7608:2014",
}
_IIW = {
    "630": "effective notch stress, r = 0.05 mm",
    "225": "effective notch stress, r = 1 mm",
    "160": "parent metal",
    "112": "butt weld ground flush, with NDT",
    "100": "attachment with ground toe; hot-spot stress",
    "90": "shop butt weld with a low cap; hot spot of a load-carrying fillet",
    "80": "other two-sided butt weld; transverse attachment",
    "71": "butt weld on backing; full-penetration cruciform",
    "63": "toe of a load-carrying fillet",
    "36": "root of a fillet, on throat stress; one-sided butt weld without NDT",
}
_EN = {
    "112": "butt weld ground flush, with NDT",
    "90": "two-sided butt weld, cap up to 10 % of its width",
    "80": "butt weld, cap up to 20 %; attachment or cruciform toe up to 50 mm long",
    "71": "butt weld on backing; attachment 50 to 80 mm long",
    "36": "root of a cruciform, on throat stress; one-sided butt weld without NDT",
}
EXAMPLES = {"iiw": _IIW, "en-1993": _EN, "dnv": {"D": "hot-spot stress", "T": "tubular joint"}}
SHEAR_EXAMPLES = {"100": "parent metal, full penetration", "80": "fillet weld, on throat stress"}
