/* The part of cFE's interface that generated apps use: cFE 7, or 6.7 when CFE_DOUBLE_67 is defined. Each has only its own calls. */
#ifndef CFE_H
#define CFE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef int8_t   int8;
typedef int16_t  int16;
typedef int32_t  int32;
typedef int64_t  int64;
typedef uint8_t  uint8;
typedef uint16_t uint16;
typedef uint32_t uint32;
typedef uint64_t uint64;

#define OS_MAX_API_NAME                    20
#define OS_MAX_FILE_NAME                   20
#define OS_QUEUE_MAX_DEPTH                 50
#define CFE_MISSION_EVS_MAX_MESSAGE_LENGTH 122
#define CFE_MISSION_SB_MAX_SB_MSG_SIZE     32768

#define OS_SUCCESS                0
#define CFE_SUCCESS               ((int32)0)
#define CFE_ES_CDS_ALREADY_EXISTS ((int32)0x4400000d)
#define CFE_SB_TIME_OUT           ((int32)0xca000001)
#define CFE_SB_NO_MESSAGE         ((int32)0xca000002)
#define CFE_TBL_INFO_UPDATED      ((int32)0x4c00000e)

#define CFE_SB_POLL         0
#define CFE_SB_PEND_FOREVER (-1)
#define CFE_TBL_OPT_DEFAULT 0

enum
{
    CFE_ES_RunStatus_APP_RUN = 1,
    CFE_ES_RunStatus_APP_EXIT,
    CFE_ES_RunStatus_APP_ERROR
};

enum
{
    CFE_EVS_EventFilter_BINARY,
    CFE_EVS_EventType_DEBUG,
    CFE_EVS_EventType_INFORMATION,
    CFE_EVS_EventType_ERROR,
    CFE_EVS_EventType_CRITICAL
};

typedef enum
{
    CFE_TBL_SRC_FILE,
    CFE_TBL_SRC_ADDRESS
} CFE_TBL_SrcEnum_t;

typedef struct
{
    uint32 Seconds;
    uint32 Subseconds;
} CFE_TIME_SysTime_t;

typedef struct
{
    uint8 Priority;
    uint8 Reliability;
} CFE_SB_Qos_t;

typedef struct
{
    uint32 FileSize;
} os_fstat_t;

typedef int16 CFE_TBL_Handle_t;
typedef int32 (*CFE_TBL_CallbackFuncPtr_t)(void *Table);

#ifdef CFE_DOUBLE_67
#include "cfe_67.h"
#else
#include "cfe_7.h"
#endif

bool  CFE_ES_RunLoop(uint32 *RunStatus);
void  CFE_ES_ExitApp(uint32 ExitStatus);
void  CFE_ES_PerfLogEntry(uint32 Id);
void  CFE_ES_PerfLogExit(uint32 Id);
int32 CFE_ES_WriteToSysLog(const char *Format, ...) __attribute__((format(printf, 1, 2)));
int32 CFE_ES_RegisterCDS(CFE_ES_CDSHandle_t *Handle, size_t Size, const char *Name);
int32 CFE_ES_CopyToCDS(CFE_ES_CDSHandle_t Handle, CFE_DOUBLE_CONST void *Data);
int32 CFE_ES_RestoreFromCDS(void *Data, CFE_ES_CDSHandle_t Handle);

int32 CFE_EVS_Register(CFE_DOUBLE_CONST void *Filters, uint16 Count, uint16 Scheme);
int32 CFE_EVS_SendEvent(uint16 Id, uint16 Type, const char *Format, ...) __attribute__((format(printf, 3, 4)));

int32 CFE_SB_CreatePipe(CFE_SB_PipeId_t *Pipe, uint16 Depth, const char *Name);
int32 CFE_SB_Subscribe(CFE_SB_MsgId_t Id, CFE_SB_PipeId_t Pipe);
int32 CFE_SB_SubscribeEx(CFE_SB_MsgId_t Id, CFE_SB_PipeId_t Pipe, CFE_SB_Qos_t Quality, uint16 Limit);

int32 CFE_TBL_Register(CFE_TBL_Handle_t *Handle, const char *Name, size_t Size, uint16 Options, CFE_TBL_CallbackFuncPtr_t Validate);
int32 CFE_TBL_Load(CFE_TBL_Handle_t Handle, CFE_TBL_SrcEnum_t Kind, const void *Source);
int32 CFE_TBL_Manage(CFE_TBL_Handle_t Handle);
int32 CFE_TBL_GetAddress(void **Table, CFE_TBL_Handle_t Handle);
int32 CFE_TBL_ReleaseAddress(CFE_TBL_Handle_t Handle);

void  CFE_PSP_GetTime(OS_time_t *Time);
int32 OS_stat(const char *Path, os_fstat_t *Stats);

#endif
