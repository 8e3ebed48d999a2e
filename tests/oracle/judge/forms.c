/* The builtins and forms that Gecode, Chuffed and CP-SAT all read correctly, and those that MIP solvers do.
 */
#include "tests/oracle/judge/trial.h"

#include <ctype.h>
#include <string.h>

/* Chuffed's variables end here, and Gecode's literals there. */
enum { SAFE_MAGNITUDE = 500000000, LARGEST_LITERAL = 2147483646 };

static const char LINEAR[] = "int_lin_le int_lin_eq int_le int_eq bool_eq";
/* Without set_in, which the Gecode inside MiniZinc 2.10 misreads. */
static const char PORTABLE[] =
    "int_lin_ne int_ne int_eq_reif int_ne_reif int_le_reif int_lin_eq_reif int_lin_ne_reif int_lin_le_reif "
    "bool_clause bool2int array_bool_and bool_not set_in_reif array_int_element array_var_int_element "
    "array_bool_element int_times int_min int_max int_abs";
static const char WIDESPREAD[] = "bool_clause_reif bool_lin_le";

static bool is_listed(const char *names, const char *name) {
    return has_word(names, name, strlen(name));
}

static bool is_safe(Range range) {
    return range.lo > -SAFE_MAGNITUDE && range.hi < SAFE_MAGNITUDE;
}

static bool is_safe_set(const Expr *set) {
    return set && set->kind == EXPR_SET && (set->count == 0 || is_safe(intset_bounds(expr_set(set))));
}

/* `letter` is from a signature. A set must be constant unless it is a variable of the model. */
static bool has_type(const Model *model, const Expr *expr, char letter) {
    expr = model_resolve(model, expr);
    if (isupper(letter)) {
        const char *item = &"iikkkbbt"[strcspn("XYKTCBPL", (char[]){letter, 0})];
        bool fits = expr->kind == EXPR_ARRAY;
        for (size_t i = 0; fits && i < expr->count; i++)
            fits = has_type(model, &expr->items[i], *item);
        return fits;
    }
    if (expr->kind == EXPR_DECL)
        return letter == "bifs"[model->decls.items[expr->decl].type];
    if (expr->kind == EXPR_INT)
        return letter == 'k' ? abs64(expr->value) <= LARGEST_LITERAL
                             : letter == 'i' && is_safe((Range){expr->value, expr->value});
    return expr->kind == EXPR_BOOL ? strchr("bt", letter) != NULL : letter == 's' && is_safe_set(expr);
}

static const char *linear_flaw(const Model *model, const ConstraintItem *constraint, Form form) {
    const Expr *coefs = model_resolve(model, &constraint->args[0]);
    if (coefs->count == 0 || coefs->count != model_resolve(model, &constraint->args[1])->count)
        return "has no terms, or arrays of two lengths";
    for (size_t i = 0; i < coefs->count; i++)
        if (model_resolve(model, &coefs->items[i])->value == 0)
            return "has a zero coefficient";
    bool literal = form == FORM_IMP && model_resolve(model, &constraint->args[3])->kind == EXPR_BOOL;
    return literal ? "has a literal for its control" : NULL;
}

/* What only some solvers read. */
static bool is_own(const Solver *solver, const char *name) {
    for (NativeKind kind = 0; kind < NATIVE_COUNT; kind++)
        if (solver->natives[kind].name && strcmp(solver->natives[kind].name, name) == 0)
            return true;
    return is_listed(WIDESPREAD, name) && solver_takes(solver, name);
}

static const char *flaw_of(const Model *model, const ConstraintItem *constraint, const Solver *solver,
                           bool linear_only) {
    const char *name = model->predicates.items[constraint->predicate];
    if (!is_listed(LINEAR, name) && (linear_only || !(is_listed(PORTABLE, name) || is_own(solver, name))))
        return "is not for this target";
    Form form;
    const Meaning *meaning = meaning_find(name, constraint->count, &form);
    bool short_form = strncmp(name, "array_bool", strlen("array_bool")) == 0 && constraint->count == 1;
    if (!meaning || short_form || (strcmp(name, "bool_xor") == 0 && constraint->count == 2))
        return "has the wrong number of arguments";
    for (size_t i = 0; i < constraint->count; i++)
        if (!has_type(model, &constraint->args[i], *(meaning->signature[i] ? &meaning->signature[i] : "b")))
            return "has an argument of the wrong type, or too large a number";
    return meaning->evaluate == linear_holds ? linear_flaw(model, constraint, form) : NULL;
}

static const char *declaration_flaw(const Decl *decl, bool linear_only) {
    if (!isalpha((unsigned char)decl->name[0]))
        return "does not start with a letter";
    if (!decl->is_var)
        return NULL;
    if (!decl->introduced || decl->defined || decl->output)
        return "has other marks than var_is_introduced";
    if (decl->type == TYPE_BOOL)
        return linear_only ? "is a Boolean" : NULL;
    return decl->type == TYPE_INT && is_safe_set(decl->domain) && decl->domain->count ? NULL
                                                                                      : "has no safe domain";
}

static bool must_be_linear(const Run *run) {
    bool linear = run->model.constraints.count > 0 && !run->settings.solver;
    VEC_EACH (name, &run->model.predicates)
        linear &= is_listed(LINEAR, *name);
    linear |= run->plan->solver->linear;
    return run->settings.target == TARGET_AUTO ? linear : run->settings.target == TARGET_MIP;
}

Outcome judge_forms(const Trial *trial, const Model *output) {
    const Model *input = &trial->run->model;
    bool linear_only = must_be_linear(trial->run);
    for (size_t i = input->decls.count; i < output->decls.count; i++) {
        const char *flaw = declaration_flaw(&output->decls.items[i], linear_only);
        if (flaw)
            return trial_fail(trial, FAULT_FORM, "%s %s", output->decls.items[i].name, flaw);
    }
    for (size_t i = input->constraints.count; i < output->constraints.count; i++) {
        const ConstraintItem *constraint = &output->constraints.items[i];
        const char *flaw = flaw_of(output, constraint, trial->run->plan->solver, linear_only);
        if (flaw)
            return trial_fail(trial, FAULT_FORM, "an added %s %s",
                              output->predicates.items[constraint->predicate], flaw);
    }
    return OUTCOME_SOUND;
}
