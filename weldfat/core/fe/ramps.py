"""A joint's response as its load rises from zero to collapse, to be read off at any load."""

from collections.abc import Callable, Iterator

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.fe import strains
from weldfat.core.fe.elastic import path_depths, sample
from weldfat.core.fe.equilibrium import NoEquilibrium
from weldfat.core.fe.initial_stress import with_toe_stress
from weldfat.core.fe.plasticity import MOST_PLASTIC_STRAIN, Layers
from weldfat.core.fe.shape import Mix, NotchRamp, RelaxationRamp, Shape, Steel, StressField
from weldfat.core.fe.specimen import Specimen, State, surface_principals

# The loads of a ramp, over the collapse stress. The first is low enough for any toe to be elastic.
_SHARES = np.concatenate([[0.002], np.geomspace(0.02, 0.32, 17), np.linspace(0.36, 1, 17)])
_TRAVEL_SHARES = (1 / 3, 2 / 3, 1.0)  # the steps of the way from one peak of a cycle to the next
_PURE_SHEAR_TOLERANCE = 1e-3  # of the shear strain; this little compression counts as none


def notch_ramp(
    shape: Shape, steel: Steel, mix: Mix, report: Callable[[float], None] = lambda _: None
) -> NotchRamp:
    """The response to a load in the proportions of `mix`, whose von Mises stress is 1."""
    specimen = Specimen(shape, Layers.of_curve(steel.curve), bent=mix.bending != 0)
    surface = specimen.body.surface
    loads: list[float] = []
    peaks = []
    critical_strains = []
    paths = []
    for nominal, state in _ramp(specimen, specimen.unloaded(), steel, mix):
        toe_stress, _ = surface_principals(state.toe_stress)
        if not loads:  # every path starts where the first, elastic, load peaks
            start = surface.peak(toe_stress[: len(surface.places)])
            depth = path_depths(shape, start)
        path = _principal_below(specimen, state, start, depth)
        path[0] = toe_stress[np.abs(surface.places - start).argmin()]
        report(len(loads) / len(_SHARES))
        loads.append(nominal)
        peaks.append(toe_stress.max())
        critical_strains.append(_critical_strains(state))
        paths.append(path)
    assert loads
    nominal_stresses = floats(loads)
    return NotchRamp(
        nominal=nominal_stresses,
        kt=floats(peaks) / nominal_stresses,
        strains=np.column_stack(critical_strains) / nominal_stresses,
        depth=depth,
        paths=np.column_stack(paths) / nominal_stresses,
    )


def _principal_below(specimen: Specimen, state: State, start: complex, depth: Floats) -> Floats:
    """The largest principal stress at depths below a point. In a tube, it is at the first angle."""
    mesh = specimen.body.mesh
    nodal = mesh.nodal(state.stress[:, : mesh.quadrature.weights.size])
    return strains.largest_principal(sample(mesh, nodal, start, depth))


def _critical_strains(state: State) -> list[float]:
    """The principal strains e1, e2, e3 and the normal one, where the toe's shear is largest."""
    normal = state.toe_strain[1]
    larger, smaller = surface_principals(state.toe_strain)
    e3, e2, e1 = np.sort([larger, smaller, normal], axis=0)
    shear = e1 - e3
    # Amplitudes have no sign, so of two places that mirror each other take the one in tension.
    in_tension = e1 + e3 > -_PURE_SHEAR_TOLERANCE * shear
    critical = np.where(in_tension, shear, 0).argmax()
    return [float(strain[critical]) for strain in (e1, e2, e3, normal)]


def relaxation_ramp(
    shape: Shape,
    steel: Steel,
    first: Mix,
    second: Mix,
    residual: float,
    field: StressField | None,
    report: Callable[[float], None] = lambda _: None,
) -> RelaxationRamp:
    """What is left of a residual stress after loading to `first`, then `second`, then zero.

    `first` is the larger peak, scaled to a nominal stress of 1 in size. `residual` is the stress
    at the toe; a `field` gives the rest of the joint its own.
    """
    bent = field is not None or first.bending != 0 or second.bending != 0
    specimen = Specimen(shape, Layers.of_curve(steel.curve), bent)
    toe = _toe_point(specimen)
    start = with_toe_stress(specimen, steel, toe, residual, field)
    nominal = [0.0]
    left = [float(start.toe_stress[0, toe])]
    for size, peak in _ramp(specimen, start, steel, first):
        try:
            state = _travel(specimen, peak, first.times(size), second.times(size))
            state = _travel(specimen, state, second.times(size), Mix())
        except NoEquilibrium:
            break
        report(len(nominal) / len(_SHARES))
        nominal.append(size)
        left.append(float(state.toe_stress[0, toe]))
    return RelaxationRamp(floats(nominal), floats(left))


def _ramp(
    specimen: Specimen, start: State, steel: Steel, mix: Mix
) -> Iterator[tuple[float, State]]:
    """Each load that the joint carries, with its state. It ends early if the joint collapses."""
    state = start
    before = None
    for nominal in (_SHARES * steel.collapse_stress).tolist():
        try:
            loaded = specimen.load(state, mix.times(nominal), before)
        except NoEquilibrium:
            if before is None:
                raise
            return
        before = state
        state = loaded
        if np.abs(state.toe_strain).max() > MOST_PLASTIC_STRAIN:
            return  # small strains no longer describe it
        yield nominal, state


def _travel(specimen: Specimen, state: State, start: Mix, end: Mix) -> State:
    """The state after the load has gone in a straight line from `start` to `end`."""
    if start == end:
        return state
    before = None
    for share in _TRAVEL_SHARES:
        loaded = specimen.load(state, start.towards(end, share), before)
        before = state
        state = loaded
    return state


def _toe_point(specimen: Specimen) -> int:
    """The point of the toe arc at which an axial load peaks."""
    body = specimen.body
    strain = body.toe_strain(body.solve_elastic(body.loads(Mix(axial=1.0))))
    return int(strain[0, : len(body.surface.places)].argmax())
