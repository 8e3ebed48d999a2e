#include "cli/race/transcript.h"

#include "cli/os/words.h"

#define BLANKS " \t\r\n"

static bool is_blank(const char *text) {
    return !text[strspn(text, BLANKS)];
}

static bool is_marker(const char *line, const char *marker) {
    return starts_with(line, marker) && is_blank(line + strlen(marker));
}

/* Half a status line, as a dying solver may leave it, is none. */
static bool is_status(const char *line) {
    size_t length = strcspn(line, BLANKS);
    return length >= 10 && starts_with(line, "=====") && starts_with(line + length - 5, "=====");
}

static char *line_after(char *line) {
    line += strcspn(line, "\n");
    return line + (*line == '\n');
}

static void cut(Text *text, char *from, const char *to) {
    memmove(from, to, (size_t)(text->bytes + text->length - to) + 1);
    text->length -= (size_t)(to - from);
}

static void take_statistic(Text *statistics, const char *line) {
    size_t name_length = strcspn(line, "=") + 1;
    for (char *old = statistics->bytes; old && *old; old = line_after(old))
        if (strncmp(old, line, name_length) == 0) {
            cut(statistics, old, line_after(old));
            break;
        }
    text_add(statistics, line);
}

static void remove_assignment(Text *solution, const char *name) {
    char *start = (char *)find_assignment(solution->bytes, name);
    char *end = start ? strchr(start, ';') : NULL;
    if (!end)
        return;
    end += 1 + strspn(end + 1, " \r");
    cut(solution, start, end + (*end == '\n' && (start == solution->bytes || start[-1] == '\n')));
}

static void take_solution(Transcript *transcript, const Objective *objective) {
    Text last = transcript->solution;
    transcript->solution = transcript->open;
    transcript->open = last;
    text_clear(&transcript->open);
    transcript->solutions++;
    transcript->answer = read_answer(transcript->solution.bytes, objective->goal, objective->name.bytes);
    transcript->answer.has_objective |= objective->goal != GOAL_SATISFY && !objective->name.length;
    if (objective->hidden)
        remove_assignment(&transcript->solution, objective->name.bytes);
}

LineKind transcript_take(Transcript *transcript, const char *line, const Objective *objective) {
    if (starts_with(line, "%%%mzn-stat")) {
        if (starts_with(line, "%%%mzn-stat:"))
            take_statistic(&transcript->statistics, line);
    } else if (is_status(line)) {
        transcript->answer.verdict = read_verdict(line, objective->goal, transcript->answer.verdict);
        text_add(&transcript->ending, line);
    } else if (is_marker(line, "----------")) {
        text_add(&transcript->open, line);
        take_solution(transcript, objective);
        return LINE_SOLUTION;
    } else if (line[0] != '%' || !is_blank(text_string(&transcript->open))) {
        text_add(&transcript->open, line);
    } else if (transcript->ending.length) {
        text_add(&transcript->ending, line);
    } else {
        return LINE_COMMENT;
    }
    return LINE_KEPT;
}

bool transcript_has_fragment(const Transcript *transcript) {
    const char *text = text_string(&transcript->open);
    text += strspn(text, BLANKS);
    text += strcspn(text, BLANKS "=");
    text += strspn(text, BLANKS);
    return *text == '=' || !*text;
}

void transcript_free(Transcript *transcript) {
    text_free(&transcript->solution);
    text_free(&transcript->open);
    text_free(&transcript->ending);
    text_free(&transcript->statistics);
    *transcript = (Transcript){0};
}
