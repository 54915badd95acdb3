"""Written by tests/validation/, from the tests of Deng et al. (2025)."""

from weldfat.methods.shared.accuracy import Accuracy

ACCURACY = {
    "strain-life": Accuracy(bias=-0.22, rms=0.83, strength_bias=-0.041, strength_rms=0.135),
    "stress-life": Accuracy(bias=-0.45, rms=0.9, strength_bias=-0.157, strength_rms=0.261),
    "goodman": Accuracy(bias=-5.04, rms=5.24, strength_bias=-0.655, strength_rms=0.71),
    "gerber": Accuracy(bias=-4.66, rms=5.06, strength_bias=-0.505, strength_rms=0.588),
    "variable-kf": Accuracy(bias=3.04, rms=3.47, strength_bias=0.262, strength_rms=0.311),
    "basquin": Accuracy(bias=-4.28, rms=4.62, strength_bias=-0.327, strength_rms=0.37),
    "max-shear": Accuracy(bias=1.03, rms=1.7, strength_bias=0.12, strength_rms=0.179),
    "lohr-ellison": Accuracy(bias=-0.01, rms=0.76, strength_bias=0.009, strength_rms=0.129),
    "kandil-brown-miller": Accuracy(bias=0.14, rms=0.81, strength_bias=0.042, strength_rms=0.132),
    "crack-growth": Accuracy(bias=-0.16, rms=0.71, strength_bias=-0.035, strength_rms=0.159),
    "total-life": Accuracy(bias=-0.03, rms=0.46, strength_bias=-0.008, strength_rms=0.111),
}
