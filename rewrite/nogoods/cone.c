/* The walk upwards. Terms are taken in the order of their ids, so each comes after all its parts. */
#include "rewrite/nogoods/cone.h"

enum { SHIFT_WORK = 12, EDGE_WORK = 4 };

void cone_init(Cone *cone, const Problem *problem) {
    *cone = (Cone){.problem = problem,
                   .shift_of = heap_array(problem->term_count, sizeof(uint32_t)),
                   .ranges = heap_array(problem->term_count, sizeof(Range)),
                   .values = heap_array(problem->store.decisions.count, sizeof(int64_t))};
}

void cone_free(Cone *cone) {
    VEC_FREE(&cone->shifts);
    VEC_FREE(&cone->links);
    VEC_FREE(&cone->heap);
    free(cone->shift_of);
    free(cone->ranges);
    free(cone->values);
}

static void heap_push(Indices *heap, uint32_t id) {
    size_t at = heap->count;
    VEC_PUSH(heap, id);
    for (; at && heap->items[(at - 1) / 2] > id; at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = id;
}

static uint32_t heap_pop(Indices *heap) {
    uint32_t least = heap->items[0];
    uint32_t last = VEC_POP(heap);
    size_t at = 0;
    for (size_t child = 1; child < heap->count; child = 2 * at + 1) {
        child += child + 1 < heap->count && heap->items[child + 1] < heap->items[child];
        if (heap->items[child] >= last)
            break;
        heap->items[at] = heap->items[child];
        at = child;
    }
    heap->items[at] = last;
    return least;
}

static Shift *reach(Cone *cone, uint32_t id) {
    if (!cone->shift_of[id]) {
        const Term *term = cone->problem->store.terms.items[id];
        VEC_PUSH(&cone->shifts, (Shift){term, term->bounds, term->bounds, {0, 0}, 0});
        cone->shift_of[id] = (uint32_t)cone->shifts.count;
        heap_push(&cone->heap, id);
    }
    return &cone->shifts.items[cone->shift_of[id] - 1];
}

/* The bounds of a sum are the total of those of its parts, so one part's share can be exchanged. */
static Range narrowed(Range total, Range share, Range narrower) {
    return (Range){is_infinite(total.lo) ? total.lo : total.lo + (narrower.lo - share.lo),
                   is_infinite(total.hi) ? total.hi : total.hi + (narrower.hi - share.hi)};
}

static void add_to_sum(Shift *sum, int64_t coef, const Shift *part) {
    Range share = range_scale(part->term->bounds, coef);
    if (range_finite(share)) {
        sum->before = narrowed(sum->before, share, range_scale(part->before, coef));
        sum->after = narrowed(sum->after, share, range_scale(part->after, coef));
    }
    sum->change = range_add(sum->change, range_scale(part->change, coef));
}

static bool tells_nothing(const Shift *shift) {
    Range bounds = shift->term->bounds;
    return shift_is_still(shift) && range_within(bounds, shift->before) && range_within(bounds, shift->after);
}

static void pass_up(Cone *cone, Shift part) {
    USES_EACH (use, cone->problem, part.term->id) {
        Shift *parent = reach(cone, use->parent);
        VEC_PUSH(&cone->links, (Link){use->slot, parent->link});
        parent->link = (uint32_t)cone->links.count;
        if (parent->term->op == OP_SUM)
            add_to_sum(parent, parent->term->parts[use->slot].coef, &part);
        cone->work += EDGE_WORK;
    }
}

void cone_propagate(Cone *cone, const Replacement *replacements, size_t count) {
    VEC_EACH (shift, &cone->shifts)
        cone->shift_of[shift->term->id] = 0;
    cone->shifts.count = cone->links.count = cone->moving = 0;
    for (const Replacement *given = replacements; given < replacements + count; given++) {
        Shift *shift = reach(cone, problem_variable(cone->problem, given->decision)->id);
        cone->moving += given->before != given->after;
        shift->before = (Range){given->before, given->before};
        shift->after = (Range){given->after, given->after};
        shift->change = (Range){given->after - given->before, given->after - given->before};
    }
    while (cone->heap.count) {
        Shift *shift = &cone->shifts.items[cone->shift_of[heap_pop(&cone->heap)] - 1];
        Op op = shift->term->op;
        cone->work += SHIFT_WORK;
        if (op != OP_VAR && op != OP_SUM)
            cone_derive(cone, shift);
        if (op == OP_SUM && cone->moving > 1 && shift->change.lo < shift->change.hi)
            cone_cancel(cone, shift);
        if (op == OP_LIST || !tells_nothing(shift))
            pass_up(cone, *shift);
    }
}
