/* What only cFE 6.7 has. Few of its pointers are const. */
#ifndef CFE_67_H
#define CFE_67_H

#define CFE_DOUBLE_CONST

typedef uint16 CFE_SB_MsgId_t;
typedef uint8  CFE_SB_PipeId_t;
typedef size_t CFE_ES_CDSHandle_t;

typedef struct
{
    uint32 seconds;
    uint32 microsecs;
} OS_time_t;

typedef union
{
    uint8  Byte[6];
    uint32 Dword;
} CFE_SB_Msg_t, *CFE_SB_MsgPtr_t;

typedef union
{
    uint8        Cmd[8];
    CFE_SB_Msg_t BaseMsg;
} CFE_SB_CmdHdr_t;

typedef union
{
    uint8        Tlm[12];
    CFE_SB_Msg_t BaseMsg;
} CFE_SB_TlmHdr_t;

extern CFE_SB_Qos_t CFE_SB_Default_Qos;

int32 CFE_ES_RegisterApp(void);

int32              CFE_SB_RcvMsg(CFE_SB_MsgPtr_t *Message, CFE_SB_PipeId_t Pipe, int32 Timeout);
int32              CFE_SB_SendMsg(CFE_SB_Msg_t *Message);
void               CFE_SB_InitMsg(void *Message, CFE_SB_MsgId_t Id, uint16 Size, bool Clear);
void               CFE_SB_TimeStampMsg(CFE_SB_MsgPtr_t Message);
CFE_SB_MsgId_t     CFE_SB_GetMsgId(const CFE_SB_Msg_t *Message);
uint16             CFE_SB_GetTotalMsgLength(const CFE_SB_Msg_t *Message);
uint16             CFE_SB_GetCmdCode(CFE_SB_MsgPtr_t Message);
int32              CFE_SB_SetCmdCode(CFE_SB_MsgPtr_t Message, uint16 Code);
void               CFE_SB_GenerateChecksum(CFE_SB_MsgPtr_t Message);
CFE_TIME_SysTime_t CFE_SB_GetMsgTime(CFE_SB_MsgPtr_t Message);

#endif
