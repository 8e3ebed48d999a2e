/* Minimising by two reversals (Brzozowski). Each numbers the states in the order in which it finds them, so
 * the result depends on the language alone. */
#include "ir/term/automaton.h"

#include "ir/term/globals.h"
#include "ir/term/value_map.h"

#include <string.h>

enum { STATE_LIMIT = 128, TRANSITION_LIMIT = 2048 };
enum { MINIMAL = 1 }; /* the tag of an automaton in normal form */

typedef struct {
    uint64_t words[STATE_LIMIT / 64];
} States;

static bool has_state(const States *set, int64_t state) {
    return state && set->words[(state - 1) / 64] >> (state - 1) % 64 & 1;
}

static void add_state(States *set, int64_t state) {
    set->words[(state - 1) / 64] |= UINT64_C(1) << (state - 1) % 64;
}

/* The number of the set among those found, to which it is added; 0 for the empty set, -1 for one too many. */
static int64_t number_of(States *found, int64_t *count, States set) {
    if (memcmp(&set, &(States){{0}}, sizeof set) == 0)
        return 0;
    for (int64_t i = 0; i < *count; i++)
        if (memcmp(&found[i], &set, sizeof set) == 0)
            return i + 1;
    if (*count == STATE_LIMIT)
        return -1;
    found[*count] = set;
    return ++*count;
}

static bool is_small(int64_t states, int64_t symbols) {
    return states <= STATE_LIMIT && states * symbols <= TRANSITION_LIMIT;
}

bool automaton_reverse(Store *store, Automaton *automaton) {
    int64_t symbols = automaton->symbols;
    if (!is_small(automaton->states, symbols))
        return false;
    States found[STATE_LIMIT] = {{{0}}};
    for (int64_t state = 1; state <= automaton->states; state++)
        if (automaton->accepting[state - 1])
            add_state(&found[0], state);
    int64_t *next = arena_take(&store->scratch, TRANSITION_LIMIT, sizeof(int64_t));
    int64_t *accepting = arena_take(&store->scratch, STATE_LIMIT, sizeof(int64_t));
    int64_t count = 1;
    for (int64_t i = 0; i < count; i++) {
        accepting[i] = has_state(&found[i], automaton->start);
        store->work += symbols * (automaton->states + count) / 4;
        for (int64_t symbol = 1; symbol <= symbols; symbol++) {
            States before = {{0}};
            for (int64_t state = 1; state <= automaton->states; state++)
                if (has_state(&found[i], automaton_step(automaton, state, symbol)))
                    add_state(&before, state);
            int64_t number = number_of(found, &count, before);
            if (number < 0 || !is_small(count, symbols))
                return false;
            next[i * symbols + symbol - 1] = number;
        }
    }
    *automaton = (Automaton){count, symbols, 1, next, accepting};
    return true;
}

/* The automaton whose symbol i + 1 acts as `symbols[i]` does in the given one. */
static Automaton over_symbols(Store *store, const Automaton *given, const Integers *symbols) {
    Automaton result = *given;
    int64_t *next = ARENA_NEW(&store->scratch, int64_t, (size_t)given->states * symbols->count);
    result.next = next;
    result.symbols = (int64_t)symbols->count;
    for (int64_t state = 1; state <= given->states; state++)
        VEC_EACH (symbol, symbols)
            *next++ = automaton_step(given, state, *symbol);
    store->work += given->states * result.symbols / 4;
    return result;
}

/* From 1; a new symbol is appended. */
static int64_t place_of(Integers *symbols, int64_t symbol) {
    for (size_t i = 0; i < symbols->count; i++)
        if (symbols->items[i] == symbol)
            return (int64_t)i + 1;
    VEC_PUSH(symbols, symbol);
    return (int64_t)symbols->count;
}

static int64_t first_alike(const Automaton *automaton, int64_t symbol) {
    int64_t like = 1;
    for (int64_t state = 1; state <= automaton->states && like < symbol;) {
        bool same = automaton_step(automaton, state, like) == automaton_step(automaton, state, symbol);
        state = same ? state + 1 : 1;
        like += !same;
    }
    return like;
}

/* A word whose items are constants, or one function of their decisions. */
typedef struct {
    const Term **items;
    size_t count;
    ValueMap map;
} Word;

static bool read_word(Store *store, Word *word) {
    const Term **open = ARENA_NEW(&store->scratch, const Term *, word->count);
    size_t count = 0;
    for (size_t i = 0; i < word->count; i++)
        if (word->items[i]->op != OP_CONST)
            open[count++] = word->items[i];
    return count && value_map_read(&word->map, store, open, count);
}

/* The symbols that can occur: by the values that stand for them, then the constants. */
static Integers symbols_of(const Word *word) {
    Integers symbols = {0};
    for (size_t v = 0; v < word->map.count; v++)
        if (word->map.known[v])
            place_of(&symbols, word->map.image[v]);
    for (size_t i = 0; i < word->count && symbols.count <= TRANSITION_LIMIT; i++)
        if (word->items[i]->op == OP_CONST)
            place_of(&symbols, word->items[i]->constant);
    return symbols;
}

static bool are_all_in_order(const Integers *symbols, int64_t count) {
    for (size_t i = 0; i < symbols->count; i++)
        if (symbols->items[i] != (int64_t)i + 1)
            return false;
    return (int64_t)symbols->count == count;
}

/* The automaton is over the places of `symbols`. Those that act alike become one, in it and in the word. */
static void merge_symbols(Store *store, Automaton *automaton, Word *word, Integers *symbols) {
    Integers kept = {0};
    int64_t *classes = ARENA_NEW(&store->scratch, int64_t, symbols->count + 1);
    for (int64_t symbol = 1; symbol <= automaton->symbols; symbol++)
        classes[symbol] = place_of(&kept, first_alike(automaton, symbol));
    store->work += automaton->symbols * automaton->symbols;
    *automaton = over_symbols(store, automaton, &kept);
    VEC_FREE(&kept);
    int64_t by_value[SMALL_SPAN];
    for (size_t v = 0; v < word->map.count; v++)
        by_value[v] = word->map.known[v] ? classes[place_of(symbols, word->map.image[v])] : 0;
    const Data *table = store_data(store, by_value, word->map.count);
    for (size_t i = 0; i < word->count; i++) {
        const Term *item = word->items[i];
        word->items[i] = item->op == OP_CONST
                             ? term_const(store, classes[place_of(symbols, item->constant)])
                             : term_lookup(store, term_decision(store, item), word->map.lo, table);
    }
}

/* A word is read from the end that has the lower decision. */
static bool is_backwards(const Term *list) {
    for (size_t i = 0; 2 * i + 1 < list->count; i++) {
        const Term *front = term_part(list, i);
        const Term *back = term_part(list, list->count - 1 - i);
        int order = compare64(front->arity ? front->support[0] : UINT32_MAX,
                              back->arity ? back->support[0] : UINT32_MAX);
        if (order)
            return order > 0;
    }
    return false;
}

static const Term *interned(Store *store, const Automaton *automaton) {
    size_t states = (size_t)automaton->states;
    size_t transitions = states * (size_t)automaton->symbols;
    int64_t *values = ARENA_NEW(&store->scratch, int64_t, 3 + transitions + states);
    values[0] = automaton->states;
    values[1] = automaton->symbols;
    values[2] = automaton->start;
    memcpy(values + 3, automaton->next, transitions * sizeof(int64_t));
    memcpy(values + 3 + transitions, automaton->accepting, states * sizeof(int64_t));
    return term_opaque(store, MINIMAL, values, 3 + transitions + states);
}

void regular_absorb(Store *store, const Term **parts) {
    Automaton automaton = automaton_of(parts[1]->data);
    if (automaton.states > STATE_LIMIT || store->work >= store->tabulation_end)
        return;
    bool backwards = is_backwards(parts[0]);
    Word word = {.items = ARENA_NEW(&store->scratch, const Term *, parts[0]->count),
                 .count = parts[0]->count};
    for (size_t i = 0; i < word.count; i++)
        word.items[i] = term_part(parts[0], backwards ? word.count - 1 - i : i);
    bool is_mapped = read_word(store, &word);
    Integers symbols = is_mapped ? symbols_of(&word) : (Integers){0};
    bool changes = backwards || parts[1]->constant != MINIMAL ||
                   (is_mapped && !are_all_in_order(&symbols, automaton.symbols));
    changes &= is_small(automaton.states, (int64_t)symbols.count);
    if (changes && is_mapped)
        automaton = over_symbols(store, &automaton, &symbols);
    for (int pass = 0; pass < 2 + backwards && changes; pass++)
        changes = automaton_reverse(store, &automaton);
    if (changes && is_mapped)
        merge_symbols(store, &automaton, &word, &symbols);
    VEC_FREE(&symbols);
    if (!changes)
        return;
    parts[0] = term_list(store, word.items, word.count);
    parts[1] = interned(store, &automaton);
}
