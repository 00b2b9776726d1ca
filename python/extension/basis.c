/* _core.Basis: the one-vectors in which spin matrices are written. */
#include "objects.h"

/* Basis(algebra, name), where None names the built-in basis. */
static PyObject *basis_new(PyTypeObject *type, PyObject *arguments, PyObject *Py_UNUSED(keywords)) {
    const py_algebra *owner;
    const char *name;
    if (!PyArg_ParseTuple(arguments, "O!z", py_algebra_type, &owner, &name))
        return NULL;
    py_basis *self = (py_basis *)PyType_GenericAlloc(type, 0);
    if (!self)
        return NULL;
    return py_result(self, name ? bases_basis_from_name(owner->algebra, &self->basis, name)
                                : bases_basis_new(owner->algebra, &self->basis));
}

/* Basis.from_vectors(algebra, field, size, vectors) returns the basis. If the matrices are not
 * one-vectors, it returns instead the two axes whose relation fails, and by how much. */
static PyObject *from_vectors(PyTypeObject *type, PyObject *arguments) {
    const py_algebra *owner;
    unsigned char field;
    unsigned short size;
    PY_HELD Py_buffer vectors = {0};
    if (!PyArg_ParseTuple(arguments, "O!bHy*", py_algebra_type, &owner, &field, &size, &vectors) ||
        !py_holds(&vectors, clifford_algebra_axes(owner->algebra),
                  sizeof(double) * field * size * size))
        return NULL;
    py_basis *self = (py_basis *)PyType_GenericAlloc(type, 0);
    if (!self)
        return NULL;
    unsigned pair[2] = {0};
    double error = 0;
    clifford_status status;
    WITHOUT_GIL(status = bases_basis_from_vectors(owner->algebra, &self->basis, pair, &error, field,
                                                  size, vectors.buf));
    if (status != CLIFFORD_BAD_BASIS)
        return py_result(self, status);
    Py_DECREF((PyObject *)self);
    return Py_BuildValue("IId", pair[0], pair[1], error);
}

static void basis_free(py_basis *self) {
    bases_basis_free(self->basis);
    py_free(self);
}

static PyMethodDef methods[] = {
    {"from_vectors", (PyCFunction)from_vectors, METH_VARARGS | METH_CLASS, NULL},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_new, basis_new},
    {Py_tp_dealloc, basis_free},
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec py_basis_spec = {"spinlift._core.Basis", sizeof(py_basis), 0, Py_TPFLAGS_DEFAULT,
                             slots};
