/* The helpers that the fuzzers share. A fuzzer aborts when a parser breaks a promise. */
#ifndef SPINLIFT_TESTS_FUZZ_H
#define SPINLIFT_TESTS_FUZZ_H

#include <spinlift/spin.h>

#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition);                        \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Makes a terminated copy with no byte to spare, so that ASan sees a read past its end. */
static inline char *fuzz_string(const uint8_t *data, size_t size) {
    char *text = malloc(size + 1);
    REQUIRE(text);
    memcpy(text, data, size);
    text[size] = '\0';
    return text;
}

static inline clifford_algebra *fuzz_algebra(unsigned p, unsigned q, unsigned r) {
    clifford_algebra *algebra;
    REQUIRE(!clifford_algebra_new(&algebra, p, q, r));
    return algebra;
}

static inline clifford_multivector *fuzz_multivector(void) {
    clifford_multivector *x;
    REQUIRE(!clifford_multivector_new(&x));
    return x;
}

/* Requires that a multivector, once written as text, reads back exactly. */
static inline void fuzz_round_trip(const clifford_algebra *algebra, const clifford_multivector *x) {
    char *text;
    clifford_multivector *back = fuzz_multivector();
    REQUIRE(!clifford_format(algebra, &text, x));
    REQUIRE(!clifford_parse(algebra, back, text, NULL));
    const size_t count = clifford_multivector_count(x);
    REQUIRE(clifford_multivector_count(back) == count);
    const clifford_term *a = clifford_multivector_terms(x), *b = clifford_multivector_terms(back);
    for (size_t k = 0; k < count; k++)
        REQUIRE(a[k].blade == b[k].blade && a[k].value == b[k].value && a[k].value != 0);
    clifford_multivector_free(back);
    free(text);
}

/* Requires that a message is one line, with no character that could control a terminal. */
static inline void fuzz_check_message(const char *message) {
    REQUIRE(*message);
    for (; *message; message++)
        REQUIRE((unsigned char)*message >= ' ' && *message != '\x7f');
}

#endif
