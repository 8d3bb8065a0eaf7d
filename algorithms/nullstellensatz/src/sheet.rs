//! A fibre lifted along a line, and traces over it. `None` means a divisor that is no unit.

use slp_berkowitz::{adjugate_times, characteristic_polynomial};
use slp_core::{Matrix, Ring};
use slp_division::{Jet, Jets, Row};

use crate::kernels::trace_formula;
use crate::level::Level;

/// The points of a level above a line in its free coordinates.
pub(crate) struct Sheet<'a> {
    level: &'a Level,
    series: Jets<'a>,
    modulus: Row,
    /// All coordinates, the dependent ones first.
    pub point: Vec<Jet>,
}

impl<'a> Sheet<'a> {
    pub fn lift(level: &'a Level, series: Jets<'a>, line: &[Jet]) -> Option<Self> {
        let count = level.form.len();
        let (modulus, mut point) = series.scalars.fibre(level.points())?;
        let start = Jets { right: &modulus, precision: 1, ..series };
        let ring = Jets { right: &modulus, ..series };
        point.extend(line[count..].iter().map(|y| ring.spread(y, 1)));
        if 0 < count && count < line.len() {
            follow(level, start, series.precision, &mut point)?;
        }
        Some(Self { level, series, modulus, point })
    }

    pub fn ring(&self) -> Jets<'_> {
        Jets { right: &self.modulus, ..self.series }
    }

    pub fn jacobian(&self) -> Option<Jet> {
        self.level
            .bezoutian
            .eval(&self.ring(), &[&self.point[..], &self.point].concat())
            .ok()?
            .pop()
    }

    /// The plain series `Tr(a T^i)`, for `i` below the degree.
    pub fn traces(&self, a: &Jet) -> Vec<Jet> {
        self.ring().traces(a)
    }

    /// The polynomial `Σ w(ξ) Δ(y, ξ)` over this sheet's points `ξ`, at the points `y` of a sheet
    /// with fewer equations, given the traces of `w`. For `w = h / J` it agrees with `h` here.
    pub fn interpolate(&self, traces: &[Jet], at: &Sheet) -> Option<Jet> {
        let pairs = Jets { left: &at.modulus, ..self.ring() };
        let width = self.modulus.len();
        // The determinant of divided differences holds its matrix, on the product of both fibres.
        pairs.has_room(self.level.form.len().pow(2) + 1).then_some(())?;
        let outer = at.point.iter().map(|y| pairs.spread(y, width));
        let both = Vec::from_iter(outer.chain(self.point.iter().map(|y| pairs.spread(y, 1))));
        let kernel = self.level.bezoutian.eval(&pairs, &both).ok()?.pop()?;
        let ring = at.ring();
        let mut parts = Vec::new();
        for power in 0..traces.len() {
            let column = |row: &Row| row[power..].iter().step_by(width).cloned().collect();
            parts.push(Jet::from_iter(kernel.iter().map(column)));
        }
        let traces = Vec::from_iter(traces.iter().map(|trace| ring.spread(trace, 1)));
        trace_formula(&ring, &parts, &traces).ok()
    }
}

/// Extends the dependent coordinates one order at a time. The Jacobian matrix is inverted at the
/// start alone, where it is known.
fn follow(level: &Level, start: Jets, precision: usize, point: &mut [Jet]) -> Option<()> {
    let count = level.form.len();
    let entries = level.differences.eval(&start, &[&*point, &*point].concat()).ok()?;
    let jacobian = Matrix::new(count, count, entries)?;
    let chi = characteristic_polynomial(&start, &jacobian).ok()?;
    // Minus one over the determinant.
    let scale = start.div(&start.small(if count.is_multiple_of(2) { -1 } else { 1 }), &chi[0])?;
    let mut columns = Vec::new();
    for j in 0..count {
        let mut unit = vec![start.zero(); count];
        unit[j] = scale.clone();
        columns.push(adjugate_times(&start, &jacobian, &chi, &unit).ok()?);
    }
    for order in 1..precision {
        start.scalars.affords(order as u64).then_some(())?;
        let values = level.equations.eval(&Jets { precision: order + 1, ..start }, point).ok()?;
        let errors = Vec::from_iter(values.iter().map(|f| Jet::from_iter(f.get(order).cloned())));
        for (i, y) in point[..count].iter_mut().enumerate() {
            let step = start.dot(columns.iter().map(|column| &column[i]).zip(&errors));
            y.extend(start.add(&start.zero(), &step));
        }
    }
    Some(())
}
