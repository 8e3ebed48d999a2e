#include "rewrite/nogoods/judge.h"

enum { MOVE_WORK = 6 };

/* What the totals of the steps' effects say. */
typedef struct {
    bool hopeless;
    bool safe;       /* no row can lose */
    Range objective; /* its gain */
} Estimate;

void move_judge_init(MoveJudge *judge, const Steps *steps, const Order *order, Cone *cone) {
    *judge = (MoveJudge){.steps = steps,
                         .order = order,
                         .cone = cone,
                         .gains = heap_array(steps->rows.count, sizeof(Range)),
                         .tie_sums = heap_array(order->sums.count, sizeof(int64_t)),
                         .blocked = heap_array(cone->problem->roots.count, sizeof(size_t))};
}

void move_judge_free(MoveJudge *judge) {
    free(judge->gains);
    free(judge->tie_sums);
    free(judge->blocked);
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

static void add_gains(MoveJudge *judge, const Step *const *move, size_t length, size_t index) {
    const Steps *steps = judge->steps;
    EFFECTS_EACH (effect, steps, move[index]) {
        int64_t hope = effect->worst;
        for (uint32_t i = 0; i < effect->joint_count; i++) {
            const Joint *joint = &steps->joints.items[effect->first_joint + i];
            if (is_helped(steps, joint, move, length, index))
                hope = min64(hope + joint->width, effect->best);
        }
        judge->gains[effect->row].lo += effect->worst;
        judge->gains[effect->row].hi += hope;
        judge->cone->work += 2 + 2 * (int64_t)effect->joint_count;
    }
}

static Estimate estimate_of(MoveJudge *judge, const Step *const *move, size_t length) {
    const Steps *steps = judge->steps;
    for (size_t i = 0; i < length; i++)
        add_gains(judge, move, length, i);
    Estimate estimate = {false, true, judge->gains[OBJECTIVE_ROW]};
    for (size_t i = 0; i < length; i++) {
        EFFECTS_EACH (effect, steps, move[i]) {
            Range *gain = &judge->gains[effect->row];
            if (gain->hi < 0 && effect->row != OBJECTIVE_ROW && estimate.objective.hi >= 0)
                judge->blocked[steps->rows.items[effect->row].root]++;
            estimate.hopeless |= gain->hi < 0;
            estimate.safe &= gain->lo >= 0;
            *gain = (Range){0, 0};
        }
    }
    return estimate;
}

/* The sign of the change in the first tie-break that changes; +1 if that cannot be told. */
static int tie_break_change(MoveJudge *judge, const Step *const *move, size_t length) {
    const Steps *steps = judge->steps;
    bool exact = true;
    for (size_t i = 0; i < length; i++) {
        const Atom *from = &steps->atoms.items[move[i]->from];
        const Share *before = steps->shares.items + from->first_share;
        const Share *after = steps->shares.items + steps->atoms.items[move[i]->to].first_share;
        for (size_t j = 0; j < from->share_count; j++) {
            int64_t *total = &judge->tie_sums[before[j].sum];
            *total = checked_add(*total, after[j].value - before[j].value);
            exact &= !is_infinite(*total) && !is_infinite(after[j].value) && !is_infinite(before[j].value);
        }
        judge->cone->work += from->share_count;
    }
    Share first = {NO_INDEX, 0};
    for (size_t i = 0; i < length; i++) {
        const Atom *from = &steps->atoms.items[move[i]->from];
        for (size_t j = 0; j < from->share_count; j++) {
            uint32_t sum = steps->shares.items[from->first_share + j].sum;
            if (judge->tie_sums[sum] && sum < first.sum)
                first = (Share){sum, judge->tie_sums[sum]};
            judge->tie_sums[sum] = 0;
        }
    }
    return exact ? sign64(first.value) : 1;
}

static bool improves_keys(const MoveJudge *judge, const Step *const *move, size_t length) {
    const Atom *atoms = judge->steps->atoms.items;
    uint32_t first = NO_INDEX;
    bool improves = false;
    for (size_t i = 0; i < length; i++) {
        const Atom *from = &atoms[move[i]->from];
        if (move[i]->from != move[i]->to && judge->order->rank[from->decision] < first) {
            first = judge->order->rank[from->decision];
            const Branch *key = &judge->order->keys.items[first];
            improves = branch_rank(key, atoms[move[i]->to].value) < branch_rank(key, from->value);
        }
    }
    return improves;
}

/* What the move gains where the objective stays the same. */
static Gain gain_on_a_tie(MoveJudge *judge, const Step *const *move, size_t length) {
    if (judge->order->keys.count == 0)
        return GAIN_NONE;
    int change = tie_break_change(judge, move, length);
    if (change)
        return change < 0 ? GAIN_TIE_BREAK : GAIN_NONE;
    return improves_keys(judge, move, length) ? GAIN_LEX : GAIN_NONE;
}

/* Whether the cone shows all roots to be safe; if so, `*least` is what the objective is sure to gain. */
static bool holds_in_cone(MoveJudge *judge, const Step *const *move, size_t length, int64_t *least) {
    Cone *cone = judge->cone;
    const Atom *atoms = judge->steps->atoms.items;
    Replacement replacements[LONGEST_NOGOOD];
    for (size_t i = 0; i < length; i++) {
        const Atom *from = &atoms[move[i]->from];
        replacements[i] = (Replacement){from->decision, from->value, atoms[move[i]->to].value};
    }
    cone_propagate(cone, replacements, length);
    *least = judge->order->objective ? -cone_shift(cone, judge->order->objective).change.hi : 0;
    VEC_EACH (shift, &cone->shifts) {
        uint32_t root = cone->problem->root_of[shift->term->id];
        if (root == NO_INDEX || (shift->before.hi > 0 && shift_is_safe(shift)))
            continue;
        judge->blocked[root] += shift->before.hi > 0;
        return false;
    }
    return true;
}

Gain move_judge(MoveJudge *judge, const Step *const *move, size_t length) {
    judge->tried++;
    judge->cone->work += MOVE_WORK;
    Estimate estimate = estimate_of(judge, move, length);
    if (estimate.hopeless)
        return GAIN_NONE;
    int64_t least = estimate.objective.lo;
    Gain on_tie = least > 0 ? GAIN_NONE : gain_on_a_tie(judge, move, length);
    if (estimate.objective.hi == 0 && on_tie == GAIN_NONE)
        return GAIN_NONE;
    bool settled = estimate.safe && (least > 0 || on_tie != GAIN_NONE);
    for (size_t i = 0; i < length; i++)
        settled &= move[i]->plain;
    if (!settled && !holds_in_cone(judge, move, length, &least))
        return GAIN_NONE;
    return least > 0 ? GAIN_OBJECTIVE : least == 0 ? on_tie : GAIN_NONE;
}
