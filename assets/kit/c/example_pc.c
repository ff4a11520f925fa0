/* The plant side on a POSIX computer. Like `cipherloop plant --udp`, it reads a line of readings in each step, and
 * answers with the inputs and "ok" or "held".
 *
 *     cc -O2 -o example_pc example_pc.c cipherloop_plant.c cipherloop_kit.c -lm
 *     ./example_pc 127.0.0.1 7411 1
 */
#define _POSIX_C_SOURCE 200809L

#include <math.h>
#include <netdb.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <time.h>

#include "cipherloop_plant.h"

static cipherloop_plant plant;

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* A line that is not exactly the right count of numbers, with blanks or a comma between them, holds the step. */
static void parse(const char *line, double readings[]) {
    int is_whole = strpbrk(line, "xX") == NULL;
    for (int i = 0; i < CIPHERLOOP_READINGS; i++) {
        char *end;
        readings[i] = strtod(line, &end);
        is_whole = is_whole && end != line && strchr(" \t\r\n,", *end) != NULL;
        line = end + strspn(end, " \t\r\n");
        line += *line == ',';
    }
    if (!is_whole || line[strspn(line, " \t\r\n")] != '\0') {
        readings[0] = NAN;
    }
}

/* Gives 0 at the end of the input. The rest of a line that is too long is skipped, and holds the step. */
static int read_sensors(double readings[]) {
    static char line[1 << 16];
    int length = 0, letter = getchar();
    if (letter == EOF) {
        return 0;
    }
    for (; letter != EOF && letter != '\n'; letter = getchar()) {
        if (length < (int)sizeof line - 1) {
            line[length++] = letter == '\0' ? '?' : (char)letter;
        }
    }
    line[length] = '\0';
    parse(length < (int)sizeof line - 1 ? line : "", readings);
    return 1;
}

/* Sends the request up to three times within the deadline. Returns 0 if a reply was accepted. */
static int step(int own, const struct addrinfo *server, double deadline, const double readings[], double inputs[]) {
    static const double waits[3] = {0.25, 0.5, 1.0};
    uint8_t request[CIPHERLOOP_REQUEST_BYTES], reply[CIPHERLOOP_REPLY_BYTES + 1];
    double began = seconds_now();
    /* If this fails, accepting the reply gives the same failure. */
    (void)cipherloop_request(&plant, readings, request);
    for (int attempt = 0; attempt < 3; attempt++) {
        double end = began + waits[attempt] * deadline;
        /* A request that cannot be sent is a lost one. */
        (void)sendto(own, request, sizeof request, 0, server->ai_addr, server->ai_addrlen);
        for (double now = seconds_now(); now < end; now = seconds_now()) {
            struct pollfd wanted = {own, POLLIN, 0};
            if (poll(&wanted, 1, (int)ceil(1000 * (end - now))) <= 0) {
                continue;
            }
            ssize_t length = recv(own, reply, sizeof reply, 0);
            if (length <= 0 || seconds_now() > began + deadline) {
                continue;
            }
            int failure = cipherloop_accept(&plant, reply, (size_t)length, inputs);
            if (failure != CIPHERLOOP_NO_REPLY) {
                return failure;
            }
        }
    }
    return cipherloop_accept(&plant, NULL, 0, inputs);
}

int main(int count, char **arguments) {
    double deadline = count > 3 ? strtod(arguments[3], NULL) : CIPHERLOOP_SAMPLE_TIME;
    if (count < 3 || count > 4 || !(deadline > 0 && deadline <= 86400)) {
        fprintf(stderr, "usage: %s IP_ADDRESS PORT [DEADLINE IN SECONDS]\n", arguments[0]);
        return 2;
    }
    struct addrinfo wanted, *server;
    memset(&wanted, 0, sizeof wanted);
    wanted.ai_socktype = SOCK_DGRAM;
    wanted.ai_flags = AI_NUMERICHOST;
    if (getaddrinfo(arguments[1], arguments[2], &wanted, &server) != 0) {
        fprintf(stderr, "%s and %s are not an IP address and a port\n", arguments[1], arguments[2]);
        return 2;
    }
    /* It is not connected, since a server with several addresses may answer from any of them. */
    int own = socket(server->ai_family, SOCK_DGRAM, 0);
    if (own < 0) {
        perror("socket");
        return 2;
    }
    uint8_t entropy[32];
    FILE *source = fopen("/dev/urandom", "rb");
    if (source == NULL || fread(entropy, sizeof entropy, 1, source) != 1) {
        perror("/dev/urandom");
        return 2;
    }
    fclose(source);
    cipherloop_start(&plant, entropy);

    double readings[CIPHERLOOP_READINGS], inputs[CIPHERLOOP_INPUTS];
    cipherloop_prepare(&plant);
    while (read_sensors(readings)) {
        int failure = step(own, server, deadline, readings, inputs);
        for (int i = 0; i < CIPHERLOOP_INPUTS; i++) {
            printf("%.17g ", inputs[i]);
        }
        puts(failure == 0 ? "ok" : "held");
        fflush(stdout);
        cipherloop_prepare(&plant);
    }
    freeaddrinfo(server);
    return 0;
}
