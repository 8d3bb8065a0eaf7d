//! The last two subresultants of many pairs of polynomials, by Euclid's algorithm without division.
//!
//! The pairs go through it together, one in each place of a tile. `S[j]` is the subresultant of
//! formal degrees `m` and `n`, whose matrix has `n - j` rows of `a` above `m - j` rows of `b`. With
//! leading coefficients `a0` and `b0`, expanding it along its first column gives the two rules:
//!
//! ```text
//! S[j](a, b) = a0 S[j](a, b without its top)                                if b0 = 0
//! S[j](a, b) = (-1)^(n-j) S[j](b0 a - a0 y^(m-n) b, b) / b0^(n-j-1)         if m >= n
//! ```

use std::mem::swap;

use slp_core::Ring;

use super::Polynomials;
use crate::field::Field;
use crate::kernel::TILE;

/// One element for each pair.
type Tile<F> = Vec<<F as Ring>::Elem>;

/// A numerator for each of `S[0]`, and the two coefficients of `S[1]`, with their denominators.
type Fractions<F> = [[Tile<F>; 2]; 3];

impl<F: Field> Polynomials<'_, F> {
    /// The resultant, and the constant and the linear term of the first subresultant, of many
    /// pairs. Row `k` of `a` holds the coefficient of degree `k` of each first polynomial.
    ///
    /// The formal degrees are positive, and leading coefficients may vanish. Where one of the
    /// degrees is 1, a polynomial of that degree stands for the first subresultant.
    #[inline(never)]
    pub fn subresultants(&self, a: &[Vec<F::Elem>], b: &[Vec<F::Elem>]) -> [Vec<F::Elem>; 3] {
        let (field, count) = (self.0, a[0].len());
        let blank = || vec![field.zero(); count];
        let mut results = [0; 3].map(|_| [blank(), blank()]);
        let mut pending = Vec::from_iter(0..count);
        while !pending.is_empty() {
            let chosen = pending.split_off(pending.len().saturating_sub(TILE));
            let tiles = |rows: &[Vec<F::Elem>]| {
                let mut tiles = Vec::with_capacity(rows.len() * TILE);
                for row in rows {
                    tiles.extend(chosen.iter().cycle().take(TILE).map(|&pair| row[pair].clone()));
                }
                tiles
            };
            let mut euclid = Euclid::new(field, tiles(a), tiles(b));
            let fractions = euclid.run();
            for (place, &pair) in chosen.iter().enumerate() {
                let rows = results.iter_mut().flatten().zip(fractions.iter().flatten());
                rows.for_each(|(row, tile)| row[pair] = tile[place].clone());
            }
            // A pair whose degrees fell faster than the others' waits for another turn.
            pending.extend(chosen.iter().zip(euclid.is_live).filter(|x| !x.1).map(|x| x.0));
        }
        results.map(|[mut numerators, denominators]| {
            let units = field.inverses(&denominators).expect("products of leading coefficients");
            field.multiply_rows(&mut numerators, &units);
            numerators
        })
    }
}

struct Euclid<'a, F: Field> {
    field: &'a F,
    /// A tile for each coefficient, from the constant term up.
    a: Vec<F::Elem>,
    b: Vec<F::Elem>,
    /// What `S[0]` and `S[1]` of the present pair are to be multiplied by.
    scales: [Tile<F>; 2],
    is_negated: [bool; 2],
    /// The product of the divisors' leading coefficients so far. It goes into the denominator
    /// each time that the lower degree falls, which makes up the powers of the second rule.
    leads: Tile<F>,
    denominator: Tile<F>,
    is_live: [bool; TILE],
}

impl<'a, F: Field> Euclid<'a, F> {
    fn new(field: &'a F, a: Vec<F::Elem>, b: Vec<F::Elem>) -> Self {
        let [first, second, leads, denominator] = [0; 4].map(|_| vec![field.one(); TILE]);
        let (scales, is_negated) = ([first, second], [false; 2]);
        Self { field, a, b, scales, is_negated, leads, denominator, is_live: [true; TILE] }
    }

    fn run(&mut self) -> Fractions<F> {
        let mut degree = self.arrange();
        while degree > 1 {
            degree = self.lower(degree);
            if degree > 1 {
                self.field.multiply_rows(&mut self.denominator, &self.leads);
            }
        }
        let scale = self.scale(1);
        let [constant, linear] = [0, TILE].map(|start| {
            let mut coefficient = self.b[start..][..TILE].to_vec();
            self.field.multiply_rows(&mut coefficient, &scale);
            [coefficient, self.denominator.clone()]
        });
        self.field.multiply_rows(&mut self.denominator, &self.leads);
        self.lower(1);
        let mut resultant = self.scale(0);
        self.field.multiply_rows(&mut resultant, &self.b);
        [[resultant, self.denominator.clone()], constant, linear]
    }

    /// Once `b` has degree `j`: what it is multiplied by to give the numerator of `S[j]`.
    fn scale(&self, j: usize) -> Tile<F> {
        let mut scale = self.scales[j].clone();
        for _ in j + 2..self.a.len() / TILE {
            self.field.multiply_rows(&mut scale, top(&self.b, 0));
        }
        if self.is_negated[j] { self.negated(&scale) } else { scale }
    }

    /// Makes `b` the one of lower degree, and returns that.
    fn arrange(&mut self) -> usize {
        let [m, n] = [&self.a, &self.b].map(|row| row.len() / TILE - 1);
        if m < n {
            swap(&mut self.a, &mut self.b);
            self.is_negated[0] ^= m * n % 2 == 1;
            self.is_negated[1] ^= (m + 1) * (n + 1) % 2 == 1;
        }
        m.min(n)
    }

    /// Lowers the degree `n` of `b` by one.
    fn lower(&mut self, n: usize) -> usize {
        let field = self.field;
        let mut is_live = self.is_live;
        is_live.iter_mut().zip(top(&self.b, 0)).for_each(|(live, b0)| *live &= !field.is_zero(b0));
        if !is_live.contains(&true) {
            self.scales.iter_mut().for_each(|scale| field.multiply_rows(scale, top(&self.a, 0)));
            self.b.truncate(n * TILE);
            return n - 1;
        }
        self.is_live = is_live;
        let steps = self.a.len() / TILE - n;
        self.is_negated[0] ^= steps * n % 2 == 1;
        self.is_negated[1] ^= steps * (n - 1) % 2 == 1;
        if steps == 2 {
            self.subtract_twice()
        } else {
            self.divide(steps)
        }
        self.arrange()
    }

    /// The usual division, by a linear quotient, in one pass.
    fn subtract_twice(&mut self) {
        let (field, b, length) = (self.field, &self.b, self.b.len() - TILE);
        let (mut square, mut high) = (top(b, 0).to_vec(), self.negated(top(&self.a, 0)));
        let mut low = top(&self.a, 1).to_vec();
        field.combine_across(&mut low, &square, &[(top(b, 1), &high)]);
        let low = self.negated(&low);
        field.multiply_rows(&mut high, &square);
        field.multiply_rows(&mut square, top(b, 0));
        field.multiply_rows(&mut self.leads, &square);
        self.a.truncate(length);
        let (constant, rest) = self.a.split_at_mut(TILE);
        field.combine_across(constant, &square, &[(b, &low)]);
        field.combine_across(rest, &square, &[(&b[TILE..], &low), (b, &high)]);
    }

    /// Any other. With a monic `b`, a step leaves the low terms of `a` alone.
    fn divide(&mut self, steps: usize) {
        let (field, length, ones) = (self.field, self.b.len() - TILE, vec![self.field.one(); TILE]);
        let mut leads = top(&self.b, 0).to_vec();
        leads.iter_mut().filter(|b0| field.is_zero(b0)).for_each(|b0| *b0 = field.one());
        for (j, scale) in self.scales.iter_mut().enumerate() {
            let exponent = (self.a.len() / TILE - 1 - j) as u64;
            let powers = Vec::from_iter(leads.iter().map(|b0| field.pow(b0, exponent)));
            field.multiply_rows(scale, &powers);
        }
        field.combine_across(&mut self.b, &field.inverses(&leads).expect("nonzero"), &[]);
        for step in (0..steps).rev() {
            let factor = self.negated(top(&self.a, 0));
            self.a.truncate(step * TILE + length);
            field.combine_across(&mut self.a[step * TILE..], &ones, &[(&self.b, &factor)]);
        }
    }

    fn negated(&self, tile: &[F::Elem]) -> Tile<F> {
        tile.iter().map(|value| self.field.neg(value)).collect()
    }
}

/// The coefficient so many places below the leading one.
fn top<E>(tiles: &[E], depth: usize) -> &[E] {
    &tiles[tiles.len() - (depth + 1) * TILE..][..TILE]
}
