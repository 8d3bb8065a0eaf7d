/* Runs a template, and returns the reduced columns of its last matrix.
 *
 * A matrix starts with five counts: its rows, columns, reducers, pivots and results. Then each row,
 * reducer and result is a head, a length, and so many columns. */
static double *NAME_run(const NAME_word *program, double *store, double *matrix) {
    double *stored = store + NAME_FILLED;
    for (;;) {
        const int rows = program[0], width = program[1], reducers = program[2];
        const int pivots = program[3], results = program[4], height = (rows + 3) / 4 * 4;
        program += 5;
        for (int k = 0; k < height * width; k++) matrix[k] = 0;
        for (int row = 0; row < rows; row++, program += 2 + program[1]) {
            const double *values = store + program[0];
            for (int k = 0, length = program[1]; k < length; k++)
                matrix[program[2 + k] * height + row] = values[k];
        }
        for (int lead = 0; lead < reducers; lead++, program += 2 + program[1]) {
            const double *values = store + program[0], *source = matrix + lead * height;
            for (int k = 0, length = program[1]; k < length; k++)
                NAME_subtract(matrix + program[2 + k] * height, source, values[k], height);
        }
        if (results == 0) return matrix + reducers * height;
        NAME_eliminate(matrix + reducers * height, height, width - reducers, pivots);
        for (int result = 0; result < results; result++, program += 2 + program[1]) {
            *stored++ = 1;
            for (int k = 0, length = program[1]; k < length; k++)
                *stored++ = matrix[program[2 + k] * height + program[0]];
        }
    }
}

/* Adds the solutions that one template leads to, and tells whether nothing cast doubt on it. The
 * template sees the parameters moved by a share of their size, as it may be singular at them. */
static int NAME_attempt(const NAME_word *program, const double *parameters, double nudge,
                        double *solutions, int *count) {
    double store[NAME_STORE], work[NAME_WORK], point[NAME_UNKNOWNS + NAME_PARAMETERS];
    double polynomials[NAME_DEGREE + 1][NAME_DEGREE + 1], values[NAME_DEGREE];
    double *const given = point + NAME_UNKNOWNS, direction = 0.3;
    const int earlier = *count;
    int is_sound = 1;
    if (nudge > 0) {
        const double largest = NAME_largest(parameters, NAME_PARAMETERS);
        for (int k = 0; k < NAME_PARAMETERS; k++) {
            direction *= 3.99 * (1 - direction);
            given[k] = parameters[k] + nudge * direction * (parameters[k] == 0 ? largest : parameters[k]);
        }
    }
    NAME_fill(nudge > 0 ? given : parameters, store);
    for (int k = 0; k < NAME_PARAMETERS; k++) given[k] = parameters[k];
    NAME_column *action = (NAME_column *)NAME_run(program, store, work);
    NAME_hessenberg(action);
    NAME_characteristic(action, polynomials);
    const int roots = NAME_real_roots(polynomials, values, &is_sound);
    for (int root = 0; root < roots; root++) {
        NAME_read_point(action, values[root], point);
        is_sound &= NAME_keep(point, earlier, solutions, count);
    }
    return is_sound;
}

int NAME(const double *parameters, double *solutions) {
    static const double nudges[6] = {0, 1e-7, 0, 1e-5, 0, 1e-3};
    int count = 0;
    if (!NAME_is_finite(parameters, NAME_PARAMETERS)) return 0;
    for (int index = 0; index < 6 && count < NAME_DEGREE; index++) {
        const NAME_word *program = NAME_tables[index % NAME_TABLES];
        const int is_sound = NAME_attempt(program, parameters, nudges[index], solutions, &count);
        /* With no point to test the first template on, a second must agree. */
        if (is_sound && (index > 0 || count > 0)) break;
    }
    return count;
}
