/* Event Services. */
#include <stdarg.h>

#include "double.h"

#define BURST      32
#define PER_SECOND 15
#define COST       1000000

int32 CFE_EVS_Register(CFE_DOUBLE_CONST void *Filters, uint16 Count, uint16 Scheme)
{
#ifdef CFE_DOUBLE_67
    require(running->registered, "CFE_ES_RegisterApp comes first");
#endif
    require(Count <= 8 && (Filters != NULL || Count == 0) && Scheme == CFE_EVS_EventFilter_BINARY, "an app has up to 8 binary filters");
    running->has_events     = true;
    running->event_credit   = BURST * COST;
    running->credited_at_us = now_us;
    return CFE_SUCCESS;
}

int32 CFE_EVS_SendEvent(uint16 Id, uint16 Type, const char *Format, ...)
{
    char    text[CFE_MISSION_EVS_MAX_MESSAGE_LENGTH];
    va_list arguments;
    va_start(arguments, Format);
    const int length = vsnprintf(text, sizeof(text), Format, arguments);
    va_end(arguments);
    require(running->has_events, "CFE_EVS_Register comes before any event");
    require(Type >= CFE_EVS_EventType_DEBUG && Type <= CFE_EVS_EventType_CRITICAL, "no such type of event");
    require(length < (int)sizeof(text), "an event's text holds 121 characters");

    const int64 credit      = running->event_credit + (now_us - running->credited_at_us) * PER_SECOND;
    running->event_credit   = (credit < BURST * COST ? credit : BURST * COST) - COST;
    running->credited_at_us = now_us;
    require(running->event_credit >= 0, "an app that sends over 32 events at once, or over 15 a second, is silenced");

    printf("event\t%s\t%u\t%u\t%s\n", running->name, Id, Type, text);
    return CFE_SUCCESS;
}
