"""What a welding simulation is given. Units are N, mm, s, J and degrees C."""

from typing import NamedTuple, TypeAlias

# A property against temperature, straight between its points and level outside them.
Table: TypeAlias = tuple[tuple[float, ...], tuple[float, ...]]

FILLET_COUNTS = {"tee": 2, "cruciform": 4, "load-carrying-cruciform": 4}


class Workpiece(NamedTuple):
    """The plates and the shape of their weld.

    `length` and `height` are a butt's cap or a fillet's legs. Each plate is `plate_width` wide.
    `scale` below 1 shrinks the weld, and a butt's groove with it, leaving solid metal beneath.
    """

    type: str
    thickness: float
    length: float
    height: float
    attachment_thickness: float = 0.0
    plate_width: float = 150.0
    plate_length: float = 200.0
    two_sided: bool = False
    groove_angle: float = 60.0
    root_gap: float = 2.0
    scale: float = 1.0


class Pass(NamedTuple):
    """One run of the arc, on one `side`: a face of a butt, or a fillet. `power` enters the steel.

    `share` weighs its bead among the others. Without `wait`, the next pass starts at the interpass
    temperature; without a size, the source takes that of the bead.
    """

    power: float
    speed: float
    side: int = 0
    share: float = 1.0
    wait: float | None = None
    source_width: float | None = None
    source_depth: float | None = None

    @property
    def heat_input(self) -> float:
        return self.power / self.speed


class WeldSteel(NamedTuple):
    """The steel's properties. A table that is None is that of carbon steel.

    `density` is in kg/m3, `latent_heat` in J/kg, `conductivity` in W/m K, `specific_heat` in
    J/kg K and `expansion` in 1/K. The two factors act on the cold yield strength and modulus.
    """

    yield_strength: float
    hardening_modulus: float
    tensile_strength: float = 1e9
    elastic_modulus: float = 206000.0
    density: float = 7850.0
    latent_heat: float = 247000.0
    solidus: float = 1465.0
    liquidus: float = 1520.0
    pool_conductivity_factor: float = 6.0
    emissivity: float = 0.7
    annealing_temperature: float = 1200.0
    conductivity: Table | None = None
    specific_heat: Table | None = None
    expansion: Table | None = None
    yield_factor: Table | None = None
    modulus_factor: Table | None = None


class Procedure(NamedTuple):
    """How the joint is welded and modelled.

    `solid` asks for bricks in place of one section, and `gaussian` for a source on the surface.
    Clamps are taken off after cooling if `released`. `convection` is in W/m2 K. Filler without a
    temperature is laid cold. Each of `probes` is an x and a depth below the plate's face.
    """

    passes: tuple[Pass, ...]
    solid: bool = False
    gaussian: bool = False
    clamped: bool = False
    ambient: float = 20.0
    preheat: float = 20.0
    interpass: float = 150.0
    convection: float = 15.0
    filler_temperature: float | None = None
    refinement: float = 1.0
    probes: tuple[tuple[float, float], ...] = ()
    released: bool = True
