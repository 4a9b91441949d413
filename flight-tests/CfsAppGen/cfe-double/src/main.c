/*
 * Reads one order from each line, with tabs between its words, and answers with "event" and "packet" lines, then "ok".
 *
 *   start NAME MODULE ENTRY   load an app
 *   send HEX                  put a packet on the bus, and let the apps take it
 *   queue HEX                 put it there while no app runs
 *   force HEX                 put it in the first pipe, subscribed or not
 *   flood MS HEX              keep the pipes full of it for this long
 *   wait MS                   let time pass
 *   restart NAME              stop an app, and load it afresh
 *   reset processor|power     restart every app; only the first keeps the Critical Data Store
 *   table APP.TABLE HEX       load, validate and activate an image, as the ground would
 *   file PATH HEX             put a table's image in the file system
 */
#include "double.h"

static uint8 bytes[CFE_MISSION_SB_MAX_SB_MSG_SIZE];

void require(bool holds, const char *rule)
{
    if (!holds)
    {
        fprintf(stderr, "%s broke a rule of cFE: %s\n", running ? running->name : "the test", rule);
        _Exit(1);
    }
}

void require_name(const char *name, size_t longest, const char *what)
{
    require(name != NULL && name[0] != '\0' && strlen(name) <= longest, what);
}

static const char *word(void)
{
    const char *next = strtok(NULL, "\t\n");
    require(next != NULL, "an order lacks a word");
    return next;
}

static size_t read_bytes(void)
{
    const char *hex  = word();
    size_t      size = strlen(hex) / 2;
    require(size <= sizeof(bytes), "a packet holds at most 32768 bytes");
    for (size_t i = 0; i < size; i++)
    {
        const char pair[] = {hex[2 * i], hex[2 * i + 1], '\0'};
        bytes[i]          = (uint8)strtoul(pair, NULL, 16);
    }
    return size;
}

static void obey(const char *order)
{
    if (strcmp(order, "send") == 0 || strcmp(order, "queue") == 0)
    {
        sb_deliver(bytes, read_bytes());
    }
    else if (strcmp(order, "force") == 0)
    {
        sb_force(bytes, read_bytes());
    }
    else
    {
        const char *first = word();
        if (strcmp(order, "start") == 0)
        {
            const char *path = word();
            es_start(first, path, word());
        }
        else if (strcmp(order, "flood") == 0)
        {
            sb_flood(bytes, read_bytes(), atoll(first) * 1000);
        }
        else if (strcmp(order, "wait") == 0)
        {
            es_run_for(atoll(first) * 1000);
        }
        else if (strcmp(order, "restart") == 0)
        {
            es_restart(first);
        }
        else if (strcmp(order, "reset") == 0)
        {
            es_reset(strcmp(first, "power") == 0);
        }
        else if (strcmp(order, "table") == 0)
        {
            tbl_offer(first, bytes, read_bytes());
        }
        else
        {
            require(strcmp(order, "file") == 0, "no such order");
            tbl_store_file(first, bytes, read_bytes());
        }
    }

    if (strcmp(order, "queue") != 0)
    {
        es_run_for(0);
    }
}

int main(void)
{
    static char line[2 * sizeof(bytes) + 1024];
    while (fgets(line, sizeof(line), stdin) != NULL)
    {
        obey(strtok(line, "\t\n"));
        puts("ok");
        fflush(stdout);
    }
    es_stop_all();
    return 0;
}
