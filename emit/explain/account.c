#include "emit/explain/account.h"

#include "emit/explain/describe.h"

#include <string.h>

const char *facet_name(Facet facet) {
    static const char *const names[FACET_COUNT] = {"db", "mapping", "scond", "ocond"};
    return names[facet];
}

/* The db of a symmetry may have been simplified into a list of cases. On solutions it is still `not ocond`.
 */
static bool hides_a_global(Printer *printer, const Breaker *breaker) {
    return breaker->scond == printer->problem->store.one && breaker->db->arity == SUPPORT_MANY &&
           !prints_as_global(printer, breaker->db, true) && prints_as_global(printer, breaker->ocond, false);
}

void account_facet(Text *out, const Account *account, const Breaker *breaker, Facet facet, size_t limit) {
    const Term *conditions[FACET_COUNT] = {
        [FACET_DB] = breaker->db, [FACET_SCOND] = breaker->scond, [FACET_OCOND] = breaker->ocond};
    print_start(account->printer, out, limit);
    if (facet == FACET_MAPPING)
        describe_mapping(account->printer, &breaker->mapping);
    else if (facet == FACET_DB && hides_a_global(account->printer, breaker))
        print_constraint(account->printer, breaker->ocond, false);
    else
        print_constraint(account->printer, conditions[facet], true);
}

static const char *direction_of(const Branch *key) {
    return key->preference ? "preferred" : key->descending ? "larger" : "smaller";
}

Levels account_levels(const Account *account) {
    Levels levels = {0};
    const Order *order = &account->plan->order;
    if (order->objective) {
        bool maximizes = account->model->solve.goal == GOAL_MAXIMIZE;
        const Term *goal =
            term_linear(&account->printer->problem->store, maximizes ? -1 : 1, order->objective, 0);
        VEC_PUSH(&levels, (Level){"objective", maximizes ? "larger" : "smaller", .term = goal});
    }
    VEC_EACH (sum, &order->sums)
        VEC_PUSH(&levels, (Level){"sum", "smaller", .term = *sum});
    for (size_t i = 0; i < order->keys.count; i++) {
        const char *better = direction_of(&order->keys.items[i]);
        if (i == 0 || strcmp(better, VEC_LAST(&levels).better) != 0)
            VEC_PUSH(&levels, (Level){"decisions", better, .first = i});
        VEC_LAST(&levels).count++;
    }
    return levels;
}

static void print_preference(Printer *printer, const Branch *key) {
    IntSet domain = store_at(&printer->problem->store, key->decision)->domain;
    print_decisions(printer, &key->decision, 1);
    int64_t passed = -INFINITE;
    for (int64_t i = 0; i < intset_size(domain); i++) {
        int64_t best = 0;
        int64_t rank = INFINITE;
        VALUES_EACH (value, domain)
            if (branch_rank(key, value) > passed && branch_rank(key, value) < rank) {
                best = value;
                rank = branch_rank(key, value);
            }
        print_text(printer, i ? "," : " (");
        print_int(printer, best);
        passed = rank;
    }
    print_text(printer, ")");
}

void account_level(Text *out, const Account *account, const Level *level, size_t limit) {
    print_start(account->printer, out, limit);
    if (level->term) {
        print_value(account->printer, level->term, BIND_NONE);
        return;
    }
    const Branch *keys = account->plan->order.keys.items + level->first;
    if (keys->preference) {
        for (size_t i = 0; i < level->count && !account->printer->cut; i++) {
            print_text(account->printer, i ? ", " : "");
            print_preference(account->printer, &keys[i]);
        }
        return;
    }
    uint32_t *decisions = heap_array(level->count, sizeof *decisions);
    for (size_t i = 0; i < level->count; i++)
        decisions[i] = keys[i].decision;
    print_decisions(account->printer, decisions, level->count);
    free(decisions);
}

size_t account_rule_uses(const Account *account, Rule rule) {
    size_t uses = 0;
    for (size_t i = 0; i < account_posted(account); i++)
        uses += account->plan->breakers.items[i].rules >> rule & 1;
    return uses;
}
