/* A host as one is written for Copilot 3. It knows nothing of Flight Monitor. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "twin_types.h"
#include "twin.h"

struct battery pack;
float cells[4];
bool armed;

static int now;

void hot(struct battery *whole, float each[4], uint16_t volts[3], uint32_t total)
{
    printf("%d hot %d %d %g %g %d %d\n", now, whole->temp, whole->volts[2], each[0], each[3], volts[1], (int)total);

    /* The step works on copies, so this changes nothing until the next. */
    cells[1] = 0.0f;
}

void sagging(float cell)
{
    printf("%d sagging %g\n", now, cell);
}

void disarmed(void)
{
    printf("%d disarmed\n", now);
}

int main(void)
{
    uint32_t seed = 1u;
    for (now = 0; now < 2000; now++) {
        seed = seed * 1664525u + 1013904223u;
        pack.temp = (int16_t)((int)(seed >> 25) - 40);
        armed = (seed >> 20) % 3u != 0u;
        for (int i = 0; i < 4; i++) {
            cells[i] = (float)((seed >> (8 + 3 * i)) % 16u) / 4.0f;
            pack.volts[i % 3] = (uint16_t)(seed >> (10 + i));
        }
        step();
    }
    return 0;
}
