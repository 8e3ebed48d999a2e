/* Posting each breaker in its cheapest form, or not at all. */
#include "emit/lower/lower.h"

#include "emit/lower/lowering.h"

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

static void post_disjunction(Lowering *lowering, const Term *term) {
    Terms operands = {0};
    term_operands(lowering->store, OP_MAX, term, &operands);
    if (operands.count == 0)
        lower_refuse(lowering);
    else if (lowering->linear_only)
        mip_post_clause(lowering, operands.items, operands.count);
    else if (operands.count == 1 && is_new_condition(lowering, operands.items[0]))
        membership_post(lowering, membership_of(lowering, operands.items[0]));
    else
        post_clause(lowering, operands.items, operands.count);
    VEC_FREE(&operands);
}

static void post_conjunction(Lowering *lowering, const Term *term) {
    Terms operands = {0};
    term_operands(lowering->store, OP_MIN, term, &operands);
    for (size_t i = 0; i < operands.count && !lowering->refused; i++)
        post_disjunction(lowering, operands.items[i]);
    VEC_FREE(&operands);
}

/* A choice's open index could make a solver list a solution twice, and strict mode is for listing them. */
static bool may_be_choice(const Plan *plan, const Mapping *mapping) {
    return mapping->family == FAMILY_SHIFT_VAL && mapping->count == 1 && !plan->linear_only &&
           plan->order.keys.count > 0;
}

static bool lower_breaker(Lowering *lowering, const Plan *plan, const Breaker *breaker) {
    Additions *out = lowering->out;
    LoweringMark mark = lowering_mark(lowering);
    ArenaMark scratch = arena_mark(&lowering->store->scratch);
    if (!may_be_choice(plan, &breaker->mapping) ||
        !choice_post(lowering, breaker->db,
                     store_at(lowering->store, breaker->mapping.moves->decision)->term))
        post_conjunction(lowering, breaker->db);
    arena_rewind(&lowering->store->scratch, scratch);
    if (lowering->refused || lowering->store->overflow || out->constraints.count == mark.constraints) {
        lowering_rewind(lowering, mark);
        return false;
    }
    out->constraints.items[mark.constraints].comment = family_name(breaker->mapping.family);
    return true;
}

void lower_plan(Additions *additions, Indices *written, Problem *problem, const Plan *plan) {
    if (plan->breakers.count == 0)
        return;
    Lowering lowering;
    lowering_init(&lowering, additions, problem, plan->linear_only);
    for (uint32_t i = 0; i < plan->breakers.count; i++)
        if (lower_breaker(&lowering, plan, &plan->breakers.items[i]))
            VEC_PUSH(written, i);
    lowering_free(&lowering);
}
