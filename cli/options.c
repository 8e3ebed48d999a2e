#include "cli/options.h"

#include "cli/os/message.h"
#include "rewrite/select/tuning.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    ON_ONE_FILE = COMMAND_FILTER | COMMAND_EXPLAIN | COMMAND_DIFF | COMMAND_CHECK,
    DERIVING = ON_ONE_FILE | COMMAND_BATCH | COMMAND_REGISTER | COMMAND_SOLVE | COMMAND_VERIFY,
    COMPARING = COMMAND_CHECK | COMMAND_BATCH,
    FLATTENING = ON_ONE_FILE | COMMAND_BATCH | COMMAND_VERIFY,
    REGISTERING = COMMAND_REGISTER | COMMAND_UNREGISTER,
    EVERYWHERE = DERIVING | REGISTERING,
    MOST_SHARDS = 1000000,
};

#define FIELD(member) offsetof(Options, member)

static const Option table[] = {
    {"output", "FILE", VALUE_TEXT, ON_ONE_FILE, FIELD(output), .letter = 'o',
     .help = "write here, atomically, instead of to standard output"},
    {"mode", "dom|strict|sym", VALUE_CHOICE, DERIVING, FIELD(settings.mode),
     .help = "keep one optimum (dom, the default), keep every optimum and every solution of a satisfy model "
             "(strict), or break full symmetries only (sym)"},
    {"mappings", "LIST", VALUE_FAMILIES, DERIVING, FIELD(settings.families),
     .help = "families of mappings to try, separated by commas, or all, none or auto (the default)"},
    {"select", "auto|all", VALUE_CHOICE, DERIVING, FIELD(settings.selection),
     .help = "post what is likely to pay (auto, the default), or all that was derived"},
    {"effort", "0..3", VALUE_NUMBER, DERIVING, FIELD(settings.effort), .most = 3,
     .help = "size of the work budgets; default 1"},
    {"for", SOLVER_CHOICES, VALUE_CHOICE, DERIVING, FIELD(settings.solver),
     .help = "the solver that will read the output; auto judges from the file"},
    {"target", "auto|cp|mip", VALUE_CHOICE, DERIVING, FIELD(settings.target),
     .help = "which builtins may be written; auto keeps a linear model linear"},
    {"learning", "auto|yes|no", VALUE_CHOICE, DERIVING, FIELD(settings.learning),
     .help = "whether the solver learns nogoods; auto judges from the model's predicates"},
    {"protect-first", "auto|yes|no", VALUE_CHOICE, DERIVING, FIELD(settings.protect_first),
     .help = "hold back constraints that may delay the first solution"},
    {"tune", "NAME=VALUE,...", VALUE_TUNING, DERIVING, FIELD(settings.tune),
     .help = "override tuned numbers, for benchmarks; default none"},
    {"report", "FILE", VALUE_TEXT, ON_ONE_FILE, FIELD(report), .help = "also write a JSON report"},
    {"certificate", "PATH", VALUE_TEXT, COMMAND_FILTER | COMMAND_BATCH, FIELD(certificate),
     .help =
         "also write a certificate for verify to this file; in a batch, one for each file under this folder"},
    {"smt", "z3|cvc5", VALUE_CHOICE, COMMAND_VERIFY, FIELD(smt), .help = "the SMT solver; default z3"},

    {"format", "text|mzn|problem", VALUE_CHOICE, COMMAND_EXPLAIN, FIELD(format),
     .help = "an account for a person (the default), constraints to paste into the model, or the recovered "
             "problem"},
    {"all", NULL, VALUE_NONE, COMMAND_EXPLAIN, FIELD(all), .help = "do not fold runs of like constraints"},
    {"variable", "NAME", VALUE_TEXT, COMMAND_EXPLAIN, FIELD(variable),
     .help = "show only the constraints on this variable"},
    {"ozn", "FILE", VALUE_TEXT, ON_ONE_FILE, FIELD(ozn),
     .help = "take the names for explanations and reports from here; default: the .ozn beside the input. For "
             "a .mzn model, write its .ozn here"},
    {"data", "FILE", VALUE_TEXT, ON_ONE_FILE, FIELD(data),
     .help = "take the names of constant arrays from this .dzn or .mzn, besides those beside the input"},

    {"color", "auto|yes|no", VALUE_CHOICE, COMMAND_DIFF, FIELD(colour),
     .help = "auto colours on a terminal unless NO_COLOR is set"},

    {"jobs", "N", VALUE_NUMBER, COMMAND_BATCH | COMMAND_VERIFY, FIELD(jobs), .least = 1, .most = MOST_JOBS,
     .letter = 'j', .help = "processes to run at once; default: one for each core"},
    {"shard", "I/N", VALUE_SHARD, COMMAND_BATCH, FIELD(shard), .help = "process part I of N, counted from 1"},
    {"force", NULL, VALUE_NONE, COMMAND_BATCH, FIELD(force), .help = "redo files that are up to date"},
    {"csv", "FILE", VALUE_TEXT, COMMAND_BATCH, FIELD(csv),
     .help = "write the summary here; default: OUT/summary.csv, or OUT/summary-I-of-N.csv"},
    {"check", NULL, VALUE_NONE, COMMAND_BATCH, FIELD(check),
     .help = "also solve each file with and without the additions"},
    {"solver", "COMMAND", VALUE_TEXT, COMPARING, FIELD(solver),
     .help = "a FlatZinc solver and its arguments; default fzn-gecode, or MiniZinc with the solver of --for"},
    {"time-limit", "SECONDS", VALUE_NUMBER, COMPARING | COMMAND_VERIFY, FIELD(time_limit), .least = 1,
     .most = 2000000, .help = "for each run of the solver, or for all of verify; default 60"},

    {"pair", NULL, VALUE_NONE, COMMAND_BATCH, FIELD(pair),
     .help = "flatten the .mzn models under IN, each with every data file beside or below it"},
    {"define", "DATA", VALUE_TEXTS, FLATTENING, FIELD(defines), .letter = 'D',
     .help = "data for a .mzn model, such as n=8"},
    {"search-dir", "FOLDER", VALUE_TEXTS, FLATTENING, FIELD(include_folders), .letter = 'I',
     .help = "also look here for the files that a .mzn model includes"},
    {"minizinc", "PROGRAM", VALUE_TEXT, FLATTENING | REGISTERING, FIELD(minizinc),
     .help = "the MiniZinc to use; default minizinc"},

    {"race", "yes|no", VALUE_CHOICE, COMMAND_SOLVE | COMMAND_REGISTER, FIELD(race),
     .help = "race the original model against the filtered one (yes, the default), or make one repeatable "
             "run"},
    {"progress-flag", "auto|a|i|none", VALUE_CHOICE, COMMAND_SOLVE, FIELD(progress),
     .help = "the solver's flag for printing each better solution, which the race adds"},

    {"quiet", NULL, VALUE_NONE, EVERYWHERE, FIELD(quiet), .letter = 'q',
     .help = "print only errors and warnings to standard error"},
    {"verbose", NULL, VALUE_NONE, EVERYWHERE, FIELD(verbose), .letter = 'v',
     .help = "print more detail to standard error"},
    {"help", NULL, VALUE_NONE, EVERYWHERE, FIELD(help), .letter = 'h', .help = "print this help"},
    {"version", NULL, VALUE_NONE, EVERYWHERE, FIELD(version), .help = "print the version"},
    {0},
};

/* Choices are stored as the int that their enum is. */
_Static_assert(sizeof(Mode) == sizeof(int), "enums must have the size of int");
_Static_assert(offsetof(Options, settings) == 0, "option_is_setting compares offsets");

const Option *option_table(void) {
    return table;
}

static bool is_word(const char *word, const char *text, size_t length) {
    return strlen(word) == length && memcmp(word, text, length) == 0;
}

const Option *option_named(const char *name, size_t length) {
    for (const Option *option = table; option->name; option++)
        if (is_word(option->name, name, length))
            return option;
    return NULL;
}

bool option_is_setting(const Option *option) {
    return option->field < sizeof(Settings);
}

Options default_options(void) {
    return (Options){
        .settings = default_settings(),
        .time_limit = 60,
        .shard = {1, 1},
        .minizinc = "minizinc",
    };
}

void options_free(Options *options) {
    VEC_FREE(&options->defines);
    VEC_FREE(&options->include_folders);
}

/* Reads digits up to the character `end`. Returns what follows that character, or NULL. */
static const char *read_number(const char *text, char end, int least, int most, int *number) {
    char *rest;
    long value = strtol(text, &rest, 10);
    if (!isdigit((unsigned char)*text) || *rest != end || value < least || value > most)
        return NULL;
    *number = (int)value;
    return rest + 1;
}

/* The start of word `index` of a choice, or NULL past the last. */
static const char *choice_word(const Option *option, int index) {
    const char *word = option->value;
    for (; word && index > 0; index--) {
        word = strchr(word, '|');
        word = word ? word + 1 : NULL;
    }
    return word;
}

static Status set_choice(void *field, const Option *option, const char *value, Text *error) {
    const char *word;
    for (int index = 0; (word = choice_word(option, index)); index++)
        if (is_word(value, word, strcspn(word, "|"))) {
            memcpy(field, &index, sizeof index);
            return STATUS_DONE;
        }
    return fail(error, STATUS_BAD_USAGE, "--%s takes %s, not '%s'", option->name, option->value, value);
}

static Status set_number(int *field, const Option *option, const char *value, Text *error) {
    if (read_number(value, '\0', option->least, option->most, field))
        return STATUS_DONE;
    return fail(error, STATUS_BAD_USAGE, "--%s takes a whole number from %d to %d, not '%s'", option->name,
                option->least, option->most, value);
}

static Status set_shard(Shard *shard, const char *value, Text *error) {
    const char *count = read_number(value, '/', 1, MOST_SHARDS, &shard->index);
    if (count && read_number(count, '\0', shard->index, MOST_SHARDS, &shard->count))
        return STATUS_DONE;
    return fail(error, STATUS_BAD_USAGE, "--shard takes I/N with 1 <= I <= N, not '%s'", value);
}

static void show_families(Text *out, unsigned families, const char *separator) {
    const char *before = "";
    for (Family family = 0; family < FAMILY_COUNT; family++)
        if (families & 1U << family) {
            text_format(out, "%s%s", before, family_name(family));
            before = separator;
        }
}

static Status unknown_family(const char *name, size_t length, Text *error) {
    Text known = {0};
    show_families(&known, ALL_FAMILIES, ", ");
    Status status = fail(error, STATUS_BAD_USAGE, "no family of mappings is called '%.*s'; there are %s",
                         (int)length, name, text_string(&known));
    text_free(&known);
    return status;
}

static Status set_families(Settings *settings, const char *list, Text *error) {
    settings->families_given = strcmp(list, "auto") != 0;
    settings->families = !settings->families_given || strcmp(list, "all") == 0 ? ALL_FAMILIES : 0;
    if (settings->families || strcmp(list, "none") == 0)
        return STATUS_DONE;
    for (const char *name = list;;) {
        size_t length = strcspn(name, ",");
        Family family = 0;
        while (family < FAMILY_COUNT && !is_word(family_name(family), name, length))
            family++;
        if (family == FAMILY_COUNT)
            return unknown_family(name, length, error);
        settings->families |= 1U << family;
        if (!name[length])
            return STATUS_DONE;
        name += length + 1;
    }
}

static Status set_tuning(Settings *settings, const char *list, Text *error) {
    settings->tune = strcmp(list, "none") == 0 ? NULL : list;
    Text why = {0};
    Status status = tuning_override(&(Tuning){0}, settings->tune, &why)
                        ? STATUS_DONE
                        : fail(error, STATUS_BAD_USAGE, "--tune: %s", text_string(&why));
    text_free(&why);
    return status;
}

Status option_set(Options *options, const Option *option, const char *value, Text *error) {
    void *field = (char *)options + option->field;
    if (option->kind == VALUE_NONE) {
        *(bool *)field = true;
        return STATUS_DONE;
    }
    if (!value || !*value)
        return fail(error, STATUS_BAD_USAGE, "--%s needs a value: %s", option->name, option->value);
    switch (option->kind) {
    case VALUE_TEXTS:
        VEC_PUSH((Words *)field, value);
        return STATUS_DONE;
    case VALUE_NUMBER:
        return set_number(field, option, value, error);
    case VALUE_CHOICE:
        return set_choice(field, option, value, error);
    case VALUE_FAMILIES:
        return set_families(&options->settings, value, error);
    case VALUE_SHARD:
        return set_shard(field, value, error);
    case VALUE_TUNING:
        return set_tuning(&options->settings, value, error);
    default:
        *(const char **)field = value;
        return STATUS_DONE;
    }
}

void option_show(Text *out, const Options *options, const Option *option) {
    int number;
    memcpy(&number, (const char *)options + option->field, sizeof number);
    if (option->kind == VALUE_NUMBER) {
        text_add_int(out, number);
    } else if (option->kind == VALUE_CHOICE) {
        const char *word = choice_word(option, number);
        text_append(out, word, strcspn(word, "|"));
    } else if (option->kind == VALUE_TUNING) {
        text_add(out, options->settings.tune ? options->settings.tune : "none");
    } else if (!options->settings.families_given) {
        text_add(out, "auto");
    } else if (!options->settings.families) {
        text_add(out, "none");
    } else {
        show_families(out, options->settings.families, ",");
    }
}

const Solver *chosen_solver(const Options *options) {
    return options->settings.solver ? solver_for(NULL, options->settings.solver) : solver_named("");
}

void show_settings(Text *out, const Options *options) {
    for (const Option *option = table; option->name; option++)
        if (option_is_setting(option)) {
            text_format(out, " --%s ", option->name);
            option_show(out, options, option);
        }
}
