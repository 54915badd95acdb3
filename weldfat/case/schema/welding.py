"""The `[welding]` table of the case file."""

from typing import Annotated as A

from msgspec import field

from weldfat.case.spec import Curve, Number, Spec, Table, Text, choice, length, number, points

Property = Curve | float


def _each(description: str, unit: str, most: float, slip: str = "", least: float = 0) -> Spec:
    """A key of each pass, whose value is usually from `least` to `most`."""
    advice = slip or f"a bare number is in {unit}"
    return number(description, unit, above=0, usual=(least, most), slip=advice, kind="list")


def _temperature(description: str, symbol: str = "", least: float = -80, most: float = 700) -> Spec:
    return number(description, "C", symbol, at_least=least, below=most)


def _property(description: str, name: str, unit: str) -> Spec:
    words = f"{description}: a number, or a curve against temperature"
    curve = points(words, ("temperature t", "C"), (f"{name} value", unit))
    return curve._replace(may_be_constant=True)


class Pass(Table):
    """One run of the arc."""

    current: A[Number, _each("Welding current", "A", 3000, least=5)] = None
    voltage: A[Number, _each("Arc voltage", "V", 150, least=5)] = None
    speed: A[
        Number,
        _each("Travel speed", "mm/s", 100, 'a bare number is in mm/s; or write "40 cm/min"', 0.3),
    ] = None
    efficiency: A[
        float,
        _each(
            "Share of the arc's power that enters the steel", "fraction", 1, 'write 0.8, or "80 %"'
        ),
    ] = 0.8
    wait: A[
        Number,
        number(
            "From its end to the next one's start; else to the interpass temperature",
            "s",
            at_least=0,
            below=1e5,
            kind="list",
        ),
    ] = None
    bead_area: A[
        Number, _each("Its cross-section; else in proportion to its heat", "mm2", 2000)
    ] = None
    source_width: A[
        Number, _each("Full width of the source; else 1.3 times the bead's", "mm", 200)
    ] = None
    source_depth: A[
        Number, _each("Depth of Goldak's source; else 1.3 times the bead's", "mm", 200)
    ] = None


class Steel(Table):
    """The steel against temperature, in place of the carbon steel of EN 1993-1-2."""

    conductivity: A[Property, _property("Thermal conductivity", "conductivity", "W/mK")] = None
    specific_heat: A[Property, _property("Specific heat", "specific_heat", "J/kgK")] = None
    expansion: A[Property, _property("Mean expansion from 20 C", "expansion", "1/K")] = None
    yield_factor: A[Property, _property("Share of the cold yield strength", "yield_factor", "")] = (
        None
    )
    modulus_factor: A[Property, _property("Share of the cold modulus", "modulus_factor", "")] = None
    hardening_modulus: A[
        Number,
        number(
            "Slope of stress on plastic strain; else (1.1 Su - Sy) / 0.1",
            "MPa",
            "H",
            at_least=0,
            below=1e5,
        ),
    ] = None
    density: A[float, number("Density", "kg/m3", at_least=6000, below=10000)] = 7850.0
    latent_heat: A[float, number("Of melting", "J/kg", at_least=0, below=1e6)] = 247000.0
    solidus: A[float, _temperature("Where melting starts", least=1000, most=3000)] = 1465.0
    liquidus: A[float, _temperature("Where it ends", least=1000, most=3000)] = 1520.0
    pool_conductivity_factor: A[
        float, number("On the conductivity of liquid", at_least=1, below=21)
    ] = 6.0
    emissivity: A[float, number("Of the surfaces", at_least=0, below=1.001)] = 0.7
    annealing_temperature: A[
        float, _temperature("Above it stress and hardening are lost", least=800, most=3000)
    ] = 1200.0


class Welding(Table):
    """The welding procedure, from which the residual stress is simulated."""

    model: A[
        str, choice("The cross-section, or a butt-welded plate in 3-D", "section", "solid")
    ] = "section"
    source: A[str, choice("The arc's heat", "goldak", "gaussian")] = "goldak"
    plate_length: A[float, length("Along the weld", least=20)] = 200.0
    plate_width: A[
        Number, length("Of each plate, from the weld's centre; else 150, or 10 t", "W", 10)
    ] = None
    edges: A[
        str,
        choice(
            "The far edges: free, clamped and then released, or held for good",
            "free",
            "clamped",
            "held",
        ),
    ] = "free"
    ambient_temperature: A[float, _temperature("Of the air", most=100)] = 20.0
    preheat_temperature: A[Number, _temperature("Of the whole joint; else the ambient one")] = None
    interpass_temperature: A[
        Number,
        _temperature("Waited for after a pass that has no wait; else 150, or 50 over the preheat"),
    ] = None
    filler_temperature: A[
        Number, _temperature("Filler that brings heat of its own; else it is cold", most=3000)
    ] = None
    convection: A[float, number("At all surfaces", "W/m2K", at_least=0, below=5000)] = 15.0
    groove: A[
        Text, choice("From one face or both; else x for a butt of several passes", "v", "x")
    ] = None
    groove_angle: A[float, number("Included angle", "deg", at_least=5, below=150)] = 60.0
    root_gap: A[float, length("Width of the groove at its root")] = 2.0
    passes_per: A[
        Text,
        choice(
            "What the passes are for; else the joint, if they divide among its fillets",
            "joint",
            "fillet",
        ),
    ] = None
    refinement: A[
        float, number("2 halves the elements and the steps", at_least=0.25, below=4.1)
    ] = 1.0
    probe_x: A[
        list[float] | None,
        number("Points for thermal cycles: from the weld's centre", "mm", kind="list"),
    ] = None
    probe_depth: A[
        list[float] | None, number("Their depth below the plate's face; else 0", "mm", kind="list")
    ] = None
    passes: list[Pass] | None = field(default=None, name="pass")
    steel: Steel | None = None
