/* The same inputs on every machine, small often enough to cross a rule's thresholds both ways. Prints each change of verdict. */
#include "any.h"

#include <inttypes.h>
#include <stdio.h>

static uint64_t seed = 1u;
static int64_t now_us;
static int turns;
static int latest[1024];

static uint64_t next(void)
{
    seed ^= seed << 13;
    seed ^= seed >> 7;
    seed ^= seed << 17;
    return seed;
}

bool goes_on(void)
{
    now_us += (int64_t)(next() % 1000000u);
    return turns++ < 5000;
}

bool any_truth(void) { return next() % 4u == 0u; }
int64_t any_time(void) { return now_us; }

uint64_t any_integer(void)
{
    const uint64_t dropped = any_truth() ? next() % 64u : 58u + next() % 6u;
    return next() >> dropped;
}

double any_real(void)
{
    const double size = (double)(uint32_t)any_integer() / 4.0;
    return any_truth() ? -size : size;
}

void any_bytes(uint8_t *bytes, size_t count)
{
    const bool is_sparse = any_truth();
    for (size_t i = 0; i < count; i++) {
        bytes[i] = is_sparse && !any_truth() ? 0u : (uint8_t)next();
    }
}

void tell(int trigger, int64_t step, int64_t time_us, int verdict)
{
    if (verdict != latest[trigger]) {
        latest[trigger] = verdict;
        printf("trigger %d step %" PRId64 " at %" PRId64 " verdict %d\n", trigger, step, time_us, verdict);
    }
}

int main(void)
{
    exercise();
    return 0;
}
