/* Splitting the variables into decisions and defined ones, and building the term of each. A mark only says
 * where to look: a variable is defined if it is a result of a function, and no cycle runs through it. */
#include "ir/predicates/meanings.h"
#include "ir/recover/recovery.h"

static const int64_t LARGEST_COEFFICIENT = INT64_C(1) << 40;

static Arguments arguments_at(Recovery *recovery, uint32_t index, Match match) {
    return arguments_of(recovery->problem, &recovery->model->constraints.items[index], match,
                        recovery->constants);
}

/* The variable behind an expression, if it may still get a definition; else NO_DECL. */
static uint32_t undefined(const Recovery *recovery, const Expr *expr) {
    expr = problem_resolve(recovery->problem, expr);
    if (expr->kind != EXPR_DECL || recovery->definitions[expr->decl].constraint != NO_INDEX)
        return NO_DECL;
    IntSet domain = recovery->problem->domains[expr->decl];
    BaseType type = recovery->model->decls.items[expr->decl].type;
    bool open = type == TYPE_SET ? universe_is_small(domain) : type != TYPE_FLOAT && intset_size(domain) > 1;
    return open ? expr->decl : NO_DECL;
}

/* The argument that a constraint could define, or whose items it could; NULL if there is none. */
static const Expr *results_of(const Arguments *arguments) {
    const Predicate *predicate = arguments->match.predicate;
    if (arguments->match.form == FORM_REIF && (predicate->condition || predicate->value))
        return &arguments->constraint->args[arguments->constraint->count - 1];
    if (arguments->match.form != FORM_PLAIN || !predicate->value)
        return NULL;
    return arguments->roles[predicate->traits & TRAIT_SOLVES ? 1 : arguments->count - 1];
}

/* Without a mark, a variable that the search names stays a decision, and equations are left to elimination.
 */
static bool may_define_unmarked(const Recovery *recovery, const Arguments *arguments, uint32_t decl,
                                bool in_array) {
    if (arguments->match.form == FORM_PLAIN && (arguments->match.predicate->traits & TRAIT_SOLVES))
        return false;
    return in_array || recovery->position[decl] == NO_INDEX || decl == recovery->objective_decl;
}

static void choose_for(Recovery *recovery, uint32_t index, bool marked) {
    const ConstraintItem *constraint = &recovery->model->constraints.items[index];
    uint32_t wanted = NO_DECL;
    if (marked && constraint->defines != NO_DECL)
        wanted = undefined(recovery, &(Expr){.kind = EXPR_DECL, .decl = constraint->defines});
    if (marked && wanted == NO_DECL)
        return;
    Match match = matcher_match(&recovery->matcher, constraint);
    if (!match.predicate)
        return;
    Arguments arguments = arguments_at(recovery, index, match);
    const Expr *results = results_of(&arguments);
    if (!results)
        return;
    results = problem_resolve(recovery->problem, results);
    bool in_array = results->kind == EXPR_ARRAY;
    recovery->store->work += in_array ? results->count : 0;
    for (uint32_t k = 0; k < (in_array ? results->count : 1); k++) {
        uint32_t decl = undefined(recovery, in_array ? &results->items[k] : results);
        if (decl != NO_DECL &&
            (marked ? decl == wanted : may_define_unmarked(recovery, &arguments, decl, in_array)))
            recovery->definitions[decl] = (Definition){index, k, ANY_VALUE, marked};
    }
}

/* The modeller's own Boolean can be the control of an implication too, and is then a decision like any. */
static void note_half_reified(Recovery *recovery, const ConstraintItem *constraint) {
    if (matcher_match(&recovery->matcher, constraint).form != FORM_IMP)
        return;
    const Expr *control = problem_resolve(recovery->problem, &constraint->args[constraint->count - 1]);
    if (control->kind != EXPR_DECL)
        return;
    bool is_auxiliary = recovery->model->decls.items[control->decl].introduced &&
                        recovery->position[control->decl] == NO_INDEX;
    recovery->half_reified[control->decl] |= is_auxiliary || constraint->defines == control->decl;
}

bool definition_is_affordable(Recovery *recovery, const Term *term, size_t written) {
    if (term->depth > DEPTH_LIMIT)
        return false;
    for (size_t i = 0; term->op == OP_SUM && i < term->count; i++)
        if (abs64(term->parts[i].coef) > LARGEST_COEFFICIENT)
            return false;
    if (term->count <= 2 * written + 4)
        return true;
    recovery->inlining_left -= term->count;
    return recovery->inlining_left > 0;
}

typedef enum { NEW, OPEN, BUILT } State;

typedef struct {
    uint32_t decl;
    uint32_t written;  /* how many operands its definition has */
    size_t first_need; /* its entries of Builder.needs start here */
} Frame;

typedef struct {
    Recovery *recovery;
    uint8_t *states;
    VEC(Frame) frames;
    Indices needs;
    VEC(Range) known; /* per term: its values, if the variables built so far are inside their domains */
} Builder;

static Arguments definer_of(Recovery *recovery, uint32_t decl) {
    uint32_t index = recovery->definitions[decl].constraint;
    return arguments_at(recovery, index,
                        matcher_match(&recovery->matcher, &recovery->model->constraints.items[index]));
}

static void add_need(Builder *builder, const Expr *expr) {
    expr = problem_resolve(builder->recovery->problem, expr);
    VEC_LAST(&builder->frames).written++;
    if (expr->kind == EXPR_DECL && builder->states[expr->decl] != BUILT)
        VEC_PUSH(&builder->needs, expr->decl);
}

static void open_frame(Builder *builder, uint32_t decl) {
    Recovery *recovery = builder->recovery;
    builder->states[decl] = OPEN;
    VEC_PUSH(&builder->frames, (Frame){decl, 0, builder->needs.count});
    Arguments arguments = definer_of(recovery, decl);
    const Expr *results = results_of(&arguments);
    bool solves = arguments.match.form == FORM_PLAIN && (arguments.match.predicate->traits & TRAIT_SOLVES);
    for (const Expr *arg = arguments.constraint->args;
         arg < arguments.constraint->args + arguments.constraint->count; arg++) {
        if ((arg == results && !solves) ||
            (arg->kind == EXPR_DECL && !recovery->model->decls.items[arg->decl].is_var))
            continue;
        const Expr *value = problem_resolve(recovery->problem, arg);
        add_need(builder, value);
        for (size_t i = 0; value->kind == EXPR_ARRAY && i < value->count; i++)
            if (arg != results || i != recovery->definitions[decl].result)
                add_need(builder, &value->items[i]);
    }
    recovery->store->work += VEC_LAST(&builder->frames).written;
}

static bool build_set(Recovery *recovery, const Arguments *arguments, uint32_t decl) {
    IntSet universe;
    if (!arguments_universe(arguments, &universe))
        return false;
    const Term **cell = &recovery->problem->cell_terms[recovery->problem->first_cell[decl]];
    VALUES_EACH (member, recovery->problem->domains[decl]) {
        *cell = arguments->match.predicate->value(arguments, member);
        if ((*cell++)->depth > DEPTH_LIMIT)
            return false;
    }
    return true;
}

static Range known_range(Builder *builder, const Term *term) {
    const Store *store = builder->recovery->store;
    while (builder->known.count < store->terms.count) {
        Range bounds = store->terms.items[builder->known.count]->bounds;
        VEC_PUSH(&builder->known, bounds);
    }
    return builder->known.items[term->id];
}

/* Sums are flat, so a sum's operands are found in the constraint, not in the term. */
static Range solved_range(Builder *builder, const Arguments *arguments, uint32_t result) {
    const int64_t *coefficients = argument_data(arguments, 0)->values;
    const Expr *items = argument(arguments, 1);
    Range rest = known_range(builder, argument_term(arguments, 2));
    for (size_t i = 0; i < items->count; i++) {
        if (i == result)
            continue;
        Range item = known_range(builder, problem_term(arguments->problem, &items->items[i]));
        rest = range_add(rest, range_scale(item, -coefficients[i]));
    }
    return range_scale(rest, coefficients[result]);
}

/* A compiler derives a variable's bounds from those of its operands. Such bounds are no constraint. */
static void note_range(Builder *builder, const Arguments *arguments, uint32_t decl, const Term *term) {
    Definition *definition = &builder->recovery->definitions[decl];
    Range range = known_range(builder, term);
    if (arguments->match.form == FORM_PLAIN && (arguments->match.predicate->traits & TRAIT_SOLVES))
        range = range_meet(range, solved_range(builder, arguments, definition->result));
    else if (term->arity == SUPPORT_MANY || term->op > OP_TABLE2)
        range = range_meet(range, term_range(term, builder->known.items));
    definition->implied = range;
    range = range_meet(range, range_sound(intset_bounds(arguments->problem->domains[decl])));
    if (range.lo <= range.hi)
        builder->known.items[term->id] = range;
}

static bool build(Builder *builder, Frame frame) {
    Recovery *recovery = builder->recovery;
    Arguments arguments = definer_of(recovery, frame.decl);
    if (recovery->model->decls.items[frame.decl].type == TYPE_SET)
        return build_set(recovery, &arguments, frame.decl);
    const Predicate *predicate = arguments.match.predicate;
    const Term *term = arguments.match.form == FORM_REIF
                           ? item_condition(recovery, &arguments, NO_INDEX)
                           : predicate->value(&arguments, recovery->definitions[frame.decl].result);
    recovery->problem->cell_terms[recovery->problem->first_cell[frame.decl]] = term;
    if (!term || !definition_is_affordable(recovery, term, frame.written))
        return false;
    /* A column of a decomposed table does not make the modeller's variable a function of the row. */
    bool is_modelled =
        !recovery->model->decls.items[frame.decl].introduced || recovery->position[frame.decl] != NO_INDEX;
    if (is_modelled && predicate->value == value_element && may_be_row_index(recovery, term))
        return false;
    note_range(builder, &arguments, frame.decl, term);
    return true;
}

static void demote(Builder *builder, uint32_t decl) {
    cells_decide(builder->recovery, decl);
    builder->states[decl] = BUILT;
}

static void close_frame(Builder *builder) {
    Frame frame = VEC_POP(&builder->frames);
    builder->needs.count = frame.first_need;
    ArenaMark mark = arena_mark(&builder->recovery->store->scratch);
    if (builder->states[frame.decl] != BUILT && !build(builder, frame))
        demote(builder, frame.decl);
    builder->states[frame.decl] = BUILT;
    arena_rewind(&builder->recovery->store->scratch, mark);
}

static void build_from(Builder *builder, uint32_t start) {
    open_frame(builder, start);
    while (builder->frames.count && recovery_continues(builder->recovery)) {
        uint32_t top = VEC_LAST(&builder->frames).decl;
        if (builder->needs.count == VEC_LAST(&builder->frames).first_need || builder->states[top] == BUILT) {
            close_frame(builder);
            continue;
        }
        uint32_t need = VEC_POP(&builder->needs);
        if (builder->states[need] == NEW)
            open_frame(builder, need);
        else if (builder->states[need] == OPEN)
            demote(builder, builder->recovery->definitions[top].marked ? need : top);
    }
}

void definitions_build(Recovery *recovery) {
    const Model *model = recovery->model;
    const uint32_t *first_cell = recovery->problem->first_cell;
    recovery->constants = ARENA_NEW(&recovery->arena, const Data *, model->decls.count);
    recovery->definitions = ARENA_NEW(&recovery->arena, Definition, model->decls.count);
    for (size_t i = 0; i < model->decls.count; i++)
        recovery->definitions[i].constraint = NO_INDEX;
    recovery->half_reified = ARENA_NEW(&recovery->arena, bool, model->decls.count);
    VEC_EACH (constraint, &model->constraints)
        note_half_reified(recovery, constraint);
    for (int marked = 1; marked >= 0; marked--)
        for (uint32_t i = 0; i < model->constraints.count && recovery_continues(recovery); i++)
            choose_for(recovery, i, marked);
    Builder builder = {.recovery = recovery,
                       .states = ARENA_NEW(&recovery->arena, uint8_t, model->decls.count)};
    for (uint32_t i = 0; i < model->decls.count; i++) {
        if (first_cell[i] == first_cell[i + 1])
            builder.states[i] = BUILT;
        else if (recovery->definitions[i].constraint == NO_INDEX && recovery_continues(recovery))
            demote(&builder, i);
    }
    for (uint32_t i = 0; i < model->decls.count && recovery_continues(recovery); i++)
        if (builder.states[i] == NEW)
            build_from(&builder, i);
    VEC_FREE(&builder.frames);
    VEC_FREE(&builder.needs);
    VEC_FREE(&builder.known);
}
