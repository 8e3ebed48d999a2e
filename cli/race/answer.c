#include "cli/race/answer.h"

#include "cli/os/words.h"

#include <math.h>

/* Floats that differ by less than this share of their size count as equal. */
#define TOLERANCE 1e-6L

/* What follows "NAME =" at the start of `line`, or NULL. */
static const char *value_of(const char *line, const char *name) {
    if (!starts_with(line, name))
        return NULL;
    line += strlen(name);
    line += strspn(line, " ");
    return *line == '=' ? line + 1 : NULL;
}

const char *find_assignment(const char *solution, const char *name) {
    for (const char *item = solution; *item; item += strcspn(item, *item == '%' ? "\n" : ";\n")) {
        item += strspn(item, "; \t\r\n");
        if (value_of(item, name))
            return item;
    }
    return NULL;
}

static void read_objective(Answer *answer, const char *value) {
    char *end;
    answer->objective = strtold(value, &end);
    answer->has_objective = end > value;
    answer->inexact = value + strspn(value, " -0123456789") < end;
}

Verdict read_verdict(const char *line, Goal goal, Verdict so_far) {
    if (starts_with(line, "----------"))
        return VERDICT_SATISFIED;
    if (starts_with(line, "==========") && so_far == VERDICT_SATISFIED && goal != GOAL_SATISFY)
        return VERDICT_OPTIMAL;
    if (starts_with(line, "=====UNSATISFIABLE====="))
        return VERDICT_UNSATISFIABLE;
    if (starts_with(line, "=====UNBOUNDED====="))
        return VERDICT_UNBOUNDED;
    if (starts_with(line, "=====ERROR=====") || starts_with(line, "=====OVERFLOW====="))
        return VERDICT_ERROR;
    return so_far;
}

Answer read_answer(const char *output, Goal goal, const char *objective) {
    Answer answer = {.failures = -1};
    const char *solution = output;
    for (const char *line = output; *line; line += strspn(line, "\n")) {
        const char *failures = value_of(line, "%%%mzn-stat: failures");
        if (failures)
            answer.failures = strtoll(failures, NULL, 10);
        if (objective && starts_with(line, "----------")) {
            const char *assignment = find_assignment(solution, objective);
            if (assignment && assignment < line)
                read_objective(&answer, value_of(assignment, objective));
            solution = line;
        }
        answer.verdict = read_verdict(line, goal, answer.verdict);
        line += strcspn(line, "\n");
    }
    return answer;
}

static bool has_solution(const Answer *answer) {
    return answer->verdict == VERDICT_SATISFIED || answer->verdict == VERDICT_OPTIMAL ||
           answer->verdict == VERDICT_UNBOUNDED;
}

static bool is_better(const Answer *a, const Answer *b, Goal goal) {
    if (!a->has_objective || !b->has_objective)
        return false;
    long double gain = goal == GOAL_MAXIMIZE ? a->objective - b->objective : b->objective - a->objective;
    return gain > (a->inexact || b->inexact ? TOLERANCE * fmaxl(1, fabsl(b->objective)) : 0);
}

static const char *refutes(const Answer *witness, const Answer *claim, Goal goal) {
    if (claim->verdict == VERDICT_UNSATISFIABLE && has_solution(witness))
        return "one run has a solution and the other proved that there is none";
    if (claim->verdict == VERDICT_OPTIMAL &&
        (witness->verdict == VERDICT_UNBOUNDED || is_better(witness, claim, goal)))
        return "one run did better than what the other proved optimal";
    return NULL;
}

const char *answers_contradict(const Answer *a, const Answer *b, Goal goal) {
    const char *why = refutes(a, b, goal);
    return why ? why : refutes(b, a, goal);
}

const char *figure_name(Figure figure) {
    static const char *const names[FIGURE_COUNT] = {"status", "objective", "failures", "seconds"};
    return names[figure];
}

void write_figure(Text *out, const Answer *answer, Figure figure) {
    static const char *const verdicts[] = {"unknown",       "satisfied", "optimal",
                                           "unsatisfiable", "unbounded", "error"};
    if (figure == FIGURE_STATUS)
        text_add(out, verdicts[answer->verdict]);
    else if (figure == FIGURE_OBJECTIVE && answer->has_objective)
        text_format(out, "%.*Lg", answer->inexact ? 15 : 20, answer->objective);
    else if (figure == FIGURE_FAILURES && answer->failures >= 0)
        text_add_int(out, answer->failures);
    else if (figure == FIGURE_SECONDS)
        text_format(out, "%.3f", (double)answer->milliseconds / 1000);
}
