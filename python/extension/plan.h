/* How arrays reach the library.
 *
 * A step is one function of the library, together with the layouts of the items that it reads and
 * writes. A plan is a chain of steps in one algebra, such as "lift" and then "to_quaternion". The
 * package runs a plan on contiguous pieces of the user's arrays. To bind another function, add a
 * row to the table in steps.c or in one of the files *_steps.c. */
#ifndef SPINLIFT_PYTHON_PLAN_H
#define SPINLIFT_PYTHON_PLAN_H

#include "objects.h"

/* The most inputs that a step takes: interpolation has two rotors and a number. */
enum { PY_MAX_INPUTS = 3 };

/* The most steps in a plan. */
enum { PY_MAX_STEPS = 6 };

/* The most axes of an item: a pair of quaternionic matrices has four. */
enum { PY_MAX_ITEM_AXES = 4 };

/* What one item of an array is. The shapes are in layouts.c. */
typedef enum py_layout {
    PY_NOTHING, /* no array: the step reads or writes the call's multivector or factors */
    PY_NUMBER,
    PY_VECTOR,
    PY_BIVECTOR,
    PY_ROTOR,
    PY_MULTIVECTOR,
    PY_MATRIX,
    PY_POSE,
    PY_SQUARE_POSE,
    PY_QUATERNION,
    PY_POSE_QUATERNION,
    PY_DUAL_QUATERNION,
    PY_SPIN_MATRIX,
    PY_SPINOR
} py_layout;

typedef struct py_shape {
    const char *noun; /* what messages call the item */
    int axes;
    size_t sizes[PY_MAX_ITEM_AXES];
    bool is_complex;
    size_t doubles;
} py_shape;

/* What stays the same for all calls of a plan. */
typedef struct py_setting {
    const clifford_algebra *algebra;
    size_t n;
    const bases_basis *basis; /* NULL unless the plan has spin matrices */
    bases_form form;
    const spin_frame *frame; /* NULL unless the plan converts to or from one */
    spin_quaternion_order order;
    uint64_t flags;
} py_setting;

/* The arguments of one step. */
typedef struct py_call {
    py_setting setting;
    size_t count;
    const double *in[PY_MAX_INPUTS];
    double *out;
    clifford_status *each; /* may be NULL */
    spin_options options;
    clifford_multivector *value; /* the object that the caller gave, or else scratch */
    spin_factors *factors;       /* the object that the caller gave, or else NULL */
} py_call;

/* How many items a step takes at once, and what it says of those that it refuses. */
typedef enum py_reach {
    PY_STATUS_FOR_EACH, /* any number, with a status for each, as spin_lift_batch */
    PY_ONE_STATUS,      /* any number, but it does not say which one it refused */
    PY_ONE_ITEM
} py_reach;

typedef struct py_step {
    const char *name;
    py_layout inputs[PY_MAX_INPUTS], result;
    /* A function with the arguments of spin_lift_batch is named here, and needs no adapter. */
    clifford_status (*batch)(const clifford_algebra *algebra, size_t count, const double *in,
                             double *out, clifford_status *each, const spin_options *options);
    clifford_status (*adapter)(const py_call *call);
    py_reach reach;
    bool gives_pair;    /* whether the result is two items of its layout, one after the other */
    bool reads_defects; /* whether it needs options.defects, even if the caller does not */
} py_step;

typedef struct py_chain {
    py_setting setting;
    size_t step_count, input_count;
    const py_step *steps[PY_MAX_STEPS];
    py_shape inputs[PY_MAX_INPUTS]; /* of the first step */
    py_shape results[PY_MAX_STEPS]; /* of each step */
    py_reach reach;                 /* the least that any step has */
    bool reads_defects;
    bool doubts; /* whether the matrices that pass the steps also go to py_doubt_matrices */
} py_chain;

/* The tables of steps. Each ends in a row without a name. */
extern const py_step py_array_steps[], py_pose_steps[], py_frame_steps[], py_object_steps[];

/* The shape of a layout, with a first axis of two for a pair. Refuses a layout that is too large.
 */
clifford_status py_find_shape(py_shape *out, const py_setting *setting, py_layout layout,
                              bool pair);

/* Runs the chain on the call's items, and returns the first refusal. If call->each is not NULL, it
 * gets each item's status, and the result of a refused item is NaN. This uses no Python object. */
clifford_status py_run_chain(const py_chain *chain, const py_call *call);

/* Refuses those of the call's matrices that were accepted, but are better explained as something
 * else: a pose with a short translation, or a slow boost where the metric was only guessed. It
 * needs their defects, and changes only the statuses of the items that it refuses. */
clifford_status py_doubt_matrices(const py_call *call);

/* diagnose(algebra, rows, matrix, tolerance, defect) returns the parts of a spin_diagnosis. A
 * defect within the tolerance means that py_doubt_matrices has refused the matrix. */
PyObject *py_diagnose(PyObject *module, PyObject *arguments);

#endif
