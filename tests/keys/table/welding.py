"""The keys that need a welding simulation, on the smallest plate and the coarsest mesh."""

from tests.keys.table.row import ABSENT, IN_EVENT, LOAD, METHOD, TYPE, Cost, later, neither

_WELDED = {
    METHOD: "strain-life",
    LOAD: "constant",
    IN_EVENT: False,
    TYPE: "butt",
    "joint.thickness": 6,
    "joint.kf": 2,
    "residual_stress.condition": ABSENT,
    "residual_stress.initial": ABSENT,
    "residual_stress.from_weld": "toe-stress",
    "welding.refinement": 0.25,
    "welding.plate_width": 30,
    "welding.pass.current": 200,
    "welding.pass.voltage": 24,
    "welding.pass.speed": 6,
}
_TWO_PASSES = {"welding.pass": [{}, {"current": 180, "voltage": 24, "speed": 6}]}
_ALLOYED = {"material.composition.carbon": 0.15, "material.composition.manganese": 1.2}
_HEAT = "It moves the field of residual stress, whose value at the toe may rise or fall."
_ALLOY = "It sets the hardness of the heat-affected zone, which no life takes."
_PROBE = "It chooses where the temperature is reported, and leaves the joint as it is."


def _welding(name, values, needs=()):
    return neither(f"welding.{name}", values, _HEAT, _WELDED | dict(needs), cost=Cost.SIMULATION)


def _element(name, values):
    key = f"material.composition.{name}"
    shows_in = ("weld", "haz_hardness_hv")
    return neither(key, values, _ALLOY, _WELDED | _ALLOYED, cost=Cost.SIMULATION, shows_in=shows_in)


def _probe(name, values):
    needs = _WELDED | {"welding.probe_x": [10]}
    shows_in = ("weld", "thermal-cycles")
    return neither(
        f"welding.{name}", values, _PROBE, needs, cost=Cost.SIMULATION, shows_in=shows_in
    )


ROWS = [
    later(
        "residual_stress.from_weld", ("toe-stress", "max-von-mises"), _WELDED, cost=Cost.SIMULATION
    ),
    _welding("model", ("section", "solid"), {"welding.plate_length": 20}),
    _welding("source", ("goldak", "gaussian")),
    _welding("plate_length", (20, 24), {"welding.model": "solid"}),
    _welding("plate_width", (30, 40)),
    _welding("edges", ("free", "clamped", "held")),
    _welding("ambient_temperature", (20, 0)),
    _welding("preheat_temperature", (50, 150)),
    _welding("interpass_temperature", (150, 250), _TWO_PASSES),
    _welding("filler_temperature", (1600, 2000)),
    _welding("convection", (15, 100)),
    _welding("groove", ("v", "x"), _TWO_PASSES),
    _welding("groove_angle", (60, 45)),
    _welding("root_gap", (2, 1)),
    _welding("passes_per", ("joint", "fillet"), _TWO_PASSES | {TYPE: "tee"}),
    _welding("refinement", (0.25, 0.3)),
    _probe("probe_x", ([10], [15])),
    _probe("probe_depth", ([0], [3])),
    _welding("pass.current", (200, 230)),
    _welding("pass.voltage", (24, 28)),
    _welding("pass.speed", (6, 5)),
    _welding("pass.efficiency", (0.8, 0.7)),
    _welding("pass.wait", (20, 60), _TWO_PASSES),
    _welding("pass.bead_area", (15, 25), _TWO_PASSES),
    _welding("pass.source_width", (10, 14)),
    _welding("pass.source_depth", (5, 8)),
    _welding("steel.conductivity", (30, 45)),
    _welding("steel.specific_heat", (500, 700)),
    _welding("steel.expansion", (1.2e-5, 1.5e-5)),
    _welding("steel.yield_factor", ([[20, 1], [1000, 0.05]], [[20, 1], [700, 0.05]])),
    _welding("steel.modulus_factor", ([[20, 1], [1000, 0.05]], [[20, 1], [700, 0.05]])),
    _welding("steel.hardening_modulus", (1000, 3000)),
    _welding("steel.density", (7850, 7500)),
    _welding("steel.latent_heat", (247e3, 150e3)),
    _welding("steel.solidus", (1465, 1400)),
    _welding("steel.liquidus", (1520, 1560)),
    _welding("steel.pool_conductivity_factor", (6, 3)),
    _welding("steel.emissivity", (0.7, 0.3)),
    _welding("steel.annealing_temperature", (1200, 900)),
    _element("carbon", (0.15, 0.2)),
    _element("silicon", (0, 0.4)),
    _element("manganese", (1.2, 1.5)),
    _element("copper", (0, 0.4)),
    _element("chromium", (0, 0.4)),
    _element("nickel", (0, 0.4)),
    _element("molybdenum", (0, 0.2)),
    _element("vanadium", (0, 0.05)),
]
