/* Tests of the plant side in C that need no server. It includes the code, so that it can reach what is static. */
#include <stdio.h>
#include <stdlib.h>

#include "cipherloop_plant.c"

#define CHECK(claim)                                        \
    if (!(claim)) {                                         \
        fprintf(stderr, "line %d: %s\n", __LINE__, #claim); \
        exit(1);                                            \
    }

static size_t from_hex(const char *text, uint8_t bytes[]) {
    size_t length = strlen(text) / 2;
    for (size_t i = 0; i < length; i++) {
        CHECK(sscanf(text + 2 * i, "%2hhx", &bytes[i]) == 1)
    }
    return length;
}

static int equals_hex(const void *bytes, const char *text) {
    uint8_t expected[128];
    size_t length = from_hex(text, expected);
    return memcmp(bytes, expected, length) == 0;
}

/* RFC 8439, sections 2.3.2 and 2.4.2, and the vector for HChaCha20 in draft-irtf-cfrg-xchacha, section 2.2.1.
 * The first word of the RFC's nonce is the high word of our block's number. */
static void test_chacha(void) {
    uint8_t bytes[128] = {0};
    uint32_t key[8], subkey[8];
    for (uint32_t i = 0; i < 8; i++) {
        key[i] = 0x03020100 + 0x04040404 * i;
    }
    chacha_xor(key, UINT64_C(0x0900000000000001), 0x4a000000, bytes, 64);
    CHECK(equals_hex(bytes, "10f1e7e4d13b5915500fdd1fa32071c4c7d1f4c733c068030422aa9ac3d46c4e"
                            "d2826446079faa0914c2d705d98b02a2b5129cd1de164eb9cbd083e8a2503c4e"))

    memcpy(bytes, "Ladies and Gentlemen of the class of '99: If I could offer you only one tip for the future, "
                  "sunscreen would be it.", 114);
    chacha_xor(key, 1, 0x4a000000, bytes, 114);
    CHECK(equals_hex(bytes, "6e2e359a2568f98041ba0728dd0d6981e97e7aec1d4360c20a27afccfd9fae0b"
                            "f91b65c5524733ab8f593dabcd62b3571639d624e65152ab8f530c359f0861d8"
                            "07ca0dbf500d6a6156a38e088a22b65e52bc514d16ccf806818ce91ab7793736"
                            "5af90bbf74a35be6b40b8eedf2785e42874d"))

    from_hex("000000090000004a0000000031415927", bytes);
    hchacha(key, bytes, subkey);
    CHECK(equals_hex(subkey, "82413b4227b27bfed30e42508a877d73a0f9e4d58a74a853c12ec41326d3ecdc"))
}

#define ZEROS "00000000000000000000000000000000"
#define ONES "ffffffffffffffffffffffffffffffff"
#define FIRST_BYTE(byte) byte "000000000000000000000000000000"
#define THREE_BLOCKS "e33594d7505e43b900000000000000003394d7505e4379cd0100000000000000" ZEROS

/* RFC 8439, section 2.5.2, and vectors 5 to 11 of appendix A.3, which try the carries and the last reduction. */
static void test_poly1305(void) {
    static const char *const vectors[][3] = {
        {"85d6be7857556d337f4452fe42d506a80103808afb0db2fd4abff6af4149f51b",
         "43727970746f6772617068696320466f72756d2052657365617263682047726f7570", "a8061dc1305136c6c22b8baf0c0127a9"},
        {FIRST_BYTE("02") ZEROS, ONES, FIRST_BYTE("03")},
        {FIRST_BYTE("02") ONES, FIRST_BYTE("02"), FIRST_BYTE("03")},
        {FIRST_BYTE("01") ZEROS, ONES "f0ffffffffffffffffffffffffffffff" FIRST_BYTE("11"), FIRST_BYTE("05")},
        {FIRST_BYTE("01") ZEROS, ONES "fbfefefefefefefefefefefefefefefe01010101010101010101010101010101", ZEROS},
        {FIRST_BYTE("02") ZEROS, "fdffffffffffffffffffffffffffffff", "faffffffffffffffffffffffffffffff"},
        {"01000000000000000400000000000000" ZEROS, THREE_BLOCKS FIRST_BYTE("01"), "14000000000000005500000000000000"},
        {"01000000000000000400000000000000" ZEROS, THREE_BLOCKS, FIRST_BYTE("13")},
    };
    for (size_t i = 0; i < sizeof vectors / sizeof vectors[0]; i++) {
        uint8_t key[32], message[64], tag[16];
        from_hex(vectors[i][0], key);
        poly1305(key, message, from_hex(vectors[i][1], message), tag);
        CHECK(equals_hex(tag, vectors[i][2]))
    }
}

/* The kit has sigma = 3.2. The bounds are over five standard errors wide. */
static void test_noise(void) {
    enum { DRAWS = 100000 };
    static const uint32_t key[8] = {1};
    double sum = 0, squares = 0;
    stream source;
    open_stream(&source, key, 0);
    for (int i = 0; i < DRAWS; i++) {
        double noise = (int32_t)(uint32_t)draw_noise(&source);
        CHECK(fabs(noise) <= 19)
        sum += noise;
        squares += noise * noise;
    }
    CHECK(fabs(sum / DRAWS) < 0.06 && fabs(sqrt(squares / DRAWS) - 3.2) < 0.04)
}

/* With every sum zero, the right tag is beta . x, whatever the weights are. Each change of the reply is refused, also
 * those by a multiple of p, which leave the tag's equation true. */
static void test_check(void) {
    enum { LENGTH = NUMBER_BYTES * (CIPHERLOOP_RESULTS + 1) };
    static const char *const multiples_of_p[] = {"ffffffffffffffffffffffffffffff7f", "01000000000000000000000000000080"};
    cipherloop_sums sums = {{0}, {0}};
    uint8_t message[LENGTH] = {0};
    CHECK(passes_check(&sums, message))
    for (size_t place = 0; place < LENGTH; place += NUMBER_BYTES) {
        for (int i = 0; i < 2; i++) {
            from_hex(multiples_of_p[i], message + place);
            CHECK(!passes_check(&sums, message))
        }
        memset(message + place, 0, NUMBER_BYTES);
    }
    /* 2^160 + 5 is 2^33 + 5 modulo p. */
    sums.check[0] = 5;
    sums.check[5] = 1;
    store(message + LENGTH - NUMBER_BYTES, (UINT64_C(1) << 33) + 5, 8);
    CHECK(passes_check(&sums, message))
    for (size_t bit = 0; bit < 8 * LENGTH; bit++) {
        message[bit / 8] ^= (uint8_t)(1 << bit % 8);
        CHECK(!passes_check(&sums, message))
        message[bit / 8] ^= (uint8_t)(1 << bit % 8);
    }
}

static void test_malformed_replies(void) {
    static cipherloop_plant plant;
    static const uint8_t entropy[32] = {7};
    double readings[CIPHERLOOP_READINGS] = {1}, inputs[CIPHERLOOP_INPUTS];
    uint8_t request[CIPHERLOOP_REQUEST_BYTES], reply[CIPHERLOOP_REPLY_BYTES] = {0};
    CHECK(cipherloop_request(&plant, readings, request) == CIPHERLOOP_NOT_STARTED)
    cipherloop_start(&plant, entropy);
    CHECK(cipherloop_accept(&plant, reply, sizeof reply, inputs) == CIPHERLOOP_NO_REPLY && inputs[0] == 0)
    CHECK(cipherloop_request(&plant, readings, request) == 0)

    /* Each has exactly its own room, so that the sanitizer sees a read past its end. */
    for (size_t length = 1; length < 2 * sizeof reply; length++) {
        uint8_t *bytes = (uint8_t *)calloc(length, 1);
        CHECK(bytes != NULL && cipherloop_accept(&plant, bytes, length, inputs) == CIPHERLOOP_NO_REPLY)
        free(bytes);
    }
    /* A server that lies has the key to seal anything. */
    srand(1);
    for (int i = 0; i < 2000; i++) {
        for (size_t place = 0; place < sizeof reply; place++) {
            reply[place] = (uint8_t)(i % 4 == 0 ? rand() : i % 4 == 1 ? rand() % 2 * 0xff : rand() % 16 == 0 ? 0x80 : 0);
        }
        seal(&plant, REPLY, reply, sizeof reply - TAG_BYTES);
        CHECK(cipherloop_accept(&plant, reply, sizeof reply, inputs) == CIPHERLOOP_WRONG_REPLY && inputs[0] == 0)
        reply[(size_t)i % sizeof reply] ^= 1;
        CHECK(cipherloop_accept(&plant, reply, sizeof reply, inputs) == CIPHERLOOP_NO_REPLY)
    }
    /* Readings of any size are encoded or refused, and never converted out of range. */
    for (int exponent = -1080; exponent <= 1030; exponent += 110) {
        readings[0] = -ldexp(1.7, exponent);
        CHECK(cipherloop_request(&plant, readings, request) == (exponent > 1023 ? CIPHERLOOP_BAD_READING : 0))
    }
}

int main(void) {
    test_chacha();
    test_poly1305();
    test_noise();
    test_check();
    test_malformed_replies();
    return 0;
}
