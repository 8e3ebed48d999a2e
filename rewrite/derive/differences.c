#include "rewrite/derive/differences.h"

/* Constraints past these limits are left out, which only weakens the bounds. */
enum { NODE_LIMIT = 128, DIFFERENCE_LIMIT = 1024, ROUNDS = 16, PART_LIMIT = 4 };

static void add_difference(Differences *differences, const Term *from, const Term *to, int64_t most) {
    uint32_t *ends[] = {&differences->nodes[from->support[0]], &differences->nodes[to->support[0]]};
    if (is_infinite(most) || differences->all.count == DIFFERENCE_LIMIT ||
        differences->node_count + !*ends[0] + !*ends[1] > NODE_LIMIT)
        return;
    for (size_t i = 0; i < 2; i++)
        *ends[i] = *ends[i] ? *ends[i] : (uint32_t)++differences->node_count;
    VEC_PUSH(&differences->all, (Difference){*ends[0], *ends[1], most});
}

void differences_init(Differences *differences, Problem *problem) {
    *differences = (Differences){.problem = problem,
                                 .nodes = heap_array(problem->store.decisions.count, sizeof(uint32_t)),
                                 .greatest = heap_array(NODE_LIMIT + 1, sizeof(int64_t *))};
    VEC_EACH (constraint, &problem->constraints) {
        const Term *sum = constraint->term->op == OP_IN ? term_part(constraint->term, 0) : NULL;
        if (!sum || !term_is_difference(sum) || term_part(sum, 0)->op != OP_VAR ||
            term_part(sum, 1)->op != OP_VAR)
            continue;
        Range range = intset_bounds(term_set(constraint->term));
        add_difference(differences, term_part(sum, 0), term_part(sum, 1), range.hi);
        add_difference(differences, term_part(sum, 1), term_part(sum, 0), -range.lo);
    }
}

void differences_free(Differences *differences) {
    for (size_t i = 0; i <= differences->node_count; i++)
        free(differences->greatest[i]);
    free((void *)differences->greatest);
    free(differences->nodes);
    VEC_FREE(&differences->all);
}

/* Shortest paths, by sweeps in alternating directions. A path that is not the shortest is still a bound. */
static const int64_t *paths_from(Differences *differences, uint32_t node) {
    if (differences->greatest[node])
        return differences->greatest[node];
    int64_t *most = differences->greatest[node] = heap_array(differences->node_count + 1, sizeof(int64_t));
    for (size_t i = 0; i <= differences->node_count; i++)
        most[i] = i == node ? 0 : INFINITE;
    size_t count = differences->all.count;
    bool changed = true;
    for (int round = 0; round < ROUNDS && changed; round++) {
        changed = false;
        for (size_t i = 0; i < count; i++) {
            const Difference *step = &differences->all.items[round % 2 ? count - 1 - i : i];
            int64_t length = checked_add(most[step->from], step->most);
            if (length >= most[step->to] || is_infinite(length))
                continue;
            most[step->to] = length;
            changed = true;
        }
        differences->problem->store.work += (int64_t)count / 4;
    }
    return most;
}

static int64_t greatest_difference(Differences *differences, const Term *a, const Term *b) {
    if ((b->op == OP_MAX && term_has_part(b, a)) || (a->op == OP_MIN && term_has_part(a, b)))
        return 0;
    if (a->op != OP_VAR || b->op != OP_VAR)
        return INFINITE;
    uint32_t from = differences->nodes[a->support[0]];
    uint32_t to = differences->nodes[b->support[0]];
    return from && to ? paths_from(differences, from)[to] : INFINITE;
}

/* Of a sum whose parts i and j have opposite coefficients. */
static Range bounds_by_pair(Differences *differences, const Term *sum, size_t i, size_t j) {
    Range gap = {-greatest_difference(differences, term_part(sum, j), term_part(sum, i)),
                 greatest_difference(differences, term_part(sum, i), term_part(sum, j))};
    if (gap.lo > gap.hi || (is_infinite(gap.lo) && is_infinite(gap.hi)))
        return ANY_VALUE;
    Range range = range_add((Range){sum->constant, sum->constant}, range_scale(gap, sum->parts[i].coef));
    for (size_t k = 0; k < sum->count; k++)
        if (k != i && k != j)
            range = range_add(range, range_scale(term_part(sum, k)->bounds, sum->parts[k].coef));
    return range;
}

Range differences_bounds(Differences *differences, const Term *term) {
    Range range = term->bounds;
    for (size_t i = 0; term->op == OP_SUM && term->count <= PART_LIMIT && i < term->count; i++)
        for (size_t j = 0; j < i; j++)
            if (term->parts[i].coef == -term->parts[j].coef)
                range = range_meet(range, bounds_by_pair(differences, term, i, j));
    return range.lo <= range.hi ? range : term->bounds;
}
