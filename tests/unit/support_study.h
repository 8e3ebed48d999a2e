/* Deriving from a small model, with every result checked by the oracle's brute force. */
#ifndef TESTS_UNIT_SUPPORT_STUDY_H
#define TESTS_UNIT_SUPPORT_STUDY_H

#include "rewrite/derive/derive.h"
#include "rewrite/plan.h"
#include "tests/oracle/judge/trial.h"
#include "tests/unit/support.h"

/* What share/minizinc/fzndom.mzn writes. */
#define HINT_OF(kind, operands, parts)                                                            \
    "int_search([],input_order,indomain_min,int_search([" operands "],doc_comment(\"fzndom " kind \
    "\"),indomain_min,seq_search([" parts "])))"
#define HINT(kind, operands) HINT_OF(kind, operands, "")
#define SWAP(a, b) HINT("var_swap", #a "," #b "," #b "," #a)
#define SWAP_VALUES(a, b, variables) HINT("val_perm", "2," #a "," #b "," #b "," #a "," variables)
#define SHIFT(step, variables) HINT("shift_val", #step "," variables)

typedef struct {
    /* Of x1, x2 and so on, such as "0..3*4 bool ~0..9". They are searched in this order, smallest value
     * first, but for those with a `~`, which are introduced. */
    const char *domains;
    const char *constraints; /* each followed by `;` */
    const char *hints;       /* separated by commas, or NULL */
    const char *goal;        /* NULL for "satisfy" */
    Mode mode;
    Variant variant;
} Exercise;

typedef struct {
    Run run;
    Trial trial;
    Text why;
    /* Of the hinted mapping: `scond` is NULL if none was found, and `db` if no constraint came of it. */
    Breaker breaker;
} Study;

/* Each of these fails the test unless the model has solutions and all that was made is right. The caller
 * calls study_free. */

/* Only recovers the problem. */
Study *study_problem(Exercise exercise);
/* Derives the one mapping among the hints. */
Study *study_mapping(Exercise exercise);
/* Runs the whole pipeline with a set of families, and posts all. */
Study *study_families(Exercise exercise, unsigned families);
void study_free(Study *study);

/* The term that x1, x2 and so on stand for. */
const Term *study_term(const Study *study, uint32_t number);
/* How many solutions no posted constraint cuts. */
size_t study_kept(const Study *study);
/* The number of distinct terms with this operator in a term. */
size_t count_of_op(const Term *term, Op op);

static inline bool used_rule(const Study *study, Rule rule) {
    return study->breaker.rules >> rule & 1;
}

/* Loops with `solution` at each solution, and `x` indexed like its variables. */
#define SOLUTIONS_EACH(study)                      \
    VEC_EACH (solution, &(study)->trial.solutions) \
        for (const int64_t *x = study_values(study, solution, (int64_t[STUDY_WIDTH]){0}); x; x = NULL)

enum { STUDY_WIDTH = 128 };
const int64_t *study_values(const Study *study, const Solution *solution, int64_t *values);

/* Asserts that on every solution a term has the value of a C expression over x[1], x[2] and so on. */
#define ASSERT_MEANS(study, term, expected)                                                              \
    do {                                                                                                 \
        ck_assert_ptr_nonnull(term);                                                                     \
        size_t differences = 0;                                                                          \
        SOLUTIONS_EACH(study)                                                                            \
        differences += term_value(term, solution->point->values) != (int64_t)(expected);                 \
        ck_assert_msg(differences == 0, "%s is not %s on %zu solutions", #term, #expected, differences); \
    } while (0)

/* The same for whether the posted constraints keep the solution. */
#define ASSERT_KEEPS(study, expected)                                                               \
    do {                                                                                            \
        size_t differences = 0;                                                                     \
        SOLUTIONS_EACH(study)                                                                       \
        differences += solution->point->cut == (bool)(expected);                                    \
        ck_assert_msg(differences == 0, "what is kept differs from %s on %zu solutions", #expected, \
                      differences);                                                                 \
    } while (0)

/* Runs the tests as one suite, and returns the exit status for main. The list ends with NULL. */
int run_tests(const char *name, const TTest *const *tests);

#endif
