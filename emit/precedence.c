/* value_precede(s, t, x) is stored as a nest: x[1] != t /\ (x[1] = s \/ (x[2] != t /\ (x[2] = s \/ ...))).
 * Its levels are counted from 0, so the even ones rule out t, and the odd ones accept s. A condition is
 * missing where a domain lacks its value, and the two levels around it are then one. */
#include "emit/orderings.h"

enum { NO_LEVEL = -1, MOST_CONDITIONS = 512 };

typedef struct {
    const Term *term; /* unary */
    int level;
} Condition;

typedef VEC(Condition) Conditions;

/* A decision, with the level at which it is not t, and that at which it is s. */
typedef struct {
    uint32_t decision;
    int levels[2];
    int rank; /* in x */
} Item;

typedef VEC(Item) Items;

/* False unless each level has at most one operand that is not unary. */
static bool flatten_nest(Store *store, const Term *term, Conditions *conditions) {
    Terms operands = {0};
    bool is_nest = true;
    for (int level = 0; term && is_nest; level++) {
        operands.count = 0;
        term_operands(store, level % 2 ? OP_MAX : OP_MIN, term, &operands);
        is_nest = operands.count > 1 && conditions->count + operands.count <= MOST_CONDITIONS;
        term = NULL;
        VEC_EACH (operand, &operands) {
            if (term_is_unary(store, *operand)) {
                VEC_PUSH(conditions, (Condition){*operand, level});
            } else {
                is_nest &= !term;
                term = *operand;
            }
        }
    }
    VEC_FREE(&operands);
    return is_nest;
}

/* The one value of its decision at which the condition has this truth, or INFINITE. */
static int64_t only_value(Store *store, const Term *condition, bool truth) {
    int64_t values[SMALL_SPAN];
    const Decision *decision = store_at(store, condition->support[0]);
    term_values(store, condition, condition->support[0], values);
    int64_t only = INFINITE;
    size_t count = 0;
    VALUES_EACH (value, decision->domain)
        if ((values[value - decision->term->bounds.lo] != 0) == truth) {
            only = value;
            count++;
        }
    return count == 1 ? only : INFINITE;
}

/* The last x[n] != t stands alone, and so has joined the `or` above it. */
static bool restore_last_level(Store *store, Conditions *conditions, int64_t second) {
    Condition *last = &VEC_LAST(conditions);
    if (last->level % 2 == 0)
        return true;
    for (size_t i = conditions->count; i-- > 0 && conditions->items[i].level == last->level;) {
        Condition condition = conditions->items[i];
        if (only_value(store, condition.term, false) == second) {
            conditions->items[i] = *last;
            *last = (Condition){condition.term, condition.level + 1};
            return true;
        }
    }
    return false;
}

static Item *item_of(Items *items, uint32_t decision) {
    VEC_EACH (item, items)
        if (item->decision == decision)
            return item;
    VEC_PUSH(items, (Item){decision, {NO_LEVEL, NO_LEVEL}, 0});
    return &VEC_LAST(items);
}

/* `values` is t, then s, which is found here. */
static bool collect_items(Store *store, const Conditions *conditions, int64_t *values, Items *items) {
    VEC_EACH (condition, conditions) {
        int side = condition->level % 2;
        int64_t value = only_value(store, condition->term, side);
        if (is_infinite(values[side]))
            values[side] = value;
        Item *item = item_of(items, condition->term->support[0]);
        if (is_infinite(value) || value != values[side] || item->levels[side] != NO_LEVEL)
            return false;
        item->levels[side] = condition->level;
    }
    return !is_infinite(values[1]) && values[0] != values[1];
}

/* An item that can take both values has an odd rank, which it shares with no other. */
static bool rank_item(const Store *store, Item *item, const int64_t *values, int last_level) {
    if (item->levels[0] != NO_LEVEL && item->levels[1] != NO_LEVEL) {
        item->rank = item->levels[0] + item->levels[1];
        return abs(item->levels[0] - item->levels[1]) == 1;
    }
    int side = item->levels[0] == NO_LEVEL;
    bool takes_both = intset_contains(store_at(store, item->decision)->domain, values[!side]);
    item->rank = 2 * item->levels[side] + takes_both;
    return !takes_both || item->levels[side] == last_level;
}

static int compare_items(const void *left, const void *right) {
    const Item *a = left;
    const Item *b = right;
    return a->rank != b->rank ? compare64(a->rank, b->rank) : compare64(a->decision, b->decision);
}

static bool order_items(const Store *store, Items *items, const int64_t *values, int last_level) {
    VEC_EACH (item, items)
        if (!rank_item(store, item, values, last_level))
            return false;
    VEC_SORT(items, compare_items);
    for (size_t i = 1; i < items->count; i++)
        if (items->items[i].rank % 2 && items->items[i].rank == items->items[i - 1].rank)
            return false;
    return true;
}

bool precedence_of(Store *store, const Term *term, bool wanted, Precedence *precedence) {
    Conditions conditions = {0};
    Items items = {0};
    bool found = flatten_nest(store, wanted ? term : term_not(store, term), &conditions) && conditions.count;
    int64_t values[2] = {found ? only_value(store, conditions.items[0].term, false) : INFINITE, INFINITE};
    found = !is_infinite(values[0]) && restore_last_level(store, &conditions, values[0]) &&
            collect_items(store, &conditions, values, &items) &&
            order_items(store, &items, values, VEC_LAST(&conditions).level);
    precedence->first = values[1];
    precedence->second = values[0];
    for (size_t i = 0; found && i < items.count; i++)
        VEC_PUSH(&precedence->decisions, items.items[i].decision);
    VEC_FREE(&conditions);
    VEC_FREE(&items);
    return found;
}
