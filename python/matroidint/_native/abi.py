"""The declarations of matroidint.h, in ctypes."""

from __future__ import annotations

from ctypes import Structure, c_char_p, c_double, c_int64, c_uint64, c_void_p
from typing import Any

MAX_ELEMENTS = 2**30 - 1
METHODS = ("auto", "auction", "exact", "rounds", "unfold", "pricing")
STATUSES = ("optimal", "approximate", "limit", "infeasible")
FIELDS = {"rational": 0, "real": -1}
AXIOMS = (None, "empty", "hereditary", "exchange", "rank", "circuit")
STREAM_PARTITION, STREAM_GRAPHIC, STREAM_ORACLE = range(1, 4)
WEIGHTS_NONE, WEIGHTS_INT, WEIGHTS_REAL = range(3)
SIZE_ANY, SIZE_MAX, SIZE_EXACT = range(3)
TABLE_DENSE, TABLE_SPARSE, TABLE_LIST, TABLE_POINTS = range(4)
FLOAT64, FLOAT32, INT64, INT32 = range(4)
METRICS = ("euclidean", "sqeuclidean", "cityblock", "cosine")
SHORTAGES = (None, "size too large", "rows short", "columns short", "size too small", "required clash")
OBJECTIVES = ("sum", "bottleneck")
ERROR_INVALID, ERROR_INFEASIBLE = 1, 12

_PINS = (("require", c_void_p), ("require_count", c_int64), ("forbid", c_void_p), ("forbid_count", c_int64))


class Error(Structure):
    _fields_ = (
        ("struct_size", c_uint64),
        ("argument", c_char_p),
        *((place, c_int64) for place in ("element", "row", "column", "item")),
        ("value", c_double),
        ("limit", c_double),
    )


class Options(Structure):
    _fields_ = (
        ("struct_size", c_uint64),
        ("epsilon", c_double),
        ("method", c_int64),
        ("initial", c_void_p),
        ("initial_count", c_int64),
        ("time_limit", c_double),
        ("progress", c_void_p),
        ("progress_user", c_void_p),
        ("threads", c_int64),
    )


class Oracle(Structure):
    _fields_ = (
        ("struct_size", c_uint64),
        ("user", c_void_p),
        ("independent", c_void_p),
        ("rank", c_void_p),
    )


class Incremental(Structure):
    _fields_ = (
        ("struct_size", c_uint64),
        ("user", c_void_p),
        ("open", c_void_p),
        ("can_add", c_void_p),
        ("add", c_void_p),
        ("remove", c_void_p),
        ("circuit", c_void_p),
        ("close", c_void_p),
    )


class Matrix(Structure):
    _fields_ = (
        ("struct_size", c_uint64),
        ("columns", c_int64),
        ("starts", c_void_p),
        ("rows", c_void_p),
        ("int_values", c_void_p),
        ("real_values", c_void_p),
        ("text_values", c_void_p),
    )


class Violation(Structure):
    _fields_ = (
        ("struct_size", c_uint64),
        ("first", c_void_p),
        ("second", c_void_p),
        ("first_count", c_int64),
        ("second_count", c_int64),
        ("axiom", c_int64),
    )


class Problem(Structure):
    _fields_ = (
        ("struct_size", c_uint64),
        ("first", c_void_p),
        ("second", c_void_p),
        ("int_weights", c_void_p),
        ("real_weights", c_void_p),
        ("weight_count", c_int64),
        ("size_rule", c_int64),
        ("size", c_int64),
        ("minimize", c_int64),
        *_PINS,
        ("objective", c_int64),
    )


class Result(Structure):
    _fields_ = (
        ("struct_size", c_uint64),
        ("ticket", c_uint64),
        ("status", c_int64),
        ("indices", c_void_p),
        ("size", c_int64),
        ("value", c_double),
        ("bound", c_double),
        ("gap", c_double),
        ("int_value", c_int64),
        ("int_bound", c_int64),
        ("int_split", c_void_p),
        ("real_split", c_void_p),
        ("split_count", c_int64),
        ("cover", c_void_p),
        ("cover_count", c_int64),
        ("independence_queries", c_int64 * 2),
        ("rank_queries", c_int64 * 2),
        ("passes", c_int64),
        ("seconds", c_double),
        ("method", c_int64),
        ("proof_rows", c_void_p),
        ("proof_layers", c_void_p),
        ("finer_splits", c_void_p),
        ("finer_count", c_int64),
        ("premium", c_double),
        ("int_premium", c_int64),
        ("rows_held", c_int64),
        ("notes", c_void_p),
        ("note_count", c_int64),
        ("worst", c_double),
        ("int_worst", c_int64),
        ("worst_cover", c_void_p),
        ("worst_cover_count", c_int64),
        *_PINS,
        ("solver", c_char_p),
    )


class Loads(Structure):
    _fields_ = (
        ("capacities", c_void_p),
        ("capacity_count", c_int64),
        ("minimums", c_void_p),
        ("minimum_count", c_int64),
    )


class MatchingProblem(Structure):
    _fields_ = (
        ("struct_size", c_uint64),
        ("table", c_int64),
        ("rows", c_int64),
        ("columns", c_int64),
        ("entries", c_void_p),
        ("entry_type", c_int64),
        ("column_major", c_int64),
        ("forbidden", c_void_p),
        ("entry_count", c_int64),
        ("row_starts", c_void_p),
        ("row_of", c_void_p),
        ("column_of", c_void_p),
        ("narrow_indices", c_int64),
        ("row_points", c_void_p),
        ("column_points", c_void_p),
        ("dimensions", c_int64),
        ("metric", c_int64),
        ("row_loads", Loads),
        ("column_loads", Loads),
        ("limit", c_void_p),
        ("size_rule", c_int64),
        ("size", c_int64),
        ("minimize", c_int64),
        *_PINS,
        ("objective", c_int64),
    )


class Matching(Structure):
    _fields_ = (
        ("struct_size", c_uint64),
        ("ticket", c_uint64),
        ("status", c_int64),
        ("size", c_int64),
        ("rows", c_void_p),
        ("columns", c_void_p),
        ("indices", c_void_p),
        ("value", c_double),
        ("bound", c_double),
        ("gap", c_double),
        ("int_value", c_int64),
        ("int_bound", c_int64),
        ("layers", c_int64),
        ("row_prices", c_void_p),
        ("column_prices", c_void_p),
        ("size_prices", c_void_p),
        ("has_cover", c_int64),
        ("row_cover", c_void_p),
        ("column_cover", c_void_p),
        ("shortage", c_int64),
        ("complete", c_int64),
        ("seconds", c_double),
        ("worst", c_double),
        ("int_worst", c_int64),
        ("worst_shortage", c_int64),
        ("worst_row_cover", c_void_p),
        ("worst_column_cover", c_void_p),
        *_PINS,
        ("solver", c_char_p),
    )


class Keys(Structure):
    _fields_ = (("ints", c_void_p), ("offsets", c_void_p), ("text", c_void_p))


class Batch(Structure):
    _fields_ = (
        ("struct_size", c_uint64),
        ("count", c_int64),
        ("rows", c_void_p),
        ("int_weights", c_void_p),
        ("real_weights", c_void_p),
        ("keys", Keys * 2 * 2),
        ("capacities", c_void_p * 2),
        ("notes", c_void_p),
        ("note_count", c_int64),
    )


class Stream(Structure):
    _fields_ = (
        ("struct_size", c_uint64),
        ("user", c_void_p),
        ("kinds", c_int64 * 2),
        ("capacities", c_int64 * 2),
        ("independent", c_void_p * 2),
        ("weights", c_int64),
        ("rewind", c_void_p),
        ("next", c_void_p),
        ("keep", c_void_p),
        ("max_passes", c_int64),
        ("screened", c_int64),
        ("size_rule", c_int64),
        ("size", c_int64),
        ("minimize", c_int64),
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
