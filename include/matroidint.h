/* matroidint: the best set that is independent in two matroids, with a proof.
 *
 * This header is the C manual. Link with -lmatroidint. A program builds two matroids on the same
 * elements 0..n-1, calls mi_intersect, and may check the answer with mi_verify.
 *
 * Status.    Functions return MI_OK or an error, and mi_last_error names the cause. How good an
 *            answer is, infeasibility included, is a separate matter: mi_result.status.
 * Memory.    Arrays that you pass are read during the call, and neither changed nor kept. A
 *            pointer may be NULL where its count is 0. A failed call leaves nothing to free.
 * Structs.   Each starts with struct_size, and zero is every other field's default: initialise
 *            with the MI_*_INIT macros. Later versions only append fields, so old programs run
 *            on new libraries. A field that this library does not know must be zero.
 * Threads.   Any function may be called from any thread. Matroids are immutable and may be shared.
 * Callbacks. They run on the calling thread and may call the library again. They must return: no
 *            longjmp, and no C++ exception.
 * fork.      The library cannot run in a child forked after it was loaded: every function there
 *            returns MI_ERROR_FORKED. Use exec or posix_spawn, or load it after the fork.
 * Unloading. dlclose leaves the library loaded.
 */
#ifndef MATROIDINT_H
#define MATROIDINT_H

#include <stdint.h>

#ifdef __cplusplus
#define MI_INIT_(type) ([] { type value{}; value.struct_size = sizeof value; return value; }())
extern "C" {
#else
#define MI_INIT_(type) {.struct_size = sizeof(type)}
#endif

/* ---- Version and errors ---- */

#define MI_VERSION_MAJOR 0
#define MI_VERSION_MINOR 2
#define MI_VERSION_PATCH 0

typedef int32_t mi_status;
enum {
    MI_OK = 0,
    MI_ERROR_INVALID = 1,     /* an argument makes no sense */
    MI_ERROR_HANDLE = 2,      /* a handle is NULL, freed, or not of this kind */
    MI_ERROR_LIMIT = 3,       /* a size, depth or weight is past a stated limit */
    MI_ERROR_MEMORY = 4,      /* the work would not fit in memory, and was not started */
    MI_ERROR_CALLBACK = 5,    /* a callback reported failure or gave no answer */
    MI_ERROR_NOT_MATROID = 6, /* a callback's answers break the axioms */
    MI_ERROR_NUMERICAL = 7,   /* the rank of a real matrix depends on rounding */
    MI_ERROR_CERTIFICATE = 8, /* a result does not verify */
    MI_ERROR_CANCELLED = 9,   /* the progress callback asked to stop */
    MI_ERROR_FORKED = 10,     /* called in a forked child */
    MI_ERROR_INTERNAL = 11,   /* a fault in the library; please report it */
    MI_ERROR_INFEASIBLE = 12  /* only from mi_assign, which has no result to say so in */
};

/* The version of the library that is running. Each pointer may be NULL. */
mi_status mi_version(int32_t *major, int32_t *minor, int32_t *patch);

/* How many more bytes this process can use, under the limits of the machine, its cgroups and its
 * rlimits; INT64_MAX where none is known. Work that needs more fails with MI_ERROR_MEMORY. */
mi_status mi_available_memory(int64_t *bytes);

/* The UTF-8 message of this thread's latest failed call; never NULL. The library owns it, and the
 * thread's next failure overwrites it. */
const char *mi_last_error(void);

/* What an error concerns, so that no program has to read its message. */
typedef struct mi_error {
    uint64_t struct_size;
    const char *argument; /* this header's name for the argument or field at fault, or ""; lasts as the message does */
    int64_t element;      /* each of these places is -1 unless the error has it */
    int64_t row;          /* of a table or of a stream */
    int64_t column;
    int64_t item;         /* in any other list, such as a laminar set or one of mi_assign's matrices */
    double value;         /* the number at fault, or NaN */
    double limit;         /* the one that it should keep to, or NaN */
} mi_error;
#define MI_ERROR_INIT MI_INIT_(mi_error)

/* The details of this thread's latest failed call. Even if it fails itself, it leaves that error as it is. */
mi_status mi_last_error_details(mi_error *details);

/* ---- Options ---- */

enum {
    MI_METHOD_AUTO = 0,
    MI_METHOD_AUCTION = 1, /* Algorithms 1 and 2 of Huang and Kobayashi */
    MI_METHOD_EXACT = 2,   /* the optimum, whatever the epsilon */
    MI_METHOD_ROUNDS = 3,  /* their Algorithm 4: unweighted, in memory or streamed */
    MI_METHOD_UNFOLD = 4,  /* their Corollary 1.4: streams with weights */
    MI_METHOD_PRICING = 5  /* streams with any weights */
};

/* Called about every 10 ms, more often at first, and once at the end. Return 0 to go on; anything else ends
 * the call with MI_ERROR_CANCELLED. value and bound are infinite until a feasible set is known,
 * and NaN in calls that solve nothing. */
typedef int32_t (*mi_progress_fn)(void *user, double value, double bound, double seconds);

/* Wherever options are taken, NULL means the defaults. Calls that solve nothing read only
 * `progress` and `threads`. */
typedef struct mi_options {
    uint64_t struct_size;
    double epsilon;         /* in [0, 1): the fraction of the optimum that may be given up */
    int64_t method;         /* MI_METHOD_* */
    const int64_t *initial; /* a common independent set to start from */
    int64_t initial_count;
    double time_limit;      /* seconds, then MI_LIMIT with the best set so far; 0 for none */
    mi_progress_fn progress;
    void *progress_user;
    /* The most threads that work at once; 0 for one to a core, up to 8. The answer does not depend
     * on it, and callbacks still run on the calling thread. */
    int64_t threads;
    /* Where the solver starts. Those of an earlier answer, with its set as `initial`, save most of the time if
     * little has changed since; any finite numbers give a right answer. For mi_intersect they are a split,
     * as doubles. For mi_match they are the prices of the rows, of the columns and of the size, one after another. */
    const double *prices;
    int64_t price_count;
} mi_options;
#define MI_OPTIONS_INIT MI_INIT_(mi_options)

/* ---- Matroids ----
 *
 * A constructor writes a new handle to *out, or NULL if it fails. Release it with
 * mi_matroid_free. A ground set has at most MI_MAX_ELEMENTS elements. */

typedef struct mi_matroid mi_matroid;
#define MI_MAX_ELEMENTS 1073741823

/* Any set of at most `rank` elements. */
mi_status mi_uniform_new(int64_t n, int64_t rank, mi_matroid **out);

/* Element e is in block blocks[e], and a set takes at most a block's capacity from it. With one
 * capacity, every block has it and ids may be any numbers; otherwise ids index `capacities`. */
mi_status mi_partition_new(const int64_t *blocks, int64_t n, const int64_t *capacities,
                           int64_t capacity_count, mi_matroid **out);

/* The forests of a multigraph. `ends` has 2n entries: edge e joins ends[2e] and ends[2e+1].
 * Vertex ids may be any numbers. */
mi_status mi_graphic_new(const int64_t *ends, int64_t n, mi_matroid **out);

/* At most capacities[i] elements from set i, which is members[starts[i]] to members[starts[i+1]-1].
 * `starts` has set_count + 1 entries and begins with 0. Any two sets are nested or disjoint.
 * With `minimums`, which may be NULL, a set is independent if it can be extended to one that also
 * has at least minimums[i] elements from each set i. */
mi_status mi_laminar_new(int64_t n, const int64_t *starts, const int64_t *members,
                         const int64_t *capacities, const int64_t *minimums, int64_t set_count,
                         mi_matroid **out);

/* The sets whose elements can each take a different slot. Element e may take slots[starts[e]] to
 * slots[starts[e+1]-1], which may be any numbers. `starts` has n + 1 entries and begins with 0. */
mi_status mi_transversal_new(const int64_t *starts, const int64_t *slots, int64_t n,
                             mi_matroid **out);

/* A field is a prime below 2^31, or one of these. */
enum {
    /* Entries are exact. The work is modulo a 62-bit prime drawn from a hash of the matrix: a set
     * called independent always is, and one called dependent is wrongly so with a probability
     * below 1e-18 for each bit of its determinant. */
    MI_FIELD_RATIONAL = 0,
    /* Columns are scaled to length 1. A set within 1e-13 of dependent is dependent, one beyond
     * 1e-11 is independent, and one between is MI_ERROR_NUMERICAL if it matters. */
    MI_FIELD_REAL = -1
};

/* Column j is the entries starts[j] to starts[j+1]-1 of `rows` and of one array of values. Row ids
 * may be any numbers, and entries in the same place add up. */
typedef struct mi_matrix {
    uint64_t struct_size;
    int64_t columns;
    const int64_t *starts; /* columns + 1 entries, beginning with 0 */
    const int64_t *rows;
    const int64_t *int_values;
    const double *real_values;
    const char *const *text_values; /* integers or fractions of any size, such as "-22/7" */
} mi_matrix;
#define MI_MATRIX_INIT MI_INIT_(mi_matrix)

/* The linearly independent sets of columns. Work on a basis of r columns with m rows takes r * m
 * numbers, or bits over GF(2). Sparse columns over an odd prime or the rationals take only their fill. */
mi_status mi_linear_new(const mi_matrix *matrix, int64_t field, mi_matroid **out);

/* A question about `count` distinct elements, in no particular order. `set` is valid until the
 * callback returns. Write *answer and return 0, or return anything else to end the call with
 * MI_ERROR_CALLBACK. Leaving *answer unwritten is a failure too. */
typedef int32_t (*mi_query_fn)(void *user, const int64_t *set, int64_t count, int64_t *answer);

/* Set one callback or both. Ranks need far fewer queries than independence alone. */
typedef struct mi_oracle {
    uint64_t struct_size;
    void *user;              /* must outlive this matroid, those made from it, and calls on them */
    mi_query_fn independent; /* answers 1 or 0 */
    mi_query_fn rank;        /* answers the size of a largest independent subset */
} mi_oracle;
#define MI_ORACLE_INIT MI_INIT_(mi_oracle)

/* The matroid that callbacks define. The struct is copied. */
mi_status mi_oracle_new(int64_t n, const mi_oracle *oracle, mi_matroid **out);

/* A matroid whose independent sets you maintain, so that no whole set is ever passed and large
 * problems take nearly linear time. A set only grows, or takes back its latest addition. A call may
 * have several sets open at once, and closes each however it ends, empty or not. Callbacks report
 * failure as mi_query_fn does. All are required but `close`. */
typedef struct mi_backtracking {
    uint64_t struct_size;
    void *user; /* must live as long as an mi_oracle's */
    /* Writes the state of a new empty set. */
    int32_t (*open)(void *user, void **state);
    /* Adds `element`, which is not in the set, if the set stays independent. Writes 1 if it did, else 0. */
    int32_t (*try_add)(void *state, int64_t element, int64_t *added);
    /* Takes back the latest addition that still stands. There always is one. */
    int32_t (*undo)(void *state);
    void (*close)(void *state);
} mi_backtracking;
#define MI_BACKTRACKING_INIT MI_INIT_(mi_backtracking)

/* The struct is copied. */
mi_status mi_backtracking_new(int64_t n, const mi_backtracking *callbacks, mi_matroid **out);

/* As mi_backtracking, for sets that can also lose any member and name circuits. Solves are as fast,
 * and margins, alternatives, stable sets and unions are faster. All are required but `close`. */
typedef struct mi_incremental {
    uint64_t struct_size;
    void *user; /* must live as long as an mi_oracle's */
    /* Writes the state of a new empty set. */
    int32_t (*open)(void *user, void **state);
    /* Answers 1 if the set stays independent with `element`, which is not in it, else 0. */
    int32_t (*can_add)(void *state, int64_t element, int64_t *answer);
    /* Is given only an element that can be added. */
    int32_t (*add)(void *state, int64_t element);
    /* Is given only a member. */
    int32_t (*remove)(void *state, int64_t element);
    /* Is given an element that cannot be added. Lists the members whose removal would let it in,
     * and may list the element too. `out` has room for `room` elements: the set and one more. */
    int32_t (*circuit)(void *state, int64_t element, int64_t *out, int64_t room, int64_t *count);
    void (*close)(void *state);
} mi_incremental;
#define MI_INCREMENTAL_INIT MI_INIT_(mi_incremental)

/* The struct is copied. */
mi_status mi_incremental_new(int64_t n, const mi_incremental *callbacks, mi_matroid **out);

/* Operations take any matroids, and nest at most 1000 deep with at most 10^7 parts in all. */

/* The restriction whose element i is kept[i]. It deletes the rest, and may reorder. */
mi_status mi_restriction_new(const mi_matroid *matroid, const int64_t *kept, int64_t count,
                             mi_matroid **out);

/* The other elements, in order. A set is independent if it is with a base of `contracted`. */
mi_status mi_contraction_new(const mi_matroid *matroid, const int64_t *contracted, int64_t count,
                             mi_matroid **out);

/* The independent sets of at most `rank` elements. */
mi_status mi_truncation_new(const mi_matroid *matroid, int64_t rank, mi_matroid **out);

/* The matroid whose bases are the complements of this one's. */
mi_status mi_dual_new(const mi_matroid *matroid, mi_matroid **out);

/* Matroids side by side: the elements of each follow those of the one before. */
mi_status mi_direct_sum_new(const mi_matroid *const *parts, int64_t count, mi_matroid **out);

/* The sets that divide into one independent set of each part. The parts have equal sizes. */
mi_status mi_union_new(const mi_matroid *const *parts, int64_t count, mi_matroid **out);

/* Releases a handle; NULL is ignored. Running calls, and matroids made from it, are unaffected. */
mi_status mi_matroid_free(mi_matroid *matroid);

/* The number of elements. */
mi_status mi_matroid_size(const mi_matroid *matroid, int64_t *n);

/* In these questions `set` lists `count` distinct elements. */

/* The size of a largest independent subset. */
mi_status mi_matroid_rank(const mi_matroid *matroid, const int64_t *set, int64_t count,
                          const mi_options *options, int64_t *rank);

/* 1 if the set is independent, else 0. */
mi_status mi_matroid_independent(const mi_matroid *matroid, const int64_t *set, int64_t count,
                                 const mi_options *options, int64_t *independent);

/* The elements that those before them in `set` do not span, in order. `out` has room for `count`. */
mi_status mi_matroid_greedy(const mi_matroid *matroid, const int64_t *set, int64_t count,
                            const mi_options *options, int64_t *out, int64_t *out_count);

/* The elements that the set spans, increasing. `out` has room for the whole ground set. */
mi_status mi_matroid_closure(const mi_matroid *matroid, const int64_t *set, int64_t count,
                             const mi_options *options, int64_t *out, int64_t *out_count);

/* A minimal dependent subset, increasing; empty if there is none. `out` has room for `count`. */
mi_status mi_matroid_circuit(const mi_matroid *matroid, const int64_t *set, int64_t count,
                             const mi_options *options, int64_t *out, int64_t *out_count);

enum {
    MI_AXIOM_EMPTY = 1,      /* the empty set is dependent */
    MI_AXIOM_HEREDITARY = 2, /* first is independent, and its subset second is not */
    MI_AXIOM_EXCHANGE = 3,   /* both are independent; no element of the larger second extends first */
    MI_AXIOM_RANK = 4,       /* first's rank is not the size of its maximal independent subset second */
    MI_AXIOM_CIRCUIT = 5,    /* second is given as a circuit within first, and is not one */
    MI_AXIOM_UNDO = 6        /* a set that has taken back elements chooses second from first; a new one does not */
};

/* You set struct_size and the two arrays, each with room for the whole ground set. */
typedef struct mi_violation {
    uint64_t struct_size;
    int64_t *first;
    int64_t *second;
    int64_t first_count;
    int64_t second_count;
    int64_t axiom; /* MI_AXIOM_*, or 0 if none was found */
} mi_violation;
#define MI_VIOLATION_INIT MI_INIT_(mi_violation)

/* Searches for a broken axiom: in every subset if there are at most 10 elements, and in `trials`
 * random ones. Finding one is MI_ERROR_NOT_MATROID. `violation` may be NULL. */
mi_status mi_matroid_check(const mi_matroid *matroid, uint64_t seed, int64_t trials,
                           const mi_options *options, mi_violation *violation);

/* ---- Solving ---- */

enum {
    MI_SIZE_ANY = 0,  /* so elements that add nothing are never chosen */
    MI_SIZE_MAX = 1,  /* the best of the largest sets */
    MI_SIZE_EXACT = 2 /* the best set of mi_problem.size elements */
};

enum {
    MI_SUM = 0,       /* the total weight */
    MI_BOTTLENECK = 1 /* the worst weight, and then the total; it needs a size rule */
};

/* Set at most one of the weight arrays; with neither, every weight is the integer 1. Integers are
 * never rounded, and may be of any size while the value fits. Reals must be finite, and are optimal
 * to a relative 1e-9 of the finest scale among them: a huge one costs the others no precision.
 * A problem with a size rule is solved exactly, whatever the epsilon. */
typedef struct mi_problem {
    uint64_t struct_size;
    const mi_matroid *first;
    const mi_matroid *second;
    const int64_t *int_weights;
    const double *real_weights;
    int64_t weight_count; /* n, or 0 with no weights */
    int64_t size_rule;    /* MI_SIZE_* */
    int64_t size;
    int64_t minimize;     /* 0 or 1 */

    /* Elements that every feasible set has, and that none has. MI_SIZE_MAX is then the largest size
     * among such sets. The proof is for the matroids with the required elements contracted and the
     * forbidden ones deleted. If the required ones alone are dependent or too many, the result is
     * MI_INFEASIBLE and empty. */
    const int64_t *require;
    int64_t require_count;
    const int64_t *forbid;
    int64_t forbid_count;
    int64_t objective; /* MI_SUM or MI_BOTTLENECK */
} mi_problem;
#define MI_PROBLEM_INIT MI_INIT_(mi_problem)

enum {
    MI_OPTIMAL = 0,     /* the value is the bound */
    MI_APPROXIMATE = 1, /* the value is within epsilon of the bound */
    MI_LIMIT = 2,       /* cut short; the set may be smaller than the size rule asks */
    MI_INFEASIBLE = 3   /* no set has that size: holds a largest set and its cover, and no split */
};

/* The library owns the arrays, which last until mi_result_free. An empty array may be NULL. */
typedef struct mi_result {
    uint64_t struct_size;
    uint64_t ticket;        /* identifies the arrays to mi_result_free */
    int64_t status;         /* MI_OPTIMAL and so on */
    const int64_t *indices; /* the chosen elements, increasing */
    int64_t size;
    double value;
    double bound;           /* no feasible set is better */
    double gap;             /* |bound - value| over the larger of the two */
    int64_t int_value;      /* exact, unless the weights are real */
    int64_t int_bound;

    /* The certificate. The split is the first matroid's share of each weight, of the weights' own
     * type. The best set of the first matroid under it, plus the best of the second under the
     * rest, is the bound; with a size rule, both are over sets of `size` elements. */
    const int64_t *int_split;
    const double *real_split;
    int64_t split_count;
    /* A set A such that no common independent set is larger than rank1(A) + rank2(E - A). It is
     * there for MI_SIZE_MAX, for MI_INFEASIBLE, and when the objective is the size itself. */
    const int64_t *cover;
    int64_t cover_count; /* -1 if there is none */

    int64_t independence_queries[2]; /* calls of each matroid's callbacks */
    int64_t rank_queries[2];
    int64_t passes; /* over a stream; 0 for methods that make none */
    double seconds;
    int64_t method; /* the MI_METHOD_* that gave the answer */

    /* A stream's proof: entry i gives row proof_rows[i] the key split[i] in layer proof_layers[i].
     * Each has split_count entries. See mi_stream_verify. */
    const int64_t *proof_rows;
    const int64_t *proof_layers;

    /* Where weights lie far apart, a share may be too long for one number. These are then further
     * lists of split_count numbers, one after another, and a share is the exact sum over all. */
    const double *finer_splits;
    int64_t finer_count; /* of numbers in all; nearly always 0 */

    /* For streams. The premium is part of the proof where there is a size rule; see mi_stream_verify. */
    double premium;
    int64_t int_premium;
    int64_t rows_held;    /* the most that were kept at once */
    const int64_t *notes; /* of prices and of picks, if the stream is noted; only to be passed along */
    int64_t note_count;

    /* For MI_BOTTLENECK: the set's worst weight, and a cover of the elements with better ones, which
     * shows that no set of them has the size. The split is for the elements that are no worse.
     * With MI_LIMIT a better worst weight is not ruled out. */
    double worst;
    int64_t int_worst;
    const int64_t *worst_cover;
    int64_t worst_cover_count;

    /* From an inquiry: the pins under which this is the best set. */
    const int64_t *require;
    int64_t require_count;
    const int64_t *forbid;
    int64_t forbid_count;

    const char *solver; /* the algorithm that gave the answer, such as "branching"; "" if none had to run */
} mi_result;
#define MI_RESULT_INIT MI_INIT_(mi_result)

/* Finds the best common independent set, and overwrites *result, whose struct_size must be set.
 * The same input gives the same result on every run, unless a time limit cuts it short. */
mi_status mi_intersect(const mi_problem *problem, const mi_options *options, mi_result *result);

/* MI_OK if the result's certificate proves its status, value and bound for the problem, and
 * otherwise MI_ERROR_CERTIFICATE. With integer weights it reads int_value and int_bound. The result
 * may be one that you filled in. The check costs about two greedy runs. */
mi_status mi_verify(const mi_problem *problem, const mi_options *options, const mi_result *result);

/* Releases a result's arrays and empties it. NULL and empty results are ignored. */
mi_status mi_result_free(mi_result *result);

/* Fleiner's stable set: a common independent set such that no other element is wanted by both
 * matroids, each of which wants what it could add, or exchange for an element that it scores lower.
 * The first matroid proposes. The scores and `out` have n entries; the answer is increasing. */
mi_status mi_stable_set(const mi_matroid *first, const mi_matroid *second,
                        const double *first_scores, const double *second_scores, int64_t n,
                        const mi_options *options, int64_t *out, int64_t *out_count);

/* ---- Matchings ----
 *
 * For the best set of (row, column) pairs in which each row and each column has a load between two
 * limits. That is two partition matroids, but here a matrix is read where it lies, and memory
 * follows the number of rows and columns. */

enum {
    MI_TABLE_DENSE = 0,  /* every entry of a matrix; that of (i, j) has the index i * columns + j */
    MI_TABLE_SPARSE = 1, /* compressed sparse rows; an entry's index is its place */
    MI_TABLE_LIST = 2,   /* pairs in any order, which may repeat; an entry's index is its place */
    MI_TABLE_POINTS = 3  /* distances, which are never stored; indices are as for a dense matrix */
};

enum { MI_FLOAT64 = 0, MI_FLOAT32 = 1, MI_INT64 = 2, MI_INT32 = 3 };

enum { MI_EUCLIDEAN = 0, MI_SQUARED_EUCLIDEAN = 1, MI_CITYBLOCK = 2, MI_COSINE = 3 };

/* Each of these has one number for all lines, or one for each. With a count of 0, the capacity is 1
 * and the minimum 0. */
typedef struct mi_loads {
    const int64_t *capacities;
    int64_t capacity_count;
    const int64_t *minimums;
    int64_t minimum_count;
} mi_loads;

/* An infinity on the losing side is no pair, and NaN is an error. Integers are never rounded, and may
 * be of any size while the value fits. Reals are as precise as in mi_problem. Fields that the kind of
 * table does not use must be zero. */
typedef struct mi_matching_problem {
    uint64_t struct_size;
    int64_t table; /* MI_TABLE_* */
    int64_t rows;
    int64_t columns;
    const void *entries; /* the weights; NULL for all ones */
    int64_t entry_type;  /* MI_FLOAT64 and so on */

    int64_t column_major;     /* dense: 1 if the entries lie column after column */
    const uint8_t *forbidden; /* dense, optional: 1 for each entry that is no pair, laid out alike */

    int64_t entry_count;     /* sparse and list */
    const void *row_starts;  /* sparse: rows + 1 numbers, from 0 to entry_count */
    const int64_t *row_of;   /* list: each entry's row */
    const void *column_of;   /* sparse and list: each entry's column; increasing in a sparse row */
    int64_t narrow_indices;  /* sparse: 1 if row_starts and column_of are int32_t, and not int64_t */

    const double *row_points; /* points: one after another, with `dimensions` coordinates each */
    const double *column_points;
    int64_t dimensions;
    int64_t metric; /* MI_EUCLIDEAN and so on */

    mi_loads row_loads;
    mi_loads column_loads;
    const double *limit; /* optional: a pair with a worse weight than this is no pair */
    int64_t size_rule;   /* MI_SIZE_* */
    int64_t size;
    int64_t minimize; /* 0 or 1 */

    /* As in mi_problem, with indices for elements. The proof is for the other pairs, with the loads and
     * the size that the required ones leave. With any of these, the distances of points are stored. */
    const int64_t *require;
    int64_t require_count;
    const int64_t *forbid;
    int64_t forbid_count;
    int64_t objective;
} mi_matching_problem;
#define MI_MATCHING_PROBLEM_INIT MI_INIT_(mi_matching_problem)

/* Why a matching problem is infeasible. Under given limits, a cover allows as many pairs as the limits
 * of its rows and columns, plus the pairs that are in none of them. */
enum {
    MI_SIZE_TOO_LARGE = 1, /* under the capacities, the cover allows less than the size */
    MI_ROWS_SHORT = 2,     /* under the rows' minimums and the columns' capacities, less than the rows need */
    MI_COLUMNS_SHORT = 3,  /* the same for the other side */
    MI_SIZE_TOO_SMALL = 4, /* all minimums, less what the cover allows under them, are above the size */
    MI_REQUIRED_CLASH = 5  /* the required pairs alone are past a capacity or the size; no cover */
};

/* The library owns the arrays, which last until mi_matching_free. An empty array may be NULL. */
typedef struct mi_matching {
    uint64_t struct_size;
    uint64_t ticket; /* identifies the arrays to mi_matching_free */
    int64_t status;  /* MI_OPTIMAL and so on */
    int64_t size;
    const int64_t *rows; /* of the chosen pairs, which are in the order of their rows */
    const int64_t *columns;
    const int64_t *indices;
    double value;
    double bound;      /* no feasible set is better */
    double gap;        /* |bound - value| over the larger of the two */
    int64_t int_value; /* exact, if the entries are integers */
    int64_t int_bound;

    /* The proof. No pair that is left out has a better weight than the sum of its row's price, its
     * column's and the size's, and no chosen pair a worse one. A line whose price is on the better
     * side of zero is full, and one on the worse side is at its minimum. Where one double cannot hold
     * a price, it is the sum over several layers, whose lists follow each other. */
    int64_t layers; /* nearly always 1; 0 if infeasible, or if pairs are only counted */
    const double *row_prices;
    const double *column_prices;
    const double *size_prices;
    /* 1 for each line of the cover. It proves the shortage or, for MI_SIZE_MAX and where the
     * objective is the number of pairs, that no set is larger. */
    int64_t has_cover;
    const uint8_t *row_cover;
    const uint8_t *column_cover;
    int64_t shortage; /* MI_SIZE_TOO_LARGE and so on, or 0 */

    int64_t complete; /* 1 if every entry of a dense matrix is known to be a pair */
    double seconds;

    /* For MI_BOTTLENECK: the set's worst weight, and a shortage among the pairs with better ones, with
     * its cover unless it is 0. The prices are for the pairs that are no worse. */
    double worst;
    int64_t int_worst;
    int64_t worst_shortage;
    const uint8_t *worst_row_cover;
    const uint8_t *worst_column_cover;

    /* From an inquiry: the pins under which this is the best set. */
    const int64_t *require;
    int64_t require_count;
    const int64_t *forbid;
    int64_t forbid_count;

    const char *solver; /* as in mi_result */
} mi_matching;
#define MI_MATCHING_INIT MI_INIT_(mi_matching)

/* Finds the best matching, whatever the epsilon, and overwrites *matching, whose struct_size must be
 * set. The initial set is of indices. A time limit waits for one read of a stored matrix, and for
 * the minimums to be met. */
mi_status mi_match(const mi_matching_problem *problem, const mi_options *options, mi_matching *matching);

/* mi_verify for a matching, in one pass over the table. */
mi_status mi_match_verify(const mi_matching_problem *problem, const mi_options *options,
                          const mi_matching *matching);

/* Releases a matching's arrays and empties it. NULL and empty matchings are ignored. */
mi_status mi_matching_free(mi_matching *matching);

/* Solves `count` assignment problems, with no proofs and little cost for each. Matrix m has shapes[2m]
 * rows and shapes[2m+1] columns, and the matrices follow each other in `costs`, row after row. For each
 * in turn, `chosen` receives as many rows as its shorter side has, increasing, and then their columns.
 * If the pairs of one do not allow that many, the call fails with MI_ERROR_INFEASIBLE. */
mi_status mi_assign(const double *costs, const int64_t *shapes, int64_t count, int64_t maximize,
                    const mi_options *options, int64_t *chosen);

/* ---- Further questions ----
 *
 * An inquiry answers questions about an optimal result of a sum, from the result's own prices. It has
 * copies of all that it needs, and takes one question at a time. */

typedef struct mi_inquiry mi_inquiry;

/* Each verifies the result, and writes a new handle to *out, or NULL if it fails. */
mi_status mi_inquiry_new(const mi_problem *problem, const mi_options *options, const mi_result *result,
                         mi_inquiry **out);
mi_status mi_match_inquiry_new(const mi_matching_problem *problem, const mi_options *options,
                               const mi_matching *matching, mi_inquiry **out);

/* The value that is lost by forcing an element in if it is out, or out if it is in; infinity if no
 * feasible set does so. With integer weights, a finite one is also in *int_margin, which may be NULL. */
mi_status mi_inquiry_margin(mi_inquiry *inquiry, int64_t element, const mi_options *options, double *margin,
                            int64_t *int_margin);

/* The best feasible set that the inquiry has not given yet, or an empty MI_INFEASIBLE once there is none.
 * It verifies against the problem with its own `require` and `forbid` and, in place of MI_SIZE_MAX, the
 * best set's size. Use the function that goes with the inquiry's constructor. */
mi_status mi_inquiry_next(mi_inquiry *inquiry, const mi_options *options, mi_result *result);
mi_status mi_match_inquiry_next(mi_inquiry *inquiry, const mi_options *options, mi_matching *matching);

/* NULL is ignored. */
mi_status mi_inquiry_free(mi_inquiry *inquiry);

/* ---- Streams ----
 *
 * For elements that do not fit in memory. They are rows, pulled in batches over several passes,
 * and memory follows the size of the answer. Every pass must deliver the same rows in the same
 * order, in batches of any size; a difference is MI_ERROR_INVALID. */

/* A column of block or vertex names: integers, or text in which key i is the bytes from
 * text[offsets[i]] up to text[offsets[i+1]]. A column is of one kind in every batch. */
typedef struct mi_keys {
    const int64_t *ints;
    const int64_t *offsets;
    const char *text;
} mi_keys;

/* Your arrays must stay as they are until the stream's next `next` or `rewind`. */
typedef struct mi_batch {
    uint64_t struct_size;
    int64_t count;       /* of rows; 0 ends the pass */
    const int64_t *rows; /* increasing row numbers; NULL: each follows the last, from 0 */
    const int64_t *int_weights;
    const double *real_weights;
    mi_keys keys[2][2];           /* by matroid: one column for a partition, two for a graph */
    const int64_t *capacities[2]; /* optional, for a partition: that of each row's block */
    const int64_t *notes;         /* of any picks, one after another; the empty batch may bring them too */
    int64_t note_count;
} mi_batch;
#define MI_BATCH_INIT MI_INIT_(mi_batch)

enum {
    MI_STREAM_PARTITION = 1,
    MI_STREAM_GRAPHIC = 2,
    /* `independent` is asked about row numbers: those of the latest batch, and those that `keep`
     * named. Keys are optional, and serve only to notice that rows have changed. */
    MI_STREAM_ORACLE = 3
};

enum { MI_WEIGHTS_NONE = 0, MI_WEIGHTS_INT = 1, MI_WEIGHTS_REAL = 2 };

/* Callbacks report failure as mi_query_fn does. */
typedef struct mi_stream {
    uint64_t struct_size;
    void *user;
    int64_t kinds[2];           /* MI_STREAM_* */
    int64_t capacities[2];      /* of every block of a partition, unless batches give them */
    mi_query_fn independent[2]; /* for an oracle */
    int64_t weights;            /* MI_WEIGHTS_*: which array the batches fill */
    /* Starts a pass. `prices` lasts until it returns; only a screened stream has a use for it. */
    int32_t (*rewind)(void *user, const mi_result *prices);
    /* Fills in a batch, which is empty but for struct_size. It must set `count`. */
    int32_t (*next)(void *user, mi_batch *batch);
    /* Optional: lets you hold on to the rows that an oracle or the result may name. It is given
     * increasing row numbers: those to keep of the latest batch or, if `only` is 1, all that are
     * still needed. */
    int32_t (*keep)(void *user, const int64_t *rows, int64_t count, int64_t only);
    int64_t max_passes; /* then MI_LIMIT with the best set so far; 0 for no limit */
    /* 1 if a pass delivers, with their row numbers, only the rows that mi_stream_screen picks from
     * each part of the data under the prices. That is how pricing is distributed. */
    int64_t screened;
    /* As in mi_problem, except that the answer is within epsilon. A size needs the pricing method. */
    int64_t size_rule;
    int64_t size;
    int64_t minimize;
    /* 1 if a screened stream passes notes along: those of the prices to mi_stream_screen, and those
     * of the picks back in its batches. Picks then follow the size of the answer, mi_stream_verify
     * is divided too, and there may be a size rule. A pass whose prices have no notes must deliver
     * every row. */
    int64_t noted;
} mi_stream;
#define MI_STREAM_INIT MI_INIT_(mi_stream)

/* Finds a heaviest set of rows, to within epsilon; the result's indices are row numbers. The method
 * is MI_METHOD_AUTO, _PRICING, _ROUNDS or _UNFOLD. There is no start and no time limit. */
mi_status mi_stream_intersect(const mi_stream *stream, const mi_options *options, mi_result *result);

/* mi_verify for a streamed result. Given `records`, a batch of the proof's rows with their numbers,
 * it makes one pass; given NULL, it fetches them in another.
 *
 * A layer belongs to the first matroid if its number is even. It charges each of its own rows its
 * key, and any other row the lowest key on that row's circuit in the layer. The bound is the total
 * of the keys, plus whatever the charges leave of each row's weight. When minimising, weights are
 * negated first. With a size rule, each is raised by the premium, which the bound gives back for each
 * chosen row; and layers with negative numbers bound the size itself, as if every row weighed one. */
mi_status mi_stream_verify(const mi_stream *stream, const mi_options *options, const mi_result *result,
                           const mi_batch *records);

/* One pass over a part of the data, under the prices that a screened stream was given and the
 * records of their rows. The indices of *picks, which you free, are the rows that the screened
 * stream must deliver; without notes, at most one independent set of each matroid.
 * *digest changes if the part
 * does. Screening the picks of several parts again merges them. */
mi_status mi_stream_screen(const mi_stream *part, const mi_options *options, const mi_result *prices,
                           const mi_batch *records, mi_result *picks, uint64_t *digest);

#ifdef __cplusplus
}
#endif

#endif
