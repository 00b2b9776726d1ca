#include "tests/spin/lists.h"

#include <string.h>

/* Version 1, written by Python's struct and zlib.crc32. Every later release must read it. */
static const unsigned char SAMPLE[] = {
    0x89, 0x53, 0x50, 0x49, 0x4e, 0x0d, 0x0a, 0x1a, 0x01, 0x00, 0x00, 0x00, 0x04, 0x00, 0x00,
    0x00, 0x04, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x2b, 0x2b, 0x2d, 0x30, 0x9a, 0xab,
    0xc1, 0x70, 0x01, 0x00, 0x02, 0x00, 0x33, 0x33, 0x33, 0x33, 0x33, 0x33, 0xe3, 0xbf, 0x9a,
    0x99, 0x99, 0x99, 0x99, 0x99, 0xe9, 0x3f, 0x02, 0x00, 0x03, 0x00, 0x00, 0x00, 0x00, 0x00,
    0x00, 0x00, 0xf4, 0x3f, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0xe8, 0xbf, 0x03, 0x00, 0x03,
    0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0xf0, 0x3f, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00,
    0x00, 0x00, 0x01, 0x00, 0x04, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0xf0, 0x3f, 0x00,
    0x00, 0x00, 0x00, 0x00, 0x00, 0x04, 0x40, 0x3d, 0xa2, 0x5c, 0xa4};
static const spin_factor SAMPLE_FACTORS[] = {{SPIN_ROTATION, {1, 2}, -0.6, 0.8},
                                             {SPIN_BOOST, {2, 3}, 1.25, -0.75},
                                             {SPIN_REFLECTION, {3, 3}, 1, 0},
                                             {SPIN_SHEAR, {1, 4}, 1, 2.5}};
enum { VERSION_AT = 8, AXES_AT = 12, COUNT_AT = 16, HEADER_END = 28, RECORDS_AT = 32 };

static bool holds(const spin_factors *list, size_t count, const spin_factor *items) {
    bool same = spin_factors_count(list) == count;
    for (size_t k = 0; same && k < count; k++) {
        const spin_factor *x = spin_factors_items(list) + k, *y = items + k;
        same = x->kind == y->kind && x->plane[0] == y->plane[0] && x->plane[1] == y->plane[1] &&
               x->cosine == y->cosine && x->sine == y->sine;
    }
    return same;
}

static clifford_status load(const clifford_algebra *algebra, spin_factors *out,
                            const unsigned char *bytes, size_t size) {
    FILE *stream = tmpfile();
    cr_assert(stream && fwrite(bytes, 1, size, stream) == size && !fseek(stream, 0, SEEK_SET));
    const clifford_status status = spin_factors_load(algebra, out, stream);
    cr_assert_eq(fclose(stream), 0);
    return status;
}

/* Puts the right checksum after some bytes. */
static void seal(unsigned char *bytes, size_t size) {
    uint32_t crc = UINT32_MAX;
    for (size_t bit = 0; bit < 8 * size; bit++)
        crc = crc >> 1 ^ ((crc ^ (uint32_t)bytes[bit / 8] >> bit % 8) & 1 ? 0xedb88320U : 0);
    for (size_t k = 0; k < 4; k++)
        bytes[size + k] = (unsigned char)(~crc >> 8 * k);
}

Test(factors_file, reads_and_writes_version_1) {
    const clifford_algebra *algebra = test_algebra("++-0");
    spin_factors *list = test_factors();
    ASSERT_OK(load(algebra, list, SAMPLE, sizeof SAMPLE));
    cr_assert(holds(list, COUNT_OF(SAMPLE_FACTORS), SAMPLE_FACTORS));
    unsigned char written[sizeof SAMPLE + 1];
    FILE *stream = fmemopen(written, sizeof written, "w");
    ASSERT_OK(spin_factors_save(algebra, stream, list));
    cr_assert(ftell(stream) == sizeof SAMPLE && !fclose(stream));
    cr_assert_arr_eq(written, SAMPLE, sizeof SAMPLE);
}

Test(factors_file, holds_one_list_after_another_without_loss) {
    const clifford_algebra *algebra = test_algebra(test_metric(4000, 90, 6));
    uint64_t seed = 1;
    const size_t counts[] = {1000, 0, 256};
    const spin_factors *lists[COUNT_OF(counts)];
    FILE *stream = tmpfile();
    for (size_t k = 0; k < COUNT_OF(counts); k++) {
        lists[k] = list_random(algebra, &seed, counts[k]);
        ASSERT_OK(spin_factors_save(algebra, stream, lists[k]));
    }
    cr_assert_eq(fseek(stream, 0, SEEK_SET), 0);
    spin_factors *got = test_factors();
    for (size_t k = 0; k < COUNT_OF(counts); k++) {
        ASSERT_OK(spin_factors_load(algebra, got, stream));
        cr_assert(holds(got, counts[k], spin_factors_items(lists[k])));
    }
    cr_assert(fgetc(stream) == EOF && !fclose(stream));
}

Test(factors_file, notices_any_flipped_bit_or_lost_end) {
    const clifford_algebra *algebra = test_algebra("++-0");
    spin_factors *list = test_factors();
    ASSERT_OK(spin_factors_set(algebra, list, 1, SAMPLE_FACTORS));
    for (size_t bit = 0; bit < 8 * sizeof SAMPLE; bit++) {
        unsigned char bytes[sizeof SAMPLE];
        memcpy(bytes, SAMPLE, sizeof bytes);
        bytes[bit / 8] ^= (unsigned char)(1 << bit % 8);
        ASSERT_STATUS(load(algebra, list, bytes, sizeof bytes), CLIFFORD_SYNTAX);
    }
    for (size_t size = 0; size < sizeof SAMPLE; size++)
        ASSERT_STATUS(load(algebra, list, SAMPLE, size), CLIFFORD_SYNTAX);
    cr_assert(holds(list, 1, SAMPLE_FACTORS));
}

Test(factors_file, refuses_lies_that_have_the_right_checksum) {
    const clifford_algebra *algebra = test_algebra("++-0");
    const struct {
        size_t at;
        unsigned char byte;
        clifford_status status;
    } lies[] = {
        {VERSION_AT, 1, CLIFFORD_OK},          {VERSION_AT, 2, CLIFFORD_SYNTAX},
        {AXES_AT + 3, 0xff, CLIFFORD_SYNTAX},  {COUNT_AT, 3, CLIFFORD_SYNTAX},
        {COUNT_AT + 7, 0xff, CLIFFORD_SYNTAX}, {HEADER_END - 1, '+', CLIFFORD_WRONG_SIGNATURE},
        {RECORDS_AT, 0, CLIFFORD_SYNTAX},      {RECORDS_AT, 3, CLIFFORD_SYNTAX},
        {RECORDS_AT + 2, 5, CLIFFORD_SYNTAX},  {RECORDS_AT + 11, 0x7f, CLIFFORD_SYNTAX}};
    for (size_t k = 0; k < COUNT_OF(lies); k++) {
        unsigned char bytes[sizeof SAMPLE];
        memcpy(bytes, SAMPLE, sizeof bytes);
        bytes[lies[k].at] = lies[k].byte;
        seal(bytes, HEADER_END);
        seal(bytes + RECORDS_AT, sizeof bytes - RECORDS_AT - 4);
        ASSERT_STATUS(load(algebra, test_factors(), bytes, sizeof bytes), lies[k].status);
    }
}

Test(factors_file, reports_a_stream_that_fails) {
    const clifford_algebra *algebra = test_algebra("+++");
    char room[10];
    FILE *stream = fmemopen(room, sizeof room, "w");
    ASSERT_STATUS(spin_factors_save(algebra, stream, test_factors()), CLIFFORD_IO_FAILED);
    ASSERT_STATUS(spin_factors_load(algebra, test_factors(), stream), CLIFFORD_IO_FAILED);
    (void)fclose(stream);
}

static clifford_status load_sample(void *algebra) {
    spin_factors *list;
    clifford_status status = spin_factors_new(&list);
    if (!status)
        status = load(algebra, list, SAMPLE, sizeof SAMPLE);
    spin_factors_free(list);
    return status;
}

Test(factors_file, survives_failed_allocations) {
    test_fail_each_allocation(load_sample, test_algebra("++-0"));
}
