/* reflect: mirrors the numbers of a list.
 *   - Each between its own bounds, where the upper one may be a term: x := W - w - x.
 *   - All between the least and the greatest of them, which goes well with a translation.
 *   - An ascending list between its ends, in reverse: mark[i] := mark[1] + mark[n] - mark[n + 1 - i]. */
#include "mappings/proposer.h"

enum { TRIES = 4, AXES_LIMIT = 3, HULL_LIMIT = 64 };

/* One coordinate of the points in a group: the members at `first`, `first + step` and so on. */
typedef struct {
    const Group *group;
    size_t first, step;
} Axis;

#define AXIS_EACH(member, axis)                                             \
    for (const uint32_t *(member) = (axis)->group->members + (axis)->first; \
         (member) < (axis)->group->members + (axis)->group->count; (member) += (axis)->step)

/* Whether the decision is a position: something is added to it, or it is the start of a task. */
static bool is_position(const Proposer *proposer, uint32_t decision) {
    const Term *x = problem_variable(proposer->problem, decision);
    if (range_span(x->bounds) <= 2 || proposer->problem->partners[decision].channel)
        return false;
    USES_EACH (use, proposer->problem, x->id) {
        const Term *parent = proposer->store->terms.items[use->parent];
        if ((parent->op == OP_SUM && parent->count > 1) || (parent->op == OP_LIST && parent->count <= 4))
            return true;
    }
    return false;
}

static bool is_on_axis(const Axis *axis, const Term *term) {
    AXIS_EACH(member, axis)
    if (term->op == OP_VAR && *member == term->support[0])
        return true;
    return false;
}

/* The bound that a comparison of the sum puts on its part `slot` from above, or NULL. */
static const Term *bound_by_sum(Proposer *proposer, const Axis *axis, const Term *sum, uint32_t slot) {
    enum { PART_LIMIT = 3 };
    int64_t sign = sum->parts[slot].coef;
    if (sum->op != OP_SUM || sum->count > PART_LIMIT || abs64(sign) != 1)
        return NULL;
    USES_EACH (use, proposer->problem, sum->id) {
        const Term *comparison = proposer->store->terms.items[use->parent];
        if (comparison->op != OP_IN || !problem_has_constraint(proposer->problem, comparison))
            continue;
        int64_t most = range_scale(intset_bounds(term_set(comparison)), sign).hi;
        bool usable = !is_infinite(most);
        proposer->store->work += (int64_t)axis->group->count;
        for (size_t i = 0; i < sum->count && usable; i++)
            usable = i == slot || !is_on_axis(axis, term_part(sum, i));
        if (usable)
            return term_add(proposer->store, term_linear(proposer->store, -sign, sum, most),
                            term_part(sum, slot));
    }
    return NULL;
}

static const Term *upper_bound(Proposer *proposer, const Axis *axis, const Term *x) {
    USES_EACH (use, proposer->problem, x->id) {
        const Term *bound =
            bound_by_sum(proposer, axis, proposer->store->terms.items[use->parent], use->slot);
        if (bound && bound->is_expressible)
            return bound;
    }
    return term_const(proposer->store, x->bounds.hi);
}

static Verdict mirror_in_bounds(Proposer *proposer, const Axis *axis) {
    Store *store = proposer->store;
    draft_begin(proposer);
    AXIS_EACH(member, axis) {
        if (*member == NO_INDEX || store->work > proposer->request.work_end || store_is_full(store))
            continue;
        const Term *x = problem_variable(proposer->problem, *member);
        draft_image(proposer, *member,
                    term_add(store, upper_bound(proposer, axis, x), term_linear(store, -1, x, x->bounds.lo)));
    }
    return draft_submit(proposer);
}

static Verdict mirror_in_hull(Proposer *proposer, const Axis *axis) {
    Store *store = proposer->store;
    const Term *all[HULL_LIMIT];
    size_t count = 0;
    AXIS_EACH(member, axis) {
        if (*member == NO_INDEX || count == HULL_LIMIT)
            return VERDICT_USELESS;
        all[count++] = problem_variable(proposer->problem, *member);
    }
    draft_begin(proposer);
    const Term *least = term_extremum(store, OP_MIN, all, count);
    const Term *both = term_add(store, least, term_extremum(store, OP_MAX, all, count));
    for (size_t i = 0; i < count; i++)
        draft_image(proposer, all[i]->support[0], term_sub(store, both, all[i]));
    return draft_submit(proposer);
}

/* Whether a constraint bounds the difference of the two members in the middle on one side. */
static bool is_sorted(Proposer *proposer, const Group *group) {
    const uint32_t *pair = &group->members[group->count / 2 - 1];
    if (pair[0] == NO_INDEX || pair[1] == NO_INDEX)
        return false;
    StoreMark mark = store_mark(proposer->store);
    const Term *gap = term_sub(proposer->store, problem_variable(proposer->problem, pair[0]),
                               problem_variable(proposer->problem, pair[1]));
    uint32_t id = term_affine(proposer->store, gap).core->id;
    store_rewind(proposer->store, mark);
    if (id >= proposer->problem->term_count)
        return false;
    USES_EACH (use, proposer->problem, id) {
        const Term *parent = proposer->store->terms.items[use->parent];
        if (parent->op == OP_IN && term_monotonicity(parent, 0) &&
            problem_has_constraint(proposer->problem, parent))
            return true;
    }
    return false;
}

static Verdict mirror_in_reverse(Proposer *proposer, const Group *group) {
    draft_begin(proposer);
    const Term *both = term_add(proposer->store, group->ends[0], group->ends[1]);
    for (size_t i = 1; i + 1 < group->count; i++) {
        uint32_t opposite = group->members[group->count - 1 - i];
        if (opposite != NO_INDEX)
            draft_image(proposer, group->members[i],
                        term_sub(proposer->store, both, problem_variable(proposer->problem, opposite)));
    }
    return draft_submit(proposer);
}

static Verdict reflect_axis(Proposer *proposer, const Axis *axis) {
    const Group *group = axis->group;
    if (axis->step == 1 && group->count > 3 && group->ends[0] && group->ends[1] && is_sorted(proposer, group))
        return mirror_in_reverse(proposer, group);
    Verdict verdict = mirror_in_bounds(proposer, axis);
    if (verdict == VERDICT_SYMMETRY && !group->is_distinct)
        mirror_in_hull(proposer, axis);
    return verdict;
}

void propose_reflect(Proposer *proposer) {
    Stall stall = stall_begin(proposer, TRIES);
    VEC_EACH (group, &proposer->groups) {
        size_t width = group->extents[group->rank - 1];
        size_t step = group->rank > 1 && width <= AXES_LIMIT ? width : 1;
        for (size_t first = 0; first < step && group->count >= 2 * step; first++) {
            uint32_t middle = group->members[group->count / step / 2 * step + first];
            if (middle != NO_INDEX && is_position(proposer, middle) &&
                !stall_allows(proposer, &stall, reflect_axis(proposer, &(Axis){group, first, step})))
                return;
        }
    }
}
