#include "tests/oracle/proofs.h"

#include "emit/write/output.h"
#include "ir/term/globals.h"
#include "rewrite/routes/arcs.h"
#include "tests/oracle/generator/generate.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* Only keeps a hang from hanging the suite. */
enum { PATIENCE_SECONDS = 300 };

Status prove_model(const char *text, const Conditions *conditions, bool is_damage, SmtSolver solver,
                   Text *why) {
    Run run = {.settings = conditions->settings};
    Source output = {.name = "output"};
    Source certificate = {.name = "certificate"};
    Status status = source_from_bytes(&run.source, "model", text, strlen(text), why);
    if (status == STATUS_DONE)
        status = run_pipeline(&run, why);
    if (status == STATUS_DONE) {
        if (is_damage)
            run_certificate(&certificate.text, &run);
        if (run.plan && conditions->tamper)
            conditions->tamper(&run);
        if (!is_damage)
            run_certificate(&certificate.text, &run);
        output_model(&output.text, &run.source, &run.model, &run.additions);
        fflush(stdout);
        status = verify(
            &(Verification){&run.source, &output, &certificate, false, solver, 1, PATIENCE_SECONDS, NULL},
            why, why);
    }
    source_free(&output);
    source_free(&certificate);
    run_free(&run);
    return status;
}

/* A certificate cannot say how such a tour is numbered anew. */
static bool has_decomposed_subcircuit(const Problem *problem) {
    VEC_EACH (constraint, &problem->constraints)
        if (problem->numberings && term_is_global(constraint->term, GLOBAL_SUBCIRCUIT))
            return true;
    return false;
}

/* That a reversal stays within one route needs induction. */
static bool has_route_lengths(Problem *problem) {
    Routes *routes = routes_read(problem);
    bool found = false;
    VEC_EACH (arcs, &routes->tours)
        VEC_EACH (measure, &arcs->measures)
            found |= measure->vehicle != NULL;
    routes_free(routes);
    return found;
}

static bool is_out_of_reach(const char *text) {
    Run run = {.settings = {.families = ALL_FAMILIES}};
    Text why = {0};
    bool found = source_from_bytes(&run.source, "model", text, strlen(text), &why) == STATUS_DONE &&
                 run_pipeline(&run, &why) == STATUS_DONE && run.plan &&
                 (has_decomposed_subcircuit(run.problem) || has_route_lengths(run.problem));
    text_free(&why);
    run_free(&run);
    return found;
}

bool proofs_run(uint64_t first_seed, size_t count, SmtSolver solver) {
    size_t proved = 0;
    size_t out_of_reach = 0;
    size_t constraints = 0;
    for (uint64_t seed = first_seed; seed < first_seed + count; seed++) {
        Conditions conditions = conditions_from(seed);
        Text model = {0};
        Text why = {0};
        generate_model(&model, seed);
        Status status = prove_model(text_string(&model), &conditions, false, solver, &why);
        if (status == STATUS_DONE) {
            proved++;
            constraints += strtoull(text_string(&why), NULL, 10);
        } else if (status == STATUS_UNDECIDED &&
                   (strstr(text_string(&why), "\nuninterpreted: ") || is_out_of_reach(text_string(&model)))) {
            out_of_reach++;
        } else {
            conditions_describe(&conditions, &why);
            printf("FAULT: model %" PRIu64 " is not proved\n%s\n", seed, text_string(&why));
        }
        text_free(&model);
        text_free(&why);
    }
    printf("models=%zu proved=%zu out_of_reach=%zu constraints=%zu\n", count, proved, out_of_reach,
           constraints);
    return proved + out_of_reach == count && out_of_reach <= count / 5 + 1;
}
