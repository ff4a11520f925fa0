/* The plant side of Cipherloop's short exchange. This file is the same in every kit; docs/link.md in Cipherloop's manual
 * gives the method and the formats.
 *
 * No branch and no index in the cipher depends on the key or the noise. The arithmetic on readings and inputs is in
 * floating point, and is not constant-time. */
#include "cipherloop_plant.h"

#include <math.h>

#include "cipherloop_chacha.h"

typedef char cipherloop_needs_a_double_of_64_bits[sizeof(double) >= 8 ? 1 : -1];
#ifdef __FAST_MATH__
#error "-ffast-math would remove the checks for readings that are not finite"
#endif

/* Marks a value that comes from secrets and may be known. A test for constant time defines it. */
#ifndef CIPHERLOOP_PUBLIC
#define CIPHERLOOP_PUBLIC(pointer, length)
#endif

#define LOW_BITS(count) (UINT64_MAX >> (64 - (count)))
#define SCALE_BITS (CIPHERLOOP_LOG2_Q - CIPHERLOOP_LOG2_T)
#define WORD_BYTES ((CIPHERLOOP_LOG2_Q + 7) / 8)
#define SIGNALS_PER_MASK (CIPHERLOOP_IS_RING ? CIPHERLOOP_SIGNALS : 1)

enum { NONCE_BYTES = 24, TAG_BYTES = 16, NUMBER_BYTES = 16, REQUEST = 0, REPLY = 1 };
enum {
    LONGEST_DATAGRAM =
        CIPHERLOOP_REQUEST_BYTES > CIPHERLOOP_REPLY_BYTES ? CIPHERLOOP_REQUEST_BYTES : CIPHERLOOP_REPLY_BYTES
};

/* ---- Random words ---- */

typedef struct {
    const uint32_t *key;
    uint64_t nonce;
    uint32_t drawn;
    uint32_t block[16];
} stream;

static void open_stream(stream *source, const uint32_t key[8], uint64_t nonce) {
    source->key = key;
    source->nonce = nonce;
    source->drawn = 0;
}

static uint32_t draw32(stream *source) {
    if (source->drawn % 16 == 0) {
        chacha_block(source->key, source->drawn / 16, source->nonce, source->block);
    }
    return source->block[source->drawn++ % 16];
}

static uint64_t draw64(stream *source) {
    uint64_t low = draw32(source);
    return low | (uint64_t)draw32(source) << 32;
}

/* A mask or a key shift: n words, uniform modulo q. */
static void draw_words(stream *source, cipherloop_word words[]) {
    for (size_t i = 0; i < CIPHERLOOP_N; i++) {
        uint64_t bits = CIPHERLOOP_LOG2_Q <= 32 ? draw32(source) : draw64(source);
        words[i] = (cipherloop_word)(bits & LOW_BITS(CIPHERLOOP_LOG2_Q));
    }
}

/* A discrete Gaussian, as a wrapped word. The whole table is read, whatever is drawn. */
static cipherloop_word draw_noise(stream *source) {
    uint64_t bits = draw64(source);
    uint64_t size = 0;
    for (size_t i = 0; i < CIPHERLOOP_NOISE_EDGES; i++) {
        size += (cipherloop_kit.noise_edges[i] - (bits >> 1) - 1) >> 63;
    }
    uint64_t sign = 0 - (bits & 1);
    return (cipherloop_word)((size ^ sign) - sign);
}

/* ---- The check on the server: integers in limbs of 32 bits, lowest first, modulo p = 2^127 - 1 ---- */

enum { WIDE_LIMBS = 9 };

/* sum += factor * number. `sum` has `limbs` limbs, which must be enough. */
static void add_multiple(uint32_t sum[], int limbs, const uint32_t number[4], uint32_t factor) {
    uint64_t carry = 0;
    for (int i = 0; i < limbs; i++) {
        carry += sum[i] + (i < 4 ? (uint64_t)number[i] * factor : 0);
        sum[i] = (uint32_t)carry;
        carry >>= 32;
    }
}

/* p - number, which is its 127 bits inverted. */
static void negate_modulo_p(uint32_t number[4]) {
    for (int i = 0; i < 4; i++) {
        number[i] = ~number[i];
    }
    number[3] &= 0x7fffffff;
}

static int is_multiple_of_p(uint32_t value[WIDE_LIMBS]) {
    /* 2^127 is 1 modulo p, so the bits from there on are added to those below. Four folds leave 127 bits. */
    for (int fold = 0; fold < 4; fold++) {
        uint32_t low[4] = {value[0], value[1], value[2], value[3] & 0x7fffffff};
        for (int i = 0; i < WIDE_LIMBS; i++) {
            value[i] = (i + 3 < WIDE_LIMBS ? value[i + 3] >> 31 : 0) | (i + 4 < WIDE_LIMBS ? value[i + 4] << 1 : 0);
        }
        add_multiple(value, WIDE_LIMBS, low, 1);
    }
    uint32_t from_zero = value[0] | value[1] | value[2] | value[3];
    negate_modulo_p(value);
    uint32_t from_p = value[0] | value[1] | value[2] | value[3];
    int is_multiple = (int)((((uint64_t)from_zero - 1) | ((uint64_t)from_p - 1)) >> 63);
    CIPHERLOOP_PUBLIC(&is_multiple, sizeof is_multiple);
    return is_multiple;
}

static void load_number(const uint8_t bytes[NUMBER_BYTES], uint32_t number[4]) {
    for (int i = 0; i < 4; i++) {
        number[i] = load32(bytes + 4 * i);
    }
}

/* Whether every |y_i| < p/2, and the tag is the sum of the alpha_i * y_i and of beta . x, modulo p. */
static int passes_check(const cipherloop_sums *sent, const uint8_t message[]) {
    uint32_t total[WIDE_LIMBS] = {0}, number[4], weight[4];
    memcpy(total, sent->check, sizeof sent->check);
    for (size_t result = 0; result < CIPHERLOOP_RESULTS; result++) {
        load_number(message + NUMBER_BYTES * result, number);
        memcpy(weight, cipherloop_kit.weights[result], sizeof weight);
        if (number[3] >> 31) {
            /* A negative y gives its sign to its weight. */
            static const uint32_t one[4] = {1, 0, 0, 0};
            negate_modulo_p(number);
            add_multiple(number, 4, one, 1);
            negate_modulo_p(weight);
        }
        if (number[3] >> 30) {
            return 0;
        }
        for (int limb = 0; limb < 4; limb++) {
            add_multiple(total + limb, WIDE_LIMBS - limb, weight, number[limb]);
        }
    }
    load_number(message + NUMBER_BYTES * CIPHERLOOP_RESULTS, number);
    int is_below_2_to_the_127 = number[3] >> 31 == 0;
    negate_modulo_p(number);
    if (!is_below_2_to_the_127 || (number[0] | number[1] | number[2] | number[3]) == 0) {
        return 0;
    }
    add_multiple(total, WIDE_LIMBS, number, 1);
    return is_multiple_of_p(total);
}

/* ---- The cipher ---- */

/* Adds the digits of `count` words to both sums. `first` is the place of the first word in the request.
 * Each digit is raised by a bias, so that it is never negative. The sums' starting values take the bias off again. */
static void add_digits(cipherloop_sums *sums, const cipherloop_word words[], size_t first, size_t count) {
    const cipherloop_digit_row *row = cipherloop_kit.rows + first * CIPHERLOOP_DIGITS;
    for (size_t i = 0; i < count; i++) {
        uint64_t rest = words[i];
        uint64_t carry = 0;
        for (int place = 0; place < CIPHERLOOP_DIGITS; place++, row++) {
            carry += (rest & LOW_BITS(CIPHERLOOP_LOG2_BASE)) + (LOW_BITS(CIPHERLOOP_LOG2_BASE) >> 1);
            uint32_t digit = (uint32_t)(carry & LOW_BITS(CIPHERLOOP_LOG2_BASE));
            carry >>= CIPHERLOOP_LOG2_BASE;
            rest >>= CIPHERLOOP_LOG2_BASE;
            for (size_t result = 0; result < CIPHERLOOP_RESULTS; result++) {
                sums->hint[result] += row->hint[result] * digit;
            }
            add_multiple(sums->check, 6, row->check, digit);
        }
    }
}

/* What hides one signal: a dot product in the paper's scheme, and one coefficient of a product of polynomials on the
 * ring, where the terms that pass X^N come round with their sign changed. */
static cipherloop_word times_mask(const cipherloop_word key[], const cipherloop_word mask[], size_t signal) {
    cipherloop_word sum = 0;
    if (!CIPHERLOOP_IS_RING) {
        for (size_t i = 0; i < CIPHERLOOP_N; i++) {
            sum += key[i] * mask[i];
        }
        return sum;
    }
    for (size_t i = 0; i <= signal; i++) {
        sum += key[i] * mask[signal - i];
    }
    for (size_t i = signal + 1; i < CIPHERLOOP_N; i++) {
        sum -= key[i] * mask[CIPHERLOOP_N + signal - i];
    }
    return sum;
}

void cipherloop_prepare(cipherloop_plant *plant) {
    stream masks, shift, noise;
    if (plant->is_prepared || !plant->is_started) {
        return;
    }
    open_stream(&masks, plant->mask_key, 2 * plant->next_step);
    open_stream(&shift, plant->mask_key, 2 * plant->next_step + 1);
    open_stream(&noise, plant->noise_key, plant->next_step);
    if (CIPHERLOOP_SHIFTS_KEY) {
        draw_words(&shift, plant->key_shift);
    }
    memcpy(plant->prepared.hint, cipherloop_kit.start.hint, sizeof cipherloop_kit.start.hint);
    memset(plant->prepared.check, 0, sizeof plant->prepared.check);
    memcpy(plant->prepared.check, cipherloop_kit.start.check, sizeof cipherloop_kit.start.check);

    for (size_t signal = 0; signal < CIPHERLOOP_SIGNALS; signal++) {
        if (signal % SIGNALS_PER_MASK == 0) {
            draw_words(&masks, plant->mask);
            add_digits(&plant->prepared, plant->mask, CIPHERLOOP_SIGNALS + signal * CIPHERLOOP_N, CIPHERLOOP_N);
        }
        plant->pads[signal] = draw_noise(&noise) - times_mask(cipherloop_kit.key, plant->mask, signal);
        plant->shifts[signal] = CIPHERLOOP_SHIFTS_KEY ? times_mask(plant->key_shift, plant->mask, signal) : 0;
    }
    plant->is_prepared = 1;
}

/* Writes the bodies under this step's key. It uses up the step, so that its masks serve no other request. */
static void encrypt_signals(cipherloop_plant *plant, const int64_t encoded[], uint8_t message[]) {
    cipherloop_prepare(plant);
    plant->is_prepared = 0;
    plant->next_step++;
    plant->sent = plant->prepared;
    for (size_t signal = 0; signal < CIPHERLOOP_SIGNALS; signal++) {
        uint64_t stretched = (uint64_t)encoded[signal] << SCALE_BITS;
        cipherloop_word body = (cipherloop_word)((plant->pads[signal] + stretched) & LOW_BITS(CIPHERLOOP_LOG2_Q));
        add_digits(&plant->sent, &body, signal, 1);
        store(message + WORD_BYTES * signal, (body - plant->shifts[signal]) & LOW_BITS(CIPHERLOOP_LOG2_Q), WORD_BYTES);
    }
}

/* The integer in (-t/2, t/2] that one of the server's sums stands for. A half is rounded away from zero. */
static double decrypt_result(uint64_t sum, cipherloop_word hinted) {
    uint64_t phase = (sum + hinted) & LOW_BITS(CIPHERLOOP_LOG2_Q);
    uint64_t sign = 0 - (((UINT64_C(1) << (CIPHERLOOP_LOG2_Q - 1)) - phase) >> 63);
    uint64_t size = ((phase ^ sign) - sign) & LOW_BITS(CIPHERLOOP_LOG2_Q);
    uint64_t rounded = (size + (UINT64_C(1) << SCALE_BITS >> 1)) >> SCALE_BITS;
    uint64_t value = ((rounded ^ sign) - sign) & LOW_BITS(CIPHERLOOP_LOG2_T);
    CIPHERLOOP_PUBLIC(&value, sizeof value);
    if (value > UINT64_C(1) << (CIPHERLOOP_LOG2_T - 1)) {
        return -(double)((0 - value) & LOW_BITS(CIPHERLOOP_LOG2_T));
    }
    return (double)value;
}

/* ---- Datagrams: the message under XChaCha20-Poly1305, and its tag. A request begins with its nonce. ---- */

/* The last eight bytes of the nonce for the latest request, or for its reply. */
static uint64_t latest_nonce(const cipherloop_plant *plant, unsigned direction) {
    return (plant->next_step - 1) << 8 | direction;
}

static void authenticate(const cipherloop_plant *plant, uint64_t nonce, const uint8_t *sealed, size_t length,
                         uint8_t tag[TAG_BYTES]) {
    uint8_t key[32] = {0}, padded[LONGEST_DATAGRAM + 16] = {0};
    size_t blocks_end = (length + 15) / 16 * 16;
    chacha_xor(plant->datagram_key, 0, nonce, key, sizeof key);
    memcpy(padded, sealed, length);
    store(padded + blocks_end + 8, length, 8);
    poly1305(key, padded, blocks_end + 16, tag);
}

/* Encrypts a message in place, and puts its tag after it. */
static void seal(const cipherloop_plant *plant, unsigned direction, uint8_t message[], size_t length) {
    chacha_xor(plant->datagram_key, 1, latest_nonce(plant, direction), message, length);
    authenticate(plant, latest_nonce(plant, direction), message, length, message + length);
    CIPHERLOOP_PUBLIC(message, length + TAG_BYTES);
}

/* Whether the server sent this as its reply to the latest request. If so, `message` gets its contents. */
static int open_reply(const cipherloop_plant *plant, const uint8_t reply[], uint8_t message[], size_t length) {
    uint8_t tag[TAG_BYTES], difference = 0;
    authenticate(plant, latest_nonce(plant, REPLY), reply, length, tag);
    for (size_t i = 0; i < TAG_BYTES; i++) {
        difference |= tag[i] ^ reply[length + i];
    }
    CIPHERLOOP_PUBLIC(&difference, sizeof difference);
    if (difference != 0) {
        return 0;
    }
    memcpy(message, reply, length);
    chacha_xor(plant->datagram_key, 1, latest_nonce(plant, REPLY), message, length);
    CIPHERLOOP_PUBLIC(message, length);
    return 1;
}

/* ---- From readings to integers, and from integers to inputs ---- */

/* At this scale the loop is at rest: its signals are as small as floating point allows. */
#define GAMMA1_CAP ldexp(1.0, 800)

/* One entry of v = [measurements; memory; references; excess], in the certificate's units. */
static double signal_at(const cipherloop_plant *plant, const double readings[], int index) {
    double value;
    if (index < CIPHERLOOP_MEASURED) {
        value = readings[index];
    } else if (index < CIPHERLOOP_MEASURED + CIPHERLOOP_MEMORY) {
        value = plant->kept[index - CIPHERLOOP_MEASURED];
    } else if (index < CIPHERLOOP_READINGS + CIPHERLOOP_MEMORY) {
        value = readings[index - CIPHERLOOP_MEMORY];
    } else {
        value = plant->kept[index - CIPHERLOOP_READINGS];
    }
    return value / cipherloop_kit.signal_units[index];
}

/* Chooses gamma1 for this step, and scales and rounds the signals. After a failure `encoded` is as it was. */
static int encode(cipherloop_plant *plant, const double readings[], int64_t encoded[]) {
    double signals[CIPHERLOOP_SIGNALS], peak = 0, squares = 0;
    for (int i = 0; i < CIPHERLOOP_READINGS; i++) {
        if (!isfinite(readings[i])) {
            return CIPHERLOOP_BAD_READING;
        }
    }
    for (int i = 0; i < CIPHERLOOP_SIGNALS; i++) {
        signals[i] = signal_at(plant, readings, i);
        peak = fmax(peak, fabs(signals[i]));
    }
    /* The signals are divided by the largest, since the square of a tiny one would be zero. */
    for (int i = 0; i < CIPHERLOOP_SIGNALS && peak > 0; i++) {
        squares += (signals[i] / peak) * (signals[i] / peak);
    }
    double norm = peak * sqrt(squares);
    double gamma1 = cipherloop_kit.gamma1_bias;
    if (cipherloop_kit.gamma1_level > 0) {
        gamma1 += norm > 0 ? cipherloop_kit.gamma1_level / norm : GAMMA1_CAP;
    }
    if (cipherloop_kit.gamma1_ceiling > 0 && peak > 0) {
        gamma1 = fmin(gamma1, cipherloop_kit.gamma1_ceiling / peak);
    }
    gamma1 = fmin(fmax(gamma1, ldexp(1.0, -1022)), GAMMA1_CAP);
    if (!isfinite(norm) || round(gamma1 * peak) >= ldexp(1.0, CIPHERLOOP_LOG2_T - 1)) {
        return CIPHERLOOP_TOO_LARGE;
    }

    for (int i = 0; i < CIPHERLOOP_SIGNALS; i++) {
        encoded[i] = (int64_t)round(gamma1 * signals[i]);
    }
    plant->gamma1 = gamma1;
    plant->largest_result = cipherloop_kit.row_sum * (gamma1 * peak + 0.5) + cipherloop_kit.error_bound;
    plant->is_at_rest = gamma1 == GAMMA1_CAP && round(gamma1 * peak) == 0;
    return 0;
}

/* Decrypts a reply that has passed its check, into w = [demands; next memory] in the user's units. */
static int decode(const cipherloop_plant *plant, const uint8_t message[], double results[]) {
    for (size_t i = 0; i < CIPHERLOOP_RESULTS; i++) {
        double integer = decrypt_result(load64(message + NUMBER_BYTES * i), plant->sent.hint[i]);
        if (fabs(integer) > plant->largest_result) {
            return CIPHERLOOP_WRONG_REPLY;
        }
        /* At rest the result would be the cipher's raw noise, which is an equation in the key. */
        double result = plant->is_at_rest ? 0 : integer / cipherloop_kit.gamma0 / plant->gamma1;
        results[i] = result * cipherloop_kit.result_units[i];
        if (!isfinite(results[i])) {
            return CIPHERLOOP_TOO_LARGE;
        }
    }
    return 0;
}

static void apply(cipherloop_plant *plant, const double results[]) {
    for (int i = 0; i < CIPHERLOOP_INPUTS; i++) {
        plant->inputs[i] = fmin(fmax(results[i], cipherloop_kit.lower_limits[i]), cipherloop_kit.upper_limits[i]);
    }
    for (int i = 0; i < CIPHERLOOP_MEMORY; i++) {
        plant->kept[i] = results[CIPHERLOOP_INPUTS + i];
    }
    for (int i = 0; i < CIPHERLOOP_EXCESS; i++) {
        plant->kept[CIPHERLOOP_MEMORY + i] = plant->inputs[i] - results[i];
    }
}

/* ---- A step ---- */

void cipherloop_start(cipherloop_plant *plant, const uint8_t entropy[32]) {
    uint32_t key[8], block[16];
    memset(plant, 0, sizeof *plant);
    /* With a secret of the kit mixed in, entropy that can be guessed still gives noise that cannot. */
    for (int i = 0; i < 8; i++) {
        key[i] = load32(entropy + 4 * i) ^ cipherloop_kit.start_secret[i];
    }
    chacha_block(key, 0, 0, block);
    memcpy(plant->noise_key, block, sizeof plant->noise_key);
    for (int i = 0; i < 4; i++) {
        store(plant->session + 4 * i, block[8 + i], 4);
    }
    CIPHERLOOP_PUBLIC(plant->session, sizeof plant->session);

    hchacha(cipherloop_kit.datagram_key, plant->session, plant->datagram_key);
    chacha_block(cipherloop_kit.shared_seed, 0, load64(plant->session), block);
    memcpy(key, block, sizeof key);
    chacha_block(key, 0, load64(plant->session + 8), block);
    memcpy(plant->mask_key, block, sizeof plant->mask_key);
    plant->is_started = 1;
}

int cipherloop_request(cipherloop_plant *plant, const double readings[], uint8_t request[]) {
    int64_t encoded[CIPHERLOOP_SIGNALS] = {0};
    if (!plant->is_started) {
        /* Without a start, the masks and the noise would be known to all. */
        memset(request, 0, CIPHERLOOP_REQUEST_BYTES);
        return CIPHERLOOP_NOT_STARTED;
    }
    plant->reading_failure = encode(plant, readings, encoded);
    encrypt_signals(plant, encoded, request + NONCE_BYTES);
    memcpy(request, plant->session, sizeof plant->session);
    store(request + sizeof plant->session, latest_nonce(plant, REQUEST), 8);
    seal(plant, REQUEST, request + NONCE_BYTES, CIPHERLOOP_REQUEST_BYTES - NONCE_BYTES - TAG_BYTES);
    plant->awaits_reply = 1;
    plant->is_applied = 0;
    return plant->reading_failure;
}

static int take_reply(cipherloop_plant *plant, const uint8_t reply[], size_t length) {
    uint8_t message[CIPHERLOOP_REPLY_BYTES - TAG_BYTES];
    double results[CIPHERLOOP_RESULTS];
    if (!plant->awaits_reply || reply == NULL || length != CIPHERLOOP_REPLY_BYTES ||
        !open_reply(plant, reply, message, sizeof message)) {
        return CIPHERLOOP_NO_REPLY;
    }
    if (plant->reading_failure != 0) {
        return plant->reading_failure;
    }
    if (!passes_check(&plant->sent, message)) {
        return CIPHERLOOP_WRONG_REPLY;
    }
    int failure = decode(plant, message, results);
    if (failure == 0) {
        apply(plant, results);
        plant->awaits_reply = 0;
        plant->is_applied = 1;
    }
    return failure;
}

int cipherloop_accept(cipherloop_plant *plant, const uint8_t reply[], size_t length, double inputs[]) {
    int failure = take_reply(plant, reply, length);
    for (int i = 0; i < CIPHERLOOP_INPUTS; i++) {
        inputs[i] = plant->zero_on_miss && !plant->is_applied ? 0 : plant->inputs[i];
    }
    return failure;
}
