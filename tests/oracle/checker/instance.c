#include "tests/oracle/checker/instance.h"

#include <string.h>

enum { UNIVERSE_LIMIT = 8 };

static int64_t mask_of(IntSet set) {
    int64_t mask = 0;
    for (int64_t member = LEAST_MEMBER; member <= GREATEST_MEMBER; member++)
        mask |= (int64_t)intset_contains(set, member) << (member - LEAST_MEMBER);
    return mask;
}

static uint32_t constant_slot(Instance *instance, int64_t value) {
    VEC_PUSH(&instance->values, value);
    return (uint32_t)instance->values.count - 1;
}

static uint32_t slot_of(Instance *instance, const Expr *expr) {
    expr = model_resolve(instance->model, expr);
    switch (expr->kind) {
    case EXPR_DECL:
        return expr->decl;
    case EXPR_SET:
        return constant_slot(instance, mask_of(expr_set(expr)));
    case EXPR_FLOAT:
        return constant_slot(instance, (int64_t)(2 * expr->real));
    default:
        return constant_slot(instance, expr->value);
    }
}

static Argument argument_of(Instance *instance, const Expr *expr) {
    expr = model_resolve(instance->model, expr);
    size_t count = expr->kind == EXPR_ARRAY ? expr->count : 1;
    uint32_t *slots = ARENA_NEW(&instance->arena, uint32_t, count);
    for (size_t i = 0; i < count; i++)
        slots[i] = slot_of(instance, expr->kind == EXPR_ARRAY ? &expr->items[i] : expr);
    if (expr->kind != EXPR_SET)
        return (Argument){slots, count, NULL};
    IntSet set = expr_set(expr);
    return (Argument){slots, count, arena_copy(&instance->arena, &set, 1, sizeof set)};
}

static void add_check(Instance *instance, const ConstraintItem *constraint, const Meaning *meaning,
                      Form form) {
    const char *order = meaning->order;
    size_t count = strlen(order ? order : meaning->signature);
    Argument *args = ARENA_NEW(&instance->arena, Argument, count);
    for (size_t i = 0; i < count; i++) {
        if (order && order[i] > '9')
            args[i] = argument_of(instance,
                                  &(Expr){.kind = EXPR_INT, .value = (order[i] == 'T') - (order[i] == 'M')});
        else
            args[i] = argument_of(instance, &constraint->args[order ? (size_t)(order[i] - '0') : i]);
    }
    uint32_t control = form == FORM_PLAIN ? 0 : slot_of(instance, &constraint->args[constraint->count - 1]);
    VEC_PUSH(&instance->checks, (Check){meaning, args, count, form, control});
}

static void add_checks(Instance *instance, size_t first) {
    const Model *model = instance->model;
    struct {
        const Meaning *meaning;
        Form form;
        size_t arity;
    } *found = arena_array(&instance->arena, model->predicates.count, sizeof *found);
    for (size_t i = first; i < model->constraints.count; i++) {
        const ConstraintItem *constraint = &model->constraints.items[i];
        const char *name = model->predicates.items[constraint->predicate];
        __typeof__(found) row = &found[constraint->predicate];
        if (!row->meaning || row->arity != constraint->count) {
            row->meaning = meaning_find(name, row->arity = constraint->count, &row->form);
            if (instance->reading == READING_GECODE && strcmp(name, "bool_clause_imp") == 0)
                row->form = FORM_REIF;
        }
        if (row->meaning)
            add_check(instance, constraint, row->meaning, row->form);
        else
            instance->unsupported = name;
    }
}

/* The domain of an alias or an array applies to all that is behind it. */
static void restrict_to(Instance *instance, const Expr *expr, IntSet domain) {
    expr = model_resolve(instance->model, expr);
    if (expr->kind == EXPR_ARRAY)
        for (size_t i = 0; i < expr->count; i++)
            restrict_to(instance, &expr->items[i], domain);
    else if (expr->kind == EXPR_DECL)
        instance->domains[expr->decl] =
            intset_intersect(&instance->arena, instance->domains[expr->decl], domain);
    else if (expr->kind == EXPR_SET)
        instance->contradictory |= (mask_of(expr_set(expr)) & ~mask_of(domain)) != 0;
    else
        instance->contradictory |= !intset_contains(domain, expr->value);
}

static IntSet subsets_of(Instance *instance, IntSet universe, const char *name) {
    int64_t mask = mask_of(universe);
    if (intset_size(universe) > UNIVERSE_LIMIT || intset_size(universe) != __builtin_popcountll(mask)) {
        instance->unsupported = name;
        return universe;
    }
    Range subsets[1 << UNIVERSE_LIMIT] = {{0, 0}};
    size_t count = 1;
    for (int64_t subset = mask; subset; subset = (subset - 1) & mask)
        subsets[count++] = (Range){subset, subset};
    return intset_of_ranges(&instance->arena, subsets, count);
}

static void find_domains(Instance *instance) {
    const Model *model = instance->model;
    const Decl *decls = model->decls.items;
    instance->domains = ARENA_NEW(&instance->arena, IntSet, model->decls.count);
    IntSet booleans = intset_range(&instance->arena, 0, 1);
    IntSet integers = intset_range(&instance->arena, -NO_BOUND, NO_BOUND);
    for (size_t i = 0; i < model->decls.count; i++)
        instance->domains[i] = decls[i].type == TYPE_BOOL ? booleans : integers;
    for (uint32_t i = 0; i < model->decls.count; i++)
        if (decls[i].domain)
            restrict_to(instance, &(Expr){.kind = EXPR_DECL, .decl = i}, expr_set(decls[i].domain));
    for (size_t i = 0; i < model->decls.count; i++) {
        if (is_variable(model, i) && decls[i].type == TYPE_SET)
            instance->domains[i] = subsets_of(instance, instance->domains[i], decls[i].name);
        instance->contradictory |= instance->domains[i].count == 0;
    }
}

void instance_init(Instance *instance, const Model *model, size_t first_constraint, Reading reading) {
    *instance = (Instance){.model = model, .reading = reading};
    for (size_t i = 0; i < model->decls.count; i++)
        VEC_PUSH(&instance->values, 0);
    find_domains(instance);
    add_checks(instance, first_constraint);
    instance->objective = model->solve.goal == GOAL_SATISFY ? constant_slot(instance, 0)
                                                            : slot_of(instance, &model->solve.objective);
}

void instance_free(Instance *instance) {
    VEC_FREE(&instance->values);
    VEC_FREE(&instance->checks);
    arena_free(&instance->arena);
}

int64_t check_evaluate(const Instance *instance, const Check *check) {
    Fact fact = {check->args, check->count, instance->values.items, check->meaning->variant,
                 instance->reading};
    return check->meaning->evaluate(&fact);
}

bool check_holds(const Instance *instance, const Check *check) {
    const int64_t *values = instance->values.items;
    int64_t result = check_evaluate(instance, check);
    bool holds =
        check->meaning->is_function ? result == values[check->args[check->count - 1].slots[0]] : result;
    if (check->form == FORM_PLAIN)
        return holds;
    return check->form == FORM_REIF ? holds == values[check->control] : holds || !values[check->control];
}
