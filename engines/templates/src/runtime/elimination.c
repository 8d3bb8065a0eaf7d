/* Matrices are stored by columns, padded with zeros to a multiple of 4. */
static inline void NAME_subtract(double *restrict target, const double *restrict source,
                                 double factor, int height) {
    for (int row = 0; row < height; row += 4, target += 4, source += 4) {
        target[0] -= factor * source[0];
        target[1] -= factor * source[1];
        target[2] -= factor * source[2];
        target[3] -= factor * source[3];
    }
}

static inline void NAME_swap(double *a, double *b) {
    const double old = *a;
    *a = *b;
    *b = old;
}

static inline int NAME_pivot(const double *column, int start, int end) {
    int best = start;
    double largest = fabs(column[start]);
    for (int row = start + 1; row < end; row++) {
        const double size = fabs(column[row]);
        best = size > largest ? row : best;
        largest = size > largest ? size : largest;
    }
    return best;
}

/* Gauss and Jordan's elimination of the first columns, with row pivoting. */
static inline void NAME_eliminate(double *matrix, int height, int width, int pivots) {
    double *const end = matrix + width * height;
    for (int step = 0; step < pivots; step++) {
        double *column = matrix + step * height;
        const int best = NAME_pivot(column, step, height);
        const double inverse = 1 / column[best];
        column[best] = column[step];
        column[step] = 0;
        for (double *other = column + height; other < end; other += height) {
            const double factor = other[best] * inverse;
            other[best] = other[step];
            other[step] = factor;
        }
        for (double *other = column + height; other < end; other += height)
            NAME_subtract(other, column, other[step], height);
    }
}
