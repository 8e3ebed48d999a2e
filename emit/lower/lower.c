/* Posting each breaker in its cheapest form, or not at all. */
#include "emit/lower/lower.h"

#include "emit/lower/lowering.h"

/* A breaker whose db is on two small decisions. */
typedef struct {
    const Term *db;
    uint32_t breaker;
} Paired;

static int compare_pairs(const Paired *a, const Paired *b) {
    int order = compare64(a->db->support[0], b->db->support[0]);
    return order ? order : compare64(a->db->support[1], b->db->support[1]);
}

static int compare_paired(const void *left, const void *right) {
    int order = compare_pairs(left, right);
    return order ? order : compare64(((const Paired *)left)->breaker, ((const Paired *)right)->breaker);
}

/* What becomes of one breaker. */
typedef struct {
    uint32_t next;    /* the next breaker that is written together with it, or 0 */
    bool in_relation; /* with all others on its two decisions */
    bool is_done, is_written;
    uint32_t place; /* among those that are written */
} Fate;

static void link_pairs(const Lowering *lowering, const Breakers *breakers, Fate *fates) {
    VEC(Paired) paired = {0};
    for (uint32_t i = 0; i < breakers->count && !lowering->linear_only; i++)
        if (is_on_a_pair(lowering->store, breakers->items[i].db))
            VEC_PUSH(&paired, (Paired){breakers->items[i].db, i});
    VEC_SORT(&paired, compare_paired);
    Terms dbs = {0};
    for (size_t first = 0, end = 0; first < paired.count; first = end) {
        for (dbs.count = 0; end < paired.count && !compare_pairs(paired.items + first, paired.items + end);
             end++)
            VEC_PUSH(&dbs, paired.items[end].db);
        if (!pair_pays(lowering, &dbs))
            continue;
        for (size_t i = first; i < end; i++)
            fates[paired.items[i].breaker] =
                (Fate){.next = i + 1 < end ? paired.items[i + 1].breaker : 0, .in_relation = true};
    }
    VEC_FREE(&paired);
    VEC_FREE(&dbs);
}

/* A choice's open index could make a solver list a solution twice, and strict mode is for listing them. */
static bool may_be_choice(const Plan *plan, const Mapping *mapping) {
    return mapping->family == FAMILY_SHIFT_VAL && mapping->count == 1 && !plan->linear_only &&
           plan->order.keys.count > 0;
}

static void post_breaker(Lowering *lowering, const Plan *plan, const Breaker *breaker) {
    const Mapping *mapping = &breaker->mapping;
    if (may_be_choice(plan, mapping) &&
        choice_post(lowering, breaker->db, store_at(lowering->store, mapping->moves->decision)->term))
        return;
    if (!ordering_post(lowering, breaker->db))
        condition_post(lowering, breaker->db);
}

static void post_relation(Lowering *lowering, const Plan *plan, const Indices *members) {
    Terms dbs = {0};
    VEC_EACH (member, members)
        VEC_PUSH(&dbs, plan->breakers.items[*member].db);
    pair_post(lowering, &dbs);
    VEC_FREE(&dbs);
}

static bool lower_group(Lowering *lowering, const Plan *plan, const Indices *members, bool as_relation) {
    Additions *out = lowering->out;
    const Breaker *first = &plan->breakers.items[members->items[0]];
    LoweringMark mark = lowering_mark(lowering);
    ArenaMark scratch = arena_mark(&lowering->store->scratch);
    if (as_relation)
        post_relation(lowering, plan, members);
    else
        post_breaker(lowering, plan, first);
    arena_rewind(&lowering->store->scratch, scratch);
    if (lowering->refused || lowering->store->overflow || out->constraints.count == mark.constraints) {
        lowering_rewind(lowering, mark);
        return false;
    }
    out->constraints.items[mark.constraints].comment = family_name(first->mapping.family);
    uint32_t *breakers = arena_copy(&out->arena, members->items, members->count, sizeof(uint32_t));
    VEC_PUSH(&out->groups, (NewGroup){mark.constraints, breakers, members->count});
    return true;
}

static void lower_groups(Lowering *lowering, const Plan *plan, Fate *fates) {
    Indices members = {0};
    for (uint32_t first = 0; first < plan->breakers.count; first++) {
        if (fates[first].is_done)
            continue;
        members.count = 0;
        VEC_PUSH(&members, first);
        for (uint32_t next = fates[first].next; next; next = fates[next].next)
            VEC_PUSH(&members, next);
        bool is_written = lower_group(lowering, plan, &members, fates[first].in_relation);
        VEC_EACH (member, &members) {
            fates[*member].is_done = true;
            fates[*member].is_written = is_written;
        }
    }
    VEC_FREE(&members);
}

void lower_plan(Additions *additions, Indices *written, Problem *problem, const Plan *plan) {
    if (plan->breakers.count == 0)
        return;
    Lowering lowering;
    lowering_init(&lowering, additions, problem, plan->solver, plan->linear_only);
    Fate *fates = heap_array(plan->breakers.count, sizeof(Fate));
    link_pairs(&lowering, &plan->breakers, fates);
    lower_groups(&lowering, plan, fates);
    for (uint32_t i = 0; i < plan->breakers.count; i++) {
        fates[i].place = (uint32_t)written->count;
        if (fates[i].is_written)
            VEC_PUSH(written, i);
    }
    VEC_EACH (group, &additions->groups)
        for (size_t i = 0; i < group->count; i++)
            group->breakers[i] = fates[group->breakers[i]].place;
    free(fates);
    lowering_free(&lowering);
}
