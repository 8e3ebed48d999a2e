/* Boolean variables for terms, each defined by a full reification. */
#include "emit/lower/lowering.h"

static bool is_connective(const Term *term) {
    if (term->op != OP_MIN && term->op != OP_MAX)
        return false;
    for (size_t i = 0; i < term->count; i++)
        if (!term_is_bool(term_part(term, i)))
            return false;
    return true;
}

static bool is_member(const Store *store, const Term *term) {
    return term->op == OP_VAR && store_at(store, term->support[0])->kind == DECISION_MEMBER;
}

bool term_is_logical(const Store *store, const Term *core) {
    bool is_table = core->op == OP_TABLE || core->op == OP_TABLE2;
    return core->op == OP_IN || (is_table && range_span(core->bounds) == 2) || is_connective(core) ||
           is_member(store, core);
}

static bool either_known(Lowering *lowering, const Term *term, Literal *literal) {
    *literal = (Literal){view_of(lowering, term).boolean, false};
    if (!is_variable(literal->variable))
        *literal = (Literal){view_of(lowering, term_linear(lowering->store, -1, term, 1)).boolean, true};
    return is_variable(literal->variable);
}

bool literal_known(Lowering *lowering, const Term *term, Literal *literal) {
    if (either_known(lowering, term, literal))
        return true;
    const Term *negated = term_negated(term);
    const Term *opposite = term_opposite(lowering->store, negated ? negated : term);
    if (!opposite || !either_known(lowering, opposite, literal))
        return false;
    literal->negated ^= !negated;
    return true;
}

static Expr positive_variable(Lowering *lowering, const Term *term) {
    Literal literal = lower_literal(lowering, term);
    if (!literal.negated)
        return literal.variable;
    Expr variable = new_boolean(lowering);
    POST(lowering, "bool_not", literal.variable, variable);
    view_set_boolean(lowering, term, variable);
    return variable;
}

static void post_sides(Lowering *lowering, const char *predicate, const Literal *literals, size_t count,
                       const Expr *control) {
    size_t negative = 0;
    for (size_t i = 0; i < count; i++)
        negative += literals[i].negated;
    Expr *sides[2];
    Expr args[] = {new_list(lowering, count - negative, &sides[0]), new_list(lowering, negative, &sides[1]),
                   control ? *control : (Expr){0}};
    for (size_t i = 0; i < count; i++)
        *sides[literals[i].negated]++ = literals[i].variable;
    new_constraint(lowering, predicate, args, control ? 3 : 2);
}

static Literal define_by_clause(Lowering *lowering, const Term *term) {
    bool dual = term->op == OP_MIN;
    Literal *literals = ARENA_NEW(&lowering->store->scratch, Literal, term->count);
    for (size_t i = 0; i < term->count; i++) {
        literals[i] = lower_literal(lowering, term_part(term, i));
        literals[i].negated ^= dual;
    }
    Expr variable = new_boolean(lowering);
    post_sides(lowering, "bool_clause_reif", literals, term->count, &variable);
    return (Literal){variable, dual};
}

/* An `or` is the negation of an `and`: MiniZinc 2.10 rejects a FlatZinc file that has array_bool_or. */
static Literal define_connective(Lowering *lowering, const Term *term) {
    if (lowering->reifies_clauses)
        return define_by_clause(lowering, term);
    bool dual = term->op == OP_MAX;
    Expr *items;
    Expr list = new_list(lowering, term->count, &items);
    for (size_t i = 0; i < term->count; i++) {
        const Term *part = term_part(term, i);
        items[i] = positive_variable(lowering, dual ? term_not(lowering->store, part) : part);
    }
    Expr variable = new_boolean(lowering);
    POST(lowering, "array_bool_and", list, variable);
    return (Literal){variable, dual};
}

static Literal define_member(Lowering *lowering, const Term *term) {
    const Decision *decision = store_at(lowering->store, term->support[0]);
    Expr variable = new_boolean(lowering);
    POST(lowering, "set_in_reif", new_constant(lowering, decision->member),
         (Expr){.kind = EXPR_DECL, .decl = decision->decl}, variable);
    return (Literal){variable, false};
}

static Literal define_literal(Lowering *lowering, const Term *term) {
    const Term *negated = term_negated(term);
    const Term *core = negated ? negated : term;
    if (!is_connective(core) && !is_member(lowering->store, core))
        return membership_literal(lowering, membership_of(lowering, term));
    Literal literal = (is_connective(core) ? define_connective : define_member)(lowering, core);
    return negated ? negation(literal) : literal;
}

Literal lower_literal(Lowering *lowering, const Term *term) {
    Literal literal = {bool_literal(term->constant != 0), false};
    if (lowering->refused || term->op == OP_CONST || literal_known(lowering, term, &literal))
        return literal;
    literal = define_literal(lowering, term);
    view_set_boolean(lowering, literal.negated ? term_not(lowering->store, term) : term, literal.variable);
    return literal;
}

void post_literals(Lowering *lowering, const Literal *literals, size_t count) {
    post_sides(lowering, "bool_clause", literals, count, NULL);
}
