#include "verify/certificate.h"

#include "base/checked.h"

#include <ctype.h>
#include <string.h>

enum { VERSION = 1, DEEPEST_TERM = 1000, MOST_DIGITS = 18 };

/* The fields: n, a number; e, the end of a range; t, a term; v, a term that is a variable or a member; a, an
 * array; w, a word. Those after a star may be repeated, or left out. */
static const struct {
    const char *name, *fields;
} FORMS[] = {
    [KEY_VAR] = {"var", "w"},
    [KEY_MEMBER] = {"member", "nw"},
    [KEY_ARRAY] = {"array", "n*n"},
    [KEY_SUM] = {"sum", "n*nt"},
    [KEY_IN] = {"in", "t*ee"},
    [KEY_MIN] = {"min", "t*t"},
    [KEY_MAX] = {"max", "t*t"},
    [KEY_TABLE] = {"table", "tna"},
    [KEY_ELEMENT] = {"element", "tnt*t"},
    [KEY_TIMES] = {"times", "tt"},
    [KEY_DIV] = {"div", "tt"},
    [KEY_MOD] = {"mod", "tt"},
    [KEY_POW] = {"pow", "tt"},
    [KEY_ABS] = {"abs", "t"},
    [KEY_FIRST] = {"first", "t*t"},
    [KEY_DOMAIN] = {"domain", "vee*ee"},
    [KEY_VALUE] = {"value", "vt"},
    [KEY_DEFINED] = {"defined", "v"},
    [KEY_EXISTS] = {"exists", "v"},
    [KEY_LEVEL] = {"level", "t"},
    [KEY_WITNESS] = {"witness", "wnt*vt"},
    [KEY_REVERSAL] = {"reversal", "wntvv"},
    [KEY_NUMBERING] = {"numbering", "ntttt*tt"},
    [KEY_CIRCUIT] = {"circuit", "ntt*t"},
    [KEY_SUBCIRCUIT] = {"subcircuit", "ntt*t"},
    [KEY_DEPOT] = {"depot", "v"},
    [KEY_PREDECESSOR] = {"predecessor", "vvn"},
};

typedef struct {
    Certificate *certificate;
    const char *at;
    Integers fields;
    Text *error;
} Scanner;

static uint32_t offset_of(const Scanner *scanner) {
    return (uint32_t)(scanner->at - text_string(&scanner->certificate->source->text));
}

static bool expected(Scanner *scanner, const char *what) {
    source_error(scanner->certificate->source, offset_of(scanner), scanner->error, "%s: expected %s",
                 *scanner->at ? "damaged certificate" : "the certificate is cut short", what);
    return false;
}

static size_t word_length(const Scanner *scanner) {
    return strcspn(scanner->at, " \r\n");
}

static void skip(Scanner *scanner, size_t length) {
    scanner->at += length;
    scanner->at += strspn(scanner->at, " ");
}

static bool accept_word(Scanner *scanner, const char *word) {
    bool found = word_length(scanner) == strlen(word) && strncmp(scanner->at, word, strlen(word)) == 0;
    skip(scanner, found ? strlen(word) : 0);
    return found;
}

static bool read_line_end(Scanner *scanner) {
    scanner->at += *scanner->at == '\r';
    if (*scanner->at != '\n')
        return expected(scanner, "the end of the line");
    scanner->at++;
    return true;
}

/* Reads the digits that follow `prefix` bytes and end the word, without moving on. */
static bool peek_digits(const Scanner *scanner, size_t prefix, int64_t *value) {
    size_t digits = strspn(scanner->at + prefix, "0123456789");
    *value = 0;
    for (size_t i = 0; i < digits && i < MOST_DIGITS; i++)
        *value = *value * 10 + (scanner->at[prefix + i] - '0');
    return digits > 0 && digits <= MOST_DIGITS && prefix + digits == word_length(scanner);
}

static bool read_number(Scanner *scanner, int64_t *value) {
    bool negative = *scanner->at == '-';
    if (!peek_digits(scanner, negative, value))
        return expected(scanner, "a number of at most 18 digits");
    *value = negative ? -*value : *value;
    skip(scanner, word_length(scanner));
    return true;
}

static bool read_reference(Scanner *scanner, char letter, Entry *entry, int64_t *index) {
    const Entries *terms = &scanner->certificate->terms;
    if (*scanner->at != 't' || !peek_digits(scanner, 1, index) || *index < 1 ||
        *index > (int64_t)terms->count)
        return expected(scanner, "the label of an earlier line");
    const Entry *term = &terms->items[--*index];
    if ((letter == 'a') != (term->keyword == KEY_ARRAY) || (letter == 'v' && term->keyword > KEY_MEMBER))
        return expected(scanner, letter == 'a' ? "an array" : letter == 'v' ? "a variable" : "a term");
    if (term->depth >= DEEPEST_TERM)
        return expected(scanner, "a term that is less deep");
    entry->depth = (uint32_t)max64(entry->depth, term->depth + 1);
    skip(scanner, word_length(scanner));
    return true;
}

static bool read_word(Scanner *scanner, Entry *entry) {
    size_t length = word_length(scanner);
    char *word = arena_string(&scanner->certificate->arena, scanner->at, length);
    entry->word = word;
    for (const char *from = word; *from; word++) {
        bool escaped = from[0] == '%' && isxdigit((unsigned char)from[1]) && isxdigit((unsigned char)from[2]);
        *word = (char)(escaped ? strtol((char[]){from[1], from[2], 0}, NULL, 16) : *from);
        from += escaped ? 3 : 1;
    }
    *word = '\0';
    skip(scanner, length);
    return length > 0 || expected(scanner, "a name");
}

static bool read_field(Scanner *scanner, char letter, Entry *entry) {
    if (letter == 'w')
        return read_word(scanner, entry);
    VEC_PUSH(&scanner->fields, 0);
    int64_t *field = &VEC_LAST(&scanner->fields);
    if (letter == 'e')
        *field = accept_word(scanner, "inf") ? INFINITE : accept_word(scanner, "-inf") ? -INFINITE : 0;
    if (letter == 'e' || letter == 'n')
        return *field || read_number(scanner, field);
    return read_reference(scanner, letter, entry, field);
}

static bool read_fields(Scanner *scanner, Entry *entry) {
    const char *repeated = strchr(FORMS[entry->keyword].fields, '*');
    scanner->fields.count = 0;
    for (const char *letter = FORMS[entry->keyword].fields;; letter++) {
        letter = !*letter && repeated ? repeated : letter;
        if (!*letter || (*letter == '*' && word_length(scanner) == 0))
            break;
        if (*letter != '*' && !read_field(scanner, *letter, entry))
            return false;
    }
    entry->count = (uint32_t)scanner->fields.count;
    entry->fields =
        arena_copy(&scanner->certificate->arena, scanner->fields.items, entry->count, sizeof(int64_t));
    return read_line_end(scanner);
}

static bool read_entry(Scanner *scanner) {
    Certificate *certificate = scanner->certificate;
    Entry entry = {.offset = offset_of(scanner)};
    int64_t label;
    bool is_term = *scanner->at == 't' && peek_digits(scanner, 1, &label);
    if (is_term && label != (int64_t)certificate->terms.count + 1)
        return expected(scanner, "the next label in order");
    skip(scanner, is_term ? word_length(scanner) : 0);
    size_t end = is_term ? KEY_DOMAIN : COUNT_OF(FORMS);
    entry.keyword = is_term ? KEY_VAR : KEY_DOMAIN;
    while (entry.keyword < end && !accept_word(scanner, FORMS[entry.keyword].name))
        entry.keyword++;
    if (entry.keyword == end)
        return expected(scanner, is_term ? "an operator" : "a term, a statement or 'end'");
    if (!read_fields(scanner, &entry))
        return false;
    Entries *entries = is_term ? &certificate->terms : &certificate->statements;
    VEC_PUSH(entries, entry);
    return true;
}

static bool read_header(Scanner *scanner) {
    Certificate *certificate = scanner->certificate;
    int64_t version;
    if (!accept_word(scanner, "fzndom") || !accept_word(scanner, "certificate")) {
        source_error(certificate->source, 0, scanner->error, "this is no certificate of fzndom");
        return false;
    }
    if (!peek_digits(scanner, 0, &version) || version != VERSION) {
        source_error(certificate->source, offset_of(scanner), scanner->error,
                     "this fzndom reads only certificates of version %d", VERSION);
        return false;
    }
    if (!read_number(scanner, &version) || !read_line_end(scanner) ||
        !(accept_word(scanner, "input") || expected(scanner, "'input'")) ||
        !read_number(scanner, &certificate->input_length) ||
        !read_number(scanner, &certificate->input_hash) || !read_line_end(scanner) ||
        !(accept_word(scanner, "added") || expected(scanner, "'added'")) ||
        !read_number(scanner, &certificate->added) || !read_line_end(scanner))
        return false;
    certificate->strict = accept_word(scanner, "strict");
    return !certificate->strict || read_line_end(scanner);
}

Status certificate_read(Certificate *certificate, const Source *source, Text *error) {
    *certificate = (Certificate){.source = source};
    Scanner scanner = {.certificate = certificate, .at = text_string(&source->text), .error = error};
    bool fine = read_header(&scanner);
    while (fine && !accept_word(&scanner, "end"))
        fine = read_entry(&scanner);
    fine = fine && read_line_end(&scanner) && (!*scanner.at || expected(&scanner, "nothing after 'end'"));
    VEC_FREE(&scanner.fields);
    return fine ? STATUS_DONE : STATUS_BAD_INPUT;
}

void certificate_free(Certificate *certificate) {
    VEC_FREE(&certificate->terms);
    VEC_FREE(&certificate->statements);
    arena_free(&certificate->arena);
}
