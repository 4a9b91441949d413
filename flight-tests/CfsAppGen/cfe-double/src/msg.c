/* Packet headers, under the names of each cFE. Like the real calls, these trust that the header is all there. */
#include "double.h"

uint32 packet_id(const void *packet)
{
    const uint8 *bytes = packet;
    return (uint32)bytes[0] << 8 | bytes[1];
}

size_t packet_size(const void *packet)
{
    const uint8 *bytes = packet;
    return ((size_t)bytes[4] << 8 | bytes[5]) + 7;
}

static bool is_kind(const void *packet, uint32 kind)
{
    return (packet_id(packet) & (IS_COMMAND | HAS_SECONDARY)) == kind;
}

static void init(void *packet, uint32 id, size_t size)
{
    uint8 *bytes = packet;
    require(id >= 1 && id <= 0x1FFF && size >= 7 && size <= CFE_MISSION_SB_MAX_SB_MSG_SIZE, "a packet has a valid id and size");
    memset(bytes, 0, size);
    bytes[0] = (uint8)(id >> 8);
    bytes[1] = (uint8)id;
    bytes[2] = 0xC0;
    bytes[4] = (uint8)((size - 7) >> 8);
    bytes[5] = (uint8)(size - 7);
}

static uint16 code_of(const void *packet)
{
    require(is_kind(packet, IS_COMMAND | HAS_SECONDARY) && packet_size(packet) >= 8, "only a whole command header has a code");
    return ((const uint8 *)packet)[6] & 0x7F;
}

static int32 set_code(void *packet, uint16 code)
{
    require(code_of(packet) <= 0x7F && code <= 0x7F, "a command code is at most 127");
    ((uint8 *)packet)[6] = (uint8)code;
    return CFE_SUCCESS;
}

static int32 set_checksum(void *packet)
{
    uint8 *bytes = packet;
    uint8  sum   = 0xFF;
    bytes[7]     = 0;
    for (size_t i = 0; i < packet_size(packet); i++)
    {
        sum ^= bytes[i];
    }
    bytes[7] = sum;
    return CFE_SUCCESS;
}

/* Where the stamp keeps its bytes, most significant first. cFE 6.7 uses the target's order, which here is little-endian. */
#ifdef CFE_DOUBLE_67
static const int stamp_bytes[] = {9, 8, 7, 6, 11, 10};
#else
static const int stamp_bytes[] = {6, 7, 8, 9, 10, 11};
#endif

static CFE_TIME_SysTime_t time_of(const void *packet)
{
    uint64 stamp = 0;
    for (size_t i = 0; i < COUNT(stamp_bytes) && is_kind(packet, HAS_SECONDARY); i++)
    {
        stamp = stamp << 8 | ((const uint8 *)packet)[stamp_bytes[i]];
    }
    return (CFE_TIME_SysTime_t) {(uint32)(stamp >> 16), (uint32)(stamp << 16)};
}

static void set_time(void *packet)
{
    const uint64 stamp = (uint64)now_us * 65536 / 1000000;
    require(is_kind(packet, HAS_SECONDARY) && packet_size(packet) >= TELEMETRY_HEADER_SIZE, "only a telemetry header has a stamp");
    for (size_t i = 0; i < COUNT(stamp_bytes); i++)
    {
        ((uint8 *)packet)[stamp_bytes[i]] = (uint8)(stamp >> (40 - 8 * i));
    }
}

#ifdef CFE_DOUBLE_67

CFE_SB_Qos_t CFE_SB_Default_Qos;

int32 CFE_SB_RcvMsg(CFE_SB_MsgPtr_t *Message, CFE_SB_PipeId_t Pipe, int32 Timeout)
{
    void       *packet;
    const int32 status = sb_receive(&packet, Pipe, Timeout);
    *Message           = packet;
    return status;
}

int32 CFE_SB_SendMsg(CFE_SB_Msg_t *Message) { return sb_transmit((const uint8 *)Message); }

void CFE_SB_InitMsg(void *Message, CFE_SB_MsgId_t Id, uint16 Size, bool Clear)
{
    require(Clear, "the double only makes cleared packets");
    init(Message, Id, Size);
}

void CFE_SB_TimeStampMsg(CFE_SB_MsgPtr_t Message) { set_time(Message); }

CFE_SB_MsgId_t CFE_SB_GetMsgId(const CFE_SB_Msg_t *Message) { return (CFE_SB_MsgId_t)packet_id(Message); }

uint16 CFE_SB_GetTotalMsgLength(const CFE_SB_Msg_t *Message) { return (uint16)packet_size(Message); }

uint16 CFE_SB_GetCmdCode(CFE_SB_MsgPtr_t Message) { return code_of(Message); }

int32 CFE_SB_SetCmdCode(CFE_SB_MsgPtr_t Message, uint16 Code) { return set_code(Message, Code); }

void CFE_SB_GenerateChecksum(CFE_SB_MsgPtr_t Message) { set_checksum(Message); }

CFE_TIME_SysTime_t CFE_SB_GetMsgTime(CFE_SB_MsgPtr_t Message) { return time_of(Message); }

#else

CFE_SB_MsgId_t CFE_SB_ValueToMsgId(uint32 Value) { return (CFE_SB_MsgId_t) {Value}; }

uint32 CFE_SB_MsgIdToValue(CFE_SB_MsgId_t Id) { return Id.Value; }

int32 CFE_SB_ReceiveBuffer(CFE_SB_Buffer_t **Buffer, CFE_SB_PipeId_t Pipe, int32 Timeout)
{
    void       *packet;
    const int32 status = sb_receive(&packet, Pipe.Value, Timeout);
    *Buffer            = packet;
    return status;
}

int32 CFE_SB_TransmitMsg(const CFE_MSG_Message_t *Message, bool IsOrigination)
{
    require(IsOrigination, "an app's own packets count their sequence");
    return sb_transmit((const uint8 *)Message);
}

void CFE_SB_TimeStampMsg(CFE_MSG_Message_t *Message) { set_time(Message); }

int32 CFE_MSG_Init(CFE_MSG_Message_t *Message, CFE_SB_MsgId_t Id, CFE_MSG_Size_t Size)
{
    init(Message, Id.Value, Size);
    return CFE_SUCCESS;
}

int32 CFE_MSG_GetMsgId(const CFE_MSG_Message_t *Message, CFE_SB_MsgId_t *Id)
{
    Id->Value = packet_id(Message);
    return CFE_SUCCESS;
}

int32 CFE_MSG_GetSize(const CFE_MSG_Message_t *Message, CFE_MSG_Size_t *Size)
{
    *Size = packet_size(Message);
    return CFE_SUCCESS;
}

int32 CFE_MSG_GetSequenceCount(const CFE_MSG_Message_t *Message, CFE_MSG_SequenceCount_t *Count)
{
    *Count = (uint16)((Message->Byte[2] & 0x3F) << 8 | Message->Byte[3]);
    return CFE_SUCCESS;
}

int32 CFE_MSG_GetMsgTime(const CFE_MSG_Message_t *Message, CFE_TIME_SysTime_t *Time)
{
    *Time = time_of(Message);
    return is_kind(Message, HAS_SECONDARY) ? CFE_SUCCESS : FAILED;
}

int32 CFE_MSG_GetFcnCode(const CFE_MSG_Message_t *Message, CFE_MSG_FcnCode_t *Code)
{
    *Code = code_of(Message);
    return CFE_SUCCESS;
}

int32 CFE_MSG_SetFcnCode(CFE_MSG_Message_t *Message, CFE_MSG_FcnCode_t Code) { return set_code(Message, Code); }

int32 CFE_MSG_GenerateChecksum(CFE_MSG_Message_t *Message) { return set_checksum(Message); }

#endif
