/* `y = if a then b else c endif` is compiled to the clauses `not a or y = b` and `a or y = c`. Where such
 * clauses leave no case open, y is no decision but stands for the choice. */
#include "ir/recover/recovery.h"

enum { CASE_LIMIT = 16, LITERAL_LIMIT = 16, SPLIT_LIMIT = 64 };

/* A clause that has the decision equal to `value`, unless another of its literals holds. */
typedef struct {
    uint32_t decision, constraint;
    size_t slot; /* of the equation */
    const Term *value;
    bool is_shared; /* it applies together with another case, and so says more than the choice does */
} Case;

typedef VEC(Case) Cases;

typedef struct {
    Store *store;
    const Constraint *constraints;
    Case *cases;
    size_t count;
    int splits_left;
} Chooser;

static bool may_be_result(const Recovery *recovery, const Term *term) {
    const Decision *decision = term->op == OP_VAR ? store_at(recovery->store, term->support[0]) : NULL;
    if (!decision || decision->kind != DECISION_INT || recovery->position[decision->decl] != NO_INDEX)
        return false;
    for (const Numbering *numbering = recovery->problem->numberings; numbering; numbering = numbering->next)
        for (size_t i = 0; i < numbering->count; i++)
            if (numbering->successors[i] == term)
                return false;
    return true;
}

/* The one value at which a literal on one decision holds, or NULL. */
static const Term *sole_value(Store *store, const Term *literal) {
    if (!term_is_unary(store, literal)) {
        bool is_one = literal->op == OP_IN && term_part(literal, 0)->op == OP_VAR;
        Range range = is_one && term_set(literal).count == 1
                          ? range_meet(term_set(literal).ranges[0], term_part(literal, 0)->bounds)
                          : ANY_VALUE;
        return range.lo == range.hi ? term_const(store, range.lo) : NULL;
    }
    const Decision *decision = store_at(store, literal->support[0]);
    int64_t truths[SMALL_SPAN];
    term_values(store, literal, literal->support[0], truths);
    int64_t found = 0;
    size_t count = 0;
    VALUES_EACH (v, decision->domain) {
        found = truths[v - decision->term->bounds.lo] ? v : found;
        count += truths[v - decision->term->bounds.lo] != 0;
    }
    return count == 1 ? term_const(store, found) : NULL;
}

/* Values are left to `value_of`, since most of these cases come to nothing. */
static void add_cases(const Recovery *recovery, uint32_t index, Cases *cases) {
    const Term *clause = recovery->problem->constraints.items[index].term;
    for (size_t slot = 0; slot < clause->count; slot++) {
        const Term *literal = term_part(clause, slot);
        const Term *sum = equated_sum(literal);
        if (literal->arity == 1 &&
            may_be_result(recovery, problem_variable(recovery->problem, literal->support[0])))
            VEC_PUSH(cases, (Case){literal->support[0], index, slot, NULL, false});
        for (size_t i = 0; sum && literal->arity > 1 && i < sum->count; i++)
            if (abs64(sum->parts[i].coef) == 1 && may_be_result(recovery, term_part(sum, i)))
                VEC_PUSH(cases, (Case){term_part(sum, i)->support[0], index, slot, NULL, false});
    }
}

/* NULL if the literal is no equation after all. */
static const Term *value_of(const Chooser *chooser, const Case *own) {
    Store *store = chooser->store;
    const Term *literal = term_part(chooser->constraints[own->constraint].term, own->slot);
    if (literal->arity == 1)
        return sole_value(store, literal);
    const Term *sum = term_part(literal, 0);
    const Term *variable = store_at(store, own->decision)->term;
    int64_t coef = 0;
    for (size_t i = 0; i < sum->count; i++)
        coef = term_part(sum, i) == variable ? sum->parts[i].coef : coef;
    return term_add(store, variable, term_linear(store, -coef, sum, coef * term_set(literal).ranges[0].lo));
}

/* Whether a case applies where `path` holds: `zero` if never, `one` if always, else a literal that is open.
 */
static const Term *status_of(Chooser *chooser, const Case *own, const Term *path) {
    Store *store = chooser->store;
    const Term *clause = chooser->constraints[own->constraint].term;
    const Term *status = store->one;
    for (size_t i = 0; i < clause->count; i++) {
        const Term *literal = term_part(clause, i);
        if (i == own->slot || term_and(store, path, literal) == store->zero)
            continue;
        if (term_and(store, path, term_not(store, literal)) == store->zero)
            return store->zero;
        status = status == store->one ? literal : status;
    }
    return status;
}

/* The decision's value where `path` holds; NULL if the cases may leave it open. */
static const Term *choice_under(Chooser *chooser, const Term *path) {
    Store *store = chooser->store;
    const Term *statuses[CASE_LIMIT];
    const Term *open = NULL;
    for (size_t i = 0; i < chooser->count; i++)
        statuses[i] = status_of(chooser, &chooser->cases[i], path);
    for (size_t i = 0; i < chooser->count; i++) {
        open = !open && statuses[i]->op != OP_CONST ? statuses[i] : open;
        if (statuses[i] != store->one)
            continue;
        for (size_t k = 0; k < chooser->count; k++)
            chooser->cases[k].is_shared |= k != i && statuses[k] != store->zero;
        return chooser->cases[i].value;
    }
    if (!open || --chooser->splits_left < 0)
        return NULL;
    const Term *values[2] = {choice_under(chooser, term_and(store, path, term_not(store, open)))};
    values[1] = values[0] ? choice_under(chooser, term_and(store, path, open)) : NULL;
    return values[1] ? term_element(store, open, 0, values, 2) : NULL;
}

/* A copy of one of several small decisions is likely a label. As a decision it follows a permutation of
 * values, which would not be seen through the choice. */
static bool is_label(const Chooser *chooser) {
    for (const Case *own = chooser->cases; own < chooser->cases + chooser->count; own++)
        if (own->value->op != OP_VAR || !term_is_unary(chooser->store, own->value))
            return false;
    return true;
}

static void try_decision(Recovery *recovery, Substitution *substitution, Case *cases, size_t count) {
    Store *store = recovery->store;
    StoreMark mark = store_mark(store);
    Chooser chooser = {store, recovery->problem->constraints.items, cases, 0, SPLIT_LIMIT};
    for (size_t i = 0; i < count; i++) {
        cases[i].value = value_of(&chooser, &cases[i]);
        if (cases[i].value)
            cases[chooser.count++] = cases[i];
    }
    const Term *choice = chooser.count > 1 && !is_label(&chooser) ? choice_under(&chooser, store->one) : NULL;
    if (!choice || !choice->is_expressible || store->overflow) {
        store_rewind(store, mark);
        return;
    }
    substitution->replacements[cases->decision] = choice;
    for (size_t i = 0; i < chooser.count; i++)
        if (!cases[i].is_shared)
            substitution->owners[cases[i].constraint] = cases->decision;
}

static int compare_cases(const void *left, const void *right) {
    const Case *a = left;
    const Case *b = right;
    int order = compare64(a->decision, b->decision);
    order = order ? order : compare64(a->constraint, b->constraint);
    return order ? order : compare64((int64_t)a->slot, (int64_t)b->slot);
}

void eliminate_by_cases(Recovery *recovery) {
    Cases cases = {0};
    for (uint32_t i = 0; i < recovery->problem->constraints.count; i++) {
        const Term *term = recovery->problem->constraints.items[i].term;
        if (term->op == OP_MAX && term->count <= LITERAL_LIMIT && term_has_only_bools(term))
            add_cases(recovery, i, &cases);
    }
    VEC_SORT(&cases, compare_cases);
    Substitution substitution;
    substitution_begin(&substitution, recovery, true);
    for (size_t first = 0, end = 0; first < cases.count && recovery_continues(recovery); first = end) {
        while (end < cases.count && cases.items[end].decision == cases.items[first].decision)
            end++;
        if (end - first > 1 && end - first <= CASE_LIMIT)
            try_decision(recovery, &substitution, cases.items + first, end - first);
    }
    VEC_FREE(&cases);
    substitution_finish(&substitution, recovery);
}
