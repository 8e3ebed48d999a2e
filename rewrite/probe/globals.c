/* Propagators for the globals that must hold. Any other is only checked, once its operands are fixed. */
#include "ir/term/globals.h"

#include "rewrite/probe/network.h"

#include <string.h>

static const Term *item_of(const Term *list, size_t i) {
    return term_part(list, i)->op == OP_LIST ? list_field(list, i, 0) : term_part(list, i);
}

/* For each item of a list that was fixed since the last run, takes its value from the others. */
static bool propagate_distinct(Network *network, const Term *global, size_t side) {
    const Term *list = term_part(global, side);
    int64_t *done = network->nodes[global->id].words + side * list->count;
    network->work += list->count;
    for (size_t i = 0; i < list->count; i++) {
        if (done[i] || !is_fixed_in(network, item_of(list, i)))
            continue;
        int64_t value = range_in(network, item_of(list, i)).lo;
        network_set(network, &done[i], true);
        network->work += 2 * (int64_t)list->count;
        for (size_t k = 0; k < list->count; k++)
            if (k != i && !network_exclude(network, item_of(list, k), value))
                return false;
        if (term_is_global(global, GLOBAL_INVERSE)) {
            const Term *partner = list_labelled(term_part(global, 1 - side), value);
            if (!partner || !network_narrow(network, partner, list_field(list, i, 1)->bounds))
                return false;
        }
    }
    return true;
}

/* The end of each path of fixed arcs may not close it while a node that must be on the tour is left out. */
static bool propagate_circuit(Network *network, const Term *global) {
    const Term *nodes = term_part(global, 0);
    int64_t first = INFINITE;
    for (size_t i = 0; i < nodes->count; i++)
        first = min64(first, list_field(nodes, i, 1)->constant);
    VEC_RESERVE(&network->scratch, nodes->count);
    int64_t *index = network->scratch.items;
    for (size_t i = 0; i < nodes->count; i++)
        index[clamp64(list_field(nodes, i, 1)->constant - first, 0, nodes->count - 1)] = (int64_t)i;
    size_t needed = 0;
    for (size_t i = 0; i < nodes->count; i++)
        needed += term_is_global(global, GLOBAL_CIRCUIT) ||
                  !network_allows(network, item_of(nodes, i), list_field(nodes, i, 1)->constant);
    for (size_t start = 0; start < nodes->count; start++) {
        const Term *next = item_of(nodes, start);
        int64_t label = list_field(nodes, start, 1)->constant;
        if (!network_narrow(network, next, (Range){first, first + nodes->count - 1}))
            return false;
        if (term_is_global(global, GLOBAL_SUBCIRCUIT) && network_allows(network, next, label))
            continue;
        size_t length = 1;
        for (; length < needed && is_fixed_in(network, next); length++) {
            int64_t value = range_in(network, next).lo;
            if (value == label || value < first || value >= first + nodes->count)
                return false;
            next = item_of(nodes, (size_t)index[value - first]);
        }
        network->work += (int64_t)length;
        if (length < needed && !network_exclude(network, next, label))
            return false;
    }
    return true;
}

/* The time during which a task runs in any case, with its end left out. */
static Range compulsory_part(const Network *network, const Term *task) {
    Range start = range_in(network, term_part(task, 0));
    return (Range){start.hi, start.lo + range_in(network, term_part(task, 1)).lo};
}

/* Keeps the tasks that would not fit away from a time at which a compulsory part begins. */
static bool propagate_load_at(Network *network, const Term *global, int64_t time) {
    const Term *tasks = term_part(global, 0);
    int64_t load = 0;
    int64_t end = INFINITE;
    for (size_t i = 0; i < tasks->count; i++) {
        Range part = compulsory_part(network, term_part(tasks, i));
        if (part.lo <= time && time < part.hi) {
            load += range_in(network, list_field(tasks, i, 2)).lo;
            end = min64(end, part.hi);
        }
    }
    network->work += 3 * (int64_t)tasks->count;
    if (!network_narrow(network, term_part(global, 1), (Range){load, INFINITE}))
        return false;
    int64_t room = range_in(network, term_part(global, 1)).hi - load;
    for (size_t i = 0; i < tasks->count; i++) {
        Range part = compulsory_part(network, term_part(tasks, i));
        int64_t duration = range_in(network, list_field(tasks, i, 1)).lo;
        if ((part.lo <= time && time < part.hi) || duration <= 0 ||
            range_in(network, list_field(tasks, i, 2)).lo <= room)
            continue;
        if ((part.hi > time && !network_narrow(network, list_field(tasks, i, 0), (Range){end, INFINITE})) ||
            (part.lo < end &&
             !network_narrow(network, list_field(tasks, i, 0), (Range){-INFINITE, time - duration})))
            return false;
    }
    return true;
}

static bool propagate_cumulative(Network *network, const Term *global) {
    const Term *tasks = term_part(global, 0);
    for (size_t i = 0; i < tasks->count; i++) {
        Range part = compulsory_part(network, term_part(tasks, i));
        if (part.lo < part.hi && !propagate_load_at(network, global, part.lo))
            return false;
    }
    return true;
}

/* Two boxes with only one way left to be apart take it. */
static bool separate(Network *network, const Term *const *pair) {
    size_t ways = 0;
    size_t way = 0;
    for (size_t k = 0; k < pair[0]->count; k++) {
        size_t axis = k / 2 * 2;
        int64_t end = range_in(network, term_part(pair[k % 2], axis)).lo +
                      range_in(network, term_part(pair[k % 2], axis + 1)).lo;
        if (end <= range_in(network, term_part(pair[1 - k % 2], axis)).hi) {
            ways++;
            way = k;
        }
    }
    if (ways != 1)
        return ways > 0;
    const Term *before = term_part(pair[way % 2], way / 2 * 2);
    const Term *after = term_part(pair[1 - way % 2], way / 2 * 2);
    int64_t length = range_in(network, term_part(pair[way % 2], way / 2 * 2 + 1)).lo;
    return network_narrow(network, after, (Range){range_in(network, before).lo + length, INFINITE}) &&
           network_narrow(network, before, (Range){-INFINITE, range_in(network, after).hi - length});
}

static bool propagate_boxes(Network *network, const Term *boxes) {
    network->work += 2 * (int64_t)boxes->count * boxes->count;
    for (size_t i = 0; i < boxes->count; i++)
        for (size_t j = 0; j < i; j++)
            if (!separate(network, (const Term *[]){term_part(boxes, i), term_part(boxes, j)}))
                return false;
    return true;
}

enum { SUPPORT_WORDS = SET_SPAN / SET_BITS };

/* Zeroed room for the supported values of each item of a list, and `more` words after it. */
static int64_t *clear_supports(Network *network, const Term *list, size_t more) {
    size_t words = (size_t)list->count * SUPPORT_WORDS + more;
    VEC_RESERVE(&network->scratch, words + 1);
    network->work += (int64_t)words / 8;
    return memset(network->scratch.items, 0, words * sizeof(int64_t));
}

static void add_support(Network *network, const Term *list, size_t i, int64_t value) {
    if (!has_value_set(network, term_part(list, i)))
        return;
    size_t index = (size_t)(value - term_part(list, i)->bounds.lo);
    network->scratch.items[i * SUPPORT_WORDS + index / SET_BITS] |=
        (int64_t)(UINT64_C(1) << index % SET_BITS);
}

static bool keep_supported(Network *network, const Term *list) {
    for (size_t i = 0; i < list->count; i++)
        if (has_value_set(network, term_part(list, i)) &&
            !network_mask(network, term_part(list, i), network->scratch.items + i * SUPPORT_WORDS, 0))
            return false;
    return true;
}

static bool propagate_table(Network *network, const Term *list, const Data *rows) {
    bool any = false;
    clear_supports(network, list, 0);
    for (const int64_t *row = rows->values; row < rows->values + rows->count; row += list->count) {
        size_t i = 0;
        while (i < list->count && network_allows(network, term_part(list, i), row[i]))
            i++;
        network->work += 1 + (int64_t)i;
        any |= i == list->count;
        for (size_t k = 0; i == list->count && k < list->count; k++)
            add_support(network, list, k, row[k]);
    }
    return any && keep_supported(network, list);
}

/* A state at a place is marked 1 if it can be reached, and 2 if an accepting one can be reached from it too.
 */
static bool propagate_regular(Network *network, const Term *word, const int64_t *automaton) {
    size_t width = (size_t)automaton[0] + 1;
    int64_t symbols = automaton[1];
    const int64_t *next = automaton + 3;
    int64_t *marks =
        clear_supports(network, word, (word->count + 1) * width) + (size_t)word->count * SUPPORT_WORDS;
    marks[automaton[2]] = 1;
    for (size_t step = 0; step < 2 * (size_t)word->count; step++) {
        bool back = step >= word->count;
        size_t place = back ? 2 * (size_t)word->count - 1 - step : step;
        for (size_t state = 1; state < width; state++) {
            for (int64_t symbol = 1; marks[place * width + state] && symbol <= symbols; symbol++) {
                int64_t to = next[(int64_t)(state - 1) * symbols + symbol - 1];
                network->work++;
                if (!to || !network_allows(network, term_part(word, place), symbol))
                    continue;
                int64_t *later = &marks[(place + 1) * width + (size_t)to];
                if (!back) {
                    *later = place + 1 == word->count && next[automaton[0] * symbols + to - 1] ? 2 : 1;
                } else if (*later == 2) {
                    marks[place * width + state] = 2;
                    add_support(network, word, place, symbol);
                }
            }
        }
    }
    return word->count == 0 || (marks[automaton[2]] == 2 && keep_supported(network, word));
}

/* Whether all decisions under the term are fixed; their values are put in `values`. */
static bool read_values(Network *network, const Term *term, int64_t *values, int64_t *work_left) {
    if (term->op == OP_VAR)
        values[term->support[0]] = range_in(network, term).lo;
    for (size_t i = 0; i < term->count; i++)
        if (--*work_left < 0 || !read_values(network, term_part(term, i), values, work_left))
            return false;
    network->work++;
    return term->op != OP_VAR || is_fixed_in(network, term);
}

static bool check_global(Network *network, const Term *global) {
    enum { CHECK_WORK = 1 << 16 };
    VEC_RESERVE(&network->scratch, network->problem->store.decisions.count);
    if (!read_values(network, global, network->scratch.items, &(int64_t){CHECK_WORK}))
        return true;
    int64_t holds = term_value(global, network->scratch.items);
    return network_narrow(network, global, (Range){holds, holds});
}

bool propagate_global(Network *network, const Term *global) {
    const Term *list = term_part(global, 0);
    switch (range_in(network, global).lo ? global->constant : GLOBAL_UNKNOWN) {
    case GLOBAL_ALL_DIFFERENT:
        return propagate_distinct(network, global, 0);
    case GLOBAL_INVERSE:
        return propagate_distinct(network, global, 0) && propagate_distinct(network, global, 1);
    case GLOBAL_CIRCUIT:
    case GLOBAL_SUBCIRCUIT:
        return propagate_distinct(network, global, 0) && propagate_circuit(network, global);
    case GLOBAL_CUMULATIVE:
        return propagate_cumulative(network, global);
    case GLOBAL_DISJUNCTIVE:
    case GLOBAL_NO_OVERLAP:
        return propagate_boxes(network, list);
    case GLOBAL_TABLE:
        return propagate_table(network, list, term_part(global, 1)->data);
    case GLOBAL_REGULAR:
        return propagate_regular(network, list, term_part(global, 1)->data->values);
    default:
        return check_global(network, global);
    }
}
