/* How arrays reach the library.
 *
 * A plan is a chain of records (clifford/batch/runner.h), such as "lift" and then "to_quaternion",
 * as a Python object. It finds them by name in the library's list. The files *_steps.c add records
 * for what only Python does to arrays, or for library functions that take one item. */
#ifndef SPINLIFT_PYTHON_PLAN_H
#define SPINLIFT_PYTHON_PLAN_H

#include "objects.h"

#include "bases/operations.h"

/* The context of a record that reads or writes an object in place of an array. */
typedef struct py_subject {
    const bases_basis *basis; /* NULL unless the record has spin matrices */
    clifford_multivector *value;
    spin_factors *factors;
} py_subject;

/* What a quick call does with arrays of floats. */
typedef enum py_floats { PY_DECLINE_FLOATS, PY_WIDEN_FLOATS, PY_KEEP_FLOATS } py_floats;

typedef struct py_plan {
    PyObject base;
    PyObject *sources; /* the constructor's arguments, which own what the chain points to */
    clifford_chain chain;
    const char *nouns[CLIFFORD_MOST_VALUES];
    clifford_shape shapes[CLIFFORD_MOST_VALUES];
    py_subject subjects[CLIFFORD_MOST_STEPS];
    py_floats floats;
    Py_ssize_t quick_items; /* the most in a quick call; Python may allow more */
} py_plan;

/* The extension's own records. Each table ends in one without a name. */
extern const clifford_operation py_array_steps[], py_frame_steps[], py_object_steps[];

/* A dict from the name of each record to its position, its numbers of inputs and results, and the
 * noun of its context. */
PyObject *py_list_operations(void);

/* The record that runs the table or the formula in a capsule of arrays.c, or else NULL. */
const clifford_operation *py_record_of(PyObject *object);

/* The methods run and quick of a plan, which plan_call.c describes. */
PyObject *py_run_plan(py_plan *self, PyObject *const *arguments, Py_ssize_t argument_count);
PyObject *py_run_plan_quickly(py_plan *self, PyObject *const *inputs, Py_ssize_t input_count);

/* diagnose(algebra, rows, matrix, tolerance, defect) returns the parts of a spin_diagnosis. A
 * defect within the tolerance means that spin_judge has doubted the matrix. */
PyObject *py_diagnose(PyObject *module, PyObject *arguments);

#endif
