#include "cli/race/call.h"

#include "base/arena.h"
#include "base/checked.h"
#include "cli/os/process.h"

#include <ctype.h>
#include <inttypes.h>

typedef struct {
    const char *name; /* after the dashes */
    size_t length;
    const char *value; /* attached, or else the next word */
    NumberFlag number; /* the value, if it is a whole number */
    bool may_cluster;  /* single letters after one dash, as in -as */
} Flag;

static Flag flag_at(const Words *words, size_t place) {
    const char *word = words->items[place];
    Flag flag = {.name = word + strspn(word, "-")};
    bool has_digits = flag.name[0] && isdigit((unsigned char)flag.name[1]);
    flag.length = has_digits ? 1 : strcspn(flag.name, "=");
    flag.may_cluster = flag.name == word + 1 && !flag.name[strspn(flag.name, "aifsv")];
    const char *rest = flag.name + flag.length;
    size_t holder = *rest ? place : place + 1;
    flag.value = *rest ? rest + (*rest == '=') : words->items[holder];
    char *end;
    int64_t number = strtoll(flag.value, &end, 10);
    if (end > flag.value && !*end && !is_infinite(number))
        flag.number = (NumberFlag){holder, (size_t)(flag.value - words->items[holder]), number};
    return flag;
}

static bool is_spelled(const Flag *flag, const char *name, size_t length) {
    if (length == 1 && flag->may_cluster)
        return strchr(flag->name, *name) != NULL;
    bool same = length == flag->length;
    for (size_t i = 0; same && i < length; i++)
        same = name[i] == (flag->name[i] == '_' ? '-' : flag->name[i]);
    return same;
}

/* `names` are separated by spaces. */
static bool is_one_of(const Flag *flag, const char *names) {
    for (size_t length; (length = strcspn(names, " ")); names += length + (names[length] == ' '))
        if (is_spelled(flag, names, length))
            return true;
    return false;
}

static bool is_on(const Flag *flag, const char *names) {
    return is_one_of(flag, names) && strcmp(flag->value, "false") != 0 && strcmp(flag->value, "0") != 0;
}

/* A count that cannot be read may be any. To Gecode, -1 is its default. */
static void note_count(SolverCall *call, const Flag *flag) {
    int64_t count = flag->number.value;
    if (count == -1)
        return;
    call->several |= count != 1;
    call->intermediate = true;
    call->most_solutions = max64(count, 0);
}

static void note_flag(SolverCall *call, const Flag *flag) {
    bool all = is_on(flag, "a all all-solutions all-solns");
    call->statistics |= is_on(flag, "s statistics solver-statistics");
    call->several |= all || is_on(flag, "all-satisfaction");
    call->intermediate |= all || is_on(flag, "i intermediate intermediate-solutions display-all-solutions");
    call->several_optima |= is_on(flag, "a-o all-opt all-optimal") ||
                            (is_one_of(flag, "n-o num-optimal num-opt-solutions") && flag->number.value != 1);
    call->other_output |= is_one_of(flag, "o output-to-file output-mode json-stream soln-sep mode "
                                          "cp-profiler writeModel proof-path prove");
    if (is_one_of(flag, "n num-solutions n-of-solutions solution-limit"))
        note_count(call, flag);
    if (is_one_of(flag, "t time time-out time-limit solver-time-limit") && flag->number.value > 0 &&
        !starts_with(flag->name, "time_limit")) /* which CP-SAT counts in seconds */
        call->limit = flag->number;
    if (is_one_of(flag, "p parallel threads") && flag->number.value >= 0)
        call->threads = flag->number;
}

/* CP-SAT takes its parameters as one text, such as "enumerate_all_solutions: true". */
static bool enumerates(const char *word) {
    const char *name = "enumerate_all_solutions";
    const char *found = strstr(word, name);
    if (!found)
        return false;
    found += strlen(name);
    return !starts_with(found + strspn(found, " :="), "false");
}

void call_read(SolverCall *call) {
    const Words *words = &call->words;
    size_t last = words->count - 1;
    /* MiniZinc puts the model last, except that "--paths FILE" may follow it. */
    call->file = last > 2 && strcmp(words->items[last - 1], "--paths") == 0 ? last - 2 : last;
    for (size_t place = 1; place < call->file; place++) {
        if (enumerates(words->items[place]))
            call->several = call->several_optima = true;
        if (words->items[place][0] == '-') {
            Flag flag = flag_at(words, place);
            note_flag(call, &flag);
        }
    }
}

int64_t call_deadline(const SolverCall *call) {
    return call->limit.place ? call->started + call->limit.value : NO_DEADLINE;
}

static const char *with_number(Arena *arena, const char *word, NumberFlag flag, int64_t value) {
    return arena_format(arena, "%.*s%" PRId64, (int)flag.start, word, value);
}

Status call_exec(const SolverCall *call, CallChanges changes, Text *error) {
    Words words = {0};
    Arena arena = {0};
    VEC_PUSH(&words, call->words.items[0]);
    for (size_t place = 1; place < call->words.count; place++) {
        const char *word = call->words.items[place];
        /* To solvers 0 means no limit. */
        if (place == call->limit.place)
            word = with_number(&arena, word, call->limit, max64(1, call_deadline(call) - clock_now()));
        if (place == call->threads.place && changes.threads)
            word = with_number(&arena, word, call->threads, changes.threads);
        if (place == call->file && changes.flag)
            VEC_PUSH(&words, changes.flag);
        VEC_PUSH(&words, place == call->file && changes.path ? changes.path : word);
    }
    Status status = exec_program(&words, error);
    arena_free(&arena);
    VEC_FREE(&words);
    return status;
}
