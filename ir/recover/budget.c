/* What a model may cost. Work and memory are tied to the size of its file, whatever is in it, and both are
 * counted, not measured. The default effort aims at a peak of twelve times the file, or 120 MB if that is
 * more.
 */
#include "ir/recover/recovery.h"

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
    BYTES_PER_DECL = 80,
    BYTES_PER_CONSTRAINT = 48,
    BYTES_PER_EXPR = 16,
    BYTES_PER_LIST_ITEM = 16, /* while one list is being read */
    BYTES_PER_USED_DECISION = BYTES_PER_DECISION + BYTES_PER_TERM + 2 * BYTES_PER_PART,
    INLINING_SHARE = 4, /* one in this many of the bytes left may go to copies of definitions */
    ROOMY_BYTES = 40000000,
    LEAST_DERIVED_BYTES = 6000000,
    LOWERING_GROWTH = 3, /* of a derived term, until it has been written */
};

static int64_t model_bytes(const Model *model) {
    return BYTES_PER_DECL * (int64_t)model->decls.count +
           BYTES_PER_CONSTRAINT * (int64_t)model->constraints.count +
           BYTES_PER_EXPR * (int64_t)model->expr_count + BYTES_PER_LIST_ITEM * (int64_t)model->longest_list;
}

/* Each constraint may define one variable, and the other open ones must become decisions. */
static int64_t fewest_decisions(const Model *model) {
    int64_t open = 0;
    VEC_EACH (decl, &model->decls)
        open += decl->is_var && !decl->value && (!decl->domain || intset_size(expr_set(decl->domain)) > 1);
    return max64(0, open - (int64_t)model->constraints.count);
}

void budget_open(Recovery *recovery, int effort) {
    const Model *model = recovery->model;
    Store *store = recovery->store;
    int64_t items = (int64_t)(model->constraints.count + model->decls.count);
    int64_t file = (int64_t)model->source_bytes;
    int64_t scale = INT64_C(1) << effort;
    store->is_capped = true;
    store->work_limit =
        scale * (BASE_WORK + min64(WORK_PER_ITEM * items, ITEM_WORK_LIMIT) + WORK_PER_BYTE * file);
    store->tabulation_end = scale * TABULATION_WORK;
    store->bytes += model_bytes(model);
    store->byte_limit =
        max64(1, scale * scale / 4) * MEMORY_PER_BYTE * max64(file, LEAST_FILE_BYTES) - PLANNING_BYTES;
    /* What will not fit is refused before it has filled the memory. */
    if (store->bytes + BYTES_PER_USED_DECISION * fewest_decisions(model) > store->byte_limit)
        store->byte_limit = 0;
    int64_t room = store->byte_limit - store->bytes - BYTES_PER_TERM * items;
    recovery->inlining_left =
        min64(BASE_INLINING + INLINING_PER_ITEM * items, room / INLINING_SHARE / BYTES_PER_PART);
}

bool budget_allows_rewriting(const Recovery *recovery) {
    const Store *store = recovery->store;
    int64_t lasting = model_bytes(recovery->model) +
                      (BYTES_PER_TERM + BYTES_PER_DECISION) * (int64_t)store->decisions.count;
    return store->bytes - lasting < store->byte_limit - store->bytes;
}

void budget_hand_over(Recovery *recovery) {
    Store *store = recovery->store;
    store->tabulation_end = INT64_MAX;
    store->is_capped = false;
    store->work_limit = INT64_MAX;
    recovery->problem->is_crowded = store->byte_limit - store->bytes < ROOMY_BYTES;
    store->byte_limit =
        store->bytes + max64(LEAST_DERIVED_BYTES, (store->byte_limit - store->bytes) / LOWERING_GROWTH);
}
