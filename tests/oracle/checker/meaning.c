#include "tests/oracle/checker/meaning.h"

#include "base/memory.h"

#include <string.h>

bool related(int relation, int64_t a, int64_t b) {
    const bool answers[] = {a == b, a != b, a <= b, a<b, a >= b, a> b};
    return answers[relation];
}

bool fact_has_member(const Fact *fact, size_t arg, int64_t member) {
    const IntSet *set = fact->args[arg].set;
    return set ? intset_contains(*set, member) : mask_has(scalar(fact, arg), member);
}

bool has_word(const char *words, const char *word, size_t length) {
    while (*words) {
        size_t span = strcspn(words, " ");
        if (span == length && memcmp(words, word, length) == 0)
            return true;
        words += span + (words[span] == ' ');
    }
    return false;
}

static const Meaning *find_row(const char *name, size_t length, size_t arity) {
    for (size_t t = 0; t < MEANING_TABLES; t++) {
        Meanings table = meaning_table(t);
        for (const Meaning *row = table.rows; row < table.rows + table.count; row++)
            if (strlen(row->signature) == arity && has_word(row->names, name, length))
                return row;
    }
    return NULL;
}

bool meaning_has_form(const Meaning *meaning, Form form) {
    size_t length = strcspn(meaning->names, " ");
    if (form == FORM_PLAIN)
        return meaning->is_function || !has_word("bool_and bool_or", meaning->names, length);
    return !has_word(meaning->names, "cumulatives", strlen("cumulatives")) &&
           !find_row(meaning->names, length, strlen(meaning->signature) - 1);
}

const Meaning *meaning_find(const char *name, size_t arity, Form *form) {
    const char *last = strrchr(name, '_');
    *form = FORM_PLAIN;
    if (last && arity && (strcmp(last, "_reif") == 0 || strcmp(last, "_imp") == 0)) {
        *form = last[1] == 'r' ? FORM_REIF : FORM_IMP;
        return find_row(name, (size_t)(last - name), arity - 1);
    }
    return find_row(name, strlen(name), arity);
}
