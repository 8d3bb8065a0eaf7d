//! The formulas. A polynomial in one variable is its coefficients, constant term first.

use slp_berkowitz::{adjugate, adjugate_times, characteristic_polynomial, determinant};

// §3 and §4.2 of Fitchas, Giusti and Smietanski, *Sur la complexité du théorème des zéros*.
slp_macros::slp! {
    /// The `w` with `σ(u g / f) = Tr(u w)`, for the trace `σ` of a reduced complete intersection.
    pub(crate) fn weight(g: Wire, f: Wire, jacobian: Wire) -> Wire {
        g / (f * jacobian)
    }

    /// The trace formula `h = Σ σ(h c[m]) a[m]`, for the pseudo-Jacobian `Δ = Σ a[m](y) c[m](ξ)`.
    pub(crate) fn trace_formula(a: &[Wire], traces: &[Wire]) -> Wire {
        (0..a.len()).sum(|m| a[m] * traces[m])
    }

    /// Multiplication by `g` in the powers of `u`, from `a[k] = Tr(u^k)` and `b[k] = Tr(g u^k)`.
    /// It is `A^-1 B`, for the Hankel matrices of `a` and `b`.
    pub(crate) fn solve_hankel(a: &[Wire], b: &[Wire]) -> Matrix {
        let n = a.len().div_ceil(2);
        let hankel = Matrix::from_fn(n, n, |i, j| a[i + j]);
        let chi = characteristic_polynomial(hankel);
        let scale = (-1).pow(n) / chi[0];
        let columns = (0..n).map(|j| adjugate_times(hankel, chi, b[j..j + n]));
        Matrix::from_fn(n, n, |i, j| columns[j][i] * scale)
    }
}

// §4 of Dickenstein, Fitchas, Giusti and Sessa, *The membership problem for unmixed polynomial
// ideals is solvable in single exponential time*.
slp_macros::slp! {
    /// For regular sequences `g = B f`, this is in `(g)` just if `target` is in `(f)` (Lemma 4.2).
    pub(crate) fn transformed(b: Matrix, target: Wire) -> Wire {
        determinant(b) * target
    }
}

// §5.2.3 of *Sur la complexité du théorème des zéros*. Every matrix `M` here has determinant 1.
slp_macros::slp! {
    /// `f M = [1, 0]`, given `f · a = 1`.
    pub(crate) fn reduce_pair(f: &[Wire], a: &[Wire]) -> Matrix {
        Matrix::from([[a[0], -f[1]], [a[1], f[0]]])
    }

    /// `f M = [1, 0, …, 0]`, given `f · a = 1` with `a[k] = 0`.
    pub(crate) fn reduce_without(f: &[Wire], a: &[Wire], k: usize) -> Matrix {
        let s = f.len();
        let mut make_one = Matrix::identity(s);
        let mut clear = Matrix::identity(s);
        for i in 0..s {
            if i != k {
                make_one[i][k] = (1 - f[k]) * a[i];
                clear[k][i] = -f[i];
            }
        }
        make_one * clear * exchange(s, k)
    }

    /// `f M` starts with `f[k]`.
    pub(crate) fn exchange(s: usize, k: usize) -> Matrix {
        let mut m = Matrix::identity(s);
        m[0][0] = 0;
        m[k][k] = 0;
        m[0][k] = -1;
        m[k][0] = 1;
        m
    }

    /// `f M` has `f[1] + λ f[2] + λ² f[3] + …` in place of `f[1]`. Its inverse is `2 - M`.
    fn mixing(s: usize, lambda: usize) -> Matrix {
        let mut m = Matrix::identity(s);
        for i in 2..s {
            m[i][1] = lambda.pow(i - 1);
        }
        m
    }

    /// The resultant `c = p f + q g`, with `p` and `q`, from Sylvester's matrix.
    fn bezout(f: &[Wire], g: &[Wire]) -> (Wire, Vec<Wire>, Vec<Wire>) {
        let d = f.len() - 1;
        let e = g.len() - 1;
        let mut sylvester = Matrix::zero(d + e, d + e);
        for j in 0..e {
            for i in 0..=d {
                sylvester[i + j][j] = f[i];
            }
        }
        for j in 0..d {
            for i in 0..=e {
                sylvester[i + j][e + j] = g[i];
            }
        }
        let chi = characteristic_polynomial(sylvester);
        let w = adjugate_times(sylvester, chi, Matrix::identity(d + e)[0]);
        ((-1).pow(d + e) * chi[0], w[..e].to_vec(), w[e..].to_vec())
    }

    /// The resultant of the first entry, of degree `d`, and the mixed second one. Each row of `f`
    /// is an entry.
    pub(crate) fn resultant(f: Matrix, d: usize, lambda: usize) -> Wire {
        let mixed = mixing(f.rows(), lambda).transpose() * f;
        let (c, p, q) = bezout(mixed[(0, ..d + 1)], mixed[1]);
        c
    }

    /// `p(b)`.
    fn value(p: &[Wire], b: Wire) -> Wire {
        p.rev().fold(0, |sum, c| sum * b + c)
    }

    /// `(p(next) - p(b)) / (next - b)`.
    fn slope(p: &[Wire], b: Wire, next: Wire) -> Wire {
        let mut at_b = 0;
        let mut quotient = 0;
        for c in p.rev() {
            quotient = quotient * next + at_b;
            at_b = at_b * b + c;
        }
        quotient
    }

    /// Suslin's lemma: `f(b) M = f(b + c h)`, for the resultant `c = p f[0] + q f[1]`.
    ///
    /// The first two columns start with `[p, -f[1]; q, f[0]](b) [f[0], f[1]; -q, p](b + c h) / c`.
    /// Written with slopes, that needs no division.
    fn suslin(f: Matrix, d: usize, b: Wire, h: Wire) -> (Matrix, Wire) {
        let (c, p, q) = bezout(f[(0, ..d + 1)], f[1]);
        let next = b + c * h;
        let mut m = Matrix::identity(f.rows());
        for j in 0..f.rows() {
            m[0][j] += h * value(p, b) * slope(f[j], b, next);
            m[1][j] += h * value(q, b) * slope(f[j], b, next);
        }
        m[0][0] += h * value(f[1], b) * slope(q, b, next);
        m[0][1] -= h * value(f[1], b) * slope(p, b, next);
        m[1][0] -= h * value(f[0], b) * slope(q, b, next);
        m[1][1] += h * value(f[0], b) * slope(p, b, next);
        (m, next)
    }

    /// `f(t) M = f(0)`, given `Σ a[λ] c[λ] = 1` for the resultants `c`. Step `λ` takes
    /// `t a[λ] c[λ]` off the argument.
    pub(crate) fn eliminate(f: Matrix, d: usize, a: &[Wire], t: Wire) -> Matrix {
        let mut m = Matrix::identity(f.rows());
        let mut b = t;
        for lambda in 0..a.len() {
            let mix = mixing(f.rows(), lambda);
            let (step, next) = suslin(mix.transpose() * f, d, b, -t * a[lambda]);
            m = m * (mix * step * (2 - mix));
            b = next;
        }
        m
    }

    /// `a b`.
    pub(crate) fn product(a: Matrix, b: Matrix) -> Matrix {
        a * b
    }

    /// The inverse of a matrix with `f M = [1, 0, …, 0]`. Its first row is `f`.
    pub(crate) fn completed(f: &[Wire], m: Matrix) -> Matrix {
        let mut inverse = adjugate(m);
        inverse[0] = f;
        inverse
    }

    /// Zero if the matrices are inverse.
    pub(crate) fn defect(a: Matrix, b: Matrix) -> Matrix {
        1 - a * b
    }
}
