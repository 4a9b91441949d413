/* Runs inside the network namespace of a cFS under test. Sends each line of hex on its input to ci_lab, on loopback. */
#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>

int main(void)
{
    static char          line[4096];
    static unsigned char packet[sizeof(line) / 2];
    struct sockaddr_in   ci_lab = {.sin_family = AF_INET, .sin_port = htons(1234), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    const int            udp    = socket(AF_INET, SOCK_DGRAM, 0);

    puts("ready");
    fflush(stdout);
    while (fgets(line, sizeof(line), stdin) != NULL)
    {
        size_t size = 0;
        for (; line[2 * size] != '\n' && line[2 * size] != '\0'; size++)
        {
            const char pair[] = {line[2 * size], line[2 * size + 1], '\0'};
            packet[size]      = (unsigned char)strtoul(pair, NULL, 16);
        }
        if (sendto(udp, packet, size, 0, (const struct sockaddr *)&ci_lab, sizeof(ci_lab)) < 0)
        {
            perror("uplink");
            return 1;
        }
    }
    return 0;
}
