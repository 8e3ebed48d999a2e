/* What fzndom adds to a solver's statistics. */
#ifndef CLI_RACE_FIGURES_H
#define CLI_RACE_FIGURES_H

#include "cli/pipeline.h"

#define STATISTICS_END "%%%mzn-stat-end\n"

typedef struct {
    size_t posted, constraints, variables;
    int64_t milliseconds;
} FilterFigures;

static inline FilterFigures filter_figures(const Run *run, int64_t milliseconds) {
    return (FilterFigures){run->posted, run->additions.constraints.count, run->additions.variables.count,
                           milliseconds};
}

static inline void write_filter_figures(Text *out, FilterFigures figures) {
    text_format(out, "%%%%%%mzn-stat: domPosted=%zu\n", figures.posted);
    text_format(out, "%%%%%%mzn-stat: domConstraints=%zu\n", figures.constraints);
    text_format(out, "%%%%%%mzn-stat: domVariables=%zu\n", figures.variables);
    text_format(out, "%%%%%%mzn-stat: domTime=%.3f\n", (double)figures.milliseconds / 1000);
}

#endif
