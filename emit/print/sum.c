/* Sums and linear comparisons, with each table turned back into the model's array. */
#include "emit/print/print.h"

/* A comparison is multiplied by at most this to undo the division of its tables by their common factors. */
enum { MOST_FACTOR = 1000 };

typedef struct {
    int64_t coef;
    const Term *term; /* NULL for a lookup */
    Indexing lookup;
} Addend;

typedef struct {
    VEC(Addend) addends;
    int64_t constant;
} Linear;

static bool is_lookup(const Printer *printer, const Term *term) {
    return (term->op == OP_TABLE || term->op == OP_TABLE2) && !prints_as_truth(printer, term) &&
           naming_decl(&printer->names, term) == NO_DECL;
}

/* A text that is cut never gets this far into a wide sum. */
static size_t printable(const Printer *printer, size_t count) {
    size_t room = printer->end > printer->out->length ? printer->end - printer->out->length : 0;
    return printer->end == SIZE_MAX || count <= room + 2 ? count : room + 2;
}

static int64_t common_factor(Printer *printer, const Part *parts, size_t count) {
    int64_t factor = 1;
    for (size_t i = 0; i < count; i++) {
        if (!is_lookup(printer, parts[i].term))
            continue;
        int64_t scale = abs64(constants_lookup(&printer->constants, parts[i].term).scale);
        int64_t lacking = scale / gcd64(scale, checked_mul(factor, parts[i].coef));
        if (checked_mul(factor, lacking) <= MOST_FACTOR)
            factor *= lacking;
    }
    return factor;
}

static Linear expand(Printer *printer, const Part *parts, size_t count, int64_t factor) {
    Linear linear = {0};
    for (size_t i = 0; i < count; i++) {
        Addend addend = {.coef = checked_mul(factor, parts[i].coef), .term = parts[i].term};
        printer->foreign |= is_infinite(addend.coef);
        if (is_lookup(printer, addend.term)) {
            addend.lookup = constants_lookup(&printer->constants, addend.term);
            if (addend.coef % addend.lookup.scale)
                addend.lookup = constants_literal(addend.term);
            addend.coef /= addend.lookup.scale;
            addend.term = NULL;
            linear.constant = checked_add(linear.constant, checked_mul(-addend.coef, addend.lookup.offset));
        }
        VEC_PUSH(&linear.addends, addend);
    }
    return linear;
}

static void print_addend(Printer *printer, const Addend *addend, int64_t coef, bool first) {
    print_text(printer, first ? (coef < 0 ? "-" : "") : coef < 0 ? " - " : " + ");
    if (abs64(coef) != 1) {
        print_int(printer, abs64(coef));
        print_text(printer, "*");
    }
    if (addend->term)
        print_value(printer, addend->term, coef == 1 ? BIND_SUM : BIND_PRODUCT);
    else
        print_lookup(printer, &addend->lookup);
}

static void print_constant(Printer *printer, int64_t constant, bool first) {
    printer->foreign |= is_infinite(constant);
    if (!first && constant)
        print_text(printer, constant < 0 ? " - " : " + ");
    if (first || constant)
        print_int(printer, first ? constant : abs64(constant));
}

/* Prints the addends whose coefficients have the sign `which`, each times `sign`. Returns whether the
 * expression is still empty. */
static bool print_addends(Printer *printer, const Linear *linear, int which, int sign, bool first) {
    VEC_EACH (addend, &linear->addends)
        if (sign64(addend->coef) == which && !printer->cut) {
            print_addend(printer, addend, sign * addend->coef, first);
            first = false;
        }
    return first;
}

static bool has_sign(const Linear *linear, int sign) {
    VEC_EACH (addend, &linear->addends)
        if (sign64(addend->coef) == sign)
            return true;
    return false;
}

void print_sum(Printer *printer, const Part *parts, size_t count, int64_t constant, Binding around) {
    Linear linear = expand(printer, parts, printable(printer, count), 1);
    constant = checked_add(constant, linear.constant);
    bool is_atom = count == 1 && !constant && linear.addends.items && linear.addends.items[0].coef == 1;
    bool leads = constant > 0 && !has_sign(&linear, 1);
    print_bracket(printer, is_atom ? BIND_ATOM : BIND_SUM, around, "(");
    if (leads)
        print_constant(printer, constant, true);
    bool first = print_addends(printer, &linear, 1, 1, !leads);
    first = print_addends(printer, &linear, -1, 1, first);
    print_constant(printer, leads ? 0 : constant, first);
    print_bracket(printer, is_atom ? BIND_ATOM : BIND_SUM, around, ")");
    VEC_FREE(&linear.addends);
}

void print_relation(Printer *printer, const Part *parts, size_t count, Comparator relation,
                    int64_t constant) {
    static const struct {
        const char *symbol;
        Comparator mirrored;
    } relations[] = {
        [COMPARE_LE] = {" <= ", COMPARE_GE}, [COMPARE_GE] = {" >= ", COMPARE_LE},
        [COMPARE_LT] = {" < ", COMPARE_GT},  [COMPARE_GT] = {" > ", COMPARE_LT},
        [COMPARE_EQ] = {" = ", COMPARE_EQ},  [COMPARE_NE] = {" != ", COMPARE_NE},
    };
    count = printable(printer, count);
    int64_t factor = common_factor(printer, parts, count);
    Linear linear = expand(printer, parts, count, factor);
    int left = has_sign(&linear, 1) ? 1 : -1;
    constant = checked_add(checked_mul(factor, constant), -linear.constant);
    /* `a < b` reads better than `a <= b - 1`. */
    if (has_sign(&linear, -left) &&
        ((relation == COMPARE_LE && constant == -factor) || (relation == COMPARE_GE && constant == factor))) {
        relation = relation == COMPARE_LE ? COMPARE_LT : COMPARE_GT;
        constant = 0;
    }
    print_addends(printer, &linear, left, left, true);
    print_text(printer, relations[left > 0 ? relation : relations[relation].mirrored].symbol);
    bool first = print_addends(printer, &linear, -left, -left, true);
    const Enumeration *members =
        count == 1 && abs64(parts->coef) == 1 ? enumeration_of(printer, parts->term) : NULL;
    if (members)
        print_member(printer, members, left * constant);
    else
        print_constant(printer, left * constant, first);
    VEC_FREE(&linear.addends);
}
