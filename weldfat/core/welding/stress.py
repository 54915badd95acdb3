"""The stress of a weld as its temperatures change: thermo-elastic-plastic, at small strains."""

from collections.abc import Callable

import numpy as np

from weldfat.core.arrays import Floats, Mask
from weldfat.core.faults import Fault
from weldfat.core.fe.equilibrium import NoEquilibrium, find_equilibrium
from weldfat.core.welding import steel as properties
from weldfat.core.welding.elements import Elements
from weldfat.core.welding.procedure import WeldSteel

_SOFT = 1e-3  # the stiffness of liquid, and of filler to come, which stands in for tack welds
_MOST_CUTS = 4  # how often a step that finds no equilibrium is halved
_MOST_ITERATIONS = 600  # of one step
_STALE = 1.35  # the change of any element's modulus at which the stiffness is factorized anew


class WeldStress:
    """The state of a weld's stress. Temperatures and masks are by element and layer.

    An element is soft while it is not `solid` or is above the annealing temperature. It then
    forgets its stress and its hardening after each step, so it is free of both when it sets.
    """

    def __init__(
        self, elements: Elements, steel: WeldSteel, free: Mask, temperature: Floats, volume: float
    ) -> None:
        """`volume` is that of the weld, against whose energy at yield equilibrium is judged."""
        self.elements = elements
        self.steel = steel
        self.free = free
        self.temperature = temperature
        self.displacement = np.zeros(elements.size)
        self.stress = elements.strain(self.displacement)
        self._plastic = np.zeros((2, *self.stress.shape))  # of the steel's two layers
        # The strain at which each point is free of stress, apart from its thermal strain.
        self._forgotten = -self._thermal(temperature)
        self._energy = volume * steel.yield_strength**2 / steel.elastic_modulus
        self._modulus: Floats | None = None
        self._solve: Callable[[Floats], Floats]

    def release(self, free: Mask) -> None:
        """Take the clamps off, for the steps that follow."""
        self.free = free
        self._modulus = None  # so that the next step factorizes anew

    def step(
        self, temperature: Floats, solid: Mask, tolerance: float, cuts: int = _MOST_CUTS
    ) -> None:
        """Go to these temperatures, in halves if that is what it takes."""
        try:
            self._step(temperature, solid, tolerance)
        except NoEquilibrium:
            if cuts == 0:
                raise NoEquilibrium(Fault.NO_WELD_STRESS) from None
            self.step((self.temperature + temperature) / 2, solid, tolerance, cuts - 1)
            self.step(temperature, solid, tolerance, cuts - 1)

    def _thermal(self, temperature: Floats) -> Floats:
        strain = np.zeros_like(self.stress)
        strain[:3] = self.elements.at_points(properties.thermal_strain(self.steel, temperature))
        return strain

    def _step(self, temperature: Floats, solid: Mask, tolerance: float) -> None:
        elements = self.elements
        steel = self.steel
        soft = ~solid | (temperature >= steel.annealing_temperature)
        stiffness = np.where(soft, _SOFT, properties.modulus_factor(steel, temperature))
        strength = np.where(soft, 1.0, properties.yield_factor(steel, temperature))
        layers = properties.hot_layers(
            steel, elements.at_points(stiffness), elements.at_points(strength)
        )
        modulus = steel.elastic_modulus * stiffness
        if self._is_stale(modulus):
            self._solve = elements.solver(modulus, self.free)
            self._modulus = modulus
        stress_free = self._thermal(temperature) + self._forgotten

        def unbalance(displacement: Floats) -> Floats:
            strain = elements.strain(displacement) - stress_free
            return elements.forces(layers.respond(strain, self._plastic))

        energy = tolerance**2 * self._energy
        self.displacement = find_equilibrium(
            unbalance, self._solve, self.displacement, energy, _MOST_ITERATIONS
        )
        strain = elements.strain(self.displacement) - stress_free
        self.stress = layers.respond(strain, self._plastic)
        self._plastic = layers.advance(strain, self._plastic)

        forgets = elements.at_points(soft)
        self._forgotten[:, forgets] += strain[:, forgets]
        self._plastic[:, :, forgets] = 0
        self.temperature = temperature

    def _is_stale(self, modulus: Floats) -> bool:
        """Whether the stiffness that was last factorized is too far from that of this modulus."""
        if self._modulus is None:
            return True
        return bool(np.abs(np.log(modulus / self._modulus)).max() > np.log(_STALE))
