"""Exponential waiting times by the ziggurat method (Marsaglia and Tsang, 2000).

Layers of equal area cover the density. A point in a random layer nearly always lies under the
layer above too, and is then accepted without computing a logarithm.
"""

import math

import numpy as np

from siree.core.pairs import Floats
from siree.kernels.jit import helper
from siree.simulation.random_bits import SingleStream, uniform

_LAYERS = 256
_TAIL = 7.69711747013105  # where the tail begins, for so many layers


def _layer_widths() -> Floats:
    """From the bottom, whose width stands for the tail too, and with a last 0."""
    area = (_TAIL + 1) * math.exp(-_TAIL)
    widths = [_TAIL + 1, _TAIL]
    while len(widths) < _LAYERS:
        widths.append(-math.log(math.exp(-widths[-1]) + area / widths[-1]))
    return np.array([*widths, 0.0])


_WIDTH = _layer_widths()
_HEIGHT = np.exp(-_WIDTH)


@helper
def exponential(stream: SingleStream) -> tuple[float, SingleStream]:
    """A waiting time with mean 1."""
    passed = 0.0
    while True:
        luck, stream = uniform(stream)
        scaled = (1.0 - luck) * _LAYERS
        layer = np.uint32(scaled)
        wait = (scaled - layer) * _WIDTH[layer]
        if wait < _WIDTH[layer + 1]:
            return passed + wait, stream
        if layer == 0:
            passed += _TAIL  # the tail is the whole distribution again
        else:
            luck, stream = uniform(stream)
            if _HEIGHT[layer] + luck * (_HEIGHT[layer + 1] - _HEIGHT[layer]) < math.exp(-wait):
                return passed + wait, stream
