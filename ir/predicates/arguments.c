#include "ir/predicates/arguments.h"

#include <string.h>

static const Expr *expr_in_role(Store *store, const ConstraintItem *constraint, char role) {
    static const char letters[] = "MFT";
    static const Expr constants[] = {
        {.kind = EXPR_INT, .value = -1}, {.kind = EXPR_INT, .value = 0}, {.kind = EXPR_INT, .value = 1}};
    if (role <= '9')
        return &constraint->args[role - '0'];
    if (role < 'a')
        return &constants[strchr(letters, role) - letters];
    Expr pair = {.kind = EXPR_ARRAY, .count = 2, .items = &constraint->args[role - 'a']};
    return arena_copy(&store->scratch, &pair, 1, sizeof pair);
}

Arguments arguments_of(Problem *problem, const ConstraintItem *constraint, Match match,
                       const Data **constants) {
    Arguments arguments = {problem, &problem->store, constraint, match, {NULL}, 0, constants};
    const char *roles = match.predicate->roles;
    arguments.count = roles ? strlen(roles) : constraint->count - (match.form != FORM_PLAIN);
    for (size_t i = 0; i < arguments.count; i++)
        arguments.roles[i] =
            roles ? expr_in_role(arguments.store, constraint, roles[i]) : &constraint->args[i];
    return arguments;
}

const Term *argument_term(const Arguments *arguments, size_t role) {
    return problem_term(arguments->problem, arguments->roles[role]);
}

const Term **argument_terms(const Arguments *arguments, size_t role) {
    const Expr *array = argument(arguments, role);
    const Term **terms = scratch_terms(arguments->store, array->count);
    for (size_t i = 0; i < array->count; i++)
        terms[i] = problem_term(arguments->problem, &array->items[i]);
    arguments->store->work += array->count;
    return terms;
}

const Data *argument_data(const Arguments *arguments, size_t role) {
    const Expr *written = arguments->roles[role];
    if (written->kind == EXPR_DECL && arguments->constants[written->decl])
        return arguments->constants[written->decl];
    const Expr *array = argument(arguments, role);
    int64_t *values = ARENA_NEW(&arguments->store->scratch, int64_t, array->count);
    for (size_t i = 0; i < array->count; i++) {
        const Expr *item = problem_resolve(arguments->problem, &array->items[i]);
        if (item->kind != EXPR_INT && item->kind != EXPR_BOOL)
            return NULL;
        arguments->store->overflow |= is_infinite(item->value);
        values[i] = saturate(item->value);
    }
    const Data *data = store_data(arguments->store, values, array->count);
    if (written->kind == EXPR_DECL)
        arguments->constants[written->decl] = data;
    return data;
}

bool argument_first(const Arguments *arguments, size_t role, size_t length, int64_t *first) {
    const Expr *given = argument(arguments, role);
    if (given->kind == EXPR_SET && (given->count != 1 || intset_size(expr_set(given)) != (int64_t)length))
        return false;
    *first = given->kind == EXPR_SET ? given->ranges[0].lo : given->value;
    return *first >= -SOLVER_LIMIT && *first <= SOLVER_LIMIT;
}

typedef VEC(Range) Ranges;

static void add_universe(const Problem *problem, const Expr *expr, Ranges *ranges) {
    expr = problem_resolve(problem, expr);
    IntSet set = {0};
    if (expr->kind == EXPR_SET)
        set = expr_set(expr);
    else if (expr->kind == EXPR_DECL && problem->model->decls.items[expr->decl].type == TYPE_SET)
        set = problem->domains[expr->decl];
    for (size_t i = 0; i < set.count; i++)
        VEC_PUSH(ranges, set.ranges[i]);
}

bool arguments_universe(const Arguments *arguments, IntSet *universe) {
    Ranges ranges = {0};
    for (size_t role = 0; role < arguments->count; role++) {
        const Expr *expr = argument(arguments, role);
        add_universe(arguments->problem, expr, &ranges);
        for (size_t i = 0; expr->kind == EXPR_ARRAY && i < expr->count; i++)
            add_universe(arguments->problem, &expr->items[i], &ranges);
    }
    *universe = intset_of_ranges(&arguments->store->scratch, ranges.items, ranges.count);
    arguments->store->work += 4 * (int64_t)ranges.count;
    VEC_FREE(&ranges);
    return universe_is_small(*universe);
}

const Term *set_member(Problem *problem, const Expr *set, int64_t value) {
    set = problem_resolve(problem, set);
    if (set->kind == EXPR_SET)
        return term_const(&problem->store, intset_contains(expr_set(set), value));
    IntSet universe = problem->domains[set->decl];
    int64_t cell = problem->first_cell[set->decl];
    for (size_t i = 0; i < universe.count && universe.ranges[i].lo <= value; i++) {
        if (value <= universe.ranges[i].hi)
            return problem->cell_terms[cell + value - universe.ranges[i].lo];
        cell += range_span(universe.ranges[i]);
    }
    return problem->store.zero;
}
