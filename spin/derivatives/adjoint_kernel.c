/* The adjoint of a unit rotor R: the matrix whose column j is the bivector R e_j ~R, for the plane
 * e_j. Its entries are also the 2 x 2 minors of the cover. But under a boost those cancel, and
 * would lose a factor of cosh(rapidity) more than these sums of products of R's coefficients. */
#define CONSTANT_SIZES 0
#include "spin/derivatives/blocks.h"

/* Working out a sign costs more than using it, so this many vectors of items share each sign. */
enum { VECTORS = 4, ITEMS = VECTORS * LANES };

/* The coefficient of the plane `row` in R column ~R, for each of the vectors of rotors. The terms
 * e_a column ~e_b and e_b column ~e_a are equal, so only one of them is computed. */
static void find_entry(const clifford_algebra *algebra, lanes *sums, const lanes *rotors,
                       size_t vectors, clifford_blade row, clifford_blade column) {
    const size_t length = spin_rotor_length(algebra);
    for (size_t v = 0; v < vectors; v++)
        sums[v] = lanes_all(0);
    for (size_t k = 0; k < length; k++) {
        const clifford_blade a = clifford_even_blade(k), b = a ^ row ^ column;
        if (b < a)
            continue;
        const int sign = clifford_blade_sign(algebra, a, column) *
                         clifford_blade_sign(algebra, a ^ column, b) *
                         (clifford_blade_grade(b) & 2 ? -1 : 1);
        const lanes weight = lanes_all(a == b ? sign : 2 * sign);
        for (size_t v = 0; sign && v < vectors; v++)
            sums[v] =
                lanes_fma(weight * rotors[v * length + k], rotors[v * length + (b >> 1)], sums[v]);
    }
}

static void find_matrices(const clifford_algebra *algebra, lanes *matrices, const lanes *rotors,
                          size_t vectors) {
    const size_t m = spin_bivector_length(algebra->n);
    clifford_blade row = SPIN_FIRST_PLANE, column = SPIN_FIRST_PLANE;
    for (size_t k = 0; k < m * m; k++) {
        lanes sums[VECTORS];
        find_entry(algebra, sums, rotors, vectors, row, column);
        for (size_t v = 0; v < vectors; v++)
            matrices[v * m * m + k] = sums[v];
        column = spin_next_plane(column);
        if (column > algebra->all) {
            column = SPIN_FIRST_PLANE;
            row = spin_next_plane(row);
        }
    }
}

uint64_t CLIFFORD_KERNEL(spin_adjoint_block)(const clifford_block *block) {
    const clifford_algebra *algebra = block->setting->algebra;
    const size_t length = spin_rotor_length(algebra), m = spin_bivector_length(algebra->n);
    const size_t area = m * m, room = block->count < ITEMS ? block->count : ITEMS;
    const size_t most_vectors = (room + LANES - 1) / LANES;
    CLIFFORD_ROOM memory;
    lanes *rotors = clifford_room_for(&memory, most_vectors * (length + area), sizeof *rotors);
    if (!rotors)
        return clifford_lack_memory(block);
    lanes *matrices = rotors + most_vectors * length;
    uint64_t doubts = 0;
    for (size_t start = 0; start < block->count; start += ITEMS) {
        size_t vectors = 0;
        for (; vectors < VECTORS && start + vectors * LANES < block->count; vectors++)
            load_vector(rotors + vectors * length, block, 0, start + vectors * LANES, length);
        find_matrices(algebra, matrices, rotors, vectors);
        for (size_t v = 0; v < vectors; v++)
            doubts |=
                store_vector(block, start + v * LANES, matrices + v * area, area, LANES_ALL_BITS);
    }
    return doubts;
}
