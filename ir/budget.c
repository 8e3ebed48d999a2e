/* What a model may cost. Work and memory are tied to the size of its file, whatever is in it, and both are
 * counted, not measured. The default effort aims at a peak of twelve times the file, or 120 MB if that is
 * more.
 */
#include "ir/recovery.h"

enum {
    BASE_WORK = 50000000,
    WORK_PER_ITEM = 2500,
    ITEM_WORK_LIMIT = 100000000,
    WORK_PER_BYTE = 2,
    TABULATION_WORK = 15000000,
    BASE_INLINING = 1000000,
    INLINING_PER_ITEM = 4,
};

enum {
    MEMORY_PER_BYTE = 11, /* apart from the file itself */
    LEAST_FILE_BYTES = 10000000,
    PLANNING_BYTES = 20000000, /* samples, graphs and nogoods, whose limits do not depend on the model */
    DECL_BYTES = 80,
    CONSTRAINT_BYTES = 48,
    EXPR_BYTES = 16,
    LIST_ITEM_BYTES = 16, /* while one list is being read */
    ROOMY_BYTES = 40000000,
    LEAST_DERIVED_BYTES = 6000000,
    LOWERING_GROWTH = 3, /* of a derived term, until it has been written */
};

static int64_t model_bytes(const Model *model) {
    return DECL_BYTES * (int64_t)model->decls.count + CONSTRAINT_BYTES * (int64_t)model->constraints.count +
           EXPR_BYTES * (int64_t)model->expr_count + LIST_ITEM_BYTES * (int64_t)model->longest_list;
}

void budget_open(Recovery *recovery, int effort) {
    const Model *model = recovery->model;
    Store *store = recovery->store;
    int64_t items = (int64_t)(model->constraints.count + model->decls.count);
    int64_t file = (int64_t)model->source_bytes;
    int64_t scale = INT64_C(1) << effort;
    recovery->inlining_left = BASE_INLINING + INLINING_PER_ITEM * items;
    recovery->work_limit =
        scale * (BASE_WORK + min64(WORK_PER_ITEM * items, ITEM_WORK_LIMIT) + WORK_PER_BYTE * file);
    store->tabulation_end = scale * TABULATION_WORK;
    store->bytes += model_bytes(model);
    store->byte_limit =
        max64(1, scale * scale / 4) * MEMORY_PER_BYTE * max64(file, LEAST_FILE_BYTES) - PLANNING_BYTES;
}

void budget_hand_over(Recovery *recovery) {
    Store *store = recovery->store;
    store->tabulation_end = INT64_MAX;
    recovery->problem->is_crowded = store->byte_limit - store->bytes < ROOMY_BYTES;
    store->byte_limit =
        store->bytes + max64(LEAST_DERIVED_BYTES, (store->byte_limit - store->bytes) / LOWERING_GROWTH);
}
