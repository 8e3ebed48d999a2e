/* A chain of comparisons as lex(a < b, c < d), in which the first comparison whose sides differ decides. */
#include "emit/orderings.h"
#include "emit/print/print.h"

static void print_link(Printer *printer, const LexLink *link) {
    Parts rest = {0};
    for (size_t i = 0; i < link->sum->count; i++)
        if (i != link->slot)
            VEC_PUSH(&rest, link->sum->parts[i]);
    print_relation(printer, rest.items, rest.count, link->above ? COMPARE_GT : COMPARE_LT, link->tie);
    VEC_FREE(&rest);
}

bool print_lex(Printer *printer, const Term *term, bool wanted) {
    LexLink link;
    if (printer->pasting || !lex_link_of(term, wanted, &link))
        return false;
    print_text(printer, "lex(");
    do {
        print_link(printer, &link);
        print_text(printer, ", ");
        term = term_part(link.sum, link.slot);
        wanted = link.wanted;
    } while (!printer->cut && lex_link_of(term, wanted, &link));
    print_truth(printer, term, wanted, BIND_NONE);
    print_text(printer, ")");
    return true;
}
