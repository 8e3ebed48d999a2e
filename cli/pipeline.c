#include "cli/pipeline.h"

#include "parser/parse.h"

Status run_pipeline(Run *run, Text *error) {
    return model_parse(&run->model, &run->source, error);
}

void run_free(Run *run) {
    additions_free(&run->additions);
    model_free(&run->model);
    source_free(&run->source);
}
