//! A polynomial on a line, and on the planes through that line.

use slp_arith::{Field, Grid, Poly, Polynomials};
use slp_core::sparse::{Exponents, Sparse};
use slp_core::{BigInt, Ring};
use slp_factor::IntegerPolynomials;
use slp_run::{Context, Error, Result};

/// The memory of a term without its digits: a fraction, the exponents, and their allocations.
pub(crate) fn term_bytes(variables: usize) -> f64 {
    160.0 + 4.0 * variables as f64
}

/// From the pencil's polynomial on a plane, some other polynomials on that plane. Each is a square
/// grid whose side is one more than its degree.
pub(crate) struct OnPlane<'a, E> {
    #[allow(clippy::type_complexity)]
    pub lift: &'a (dyn Fn(&Grid<E>) -> Result<Vec<Grid<E>>> + Sync),
    /// The memory that one call takes.
    pub bytes: f64,
}

/// The points `x = origin + y slope`, where `y` is the first variable.
pub(crate) struct Line<E> {
    pub origin: Vec<E>,
    pub slope: Vec<E>,
}

impl<E> Line<E> {
    pub fn new<R: Ring<Elem = E>>(ring: &R, count: usize, mut draw: impl FnMut() -> E) -> Self {
        let mut row = |first| [first].into_iter().chain((1..count).map(|_| draw())).collect();
        Self { origin: row(ring.zero()), slope: row(ring.one()) }
    }

    pub fn map<U>(&self, map: impl Fn(&E) -> U) -> Line<U> {
        let [origin, slope] = [&self.origin, &self.slope].map(|row| row.iter().map(&map).collect());
        Line { origin, slope }
    }
}

/// Terms in the order of Horner's rule, with the last variable outermost.
struct Nested<E>(Vec<(E, Exponents)>);

impl<E: Clone> Nested<E> {
    fn new(Sparse { mut terms }: Sparse<E>) -> Self {
        terms.sort_by(|a, b| b.1.iter().rev().cmp(a.1.iter().rev()));
        Self(terms)
    }
}

/// A ring in which each variable but the first is a linear form.
trait Substitution<E> {
    type Value;
    /// Some terms, with all but the first variable set to 1.
    fn leaf(&self, terms: &[(E, Vec<u32>)]) -> Self::Value;
    fn times(&self, value: Self::Value, variable: usize) -> Self::Value;
    fn plus(&self, a: Self::Value, b: Self::Value) -> Self::Value;

    /// The recursion is as deep as there are variables.
    fn horner(&self, terms: &[(E, Vec<u32>)], variable: usize) -> Self::Value {
        if variable == 0 {
            return self.leaf(terms);
        }
        let raised = |value, steps| (0..steps).fold(value, |value, _| self.times(value, variable));
        let groups = terms.chunk_by(|a, b| a.1[variable] == b.1[variable]);
        let values = groups.map(|group| (self.horner(group, variable - 1), group[0].1[variable]));
        let sum = values.reduce(|(a, high), (b, low)| (self.plus(raised(a, high - low), b), low));
        let (sum, least) = sum.expect("there are terms");
        raised(sum, least)
    }
}

impl Substitution<BigInt> for Line<BigInt> {
    type Value = Vec<BigInt>;

    fn leaf(&self, terms: &[(BigInt, Vec<u32>)]) -> Vec<BigInt> {
        let mut row = vec![BigInt::ZERO; terms[0].1[0] as usize + 1];
        terms.iter().for_each(|(c, monomial)| row[monomial[0] as usize] = c.clone());
        row
    }
    fn times(&self, value: Vec<BigInt>, variable: usize) -> Vec<BigInt> {
        let form = vec![self.origin[variable].clone(), self.slope[variable].clone()];
        IntegerPolynomials.mul(&form, &value)
    }
    fn plus(&self, a: Vec<BigInt>, b: Vec<BigInt>) -> Vec<BigInt> {
        IntegerPolynomials.add(&a, &b)
    }
}

impl Line<BigInt> {
    /// `f` on the line. There may be zeros at the top.
    pub fn restrict(&self, f: Sparse<BigInt>) -> Vec<BigInt> {
        self.horner(&Nested::new(f).0, self.origin.len() - 1)
    }
}

/// A polynomial with a line on which it keeps its degree.
pub(crate) struct Pencil<'a, F: Field> {
    pub field: &'a F,
    pub line: Line<F::Elem>,
    pub degree: usize,
    nested: Nested<F::Elem>,
}

/// The plane `x = origin + y slope + t direction`. A value lists its homogeneous parts in `t` and
/// `y` by rising degree, and each part by rising powers of `t`.
struct Plane<'a, F: Field>(&'a Pencil<'a, F>, &'a [F::Elem]);

fn part_start(degree: usize) -> usize {
    degree * (degree + 1) / 2
}

impl<F: Field> Substitution<F::Elem> for Plane<'_, F> {
    type Value = (usize, Poly<F>);

    fn leaf(&self, terms: &[(F::Elem, Vec<u32>)]) -> Self::Value {
        let degree = terms[0].1[0] as usize;
        let mut cells = vec![self.0.field.zero(); part_start(degree + 1)];
        terms.iter().for_each(|(c, monomial)| cells[part_start(monomial[0] as usize)] = c.clone());
        (degree, cells)
    }

    fn times(&self, (degree, old): Self::Value, variable: usize) -> Self::Value {
        let Pencil { field, line, .. } = self.0;
        let mut cells = vec![field.zero(); part_start(degree + 2)];
        field.add_scaled(&mut cells[..old.len()], [(&old, &line.origin[variable])]);
        for k in 0..=degree {
            let part = &old[part_start(k)..];
            let above = &mut cells[part_start(k + 1)..];
            field.add_scaled(&mut above[..=k], [(part, &line.slope[variable])]);
            field.add_scaled(&mut above[1..=k + 1], [(part, &self.1[variable])]);
        }
        (degree + 1, cells)
    }

    fn plus(&self, a: Self::Value, b: Self::Value) -> Self::Value {
        let (mut long, short) = if a.0 >= b.0 { (a, b) } else { (b, a) };
        long.1.iter_mut().zip(&short.1).for_each(|(x, y)| *x = self.0.field.add(x, y));
        long
    }
}

impl<'a, F: Field> Pencil<'a, F> {
    pub fn new(field: &'a F, f: &Sparse<F::Elem>, line: Line<F::Elem>) -> Self {
        Self { field, line, degree: f.degree(), nested: Nested::new(f.clone()) }
    }

    /// With a random line, and `f` on a random plane through it.
    pub fn random(
        field: &'a F,
        f: &Sparse<F::Elem>,
        context: &mut Context,
    ) -> Result<(Self, Grid<F::Elem>)> {
        let line = Line::new(field, f.variables(), || field.sample(&mut context.rng));
        let pencil = Self::new(field, f, line);
        context.reserve(pencil.plane_bytes())?;
        let plane = pencil.random_plane(context);
        if field.is_zero(&plane.row(0)[pencil.degree]) {
            Err(Error::UNLUCKY)
        } else {
            Ok((pencil, plane))
        }
    }

    pub fn variables(&self) -> usize {
        self.line.origin.len()
    }

    pub fn degree_in(&self, variable: usize) -> usize {
        self.nested.0.iter().map(|term| term.1[variable] as usize).max().unwrap_or(0)
    }

    /// The memory for work on one plane: its grid, two derivatives, and the sums of Horner's rule.
    pub fn plane_bytes(&self) -> f64 {
        4.0 * (self.degree + 1).pow(2) as f64 * self.field.cell_bytes()
    }

    /// The same for so many planes, of which each thread lifts one at a time.
    pub fn lifting_bytes(&self, on_plane: &OnPlane<F::Elem>, planes: usize) -> f64 {
        planes.min(rayon::current_num_threads()) as f64 * (self.plane_bytes() + on_plane.bytes)
    }

    /// The polynomial on a plane, with a row for each power of `t` and a column for each power of
    /// `y`. The first coordinate of the direction counts as zero.
    pub fn plane(&self, direction: &[F::Elem]) -> Grid<F::Elem> {
        let (degree, cells) = Plane(self, direction).horner(&self.nested.0, self.variables() - 1);
        let mut grid = Grid::filled(degree + 1, degree + 1, self.field.zero());
        let places = (0..=degree).flat_map(|k| (0..=k).map(move |row| (row, k - row)));
        places.zip(cells).for_each(|((row, column), c)| grid.row_mut(row)[column] = c);
        grid
    }

    pub fn random_plane(&self, context: &mut Context) -> Grid<F::Elem> {
        let nonzero = std::iter::repeat_with(|| self.field.sample(&mut context.rng));
        let nonzero = nonzero.filter(|c| !self.field.is_zero(c));
        self.plane(&Vec::from_iter(nonzero.take(self.variables())))
    }

    /// The direction of the plane on which this point has `t = 1`.
    pub fn direction_to(&self, point: &[F::Elem]) -> Poly<F> {
        let (field, Line { origin, slope }) = (self.field, &self.line);
        let on_line = origin.iter().zip(slope).map(|(a, v)| field.add(a, &field.mul(v, &point[0])));
        point.iter().zip(on_line).map(|(x, foot)| field.sub(x, &foot)).collect()
    }
}

/// A polynomial in `t` and `y`, at one value of `t`.
pub(crate) fn specialized<F: Field>(field: &F, plane: &Grid<F::Elem>, t: &F::Elem) -> Poly<F> {
    let (mut sum, mut power) = (vec![field.zero(); plane.width()], field.one());
    for row in 0..plane.height() {
        field.add_scaled(&mut sum, [(plane.row(row), &power)]);
        power = field.mul(&power, t);
    }
    sum
}

/// A derivative in `y`.
pub(crate) fn derivative<F: Field>(
    field: &F,
    plane: &Grid<F::Elem>,
    order: usize,
) -> Grid<F::Elem> {
    let mut result = plane.window(0..plane.height(), order..plane.width(), &field.zero());
    let falling = |column: usize| {
        (1..=order).fold(field.one(), |all, k| field.mul(&all, &field.small((column + k) as i64)))
    };
    let factors = Vec::from_iter((0..result.width()).map(falling));
    for row in result.cells_mut().chunks_mut(factors.len()) {
        row.iter_mut().zip(&factors).for_each(|(c, factor)| *c = field.mul(c, factor));
    }
    result
}

/// The monic polynomial on the line itself, if it is squarefree.
pub(crate) fn fibre<F: Field>(field: &F, plane: &Grid<F::Elem>) -> Result<Poly<F>> {
    let ring = Polynomials(field);
    Some(ring.monic(plane.row(0))).filter(|q| ring.is_squarefree(q)).ok_or(Error::UNLUCKY)
}
