/* What each constraint of the file says, once every variable has its term. */
#include "ir/recover/recovery.h"
#include "ir/term/globals.h"

#include <string.h>

static bool is_defined_by(const Recovery *recovery, const Expr *expr, uint32_t index, size_t result) {
    expr = problem_resolve(recovery->problem, expr);
    if (expr->kind != EXPR_DECL || index == NO_INDEX)
        return false;
    return recovery->definitions[expr->decl].constraint == index &&
           recovery->definitions[expr->decl].result == result;
}

static bool is_set(const Recovery *recovery, const Expr *expr) {
    return expr->kind == EXPR_SET ||
           (expr->kind == EXPR_DECL && recovery->model->decls.items[expr->decl].type == TYPE_SET);
}

static const Term *set_result_holds(const Arguments *arguments, const Expr *result) {
    IntSet universe;
    if (!arguments_universe(arguments, &universe))
        return NULL;
    const Term **equations = scratch_terms(arguments->store, UNIVERSE_LIMIT);
    size_t count = 0;
    VALUES_EACH (member, universe) {
        const Term *value = arguments->match.predicate->value(arguments, member);
        equations[count++] = term_eq(arguments->store, set_member(arguments->problem, result, member), value);
    }
    return term_extremum(arguments->store, OP_MIN, equations, count);
}

static const Term *results_hold(Recovery *recovery, const Arguments *arguments, uint32_t index) {
    const Expr *results = argument(arguments, arguments->count - 1);
    if (is_set(recovery, results))
        return set_result_holds(arguments, results);
    size_t count = results->kind == EXPR_ARRAY ? results->count : 1;
    const Term **equations = scratch_terms(recovery->store, count);
    for (size_t k = 0; k < count; k++) {
        const Expr *result = results->kind == EXPR_ARRAY ? &results->items[k] : results;
        const Term *own = problem_term(recovery->problem, result);
        ArenaMark mark = arena_mark(&recovery->store->scratch);
        const Term *value = is_defined_by(recovery, result, index, k)
                                ? own
                                : arguments->match.predicate->value(arguments, (int64_t)k);
        arena_rewind(&recovery->store->scratch, mark);
        if (!value || !recovery_continues(recovery))
            return NULL;
        equations[k] = term_eq(recovery->store, own, value);
    }
    return term_extremum(recovery->store, OP_MIN, equations, count);
}

/* The condition apart from any control, or NULL. Results that constraint `index` defines hold anyway. */
const Term *item_condition(Recovery *recovery, const Arguments *arguments, uint32_t index) {
    const Predicate *predicate = arguments->match.predicate;
    if (!predicate->value || (predicate->traits & TRAIT_SOLVES))
        return predicate->condition ? predicate->condition(arguments) : NULL;
    const Term *side = predicate->condition ? predicate->condition(arguments) : recovery->store->one;
    const Term *results = side ? results_hold(recovery, arguments, index) : NULL;
    return results ? term_and(recovery->store, side, results) : NULL;
}

static bool solves_for_one(const Recovery *recovery, const Arguments *arguments, uint32_t index) {
    const Expr *items = arguments->match.predicate->traits & TRAIT_SOLVES ? argument(arguments, 1) : NULL;
    for (size_t k = 0; items && k < items->count; k++)
        if (is_defined_by(recovery, &items->items[k], index, k))
            return true;
    return false;
}

static const Term *known_meaning(Recovery *recovery, uint32_t index, Match match) {
    Store *store = recovery->store;
    const ConstraintItem *constraint = &recovery->model->constraints.items[index];
    Arguments arguments = arguments_of(recovery->problem, constraint, match, recovery->constants);
    if (match.form == FORM_PLAIN)
        return solves_for_one(recovery, &arguments, index) ? store->one
                                                           : item_condition(recovery, &arguments, index);
    if (is_defined_by(recovery, &constraint->args[constraint->count - 1], index, 0))
        return store->one;
    const Term *control = problem_term(recovery->problem, &constraint->args[constraint->count - 1]);
    const Term *condition = item_condition(recovery, &arguments, NO_INDEX);
    if (!condition || match.form == FORM_REIF)
        return condition ? term_eq(store, control, condition) : NULL;
    const Term *implication = term_or(store, term_not(store, control), condition);
    if (!strstr(recovery->model->predicates.items[constraint->predicate], "bool_clause"))
        return implication;
    /* Gecode reads this one as an equivalence, so neither reading may be relied on. */
    return term_and(store, implication,
                    term_global(store, GLOBAL_FROZEN, (const Term *[]){control, condition}, 2));
}

static const Term *opaque_set(Store *store, IntSet set) {
    return term_opaque(store, EXPR_SET, (const int64_t *)set.ranges, 2 * set.count);
}

static const Term *variable_as_written(Problem *problem, uint32_t decl) {
    size_t cells = problem->first_cell[decl + 1] - problem->first_cell[decl];
    const Term **own = &problem->cell_terms[problem->first_cell[decl]];
    if (problem->model->decls.items[decl].type != TYPE_SET)
        return own[0];
    const Term *parts[] = {opaque_set(&problem->store, problem->domains[decl]),
                           term_list(&problem->store, own, cells)};
    return term_list(&problem->store, parts, 2);
}

/* Arguments that are not integers are equal only if they are written alike; some only within one constraint.
 */
static const Term *as_written(Problem *problem, const Expr *expr, uint32_t index) {
    Store *store = &problem->store;
    expr = problem_resolve(problem, expr);
    int64_t bits = index;
    switch (expr->kind) {
    case EXPR_BOOL:
    case EXPR_INT:
        return term_const(store, expr->value);
    case EXPR_DECL:
        return variable_as_written(problem, expr->decl);
    case EXPR_SET:
        return opaque_set(store, expr_set(expr));
    case EXPR_ARRAY: {
        const Term **items = scratch_terms(store, expr->count);
        for (size_t i = 0; i < expr->count; i++)
            items[i] = as_written(problem, &expr->items[i], index);
        return term_list(store, items, expr->count);
    }
    default:
        if (expr->kind == EXPR_FLOAT)
            memcpy(&bits, &expr->real, sizeof bits);
        return term_opaque(store, expr->kind, &bits, 1);
    }
}

static const Term *unknown_meaning(Recovery *recovery, uint32_t index) {
    const ConstraintItem *constraint = &recovery->model->constraints.items[index];
    const Term **parts = scratch_terms(recovery->store, constraint->count);
    for (size_t i = 0; i < constraint->count; i++)
        parts[i] = as_written(recovery->problem, &constraint->args[i], index);
    return term_global(recovery->store, GLOBAL_UNKNOWN + (int64_t)constraint->predicate, parts,
                       constraint->count);
}

static void count_operands(Problem *problem, const ConstraintItem *item) {
    enum { ENTRIES_PER_OPERAND = 16 };
    problem->written.items++;
    for (const Expr *arg = item->args; arg < item->args + item->count; arg++) {
        const Expr *value = problem_resolve(problem, arg);
        bool is_constant = arg->kind == EXPR_DECL && !problem->model->decls.items[arg->decl].is_var;
        if (value->kind != EXPR_ARRAY)
            problem->written.operands++;
        else
            problem->written.operands += is_constant ? value->count / ENTRIES_PER_OPERAND : value->count;
    }
}

void items_read(Recovery *recovery) {
    Problem *problem = recovery->problem;
    bool *listed = ARENA_NEW(&recovery->arena, bool, recovery->model->predicates.count);
    problem->is_linear = recovery->model->constraints.count > 0;
    for (uint32_t i = 0; i < recovery->model->constraints.count && recovery_continues(recovery); i++) {
        const ConstraintItem *constraint = &recovery->model->constraints.items[i];
        Match match = matcher_match(&recovery->matcher, constraint);
        count_operands(problem, constraint);
        problem->is_linear &=
            match.predicate && match.form == FORM_PLAIN && (match.predicate->traits & TRAIT_MIP);
        ArenaMark mark = arena_mark(&recovery->store->scratch);
        const Term *meaning = match.predicate ? known_meaning(recovery, i, match) : NULL;
        if (!meaning && !listed[constraint->predicate]) {
            listed[constraint->predicate] = true;
            VEC_PUSH(&problem->unknown, constraint->predicate);
        }
        constraints_add(recovery, (Constraint){meaning ? meaning : unknown_meaning(recovery, i), i, NO_DECL});
        arena_rewind(&recovery->store->scratch, mark);
    }
    for (uint32_t i = 0; i < recovery->model->decls.count && recovery_continues(recovery); i++)
        if (recovery->definitions[i].constraint != NO_INDEX &&
            recovery->model->decls.items[i].type == TYPE_INT)
            constraints_add_domain(recovery, problem->cell_terms[problem->first_cell[i]], i,
                                   problem->domains[i], recovery->definitions[i].implied);
}
