/* Moves the items of a block between memory, where they lie end to end, and a stage's array. */
#define CONSTANT_SIZES 1
#include "clifford/simd/lanes_io.h"
#include "spin/rotors/closed_form/stages.h"

/* Runs the statement for the length of every vector, bivector, rotor, matrix and pose quaternion in
 * up to five axes, with that length as a constant. */
#define EACH_LENGTH(statement)                                                                     \
    statement(1) statement(2) statement(3) statement(4) statement(5) statement(6) statement(7)     \
        statement(8) statement(9) statement(10) statement(16) statement(25)

KERNEL_INLINE void load_whole(lanes *restrict to, const double *restrict from, size_t length,
                              size_t vectors) {
    for (size_t v = 0; v < vectors; v++)
        load_items(to + v * length, from + v * length * LANES, length, LANES);
}

KERNEL_INLINE void store_whole(double *restrict to, const lanes *restrict from, size_t length,
                               size_t vectors) {
    for (size_t v = 0; v < vectors; v++)
        store_items(to + v * length * LANES, length, from + v * length, length, LANES);
}

void load_stage(lanes *to, const double *from, size_t length, size_t count) {
    const size_t whole = count / LANES, rest = count % LANES;
#define LOAD_CASE(constant)                                                                        \
    case constant:                                                                                 \
        load_whole(to, from, constant, whole);                                                     \
        break;
    switch (length) { EACH_LENGTH(LOAD_CASE) }
    to += whole * length;
    from += whole * length * LANES;
#define ITEM_OR_LAST(lane, entry) from[((lane) < rest ? (lane) : rest - 1) * length + (entry)]
    for (size_t entry = 0; rest && entry < length; entry++)
        to[entry] = rest == 1 ? lanes_all(from[entry]) : (lanes){LANES_EACH(ITEM_OR_LAST, entry)};
}

void store_stage(double *to, const lanes *from, size_t length, size_t count) {
    const size_t whole = count / LANES;
#define STORE_CASE(constant)                                                                       \
    case constant:                                                                                 \
        store_whole(to, from, constant, whole);                                                    \
        break;
    switch (length) { EACH_LENGTH(STORE_CASE) }
    for (size_t item = whole * LANES; item < count; item++)
        for (size_t entry = 0; entry < length; entry++)
            to[item * length + entry] = from[whole * length + entry][item % LANES];
}
