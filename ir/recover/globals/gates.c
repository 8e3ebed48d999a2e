/* A reified clause in its standard decomposition: the clause `a or c or not b`, which is marked as defining
 * b, and the clauses `b or not a` and `b or not c`. Together they say that b is `a or c`, however b is used.
 */
#include "ir/recover/recovery.h"

#include <string.h>

/* A literal is twice its Decl, and one more if it is negated. */
typedef struct {
    uint64_t literals; /* the smaller one in the high half */
    uint32_t constraint;
} Pair;

typedef struct {
    Recovery *recovery;
    VEC(Pair) pairs; /* the clauses of two literals, sorted */
    Indices marked;  /* the clauses with a mark */
    Indices literals;
    Indices parts;    /* the constraints of the gate being read */
    uint32_t *owners; /* per constraint: 1 + the decision whose gate it is part of, or 0 */
} Gates;

static uint64_t key_of(uint32_t a, uint32_t b) {
    return a < b ? (uint64_t)a << 32 | b : (uint64_t)b << 32 | a;
}

static int compare_pairs(const void *left, const void *right) {
    uint64_t a = ((const Pair *)left)->literals;
    uint64_t b = ((const Pair *)right)->literals;
    return (a > b) - (a < b);
}

static size_t width_of(const Problem *problem, const ConstraintItem *clause) {
    return (size_t)problem_resolve(problem, &clause->args[0])->count +
           problem_resolve(problem, &clause->args[1])->count;
}

/* False if one of them is a constant. */
static bool read_literals(Gates *gates, const ConstraintItem *clause) {
    Problem *problem = gates->recovery->problem;
    gates->literals.count = 0;
    problem->store.work += (int64_t)width_of(problem, clause);
    for (uint32_t side = 0; side < 2; side++) {
        const Expr *list = problem_resolve(problem, &clause->args[side]);
        for (size_t i = 0; i < list->count; i++) {
            const Expr *item = problem_resolve(problem, &list->items[i]);
            if (item->kind != EXPR_DECL)
                return false;
            VEC_PUSH(&gates->literals, 2 * item->decl + side);
        }
    }
    return true;
}

static bool is_clause(const Model *model, const ConstraintItem *constraint) {
    return constraint->count == 2 &&
           strcmp(model->predicates.items[constraint->predicate], "bool_clause") == 0;
}

static void index_pairs(Gates *gates) {
    const Model *model = gates->recovery->model;
    for (uint32_t i = 0; i < model->constraints.count; i++) {
        const ConstraintItem *clause = &model->constraints.items[i];
        if (is_clause(model, clause) && width_of(gates->recovery->problem, clause) == 2 &&
            read_literals(gates, clause) && gates->literals.count == 2)
            VEC_PUSH(&gates->pairs, (Pair){key_of(gates->literals.items[0], gates->literals.items[1]), i});
    }
    VEC_SORT(&gates->pairs, compare_pairs);
}

/* Takes the literal of `decl` out of `literals`; NO_INDEX unless there is just one. */
static uint32_t take_output(Gates *gates, uint32_t decl) {
    uint32_t output = NO_INDEX;
    size_t kept = 0;
    VEC_EACH (literal, &gates->literals) {
        if (*literal / 2 == decl)
            output = *literal;
        else
            gates->literals.items[kept++] = *literal;
    }
    bool is_single = kept + 1 == gates->literals.count;
    gates->literals.count = kept;
    return is_single ? output : NO_INDEX;
}

/* Whether each of `literals` excludes the output literal, by a clause that is then added to `parts`. */
static bool find_converses(Gates *gates, uint32_t output) {
    VEC_EACH (literal, &gates->literals) {
        Pair wanted = {.literals = key_of(*literal ^ 1, output ^ 1)};
        const Pair *found =
            bsearch(&wanted, gates->pairs.items, gates->pairs.count, sizeof(Pair), compare_pairs);
        if (!found)
            return false;
        VEC_PUSH(&gates->parts, found->constraint);
    }
    return true;
}

static const Term *term_of(Problem *problem, uint32_t literal) {
    const Term *term = problem->cell_terms[problem->first_cell[literal / 2]];
    return literal % 2 ? term_not(&problem->store, term) : term;
}

static const Term *disjunction(Gates *gates) {
    Terms operands = {0};
    VEC_EACH (literal, &gates->literals)
        VEC_PUSH(&operands, term_of(gates->recovery->problem, *literal));
    const Term *any = term_extremum(gates->recovery->store, OP_MAX, operands.items, operands.count);
    VEC_FREE(&operands);
    return any;
}

static void read_gate(Gates *gates, uint32_t index, const Term **replacements) {
    Problem *problem = gates->recovery->problem;
    const ConstraintItem *clause = &problem->model->constraints.items[index];
    uint32_t output = read_literals(gates, clause) ? take_output(gates, clause->defines) : NO_INDEX;
    gates->parts.count = 0;
    if (output == NO_INDEX || !find_converses(gates, output))
        return;
    const Term *variable = term_of(problem, 2 * clause->defines);
    if (variable->op != OP_VAR || store_at(&problem->store, variable->support[0])->decl != clause->defines ||
        replacements[variable->support[0]])
        return;
    const Term *any = disjunction(gates);
    replacements[variable->support[0]] = output % 2 ? any : term_not(&problem->store, any);
    VEC_PUSH(&gates->parts, index);
    VEC_EACH (part, &gates->parts)
        gates->owners[*part] = 1 + variable->support[0];
}

static void replace_outputs(Gates *gates) {
    Recovery *recovery = gates->recovery;
    Substitution substitution;
    substitution_begin(&substitution, recovery, true);
    gates->owners = heap_array(recovery->model->constraints.count, sizeof(uint32_t));
    for (size_t i = 0; i < gates->marked.count && recovery_continues(recovery); i++)
        read_gate(gates, gates->marked.items[i], substitution.replacements);
    const Constraints *constraints = &recovery->problem->constraints;
    for (size_t i = 0; i < constraints->count; i++)
        if (constraints->items[i].item != NO_INDEX && gates->owners[constraints->items[i].item])
            substitution.owners[i] = gates->owners[constraints->items[i].item] - 1;
    free(gates->owners);
    substitution_finish(&substitution, recovery);
}

void gates_recognise(Recovery *recovery) {
    const Model *model = recovery->model;
    Gates gates = {.recovery = recovery};
    for (uint32_t i = 0; i < model->constraints.count; i++)
        if (model->constraints.items[i].defines != NO_DECL && is_clause(model, &model->constraints.items[i]))
            VEC_PUSH(&gates.marked, i);
    if (gates.marked.count && budget_allows_rewriting(recovery))
        index_pairs(&gates);
    if (gates.pairs.count)
        replace_outputs(&gates);
    VEC_FREE(&gates.pairs);
    VEC_FREE(&gates.marked);
    VEC_FREE(&gates.literals);
    VEC_FREE(&gates.parts);
}
