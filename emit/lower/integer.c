/* Integer variables for terms. */
#include "emit/lower/lowering.h"

Expr lower_integer(Lowering *lowering, const Term *term) {
    Expr known = view_of(lowering, term).integer;
    if (is_variable(known))
        return known;
    Linear linear = {0};
    linear_add(lowering, &linear, 1, term);
    Expr variable = linear_variable(lowering, &linear, term->bounds);
    view_set_integer(lowering, term, variable);
    return variable;
}

static void define_by_literal(Lowering *lowering, const Term *core, const Term *is_high) {
    Literal literal = lower_literal(lowering, is_high);
    Expr variable = new_integer(lowering, (Range){0, 1});
    POST(lowering, "bool2int", literal.variable, variable);
    const Term *same = literal.negated ? term_linear(lowering->store, -1, core, core->bounds.hi) : is_high;
    view_set_integer(lowering, same, variable);
}

static Expr define_extremum(Lowering *lowering, const Term *term) {
    Expr result = lower_integer(lowering, term_part(term, 0));
    Range bounds = term_part(term, 0)->bounds;
    int64_t (*choose)(int64_t, int64_t) = term->op == OP_MIN ? min64 : max64;
    for (size_t i = 1; i < term->count; i++) {
        const Term *part = term_part(term, i);
        Expr operand = lower_integer(lowering, part);
        bounds = (Range){choose(bounds.lo, part->bounds.lo), choose(bounds.hi, part->bounds.hi)};
        Expr next = new_integer(lowering, bounds);
        POST(lowering, term->op == OP_MIN ? "int_min" : "int_max", result, operand, next);
        result = next;
    }
    return result;
}

static Expr define_product(Lowering *lowering, const Term *a, const Term *b, Range bounds) {
    Expr left = lower_integer(lowering, a);
    Expr right = lower_integer(lowering, b);
    Expr result = new_integer(lowering, bounds);
    POST(lowering, "int_times", left, right, result);
    return result;
}

static Expr define_abs(Lowering *lowering, const Term *term) {
    Expr operand = lower_integer(lowering, term_part(term, 0));
    Expr result = new_integer(lowering, term->bounds);
    POST(lowering, "int_abs", operand, result);
    return result;
}

/* As dividend = divisor * quotient + remainder, which has one solution for a dividend that is not negative
 * and a positive constant divisor. The solvers' own division is not portable. */
static Expr define_division(Lowering *lowering, const Term *term) {
    const Term *dividend = term_part(term, 0);
    const Term *divisor = term_part(term, 1);
    if (divisor->op != OP_CONST || divisor->constant <= 0 || dividend->bounds.lo < 0)
        return lower_refuse(lowering);
    Range quotients = {dividend->bounds.lo / divisor->constant, dividend->bounds.hi / divisor->constant};
    Range remainders = {0, min64(divisor->constant - 1, dividend->bounds.hi)};
    Linear linear = {0};
    linear_add(lowering, &linear, -1, dividend);
    Expr quotient = new_integer(lowering, quotients);
    Expr remainder = new_integer(lowering, remainders);
    new_meaning(lowering, quotient, term_binary(lowering->store, OP_DIV, dividend, divisor));
    new_meaning(lowering, remainder, term_binary(lowering->store, OP_MOD, dividend, divisor));
    linear_add_variable(&linear, divisor->constant, quotient, quotients);
    linear_add_variable(&linear, 1, remainder, remainders);
    linear_post(lowering, &linear, RELATION_EQ, NULL);
    return term->op == OP_DIV ? quotient : remainder;
}

/* Holds on every solution, since just one flag is true there. */
static Expr define_index(Lowering *lowering, const Term *term) {
    Expr result = new_integer(lowering, term->bounds);
    for (size_t i = 0; i < term->count; i++) {
        Literal flag = lower_literal(lowering, term_part(term, i));
        Expr place = int_literal((int64_t)i + 1);
        POST(lowering, flag.negated ? "int_ne_reif" : "int_eq_reif", result, place, flag.variable);
    }
    return result;
}

static Expr define_operator(Lowering *lowering, const Term *core) {
    switch (core->op) {
    case OP_MIN:
    case OP_MAX:
        return define_extremum(lowering, core);
    case OP_TABLE:
    case OP_TABLE2:
        return lower_table(lowering, core);
    case OP_ELEMENT:
        return lower_element(lowering, core);
    case OP_TIMES:
        return define_product(lowering, term_part(core, 0), term_part(core, 1), core->bounds);
    case OP_POW:
        if (term_part(core, 1)->op != OP_CONST || term_part(core, 1)->constant != 2)
            return lower_refuse(lowering);
        return define_product(lowering, term_part(core, 0), term_part(core, 0), core->bounds);
    case OP_ABS:
        return define_abs(lowering, core);
    case OP_INDEX:
        return define_index(lowering, core);
    default:
        return lower_refuse(lowering);
    }
}

void lower_define(Lowering *lowering, const Term *core) {
    if (core->op == OP_DIV || core->op == OP_MOD) {
        view_set_integer(lowering, core, define_division(lowering, core));
        return;
    }
    if (lowering->linear_only) {
        view_set_integer(lowering, core, mip_define(lowering, core));
        return;
    }
    if (range_span(core->bounds) == 2) {
        const Term *is_high = term_linear(lowering->store, 1, core, -core->bounds.lo);
        Literal literal;
        if (term_is_logical(lowering->store, core) || literal_known(lowering, is_high, &literal)) {
            define_by_literal(lowering, core, is_high);
            return;
        }
    }
    view_set_integer(lowering, core, define_operator(lowering, core));
}
