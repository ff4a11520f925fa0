/* ChaCha20 and Poly1305, as RFC 8439 defines them, and HChaCha20. For cipherloop_plant.c alone.
 * No branch and no index depends on a key or a message. */
#ifndef CIPHERLOOP_CHACHA_H
#define CIPHERLOOP_CHACHA_H

#include <stdint.h>
#include <string.h>

static uint32_t load32(const uint8_t *bytes) {
    return (uint32_t)bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static uint64_t load64(const uint8_t *bytes) {
    return load32(bytes) | (uint64_t)load32(bytes + 4) << 32;
}

/* Writes the lowest `count` bytes of a value, lowest first. */
static void store(uint8_t *bytes, uint64_t value, size_t count) {
    for (size_t i = 0; i < count; i++) {
        bytes[i] = (uint8_t)(value >> (8 * i));
    }
}

/* Add, exclusive-or, rotate. */
#define MIX(sum, term, target, bits) \
    x[sum] += x[term];               \
    x[target] ^= x[sum];             \
    x[target] = x[target] << (bits) | x[target] >> (32 - (bits));
#define QUARTER_ROUND(a, b, c, d) MIX(a, b, d, 16) MIX(c, d, b, 12) MIX(a, b, d, 8) MIX(c, d, b, 7)

/* Fills `input` from a key, a block's number and a nonce, and gives its twenty rounds in `x`. */
static void chacha_rounds(const uint32_t key[8], uint64_t block, uint64_t nonce, uint32_t input[16], uint32_t x[16]) {
    static const uint32_t expand_32_byte_k[4] = {0x61707865, 0x3320646e, 0x79622d32, 0x6b206574};
    for (int i = 0; i < 4; i++) {
        input[i] = expand_32_byte_k[i];
        input[4 + i] = key[i];
        input[8 + i] = key[4 + i];
    }
    input[12] = (uint32_t)block;
    input[13] = (uint32_t)(block >> 32);
    input[14] = (uint32_t)nonce;
    input[15] = (uint32_t)(nonce >> 32);
    for (int i = 0; i < 16; i++) {
        x[i] = input[i];
    }
    for (int round = 0; round < 20; round += 2) {
        QUARTER_ROUND(0, 4, 8, 12) QUARTER_ROUND(1, 5, 9, 13) QUARTER_ROUND(2, 6, 10, 14) QUARTER_ROUND(3, 7, 11, 15)
        QUARTER_ROUND(0, 5, 10, 15) QUARTER_ROUND(1, 6, 11, 12) QUARTER_ROUND(2, 7, 8, 13) QUARTER_ROUND(3, 4, 9, 14)
    }
}

static void chacha_block(const uint32_t key[8], uint64_t block, uint64_t nonce, uint32_t words[16]) {
    uint32_t input[16];
    chacha_rounds(key, block, nonce, input, words);
    for (int i = 0; i < 16; i++) {
        words[i] += input[i];
    }
}

/* The key for all of XChaCha20's nonces that begin with these 16 bytes. */
static void hchacha(const uint32_t key[8], const uint8_t nonce[16], uint32_t subkey[8]) {
    uint32_t input[16], x[16];
    chacha_rounds(key, load64(nonce), load64(nonce + 8), input, x);
    memcpy(subkey, x, 16);
    memcpy(subkey + 4, x + 12, 16);
}

/* Encrypts or decrypts in place, with the key stream from this block on. */
static void chacha_xor(const uint32_t key[8], uint64_t block, uint64_t nonce, uint8_t *bytes, size_t length) {
    uint32_t words[16];
    for (size_t i = 0; i < length; i++) {
        if (i % 64 == 0) {
            chacha_block(key, block + i / 64, nonce, words);
        }
        bytes[i] ^= (uint8_t)(words[i % 64 / 4] >> (8 * (i % 4)));
    }
}

/* Poly1305 works modulo 2^130 - 5, on five limbs of 26 bits. */
#define LIMB_MASK 0x3ffffffu

static void poly_limbs(const uint8_t bytes[17], uint32_t limbs[5]) {
    for (int i = 0; i < 5; i++) {
        limbs[i] = load32(bytes + 26 * i / 8) >> (26 * i % 8) & LIMB_MASK;
    }
}

/* Passes each limb's overflow on to the next, and returns that of the last. */
static uint64_t poly_carry(uint64_t limbs[5], uint64_t carry) {
    for (int i = 0; i < 5; i++) {
        carry += limbs[i];
        limbs[i] = carry & LIMB_MASK;
        carry >>= 26;
    }
    return carry;
}

static void poly1305(const uint8_t key[32], const uint8_t *message, size_t length, uint8_t tag[16]) {
    uint8_t block[17] = {0};
    uint32_t r[5], term[5];
    uint64_t h[5] = {0}, next[5];
    for (int i = 0; i < 16; i++) {
        /* The RFC clears these bits of r. */
        block[i] = key[i] & (i % 4 == 3 ? 0x0f : i % 4 == 0 && i > 0 ? 0xfc : 0xff);
    }
    poly_limbs(block, r);

    for (size_t done = 0; done < length; done += 16) {
        size_t count = length - done < 16 ? length - done : 16;
        memset(block, 0, sizeof block);
        memcpy(block, message + done, count);
        block[count] = 1;
        poly_limbs(block, term);
        for (int i = 0; i < 5; i++) {
            next[i] = 0;
            for (int j = 0; j < 5; j++) {
                /* What passes 2^130 comes round multiplied by 5. */
                next[i] += (h[j] + term[j]) * (j <= i ? r[i - j] : 5 * r[5 + i - j]);
            }
        }
        memcpy(h, next, sizeof h);
        uint64_t overflow = poly_carry(h, 0);
        overflow = poly_carry(h, 5 * overflow);
        h[0] += 5 * overflow;
    }

    /* h is at least the modulus exactly if h + 5 overflows. Subtracting it then adds 5 to the low 128 bits. */
    memcpy(next, h, sizeof h);
    uint64_t sum = 5 * poly_carry(next, 5);
    for (int i = 0; i < 4; i++) {
        sum += (i == 0 ? h[0] : 0) + (h[i + 1] << (26 - 6 * i)) + load32(key + 16 + 4 * i);
        store(tag + 4 * i, sum, 4);
        sum >>= 32;
    }
}

#endif
