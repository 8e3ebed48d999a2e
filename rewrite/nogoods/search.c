/* A move is a prefix and a last step. What the prefix breaks narrows the last atom to a set of bits, and
 * what it leaves over in each linear row is all that the inner loop compares. */
#include "rewrite/nogoods/search.h"

#include <string.h>

enum { PREFIX_WORK = 6, FIND_WORK = 10 };

typedef struct {
    Nogoods *found;
    MoveChecker *checker;
    const Steps *steps;
    const NogoodSet *set;
    SearchLimits limits;
    int64_t *work;
    int64_t end, stall_end;
    size_t last; /* the length of a prefix */
    size_t words;
    size_t lowest;                /* the atoms of a move are in this word or a later one */
    size_t atoms[LONGEST_NOGOOD]; /* of the prefix, descending */
    const Step *move[LONGEST_NOGOOD];
    BitMatrix open;       /* per place in the move: the atoms that may stand there */
    uint64_t *candidates; /* for the last place, under the steps of the prefix */
    uint64_t *movers;     /* the atoms that have a step short enough */
    int64_t *slack;       /* per linear row: the most that the prefix gains */
    size_t deficits;      /* the number of rows in which that is negative */
} Search;

static bool is_over(const Search *search) {
    return *search->work > min64(search->end, search->stall_end);
}

static bool stays(const Step *step) {
    return step->from == step->to;
}

static bool is_usable(const Search *search, const Step *step) {
    return step->length <= search->last + 1;
}

static const uint64_t *related_to(const Steps *steps, size_t atom) {
    return matrix_row(&steps->related, steps->atoms.items[atom].first);
}

/* Whether an atom that stays shares a term with a step that moves, without which it is of no help. */
static bool is_context(const Search *search, size_t atom) {
    const uint64_t *related = related_to(search->steps, atom);
    for (size_t i = 0; i < search->last; i++)
        if (!stays(search->move[i]) && bits_has(related, search->move[i]->from))
            return true;
    return false;
}

static bool covers_deficits(const Search *search, const Step *step) {
    size_t paid = 0;
    EFFECTS_EACH (effect, search->steps, step) {
        int64_t slack = search->slack[effect->row];
        if (slack + effect->best < 0)
            return false;
        paid += slack < 0;
    }
    return paid == search->deficits;
}

/* With this prefix the atom is a nogood, so those that imply it need none of their own. */
static void close_atom(Search *search, size_t atom) {
    const Atom *atoms = search->steps->atoms.items;
    uint64_t *open = matrix_row(&search->open, search->last);
    bits_remove(open, atom);
    if (search->set->propagates && atoms[atom].count == 2) {
        const uint64_t *implying = matrix_row(&search->set->excluded, other_atom(atoms, atom));
        bits_subtract(open, implying, search->words);
        bits_subtract(search->candidates, implying, search->words);
    }
}

static void record(Search *search, Gain gain) {
    Nogood nogood = {.length = (uint8_t)(search->last + 1), .gain = (uint8_t)gain};
    for (size_t i = 0; i <= search->last; i++) {
        nogood.from[i] = search->move[i]->from;
        nogood.to[i] = search->move[i]->to;
    }
    VEC_PUSH(search->found, nogood);
    close_atom(search, nogood.from[search->last]);
    *search->work += FIND_WORK;
    search->stall_end =
        min64(search->stall_end + search->limits.reward, *search->work + search->limits.savings);
}

static bool is_permuting(const Steps *steps, const Step *step) {
    EFFECTS_EACH (effect, steps, step)
        if (steps->rows.items[effect->row].permutes)
            return true;
    return false;
}

/* Whether each value that a step takes in an all_different is given up by another step. */
static bool frees_values(const Search *search) {
    const Atom *atoms = search->steps->atoms.items;
    for (size_t i = 0; i <= search->last; i++) {
        bool is_free = !is_permuting(search->steps, search->move[i]);
        for (size_t k = 0; k <= search->last && !is_free; k++)
            is_free = !stays(search->move[k]) &&
                      atoms[search->move[k]->from].value == atoms[search->move[i]->to].value;
        if (!is_free)
            return false;
    }
    return true;
}

static void try_last_atom(Search *search, size_t index) {
    const Atom *atom = &search->steps->atoms.items[index];
    const Step *first = &search->steps->steps.items[atom->first_step];
    for (const Step *step = first; step < first + atom->count; step++) {
        *search->work += 1 + step->effect_count / 2;
        if (stays(step) ? search->deficits || !is_context(search, index)
                        : !is_usable(search, step) || !covers_deficits(search, step))
            continue;
        search->move[search->last] = step;
        Gain gain =
            frees_values(search) ? move_check(search->checker, search->move, search->last + 1) : GAIN_NONE;
        if (gain != GAIN_NONE) {
            record(search, gain);
            return;
        }
    }
}

static bool has_other_atom(const Search *search, const uint64_t *atoms, size_t place) {
    for (size_t i = 0; i < search->last; i++)
        if (i != place && bits_has(atoms, search->atoms[i]))
            return true;
    return false;
}

/* Narrows the candidates to the atoms that can do what one step of the prefix leaves to be done. */
static bool narrow_by_step(Search *search, size_t place, size_t words) {
    const Steps *steps = search->steps;
    const Step *step = search->move[place];
    if (stays(step))
        return is_context(search, step->from) ||
               bits_intersect(search->candidates, related_to(steps, step->from), words);
    EFFECTS_EACH (effect, steps, step) {
        const uint64_t *supports = matrix_row(&steps->supports, effect->row);
        bool needs_last =
            effect->opaque ? !has_other_atom(search, supports, place) : search->slack[effect->row] < 0;
        *search->work += 1 + (int64_t)words / 4;
        if (needs_last && !bits_intersect(search->candidates, supports, words))
            return false;
    }
    return true;
}

/* The atoms below this may take the place. */
static size_t end_of_place(const Search *search, size_t place) {
    return place ? search->steps->atoms.items[search->atoms[place - 1]].first : search->steps->atoms.count;
}

static void try_last_steps(Search *search) {
    size_t end = end_of_place(search, search->last);
    size_t words = end / WORD_BITS + 1;
    memcpy(search->candidates, matrix_row(&search->open, search->last), words * sizeof(uint64_t));
    *search->work += PREFIX_WORK;
    for (size_t place = 0; place < search->last; place++)
        if (!narrow_by_step(search, place, words))
            return;
    /* Downwards, since what a move gives up is mostly implied by giving up an earlier decision. */
    while ((end = bits_end(search->candidates, end)) && !is_over(search))
        try_last_atom(search, --end);
}

static void add_slack(Search *search, const Step *step, int sign) {
    EFFECTS_EACH (effect, search->steps, step) {
        int64_t *slack = &search->slack[effect->row];
        search->deficits -= *slack < 0;
        *slack += sign * effect->best;
        search->deficits += *slack < 0;
    }
    *search->work += 1 + step->effect_count / 2;
}

static void choose_steps(Search *search, size_t place) {
    if (place == search->last) {
        try_last_steps(search);
        return;
    }
    const Atom *atom = &search->steps->atoms.items[search->atoms[place]];
    const Step *first = &search->steps->steps.items[atom->first_step];
    for (const Step *step = first; step < first + atom->count && !is_over(search); step++) {
        if (!is_usable(search, step))
            continue;
        search->move[place] = step;
        add_slack(search, step, 1);
        choose_steps(search, place + 1);
        add_slack(search, step, -1);
    }
}

/* `allowed`, unless NULL, limits the atom in the second place only. */
static void choose_atom(Search *search, size_t place, size_t atom, const uint64_t *allowed) {
    uint64_t *open = matrix_row(&search->open, place + 1);
    search->atoms[place] = atom;
    memcpy(open, matrix_row(&search->open, place), search->words * sizeof(uint64_t));
    bits_subtract(open, matrix_row(&search->set->excluded, atom), search->words);
    memset(open, 0, search->lowest * sizeof(uint64_t));
    *search->work += 2 + (int64_t)search->words / 4;
    if (place + 1 == search->last) {
        if (allowed)
            bits_intersect(open, allowed, search->words);
        choose_steps(search, 0);
        return;
    }
    size_t end = end_of_place(search, place + 1);
    BITS_EACH (next, open, end)
        if (!is_over(search) && (!allowed || bits_has(allowed, next)))
            choose_atom(search, place + 1, next, NULL);
}

/* The atoms that a path through the other places of a move can lead to. */
static void find_near(Search *search, size_t atom, uint64_t *near) {
    const Steps *steps = search->steps;
    memcpy(near, related_to(steps, atom), search->words * sizeof(uint64_t));
    size_t end = search->last > 1 ? steps->atoms.items[atom].first : 0;
    BITS_EACH (other, related_to(steps, atom), end) {
        if (other != steps->atoms.items[other].first)
            continue;
        bits_unite(near, related_to(steps, other), search->words);
        *search->work += 1 + (int64_t)search->words / 8;
    }
}

/* How far apart in the search the atoms of a long move may be if they share no term. Close ones cut most, and
 * so the budget lasts to the end of the search. */
static size_t window_of(const Search *search) {
    size_t atoms = search->steps->atoms.count;
    size_t window = atoms;
    while (search->last > 1 && (int64_t)(atoms * window * window) > search->limits.volume)
        window--;
    return window;
}

static SearchEnd search_scopes(Search *search, bool is_near, uint64_t *allowed) {
    search->stall_end = *search->work + search->limits.stall_limit;
    size_t window = is_near ? search->steps->atoms.count : window_of(search);
    BITS_EACH (atom, matrix_row(&search->open, 0), search->steps->atoms.count) {
        search->lowest = atom > window ? (atom - window + WORD_BITS / 2) / WORD_BITS : 0;
        find_near(search, atom, allowed);
        for (size_t i = 0; i < search->words && !is_near; i++)
            allowed[i] = ~allowed[i];
        choose_atom(search, 0, atom, allowed);
        if (is_over(search))
            return *search->work > search->end ? SEARCH_OUT_OF_BUDGET : SEARCH_GAVE_UP;
    }
    return SEARCH_COMPLETE;
}

/* An atom takes part if it can move, or be the context of one that can. */
static void open_atoms(Search *search) {
    const Steps *steps = search->steps;
    VEC_EACH (step, &steps->steps)
        if (!stays(step) && is_usable(search, step))
            bits_add(search->movers, step->from);
    for (size_t atom = 0; atom < steps->atoms.count; atom++) {
        bool useful = bits_has(search->movers, atom) ||
                      bits_meet(related_to(steps, atom), search->movers, search->words);
        if (useful && !bits_has(search->set->dead, atom) &&
            steps->atoms.items[atom].count <= search->limits.domain)
            bits_add(matrix_row(&search->open, 0), atom);
    }
}

static SearchEnd run(Search *search, uint64_t *room) {
    open_atoms(search);
    if (search->last == 0) {
        /* Each step is checked, and not only screened, so that the constraints that block it are counted. */
        VEC_EACH (step, &search->steps->steps) {
            search->move[0] = step;
            bool wanted = !stays(step) && !bits_has(search->set->dead, step->from) &&
                          !(search->found->count && VEC_LAST(search->found).from[0] == step->from);
            Gain gain = wanted ? move_check(search->checker, search->move, 1) : GAIN_NONE;
            if (gain != GAIN_NONE)
                record(search, gain);
        }
        return SEARCH_COMPLETE;
    }
    SearchEnd near = search_scopes(search, true, room);
    SearchEnd far = near == SEARCH_OUT_OF_BUDGET ? near : search_scopes(search, false, room);
    return far > near ? far : near;
}

SearchEnd nogood_search(Nogoods *found, MoveChecker *checker, const NogoodSet *set, size_t length,
                        SearchLimits limits) {
    const Steps *steps = checker->steps;
    BitMatrix room = matrix_new(3, steps->atoms.count);
    Search search = {.found = found,
                     .checker = checker,
                     .steps = steps,
                     .set = set,
                     .limits = limits,
                     .work = &checker->cone->work,
                     .end = checker->cone->work + limits.work,
                     .last = length - 1,
                     .words = room.words,
                     .open = matrix_new(length, steps->atoms.count),
                     .candidates = matrix_row(&room, 0),
                     .movers = matrix_row(&room, 1),
                     .slack = heap_array(steps->rows.count, sizeof(int64_t))};
    SearchEnd end = run(&search, matrix_row(&room, 2));
    free(search.open.bits);
    free(search.slack);
    free(room.bits);
    return end;
}
