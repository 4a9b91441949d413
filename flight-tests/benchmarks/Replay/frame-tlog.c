/* The least that any reader of a tlog must do: find each frame and test its checksum, a byte at a time.
 * Usage: frame-tlog SEEDS LOG, where SEEDS holds the checksum seed of each id below 65536. Prints the number of good frames. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { STAMP = 8, LONGEST_RECORD = STAMP + 280, WINDOW = 1 << 17 };

static uint8_t seeds[65536];
static uint8_t window[WINDOW + LONGEST_RECORD];

static uint16_t add(uint16_t sum, uint8_t byte)
{
    uint8_t mixed = (uint8_t)(byte ^ sum);
    mixed = (uint8_t)(mixed ^ (mixed << 4));
    return (uint16_t)((sum >> 8) ^ (mixed << 8) ^ (mixed << 3) ^ (mixed >> 4));
}

/* The size of the good frame that starts here, or 0. */
static size_t good_frame(const uint8_t *frame)
{
    const int version2 = frame[0] == 0xFD;
    const size_t end = (version2 ? 10U : 6U) + frame[1];
    uint16_t sum = 0xFFFF;
    if (!version2 && frame[0] != 0xFE) {
        return 0;
    }
    for (size_t i = 1; i < end; i++) {
        sum = add(sum, frame[i]);
    }
    sum = add(sum, seeds[version2 ? frame[7] | frame[8] << 8 : frame[5]]);
    return sum == (frame[end] | frame[end + 1] << 8) ? end + 2 + (version2 && (frame[2] & 1) ? 13U : 0U) : 0;
}

int main(int argc, char **argv)
{
    FILE *table = argc == 3 ? fopen(argv[1], "rb") : NULL;
    FILE *tlog = table != NULL && fread(seeds, sizeof seeds, 1, table) == 1 ? fopen(argv[2], "rb") : NULL;
    size_t held = 0;
    long frames = 0;
    if (tlog == NULL) {
        return 2;
    }
    for (int more = 1; more;) {
        size_t at = 0;
        held += fread(window + held, 1, WINDOW - held, tlog);
        more = held == WINDOW;
        while (at + (more ? (size_t)LONGEST_RECORD : (size_t)STAMP) < held) {
            const size_t size = good_frame(window + at + STAMP);
            frames += size > 0;
            at += size > 0 ? STAMP + size : 1;
        }
        held = at < held ? held - at : 0;
        memmove(window, window + at, held);
    }
    printf("%ld\n", frames);
    return 0;
}
