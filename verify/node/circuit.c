#include "verify/node/circuit.h"

static void say(Nodes *out, const Node *condition) {
    VEC_PUSH(out, condition);
}

static const Node *is(Dag *dag, const Node *node, int64_t value) {
    return node_between(dag, node, value, value);
}

static const Node *is_taken(Dag *dag, const Node *const *items, size_t count, int64_t value) {
    Nodes cases = {0};
    for (size_t i = 0; i < count; i++)
        say(&cases, is(dag, items[i], value));
    const Node *result = node_any(dag, cases.items, count);
    VEC_FREE(&cases);
    return result;
}

/* As many different values as the range has are all of them. */
void say_distinct(Dag *dag, const Node *const *items, size_t count, Nodes *required, Nodes *implied) {
    Range hull = {INFINITE, -INFINITE};
    for (size_t i = 0; i < count; i++) {
        hull = range_hull(hull, items[i]->bounds);
        for (size_t j = 0; j < i; j++)
            say(required, node_not(dag, node_eq(dag, items[j], items[i])));
    }
    for (int64_t v = hull.lo; count > 2 && range_span(hull) == (int64_t)count && v <= hull.hi; v++)
        say(implied, is_taken(dag, items, count, v));
}

static void say_labels(Dag *dag, Circuit circuit, Nodes *out) {
    for (size_t i = 0; i < circuit.count; i++)
        say(out,
            node_between(dag, circuit.next[i], circuit.first, circuit.first + (int64_t)circuit.count - 1));
}

static const Node *is_loop(Dag *dag, Circuit circuit, size_t i) {
    return is(dag, circuit.next[i], circuit.first + (int64_t)i);
}

/* The walk from the least node that is no loop reaches all such nodes. */
static void say_one_cycle(Dag *dag, Circuit circuit, Nodes *required) {
    Nodes walk = {0};
    for (size_t i = 0; i < circuit.count; i++)
        say(&walk,
            node_affine(dag, (int64_t)circuit.count, is_loop(dag, circuit, i), circuit.first + (int64_t)i));
    for (size_t i = 0; i < walk.count; i++)
        walk.items[i] = i ? node_element(dag, walk.items[i - 1], circuit.first, circuit.next, circuit.count)
                          : node_extremum(dag, -1, walk.items, walk.count);
    for (size_t i = 0; i < circuit.count; i++)
        say(required, node_or(dag, is_loop(dag, circuit, i),
                              is_taken(dag, walk.items, circuit.count, circuit.first + (int64_t)i)));
    VEC_FREE(&walk);
}

/* In a whole circuit, the walk from the first node returns after just as many steps as there are nodes. */
void say_circuit(Dag *dag, Circuit circuit, Nodes *required, Nodes *implied) {
    say_labels(dag, circuit, required);
    say_distinct(dag, circuit.next, circuit.count, circuit.is_partial ? required : implied, implied);
    if (circuit.is_partial) {
        say_one_cycle(dag, circuit, required);
        return;
    }
    const Node *at = node_const(dag, circuit.first);
    for (size_t step = 1; step <= circuit.count; step++) {
        at = node_element(dag, at, circuit.first, circuit.next, circuit.count);
        const Node *is_back = is(dag, at, circuit.first);
        say(required, step == circuit.count ? is_back : node_not(dag, is_back));
        say(implied, node_not(dag, is_loop(dag, circuit, step - 1)));
    }
}

void say_numbered(Dag *dag, Circuit circuit, const Node *const *places, size_t origin, Nodes *required,
                  Nodes *counted) {
    say_labels(dag, circuit, required);
    say_distinct(dag, circuit.next, circuit.count, required, counted);
    say_distinct(dag, places, circuit.count, counted, counted);
    for (size_t i = 0; i < circuit.count; i++) {
        for (size_t j = 0; j < circuit.count; j++) {
            int64_t step = j == origin ? 1 - (int64_t)circuit.count : 1;
            const Node *follows = node_eq(dag, node_affine(dag, 1, places[i], step), places[j]);
            const Node *is_arc = is(dag, circuit.next[i], circuit.first + (int64_t)j);
            say(j == origin ? counted : required, node_or(dag, node_not(dag, is_arc), follows));
        }
    }
}
