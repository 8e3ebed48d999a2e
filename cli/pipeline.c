#include "cli/pipeline.h"

#include "emit/certificate/certificate.h"
#include "emit/explain/describe.h"
#include "emit/lower/lower.h"
#include "ir/predicates/predicates.h"
#include "ir/recover/recover.h"
#include "parser/parse.h"

void run_lowering(Run *run) {
    Indices written = {0};
    lower_plan(&run->additions, &written, run->problem, run->plan);
    plan_retain(run->plan, &written);
    run->posted = written.count;
    if (run->posted)
        describe_groups(&run->additions, run->problem, run->plan);
    VEC_FREE(&written);
}

Status run_pipeline(Run *run, Text *error) {
    Status status = model_parse(&run->model, &run->source, error);
    if (status == STATUS_DONE)
        status = predicates_check(&run->model, &run->source, error);
    if (status != STATUS_DONE || run->settings.families == 0)
        return status;
    run->problem = problem_recover(&run->model, run->settings.effort);
    run->refusal = run->problem->refusal;
    if (run->refusal)
        return STATUS_DONE;
    run->plan = plan_make(run->problem, &run->settings);
    run_lowering(run);
    return STATUS_DONE;
}

void run_certificate(Text *out, const Run *run) {
    write_certificate(out, &run->source, &run->additions, run->problem, run->plan, run->settings.mode);
}

void run_free(Run *run) {
    additions_free(&run->additions);
    plan_free(run->plan);
    problem_free(run->problem);
    model_free(&run->model);
    source_free(&run->source);
    VEC_FREE(&run->origin.files);
    text_free(&run->origin.ozn);
    text_free(&run->origin.name);
}
