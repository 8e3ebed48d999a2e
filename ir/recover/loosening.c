/* Variables that are only bounded: the Boolean of a half reification, an objective with `s + d <= makespan`.
 *
 * Say that every constraint either bounds v from above or can only gain from a larger v, and so can the
 * objective. Then in any solution v can be raised to its least bound, and v may be replaced by that bound.
 * The same holds downwards. Each bounding constraint serves one variable, and the substitution breaks cycles,
 * so all the variables can be moved in turn. */
#include "ir/recover/recovery.h"

enum { WANTS_UP = 1, WANTS_DOWN = 2, WANTS_BOTH = 3 };
enum { UNFIT, FIT_IN_OBJECTIVE, FIT_UNSEARCHED, FIT_INTRODUCED, FIT_OBJECTIVE };

/* An occurrence of a variable for which a constraint can be solved. */
typedef struct {
    uint32_t constraint;
    uint32_t decision;
    const Term *operand; /* of the constraint, read as a disjunction */
    uint8_t wants;
} Occurrence;

typedef struct {
    Recovery *recovery;
    VEC(Occurrence) occurrences; /* in the order of the constraints */
    uint8_t *wants;              /* per term, from all other occurrences */
    uint8_t *objective_wants;    /* per term */
    uint8_t *shared_wants;       /* per decision, from the occurrences beside other unsearched decisions */
    uint8_t *direction;          /* per decision */
    uint8_t *fitness;            /* per decision */
} Loosening;

static uint8_t turned(uint8_t wants, int monotonicity) {
    if (monotonicity == 0)
        return wants ? WANTS_BOTH : 0;
    return monotonicity > 0 || wants == WANTS_BOTH || wants == 0 ? wants : WANTS_BOTH - wants;
}

static void push_down(const Store *store, uint8_t *wants, size_t count) {
    for (size_t id = count; id-- > 0;) {
        const Term *term = store->terms.items[id];
        for (size_t i = 0; wants[id] && i < term->count; i++)
            wants[term_part(term, i)->id] |= turned(wants[id], term_monotonicity(term, i));
    }
}

static void note(Loosening *loosening, uint32_t constraint, const Term *operand, const Term *term,
                 uint8_t wants) {
    if (term->op == OP_VAR)
        VEC_PUSH(&loosening->occurrences, (Occurrence){constraint, term->support[0], operand, wants});
    else
        loosening->wants[term->id] |= wants;
}

static void scan_operand(Loosening *loosening, uint32_t constraint, const Term *operand) {
    int rising = operand->op == OP_IN ? term_monotonicity(operand, 0) : 0;
    const Term *sum = rising && term_part(operand, 0)->op == OP_SUM ? term_part(operand, 0) : NULL;
    const Term *negated = term_negated(operand);
    if (!term_is_bool(operand))
        loosening->wants[operand->id] |= WANTS_UP;
    else if (!sum)
        note(loosening, constraint, operand, negated ? negated : operand, negated ? WANTS_DOWN : WANTS_UP);
    for (size_t i = 0; sum && i < sum->count; i++) {
        uint8_t wants = turned(WANTS_UP, rising * sign64(sum->parts[i].coef));
        if (abs64(sum->parts[i].coef) == 1)
            note(loosening, constraint, operand, term_part(sum, i), wants);
        else
            loosening->wants[term_part(sum, i)->id] |= wants;
    }
}

/* A maximum of integers is a constraint if its bounds are 0 and 1, so an operand need not be a Boolean. */
static size_t operand_count(const Term *constraint) {
    return constraint->op == OP_MAX ? constraint->count : 1;
}

static const Term *operand_of(const Term *constraint, size_t i) {
    return constraint->op == OP_MAX ? term_part(constraint, i) : constraint;
}

static void scan(Loosening *loosening) {
    const Problem *problem = loosening->recovery->problem;
    for (uint32_t i = 0; i < problem->constraints.count; i++)
        for (size_t k = 0; k < operand_count(problem->constraints.items[i].term); k++)
            scan_operand(loosening, i, operand_of(problem->constraints.items[i].term, k));
    push_down(&problem->store, loosening->wants, problem->store.terms.count);
    if (problem->objective) {
        loosening->objective_wants[problem->objective->id] = WANTS_DOWN;
        push_down(&problem->store, loosening->objective_wants, problem->objective->id + 1);
    }
}

static void find_shared(Loosening *loosening) {
    const Occurrence *last = NULL;
    VEC_EACH (occurrence, &loosening->occurrences) {
        if (!is_unsearched(loosening->recovery,
                           store_at(loosening->recovery->store, occurrence->decision)->decl))
            continue;
        if (last && last->constraint == occurrence->constraint) {
            loosening->shared_wants[last->decision] |= last->wants;
            loosening->shared_wants[occurrence->decision] |= occurrence->wants;
        }
        last = occurrence;
    }
}

static void judge(Loosening *loosening, const Decision *decision) {
    const Recovery *recovery = loosening->recovery;
    uint32_t index = decision->term->support[0];
    uint8_t gain = loosening->objective_wants[decision->term->id];
    uint8_t wants = gain | loosening->wants[decision->term->id];
    bool introduced =
        decision_decl(recovery, index)->introduced && recovery->position[decision->decl] == NO_INDEX;
    if (!wants && introduced && term_is_bool(decision->term))
        wants = WANTS_UP;
    /* It is a consequence of the constraints in which it is the only variable that the search leaves out. */
    if (!wants && is_unsearched(recovery, decision->decl))
        wants = loosening->shared_wants[index];
    if (!wants || wants == WANTS_BOTH || decision->domain.count != 1 || decision->kind > DECISION_BOOL)
        return;
    loosening->direction[index] = wants;
    loosening->fitness[index] = decision->decl == recovery->objective_decl ? FIT_OBJECTIVE
                                : introduced                               ? FIT_INTRODUCED
                                : is_unsearched(recovery, decision->decl)  ? FIT_UNSEARCHED
                                : gain                                     ? FIT_IN_OBJECTIVE
                                                                           : UNFIT;
}

static bool is_bound(const Loosening *loosening, const Occurrence *occurrence) {
    return loosening->fitness[occurrence->decision] &&
           occurrence->wants != loosening->direction[occurrence->decision];
}

static uint32_t search_position(const Recovery *recovery, uint32_t decision) {
    uint32_t decl = store_at(recovery->store, decision)->decl;
    return recovery->annotated.count ? recovery->position[decl] : decl;
}

/* Whether the objective pushes another variable against the same inequality, as it does a knapsack's items.
 * Then neither follows from the other, even if only this one has a unit coefficient. */
static bool has_rival(const Loosening *loosening, const Occurrence *occurrence) {
    const Term *operand = occurrence->operand;
    const Term *sum = operand->op == OP_IN ? term_part(operand, 0) : NULL;
    for (size_t i = 0; sum && i < sum->count; i++) {
        const Term *part = term_part(sum, i);
        uint8_t pushed = turned(WANTS_DOWN, term_monotonicity(operand, 0) * sign64(sum->parts[i].coef));
        if (part->op == OP_VAR && part->support[0] != occurrence->decision &&
            loosening->objective_wants[part->id] == pushed)
            return true;
    }
    return false;
}

/* The variable that the constraint of occurrences [first, end) bounds, or NO_INDEX. One that the search names
 * must come after the others: if it comes before them it is a choice, not a consequence. */
static uint32_t owner_of(const Loosening *loosening, const Occurrence *first, const Occurrence *end) {
    uint32_t owner = NO_INDEX;
    uint8_t best = UNFIT;
    for (const Occurrence *at = first; at < end; at++) {
        if (!is_bound(loosening, at) || loosening->fitness[at->decision] < best)
            continue;
        owner = loosening->fitness[at->decision] > best ? at->decision : NO_INDEX;
        best = loosening->fitness[at->decision];
    }
    for (const Occurrence *at = first; at < end && owner != NO_INDEX && best == FIT_IN_OBJECTIVE; at++) {
        uint32_t position = search_position(loosening->recovery, at->decision);
        if ((position != NO_INDEX && position > search_position(loosening->recovery, owner)) ||
            (at->decision == owner && has_rival(loosening, at)))
            owner = NO_INDEX;
    }
    return owner;
}

static void assign_constraints(Loosening *loosening, uint32_t *owners) {
    const Occurrence *all = loosening->occurrences.items;
    for (size_t first = 0, end = 0; first < loosening->occurrences.count; first = end) {
        while (end < loosening->occurrences.count && all[end].constraint == all[first].constraint)
            end++;
        owners[all[first].constraint] = owner_of(loosening, all + first, all + end);
    }
    VEC_EACH (occurrence, &loosening->occurrences)
        if (is_bound(loosening, occurrence) && owners[occurrence->constraint] != occurrence->decision)
            loosening->fitness[occurrence->decision] = UNFIT;
}

/* Whether the constraint holds by another of its operands. */
static const Term *otherwise(Store *store, const Term *constraint, const Term *operand) {
    Terms others = {0};
    for (size_t i = 0; i < operand_count(constraint); i++)
        if (operand_of(constraint, i) != operand)
            VEC_PUSH(&others, operand_of(constraint, i));
    const Term *result = term_extremum(store, OP_MAX, others.items, others.count);
    VEC_FREE(&others);
    return term_is_bool(result) ? result : term_between(store, result, 1, INFINITE);
}

/* The bound that the constraint puts on the variable, or NULL. `far` is the end of its domain that it wants.
 */
static const Term *bound_of(Store *store, const Term *constraint, const Occurrence *occurrence, int64_t far) {
    const Term *variable = store_at(store, occurrence->decision)->term;
    const Term *excused = otherwise(store, constraint, occurrence->operand);
    if (occurrence->operand->op != OP_IN)
        return occurrence->wants == WANTS_DOWN ? excused : term_not(store, excused);
    const Term *sum = term_part(occurrence->operand, 0);
    Range range = term_set(occurrence->operand).ranges[0];
    int64_t limit = is_infinite(range.hi) ? range.lo : range.hi;
    int64_t coef = (occurrence->wants == WANTS_UP) == is_infinite(range.hi) ? 1 : -1;
    const Term *bound = term_add(store, term_linear(store, -coef, sum, coef * limit), variable);
    if (excused == store->zero || is_infinite(far))
        return excused == store->zero ? bound : NULL;
    return term_element(store, excused, 0, (const Term *[]){bound, term_const(store, far)}, 2);
}

static int compare_occurrences(const void *left, const void *right) {
    const Occurrence *a = left;
    const Occurrence *b = right;
    int order = compare64(a->decision, b->decision);
    order = order ? order : compare64(a->constraint, b->constraint);
    return order ? order : compare64(a->operand->id, b->operand->id);
}

/* The occurrences are the bounds of one variable. */
static const Term *tightest_bound(Loosening *loosening, const Occurrence *first, size_t count) {
    Store *store = loosening->recovery->store;
    bool up = loosening->direction[first->decision] == WANTS_UP;
    int64_t far =
        up ? decision_bounds(store, first->decision).hi : decision_bounds(store, first->decision).lo;
    const Term **bounds = scratch_terms(store, count + 1);
    for (size_t i = 0; i < count; i++) {
        bounds[i] = bound_of(store, loosening->recovery->problem->constraints.items[first[i].constraint].term,
                             &first[i], far);
        if (!bounds[i] || !recovery_continues(loosening->recovery))
            return NULL;
    }
    if (!is_infinite(far))
        bounds[count++] = term_const(store, far);
    return term_extremum(store, up ? OP_MIN : OP_MAX, bounds, count);
}

static void build_bounds(Loosening *loosening, const Term **replacements) {
    size_t count = 0;
    VEC_EACH (occurrence, &loosening->occurrences)
        if (is_bound(loosening, occurrence))
            loosening->occurrences.items[count++] = *occurrence;
    loosening->occurrences.count = count;
    VEC_SORT(&loosening->occurrences, compare_occurrences);
    const Occurrence *all = loosening->occurrences.items;
    for (size_t first = 0, end = 0; first < count && recovery_continues(loosening->recovery); first = end) {
        while (end < count && all[end].decision == all[first].decision)
            end++;
        ArenaMark mark = arena_mark(&loosening->recovery->store->scratch);
        replacements[all[first].decision] = tightest_bound(loosening, all + first, end - first);
        arena_rewind(&loosening->recovery->store->scratch, mark);
    }
}

bool loosen_bounded(Recovery *recovery) {
    Store *store = recovery->store;
    ArenaMark mark = arena_mark(&recovery->arena);
    Loosening loosening = {.recovery = recovery,
                           .wants = ARENA_NEW(&recovery->arena, uint8_t, store->terms.count),
                           .objective_wants = ARENA_NEW(&recovery->arena, uint8_t, store->terms.count),
                           .shared_wants = ARENA_NEW(&recovery->arena, uint8_t, store->decisions.count),
                           .direction = ARENA_NEW(&recovery->arena, uint8_t, store->decisions.count),
                           .fitness = ARENA_NEW(&recovery->arena, uint8_t, store->decisions.count)};
    scan(&loosening);
    find_shared(&loosening);
    VEC_EACH (decision, &store->decisions)
        judge(&loosening, decision);
    Substitution substitution;
    substitution_begin(&substitution, recovery, false);
    assign_constraints(&loosening, substitution.owners);
    build_bounds(&loosening, substitution.replacements);
    VEC_FREE(&loosening.occurrences);
    arena_rewind(&recovery->arena, mark);
    return substitution_finish(&substitution, recovery);
}
