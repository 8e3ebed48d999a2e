/* The global constraints of a solver that is known. */
#include "emit/lower/lowering.h"
#include "emit/orderings.h"

#include <string.h>

bool native_exists(const Lowering *lowering, NativeKind kind) {
    return !lowering->linear_only && lowering->solver->natives[kind].name;
}

void native_post(Lowering *lowering, NativeKind kind, const char *letters, const Expr *values) {
    const Native *native = &lowering->solver->natives[kind];
    size_t count = strlen(native->arguments);
    Expr *args = ARENA_NEW(&lowering->store->scratch, Expr, count);
    for (size_t i = 0; i < count; i++) {
        const char *letter = strchr(letters, native->arguments[i]);
        args[i] = letter ? values[letter - letters] : bool_literal(native->arguments[i] == 'T');
    }
    new_constraint(lowering, native->name, args, count);
}

static bool are_boolean_variables(const Lowering *lowering, const Terms *terms) {
    VEC_EACH (term, terms)
        if (!is_variable(view_of(lowering, *term).boolean))
            return false;
    return true;
}

static Expr list_of(Lowering *lowering, const Terms *terms, bool as_booleans) {
    Expr *items;
    Expr list = new_list(lowering, terms->count, &items);
    for (size_t i = 0; i < terms->count; i++)
        items[i] = as_booleans ? view_of(lowering, terms->items[i]).boolean
                               : lower_integer(lowering, terms->items[i]);
    return list;
}

/* A compound position takes an equation, which costs about as much as two links of the chain. */
static bool post_lex(Lowering *lowering, const Lex *lex) {
    NativeKind on_booleans = lex->strict ? NATIVE_LEX_LESS_BOOL : NATIVE_LEX_LESSEQ_BOOL;
    bool as_booleans = native_exists(lowering, on_booleans) && are_boolean_variables(lowering, &lex->left) &&
                       are_boolean_variables(lowering, &lex->right);
    NativeKind kind = as_booleans ? on_booleans : lex->strict ? NATIVE_LEX_LESS_INT : NATIVE_LEX_LESSEQ_INT;
    if (!native_exists(lowering, kind) || 2 * lex->compound >= lex->left.count)
        return false;
    Expr left = list_of(lowering, &lex->left, as_booleans);
    Expr right = list_of(lowering, &lex->right, as_booleans);
    native_post(lowering, kind, "xy", (const Expr[]){left, right});
    return true;
}

static bool post_precedence(Lowering *lowering, const Precedence *precedence) {
    NativeKind kind =
        native_exists(lowering, NATIVE_VALUE_PRECEDE) ? NATIVE_VALUE_PRECEDE : NATIVE_VALUE_PRECEDE_CHAIN;
    if (!native_exists(lowering, kind))
        return false;
    Expr *values;
    Expr chain = new_list(lowering, 2, &values);
    values[0] = new_constant(lowering, precedence->first);
    values[1] = new_constant(lowering, precedence->second);
    Expr *items;
    Expr list = new_list(lowering, precedence->decisions.count, &items);
    VEC_EACH (decision, &precedence->decisions)
        *items++ = lower_integer(lowering, store_at(lowering->store, *decision)->term);
    native_post(lowering, kind, "stcx", (const Expr[]){values[0], values[1], chain, list});
    return true;
}

bool ordering_post(Lowering *lowering, const Term *db) {
    Lex lex = {0};
    Precedence precedence = {0};
    bool posted =
        lex_of(lowering->store, db, true, &lex)
            ? post_lex(lowering, &lex)
            : precedence_of(lowering->store, db, true, &precedence) && post_precedence(lowering, &precedence);
    lex_free(&lex);
    VEC_FREE(&precedence.decisions);
    return posted;
}
