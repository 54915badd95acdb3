"""A service load of several histories, which move independently of each other."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from weldfat.core.arrays import Floats, Ints, Mask, Numbers, floats
from weldfat.core.loading import ranked
from weldfat.core.loading.channels import Channels, Count, at_instants
from weldfat.core.loading.collapse import section_stress
from weldfat.core.loading.cycles import NO_CYCLE, Cycle, Load, Weights
from weldfat.core.loading.rainflow import Counted, turning_points
from weldfat.core.loading.recording import Recording
from weldfat.core.loading.scaled import Scaled
from weldfat.core.loading.signal import Signal

_DIRECTIONS = 64  # in which the furthest instants are kept; they miss a peak by 0.12 % at most


@dataclass(eq=False)
class Sampled(Channels):
    """Each channel is a sum of the recording's histories.

    `gains` are by channel, joint and history, and `offsets` by channel and joint. A stress that
    is under the `negligible` share of the other puts normal and shear stress in no other phase.
    Joints that are `sifted` get grouped ranges, all in the bending channel, and no true means.
    """

    recording: Recording
    gains: Floats
    offsets: Floats
    negligible: float = 0.0
    is_sifted: bool = False
    _counts: dict[bytes, Count] = field(default_factory=dict, init=False)
    _extremes: dict[bytes, tuple[Ints, Ints]] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        self.duration = self.recording.duration

    def simplest(self) -> Channels:
        """One scaled signal, where the histories all move in proportion."""
        recording = self.recording
        if recording.lead is None or self.is_sifted:
            return self
        covariance = recording.covariance[recording.lead]
        slopes = covariance / (covariance[recording.lead] or 1)
        steady = recording.means - slopes * recording.means[recording.lead]
        signal = Signal.of_history(recording.samples[recording.lead], recording.duration)
        return Scaled(signal, tuple(self.gains @ slopes), tuple(self.gains @ steady + self.offsets))

    def _site_gains(self, weights: Weights) -> Floats:
        """The gains of the site's stress, by joint and history."""
        axial = np.reshape(weights.axial, (-1, 1))
        bending = np.reshape(weights.bending, (-1, 1))
        return floats(axial * self.gains[0] + bending * self.gains[1])

    def _stresses(self, samples: Floats) -> list[Floats]:
        """Each channel by instant and joint, from samples by history and instant."""
        parts = zip(self.gains, self.offsets, strict=True)
        return [samples.T @ gains.T + offsets for gains, offsets in parts]

    def _furthest(self, gains: Floats) -> tuple[Ints, Ints]:
        """For each joint, the instants at which a sum is highest and lowest."""
        if gains.tobytes() not in self._extremes:
            spread = self.recording.spread(gains)
            _, top = self.recording.highest(lambda samples: samples.T @ gains.T, spread)
            _, bottom = self.recording.highest(lambda samples: samples.T @ -gains.T, spread)
            self._extremes[gains.tobytes()] = top, bottom
        return self._extremes[gains.tobytes()]

    def _channel_at(self, channel: int, instants: Ints) -> Floats:
        """A channel's stress at one instant for each joint."""
        samples = self.recording.samples[:, instants].T
        return floats((self.gains[channel] * samples).sum(axis=1) + self.offsets[channel])

    def _cycle(self, channel: int, gains: Floats) -> Cycle:
        """The channel at the extremes of the sum that has these gains."""
        if not self.gains[channel].any() and not self.offsets[channel].any():
            return NO_CYCLE
        top, bottom = self._furthest(gains)
        return Cycle(self._channel_at(channel, top), self._channel_at(channel, bottom))

    def extremes(self, passes: Numbers | None = None) -> Load:
        axial, bending, shear = (self._cycle(n, gains) for n, gains in enumerate(self.gains))
        return Load(axial, bending, shear)

    def envelope(self, weights: Weights, passes: Numbers | None = None) -> Load:
        gains = self._site_gains(weights)
        return Load(self._cycle(0, gains), self._cycle(1, gains), self._cycle(2, self.gains[2]))

    def instants(self, passes: Numbers | None = None) -> Load:
        return self._outline

    @cached_property
    def _outline(self) -> Load:
        """The instants that lie furthest out in the plane of axial and bending stress."""
        spreads = self.recording.spread(self.gains[:2])
        axial_unit, bending_unit = np.where(spreads > 0, spreads, 1)
        rows = []
        for angle in np.linspace(0, np.pi, _DIRECTIONS // 2, endpoint=False):
            weights = Weights(np.cos(angle) / axial_unit, np.sin(angle) / bending_unit)
            for instants in self._furthest(self._site_gains(weights)):
                rows.append([self._channel_at(channel, instants) for channel in range(3)])
        return at_instants(list(floats(rows).swapaxes(0, 1)))

    def section_stress(
        self, bending_share: Numbers, passes: Numbers | None = None, floor: Numbers = 0.0
    ) -> Floats:
        def measure(samples: Floats) -> Floats:
            axial, bending, shear = self._stresses(samples)
            return section_stress(axial, bending, shear, bending_share)

        front = self.recording.spread(self._site_gains(Weights(1.0, bending_share)))
        back = self.recording.spread(self._site_gains(Weights(1.0, -bending_share)))
        shear = self.recording.spread(self.gains[2])
        spread = np.sqrt(np.maximum(front, back) ** 2 + 3 * shear**2)
        highest, _ = self.recording.highest(measure, spread, floor)
        return highest

    @cached_property
    def covariance(self) -> Floats:
        """The covariance of the channels, by channel, channel and joint."""
        return self.recording.product(self.gains[:, None], self.gains)

    @cached_property
    def products(self) -> Floats:
        """They are taken as if each cycle of the liveliest history were a sine wave."""
        reversals = max(len(turning_points(samples)) for samples in self.recording.samples)
        return self.covariance * reversals

    @property
    def is_one_count(self) -> bool:
        return not (self.covariance[0, 0].any() and self.covariance[1, 1].any())

    def differences(self, weights: Weights) -> list[Numbers]:
        gains = [column for channel in self.gains for column in channel.T]
        return [*gains, *self.offsets, *weights]

    def is_out_of_phase(self, weights: Weights) -> Mask:
        normal, shear, _ = self._normal_and_shear(weights)
        has_both = np.minimum(normal, shear) > self.negligible**2 * np.maximum(normal, shear)
        return has_both & super().is_out_of_phase(weights)

    def count(self, weights: Weights) -> Count:
        gains = self._site_gains(weights)
        if gains.tobytes() not in self._counts:
            self._counts[gains.tobytes()] = self._counted(weights, gains)
        return self._counts[gains.tobytes()]

    def _counted(self, weights: Weights, gains: Floats) -> Count:
        if self.is_sifted:
            return self._sifted(weights, gains)
        joints_differ = any(np.ptp(values) != 0 for values in self.differences(weights))
        if not joints_differ:
            return self._of_joint(0, gains[0])
        joints = np.broadcast_to(np.arange(self.gains.shape[1]), len(gains))
        each = [self._of_joint(int(joint), own) for joint, own in zip(joints, gains, strict=True)]
        return ranked.side_by_side(each)

    def _of_joint(self, joint: int, site_gains: Floats) -> Count:
        """The exact cycles of one joint, whose site has these gains on the histories."""
        samples = self.recording.samples
        gains = self.gains[:, joint]
        offsets = self.offsets[:, joint]
        stress = site_gains @ samples
        signal = Signal.of_history(stress)
        instants = _reversals_by_value(stress)
        values = stress[instants]
        at_reversals = gains @ samples[:, instants] + offsets[:, None]

        def between(high: Floats, low: Floats) -> Load:
            """Instants that have the same stress at the site stand for each other."""
            top = at_reversals[:, np.searchsorted(values, high)]
            bottom = at_reversals[:, np.searchsorted(values, low)]
            axial, bending, shear = map(Cycle, top, bottom)
            return Load(axial, bending, shear.ordered)

        cycles = between(signal.cycles.high[:, None], signal.cycles.low[:, None])
        count = Count(signal, cycles, float(signal.cycles.counts.sum()), between)
        if not self.recording.spread(gains[2]):
            return count
        shear = Signal.of_history(gains[2] @ samples + offsets[2]).cycles
        return ranked.with_shear(count, shear, gains @ self.recording.means + offsets)

    def _sifted(self, weights: Weights, gains: Floats) -> Count:
        """The grouped ranges of every joint, with the site's stress in the bending channel."""
        recording = self.recording
        sums = gains / np.reshape(weights.bending, (-1, 1))
        joints = len(sums)
        has_shear = self.gains[2].any()
        if has_shear:
            sums = np.vstack([sums, self.gains[2]])
        most_cycles = recording.samples.shape[1] // 2 + 1
        edges = ranked.rank_groups(most_cycles)
        cycles, totals = ranked.by_group(sums, recording.samples, recording.covariance, edges)
        totals = np.maximum(totals, 1)
        listed = Counted(cycles.maximum[:, 0], cycles.minimum[:, 0], floats(np.diff(edges)))
        if not has_shear:
            return Count(Signal(listed), Load(bending=cycles), totals)

        normal = Cycle(cycles.maximum[:, :joints], cycles.minimum[:, :joints])
        shear = Cycle(cycles.maximum[:, joints:], cycles.minimum[:, joints:])
        load = Load(bending=normal, torsion=shear)
        shear_leads = ranked.shear_leads(load, listed.counts)
        per_pass = np.where(shear_leads, totals[joints:], totals[:joints])
        return Count(Signal(listed), load, per_pass)


def _reversals_by_value(stress: Floats) -> Ints:
    """The instants at which a stress turns or rests, and its two ends, from the lowest up."""
    steps = np.sign(np.diff(stress))
    turns = np.ones(len(stress), dtype=bool)
    turns[1:-1] = steps[1:] != steps[:-1]
    instants = np.flatnonzero(turns)
    return instants[np.argsort(stress[instants], kind="stable")]
