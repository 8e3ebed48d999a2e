/* σ(t) for the terms of a problem. Starting a mapping marks the terms above its moves; images are then made
 * on demand, so that a wide sum costs only its changed parts. An image means what it should wherever σ keeps
 * each decision inside its domain, and its guard holds. */
#ifndef REWRITE_DERIVE_IMAGE_H
#define REWRITE_DERIVE_IMAGE_H

#include "ir/problem.h"
#include "mappings/mapping.h"
#include "rewrite/derive/rules.h"

/* A part of a term that has a moved decision under it. */
typedef struct {
    uint32_t slot;
    uint32_t next; /* the index of the term's next such part, or NO_INDEX */
} Touch;

typedef struct {
    const Term *term;
    const Term *image;         /* NULL until asked for, like the next two */
    const Term *change;        /* image - term */
    const Term *conditions[3]; /* of monotone_condition, by direction */
    RuleSet rules[3];          /* that gave them */
    uint32_t id;               /* of the term */
    uint32_t first;            /* index into `touches`, or NO_INDEX */
    uint32_t touch_count;
} Touched;

/* Its owner calls images_free. */
typedef struct {
    Problem *problem;
    Store *store;
    const Mapping *mapping;
    uint32_t *place; /* per term: 1 + its index in `touched`, or 0 */
    VEC(Touched) touched;
    VEC(Touch) touches;
    Indices constraints;        /* those that are touched */
    const Term *last_unchanged; /* the last OP_TABLE2 found to be its own image */
} Images;

void images_init(Images *images, Problem *problem);
void images_free(Images *images);
/* False if the work of the store passed `work_end` first, or the marks would not fit in its memory. */
bool images_begin(Images *images, const Mapping *mapping, int64_t work_end);

/* These take terms of the problem. */
const Term *image_of(Images *images, const Term *term);
const Term *change_of(Images *images, const Term *term);

/* contents.c, for a mapping with row changes. Each holds under its guard, and gives NULL unless the term
 * treats all places of a row alike. The first is for a sum, the second for an `and` or `or`. */
const Term *contents_change(Images *images, const Touched *entry);
const Term *contents_image(Images *images, const Touched *entry);

/* NULL if no moved decision is under the term. */
static inline Touched *touched_entry(const Images *images, const Term *term) {
    uint32_t place = term->id < images->problem->term_count ? images->place[term->id] : 0;
    return place ? &images->touched.items[place - 1] : NULL;
}

/* Loops with `touch` pointing at each touched part of an entry. */
#define TOUCHES_EACH(touch, images, entry)                                 \
    for (const Touch *(touch) = touch_at(images, (entry)->first); (touch); \
         (touch) = touch_at(images, (touch)->next))

static inline const Touch *touch_at(const Images *images, uint32_t index) {
    return index == NO_INDEX ? NULL : &images->touches.items[index];
}

#endif
