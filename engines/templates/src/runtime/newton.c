static inline int NAME_is_finite(const double *values, int count) {
    int is_finite = 1;
    for (int k = 0; k < count; k++) is_finite &= isfinite(values[k]) != 0;
    return is_finite;
}

static inline double NAME_largest(const double *values, int count) {
    double largest = 0;
    for (int k = 0; k < count; k++) largest = fabs(values[k]) > largest ? fabs(values[k]) : largest;
    return largest;
}

/* A coordinate weighs its own size and this much, since it may be zero. */
static inline double NAME_least_weight(const double *point) {
    return 1e-4 * NAME_largest(point, NAME_UNKNOWNS);
}

/* Newton's method on the system as it was written. Returns the number of steps, or 0 if it fails. */
static int NAME_polish(double *point) {
    enum { height = (NAME_CONDITIONS + 3) / 4 * 4 };
    double matrix[(NAME_UNKNOWNS + 1) * height], *const values = matrix + NAME_UNKNOWNS * height;
    for (int steps = 1; steps <= 12 && NAME_is_finite(point, NAME_UNKNOWNS); steps++) {
        const double least = NAME_least_weight(point);
        int holds = 1, is_exact = 1;
        NAME_linearize(point, matrix);
        for (int row = 0; row < NAME_CONDITIONS; row++) {
            double scale = 0, factor = 0;
            for (int k = 0; k < NAME_UNKNOWNS; k++)
                scale += fabs(matrix[k * height + row]) * (fabs(point[k]) + least);
            if (row < NAME_EQUATIONS) {
                holds &= fabs(values[row]) <= 1e-9 * scale;
                is_exact &= values[row] == 0;
                factor = scale > 0 ? 1 / scale : 1;
            } else {
                holds &= fabs(values[row]) > 1e-7 * scale;
            }
            for (int k = 0; k <= NAME_UNKNOWNS; k++) matrix[k * height + row] *= factor;
        }
        if (holds && is_exact) return steps;
        NAME_eliminate(matrix, height, NAME_UNKNOWNS + 1, NAME_UNKNOWNS);
        for (int k = 0; k < NAME_UNKNOWNS; k++) {
            holds &= fabs(values[k]) <= 1e-7 * (fabs(point[k]) + least);
            point[k] -= values[k];
            /* A coordinate that tends to zero would never come near it for its own size. */
            if (fabs(point[k]) < 1e-9 * fabs(values[k])) point[k] = 0;
        }
        if (holds) return steps;
    }
    return 0;
}

/* The first of the solutions that is the same point, or their count. */
static int NAME_twin(const double *point, const double *solutions, int count) {
    const double least = NAME_least_weight(point);
    for (int twin = 0; twin < count; twin++, solutions += NAME_UNKNOWNS) {
        int is_same = 1;
        for (int k = 0; k < NAME_UNKNOWNS; k++)
            is_same &= fabs(point[k] - solutions[k]) <= 1e-6 * (fabs(point[k]) + least);
        if (is_same) return twin;
    }
    return count;
}

/* Polishes a point, which the parameters follow, and adds it if it is a new solution. Tells whether
 * it was nearly one, and was found only once since the count was `earlier`. */
static int NAME_keep(double *point, int earlier, double *solutions, int *count) {
    const int steps = NAME_polish(point), twin = NAME_twin(point, solutions, *count);
    const int is_sound = steps > 0 && steps <= 3 && (twin < earlier || twin == *count);
    if (steps > 0 && twin == *count && twin < NAME_DEGREE) {
        for (int k = 0; k < NAME_UNKNOWNS; k++) solutions[twin * NAME_UNKNOWNS + k] = point[k];
        ++*count;
    }
    return is_sound;
}
