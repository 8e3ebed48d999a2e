/* The two runs of a race: when each may compute, and what follows when one ends. The loop in race.c feeds it
 * with events. Times are those of clock_now. */
#ifndef CLI_RACE_LANES_H
#define CLI_RACE_LANES_H

#include "cli/os/group.h"
#include "cli/race/entrants.h"

typedef struct {
    Group group;
    Entrant entrant;
    Outcome outcome;               /* its standard error as far as it is held back, and how it ended */
    int64_t interrupt_at, kill_at; /* or NO_DEADLINE */
    bool stopped;                  /* by the race, so its end is no failure */
    bool doubted;                  /* it got a signal before it had a proof, and so can have none */
} Lane;

typedef struct {
    const RaceSetup *setup;
    Shared *shared;
    Stream stream;
    Lane lanes[SIDE_COUNT];
    int64_t started;
    bool takes_turns;
    int64_t trial_end; /* until then the original may yet refuse the flag that it was given; else 0 */
    int64_t flush_at;  /* or NO_DEADLINE */
    bool signalled;    /* the caller has asked the solver to end */
    bool contradicted; /* the original's proof is false */
    bool proved;
    Side winner;
} Race;

/* `race` has its setup and shared memory, and is zeroed otherwise. `messages` is a copy of standard error. */
Status lanes_start(Race *race, int messages, Text *error);
/* Takes in what the runs have printed, notes those that ended, and acts on the time. Returns when it must be
 * called again at the latest, or NO_DEADLINE. */
int64_t lanes_advance(Race *race);
/* Hands a signal on to both. */
void lanes_signal(Race *race, int signal_number);
bool lanes_done(const Race *race);
/* Ends the stream, and returns the wait status that goes with it. */
int lanes_conclude(Race *race);
void lanes_free(Race *race);

#endif
