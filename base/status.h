/* The exit statuses of the program, which are also the results of its fallible steps. */
#ifndef BASE_STATUS_H
#define BASE_STATUS_H

typedef enum {
    STATUS_DONE = 0,
    STATUS_BAD_INPUT = 1,
    STATUS_BAD_USAGE = 2,
    STATUS_FAILURE = 3,       /* I/O or resources */
    STATUS_CONTRADICTION = 4, /* also a refuted constraint */
    STATUS_UNDECIDED = 5,
} Status;

#endif
