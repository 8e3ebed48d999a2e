/* A replacement must keep each fact that it touches. Most are kept for a plain reason: the image is itself a
 * fact, or each part that changes moves the safe way. The solver gets the rest. */
#include "verify/proof/prove.h"

enum { FACTS_AT_ONCE = 256, GOALS_AT_ONCE = 32, CHEAP_SIZE = 64 };

typedef struct {
    const Node *node;
    const Node *hint; /* a fact, or NULL */
    Failure failure;
} Goal;

typedef VEC(Goal) Goals;

/* Two views of the nodes. `before` may be NULL, and replaces only variables by values that they have. */
typedef struct {
    Prover *prover;
    Replacement *before, *after;
    const Replacement *moved; /* says which nodes may differ */
    bool asks;                /* whether the solver is asked how a variable moves */
} Step;

static const Node *before(const Step *step, const Node *node) {
    return step->before ? replaced(step->before, node) : node;
}

static const Node *difference(const Step *step, const Node *node) {
    Dag *dag = step->after->dag;
    Total total = {0};
    for (size_t i = 0; i < (node->kind == NODE_SUM ? node->count : 1); i++) {
        Operand part = node->kind == NODE_SUM ? node->operands[i] : (Operand){node, 1};
        if (!replacement_reaches(step->moved, part.node))
            continue;
        total_add(dag, &total, part.coef, replaced(step->after, part.node));
        total_add(dag, &total, -part.coef, before(step, part.node));
    }
    return total_end(dag, &total);
}

static bool is_known(const Prover *prover, const Node *goal) {
    for (size_t i = 0; goal != prover->query.dag->one && i < conjunct_count(goal); i++)
        if (!theory_fact(prover->query.theory, conjunct(goal, i)) &&
            !memo_get(&prover->known, conjunct(goal, i)))
            return false;
    return true;
}

/* That the node does not move against the sign, as a Boolean. */
static const Node *drift(const Step *step, const Node *node, int sign) {
    Dag *dag = step->after->dag;
    if (node->kind != NODE_SUM && node_is_bool(node) && node_is_bool(replaced(step->after, node))) {
        const Node *ends[] = {before(step, node), replaced(step->after, node)};
        return node_or(dag, node_not(dag, ends[sign < 0]), ends[sign > 0]);
    }
    return node_between(dag, node_affine(dag, sign, difference(step, node), 0), 0, INFINITE);
}

/* The answer is kept for other obligations. */
static bool ask_about(const Step *step, const Node *variable, int sign) {
    Prover *prover = step->prover;
    Memo *lemmas = &prover->lemmas[sign > 0];
    Dag *dag = prover->query.dag;
    const Node *answer = memo_get(lemmas, variable);
    if (answer)
        return answer == dag->one;
    Verdict verdict = query_prove(&prover->query, drift(step, variable, sign), &(Nodes){0}, false);
    if (verdict != VERDICT_SLOW)
        memo_set(lemmas, variable, verdict == VERDICT_PROVED ? dag->one : dag->zero);
    return verdict == VERDICT_PROVED;
}

static bool keeps(const Step *step, const Node *node, int sign);

static bool operands_keep(const Step *step, const Node *node, int sign) {
    bool is_monotone = node->kind == NODE_AND || node->kind == NODE_MAX || node_is_threshold(node);
    for (size_t i = 0; i < node->count; i++) {
        int own = node->kind == NODE_SUM ? sign * sign64(node->operands[i].coef) : sign;
        bool one_way = is_monotone || node->kind == NODE_SUM || (node->kind == NODE_ELEMENT && i > 0);
        if (!keeps(step, node_operand(node, i), own) ||
            (!one_way && !keeps(step, node_operand(node, i), -own)))
            return false;
    }
    return true;
}

/* True only if the node never falls, for a sign of 1, or never rises, for -1. */
static bool keeps(const Step *step, const Node *node, int sign) {
    Prover *prover = step->prover;
    const Dag *dag = step->after->dag;
    if (node->kind == NODE_CONST || !replacement_reaches(step->moved, node))
        return true;
    const Node *answer = memo_get(&prover->kept[sign > 0], node);
    if (answer)
        return answer == dag->one;
    bool is_cheap = node->kind == NODE_SUM || node->kind == NODE_VAR || node->size <= CHEAP_SIZE;
    bool kept = is_cheap && is_known(prover, drift(step, node, sign));
    if (!kept && node->kind == NODE_VAR)
        kept = step->asks && ask_about(step, node, sign);
    else if (!kept)
        kept = operands_keep(step, node, sign) || (!is_cheap && is_known(prover, drift(step, node, sign)));
    memo_set(&prover->kept[sign > 0], node, kept ? dag->one : dag->zero);
    return kept;
}

static void begin_step(Prover *prover) {
    memo_clear(&prover->kept[0]);
    memo_clear(&prover->kept[1]);
}

static void add_goal(Prover *prover, Goals *goals, Goal goal) {
    for (size_t i = 0; i < conjunct_count(goal.node); i++)
        if (!is_known(prover, conjunct(goal.node, i)))
            VEC_PUSH(goals, (Goal){conjunct(goal.node, i), goal.hint, goal.failure});
}

static Verdict prove_together(Prover *prover, const Goal *goals, size_t count) {
    Nodes nodes = {0};
    Nodes hints = {0};
    for (size_t i = 0; i < count; i++) {
        VEC_PUSH(&nodes, goals[i].node);
        if (goals[i].hint)
            VEC_PUSH(&hints, goals[i].hint);
    }
    Verdict verdict =
        query_prove(&prover->query, node_all(prover->query.dag, nodes.items, count), &hints, count == 1);
    prover->failure = goals->failure;
    VEC_FREE(&nodes);
    VEC_FREE(&hints);
    return verdict;
}

/* Frees the goals. */
static Verdict prove_goals(Prover *prover, Goals *goals) {
    Verdict verdict = VERDICT_PROVED;
    for (size_t first = 0; first < goals->count && verdict == VERDICT_PROVED; first += GOALS_AT_ONCE) {
        size_t count = (size_t)min64(GOALS_AT_ONCE, (int64_t)(goals->count - first));
        if (count > 1 && prove_together(prover, goals->items + first, count) == VERDICT_PROVED)
            continue;
        for (size_t i = 0; i < count && verdict == VERDICT_PROVED; i++)
            verdict = prove_together(prover, goals->items + first + i, 1);
    }
    VEC_FREE(goals);
    return verdict;
}

static size_t settling_facts(const Claims *claims) {
    return claims->settling.facts.count + claims->side_conditions.count;
}

static size_t settling_parts(const Claims *claims) {
    return settling_facts(claims) || claims->settling.images.entries.count
               ? settling_facts(claims) / FACTS_AT_ONCE + 1
               : 0;
}

size_t settling_obligations(const Claims *claims) {
    return settling_parts(claims) + claims->lemmas.count;
}

size_t obligation_count(const Claims *claims) {
    return settling_obligations(claims) + claims->witnesses.count + claims->additions.count;
}

/* Every image that this asks `settling` for was made while loading, so none is lost by rewinding. */
static Verdict prove_settling(Prover *prover, size_t part) {
    Claims *claims = prover->claims;
    Step step = {prover, NULL, &claims->settling, &claims->settling, true};
    Goals goals = {0};
    prover->query.theory = &claims->written;
    prover->query.focus = &claims->settling.reached;
    size_t touched = claims->settling.facts.count;
    for (size_t i = part * FACTS_AT_ONCE; i < (part + 1) * FACTS_AT_ONCE && i < settling_facts(claims); i++) {
        const Fact *fact = i < touched ? theory_fact(&claims->written, claims->settling.facts.items[i])
                                       : &claims->side_conditions.items[i - touched];
        const Node *image = i < touched ? replaced(&claims->settling, fact->node) : fact->node;
        if (!fact->implied && !is_known(prover, image) && (i >= touched || !keeps(&step, fact->node, 1)))
            add_goal(prover, &goals,
                     (Goal){image, i < touched ? fact->node : NULL, {FAILED_FACT, fact->offset, NULL}});
    }
    if (part == 0 && !keeps(&step, claims->objective, -1))
        add_goal(prover, &goals, (Goal){drift(&step, claims->objective, -1), NULL, {.kind = FAILED_ORDER}});
    /* The goals keep the row number of a table, although another row might fit. */
    Verdict verdict = prove_goals(prover, &goals);
    return verdict == VERDICT_REFUTED && claims->has_choices ? VERDICT_STUCK : verdict;
}

/* The goals are not necessary for the output to be right, so an assignment that breaks one refutes nothing.
 */
static Verdict prove_sufficient(Prover *prover, const Node *const *nodes, size_t count) {
    Goals goals = {0};
    for (size_t i = 0; i < count; i++)
        add_goal(prover, &goals, (Goal){nodes[i], NULL, {.kind = FAILED_FACT}});
    Verdict verdict = prove_goals(prover, &goals);
    return verdict == VERDICT_REFUTED ? VERDICT_STUCK : verdict;
}

static Verdict prove_lemma(Prover *prover, const Lemma *lemma) {
    prover->query.theory = lemma->theory;
    return prove_sufficient(prover, lemma->goals, lemma->count);
}

static Verdict prove_reversal(Prover *prover, const Witness *witness) {
    Claims *claims = prover->claims;
    Nodes goals = {0};
    tour_reversal(&claims->tours.items[witness->tour - 1], &claims->dag, witness->stops, witness->condition,
                  &claims->order, &goals);
    Verdict verdict = prove_sufficient(prover, goals.items, goals.count);
    VEC_FREE(&goals);
    return verdict;
}

/* The one value that the condition leaves its one variable, or NULL. */
static const Node *only_value(Dag *dag, const Node *condition) {
    Grid grid;
    if (condition->arity != 1 || !grid_of(dag, condition, &grid))
        return NULL;
    int64_t *truths = grid_values(dag, grid, condition);
    size_t found = 0;
    int64_t value = 0;
    for (size_t i = 0; i < grid.area; i++) {
        int64_t at = grid.column->node->bounds.lo + (int64_t)i;
        if (truths[i] > 0 && intset_contains(grid.column->domain, at) && found++ == 0)
            value = at;
    }
    free(truths);
    return found == 1 ? node_const(dag, value) : NULL;
}

/* Returns whether the condition fixes any variable. */
static bool bind_witness(Prover *prover, const Witness *witness) {
    Dag *dag = prover->query.dag;
    bool fixes = false;
    replacement_clear(&prover->moved);
    replacement_clear(&prover->fixed);
    replacement_clear(&prover->moved_fixed);
    for (size_t i = 0; i < conjunct_count(witness->condition); i++) {
        const Node *part = conjunct(witness->condition, i);
        const Node *value = only_value(dag, part);
        memo_set(&prover->known, part, part);
        if (!value)
            continue;
        replacement_bind(&prover->fixed, dag->variables.items[part->support[0]].node, value);
        replacement_bind(&prover->moved_fixed, dag->variables.items[part->support[0]].node, value);
        fixes = true;
    }
    for (const Change *change = witness->changes; change < witness->changes + witness->count; change++) {
        replacement_bind(&prover->moved, change->variable, change->image);
        if (fixes)
            replacement_bind(&prover->moved_fixed, change->variable, replaced(&prover->fixed, change->image));
    }
    return fixes;
}

static void focus_on(Prover *prover, const Witness *witness) {
    Nodes nodes = {0};
    Nodes facts = {0};
    memo_clear(&prover->query.seen);
    memo_clear(&prover->focus);
    for (size_t i = 0; i < witness->count; i++) {
        nodes_below(witness->changes[i].variable, &prover->query.seen, &nodes);
        nodes_below(witness->changes[i].image, &prover->query.seen, &nodes);
    }
    VEC_EACH (node, &nodes)
        if ((*node)->kind == NODE_VAR)
            theory_above(&prover->claims->settled, *node, &prover->focus, &facts);
    prover->query.focus = &prover->focus;
    prover->query.may_hide = true;
    VEC_FREE(&nodes);
    VEC_FREE(&facts);
}

/* A level that never rises either decides for the witness or leaves it to the next. */
static const Node *comes_earlier(const Step *step) {
    Dag *dag = step->after->dag;
    Nodes differences = {0};
    VEC_EACH (level, &step->prover->claims->order) {
        if (!replacement_reaches(step->moved, *level))
            continue;
        const Node *change = difference(step, *level);
        if (change->bounds.hi > 0 && keeps(step, *level, -1))
            change = node_affine(dag, -1, node_between(dag, change, -INFINITE, -1), 0);
        if (change != dag->zero)
            VEC_PUSH(&differences, change);
        if (change->bounds.lo > 0 || change->bounds.hi < 0)
            break;
    }
    const Node *result = node_lex(dag, differences.items, differences.count, false);
    VEC_FREE(&differences);
    return result;
}

static Verdict prove_witness(Prover *prover, const Witness *witness) {
    Dag *dag = prover->query.dag;
    const Theory *theory = prover->query.theory = &prover->claims->settled;
    prover->query.premise = witness->condition;
    if (witness->tour)
        return prove_reversal(prover, witness);
    bool fixes = bind_witness(prover, witness);
    Step step = {prover, fixes ? &prover->fixed : NULL, fixes ? &prover->moved_fixed : &prover->moved,
                 &prover->moved, false};
    Goals goals = {0};
    for (const Change *change = witness->changes; change < witness->changes + witness->count; change++) {
        Variable variable = dag->variables.items[change->variable->constant];
        add_goal(prover, &goals,
                 (Goal){node_in(dag, before(&step, change->image), variable.domain),
                        NULL,
                        {FAILED_DOMAIN, 0, variable.name}});
    }
    VEC_EACH (node, &prover->moved.facts) {
        const Fact *fact = theory_fact(theory, *node);
        if (fact->implied || (fixes && keeps(&step, *node, 1)))
            continue;
        const Node *image = replaced(&prover->moved, *node);
        if (!is_known(prover, image) && (fixes || !keeps(&step, *node, 1)))
            add_goal(prover, &goals, (Goal){image, *node, {FAILED_FACT, fact->offset, NULL}});
    }
    Goals order = {0};
    add_goal(prover, &order, (Goal){comes_earlier(&step), NULL, {.kind = FAILED_ORDER}});
    if (goals.count + order.count)
        focus_on(prover, witness);
    Verdict verdict = prove_goals(prover, &goals);
    if (verdict == VERDICT_PROVED)
        verdict = prove_goals(prover, &order);
    VEC_FREE(&order);
    return verdict;
}

static size_t witnesses_up_to(const Claims *claims, int64_t offset) {
    size_t lo = 0;
    for (size_t hi = claims->witnesses.count; lo < hi;) {
        size_t middle = lo + (hi - lo) / 2;
        if (claims->witnesses.items[middle].offset <= offset)
            lo = middle + 1;
        else
            hi = middle;
    }
    return lo;
}

void witnesses_of(const Claims *claims, const Fact *addition, size_t *first, size_t *end) {
    *end = witnesses_up_to(claims, addition->offset);
    *first = *end ? witnesses_up_to(claims, (int64_t)claims->witnesses.items[*end - 1].offset - 1) : 0;
}

/* A fact that is much smaller than the conditions of its group often only defines a new variable. */
static Verdict prove_addition(Prover *prover, const Fact *addition) {
    size_t first;
    size_t end;
    witnesses_of(prover->claims, addition, &first, &end);
    Nodes hints = {0};
    bool is_small = false;
    for (size_t i = first; i < end; i++) {
        VEC_PUSH(&hints, prover->claims->witnesses.items[i].negation);
        is_small |= VEC_LAST(&hints)->size / 4 > addition->node->size && VEC_LAST(&hints)->kind != NODE_AND;
    }
    prover->query.theory = &prover->claims->settled;
    Verdict verdict =
        is_small ? query_prove(&prover->query, addition->node, &(Nodes){0}, false) : VERDICT_STUCK;
    prover->query.theory = &prover->claims->posted;
    prover->failure = (Failure){FAILED_FACT, addition->offset, NULL};
    if (verdict != VERDICT_PROVED)
        verdict = query_prove(&prover->query, addition->node, &hints, true);
    VEC_FREE(&hints);
    return verdict;
}

Verdict prove_obligation(Prover *prover, size_t obligation, int64_t patience) {
    Claims *claims = prover->claims;
    DagMark mark = dag_mark(&claims->dag);
    size_t witness = obligation - settling_obligations(claims);
    prover->query.patience = patience;
    prover->query.premise = claims->dag.one;
    prover->query.focus = NULL;
    prover->query.may_hide = false;
    memo_clear(&prover->known);
    begin_step(prover);
    Verdict verdict =
        obligation < settling_parts(claims) ? prove_settling(prover, obligation)
        : obligation < settling_obligations(claims)
            ? prove_lemma(prover, &claims->lemmas.items[obligation - settling_parts(claims)])
        : witness < claims->witnesses.count
            ? prove_witness(prover, &claims->witnesses.items[witness])
            : prove_addition(prover, &claims->additions.items[witness - claims->witnesses.count]);
    if (claims->dag.failed || (verdict == VERDICT_REFUTED && claims->is_partial))
        verdict = VERDICT_STUCK;
    if (claims->dag.failed) {
        memo_clear(&prover->lemmas[0]);
        memo_clear(&prover->lemmas[1]);
    }
    dag_rewind(&claims->dag, mark);
    return verdict;
}

void prover_init(Prover *prover, Claims *claims, Smt *smt) {
    Replacement empty = {.dag = &claims->dag, .theory = &claims->settled};
    *prover = (Prover){.claims = claims,
                       .query = {.dag = &claims->dag, .smt = smt},
                       .moved = empty,
                       .fixed = empty,
                       .moved_fixed = empty};
}

void prover_free(Prover *prover) {
    Memo *memos[] = {&prover->kept[0],   &prover->kept[1], &prover->lemmas[0],
                     &prover->lemmas[1], &prover->focus,   &prover->known};
    for (size_t i = 0; i < COUNT_OF(memos); i++)
        VEC_FREE(&memos[i]->entries);
    replacement_free(&prover->moved);
    replacement_free(&prover->fixed);
    replacement_free(&prover->moved_fixed);
    query_free(&prover->query);
}
