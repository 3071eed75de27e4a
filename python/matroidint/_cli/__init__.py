"""The command."""

from matroidint._cli.run import main

__all__ = ["main"]
