/* The plant side of an encrypted control loop: readings in, a datagram out, a datagram in, inputs out.
 * It is C99, uses no heap, and compiles as C++ too. README.md shows a whole loop. */
#ifndef CIPHERLOOP_PLANT_H
#define CIPHERLOOP_PLANT_H

#include <stdint.h>
#include <string.h>

/* CIPHERLOOP_READINGS, _INPUTS, _REQUEST_BYTES, _REPLY_BYTES and _SAMPLE_TIME, and the cipher's parameters. */
#include "cipherloop_kit.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Why a step is held. Success is 0. */
enum {
    CIPHERLOOP_BAD_READING = 1, /* A reading is not finite. */
    CIPHERLOOP_TOO_LARGE,       /* A signal or a result is too large to encode. */
    CIPHERLOOP_NO_REPLY,        /* There is no reply, or it is damaged, or it answers another request. */
    CIPHERLOOP_WRONG_REPLY,     /* The server sent this reply, and did not compute it correctly. */
    CIPHERLOOP_NOT_STARTED      /* cipherloop_start has not been called. */
};

/* The products of the hint and of the check's row with the digits of one request. */
typedef struct {
    cipherloop_word hint[CIPHERLOOP_RESULTS];
    uint32_t check[6];
} cipherloop_sums;

/* All the state of one loop. It is too large for most stacks, so make it static. Never copy it or restore it from a
 * backup: two requests would then share their masks. */
typedef struct {
    /* Set this after cipherloop_start to have a held step give zeros, in place of the last good inputs. */
    int zero_on_miss;

    /* The rest is private. */
    int is_started;
    uint8_t session[16];
    uint32_t datagram_key[8], mask_key[8], noise_key[8];
    uint64_t next_step;

    int is_prepared;
    cipherloop_word pads[CIPHERLOOP_SIGNALS], shifts[CIPHERLOOP_SIGNALS];
    cipherloop_sums prepared;
    cipherloop_word mask[CIPHERLOOP_N], key_shift[CIPHERLOOP_N];

    int awaits_reply, is_applied, is_at_rest, reading_failure;
    cipherloop_sums sent;
    double gamma1, largest_result;

    /* The controller's memory, and then the excess of each input where there is anti-windup. */
    double kept[CIPHERLOOP_MEMORY + CIPHERLOOP_EXCESS + 1];
    double inputs[CIPHERLOOP_INPUTS];
} cipherloop_plant;

/* Begins a loop. `entropy` must come fresh from a hardware random generator at every start. If it ever repeats, the two
 * runs use the same masks and nonces: whoever records both learns the difference of their signals, and can forge
 * datagrams. */
void cipherloop_start(cipherloop_plant *plant, const uint8_t entropy[32]);

/* Does the slow part of the next request early. Calling it is optional, and a reply can still be accepted after it. */
void cipherloop_prepare(cipherloop_plant *plant);

/* Begins a step. `readings` holds the measurements and then the references. Send `request` as one UDP datagram, and
 * send it again unchanged if no reply comes. After a failure the step is held, and `request` holds encrypted zeros;
 * treat it like any other, so that the server cannot tell that a sensor has failed. */
int cipherloop_request(cipherloop_plant *plant, const double readings[], uint8_t request[]);

/* Takes a datagram, or NULL if none came. It always fills `inputs`; after a failure they are those of a held step.
 * It may be called again for the same request, until one reply is accepted; the inputs then stay as they are.
 * Only CIPHERLOOP_NO_REPLY means that it is worth waiting for another datagram. */
int cipherloop_accept(cipherloop_plant *plant, const uint8_t reply[], size_t length, double inputs[]);

#ifdef __cplusplus
}
#endif

#endif
