/* The families of mappings: the paper's Table 2, value moves, and reflections. */
#ifndef MAPPINGS_FAMILY_H
#define MAPPINGS_FAMILY_H

typedef enum {
    FAMILY_VAR_PERM,
    FAMILY_VAR_SWAP,
    FAMILY_ROW_SWAP,
    FAMILY_COL_SWAP,
    FAMILY_SHIFT_SUB_SEQ,
    FAMILY_FLIP_SUB_SEQ,
    FAMILY_VAL_PERM,
    FAMILY_SHIFT_VAL,
    FAMILY_VALUE_MOVE,
    FAMILY_REFLECT,
    FAMILY_COUNT,
} Family;

/* A set of families has bit `1 << family` for each. */
enum { ALL_FAMILIES = (1 << FAMILY_COUNT) - 1 };

/* The name in --mappings and in reports. */
static inline const char *family_name(Family family) {
    static const char *const names[FAMILY_COUNT] = {"var_perm",      "var_swap",     "row_swap", "col_swap",
                                                    "shift_sub_seq", "flip_sub_seq", "val_perm", "shift_val",
                                                    "value_move",    "reflect"};
    return names[family];
}

#endif
