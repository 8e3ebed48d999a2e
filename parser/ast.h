/* A FlatZinc model as written, with names resolved. The text and JSON readers both produce it. The Model
 * owns everything in it, and does not point into its Source. Offsets count bytes of the Source's text. */
#ifndef PARSER_AST_H
#define PARSER_AST_H

#include "base/arena.h"
#include "base/intset.h"
#include "base/vec.h"

#define NO_DECL UINT32_MAX

typedef enum {
    EXPR_BOOL,      /* value */
    EXPR_INT,       /* value */
    EXPR_FLOAT,     /* real */
    EXPR_SET,       /* ranges, count: a normalised IntSet, also for `1..n` */
    EXPR_FLOAT_SET, /* no payload */
    EXPR_STRING,    /* text, without quotes and escapes */
    EXPR_DECL,      /* decl: a declared parameter, variable or array. `x[3]` is read as the element itself */
    EXPR_ARRAY,     /* items, count */
    EXPR_NAME,      /* text: an annotation without arguments, or a variable of the additions */
    EXPR_CALL,      /* call, count: an annotation with arguments */
} ExprKind;

typedef struct Expr Expr;

typedef struct {
    const char *name;
    const Expr *args;
} Call;

struct Expr {
    ExprKind kind;
    uint32_t count;
    union {
        int64_t value;
        double real;
        uint32_t decl;
        const Range *ranges;
        const char *text;
        const Expr *items;
        const Call *call;
    };
};

typedef enum { TYPE_BOOL, TYPE_INT, TYPE_FLOAT, TYPE_SET } BaseType;

/* Every array has a value: an array of variables written without one gets a scalar Decl per element,
 * named "x[1]", "x[2]" and so on, which is also how FlatZinc refers to them. */
typedef struct {
    const char *name;
    const Expr *value;  /* the right side, or NULL. An alias names the last Decl of its chain */
    const Expr *domain; /* an EXPR_SET for a bounded int or set type, of the elements in an array; or NULL */
    const Expr *shape;  /* the argument of output_array, an EXPR_ARRAY of EXPR_SET; or NULL */
    const char *path;   /* from the first mzn_path, or NULL */
    uint32_t offset;
    uint8_t type; /* a BaseType, of the elements in an array */
    bool is_var : 1;
    bool is_array : 1;
    bool introduced : 1; /* var_is_introduced */
    bool defined : 1;    /* is_defined_var */
    bool output : 1;     /* output_var or output_array */
    bool is_alias : 1;   /* an array written as the name of another; the two share their value */
    bool is_fixed : 1;   /* an array whose items all stand for literals */
} Decl;

typedef struct {
    const Expr *args;
    const char *label; /* from mzn_constraint_name, or NULL */
    const char *path;  /* from mzn_path, or NULL */
    uint32_t count;
    uint32_t predicate; /* index into Model.predicates */
    uint32_t defines;   /* the Decl that defines_var names, or NO_DECL */
    uint32_t offset;
} ConstraintItem;

typedef enum { GOAL_SATISFY, GOAL_MINIMIZE, GOAL_MAXIMIZE } Goal;

typedef struct {
    Goal goal;
    Expr objective;   /* unless the goal is GOAL_SATISFY */
    Expr annotations; /* an EXPR_ARRAY */
    uint32_t offset;
} Solve;

typedef enum { FORMAT_TEXT, FORMAT_JSON } Format;

typedef enum {
    SLOT_OPEN,    /* between two items of a text, or in an empty JSON section */
    SLOT_FOLLOWS, /* after the last member of a JSON section */
    SLOT_MISSING, /* before a key of a JSON model that lacks the section */
} SlotKind;

/* A place in the source where items can be inserted. */
typedef struct {
    SlotKind kind;
    uint32_t offset;
} Slot;

typedef struct {
    Slot arrays, variables, constraints;
    Slot predicates; /* only in a text */
} Slots;

typedef struct {
    Arena arena;
    Format format;
    VEC(Decl) decls;
    VEC(ConstraintItem) constraints;
    VEC(const char *) predicates; /* the distinct names that constraints use */
    Solve solve;
    const char *header; /* the comments before the first item; "" if there are none */
    Slots slots;
    size_t source_bytes;
    size_t expr_count, longest_list; /* how many Exprs it holds: in all, and in one array */
} Model;

void model_free(Model *model);

/* What `expr` stands for: parameters, arrays and aliases are replaced by their values until a literal, an
 * array or a variable without a value is reached. An array's items are not resolved. */
static inline const Expr *model_resolve(const Model *model, const Expr *expr) {
    while (expr->kind == EXPR_DECL && model->decls.items[expr->decl].value)
        expr = model->decls.items[expr->decl].value;
    return expr;
}

static inline IntSet expr_set(const Expr *expr) {
    return (IntSet){expr->ranges, expr->count};
}

#endif
