"""Matroids described over the columns of a stream, for `matroidint.intersect_stream`.

Keys are integers or text, and distinct keys never merge.
"""

from matroidint._streams.constraints import Graphic, Oracle, Partition

__all__ = ["Graphic", "Oracle", "Partition"]

for _name in __all__:
    globals()[_name].__module__ = __name__
