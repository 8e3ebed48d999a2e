/* A whole model. A constraint is translated once the variables that it needs are known, and may then make
 * others known. The facts say the same whichever constraint defines a variable. */
#include "verify/model/translate.h"

enum { MOST_VALUES = 1 << 16 };

typedef struct {
    Translator *translator;
    Facts *facts;
    Indices *waiting; /* per Decl: the constraints that need it, once for each time */
    int64_t *missing; /* per constraint: how many more of those must be known */
    bool *is_result;  /* per Decl: whether some constraint may define it */
    bool *translated; /* per constraint */
    Indices ready;
} Schedule;

static void announce(Schedule *schedule, uint32_t decl) {
    VEC_EACH (constraint, &schedule->waiting[decl])
        if (--schedule->missing[*constraint] == 0)
            VEC_PUSH(&schedule->ready, *constraint);
    VEC_FREE(&schedule->waiting[decl]);
}

static void run_ready(Schedule *schedule) {
    Indices results = {0};
    Indices needs = {0};
    for (size_t i = 0; i < schedule->ready.count; i++) {
        uint32_t constraint = schedule->ready.items[i];
        results.count = needs.count = 0;
        constraint_variables(schedule->translator, constraint, &results, &needs);
        schedule->translated[constraint] =
            translate_constraint(schedule->translator, constraint, schedule->facts);
        for (size_t k = 0; schedule->translated[constraint] && k < results.count; k++)
            announce(schedule, results.items[k]);
    }
    schedule->ready.count = 0;
    VEC_FREE(&results);
    VEC_FREE(&needs);
}

static void enter(Schedule *schedule, uint32_t constraint) {
    Indices results = {0};
    Indices needs = {0};
    size_t may_stay_open = constraint_variables(schedule->translator, constraint, &results, &needs);
    schedule->missing[constraint] = (int64_t)needs.count - (int64_t)may_stay_open;
    if (schedule->missing[constraint] <= 0)
        VEC_PUSH(&schedule->ready, constraint);
    VEC_EACH (decl, &needs)
        VEC_PUSH(&schedule->waiting[*decl], constraint);
    VEC_EACH (decl, &results)
        schedule->is_result[*decl] = true;
    VEC_FREE(&results);
    VEC_FREE(&needs);
}

void translate_model(Translator *translator, uint32_t count, Facts *facts) {
    Cells *cells = translator->cells;
    size_t decls = cells->model->decls.count;
    Arena arena = {0};
    Schedule schedule = {translator,
                         facts,
                         ARENA_NEW(&arena, Indices, decls),
                         ARENA_NEW(&arena, int64_t, count),
                         ARENA_NEW(&arena, bool, decls),
                         ARENA_NEW(&arena, bool, count),
                         {0}};
    for (uint32_t i = 0; i < count; i++)
        enter(&schedule, i);
    run_ready(&schedule);
    for (int last = 0; last < 2; last++) {
        for (uint32_t decl = 0; decl < decls; decl++) {
            bool is_used = schedule.is_result[decl] || schedule.waiting[decl].count;
            if (!cells_is_open(cells, decl) || !is_used || (schedule.is_result[decl] && !last))
                continue;
            cells_declare(cells, decl);
            announce(&schedule, decl);
            run_ready(&schedule);
        }
    }
    for (uint32_t i = 0; i < count; i++)
        if (!schedule.translated[i])
            translate_constraint(translator, i, facts);
    VEC_FREE(&schedule.ready);
    arena_free(&arena);
}

/* The variable that was made last, among those below the node that `last` maps to themselves; else 0. */
static const Node *last_variable(const Dag *dag, const Node *node, Memo *last) {
    const Node *result = memo_get(last, node);
    if (result)
        return result;
    result = dag->zero;
    for (size_t i = 0; i < node->count; i++) {
        const Node *own = last_variable(dag, node_operand(node, i), last);
        result = own->id > result->id ? own : result;
    }
    memo_set(last, node, result);
    return result;
}

static Fact for_some_value(Dag *dag, const Node *variable, const Facts *facts, Replacement *fixing) {
    IntSet domain = dag->variables.items[variable->constant].domain;
    Nodes cases = {0};
    Nodes parts = {0};
    for (int64_t i = 0; i < intset_size(domain); i++) {
        replacement_clear(fixing);
        replacement_bind(fixing, variable, node_const(dag, intset_nth(domain, i)));
        parts.count = 0;
        VEC_EACH (fact, facts)
            VEC_PUSH(&parts, replaced(fixing, fact->node));
        VEC_PUSH(&cases, node_all(dag, parts.items, parts.count));
    }
    Fact result = {node_any(dag, cases.items, cases.count), facts->items[0].offset, false};
    VEC_FREE(&cases);
    VEC_FREE(&parts);
    return result;
}

void eliminate_variables(Dag *dag, Nodes *variables, Facts *facts) {
    Memo last = {0};
    size_t kept = 0;
    VEC_EACH (variable, variables) {
        if ((*variable)->kind != NODE_VAR ||
            intset_size(dag->variables.items[(*variable)->constant].domain) > MOST_VALUES)
            continue;
        memo_set(&last, *variable, *variable);
        variables->items[kept++] = *variable;
    }
    variables->count = kept;
    Facts *buckets = heap_array(dag->variables.count, sizeof(Facts));
    Facts pending = *facts;
    *facts = (Facts){0};
    Replacement fixing = {.dag = dag};
    for (size_t next = dag->variables.count + 1; next-- > 0;) {
        VEC_EACH (fact, &pending) {
            const Node *variable = kept ? last_variable(dag, fact->node, &last) : dag->zero;
            VEC_PUSH(variable == dag->zero ? facts : &buckets[variable->constant], *fact);
        }
        pending.count = 0;
        if (next && buckets[next - 1].count) {
            facts_add(&pending,
                      for_some_value(dag, dag->variables.items[next - 1].node, &buckets[next - 1], &fixing));
            VEC_FREE(&buckets[next - 1]);
        }
    }
    replacement_free(&fixing);
    VEC_FREE(&pending);
    VEC_FREE(&last.entries);
    free(buckets);
}
