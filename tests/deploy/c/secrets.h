/* Included before every file, this has valgrind treat the kit's secrets as undefined. It then reports any branch or index
 * that depends on them, or on the noise, which is drawn with one of them. */
#include <valgrind/memcheck.h>

#include "cipherloop_kit.h"

#ifndef NOTHING_IS_PUBLIC
#define CIPHERLOOP_PUBLIC(pointer, length) (void)VALGRIND_MAKE_MEM_DEFINED(pointer, length)
#endif

#define SECRET(field) (void)VALGRIND_MAKE_MEM_UNDEFINED(&cipherloop_kit.field, sizeof cipherloop_kit.field)

__attribute__((constructor)) static void mark_secrets(void) {
    SECRET(key);
    SECRET(start_secret);
    SECRET(datagram_key);
    SECRET(weights);
    SECRET(start);
    SECRET(rows);
}
