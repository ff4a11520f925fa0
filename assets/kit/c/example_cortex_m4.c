/* The plant side on a Cortex-M4, with no operating system. Its datagrams go through a serial port, in SLIP frames
 * (RFC 1055), to serial_bridge.py. README.md has the commands.
 *
 * The first part is for Arm's MPS2 board with the AN386 image, which QEMU emulates. Replace it for your own board. */
#include "cipherloop_plant.h"

#ifndef DEADLINE_SECONDS
#define DEADLINE_SECONDS CIPHERLOOP_SAMPLE_TIME
#endif

/* ---- The board ---- */

#define TICKS_PER_SECOND 25e6

typedef struct {
    volatile uint32_t data, state, control, interrupts, divisor;
} uart;

#define LINK_PORT ((uart *)0x40004000)
/* This board has no sensors, actuators or random generator, so a second serial port stands in for all three. */
#define RIG_PORT ((uart *)0x40005000)
#define SYSTICK ((volatile uint32_t *)0xe000e010)

static void start_board(void) {
    enum { SEND_AND_RECEIVE = 3, COUNT_PROCESSOR_CLOCK = 5 };
    LINK_PORT->divisor = RIG_PORT->divisor = (uint32_t)(TICKS_PER_SECOND / 115200);
    LINK_PORT->control = RIG_PORT->control = SEND_AND_RECEIVE;
    SYSTICK[1] = 0xffffff;
    SYSTICK[0] = COUNT_PROCESSOR_CLOCK;
}

/* The timer counts down in 24 bits, so this must be called before it has gone round. */
static uint64_t ticks(void) {
    static uint64_t total;
    static uint32_t last;
    uint32_t now = SYSTICK[2];
    total += (last - now) & 0xffffff;
    last = now;
    return total;
}

static void put_byte(uart *port, uint8_t byte) {
    while (port->state & 1) {
    }
    port->data = byte;
}

/* The next byte, or -1 if none has come. On a real board, have an interrupt fill a buffer for this, so that a reply
 * which comes while a request is being sent again is not lost. */
static int get_byte(uart *port) {
    return port->state & 2 ? (int)(port->data & 0xff) : -1;
}

static void read_rig(void *values, size_t length) {
    for (size_t done = 0; done < length;) {
        int byte = get_byte(RIG_PORT);
        if (byte >= 0) {
            ((uint8_t *)values)[done++] = (uint8_t)byte;
        }
    }
}

static void write_rig(const void *values, size_t length) {
    for (size_t i = 0; i < length; i++) {
        put_byte(RIG_PORT, ((const uint8_t *)values)[i]);
    }
}

/* A REAL BOARD MUST USE ITS HARDWARE RANDOM GENERATOR HERE. A constant, a clock or a serial number will not do. */
static void read_entropy(uint8_t entropy[32]) {
    read_rig(entropy, 32);
}

/* Waits for the next sample, and gives the measurements and then the references. */
static void read_sensors(double readings[CIPHERLOOP_READINGS]) {
    read_rig(readings, CIPHERLOOP_READINGS * sizeof(double));
}

/* The rig also hears whether the step was good, and how many ticks its arithmetic took. */
static void write_actuators(const double inputs[CIPHERLOOP_INPUTS], int is_good, uint64_t busy_ticks) {
    double report[2] = {is_good ? 1.0 : 0.0, (double)busy_ticks};
    write_rig(inputs, CIPHERLOOP_INPUTS * sizeof(double));
    write_rig(report, sizeof report);
}

/* ---- Datagrams over the serial port ---- */

enum { END = 0xc0, ESCAPE = 0xdb, ESCAPED_END = 0xdc, ESCAPED_ESCAPE = 0xdd };

static void send_frame(const uint8_t *bytes, size_t length) {
    put_byte(LINK_PORT, END);
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] == END || bytes[i] == ESCAPE) {
            put_byte(LINK_PORT, ESCAPE);
            put_byte(LINK_PORT, bytes[i] == END ? ESCAPED_END : ESCAPED_ESCAPE);
        } else {
            put_byte(LINK_PORT, bytes[i]);
        }
    }
    put_byte(LINK_PORT, END);
}

/* The spare byte shows a frame that is too long. */
static uint8_t frame[CIPHERLOOP_REPLY_BYTES + 1];

/* The length of the next frame, or 0 if it is not whole by the tick `end`. A later call goes on with the same frame. */
static size_t receive_frame(uint64_t end) {
    static size_t length;
    static int previous;
    while (ticks() < end) {
        int byte = get_byte(LINK_PORT);
        if (byte == END && length > 0) {
            size_t whole = length;
            length = 0;
            return whole;
        }
        if (byte >= 0 && byte != END && byte != ESCAPE && length < sizeof frame) {
            frame[length++] = (uint8_t)(previous != ESCAPE ? byte : byte == ESCAPED_END ? END : ESCAPE);
        }
        previous = byte >= 0 ? byte : previous;
    }
    return 0;
}

/* ---- The loop ---- */

static cipherloop_plant plant;
static uint64_t busy_ticks;

/* Sends the request up to three times within the deadline. Returns 0 if a reply was accepted. */
static int step(const double readings[], double inputs[]) {
    static const double waits[3] = {0.25, 0.5, 1.0};
    uint8_t request[CIPHERLOOP_REQUEST_BYTES];
    uint64_t began = ticks();
    /* If this fails, accepting the reply gives the same failure. */
    (void)cipherloop_request(&plant, readings, request);
    busy_ticks += ticks() - began;
    for (int attempt = 0; attempt < 3; attempt++) {
        uint64_t end = began + (uint64_t)(waits[attempt] * DEADLINE_SECONDS * TICKS_PER_SECOND);
        send_frame(request, sizeof request);
        for (size_t length = receive_frame(end); length > 0; length = receive_frame(end)) {
            uint64_t arrived = ticks();
            int failure = cipherloop_accept(&plant, frame, length, inputs);
            busy_ticks += ticks() - arrived;
            if (failure != CIPHERLOOP_NO_REPLY) {
                return failure;
            }
        }
    }
    return cipherloop_accept(&plant, NULL, 0, inputs);
}

static void run(void) {
    uint8_t entropy[32];
    start_board();
    read_entropy(entropy);
    cipherloop_start(&plant, entropy);
    for (;;) {
        double readings[CIPHERLOOP_READINGS], inputs[CIPHERLOOP_INPUTS];
        uint64_t began = ticks();
        cipherloop_prepare(&plant);
        busy_ticks = ticks() - began;
        read_sensors(readings);
        int failure = step(readings, inputs);
        write_actuators(inputs, failure == 0, busy_ticks);
    }
}

/* ---- Starting up. The symbols are those of example_cortex_m4.ld. ---- */

extern uint8_t data_start[], data_end[], data_in_flash[], bss_start[], bss_end[], stack_top[];

void reset(void) {
    memcpy(data_start, data_in_flash, (size_t)(data_end - data_start));
    memset(bss_start, 0, (size_t)(bss_end - bss_start));
    run();
}

/* On a real rig, put the actuators in a safe state here. */
static void fault(void) {
    for (;;) {
    }
}

__attribute__((section(".vectors"), used)) static const struct {
    void *stack;
    void (*handlers[3])(void);
} vectors = {stack_top, {reset, fault, fault}};
