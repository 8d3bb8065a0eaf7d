//! Berkowitz's recurrence, and what Cayley–Hamilton makes of it.

slp_macros::slp! {
    /// The coefficients of `det(T - a)`, constant term first.
    ///
    /// Bordering a leading block `M` by a row `R`, a column `S` and a corner `c` multiplies its
    /// polynomial by the Toeplitz matrix of `1, -c, -R S, -R M S, -R M^2 S, …`.
    pub fn characteristic_polynomial(a: Matrix) -> Vec<Wire> {
        let mut chi = vec![1];
        for k in 0..a.rows() {
            let (block, row, mut column) = (a[(..k, ..k)], a[(k, ..k)], a[(..k, k)]);
            let mut toeplitz = vec![1, -a[k][k]];
            for _ in 0..k {
                toeplitz.push(-row.dot(column));
                column = block * column;
            }
            chi = (0..k + 2).map(|i| (0..=i.min(k)).sum(|j| toeplitz[i - j] * chi[j]));
        }
        chi.rev().collect()
    }

    /// `det a`.
    pub fn determinant(a: Matrix) -> Wire {
        (-1).pow(a.rows()) * characteristic_polynomial(a)[0]
    }

    /// `adj(a) = ±(chi(a) - chi(0)) / a`, by Horner's rule.
    pub fn adjugate(a: Matrix) -> Matrix {
        let (n, chi) = (a.rows(), characteristic_polynomial(a));
        (-1).pow(n + 1) * (1..n).rev().fold(Matrix::identity(n), |w, k| a * w + chi[k])
    }

    /// `adj(a) v`, in the same way.
    pub fn adjugate_times(a: Matrix, chi: &[Wire], v: &[Wire]) -> Vec<Wire> {
        let n = a.rows();
        (-1).pow(n + 1) * (1..n).rev().fold(v, |w, k| a * w + chi[k] * v)
    }

    /// The rows `T^(n-j-1) P, …, P, T^(m-j-1) Q, …, Q`, highest power first, for formal degrees
    /// `m` and `n`.
    pub fn sylvester(p: &[Wire], q: &[Wire], j: usize) -> Matrix {
        let (m, n) = (p.len() - 1, q.len() - 1);
        Matrix::from_fn(m + n - 2 * j, m + n - j, |row, column| {
            if row < n - j {
                coefficient(p, m + row, column)
            } else {
                coefficient(q, j + row, column)
            }
        })
    }

    /// The coefficient of `T^(top - k)`.
    fn coefficient(p: &[Wire], top: usize, k: usize) -> Wire {
        if k <= top && top - k < p.len() { p[top - k] } else { 0 }
    }

    /// The resultant of two polynomials, constant terms first.
    pub fn resultant(p: &[Wire], q: &[Wire]) -> Wire {
        determinant(sylvester(p, q, 0))
    }
}
