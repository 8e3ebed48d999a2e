/* Leaving a fact out, or putting a free variable in place of a node, only adds solutions. So `unsat` is a
 * proof at any stage, while `sat` counts only at the last. */
#include "verify/proof/query.h"

#include "base/encoding.h"

#include <string.h>

enum { SMALL_SIZE = 24, SMALL_FACT = 200, WIDE_SUM = 6 };

typedef struct {
    int hops;     /* how often the facts on the variables so far are added */
    bool is_near; /* a hop takes only small facts, and starts in the focus if it can */
    bool closes;  /* the facts that have no further variables are added too */
    bool hides;
} Stage;

static const Stage STAGES[] = {
    {0, true, false, true}, {0, true, true, true},  {1, true, true, true},
    {1, true, true, false}, {3, true, true, false}, {1, false, true, false},
};
enum { NEAR_STAGES = 3 };

static bool is_focused(Query *query, const Node *node) {
    if (node->id < query->theory->indexed && query->theory->live[node->id])
        return memo_get(query->focus, node);
    if (!memo_get(&query->focused, node)) {
        bool found = memo_get(query->focus, node);
        for (size_t i = 0; i < node->count && !found; i++)
            found = is_focused(query, node_operand(node, i));
        memo_set(&query->focused, node, found ? query->dag->one : query->dag->zero);
    }
    return memo_get(&query->focused, node) == query->dag->one;
}

static const Node *free_variable_for(Query *query, const Node *node) {
    int64_t scale;
    int64_t offset;
    const Node *core = node_core(query->dag, node, &scale, &offset);
    if (!memo_get(&query->hidden, core))
        memo_set(&query->hidden, core, dag_variable(query->dag, (IntSet){&core->bounds, 1}, NULL));
    return node_affine(query->dag, scale, memo_get(&query->hidden, core), offset);
}

static const Node *hide(Query *query, const Node *node);

/* Sums that differ only within the focus get the same variable for the rest. */
static const Node *hide_in_sum(Query *query, const Node *node) {
    Total near = {.constant = node->constant};
    Total far = {0};
    for (size_t i = 0; i < node->count; i++)
        if (!is_focused(query, node_operand(node, i)))
            total_add(query->dag, &far, node->operands[i].coef, node_operand(node, i));
    bool is_wide = far.operands.count >= WIDE_SUM;
    const Node *rest = total_end(query->dag, &far);
    if (is_wide)
        total_add(query->dag, &near, 1, free_variable_for(query, rest));
    for (size_t i = 0; i < node->count; i++)
        if (!is_wide || is_focused(query, node_operand(node, i)))
            total_add(query->dag, &near, node->operands[i].coef, hide(query, node_operand(node, i)));
    return total_end(query->dag, &near);
}

static const Node *hide(Query *query, const Node *node) {
    const Node *result =
        node->size <= SMALL_SIZE || node->kind == NODE_VAR ? node : memo_get(&query->hidden, node);
    if (result)
        return result;
    if (node->kind == NODE_SUM) {
        result = hide_in_sum(query, node);
    } else if (node->kind != NODE_IN && !is_focused(query, node)) {
        result = free_variable_for(query, node);
    } else {
        Nodes operands = {0};
        for (size_t i = 0; i < node->count; i++) {
            const Node *operand = hide(query, node_operand(node, i));
            VEC_PUSH(&operands, operand);
        }
        result = node_rebuild(query->dag, node, operands.items);
        VEC_FREE(&operands);
    }
    memo_set(&query->hidden, node, result);
    return result;
}

typedef struct {
    Query *query;
    bool hides;
    Nodes roots, nodes;
} Formula;

static void assume(Formula *formula, const Node *node) {
    node = formula->hides ? hide(formula->query, node) : node;
    VEC_PUSH(&formula->roots, node);
    nodes_below(node, &formula->query->seen, &formula->nodes);
}

static void list_variables(const Formula *formula, bool in_focus, Nodes *variables) {
    VEC_EACH (node, &formula->nodes)
        if ((*node)->kind == NODE_VAR && (!in_focus || memo_get(formula->query->focus, *node)))
            VEC_PUSH(variables, *node);
}

static void add_facts(Formula *formula, Stage stage) {
    Query *query = formula->query;
    Nodes variables = {0};
    Nodes facts = {0};
    memo_clear(&query->above);
    for (int hop = 0; hop < stage.hops; hop++) {
        variables.count = facts.count = 0;
        if (stage.is_near && query->focus)
            list_variables(formula, true, &variables);
        if (variables.count == 0)
            list_variables(formula, false, &variables);
        VEC_EACH (variable, &variables)
            theory_above(query->theory, *variable, &query->above, &facts);
        VEC_EACH (fact, &facts)
            if (!stage.is_near || (*fact)->size <= SMALL_FACT)
                assume(formula, *fact);
    }
    variables.count = facts.count = 0;
    list_variables(formula, false, &variables);
    if (stage.closes)
        theory_within(query->theory, &variables, &query->above, &facts);
    VEC_EACH (fact, &facts)
        assume(formula, *fact);
    VEC_FREE(&variables);
    VEC_FREE(&facts);
}

static int compare_ids(const void *left, const void *right) {
    return compare64((*(const Node *const *)left)->id, (*(const Node *const *)right)->id);
}

/* Sorts the roots and drops repeats. True if they are then those of `last`, which becomes a copy. */
static bool repeats(Nodes *roots, Nodes *last) {
    VEC_SORT(roots, compare_ids);
    size_t kept = 0;
    VEC_EACH (root, roots)
        if (!kept || roots->items[kept - 1] != *root)
            roots->items[kept++] = *root;
    roots->count = kept;
    bool same = last->count == kept;
    VEC_RESERVE(last, kept);
    for (size_t i = 0; i < kept; i++) {
        same = same && last->items[i] == roots->items[i];
        last->items[i] = roots->items[i];
    }
    last->count = kept;
    return same;
}

static SmtAnswer solve(Formula *formula) {
    Query *query = formula->query;
    if (query->dag->failed)
        return SMT_BROKEN;
    if (formula->roots.items[0] == query->dag->zero)
        return SMT_UNSAT;
    text_clear(&query->commands);
    text_add(&query->commands, query->smt->pid ? "(pop 1)(push 1)\n" : "(push 1)\n");
    smtlib_write(&query->commands, query->dag, &formula->roots, &formula->nodes);
    text_add(&query->commands, "(check-sat)\n");
    return smt_ask(query->smt, &query->commands, smt_clock() + query->patience);
}

/* The reply is ((n7 VALUE)), where a negative value is written (- 3). */
static bool show_value(Query *query, const Node *variable) {
    const char *name = query->dag->variables.items[variable->constant].name;
    text_clear(&query->commands);
    text_format(&query->commands, "(get-value (n%u))\n", variable->id);
    if (smt_ask(query->smt, &query->commands, smt_clock() + query->patience) != SMT_SAT)
        return false;
    text_add(&query->assignment, "  ");
    text_add_printable(&query->assignment, name, strlen(name));
    text_add(&query->assignment, " = ");
    const char *value = strchr(text_string(&query->smt->reply), ' ');
    for (; value && *value; value++)
        if (!strchr("() \n", *value))
            text_append(&query->assignment, value, 1);
    text_add(&query->assignment, "\n");
    return true;
}

/* An unknown predicate may rule the assignment out. */
static Verdict refute(Formula *formula) {
    VEC_SORT(&formula->nodes, compare_ids);
    text_clear(&formula->query->assignment);
    VEC_EACH (node, &formula->nodes)
        if ((*node)->kind == NODE_UNKNOWN)
            return VERDICT_STUCK;
    VEC_EACH (node, &formula->nodes)
        if ((*node)->kind == NODE_VAR && !show_value(formula->query, *node))
            return VERDICT_SLOW;
    return VERDICT_REFUTED;
}

Verdict query_prove(Query *query, const Node *goal, const Nodes *hints, bool thorough) {
    Formula formula = {.query = query};
    Nodes last = {0};
    SmtAnswer answer = SMT_SAT;
    memo_clear(&query->hidden);
    memo_clear(&query->focused);
    for (size_t i = 0; answer == SMT_SAT && i < (thorough ? COUNT_OF(STAGES) + 1 : NEAR_STAGES); i++) {
        memo_clear(&query->seen);
        formula.roots.count = formula.nodes.count = 0;
        formula.hides = query->may_hide && i < COUNT_OF(STAGES) && STAGES[i].hides;
        assume(&formula, query->premise);
        assume(&formula, node_not(query->dag, goal));
        VEC_EACH (hint, hints)
            assume(&formula, *hint);
        if (i < COUNT_OF(STAGES))
            add_facts(&formula, STAGES[i]);
        for (size_t k = 0; i == COUNT_OF(STAGES) && k < query->theory->facts.count; k++)
            assume(&formula, query->theory->facts.items[k].node);
        if (!repeats(&formula.roots, &last))
            answer = solve(&formula);
    }
    Verdict verdict = answer == SMT_UNSAT             ? VERDICT_PROVED
                      : answer == SMT_UNKNOWN         ? VERDICT_SLOW
                      : answer == SMT_SAT && thorough ? refute(&formula)
                                                      : VERDICT_STUCK;
    VEC_FREE(&formula.roots);
    VEC_FREE(&formula.nodes);
    VEC_FREE(&last);
    return verdict;
}

void query_free(Query *query) {
    Memo *memos[] = {&query->seen, &query->above, &query->hidden, &query->focused};
    for (size_t i = 0; i < COUNT_OF(memos); i++)
        VEC_FREE(&memos[i]->entries);
    text_free(&query->commands);
    text_free(&query->assignment);
}
