/* For Frama-C, to which a volatile variable holds any value of its type: NaN and the infinities too. */
#include "any.h"

#include <__fc_builtin.h>

static volatile uint64_t integer;
static volatile double real;

bool goes_on(void) { return integer != 0u; }
bool any_truth(void) { return integer != 0u; }
uint64_t any_integer(void) { return integer; }
double any_real(void) { return real; }
int64_t any_time(void) { return (int64_t)integer; }
void any_bytes(uint8_t *bytes, size_t count) { Frama_C_make_unknown((char *)bytes, count); }

void tell(int trigger, int64_t step, int64_t time_us, int verdict)
{
    (void)trigger, (void)step, (void)time_us, (void)verdict;
}

int main(void)
{
    /* Not every monitor needs these, and the test counts the functions that are reached. */
    uint8_t byte;
    any_bytes(&byte, 1u);
    (void)any_real();
    (void)any_integer();
    (void)any_truth();

    exercise();
    return 0;
}
