"""The rotating block of Chan, Koh and Chen (1980), and its work and dissipation under uniform loads.

Lengths are in units of the block's height, with the foot of its face at the origin. The spiral runs from E,
`toe` in front of that foot, to B, `top` behind the crest. Rates are scaled as in `solvers.spiral`.
"""

from typing import NamedTuple

import numpy as np

from solvers import spiral
from solvers.numeric import Number, cross, dot, unit


class Slope(NamedTuple):
    """Columns of cases. Angles are radians."""

    phi: Number
    beta: Number
    alpha: Number
    kx: Number
    """Horizontal load over weight, out of the slope: kh."""
    ky: Number
    """Vertical load over weight: 1 - kv."""
    extent: Number
    """The limit on L/H and d/H, or inf."""

    def take(self, index: Number) -> "Slope":
        return Slope(*(np.asarray(column)[index] for column in self))

    @property
    def psi(self) -> Number:
        return np.arctan2(self.kx, self.ky)

    @property
    def ground_tilt(self) -> Number:
        """The steeper of the upper and the lower ground, measured from square to the load."""
        return np.maximum(abs(self.alpha + self.psi), abs(self.psi))


class Body(NamedTuple):
    """A trial block. Its fields broadcast against each other."""

    t: Number
    """-tan phi: the radius shrinks from E to B."""
    sweep: Number
    start: Number
    """E."""
    crest: Number
    end: Number
    """B."""
    g: Number

    @property
    def chord(self) -> Number:
        return self.end - self.start

    def arm(self, point: Number) -> Number:
        """The scaled arm of `point` about the pole."""
        return self.g * self.chord + self.sweep * (point - self.start)

    def on_spiral(self, fractions: Number) -> Number:
        return self.start + spiral.arc(self.chord, self.sweep, self.t, fractions)

    def first_heading(self) -> Number:
        """The spiral's inclination at E: negative when it sags."""
        return np.angle(self.chord) + np.angle(self.g * (self.t + 1j))


def corners(slope: Slope, top: Number) -> tuple[Number, Number]:
    """The crest and B."""
    crest = 1 / np.tan(slope.beta) + 1j
    return crest, crest + top * unit(slope.alpha)


def body(slope: Slope, sweep: Number, top: Number, toe: Number = 0.0) -> Body:
    t, sweep = -np.tan(slope.phi), np.where(sweep == 0, spiral.PLANE, sweep)
    return Body(t, sweep, -toe + 0j, *corners(slope, top), spiral.arm_factor(sweep, t))


def uniform_work(block: Body, kx: Number, ky: Number) -> Number:
    """The rate of work of uniform loads, per unit weight: the triangles about the toe, and the segment."""
    chord, sweep = block.chord, block.sweep
    upper, lower = cross(block.end, block.crest) / 2, cross(block.start, block.end) / 2
    centres = (upper * (block.end + block.crest) + lower * (block.start + block.end)) / 3
    segment = spiral.segment_factor(sweep, block.t, block.g) * (dot(chord, chord) * chord)
    moment = (upper + lower) * block.arm(0) + sweep * centres + segment
    return ky * moment.real - kx * moment.imag


def dissipation(block: Body) -> Number:
    """The rate of dissipation per unit of cohesion; NaN where the spiral would come down to B from the air."""
    arrival = block.first_heading() + block.sweep - np.angle(block.end - block.crest + 1e-12)
    rate = spiral.dissipation_factor(block.sweep, block.t, block.g) * dot(block.chord, block.chord)
    return np.where((arrival < np.pi) | (block.sweep < 1), rate, np.nan)


def sweep_through_toe(slope: Slope, top: Number, toe: Number) -> Number:
    """The least sweep of a stretched spiral: the one that passes through the toe. The report omits this limit."""
    t, end = -np.tan(slope.phi), corners(slope, top)[1]
    toe = np.where(abs(toe) < 1e-9, 1e-9, toe)
    place = toe / (end + toe)  # the toe, with E at 0 and B at 1
    shape = place.shape
    k, place = np.broadcast_to(t + 1j, shape).ravel(), place.ravel()
    result = np.maximum(2 * np.angle(np.broadcast_to(end, shape).ravel()), 1e-6)  # exact for a circle
    going = np.arange(result.size)
    for _ in range(30):
        # Seen from the pole, with E at 1, the toe is at 1 + shift. On the spiral, ln r = t × angle.
        sweep = result[going]
        shift = place * np.expm1(k * sweep)
        miss = np.log1p(2 * shift.real + dot(shift, shift)) / 2 - k.real * np.angle(1 + shift)
        rate = k * (place + shift) / (1 + shift)
        step = miss / (rate.real - k.real * rate.imag - miss / sweep)  # Newton on miss / sweep
        result[going] = sweep = np.clip(sweep - np.clip(step, -0.7, 0.7), 1e-6, 6)
        unsettled = (abs(step) > 1e-6) & (sweep > 1e-6)
        going, k, place = going[unsettled], k[unsettled], place[unsettled]
        if not going.size:
            break
    return result.reshape(shape)
