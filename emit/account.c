#include "emit/account.h"

#include "emit/describe.h"

const char *facet_name(Facet facet) {
    static const char *const names[FACET_COUNT] = {"db", "mapping", "scond", "ocond"};
    return names[facet];
}

void account_facet(Text *out, const Account *account, const Breaker *breaker, Facet facet, size_t limit) {
    const Term *conditions[FACET_COUNT] = {
        [FACET_DB] = breaker->db, [FACET_SCOND] = breaker->scond, [FACET_OCOND] = breaker->ocond};
    print_start(account->printer, out, limit);
    if (facet == FACET_MAPPING)
        describe_mapping(account->printer, &breaker->mapping);
    else
        print_truth(account->printer, conditions[facet], true, BIND_NONE);
}

Levels account_levels(const Account *account) {
    Levels levels = {0};
    const Order *order = &account->plan->order;
    if (order->objective) {
        bool maximizes = account->model->solve.goal == GOAL_MAXIMIZE;
        const Term *goal =
            term_linear(&account->printer->problem->store, maximizes ? -1 : 1, order->objective, 0);
        VEC_PUSH(&levels, (Level){"objective", maximizes, .term = goal});
    }
    VEC_EACH (sum, &order->sums)
        VEC_PUSH(&levels, (Level){"sum", .term = *sum});
    for (size_t i = 0; i < order->keys.count; i++) {
        bool descending = order->keys.items[i].descending;
        if (i == 0 || descending != order->keys.items[i - 1].descending)
            VEC_PUSH(&levels, (Level){"decisions", descending, .first = i});
        VEC_LAST(&levels).count++;
    }
    return levels;
}

void account_level(Text *out, const Account *account, const Level *level, size_t limit) {
    print_start(account->printer, out, limit);
    if (level->term) {
        print_value(account->printer, level->term, BIND_NONE);
        return;
    }
    uint32_t *decisions = heap_array(level->count, sizeof *decisions);
    for (size_t i = 0; i < level->count; i++)
        decisions[i] = account->plan->order.keys.items[level->first + i].decision;
    print_decisions(account->printer, decisions, level->count);
    free(decisions);
}

size_t account_rule_uses(const Account *account, Rule rule) {
    size_t uses = 0;
    for (size_t i = 0; i < account_posted(account); i++)
        uses += account->plan->breakers.items[i].rules >> rule & 1;
    return uses;
}
