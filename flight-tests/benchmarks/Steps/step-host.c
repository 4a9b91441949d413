/*
 * Times a monitor that has Copilot's interface. Each byte of the input file is a step: p is bit 0, and q is bit 1.
 *   host INPUT FIRINGS   prints the mean step in nanoseconds, and writes a byte for each step of the first pass: 1 if a handler ran
 *   host INPUT           prints the longest single step
 */
#define _POSIX_C_SOURCE 200809L
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <time.h>

#include "m.h"

#define STEPS (1 << 17)

bool p;
bool q;

static uint8_t input[STEPS];
static uint8_t firings[STEPS];
static double least[STEPS];
static uint8_t has_fired;

void fired(void)
{
    has_fired = 1;
}

static double now_ns(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static void feed(int i)
{
    p = (input[i] & 1) != 0;
    q = (input[i] & 2) != 0;
    has_fired = 0;
    step();
    firings[i] = has_fired;
}

static double pass_ns(void)
{
    const double start = now_ns(CLOCK_THREAD_CPUTIME_ID);
    for (int i = 0; i < STEPS; i++) {
        feed(i);
    }
    return now_ns(CLOCK_THREAD_CPUTIME_ID) - start;
}

/* Each step keeps its least time over the passes, which leaves out the interruptions. */
static double longest_ns(void)
{
    double longest = 0;
    for (int pass = 0; pass < 10; pass++) {
        for (int i = 0; i < STEPS; i++) {
            const double start = now_ns(CLOCK_MONOTONIC);
            feed(i);
            const double took = now_ns(CLOCK_MONOTONIC) - start;
            least[i] = pass == 0 || took < least[i] ? took : least[i];
        }
    }
    for (int i = 0; i < STEPS; i++) {
        longest = least[i] > longest ? least[i] : longest;
    }
    return longest;
}

int main(int count, char **arguments)
{
    FILE *file = count > 1 ? fopen(arguments[1], "rb") : NULL;
    if (file == NULL) {
        return 2;
    }
    const size_t steps = fread(input, 1, STEPS, file);
    if (fclose(file) != 0 || steps != STEPS) {
        return 2;
    }
    if (count == 2) {
        printf("%f\n", longest_ns());
        return 0;
    }

    double best = pass_ns();
    file = fopen(arguments[2], "wb");
    if (file == NULL) {
        return 2;
    }
    fwrite(firings, 1, STEPS, file);
    for (double spent = best; spent < 5e7;) {
        const double took = pass_ns();
        best = took < best ? took : best;
        spent += took;
    }
    printf("%f\n", best / STEPS);
    return fclose(file);
}
