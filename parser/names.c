#include "parser/names.h"

#include "base/hash.h"

struct NameEntry {
    UT_hash_handle hh;
    uint32_t index;
};

uint32_t names_find(const Names *names, Name name) {
    NameEntry *entry;
    HASH_FIND(hh, names->entries, name.bytes, name.length, entry);
    return entry ? entry->index : NO_DECL;
}

void names_add(Names *names, Name name, uint32_t index) {
    NameEntry *entry = ARENA_NEW(&names->arena, NameEntry, 1);
    entry->index = index;
    HASH_ADD_KEYPTR(hh, names->entries, name.bytes, name.length, entry);
}

void names_free(Names *names) {
    HASH_CLEAR(hh, names->entries);
    arena_free(&names->arena);
}
