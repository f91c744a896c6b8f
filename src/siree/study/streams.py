"""Random streams that depend on what is computed, never on when or beside what."""

import hashlib
import json

import numpy as np


def stream(rng_seed: int, *identity: str | float) -> np.random.Generator:
    digest = hashlib.sha256(json.dumps(identity).encode()).digest()
    return np.random.default_rng([int.from_bytes(digest), rng_seed])
