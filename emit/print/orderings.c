/* MiniZinc's globals, where a term is one over the modeller's variables. Any other chain of comparisons is
 * printed as lex(a < b, c < d), in which the first comparison whose sides differ decides. */
#include "emit/orderings.h"
#include "emit/print/print.h"

const char *printed_global_name(PrintedGlobal global) {
    static const char *const names[PRINTED_COUNT] = {"lex_lesseq", "lex_less", "value_precede"};
    return names[global];
}

static void start_global(Printer *printer, PrintedGlobal global) {
    printer->globals |= 1U << global;
    print_text(printer, printed_global_name(global));
    print_text(printer, "(");
}

static bool are_named(const Printer *printer, const Terms *terms) {
    VEC_EACH (term, terms)
        if (naming_decl(&printer->names, *term) == NO_DECL)
            return false;
    return true;
}

static bool is_named_lex(Printer *printer, const Term *term, bool wanted, Lex *lex) {
    return lex_of(&printer->problem->store, term, wanted, lex) && are_named(printer, &lex->left) &&
           are_named(printer, &lex->right);
}

bool prints_as_global(Printer *printer, const Term *term, bool wanted) {
    Lex lex = {0};
    Precedence precedence = {0};
    bool is_global = is_named_lex(printer, term, wanted, &lex) ||
                     precedence_of(&printer->problem->store, term, wanted, &precedence);
    lex_free(&lex);
    VEC_FREE(&precedence.decisions);
    return is_global;
}

static bool print_lex(Printer *printer, const Term *term, bool wanted) {
    Lex lex = {0};
    bool is_global = is_named_lex(printer, term, wanted, &lex);
    if (is_global) {
        start_global(printer, lex.strict ? PRINTED_LEX_LESS : PRINTED_LEX_LESSEQ);
        print_list(printer, &lex.left, true);
        print_text(printer, ", ");
        print_list(printer, &lex.right, true);
        print_text(printer, ")");
    }
    lex_free(&lex);
    return is_global;
}

/* With `holds`, the term has the value `wanted` where the precedence holds; else where it does not. */
static bool print_precedence(Printer *printer, const Term *term, bool wanted, bool holds, Binding around) {
    Precedence precedence = {0};
    if (!precedence_of(&printer->problem->store, term, wanted == holds, &precedence))
        return false;
    Terms items = {0};
    const Enumeration *members =
        enumeration_of(printer, problem_variable(printer->problem, precedence.decisions.items[0]));
    VEC_EACH (decision, &precedence.decisions) {
        VEC_PUSH(&items, problem_variable(printer->problem, *decision));
        members = enumeration_of(printer, VEC_LAST(&items)) == members ? members : NULL;
    }
    print_bracket(printer, holds ? BIND_ATOM : BIND_COMPARISON, around, "(");
    print_text(printer, holds ? "" : "not ");
    start_global(printer, PRINTED_VALUE_PRECEDE);
    print_member(printer, members, precedence.first);
    print_text(printer, ", ");
    print_member(printer, members, precedence.second);
    print_text(printer, ", ");
    print_list(printer, &items, true);
    print_text(printer, ")");
    print_bracket(printer, holds ? BIND_ATOM : BIND_COMPARISON, around, ")");
    VEC_FREE(&items);
    VEC_FREE(&precedence.decisions);
    return true;
}

static void print_link(Printer *printer, const LexLink *link) {
    Parts rest = {0};
    for (size_t i = 0; i < link->sum->count; i++)
        if (i != link->slot)
            VEC_PUSH(&rest, link->sum->parts[i]);
    print_relation(printer, rest.items, rest.count, link->above ? COMPARE_GT : COMPARE_LT, link->tie);
    VEC_FREE(&rest);
}

static bool print_chain(Printer *printer, const Term *term, bool wanted) {
    LexLink link;
    if (!lex_link_of(term, wanted, &link))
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

bool print_order(Printer *printer, const Term *term, bool wanted, Binding around) {
    if (printer->pasting)
        return false;
    if (term->op == OP_IN)
        return print_lex(printer, term, wanted) || print_chain(printer, term, wanted);
    return (term->op == OP_MIN || term->op == OP_MAX) &&
           (print_precedence(printer, term, wanted, true, around) ||
            print_precedence(printer, term, wanted, false, around));
}

void print_constraint(Printer *printer, const Term *term, bool wanted) {
    if (!print_lex(printer, term, wanted) && !print_precedence(printer, term, wanted, true, BIND_NONE))
        print_truth(printer, term, wanted, BIND_NONE);
}
