/* The statements about circuits. */
#include "verify/loader.h"

enum { GOALS_IN_A_LEMMA = 128 };

/* Frees the goals. */
static void add_lemmas(Loader *loader, const Theory *theory, Nodes *goals) {
    Nodes open = {0};
    VEC_EACH (goal, goals)
        for (size_t i = 0; *goal != loader->dag->one && i < conjunct_count(*goal); i++)
            if (!theory_fact(theory, conjunct(*goal, i)))
                VEC_PUSH(&open, conjunct(*goal, i));
    for (size_t first = 0; first < open.count; first += GOALS_IN_A_LEMMA) {
        size_t count = (size_t)min64(GOALS_IN_A_LEMMA, (int64_t)(open.count - first));
        VEC_PUSH(&loader->claims->lemmas,
                 (Lemma){theory,
                         arena_copy(&loader->cells->arena, open.items + first, count, sizeof(const Node *)),
                         count});
    }
    VEC_FREE(&open);
    VEC_FREE(goals);
}

/* It takes over the facts. */
static const Theory *add_theory(Loader *loader, Facts facts) {
    Theory *theory = ARENA_NEW(&loader->cells->arena, Theory, 1);
    theory->facts = facts;
    theory_index(theory, loader->dag, &(Nodes){0});
    VEC_PUSH(&loader->claims->theories, theory);
    return theory;
}

/* Frees the nodes. */
static void add_facts(Facts *facts, Nodes *nodes, bool implied) {
    VEC_EACH (node, nodes)
        facts_add(facts, (Fact){*node, 0, implied});
    VEC_FREE(nodes);
}

/* The successors are every `stride`th field from the second. */
static bool read_circuit(Loader *loader, const Entry *entry, size_t stride, Circuit *circuit) {
    size_t count = (entry->count - 1) / stride;
    const Node **next = ARENA_NEW(&loader->cells->arena, const Node *, count);
    bool fits = count <= LONGEST_CIRCUIT;
    for (size_t i = 0; fits && i < count; i++) {
        next[i] = loader_term(loader, entry->fields[1 + i * stride]);
        fits = next[i]->kind == NODE_VAR || next[i]->kind == NODE_CONST;
    }
    *circuit = (Circuit){next, count, entry->fields[0], entry->keyword == KEY_SUBCIRCUIT};
    if (!fits)
        terms_mismatch(&loader->terms, entry,
                       "the successors are too many, or are not decisions and constants");
    return fits;
}

/* Gives each node but the origin a new variable for its place, and the numbering's variables their values in
 * terms of those. Their domains become goals. */
static void renumber(Loader *loader, const Node **places, size_t count, size_t origin, Replacement *counting,
                     Nodes *goals) {
    Dag *dag = loader->dag;
    int64_t start = places[origin]->constant;
    IntSet later = intset_range(&loader->cells->arena, start + 1, start + (int64_t)count - 1);
    for (size_t i = 0; i < count; i++) {
        int64_t scale;
        int64_t offset;
        const Node *variable = node_core(dag, places[i], &scale, &offset);
        if (i != origin)
            places[i] = dag_variable(dag, later, "place");
        if (variable->kind != NODE_VAR || memo_get(&counting->images, variable))
            continue;
        const Node *value = node_affine(dag, 1, places[i], -offset);
        const Node *in_domain = node_in(dag, value, dag->variables.items[variable->constant].domain);
        replacement_bind(counting, variable, value);
        VEC_PUSH(goals, in_domain);
        VEC_PUSH(&loader->chosen, variable);
    }
}

/* Two lemmas make the exchange right: the facts imply a circuit, and any circuit, with its places counted,
 * meets the facts that are dropped. */
static void replace_numbering(Loader *loader, const Entry *entry, Circuit circuit, const Node **places,
                              size_t origin) {
    Dag *dag = loader->dag;
    Facts before = loader->claims->settled.facts;
    Facts *after = &loader->claims->settled.facts;
    Facts numbered = {0};
    Nodes lists[4] = {0};
    Nodes *goals = &lists[2];
    say_numbered(dag, circuit, places, origin, &lists[3], &lists[0]);
    Replacement counting = {.dag = dag};
    renumber(loader, places, circuit.count, origin, &counting, goals);
    *after = (Facts){0};
    VEC_EACH (fact, &before) {
        const Node *image = replaced(&counting, fact->node);
        if (image == fact->node)
            VEC_PUSH(after, *fact);
        else if (!fact->implied)
            VEC_PUSH(goals, image);
    }
    for (size_t i = 0; i < circuit.count; i++)
        if (replaced(&counting, circuit.next[i]) != circuit.next[i])
            terms_mismatch(&loader->terms, entry, "a successor is among the numbers");
    lists[0].count = 0;
    say_numbered(dag, circuit, places, origin, &lists[0], &lists[0]);
    add_facts(&numbered, &lists[0], false);
    add_lemmas(loader, add_theory(loader, before), &lists[3]);
    add_lemmas(loader, add_theory(loader, numbered), goals);
    say_circuit(dag, circuit, &lists[0], &lists[1]);
    add_facts(after, &lists[0], false);
    add_facts(after, &lists[1], true);
    replacement_free(&counting);
}

void load_numbering(Loader *loader, const Entry *entry) {
    Circuit circuit;
    if (!read_circuit(loader, entry, 2, &circuit))
        return;
    const Node **places = ARENA_NEW(&loader->arena, const Node *, circuit.count);
    size_t origin = circuit.count;
    for (size_t i = 0; i < circuit.count; i++) {
        places[i] = loader_term(loader, entry->fields[2 + 2 * i]);
        if (places[i]->kind == NODE_CONST &&
            (origin == circuit.count || places[i]->constant < places[origin]->constant))
            origin = i;
    }
    if (origin == circuit.count)
        terms_mismatch(&loader->terms, entry, "no node has a fixed number");
    else
        replace_numbering(loader, entry, circuit, places, origin);
}

/* Of the latest tour, by the successor in a field. NO_STOP after a mismatch. */
static size_t read_stop(Loader *loader, const Entry *entry, size_t field) {
    size_t stop = loader->claims->tours.count ? tour_stop_of(&VEC_LAST(&loader->claims->tours),
                                                             loader_term(loader, entry->fields[field]))
                                              : NO_STOP;
    if (stop == NO_STOP)
        terms_mismatch(&loader->terms, entry, "this is no successor in the latest circuit");
    return stop;
}

void load_tour(Loader *loader, const Entry *entry) {
    Claims *claims = loader->claims;
    if (entry->keyword == KEY_CIRCUIT || entry->keyword == KEY_SUBCIRCUIT) {
        VEC_PUSH(&claims->tours, (Tour){0});
        Tour *tour = &VEC_LAST(&claims->tours);
        if (read_circuit(loader, entry, 1, &tour->circuit) && !tour_find_stops(tour))
            terms_mismatch(&loader->terms, entry,
                           "this needs from 3 to 256 distinct decisions, and paths between them");
        return;
    }
    size_t place = read_stop(loader, entry, 0);
    Stop *stop = place == NO_STOP ? NULL : &VEC_LAST(&claims->tours).stops.items[place];
    if (stop && entry->keyword == KEY_DEPOT) {
        stop->is_depot = true;
    } else if (stop) {
        stop->previous = loader_term(loader, entry->fields[1]);
        stop->exit = entry->fields[2];
    }
}

void load_reversal(Loader *loader, const Entry *entry, Witness *witness) {
    witness->tour = loader->claims->tours.count;
    for (size_t i = 0; i < 2; i++)
        witness->stops[i] = read_stop(loader, entry, 2 + i);
    if (witness->stops[0] == witness->stops[1])
        terms_mismatch(&loader->terms, entry, "the two arcs are the same");
}

void load_tour_lemmas(Loader *loader) {
    Claims *claims = loader->claims;
    VEC_EACH (tour, &claims->tours) {
        Nodes goals = {0};
        if (!tour_analyse(tour, loader->dag, &claims->settled, &claims->order, &goals))
            terms_mismatch(&loader->terms, &(Entry){0},
                           "the predecessors are not distinct decisions, one for each node");
        add_lemmas(loader, &claims->settled, &goals);
    }
}
