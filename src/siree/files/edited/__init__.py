"""A plan carried out: on a network, or on a copy of the object that the user gave."""

from siree.files.edited.copies import edited_copy
from siree.files.edited.networks import edited, new_weights

__all__ = ["edited", "edited_copy", "new_weights"]
