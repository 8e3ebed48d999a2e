/* Conditions that must hold, as clauses and plain constraints. */
#include "emit/lower/lowering.h"

enum {
    MOST_MULTIPLIED = 3, /* operands of an `and` inside a clause that each get a copy of the clause */
    MOST_COPIED = 32,    /* literals of such a clause; more are first given one variable */
};

/* Whether the operand has an integer variable, and would need a new Boolean one. */
static bool is_integer_only(Lowering *lowering, const Term *operand) {
    Literal literal;
    const Term *through = view_of(lowering, term_affine(lowering->store, operand).core).through;
    return through && range_span(through->bounds) == 2 && !literal_known(lowering, operand, &literal);
}

static void post_clause(Lowering *lowering, const Term *const *operands, size_t count) {
    if (count == 2 && is_integer_only(lowering, operands[0]) && is_integer_only(lowering, operands[1])) {
        Linear linear = {.constant = 1};
        linear_add(lowering, &linear, -1, operands[0]);
        linear_add(lowering, &linear, -1, operands[1]);
        linear_post(lowering, &linear, RELATION_LE, NULL);
        return;
    }
    Literal *literals = ARENA_NEW(&lowering->store->scratch, Literal, count);
    for (size_t i = 0; i < count; i++)
        literals[i] = lower_literal(lowering, operands[i]);
    post_literals(lowering, literals, count);
}

/* Whether the term is a condition on an integer that no Boolean variable says already. */
static bool is_new_condition(Lowering *lowering, const Term *term) {
    Literal literal;
    const Term *core = term_affine(lowering->store, term).core;
    bool is_member = core->op == OP_VAR && term_is_logical(lowering->store, core);
    return !is_member && !literal_known(lowering, term, &literal);
}

static Op connective_of(const Term *term) {
    const Term *negated = term_negated(term);
    Op op = (negated ? negated : term)->op;
    return !negated || (op != OP_MIN && op != OP_MAX) ? op : op == OP_MIN ? OP_MAX : OP_MIN;
}

/* Two nests may share their parts, and multiplying out both would double the clauses at each level. */
static bool is_short(const Terms *conjuncts) {
    size_t nests = 0;
    VEC_EACH (conjunct, conjuncts)
        nests += connective_of(*conjunct) == OP_MAX && (*conjunct)->size > MOST_COPIED;
    return conjuncts->count >= 2 && conjuncts->count <= MOST_MULTIPLIED && nests <= 1;
}

/* If just one operand is a short `and` without a variable, takes it out and lists its own operands. */
static bool take_conjunction(Lowering *lowering, Terms *operands, Terms *conjuncts) {
    const Term **found = NULL;
    VEC_EACH (operand, operands) {
        Literal literal;
        if (connective_of(*operand) != OP_MIN || literal_known(lowering, *operand, &literal))
            continue;
        conjuncts->count = 0;
        term_operands(lowering->store, OP_MIN, *operand, conjuncts);
        if (is_short(conjuncts) && found)
            return false;
        found = is_short(conjuncts) ? operand : found;
    }
    if (!found)
        return false;
    conjuncts->count = 0;
    term_operands(lowering->store, OP_MIN, *found, conjuncts);
    *found = VEC_LAST(operands);
    operands->count--;
    return true;
}

/* Posts that the term or one of `others` holds. */
static void post_disjunction(Lowering *lowering, const Terms *others, const Term *term) {
    Terms operands = {0};
    Terms conjuncts = {0};
    if (others->count > MOST_COPIED) {
        VEC_PUSH(&operands, term_extremum(lowering->store, OP_MAX, others->items, others->count));
        lower_literal(lowering, VEC_LAST(&operands));
    } else {
        VEC_EACH (other, others)
            VEC_PUSH(&operands, *other);
    }
    term_operands(lowering->store, OP_MAX, term, &operands);
    if (operands.count == 0 || lowering->refused) {
        lower_refuse(lowering);
    } else if (lowering->linear_only) {
        mip_post_clause(lowering, operands.items, operands.count);
    } else if (operands.count == 1 && is_new_condition(lowering, operands.items[0])) {
        membership_post(lowering, membership_of(lowering, operands.items[0]));
    } else if (take_conjunction(lowering, &operands, &conjuncts)) {
        VEC_EACH (conjunct, &conjuncts)
            post_disjunction(lowering, &operands, *conjunct);
    } else {
        post_clause(lowering, operands.items, operands.count);
    }
    VEC_FREE(&operands);
    VEC_FREE(&conjuncts);
}

void condition_post(Lowering *lowering, const Term *term) {
    Terms operands = {0};
    term_operands(lowering->store, OP_MIN, term, &operands);
    for (size_t i = 0; i < operands.count && !lowering->refused; i++)
        post_disjunction(lowering, &(Terms){0}, operands.items[i]);
    VEC_FREE(&operands);
}
