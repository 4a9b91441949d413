/*
 * A stand-in for cFE that is at least as strict as the real one. Time is virtual, and one app runs at a time, so a
 * test gives the same result on every run. main.c has the protocol.
 */
#ifndef DOUBLE_H
#define DOUBLE_H

#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cfe.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define FAILED       ((int32)0xc8000001)
#define NEVER        INT64_MAX

#define IS_COMMAND    0x1000U
#define HAS_SECONDARY 0x0800U

#ifdef CFE_DOUBLE_67
#define NUMBER(id)           (id)
#define TELEMETRY_HEADER_SIZE 12
#else
#define NUMBER(id)           ((id).Value)
#define TELEMETRY_HEADER_SIZE 16
#endif

typedef struct
{
    char      name[OS_MAX_API_NAME];
    char      path[512];
    char      entry[OS_MAX_API_NAME];
    void     *module;
    pthread_t thread;
    sem_t     turn;
    bool      alive, registered, has_events, asked_to_stop;
    int64     wakes_at_us;
    int64     event_credit, credited_at_us;
} App;

extern App  *running;
extern int64 now_us;

/* Ends the test: an app did what the real cFE would refuse, cut short or punish. */
void require(bool holds, const char *rule);
void require_name(const char *name, size_t longest, const char *what);

void es_start(const char *name, const char *path, const char *entry);
void es_restart(const char *name);
void es_reset(bool power_on);
void es_stop_all(void);
void es_run_for(int64 span_us);
void es_sleep_until(int64 time_us);

void sb_deliver(const uint8 *packet, size_t size);
void sb_force(const uint8 *packet, size_t size);
void sb_flood(const uint8 *packet, size_t size, int64 span_us);
void sb_forget(const App *app);
int32 sb_receive(void **packet, size_t pipe, int32 timeout_ms);
int32 sb_transmit(const uint8 *packet);

uint32 packet_id(const void *packet);
size_t packet_size(const void *packet);

void tbl_offer(const char *name, const uint8 *image, size_t size);
void tbl_store_file(const char *path, const uint8 *image, size_t size);
void tbl_forget(const App *app);

#endif
