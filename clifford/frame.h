/* A small algebra's even part, seen as that of a standard signature.
 *
 * Reordering the axes, or negating the whole metric, changes only the order and the signs of the
 * even blades. So one unrolled kernel for (p,q) with p >= q serves "+++-", "-+++" and "+---". */
#ifndef SPINLIFT_CLIFFORD_FRAME_H
#define SPINLIFT_CLIFFORD_FRAME_H

#include "clifford/clifford.h"

#include <stdbool.h>

#define CLIFFORD_FRAME_AXES 5U
#define CLIFFORD_FRAME_BLADES (1U << (CLIFFORD_FRAME_AXES - 1))

typedef struct clifford_frame {
    bool exists;   /* few enough axes, none of them null */
    unsigned p, q; /* the standard signature */
    /* For each entry of a matrix in the algebra's axes, its index in the standard ones. */
    uint8_t entry[CLIFFORD_FRAME_AXES * CLIFFORD_FRAME_AXES];
    /* For each index of a standard dense rotor, the algebra's index and the sign between them. */
    uint8_t blade[CLIFFORD_FRAME_BLADES];
    double sign[CLIFFORD_FRAME_BLADES];
} clifford_frame;

void clifford_frame_init(clifford_frame *frame, const clifford_algebra *algebra);

#endif
