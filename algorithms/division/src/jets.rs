//! Truncated power series in `t` over the functions on a fibre, or on a product of two fibres.
//!
//! They are no [`Series`](slp_core::rings::Series), whose loops always run to the precision. Here
//! that may be far out of reach, so every loop ends as soon as the [`Scalars`] are told to stop.

use slp_berkowitz::power_sums;
use slp_core::{BigInt, BigRational, Ring};

use crate::scalars::{Scalar, Scalars};

/// The coefficients of `S^i T^j`, with `j` running fastest.
pub type Row = Vec<Scalar>;
/// One row for each power of `t`. The missing ones are zero.
pub type Jet = Vec<Row>;

/// The modulus of a fibre that is one point.
static POINT: [Scalar; 1] = [Scalar::Zero];

/// `k[S, T, t] / (left(S), right(T), t^precision)`. A modulus is monic, and lacks its leading 1.
#[derive(Clone, Copy)]
pub struct Jets<'a> {
    /// The ring of the coefficients.
    pub scalars: &'a Scalars<'a>,
    /// How many powers of `t` are kept.
    pub precision: usize,
    /// The modulus in `S`.
    pub left: &'a [Scalar],
    /// The modulus in `T`.
    pub right: &'a [Scalar],
}

/// The points `y[j] = numerators[j](T) / (denominators[j] q'(T))` at the zeros of `q`.
#[derive(Clone, Copy, Debug)]
pub struct Points<'a> {
    /// Squarefree. Like the numerators, it starts at the constant term.
    pub q: &'a [BigInt],
    /// One polynomial for each coordinate.
    pub numerators: &'a [Vec<BigInt>],
    /// One integer for each coordinate.
    pub denominators: &'a [BigInt],
}

impl Scalars<'_> {
    /// The modulus of some points, and their coordinates as constant series.
    pub fn fibre(&self, points: Points) -> Option<(Row, Vec<Jet>)> {
        let scaled = |row: &[BigInt], divisor: &BigInt| {
            let scale = self.inverse(&self.integer(divisor))?;
            Some(Row::from_iter(row.iter().map(|c| self.mul(&self.integer(c), &scale))))
        };
        let (leading, others) = points.q.split_last()?;
        let modulus = scaled(others, leading)?;
        let ring = Jets { right: &modulus, ..Jets::new(self, 1) };
        let slope = points.q.iter().zip(0u32..).skip(1).map(|(c, i)| self.integer(&(c * i)));
        let scale = ring.inverse(&vec![slope.collect()])?;
        let mut point = Vec::new();
        for (row, denominator) in points.numerators.iter().zip(points.denominators) {
            point.push(ring.mul(&ring.spread(&[scaled(row, denominator)?], 1), &scale));
        }
        Some((modulus, point))
    }

    /// The series `start + t (end - start)`.
    pub fn line(&self, start: &[BigInt], end: &[Scalar]) -> Vec<Jet> {
        let series = |(start, end)| {
            let start = self.integer(start);
            let slope = self.sub(end, &start);
            vec![vec![start], vec![slope]]
        };
        start.iter().zip(end).map(series).collect()
    }
}

impl<'a> Jets<'a> {
    /// Plain series.
    pub fn new(scalars: &'a Scalars<'a>, precision: usize) -> Self {
        Self { scalars, precision, left: &POINT, right: &POINT }
    }

    /// Whether to go on to a step that holds so many full series.
    pub fn has_room(&self, count: usize) -> bool {
        // A known number has digits of about the size of the `Scalar` itself.
        let row = (self.left.len() * self.right.len() * 2 + 1) * size_of::<Scalar>();
        self.scalars.has_room(count as f64 * self.precision as f64 * row as f64)
    }

    /// Places the entries of shorter rows `stride` apart: 1 for powers of `T`.
    pub fn spread(&self, a: &[Row], stride: usize) -> Jet {
        let spread = |short: &Row| {
            let mut row = vec![Scalar::Zero; self.left.len() * self.right.len()];
            row.iter_mut().step_by(stride).zip(short).for_each(|(slot, c)| *slot = c.clone());
            row
        };
        a.iter().take(self.precision).map(spread).collect()
    }

    /// The value at `t = 1` of a plain series, or of the coefficient of `T^0`.
    pub fn total(&self, a: &[Row]) -> Scalar {
        a.iter().fold(Scalar::Zero, |sum, row| self.scalars.add(&sum, &row[0]))
    }

    /// The plain series `Tr(a T^i)` over the right fibre, for `i` below the degree.
    pub fn traces(&self, a: &Jet) -> Vec<Jet> {
        let (field, degree) = (self.scalars, self.right.len());
        let sums = power_sums(field, self.right, 2 * degree - 1).expect("it does not divide");
        let trace = |i| a.iter().map(|row| vec![field.dot(row.iter().zip(&sums[i..]))]).collect();
        (0..degree).map(trace).collect()
    }

    /// The coefficient of `t^order` in a product.
    fn coefficient(&self, a: &[Row], b: &[Row], order: usize) -> Row {
        let (field, height, width) = (self.scalars, self.left.len(), self.right.len());
        let stride = 2 * width - 1;
        let mut sums = vec![Scalar::Zero; (2 * height - 1) * stride];
        let terms = |row| {
            let row: &Row = row;
            let terms = row.iter().enumerate().filter(|term| !term.1.is_zero());
            Vec::from_iter(terms.map(|(at, c)| (at / width * stride + at % width, c)))
        };
        for i in (order + 1).saturating_sub(b.len())..a.len().min(order + 1) {
            let others = terms(&b[order - i]);
            for (at, x) in terms(&a[i]).into_iter().take_while(|_| field.affords(1)) {
                for (offset, y) in &others {
                    sums[at + offset] = field.add(&sums[at + offset], &field.mul(x, y));
                }
            }
        }
        let mut reduce = |start: usize, step: usize, modulus: &[Scalar]| {
            for top in (modulus.len()..2 * modulus.len() - 1).rev() {
                let lead = sums[start + top * step].clone();
                for (i, c) in modulus.iter().enumerate().filter(|_| !lead.is_zero()) {
                    let slot = &mut sums[start + (top - modulus.len() + i) * step];
                    *slot = field.sub(slot, &field.mul(&lead, c));
                }
            }
        };
        (0..2 * height - 1).for_each(|i| reduce(i * stride, 1, self.right));
        (0..width).for_each(|j| reduce(j, stride, self.left));
        sums.chunks(stride).take(height).flat_map(|row| row[..width].to_vec()).collect()
    }

    fn termwise(&self, a: &Jet, b: &Jet, operation: &dyn Fn(&Scalar, &Scalar) -> Scalar) -> Jet {
        let zero = vec![Scalar::Zero; self.left.len() * self.right.len()];
        let row = |k: usize| {
            let (a, b) = (a.get(k).unwrap_or(&zero), b.get(k).unwrap_or(&zero));
            a.iter().zip(b).map(|(x, y)| operation(x, y)).collect()
        };
        (0..a.len().max(b.len()).min(self.precision)).map(row).collect()
    }

    /// The inverse of a known polynomial in `T`, by Euclid's algorithm.
    fn reciprocal(&self, row: &Row) -> Option<Row> {
        let (field, width) = (self.scalars, self.right.len());
        let degree = |row: &Row| row.iter().rposition(|c| !c.is_zero());
        // Each is a remainder, and the multiple of `row` that it is.
        let mut long = [[self.right, &[field.one()]].concat(), vec![Scalar::Zero; width + 1]];
        let mut short = [row.clone(), vec![field.one()]];
        loop {
            let low = degree(&short[0])?;
            let scale = field.inverse(&short[0][low])?;
            for part in &mut short {
                part.iter_mut().for_each(|c| *c = field.mul(c, &scale));
                part.resize(width + 1, Scalar::Zero);
            }
            if low == 0 {
                return Some(short[1][..width].to_vec());
            }
            for top in (low..=degree(&long[0])?).rev() {
                let lead = long[0][top].clone();
                for (target, source) in long.iter_mut().zip(&short) {
                    for (slot, c) in target[top - low..].iter_mut().zip(source) {
                        *slot = field.sub(slot, &field.mul(&lead, c));
                    }
                }
            }
            std::mem::swap(&mut long, &mut short);
        }
    }
}

impl Ring for Jets<'_> {
    type Elem = Jet;

    fn integer(&self, value: &BigInt) -> Jet {
        self.spread(&[vec![self.scalars.integer(value)]], 1)
    }

    fn rational(&self, value: &BigRational) -> Option<Jet> {
        Some(self.spread(&[vec![self.scalars.rational(value)?]], 1))
    }

    fn add(&self, a: &Jet, b: &Jet) -> Jet {
        self.termwise(a, b, &|x, y| self.scalars.add(x, y))
    }

    fn sub(&self, a: &Jet, b: &Jet) -> Jet {
        self.termwise(a, b, &|x, y| self.scalars.sub(x, y))
    }

    fn mul(&self, a: &Jet, b: &Jet) -> Jet {
        let length = (a.len() + b.len()).saturating_sub(1).min(self.precision);
        let size = (self.left.len() * self.right.len()) as u64;
        let orders = (0..length).take_while(|_| self.scalars.affords(size));
        orders.map(|order| self.coefficient(a, b, order)).collect()
    }

    fn inverse(&self, a: &Jet) -> Option<Jet> {
        self.div(&self.one(), a)
    }

    /// On one fibre only, and by a series whose constant term is known.
    fn div(&self, a: &Jet, b: &Jet) -> Option<Jet> {
        let scale = vec![self.reciprocal(b.first()?)?];
        let (a, b) = (self.mul(a, &scale), self.mul(b, &scale));
        let mut quotient = Jet::new();
        for order in 0..if b.len() == 1 { a.len() } else { self.precision } {
            self.scalars.affords(1).then_some(())?;
            let known = vec![self.coefficient(&quotient, &b, order)];
            quotient.extend(self.sub(&Vec::from_iter(a.get(order).cloned()), &known));
        }
        Some(quotient)
    }

    fn is_zero(&self, a: &Jet) -> bool {
        a.iter().flatten().all(Scalar::is_zero)
    }
}
