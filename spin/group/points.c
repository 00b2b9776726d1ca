/* Moves points by poses and by motors. A motor is first covered, which for one motor and many
 * points happens once. */
#include "spin/group/kernels.h"
#include "spin/group/steps.h"
#include "spin/poses/general.h"

CLIFFORD_ITEM_TYPE(static, point_type, "point", 1, n - 1);

static clifford_status move_point(const clifford_block *item) {
    const size_t space = item->setting->algebra->n - 1;
    const double *row = item->in[0], *point = item->in[1];
    if (!clifford_all_finite(space * (space + 1), row) || !clifford_all_finite(space, point))
        return CLIFFORD_NOT_FINITE;
    for (size_t i = 0; i < space; i++, row += space + 1) {
        double sum = 0;
        for (size_t j = 0; j < space; j++)
            sum += row[j] * point[j];
        item->out[0][i] = sum + row[space];
    }
    return clifford_all_finite(space, item->out[0]) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

const clifford_operation spin_move_point_operation = {
    .name = "move_point",
    .in = {&spin_pose_type, &point_type},
    .out = {&point_type},
    .check = spin_check_motors,
    .tiers = {{spin_is_small, CLIFFORD_COPIES_OF(spin_move_point_block), 512, 1}},
    .general = move_point,
    .general_cost = 2,
};

clifford_status spin_move_points(const clifford_algebra *algebra, size_t count, size_t motor_count,
                                 const double *motors, const double *points, double *moved,
                                 clifford_status *each, const spin_options *options) {
    enum { MOTOR, POINT, UNIT, POSE };
    static const clifford_recipe recipe = {2,
                                           {{&spin_as_unit_operation, {MOTOR}},
                                            {&spin_cover_pose_operations[SPIN_ROW_MOTOR], {UNIT}},
                                            {&spin_move_point_operation, {POSE, POINT}}}};
    if (motor_count != count && motor_count != 1)
        return clifford_refuse_all(count, each, CLIFFORD_BAD_ARGUMENT);
    clifford_block batch = {.count = count, .in = {motors, points}, .repeated = motor_count == 1};
    batch.out[0] = moved;
    return spin_run_recipe(&recipe, (clifford_setting){.algebra = algebra}, batch, each, options);
}
