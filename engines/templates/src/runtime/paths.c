/* A complex number is its real part and then its imaginary part. */
enum { NAME_LENGTH = 2 * NAME_UNKNOWNS, NAME_GIVEN = 2 * NAME_PARAMETERS };

/* Takes a solution along a line of parameters, and tells whether it got to the end. Hermite's cubic
 * predicts each point, and two of Newton's steps correct it. */
static int NAME_follow(const double *from, const double *to, double *point) {
    enum { height = (2 * NAME_EQUATIONS + 3) / 4 * 4 };
    double input[NAME_LENGTH + 2 * NAME_GIVEN], matrix[NAME_FILLED];
    double before[NAME_LENGTH] = {0}, early[NAME_LENGTH] = {0}, late[NAME_LENGTH] = {0};
    double *const direction = input + NAME_LENGTH + NAME_GIVEN;
    const double *const correction = matrix + NAME_LENGTH * height, *const tangent = correction + height;
    /* The first step has no length, and finds the tangent. */
    double now = 0, step = 0, last_step = 0;
    for (int k = 0; k < NAME_GIVEN; k++) direction[k] = to[k] - from[k];
    for (int steps = 0; steps < 1000; steps++) {
        const double next = fmin(now + step, 1);
        double moved[2] = {0, 0};
        step = next - now;
        for (int k = 0; k < NAME_LENGTH; k++) {
            input[k] = point[k] + step * late[k];
            if (last_step > 0) {
                const double ahead = step / last_step, slope = (point[k] - before[k]) / last_step;
                const double bend = late[k] - slope, twist = early[k] + late[k] - 2 * slope;
                input[k] += step * ahead * (bend + (1 + ahead) * twist);
            }
        }
        for (int k = 0; k < NAME_GIVEN; k++) input[NAME_LENGTH + k] = to[k] - (1 - next) * direction[k];
        const double size = fmax(NAME_largest(point, NAME_LENGTH), NAME_largest(input, NAME_LENGTH));
        for (int pass = 0; pass < 2; pass++) {
            NAME_fill(input, matrix);
            NAME_eliminate(matrix, height, NAME_LENGTH + 2, NAME_LENGTH);
            for (int k = 0; k < NAME_LENGTH; k++) {
                input[k] -= correction[k];
                moved[pass] += correction[k] * correction[k];
            }
            moved[pass] = sqrt(moved[pass]) / (size + 1e-308);
        }
        const double error = moved[0] / 0.03 + moved[1] / (0.05 * moved[0] + 1e-7);
        if (error <= 1) {
            for (int k = 0; k < NAME_LENGTH; k++) {
                before[k] = point[k];
                point[k] = input[k];
                early[k] = late[k];
                late[k] = tangent[k];
            }
            now = next;
            last_step = step;
        }
        step = next == 0 && error <= 1 ? 0.02 : step * fmin(fmax(0.8 / sqrt(sqrt(error)), 0.3), 2);
        if (now == 1 || step < 1e-13) break;
    }
    return now == 1;
}

static int NAME_is_near(const double *point, const double *other) {
    const double tolerance = 1e-5 * NAME_largest(point, NAME_LENGTH);
    int is_near = 1;
    for (int k = 0; k < NAME_LENGTH; k++) is_near &= fabs(point[k] - other[k]) <= tolerance;
    return is_near;
}

/* A table is complex parameters, and then all the solutions there. */
int NAME(const double *parameters, double *solutions) {
    double to[NAME_GIVEN + 1] = {0}, ends[NAME_DEGREE][NAME_LENGTH], real[NAME_LENGTH] = {0};
    double point[NAME_UNKNOWNS + NAME_PARAMETERS];
    int count = 0, is_sound = 0;
    if (!NAME_is_finite(parameters, NAME_PARAMETERS)) return 0;
    for (int k = 0; k < NAME_PARAMETERS; k++) to[2 * k] = point[NAME_UNKNOWNS + k] = parameters[k];
    for (int table = 0; table < NAME_TABLES && !is_sound; table++) {
        const double *from = NAME_tables[table], *start = from + NAME_GIVEN;
        const int earlier = count;
        is_sound = 1;
        for (int index = 0; index < NAME_DEGREE; index++, start += NAME_LENGTH) {
            double *end = ends[index];
            for (int k = 0; k < NAME_LENGTH; k++) end[k] = start[k];
            is_sound &= NAME_follow(from, to, end);
            for (int other = 0; other < index; other++) is_sound &= !NAME_is_near(end, ends[other]);
            for (int k = 0; k < NAME_UNKNOWNS; k++) real[2 * k] = point[k] = end[2 * k];
            if (NAME_is_near(end, real)) is_sound &= NAME_keep(point, earlier, solutions, &count);
        }
    }
    return count;
}
