/* spinlift._core, the extension module. It is private: the package gives it a public face. */
#include "plan.h"

#include <spinlift/spin.h>

static PyObject *status_message(PyObject *Py_UNUSED(module), PyObject *arguments) {
    int status;
    if (!PyArg_ParseTuple(arguments, "i", &status))
        return NULL;
    return PyUnicode_FromString(clifford_status_message((clifford_status)status));
}

/* make_continuous(algebra, are_poses, length of a row, rows, previous) changes the signs of the
 * rows in place. Poses are in a form with a quaternion, and previous then holds only that. */
static PyObject *make_continuous(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const py_algebra *owner;
    int are_poses;
    unsigned length;
    PY_HELD Py_buffer rows = {0}, previous = {0};
    if (!PyArg_ParseTuple(arguments, "O!pIw*w*", py_algebra_type, &owner, &are_poses, &length,
                          &rows, &previous))
        return NULL;
    if (!length || (are_poses && length != 7 && length != 8))
        return py_refuse(CLIFFORD_BAD_ARGUMENT);
    const size_t bytes = length * sizeof(double), count = (size_t)rows.len / bytes;
    if (!py_holds(&rows, count, bytes) ||
        !py_holds(&previous, are_poses ? 4 : length, sizeof(double)))
        return NULL;
    const spin_pose_form form = length == 8 ? SPIN_DUAL_QUATERNION : SPIN_TRANSLATION_QUATERNION;
    clifford_status status;
    WITHOUT_GIL(status = are_poses ? spin_make_poses_continuous(form, count, rows.buf, previous.buf)
                                   : spin_make_continuous(owner->algebra, count, length, rows.buf,
                                                          previous.buf));
    return py_none(status);
}

/* The next two functions never give up their references, since the extension is never unloaded. */
static bool find_numpy(void) {
    static const char *const names[2][2] = {{"float64", "float32"}, {"complex128", "complex64"}};
    PyObject *numpy = PyImport_ImportModule("numpy");
    for (unsigned k = 0; k < 4 && !PyErr_Occurred(); k++)
        py_numpy.types[k / 2][k % 2] =
            PyObject_CallMethod(numpy, "dtype", "s", names[k / 2][k % 2]);
    if (!PyErr_Occurred() && (py_numpy.empty = PyObject_GetAttrString(numpy, "empty")))
        py_numpy.ndarray = (PyTypeObject *)PyObject_GetAttrString(numpy, "ndarray");
    return py_numpy.ndarray;
}

static PyTypeObject *add_type(PyObject *module, PyType_Spec *spec) {
    PyTypeObject *type = PyErr_Occurred() ? NULL : (PyTypeObject *)PyType_FromSpec(spec);
    return type && PyModule_AddType(module, type) == 0 ? type : NULL;
}

static PyMethodDef functions[] = {
    {"status_message", status_message, METH_VARARGS, NULL},
    {"make_continuous", make_continuous, METH_VARARGS, NULL},
    {"fit", py_fit, METH_VARARGS, NULL},
    {"locate", py_locate, METH_VARARGS, NULL},
    {"euler_flags", py_euler_flags, METH_VARARGS, NULL},
    {"are_positive", py_are_positive, METH_VARARGS, NULL},
    {"diagnose", py_diagnose, METH_VARARGS, NULL},
    {0},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "spinlift._core", .m_size = -1,
                                 .m_methods = functions};

PyMODINIT_FUNC PyInit__core(void);

PyMODINIT_FUNC PyInit__core(void) {
    PyObject *module = find_numpy() ? PyModule_Create(&definition) : NULL;
    if (!module)
        return NULL;
    py_algebra_type = add_type(module, &py_algebra_spec);
    py_basis_type = add_type(module, &py_basis_spec);
    py_frame_type = add_type(module, &py_frame_spec);
    py_multivector_type = add_type(module, &py_multivector_spec);
    py_factors_type = add_type(module, &py_factors_spec);
    PY_OWNED PyObject *operations = PyErr_Occurred() ? NULL : py_list_operations();
    if (!add_type(module, &py_plan_spec) ||
        PyModule_AddObjectRef(module, "operations", operations) ||
        PyModule_AddStringConstant(module, "version", clifford_version()))
        Py_CLEAR(module);
    return module;
}
