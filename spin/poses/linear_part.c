/* The linear part A of a pose [A t], and the algebra of the non-null axes in which it is lifted. */
#include "spin/poses/general.h"

#include <math.h>
#include <string.h>

clifford_status spin_make_space(const clifford_algebra *algebra, clifford_algebra **space) {
    char metric[CLIFFORD_MAX_AXES];
    const size_t null = spin_null_axis(algebra);
    memcpy(metric, algebra->metric, null);
    memcpy(metric + null, algebra->metric + null + 1, algebra->n - null);
    CLIFFORD_TRY(clifford_algebra_from_metric(space, metric));
    (*space)->backend = algebra->backend;
    return CLIFFORD_OK;
}

void spin_copy_linear_parts(size_t axes, size_t count, double *linear, const double *poses) {
    for (size_t row = 0; row < count * axes; row++, linear += axes, poses += axes + 1) {
        memcpy(linear, poses, axes * sizeof *linear);
        if (!isfinite(poses[axes]))
            linear[0] = NAN;
    }
}
