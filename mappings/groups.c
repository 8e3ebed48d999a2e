/* The lists in which mappings are looked for: the model's arrays, its search annotation, the scopes of its
 * globals, and at last the remaining decisions by domain. */
#include "ir/term/globals.h"
#include "mappings/proposer.h"

enum { RANK_LIMIT = 6 };

typedef struct {
    Proposer *proposer;
    bool *covered; /* per decision */
    uint32_t *stamps;
    uint32_t stamp;
    Indices members;
    const Term *ends[2];
} Finder;

static uint32_t decision_of(const Term *term) {
    const Term *core = term->op == OP_SUM && term->count == 1 ? term_part(term, 0) : term;
    return core->op == OP_VAR ? core->support[0] : NO_INDEX;
}

static void add_member(Finder *finder, uint32_t decision) {
    bool usable = decision != NO_INDEX && store_at(finder->proposer->store, decision)->movable &&
                  finder->stamps[decision] != finder->stamp;
    if (usable)
        finder->stamps[decision] = finder->stamp;
    VEC_PUSH(&finder->members, usable ? decision : NO_INDEX);
}

static void begin_group(Finder *finder) {
    finder->members.count = 0;
    finder->stamp++;
    finder->ends[0] = finder->ends[1] = NULL;
}

static bool are_distinct(Proposer *proposer, const Indices *members) {
    uint32_t known[3];
    size_t count = 0;
    for (size_t i = 0; i < members->count; i++)
        if (members->items[i] != NO_INDEX)
            known[count < 2 ? count++ : 2] = known[2] = members->items[i];
    return count == 2 && problem_distinct(proposer->problem, known[0], known[1]) &&
           problem_distinct(proposer->problem, known[0], known[2]);
}

/* A list counts if at least half of its decisions are in no earlier group. */
static void end_group(Finder *finder, const size_t *extents, size_t rank, bool is_listed) {
    Proposer *proposer = finder->proposer;
    size_t present = 0;
    size_t fresh = 0;
    uint32_t last = NO_INDEX;
    VEC_EACH (member, &finder->members) {
        last = *member == NO_INDEX ? last : *member;
        present += *member != NO_INDEX;
        fresh += *member != NO_INDEX && !finder->covered[*member];
    }
    if (present < (is_listed ? 2U : 1U) || 2 * fresh < present)
        return;
    VEC_EACH (member, &finder->members)
        if (*member != NO_INDEX)
            finder->covered[*member] = true;
    size_t count = finder->members.count;
    for (size_t end = 0; end < 2; end++) {
        uint32_t member = finder->members.items[end * (count - 1)];
        finder->ends[end] =
            member == NO_INDEX ? finder->ends[end] : problem_variable(proposer->problem, member);
    }
    Group group = {arena_copy(&proposer->arena, finder->members.items, count, sizeof(uint32_t)),
                   count,
                   arena_copy(&proposer->arena, rank ? extents : &count, rank ? rank : 1, sizeof(size_t)),
                   rank ? rank : 1,
                   store_at(proposer->store, last)->kind == DECISION_MEMBER,
                   are_distinct(proposer, &finder->members),
                   is_listed,
                   NO_INDEX,
                   (uint32_t)proposer->groups.count,
                   {finder->ends[0], finder->ends[1]}};
    VEC_PUSH(&proposer->groups, group);
}

static size_t read_shape(const Decl *decl, size_t length, size_t *extents) {
    size_t rank = decl->shape && decl->shape->count < RANK_LIMIT ? decl->shape->count : 0;
    int64_t product = 1;
    for (size_t i = 0; i < rank; i++) {
        extents[i] = (size_t)intset_size(expr_set(&decl->shape->items[i]));
        product = checked_mul(product, intset_size(expr_set(&decl->shape->items[i])));
    }
    if (rank && product == (int64_t)length)
        return rank;
    extents[0] = length;
    return 1;
}

/* An array of sets has one more dimension, for the members. */
static void add_array(Finder *finder, const Decl *decl, const Expr *array) {
    Problem *problem = finder->proposer->problem;
    size_t extents[RANK_LIMIT];
    size_t rank = read_shape(decl, array->count, extents);
    size_t width = 1;
    for (size_t i = 0; i < array->count; i++) {
        const Expr *item = problem_resolve(problem, &array->items[i]);
        size_t cells = item->kind == EXPR_DECL
                           ? problem->first_cell[item->decl + 1] - problem->first_cell[item->decl]
                           : 0;
        width = cells > width ? cells : width;
    }
    begin_group(finder);
    for (size_t i = 0; i < array->count; i++) {
        const Expr *item = problem_resolve(problem, &array->items[i]);
        const uint32_t *cells = item->kind == EXPR_DECL ? &problem->first_cell[item->decl] : NULL;
        for (size_t k = 0; k < width; k++)
            add_member(finder, cells && cells[1] - cells[0] == width
                                   ? decision_of(problem->cell_terms[cells[0] + k])
                                   : NO_INDEX);
    }
    extents[rank] = width;
    for (size_t end = 0; end < 2 && array->count; end++) {
        const Expr *item = problem_resolve(problem, &array->items[end * (array->count - 1)]);
        if (item->kind != EXPR_INT || abs64(saturate(item->value)) <= SOLVER_LIMIT)
            finder->ends[end] = problem_term(problem, item);
    }
    end_group(finder, extents, rank + (width > 1), true);
}

typedef struct {
    uint32_t decl;
    uint32_t length;
    bool introduced;
} Listing;

static int compare_listings(const void *left, const void *right) {
    const Listing *a = left;
    const Listing *b = right;
    int order = compare64(a->introduced, b->introduced);
    order = order ? order : a->introduced ? compare64(b->length, a->length) : 0;
    return order ? order : compare64(a->decl, b->decl);
}

/* The modeller's own arrays come first, then the compiler's, the longest first. */
static void add_arrays(Finder *finder) {
    Problem *problem = finder->proposer->problem;
    VEC(Listing) listings = {0};
    for (uint32_t i = 0; i < problem->model->decls.count; i++) {
        const Decl *decl = &problem->model->decls.items[i];
        if (decl->is_array && decl->is_var && !decl->is_alias)
            VEC_PUSH(&listings, (Listing){i, problem->resolved[i]->count, decl->introduced && !decl->output});
    }
    VEC_SORT(&listings, compare_listings);
    VEC_EACH (listing, &listings)
        add_array(finder, &problem->model->decls.items[listing->decl], problem->resolved[listing->decl]);
    VEC_FREE(&listings);
}

static int compare_indices(const void *left, const void *right) {
    return compare64(*(const uint32_t *)left, *(const uint32_t *)right);
}

static void add_scopes(Finder *finder) {
    VEC_EACH (constraint, &finder->proposer->problem->constraints) {
        for (size_t i = 0; constraint->term->op == OP_GLOBAL && i < constraint->term->count; i++) {
            const Term *list = term_part(constraint->term, i);
            begin_group(finder);
            for (size_t k = 0; list->op == OP_LIST && k < list->count; k++) {
                const Term *item = term_part(list, k);
                add_member(finder,
                           decision_of(item->op == OP_LIST && item->count ? term_part(item, 0) : item));
            }
            VEC_SORT(&finder->members, compare_indices);
            end_group(finder, NULL, 0, true);
        }
    }
}

/* In the order of the search, which is all that is left of an array that only the annotation lists. */
static void add_rest(Finder *finder, bool searched) {
    Problem *problem = finder->proposer->problem;
    begin_group(finder);
    VEC_EACH (branch, &problem->search)
        if (branch->searched == searched && !finder->covered[branch->decision])
            add_member(finder, branch->decision);
    end_group(finder, NULL, 0, searched && finder->members.count > 1);
}

static int compare_groups(const void *left, const void *right) {
    const Group *a = left;
    const Group *b = right;
    return compare64(a->first_rank, b->first_rank) ? compare64(a->first_rank, b->first_rank)
                                                   : compare64(a->serial, b->serial);
}

void groups_find(Proposer *proposer) {
    size_t decisions = proposer->store->decisions.count;
    Finder finder = {
        proposer, heap_array(decisions, sizeof(bool)), heap_array(decisions, sizeof(uint32_t)), 0, {0},
        {NULL}};
    add_arrays(&finder);
    add_scopes(&finder);
    add_rest(&finder, true);
    add_rest(&finder, false);
    VEC_EACH (group, &proposer->groups) {
        for (size_t i = 0; i < group->count; i++)
            if (group->members[i] != NO_INDEX && proposer->rank[group->members[i]] < group->first_rank)
                group->first_rank = proposer->rank[group->members[i]];
    }
    VEC_SORT(&proposer->groups, compare_groups);
    free(finder.covered);
    free(finder.stamps);
    VEC_FREE(&finder.members);
}

IntSet group_values(Proposer *proposer, const uint32_t *members, size_t count) {
    VEC(Range) ranges = {0};
    IntSet last = {0};
    for (size_t i = 0; i < count; i++) {
        const Decision *x = members[i] == NO_INDEX ? NULL : store_at(proposer->store, members[i]);
        for (size_t k = 0; x && !intset_equal(last, x->domain) && k < x->domain.count; k++)
            VEC_PUSH(&ranges, x->domain.ranges[k]);
        last = x ? x->domain : last;
    }
    proposer->store->work += (int64_t)(count + 4 * ranges.count);
    IntSet values =
        ranges.count == last.count ? last : intset_of_ranges(&proposer->arena, ranges.items, ranges.count);
    VEC_FREE(&ranges);
    return values.count && range_span(intset_bounds(values)) <= SMALL_SPAN ? values : (IntSet){0};
}
