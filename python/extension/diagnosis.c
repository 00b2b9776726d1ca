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
static bool belies_guess(const py_setting *setting, const double *matrix, double defect) {
    spin_options options = SPIN_OPTIONS_INIT;
    options.tolerance = defect / much_better;
    spin_diagnosis diagnosis;
    return (setting->n > 3 && spin_find_pose(setting->n, matrix)) ||
           (!spin_diagnose(setting->algebra, &diagnosis, setting->n, matrix, &options) &&
            diagnosis.finding == SPIN_FOUND_OTHER_METRIC);
}

clifford_status py_doubt_matrices(const py_call *call) {
    const size_t n = call->setting.n;
    const bool has_null_axis = clifford_algebra_metric(call->setting.algebra)[n - 1] == '0';
    clifford_status status = CLIFFORD_OK;
    for (size_t k = 0; k < call->count && (call->each || !status); k++) {
        const double *matrix = call->in[0] + k * n * n, defect = call->options.defects[k];
        if ((!has_null_axis && defect <= notable_defect) || (call->each && call->each[k]))
            continue;
        /* Under a null last axis, a pose that is stored by columns is just how shears look. */
        if (has_null_axis ? spin_find_pose(n, matrix) != SPIN_FOUND_POSE
                          : !belies_guess(&call->setting, matrix, defect))
            continue;
        status = CLIFFORD_NOT_IN_GROUP;
        if (call->each)
            call->each[k] = status;
    }
    return status;
}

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
