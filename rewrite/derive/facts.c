/* Simplifying conditions by what the constraints say, which holds on every solution. */
#include "rewrite/derive/conditions.h"

enum { TRANSITIVITY_LIMIT = 24 };

/* The values that the constraints on this very term, and chains of differences, leave it. The set is in the
 * scratch arena. */
static IntSet known_values(Deriver *deriver, const Term *core) {
    Problem *problem = deriver->problem;
    Arena *scratch = &deriver->store->scratch;
    Range bounds = differences_bounds(&deriver->differences, core);
    IntSet known = intset_range(scratch, bounds.lo, bounds.hi);
    if (core->id >= problem->term_count)
        return known;
    deriver->store->work += (problem->first_use[core->id + 1] - problem->first_use[core->id]) / 2;
    USES_EACH (use, problem, core->id) {
        const Term *parent = deriver->store->terms.items[use->parent];
        if (parent->op == OP_IN && problem->constraint_of[parent->id] != NO_INDEX)
            known = intset_intersect(scratch, known, term_set(parent));
    }
    return known;
}

/* t in S, where C says t in K  ==>  true if K is in S, false if they are disjoint, or else the shorter of
 * t = v and t != v that is the same on K */
static const Term *rule_bounds(Deriver *deriver, const Term *condition) {
    Store *store = deriver->store;
    const Term *core = term_part(condition, 0);
    ArenaMark mark = arena_mark(&store->scratch);
    IntSet known = known_values(deriver, core);
    IntSet both = intset_intersect(&store->scratch, known, term_set(condition));
    IntSet rest = intset_intersect(&store->scratch, known,
                                   intset_complement(&store->scratch, term_set(condition), ANY_VALUE));
    const Term *result = both.count == 0 ? store->zero : rest.count == 0 ? store->one : condition;
    /* One equation is cheaper than a range or several. */
    if (result == condition && !term_monotonicity(condition, 0) &&
        (intset_size(both) == 1 || intset_size(rest) == 1))
        result =
            intset_size(both) == 1 ? term_in(store, core, both) : term_not(store, term_in(store, core, rest));
    arena_rewind(&store->scratch, mark);
    if (result != condition)
        use_rule(deriver, RULE_BOUNDS);
    return result;
}

/* t, where C says t = v  ==>  v */
const Term *rule_known_value(Deriver *deriver, const Term *term) {
    Store *store = deriver->store;
    if (term->op != OP_SUM || term->count < 2)
        return term;
    Affine form = term_affine(store, term);
    ArenaMark mark = arena_mark(&store->scratch);
    IntSet known = known_values(deriver, form.core);
    if (intset_size(known) == 1)
        term = by_rule(deriver, RULE_BOUNDS,
                       term_linear(store, form.scale, term_const(store, known.ranges[0].lo), form.offset));
    arena_rewind(&store->scratch, mark);
    return term;
}

/* x = y, where C says that they differ  ==>  false; and x != y  ==>  true  (Example 9) */
static const Term *rule_distinct(Deriver *deriver, const Term *condition) {
    const Term *core = term_part(condition, 0);
    if (!term_is_difference(core) || term_part(core, 0)->op != OP_VAR || term_part(core, 1)->op != OP_VAR)
        return condition;
    IntSet set = term_set(condition);
    bool is_equality = set.count == 1 && set.ranges[0].lo == 0 && set.ranges[0].hi == 0;
    bool is_inequality = set.count == 2 && intset_covers(set, (Range){-INFINITE, -1}) &&
                         intset_covers(set, (Range){1, INFINITE});
    if ((!is_equality && !is_inequality) ||
        !problem_distinct(deriver->problem, core->support[0], core->support[1]))
        return condition;
    use_rule(deriver, RULE_DISTINCT);
    return is_equality ? deriver->store->zero : deriver->store->one;
}

static const Term *unary_by_facts(Deriver *deriver, const Term *condition) {
    Store *store = deriver->store;
    const Term *known = deriver->unary_facts[condition->support[0]];
    if (!known)
        return condition;
    const Term *both = term_and(store, known, condition);
    return both == store->zero ? both : both == known ? store->one : condition;
}

const Term *simplified_by_facts(Deriver *deriver, const Term *condition) {
    Store *store = deriver->store;
    if (problem_has_constraint(deriver->problem, condition))
        return store->one;
    if (condition->op == OP_IN) {
        condition = rule_bounds(deriver, condition);
        return condition->op == OP_IN ? rule_distinct(deriver, condition) : condition;
    }
    if (term_is_unary(store, condition))
        return unary_by_facts(deriver, condition);
    if (condition->op != OP_MAX || condition->size == UINT8_MAX)
        return condition;
    ArenaMark mark = arena_mark(&store->scratch);
    const Term **operands = ARENA_NEW(&store->scratch, const Term *, condition->count);
    for (size_t i = 0; i < condition->count; i++)
        operands[i] = term_is_bool(term_part(condition, i))
                          ? simplified_by_facts(deriver, term_part(condition, i))
                          : term_part(condition, i);
    condition = term_extremum(store, OP_MAX, operands, condition->count);
    arena_rewind(&store->scratch, mark);
    return condition;
}

/* left - right <= most */
typedef struct {
    const Term *left, *right;
    int64_t most;
} Gap;

static bool read_gap(const Term *condition, Gap *gap) {
    int rising = condition->op == OP_IN ? term_monotonicity(condition, 0) : 0;
    if (!rising || !term_is_difference(term_part(condition, 0)))
        return false;
    const Term *core = term_part(condition, 0);
    Range range = term_set(condition).ranges[0];
    *gap = (Gap){term_part(core, rising > 0), term_part(core, rising < 0), rising < 0 ? range.hi : -range.lo};
    return true;
}

/* x <= y, where C says that they differ  ==>  x < y  (Example 9) */
const Term *rule_distinct_strict(Deriver *deriver, const Term *literal) {
    Gap gap;
    if (!read_gap(literal, &gap) || gap.most != 0 || gap.left->op != OP_VAR || gap.right->op != OP_VAR ||
        !problem_distinct(deriver->problem, gap.left->support[0], gap.right->support[0]))
        return literal;
    use_rule(deriver, RULE_DISTINCT);
    return term_lt(deriver->store, gap.left, gap.right);
}

/* The greatest that left - right can be, by the constraints and by the conjuncts other than `skipped`. */
static int64_t greatest_gap(Deriver *deriver, const Terms *conjuncts, size_t skipped, const Term *left,
                            const Term *right) {
    Store *store = deriver->store;
    Affine form = term_affine(store, term_sub(store, left, right));
    ArenaMark mark = arena_mark(&store->scratch);
    IntSet known = known_values(deriver, form.core);
    int64_t most =
        known.count ? checked_add(range_scale(intset_bounds(known), form.scale).hi, form.offset) : INFINITE;
    arena_rewind(&store->scratch, mark);
    for (size_t i = 0; i < conjuncts->count; i++) {
        Gap gap;
        if (i != skipped && read_gap(conjuncts->items[i], &gap) && gap.left == left && gap.right == right)
            most = min64(most, gap.most);
    }
    return most;
}

/* Whether another conjunct and one more step give `wanted`. */
static bool follows(Deriver *deriver, const Terms *conjuncts, size_t skipped, Gap wanted) {
    for (size_t i = 0; i < conjuncts->count; i++) {
        Gap step;
        if (i == skipped || !read_gap(conjuncts->items[i], &step) ||
            (step.left != wanted.left && step.right != wanted.right))
            continue;
        int64_t rest = step.left == wanted.left
                           ? greatest_gap(deriver, conjuncts, skipped, step.right, wanted.right)
                           : greatest_gap(deriver, conjuncts, skipped, wanted.left, step.left);
        if (checked_add(step.most, rest) <= wanted.most)
            return true;
    }
    return false;
}

/* x - y <= a and y - z <= b, by a conjunct and by another or C  ==>  x - z <= a + b is dropped  (Example 11)
 */
bool rule_transitivity(Deriver *deriver, Terms *conjuncts) {
    for (size_t i = conjuncts->count; i-- > 0 && conjuncts->count <= TRANSITIVITY_LIMIT;) {
        Gap gap;
        if (!read_gap(conjuncts->items[i], &gap))
            continue;
        if (follows(deriver, conjuncts, i, (Gap){gap.right, gap.left, -gap.most - 1}))
            return false;
        if (follows(deriver, conjuncts, i, gap)) {
            use_rule(deriver, RULE_TRANSITIVITY);
            conjuncts->items[i] = VEC_LAST(conjuncts);
            conjuncts->count--;
        }
    }
    return true;
}
