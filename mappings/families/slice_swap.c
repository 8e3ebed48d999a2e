/* row_swap and col_swap: exchange two slices of an array, a row being a slice along the first dimension.
 * Where the file gives no shape, every factorisation of the length is tried. The same index is then exchanged
 * in all arrays that have a dimension of that size, and as a value in those that range over it. */
#include "base/partition.h"
#include "mappings/proposer.h"

enum { AXES_LIMIT = 192 };

/* Position p of the group is in slice (p / stride) % size. */
typedef struct {
    const Group *group;
    size_t size, stride;
} Axis;

typedef VEC(Axis) Axes;

typedef struct {
    uint32_t *members; /* slice after slice */
    size_t count, width;
    const Axes *axes;
    const Group *indexing[AXES_LIMIT]; /* groups whose values stand for the slices */
    IntSet indices[AXES_LIMIT];
    size_t indexing_count;
    const Subset *subset; /* the positions in a slice to exchange; NULL for all */
} Slices;

static size_t position_in(const Axis *axis, size_t slice, size_t k) {
    return (k / axis->stride * axis->size + slice) * axis->stride + k % axis->stride;
}

static void add_axes(Axes *axes, const Group *group) {
    size_t stride = group->count;
    for (size_t i = 0; i < group->rank && group->is_listed; i++) {
        size_t extent = group->extents[i];
        stride /= extent;
        bool is_known = group->rank > 1 && (i > 0 || group->rank > 2 || !group->has_members);
        for (size_t size = is_known ? extent : 2; size <= extent; size++)
            for (size_t inner = 1; extent % size == 0 && inner <= extent / size; inner++)
                if (extent / size % inner == 0 && size > 1 && axes->count < AXES_LIMIT)
                    VEC_PUSH(axes, (Axis){group, size, stride * inner});
        /* Two dimensions may be read as one. */
        if (is_known && i > 0 && group->rank > 2 && extent > 1 && group->extents[i - 1] > 1)
            VEC_PUSH(axes, (Axis){group, extent * group->extents[i - 1], stride});
    }
}

/* A group that is indexed twice by the same things, such as a matrix of pairs, is mapped on both at once. */
static size_t mapped_position(const Axes *axes, const Group *group, size_t position, size_t a, size_t b) {
    size_t result = position;
    VEC_EACH (axis, axes) {
        size_t slice = axis->group == group ? position / axis->stride % axis->size : SIZE_MAX;
        if (slice == a || slice == b)
            result += (a + b - slice) * axis->stride - slice * axis->stride;
    }
    return result;
}

static void draft_slices(Proposer *proposer, const Axes *axes, size_t a, size_t b) {
    VEC_EACH (axis, axes) {
        const Group *group = axis->group;
        for (size_t k = 0; k < group->count / axis->size; k++) {
            const size_t positions[] = {position_in(axis, a, k), position_in(axis, b, k)};
            for (size_t i = 0; i < 2; i++)
                draft_copy(proposer, group->members[positions[i]],
                           group->members[mapped_position(axes, group, positions[i], a, b)]);
        }
    }
}

static Verdict swap_slices(Proposer *proposer, const void *context, size_t a, size_t b) {
    const Slices *slices = context;
    draft_begin(proposer);
    for (size_t i = 0; slices->subset && i < slices->subset->count; i++)
        draft_swap(proposer, slices->members[a * slices->width + slices->subset->positions[i]],
                   slices->members[b * slices->width + slices->subset->positions[i]]);
    if (!slices->subset)
        draft_slices(proposer, slices->axes, a, b);
    for (size_t i = 0; i < slices->indexing_count; i++)
        draft_value_swap(proposer, slices->indexing[i]->members, slices->indexing[i]->count,
                         intset_nth(slices->indices[i], (int64_t)a),
                         intset_nth(slices->indices[i], (int64_t)b));
    return draft_submit(proposer);
}

static void gather(Slices *slices, const Axes *axes) {
    *slices = (Slices){.count = axes->items[0].size, .axes = axes};
    VEC_EACH (axis, axes)
        slices->width += axis->group->count / axis->size;
    slices->members = heap_array(slices->count * slices->width, sizeof(uint32_t));
    uint32_t *next = slices->members;
    for (size_t slice = 0; slice < slices->count; slice++)
        VEC_EACH (axis, axes)
            for (size_t k = 0; k < axis->group->count / axis->size; k++)
                *next++ = axis->group->members[position_in(axis, slice, k)];
}

/* One more value than there are slices is taken to be "none", at whichever end is 0. */
static void find_indexing(Proposer *proposer, Slices *slices) {
    VEC_EACH (group, &proposer->groups) {
        IntSet values = group_values(proposer, group->members, group->count);
        if (values.count == 1 && intset_size(values) == (int64_t)slices->count + 1)
            values = intset_range(&proposer->arena, values.ranges[0].lo + (values.ranges[0].lo == 0),
                                  values.ranges[0].hi - (values.ranges[0].lo != 0));
        if (intset_size(values) != (int64_t)slices->count || slices->count < 3 ||
            slices->indexing_count == AXES_LIMIT)
            continue;
        slices->indexing[slices->indexing_count] = group;
        slices->indices[slices->indexing_count++] = values;
    }
}

static void swap_subsets(Proposer *proposer, Slices *slices, const Exchanges *exchanges, uint32_t *classes) {
    if (proposer->request.symmetries_only || slices->axes->count > 1 || slices->indexing_count)
        return;
    Subsets subsets =
        subsets_find(proposer, slices->members + (slices->count - 1) * slices->width, slices->width);
    VEC_EACH (subset, &subsets) {
        slices->subset = subset;
        exchange_within(proposer, exchanges, classes);
    }
    slices->subset = NULL;
    VEC_FREE(&subsets);
}

/* True if some slices are symmetric. */
static bool swap_along(Proposer *proposer, const Axes *axes, bool with_values, bool alike) {
    Slices slices;
    gather(&slices, axes);
    if (with_values)
        find_indexing(proposer, &slices);
    bool found = false;
    if (with_values ? slices.indexing_count > 0 : slices.width > 1) {
        Profile *profiles = heap_array(slices.count, sizeof(Profile));
        for (size_t i = 0; i < slices.count; i++)
            profiles[i] = profile_of_members(proposer, slices.members + i * slices.width, slices.width);
        Exchanges exchanges = {profiles, slices.count, swap_slices, &slices};
        uint32_t *classes = exchange_symmetric(proposer, &exchanges);
        for (uint32_t i = 0; i < slices.count; i++)
            found |= partition_find(classes, i) != i;
        if (found)
            swap_subsets(proposer, &slices, &exchanges, classes);
        if (alike)
            exchange_alike(proposer, &exchanges, classes);
        free(profiles);
    }
    free(slices.members);
    return found;
}

static bool is_row(const Axis *axis) {
    return axis->size * axis->stride == axis->group->count;
}

/* Whether two axes of one group are different digits of a position, so that each can change by itself. */
static bool are_independent(const Axis *a, const Axis *b) {
    return a->stride % (b->stride * b->size) == 0 || b->stride % (a->stride * a->size) == 0;
}

/* The axis with those of the other groups that are as long: their rows, or else their columns. With `twice`,
 * also the other axes of that size in a group whose shape is known. */
static void find_parallel(Axes *parallel, const Axes *all, const Axis *first, bool twice) {
    parallel->count = 0;
    VEC_PUSH(parallel, *first);
    for (int pass = 0; pass < 2; pass++) {
        VEC_EACH (axis, all) {
            bool preferred = axis->group->rank > 1 || is_row(axis) == is_row(first);
            bool taken = false;
            VEC_EACH (other, parallel)
                taken |= other->group == axis->group &&
                         (!twice || axis->group->rank == 1 || !are_independent(other, axis));
            if (axis->size == first->size && !taken && (pass ? is_row(axis) || axis->stride == 1 : preferred))
                VEC_PUSH(parallel, *axis);
        }
    }
}

/* A part of an axis whose slices are symmetric would only give products of their swaps. */
static bool is_inside(const Axes *symmetric, const Axis *axis) {
    VEC_EACH (whole, symmetric)
        if (whole->group == axis->group && whole->stride < axis->stride * axis->size &&
            axis->stride < whole->stride * whole->size)
            return true;
    return false;
}

static int compare_axes(const void *left, const void *right) {
    const Axis *a = left;
    const Axis *b = right;
    int order = (a->group > b->group) - (a->group < b->group);
    order = order ? order : compare64((int64_t)b->size, (int64_t)a->size);
    return order ? order : compare64((int64_t)b->stride, (int64_t)a->stride);
}

/* Whether some constraint is on all of one slice, but not on all of the group. */
static bool slice_is_a_scope(const Proposer *proposer, const Axis *axis) {
    const Group *group = axis->group;
    for (size_t word = 0; word < COUNT_OF(proposer->footprints->words); word++) {
        uint64_t in_slice = UINT64_MAX;
        uint64_t in_group = UINT64_MAX;
        for (size_t i = 0; i < group->count; i++) {
            uint64_t bits = group->members[i] == NO_INDEX
                                ? UINT64_MAX
                                : proposer->footprints[group->members[i]].words[word];
            in_group &= bits;
            in_slice &= i / axis->stride % axis->size == axis->size / 2 ? bits : UINT64_MAX;
        }
        proposer->store->work += (int64_t)group->count;
        if (in_slice & ~in_group)
            return true;
    }
    return false;
}

/* Whether a member of the group selects an element or is an item of one. */
static bool meets_element(const Proposer *proposer, const Group *group) {
    uint32_t member = group->members[group->count / 2];
    if (member == NO_INDEX)
        return false;
    USES_EACH (use, proposer->problem, problem_variable(proposer->problem, member)->id)
        if (proposer->store->terms.items[use->parent]->op == OP_ELEMENT)
            return true;
    return false;
}

static bool swap_with_parallel(Proposer *proposer, const Axes *all, const Axis *axis) {
    Axes axes = {0};
    VEC_PUSH(&axes, *axis);
    bool is_plausible =
        proposer->request.persistent || axis->size == axis->group->count ||
        (!axis->group->is_distinct && (axis->group->rank == 2 || slice_is_a_scope(proposer, axis)));
    bool found = swap_along(proposer, &axes, false, is_plausible) ||
                 (meets_element(proposer, axis->group) &&
                  swap_along(proposer, &axes, true, axis->size == axis->group->count));
    for (int twice = 0; twice < 2 && !found; twice++) {
        size_t before = axes.count;
        find_parallel(&axes, all, axis, twice);
        bool is_new = axes.count > before;
        found = (is_new && swap_along(proposer, &axes, false, is_plausible && !twice)) ||
                ((is_new || !twice) && swap_along(proposer, &axes, true, false));
    }
    VEC_FREE(&axes);
    return found;
}

static bool is_interchanged(Proposer *proposer, const Axis *axis) {
    for (size_t k = 0; k < axis->group->count / axis->size; k++) {
        uint32_t a = axis->group->members[position_in(axis, 0, k)];
        uint32_t b = axis->group->members[position_in(axis, 1, k)];
        if (a == NO_INDEX || b == NO_INDEX ||
            partition_find(proposer->interchanged, a) != partition_find(proposer->interchanged, b))
            return false;
    }
    return true;
}

void propose_slice_swap(Proposer *proposer) {
    Axes all = {0};
    Axes symmetric = {0};
    VEC_EACH (group, &proposer->groups)
        add_axes(&all, group);
    VEC_SORT(&all, compare_axes);
    VEC_EACH (axis, &all) {
        if (proposer->stopped || proposer->store->work > proposer->request.work_end)
            break;
        if (is_row(axis) != (proposer->request.family == FAMILY_ROW_SWAP) || is_inside(&symmetric, axis) ||
            is_interchanged(proposer, axis))
            continue;
        if (swap_with_parallel(proposer, &all, axis))
            VEC_PUSH(&symmetric, *axis);
    }
    VEC_FREE(&all);
    VEC_FREE(&symmetric);
}
