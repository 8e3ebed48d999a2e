#include "tests/unit/support_additions.h"

#include "base/checked.h"

#include <check.h>
#include <string.h>

/* Check's own assertions write to a pipe each time they pass, which is too slow here. */
#define REQUIRE(condition) ((condition) ? (void)0 : (void)ck_abort_msg("%s", #condition))

typedef struct {
    const Additions *additions;
    const Model *model;
    const int64_t *old_values;
    int64_t *new_values;
    size_t *needs; /* per constraint: how many of the new variables it takes to judge it */
} Solver;

static size_t number_of(const Expr *expr) {
    return strtoul(strrchr(expr->text, '_') + 2, NULL, 10);
}

static bool is_new_array(const Expr *expr) {
    return expr->kind == EXPR_NAME && strrchr(expr->text, '_')[1] == 'a';
}

static size_t needs_of(const Expr *expr) {
    size_t most = expr->kind == EXPR_NAME && !is_new_array(expr) ? number_of(expr) : 0;
    for (size_t i = 0; expr->kind == EXPR_ARRAY && i < expr->count; i++)
        most = (size_t)max64((int64_t)most, (int64_t)needs_of(&expr->items[i]));
    return most;
}

static int64_t scalar(const Solver *solver, const Expr *expr, BaseType type) {
    if (expr->kind == EXPR_DECL) {
        REQUIRE(solver->model->decls.items[expr->decl].type == type);
        return solver->old_values[expr->decl];
    }
    if (expr->kind == EXPR_NAME) {
        REQUIRE(solver->additions->variables.items[number_of(expr) - 1].is_bool == (type == TYPE_BOOL));
        return solver->new_values[number_of(expr) - 1];
    }
    REQUIRE(expr->kind == (type == TYPE_BOOL ? EXPR_BOOL : EXPR_INT));
    return expr->value;
}

static size_t count_true(const Solver *solver, const Expr *list) {
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        count += scalar(solver, &list->items[i], TYPE_BOOL) != 0;
    return count;
}

static bool related(const char *relation, int64_t a, int64_t b) {
    if (relation[0] == 'l')
        return relation[1] == 'e' ? a <= b : a < b;
    return (a == b) == (relation[0] == 'e');
}

static bool starts(const char *name, const char *prefix) {
    return strncmp(name, prefix, strlen(prefix)) == 0;
}

static bool condition_holds(const Solver *solver, const char *name, const Expr *args) {
    if (strstr(name, "_lin_")) {
        REQUIRE(args[0].count > 0 && args[0].count == args[1].count);
        int64_t total = 0;
        for (size_t i = 0; i < args[0].count; i++) {
            REQUIRE(args[0].items[i].value != 0);
            total += args[0].items[i].value *
                     scalar(solver, &args[1].items[i], *name == 'b' ? TYPE_BOOL : TYPE_INT);
        }
        return related(strstr(name, "_lin_") + strlen("_lin_"), total, args[2].value);
    }
    int64_t first = scalar(solver, &args[0], TYPE_INT);
    if (starts(name, "set_in") && args[1].kind == EXPR_SET) {
        REQUIRE(args[1].count == 1);
        return intset_contains(expr_set(&args[1]), first);
    }
    if (starts(name, "set_in"))
        return scalar(solver, &args[1], TYPE_SET) >> first & 1;
    REQUIRE(starts(name, "int_l") || starts(name, "int_eq") || starts(name, "int_ne"));
    return related(name + strlen("int_"), first, scalar(solver, &args[1], TYPE_INT));
}

static const Expr *items_of(const Solver *solver, const Expr *array) {
    return is_new_array(array) ? &solver->additions->arrays.items[number_of(array) - 1].values : array;
}

static bool element_holds(const Solver *solver, const Expr *args, BaseType type) {
    const Expr *array = items_of(solver, &args[1]);
    int64_t index = scalar(solver, &args[0], TYPE_INT);
    return index >= 1 && index <= array->count &&
           scalar(solver, &array->items[index - 1], type) == scalar(solver, &args[2], type);
}

static bool table_holds(const Solver *solver, const Expr *args) {
    const Expr *rows = items_of(solver, &args[1]);
    size_t width = args[0].count;
    REQUIRE(rows->count > 0 && rows->count % width == 0);
    for (size_t row = 0; row < rows->count; row += width) {
        size_t i = 0;
        while (i < width && scalar(solver, &args[0].items[i], TYPE_INT) == rows->items[row + i].value)
            i++;
        if (i == width)
            return true;
    }
    return false;
}

static bool lex_holds(const Solver *solver, const Expr *args, BaseType type, bool strict) {
    REQUIRE(args[0].count > 0 && args[0].count == args[1].count);
    for (size_t i = 0; i < args[0].count; i++) {
        int64_t gap = scalar(solver, &args[1].items[i], type) - scalar(solver, &args[0].items[i], type);
        if (gap)
            return gap > 0;
    }
    return !strict;
}

static bool precede_holds(const Solver *solver, const Expr *args) {
    for (size_t i = 0; i < args[0].count; i++) {
        int64_t value = scalar(solver, &args[0].items[i], TYPE_INT);
        if (value == args[1].value || value == args[2].value)
            return value == args[1].value;
    }
    return true;
}

/* What Gecode reads beyond the portable builtins. False if the name is none of these. */
static bool is_gecodes(const Solver *solver, const char *name, const Expr *args, bool *holds) {
    if (!strcmp(name, "gecode_table_int"))
        *holds = table_holds(solver, args);
    else if (!strcmp(name, "gecode_precede"))
        *holds = precede_holds(solver, args);
    else if (starts(name, "array_int_l") || starts(name, "array_bool_l"))
        *holds = lex_holds(solver, args, strstr(name, "bool") ? TYPE_BOOL : TYPE_INT, strstr(name, "_lt"));
    else if (!strcmp(name, "bool_clause_reif"))
        *holds = (count_true(solver, args) > 0 || count_true(solver, &args[1]) < args[1].count) ==
                 scalar(solver, &args[2], TYPE_BOOL);
    else
        return false;
    return true;
}

static bool holds(const Solver *solver, const NewConstraint *constraint) {
    const char *name = constraint->predicate;
    const Expr *args = constraint->args;
    const Expr *last = &args[constraint->count - 1];
    bool result;
    if (is_gecodes(solver, name, args, &result))
        return result;
    if (strstr(name, "_reif"))
        return condition_holds(solver, name, args) == scalar(solver, last, TYPE_BOOL);
    if (!strcmp(name, "array_int_element") || !strcmp(name, "array_var_int_element"))
        return element_holds(solver, args, TYPE_INT);
    if (!strcmp(name, "array_bool_element"))
        return element_holds(solver, args, TYPE_BOOL);
    if (!strcmp(name, "bool_clause"))
        return count_true(solver, args) > 0 || count_true(solver, last) < last->count;
    if (!strcmp(name, "array_bool_and"))
        return (count_true(solver, args) == args->count) == scalar(solver, last, TYPE_BOOL);
    if (!strcmp(name, "bool_not"))
        return scalar(solver, args, TYPE_BOOL) != scalar(solver, last, TYPE_BOOL);
    if (!strcmp(name, "bool2int"))
        return scalar(solver, args, TYPE_BOOL) == scalar(solver, last, TYPE_INT);
    if (!strcmp(name, "int_abs"))
        return abs64(scalar(solver, args, TYPE_INT)) == scalar(solver, last, TYPE_INT);
    if (strcmp(name, "int_times") != 0 && !starts(name, "int_m"))
        return condition_holds(solver, name, args);
    int64_t a = scalar(solver, &args[0], TYPE_INT);
    int64_t b = scalar(solver, &args[1], TYPE_INT);
    int64_t value = starts(name, "int_min") ? min64(a, b) : starts(name, "int_max") ? max64(a, b) : a * b;
    return value == scalar(solver, last, TYPE_INT);
}

static int completions(Solver *solver, size_t fixed) {
    const Additions *additions = solver->additions;
    for (size_t i = 0; i < additions->constraints.count; i++)
        if (solver->needs[i] == fixed && !holds(solver, &additions->constraints.items[i]))
            return 0;
    if (fixed == additions->variables.count)
        return 1;
    int count = 0;
    Range bounds = additions->variables.items[fixed].bounds;
    for (solver->new_values[fixed] = bounds.lo; solver->new_values[fixed] <= bounds.hi;
         solver->new_values[fixed]++)
        count += completions(solver, fixed + 1);
    return count;
}

int additions_solutions(const Additions *additions, const Model *model, const int64_t *values) {
    Solver solver = {additions, model, values, heap_array(additions->variables.count + 1, sizeof(int64_t)),
                     heap_array(additions->constraints.count + 1, sizeof(size_t))};
    for (size_t i = 0; i < additions->constraints.count; i++) {
        const NewConstraint *constraint = &additions->constraints.items[i];
        solver.needs[i] =
            needs_of(&(Expr){.kind = EXPR_ARRAY, .count = constraint->count, .items = constraint->args});
    }
    int count = completions(&solver, 0);
    free(solver.new_values);
    free(solver.needs);
    return count;
}
