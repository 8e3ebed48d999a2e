#include "tests/oracle/planted.h"

#include "cli/pipeline.h"
#include "ir/recover/recover.h"
#include "tests/oracle/generator/generate.h"
#include "tests/oracle/judge/judge.h"
#include "tests/oracle/proofs.h"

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

/* Derives everything again from a model that is read wrongly, as after a fault in the recovery. */
static void misread(Run *run, Model wrong) {
    Model right = run->model;
    run->model = wrong;
    Problem *problem = problem_recover(&run->model, run->settings.effort);
    if (!problem->refusal) {
        plan_free(run->plan);
        problem_free(run->problem);
        additions_free(&run->additions);
        run->additions = (Additions){0};
        run->problem = problem;
        run->plan = plan_make(problem, &run->settings);
        run_lowering(run);
    } else {
        problem_free(problem);
    }
    run->model = right;
}

static void forget_domains(Run *run) {
    Decl *decls = arena_copy(&run->model.arena, run->model.decls.items, run->model.decls.count, sizeof(Decl));
    Model wrong = run->model;
    wrong.decls.items = decls;
    VEC_EACH (decl, &wrong.decls)
        decl->domain = decl->defined && decl->type == TYPE_INT ? NULL : decl->domain;
    misread(run, wrong);
}

static void negate_objective(Run *run) {
    Model wrong = run->model;
    if (wrong.solve.goal != GOAL_SATISFY)
        wrong.solve.goal = wrong.solve.goal == GOAL_MINIMIZE ? GOAL_MAXIMIZE : GOAL_MINIMIZE;
    misread(run, wrong);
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

/* What `verify` must say where the judge finds the mistake. */
typedef enum {
    ALWAYS_REFUTED,  /* the judge has found a solution at which a witness fails */
    OFTEN_REFUTED,   /* not every such mistake cuts a solution that it should not */
    DAMAGE_REFUTED,  /* the same, for a mistake that comes after the certificate */
    OUTPUT_IS_RIGHT, /* the mistake is in neither the output nor the certificate */
} Expectation;

typedef struct {
    const char *name;
    void (*tamper)(Run *run);
    Outcome expected;
    Expectation verdict;
} Mistake;

static const Mistake MISTAKES[] = {
    {"scond is dropped", drop_scond, FAULT_NO_SOLUTION, ALWAYS_REFUTED},
    {"ocond is dropped", drop_ocond, FAULT_NOT_BETTER, ALWAYS_REFUTED},
    {"the order is flipped", flip_order, FAULT_NOT_BETTER, ALWAYS_REFUTED},
    {"a mapping lacks a move", forget_a_move, FAULT_NO_SOLUTION, ALWAYS_REFUTED},
    {"strict mode breaks ties", break_ties_in_strict_mode, FAULT_NOT_BETTER, ALWAYS_REFUTED},
    {"scond is misreported", misreport_scond, FAULT_CONDITIONS, OUTPUT_IS_RIGHT},
    {"domains of defined variables are forgotten", forget_domains, FAULT_RECOVERY, OFTEN_REFUTED},
    {"the objective is negated", negate_objective, FAULT_RECOVERY, OFTEN_REFUTED},
    {"a line is not written", lose_a_line, FAULT_LOWERING, DAMAGE_REFUTED},
    {"a new variable cannot take every value", narrow_new_variables, FAULT_LOWERING, DAMAGE_REFUTED},
    {"a coefficient is zero", zero_a_coefficient, FAULT_FORM, DAMAGE_REFUTED},
    {"a MIP solver gets other builtins", ignore_mip_target, FAULT_FORM, OUTPUT_IS_RIGHT},
};

typedef enum { NOT_SHOWN, CAUGHT, MISSED } Finding;

static Finding plant(const Mistake *mistake, uint64_t seed) {
    Conditions honest = {.settings = default_settings()};
    honest.settings.selection = SELECT_ALL;
    Conditions tampered = honest;
    tampered.tamper = mistake->tamper;
    Text model = {0};
    Text why = {0};
    generate_model(&model, seed);
    Finding finding = NOT_SHOWN;
    if (judge_model(text_string(&model), &tampered, &(Coverage){0}, &why) == mistake->expected) {
        Status status =
            prove_model(text_string(&model), &tampered, mistake->verdict == DAMAGE_REFUTED, SMT_Z3, &why);
        if (status == (mistake->verdict == OUTPUT_IS_RIGHT ? STATUS_DONE : STATUS_CONTRADICTION))
            finding = judge_model(text_string(&model), &honest, &(Coverage){0}, &why) == OUTCOME_SOUND
                          ? CAUGHT
                          : MISSED;
        else if (mistake->verdict == OUTPUT_IS_RIGHT ||
                 (mistake->verdict == ALWAYS_REFUTED && status != STATUS_UNDECIDED))
            finding = MISSED;
    }
    if (finding == MISSED)
        printf("FAULT: missed in model %llu: %s\n%s", (unsigned long long)seed, mistake->name,
               text_string(&why));
    text_free(&model);
    text_free(&why);
    return finding;
}

bool planted_run(size_t times) {
    bool all = true;
    for (const Mistake *mistake = MISTAKES; mistake < MISTAKES + COUNT_OF(MISTAKES); mistake++) {
        size_t counts[MISSED + 1] = {0};
        size_t seed = 0;
        while (seed < SEED_LIMIT * times && counts[CAUGHT] < times)
            counts[plant(mistake, seed++)]++;
        bool caught = counts[CAUGHT] == times && !counts[MISSED];
        printf("%s by model %zu: %s\n", caught ? "caught" : "FAULT: not caught", seed, mistake->name);
        all &= caught;
    }
    return all;
}
