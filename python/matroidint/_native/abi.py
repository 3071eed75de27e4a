"""The declarations of matroidint.h, in ctypes."""

from __future__ import annotations

from ctypes import Structure, c_char_p, c_double, c_int64, c_uint64, c_void_p
from typing import Any

MAX_ELEMENTS = 2**30 - 1
METHODS = ("auto", "auction", "exact", "rounds", "unfold", "pricing")
STATUSES = ("optimal", "approximate", "limit", "infeasible")
FIELDS = {"rational": 0, "real": -1}
AXIOMS = (None, "empty", "hereditary", "exchange", "rank", "circuit", "undo")
STREAM_PARTITION, STREAM_GRAPHIC, STREAM_ORACLE = range(1, 4)
WEIGHTS_NONE, WEIGHTS_INT, WEIGHTS_REAL = range(3)
SIZE_ANY, SIZE_MAX, SIZE_EXACT = range(3)
TABLE_DENSE, TABLE_SPARSE, TABLE_LIST, TABLE_POINTS = range(4)
FLOAT64, FLOAT32, INT64, INT32 = range(4)
METRICS = ("euclidean", "sqeuclidean", "cityblock", "cosine")
SHORTAGES = (None, "size too large", "rows short", "columns short", "size too small", "required clash")
OBJECTIVES = ("sum", "bottleneck")
ERROR_INVALID, ERROR_INFEASIBLE = 1, 12


def _all(kind: Any, *names: str) -> tuple[tuple[str, Any], ...]:
    return tuple((name, kind) for name in names)


def _counted(*names: str, count: str = "") -> tuple[tuple[str, Any], ...]:
    """Some pointers, and then their length, which by default is named after the first."""
    return *_all(c_void_p, *names), (count or f"{names[0]}_count", c_int64)


# The runs of fields that several structs have.
_SIZE = ("struct_size", c_uint64)
_GOAL = _all(c_int64, "size_rule", "size", "minimize")
_PINS = (*_counted("require"), *_counted("forbid"))
_STATUS = (_SIZE, ("ticket", c_uint64), ("status", c_int64))
_VALUES = (*_all(c_double, "value", "bound", "gap"), *_all(c_int64, "int_value", "int_bound"))
_WORST = (("worst", c_double), ("int_worst", c_int64))


class Error(Structure):
    _fields_ = (
        _SIZE,
        ("argument", c_char_p),
        *_all(c_int64, "element", "row", "column", "item"),
        *_all(c_double, "value", "limit"),
    )


class Options(Structure):
    _fields_ = (
        _SIZE,
        ("epsilon", c_double),
        ("method", c_int64),
        *_counted("initial"),
        ("time_limit", c_double),
        *_all(c_void_p, "progress", "progress_user"),
        ("threads", c_int64),
        *_counted("prices", count="price_count"),
    )


class Oracle(Structure):
    _fields_ = (_SIZE, *_all(c_void_p, "user", "independent", "rank"))


class Backtracking(Structure):
    _fields_ = (_SIZE, *_all(c_void_p, "user", "open", "try_add", "undo", "close"))


class Incremental(Structure):
    _fields_ = (_SIZE, *_all(c_void_p, "user", "open", "can_add", "add", "remove", "circuit", "close"))


class Matrix(Structure):
    _fields_ = (
        _SIZE,
        ("columns", c_int64),
        *_all(c_void_p, "starts", "rows", "int_values", "real_values", "text_values"),
    )


class Violation(Structure):
    _fields_ = (
        _SIZE,
        *_all(c_void_p, "first", "second"),
        *_all(c_int64, "first_count", "second_count", "axiom"),
    )


class Problem(Structure):
    _fields_ = (
        _SIZE,
        *_all(c_void_p, "first", "second"),
        *_counted("int_weights", "real_weights", count="weight_count"),
        *_GOAL,
        *_PINS,
        ("objective", c_int64),
    )


class Result(Structure):
    _fields_ = (
        *_STATUS,
        *_counted("indices", count="size"),
        *_VALUES,
        *_counted("int_split", "real_split", count="split_count"),
        *_counted("cover"),
        *_all(c_int64 * 2, "independence_queries", "rank_queries"),
        ("passes", c_int64),
        ("seconds", c_double),
        ("method", c_int64),
        *_all(c_void_p, "proof_rows", "proof_layers"),
        *_counted("finer_splits", count="finer_count"),
        ("premium", c_double),
        *_all(c_int64, "int_premium", "rows_held"),
        *_counted("notes", count="note_count"),
        *_WORST,
        *_counted("worst_cover"),
        *_PINS,
        ("solver", c_char_p),
    )


class Loads(Structure):
    _fields_ = (*_counted("capacities", count="capacity_count"), *_counted("minimums", count="minimum_count"))


class MatchingProblem(Structure):
    _fields_ = (
        _SIZE,
        *_all(c_int64, "table", "rows", "columns"),
        ("entries", c_void_p),
        *_all(c_int64, "entry_type", "column_major"),
        ("forbidden", c_void_p),
        ("entry_count", c_int64),
        *_all(c_void_p, "row_starts", "row_of", "column_of"),
        ("narrow_indices", c_int64),
        *_all(c_void_p, "row_points", "column_points"),
        *_all(c_int64, "dimensions", "metric"),
        *_all(Loads, "row_loads", "column_loads"),
        ("limit", c_void_p),
        *_GOAL,
        *_PINS,
        ("objective", c_int64),
    )


class Matching(Structure):
    _fields_ = (
        *_STATUS,
        ("size", c_int64),
        *_all(c_void_p, "rows", "columns", "indices"),
        *_VALUES,
        ("layers", c_int64),
        *_all(c_void_p, "row_prices", "column_prices", "size_prices"),
        ("has_cover", c_int64),
        *_all(c_void_p, "row_cover", "column_cover"),
        *_all(c_int64, "shortage", "complete"),
        ("seconds", c_double),
        *_WORST,
        ("worst_shortage", c_int64),
        *_all(c_void_p, "worst_row_cover", "worst_column_cover"),
        *_PINS,
        ("solver", c_char_p),
    )


class Keys(Structure):
    _fields_ = _all(c_void_p, "ints", "offsets", "text")


class Batch(Structure):
    _fields_ = (
        _SIZE,
        ("count", c_int64),
        *_all(c_void_p, "rows", "int_weights", "real_weights"),
        ("keys", Keys * 2 * 2),
        ("capacities", c_void_p * 2),
        *_counted("notes", count="note_count"),
    )


class Stream(Structure):
    _fields_ = (
        _SIZE,
        ("user", c_void_p),
        *_all(c_int64 * 2, "kinds", "capacities"),
        ("independent", c_void_p * 2),
        ("weights", c_int64),
        *_all(c_void_p, "rewind", "next", "keep"),
        *_all(c_int64, "max_passes", "screened"),
        *_GOAL,
        ("noted", c_int64),
    )


_POINTER, _COUNT = c_void_p, c_int64
_ARRAY = (_POINTER, _COUNT)
_QUESTION = (_POINTER, *_ARRAY, _POINTER)

# The argument types of every function that returns a status.
FUNCTIONS: dict[str, tuple[Any, ...]] = {
    "mi_version": (_POINTER, _POINTER, _POINTER),
    "mi_last_error_details": (_POINTER,),
    "mi_available_memory": (_POINTER,),
    "mi_uniform_new": (_COUNT, _COUNT, _POINTER),
    "mi_partition_new": (*_ARRAY, *_ARRAY, _POINTER),
    "mi_graphic_new": (*_ARRAY, _POINTER),
    "mi_oracle_new": (_COUNT, _POINTER, _POINTER),
    "mi_restriction_new": (_POINTER, *_ARRAY, _POINTER),
    "mi_laminar_new": (_COUNT, _POINTER, _POINTER, _POINTER, *_ARRAY, _POINTER),
    "mi_transversal_new": (_POINTER, *_ARRAY, _POINTER),
    "mi_linear_new": (_POINTER, _COUNT, _POINTER),
    "mi_backtracking_new": (_COUNT, _POINTER, _POINTER),
    "mi_incremental_new": (_COUNT, _POINTER, _POINTER),
    "mi_contraction_new": (_POINTER, *_ARRAY, _POINTER),
    "mi_truncation_new": (_POINTER, _COUNT, _POINTER),
    "mi_dual_new": (_POINTER, _POINTER),
    "mi_direct_sum_new": (*_ARRAY, _POINTER),
    "mi_union_new": (*_ARRAY, _POINTER),
    "mi_matroid_check": (_POINTER, c_uint64, _COUNT, _POINTER, _POINTER),
    "mi_stable_set": (_POINTER, _POINTER, _POINTER, *_ARRAY, _POINTER, _POINTER, _POINTER),
    "mi_matroid_free": (_POINTER,),
    "mi_matroid_size": (_POINTER, _POINTER),
    "mi_matroid_rank": (*_QUESTION, _POINTER),
    "mi_matroid_independent": (*_QUESTION, _POINTER),
    "mi_matroid_greedy": (*_QUESTION, _POINTER, _POINTER),
    "mi_matroid_closure": (*_QUESTION, _POINTER, _POINTER),
    "mi_matroid_circuit": (*_QUESTION, _POINTER, _POINTER),
    "mi_intersect": (_POINTER, _POINTER, _POINTER),
    "mi_verify": (_POINTER, _POINTER, _POINTER),
    "mi_match": (_POINTER, _POINTER, _POINTER),
    "mi_match_verify": (_POINTER, _POINTER, _POINTER),
    "mi_matching_free": (_POINTER,),
    "mi_assign": (_POINTER, _POINTER, _COUNT, _COUNT, _POINTER, _POINTER),
    "mi_inquiry_new": (_POINTER,) * 4,
    "mi_match_inquiry_new": (_POINTER,) * 4,
    "mi_inquiry_margin": (_POINTER, _COUNT, _POINTER, _POINTER, _POINTER),
    "mi_inquiry_next": (_POINTER,) * 3,
    "mi_match_inquiry_next": (_POINTER,) * 3,
    "mi_inquiry_free": (_POINTER,),
    "mi_stream_intersect": (_POINTER,) * 3,
    "mi_stream_verify": (_POINTER,) * 4,
    "mi_stream_screen": (_POINTER,) * 6,
    "mi_result_free": (_POINTER,),
}
