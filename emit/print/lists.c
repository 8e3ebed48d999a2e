/* Several variables as one array, by the modeller's name for it or for a slice of it. */
#include "emit/print/print.h"

/* Part of an axis with fewer items is as short written out. */
enum { SHORTEST_SLICE = 3 };

typedef struct {
    const Entity *entity;
    Shape indices;
    size_t long_axes; /* with more than one index */
} Slice;

static bool slice_of(const Naming *names, const Terms *items, Slice *slice) {
    uint32_t first = naming_decl(names, items->items[0]);
    uint32_t last = naming_decl(names, VEC_LAST(items));
    const Entity *entity = naming_entity(names, first);
    if (!entity || entity != naming_entity(names, last) || !entity->shape.count || entity->is_members ||
        entity->type == TYPE_SET)
        return false;
    *slice = (Slice){entity, {.count = entity->shape.count}, 0};
    bool is_short = items->count < SHORTEST_SLICE;
    for (uint32_t axis = 0; axis < entity->shape.count; axis++) {
        Range range = slice->indices.axes[axis] =
            (Range){shape_index(&entity->shape, names->places[first].position, axis),
                    shape_index(&entity->shape, names->places[last].position, axis)};
        slice->long_axes += range.lo < range.hi;
        is_short &= range.lo == range.hi || !range_within(entity->shape.axes[axis], range);
    }
    if (is_short || shape_size(&slice->indices) != (int64_t)items->count)
        return false;
    for (uint32_t i = 0; i < items->count; i++) {
        uint32_t decl = naming_decl(names, items->items[i]);
        if (naming_entity(names, decl) != entity)
            return false;
        for (uint32_t axis = 0; axis < entity->shape.count; axis++)
            if (shape_index(&entity->shape, names->places[decl].position, axis) !=
                shape_index(&slice->indices, i, axis))
                return false;
    }
    return true;
}

bool is_slice(const Printer *printer, const Terms *items) {
    Slice slice;
    return slice_of(&printer->names, items, &slice);
}

void print_list(Printer *printer, const Terms *items, bool flat) {
    Slice slice;
    if (slice_of(&printer->names, items, &slice)) {
        bool is_whole = shape_size(&slice.entity->shape) == (int64_t)items->count;
        flat &= (is_whole ? slice.indices.count : slice.long_axes) > 1;
        print_text(printer, flat ? "array1d(" : "");
        print_indexed(printer, slice.entity, is_whole ? NULL : &slice.indices);
        print_text(printer, flat ? ")" : "");
        return;
    }
    print_text(printer, "[");
    for (size_t i = 0; i < items->count && !printer->cut; i++) {
        print_text(printer, i ? ", " : "");
        print_value(printer, items->items[i], BIND_NONE);
    }
    print_text(printer, "]");
}
