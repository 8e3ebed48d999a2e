/* The command line. One table holds every option; parsing, --help, the flags offered through MiniZinc and
 * the test of whether a batch result is up to date all read it. Strings point into argv. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "base/status.h"
#include "base/text.h"
#include "cli/os/words.h"
#include "ir/predicates/solvers.h"
#include "rewrite/settings.h"

/* Bits, so that an option can list the commands that take it. */
typedef enum {
    COMMAND_FILTER = 1 << 0,
    COMMAND_EXPLAIN = 1 << 1,
    COMMAND_DIFF = 1 << 2,
    COMMAND_CHECK = 1 << 3,
    COMMAND_BATCH = 1 << 4,
    COMMAND_REGISTER = 1 << 5,
    COMMAND_UNREGISTER = 1 << 6,
    COMMAND_SOLVE = 1 << 7,
    COMMAND_VERIFY = 1 << 8,
} CommandId;

/* Each job holds two descriptors, and a process commonly gets 1024. */
enum { MOST_JOBS = 500 };

/* Among a solver's flags, --dom-NAME is fzndom's option --NAME. */
#define WRAPPED_PREFIX "--dom-"

typedef enum { EXPLAIN_TEXT, EXPLAIN_MZN, EXPLAIN_PROBLEM } ExplainFormat;

typedef enum { RACE_YES, RACE_NO } RaceChoice;
typedef enum { PROGRESS_AUTO, PROGRESS_A, PROGRESS_I, PROGRESS_NONE } ProgressFlag;

typedef struct {
    int index; /* from 1 */
    int count;
} Shard;

typedef struct {
    Settings settings;
    CommandId command;
    const char *output;
    const char *report;
    const char *certificate;
    int smt; /* an SmtSolver */

    ExplainFormat format;
    bool all;
    const char *variable;
    const char *ozn;
    const char *data;

    Switch colour;

    bool check;
    const char *solver; /* NULL: the one of --for */
    int time_limit;     /* seconds */

    int jobs; /* 0: one for each core */
    Shard shard;
    bool force;
    const char *csv;

    const char *minizinc;
    Words defines, include_folders; /* owned: see options_free */
    bool pair;

    RaceChoice race;
    ProgressFlag progress;

    bool quiet, verbose, help, version;

    char **operands; /* ends with NULL, so an absent FILE is NULL */
    int operand_count;
} Options;

typedef enum {
    VALUE_NONE,
    VALUE_TEXT,
    VALUE_TEXTS, /* may be repeated */
    VALUE_NUMBER,
    VALUE_CHOICE,
    VALUE_FAMILIES,
    VALUE_SHARD,
    VALUE_TUNING
} ValueKind;

typedef struct {
    const char *name;  /* without the dashes */
    const char *value; /* as --help shows it; a choice is the words in the order of its enum, joined by | */
    ValueKind kind;
    unsigned commands;
    size_t field; /* offset in Options */
    const char *help;
    int least, most; /* of a number */
    char letter;
} Option;

/* The rows, ended by one without a name. */
const Option *option_table(void);
const Option *option_named(const char *name, size_t length);
/* Whether the option is part of Settings, and so can change the output. */
bool option_is_setting(const Option *option);

Options default_options(void);
/* For the one Options that parsing filled, and not for its copies. */
void options_free(Options *options);
/* Stores `value`, which is NULL for a flag. On failure `error` gets a line. */
Status option_set(Options *options, const Option *option, const char *value, Text *error);
/* Appends the value of a setting as it would be typed; `auto` for --mappings that were not given. */
void option_show(Text *out, const Options *options, const Option *option);
/* The row of --for; for auto, the one without a name. */
const Solver *chosen_solver(const Options *options);
/* Appends " --NAME VALUE" for every setting. */
void show_settings(Text *out, const Options *options);

#endif
