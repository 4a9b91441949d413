/* What host.c needs to know of each monitor under test. Generated code fills in a table of these. */
#ifndef HOST_H
#define HOST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* One scalar inside a struct. Its kind is 'i' (signed), 'u' (unsigned), 'f' (floating) or 'h' (whether an argument has a value). */
typedef struct {
    size_t offset;
    size_t size;
    char kind;
} leaf_t;

#define LEAF(type, member, kind) {offsetof(type, member), sizeof(((type *)0)->member), kind}

typedef struct {
    size_t state_size;
    size_t inputs_size;
    const leaf_t *inputs;
    void (*reset)(void *state, void *inputs);
    void (*mark)(void *inputs, int input, int32_t slot, int64_t time_us);
    bool (*advance)(void *state, void *inputs, int64_t time_us);

    /* Prints the counts of faults, and every verdict that can be taken. */
    void (*tell)(void *state, bool finishes);
} monitor_t;

extern const monitor_t *const monitors[];

void print_faults(uint32_t all, uint32_t of_rooms);
void print_verdict(int trigger, int64_t step, int64_t time_us, int verdict, const void *report, const leaf_t *arguments);

#endif
