/* One least-squares fit, to pairs that arrive in pieces, so that only one is converted at a time.
 */
#include "objects.h"

#include <spinlift/fit.h>

typedef struct fitting {
    spin_fit *fit;
    size_t length; /* of a vector */
    size_t pairs;  /* those added so far, which after a refusal are those before the bad one */
    clifford_status status;
} fitting;

/* A piece is (before, after, weights or None). It raises an exception if it is not. */
static void add_piece(fitting *f, PyObject *piece) {
    PY_HELD Py_buffer before = {0}, after = {0}, weights = {0};
    if (!PyArg_ParseTuple(piece, "y*y*z*", &before, &after, &weights))
        return;
    const size_t bytes = f->length * sizeof(double), count = (size_t)before.len / bytes;
    if (!py_holds(&before, count, bytes) || !py_holds(&after, count, bytes) ||
        (weights.buf && !py_holds(&weights, count, sizeof(double))))
        return;
    size_t fault = 0;
    WITHOUT_GIL(f->status =
                    spin_fit_add(f->fit, count, before.buf, after.buf, weights.buf, &fault));
    f->pairs += f->status ? fault : count;
}

PyObject *py_fit(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const py_algebra *owner;
    int rigid;
    PyObject *pieces, *piece;
    PY_HELD Py_buffer out = {0};
    if (!PyArg_ParseTuple(arguments, "O!pOw*", py_algebra_type, &owner, &rigid, &pieces, &out))
        return NULL;
    const size_t n = clifford_algebra_axes(owner->algebra);
    fitting f = {.length = n - (size_t)rigid};
    if (!f.length || !PyIter_Check(pieces))
        return py_refuse(CLIFFORD_BAD_ARGUMENT);
    if (!py_holds(&out, f.length, n * sizeof(double)))
        return NULL;
    f.status = spin_fit_new(owner->algebra, &f.fit, rigid ? SPIN_FIT_POSE : SPIN_FIT_MATRIX);
    if (f.status)
        return py_refuse(f.status);
    while (!f.status && !PyErr_Occurred() && (piece = PyIter_Next(pieces))) {
        add_piece(&f, piece);
        Py_DECREF(piece);
    }
    const Py_ssize_t bad_pair = f.status ? (Py_ssize_t)f.pairs : -1;
    double residual = 0;
    int is_unique = 0;
    if (!f.status && !PyErr_Occurred())
        WITHOUT_GIL(f.status = spin_fit_solve(f.fit, out.buf, &residual, &is_unique));
    spin_fit_free(f.fit);
    return PyErr_Occurred() ? NULL
                            : Py_BuildValue("indi", (int)f.status, bad_pair, residual, is_unique);
}
