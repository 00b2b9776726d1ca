/* Poses to motors and quaternions and back, beside Eigen and beside the rotations alone. */
#include "support/timing.h"
#include "yardsticks/eigen_poses.h"

#include <math.h>
#include <spinlift/spin.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The smaller batch fits the second-level cache, and a processor can learn which branches Eigen
 * takes for it. Neither holds for the larger, which is more like a file that is read once. */
enum { FEW = 2048, MANY = 65536 };

typedef clifford_status batch_function(const clifford_algebra *algebra, size_t count,
                                       const double *in, double *out, clifford_status *each,
                                       const spin_options *options);

typedef struct batch {
    batch_function *function;    /* NULL for the forms with a quaternion */
    eigen_conversion *yardstick; /* if not NULL, runs instead */
    const clifford_algebra *algebra;
    spin_pose_form form;
    bool back;
    const double *in;
    double *out;
    size_t count;
} batch;

static void run_batch(void *context) {
    const batch *b = context;
    if (b->yardstick)
        b->yardstick(b->count, b->in, b->out);
    else if (b->function)
        bench_check(b->function(b->algebra, b->count, b->in, b->out, NULL, NULL));
    else
        bench_check((b->back ? spin_cover_pose_quaternions : spin_lift_pose_quaternions)(
            b->algebra, b->form, SPIN_XYZW, b->count, b->in, b->out, NULL, NULL));
}

/* Random matrices, and poses that have them with a translation. */
typedef struct sample {
    clifford_algebra *space, *planes;
    size_t entries;
    double *matrices, *poses, *rows[2], *back[2];
} sample;

static sample make_sample(unsigned p, unsigned q, size_t count) {
    const size_t n = p + q;
    sample s = {.entries = count * n * (n + 1)};
    bench_check(clifford_algebra_new(&s.space, p, q, 0));
    bench_check(clifford_algebra_new(&s.planes, p, q, 1));
    s.matrices = bench_doubles(s.entries);
    s.poses = bench_doubles(s.entries);
    for (size_t k = 0; k < 2; k++) {
        s.rows[k] = bench_doubles(count << n);
        s.back[k] = bench_doubles(s.entries);
    }
    uint64_t seed = 1;
    for (size_t row = 0; row < count * n; row++) {
        if (row % n == 0)
            bench_check(spin_random(s.space, s.matrices + row * n, &seed, q ? 1 : 0));
        memcpy(s.poses + row * (n + 1), s.matrices + row * n, n * sizeof(double));
        s.poses[row * (n + 1) + n] = 100 * sin((double)row);
    }
    return s;
}

static void free_sample(sample *s) {
    for (size_t k = 0; k < 2; k++) {
        free(s->rows[k]);
        free(s->back[k]);
    }
    free(s->matrices);
    free(s->poses);
    clifford_algebra_free(s->planes);
    clifford_algebra_free(s->space);
}

static void require_poses(const sample *s, const double *back) {
    for (size_t k = 0; k < s->entries; k++)
        bench_require(fabs(back[k] - s->poses[k]) < 1e-11, "the poses come back");
}

/* Times a lift, its yardstick, a cover and its yardstick, and prints the rest of a table's row. */
static void race(batch *batches, size_t count, bool as_speedup) {
    bench_job jobs[4];
    for (size_t k = 0; k < 4; k++) {
        batches[k].count = count;
        jobs[k] = (bench_job){run_batch, &batches[k], 0};
        run_batch(&batches[k]);
    }
    bench_race(4, jobs);
    for (size_t k = 0; k < 4; k += 2) {
        const double ours = jobs[k].seconds, other = jobs[k + 1].seconds;
        printf(" %.1f | %.1f | %.1fx |", 1e9 * ours / (double)count, 1e9 * other / (double)count,
               as_speedup ? other / ours : ours / other);
    }
    puts("");
}

static void compare_with_eigen(size_t count) {
    const char *const names[] = {"motor", "dual quaternion", "translation and quaternion"};
    sample s = make_sample(3, 0, count);
    for (size_t k = 0; k < 3; k++) {
        const bool motor = k == 0, seven = k == 2;
        const spin_pose_form form = seven ? SPIN_TRANSLATION_QUATERNION : SPIN_DUAL_QUATERNION;
        batch batches[] = {{motor ? spin_lift_poses : NULL, NULL, s.planes, form, false, s.poses,
                            s.rows[0], count},
                           {.yardstick = seven ? eigen_poses_to_sevens : eigen_poses_to_duals,
                            .in = s.poses,
                            .out = s.rows[1]},
                           {motor ? spin_cover_poses : NULL, NULL, s.planes, form, true, s.rows[0],
                            s.back[0], count},
                           {.yardstick = seven ? eigen_sevens_to_poses : eigen_duals_to_poses,
                            .in = s.rows[1],
                            .out = s.back[1]}};
        printf("| %s | %zu |", names[k], count);
        race(batches, count, true);
        require_poses(&s, s.back[0]);
        require_poses(&s, s.back[1]);
    }
    free_sample(&s);
}

static void compare_with_rotors(unsigned p, unsigned q) {
    sample s = make_sample(p, q, FEW);
    batch batches[] = {{spin_lift_poses, .algebra = s.planes, .in = s.poses, .out = s.rows[0]},
                       {spin_lift_batch, .algebra = s.space, .in = s.matrices, .out = s.rows[1]},
                       {spin_cover_poses, .algebra = s.planes, .in = s.rows[0], .out = s.back[0]},
                       {spin_cover_batch, .algebra = s.space, .in = s.rows[1], .out = s.back[1]}};
    printf("| (%u,%u,1) |", p, q);
    race(batches, FEW, false);
    require_poses(&s, s.back[0]);
    free_sample(&s);
}

int main(void) {
    if (eigen_poses_to_duals) {
        puts("## Poses of three dimensions, in ns each\n\n"
             "| form | poses | lift | Eigen | as fast | cover | Eigen | as fast |\n"
             "|---|---|---|---|---|---|---|---|");
        compare_with_eigen(FEW);
        compare_with_eigen(MANY);
        puts("");
    } else {
        puts("Eigen is not installed, so the comparison of poses with it is skipped.\n");
    }
    puts(
        "## Poses beside their matrices alone, in ns each\n\n"
        "| signature | lift a pose | its matrix | as long | cover a motor | its rotor | as long |\n"
        "|---|---|---|---|---|---|---|");
    const unsigned signatures[][2] = {{2, 0}, {3, 0}, {2, 1}, {4, 0}, {3, 1}};
    for (size_t k = 0; k < sizeof signatures / sizeof *signatures; k++)
        compare_with_rotors(signatures[k][0], signatures[k][1]);
    puts("");
    return 0;
}
