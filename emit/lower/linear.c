/* Terms as linear expressions over variables, and the cheapest constraint that compares one with 0. */
#include "emit/lower/lowering.h"

enum {
    LINEAR_LIMIT = 2147483646, /* Chuffed wraps at 32 bits, and Gecode reads no more */
    ANCHORS_TRIED = 12,
};

void linear_add_variable(Linear *linear, int64_t coef, Expr variable, Range bounds) {
    if (!is_variable(variable))
        linear->constant = checked_add(linear->constant, checked_mul(coef, variable.value));
    else if (coef)
        VEC_PUSH(&linear->summands, (Summand){coef, variable, bounds});
}

static void add_constant(Linear *linear, int64_t coef, int64_t value) {
    linear->constant = checked_add(linear->constant, checked_mul(coef, value));
}

void linear_add_linear(Linear *linear, int64_t coef, const Linear *other) {
    add_constant(linear, coef, other->constant);
    VEC_EACH (summand, &other->summands)
        linear_add_variable(linear, checked_mul(coef, summand->coef), summand->variable, summand->bounds);
}

Range linear_bounds(const Linear *linear) {
    Range bounds = range_sound((Range){linear->constant, linear->constant});
    VEC_EACH (summand, &linear->summands)
        bounds = range_add(bounds, range_scale(summand->bounds, summand->coef));
    return bounds;
}

static bool add_known(Lowering *lowering, Linear *linear, int64_t coef, const Term *core) {
    const Term *through = view_of(lowering, core).through;
    if (!through)
        return false;
    Affine form = term_affine(lowering->store, through);
    if (coef % form.scale)
        return false;
    linear_add_variable(linear, coef / form.scale, view_of(lowering, through).integer, through->bounds);
    add_constant(linear, -coef / form.scale, form.offset);
    return true;
}

static const Term *remainder_of(Store *store, const Term *sum, int64_t factor, const Term *known) {
    Sum rest = sum_begin(store);
    sum_add(&rest, 1, sum);
    sum_add(&rest, -factor, known);
    return sum_end(&rest);
}

/* How many summands fewer `sum` has as factor * known + the rest; 0 if too few to pay for the weaker
 * propagation. */
static int64_t saving(Store *store, const Term *sum, int64_t factor, const Term *known) {
    if (store->overflow || known->count > 2 * sum->count)
        return 0;
    StoreMark mark = store_mark(store);
    const Term *rest = remainder_of(store, sum, factor, known);
    int64_t saved = (int64_t)sum->count - 1 - (rest->op == OP_SUM ? rest->count : rest->op != OP_CONST);
    bool pays = !store->overflow && 2 * saved >= known->count;
    store_rewind(store, mark);
    return pays ? saved : 0;
}

/* The multiple of a wide sum of the model that saves most; its term is NULL if none pays. */
static Part best_anchor(Lowering *lowering, const Term *sum) {
    Part best = {0};
    int64_t most = 0;
    size_t tried = 0;
    for (size_t i = 0; i < sum->count; i++) {
        uint32_t next = view_of(lowering, term_part(sum, i)).anchored;
        for (; next && tried < ANCHORS_TRIED; tried++) {
            Anchor anchor = lowering->anchors.items[next - 1];
            next = anchor.next;
            int64_t factor = sum->parts[i].coef / anchor.coef;
            int64_t saved = factor ? saving(lowering->store, sum, factor, anchor.sum) : 0;
            if (saved > most) {
                most = saved;
                best = (Part){anchor.sum, factor};
            }
        }
    }
    return best;
}

static bool add_by_difference(Lowering *lowering, Linear *linear, int64_t coef, const Term *sum) {
    Part best = best_anchor(lowering, sum);
    if (!best.term)
        return false;
    linear_add_variable(linear, checked_mul(coef, best.coef), view_of(lowering, best.term).integer,
                        best.term->bounds);
    linear_add(lowering, linear, coef, remainder_of(lowering->store, sum, best.coef, best.term));
    return true;
}

static void add_core(Lowering *lowering, Linear *linear, int64_t coef, const Term *core) {
    if (add_known(lowering, linear, coef, core))
        return;
    if (core->op == OP_SUM) {
        if (!add_by_difference(lowering, linear, coef, core))
            for (size_t i = 0; i < core->count; i++)
                linear_add(lowering, linear, checked_mul(coef, core->parts[i].coef), term_part(core, i));
        return;
    }
    const Term *opposite = term_opposite(lowering->store, core);
    if (opposite && add_known(lowering, linear, -coef, opposite)) {
        add_constant(linear, coef, 1);
        return;
    }
    /* A linear target's indicators say "at least", so "at most" needs no variable of its own. */
    if (lowering->linear_only && opposite && core->op == OP_IN && is_infinite(term_set(core).ranges[0].lo)) {
        linear_add(lowering, linear, -coef, opposite);
        add_constant(linear, coef, 1);
        return;
    }
    lower_define(lowering, core);
    if (!add_known(lowering, linear, coef, core))
        lower_refuse(lowering);
}

void linear_add(Lowering *lowering, Linear *linear, int64_t coef, const Term *term) {
    if (lowering->refused || coef == 0)
        return;
    if (term->op == OP_CONST) {
        add_constant(linear, coef, term->constant);
        return;
    }
    Affine form = term_affine(lowering->store, term);
    int64_t scale = checked_mul(coef, form.scale);
    if (is_infinite(scale)) {
        lower_refuse(lowering);
        return;
    }
    add_constant(linear, coef, form.offset);
    add_core(lowering, linear, scale, form.core);
}

static bool fits_32_bits(const Linear *linear) {
    int64_t total = abs64(linear->constant);
    VEC_EACH (summand, &linear->summands) {
        int64_t most = max64(1, max64(abs64(summand->bounds.lo), abs64(summand->bounds.hi)));
        total = checked_add(total, checked_mul(abs64(summand->coef), most));
    }
    return total <= LINEAR_LIMIT;
}

static void post_reified(Lowering *lowering, const char *const names[2], Expr *args, size_t count,
                         const Expr *control) {
    if (control)
        args[count++] = *control;
    new_constraint(lowering, names[control != NULL], args, count);
}

/* Posts x against a constant, or x against y, if that is what the expression says. Huub has no int_lt. */
static bool post_binary(Lowering *lowering, const Linear *linear, Relation relation, const Expr *control) {
    static const char *const names[][2] = {
        {"int_le", "int_le_reif"}, {"int_eq", "int_eq_reif"}, {"int_ne", "int_ne_reif"}};
    const Summand *summands = linear->summands.items;
    size_t count = linear->summands.count;
    if (count > 2 || abs64(summands[0].coef) != 1 || abs64(linear->constant) > SOLVER_LIMIT)
        return false;
    if (count == 2 && (summands[1].coef != -summands[0].coef || linear->constant))
        return false;
    Expr other = count == 2 ? summands[1].variable : int_literal(-summands[0].coef * linear->constant);
    bool swap = summands[0].coef < 0 && relation == RELATION_LE;
    Expr args[3] = {swap ? other : summands[0].variable, swap ? summands[0].variable : other};
    post_reified(lowering, names[relation], args, 2, control);
    return true;
}

static void post_general(Lowering *lowering, const Linear *linear, const char *const names[2],
                         const Expr *control) {
    size_t count = linear->summands.count;
    Expr *coefs;
    Expr *variables;
    Expr args[4] = {new_list(lowering, count, &coefs), new_list(lowering, count, &variables),
                    int_literal(-linear->constant)};
    for (size_t i = 0; i < count; i++) {
        coefs[i] = int_literal(linear->summands.items[i].coef);
        variables[i] = linear->summands.items[i].variable;
    }
    post_reified(lowering, names, args, 3, control);
    lowering->refused |= !fits_32_bits(linear);
}

void linear_post(Lowering *lowering, Linear *linear, Relation relation, const Expr *control) {
    static const char *const names[][2] = {{"int_lin_le", "int_lin_le_reif"},
                                           {"int_lin_eq", "int_lin_eq_reif"},
                                           {"int_lin_ne", "int_lin_ne_reif"}};
    if (lowering->refused || linear->summands.count == 0)
        lower_refuse(lowering);
    else if (lowering->linear_only || !post_binary(lowering, linear, relation, control))
        post_general(lowering, linear, names[relation], control);
    VEC_FREE(&linear->summands);
}

/* Whether each part is best had as a Boolean, and one has no integer yet. */
static bool is_sum_of_flags(Lowering *lowering, const Term *sum) {
    bool lacks_integer = false;
    for (size_t i = 0; i < sum->count; i++) {
        Literal literal;
        const Term *part = term_part(sum, i);
        bool has_integer = view_of(lowering, part).through != NULL;
        if (!term_is_bool(part) || (!literal_known(lowering, part, &literal) &&
                                    (has_integer || !term_is_logical(lowering->store, part))))
            return false;
        lacks_integer |= !has_integer;
    }
    return lacks_integer && !view_of(lowering, sum).through && !best_anchor(lowering, sum).term;
}

bool flags_post(Lowering *lowering, int sign, const Term *sum, int64_t bound) {
    if (!lowering->sums_booleans || sum->op != OP_SUM || !is_sum_of_flags(lowering, sum))
        return false;
    Linear linear = {.constant = checked_add(sign * sum->constant, -bound)};
    for (size_t i = 0; i < sum->count; i++) {
        Literal literal = lower_literal(lowering, term_part(sum, i));
        int64_t coef = sign * sum->parts[i].coef;
        add_constant(&linear, coef, literal.negated);
        linear_add_variable(&linear, literal.negated ? -coef : coef, literal.variable, (Range){0, 1});
    }
    post_general(lowering, &linear, (const char *const[2]){"bool_lin_le"}, NULL);
    VEC_FREE(&linear.summands);
    return true;
}

Expr linear_variable(Lowering *lowering, Linear *linear, Range bounds) {
    Expr result;
    if (linear->summands.count == 0) {
        result = new_constant(lowering, linear->constant);
    } else if (linear->summands.count == 1 && linear->summands.items[0].coef == 1 && linear->constant == 0) {
        result = linear->summands.items[0].variable;
    } else {
        result = new_integer(lowering, bounds);
        linear_add_variable(linear, -1, result, bounds);
        linear_post(lowering, linear, RELATION_EQ, NULL);
    }
    VEC_FREE(&linear->summands);
    return result;
}
