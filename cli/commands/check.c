/* `fzndom check`: the two runs side by side. */
#include "cli/commands/commands.h"
#include "cli/commands/compare.h"
#include "cli/commands/filter.h"

static void write_cell(Text *out, const Answer *answer, Figure figure) {
    Text cell = {0};
    write_figure(&cell, answer, figure);
    text_format(out, " %14s", cell.length ? cell.bytes : "-");
    text_free(&cell);
}

static Status present_comparison(Text *out, const Run *run, const Options *options, Text *error) {
    Comparison comparison;
    Status status = compare_run(&comparison, run, options, error);
    text_format(out, "%-9s %14s %14s\n", "", "plain", "fzndom");
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
        text_format(out, "%-9s", figure_name(figure));
        write_cell(out, &comparison.plain, figure);
        write_cell(out, &comparison.dom, figure);
        text_add(out, "\n");
    }
    return status;
}

Status command_check(const Options *options, Text *error) {
    return present_file(options, present_comparison, error);
}
