#include "ir/term/value_map.h"

#include <string.h>

static bool extend(ValueMap *map, Store *store, const Term *term) {
    const Decision *x = store_at(store, term->support[0]);
    int64_t values[SMALL_SPAN];
    term_values(store, term, term->support[0], values);
    VALUES_EACH (v, x->domain) {
        int64_t image = values[v - x->term->bounds.lo];
        if (map->known[v - map->lo] && map->image[v - map->lo] != image)
            return false;
        map->known[v - map->lo] = true;
        map->image[v - map->lo] = image;
    }
    return true;
}

static bool is_injective(const ValueMap *map) {
    int64_t images[SMALL_SPAN];
    size_t count = 0;
    for (size_t i = 0; i < map->count; i++) {
        if (!map->known[i])
            continue;
        size_t at = count++;
        for (; at > 0 && images[at - 1] >= map->image[i]; at--) {
            if (images[at - 1] == map->image[i])
                return false;
            images[at] = images[at - 1];
        }
        images[at] = map->image[i];
    }
    return true;
}

bool value_map_read(ValueMap *map, Store *store, const Term *const *terms, size_t count) {
    Range hull = {INFINITE, -INFINITE};
    for (size_t i = 0; i < count; i++) {
        if (!term_is_unary(store, terms[i]))
            return false;
        hull = range_hull(hull, decision_bounds(store, terms[i]->support[0]));
    }
    if (range_span(hull) > SMALL_SPAN)
        return false;
    map->count = (size_t)range_span(hull);
    map->lo = hull.lo;
    memset(map->known, 0, sizeof map->known);
    for (size_t i = 0; i < count; i++)
        if (!extend(map, store, terms[i]))
            return false;
    return true;
}

bool value_map_find(ValueMap *map, Store *store, const Term *const *terms, size_t count) {
    bool plain = true;
    for (size_t i = 0; i < count; i++) {
        if (!term_is_unary(store, terms[i]) ||
            range_span(terms[i]->bounds) < intset_size(store_at(store, terms[i]->support[0])->domain))
            return false;
        plain &= terms[i]->op == OP_VAR;
    }
    return !plain && value_map_read(map, store, terms, count) && is_injective(map);
}

bool value_map_invert(const ValueMap *map, int64_t image, int64_t *value) {
    for (size_t i = 0; i < map->count; i++) {
        if (map->known[i] && map->image[i] == image) {
            *value = map->lo + (int64_t)i;
            return true;
        }
    }
    return false;
}
