"""Check the mole fractions that a caller gives."""

import numpy as np
from numpy.typing import ArrayLike

from azeosynth.thermo.algebra import Array
from azeosynth.thermo.errors import InputError


def checked_fractions(x: ArrayLike, size: int) -> Array:
    fractions = np.asarray(x, dtype=float)
    if fractions.shape[-1:] != (size,):
        raise InputError(f"a composition needs {size} mole fractions, not shape {fractions.shape}")
    if not ((fractions > -1e-6).all() and (np.abs(fractions.sum(axis=-1) - 1) < 1e-5).all()):
        raise InputError("mole fractions must not be negative, and must sum to one")
    return fractions
