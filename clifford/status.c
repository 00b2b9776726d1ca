/* The library's version, and the message for each status. */
#include "clifford/clifford.h"

const char *clifford_version(void) {
    return CLIFFORD_VERSION;
}

const char *clifford_status_message(clifford_status status) {
    switch (status) {
    case CLIFFORD_OK:
        return "success";
    case CLIFFORD_BAD_ARGUMENT:
        return "an argument is missing or out of its range";
    case CLIFFORD_NO_MEMORY:
        return "out of memory";
    case CLIFFORD_BAD_BACKEND:
        return "SPINLIFT_BACKEND must be baseline, avx2 or avx512, and one that this processor has";
    case CLIFFORD_TOO_MANY_AXES:
        return "past the limit of 64 axes for a multivector; factors hold up to 4096, the limit "
               "for an algebra";
    case CLIFFORD_TOO_MANY_TERMS:
        return "past the limit of 2^27 terms; keep a rotor as factors, or ask for single "
               "coefficients";
    case CLIFFORD_MATRIX_TOO_LARGE:
        return "past the limit of 1 GiB for one matrix; keep a rotor as factors";
    case CLIFFORD_NOT_FINITE:
        return "a number is not finite";
    case CLIFFORD_OVERFLOW:
        return "the result is too large to be a finite double";
    case CLIFFORD_SYNTAX:
        return "the input is malformed";
    case CLIFFORD_NO_SUCH_AXIS:
        return "the signature has no such axis";
    case CLIFFORD_WRONG_GRADE:
        return "the multivector has a term of the wrong grade";
    case CLIFFORD_WRONG_SIGNATURE:
        return "the operation is not defined for this signature";
    case CLIFFORD_NOT_IN_GROUP:
        return "the matrix is not in the group: its defect is over the tolerance";
    case CLIFFORD_REFLECTION:
        return "the matrix is a reflection (determinant -1), which no rotor covers";
    case CLIFFORD_TIME_REVERSED:
        return "the matrix reverses time, so it lies outside the identity component";
    case CLIFFORD_PRECISION_LOST:
        return "rounding would decide the answer: the input is too large, or too near a singular "
               "case, for doubles";
    case CLIFFORD_NOT_VERSOR:
        return "the multivector is not a versor, a product of invertible vectors";
    case CLIFFORD_NOT_SIMPLE:
        return "the bivector spans more than one plane";
    case CLIFFORD_ZERO_DIVISOR:
        return "the multivector is a zero divisor and has no inverse";
    case CLIFFORD_NO_LOGARITHM:
        return "no real logarithm exists";
    case CLIFFORD_NO_SPLIT:
        return "the bivector has no real split into commuting simple parts";
    case CLIFFORD_NO_CONVERGENCE:
        return "the computation did not reach an accurate answer";
    case CLIFFORD_BAD_BASIS:
        return "the matrices are not one-vectors of this signature";
    case CLIFFORD_NOT_IN_ALGEBRA:
        return "the matrix stands for no element of the algebra in this basis";
    case CLIFFORD_IO_FAILED:
        return "a read or write failed";
    case CLIFFORD_SINGULAR_FRAME:
        return "the frame is singular: its vectors are linearly dependent, to within rounding";
    case CLIFFORD_NOT_SYMMETRIC:
        return "the Gram matrix is not symmetric";
    case CLIFFORD_NEGATIVE_WEIGHT:
        return "a weight is negative";
    case CLIFFORD_UNDETERMINED:
        return "the pairs leave the answer open: more than one motion fits them equally well";
    case CLIFFORD_UNLIKE_VECTORS:
        return "no motion in the plane of the two vectors takes one direction to the other";
    case CLIFFORD_NOT_INCREASING:
        return "a time stamp is not later than the one before it";
    case CLIFFORD_OUT_OF_RANGE:
        return "the time lies outside the stamps of the samples";
    }
    return "unknown status";
}
