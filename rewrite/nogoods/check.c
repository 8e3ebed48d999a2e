#include "rewrite/nogoods/check.h"

enum { MOVE_WORK = 6, TALLY_WORK = 4 };

/* What the totals of the steps' effects say. */
typedef struct {
    bool must_lose;
    bool safe;       /* no row can lose */
    Range objective; /* its gain */
} Estimate;

void move_checker_init(MoveChecker *checker, const Steps *steps, const Order *order, Cone *cone) {
    *checker = (MoveChecker){.steps = steps,
                             .order = order,
                             .cone = cone,
                             .gains = heap_array(steps->rows.count, sizeof(Range)),
                             .tie_sums = heap_array(order->sums.count, sizeof(int64_t)),
                             .blocked = heap_array(cone->problem->constraints.count, sizeof(size_t))};
}

void move_checker_free(MoveChecker *checker) {
    free(checker->gains);
    free(checker->tie_sums);
    free(checker->blocked);
}

static bool is_helped(const Steps *steps, const Joint *joint, const Step *const *move, size_t length,
                      size_t index) {
    const uint64_t *group = matrix_row(&steps->groups, joint->group);
    const uint64_t *neighbour = matrix_row(&steps->groups, joint->neighbour);
    for (size_t i = 0; i < length; i++)
        if (i != index && (bits_has(group, move[i]->from) ||
                           (move[i]->from != move[i]->to && bits_has(neighbour, move[i]->from))))
            return true;
    return false;
}

static void add_gains(MoveChecker *checker, const Step *const *move, size_t length, size_t index) {
    const Steps *steps = checker->steps;
    EFFECTS_EACH (effect, steps, move[index]) {
        int64_t at_most = effect->worst;
        for (uint32_t i = 0; i < effect->joint_count; i++) {
            const Joint *joint = &steps->joints.items[effect->first_joint + i];
            if (is_helped(steps, joint, move, length, index))
                at_most = min64(at_most + joint->width, effect->best);
        }
        checker->gains[effect->row].lo += effect->worst;
        checker->gains[effect->row].hi += at_most;
        checker->cone->work += 2 + 2 * (int64_t)effect->joint_count;
    }
}

static Estimate estimate_of(MoveChecker *checker, const Step *const *move, size_t length) {
    const Steps *steps = checker->steps;
    for (size_t i = 0; i < length; i++)
        add_gains(checker, move, length, i);
    Estimate estimate = {false, true, checker->gains[OBJECTIVE_ROW]};
    for (size_t i = 0; i < length; i++) {
        EFFECTS_EACH (effect, steps, move[i]) {
            Range *gain = &checker->gains[effect->row];
            if (gain->hi < 0 && effect->row != OBJECTIVE_ROW && estimate.objective.hi >= 0)
                checker->blocked[steps->rows.items[effect->row].constraint]++;
            estimate.must_lose |= gain->hi < 0;
            estimate.safe &= gain->lo >= 0;
            *gain = (Range){0, 0};
        }
    }
    return estimate;
}

/* The sign of the change in the first tie-break that changes; +1 if that cannot be told. */
static int tie_break_change(MoveChecker *checker, const Step *const *move, size_t length) {
    const Steps *steps = checker->steps;
    bool exact = true;
    for (size_t i = 0; i < length; i++) {
        const Atom *from = &steps->atoms.items[move[i]->from];
        const Share *before = steps->shares.items + from->first_share;
        const Share *after = steps->shares.items + steps->atoms.items[move[i]->to].first_share;
        for (size_t j = 0; j < from->share_count; j++) {
            int64_t *total = &checker->tie_sums[before[j].sum];
            *total = checked_add(*total, after[j].value - before[j].value);
            exact &= !is_infinite(*total) && !is_infinite(after[j].value) && !is_infinite(before[j].value);
        }
        checker->cone->work += from->share_count;
    }
    Share first = {NO_INDEX, 0};
    for (size_t i = 0; i < length; i++) {
        const Atom *from = &steps->atoms.items[move[i]->from];
        for (size_t j = 0; j < from->share_count; j++) {
            uint32_t sum = steps->shares.items[from->first_share + j].sum;
            if (checker->tie_sums[sum] && sum < first.sum)
                first = (Share){sum, checker->tie_sums[sum]};
            checker->tie_sums[sum] = 0;
        }
    }
    return exact ? sign64(first.value) : 1;
}

static bool improves_keys(const MoveChecker *checker, const Step *const *move, size_t length) {
    const Atom *atoms = checker->steps->atoms.items;
    uint32_t first = NO_INDEX;
    bool improves = false;
    for (size_t i = 0; i < length; i++) {
        const Atom *from = &atoms[move[i]->from];
        if (move[i]->from != move[i]->to && checker->order->rank[from->decision] < first) {
            first = checker->order->rank[from->decision];
            const Branch *key = &checker->order->keys.items[first];
            improves = branch_rank(key, atoms[move[i]->to].value) < branch_rank(key, from->value);
        }
    }
    return improves;
}

/* What the move gains where the objective stays the same. */
static Gain gain_on_a_tie(MoveChecker *checker, const Step *const *move, size_t length) {
    if (checker->order->keys.count == 0)
        return GAIN_NONE;
    int change = tie_break_change(checker, move, length);
    if (change)
        return change < 0 ? GAIN_TIE_BREAK : GAIN_NONE;
    return improves_keys(checker, move, length) ? GAIN_LEX : GAIN_NONE;
}

/* NULL if the atom has none for the row. */
static const Tally *tally_of(const Steps *steps, size_t atom, uint32_t row) {
    const Atom *owner = &steps->atoms.items[atom];
    for (size_t i = owner->first_tally; i < owner->first_tally + owner->tally_count; i++)
        if (steps->tallies.items[i].row == row)
            return &steps->tallies.items[i];
    return NULL;
}

/* Whether the row's sum goes the wrong way, and the new values alone do not keep it within its bounds. The
 * cone would find the same, at many times the cost. */
static bool loses_tally(MoveChecker *checker, const Step *const *move, size_t length, uint32_t row) {
    const Steps *steps = checker->steps;
    Range added = {0, 0};
    int64_t change = 0;
    checker->cone->work += TALLY_WORK * (int64_t)length;
    for (size_t i = 0; i < length; i++) {
        const Tally *from = tally_of(steps, move[i]->from, row);
        const Tally *to = move[i]->from == move[i]->to ? from : tally_of(steps, move[i]->to, row);
        if (!from && !to)
            continue;
        if (!from || !to || !from->is_exact || !to->is_exact)
            return false;
        added = (Range){added.lo + to->lo, added.hi + to->hi};
        change += to->lo - from->lo;
    }
    const Term *term = checker->cone->problem->constraints.items[steps->rows.items[row].constraint].term;
    return change != 0 && change * term_monotonicity(term, 0) <= 0 &&
           !intset_covers(term_set(term), range_add(term_part(term, 0)->bounds, added));
}

static bool loses_any_tally(MoveChecker *checker, const Step *const *move, size_t length) {
    const Steps *steps = checker->steps;
    for (size_t i = 0; i < length; i++) {
        EFFECTS_EACH (effect, steps, move[i]) {
            if (effect->opaque && loses_tally(checker, move, length, effect->row)) {
                checker->blocked[steps->rows.items[effect->row].constraint]++;
                return true;
            }
        }
    }
    return false;
}

/* Whether the cone shows all constraints to be safe; if so, `*least` is what the objective is sure to gain.
 */
static bool holds_in_cone(MoveChecker *checker, const Step *const *move, size_t length, int64_t *least) {
    Cone *cone = checker->cone;
    const Atom *atoms = checker->steps->atoms.items;
    Replacement replacements[LONGEST_NOGOOD];
    for (size_t i = 0; i < length; i++) {
        const Atom *from = &atoms[move[i]->from];
        replacements[i] = (Replacement){from->decision, from->value, atoms[move[i]->to].value};
    }
    cone_propagate(cone, replacements, length);
    *least = checker->order->objective ? -cone_shift(cone, checker->order->objective).change.hi : 0;
    VEC_EACH (shift, &cone->shifts) {
        uint32_t constraint = cone->problem->constraint_of[shift->term->id];
        if (constraint == NO_INDEX || (shift->before.hi > 0 && shift_is_safe(shift)))
            continue;
        checker->blocked[constraint] += shift->before.hi > 0;
        return false;
    }
    return true;
}

Gain move_check(MoveChecker *checker, const Step *const *move, size_t length) {
    checker->tried++;
    checker->cone->work += MOVE_WORK;
    Estimate estimate = estimate_of(checker, move, length);
    if (estimate.must_lose)
        return GAIN_NONE;
    int64_t least = estimate.objective.lo;
    Gain on_tie = least > 0 ? GAIN_NONE : gain_on_a_tie(checker, move, length);
    if (estimate.objective.hi == 0 && on_tie == GAIN_NONE)
        return GAIN_NONE;
    bool settled = estimate.safe && (least > 0 || on_tie != GAIN_NONE);
    for (size_t i = 0; i < length; i++)
        settled &= move[i]->is_screened;
    if (!settled && (loses_any_tally(checker, move, length) || !holds_in_cone(checker, move, length, &least)))
        return GAIN_NONE;
    return least > 0 ? GAIN_OBJECTIVE : least == 0 ? on_tie : GAIN_NONE;
}
