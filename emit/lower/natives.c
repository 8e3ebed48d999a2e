/* The global constraints of a solver that is known. */
#include "emit/lower/lowering.h"
#include "emit/orderings.h"

#include <string.h>

/* The weighted sum stays far inside 32 bits. */
enum { MOST_WEIGHTED = 1 << 16 };

bool native_exists(const Lowering *lowering, NativeKind kind) {
    return !lowering->linear_only && lowering->solver->natives[kind].name;
}

/* `values[i]` is the argument that `letters[i]` stands for in Native.arguments. */
static void native_post(Lowering *lowering, NativeKind kind, const char *letters, const Expr *values) {
    const Native *native = &lowering->solver->natives[kind];
    size_t count = strlen(native->arguments);
    Expr *args = ARENA_NEW(&lowering->store->scratch, Expr, count);
    for (size_t i = 0; i < count; i++) {
        const char *letter = strchr(letters, native->arguments[i]);
        args[i] = letter ? values[letter - letters] : bool_literal(native->arguments[i] == 'T');
    }
    new_constraint(lowering, native->name, args, count);
}

void table_post(Lowering *lowering, const Expr *variables, size_t count, const Integers *rows) {
    Expr *items;
    Expr list = new_list(lowering, count, &items);
    memcpy(items, variables, count * sizeof(Expr));
    Expr array = new_shared_array(lowering, store_data(lowering->store, rows->items, rows->count));
    native_post(lowering, NATIVE_TABLE_INT, "xr", (const Expr[]){list, array});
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

/* a < b, or a = b and c <= d, is K * (a - b) + c - d <= 0 for a large enough K, with the same bounds
 * propagation. A solver that learns is better off with a literal for c <= d, and so is a sum of Booleans. */
static bool post_weighted(Lowering *lowering, const Lex *lex) {
    Store *store = lowering->store;
    if (lex->left.count != 2 || lowering->linear_only || lowering->solver->learns)
        return false;
    const Term *first = term_sub(store, lex->left.items[0], lex->right.items[0]);
    const Term *second = term_sub(store, lex->left.items[1], lex->right.items[1]);
    int64_t weight = 1 + max64(abs64(second->bounds.lo), abs64(second->bounds.hi));
    if (lex->left.items[1]->op != OP_VAR || lex->right.items[1]->op != OP_VAR || term_has_only_bools(first) ||
        weight > SMALL_SPAN || !range_within(first->bounds, (Range){-MOST_WEIGHTED, MOST_WEIGHTED}))
        return false;
    Linear linear = {.constant = lex->strict};
    linear_add(lowering, &linear, 1, term_add(store, term_linear(store, weight, first, 0), second));
    linear_post(lowering, &linear, RELATION_LE, NULL);
    return true;
}

bool ordering_post(Lowering *lowering, const Term *db) {
    Lex lex = {0};
    Precedence precedence = {0};
    bool posted =
        lex_of(lowering->store, db, true, &lex)
            ? post_weighted(lowering, &lex) || post_lex(lowering, &lex)
            : precedence_of(lowering->store, db, true, &precedence) && post_precedence(lowering, &precedence);
    lex_free(&lex);
    VEC_FREE(&precedence.decisions);
    return posted;
}
