"""Tables and matrices in files, read and written."""

import warnings

from matroidint._errors import detailed


def note(message: str) -> None:
    """Tell the user what was passed over, guessed or reinterpreted. The command shows it with no prefix."""
    warnings.warn(detailed(UserWarning(message), is_note=True), stacklevel=2)
