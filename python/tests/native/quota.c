/* At most two elements from each team, in every protocol. `user` lists the teams; without it, they go round. */
#include <stdint.h>
#include <stdlib.h>

enum { TEAMS = 64, EACH = 2 };

typedef struct {
    const int64_t *teams;
    int64_t count, members[TEAMS * EACH], load[TEAMS];
} roster;

int64_t open_sets;

static int64_t team(const roster *r, int64_t e) { return r->teams ? r->teams[e] : e % TEAMS; }

int32_t quota_open(void *user, void **state) {
    roster *r = *state = calloc(1, sizeof *r);
    if (!r) return 1;
    r->teams = user;
    open_sets++;
    return 0;
}

void quota_close(void *state) {
    open_sets--;
    free(state);
}

int32_t quota_can_add(void *state, int64_t e, int64_t *answer) {
    roster *r = state;
    *answer = r->load[team(r, e)] < EACH;
    return 0;
}

int32_t quota_add(void *state, int64_t e) {
    roster *r = state;
    r->load[team(r, e)]++;
    r->members[r->count++] = e;
    return 0;
}

int32_t quota_remove(void *state, int64_t e) {
    roster *r = state;
    int64_t at = --r->count;
    while (r->members[at] != e) at--;
    r->members[at] = r->members[r->count];
    r->load[team(r, e)]--;
    return 0;
}

int32_t quota_circuit(void *state, int64_t e, int64_t *out, int64_t room, int64_t *count) {
    roster *r = state;
    *count = 0;
    for (int64_t i = 0; i < r->count && *count < room; i++)
        if (team(r, r->members[i]) == team(r, e)) out[(*count)++] = r->members[i];
    return 0;
}

int32_t quota_try_add(void *state, int64_t e, int64_t *added) {
    quota_can_add(state, e, added);
    return *added ? quota_add(state, e) : 0;
}

int32_t quota_undo(void *state) {
    roster *r = state;
    return quota_remove(r, r->members[r->count - 1]);
}

int32_t quota_rank(void *user, const int64_t *set, int64_t count, int64_t *answer) {
    roster r = {.teams = user};
    for (int64_t i = 0; i < count; i++) quota_try_add(&r, set[i], answer);
    *answer = r.count;
    return 0;
}

int32_t quota_independent(void *user, const int64_t *set, int64_t count, int64_t *answer) {
    quota_rank(user, set, count, answer);
    *answer = *answer == count;
    return 0;
}

int32_t quota_fail(void *state) { return state ? 7 : 0; }
