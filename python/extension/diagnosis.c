/* Binds spin_diagnose, which says what a matrix is if it is not in the group. It also refuses an
 * accepted matrix that looks like a pose, or that fits another metric far better than the guessed
 * one. */
#include "plan.h"

#include <spinlift/diagnosis.h>

/* Below this defect a matrix is orthogonal but for rounding, even that of single precision, and no
 * other reading of it is looked for. */
static const double notable_defect = 1e-5;

/* A guessed metric is wrong if another fits the matrix this many times better. */
static const double much_better = 100;

/* For a matrix that was taken to be orthogonal, and has a notable defect. One of three axes is not
 * taken for a planar pose, since a rounded rotation about a nearly vertical axis looks the same. */
static bool belies_guess(const clifford_algebra *algebra, const double *matrix, double defect) {
    spin_options options = SPIN_OPTIONS_INIT;
    options.tolerance = defect / much_better;
    spin_diagnosis diagnosis;
    return (algebra->n > 3 && spin_find_pose(algebra->n, matrix)) ||
           (!spin_diagnose(algebra, &diagnosis, algebra->n, matrix, &options) &&
            diagnosis.finding == SPIN_FOUND_OTHER_METRIC);
}

/* Reads matrices that were accepted, and their defects. */
static clifford_status doubt(const clifford_block *items) {
    const clifford_algebra *algebra = items->setting->algebra;
    const size_t n = algebra->n;
    for (size_t k = 0; k < items->count; k++) {
        const double *matrix = items->in[0] + k * n * n, defect = items->in[1][k];
        /* Under a null last axis, a pose that is stored by columns is just how shears look. */
        if (algebra->metric[n - 1] == '0'
                ? spin_find_pose(n, matrix) == SPIN_FOUND_POSE
                : defect > notable_defect && belies_guess(algebra, matrix, defect))
            return CLIFFORD_NOT_IN_GROUP;
    }
    return CLIFFORD_OK;
}

const clifford_operation py_doubt_steps[] = {
    {"doubt", {&spin_matrix_type, &spin_number_type}, .tiers = {CLIFFORD_IN_BULK(1)}, doubt},
    {0},
};

PyObject *py_diagnose(PyObject *module, PyObject *arguments) {
    (void)module;
    const py_algebra *owner;
    unsigned short rows;
    Py_buffer matrix;
    spin_options options = SPIN_OPTIONS_INIT;
    double defect;
    if (!PyArg_ParseTuple(arguments, "O!Hy*dd", py_algebra_type, &owner, &rows, &matrix,
                          &options.tolerance, &defect))
        return NULL;
    if (defect <= options.tolerance)
        options.tolerance = defect / much_better;
    const bool ready =
        py_holds(&matrix, rows, clifford_algebra_axes(owner->algebra) * sizeof(double));
    spin_diagnosis found;
    clifford_status status = CLIFFORD_OK;
    if (ready)
        WITHOUT_GIL(status = spin_diagnose(owner->algebra, &found, rows, matrix.buf, &options));
    PyBuffer_Release(&matrix);
    if (!ready || status)
        return ready ? py_refuse(status) : NULL;
    return Py_BuildValue("iddss", (int)found.finding, found.least_scale, found.greatest_scale,
                         found.metrics[0], found.metrics[1]);
}
