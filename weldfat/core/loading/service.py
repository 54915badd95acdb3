"""A service load as one site has it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from weldfat.core.arrays import Floats, Numbers
from weldfat.core.loading.channels import Channels, Count
from weldfat.core.loading.cycles import Load, Weights
from weldfat.core.loading.rainflow import Counted
from weldfat.core.loading.signal import Signal
from weldfat.core.loading.view import View


@dataclass(frozen=True, eq=False)
class ServiceLoad:
    """The channels, added with the site's `weights` and counted.

    The real load is the stated one times `scale`. The `view` adds its misalignment to that, and
    what a model `adjust`s comes last. A random load has the peak of so many `passes`. Loads of
    cycles have those on the first axis, and the joints on the last.
    """

    channels: Channels
    view: View
    weights: Weights
    scale: Numbers = 1.0
    passes: Numbers | None = None
    adjust: Callable[[Load], Load] = lambda load: load

    @cached_property
    def count(self) -> Count:
        return self.channels.count(self.view.on_stated(self.weights))

    @property
    def signal(self) -> Signal:
        return self.count.signal

    def _real(self, stated: Load) -> Load:
        if not np.all(self.scale == 1):
            stated = stated * self.scale
        return self.view.seen(stated)

    @property
    def cycles(self) -> Load:
        return self.adjust(self._real(self.count.cycles))

    def between(self, high: Floats, low: Floats) -> Load:
        """The load of cycles between these values of a signal that keeps its order."""
        assert self.count.between is not None
        return self.adjust(self._real(self.count.between(high, low)))

    def of(self, counted: Counted) -> Load:
        """The load of the pass's cycles, as a method has listed them."""
        if counted is self.signal.cycles:
            return self.cycles
        return self.between(counted.high[:, None], counted.low[:, None])

    @cached_property
    def envelope(self) -> Load:
        """The cycle from the site's lowest stress to its highest."""
        weights = self.view.on_stated(self.weights)
        envelope = self._real(self.channels.envelope(weights, self.passes))
        if self.channels.is_random:
            sure = self._real(self.channels.sure_envelope(weights))
            envelope = replace(envelope, sure=sure.primary)
        return self.adjust(envelope)

    @property
    def instants(self) -> Load:
        """On the first axis, those among which a crack of any depth has its highest load."""
        return self.adjust(self._real(self.channels.instants(self.passes)))

    def recounted(self, weights: Weights) -> "ServiceLoad":
        """The same load at a site of other weights."""
        return replace(self, weights=weights)

    def changed(self, change: Callable[[Load], Load]) -> "ServiceLoad":
        """With a model's change to the real load."""
        return replace(self, adjust=lambda load: change(self.adjust(load)))

    def __mul__(self, factor: Numbers) -> "ServiceLoad":
        """With a model's factor on the real load."""
        if np.all(factor == 1):
            return self
        return self.changed(lambda load: load * factor)
