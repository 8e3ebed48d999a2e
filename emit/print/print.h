/* Terms in the modeller's names and MiniZinc's syntax, plus `lex` and `position` unless for pasting. What is
 * printed has the term's value wherever each decision is inside its domain. A Printer borrows the problem and
 * the outline; its owner calls printer_free.
 */
#ifndef EMIT_PRINT_PRINT_H
#define EMIT_PRINT_PRINT_H

#include "emit/print/constants.h"
#include "emit/print/naming.h"

/* What a pasted model declares starts with this. */
#define PASTED_PREFIX "dom_"

/* MiniZinc's globals, each of which is in the file of its name. */
typedef enum { PRINTED_LEX_LESSEQ, PRINTED_LEX_LESS, PRINTED_VALUE_PRECEDE, PRINTED_COUNT } PrintedGlobal;

const char *printed_global_name(PrintedGlobal global);

/* A constant array that was printed under a made-up name, which the reader must be told. */
typedef struct {
    UT_hash_handle hh;
    ConstantArray array;
    const char *name;
} Legend;

typedef struct {
    Problem *problem;
    Naming names;
    Constants constants;
    Arena arena;
    Legend *legend; /* in the order of first use */

    /* If set, the text must compile inside the model, so arrays whose type is not known go by aliases. */
    bool pasting;
    const char **aliases; /* per entity: the alias if one was printed, else NULL */
    unsigned globals;     /* the set of those that were printed */

    Text *out;
    size_t end;
    bool cut;     /* the text passed its limit, and ends in "..." */
    bool foreign; /* it holds a name or an operator that the model does not have */
} Printer;

/* How tightly the surroundings bind; a looser expression gets parentheses. */
typedef enum { BIND_NONE, BIND_LOGIC, BIND_COMPARISON, BIND_SUM, BIND_PRODUCT, BIND_ATOM } Binding;

void printer_make(Printer *printer, Problem *problem, const Outline *outline);
void printer_free(Printer *printer);

/* ---- Text (print.c) ---- */

/* What follows is appended to `out`, and cut after about `limit` bytes. Clears `cut` and `foreign`. */
void print_start(Printer *printer, Text *out, size_t limit);
void print_text(Printer *printer, const char *text);
void print_int(Printer *printer, int64_t value);
/* Prints `text`, a parenthesis, if an expression that binds as `own` needs one where it stands. */
void print_bracket(Printer *printer, Binding own, Binding around, const char *text);
void print_ranges(Printer *printer, const Range *ranges, size_t count);
/* These two print members of the enum, unless that is NULL. */
void print_member(Printer *printer, const Enumeration *enumeration, int64_t value);
void print_set(Printer *printer, const Enumeration *enumeration, IntSet set);
/* The enum of the values of a modeller's integer variable, or NULL. */
const Enumeration *enumeration_of(const Printer *printer, const Term *term);
/* The items in square brackets, without their shape. */
void print_constants(Printer *printer, const ConstantArray *array);
/* The same as a call of array1d or array2d. */
void print_shaped(Printer *printer, const ConstantArray *array);
/* The name of an array that any integers are to index. */
void print_entity(Printer *printer, const Entity *entity);
/* An item or a slice of it, or with NULL the whole. */
void print_indexed(Printer *printer, const Entity *entity, const Shape *indices);
void print_variable(Printer *printer, uint32_t decl);
/* The name of the array, which enters the legend if it has none. */
void print_array_name(Printer *printer, const ConstantArray *array);

/* ---- Numbers (value.c) ---- */

void print_value(Printer *printer, const Term *term, Binding around);
void print_lookup(Printer *printer, const Indexing *lookup);
/* Decisions, separated by commas. A whole array is shortened to its name, a long run to its ends. */
void print_decisions(Printer *printer, const uint32_t *decisions, size_t count);

/* ---- Arrays of variables (lists.c) ---- */

/* Whether the terms, of which there are some, are a block of one array in its own order. */
bool is_slice(const Printer *printer, const Terms *items);
/* As a slice, or else in square brackets. With `flat`, the array has one dimension. */
void print_list(Printer *printer, const Terms *items, bool flat);

/* ---- Sums (sum.c) ---- */

typedef enum { COMPARE_LE, COMPARE_GE, COMPARE_LT, COMPARE_GT, COMPARE_EQ, COMPARE_NE } Comparator;

/* A term that is a sum, a table or a single addend. */
void print_sum(Printer *printer, const Part *parts, size_t count, int64_t constant, Binding around);
/* Compares a sum with a constant, and moves the negative addends to the other side. */
void print_relation(Printer *printer, const Part *parts, size_t count, Comparator relation, int64_t constant);

/* ---- Conditions (truth.c, orderings.c) ---- */

/* That the Boolean term has the value `wanted`. */
void print_truth(Printer *printer, const Term *term, bool wanted, Binding around);
/* The same for a whole constraint. Only that may be a global in a pasted text, since MiniZinc cannot reify
 * all. */
void print_constraint(Printer *printer, const Term *term, bool wanted);
/* Prints a lexicographic comparison or a value precedence, unless for pasting; returns whether it did. */
bool print_order(Printer *printer, const Term *term, bool wanted, Binding around);
/* Whether the condition is printed as one of MiniZinc's globals. */
bool prints_as_global(Printer *printer, const Term *term, bool wanted);
/* Whether the term reads better as a condition than as a number. */
bool prints_as_truth(const Printer *printer, const Term *term);
/* Whether the term is a variable or a global of MiniZinc's type bool. */
bool is_proposition(const Printer *printer, const Term *term);
/* Prints the term by a name if it has one that reads better than its parts. */
bool print_named(Printer *printer, const Term *term, Binding around);

#endif
