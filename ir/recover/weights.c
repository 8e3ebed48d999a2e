/* A solver that picks variables by their failures soon takes those first that weigh most in its sums, such as
 * the longest jobs. An order that begins with them is known early in the search, and cuts more. */
#include "ir/recover/recovery.h"

enum { WHOLE = 1 << 16, WIDE = 3 };

typedef struct {
    Branch branch;
    int64_t weight;
    size_t place;
} Weighed;

/* For each decision, the shares that it decides of the ranges of wide sums, out of WHOLE for each sum. */
static int64_t *weights_of(const Problem *problem) {
    int64_t *weights = heap_array(problem->store.decisions.count, sizeof(int64_t));
    for (size_t id = 0; id < problem->term_count; id++) {
        const Term *term = problem->store.terms.items[id];
        USES_EACH (use, problem, id) {
            const Term *sum = problem->store.terms.items[use->parent];
            if (term->arity == 1 && sum->op == OP_SUM && sum->count >= WIDE && sum->is_expressible)
                weights[term->support[0]] += WHOLE * abs64(sum->parts[use->slot].coef) *
                                             (range_span(term->bounds) - 1) / range_span(sum->bounds);
        }
    }
    return weights;
}

static int compare_weighed(const void *left, const void *right) {
    const Weighed *a = left;
    const Weighed *b = right;
    return a->weight != b->weight ? compare64(b->weight, a->weight)
                                  : compare64((int64_t)a->place, (int64_t)b->place);
}

static bool are_alike(const Store *store, const Branch *a, const Branch *b) {
    const Decision *x = store_at(store, a->decision);
    const Decision *y = store_at(store, b->decision);
    return a->by_failures && b->by_failures && a->descending == b->descending && x->kind == y->kind &&
           intset_equal(x->domain, y->domain);
}

void search_weigh(Problem *problem) {
    int64_t *weights = weights_of(problem);
    Branch *branches = problem->search.items;
    VEC(Weighed) run = {0};
    for (size_t first = 0, end = 1; first < problem->search.count; first = end++) {
        while (end < problem->search.count && are_alike(&problem->store, &branches[first], &branches[end]))
            end++;
        run.count = 0;
        for (size_t i = first; i < end; i++)
            VEC_PUSH(&run, (Weighed){branches[i], weights[branches[i].decision], i});
        VEC_SORT(&run, compare_weighed);
        /* Where some are in no such sum, the weights say little. */
        for (size_t i = first; i < end && VEC_LAST(&run).weight > 0; i++)
            branches[i] = run.items[i - first].branch;
    }
    VEC_FREE(&run);
    free(weights);
}
