/* Normalises a complex spin matrix Y = z S, where S is one of the spin group and z is any complex
 * number. A quantum gate and a Jones matrix have such a factor.
 *
 * With N rows and N > 1, S has the determinant 1. So z is an Nth root of the determinant of Y. The
 * roots come in opposite pairs, which give S and -S, and only that with a positive real part is
 * considered. A matrix of the group then stays as it is. The roots are counted in "turns" from the
 * one whose phase is least. */
#include "bases/operations.h"
#include "spin/group/steps.h"

#include <complex.h>
#include <float.h>
#include <math.h>

/* A complex number by its logarithm, so that a determinant cannot overflow. */
typedef struct polar {
    double logarithm, phase;
} polar;

static double size_of(double complex z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

/* Gaussian elimination, which overwrites a matrix of entries up to 1. Returns a bound on the
 * determinant's relative error, which is not below 1 if the matrix is singular. */
static double find_determinant(size_t n, polar *out, double complex *x) {
    double complex direction = 1;
    double error = 0;
    out->logarithm = 0;
    for (size_t k = 0; k < n; k++) {
        size_t best = k;
        for (size_t i = k + 1; i < n; i++)
            best = size_of(x[i * n + k]) > size_of(x[best * n + k]) ? i : best;
        for (size_t j = k; j < n && best != k; j++) {
            const double complex old = x[k * n + j];
            x[k * n + j] = -x[best * n + j];
            x[best * n + j] = old;
        }
        const double modulus = cabs(x[k * n + k]);
        if (!((error += 8 * DBL_EPSILON / modulus) < 1))
            return 1;
        const double complex unit = x[k * n + k] / modulus;
        out->logarithm += log(modulus);
        direction *= unit;
        for (size_t i = k + 1; i < n; i++) {
            const double complex factor = x[i * n + k] / modulus * conj(unit);
            for (size_t j = k + 1; j < n && factor != 0; j++)
                x[i * n + j] -= factor * x[k * n + j];
        }
    }
    /* Rounding must not choose between the two roots of a negative determinant. */
    const bool is_negative = creal(direction) < 0 && fabs(cimag(direction)) <= error;
    out->phase = is_negative ? M_PI : carg(direction);
    return error;
}

static void divide(size_t length, double *out, const double *y, double modulus, double phase) {
    const double cosine = cos(phase), sine = sin(phase);
    for (size_t k = 0; k < length; k += 2) {
        const double real = y[k] / modulus, imaginary = y[k + 1] / modulus;
        out[k] = real * cosine + imaginary * sine + 0.0; /* never -0 */
        out[k + 1] = imaginary * cosine - real * sine + 0.0;
    }
}

/* Reads the even part of a spin matrix as a dense rotor. */
static clifford_status read_even(const bases_projector *projector, double *rotor,
                                 const double *spin) {
    CLIFFORD_TEMPORARY clifford_multivector x = {0};
    const clifford_status status = bases_read(projector, &x, spin);
    bases_keep_grades(&x, BASES_EVEN_GRADES);
    return status ? status : clifford_to_dense_even(projector->algebra, rotor, &x);
}

/* In most forms, i times a rotor has no even part. The even parts of Y and of -i Y are then the
 * rotor times the cosine and the sine of the phase that is left. Gives that phase, or NaN in any
 * other form. */
static clifford_status read_phase(const bases_projector *projector, double *phase, const double *y,
                                  double *spare) {
    const size_t length = spin_rotor_length(projector->algebra);
    CLIFFORD_SCRATCH double *first = clifford_allocate(2 * length, sizeof *first);
    double *second = first ? first + length : NULL;
    divide(bases_matrix_length(projector), spare, y, 1, M_PI / 2);
    clifford_status status = first ? read_even(projector, first, y) : CLIFFORD_NO_MEMORY;
    if (!status)
        status = read_even(projector, second, spare);
    double complex doubled = 0;
    double squares = 0;
    for (size_t k = 0; !status && k < length; k++) {
        doubled += (first[k] + I * second[k]) * (first[k] + I * second[k]);
        squares += first[k] * first[k] + second[k] * second[k];
    }
    *phase = cabs(doubled) > squares / 2 ? carg(doubled) / 2 : NAN;
    return status;
}

/* Finds the turns for a matrix y that has been divided by the least root. If its even part does not
 * tell, each is tried, and the one that leaves the least defect wins. */
static clifford_status count_turns(const bases_projector *projector, double *turns, const double *y,
                                   double *spare) {
    const double turn = 2 * M_PI / (double)projector->size;
    double phase, least = INFINITY, matrix[SPIN_BATCH_AXES * SPIN_BATCH_AXES];
    clifford_status status = read_phase(projector, &phase, y, spare);
    *turns = isnan(phase) ? 0 : nearbyint(phase / turn);
    for (size_t k = 0; !status && isnan(phase) && k < projector->size / 2 && least > turn / 16;
         k++) {
        double defect = 0;
        divide(bases_matrix_length(projector), spare, y, 1, (double)k * turn);
        const clifford_status verdict = bases_cover_general(
            projector, matrix, spare, &(spin_options){sizeof(spin_options), 0.5, &defect, 0});
        status = verdict == CLIFFORD_NO_MEMORY ? verdict : CLIFFORD_OK;
        if (!verdict && defect < least) {
            least = defect;
            *turns = (double)k;
        }
    }
    return status;
}

/* room holds a spin matrix. */
static clifford_status divide_by_root(const bases_projector *projector, double *out,
                                      const double *y, double complex *room) {
    const size_t n = projector->size, length = bases_matrix_length(projector);
    if (!clifford_all_finite(length, y))
        return CLIFFORD_NOT_FINITE;
    const double largest = clifford_largest(length, y);
    if (largest == 0)
        return CLIFFORD_ZERO_DIVISOR;
    for (size_t k = 0; k < n * n; k++)
        room[k] = y[2 * k] / largest + I * (y[2 * k + 1] / largest);
    polar determinant;
    const double error = find_determinant(n, &determinant, room);
    if (error >= 1)
        return CLIFFORD_ZERO_DIVISOR;
    /* Under a large boost, dividing by what is only rounding would cost a unit its digits. A single
     * entry is itself a phase, and keeps it. */
    double modulus = largest * exp(determinant.logarithm / (double)n);
    double phase = n > 1 && fabs(determinant.phase) > error ? determinant.phase / (double)n : 0;
    if (fabs(modulus - 1) * (double)n <= error)
        modulus = 1;
    divide(length, out, y, modulus, phase);
    double turns = 0;
    const clifford_status status =
        n > 2 ? count_turns(projector, &turns, out, (double *)room) : CLIFFORD_OK;
    if (turns != 0)
        divide(length, out, y, modulus, remainder(phase + turns * 2 * M_PI / (double)n, M_PI));
    return status;
}

static clifford_status remove_phase(const clifford_block *item) {
    const bases_projector *projector = bases_projector_of(item->setting);
    const size_t entries = projector->size * projector->size;
    CLIFFORD_ROOM memory;
    double complex *room = clifford_room_for(&memory, entries, sizeof *room);
    return room ? divide_by_root(projector, item->out[0], item->in[0], room) : CLIFFORD_NO_MEMORY;
}

static clifford_status check_complex(const clifford_setting *setting) {
    CLIFFORD_TRY(spin_check_dense(setting));
    CLIFFORD_TRY(bases_check_form(setting));
    return bases_projector_of(setting)->field == BASES_COMPLEX ? CLIFFORD_OK
                                                               : CLIFFORD_WRONG_SIGNATURE;
}

const clifford_operation bases_remove_phase_operation = {
    .name = "remove_phase",
    .in = {&bases_spin_matrix_type},
    .out = {&bases_spin_matrix_type},
    .context = "basis",
    .check = check_complex,
    .general = remove_phase,
    .general_cost = 32,
};

clifford_status bases_remove_phase_batch(const bases_basis *basis, bases_form form, size_t count,
                                         const double *multiples, double *spins,
                                         clifford_status *each, const spin_options *options) {
    static const clifford_recipe recipe = {1,
                                           {{&bases_remove_phase_operation, {0}},
                                            {&bases_to_rotor_operation, {1}},
                                            {&spin_as_unit_operation, {2}},
                                            {&bases_from_rotor_operation, {3}}}};
    if (!basis || (form != BASES_FULL && form != BASES_COMPACT))
        return clifford_refuse_all(count, each, CLIFFORD_BAD_ARGUMENT);
    const clifford_setting setting = {basis->algebra, basis,
                                      .flags = form == BASES_COMPACT ? SPIN_COMPACT : 0};
    return spin_run_recipe(&recipe, setting,
                           (clifford_block){.count = count, .in = {multiples}, .out = {spins}},
                           each, options);
}
