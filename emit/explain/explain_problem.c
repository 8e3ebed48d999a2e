/* The recovered problem (V, D, C, f), which is all that the derivation sees of the model. */
#include "emit/explain/explain.h"

enum { LINE_BYTES = 2000 };

static void print_decision(Printer *printer, const Branch *branch) {
    print_text(printer, "var ");
    print_set(printer, NULL, store_at(&printer->problem->store, branch->decision)->domain);
    print_text(printer, ": ");
    print_decisions(printer, &branch->decision, 1);
}

void explain_problem(Text *out, const Account *account) {
    Printer *printer = account->printer;
    if (!printer) {
        text_format(out, "%% %s\n", account->summary);
        return;
    }
    const Problem *problem = account->problem;
    VEC_EACH (branch, &problem->search) {
        print_start(printer, out, LINE_BYTES);
        print_decision(printer, branch);
        text_add(out, branch->searched ? ";\n" : "; % not searched\n");
    }
    VEC_EACH (constraint, &problem->constraints) {
        text_add(out, "constraint ");
        print_start(printer, out, LINE_BYTES);
        print_truth(printer, constraint->term, true, BIND_NONE);
        text_add(out, ";\n");
    }
    text_add(out, problem->objective ? "solve minimize " : "solve satisfy");
    print_start(printer, out, LINE_BYTES);
    if (problem->objective)
        print_value(printer, problem->objective, BIND_NONE);
    text_add(out, ";\n");
}
