/* Globals that are systems of linear equations. */
#include "ir/predicates/meanings.h"

static const Term *weighted(const Arguments *arguments, size_t weights_role, size_t role) {
    const Data *weights = argument_data(arguments, weights_role);
    const Term **x = argument_terms(arguments, role);
    if (weights->count != argument_length(arguments, role))
        return NULL;
    Sum sum = sum_begin(arguments->store);
    for (size_t i = 0; i < weights->count; i++)
        sum_add(&sum, weights->values[i], x[i]);
    return sum_end(&sum);
}

const Term *value_knapsack(const Arguments *arguments, int64_t result) {
    return weighted(arguments, (size_t)result, 2);
}

/* MiniZinc forbids negative weights, profits and amounts; solvers differ in whether they test that. */
const Term *holds_knapsack(const Arguments *arguments) {
    for (size_t role = 0; role < 3; role++)
        for (size_t i = 0; i < argument_length(arguments, role); i++)
            if (problem_term(arguments->problem, &argument(arguments, role)->items[i])->bounds.lo < 0)
                return NULL;
    return arguments->store->one;
}

const Term *holds_flow(const Arguments *arguments) {
    Store *store = arguments->store;
    size_t count = argument_length(arguments, 0);
    const Term **flows = argument_terms(arguments, 0);
    const Data *ends = argument_data(arguments, 1);
    const Data *balances = argument_data(arguments, 2);
    int64_t first;
    if (ends->count != 2 * count || count * balances->count > EXPANSION_LIMIT ||
        !argument_first(arguments, 3, balances->count, &first))
        return NULL;
    for (size_t i = 0; i < ends->count; i++)
        if (ends->values[i] < first || ends->values[i] >= first + balances->count ||
            flows[i / 2]->bounds.lo < 0)
            return NULL;
    const Term **equations = scratch_terms(store, balances->count);
    for (size_t node = 0; node < balances->count; node++) {
        Sum sum = sum_begin(store);
        for (size_t i = 0; i < ends->count; i++)
            if (ends->values[i] == first + (int64_t)node)
                sum_add(&sum, i % 2 ? -1 : 1, flows[i / 2]);
        const Term *excess = sum_end(&sum);
        equations[node] = term_between(store, excess, balances->values[node], balances->values[node]);
        store->work += (int64_t)count;
    }
    return term_extremum(store, OP_MIN, equations, balances->count);
}

const Term *value_flow_cost(const Arguments *arguments, int64_t result) {
    (void)result;
    return weighted(arguments, 4, 0);
}
