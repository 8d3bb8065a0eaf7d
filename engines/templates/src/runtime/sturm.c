/* Sturm's sequence as monic polynomials, P[d + 1] = (x + shifts[d]) P[d] - factors[d] P[d - 1].
 * Where `flips[d]` is set, Sturm's own P[d + 1] and P[d] are multiples of these of opposite signs. */
typedef struct {
    double shifts[NAME_DEGREE], factors[NAME_DEGREE];
    int flips[NAME_DEGREE];
} NAME_chain;

/* Fails if a leading coefficient loses too many digits, as one does near a double root. */
static int NAME_make_chain(const double *polynomial, NAME_chain *chain) {
    double rows[2][NAME_DEGREE + 1], *upper = rows[0], *lower = rows[1];
    int flip = 0;
    for (int k = 0; k < NAME_DEGREE; k++) {
        upper[k] = polynomial[k];
        lower[k] = polynomial[k + 1] * ((k + 1.0) / NAME_DEGREE);
    }
    for (int d = NAME_DEGREE - 1; d > 0; d--) {
        const double shift = upper[d] - lower[d - 1], next = d > 1 ? lower[d - 2] : 0;
        const double factor = shift * lower[d - 1] + next - upper[d - 1], inverse = 1 / factor;
        const double terms = fabs(shift * lower[d - 1]) + fabs(next) + fabs(upper[d - 1]);
        if (!(fabs(factor) > 1e-6 * terms)) return 0;
        for (int k = 0; k < d - 1; k++)
            upper[k] = (shift * lower[k] + (k > 0 ? lower[k - 1] : 0) - upper[k]) * inverse;
        chain->shifts[d] = shift;
        chain->factors[d] = factor;
        chain->flips[d] = flip;
        flip ^= factor < 0;
        double *const old = upper;
        upper = lower;
        lower = old;
    }
    chain->shifts[0] = upper[0];
    chain->factors[0] = 0;
    chain->flips[0] = flip;
    return 1;
}

static inline int NAME_sign_changes(const NAME_chain *chain, double x) {
    double before = 0, value = 1;
    int changes = 0;
    for (int d = 0; d < NAME_DEGREE; d++) {
        const double next = (x + chain->shifts[d]) * value - chain->factors[d] * before;
        changes += (next < 0) ^ (value < 0) ^ chain->flips[d];
        before = value;
        value = next;
    }
    return changes;
}

/* Counts the real roots, or gives -1 if they need a more careful search. */
static int NAME_quick_roots(const double *polynomial, double bound, double *roots) {
    NAME_chain chain;
    /* The upper ends that are still to be reached, nearest last. */
    double ends[64], low = -bound;
    int changes[64], depth = 0, count = 0, is_positive = NAME_DEGREE % 2 == 0;
    if (!NAME_make_chain(polynomial, &chain)) return -1;
    int at_low = NAME_sign_changes(&chain, low);
    ends[0] = bound;
    changes[0] = NAME_sign_changes(&chain, bound);
    while (depth >= 0) {
        const double high = ends[depth], middle = 0.5 * (low + high);
        const int inside = at_low - changes[depth];
        if (inside < 0) return -1;
        if (inside > 1) {
            if (!(depth < 63 && low < middle && middle < high)) return -1;
            ends[++depth] = middle;
            changes[depth] = NAME_sign_changes(&chain, middle);
            continue;
        }
        if (inside == 1) {
            if (count == NAME_DEGREE) return -1;
            if ((NAME_expand(polynomial, NAME_DEGREE, high).value > 0) == is_positive) return -1;
            is_positive = !is_positive;
            roots[count++] = NAME_root(polynomial, NAME_DEGREE, low, high, is_positive, middle, 1e-4);
        }
        low = high;
        at_low = changes[depth--];
    }
    return is_positive ? count : -1;
}
