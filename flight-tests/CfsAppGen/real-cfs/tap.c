/* A cFS app that prints the packets that the tests look for, as the double does. to_lab passes on too few, and too late. */
#include <stdio.h>

#include "cfe.h"

void TAP_Main(void);

void TAP_Main(void)
{
    static const uint16 ids[] = {0x08E0, 0x08E1, 0x08F0, 0x08F1, 0x18A9};
    static char         hex[2 * CFE_MISSION_SB_MAX_SB_MSG_SIZE + 1];
    const CFE_SB_Qos_t  quality = {0, 0};
    uint32              status  = CFE_ES_RunStatus_APP_RUN;
    CFE_SB_PipeId_t     pipe;

#ifdef OLD_API
    CFE_SB_MsgPtr_t packet;
#define RECEIVE CFE_SB_RcvMsg
    CFE_ES_RegisterApp();
#else
    CFE_SB_Buffer_t *packet;
#define RECEIVE CFE_SB_ReceiveBuffer
#endif
    CFE_SB_CreatePipe(&pipe, 50, "TAP");
    for (size_t i = 0; i < sizeof(ids) / sizeof(ids[0]); i++)
    {
        CFE_SB_SubscribeEx(CFE_SB_ValueToMsgId(ids[i]), pipe, quality, 50);
    }

    while (CFE_ES_RunLoop(&status))
    {
        if (RECEIVE(&packet, pipe, 500) == CFE_SUCCESS)
        {
            const uint8 *bytes = (const uint8 *)packet;
            for (size_t i = 0; i < ((size_t)bytes[4] << 8 | bytes[5]) + 7; i++)
            {
                snprintf(&hex[2 * i], 3, "%02X", bytes[i]);
            }
            printf("packet\t%s\n", hex);
            fflush(stdout);
        }
    }
    CFE_ES_ExitApp(status);
}
