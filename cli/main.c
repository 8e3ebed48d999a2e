/* Chooses the subcommand, runs it, and prints its error. */
#include "base/memory.h"
#include "cli/arguments.h"
#include "cli/help.h"
#include "cli/os/files.h"

#include <jansson.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const Command commands[] = {
    {"", COMMAND_FILTER, "[FILE]", 0, 1,
     "Add dominance breaking constraints to the FlatZinc in FILE, or standard input.\nIn place of FILE or "
     "IN, a command takes MODEL.mzn and its data files.",
     command_filter},
    {"explain", COMMAND_EXPLAIN, "[FILE]", 0, 1, "Say what was derived and why, in the model's own names.",
     command_explain},
    {"diff", COMMAND_DIFF, "[FILE]", 0, 1, "Print a unified diff from the input to the output.",
     command_diff},
    {"check", COMMAND_CHECK, "[FILE]", 0, 1, "Solve with and without the additions, and compare.",
     command_check},
    {"verify", COMMAND_VERIFY, "FILE [OUTPUT CERTIFICATE]", 1, 3,
     "Prove that the added constraints keep a best solution.", command_verify},
    {"batch", COMMAND_BATCH, "IN OUT", 2, 2,
     "Filter every FlatZinc file under IN into the same place under OUT.", command_batch},
    {"register", COMMAND_REGISTER, "SOLVER", 1, 1,
     "Make `minizinc --solver SOLVER-dom` work. SOLVER is a name, NAME@VERSION or a .msc file.",
     command_register},
    {"unregister", COMMAND_UNREGISTER, "SOLVER", 1, 1, "Undo register.", command_unregister},
    {"solve", COMMAND_SOLVE, "-- PROGRAM [FLAGS] FILE", 2, INT_MAX,
     "Race a FlatZinc solver on FILE against itself on the filtered FILE.", command_solve},
};

static const Command *command_named(const char *word) {
    for (size_t i = 1; word && i < COUNT_OF(commands); i++)
        if (strcmp(commands[i].name, word) == 0)
            return &commands[i];
    return &commands[0];
}

static Status print_about(const Options *options, const Command *command, Text *error) {
    Text out = {0};
    if (options->help)
        write_help(&out, command, commands, COUNT_OF(commands));
    else
        text_add(&out, "fzndom " FZNDOM_VERSION "\n");
    Status status = write_output(NULL, &out, error);
    text_free(&out);
    return status;
}

static Status dispatch(char **argv, Text *error) {
    const Command *command = command_named(argv[1]);
    Options options = default_options();
    Status status = parse_arguments(&options, command, argv + (*command->name ? 2 : 1), error);
    if (status != STATUS_DONE)
        text_format(error, "Try 'fzndom %s%s--help'.\n", command->name, *command->name ? " " : "");
    else if (options.help || options.version)
        status = print_about(&options, command, error);
    else
        status = command->run(&options, error);
    options_free(&options);
    return status;
}

static void *allocate(size_t size) {
    return heap_resize(NULL, size, 1);
}

int main(int argc, char **argv) {
    if (argc < 1)
        return STATUS_BAD_USAGE;
    heap_prepare();
    /* A closed pipe or a file size limit then fails the write, which can be reported and cleaned up. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    /* If this were inherited as ignored, the exit statuses of children would be lost. */
    signal(SIGCHLD, SIG_DFL);
    /* Jansson would otherwise leave out what it has no memory for. */
    json_set_alloc_funcs(allocate, free);
    Text error = {0};
    Status status = dispatch(argv, &error);
    fputs(text_string(&error), stderr);
    text_free(&error);
    return (int)status;
}
