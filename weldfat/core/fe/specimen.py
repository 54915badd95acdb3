"""A joint that is loaded step by step past yield, and what its toe then sees."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.fe import strains
from weldfat.core.fe.bodies import Body, Plate, Tube
from weldfat.core.fe.equilibrium import NoEquilibrium, find_equilibrium
from weldfat.core.fe.mesh import joint_mesh
from weldfat.core.fe.plasticity import Layers
from weldfat.core.fe.shape import Mix, Shape
from weldfat.core.scans.curves import Points

# A strain that causes no stress, such as shrinkage: its xx, yy, zz and xy (Mandel) at points.
Eigenstrain: TypeAlias = Callable[[Points], Floats]

HARMONICS = 6  # around a bent tube
_TOLERANCE = 2e-5  # of the unbalanced forces, relative, in the energy norm
_MOST_CUTS = 3  # how often a step that finds no equilibrium is halved


class State(NamedTuple):
    """A body in equilibrium.

    `plastic` and `toe_plastic` are the states of the material's layers, inside and on the toe.
    The toe's values are in the surface's own axes.
    """

    loads: Floats
    displacement: Floats
    plastic: Floats
    stress: Floats
    toe_plastic: Floats
    toe_strain: Floats
    toe_stress: Floats


class Specimen:
    """A joint of one material. States are values, so a history can branch from any of them."""

    def __init__(
        self, shape: Shape, layers: Layers, bent: bool, harmonics: int = HARMONICS
    ) -> None:
        self.shape = shape
        self.layers = layers
        modulus = float(9 * layers.bulk * layers.shear / (3 * layers.bulk + layers.shear))
        mesh = joint_mesh(shape, whole_thickness=bent)
        self.body: Body
        if shape.is_tube:
            self.body = Tube(mesh, shape, modulus, harmonics if bent else 1)
        else:
            self.body = Plate(mesh, shape, modulus)
        self._eigenstrain = floats(0.0)
        self._toe_eigenstrain = floats(0.0)
        self._eigenenergy = 0.0

    def unloaded(self, eigenstrain: Eigenstrain | None = None) -> State:
        """The joint before any load. The eigenstrain stays in it for all later steps."""
        zero_at_nodes = self.body.loads(Mix())
        zero_inside = self.body.strain(zero_at_nodes)
        zero_on_toe = self.body.toe_strain(zero_at_nodes)
        state = State(
            loads=zero_at_nodes,
            displacement=zero_at_nodes,
            plastic=self.layers.virgin(*zero_inside.shape),
            stress=zero_inside,
            toe_plastic=self.layers.virgin(*zero_on_toe.shape),
            toe_strain=zero_on_toe,
            toe_stress=zero_on_toe,
        )
        if eigenstrain is None:
            return state
        self._set_eigenstrain(eigenstrain)
        return self._step(state, loads=zero_at_nodes, guess=zero_at_nodes)

    def _set_eigenstrain(self, eigenstrain: Eigenstrain) -> None:
        body = self.body
        x, y = body.mesh.quadrature.places
        self._eigenstrain = self._at_all_angles(eigenstrain((x + 1j * y).ravel()))

        # On the toe, it is turned into the surface's own axes.
        xx, yy, zz, xy = eigenstrain(body.surface.places)
        cos = body.surface.tangents.real
        sin = body.surface.tangents.imag
        along = xx * cos**2 + yy * sin**2 + np.sqrt(2) * xy * cos * sin
        zero = np.zeros_like(zz)
        self._toe_eigenstrain = self._at_all_angles(np.array([along, zero, zz, zero]))

        forces = body.forces(2 * self.layers.shear * self._eigenstrain)
        self._eigenenergy = self._elastic_work(forces)

    def _at_all_angles(self, section: Floats) -> Floats:
        """A section's four strains, with zeros for a tube's other two, repeated around it."""
        padded = np.pad(section, [(0, self.body.components - len(section)), (0, 0)])
        return np.tile(padded, self.body.angles)

    def _elastic_work(self, forces: Floats) -> float:
        return float(forces @ self.body.solve_elastic(forces))

    def load(self, state: State, nominal: Mix, before: State | None = None) -> State:
        """The state at these nominal stresses. `before`, on the same line, gives a first guess."""
        return self._reach(state, self.body.loads(nominal), before, _MOST_CUTS)

    def _reach(self, state: State, loads: Floats, before: State | None, cuts: int) -> State:
        """Go to these loads in one step, or else in two halves, at most `cuts` times over."""
        change = loads - state.loads
        guess = state.displacement + self._likely_motion(state, change, before)
        try:
            return self._step(state, loads, guess)
        except NoEquilibrium:
            if cuts == 0:
                raise
        middle = self._reach(state, state.loads + change / 2, before, cuts - 1)
        return self._reach(middle, loads, state, cuts - 1)

    def _likely_motion(self, state: State, change: Floats, before: State | None) -> Floats:
        """The last step's displacement, scaled to this change of load; else the elastic one."""
        if before is not None:
            last_change = state.loads - before.loads
            if last_change.any():
                last_motion = state.displacement - before.displacement
                return floats(last_motion * (change @ last_change) / (last_change @ last_change))
        return self.body.solve_elastic(change)

    def _step(self, state: State, loads: Floats, guess: Floats) -> State:
        body = self.body
        layers = self.layers

        def unbalance(displacement: Floats) -> Floats:
            strain = body.strain(displacement) - self._eigenstrain
            return body.forces(layers.respond(strain, state.plastic)) - loads

        load_energy = max(self._elastic_work(loads), self._elastic_work(state.loads))
        energy = _TOLERANCE**2 * (load_energy + self._eigenenergy)
        displacement = find_equilibrium(unbalance, body.solve_elastic, guess, energy)
        strain = body.strain(displacement) - self._eigenstrain
        in_surface = body.toe_strain(displacement) - self._toe_eigenstrain
        toe_strain, toe_stress = layers.on_surface(in_surface, state.toe_plastic)
        return State(
            loads=loads,
            displacement=displacement,
            plastic=layers.advance(strain, state.plastic),
            stress=layers.respond(strain, state.plastic),
            toe_plastic=layers.advance(toe_strain, state.toe_plastic),
            toe_strain=toe_strain,
            toe_stress=toe_stress,
        )


def surface_principals(tensor: Floats) -> tuple[Floats, Floats]:
    """The two principal values within the surface, of a stress or strain in the toe's axes."""
    shear = strains.ROOT_HALF * tensor[5] if len(tensor) > 4 else 0.0
    centre = (tensor[0] + tensor[2]) / 2
    radius = np.hypot((tensor[0] - tensor[2]) / 2, shear)
    return centre + radius, centre - radius
