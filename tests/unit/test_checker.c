/* What `verify` must trust: that its nodes mean what they were built from, and its predicates what the
 * oracle's brute force takes them to mean. */
#include "base/rng.h"
#include "parser/parse.h"
#include "tests/oracle/samples.h"
#include "tests/unit/support.h"
#include "verify/model/translate.h"
#include "verify/proof/search.h"

#include <jansson.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    VARIABLES = 5,
    POINTS = 64,
    POOL = 90,
    SEEDS = 120,
    LARGEST = 1 << 20,
    SAMPLES = 3,
    MOST_ASSIGNMENTS = 1 << 16
};

static const Range DOMAINS[VARIABLES][2] = {
    {{0, 0}, {1, 1}}, {{-2, 0}, {2, 3}}, {{1, 2}, {3, 4}}, {{1, 1}, {5, 5}}, {{-300, -1}, {1, 40}}};

/* A node, and the value that it should have at each point. */
typedef struct {
    const Node *node;
    int64_t values[POINTS];
} Built;

typedef struct {
    Dag dag;
    Rng rng;
    int64_t points[POINTS][VARIABLES];
    Built pool[POOL];
    size_t count;
} Trial;

typedef enum {
    AFFINE,
    PLUS,
    BETWEEN,
    EQ,
    LE,
    AND,
    OR,
    MAX,
    MIN,
    ABS,
    ELEMENT,
    TABLE,
    TIMES,
    DIV,
    MOD,
    LEX,
    KINDS
} Kind;

static const int64_t ENTRIES[] = {3, 0, 0, -2, 3, 1};

static const Node *construct(Dag *dag, Kind kind, const Node *const *x, int64_t k) {
    switch (kind) {
    case AFFINE:
        return node_affine(dag, k, x[0], 1);
    case PLUS:
        return node_plus(dag, x[0], k, x[1]);
    case BETWEEN:
        return node_between(dag, x[0], k, k + 2);
    case MAX:
    case MIN:
        return node_extremum(dag, kind == MAX ? 1 : -1, x, 3);
    case ABS:
        return node_abs(dag, x[0]);
    case ELEMENT:
        return node_element(dag, x[0], k, x + 1, 3);
    case TABLE:
        return node_table(dag, x[0], k, dag_data(dag, ENTRIES, COUNT_OF(ENTRIES)));
    case LEX:
        return node_lex(dag, x, 3, k > 0);
    default:
        break;
    }
    const Node *(*const binary[])(Dag *, const Node *, const Node *) = {
        [EQ] = node_eq,       [LE] = node_le,   [AND] = node_and, [OR] = node_or,
        [TIMES] = node_times, [DIV] = node_div, [MOD] = node_mod};
    return binary[kind](dag, x[0], x[1]);
}

static int64_t compute(Kind kind, const int64_t *x, int64_t k) {
    int64_t decisive = x[0] ? x[0] : x[1] ? x[1] : x[2];
    const int64_t results[] = {
        [AFFINE] = k * x[0] + 1,
        [PLUS] = x[0] + k * x[1],
        [BETWEEN] = x[0] >= k && x[0] <= k + 2,
        [EQ] = x[0] == x[1],
        [LE] = x[0] <= x[1],
        [AND] = x[0] > 0 && x[1] > 0,
        [OR] = x[0] > 0 || x[1] > 0,
        [MAX] = max64(x[0], max64(x[1], x[2])),
        [MIN] = min64(x[0], min64(x[1], x[2])),
        [ABS] = abs64(x[0]),
        [ELEMENT] = x[1 + clamp64(x[0] - k, 0, 2)],
        [TABLE] = ENTRIES[clamp64(x[0] - k, 0, COUNT_OF(ENTRIES) - 1)],
        [TIMES] = x[0] * x[1],
        [DIV] = x[1] ? x[0] / x[1] : 0,
        [MOD] = x[1] ? x[0] % x[1] : x[0],
        [LEX] = decisive ? decisive < 0 : k > 0,
    };
    return results[kind];
}

static void declare(Trial *trial) {
    for (size_t v = 0; v < VARIABLES; v++) {
        IntSet domain = intset_of_ranges(&trial->dag.arena, (Range[]){DOMAINS[v][0], DOMAINS[v][1]}, 2);
        Built *built = &trial->pool[trial->count++];
        built->node = dag_variable(&trial->dag, domain, "x");
        for (size_t p = 0; p < POINTS; p++) {
            int64_t place = (int64_t)rng_below(&trial->rng, (uint32_t)intset_size(domain));
            built->values[p] = trial->points[p][v] =
                intset_nth(domain, place > 9 && p % 2 ? 295 + place % 10 : place);
        }
    }
}

static void grow(Trial *trial) {
    const Built *operands[4];
    const Node *nodes[4];
    for (size_t i = 0; i < 4; i++) {
        operands[i] = &trial->pool[rng_below(&trial->rng,
                                             rng_below(&trial->rng, 3) ? (uint32_t)trial->count : VARIABLES)];
        nodes[i] = operands[i]->node;
    }
    Kind kind = (Kind)rng_below(&trial->rng, KINDS);
    int64_t k = (int64_t)rng_below(&trial->rng, 5) - 2;
    Built *built = &trial->pool[trial->count];
    built->node = construct(&trial->dag, kind, nodes, k);
    ck_assert(!trial->dag.failed);
    for (size_t p = 0; p < POINTS; p++) {
        int64_t x[] = {operands[0]->values[p], operands[1]->values[p], operands[2]->values[p],
                       operands[3]->values[p]};
        int64_t value = built->values[p] = compute(kind, x, k);
        if (node_value(built->node, trial->points[p]) != value ||
            !range_within((Range){value, value}, built->node->bounds))
            ck_abort_msg("operator %d is wrong", kind);
    }
    trial->count += range_within(built->node->bounds, (Range){-LARGEST, LARGEST}) && built->node->size < 1000;
}

/* The first variable gets a Boolean of the pool, and the third its mirror image. */
static void check_replacement(Trial *trial) {
    const Built *flag = &trial->pool[POOL - 1];
    while (!node_is_bool(flag->node))
        flag--;
    Replacement replacement = {.dag = &trial->dag};
    replacement_bind(&replacement, trial->pool[0].node, flag->node);
    replacement_bind(&replacement, trial->pool[2].node, node_affine(&trial->dag, -1, trial->pool[2].node, 5));
    for (const Built *built = trial->pool; built < trial->pool + POOL; built++) {
        const Node *image = replaced(&replacement, built->node);
        for (size_t p = 0; p < POINTS; p += 4) {
            const int64_t *old = trial->points[p];
            if (node_value(image, old) !=
                node_value(built->node, (int64_t[]){flag->values[p], old[1], 5 - old[2], old[3], old[4]}))
                ck_abort_msg("an image is wrong");
        }
    }
    replacement_free(&replacement);
}

/* Each root holds at the first point. Pinning the variables to the second leaves just that one. */
static void check_search(Trial *trial) {
    Nodes roots = {0};
    bool holds = true;
    for (const Built *built = trial->pool + POOL - 4; built < trial->pool + POOL; built++) {
        const Node *root = node_le(&trial->dag, built->node, node_const(&trial->dag, built->values[0]));
        VEC_PUSH(&roots, root);
        holds &= built->values[1] <= built->values[0];
    }
    ck_assert(search_assignments(&trial->dag, &roots, INT32_MAX) == SMT_SAT);
    for (size_t v = 0; v < VARIABLES; v++) {
        const Node *root =
            node_between(&trial->dag, trial->pool[v].node, trial->points[1][v], trial->points[1][v]);
        VEC_PUSH(&roots, root);
    }
    ck_assert(search_assignments(&trial->dag, &roots, INT32_MAX) == (holds ? SMT_SAT : SMT_UNSAT));
    VEC_FREE(&roots);
}

START_TEST(nodes_equal_what_they_were_built_from) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Trial trial = {.rng = {seed}};
        dag_init(&trial.dag);
        declare(&trial);
        while (trial.count < POOL)
            grow(&trial);
        check_replacement(&trial);
        check_search(&trial);
        dag_free(&trial.dag);
    }
}
END_TEST

static bool holds_at(const Facts *facts, const int64_t *values, const char *text) {
    bool implied = true;
    VEC_EACH (fact, facts) {
        if (!fact->implied && !node_value(fact->node, values))
            return false;
        implied &= node_value(fact->node, values) > 0;
    }
    if (!implied)
        ck_abort_msg("an implied fact is false in\n%s", text);
    return true;
}

static bool is_listed(const Cells *cells, const json_t *solution, const int64_t *values) {
    size_t place = 0;
    for (uint32_t decl = 0; decl < cells->model->decls.count; decl++) {
        const json_t *listed =
            cells->model->decls.items[decl].value ? NULL : json_array_get(solution, place++);
        size_t found = 0;
        for (uint32_t cell = cells->first[decl]; cell < cells->first[decl + 1]; cell++) {
            int64_t value = node_value(cells->nodes[cell], values);
            if (json_is_array(listed) && value)
                value = intset_nth(cells->domains[decl], cell - cells->first[decl]);
            else if (json_is_array(listed))
                continue;
            const json_t *wanted = json_is_array(listed) ? json_array_get(listed, found++) : listed;
            if (!wanted || json_integer_value(wanted) != value)
                return false;
        }
        if (found != json_array_size(listed))
            return false;
    }
    return true;
}

/* False if there are too many assignments to try. */
static bool compare_solutions(const Cells *cells, const Facts *facts, const json_t *solutions,
                              const char *text) {
    Dag *dag = cells->dag;
    int64_t assignments = 1;
    size_t found = 0;
    size_t count = json_array_size(solutions);
    VEC_EACH (variable, &dag->variables)
        assignments = checked_mul(assignments, intset_size(variable->domain));
    for (int64_t code = 0; code < assignments && assignments <= MOST_ASSIGNMENTS; code++) {
        int64_t rest = code;
        for (size_t v = 0; v < dag->variables.count; rest /= intset_size(dag->variables.items[v++].domain))
            dag->valuation.items[v] = intset_nth(dag->variables.items[v].domain,
                                                 rest % intset_size(dag->variables.items[v].domain));
        if (!holds_at(facts, dag->valuation.items, text))
            continue;
        /* Searching the list for every solution would take too long. */
        size_t place = found++ % (count / 16 + 1) ? SIZE_MAX : 0;
        while (place < count && !is_listed(cells, json_array_get(solutions, place), dag->valuation.items))
            place++;
        if (place == count)
            ck_abort_msg("the oracle lacks a solution of\n%s", text);
    }
    ck_assert_msg(assignments > MOST_ASSIGNMENTS || found == count, "%zu solutions, not %zu, of\n%s", found,
                  count, text);
    return assignments <= MOST_ASSIGNMENTS;
}

/* False if the checker leaves the predicate uninterpreted. */
static bool check_sample(const json_t *sample, bool defines) {
    const char *text = json_string_value(json_object_get(sample, "model"));
    Source source;
    Model model;
    Text error = {0};
    ck_assert(source_from_bytes(&source, "sample", text, strlen(text), &error) == STATUS_DONE);
    ck_assert(model_parse(&model, &source, &error) == STATUS_DONE);
    Dag dag;
    Cells cells;
    Translator translator;
    Facts facts = {0};
    dag_init(&dag);
    cells_init(&cells, &dag, &model);
    translator_init(&translator, &cells);
    for (int pass = 0; pass < 2; pass++) {
        for (uint32_t decl = 0; decl < model.decls.count && (pass || !defines); decl++)
            if (cells_is_open(&cells, decl))
                cells_declare(&cells, decl);
        if (pass == 0)
            translate_model(&translator, (uint32_t)model.constraints.count, &facts);
    }
    bool known =
        !dag.failed && !translator.is_unknown[0] &&
        compare_solutions(&cells, &facts, json_array_get(json_object_get(sample, "readings"), 0), text);
    VEC_FREE(&facts);
    translator_free(&translator);
    cells_free(&cells);
    dag_free(&dag);
    model_free(&model);
    source_free(&source);
    return known;
}

START_TEST(predicates_have_the_solutions_that_the_oracle_finds) {
    FILE *printed = tmpfile();
    int saved = dup(STDOUT_FILENO);
    fflush(stdout);
    dup2(fileno(printed), STDOUT_FILENO);
    samples_print(SAMPLES, NULL);
    fflush(stdout);
    dup2(saved, STDOUT_FILENO);
    close(saved);
    rewind(printed);
    size_t count = 0;
    size_t known = 0;
    for (json_t *sample; (sample = json_loadf(printed, JSON_DISABLE_EOF_CHECK, NULL)); json_decref(sample))
        known += check_sample(sample, count++ % SAMPLES == 0);
    fclose(printed);
    ck_assert_uint_gt(known, count * 2 / 3);
}
END_TEST

int main(void) {
    TCase *tests = tcase_create("checker");
    tcase_add_test(tests, nodes_equal_what_they_were_built_from);
    tcase_add_test(tests, predicates_have_the_solutions_that_the_oracle_finds);
    Suite *suite = suite_create("checker");
    suite_add_tcase(suite, tests);
    return run_suite(suite);
}
