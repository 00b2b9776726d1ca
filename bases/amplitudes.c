/* The amplitudes <bra|R|ket> of a list of factors between states of the Jordan-Wigner basis.
 *
 * The list is first brought to its Pfaffian form, R = scale e_S exp^(A), which spin/pfaffian/
 * describes. The blade e_S takes the bra to another state, the shifted bra, times a phase. What
 * remains is an entry of exp^(A), and each of those is the Pfaffian of a submatrix of one complex
 * matrix, the kernel.
 *
 * One bra and one ket serve as the reference. A flip is a mode in which another bra or ket differs
 * from it. The kernel has a variable for each flip that occurs, and hidden variables, which every
 * submatrix includes. Those are eliminated once, and then an amplitude needs only its own flips.
 *
 * Let c* change a mode from its occupation in the reference ket, and c change it back. Up to
 * weights, the mode's two axes are c* + c and c* - c. Call them u and v, and let b and k be the
 * flips of the bra and the ket. An operator w + x u + y v + z uv on the mode has the four entries
 * of
 *
 *     (w + z) + (x + y) b + (x - y) k + (w - z) bk,
 *
 * and that is the coefficient of uv in its product with exp^(uv - ub + uk + vb + vk - bk). So u and
 * v are hidden, and the mode adds those six entries to A. If the shifted reference bra differs from
 * the ket in this mode, b is flipped already. The entries are then the coefficient of v alone, with
 * v - b + k in place of u, in the product with exp^(vb + vk - bk). */
#include "bases/bases.h"
#include "bases/skew.h"
#include "clifford/interrupt.h"

#include <stdlib.h>

enum { BRA, KET, SIDES };
static const size_t NO_ROW = SIZE_MAX;

typedef struct mode {
    bool touched;             /* whether the form has a wire here; if not, the mode cannot change */
    bool in_pivot[2];         /* of its two axes */
    bool filled[SIDES];       /* in the reference */
    size_t u, v, flip[SIDES]; /* rows of the kernel, or NO_ROW */
} mode;

typedef struct request {
    const clifford_algebra *algebra;
    size_t count, mode_count;
    const uint8_t *states[SIDES];
    mode *modes;
    bases_skew kernel;
    bases_scaled common; /* the factor that all amplitudes share */
} request;

static bool is_shifted(const mode *m) {
    return m->in_pivot[0] != m->in_pivot[1];
}

/* What an axis, counted from 0, multiplies a state by as it changes the mode from that occupation.
 * The sign that comes from the earlier modes is left out. */
static double complex weight_of(const clifford_algebra *algebra, size_t axis, bool filled) {
    const double complex weight = axis % 2 == 0 ? 1 : filled ? -I : I;
    return clifford_axis_square(algebra, axis) < 0 ? bases_times(weight, I) : weight;
}

/* ---- The kernel ---- */

/* Takes each mode's commoner occupation as the reference, so that there are few flips. A flip that
 * occurs gets the row 0 for now. Fails if a byte is no occupation. */
static bool choose_reference(request *job) {
    for (size_t side = 0; side < SIDES; side++)
        for (size_t k = 0; k < job->mode_count; k++) {
            size_t filled = 0;
            for (size_t item = 0; item < job->count; item++) {
                const uint8_t occupation = job->states[side][item * job->mode_count + k];
                if (occupation > 1)
                    return false;
                filled += occupation;
            }
            job->modes[k].filled[side] = 2 * filled > job->count;
            job->modes[k].flip[side] = filled % job->count ? 0 : NO_ROW;
        }
    return true;
}

/* Numbers the hidden variables, and then the flips, each in the order of the modes. */
static void assign_rows(request *job, const spin_pfaffian_form *form) {
    for (const spin_wire *wire = form->wires; wire < form->wires + form->count; wire++) {
        mode *m = &job->modes[(wire->axis - 1) / 2];
        m->touched = true;
        m->in_pivot[(wire->axis - 1) % 2] = wire->in_pivot;
    }
    size_t rows = 0;
    for (mode *m = job->modes; m < job->modes + job->mode_count; m++) {
        const bool changes = (m->filled[BRA] != is_shifted(m)) != m->filled[KET];
        m->u = m->touched && !changes ? rows++ : NO_ROW;
        m->v = m->touched ? rows++ : NO_ROW;
    }
    job->kernel.hidden = rows;
    for (mode *m = job->modes; m < job->modes + job->mode_count; m++)
        for (size_t side = 0; side < SIDES; side++)
            m->flip[side] = m->touched && m->flip[side] != NO_ROW ? rows++ : NO_ROW;
    job->kernel.size = rows;
}

static void add_entry(bases_skew *kernel, size_t i, size_t j, double complex value) {
    if (i == NO_ROW || j == NO_ROW || i == j)
        return;
    *(i < j ? bases_skew_entry(kernel, i, j) : bases_skew_entry(kernel, j, i)) +=
        i < j ? value : -value;
}

static void add_mode(bases_skew *kernel, const mode *m) {
    add_entry(kernel, m->u, m->v, 1);
    add_entry(kernel, m->u, m->flip[BRA], -1);
    add_entry(kernel, m->u, m->flip[KET], 1);
    add_entry(kernel, m->v, m->flip[BRA], 1);
    add_entry(kernel, m->v, m->flip[KET], 1);
    add_entry(kernel, m->flip[BRA], m->flip[KET], -1);
}

/* An axis as a sum of variables of the kernel, each times a weight. */
typedef struct axis_sum {
    size_t count, rows[3];
    double complex weights[3];
} axis_sum;

static axis_sum sum_of_axis(const request *job, size_t axis) {
    const mode *m = &job->modes[axis / 2];
    const double complex weight = weight_of(job->algebra, axis, m->filled[KET]);
    if (axis % 2 == 0 && m->u == NO_ROW)
        return (axis_sum){3, {m->v, m->flip[BRA], m->flip[KET]}, {weight, -weight, weight}};
    return (axis_sum){1, {axis % 2 ? m->v : m->u}, {weight}};
}

static void add_form(request *job, const spin_pfaffian_form *form) {
    for (size_t i = 0; i < form->count; i++) {
        const axis_sum left = sum_of_axis(job, form->wires[i].axis - 1U);
        for (size_t j = i + 1; j < form->count; j++) {
            const axis_sum right = sum_of_axis(job, form->wires[j].axis - 1U);
            for (size_t a = 0; a < left.count; a++)
                for (size_t b = 0; b < right.count; b++)
                    add_entry(&job->kernel, left.rows[a], right.rows[b],
                              bases_times(left.weights[a], right.weights[b]) *
                                  form->pairs[i * form->count + j]);
        }
    }
}

static clifford_status make_kernel(request *job, const spin_pfaffian_form *form) {
    assign_rows(job, form);
    bases_skew *kernel = &job->kernel;
    kernel->entries = calloc(kernel->size * kernel->size + 1, sizeof *kernel->entries);
    if (!kernel->entries)
        return CLIFFORD_NO_MEMORY;
    for (size_t k = 0; k < job->mode_count; k++)
        add_mode(kernel, &job->modes[k]);
    add_form(job, form);
    job->common = (bases_scaled){{fabs(form->scale.mantissa), form->scale.exponent},
                                 form->scale.mantissa < 0 ? -1 : 1};
    return bases_skew_eliminate(kernel, &job->common);
}

/* ---- One amplitude ---- */

/* The phase that an item has beside its Pfaffian, or 0 if it changes a mode that R does not touch.
 * An axis that changes a mode passes the particles of the earlier modes, and each gives a sign. So
 * does each flip that a lone v passes on its way to the hidden variables. */
static double complex phase_of(const request *job, const uint8_t *bra, const uint8_t *ket) {
    double complex phase = 1;
    bool negative = false, odd_in_bra = false, odd_in_ket = false, odd_flips = false;
    for (size_t k = 0; k < job->mode_count; k++) {
        const mode *m = &job->modes[k];
        bool filled = bra[k];
        for (size_t half = 0; half < 2; half++)
            if (m->in_pivot[half]) {
                filled = !filled;
                phase = bases_times(phase, weight_of(job->algebra, 2 * k + half, filled));
                negative ^= odd_in_bra;
            }
        if (!m->touched && filled != ket[k])
            return 0;
        negative ^= filled != ket[k] && odd_in_ket;
        negative ^= m->touched && m->u == NO_ROW && odd_flips;
        odd_in_bra ^= filled;
        odd_in_ket ^= ket[k];
        odd_flips ^= m->touched && (bra[k] != m->filled[BRA]) != (ket[k] != m->filled[KET]);
    }
    return negative ? -phase : phase;
}

/* Lists the rows of an item's submatrix: the hidden variables that are left, and its flips. */
static size_t choose_rows(const request *job, size_t *rows, size_t item) {
    size_t count = 0;
    for (size_t row = job->kernel.top; row < job->kernel.hidden; row++)
        rows[count++] = row;
    for (size_t k = 0; k < job->mode_count; k++)
        for (size_t side = 0; side < SIDES; side++) {
            const mode *m = &job->modes[k];
            if (m->touched && job->states[side][item * job->mode_count + k] != m->filled[side])
                rows[count++] = m->flip[side];
        }
    return count;
}

/* The error of an amplitude is about eps times the versor's largest coefficient, for which the
 * form's scale stands. Without boosts that is at most 1. Past this size, a rapidity of 18, an
 * amplitude is refused if it has cancelled to less than LEAST_SHARE of it, which leaves eight
 * digits. */
static const double LARGE_BOOST = 0x1p12, LEAST_SHARE = 0x1p-26;

static bool has_cancelled(spin_scaled amplitude, spin_scaled scale) {
    return spin_scaled_logarithm(scale) > log(LARGE_BOOST) &&
           spin_scaled_logarithm(amplitude) < spin_scaled_logarithm(scale) + log(LEAST_SHARE);
}

/* The real or the imaginary part of the amplitude, given the same part of its phase. Adding zero
 * changes -0 to 0. */
static double scaled_part(spin_scaled modulus, double part) {
    spin_scaled_times(&modulus, part);
    return spin_scaled_value(modulus) + 0.0;
}

static bases_amplitude amplitude_of(bases_scaled x) {
    const double real = creal(x.phase) + 0.0, imaginary = cimag(x.phase) + 0.0;
    return (bases_amplitude){scaled_part(x.modulus, real), scaled_part(x.modulus, imaginary),
                             spin_scaled_logarithm(x.modulus),
                             x.modulus.mantissa == 0 ? 0 : atan2(imaginary, real)};
}

/* rows and entries have room for the largest submatrix. */
static clifford_status find_amplitude(const request *job, bases_amplitude *out, size_t item,
                                      spin_scaled scale, size_t *rows, double complex *entries) {
    const size_t size = choose_rows(job, rows, item), start = item * job->mode_count;
    const double complex phase = phase_of(job, job->states[BRA] + start, job->states[KET] + start);
    /* With an odd number of rows the parities differ, and the amplitude is exactly zero. */
    if (phase == 0 || size % 2) {
        *out = (bases_amplitude){0, 0, -INFINITY, 0};
        return clifford_check_interrupt();
    }
    bases_skew part = {size, 0, size, entries};
    for (size_t i = 0; i < size; i++)
        for (size_t j = i + 1; j < size; j++)
            entries[i * size + j] = *bases_skew_entry(&job->kernel, rows[i], rows[j]);
    bases_scaled found = {job->common.modulus, bases_times(job->common.phase, phase)};
    if (bases_skew_eliminate(&part, &found))
        return CLIFFORD_INTERRUPTED;
    if (part.top < size)
        found.modulus.mantissa = 0;
    const bool lost = has_cancelled(found.modulus, scale);
    *out = lost ? (bases_amplitude){NAN, NAN, NAN, NAN} : amplitude_of(found);
    return lost ? CLIFFORD_PRECISION_LOST : CLIFFORD_OK;
}

static clifford_status find_amplitudes(const request *job, bases_amplitude *out,
                                       clifford_status *each, spin_scaled scale) {
    const size_t most = job->kernel.size - job->kernel.top;
    CLIFFORD_SCRATCH size_t *rows = clifford_allocate(most, sizeof *rows);
    CLIFFORD_SCRATCH double complex *entries = clifford_allocate(most * most, sizeof *entries);
    clifford_status worst = rows && entries ? CLIFFORD_OK : CLIFFORD_NO_MEMORY;
    for (size_t item = 0; item < job->count && (!worst || worst == CLIFFORD_PRECISION_LOST);
         item++) {
        const clifford_status status = find_amplitude(job, &out[item], item, scale, rows, entries);
        worst = status ? status : worst;
        if (each)
            each[item] = status;
    }
    return worst;
}

clifford_status bases_amplitudes(const clifford_algebra *algebra, bases_amplitude *out,
                                 const spin_factors *factors, size_t count, const uint8_t *bras,
                                 const uint8_t *kets, clifford_status *each) {
    if (!algebra)
        return CLIFFORD_BAD_ARGUMENT;
    if (algebra->n % 2 || algebra->r)
        return CLIFFORD_WRONG_SIGNATURE;
    clifford_status status = spin_factors_check(algebra, &out, factors);
    if (status || count == 0)
        return status;
    if (!out || !bras || !kets)
        return CLIFFORD_BAD_ARGUMENT;
    const size_t modes = algebra->n / 2;
    request job = {algebra, count, modes, {bras, kets}, .modes = calloc(modes, sizeof(mode))};
    if (!job.modes)
        return CLIFFORD_NO_MEMORY;
    spin_elimination work = {0};
    SPIN_TEMPORARY_FORM spin_pfaffian_form form = {0};
    status = choose_reference(&job) ? CLIFFORD_OK : CLIFFORD_BAD_ARGUMENT;
    if (!status)
        status = spin_pfaffian_form_from_factors(algebra, &work, &form, factors);
    free(work.block);
    if (!status)
        status = make_kernel(&job, &form);
    for (size_t item = 0; status && each && item < count; item++)
        each[item] = status;
    if (!status)
        status = find_amplitudes(&job, out, each, form.scale);
    free(job.kernel.entries);
    free(job.modes);
    return status;
}

clifford_status bases_vacuum_amplitude(const clifford_algebra *algebra, bases_amplitude *out,
                                       const spin_factors *factors) {
    static const uint8_t vacuum[CLIFFORD_MAX_AXES / 2];
    return bases_amplitudes(algebra, out, factors, 1, vacuum, vacuum, NULL);
}
