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

HARMONICS = 6
_TOLERANCE = 2e-5  # of the unbalanced forces, relative, in the energy norm
_MOST_CUTS = 3


class State(NamedTuple):
    """A body in equilibrium. `toe_strain` and `toe_stress` are in the surface's own axes."""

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
        self.shape, self.layers = shape, layers
        modulus = float(9 * layers.bulk * layers.shear / (3 * layers.bulk + layers.shear))
        mesh = joint_mesh(shape, whole_thickness=bent)
        self.body: Body = (
            Tube(mesh, shape, modulus, harmonics if bent else 1)
            if shape.is_tube
            else Plate(mesh, shape, modulus)
        )
        self._eigenstrain, self._toe_eigenstrain = floats(0.0), floats(0.0)
        self._eigenenergy = 0.0

    def unloaded(self, eigenstrain: Eigenstrain | None = None) -> State:
        """The joint before any load. The eigenstrain stays in it for all later steps."""
        body = self.body
        zero = body.loads(Mix())
        inside, toe = body.strain(zero), body.toe_strain(zero)
        virgin = self.layers.virgin
        state = State(zero, zero, virgin(*inside.shape), inside, virgin(*toe.shape), toe, toe)
        if eigenstrain is None:
            return state
        x, y = body.mesh.quadrature.places
        self._eigenstrain = self._everywhere(eigenstrain((x + 1j * y).ravel()))
        xx, yy, zz, xy = eigenstrain(body.surface.places)
        cos, sin = body.surface.tangents.real, body.surface.tangents.imag
        along = xx * cos**2 + yy * sin**2 + np.sqrt(2) * xy * cos * sin
        self._toe_eigenstrain = self._everywhere(np.array([along, 0 * zz, zz, 0 * zz]))
        forces = body.forces(2 * self.layers.shear * self._eigenstrain)
        self._eigenenergy = float(forces @ body.solve_elastic(forces))
        return self._step(state, zero, zero)

    def _everywhere(self, section: Floats) -> Floats:
        padded = np.pad(section, [(0, self.body.components - 4), (0, 0)])
        return np.tile(padded, self.body.angles)

    def load(self, state: State, nominal: Mix, before: State | None = None) -> State:
        """The state at these nominal stresses. `before`, on the same line, gives a first guess."""
        return self._reach(state, self.body.loads(nominal), before, _MOST_CUTS)

    def _reach(self, state: State, loads: Floats, before: State | None, cuts: int) -> State:
        change = loads - state.loads
        if before is None or not (last := state.loads - before.loads).any():
            guess = self.body.solve_elastic(change)
        else:
            guess = (state.displacement - before.displacement) * (change @ last) / (last @ last)
        try:
            return self._step(state, loads, state.displacement + guess)
        except NoEquilibrium:
            if not cuts:
                raise
        middle = self._reach(state, state.loads + change / 2, before, cuts - 1)
        return self._reach(middle, loads, state, cuts - 1)

    def _step(self, state: State, loads: Floats, guess: Floats) -> State:
        body, layers = self.body, self.layers

        def unbalance(displacement: Floats) -> Floats:
            strain = body.strain(displacement) - self._eigenstrain
            return body.forces(layers.respond(strain, state.plastic)) - loads

        energy = max(float(f @ body.solve_elastic(f)) for f in (loads, state.loads))
        energy = _TOLERANCE**2 * (energy + self._eigenenergy)
        displacement = find_equilibrium(unbalance, body.solve_elastic, guess, energy)
        strain = body.strain(displacement) - self._eigenstrain
        in_surface = body.toe_strain(displacement) - self._toe_eigenstrain
        toe_strain, toe_stress = layers.on_surface(in_surface, state.toe_plastic)
        return State(
            loads,
            displacement,
            layers.advance(strain, state.plastic),
            layers.respond(strain, state.plastic),
            layers.advance(toe_strain, state.toe_plastic),
            toe_strain,
            toe_stress,
        )


def surface_principals(tensor: Floats) -> tuple[Floats, Floats]:
    """The two principal values within the surface, of a stress or strain in the toe's axes."""
    shear = strains.ROOT_HALF * tensor[5] if len(tensor) > 4 else 0.0
    centre, radius = (tensor[0] + tensor[2]) / 2, np.hypot((tensor[0] - tensor[2]) / 2, shear)
    return centre + radius, centre - radius
