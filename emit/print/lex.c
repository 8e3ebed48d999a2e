/* A lexicographic comparison is stored as a chain: a < b + (c < d) says a < b, or a = b and c < d. This
 * prints it as lex(a < b, c < d), in which the first comparison whose sides differ decides. */
#include "emit/print/print.h"

/* `rest` is compared with `tie`; where they are equal, `next` must have the value `wanted`. */
typedef struct {
    const Term *sum;
    size_t slot; /* of `next` in the sum; the other parts are the rest */
    Comparator comparator;
    int64_t tie;
    bool wanted;
} Link;

/* The one comparison that the sum counts as 1 or -1; else the sum's length. */
static size_t slot_of_next(const Printer *printer, const Term *sum) {
    size_t slot = sum->count;
    for (size_t i = 0; i < sum->count; i++) {
        const Term *part = term_part(sum, i);
        bool is_comparison = part->op == OP_IN || (part->op == OP_TABLE2 && prints_as_truth(printer, part));
        if (!is_comparison || abs64(sum->parts[i].coef) != 1)
            continue;
        if (slot < sum->count)
            return sum->count;
        slot = i;
    }
    return slot;
}

static bool find_link(const Printer *printer, const Term *term, bool wanted, Link *link) {
    if (term->op != OP_IN || term_set(term).count != 1)
        return false;
    const Term *sum = term_part(term, 0);
    Range range = term_set(term).ranges[0];
    if (sum->op != OP_SUM || sum->count < 2 || sum->constant ||
        is_infinite(range.lo) == is_infinite(range.hi))
        return false;
    size_t slot = slot_of_next(printer, sum);
    if (slot == sum->count)
        return false;
    /* The sum is to be at least `least`, or else below it. */
    int64_t least = is_infinite(range.hi) ? range.lo : range.hi + 1;
    bool above = is_infinite(range.hi) == wanted;
    bool adds = sum->parts[slot].coef > 0;
    *link = (Link){sum, slot, above ? COMPARE_GT : COMPARE_LT, least - adds, above == adds};
    return true;
}

static void print_link(Printer *printer, const Link *link) {
    Parts rest = {0};
    for (size_t i = 0; i < link->sum->count; i++)
        if (i != link->slot)
            VEC_PUSH(&rest, link->sum->parts[i]);
    print_relation(printer, rest.items, rest.count, link->comparator, link->tie);
    VEC_FREE(&rest);
}

bool print_lex(Printer *printer, const Term *term, bool wanted) {
    Link link;
    if (printer->pasting || !find_link(printer, term, wanted, &link))
        return false;
    print_text(printer, "lex(");
    do {
        print_link(printer, &link);
        print_text(printer, ", ");
        term = term_part(link.sum, link.slot);
        wanted = link.wanted;
    } while (!printer->cut && find_link(printer, term, wanted, &link));
    print_truth(printer, term, wanted, BIND_NONE);
    print_text(printer, ")");
    return true;
}
