/* One constraint: finding its row, and reading its arguments. */
#include "verify/model/translate.h"

#include <ctype.h>
#include <string.h>

enum { DEEPEST_DEFINITION = DEEPEST_NODE / 3 };

static bool lists(const char *names, const char *name, size_t length) {
    while (*names) {
        size_t word = strcspn(names, " ");
        if (word == length && memcmp(names, name, length) == 0)
            return true;
        names += word + (names[word] == ' ');
    }
    return false;
}

static void add_candidates(Translator *translator, const char *name) {
    static const char *const suffixes[] = {[AS_WRITTEN] = "", [REIFIED] = "_reif", [HALF_REIFIED] = "_imp"};
    const Row *tables[] = {builtin_rows(), global_rows()};
    for (Reification reification = 0; reification < COUNT_OF(suffixes); reification++) {
        size_t length = strlen(name) - strlen(suffixes[reification]);
        if (length > strlen(name) || strcmp(name + length, suffixes[reification]) != 0)
            continue;
        for (size_t i = 0; i < COUNT_OF(tables); i++)
            for (const Row *row = tables[i]; row->names; row++)
                if (lists(row->names, name, length))
                    VEC_PUSH(&translator->candidates, (Candidate){row, reification});
    }
}

void translator_init(Translator *translator, Cells *cells) {
    *translator = (Translator){.cells = cells,
                               .is_unknown = ARENA_NEW(&cells->arena, bool, cells->model->predicates.count)};
    VEC_EACH (name, &cells->model->predicates) {
        VEC_PUSH(&translator->first, (uint32_t)translator->candidates.count);
        /* Gecode reads this one as an equivalence, and other solvers do not. */
        if (strstr(*name, "bool_clause_imp"))
            continue;
        add_candidates(translator, *name);
        /* Gecode takes its names with either prefix. */
        if (strncmp(*name, "gecode_", strlen("gecode_")) == 0 || strncmp(*name, "fzn_", strlen("fzn_")) == 0)
            add_candidates(translator, strchr(*name, '_') + 1);
    }
    VEC_PUSH(&translator->first, (uint32_t)translator->candidates.count);
}

void translator_free(Translator *translator) {
    arena_free(&translator->scratch);
    VEC_FREE(&translator->candidates);
    VEC_FREE(&translator->first);
}

static bool scalar_fits(const Cells *cells, char letter, const Expr *expr) {
    expr = model_resolve(cells->model, expr);
    if (expr->kind == EXPR_DECL) {
        bool is_set = cells->model->decls.items[expr->decl].type == TYPE_SET;
        return letter == (is_set ? 's' : 'i') && !cells_is_opaque(cells, expr->decl);
    }
    if (expr->kind == EXPR_SET)
        return letter == 's' || letter == 'k' || (letter == 'o' && expr->count == 1);
    return (expr->kind == EXPR_INT || expr->kind == EXPR_BOOL) && strchr("ico", letter);
}

static bool candidate_fits(const Cells *cells, Candidate candidate, const ConstraintItem *item) {
    size_t count = 0;
    size_t length = 0;
    for (const char *letter = candidate.row->signature; *letter; letter++) {
        bool same_length = *letter == '=';
        letter += same_length;
        if (count == item->count)
            return false;
        const Expr *expr = model_resolve(cells->model, &item->args[count++]);
        if (islower(*letter) ? !scalar_fits(cells, *letter, expr)
                             : expr->kind != EXPR_ARRAY || (same_length && expr->count != length))
            return false;
        length = islower(*letter) ? length : expr->count;
        for (size_t i = 0; isupper(*letter) && i < length; i++)
            if (!scalar_fits(cells, (char)tolower(*letter), &expr->items[i]))
                return false;
    }
    if (candidate.reification == AS_WRITTEN)
        return count == item->count;
    return count + 1 == item->count && scalar_fits(cells, 'i', &item->args[count]);
}

static Candidate candidate_for(const Translator *translator, const ConstraintItem *item) {
    for (size_t i = translator->first.items[item->predicate];
         i < translator->first.items[item->predicate + 1]; i++)
        if (candidate_fits(translator->cells, translator->candidates.items[i], item))
            return translator->candidates.items[i];
    return (Candidate){0};
}

static size_t place_of(const Row *row, size_t argument) {
    return row->order ? (size_t)(row->order[argument] - '0') : argument;
}

static size_t list_variables(const Cells *cells, const ConstraintItem *item, Candidate candidate,
                             Indices *results, Indices *needs) {
    int result = candidate.row && candidate.reification == AS_WRITTEN ? candidate.row->result : NO_RESULT;
    size_t place = candidate.reification == REIFIED ? item->count - 1
                   : result >= 0                    ? place_of(candidate.row, (size_t)result)
                                                    : item->count;
    for (size_t i = 0; i < item->count; i++) {
        if (i == place || result == ANY_RESULT)
            cells_list_open(cells, &item->args[i], results);
        if (i != place)
            cells_list_open(cells, &item->args[i], needs);
    }
    return result == ANY_RESULT;
}

size_t constraint_variables(const Translator *translator, uint32_t constraint, Indices *results,
                            Indices *needs) {
    const ConstraintItem *item = &translator->cells->model->constraints.items[constraint];
    return list_variables(translator->cells, item, candidate_for(translator, item), results, needs);
}

/* NULL unless it is an integer or a Boolean that is not open. */
static const Node *scalar_node(const Cells *cells, const Expr *expr) {
    expr = model_resolve(cells->model, expr);
    if (expr->kind == EXPR_INT || expr->kind == EXPR_BOOL)
        return node_const(cells->dag, expr->value);
    bool has_cell = expr->kind == EXPR_DECL && cells->model->decls.items[expr->decl].type != TYPE_SET;
    return has_cell ? cells->nodes[cells->first[expr->decl]] : NULL;
}

void reading_require(Reading *reading, const Node *condition) {
    VEC_PUSH(&reading->conditions, condition);
}

void reading_equate(Reading *reading, const Expr *result, const Node *value) {
    const Cells *cells = reading->cells;
    const Node *own = scalar_node(cells, result);
    result = model_resolve(cells->model, result);
    if (own)
        reading_require(reading, node_eq(reading->dag, own, value));
    else
        VEC_PUSH(&reading->assignments, (Assignment){&cells->nodes[cells->first[result->decl]], value,
                                                     cells_domain(cells, result->decl)});
}

const Node *reading_compare(const Reading *reading, Comparison comparison, const Node *a, const Node *b) {
    static const Range differences[] = {
        [IS_EQ] = {0, 0},          [IS_NE] = {0, 0},        [IS_LE] = {-INFINITE, 0},
        [IS_LT] = {-INFINITE, -1}, [IS_GE] = {0, INFINITE}, [IS_GT] = {1, INFINITE}};
    const Node *truth =
        node_in(reading->dag, node_plus(reading->dag, a, -1, b), (IntSet){&differences[comparison], 1});
    return comparison == IS_NE ? node_not(reading->dag, truth) : truth;
}

const Node **reading_list(const Reading *reading, size_t count) {
    return ARENA_NEW(reading->scratch, const Node *, count);
}

int64_t reading_first(const Reading *reading, size_t argument) {
    const Expr *expr = reading->args[argument].expr;
    return dag_number(reading->dag, expr->kind == EXPR_SET ? expr->ranges[0].lo : expr->value);
}

static const Expr *argument_of(const Reading *reading, const ConstraintItem *item, const Row *row, size_t i) {
    static const char letters[] = "MFT";
    static const Expr constants[] = {{EXPR_INT, .value = -1}, {EXPR_INT, .value = 0}, {EXPR_INT, .value = 1}};
    const char *letter = row->order ? strchr(letters, row->order[i]) : NULL;
    return letter ? &constants[letter - letters]
                  : model_resolve(reading->cells->model, &item->args[place_of(row, i)]);
}

static bool read_known(Reading *reading, const ConstraintItem *item, Candidate candidate) {
    reading->count = candidate.row->order ? strlen(candidate.row->order)
                                          : item->count - (candidate.reification != AS_WRITTEN);
    reading->variant = candidate.row->variant;
    reading->any_time = candidate.reification == AS_WRITTEN ? reading->any_time : NULL;
    for (size_t i = 0; i < reading->count; i++) {
        Argument *argument = &reading->args[i];
        argument->expr = argument_of(reading, item, candidate.row, i);
        argument->node = scalar_node(reading->cells, argument->expr);
        argument->count = argument->expr->kind == EXPR_ARRAY ? argument->expr->count : 0;
        argument->items = reading_list(reading, argument->count);
        for (size_t k = 0; k < argument->count; k++)
            argument->items[k] = scalar_node(reading->cells, &argument->expr->items[k]);
    }
    if (!candidate.row->meaning(reading))
        return false;
    if (candidate.reification == AS_WRITTEN)
        return true;
    const Expr *control = &item->args[item->count - 1];
    const Node *truth = node_all(reading->dag, reading->conditions.items, reading->conditions.count);
    reading->conditions.count = reading->implied.count = 0;
    if (candidate.reification == REIFIED)
        reading_equate(reading, control, truth);
    else
        reading_require(
            reading,
            node_or(reading->dag, node_not(reading->dag, scalar_node(reading->cells, control)), truth));
    return true;
}

/* The name of an unknown constraint spells out all but its integers, its Booleans and its variables' values.
 * What cannot be spelled out makes it unique, by the constraint's offset. */
static void spell(const Cells *cells, const ConstraintItem *item, const Expr *expr, Integers *name,
                  Nodes *operands) {
    expr = model_resolve(cells->model, expr);
    const Node *node = scalar_node(cells, expr);
    bool is_opaque = expr->kind == EXPR_DECL && cells_is_opaque(cells, expr->decl);
    VEC_PUSH(name, node && !is_opaque ? EXPR_INT : expr->kind);
    if (expr->kind == EXPR_ARRAY) {
        VEC_PUSH(name, expr->count);
        for (size_t i = 0; i < expr->count; i++)
            spell(cells, item, &expr->items[i], name, operands);
    } else if (is_opaque) {
        VEC_PUSH(name, -1 - (int64_t)expr->decl);
    } else if (node) {
        VEC_PUSH(operands, node);
    } else if (expr->kind == EXPR_SET || expr->kind == EXPR_DECL) {
        IntSet set = expr->kind == EXPR_SET ? expr_set(expr) : cells->domains[expr->decl];
        VEC_PUSH(name, dag_data(cells->dag, (const int64_t *)set.ranges, 2 * set.count)->id);
        for (size_t i = 0; expr->kind == EXPR_DECL && i < (size_t)intset_size(set); i++)
            VEC_PUSH(operands, cells->nodes[cells->first[expr->decl] + i]);
    } else {
        VEC_PUSH(name, item->offset);
        if (expr->kind == EXPR_FLOAT)
            memcpy(&VEC_LAST(name), &expr->real, sizeof(int64_t));
    }
}

static const Node *read_unknown(const Cells *cells, const ConstraintItem *item) {
    Integers name = {0};
    Nodes operands = {0};
    VEC_PUSH(&name, item->predicate);
    for (size_t i = 0; i < item->count; i++)
        spell(cells, item, &item->args[i], &name, &operands);
    const Node *node = node_unknown(cells->dag, dag_data(cells->dag, name.items, name.count), operands.items,
                                    operands.count);
    VEC_FREE(&name);
    VEC_FREE(&operands);
    return node;
}

static bool commit(Reading *reading, uint32_t offset, Facts *facts) {
    VEC_EACH (assignment, &reading->assignments)
        if (assignment->value->depth > DEEPEST_DEFINITION)
            return false;
    VEC_EACH (assignment, &reading->assignments) {
        if (*assignment->cell)
            reading_require(reading, node_eq(reading->dag, *assignment->cell, assignment->value));
        *assignment->cell = assignment->value;
        reading_require(reading, node_in(reading->dag, assignment->value, assignment->domain));
    }
    VEC_EACH (condition, &reading->conditions)
        facts_add(facts, (Fact){*condition, offset, false});
    VEC_EACH (condition, &reading->implied)
        facts_add(facts, (Fact){*condition, offset, true});
    return true;
}

bool translate_constraint(Translator *translator, uint32_t constraint, Facts *facts) {
    Cells *cells = translator->cells;
    const ConstraintItem *item = &cells->model->constraints.items[constraint];
    Candidate candidate = candidate_for(translator, item);
    Indices results = {0};
    Indices needs = {0};
    size_t may_stay_open = list_variables(cells, item, candidate, &results, &needs);
    ArenaMark mark = arena_mark(&translator->scratch);
    Reading reading = {
        .cells = cells, .dag = cells->dag, .scratch = &translator->scratch, .any_time = translator->any_time};
    bool done = needs.count <= may_stay_open && candidate.row && read_known(&reading, item, candidate) &&
                commit(&reading, item->offset, facts);
    if (!done && needs.count + results.count == 0) {
        facts_add(facts, (Fact){read_unknown(cells, item), item->offset, false});
        done = translator->is_unknown[item->predicate] = true;
    }
    arena_rewind(&translator->scratch, mark);
    VEC_FREE(&reading.conditions);
    VEC_FREE(&reading.implied);
    VEC_FREE(&reading.assignments);
    VEC_FREE(&results);
    VEC_FREE(&needs);
    return done;
}
