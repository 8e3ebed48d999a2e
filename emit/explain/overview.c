/* Symmetries that exchange two things are joined into classes of interchangeable things. All other breakers
 * are summed up by the kind of change that their mappings make. */
#include "emit/explain/overview.h"

#include "base/partition.h"
#include "emit/explain/describe.h"
#include "emit/orderings.h"

#include <string.h>

enum {
    SHOWN_CLASSES = 4,
    SHOWN_MEMBERS = 6,
    SHOWN_ARRAYS = 3,
    SHOWN_SIZE = 12, /* of the db of an example, in nodes */
    EXAMPLE_BYTES = 70,
};

/* One side of an exchange. */
typedef struct {
    UT_hash_handle hh;
    const char *text, *scope;
    int64_t order;
    uint32_t index, root;
    bool moves_others;
} Member;

typedef struct {
    Arena arena;
    Member *index;
    VEC(Member *) members;
    Indices parents;
} Classes;

static uint32_t member_of(Classes *classes, const Exchange *exchange, size_t side) {
    ArenaMark mark = arena_mark(&classes->arena);
    const char *scope = text_string(&exchange->scope);
    const char *key = arena_format(&classes->arena, "%s\n%s", scope, text_string(&exchange->sides[side]));
    Member *member = NULL;
    HASH_FIND(hh, classes->index, key, strlen(key), member);
    if (member) {
        arena_rewind(&classes->arena, mark);
    } else {
        member = ARENA_NEW(&classes->arena, Member, 1);
        *member = (Member){.text = key + strlen(scope) + 1,
                           .scope = arena_string(&classes->arena, scope, strlen(scope)),
                           .order = exchange->order[side],
                           .index = (uint32_t)classes->members.count};
        HASH_ADD_KEYPTR(hh, classes->index, key, strlen(key), member);
        VEC_PUSH(&classes->members, member);
        VEC_PUSH(&classes->parents, member->index);
    }
    member->moves_others |= exchange->moves_others;
    return member->index;
}

static bool add_exchange(Classes *classes, Printer *printer, const Breaker *breaker) {
    Exchange exchange = {0};
    bool is_exchange = breaker->is_symmetry && describe_exchange(printer, &breaker->mapping, &exchange);
    if (is_exchange) {
        uint32_t first = member_of(classes, &exchange, 0);
        uint32_t second = member_of(classes, &exchange, 1);
        partition_join(classes->parents.items, first, second);
    }
    exchange_free(&exchange);
    return is_exchange;
}

static int compare_members(const void *left, const void *right) {
    const Member *a = *(Member *const *)left;
    const Member *b = *(Member *const *)right;
    int order = compare64(!*a->scope, !*b->scope);
    order = order ? order : compare64(a->root, b->root);
    order = order ? order : compare64(a->order, b->order);
    return order ? order : compare64(a->index, b->index);
}

static void write_class(Text *out, Member *const *members, size_t count) {
    bool has_scope = *members[0]->scope;
    text_add(out, has_scope ? "The values " : "");
    for (size_t i = 0; i + 1 < count && (count <= SHOWN_MEMBERS || i < 2); i++)
        text_format(out, "%s%s", i ? ", " : "", members[i]->text);
    text_format(out, "%s%s", count > SHOWN_MEMBERS ? ", ..., " : " and ", members[count - 1]->text);
    if (count > SHOWN_MEMBERS)
        text_format(out, " (%zu in all)", count);
    text_format(out, "%s%s are interchangeable%s.\n", has_scope ? " of " : "", members[0]->scope,
                members[0]->moves_others ? ", if other variables follow" : "");
}

static void write_classes(Text *out, Classes *classes) {
    VEC_EACH (member, &classes->members)
        (*member)->root = partition_find(classes->parents.items, (*member)->index);
    VEC_SORT(&classes->members, compare_members);
    Member *const *members = classes->members.items;
    size_t count = 0;
    for (size_t first = 0, end = 0; first < classes->members.count; first = end) {
        while (end < classes->members.count && members[end]->root == members[first]->root)
            end++;
        if (end - first > 1 && count++ < SHOWN_CLASSES)
            write_class(out, members + first, end - first);
    }
    if (count > SHOWN_CLASSES)
        text_format(out, "%zu more such group%s interchangeable too.\n", count - SHOWN_CLASSES,
                    count - SHOWN_CLASSES > 1 ? "s are" : " is");
}

/* Breakers of one family that are all symmetries, or none. */
typedef struct {
    const Breaker *simplest;
    size_t count;
} Kind;

/* Whether it reads without a legend. */
static bool is_plain(const Term *term) {
    LexLink link;
    bool plain = term->size <= SHOWN_SIZE && term->op != OP_TABLE2 &&
                 (term->op != OP_TABLE || term_is_bool(term)) && !lex_link_of(term, true, &link);
    for (size_t i = 0; plain && i < term->count; i++)
        plain = is_plain(term_part(term, i));
    return plain;
}

/* The shortest plain db; without one, the mapping that moves least. */
static bool is_simpler(const Breaker *a, const Breaker *b) {
    int order =
        compare64(is_plain(a->db) ? a->db->size : UINT8_MAX, is_plain(b->db) ? b->db->size : UINT8_MAX);
    return order ? order < 0 : a->mapping.count < b->mapping.count;
}

static const char *change_in_words(const Mapping *mapping) {
    static const char *const words[FAMILY_COUNT][2] = {
        [FAMILY_VAR_PERM] = {"reordering"},
        [FAMILY_VAR_SWAP] = {"swapping two items of"},
        [FAMILY_ROW_SWAP] = {"swapping two parts of"},
        [FAMILY_COL_SWAP] = {"swapping two parts of"},
        [FAMILY_SHIFT_SUB_SEQ] = {"rotating a stretch of", "rotating a range of values in"},
        [FAMILY_FLIP_SUB_SEQ] = {"reversing a stretch of", "reversing a range of values in"},
        [FAMILY_VAL_PERM] = {"exchanging values in"},
        [FAMILY_SHIFT_VAL] = {"shifting a value of"},
        [FAMILY_REFLECT] = {"reflecting"}};
    if (mapping->reversal)
        return "reversing a stretch of the tour in";
    const char *const *forms = words[mapping->family];
    const char *own = forms[forms[1] && mapping_moves_values(mapping)];
    return own ? own : "changing";
}

static void write_mapping(Text *out, Printer *printer, const Breaker *breaker) {
    Mapping moves = breaker->mapping;
    moves.guard = breaker->is_symmetry ? moves.guard : NULL;
    print_start(printer, out, EXAMPLE_BYTES);
    describe_mapping(printer, &moves);
    text_add(out, printer->cut ? "\n" : ".\n");
}

/* Where the mapping improves a solution, if that is short and plain. */
static void write_condition(Text *out, Printer *printer, const Breaker *breaker) {
    Text condition = {0};
    print_start(printer, &condition, EXAMPLE_BYTES);
    if (is_plain(breaker->db))
        print_truth(printer, breaker->db, false, BIND_NONE);
    if (condition.length && !printer->cut)
        text_format(out, "where %s: ", condition.bytes);
    text_free(&condition);
}

static void write_kind(Text *out, Printer *printer, const Kind *kind) {
    const Breaker *breaker = kind->simplest;
    if (breaker->is_symmetry && breaker->rules >> RULE_ROUTE_EXCHANGE & 1) {
        text_add(out, "Vehicles are interchangeable, together with their routes.\n  For example, ");
    } else if (breaker->is_symmetry && kind->count == 1) {
        text_add(out, "The model has this symmetry: ");
    } else if (breaker->is_symmetry) {
        text_format(out, "The model has %zu symmetries like this: ", kind->count);
    } else {
        text_format(out, "A solution is dominated if %s ", change_in_words(&breaker->mapping));
        print_start(printer, out, EXAMPLE_BYTES);
        describe_arrays(printer, &breaker->mapping, SHOWN_ARRAYS);
        text_format(out, " improves it (%zu constraint%s).\n  For example, ", kind->count,
                    kind->count == 1 ? "" : "s");
        write_condition(out, printer, breaker);
    }
    write_mapping(out, printer, breaker);
}

void overview_write(Text *out, const Account *account, const Indices *chosen) {
    Classes classes = {0};
    Kind kinds[2][FAMILY_COUNT] = {0};
    VEC_EACH (index, chosen) {
        const Breaker *breaker = &account->plan->breakers.items[*index];
        Kind *kind = &kinds[!breaker->is_symmetry][breaker->mapping.family];
        if (add_exchange(&classes, account->printer, breaker))
            continue;
        if (!kind->count++ || is_simpler(breaker, kind->simplest))
            kind->simplest = breaker;
    }
    write_classes(out, &classes);
    for (size_t dominates = 0; dominates < 2; dominates++)
        for (Family family = 0; family < FAMILY_COUNT; family++)
            if (kinds[dominates][family].count)
                write_kind(out, account->printer, &kinds[dominates][family]);
    HASH_CLEAR(hh, classes.index);
    VEC_FREE(&classes.members);
    VEC_FREE(&classes.parents);
    arena_free(&classes.arena);
}
