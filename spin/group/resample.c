/* The path through samples at other times. For each time it copies the samples around its cell, and
 * runs the records for degree 1 or 3 on those copies. */
#include "spin/group/stamps.h"
#include "spin/group/steps.h"
#include "spin/rotors/operations.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The numbers in the results of one piece, which is enough to be shared among threads. */
enum { PIECE_NUMBERS = 1 << 16 };

enum { START, END, FRACTION, NEARER_END };
static const clifford_recipe signed_line = {
    3, {{&spin_interpolate_operation, {START, END, FRACTION}}}};
static const clifford_recipe short_line = {
    3,
    {{&spin_nearer_sign_operation, {START, END}},
     {&spin_interpolate_operation, {START, NEARER_END, FRACTION}}}};
static const clifford_recipe cubic = {3, {{&spin_cubic_operation, {0, 1, 2}}}};

typedef struct resampling {
    clifford_setting setting;
    unsigned degree;
    const spin_stamps *times;
    const double *rotors;
    size_t length; /* of a rotor */
    /* For one piece. */
    int64_t *cells;
    double *fractions, *spacings, *samples;
    clifford_status *statuses;
} resampling;

/* Copies the sample that lies `offset` past each cell's start, or the end of the path if that is
 * nearer. The copies are `step` rotors apart. */
static void gather(const resampling *r, double *to, size_t step, size_t count, int offset) {
    const int64_t last = (int64_t)r->times->count - 1;
    for (size_t k = 0; k < count; k++, to += step * r->length) {
        const int64_t wanted = r->cells[k] + offset;
        const size_t sample = (size_t)(wanted < 0 ? 0 : wanted > last ? last : wanted);
        memcpy(to, r->rotors + sample * r->length, r->length * sizeof *to);
    }
}

static void run_piece(const resampling *r, const spin_stamps *at, double *path,
                      const spin_options *options) {
    const size_t count = at->count;
    spin_locate(r->times, at, r->cells, r->fractions, r->spacings);
    clifford_block batch = {.count = count, .in = {r->samples, r->fractions, r->spacings}};
    batch.out[0] = path;
    const clifford_recipe *recipe = &cubic;
    if (r->degree == 3) {
        for (int k = 0; k < 4; k++)
            gather(r, r->samples + (size_t)k * r->length, 4, count, k - 1);
    } else {
        double *ends = r->samples + count * r->length;
        gather(r, r->samples, 1, count, 0);
        gather(r, ends, 1, count, 1);
        batch.in[END] = ends;
        batch.in[FRACTION] = r->fractions;
        recipe = r->setting.flags & SPIN_SHORT_WAY ? &short_line : &signed_line;
    }
    spin_run_recipe(recipe, r->setting, batch, r->statuses, options);
    for (size_t k = 0; k < count; k++)
        if (isnan(r->fractions[k]))
            r->statuses[k] = at->seconds && !isfinite(at->seconds[k]) ? CLIFFORD_NOT_FINITE
                                                                      : CLIFFORD_OUT_OF_RANGE;
}

static clifford_status run_pieces(const resampling *r, const spin_stamps *at, size_t most,
                                  double *path, clifford_status *each, spin_options options) {
    clifford_status first_refusal = CLIFFORD_OK;
    for (size_t first = 0; first < at->count; first += most) {
        const spin_stamps piece = {at->count - first < most ? at->count - first : most,
                                   at->seconds ? at->seconds + first : NULL,
                                   at->ticks ? at->ticks + first : NULL};
        run_piece(r, &piece, path + first * r->length, &options);
        for (size_t k = 0; k < piece.count && !first_refusal; k++)
            first_refusal = r->statuses[k];
        if (each)
            memcpy(each + first, r->statuses, piece.count * sizeof *each);
        if (options.defects)
            options.defects += piece.count;
    }
    return first_refusal;
}

static clifford_status check(const resampling *r, const spin_stamps *at, const double *path) {
    CLIFFORD_TRY(spin_check_stamps(r->times, NULL));
    if (!r->setting.algebra || (r->degree != 1 && r->degree != 3) || !r->times->count ||
        !r->rotors ||
        (at->count &&
         (!path || !at->ticks != !r->times->ticks || !at->seconds != !r->times->seconds)))
        return CLIFFORD_BAD_ARGUMENT;
    return spin_check_dense(&r->setting);
}

clifford_status spin_resample(const clifford_algebra *algebra, spin_signs signs, unsigned degree,
                              const spin_stamps *times, const double *rotors, const spin_stamps *at,
                              double *path, clifford_status *each, const spin_options *options) {
    if (!at)
        return CLIFFORD_BAD_ARGUMENT;
    resampling r = {spin_setting_with_signs(algebra, signs), degree, times, .rotors = rotors};
    spin_options given;
    clifford_status status = spin_options_read(&given, options);
    if (status || (status = check(&r, at, path)) || !at->count)
        return clifford_refuse_all(at->count, each, status);
    r.length = spin_rotor_length(algebra);
    const size_t fitting = r.length < PIECE_NUMBERS ? PIECE_NUMBERS / r.length : 1;
    const size_t most = at->count < fitting ? at->count : fitting;
    r.cells = malloc(most * sizeof *r.cells);
    r.statuses = malloc(most * sizeof *r.statuses);
    r.fractions = malloc(most * (3 + (degree + 1) * r.length) * sizeof(double));
    if (r.cells && r.statuses && r.fractions) {
        r.spacings = r.fractions + most;
        r.samples = r.spacings + 2 * most;
        status = run_pieces(&r, at, most, path, each, given);
    } else {
        status = clifford_refuse_all(at->count, each, CLIFFORD_NO_MEMORY);
    }
    free(r.cells);
    free(r.statuses);
    free(r.fractions);
    return status;
}
