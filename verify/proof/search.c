/* Each node is evaluated once its last variable has a value, and the small roots first. */
#include "verify/proof/search.h"

enum { MOST_VARIABLES = 32, MASK_BITS = 64, STEPS_IN_A_MILLISECOND = 1500000 };

typedef struct {
    uint32_t slot;
    int64_t coef;
} Input;

/* A node, with its operands as slots of the search's values. */
typedef struct {
    const Node *node;
    const Input *inputs;
    uint32_t slot;
    bool is_root;
} Instruction;

/* A root over two variables. For each value of the earlier one, a bit for each value of the later that it
 * forbids. */
typedef struct {
    const uint64_t *masks;
    int64_t first;
    uint32_t slot;
} Relation;

typedef struct {
    Dag *dag;
    Arena arena;
    int64_t *values;
    size_t variables;
    /* Level 0 has the nodes without variables, and each other level starts with a variable. */
    VEC(Instruction) levels[MOST_VARIABLES + 1];
    VEC(Relation) relations[MOST_VARIABLES + 1];
    int64_t steps,
        steps_left; /* they are handed out with each value of the first variable, to give up early */
} Search;

static int64_t execute(const Instruction *instruction, const int64_t *values) {
    const Node *node = instruction->node;
    const Input *inputs = instruction->inputs;
    int64_t result = node->kind == NODE_AND ? 1 : node->kind == NODE_MAX ? -INFINITE : node->constant;
    switch (node->kind) {
    case NODE_IN:
        for (const int64_t *ends = node->data->values; ends < node->data->values + node->data->length;
             ends += 2)
            result |= values[inputs[0].slot] >= ends[0] && values[inputs[0].slot] <= ends[1];
        return result;
    case NODE_AND:
        for (size_t i = 0; i < node->count; i++)
            result &= values[inputs[i].slot];
        return result;
    case NODE_MAX:
        for (size_t i = 0; i < node->count; i++)
            result = max64(result, values[inputs[i].slot]);
        return result;
    case NODE_TABLE:
        return node->data->values[clamp64(values[inputs[0].slot] - result, 0, node->data->length - 1)];
    case NODE_ELEMENT:
        return values[inputs[1 + clamp64(values[inputs[0].slot] - result, 0, node->count - 2)].slot];
    case NODE_TIMES:
        return values[inputs[0].slot] * values[inputs[1].slot];
    case NODE_DIV:
        return values[inputs[1].slot] ? values[inputs[0].slot] / values[inputs[1].slot] : 0;
    default:
        for (size_t i = 0; i < node->count; i++)
            result += inputs[i].coef * values[inputs[i].slot];
        return result;
    }
}

/* False as soon as a root is. */
static bool run_level(Search *search, size_t level) {
    VEC_EACH (instruction, &search->levels[level]) {
        if (instruction->node->kind != NODE_VAR)
            search->values[instruction->slot] = execute(instruction, search->values);
        search->steps_left -= 1 + instruction->node->count;
        if (instruction->is_root && search->values[instruction->slot] <= 0)
            return false;
    }
    return true;
}

static SmtAnswer extend(Search *search, size_t level) {
    if (level > search->variables)
        return SMT_SAT;
    const Instruction *variable = search->levels[level].items;
    IntSet domain = search->dag->variables.items[variable->node->constant].domain;
    uint64_t forbidden = 0;
    VEC_EACH (relation, &search->relations[level])
        forbidden |= relation->masks[search->values[relation->slot] - relation->first];
    SmtAnswer answer = SMT_UNSAT;
    for (const Range *range = domain.ranges; range < domain.ranges + domain.count; range++) {
        for (int64_t value = range->lo; value <= range->hi && answer == SMT_UNSAT; value++) {
            search->values[variable->slot] = value;
            if (level == 1)
                search->steps_left += search->steps / intset_size(domain);
            if (--search->steps_left < 0)
                return SMT_UNKNOWN;
            if (!(forbidden && forbidden >> (value - domain.ranges->lo) & 1) && run_level(search, level))
                answer = extend(search, level + 1);
        }
    }
    return answer;
}

static int compare_sizes(const void *left, const void *right) {
    const Node *a = *(const Node *const *)left;
    const Node *b = *(const Node *const *)right;
    return a->size != b->size ? compare64(a->size, b->size) : compare64(a->id, b->id);
}

bool search_is_possible(const Dag *dag, const Nodes *nodes) {
    int64_t assignments = 1;
    VEC_EACH (node, nodes) {
        if (!(*node)->is_computable)
            return false;
        if ((*node)->kind == NODE_VAR)
            assignments =
                checked_mul(assignments, intset_size(dag->variables.items[(*node)->constant].domain));
    }
    return assignments <= INT64_C(1) << MOST_VARIABLES;
}

/* The variables come first, in the order of their ids. */
static void compile(Search *search, const Nodes *nodes, const Memo *roots, uint8_t *levels) {
    uint32_t *slots = ARENA_NEW(&search->arena, uint32_t, search->dag->nodes.count);
    for (uint32_t slot = 0; slot < nodes->count; slot++) {
        const Node *node = nodes->items[slot];
        Input *inputs = ARENA_NEW(&search->arena, Input, node->count);
        slots[node->id] = slot;
        levels[node->id] = node->kind == NODE_VAR ? (uint8_t)++search->variables : 0;
        for (size_t i = 0; i < node->count; i++) {
            inputs[i] = (Input){slots[node_operand(node, i)->id], node->operands[i].coef};
            levels[node->id] = (uint8_t)max64(levels[node->id], levels[node_operand(node, i)->id]);
        }
        VEC_PUSH(&search->levels[levels[node->id]], (Instruction){node, inputs, slot, memo_get(roots, node)});
    }
    search->values = ARENA_NEW(&search->arena, int64_t, nodes->count);
}

static bool is_relation(const Dag *dag, const Node *root, Grid *grid) {
    return grid_of(dag, root, grid) && grid->row && grid->width <= MASK_BITS;
}

static void add_relation(Search *search, const Node *root, Grid grid, const uint8_t *levels) {
    int64_t *truths = grid_values(search->dag, grid, root);
    uint64_t *masks = ARENA_NEW(&search->arena, uint64_t, grid.area / grid.width);
    for (size_t i = 0; i < grid.area; i++)
        masks[i / grid.width] |= (uint64_t)(truths[i] <= 0) << i % grid.width;
    VEC_PUSH(&search->relations[levels[grid.column->node->id]],
             (Relation){masks, grid.row->node->bounds.lo, levels[grid.row->node->id] - 1U});
    free(truths);
}

static void list_nodes(const Dag *dag, const Nodes *roots, Memo *seen, Nodes *nodes) {
    Nodes all = {0};
    Grid grid;
    VEC_EACH (root, roots)
        nodes_below(*root, seen, &all);
    VEC_SORT(&all, compare_sizes);
    memo_clear(seen);
    VEC_EACH (node, &all)
        if ((*node)->kind == NODE_VAR)
            nodes_below(*node, seen, nodes);
    all.count = 0;
    VEC_EACH (root, roots)
        if (!is_relation(dag, *root, &grid))
            VEC_PUSH(&all, *root);
    VEC_SORT(&all, compare_sizes);
    VEC_EACH (root, &all)
        nodes_below(*root, seen, nodes);
    VEC_FREE(&all);
}

SmtAnswer search_assignments(Dag *dag, const Nodes *roots, int64_t patience) {
    Search search = {.dag = dag, .steps = checked_mul(patience, STEPS_IN_A_MILLISECOND)};
    uint8_t *levels = ARENA_NEW(&search.arena, uint8_t, dag->nodes.count);
    Nodes nodes = {0};
    Memo seen = {0};
    Grid grid;
    list_nodes(dag, roots, &seen, &nodes);
    memo_clear(&seen);
    VEC_EACH (root, roots)
        memo_set(&seen, *root, *root);
    compile(&search, &nodes, &seen, levels);
    VEC_EACH (root, roots)
        if (is_relation(dag, *root, &grid))
            add_relation(&search, *root, grid, levels);
    SmtAnswer answer = run_level(&search, 0) ? extend(&search, 1) : SMT_UNSAT;
    for (size_t i = 0; i < COUNT_OF(search.levels); i++) {
        VEC_FREE(&search.levels[i]);
        VEC_FREE(&search.relations[i]);
    }
    VEC_FREE(&nodes);
    VEC_FREE(&seen.entries);
    arena_free(&search.arena);
    return answer;
}
