"""Steel against temperature. The defaults are those of EN 1993-1-2 for carbon steel."""

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.fe.plasticity import Layers
from weldfat.core.fe.strains import moduli
from weldfat.core.welding.procedure import Procedure, Table, WeldSteel

_HUNDREDS = tuple(range(100, 1300, 100))
_YIELD: Table = (_HUNDREDS, (1, 1, 1, 1, 0.78, 0.47, 0.23, 0.11, 0.06, 0.04, 0.02, 0))
_MODULUS: Table = (_HUNDREDS, (1, 0.9, 0.8, 0.7, 0.6, 0.31, 0.13, 0.09, 0.0675, 0.045, 0.0225, 0))
_LEAST_FACTOR = 0.01  # of strength and stiffness, for hot steel that is still solid
_STEFAN_BOLTZMANN = 5.670e-14  # W/mm2 K4
_ZERO_CELSIUS = 273.15  # K
_BOILING = 2900  # degrees C
_STRAIN_FREE = 20  # degrees C, from which the thermal strain counts
_M_PER_MM = 1e-3
_M2_PER_MM2 = 1e-6
_M3_PER_MM3 = 1e-9


def conductivity(steel: WeldSteel, temperature: Floats) -> Floats:
    """The conductivity in W/m K. A higher one in the pool stands for its stirring."""
    if steel.conductivity:
        solid = np.interp(temperature, *steel.conductivity)
    else:
        solid = np.maximum(54 - 0.0333 * temperature, 27.3)
    melting = (steel.solidus, steel.liquidus)
    return floats(solid * np.interp(temperature, melting, (1, steel.pool_conductivity_factor)))


def specific_heat(steel: WeldSteel, temperature: Floats) -> Floats:
    """The specific heat in J/kg K, without the latent heat of melting."""
    if steel.specific_heat:
        return floats(np.interp(temperature, *steel.specific_heat))
    t = temperature
    # Each np.maximum acts only outside its formula's range, where it prevents a division by zero.
    return np.select(
        [t < 600, t < 735, t < 900],
        [
            425 + 0.773 * t - 1.69e-3 * t**2 + 2.22e-6 * t**3,
            666 + 13002 / np.maximum(738 - t, 3),
            545 + 17820 / np.maximum(t - 731, 4),
        ],
        650.0,
    )


def thermal_strain(steel: WeldSteel, temperature: Floats) -> Floats:
    """The thermal strain from 20 degrees. It grows no further above the annealing temperature."""
    t = np.minimum(temperature, steel.annealing_temperature)
    if steel.expansion:
        return floats(np.interp(t, *steel.expansion) * (t - _STRAIN_FREE))
    ferrite = np.minimum(1.2e-5 * t + 0.4e-8 * t**2 - 2.416e-4, 0.011)
    austenite = 2e-5 * t - 6.2e-3
    return np.where(t < 860, ferrite, austenite)


def modulus_factor(steel: WeldSteel, temperature: Floats) -> Floats:
    """Young's modulus over its cold value."""
    return _factor(steel.modulus_factor or _MODULUS, temperature)


def yield_factor(steel: WeldSteel, temperature: Floats) -> Floats:
    """The yield strength over its cold value."""
    return _factor(steel.yield_factor or _YIELD, temperature)


def _factor(table: Table, temperature: Floats) -> Floats:
    temperatures, factors = table
    return np.maximum(np.interp(temperature, temperatures, factors), _LEAST_FACTOR)


def hot_layers(steel: WeldSteel, stiffness: Floats, strength: Floats) -> Layers:
    """Linear kinematic hardening up to the tensile strength, at which the second layer yields.

    `stiffness` and `strength` are the factors on the cold values at each point.
    """
    shear, bulk = moduli(steel.elastic_modulus * stiffness)
    cold_shear, _ = moduli(steel.elastic_modulus)
    # The second layer's share of the stiffness is what is left once the first has yielded.
    second_share = steel.hardening_modulus / (3 * cold_shear + steel.hardening_modulus)
    first_share = 1 - second_share
    first_limit = np.sqrt(1.5) * steel.yield_strength * strength / (3 * shear)
    # What the second layer carries at the tensile strength, over the yield strength.
    second_stress = steel.tensile_strength / steel.yield_strength - first_share
    second_limit = first_limit * second_stress / max(float(second_share), 1e-9)
    shares = np.array([[first_share], [second_share]])
    return Layers(shear, bulk, shares, np.array([first_limit, second_limit]))


def _table_temperatures(steel: WeldSteel, procedure: Procedure) -> Floats:
    """The temperatures at which the heat tables are exact, rising."""
    regular = np.arange(-100, 1600, 10.0)
    at_peak_of_specific_heat = np.arange(700, 780.0, 2)
    in_pool = np.geomspace(1600, 1e5, 40)
    special = [steel.solidus, steel.liquidus, procedure.ambient]
    return np.unique(np.concatenate([regular, at_peak_of_specific_heat, in_pool, special]))


def _integral(rates: Floats, temperatures: Floats) -> Floats:
    """The integral up to each temperature, of rates that hold between each one and the next."""
    return np.concatenate([[0], np.cumsum(rates * np.diff(temperatures))])


def _surface_loss(steel: WeldSteel, procedure: Procedure, temperature: Floats) -> Floats:
    # A pool's surface is no hotter than boiling steel, whatever a lumped source makes of it.
    kelvin = np.minimum(temperature, _BOILING) + _ZERO_CELSIUS
    ambient = procedure.ambient + _ZERO_CELSIUS
    convected = _M2_PER_MM2 * procedure.convection * (kelvin - ambient)
    radiated = steel.emissivity * _STEFAN_BOLTZMANN * (kelvin**4 - ambient**4)
    return floats(convected + radiated)


class HeatTables:
    """Temperature, Kirchhoff's potential and surface loss against enthalpy per volume.

    Enthalpy counts from the ambient temperature. The potential is the integral of conductivity, so
    that its gradient is the flux whatever the temperature.
    """

    def __init__(self, steel: WeldSteel, procedure: Procedure) -> None:
        temperatures = _table_temperatures(steel, procedure)
        middles = (temperatures[1:] + temperatures[:-1]) / 2
        is_melting = (middles > steel.solidus) & (middles < steel.liquidus)
        latent = np.where(is_melting, steel.latent_heat / (steel.liquidus - steel.solidus), 0)
        capacity = _M3_PER_MM3 * steel.density * (specific_heat(steel, middles) + latent)  # J/mm3 K
        conducting = _M_PER_MM * conductivity(steel, middles)  # W/mm K
        enthalpies = _integral(capacity, temperatures)

        self.temperatures = temperatures
        self.enthalpies = enthalpies - np.interp(procedure.ambient, temperatures, enthalpies)
        self.potentials = _integral(conducting, temperatures)
        self.diffusivities = np.maximum.accumulate(conducting / capacity)
        self.losses = _surface_loss(steel, procedure, temperatures)

    def enthalpy(self, temperature: Floats | float) -> Floats:
        return floats(np.interp(temperature, self.temperatures, self.enthalpies))

    def temperature(self, enthalpy: Floats) -> Floats:
        return floats(np.interp(enthalpy, self.enthalpies, self.temperatures))

    def potential(self, enthalpy: Floats) -> Floats:
        return floats(np.interp(enthalpy, self.enthalpies, self.potentials))

    def loss(self, enthalpy: Floats) -> Floats:
        """What a surface gives off, in W/mm2, by convection and radiation."""
        return floats(np.interp(enthalpy, self.enthalpies, self.losses))

    def diffusivity_below(self, temperature: float) -> float:
        """The largest diffusivity up to a temperature, in mm2/s."""
        return float(np.interp(temperature, self.temperatures[:-1], self.diffusivities))
