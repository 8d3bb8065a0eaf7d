/* The value, the slope and half of the second derivative of a monic polynomial. */
typedef struct { double value, slope, bend; } NAME_expansion;

static inline NAME_expansion NAME_expand(const double *polynomial, int degree, double x) {
    NAME_expansion at = {x + polynomial[degree - 1], 1, 0};
    for (int k = degree - 2; k >= 0; k--) {
        at.bend = at.bend * x + at.slope;
        at.slope = at.slope * x + at.value;
        at.value = at.value * x + polynomial[k];
    }
    return at;
}

/* Laguerre's iteration to the only root between two ends. */
static double NAME_root(const double *polynomial, int degree, double left, double right, int rises,
                        double x, double last_step) {
    const double n = degree, sign = rises ? 1 : -1;
    double low = left, high = right;
    for (int steps = 0; steps < 100; steps++) {
        const NAME_expansion at = NAME_expand(polynomial, degree, x);
        if (at.value == 0) break;
        if (sign * at.value > 0) high = x; else low = x;
        const double square = (n - 1) * ((n - 1) * at.slope * at.slope - 2 * n * at.value * at.bend);
        const double step =
            square > 0 ? n * at.value / (at.slope + sign * sqrt(square)) : at.value / at.slope;
        const double gap = x - left < right - x ? x - left : right - x;
        if (fabs(step) <= last_step * (fabs(x) < gap ? fabs(x) : gap)) return x - step;
        x = low < x - step && x - step < high ? x - step : 0.5 * (low + high);
        if (x == low || x == high) break;
    }
    return x;
}

/* Fujiwara's bound on the roots, rounded up. */
static double NAME_bound(const double *polynomial) {
    double radius = 1, power = 1;
    for (int exponent = 1; exponent <= NAME_DEGREE; exponent++) {
        power *= radius;
        while (fabs(polynomial[NAME_DEGREE - exponent]) > power) {
            radius *= 2;
            power = ldexp(power, exponent);
        }
    }
    return 2 * radius;
}

static int NAME_quick_roots(const double *polynomial, double bound, double *roots);

/* Counts the real roots of the last row, which those of its derivatives separate. A place where it
 * nearly has a double root is one of them, and clears `is_sound`. */
static int NAME_real_roots(double (*derivatives)[NAME_DEGREE + 1], double *roots, int *is_sound) {
    double turns[NAME_DEGREE];
    int count = 0;
    if (!NAME_is_finite(derivatives[NAME_DEGREE], NAME_DEGREE)) return *is_sound = 0;
    const double bound = NAME_bound(derivatives[NAME_DEGREE]);
    const int quick = NAME_quick_roots(derivatives[NAME_DEGREE], bound, roots);
    if (quick >= 0) return quick;
    for (int level = NAME_DEGREE - 1; level > 0; level--) {
        const double scale = 1.0 / (level + 1);
        for (int k = 0; k < level; k++)
            derivatives[level][k] = derivatives[level + 1][k + 1] * ((k + 1) * scale);
    }
    for (int level = 1; level <= NAME_DEGREE; level++) {
        const int last = count;
        int is_positive = level % 2 == 0;
        double low = -bound;
        for (int k = 0; k < last; k++) turns[k] = roots[k];
        count = 0;
        for (int index = 0; index <= last; index++) {
            const double high = index == last ? bound : turns[index];
            NAME_expansion at = {1, 0, 0};
            if (index < last) at = NAME_expand(derivatives[level], level, high);
            if ((at.value > 0) != is_positive) {
                double start = 0.5 * (low + high);
                if (index == 0 && index < last) start = high;
                if (index > 0 && index == last) start = low;
                roots[count++] = NAME_root(derivatives[level], level, low, high, !is_positive, start,
                                           level < NAME_DEGREE - 1 ? 1e-2 : 1e-4);
            } else if (level == NAME_DEGREE && index < last) {
                const double square = at.value / at.bend;
                if (square >= 0 && square <= 1e-8 * high * high) {
                    roots[count++] = high;
                    *is_sound = 0;
                }
            }
            low = high;
            is_positive = at.value > 0;
        }
    }
    return count;
}
