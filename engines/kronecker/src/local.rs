//! The length of the local ring at a point, or the finding that the point is not isolated.
//!
//! The algebra `B = O / (I + m^k)` is grown one order at a time. It is held as one matrix `X[j]`
//! for each coordinate. An element of the next order adds a row `λ[j]` to each matrix, and two
//! linear conditions make the result an algebra in which the equations vanish: the matrices still
//! commute, and `Σ λ[j] · D[j] = 0` wherever `f = Σ y[j] D[j]`. This is the primal form of the
//! integration method in Mourrain, *Isolated points, duality and residues*.

use std::rc::Rc;

use slp_arith::{Algebra, Field, Poly, Polynomials};
use slp_core::{BigInt, BigRational, Ring, Tape};
use slp_run::{Error, Result};
use slp_system::Fibre;

/// The points of the fibre that are isolated in the directions given, with their lengths.
/// An isolated point's length must be at most `limit`.
#[inline(never)]
pub fn isolated_points<F: Field>(
    field: &F,
    equations: &Tape,
    fibre: Fibre<F>,
    directions: &[Poly<F>],
    limit: usize,
    proceed: &dyn Fn() -> Result<()>,
) -> Result<Vec<(Fibre<F>, usize)>> {
    let (ring, mut pending, mut found) = (Polynomials(field), vec![fibre], Vec::new());
    while let Some(fibre) = pending.pop() {
        let outcome = if let Some(point) = fibre.point(field) {
            length(field, equations, &point, directions, limit, proceed)?
                .map_err(|value| vec![value])
        } else {
            let algebra = Algebra::new(field, &fibre.q);
            let point = Vec::from_iter(fibre.coordinates.iter().map(|row| algebra.polynomial(row)));
            let constants = |row: &Poly<F>| {
                row.iter().map(|c| algebra.polynomial(std::slice::from_ref(c))).collect()
            };
            let directions = Vec::from_iter(directions.iter().map(constants));
            length(&algebra, equations, &point, &directions, limit, proceed)?
                .map_err(|value| value.row().to_vec())
        };
        match outcome {
            Ok(length) => found.extend(length.map(|length| (fibre, length))),
            Err(zero_divisor) => {
                let factor = ring.gcd(&fibre.q, &zero_divisor);
                let parts = [ring.quotient(&fibre.q, &factor), factor];
                pending.extend(parts.into_iter().filter_map(|part| fibre.part(field, part)));
            }
        }
    }
    Ok(found)
}

/// A result, or a zero divisor that shows that the points differ in structure.
type OrSplit<T, R> = Result<T, <R as Ring>::Elem>;

/// The length, or `None` once it passes the limit.
fn length<R: Ring>(
    ring: &R,
    equations: &Tape,
    point: &[R::Elem],
    directions: &[Vec<R::Elem>],
    limit: usize,
    proceed: &dyn Fn() -> Result<()>,
) -> Result<OrSplit<Option<usize>, R>> {
    let mut local =
        Local { ring, matrices: vec![vec![Vec::new()]; directions.len()], origins: Vec::new() };
    while local.size() <= limit {
        let variable = |(index, value): (usize, &R::Elem)| {
            local.variable(value, directions.iter().map(|direction| &direction[index]))
        };
        let inputs = Vec::from_iter(point.iter().enumerate().map(variable));
        let values = equations.eval(&local, &inputs).map_err(|_| Error::UNLUCKY)?;
        let mut kernel = local.candidates();
        for condition in local.conditions(&values) {
            proceed()?;
            if let Err(zero_divisor) = impose(ring, &mut kernel, &condition) {
                return Ok(Err(zero_divisor));
            }
        }
        if kernel.is_empty() {
            return Ok(Ok(Some(local.size())));
        }
        local.extend(kernel);
    }
    Ok(Ok(None))
}

/// The nonzero entries of a vector, in rising order of position.
type Sparse<R> = Vec<(usize, <R as Ring>::Elem)>;

/// `Σ factor * vector`.
fn combine<'a, R: Ring<Elem: 'a>>(
    ring: &R,
    terms: impl IntoIterator<Item = (&'a R::Elem, &'a Sparse<R>)>,
) -> Sparse<R> {
    let products = terms
        .into_iter()
        .flat_map(|(factor, vector)| vector.iter().map(move |(at, value)| (*at, factor, value)));
    let mut products = Vec::from_iter(products);
    products.sort_by_key(|product| product.0);
    let sums = products.chunk_by(|a, b| a.0 == b.0).map(|context| {
        (context[0].0, ring.dot(context.iter().map(|product| (product.1, product.2))))
    });
    sums.filter(|(_, sum)| !ring.is_zero(sum)).collect()
}

/// Shrinks a basis to the vectors that a condition annihilates. Each vector's last entry stays 1,
/// and the other vectors stay zero there. The vectors are far too sparse for an `Echelon`.
fn impose<R: Ring>(ring: &R, basis: &mut Vec<Sparse<R>>, condition: &Sparse<R>) -> OrSplit<(), R> {
    let mut pivot: Option<(Sparse<R>, R::Elem)> = None;
    for vector in std::mem::take(basis) {
        let (short, long) = if vector.len() < condition.len() {
            (&vector, condition)
        } else {
            (condition, &vector)
        };
        let shared = short.iter().filter_map(|(at, a)| {
            Some((a, &long[long.binary_search_by_key(at, |entry| entry.0).ok()?].1))
        });
        let shared = Vec::from_iter(shared);
        let value =
            (!shared.is_empty()).then(|| ring.dot(shared)).filter(|value| !ring.is_zero(value));
        match (value, &pivot) {
            (None, _) => basis.push(vector),
            (Some(value), None) => {
                pivot = Some((vector, ring.neg(&ring.inverse(&value).ok_or(value)?)))
            }
            (Some(value), Some((first, scale))) => basis
                .push(combine(ring, [(&ring.one(), &vector), (&ring.mul(&value, scale), first)])),
        }
    }
    Ok(())
}

/// The algebra `B`, with a basis of monomials that starts with 1.
struct Local<'a, R: Ring> {
    ring: &'a R,
    /// `matrices[j][b]` is `y[j]` times basis element `b`.
    matrices: Vec<Vec<Sparse<R>>>,
    /// Each basis element after 1 is some `y[j]` times an earlier one, `b`.
    origins: Vec<(usize, usize)>,
}

/// A polynomial's value in `B`, and values of some `D[j]` with `f = f(point) + Σ y[j] D[j]`.
struct Expanded<R: Ring> {
    value: Sparse<R>,
    differences: Vec<Sparse<R>>,
}

impl<R: Ring> Local<'_, R> {
    fn size(&self) -> usize {
        self.origins.len() + 1
    }

    /// The position of `λ[j][b]` among the unknowns, which rises with the order of `b`.
    fn position(&self, j: usize, b: usize) -> usize {
        b * self.matrices.len() + j
    }

    fn scalar(&self, value: &R::Elem) -> Sparse<R> {
        if self.ring.is_zero(value) { Vec::new() } else { vec![(0, value.clone())] }
    }

    fn constant(&self, value: &R::Elem) -> Rc<Expanded<R>> {
        Rc::new(Expanded {
            value: self.scalar(value),
            differences: vec![Vec::new(); self.matrices.len()],
        })
    }

    fn variable<'a>(
        &self,
        value: &R::Elem,
        slopes: impl Iterator<Item = &'a R::Elem> + Clone,
    ) -> Rc<Expanded<R>>
    where
        R::Elem: 'a,
    {
        let moved = combine(
            self.ring,
            Vec::from_iter(slopes.clone().cloned())
                .iter()
                .zip(self.matrices.iter().map(|matrix| &matrix[0])),
        );
        let value = self.scalar(value).into_iter().chain(moved).collect();
        Rc::new(Expanded { value, differences: slopes.map(|slope| self.scalar(slope)).collect() })
    }

    /// One unit vector for each unknown that does not define a basis element.
    fn candidates(&self) -> Vec<Sparse<R>> {
        let mut is_free = vec![true; self.position(0, self.size())];
        self.origins.iter().for_each(|&(j, b)| is_free[self.position(j, b)] = false);
        (0..is_free.len()).filter(|&at| is_free[at]).map(|at| vec![(at, self.ring.one())]).collect()
    }

    /// The conditions on `λ`, the sparse ones first.
    fn conditions(&self, equations: &[Rc<Expanded<R>>]) -> Vec<Sparse<R>> {
        let placed = |j: usize, vector: &Sparse<R>| {
            Vec::from_iter(vector.iter().map(|(b, c)| (self.position(j, *b), c.clone())))
        };
        let mut conditions: Vec<Sparse<R>> = Vec::new();
        for (i, j) in (0..self.matrices.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            for (by_i, by_j) in self.matrices[i].iter().zip(&self.matrices[j]) {
                let negated = placed(j, by_i).into_iter().map(|(at, c)| (at, self.ring.neg(&c)));
                conditions.push(placed(i, by_j).into_iter().chain(negated).collect());
            }
        }
        for equation in equations {
            conditions.push(
                equation
                    .differences
                    .iter()
                    .enumerate()
                    .flat_map(|(j, vector)| placed(j, vector))
                    .collect(),
            );
        }
        conditions.retain(|condition| !condition.is_empty());
        conditions.iter_mut().for_each(|condition| condition.sort_by_key(|entry| entry.0));
        conditions.sort_by_key(Vec::len);
        conditions
    }

    fn extend(&mut self, solutions: Vec<Sparse<R>>) {
        let count = self.matrices.len();
        for solution in solutions {
            let (new, last) = (self.size(), solution[solution.len() - 1].0);
            self.origins.push((last % count, last / count));
            self.matrices.iter_mut().for_each(|matrix| matrix.push(Vec::new()));
            solution
                .into_iter()
                .for_each(|(at, c)| self.matrices[at % count][at / count].push((new, c)));
        }
    }

    fn signed_sum(&self, a: &Expanded<R>, b: &Expanded<R>, sign: i64) -> Rc<Expanded<R>> {
        let (one, sign) = (self.ring.one(), self.ring.small(sign));
        let sum = |(a, b)| combine(self.ring, [(&one, a), (&sign, b)]);
        Rc::new(Expanded {
            value: sum((&a.value, &b.value)),
            differences: a.differences.iter().zip(&b.differences).map(sum).collect(),
        })
    }
}

impl<R: Ring> Ring for Local<'_, R> {
    type Elem = Rc<Expanded<R>>;

    fn integer(&self, value: &BigInt) -> Self::Elem {
        self.constant(&self.ring.integer(value))
    }

    fn rational(&self, value: &BigRational) -> Option<Self::Elem> {
        Some(self.constant(&self.ring.rational(value)?))
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.signed_sum(a, b, 1)
    }

    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.signed_sum(a, b, -1)
    }

    // D(ab) = D(a) b + a(point) D(b).
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let reach = |x: &Expanded<R>| {
            x.differences
                .iter()
                .chain([&x.value])
                .filter_map(|vector| vector.last())
                .map(|entry| entry.0)
                .max()
        };
        let (a, b) = if reach(a) <= reach(b) { (a, b) } else { (b, a) };
        let mut multiples = vec![b.value.clone()];
        for &(j, parent) in &self.origins[..reach(a).unwrap_or(0)] {
            multiples.push(combine(
                self.ring,
                multiples[parent].iter().map(|(at, c)| (c, &self.matrices[j][*at])),
            ));
        }
        let times_b = |vector: &Sparse<R>, rest: Option<(&R::Elem, &Sparse<R>)>| {
            combine(self.ring, vector.iter().map(|(at, c)| (c, &multiples[*at])).chain(rest))
        };
        let at_point = a.value.first().filter(|entry| entry.0 == 0).map(|entry| &entry.1);
        let difference = |(of_a, of_b)| times_b(of_a, at_point.map(|c| (c, of_b)));
        Rc::new(Expanded {
            value: times_b(&a.value, None),
            differences: a.differences.iter().zip(&b.differences).map(difference).collect(),
        })
    }

    /// Equations never divide.
    fn inverse(&self, _: &Self::Elem) -> Option<Self::Elem> {
        None
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        a.value.is_empty()
    }
}
