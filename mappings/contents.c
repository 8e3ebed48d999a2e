/* Swaps between rows whose places are interchangeable, such as the slots of a machine. Where the model only
 * asks what a row contains, one mapping for each pair of values says what those for all pairs of places
 * would, in the model's own terms. */
#include "mappings/proposer.h"

#include "base/partition.h"

enum { TRIES = 16, PLACE_LIMIT = 16, ROW_LIMIT = 64, VALUE_LIMIT = 64 };

typedef struct {
    uint32_t places[PLACE_LIMIT];
    size_t count;
    int64_t costs[VALUE_LIMIT]; /* from the lower bound on */
} Row;

/* Whether the decision, and each function of it, occurs only in counts and in `and` or `or` of its like. */
static bool is_only_counted(const Proposer *proposer, const Term *term) {
    USES_EACH (use, proposer->problem, term->id) {
        const Term *parent = proposer->store->terms.items[use->parent];
        bool gathers =
            parent->count > 1 &&
            (parent->op == OP_SUM || (term_is_bool(term) && (parent->op == OP_MIN || parent->op == OP_MAX)));
        if (!gathers && (!term_is_unary(proposer->store, parent) || !is_only_counted(proposer, parent)))
            return false;
    }
    return true;
}

/* The classes of interchangeable members; none unless all have one domain and are only counted. */
static size_t find_rows(Proposer *proposer, const Group *group, Row *rows) {
    size_t count = 0;
    for (size_t i = 0; i < group->count; i++) {
        uint32_t member = group->members[i];
        if (member == NO_INDEX || range_span(decision_bounds(proposer->store, member)) > VALUE_LIMIT ||
            !intset_equal(store_at(proposer->store, member)->domain,
                          store_at(proposer->store, group->members[0])->domain))
            return 0;
        size_t at = 0;
        while (at < count && partition_find(proposer->interchanged, rows[at].places[0]) !=
                                 partition_find(proposer->interchanged, member))
            at++;
        if (at == count &&
            (count == ROW_LIMIT || !is_only_counted(proposer, problem_variable(proposer->problem, member))))
            return 0;
        if (at == count)
            rows[count++].count = 0;
        if (rows[at].count == PLACE_LIMIT)
            return 0;
        rows[at].places[rows[at].count++] = member;
    }
    for (size_t i = 0; i < count; i++)
        if (rows[i].count < 2)
            return 0;
    return count;
}

static RowChange draft_row_change(Proposer *proposer, const Row *row, int64_t from, int64_t to) {
    Store *store = proposer->store;
    const Term *found = store->zero;
    for (size_t i = 0; i < row->count; i++) {
        const Term *x = problem_variable(proposer->problem, row->places[i]);
        const Term *here = term_between(store, x, from, from);
        const Term *is_first = term_and(store, here, term_not(store, found));
        draft_image(proposer, row->places[i],
                    term_element(store, is_first, 0, (const Term *[]){x, term_const(store, to)}, 2));
        found = term_or(store, found, here);
    }
    proposer->guard = term_and(store, proposer->guard, found);
    return (RowChange){arena_copy(&store->arena, row->places, row->count, sizeof(uint32_t)), row->count, from,
                       to};
}

static Verdict swap_values(Proposer *proposer, const Row *first, const Row *second, int64_t a, int64_t b) {
    draft_begin(proposer);
    const RowChange both[ROW_CHANGES] = {draft_row_change(proposer, first, a, b),
                                         draft_row_change(proposer, second, b, a)};
    proposer->row_changes = arena_copy(&proposer->store->arena, both, ROW_CHANGES, sizeof(RowChange));
    return draft_submit(proposer);
}

/* Only swaps that lower the cost are tried. False to stop. */
static bool swap_between(Proposer *proposer, const Row *first, const Row *second, Stall *stall,
                         bool *useful) {
    IntSet domain = store_at(proposer->store, first->places[0])->domain;
    int64_t lo = domain.ranges[0].lo;
    VALUES_EACH (a, domain) {
        VALUES_EACH (b, domain) {
            if (checked_add(first->costs[b - lo], second->costs[a - lo]) >=
                checked_add(first->costs[a - lo], second->costs[b - lo]))
                continue;
            Verdict verdict = swap_values(proposer, first, second, a, b);
            *useful |= is_useful(verdict);
            if (!stall_allows(proposer, stall, verdict))
                return false;
        }
    }
    return true;
}

bool swap_contents(Proposer *proposer, const Group *group) {
    if (!proposer->problem->objective || group->count < 4)
        return false;
    Row *rows = heap_array(ROW_LIMIT, sizeof(Row));
    size_t count = find_rows(proposer, group, rows);
    for (size_t i = 0; i < count; i++)
        profile_costs(proposer, rows[i].places[0], rows[i].costs);
    Stall stall = stall_begin(proposer, TRIES);
    bool useful = false;
    bool going = true;
    for (size_t second = 1; second < count && going; second++)
        for (size_t first = 0; first < second && going; first++)
            going = swap_between(proposer, &rows[first], &rows[second], &stall, &useful);
    free(rows);
    return useful;
}
