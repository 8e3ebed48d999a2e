#include "verify/node/theory.h"

void memo_set(Memo *memo, const Node *key, const Node *value) {
    while (memo->entries.count <= key->id)
        VEC_PUSH(&memo->entries, (MemoEntry){0});
    memo->entries.items[key->id] = (MemoEntry){memo->stamp, value};
}

void nodes_below(const Node *node, Memo *seen, Nodes *out) {
    if (memo_get(seen, node))
        return;
    memo_set(seen, node, node);
    for (size_t i = 0; i < node->count; i++)
        nodes_below(node_operand(node, i), seen, out);
    VEC_PUSH(out, node);
}

void facts_add(Facts *facts, Fact fact) {
    bool is_true = fact.node->kind == NODE_CONST && fact.node->constant == 1;
    for (size_t i = 0; !is_true && i < conjunct_count(fact.node); i++)
        VEC_PUSH(facts, (Fact){conjunct(fact.node, i), fact.offset, fact.implied});
}

static void drop_repeats(Theory *theory) {
    size_t kept = 0;
    VEC_EACH (fact, &theory->facts) {
        uint32_t *known = &theory->fact_of[fact->node->id];
        if (!*known)
            *known = (uint32_t)++kept;
        else if (fact->implied)
            continue;
        theory->facts.items[*known - 1] = *fact;
    }
    theory->facts.count = kept;
}

void theory_index(Theory *theory, const Dag *dag, const Nodes *roots) {
    size_t count = theory->indexed = dag->nodes.count;
    theory->fact_of = heap_array(count, sizeof(uint32_t));
    theory->live = heap_array(count, sizeof(bool));
    theory->first_use = heap_array(count + 2, sizeof(uint32_t));
    drop_repeats(theory);
    Memo seen = {0};
    Nodes live = {0};
    VEC_EACH (fact, &theory->facts)
        nodes_below(fact->node, &seen, &live);
    VEC_EACH (root, roots)
        nodes_below(*root, &seen, &live);
    VEC_EACH (node, &live) {
        theory->live[(*node)->id] = true;
        for (size_t i = 0; i < (*node)->count; i++)
            theory->first_use[node_operand(*node, i)->id + 2]++;
    }
    for (size_t id = 0; id < count; id++)
        theory->first_use[id + 2] += theory->first_use[id + 1];
    theory->uses = heap_array(theory->first_use[count + 1], sizeof(const Node *));
    VEC_EACH (node, &live)
        for (size_t i = 0; i < (*node)->count; i++)
            theory->uses[theory->first_use[node_operand(*node, i)->id + 1]++] = *node;
    VEC_FREE(&seen.entries);
    VEC_FREE(&live);
}

void theory_free(Theory *theory) {
    VEC_FREE(&theory->facts);
    free(theory->fact_of);
    free(theory->live);
    free(theory->first_use);
    free((void *)theory->uses);
}

static bool is_live(const Theory *theory, const Node *node) {
    return node->id < theory->indexed && theory->live[node->id];
}

const Fact *theory_fact(const Theory *theory, const Node *node) {
    uint32_t place = is_live(theory, node) ? theory->fact_of[node->id] : 0;
    return place ? &theory->facts.items[place - 1] : NULL;
}

static bool has_all_operands(const Node *node, const Memo *seen) {
    for (size_t i = node->count; i-- > 0;)
        if (node_operand(node, i)->kind != NODE_CONST && !memo_get(seen, node_operand(node, i)))
            return false;
    return true;
}

static void climb(const Theory *theory, const Node *node, bool within, Memo *seen, Nodes *facts) {
    if (memo_get(seen, node) || (within && !has_all_operands(node, seen)))
        return;
    memo_set(seen, node, node);
    if (!is_live(theory, node))
        return;
    if (theory->fact_of[node->id])
        VEC_PUSH(facts, node);
    for (uint32_t i = theory->first_use[node->id]; i < theory->first_use[node->id + 1]; i++)
        climb(theory, theory->uses[i], within, seen, facts);
}

void theory_above(const Theory *theory, const Node *node, Memo *seen, Nodes *facts) {
    climb(theory, node, false, seen, facts);
}

void theory_within(const Theory *theory, const Nodes *variables, Memo *seen, Nodes *facts) {
    memo_clear(seen);
    VEC_EACH (variable, variables)
        climb(theory, *variable, true, seen, facts);
}

void replacement_clear(Replacement *replacement) {
    memo_clear(&replacement->images);
    memo_clear(&replacement->reached);
    replacement->facts.count = 0;
}

void replacement_free(Replacement *replacement) {
    VEC_FREE(&replacement->images.entries);
    VEC_FREE(&replacement->reached.entries);
    VEC_FREE(&replacement->facts);
}

void replacement_bind(Replacement *replacement, const Node *variable, const Node *image) {
    memo_set(&replacement->images, variable, image);
    if (replacement->theory)
        theory_above(replacement->theory, variable, &replacement->reached, &replacement->facts);
}

bool replacement_reaches(const Replacement *replacement, const Node *node) {
    return !replacement->theory || !is_live(replacement->theory, node) ||
           memo_get(&replacement->reached, node);
}

const Node *replaced(Replacement *replacement, const Node *node) {
    if (!replacement_reaches(replacement, node))
        return node;
    const Node *image = memo_get(&replacement->images, node);
    if (image || node->count == 0)
        return image ? image : node;
    const Node **operands = heap_array(node->count, sizeof(const Node *));
    bool changed = false;
    for (size_t i = 0; i < node->count; i++) {
        operands[i] = replaced(replacement, node_operand(node, i));
        changed |= operands[i] != node_operand(node, i);
    }
    image = changed ? node_rebuild(replacement->dag, node, operands) : node;
    free((void *)operands);
    memo_set(&replacement->images, node, image);
    return image;
}
