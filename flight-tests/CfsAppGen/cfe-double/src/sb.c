/* The Software Bus. Each delivered packet has a heap block of exactly its size, so the sanitizer sees any read past its end. */
#include "double.h"

/* Linux cuts every pipe to this depth for a user who is not root, and says nothing. */
#define DEPTH 10

/* What taking one packet costs an app during a flood. */
#define FLOOD_COST_US 250

typedef struct
{
    App   *owner;
    char   name[OS_MAX_API_NAME];
    size_t depth, count;
    uint8 *queued[DEPTH];
    uint8 *in_use;
    bool   awaited;
    uint16 limits[0x2000];
} Pipe;

static Pipe   pipes[8];
static uint16 sequences[0x2000];

static struct
{
    uint8  packet[1024];
    size_t size;
    int64  until_us;
} flood;

static void count_sequence(uint8 *packet)
{
    const uint16 sequence = ++sequences[packet_id(packet)] & 0x3FFF;
    packet[2]             = (uint8)(0xC0 | sequence >> 8);
    packet[3]             = (uint8)sequence;
}

static void enqueue(Pipe *pipe, const uint8 *packet, size_t size)
{
    uint8 *copy = malloc(size);
    require(copy != NULL, "out of memory");
    memcpy(copy, packet, size);
    pipe->queued[pipe->count++] = copy;
    if (pipe->awaited)
    {
        pipe->owner->wakes_at_us = now_us;
    }
}

void sb_deliver(const uint8 *packet, size_t size)
{
    require(size >= 7 && size == packet_size(packet) && packet_id(packet) <= 0x1FFF, "a packet's header gives its size and a valid id");
    for (Pipe *pipe = pipes; pipe < pipes + COUNT(pipes); pipe++)
    {
        size_t alike = 0;
        for (size_t i = 0; i < pipe->count; i++)
        {
            alike += packet_id(pipe->queued[i]) == packet_id(packet);
        }
        if (pipe->count < pipe->depth && alike < pipe->limits[packet_id(packet)])
        {
            enqueue(pipe, packet, size);
        }
    }
}

void sb_force(const uint8 *packet, size_t size)
{
    require(pipes[0].count < pipes[0].depth, "the first pipe has no room");
    enqueue(&pipes[0], packet, size);
}

/* Two packets come for each one taken. */
static void feed_flood(int packets)
{
    for (int i = 0; i < packets; i++)
    {
        count_sequence(flood.packet);
        sb_deliver(flood.packet, flood.size);
    }
}

void sb_flood(const uint8 *packet, size_t size, int64 span_us)
{
    require(size <= sizeof(flood.packet), "the flood's packet is too long");
    memcpy(flood.packet, packet, size);
    flood.size     = size;
    flood.until_us = now_us + span_us;
    feed_flood(DEPTH);
}

void sb_forget(const App *app)
{
    for (Pipe *pipe = pipes; pipe < pipes + COUNT(pipes); pipe++)
    {
        if (pipe->owner == app)
        {
            while (pipe->count > 0)
            {
                free(pipe->queued[--pipe->count]);
            }
            free(pipe->in_use);
            memset(pipe, 0, sizeof(*pipe));
        }
    }
}

static Pipe *own_pipe(size_t number)
{
    require(number >= 1 && number <= COUNT(pipes) && pipes[number - 1].owner == running, "the pipe is not this app's");
    return &pipes[number - 1];
}

int32 CFE_SB_CreatePipe(CFE_SB_PipeId_t *Id, uint16 Depth, const char *Name)
{
    uint8 number = 0;
    require_name(Name, OS_MAX_API_NAME - 1, "a pipe's name holds 19 characters");
    require(Depth >= 1 && Depth <= OS_QUEUE_MAX_DEPTH, "a pipe is at most 50 deep");
    for (uint8 i = COUNT(pipes); i > 0; i--)
    {
        require(strcmp(pipes[i - 1].name, Name) != 0, "each pipe has a name of its own");
        number = pipes[i - 1].owner == NULL ? i : number;
    }

    require(number > 0, "too many pipes");
    pipes[number - 1].owner = running;
    pipes[number - 1].depth = Depth < DEPTH ? Depth : DEPTH;
    strcpy(pipes[number - 1].name, Name);
    NUMBER(*Id) = number;
    return CFE_SUCCESS;
}

int32 CFE_SB_SubscribeEx(CFE_SB_MsgId_t Id, CFE_SB_PipeId_t PipeId, CFE_SB_Qos_t Quality, uint16 Limit)
{
    Pipe *pipe = own_pipe(NUMBER(PipeId));
    (void)Quality;
    require(NUMBER(Id) >= 1 && NUMBER(Id) <= 0x1FFF, "a message id is from 1 to 0x1FFF");
    require(pipe->limits[NUMBER(Id)] == 0, "a pipe subscribes to an id once");
    pipe->limits[NUMBER(Id)] = Limit;
    return CFE_SUCCESS;
}

int32 CFE_SB_Subscribe(CFE_SB_MsgId_t Id, CFE_SB_PipeId_t PipeId)
{
    return CFE_SB_SubscribeEx(Id, PipeId, (CFE_SB_Qos_t) {0, 0}, 4);
}

int32 sb_receive(void **packet, size_t number, int32 timeout_ms)
{
    Pipe *pipe = own_pipe(number);
    require(timeout_ms >= CFE_SB_PEND_FOREVER, "a timeout is not negative");
    free(pipe->in_use);
    *packet = pipe->in_use = NULL;
    if (timeout_ms != CFE_SB_POLL && now_us < flood.until_us)
    {
        es_sleep_until(now_us + FLOOD_COST_US);
    }
    else if (timeout_ms != CFE_SB_POLL && pipe->count == 0)
    {
        pipe->awaited = true;
        es_sleep_until(timeout_ms == CFE_SB_PEND_FOREVER ? NEVER : now_us + (int64)timeout_ms * 1000);
        pipe->awaited = false;
    }

    if (pipe->count == 0)
    {
        /* cFE 7 turns a short wait into a poll when its deadline has passed on the way to the queue. */
        return timeout_ms <= 1 ? CFE_SB_NO_MESSAGE : CFE_SB_TIME_OUT;
    }
    *packet = pipe->in_use = pipe->queued[0];
    memmove(pipe->queued, pipe->queued + 1, --pipe->count * sizeof(pipe->queued[0]));
    feed_flood(now_us < flood.until_us ? 2 : 0);
    return CFE_SUCCESS;
}

int32 sb_transmit(const uint8 *packet)
{
    static uint8 copy[CFE_MISSION_SB_MAX_SB_MSG_SIZE];
    const size_t size = packet_size(packet);
    require(size <= sizeof(copy) && packet_id(packet) <= 0x1FFF, "a packet holds at most 32768 bytes, and has a valid id");
    memcpy(copy, packet, size);
#ifdef CFE_DOUBLE_67
    if ((packet_id(copy) & IS_COMMAND) == 0)
    {
        count_sequence(copy);
    }
#else
    count_sequence(copy);
    if ((packet_id(copy) & IS_COMMAND) != 0)
    {
        CFE_MSG_GenerateChecksum((CFE_MSG_Message_t *)copy);
    }
#endif
    printf("packet\t");
    for (size_t i = 0; i < size; i++)
    {
        printf("%02X", copy[i]);
    }
    printf("\n");
    sb_deliver(copy, size);
    return CFE_SUCCESS;
}
