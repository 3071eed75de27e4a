/* The exported functions. Each refuses to run in a forked child, where the Go runtime has lost
 * its threads and would hang, and otherwise enters Go. Pointers cross as integers: handles are
 * not addresses, and Go's collector must never see what a caller passed. */
#include <pthread.h>

#include "_cgo_export.h"
#include "bridge.h"

static int forked;

static void note_fork(void) { forked = 1; }

__attribute__((constructor)) static void watch_forks(void) { pthread_atfork(NULL, NULL, note_fork); }

static mi_status refuse_fork(void) {
    static const char message[] =
        "matroidint cannot run in a process that was forked after the library was loaded; "
        "start the process with \"spawn\" (exec) instead";
    bridge_set_error(message, sizeof message - 1, NULL, 0, NULL);
    return MI_ERROR_FORKED;
}

#define ENTER(call) return forked ? refuse_fork() : call
#define P(pointer) ((uintptr_t)(pointer))

mi_status mi_version(int32_t *major, int32_t *minor, int32_t *patch) {
    if (forked) return refuse_fork();
    if (major) *major = MI_VERSION_MAJOR;
    if (minor) *minor = MI_VERSION_MINOR;
    if (patch) *patch = MI_VERSION_PATCH;
    return MI_OK;
}

mi_status mi_available_memory(int64_t *bytes) { ENTER(availableMemory(P(bytes))); }

mi_status mi_uniform_new(int64_t n, int64_t rank, mi_matroid **out) { ENTER(uniformNew(n, rank, P(out))); }

mi_status mi_partition_new(const int64_t *blocks, int64_t n, const int64_t *capacities, int64_t capacity_count,
                           mi_matroid **out) {
    ENTER(partitionNew(P(blocks), n, P(capacities), capacity_count, P(out)));
}

mi_status mi_graphic_new(const int64_t *ends, int64_t n, mi_matroid **out) { ENTER(graphicNew(P(ends), n, P(out))); }

mi_status mi_laminar_new(int64_t n, const int64_t *starts, const int64_t *members, const int64_t *capacities,
                         const int64_t *minimums, int64_t set_count, mi_matroid **out) {
    ENTER(laminarNew(n, P(starts), P(members), P(capacities), P(minimums), set_count, P(out)));
}

mi_status mi_transversal_new(const int64_t *starts, const int64_t *slots, int64_t n, mi_matroid **out) {
    ENTER(transversalNew(P(starts), P(slots), n, P(out)));
}

mi_status mi_linear_new(const mi_matrix *matrix, int64_t field, mi_matroid **out) {
    ENTER(linearNew(P(matrix), field, P(out)));
}

mi_status mi_backtracking_new(int64_t n, const mi_backtracking *callbacks, mi_matroid **out) {
    ENTER(backtrackingNew(n, P(callbacks), P(out)));
}

mi_status mi_incremental_new(int64_t n, const mi_incremental *callbacks, mi_matroid **out) {
    ENTER(incrementalNew(n, P(callbacks), P(out)));
}

mi_status mi_oracle_new(int64_t n, const mi_oracle *oracle, mi_matroid **out) {
    ENTER(oracleNew(n, P(oracle), P(out)));
}

mi_status mi_restriction_new(const mi_matroid *matroid, const int64_t *kept, int64_t count, mi_matroid **out) {
    ENTER(restrictionNew(P(matroid), P(kept), count, P(out)));
}

mi_status mi_contraction_new(const mi_matroid *matroid, const int64_t *contracted, int64_t count, mi_matroid **out) {
    ENTER(contractionNew(P(matroid), P(contracted), count, P(out)));
}

mi_status mi_truncation_new(const mi_matroid *matroid, int64_t rank, mi_matroid **out) {
    ENTER(truncationNew(P(matroid), rank, P(out)));
}

mi_status mi_dual_new(const mi_matroid *matroid, mi_matroid **out) { ENTER(dualNew(P(matroid), P(out))); }

mi_status mi_direct_sum_new(const mi_matroid *const *parts, int64_t count, mi_matroid **out) {
    ENTER(directSumNew(P(parts), count, P(out)));
}

mi_status mi_union_new(const mi_matroid *const *parts, int64_t count, mi_matroid **out) {
    ENTER(unionNew(P(parts), count, P(out)));
}

mi_status mi_matroid_free(mi_matroid *matroid) { ENTER(matroidFree(P(matroid))); }

mi_status mi_matroid_size(const mi_matroid *matroid, int64_t *n) { ENTER(matroidSize(P(matroid), P(n))); }

mi_status mi_matroid_rank(const mi_matroid *matroid, const int64_t *set, int64_t count, const mi_options *options,
                          int64_t *rank) {
    ENTER(matroidRank(P(matroid), P(set), count, P(options), P(rank)));
}

mi_status mi_matroid_independent(const mi_matroid *matroid, const int64_t *set, int64_t count,
                                 const mi_options *options, int64_t *independent) {
    ENTER(matroidIndependent(P(matroid), P(set), count, P(options), P(independent)));
}

mi_status mi_matroid_greedy(const mi_matroid *matroid, const int64_t *set, int64_t count, const mi_options *options,
                            int64_t *out, int64_t *out_count) {
    ENTER(matroidGreedy(P(matroid), P(set), count, P(options), P(out), P(out_count)));
}

mi_status mi_matroid_closure(const mi_matroid *matroid, const int64_t *set, int64_t count, const mi_options *options,
                             int64_t *out, int64_t *out_count) {
    ENTER(matroidClosure(P(matroid), P(set), count, P(options), P(out), P(out_count)));
}

mi_status mi_matroid_circuit(const mi_matroid *matroid, const int64_t *set, int64_t count, const mi_options *options,
                             int64_t *out, int64_t *out_count) {
    ENTER(matroidCircuit(P(matroid), P(set), count, P(options), P(out), P(out_count)));
}

mi_status mi_matroid_check(const mi_matroid *matroid, uint64_t seed, int64_t trials, const mi_options *options,
                           mi_violation *violation) {
    ENTER(matroidCheck(P(matroid), seed, trials, P(options), P(violation)));
}

mi_status mi_stable_set(const mi_matroid *first, const mi_matroid *second, const double *first_scores,
                        const double *second_scores, int64_t n, const mi_options *options, int64_t *out,
                        int64_t *out_count) {
    ENTER(stableSet(P(first), P(second), P(first_scores), P(second_scores), n, P(options), P(out), P(out_count)));
}

mi_status mi_intersect(const mi_problem *problem, const mi_options *options, mi_result *result) {
    ENTER(intersect(P(problem), P(options), P(result)));
}

mi_status mi_verify(const mi_problem *problem, const mi_options *options, const mi_result *result) {
    ENTER(verify(P(problem), P(options), P(result)));
}

mi_status mi_result_free(mi_result *result) { ENTER(resultFree(P(result))); }

mi_status mi_match(const mi_matching_problem *problem, const mi_options *options, mi_matching *matching) {
    ENTER(match(P(problem), P(options), P(matching)));
}

mi_status mi_match_verify(const mi_matching_problem *problem, const mi_options *options,
                          const mi_matching *matching) {
    ENTER(matchVerify(P(problem), P(options), P(matching)));
}

mi_status mi_matching_free(mi_matching *matching) { ENTER(matchingFree(P(matching))); }

mi_status mi_assign(const double *costs, const int64_t *shapes, int64_t count, int64_t maximize,
                    const mi_options *options, int64_t *chosen) {
    ENTER(assign(P(costs), P(shapes), count, maximize, P(options), P(chosen)));
}

mi_status mi_inquiry_new(const mi_problem *problem, const mi_options *options, const mi_result *result,
                         mi_inquiry **out) {
    ENTER(inquiryNew(P(problem), P(options), P(result), P(out)));
}

mi_status mi_match_inquiry_new(const mi_matching_problem *problem, const mi_options *options,
                               const mi_matching *matching, mi_inquiry **out) {
    ENTER(matchInquiryNew(P(problem), P(options), P(matching), P(out)));
}

mi_status mi_inquiry_margin(mi_inquiry *inquiry, int64_t element, const mi_options *options, double *margin,
                            int64_t *int_margin) {
    ENTER(inquiryMargin(P(inquiry), element, P(options), P(margin), P(int_margin)));
}

mi_status mi_inquiry_next(mi_inquiry *inquiry, const mi_options *options, mi_result *result) {
    ENTER(inquiryNext(P(inquiry), P(options), P(result)));
}

mi_status mi_match_inquiry_next(mi_inquiry *inquiry, const mi_options *options, mi_matching *matching) {
    ENTER(matchInquiryNext(P(inquiry), P(options), P(matching)));
}

mi_status mi_inquiry_free(mi_inquiry *inquiry) { ENTER(inquiryFree(P(inquiry))); }

mi_status mi_stream_intersect(const mi_stream *stream, const mi_options *options, mi_result *result) {
    ENTER(streamIntersect(P(stream), P(options), P(result)));
}

mi_status mi_stream_verify(const mi_stream *stream, const mi_options *options, const mi_result *result,
                           const mi_batch *records) {
    ENTER(streamVerify(P(stream), P(options), P(result), P(records)));
}

mi_status mi_stream_screen(const mi_stream *part, const mi_options *options, const mi_result *prices,
                           const mi_batch *records, mi_result *picks, uint64_t *digest) {
    ENTER(streamScreen(P(part), P(options), P(prices), P(records), P(picks), P(digest)));
}
