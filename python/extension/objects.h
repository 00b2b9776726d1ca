/* The objects of spinlift._core, each a Python handle on one object of the library.
 *
 * The extension uses only the stable interface of CPython and reads arrays as plain buffers, so one
 * build serves every later Python and every NumPy. An object never changes once the package has
 * handed it out, which lets the library work on it while other threads run. */
#ifndef SPINLIFT_PYTHON_OBJECTS_H
#define SPINLIFT_PYTHON_OBJECTS_H

#define Py_LIMITED_API 0x030B0000
#define PY_SSIZE_T_CLEAN
/* Python 3.11 takes the format # only in these functions. From 3.13 on, the headers no longer
 * choose them, although every Python still has them. */
#define PyArg_Parse _PyArg_Parse_SizeT
#define PyArg_ParseTuple _PyArg_ParseTuple_SizeT
#define PyArg_ParseTupleAndKeywords _PyArg_ParseTupleAndKeywords_SizeT
#define Py_BuildValue _Py_BuildValue_SizeT
#define PyObject_CallFunction _PyObject_CallFunction_SizeT
#define PyObject_CallMethod _PyObject_CallMethod_SizeT
#include <Python.h>
#include <structmember.h>

#include "clifford/scratch.h"

#include <spinlift/bases.h>
#include <spinlift/frame.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* In the headers of Python 3.12 and some later ones, these macros add no reference, since those
 * Pythons never free the four objects. Python 3.11 does, and would abort. */
#undef Py_RETURN_NONE
#undef Py_RETURN_TRUE
#undef Py_RETURN_FALSE
#undef Py_RETURN_NOTIMPLEMENTED
#define Py_RETURN_NONE return Py_NewRef(Py_None)
#define Py_RETURN_TRUE return Py_NewRef(Py_True)
#define Py_RETURN_FALSE return Py_NewRef(Py_False)
#define Py_RETURN_NOTIMPLEMENTED return Py_NewRef(Py_NotImplemented)

typedef struct py_algebra {
    PyObject base;
    clifford_algebra *algebra;
    bool is_framed; /* its blades are not those of the axes, so the metric does not identify it */
} py_algebra;

typedef struct py_basis {
    PyObject base;
    bases_basis *basis;
} py_basis;

typedef struct py_frame {
    PyObject base;
    spin_frame *frame;
} py_frame;

typedef struct py_multivector {
    PyObject base;
    py_algebra *owner;
    clifford_multivector *value;
} py_multivector;

typedef struct py_factors {
    PyObject base;
    py_algebra *owner;
    spin_factors *list;
} py_factors;

/* The module makes each type from its specification when it is imported. */
extern PyType_Spec py_algebra_spec, py_basis_spec, py_frame_spec, py_multivector_spec,
    py_factors_spec, py_plan_spec;
extern PyTypeObject *py_algebra_type, *py_basis_type, *py_frame_type, *py_multivector_type,
    *py_factors_type;

/* What the extension needs of NumPy. The module finds it when it is imported. */
typedef struct py_numpy_parts {
    PyTypeObject *ndarray;
    PyObject *empty, *types[2][2]; /* by whether a type is complex, and is narrow */
} py_numpy_parts;
extern py_numpy_parts py_numpy;

/* The module's functions in group.c. */
PyObject *py_locate(PyObject *module, PyObject *arguments);
PyObject *py_euler_flags(PyObject *module, PyObject *arguments);

/* fit(algebra, rigid, iterator of pieces, out), in fit.c, writes the matrix or the pose. It returns
 * the status, the bad pair or else -1, the residual, and whether the result is unique. */
PyObject *py_fit(PyObject *module, PyObject *arguments);

/* are_positive(rows, weights), in narrow.c, says whether in each row of floats the sum of the
 * weighted squares is positive, and has neither overflowed nor underflowed. */
PyObject *py_are_positive(PyObject *module, PyObject *arguments);

/* Marks a local buffer, which must start as {0}. The compiler releases it wherever it goes out of
 * scope, so that a function may return at its first failure. */
#define PY_HELD __attribute__((cleanup(PyBuffer_Release)))

/* Marks a local reference in the same way. It may be NULL. */
#define PY_OWNED __attribute__((cleanup(py_release)))
static inline void py_release(PyObject *const *reference) {
    Py_XDECREF(*reference);
}

/* Runs a statement that uses no Python object, and lets other threads run meanwhile. */
#define WITHOUT_GIL(statement)                                                                     \
    do {                                                                                           \
        PyThreadState *const saved_thread = PyEval_SaveThread();                                   \
        statement;                                                                                 \
        PyEval_RestoreThread(saved_thread);                                                        \
    } while (0)

/* Raises the exception of a status, and returns NULL. */
PyObject *py_refuse(clifford_status status);

/* Returns the object if the status is success. Otherwise it releases the object and refuses. */
PyObject *py_result(void *object, clifford_status status);

/* The same for a function that returns None. */
PyObject *py_none(clifford_status status);

/* The last step of every destructor. */
void py_free(void *object);

/* Whether a buffer is exactly count items of the given size, and aligned for doubles where the
 * items need that. If not, it raises ValueError. */
bool py_holds(const Py_buffer *buffer, size_t count, size_t item_bytes);

/* Whether two algebras have one metric. If not, it raises ValueError. */
bool py_same_metric(const clifford_algebra *a, const clifford_algebra *b);

/* The same for operands, whose axes must also have the same names, or e1 would mean two things. */
bool py_same_algebra(py_algebra *a, py_algebra *b);

#endif
