/* The unified diff. The insertions say where the texts differ, so nothing is compared. */
#include "base/encoding.h"
#include "emit/write/insertion.h"
#include "emit/write/output.h"

#include <string.h>

enum { CONTEXT_LINES = 3 };

/* The whole lines from `start` to `end`, of which there may be none, are replaced by `lines`. */
typedef struct {
    size_t start, end;
    Text lines;
} Change;

typedef struct {
    Text *out;
    const char *bytes;
    size_t length;
    bool colour;
    size_t lines_gained; /* in earlier hunks */
} Diff;

static size_t line_start(const Diff *diff, size_t at) {
    while (at > 0 && diff->bytes[at - 1] != '\n')
        at--;
    return at;
}

static size_t line_end(const char *bytes, size_t at, size_t length) {
    const char *feed = memchr(bytes + at, '\n', length - at);
    return feed ? (size_t)(feed - bytes) + 1 : length;
}

static size_t count_lines(const char *bytes, size_t from, size_t to) {
    size_t count = 0;
    for (; from < to; from = line_end(bytes, from, to))
        count++;
    return count;
}

static size_t context_start(const Diff *diff, size_t at) {
    for (int i = 0; i < CONTEXT_LINES && at > 0; i++)
        at = line_start(diff, at - 1);
    return at;
}

static size_t context_end(const Diff *diff, size_t at) {
    for (int i = 0; i < CONTEXT_LINES; i++)
        at = line_end(diff->bytes, at, diff->length);
    return at;
}

static size_t find_changes(const Diff *diff, const Source *source, const Insertions *insertions,
                           Change *changes) {
    size_t count = 0;
    for (size_t first = 0, last; first < insertions->count; first = last) {
        size_t offset = insertions->items[first].offset;
        Change change = {.start = line_start(diff, offset)};
        change.end = change.start == offset ? offset : line_end(diff->bytes, offset, diff->length);
        for (last = first + 1; last < insertions->count && change.start < change.end; last++)
            if (line_start(diff, insertions->items[last].offset) != change.start)
                break;
        insertions_apply(&change.lines, source, change.start, change.end, &insertions->items[first],
                         last - first);
        changes[count++] = change;
    }
    return count;
}

/* Colour means a terminal, which the model's text must not steer. */
static void write_lines(const Diff *diff, char sign, const char *bytes, size_t from, size_t to) {
    const char *paint = sign == '+' ? "\033[32m" : "\033[31m";
    for (size_t end; from < to; from = end) {
        end = line_end(bytes, from, to);
        bool is_complete = bytes[end - 1] == '\n';
        bool painted = diff->colour && sign != ' ';
        text_add(diff->out, painted ? paint : "");
        text_append(diff->out, &sign, 1);
        (diff->colour ? text_add_printable : text_append)(diff->out, bytes + from, end - from - is_complete);
        text_add(diff->out, painted ? "\033[0m" : "");
        text_add(diff->out, is_complete ? "\n" : "\n\\ No newline at end of file\n");
    }
}

static void write_hunk(Diff *diff, const Change *changes, size_t count) {
    size_t from = context_start(diff, changes[0].start);
    size_t to = context_end(diff, changes[count - 1].end);
    size_t line = count_lines(diff->bytes, 0, from) + 1;
    size_t before = count_lines(diff->bytes, from, to);
    size_t gained = 0;
    for (size_t i = 0; i < count; i++)
        gained += count_lines(changes[i].lines.bytes, 0, changes[i].lines.length) -
                  count_lines(diff->bytes, changes[i].start, changes[i].end);
    text_format(diff->out, "%s@@ -%zu,%zu +%zu,%zu @@%s\n", diff->colour ? "\033[36m" : "", line, before,
                line + diff->lines_gained, before + gained, diff->colour ? "\033[0m" : "");
    diff->lines_gained += gained;
    for (size_t i = 0; i < count; from = changes[i++].end) {
        write_lines(diff, ' ', diff->bytes, from, changes[i].start);
        write_lines(diff, '-', diff->bytes, changes[i].start, changes[i].end);
        write_lines(diff, '+', changes[i].lines.bytes, 0, changes[i].lines.length);
    }
    write_lines(diff, ' ', diff->bytes, from, to);
}

static bool needs_escape(unsigned char byte) {
    return byte <= ' ' || byte >= 0x7f || byte == '"' || byte == '\\';
}

/* `patch` reads a name in C quotes. */
static void write_file_name(Text *out, const char *mark, const char *name) {
    const char *quote = "";
    for (const char *at = name; *at; at++)
        if (needs_escape((unsigned char)*at))
            quote = "\"";
    text_format(out, "%s %s", mark, quote);
    for (const char *at = name; *at; at++)
        text_format(out, *at != ' ' && needs_escape((unsigned char)*at) ? "\\%03o" : "%c",
                    (unsigned char)*at);
    text_format(out, "%s\n", quote);
}

void output_diff(Text *out, const Source *source, const Model *model, const Additions *additions,
                 bool colour) {
    Diff diff = {out, text_string(&source->text), source->text.length, colour, 0};
    Insertions insertions = insertions_make(source, model, additions);
    Change changes[SECTION_COUNT];
    size_t count = find_changes(&diff, source, &insertions, changes);
    insertions_free(&insertions);
    if (count) {
        write_file_name(out, "---", source->name);
        write_file_name(out, "+++", source->name);
    }
    for (size_t first = 0, last; first < count; first = last) {
        for (last = first + 1; last < count; last++)
            if (context_end(&diff, changes[last - 1].end) < context_start(&diff, changes[last].start))
                break;
        write_hunk(&diff, changes + first, last - first);
    }
    for (size_t i = 0; i < count; i++)
        text_free(&changes[i].lines);
}
