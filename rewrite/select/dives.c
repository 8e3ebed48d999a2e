#include "rewrite/select/dives.h"

#include "base/rng.h"
#include "ir/term/globals.h"

enum { TRIES = 12, TRAIL_LIMIT = 1 << 17 };

typedef struct {
    uint32_t term;
    Range before, after;
} Narrowing;

typedef struct {
    Problem *problem;
    Store *store;
    Range *ranges;        /* per term */
    VEC(Narrowing) trail; /* of the decision being tried */
    Rng rng;
    bool is_leftmost;
    int64_t work_end;
} Dive;

static bool is_fixed(const Dive *dive, const Term *term) {
    return dive->ranges[term->id].lo == dive->ranges[term->id].hi;
}

static void narrow(Dive *dive, uint32_t id, Range after) {
    Range before = dive->ranges[id];
    if (after.lo == before.lo && after.hi == before.hi)
        return;
    VEC_PUSH(&dive->trail, (Narrowing){id, before, after});
    dive->ranges[id] = after;
}

static void undo(Dive *dive) {
    while (dive->trail.count) {
        Narrowing last = VEC_POP(&dive->trail);
        dive->ranges[last.term] = last.before;
    }
}

static const Term *field_of(const Term *item, size_t field) {
    return item->op == OP_LIST ? term_part(item, field) : item;
}

static bool is_placed(const Dive *dive, const Term *item) {
    for (size_t i = 0; i < item->count && item->op == OP_LIST; i++)
        if (!is_fixed(dive, term_part(item, i)))
            return false;
    return item->op == OP_LIST || is_fixed(dive, item);
}

static int64_t value_at(const Dive *dive, const Term *item, size_t field) {
    return dive->ranges[field_of(item, field)->id].lo;
}

static bool overlap(const Dive *dive, const Term *a, const Term *b, size_t field) {
    return value_at(dive, a, field) < checked_add(value_at(dive, b, field), value_at(dive, b, field + 1)) &&
           value_at(dive, b, field) < checked_add(value_at(dive, a, field), value_at(dive, a, field + 1));
}

/* Whether an item of a global's list fits with the others that are placed. For cumulative, all that overlap
 * the item are counted as if they ran at once. */
static bool item_fits(Dive *dive, const Term *global, const Term *list, const Term *item) {
    bool is_cumulative = term_is_global(global, GLOBAL_CUMULATIVE);
    int64_t room = is_cumulative ? dive->ranges[term_part(global, 1)->id].hi - value_at(dive, item, 2) : 0;
    dive->store->work += list->count;
    for (size_t i = 0; i < list->count && room >= 0; i++) {
        const Term *other = term_part(list, i);
        if (other == item || !is_placed(dive, other))
            continue;
        if (is_cumulative)
            room -= overlap(dive, item, other, 0) ? value_at(dive, other, 2) : 0;
        else if (term_is_global(global, GLOBAL_DISJUNCTIVE) || term_is_global(global, GLOBAL_NO_OVERLAP))
            room -= overlap(dive, item, other, 0) && (item->count == 2 || overlap(dive, item, other, 2));
        else
            room -= value_at(dive, item, 0) == value_at(dive, other, 0);
    }
    return room >= 0;
}

/* `item` is a part of `list`, which is itself an item if it is a tuple. */
static bool globals_allow(Dive *dive, const Term *list, const Term *item) {
    USES_EACH (use, dive->problem, list->id) {
        const Term *parent = dive->store->terms.items[use->parent];
        if (parent->op == OP_LIST && !globals_allow(dive, parent, list))
            return false;
        if (parent->op == OP_GLOBAL && global_properties(parent)->unordered &&
            problem_has_constraint(dive->problem, parent) && is_placed(dive, item) &&
            !item_fits(dive, parent, list, item))
            return false;
    }
    return true;
}

static Range range_after(Dive *dive, const Term *parent, uint32_t slot, const Narrowing *change) {
    Range range = dive->ranges[parent->id];
    if (parent->op == OP_SUM && parent->is_expressible) {
        int64_t coef = parent->parts[slot].coef;
        int64_t rise = coef * (change->after.lo - change->before.lo);
        int64_t fall = coef * (change->after.hi - change->before.hi);
        return (Range){range.lo + (coef > 0 ? rise : fall), range.hi + (coef > 0 ? fall : rise)};
    }
    bool is_open =
        parent->op == OP_TABLE2
            ? !is_fixed(dive, term_part(parent, 0)) || !is_fixed(dive, term_part(parent, 1))
            : (parent->op == OP_TABLE || parent->op == OP_ELEMENT) && !is_fixed(dive, term_part(parent, 0));
    if (is_open || parent->op >= OP_GLOBAL || !range_finite(range))
        return range;
    dive->store->work += parent->op == OP_ELEMENT ? 1 : parent->count / 2;
    return term_range(parent, dive->ranges);
}

/* False if a constraint fails; with `forced` the bounds are passed up all the same. A term is narrowed once
 * for each path to it, so the passing up is cut short, which leaves bounds that are only wider. */
static bool assign(Dive *dive, const Term *variable, int64_t value, bool forced) {
    size_t next = dive->trail.count;
    narrow(dive, variable->id, (Range){value, value});
    for (; next < dive->trail.count && dive->trail.count < TRAIL_LIMIT; next++) {
        Narrowing change = dive->trail.items[next];
        const Term *term = dive->store->terms.items[change.term];
        if (!forced && change.after.hi == 0 && problem_has_constraint(dive->problem, term))
            return false;
        USES_EACH (use, dive->problem, change.term) {
            dive->store->work++;
            if (dive->ranges[use->parent].lo == dive->ranges[use->parent].hi)
                continue;
            const Term *parent = dive->store->terms.items[use->parent];
            if (!forced && parent->op == OP_LIST && is_fixed(dive, term) &&
                !globals_allow(dive, parent, term))
                return false;
            narrow(dive, parent->id, range_after(dive, parent, use->slot, &change));
        }
    }
    return true;
}

static bool assign_with_partner(Dive *dive, const Decision *x, int64_t value) {
    const Partner *partner = &dive->problem->partners[x->term->support[0]];
    if (!assign(dive, x->term, value, false))
        return false;
    if (!partner->channel)
        return true;
    const Term *other = list_labelled(partner->others, value);
    return other && !is_fixed(dive, other) &&
           intset_contains(store_at(dive->store, other->support[0])->domain, partner->label) &&
           assign(dive, other, partner->label, false);
}

static int64_t random_index(Dive *dive, const Decision *x) {
    return (int64_t)rng_below(&dive->rng, (uint64_t)intset_size(x->domain));
}

/* The index of the value for a decision's attempt, where `first` is random. */
static int64_t index_to_try(Dive *dive, const Branch *branch, int64_t first, int64_t attempt) {
    const Decision *x = store_at(dive->store, branch->decision);
    int64_t size = intset_size(x->domain);
    if (dive->is_leftmost)
        return branch->descending ? size - 1 - attempt % size : attempt % size;
    return decision_is_small(x) ? (first + attempt) % size : random_index(dive, x);
}

static void decide(Dive *dive, const Branch *branch) {
    const Decision *x = store_at(dive->store, branch->decision);
    dive->trail.count = 0;
    if (!x->movable) {
        assign(dive, x->term, clamp64(0, x->term->bounds.lo, x->term->bounds.hi), true);
        return;
    }
    int64_t size = intset_size(x->domain);
    int64_t first = random_index(dive, x);
    for (int64_t i = 0; i < (decision_is_small(x) ? size : TRIES); i++) {
        if (assign_with_partner(dive, x, intset_nth(x->domain, index_to_try(dive, branch, first, i))))
            return;
        undo(dive);
        if (dive->store->work > dive->work_end)
            break;
    }
    assign(dive, x->term, intset_nth(x->domain, first), true);
}

static void pass_down(const Problem *problem, uint32_t *masks, uint32_t *broken) {
    for (size_t id = problem->term_count; id-- > 0;) {
        const Term *term = problem->store.terms.items[id];
        for (size_t i = 0; masks[id] && i < term->count; i++)
            masks[term_part(term, i)->id] |= masks[id];
        if (term->op == OP_VAR)
            broken[term->support[0]] = masks[id];
    }
}

static size_t make(Problem *problem, int32_t *values, uint32_t *broken, size_t most, int64_t work,
                   bool is_leftmost) {
    Store *store = &problem->store;
    Dive dive = {.problem = problem,
                 .store = store,
                 .ranges = heap_array(problem->term_count, sizeof(Range)),
                 .is_leftmost = is_leftmost,
                 .work_end = store->work + work};
    uint32_t *masks = heap_array(problem->term_count, sizeof(uint32_t));
    size_t made = 0;
    for (; made < most && (made == 0 || store->work < dive.work_end); made++) {
        for (size_t id = 0; id < problem->term_count; id++)
            dive.ranges[id] = store->terms.items[id]->bounds;
        VEC_EACH (branch, &problem->search) {
            const Decision *x = store_at(store, branch->decision);
            bool affordable = store->work < dive.work_end + work;
            if (affordable && !is_fixed(&dive, x->term))
                decide(&dive, branch);
            values[branch->decision * most + made] =
                (int32_t)(affordable || !x->movable ? dive.ranges[x->term->id].lo
                                                    : intset_nth(x->domain, random_index(&dive, x)));
        }
        VEC_EACH (constraint, &problem->constraints)
            masks[constraint->term->id] |= (uint32_t)(dive.ranges[constraint->term->id].hi == 0) << made;
    }
    pass_down(problem, masks, broken);
    free(masks);
    VEC_FREE(&dive.trail);
    free(dive.ranges);
    return made;
}

size_t dives_make(Problem *problem, int32_t *values, uint32_t *broken, size_t most, int64_t work) {
    return make(problem, values, broken, most, work, false);
}

bool dives_make_leftmost(Problem *problem, int32_t *values, int64_t work) {
    size_t decisions = problem->store.decisions.count;
    uint32_t *broken = heap_array(decisions, sizeof(uint32_t));
    make(problem, values, broken, 1, work, true);
    bool is_solution = true;
    for (size_t i = 0; i < decisions; i++)
        is_solution &= !broken[i];
    free(broken);
    return is_solution;
}
