#include "parser/names.h"

#include "base/hash.h"

#include <string.h>

enum { FIRST_CAPACITY = 64 };
enum { STRIDE = 11 }; /* odd, to reach every slot, and longer than a run of ten numbered names */

/* Open addressing, with probes STRIDE apart. */
struct NameSlot {
    uint32_t hash; /* 0 in an empty slot */
    uint32_t index;
};

static uint32_t hash_stem(Name name) {
    uint64_t hash = name.length;
    uint64_t word = 0;
    size_t at = 0;
    for (; at + sizeof word <= name.length; at += sizeof word) {
        memcpy(&word, name.bytes + at, sizeof word);
        hash = hash_mix(hash, word);
    }
    if (name.length >= sizeof word)
        memcpy(&word, name.bytes + name.length - sizeof word, sizeof word);
    else
        for (; at < name.length; at++)
            word = word << 8 | (unsigned char)name.bytes[at];
    return (uint32_t)(hash_mix(hash_mix(hash, word), 0) >> 32);
}

/* Numbered names, such as x70 to x79 or X_70_ to X_79_, are declared and used together. They get adjacent
 * slots, so that one cache miss serves them all. */
static uint32_t hash_name(Name name) {
    size_t ending = name.length > 1 && name.bytes[name.length - 1] == '_' ? 2 : name.length > 0;
    Name stem = {name.bytes, name.length - ending};
    return (hash_stem(stem) + (ending ? (unsigned char)name.bytes[stem.length] : 0)) | 1U << 31;
}

bool names_has_at(const Names *names, uint32_t index, Name name) {
    const Model *model = names->model;
    const char *known =
        names->of_predicates ? model->predicates.items[index] : model->decls.items[index].name;
    return strncmp(known, name.bytes, name.length) == 0 && !known[name.length];
}

uint32_t names_find(const Names *names, Name name) {
    if (!names->count)
        return NO_DECL;
    uint32_t hash = hash_name(name);
    size_t mask = names->capacity - 1;
    for (size_t at = hash & mask; names->slots[at].hash; at = (at + STRIDE) & mask)
        if (names->slots[at].hash == hash && names_has_at(names, names->slots[at].index, name))
            return names->slots[at].index;
    return NO_DECL;
}

static void place(Names *names, NameSlot slot) {
    size_t mask = names->capacity - 1;
    size_t at = slot.hash & mask;
    while (names->slots[at].hash)
        at = (at + STRIDE) & mask;
    names->slots[at] = slot;
}

static void grow(Names *names) {
    Names old = *names;
    names->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
    names->slots = heap_array(names->capacity, sizeof(NameSlot));
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].hash)
            place(names, old.slots[i]);
    names_free(&old);
}

void names_add(Names *names, Name name, uint32_t index) {
    if (4 * ++names->count > 3 * names->capacity)
        grow(names);
    place(names, (NameSlot){hash_name(name), index});
}

void names_free(Names *names) {
    free(names->slots);
}
