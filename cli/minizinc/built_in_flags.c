#include "cli/minizinc/built_in_flags.h"

#include "cli/os/process.h"

static const char *word_after(const char *word) {
    word += strcspn(word, " ,\n");
    return word + strspn(word, " ,");
}

static bool is_placeholder(const char *word) {
    return *word == '<' || *word == '"';
}

static void offer(json_t *flags, const char *word, bool takes_value) {
    size_t length = strcspn(word, " ,\n");
    for (size_t i = 0; i < json_array_size(flags); i++) {
        const char *name = string_in(json_array_get(flags, i), 0);
        if (strlen(name) == length && strncmp(name, word, length) == 0)
            return;
    }
    json_array_append_new(flags, json_pack("[s%sss]", word, length, "an option of the solver",
                                           takes_value ? "string" : "bool", takes_value ? "" : "false"));
}

/* A line such as "--relGap <n>" or "--cbcArg, --cbcFlag "args"". One that starts with a single letter is of a
 * standard flag. */
static void offer_line(json_t *flags, const char *line) {
    const char *first = line + strspn(line, " ");
    if (first - line > 2 || !starts_with(first, "--"))
        return;
    bool takes_value = false;
    const char *end = first;
    for (; starts_with(end, "--") || is_placeholder(end); end = word_after(end))
        takes_value |= is_placeholder(end);
    for (const char *word = first; word < end; word = word_after(word))
        if (!is_placeholder(word))
            offer(flags, word, takes_value);
}

Status add_built_in_flags(json_t *flags, const char *minizinc, const char *id, Text *error) {
    const char *words[] = {minizinc, "--help", id};
    Outcome outcome;
    Status status = run_program(&outcome, &(Words){words, COUNT_OF(words), 0}, NO_DEADLINE, error);
    /* MiniZinc's general options come first, and end with an empty line. */
    for (const char *end = strstr(text_string(&outcome.out), "\n\n"); end; end = strchr(end + 1, '\n'))
        offer_line(flags, end + 1);
    outcome_free(&outcome);
    return status;
}
