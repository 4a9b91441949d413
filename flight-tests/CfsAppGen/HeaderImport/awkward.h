/* One of each thing that makes a header hard to read without a compiler. */
#ifndef AWKWARD_H
#define AWKWARD_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#ifndef CELLS
#define CELLS 3
#endif

#define TLM_MID(topic) (0x0800 | (topic))
#define POWER_TOPIC    0x91
#define POWER_HK_MID   TLM_MID(POWER_TOPIC)
#define WRAPPED_MID    ((CFE_SB_MsgId_t) {TLM_MID(0x92)})
#define LATE_MID       lookup_mid(3)
#define POWER_HK_SIZE  sizeof(Power_t)
#define COLDEST        (-40)
#define ALL_ONES       0xFFFFFFFFFFFFFFFFull
#define GAIN           2.5f
#define WHOLE_GAIN     2.0
#define LETTER         'A'
#define VERSION        "1.0"
#define BEGIN          do {
#define OPEN_CALL      lookup_mid(
#define A_TYPE         unsigned int
#define NOWHERE        ((void *)0)
#define UNDEFINED_NAME nothing_by_this_name

typedef struct
{
    uint32_t Value;
} CFE_SB_MsgId_t;

int lookup_mid(int topic);

typedef uint16_t     Millivolts_t;
typedef Millivolts_t Cells_t[CELLS];

typedef enum
{
    MODE_UNKNOWN = -1,
    MODE_SAFE    = 200,
    MODE_DEFAULT = MODE_SAFE
} Mode_t;

enum
{
    SHED_CC = 4
};

struct Pack
{
    Cells_t     Cells[2];
    signed char Heat;
};

typedef struct __attribute__((packed))
{
    uint8_t  Header[6];
    double   Time;
    uint32_t Low : 3;
    int32_t  Straddling : 12;
    bool     Flag : 1;
} Packed_t;

typedef union
{
    uint32_t Word;
    float    Real;
} Either_t;

typedef struct
{
    uint8_t     Header[16];
    char        Tag;
    long        Native;
    double      Volts;
    const char *Pointer;
    struct Pack Packs[2];
    volatile Mode_t Mode;
    Either_t    Either;
    struct
    {
        uint16_t Armed : 1;
        uint16_t : 2;
        uint16_t Level : 5;
    } Status;
    __extension__ union
    {
        uint16_t Raw;
        uint8_t  Bytes[2];
    };
    uint8_t Rest[];
} Power_t;

typedef Power_t PowerAlias_t;

#endif
