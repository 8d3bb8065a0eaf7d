//! Newton compression: the geometric resolution as a circuit that is never expanded (Lemmas 1 and
//! 2 of Giusti, Heintz, Morais, Morgenstern, Pardo, *Straight-line programs in geometric
//! elimination theory*).
//!
//! The system is solved exactly above one point `a`. Newton's operator then runs in series along
//! `a + t (u - a)`, whose coefficients are recorded as functions of `u`. That is Strassen's way to
//! avoid its division. Traces give the series of the resolution, and a polynomial is the sum of its
//! series. Outside Noether position the series have denominators. Berkowitz's algorithm finds them,
//! and its one division is avoided in the same way.

use num_traits::Zero;
use rand::Rng;
use slp_arith::in_field;
use slp_core::kind::Rational;
use slp_core::rings::Series;
use slp_core::{BigInt, BigRational, Builder, Matrix, Ring, Tape};
use slp_division::AvoidDivision;
use slp_newton::newton_operator;
use slp_nullstellensatz::{Jet, Jets, Scalar, Scalars, from_transform};
use slp_run::{Error, Result};
use slp_system::Block;
use slp_transform::TransformError;

use crate::description::agrees_with_solver;
use crate::kernels::{from_power_sums, pade_denominator};
use crate::line::{Style, random_curve};
use crate::{Description, Family, Generic, Projection, Search, listed};

/// How many coefficients a group's numerators and its denominator have along a generic line.
type Lengths = [usize; 2];

/// The resolution of all dependent variables. With `n` of them, `δ` points, a degree of `D` in the
/// free variables and an input of size `L`, its size is `O((n L + n^4 + δ) δ^2 D^2)`, and a
/// denominator of degree `e` multiplies that by `e^2`.
pub fn compress(
    family: &Family,
    projection: &Projection,
    search: &mut Search,
) -> Result<Description> {
    if !projection.generic.is_simple {
        return Err(Error::Invalid(
            "Newton compression needs simple points, and these equations have multiple ones".into(),
        ));
    }
    let (styles, mut attempt) = (vec![Style::Kronecker; family.unknowns()], 0);
    search.retry(|search| {
        let lengths = measure(family, projection, search)?;
        // Over the rationals, small choices keep the circuit's constants short.
        let radius = if family.characteristic().is_zero() { 1 << attempt >> 1 } else { 1 << 40 };
        attempt += 1;
        let base = integers(family.free.len(), radius, search);
        let values = Vec::from_iter(base.iter().cloned().map(BigRational::from));
        let found = search.resolve(&family.specialized(&values, search)?)?;
        (Generic::of(&found) == projection.generic).then_some(()).ok_or(Error::UNLUCKY)?;
        let operator = operator(family, radius, search)?;

        let scalars = Scalars::new(base.len(), family.characteristic(), &search.context);
        let precision = lengths.iter().map(|[above, below]| above + below - 1).max().unwrap_or(1);
        let series = Jets::new(&scalars, precision.max(1));
        let groups = lift(series, &operator, &base, &found.blocks[0], &projection.form);
        let groups = scalars.finish(groups)?.ok_or(Error::UNLUCKY)?;
        let outputs = sums(series, groups, &lengths, family, search);
        let tape = scalars.tape(&scalars.finish(outputs)??);
        let is_right = agrees_with_solver(&tape, &styles, family, projection, search)?;
        is_right.then_some(Description { tape, degree: projection.degree }).ok_or(Error::UNLUCKY)
    })
}

/// The true degrees, which are far below the paper's bounds.
fn measure(family: &Family, projection: &Projection, search: &mut Search) -> Result<Vec<Lengths>> {
    search.vote(|search| {
        in_field!(search.field(), |field| {
            let groups = random_curve(&field, family, projection, search)?.groups.into_iter();
            Ok(groups.map(|group| [group.length(), group.denominator.len()]).collect())
        })
    })
}

pub(crate) fn integers(count: usize, radius: i64, search: &mut Search) -> Vec<BigInt> {
    (0..count).map(|_| search.context.rng.random_range(-radius..=radius).into()).collect()
}

/// Newton's operator, from the free variables and the unknowns. Spare equations are mixed in.
fn operator(family: &Family, radius: i64, search: &mut Search) -> Result<Tape> {
    let (free, ring) = (family.free.len(), Builder::new(family.equations.input_count()));
    let mut point = ring.inputs();
    point.rotate_left(free);
    let mut square = family.equations.eval(&ring, &point).expect("a system does not divide");
    let spare = square.split_off(family.unknowns());
    for equation in &mut square {
        let weights = integers(spare.len(), radius, search);
        let weights = Vec::from_iter(weights.iter().map(|c| ring.integer(c)));
        *equation = ring.add(equation, &ring.dot(weights.iter().zip(&spare)));
    }
    newton_operator(&ring.tape(&square), free).map_err(unlucky_unless_limit)
}

fn unlucky_unless_limit(error: TransformError) -> Error {
    if matches!(error, TransformError::Limit { .. }) {
        from_transform(error)
    } else {
        Error::UNLUCKY
    }
}

/// The series `a + t (u - a)`.
fn line_through(scalars: &Scalars, point: &[BigInt]) -> Vec<Jet> {
    let known = point.iter().map(|c| scalars.integer(c));
    known
        .zip(scalars.inputs())
        .map(|(a, u)| vec![vec![a.clone()], vec![scalars.sub(&u, &a)]])
        .collect()
}

/// The series of the coefficients of the monic `q` but for the leading one, and then of each `y q'`.
fn lift(
    series: Jets,
    operator: &Tape,
    base: &[BigInt],
    block: &Block,
    form: &[BigInt],
) -> Option<Vec<Vec<Jet>>> {
    let (modulus, mut point) = series.scalars.fibre(block)?;
    let (ring, degree) = (Jets { right: &modulus, ..series }, modulus.len());
    let line = Vec::from_iter(line_through(series.scalars, base).iter().map(|u| ring.spread(u, 1)));
    let mut known = 1;
    for halvings in (0..series.precision.next_power_of_two().ilog2()).rev() {
        let precision = series.precision.div_ceil(1 << halvings);
        let next =
            operator.eval(&Jets { precision, ..ring }, &[&line[..], &point].concat()).ok()?;
        for (y, next) in point.iter_mut().zip(next) {
            y.resize(known, vec![Scalar::Zero; degree]);
            y.extend(next.into_iter().skip(known));
        }
        known = precision;
    }

    let form = Vec::from_iter(form.iter().map(|c| ring.integer(c)));
    let value = ring.dot(form.iter().zip(&point));
    let powers = std::iter::successors(Some(ring.one()), |power| Some(ring.mul(power, &value)));
    let traces = Vec::from_iter(powers.take(degree + 1).map(|power| ring.traces(&power)));
    let power_sums = Vec::from_iter(traces.iter().map(|row| row[0].clone()));
    let q = from_power_sums(&series, &power_sums).ok()?;
    let mut groups = vec![Vec::from_iter(q[1..].iter().rev().cloned())];
    for y in &point {
        // At infinity, y q' / q = Σ Tr(y value^k) / T^(k+1).
        let column = |i: usize| Jet::from_iter(y.iter().map(|row| vec![row[i].clone()]));
        let columns = Vec::from_iter((0..degree).map(column));
        let moments = traces[..degree].iter().map(|row| series.dot(columns.iter().zip(row)));
        let numerator = Series::new(&series, degree).mul(&Vec::from_iter(moments), &q);
        groups.push(numerator.into_iter().rev().collect());
    }
    Some(groups)
}

/// Clears each group's denominator, and sets `t` to 1.
fn sums(
    series: Jets,
    groups: Vec<Vec<Jet>>,
    lengths: &[Lengths],
    family: &Family,
    search: &mut Search,
) -> Result<Vec<Scalar>> {
    let (mut outputs, mut leading) = (Vec::new(), None);
    for (mut rows, &[above, below]) in groups.into_iter().zip(lengths) {
        if let Some(leading) = &leading {
            rows.iter_mut().for_each(|row| *row = series.mul(row, leading));
        }
        let denominator = match below {
            1 => series.one(),
            _ => {
                search.retry(|search| denominator(series, &rows, [above, below], family, search))?
            }
        };
        let short = Jets { precision: above, ..series };
        outputs.extend(rows.iter().map(|row| short.total(&short.mul(row, &denominator))));
        outputs.push(series.total(&denominator));
        leading.get_or_insert(denominator);
    }
    Ok(outputs)
}

/// The common denominator of some series, which starts with 1.
fn denominator(
    series: Jets,
    rows: &[Jet],
    [above, below]: Lengths,
    family: &Family,
    search: &mut Search,
) -> Result<Jet> {
    let (scalars, builder, degree) = (series.scalars, &series.scalars.builder, below - 1);
    let weights = integers(rows.len(), 64, search);
    let weights = Vec::from_iter(weights.iter().map(|c| series.integer(c)));
    let mixture = series.dot(weights.iter().zip(rows));
    let term = |index: Option<usize>| {
        scalars
            .node(index.and_then(|index| mixture.get(index)).map_or(&Scalar::Zero, |row| &row[0]))
    };
    slp_berkowitz::check_order(degree, degree * degree).map_err(from_transform)?;
    let toeplitz = Matrix::from_fn(degree, degree, |i, j| term((above + i).checked_sub(j + 1)));
    let next = Vec::from_iter((above..above + degree).map(|index| term(Some(index))));
    let fractions =
        builder.tape(&pade_denominator(builder, &toeplitz, &next).map_err(|_| Error::UNLUCKY)?);
    let terms = if family.characteristic().is_zero() {
        let circuit = listed::<Rational>(fractions).avoid_division(degree);
        circuit.map_err(unlucky_unless_limit)?.tape().eval(scalars, &scalars.inputs()).ok()
    } else {
        // That transformer works over the rationals, where these fractions are no polynomials.
        let line = line_through(scalars, &integers(family.free.len(), 1 << 40, search));
        let along = Jets::new(scalars, below);
        let values = fractions.eval(&along, &line).ok();
        values.map(|values| values.iter().map(|value| along.total(value)).collect())
    };
    let terms = scalars.finish(terms)?.ok_or(Error::UNLUCKY)?;
    Ok([scalars.one()].into_iter().chain(terms).map(|c| vec![c]).collect())
}
