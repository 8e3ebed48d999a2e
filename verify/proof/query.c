/* Leaving a fact out, or putting a free variable in place of a node, only adds solutions. So `unsat` is a
 * proof at any stage, while `sat` counts only at the last. */
#include "verify/proof/query.h"

#include "base/encoding.h"
#include "verify/proof/search.h"

#include <string.h>

enum { SMALL_SIZE = 24, SMALL_FACT = 64, SHORT_TABLE = 200, WIDE_SUM = 6, SHORT_SHARE = 5 };

typedef enum { FACTS_NONE, FACTS_UNARY, FACTS_SMALL, FACTS_LIGHT, FACTS_ALL } Choice;

typedef struct {
    int hops;       /* how often the facts on the variables so far are added */
    Choice hopping; /* which of those; unless all, a hop starts in the focus if it can */
    Choice closing; /* which of the facts that have no further variables are added then */
    bool hides;
    bool from_premise; /* the hop starts only at the variables of the premise */
} Stage;

/* The last takes the whole theory. They are tried from the shortest formula to the longest, and else in
 * order. */
static const Stage STAGES[] = {
    {.closing = FACTS_UNARY, .hides = true},
    {.closing = FACTS_SMALL, .hides = true},
    {.closing = FACTS_LIGHT, .hides = true},
    {1, FACTS_SMALL, FACTS_UNARY, .hides = true, .from_premise = true},
    {1, FACTS_SMALL, FACTS_UNARY, .hides = true},
    {1, FACTS_SMALL, FACTS_LIGHT, .hides = true},
    {1, FACTS_SMALL, FACTS_LIGHT, .hides = false},
    {.closing = FACTS_ALL},
    {1, FACTS_ALL, FACTS_UNARY, .hides = false},
    {3, FACTS_SMALL, FACTS_LIGHT, .hides = false},
    {1, FACTS_ALL, FACTS_ALL, .hides = false},
    {.closing = FACTS_ALL},
};
enum {
    NEAR_STAGES = 6,
    LAST_STAGE = COUNT_OF(STAGES) - 1,
    FIRST_LENGTH = 1000,
    LENGTH_GROWTH = 3,
    NEAR_LENGTH = 20000
};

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
    int64_t room; /* for more operands and entries of tables; once negative, the formula is incomplete */
    Nodes roots, nodes;
    size_t premise_nodes; /* they come first */
} Formula;

static void assume(Formula *formula, const Node *node) {
    if (formula->room < 0)
        return;
    size_t first = formula->nodes.count;
    node = formula->hides ? hide(formula->query, node) : node;
    VEC_PUSH(&formula->roots, node);
    nodes_below(node, &formula->query->seen, &formula->nodes);
    for (const Node **added = formula->nodes.items + first;
         added < formula->nodes.items + formula->nodes.count; added++)
        formula->room -= (*added)->count + ((*added)->data ? (*added)->data->length : 0);
}

/* Among the first `count` nodes. */
static void list_variables(const Formula *formula, size_t count, bool in_focus, Nodes *variables) {
    for (const Node **node = formula->nodes.items; node < formula->nodes.items + count; node++)
        if ((*node)->kind == NODE_VAR && (!in_focus || memo_get(formula->query->focus, *node)))
            VEC_PUSH(variables, *node);
}

static bool is_chosen(const Node *fact, Choice choice) {
    if (choice == FACTS_UNARY || choice == FACTS_ALL)
        return choice == FACTS_ALL || fact->arity == 1;
    return fact->longest_table <= SHORT_TABLE && (choice == FACTS_LIGHT || fact->size <= SMALL_FACT);
}

static void add_facts(Formula *formula, Stage stage) {
    Query *query = formula->query;
    Nodes variables = {0};
    Nodes facts = {0};
    memo_clear(&query->above);
    for (int hop = 0; hop < stage.hops && formula->room >= 0; hop++) {
        variables.count = facts.count = 0;
        size_t count = stage.from_premise ? formula->premise_nodes : formula->nodes.count;
        if (stage.hopping != FACTS_ALL && query->focus)
            list_variables(formula, count, true, &variables);
        if (variables.count == 0)
            list_variables(formula, count, false, &variables);
        VEC_EACH (variable, &variables)
            theory_above(query->theory, *variable, &query->above, &facts);
        VEC_EACH (fact, &facts)
            if (is_chosen(*fact, stage.hopping))
                assume(formula, *fact);
    }
    variables.count = facts.count = 0;
    list_variables(formula, formula->nodes.count, false, &variables);
    if (formula->room >= 0)
        theory_within(query->theory, &variables, &query->above, &facts);
    VEC_EACH (fact, &facts)
        if (is_chosen(*fact, stage.closing))
            assume(formula, *fact);
    VEC_FREE(&variables);
    VEC_FREE(&facts);
}

static int compare_ids(const void *left, const void *right) {
    return compare64((*(const Node *const *)left)->id, (*(const Node *const *)right)->id);
}

/* Sorts the roots and drops repeats. The result is the same for the same roots. */
static const Node *identify(Dag *dag, Nodes *roots) {
    Integers ids = {0};
    VEC_SORT(roots, compare_ids);
    VEC_EACH (root, roots) {
        if (ids.count && VEC_LAST(&ids) == (*root)->id)
            continue;
        roots->items[ids.count] = *root;
        VEC_PUSH(&ids, (*root)->id);
    }
    roots->count = ids.count;
    const Node *identity = dag_data(dag, ids.items, ids.count);
    VEC_FREE(&ids);
    return identity;
}

static SmtAnswer ask_solver(const Formula *formula, int64_t patience) {
    Query *query = formula->query;
    text_clear(&query->commands);
    text_add(&query->commands, query->smt->pid ? "(pop 1)(push 1)\n" : "(push 1)\n");
    smtlib_write(&query->commands, query->dag, &formula->roots, &formula->nodes);
    text_add(&query->commands, "(check-sat)\n");
    return smt_ask(query->smt, &query->commands, patience);
}

/* Where a search is possible, the solver first gets a short time. Only it can show an assignment. */
static SmtAnswer solve(const Formula *formula, bool shows) {
    Query *query = formula->query;
    if (query->dag->failed)
        return SMT_BROKEN;
    if (formula->roots.items[0] == query->dag->zero)
        return SMT_UNSAT;
    if (!search_is_possible(query->dag, &formula->nodes))
        return ask_solver(formula, query->patience);
    SmtAnswer answer = ask_solver(formula, query->patience / SHORT_SHARE);
    if (answer != SMT_UNKNOWN)
        return answer;
    answer = search_assignments(query->dag, &formula->roots, query->patience);
    return answer == SMT_UNKNOWN || (answer == SMT_SAT && shows) ? ask_solver(formula, query->patience)
                                                                 : answer;
}

/* The reply is ((n7 VALUE)), where a negative value is written (- 3). */
static bool show_value(Query *query, const Node *variable) {
    const char *name = query->dag->variables.items[variable->constant].name;
    text_clear(&query->commands);
    text_format(&query->commands, "(get-value (n%u))\n", variable->id);
    if (smt_ask(query->smt, &query->commands, query->patience) != SMT_SAT)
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
        if ((*node)->kind == NODE_VAR && formula->query->dag->variables.items[(*node)->constant].name &&
            !show_value(formula->query, *node))
            return VERDICT_SLOW;
    return VERDICT_REFUTED;
}

static void build(Formula *formula, size_t stage, const Node *goal, const Nodes *hints, int64_t length) {
    Query *query = formula->query;
    memo_clear(&query->seen);
    formula->roots.count = formula->nodes.count = 0;
    formula->hides = query->may_hide && STAGES[stage].hides;
    formula->room = INT64_MAX;
    assume(formula, query->premise);
    formula->premise_nodes = formula->nodes.count;
    assume(formula, node_not(query->dag, goal));
    VEC_EACH (hint, hints)
        assume(formula, *hint);
    formula->room = length;
    if (stage != LAST_STAGE)
        add_facts(formula, STAGES[stage]);
    for (size_t i = 0; stage == LAST_STAGE && i < query->theory->facts.count && formula->room >= 0; i++)
        assume(formula, query->theory->facts.items[i].node);
}

Verdict query_prove(Query *query, const Node *goal, const Nodes *hints, bool thorough) {
    Formula formula = {.query = query};
    SmtAnswer answer = SMT_SAT;
    unsigned left = (1U << (thorough ? COUNT_OF(STAGES) : NEAR_STAGES)) - 1;
    memo_clear(&query->hidden);
    memo_clear(&query->focused);
    memo_clear(&query->asked);
    for (int64_t length = FIRST_LENGTH; left && answer == SMT_SAT; length *= LENGTH_GROWTH) {
        for (size_t stage = 0; left >> stage && answer == SMT_SAT; stage++) {
            if (!(left >> stage & 1))
                continue;
            build(&formula, stage, goal, hints, length);
            if (formula.room < 0)
                continue;
            const Node *identity = identify(query->dag, &formula.roots);
            if (stage == LAST_STAGE || !memo_get(&query->asked, identity))
                answer = solve(&formula, stage == LAST_STAGE);
            memo_set(&query->asked, identity, identity);
            left = stage == LAST_STAGE ? 0 : left & ~(1U << stage);
        }
        left = thorough || length < NEAR_LENGTH ? left : 0;
    }
    Verdict verdict = answer == SMT_UNSAT             ? VERDICT_PROVED
                      : answer == SMT_UNKNOWN         ? VERDICT_SLOW
                      : answer == SMT_SAT && thorough ? refute(&formula)
                                                      : VERDICT_STUCK;
    VEC_FREE(&formula.roots);
    VEC_FREE(&formula.nodes);
    return verdict;
}

void query_free(Query *query) {
    Memo *memos[] = {&query->seen, &query->above, &query->hidden, &query->focused, &query->asked};
    for (size_t i = 0; i < COUNT_OF(memos); i++)
        VEC_FREE(&memos[i]->entries);
    text_free(&query->commands);
    text_free(&query->assignment);
}
