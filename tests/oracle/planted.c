#include "tests/oracle/planted.h"

#include "cli/pipeline.h"
#include "tests/oracle/generator/generate.h"
#include "tests/oracle/judge/judge.h"

#include <stdio.h>
#include <string.h>

enum { SEED_LIMIT = 2000 };

/* Posts what the conditions now say, as a wrong rule would. */
static void repost(Run *run) {
    Store *store = &run->problem->store;
    VEC_EACH (breaker, &run->plan->breakers)
        breaker->db = term_not(store, term_and(store, breaker->scond, breaker->ocond));
    additions_free(&run->additions);
    run->additions = (Additions){0};
    run_lowering(run);
}

static void drop_scond(Run *run) {
    VEC_EACH (breaker, &run->plan->breakers)
        breaker->scond = breaker->mapping.guard ? breaker->mapping.guard : run->problem->store.one;
    repost(run);
}

static void drop_ocond(Run *run) {
    VEC_EACH (breaker, &run->plan->breakers)
        breaker->ocond = run->problem->store.one;
    repost(run);
}

static void flip_order(Run *run) {
    VEC_EACH (key, &run->plan->order.keys)
        key->descending = !key->descending;
}

static void forget_a_move(Run *run) {
    VEC_EACH (breaker, &run->plan->breakers)
        breaker->mapping.count -= breaker->mapping.count > 1;
}

static void break_ties_in_strict_mode(Run *run) {
    run->settings.mode = MODE_STRICT;
}

static void misreport_scond(Run *run) {
    VEC_EACH (breaker, &run->plan->breakers)
        breaker->scond = run->problem->store.zero;
}

static void forget_domains(Run *run) {
    VEC_EACH (constraint, &run->problem->constraints)
        if (constraint->decl != NO_DECL)
            constraint->term = run->problem->store.one;
}

static void negate_objective(Run *run) {
    if (run->problem->objective)
        run->problem->objective = term_linear(&run->problem->store, -1, run->problem->objective, 0);
}

static void lose_a_line(Run *run) {
    run->additions.constraints.count -= run->additions.constraints.count > 0;
}

static void narrow_new_variables(Run *run) {
    VEC_EACH (variable, &run->additions.variables)
        variable->bounds.hi -= variable->bounds.hi > variable->bounds.lo;
}

static void zero_a_coefficient(Run *run) {
    Arena *arena = &run->additions.arena;
    VEC_EACH (constraint, &run->additions.constraints) {
        if (strcmp(constraint->predicate, "int_lin_le") != 0 || constraint->args[0].kind != EXPR_ARRAY)
            continue;
        Expr *args = arena_copy(arena, constraint->args, constraint->count, sizeof(Expr));
        Expr *coefs = arena_copy(arena, args[0].items, args[0].count, sizeof(Expr));
        coefs[0].value = 0;
        args[0].items = coefs;
        constraint->args = args;
    }
}

static void ignore_mip_target(Run *run) {
    run->settings.target = TARGET_MIP;
}

static const struct {
    const char *name;
    void (*tamper)(Run *run);
    Outcome expected;
} MISTAKES[] = {
    {"scond is dropped", drop_scond, FAULT_NO_SOLUTION},
    {"ocond is dropped", drop_ocond, FAULT_NOT_BETTER},
    {"the order is flipped", flip_order, FAULT_NOT_BETTER},
    {"a mapping lacks a move", forget_a_move, FAULT_NO_SOLUTION},
    {"strict mode breaks ties", break_ties_in_strict_mode, FAULT_NOT_BETTER},
    {"scond is misreported", misreport_scond, FAULT_CONDITIONS},
    {"domains of defined variables are forgotten", forget_domains, FAULT_RECOVERY},
    {"the objective is negated", negate_objective, FAULT_RECOVERY},
    {"a line is not written", lose_a_line, FAULT_LOWERING},
    {"a new variable cannot take every value", narrow_new_variables, FAULT_LOWERING},
    {"a coefficient is zero", zero_a_coefficient, FAULT_FORM},
    {"a MIP solver gets other builtins", ignore_mip_target, FAULT_FORM},
};

static Outcome judge_seed(uint64_t seed, void (*tamper)(Run *run)) {
    Conditions conditions = {.settings = default_settings(), .tamper = tamper};
    conditions.settings.selection = SELECT_ALL;
    Text model = {0};
    Text why = {0};
    generate_model(&model, seed);
    Outcome outcome = judge_model(text_string(&model), &conditions, &(Coverage){0}, &why);
    text_free(&model);
    text_free(&why);
    return outcome;
}

bool planted_run(void) {
    bool all = true;
    for (size_t i = 0; i < COUNT_OF(MISTAKES); i++) {
        unsigned seed = 0;
        while (seed < SEED_LIMIT && judge_seed(seed, MISTAKES[i].tamper) != MISTAKES[i].expected)
            seed++;
        bool caught = seed < SEED_LIMIT && judge_seed(seed, NULL) == OUTCOME_SOUND;
        printf("%s by model %u: %s\n", caught ? "caught" : "FAULT: not caught", seed + 1, MISTAKES[i].name);
        all &= caught;
    }
    return all;
}
