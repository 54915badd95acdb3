"""A case's passes, their order, and the conditions under which they are laid."""

from typing import NamedTuple

import numpy as np

from weldfat.case.keys import KEYS
from weldfat.core.arrays import Floats, floats
from weldfat.core.welding.procedure import FILLET_COUNTS, Pass, Procedure
from weldfat.errors import InputError
from weldfat.worksheet.per_joint import PerJoint
from weldfat.worksheet.sheet import Worksheet

MOST_PASSES = 100
_HEAT_PER_AREA = 20.0  # J/mm3: steel melts with 10, and at best half an arc's heat melts any
_EFFICIENCY = 0.8  # of an arc that states none, as for MAG and covered electrodes
# The interpass temperature, if none is stated, is this (degrees C) or so much above the preheat.
_INTERPASS = 150
_INTERPASS_OVER_PREHEAT = 50
_MOST_PROBES = 100


class _Turn(NamedTuple):
    """One run of the arc: which of the listed passes it is, and on which face or fillet."""

    listed: int
    side: int


def weld_passes(sheet: Worksheet, kind: str) -> tuple[tuple[Pass, ...], Floats]:
    """The passes in order, and the area that each lays or could melt, in mm2."""
    columns = _pass_columns(sheet)
    power = _efficiencies(sheet, columns["efficiency"]) * columns["current"] * columns["voltage"]
    could_melt = power / columns["speed"] / _HEAT_PER_AREA
    areas = np.where(np.isnan(columns["bead_area"]), could_melt, columns["bead_area"])
    if kind in FILLET_COUNTS:
        turns = _fillet_turns(sheet, FILLET_COUNTS[kind], len(power))
    else:
        turns = _butt_turns(sheet, kind, len(power))
    passes = tuple(
        Pass(
            power=float(power[listed]),
            speed=float(columns["speed"][listed]),
            side=side,
            share=float(areas[listed]),
            wait=_if_stated(columns["wait"][listed]),
            source_width=_if_stated(columns["source_width"][listed]),
            source_depth=_if_stated(columns["source_depth"][listed]),
        )
        for listed, side in turns
    )
    return passes, floats([run.share for run in passes])


def _pass_columns(sheet: Worksheet) -> dict[str, Floats]:
    """Each key of [[welding.pass]] by its last name, with each listed pass's value or NaN."""
    if not sheet.has("welding.pass"):
        sheet.lack("welding.pass", "add a [[welding.pass]] with current, voltage and speed")
    names = [key.removeprefix("welding.pass.") for key in KEYS if key.startswith("welding.pass.")]
    given = {}
    for name in names:
        if sheet.has(f"welding.pass.{name}"):
            given[name] = sheet.numbers(f"welding.pass.{name}").ravel()
    lengths = {len(values) for values in given.values()}
    count = max(lengths)
    if count > MOST_PASSES or not lengths.issubset({1, count}):
        raise InputError(
            f"welding.pass: give each key once, or for each of up to {MOST_PASSES} passes"
        )
    columns = {name: np.broadcast_to(given.get(name, np.nan), count) for name in names}
    for name in ("current", "voltage", "speed"):
        missing = np.isnan(columns[name])
        if missing.any():
            sheet.lack(f"welding.pass.{name}", f"pass {missing.argmax() + 1} has none")
    return columns


def _efficiencies(sheet: Worksheet, stated: Floats) -> Floats:
    missing = np.isnan(stated)
    if not missing.any():
        return stated
    sheet.note(f"welding.pass.efficiency = {_EFFICIENCY} (as for MAG and covered electrodes)")
    efficiencies = np.where(missing, _EFFICIENCY, stated)
    sheet.filled["welding.pass.efficiency"] = tuple(efficiencies.tolist())
    return efficiencies


def _if_stated(value: float) -> float | None:
    return None if np.isnan(value) else float(value)


def _fillet_turns(sheet: Worksheet, fillets: int, count: int) -> list[_Turn]:
    """The order of welding, when `count` passes are listed either for each fillet or for all."""
    key = "welding.passes_per"
    divides_evenly = count % fillets == 0
    is_per_fillet = sheet.choice(key) == "fillet" if sheet.has(key) else not divides_evenly
    if is_per_fillet:
        sheet.note(f"the passes are repeated for each of the {fillets} fillets")
        return [_Turn(listed, side) for side in range(fillets) for listed in range(count)]
    if not divides_evenly:
        raise InputError(f"{key}: {count} passes do not divide among {fillets} fillets")
    sheet.note(f"the passes are shared among the {fillets} fillets, one after the other")
    per_fillet = count // fillets
    return [_Turn(listed, side=listed // per_fillet) for listed in range(count)]


def _butt_turns(sheet: Worksheet, kind: str, count: int) -> list[_Turn]:
    """The order of welding. An X groove has the first half of the passes on its upper face."""
    key = "welding.groove"
    is_x_by_default = kind == "butt" and count > 1
    is_x_groove = sheet.choice(key) == "x" if sheet.has(key) else is_x_by_default
    if not is_x_groove:
        sheet.note("a V groove")
        return [_Turn(listed, side=0) for listed in range(count)]
    if count < 2:
        raise InputError(f'{key}: an "x" groove needs a pass on each face')
    upper = (count + 1) // 2
    sheet.note(f"a groove from both faces, with {upper} of the passes on the first")
    return [_Turn(listed, side=0 if listed < upper else 1) for listed in range(count)]


def weld_procedures(sheet: Worksheet, passes: tuple[Pass, ...], solid: bool) -> PerJoint[Procedure]:
    """Each joint's procedure: these passes, under the conditions that its case gives."""
    ambient = sheet.number("welding.ambient_temperature")
    preheat = _number_or(sheet, "welding.preheat_temperature", ambient)
    usual_interpass = np.maximum(_INTERPASS, preheat + _INTERPASS_OVER_PREHEAT)
    interpass = _number_or(sheet, "welding.interpass_temperature", usual_interpass)
    if any(run.wait is None for run in passes[:-1]):
        sheet.note("a pass with no wait is left to cool to {:.0f} C", interpass)
    probes = _probes(sheet)
    gaussian = sheet.choice("welding.source") == "gaussian"
    edges = sheet.choice("welding.edges")
    convection = sheet.number("welding.convection")
    has_hot_filler = sheet.has("welding.filler_temperature")
    filler = _number_or(sheet, "welding.filler_temperature", 0.0)
    refinement = sheet.number("welding.refinement")

    def make(
        filler: float,
        refinement: float,
        ambient: float,
        preheat: float,
        interpass: float,
        convection: float,
    ) -> Procedure:
        return Procedure(
            passes=passes,
            solid=solid,
            gaussian=gaussian,
            clamped=edges != "free",
            ambient=ambient,
            preheat=preheat,
            interpass=interpass,
            convection=convection,
            filler_temperature=filler if has_hot_filler else None,
            refinement=refinement,
            probes=probes,
            released=edges != "held",
        )

    return PerJoint.of(sheet, make, filler, refinement, ambient, preheat, interpass, convection)


def _number_or(sheet: Worksheet, key: str, fallback: Floats | float) -> Floats | float:
    return sheet.number(key) if sheet.has(key) else fallback


def _probes(sheet: Worksheet) -> tuple[tuple[float, float], ...]:
    """The x and the depth of each probe. With no depth stated, they lie on the plate's face."""
    has_depth = sheet.has("welding.probe_depth")
    if not sheet.has("welding.probe_x") and not has_depth:
        return ()
    x = sheet.numbers("welding.probe_x")
    depth = sheet.numbers("welding.probe_depth") if has_depth else np.zeros_like(x)
    if len(depth) not in (1, len(x)) or len(x) > _MOST_PROBES:
        raise InputError(
            f"welding.probe_depth: give one depth, or one for each of up to {_MOST_PROBES} probe_x"
        )
    depths = np.broadcast_to(depth, len(x))
    return tuple(zip(x.tolist(), depths.tolist(), strict=True))
