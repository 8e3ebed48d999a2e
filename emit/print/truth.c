/* Boolean terms as conditions, with every negation pushed down to a comparison or a variable. */
#include "emit/print/print.h"

#include "emit/print/cases.h"

static bool is_connective(const Term *term) {
    return (term->op == OP_MIN || term->op == OP_MAX) && term_has_only_bools(term);
}

static bool is_indicator(const Term *term) {
    return term->op == OP_TABLE && term_is_bool(term) && term_part(term, 0)->op == OP_VAR &&
           range_span(term_part(term, 0)->bounds) <= SMALL_SPAN;
}

bool prints_as_truth(const Printer *printer, const Term *term) {
    if (term_negated(term))
        return prints_as_truth(printer, term_negated(term));
    if (term->op == OP_TABLE2)
        return term_is_bool(term) && cases_are_few(&printer->problem->store, term);
    return term->op == OP_IN || is_connective(term) || is_indicator(term);
}

static bool is_modellers(const Printer *printer, const Term *term) {
    const Entity *entity = naming_entity(&printer->names, naming_decl(&printer->names, term));
    return entity && entity->is_modellers;
}

/* The variable by which the term is printed, or NO_DECL. `x = 3` says more than a name for it. */
static uint32_t shown_decl(const Printer *printer, const Term *term) {
    const Term *inner = term_negated(term) ? term_negated(term) : term;
    bool is_simple = is_indicator(inner) && is_modellers(printer, term_part(inner, 0));
    return is_simple ? NO_DECL : naming_decl(&printer->names, term);
}

bool print_named(Printer *printer, const Term *term, Binding around) {
    uint32_t decl = shown_decl(printer, term);
    if (decl == NO_DECL && term->op != OP_VAR)
        return false;
    const Entity *entity = naming_entity(&printer->names, decl);
    const Decision *decision =
        term->op == OP_VAR ? store_at(&printer->problem->store, (uint32_t)term->constant) : NULL;
    bool in_set = decision && decision->kind == DECISION_MEMBER && decision->decl == decl;
    if (!in_set && !(entity && entity->is_members)) {
        print_variable(printer, decl);
        return true;
    }
    print_bracket(printer, BIND_COMPARISON, around, "(");
    print_member(printer, entity ? entity->values : NULL,
                 in_set ? decision->member
                        : shape_index(&entity->shape, printer->names.places[decl].position, 0));
    print_text(printer, " in ");
    if (in_set)
        print_variable(printer, decl);
    else
        print_entity(printer, entity);
    print_bracket(printer, BIND_COMPARISON, around, ")");
    return true;
}

bool is_proposition(const Printer *printer, const Term *term) {
    uint32_t decl = shown_decl(printer, term);
    return decl == NO_DECL ? term->op == OP_GLOBAL
                           : printer->problem->model->decls.items[decl].type != TYPE_INT;
}

static bool is_single(IntSet set) {
    return set.count == 1 && set.ranges[0].lo == set.ranges[0].hi;
}

/* That a sum is in `in`, given that it is either there or in `out`. Neither is empty. */
static void print_membership(Printer *printer, const Part *parts, size_t count, Split split, Binding around) {
    Range in = intset_bounds(split.in);
    Range out = intset_bounds(split.out);
    bool one_sided = in.hi < out.lo || in.lo > out.hi;
    print_bracket(printer, BIND_COMPARISON, around, "(");
    if (is_single(split.in) && (count == 1 || !one_sided)) {
        print_relation(printer, parts, count, COMPARE_EQ, in.lo);
    } else if (one_sided) {
        print_relation(printer, parts, count, in.hi < out.lo ? COMPARE_LE : COMPARE_GE,
                       in.hi < out.lo ? in.hi : in.lo);
    } else if (is_single(split.out)) {
        print_relation(printer, parts, count, COMPARE_NE, out.lo);
    } else {
        bool negated = split.out.count < split.in.count;
        print_text(printer, negated ? "not (" : "");
        print_sum(printer, parts, count, 0, BIND_COMPARISON);
        print_text(printer, " in ");
        print_set(printer, count == 1 && parts->coef == 1 ? enumeration_of(printer, parts->term) : NULL,
                  negated ? split.out : split.in);
        print_text(printer, negated ? ")" : "");
    }
    print_bracket(printer, BIND_COMPARISON, around, ")");
}

static void print_split(Printer *printer, const Part *parts, size_t count, Split split, bool wanted,
                        Binding around) {
    if (!wanted)
        split = (Split){split.out, split.in};
    if (split.in.count && split.out.count)
        print_membership(printer, parts, count, split, around);
    else
        print_text(printer, split.in.count ? "true" : "false");
}

static void print_in(Printer *printer, Arena *arena, const Term *term, bool wanted, Binding around) {
    const Term *core = term_part(term, 0);
    Split split = {intset_intersect(arena, term_set(term), (IntSet){&core->bounds, 1}),
                   intset_complement(arena, term_set(term), core->bounds)};
    if (core->op == OP_SUM && !core->constant && shown_decl(printer, core) == NO_DECL)
        print_split(printer, core->parts, core->count, split, wanted, around);
    else
        print_split(printer, &(Part){core, 1}, 1, split, wanted, around);
}

/* As a comparison of the two decisions, or else as what each group of values of one demands of the other. */
static void print_pair(Printer *printer, Arena *arena, const Term *table, bool wanted, Binding around) {
    const Store *store = &printer->problem->store;
    Part difference[] = {{term_part(table, 0), 1}, {term_part(table, 1), -1}};
    Split split;
    if (cases_of_difference(arena, store, table, &split)) {
        print_split(printer, difference, 2, split, wanted, around);
        return;
    }
    Cases cases = cases_of_rows(arena, store, table);
    size_t printed = 0;
    print_bracket(printer, BIND_LOGIC, around, "(");
    for (const Case *each = cases.items; each < cases.items + cases.count; each++) {
        IntSet allowed = wanted ? each->columns.in : each->columns.out;
        if (!(wanted ? each->columns.out : each->columns.in).count)
            continue;
        print_text(printer, printed++ ? " /\\ " : "");
        print_text(printer, allowed.count ? "(" : "");
        print_split(printer, difference, 1, each->rows, allowed.count, BIND_LOGIC);
        if (allowed.count) {
            print_text(printer, " -> ");
            print_split(printer, &(Part){term_part(table, 1), 1}, 1, each->columns, wanted, BIND_LOGIC);
            print_text(printer, ")");
        }
    }
    print_text(printer, printed ? "" : "true");
    print_bracket(printer, BIND_LOGIC, around, ")");
}

/* The integer variable of a literal that is true at `value`, or NULL. */
static const Term *literal_at(const Printer *printer, const Term *literal, bool value) {
    const Term *variable = value ? literal : term_negated(literal);
    return variable && variable->op == OP_VAR && !is_proposition(printer, variable) ? variable : NULL;
}

/* `x = 1 \/ y = 0` reads better as `x >= y`, and `x = 1 /\ y = 0` as `x > y`. */
static bool print_two_literals(Printer *printer, const Term *term, bool wanted, Binding around) {
    for (size_t i = 0; term->count == 2 && i < 2; i++) {
        const Term *high = literal_at(printer, term_part(term, i), true);
        const Term *low = literal_at(printer, term_part(term, 1 - i), false);
        if (!high || !low)
            continue;
        Part difference[] = {{wanted ? high : low, 1}, {wanted ? low : high, -1}};
        print_bracket(printer, BIND_COMPARISON, around, "(");
        print_relation(printer, difference, 2, COMPARE_GE, (term->op == OP_MIN) == wanted);
        print_bracket(printer, BIND_COMPARISON, around, ")");
        return true;
    }
    return false;
}

static void print_connective(Printer *printer, const Term *term, bool wanted, Binding around) {
    if (print_two_literals(printer, term, wanted, around))
        return;
    const char *symbol = (term->op == OP_MIN) == wanted ? " /\\ " : " \\/ ";
    print_bracket(printer, BIND_LOGIC, around, "(");
    for (size_t i = 0; i < term->count && !printer->cut; i++) {
        print_text(printer, i ? symbol : "");
        print_truth(printer, term_part(term, i), wanted, BIND_LOGIC);
    }
    print_bracket(printer, BIND_LOGIC, around, ")");
}

static void print_compound(Printer *printer, const Term *term, bool wanted, Binding around) {
    if (print_order(printer, term, wanted, around))
        return;
    Arena arena = {0};
    if (term->op == OP_IN)
        print_in(printer, &arena, term, wanted, around);
    else if (term->op == OP_TABLE2)
        print_pair(printer, &arena, term, wanted, around);
    else if (term->op == OP_TABLE)
        print_split(printer, term->parts, 1, cases_of_values(&arena, &printer->problem->store, term), wanted,
                    around);
    else
        print_connective(printer, term, wanted, around);
    arena_free(&arena);
}

/* `x - 1` is true where x = 2. */
static void print_two_valued(Printer *printer, const Term *term, bool wanted, bool has_name, Binding around) {
    int64_t value = wanted;
    if (!has_name && term->op == OP_SUM && term->count == 1 && abs64(term->parts[0].coef) == 1) {
        value = (value - term->constant) * term->parts[0].coef;
        term = term_part(term, 0);
    }
    print_bracket(printer, BIND_COMPARISON, around, "(");
    print_value(printer, term, BIND_COMPARISON);
    print_text(printer, " = ");
    print_member(printer, enumeration_of(printer, term), value);
    print_bracket(printer, BIND_COMPARISON, around, ")");
}

void print_truth(Printer *printer, const Term *term, bool wanted, Binding around) {
    bool has_name = shown_decl(printer, term) != NO_DECL;
    if (printer->cut || term->op == OP_CONST) {
        print_text(printer, (term->constant != 0) == wanted ? "true" : "false");
    } else if (!has_name && term_negated(term)) {
        print_truth(printer, term_negated(term), !wanted, around);
    } else if (!has_name && prints_as_truth(printer, term)) {
        print_compound(printer, term, wanted, around);
    } else if (is_proposition(printer, term)) {
        print_bracket(printer, wanted ? BIND_ATOM : BIND_COMPARISON, around, "(");
        print_text(printer, wanted ? "" : "not ");
        print_value(printer, term, wanted ? around : BIND_PRODUCT);
        print_bracket(printer, wanted ? BIND_ATOM : BIND_COMPARISON, around, ")");
    } else {
        print_two_valued(printer, term, wanted, has_name, around);
    }
}
