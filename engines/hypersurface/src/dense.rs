//! Polynomials in space, from their restrictions to a grid of planes through one line.

use slp_arith::{Field, Poly, Polynomials, parallel_map};
use slp_core::sparse::Sparse;
use slp_run::{Context, Error, Progress, Result};

use crate::plane::{OnPlane, Pencil, term_bytes};
use crate::sparse;

/// The most cells that the planes of a grid may fill, which is a gigabyte of words.
const MAX_CELLS: f64 = (1u64 << 27) as f64;
/// Up to so many planes, the grid is taken without a look for sparse polynomials. That search
/// takes a few dozen planes even for a handful of terms.
const FEW_PLANES: f64 = 100.0;

/// The `count` polynomials of at most this degree that are known on each plane of the pencil.
/// Sparse interpolation gets a share of the work that the grid would take.
pub(crate) fn interpolated<F: Field>(
    pencil: &Pencil<F>,
    degree: usize,
    count: usize,
    on_plane: &OnPlane<F::Elem>,
    context: &mut Context,
) -> Result<Vec<Sparse<F::Elem>>> {
    let side = degree + 1;
    let planes = (side as f64).powi(pencil.variables() as i32 - 2);
    let fits = planes * (side * (pencil.degree + 1) * 2) as f64 <= MAX_CELLS;
    if planes > FEW_PLANES || !fits {
        let budget = if fits { (planes / 3.0) as usize } else { usize::MAX };
        match sparse::interpolated(pencil, degree, count, on_plane, budget, context) {
            Err(Error::Limit(_)) if fits => {}
            settled => return settled,
        }
    }
    let field = pencil.field;
    // The cells are held in the planes and in the cubes. Only those of a simplex can be terms.
    let cells = planes * (side * side) as f64;
    let simplex = (1..=pencil.variables()).map(|k| (degree + k) as f64 / k as f64).product::<f64>();
    let each = 2.0 * cells * field.cell_bytes() + simplex * term_bytes(pencil.variables());
    context.reserve(count as f64 * each + pencil.lifting_bytes(on_plane, planes as usize))?;
    let context = &*context;
    let restrictions = parallel_map(0..planes as usize, 1, |index| {
        context.report(Progress::Factoring)?;
        let nodes = digits(index, side).map(|digit| field.small(digit as i64));
        let direction = [field.zero(), field.one()].into_iter().chain(nodes);
        (on_plane.lift)(&pencil.plane(&Vec::from_iter(direction.take(pencil.variables()))))
    });
    let restrictions = restrictions.into_iter().collect::<Result<Vec<_>>>()?;
    let polynomial = |which: usize| {
        context.report(Progress::Factoring)?;
        let own = restrictions[0][which].width();
        let mut cube = Cube { pencil, side: own, cells: Vec::new() };
        for (index, grids) in restrictions.iter().enumerate() {
            if digits(index, side).take(pencil.variables()).all(|digit| digit < own) {
                cube.cells.extend_from_slice(grids[which].cells());
            }
        }
        Ok(cube.into_terms())
    };
    parallel_map(0..count, 1, polynomial).into_iter().collect()
}

fn digits(index: usize, base: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(index), move |rest| Some(rest / base)).map(move |rest| rest % base)
}

/// An array with one axis for each variable, the first varying fastest.
struct Cube<'a, F: Field> {
    pencil: &'a Pencil<'a, F>,
    side: usize,
    cells: Poly<F>,
}

impl<F: Field> Cube<'_, F> {
    /// The axes start as the power of `y`, the power of `t`, and the plane's place in the grid.
    fn into_terms(mut self) -> Sparse<F::Elem> {
        let field = self.pencil.field;
        let count = self.pencil.variables();
        let side = self.side;
        (2..count).for_each(|axis| self.interpolate(axis));
        // With z the offset from the line, t is z[1] and the directions are z[k] / z[1].
        for (index, plane) in self.cells.chunks_mut(side * side).enumerate() {
            let excess = digits(index, side).take(count).sum::<usize>().min(side) * side;
            plane.rotate_left(excess);
            plane[side * side - excess..].fill(field.zero());
        }
        (1..count).for_each(|axis| self.shift(axis));
        let cells = self.cells.into_iter().enumerate().filter(|cell| !field.is_zero(&cell.1));
        let monomial = |index| digits(index, side).take(count).map(|e| e as u32).collect();
        Sparse::sorted(cells.map(|(index, c)| (c, monomial(index))).collect())
    }

    /// From the values at `0, 1, 2, …` to coefficients, by Newton's divided differences.
    fn interpolate(&mut self, axis: usize) {
        let field = self.pencil.field;
        let side = self.side;
        let size = self.side.pow(axis as u32);
        let minus_one = field.small(-1);
        for block in self.cells.chunks_mut(size * side) {
            for order in 1..side {
                let unit = field.inverse(&field.small(order as i64)).expect("a large prime");
                for node in (order..side).rev() {
                    let (lower, upper) = neighbours(block, size, node - 1);
                    field.add_scaled(upper, [(lower, &minus_one)]);
                    upper.clone_from_slice(&Polynomials(field).scaled(upper, &unit));
                }
            }
            for node in (1..side - 1).rev() {
                for power in node..side - 1 {
                    let (lower, upper) = neighbours(block, size, power);
                    field.add_scaled(lower, [(upper, &field.small(-(node as i64)))]);
                }
            }
        }
    }

    /// Puts `x - origin - slope y` for `z`. The total degree keeps `y` within its axis.
    fn shift(&mut self, axis: usize) {
        let field = self.pencil.field;
        let side = self.side;
        let size = self.side.pow(axis as u32);
        let line = &self.pencil.line;
        let origin = field.neg(&line.origin[axis]);
        let slope = field.neg(&line.slope[axis]);
        for block in self.cells.chunks_mut(size * side) {
            for power in (0..side - 1).flat_map(|done| (done..side - 1).rev()) {
                let (lower, upper) = neighbours(block, size, power);
                field.add_scaled(lower, [(upper, &origin)]);
                field.add_scaled(&mut lower[1..], [(upper, &slope)]);
            }
        }
    }
}

/// The slices of a block at `index` and at `index + 1`.
fn neighbours<E>(block: &mut [E], size: usize, index: usize) -> (&mut [E], &mut [E]) {
    block[index * size..][..2 * size].split_at_mut(size)
}
