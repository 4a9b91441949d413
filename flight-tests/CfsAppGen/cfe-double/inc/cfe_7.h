/* What only cFE 7 has. Ids are structs, as in its strictest configuration, so that arithmetic on one does not compile. */
#ifndef CFE_7_H
#define CFE_7_H

#define CFE_DOUBLE_CONST   const
#define CFE_SB_DEFAULT_QOS ((CFE_SB_Qos_t) {0, 0})

typedef int32  CFE_Status_t;
typedef size_t CFE_MSG_Size_t;
typedef uint16 CFE_MSG_FcnCode_t;
typedef uint16 CFE_MSG_SequenceCount_t;

typedef struct
{
    uint32 Value;
} CFE_SB_MsgId_t;

typedef struct
{
    uint32 Value;
} CFE_SB_PipeId_t;

typedef struct
{
    uint32 Value;
} CFE_ES_CDSHandle_t;

typedef struct
{
    int64 ticks;
} OS_time_t;

typedef struct
{
    uint8 Byte[6];
} CFE_MSG_Message_t;

typedef struct
{
    CFE_MSG_Message_t Msg;
    uint8             Sec[2];
} CFE_MSG_CommandHeader_t;

typedef struct
{
    CFE_MSG_Message_t Msg;
    uint8             Sec[6];
    uint8             Spare[4];
} CFE_MSG_TelemetryHeader_t;

typedef union
{
    CFE_MSG_Message_t Msg;
    long double       Alignment;
} CFE_SB_Buffer_t;

CFE_SB_MsgId_t CFE_SB_ValueToMsgId(uint32 Value);
uint32         CFE_SB_MsgIdToValue(CFE_SB_MsgId_t Id);
int64          OS_TimeGetTotalMicroseconds(OS_time_t Time);

int32 CFE_SB_ReceiveBuffer(CFE_SB_Buffer_t **Buffer, CFE_SB_PipeId_t Pipe, int32 Timeout);
int32 CFE_SB_TransmitMsg(const CFE_MSG_Message_t *Message, bool IsOrigination);
void  CFE_SB_TimeStampMsg(CFE_MSG_Message_t *Message);

int32 CFE_MSG_Init(CFE_MSG_Message_t *Message, CFE_SB_MsgId_t Id, CFE_MSG_Size_t Size);
int32 CFE_MSG_GetMsgId(const CFE_MSG_Message_t *Message, CFE_SB_MsgId_t *Id);
int32 CFE_MSG_GetSize(const CFE_MSG_Message_t *Message, CFE_MSG_Size_t *Size);
int32 CFE_MSG_GetSequenceCount(const CFE_MSG_Message_t *Message, CFE_MSG_SequenceCount_t *Count);
int32 CFE_MSG_GetMsgTime(const CFE_MSG_Message_t *Message, CFE_TIME_SysTime_t *Time);
int32 CFE_MSG_GetFcnCode(const CFE_MSG_Message_t *Message, CFE_MSG_FcnCode_t *Code);
int32 CFE_MSG_SetFcnCode(CFE_MSG_Message_t *Message, CFE_MSG_FcnCode_t Code);
int32 CFE_MSG_GenerateChecksum(CFE_MSG_Message_t *Message);

#endif
