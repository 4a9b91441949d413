/* Executive Services: apps, their turns, the clock and the Critical Data Store. */
#include <dlfcn.h>
#include <stdarg.h>

#include "double.h"

App  *running;
int64 now_us = 777000000;

static App    apps[4];
static size_t app_count;
static sem_t  handed_back;

static struct
{
    char   name[40];
    size_t size;
    bool   written;
    uint8  data[4096];
} blocks[8];

static void give_turn(App *app)
{
    running = app;
    sem_post(&app->turn);
    sem_wait(&handed_back);
    running = NULL;
    if (!app->alive)
    {
        pthread_join(app->thread, NULL);
        sb_forget(app);
        tbl_forget(app);
        dlclose(app->module);
    }
}

void es_sleep_until(int64 time_us)
{
    App *self         = running;
    self->wakes_at_us = time_us;
    sem_post(&handed_back);
    sem_wait(&self->turn);
}

void es_run_for(int64 span_us)
{
    const int64 end_us = now_us + span_us;
    for (;;)
    {
        App *next = NULL;
        for (size_t i = 0; i < app_count; i++)
        {
            if (apps[i].alive && apps[i].wakes_at_us <= end_us && (next == NULL || apps[i].wakes_at_us < next->wakes_at_us))
            {
                next = &apps[i];
            }
        }

        const int64 until_us = next ? next->wakes_at_us : end_us;
        now_us               = until_us > now_us ? until_us : now_us;
        if (next == NULL)
        {
            return;
        }
        give_turn(next);
    }
}

static void *run_app(void *argument)
{
    App *app = argument;
    void (*entry)(void);
    sem_wait(&app->turn);
    *(void **)&entry = dlsym(app->module, app->entry);
    require(entry != NULL, "the module has no such entry point");
    entry();
    require(false, "an app must end by calling CFE_ES_ExitApp");
    return NULL;
}

static void load(App *app)
{
    /* Global, as in cFS, so that two apps with a symbol in common go wrong here too. */
    app->module = dlopen(app->path, RTLD_NOW | RTLD_GLOBAL);
    require(app->module != NULL, dlerror());
    app->alive      = true;
    app->registered = app->has_events = app->asked_to_stop = false;
    sem_init(&app->turn, 0, 0);
    pthread_create(&app->thread, NULL, run_app, app);
    give_turn(app);
}

static void stop(App *app)
{
    /* cFE kills an app that has not left its loop after 5 s. */
    app->asked_to_stop = true;
    for (int waited = 0; app->alive; waited++)
    {
        require(waited < 50, "an app must reach CFE_ES_RunLoop within 5 s");
        es_run_for(100000);
    }
}

void es_start(const char *name, const char *path, const char *entry)
{
    require_name(name, OS_MAX_API_NAME - 1, "an app's name holds 19 characters");
    require_name(entry, OS_MAX_API_NAME - 1, "an entry point's name holds 19 characters");
    require_name(strrchr(path, '/') + 1, OS_MAX_FILE_NAME - 1, "a file's name holds 19 characters");
    require(app_count < COUNT(apps) && strlen(path) < sizeof(apps[0].path), "too many apps, or too long a path");
    if (app_count == 0)
    {
        sem_init(&handed_back, 0, 0);
    }

    App *app = &apps[app_count++];
    strcpy(app->name, name);
    strcpy(app->path, path);
    strcpy(app->entry, entry);
    load(app);
}

void es_restart(const char *name)
{
    for (size_t i = 0; i < app_count; i++)
    {
        if (strcmp(apps[i].name, name) == 0)
        {
            stop(&apps[i]);
            load(&apps[i]);
        }
    }
}

void es_stop_all(void)
{
    for (size_t i = 0; i < app_count; i++)
    {
        stop(&apps[i]);
    }
}

void es_reset(bool power_on)
{
    es_stop_all();
    if (power_on)
    {
        memset(blocks, 0, sizeof(blocks));
    }
    for (size_t i = 0; i < app_count; i++)
    {
        load(&apps[i]);
    }
}

#ifdef CFE_DOUBLE_67
int32 CFE_ES_RegisterApp(void)
{
    running->registered = true;
    return CFE_SUCCESS;
}

void CFE_PSP_GetTime(OS_time_t *Time)
{
    Time->seconds   = (uint32)(now_us / 1000000);
    Time->microsecs = (uint32)(now_us % 1000000);
}
#else
void CFE_PSP_GetTime(OS_time_t *Time)
{
    Time->ticks = now_us * 10;
}

int64 OS_TimeGetTotalMicroseconds(OS_time_t Time)
{
    return Time.ticks / 10;
}
#endif

bool CFE_ES_RunLoop(uint32 *RunStatus)
{
    if (*RunStatus == CFE_ES_RunStatus_APP_RUN && running->asked_to_stop)
    {
        *RunStatus = CFE_ES_RunStatus_APP_EXIT;
    }
    return *RunStatus == CFE_ES_RunStatus_APP_RUN;
}

void CFE_ES_ExitApp(uint32 ExitStatus)
{
    printf("event\tCFE_ES\t0\t0\t%s exited with status %u\n", running->name, (unsigned)ExitStatus);
    running->alive = false;
    sem_post(&handed_back);
    pthread_exit(NULL);
}

void CFE_ES_PerfLogEntry(uint32 Id)
{
    require(Id >= 32 && Id < 128, "an app's performance id is from 32 to 127");
}

void CFE_ES_PerfLogExit(uint32 Id)
{
    CFE_ES_PerfLogEntry(Id);
}

int32 CFE_ES_WriteToSysLog(const char *Format, ...)
{
    va_list arguments;
    va_start(arguments, Format);
    vfprintf(stderr, Format, arguments);
    va_end(arguments);
    return CFE_SUCCESS;
}

int32 CFE_ES_RegisterCDS(CFE_ES_CDSHandle_t *Handle, size_t Size, const char *Name)
{
    char   full[sizeof(blocks[0].name)];
    uint32 i = 0;
    require_name(Name, 15, "a block's name holds 15 characters");
    require(Size > 0 && Size <= sizeof(blocks[0].data), "a block's size is out of range");
    snprintf(full, sizeof(full), "%s.%s", running->name, Name);
    while (blocks[i].size > 0 && strcmp(blocks[i].name, full) != 0)
    {
        require(++i < COUNT(blocks), "too many blocks");
    }

    NUMBER(*Handle) = i + 1;
    if (blocks[i].size == Size)
    {
        return CFE_ES_CDS_ALREADY_EXISTS;
    }
    strcpy(blocks[i].name, full);
    blocks[i].size    = Size;
    blocks[i].written = false;
    return CFE_SUCCESS;
}

static size_t block_of(CFE_ES_CDSHandle_t handle)
{
    require(NUMBER(handle) >= 1 && NUMBER(handle) <= COUNT(blocks), "the block was never registered");
    return NUMBER(handle) - 1;
}

int32 CFE_ES_CopyToCDS(CFE_ES_CDSHandle_t Handle, CFE_DOUBLE_CONST void *Data)
{
    const size_t i = block_of(Handle);
    memcpy(blocks[i].data, Data, blocks[i].size);
    blocks[i].written = true;
    return CFE_SUCCESS;
}

int32 CFE_ES_RestoreFromCDS(void *Data, CFE_ES_CDSHandle_t Handle)
{
    const size_t i = block_of(Handle);
    memcpy(Data, blocks[i].data, blocks[i].size);
    return blocks[i].written ? CFE_SUCCESS : FAILED;
}
