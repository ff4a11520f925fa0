/* The sizes and parameters of one kit, and the layout of its constants. It holds no secret. */
#ifndef CIPHERLOOP_KIT_H
#define CIPHERLOOP_KIT_H

#include <stdint.h>

{sizes}
/* Sums and products of words may wrap, since q divides this type's range. */
typedef {word} cipherloop_word;

/* What one digit of a request is multiplied by: an entry of the hint for each result, and one of beta for the check. */
typedef struct {
    cipherloop_word hint[CIPHERLOOP_RESULTS];
    uint32_t check[4];
} cipherloop_digit_row;

typedef struct {
    double signal_units[CIPHERLOOP_SIGNALS], result_units[CIPHERLOOP_RESULTS];
    double lower_limits[CIPHERLOOP_INPUTS], upper_limits[CIPHERLOOP_INPUTS];
    double gamma0, gamma1_level, gamma1_bias, gamma1_ceiling, row_sum, error_bound;
    /* The probability that the noise is no larger than each size, in units of 2^-63. */
    uint64_t noise_edges[CIPHERLOOP_NOISE_EDGES];
    uint32_t shared_seed[8], datagram_key[8], start_secret[8];
    cipherloop_word key[CIPHERLOOP_N];
    /* alpha: the weight of each result in the check. */
    uint32_t weights[CIPHERLOOP_RESULTS][4];
    /* Where the sums start: minus the digits' bias times the sum of all rows. */
    cipherloop_digit_row start;
    cipherloop_digit_row rows[CIPHERLOOP_ROWS];
} cipherloop_constants;

#ifdef __cplusplus
extern "C" const cipherloop_constants cipherloop_kit;
#else
extern const cipherloop_constants cipherloop_kit;
#endif

#endif
