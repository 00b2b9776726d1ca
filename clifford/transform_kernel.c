/* Converts between a multivector's coefficients and its matrices, in O(rank 2^rank).
 *
 * In the notation of representation.h there are three steps. The coefficient of Z^z X^x goes, with
 * its sign, to row z and column x. A Walsh-Hadamard transform runs down the columns. Then the entry
 * in row r and column x moves to column r xor x. */
#include "clifford/dense.h"
#include "clifford/multivector.h"
#include "clifford/simd/lanes.h"

/* Transforms one, two or three neighbouring bits of the index in one pass, for a radix of 2, 4 or
 * 8. The stride is the lowest of those bits, and is at least LANES. */
KERNEL_INLINE void butterflies(double *values, size_t length, size_t stride, size_t radix) {
    for (double *group = values; group < values + length; group += radix * stride) {
        for (double *first = group; first < group + stride; first += LANES) {
            lanes v[8];
            UNROLL
            for (size_t k = 0; k < radix; k++)
                v[k] = lanes_load(first + k * stride);
            UNROLL
            for (size_t bit = 1; bit < radix; bit *= 2) {
                UNROLL
                for (size_t k = 0; k < radix; k++) {
                    if (k & bit) {
                        const lanes difference = v[k ^ bit] - v[k];
                        v[k ^ bit] += v[k];
                        v[k] = difference;
                    }
                }
            }
            UNROLL
            for (size_t k = 0; k < radix; k++)
                lanes_store(first + k * stride, v[k]);
        }
    }
}

/* Transforms one bit of the index whose stride is less than a register. */
static void narrow_butterflies(double *values, size_t length, size_t stride) {
    for (size_t k = 0; k < length; k = (k + stride + 1) & ~stride) {
        const double difference = values[k] - values[k + stride];
        values[k] += values[k + stride];
        values[k + stride] = difference;
    }
}

void CLIFFORD_KERNEL(clifford_walsh)(double *values, size_t length, size_t bits) {
    while (bits) {
        const size_t stride = bits & -bits;
        if (stride < LANES) {
            narrow_butterflies(values, length, stride);
            bits -= stride;
        } else if (!(~bits & 7 * stride)) {
            butterflies(values, length, stride, 8);
            bits -= 7 * stride;
        } else if (bits & 2 * stride) {
            butterflies(values, length, stride, 4);
            bits -= 3 * stride;
        } else {
            butterflies(values, length, stride, 2);
            bits -= stride;
        }
    }
}

/* Exchanges entries x and x^r in each row r. */
static void exchange_in_rows(double *matrices, size_t length, size_t side) {
    if (side < LANES) {
        for (size_t k = 0, r = 0; k < length; r = (r + !(++k & (side - 1))) & (side - 1)) {
            if (k < (k ^ r)) {
                const double entry = matrices[k];
                matrices[k] = matrices[k ^ r];
                matrices[k ^ r] = entry;
            }
        }
        return;
    }
    for (size_t r = 0; r * side < length; r += LANES) {
        const size_t jump = r & (side - 1);
        for (size_t x = 0; x < side; x += LANES) {
            if (x > (x ^ jump))
                continue;
            UNROLL
            for (unsigned flip = 0; flip < LANES; flip++) {
                double *row = matrices + (r + flip) * side;
                const lanes near = lanes_load(row + x), far = lanes_load(row + (x ^ jump));
                lanes_store(row + x, lanes_flip(far, flip));
                lanes_store(row + (x ^ jump), lanes_flip(near, flip));
            }
        }
    }
}

/* A column's sign is kept in the top bit of its index, which no blade uses. One parity then gives
 * the whole sign of an entry. */
#define NEGATED_BIT 0x80000000U

KERNEL_INLINE void permute(const clifford_representation *representation, double *to,
                           const double *from, double scale, bool to_matrices) {
    const size_t side = (size_t)1 << representation->side_bits;
    const size_t rows = (size_t)1 << (representation->rank - representation->side_bits);
    uint32_t columns[1U << CLIFFORD_DENSE_BITS / 2];
    clifford_unit column = {0}, row = {0};
    for (size_t x = 0; x < side;) {
        columns[x] = column.index | (column.negated ? NEGATED_BIT : 0);
        column = clifford_unit_product(column, representation->column_step[__builtin_ctzll(++x)]);
    }
    const double signs[] = {scale, -scale, scale};
    for (size_t z = 0; z < rows;) {
        const double *sign = signs + row.negated;
        const uint32_t mask = row.sign_mask | NEGATED_BIT;
        for (size_t x = 0; x < side; x++) {
            const size_t entry = z * side + x, blade = (row.index ^ columns[x]) & ~NEGATED_BIT;
            to[to_matrices ? entry : blade] =
                sign[__builtin_parity(mask & columns[x])] * from[to_matrices ? blade : entry];
        }
        row = clifford_unit_product(row, representation->row_step[__builtin_ctzll(++z)]);
    }
}

static bool all_finite(const double *values, size_t length) {
    if (length < LANES)
        return clifford_all_finite(length, values);
    unsigned finite = (1U << LANES) - 1;
    for (size_t k = 0; k < length; k += LANES)
        finite &= lanes_greater_bits(lanes_all(INFINITY), lanes_abs(lanes_load(values + k)));
    return finite == (1U << LANES) - 1;
}

static size_t transformed_rows(const clifford_representation *representation) {
    return (size_t)1 << (representation->side_bits + representation->block_bits);
}

void CLIFFORD_KERNEL(clifford_to_matrices)(const clifford_representation *representation,
                                           double *matrices, const double *coefficients) {
    const size_t length = (size_t)1 << representation->rank;
    const size_t side = (size_t)1 << representation->side_bits;
    permute(representation, matrices, coefficients, 1, true);
    CLIFFORD_KERNEL(clifford_walsh)
    (matrices, length, (transformed_rows(representation) - 1) * side);
    exchange_in_rows(matrices, length, side);
}

bool CLIFFORD_KERNEL(clifford_from_matrices)(const clifford_representation *representation,
                                             double *coefficients, double *matrices) {
    const size_t length = (size_t)1 << representation->rank;
    const size_t side = (size_t)1 << representation->side_bits;
    const size_t rows = transformed_rows(representation);
    exchange_in_rows(matrices, length, side);
    CLIFFORD_KERNEL(clifford_walsh)(matrices, length, (rows - 1) * side);
    if (!all_finite(matrices, length))
        return false;
    permute(representation, coefficients, matrices, 1 / (double)rows, false);
    return true;
}
