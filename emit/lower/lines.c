/* New declarations, literals and constraints, each checked against what every solver can hold. */
#include "emit/lower/lowering.h"

static const Range SOLVER_RANGE = {-SOLVER_LIMIT, SOLVER_LIMIT};

static Expr declare(Lowering *lowering, bool is_bool, Range bounds) {
    Additions *out = lowering->out;
    const char *name =
        arena_format(&out->arena, "%s%c%zu", lowering->prefix, is_bool ? 'b' : 'i', out->variables.count + 1);
    VEC_PUSH(&out->variables, (NewVariable){name, is_bool, bounds, NULL});
    return (Expr){.kind = EXPR_NAME, .count = (uint32_t)out->variables.count, .text = name};
}

void new_meaning(Lowering *lowering, Expr variable, const Term *term) {
    if (variable.kind == EXPR_NAME && !lowering->out->variables.items[variable.count - 1].term)
        lowering->out->variables.items[variable.count - 1].term = term;
}

Expr new_boolean(Lowering *lowering) {
    return declare(lowering, true, (Range){0, 1});
}

Expr new_integer(Lowering *lowering, Range bounds) {
    if (bounds.lo > bounds.hi || !range_within(bounds, SOLVER_RANGE))
        return lower_refuse(lowering);
    return declare(lowering, false, bounds);
}

Expr new_constant(Lowering *lowering, int64_t value) {
    return abs64(value) <= SOLVER_LIMIT ? int_literal(value) : lower_refuse(lowering);
}

Expr new_range(Lowering *lowering, Range range) {
    if (!range_within(range, SOLVER_RANGE))
        return lower_refuse(lowering);
    return (Expr){
        .kind = EXPR_SET, .count = 1, .ranges = arena_copy(&lowering->out->arena, &range, 1, sizeof(Range))};
}

Expr new_list(Lowering *lowering, size_t count, Expr **items) {
    *items = ARENA_NEW(&lowering->out->arena, Expr, count);
    return (Expr){.kind = EXPR_ARRAY, .count = (uint32_t)count, .items = *items};
}

Expr new_shared_array(Lowering *lowering, const Data *values) {
    Additions *out = lowering->out;
    while (lowering->array_of.count <= values->id)
        VEC_PUSH(&lowering->array_of, 0);
    uint32_t *known = &lowering->array_of.items[values->id];
    if (!*known) {
        Expr *items;
        Expr list = new_list(lowering, values->count, &items);
        for (size_t i = 0; i < values->count; i++)
            items[i] = new_constant(lowering, values->values[i]);
        const char *name = arena_format(&out->arena, "%sa%zu", lowering->prefix, out->arrays.count + 1);
        VEC_PUSH(&out->arrays, (NewArray){name, list});
        VEC_PUSH(&lowering->array_data, values->id);
        *known = (uint32_t)out->arrays.count;
    }
    return (Expr){.kind = EXPR_NAME, .text = out->arrays.items[*known - 1].name};
}

void new_constraint(Lowering *lowering, const char *predicate, const Expr *args, size_t count) {
    Additions *out = lowering->out;
    const Expr *copy = arena_copy(&out->arena, args, count, sizeof(Expr));
    VEC_PUSH(&out->constraints,
             (NewConstraint){.predicate = predicate, .args = copy, .count = (uint32_t)count});
}
