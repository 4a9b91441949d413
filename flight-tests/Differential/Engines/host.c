/*
 * Plays a script to generated monitors, and prints what they say. Each line of the script is a letter and three numbers:
 *   r MONITOR   reset it                  w LEAF BITS          write part of an input
 *   a TIME      advance                   m INPUT SLOT TIME    mark an input
 *   f           finish the run
 * Values travel as 64 bits in decimal, so that neither byte order nor printf's rounding matters.
 */
#include "host.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef union {
    uint8_t u8;
    uint16_t u16;
    uint32_t u32;
    int8_t i8;
    int16_t i16;
    int32_t i32;
    int64_t i64;
    float single;
    double twice;
} scalar_t;

static void store(char *record, leaf_t leaf, int64_t bits)
{
    scalar_t value;
    value.i64 = bits;
    if (leaf.kind == 'f' && leaf.size == 4) {
        const float narrow = (float)value.twice;
        value.single = narrow;
    } else if (leaf.size == 1) {
        value.u8 = (uint8_t)bits;
    } else if (leaf.size == 2) {
        value.u16 = (uint16_t)bits;
    } else if (leaf.size == 4) {
        value.u32 = (uint32_t)bits;
    }
    memcpy(record + leaf.offset, &value, leaf.size);
}

static int64_t load(const char *record, leaf_t leaf)
{
    scalar_t value = {0};
    memcpy(&value, record + leaf.offset, leaf.size);
    if (leaf.kind == 'f' && leaf.size == 4) {
        const double wide = (double)value.single;
        value.twice = wide;
        return value.i64;
    }
    switch (leaf.size) {
    case 1:
        return leaf.kind == 'i' ? (int64_t)value.i8 : (int64_t)value.u8;
    case 2:
        return leaf.kind == 'i' ? (int64_t)value.i16 : (int64_t)value.u16;
    case 4:
        return leaf.kind == 'i' ? (int64_t)value.i32 : (int64_t)value.u32;
    default:
        return value.i64;
    }
}

void print_faults(uint32_t all, uint32_t of_rooms)
{
    printf("faults %" PRIu32 " %" PRIu32 "\n", all, of_rooms);
}

void print_verdict(int trigger, int64_t step, int64_t time_us, int verdict, const void *report, const leaf_t *arguments)
{
    printf("verdict %d %" PRId64 " %" PRId64 " %d", trigger, step, time_us, verdict);
    for (; arguments != NULL && arguments->size > 0; arguments++) {
        printf("%s%" PRId64, arguments->kind == 'h' ? ";" : " ", load(report, *arguments));
    }
    putchar('\n');
}

static void play(FILE *script, const monitor_t *monitor, void *state, void *inputs)
{
    char command;
    int64_t a, b, c;

    /* A reset must not depend on what was in the memory. */
    memset(state, 0xA5, monitor->state_size);
    memset(inputs, 0xA5, monitor->inputs_size);
    monitor->reset(state, inputs);
    while (fscanf(script, " %c %" SCNd64 " %" SCNd64 " %" SCNd64, &command, &a, &b, &c) == 4 && command != 'f') {
        if (command == 'w') {
            store(inputs, monitor->inputs[a], b);
        } else if (command == 'm') {
            monitor->mark(inputs, (int)a, (int32_t)b, c);
        } else if (monitor->advance(state, inputs, a)) {
            printf("step %" PRId64 "\n", a);
            monitor->tell(state, false);
        }
    }
    puts("finish");
    monitor->tell(state, true);
}

int main(int count, char **arguments)
{
    FILE *script = count == 2 ? fopen(arguments[1], "r") : NULL;
    int number;
    if (script == NULL) {
        return EXIT_FAILURE;
    }
    while (fscanf(script, " r %d 0 0", &number) == 1) {
        /* Each has a block of its own, so that the address sanitizer sees a step outside it. */
        void *state = malloc(monitors[number]->state_size);
        void *inputs = malloc(monitors[number]->inputs_size);
        if (state == NULL || inputs == NULL) {
            abort();
        }
        puts("monitor");
        fflush(stdout);
        play(script, monitors[number], state, inputs);
        free(state);
        free(inputs);
    }
    return fclose(script);
}
