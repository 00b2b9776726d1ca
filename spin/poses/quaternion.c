/* Converts between dense rotors of (3,0) and Hamilton's quaternions, by i = -e23, j = e13 and k =
 * -e12. Signs are changed by 0 - x, which never gives -0. */
#include "clifford/algebra.h"
#include "spin/spin.h"

enum { SCALAR, E12, E13, E23, LENGTH };

static clifford_status check(const clifford_algebra *algebra, size_t count, const double *from,
                             const double *to, spin_quaternion_order order) {
    if (!algebra || (count && (!from || !to)) || (order != SPIN_WXYZ && order != SPIN_XYZW))
        return CLIFFORD_BAD_ARGUMENT;
    return algebra->n == 3 && algebra->p == 3 ? CLIFFORD_OK : CLIFFORD_WRONG_SIGNATURE;
}

clifford_status spin_to_quaternions(const clifford_algebra *algebra, size_t count,
                                    const double *rotors, double *quaternions,
                                    spin_quaternion_order order) {
    const clifford_status status = check(algebra, count, rotors, quaternions, order);
    const size_t x = order == SPIN_WXYZ, w = order == SPIN_WXYZ ? 0 : 3;
    for (size_t k = 0; !status && k < count; k++) {
        const double *r = rotors + k * LENGTH;
        const double parts[] = {r[SCALAR], 0 - r[E23], r[E13], 0 - r[E12]};
        double *q = quaternions + k * LENGTH;
        q[w] = parts[0];
        for (size_t axis = 0; axis < 3; axis++)
            q[x + axis] = parts[1 + axis];
    }
    return status;
}

clifford_status spin_from_quaternions(const clifford_algebra *algebra, size_t count,
                                      const double *quaternions, double *rotors,
                                      spin_quaternion_order order) {
    const clifford_status status = check(algebra, count, quaternions, rotors, order);
    const size_t x = order == SPIN_WXYZ, w = order == SPIN_WXYZ ? 0 : 3;
    for (size_t k = 0; !status && k < count; k++) {
        const double *q = quaternions + k * LENGTH;
        const double parts[] = {
            [SCALAR] = q[w], [E12] = 0 - q[x + 2], [E13] = q[x + 1], [E23] = 0 - q[x]};
        for (size_t blade = 0; blade < LENGTH; blade++)
            rotors[k * LENGTH + blade] = parts[blade];
    }
    return status;
}
