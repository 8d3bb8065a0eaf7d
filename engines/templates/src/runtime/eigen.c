/* A column of the matrix that multiplies by a linear form. The rows below its square part take an
 * eigenvector to 1 and the unknowns. */
enum { NAME_HEIGHT = (NAME_DEGREE + NAME_UNKNOWNS + 4) / 4 * 4 };
typedef double NAME_column[NAME_HEIGHT];

static void NAME_hessenberg(NAME_column *action) {
    NAME_column factors = {0};
    for (int step = 1; step < NAME_DEGREE - 1; step++) {
        const double *cleared = action[step - 1];
        const int best = NAME_pivot(cleared, step, NAME_DEGREE);
        for (int k = 0; k < NAME_DEGREE; k++) NAME_swap(&action[k][best], &action[k][step]);
        for (int k = 0; k < NAME_HEIGHT; k++) NAME_swap(&action[best][k], &action[step][k]);
        if (cleared[step] == 0) continue;
        const double inverse = 1 / cleared[step];
        factors[step] = 0;
        for (int k = step + 1; k < NAME_DEGREE; k++) factors[k] = cleared[k] * inverse;
        for (int k = step; k < NAME_DEGREE; k++)
            NAME_subtract(action[k], factors, action[k][step], NAME_HEIGHT);
        for (int k = step + 1; k < NAME_DEGREE; k++)
            NAME_subtract(action[step], action[k], -factors[k], NAME_HEIGHT);
    }
}

/* The characteristic polynomial of each leading block, constant term first. */
static void NAME_characteristic(NAME_column *action, double (*blocks)[NAME_DEGREE + 1]) {
    blocks[0][0] = 1;
    for (int size = 0; size < NAME_DEGREE; size++) {
        double *next = blocks[size + 1], product = 1;
        next[0] = 0;
        for (int k = 0; k <= size; k++) next[k + 1] = blocks[size][k];
        for (int row = size; row >= 0; row--) {
            const double factor = product * action[size][row];
            for (int k = 0; k <= row; k++) next[k] -= factor * blocks[row][k];
            if (row > 0) product *= action[row - 1][row];
        }
    }
}

/* The solution that belongs to an eigenvalue, by one step of inverse iteration. */
static void NAME_read_point(NAME_column *action, double value, double *point) {
    double upper[NAME_DEGREE][NAME_DEGREE], vector[NAME_DEGREE];
    NAME_column image = {0};
    for (int k = 0; k < NAME_DEGREE; k++) upper[0][k] = action[k][0];
    upper[0][0] -= value;
    for (int step = 0; step < NAME_DEGREE - 1; step++) {
        double *row = upper[step], *next = upper[step + 1];
        for (int k = step; k < NAME_DEGREE; k++) next[k] = action[k][step + 1];
        next[step + 1] -= value;
        if (fabs(next[step]) > fabs(row[step]))
            for (int k = step; k < NAME_DEGREE; k++) NAME_swap(&row[k], &next[k]);
        row[step] = 1 / (row[step] == 0 ? 1e-100 : row[step]);
        const double factor = next[step] * row[step];
        for (int k = step + 1; k < NAME_DEGREE; k++) next[k] -= factor * row[k];
    }
    /* The right side is all ones, scaled so that the last pivot need not divide. */
    vector[NAME_DEGREE - 1] = 1;
    for (int step = NAME_DEGREE - 2; step >= 0; step--) {
        double sum = upper[NAME_DEGREE - 1][NAME_DEGREE - 1];
        for (int k = NAME_DEGREE - 1; k > step; k--) sum -= upper[step][k] * vector[k];
        vector[step] = sum * upper[step][step];
    }
    for (int k = 0; k < NAME_DEGREE; k++)
        for (int row = 0; row <= NAME_UNKNOWNS; row++)
            image[row] += action[k][NAME_DEGREE + row] * vector[k];
    const double scale = 1 / image[0];
    for (int k = 0; k < NAME_UNKNOWNS; k++) point[k] = image[k + 1] * scale;
}
