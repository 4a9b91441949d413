/* Where a monitor's exercise gets its inputs, and where it puts its verdicts. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

bool goes_on(void);
bool any_truth(void);
uint64_t any_integer(void);
double any_real(void);
int64_t any_time(void);
void any_bytes(uint8_t *bytes, size_t count);
void tell(int trigger, int64_t step, int64_t time_us, int verdict);

/* Written by the test: resets the monitor, and feeds and steps it while goes_on. */
void exercise(void);
