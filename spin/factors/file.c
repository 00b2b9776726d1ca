/* Saves and loads a list of factors, in the binary format that docs/factors.md describes. */
#include "spin/factors/factors.h"

#include <string.h>

/* Every file starts with these bytes. The high bit and the line ending show up a file that was
 * damaged by being copied as text. */
static const unsigned char MAGIC[] = {0x89, 'S', 'P', 'I', 'N', '\r', '\n', 0x1a};

/* The format's version, and its offsets and sizes in bytes: first the header's, then a record's. */
enum {
    VERSION = 1,
    VERSION_AT = 8,
    AXES_AT = 12,
    COUNT_AT = 16,
    HEADER_SIZE = 24,
    COSINE_AT = 4,
    SINE_AT = 12,
    RECORD_SIZE = 20
};

/* Records are read and written this many at a time, through 5 KiB on the stack. */
enum { RECORDS_AT_ONCE = 256 };

_Static_assert(sizeof(double) == sizeof(uint64_t), "doubles are saved as 64 bits");

/* Numbers are stored with the least significant byte first, on every machine. */
static void put(unsigned char *bytes, size_t size, uint64_t value) {
    for (size_t k = 0; k < size; k++)
        bytes[k] = (unsigned char)(value >> 8 * k);
}

static uint64_t get(const unsigned char *bytes, size_t size) {
    uint64_t value = 0;
    for (size_t k = 0; k < size; k++)
        value |= (uint64_t)bytes[k] << 8 * k;
    return value;
}

typedef union double_bits {
    double value;
    uint64_t bits;
} double_bits;

/* A stream, with the CRC-32 of the bytes read or written so far. After a failure, further reads and
 * writes leave the stream alone. */
typedef struct channel {
    FILE *stream;
    clifford_status status;
    uint32_t crc, table[256];
} channel;

static void open_channel(channel *c, FILE *stream) {
    *c = (channel){.stream = stream};
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t rest = byte;
        for (unsigned bit = 0; bit < 8; bit++)
            rest = rest >> 1 ^ (rest & 1 ? 0xedb88320U : 0);
        c->table[byte] = rest;
    }
}

static void add_to_crc(channel *c, const unsigned char *bytes, size_t size) {
    uint32_t rest = ~c->crc;
    for (size_t k = 0; k < size; k++)
        rest = rest >> 8 ^ c->table[(rest ^ bytes[k]) & 0xff];
    c->crc = ~rest;
}

static void write_bytes(channel *c, const void *bytes, size_t size) {
    if (!c->status && fwrite(bytes, 1, size, c->stream) != size)
        c->status = CLIFFORD_IO_FAILED;
    add_to_crc(c, bytes, size);
}

static bool read_bytes(channel *c, void *bytes, size_t size) {
    if (!c->status && fread(bytes, 1, size, c->stream) != size)
        c->status = ferror(c->stream) ? CLIFFORD_IO_FAILED : CLIFFORD_SYNTAX;
    if (!c->status)
        add_to_crc(c, bytes, size);
    return !c->status;
}

/* Each checksum covers the bytes since the one before. */
static void write_crc(channel *c) {
    unsigned char bytes[sizeof c->crc];
    put(bytes, sizeof bytes, c->crc);
    write_bytes(c, bytes, sizeof bytes);
    c->crc = 0;
}

static bool read_crc(channel *c) {
    unsigned char bytes[sizeof c->crc];
    const uint32_t expected = c->crc;
    if (read_bytes(c, bytes, sizeof bytes) && get(bytes, sizeof bytes) != expected)
        c->status = CLIFFORD_SYNTAX;
    c->crc = 0;
    return !c->status;
}

static size_t next_batch(uint64_t left) {
    return left < RECORDS_AT_ONCE ? (size_t)left : RECORDS_AT_ONCE;
}

static void encode(unsigned char *record, const spin_factor *factor) {
    put(record, 2, factor->plane[0]);
    put(record + 2, 2, factor->plane[1]);
    put(record + COSINE_AT, 8, (double_bits){.value = factor->cosine}.bits);
    put(record + SINE_AT, 8, (double_bits){.value = factor->sine}.bits);
}

static bool decode(const clifford_algebra *algebra, spin_factor *factor,
                   const unsigned char *record) {
    /* The axes decide the kind. */
    if (spin_factor_from_angle(algebra, factor, (unsigned)get(record, 2),
                               (unsigned)get(record + 2, 2), 0))
        return false;
    factor->cosine = (double_bits){.bits = get(record + COSINE_AT, 8)}.value;
    factor->sine = (double_bits){.bits = get(record + SINE_AT, 8)}.value;
    return !spin_factor_check(algebra, factor);
}

clifford_status spin_factors_save(const clifford_algebra *algebra, FILE *stream,
                                  const spin_factors *factors) {
    CLIFFORD_TRY(spin_factors_check(algebra, stream, factors));
    channel c;
    open_channel(&c, stream);
    unsigned char bytes[RECORDS_AT_ONCE * RECORD_SIZE];
    memcpy(bytes, MAGIC, sizeof MAGIC);
    put(bytes + VERSION_AT, 4, VERSION);
    put(bytes + AXES_AT, 4, algebra->n);
    put(bytes + COUNT_AT, 8, factors->count);
    write_bytes(&c, bytes, HEADER_SIZE);
    write_bytes(&c, algebra->metric, algebra->n);
    write_crc(&c);
    for (size_t first = 0; !c.status && first < factors->count; first += RECORDS_AT_ONCE) {
        const size_t batch = next_batch(factors->count - first);
        for (size_t k = 0; k < batch; k++)
            encode(bytes + k * RECORD_SIZE, &factors->items[first + k]);
        write_bytes(&c, bytes, batch * RECORD_SIZE);
    }
    write_crc(&c);
    return c.status || fflush(stream) ? CLIFFORD_IO_FAILED : CLIFFORD_OK;
}

static clifford_status read_header(const clifford_algebra *algebra, channel *c, uint64_t *count) {
    unsigned char header[HEADER_SIZE], metric[CLIFFORD_MAX_AXES];
    if (!read_bytes(c, header, sizeof header))
        return c->status;
    const uint64_t n = get(header + AXES_AT, 4);
    if (memcmp(header, MAGIC, sizeof MAGIC) != 0 || get(header + VERSION_AT, 4) != VERSION ||
        n == 0 || n > CLIFFORD_MAX_AXES)
        return CLIFFORD_SYNTAX;
    if (!read_bytes(c, metric, (size_t)n) || !read_crc(c))
        return c->status;
    *count = get(header + COUNT_AT, 8);
    return n == algebra->n && memcmp(metric, algebra->metric, algebra->n) == 0
               ? CLIFFORD_OK
               : CLIFFORD_WRONG_SIGNATURE;
}

/* The list grows only as records arrive, so a false count in the header cannot exhaust memory. */
static clifford_status read_records(const clifford_algebra *algebra, channel *c,
                                    spin_factors *factors, uint64_t count) {
    unsigned char bytes[RECORDS_AT_ONCE * RECORD_SIZE];
    while (factors->count < count) {
        const size_t batch = next_batch(count - factors->count);
        if (!read_bytes(c, bytes, batch * RECORD_SIZE))
            return c->status;
        CLIFFORD_TRY(spin_factors_reserve(factors, batch));
        for (size_t k = 0; k < batch; k++)
            if (!decode(algebra, &factors->items[factors->count++], bytes + k * RECORD_SIZE))
                return CLIFFORD_SYNTAX;
    }
    return read_crc(c) ? CLIFFORD_OK : c->status;
}

clifford_status spin_factors_load(const clifford_algebra *algebra, spin_factors *out,
                                  FILE *stream) {
    if (!algebra || !out || !stream)
        return CLIFFORD_BAD_ARGUMENT;
    channel c;
    open_channel(&c, stream);
    uint64_t count = 0;
    SPIN_TEMPORARY_FACTORS spin_factors factors = {0};
    CLIFFORD_TRY(read_header(algebra, &c, &count));
    CLIFFORD_TRY(read_records(algebra, &c, &factors, count));
    spin_factors_move(out, &factors);
    return CLIFFORD_OK;
}
