//! The coordinate ring of a reduced complete intersection, as a module over its free coordinates.

use num_bigint::BigUint;
use slp_core::{Builder, Node, Ring, Tape};
use slp_division::Jets;
use slp_run::{Context, Error, Result};
use slp_system::with_scalars;
use slp_transform::check;

use crate::kernels::solve_hankel;
use crate::level::{Found, Frame, Level, RANGES, Solve};
use crate::recording::{record, reserve_determinants};
use crate::sheet::Sheet;

/// So many points are tried in the user's coordinates, before those are changed.
const PLAIN_FRAMES: usize = 4;
/// A multiplication matrix takes the gates of about this many determinants of its order,
const MATRIX_RUNS: usize = 5;
/// which [`slp_berkowitz::check_order`] allows up to this order.
const MAX_MATRIX_ORDER: u64 = 56;

/// A reduced complete intersection in Noether position. All tapes are in the original variables.
pub struct Intersection {
    frame: Frame,
    level: Level,
    characteristic: BigUint,
}

impl Intersection {
    /// Keeps the last variables as the free ones, if one of the first points tried shows that they serve.
    pub fn new(
        equations: &Tape,
        characteristic: &BigUint,
        solve: Solve,
        context: &mut Context,
    ) -> Result<Self> {
        // The frames do not depend on how often the solver draws.
        let mut rng = context.rng.clone();
        let context = &mut context.fork();
        for range in [0; PLAIN_FRAMES].into_iter().chain(1..RANGES) {
            let frame = Frame::draw(equations.input_count(), range, &mut rng)?;
            let ring = Builder::new(equations.input_count());
            let tape = ring.tape(&record(&ring, equations, &frame.variables(&ring))?);
            match Level::find(tape, characteristic, &frame, solve, context)? {
                Found::Level(level) => {
                    return Ok(Self {
                        frame,
                        level: *level,
                        characteristic: characteristic.clone(),
                    });
                }
                Found::Empty => break,
                Found::Irregular => {}
            }
        }
        let reason = "the equations are not a reduced complete intersection: each must lower the \
                      dimension by one, some solution must remain, and no component be multiple";
        Err(Error::Invalid(reason.into()))
    }

    /// The number of points above a general value of the free forms.
    pub fn degree(&self) -> usize {
        self.level.degree()
    }

    /// The linear forms that are free on the variety.
    pub fn free_forms(&self) -> Tape {
        let ring = self.builder();
        ring.tape(&self.frame.coordinates(&ring, &ring.inputs())[self.level.form.len()..])
    }

    /// A linear form whose powers below the degree are a basis over the free forms' fractions.
    pub fn primitive_form(&self) -> Tape {
        let ring = self.builder();
        ring.tape(&[self.primitive(&ring)])
    }

    /// Each output's sum over the fibre: a polynomial in the free forms, of no larger degree.
    pub fn traces(&self, polynomials: &Tape, context: &mut Context) -> Result<Tape> {
        let ring = self.builder();
        let tape = ring.tape(&record(&ring, polynomials, &self.frame.variables(&ring))?);
        let degree = usize::try_from(tape.cost().degree_bound).unwrap_or(usize::MAX);
        let traces = with_scalars(tape.input_count(), &self.characteristic, context, |field| {
            let series = Jets::new(field, degree.saturating_add(1));
            let sheet = Sheet::lift(&self.level, series, &self.frame.line(field, &field.inputs()))?;
            let values = tape.eval(&sheet.ring(), &sheet.point).ok()?;
            let trace = |value| series.total(&sheet.traces(value)[0]);
            Some(field.tape(&Vec::from_iter(values.iter().map(trace))))
        });
        traces?.ok_or(Error::UNLUCKY)
    }

    /// By rows, the matrix whose column `j` is `g u^j` in the powers of the primitive form `u`.
    /// It divides by the discriminant of `u`.
    pub fn multiplication_matrix(&self, g: &Tape, context: &mut Context) -> Result<Tape> {
        let degree = self.degree();
        check::limit("the order of a multiplication matrix", MAX_MATRIX_ORDER, degree as u64)
            .map_err(Error::limit)?;
        reserve_determinants(degree, MATRIX_RUNS, context)?;
        let ring = self.builder();
        let u = self.primitive(&ring);
        let g = record(&ring, g, &ring.inputs())?[0];
        let mut powers = Vec::from_iter((0..2 * degree as u64 - 1).map(|k| ring.pow(&u, k)));
        powers.extend(powers.clone().iter().map(|power| ring.mul(power, &g)));
        let traces = record(&ring, &self.traces(&ring.tape(&powers), context)?, &ring.inputs())?;
        let (plain, weighted) = traces.split_at(2 * degree - 1);
        Ok(ring.tape(solve_hankel(&ring, plain, weighted).map_err(Error::invalid)?.entries()))
    }

    fn builder(&self) -> Builder {
        Builder::new(self.level.equations.input_count())
    }

    fn primitive(&self, ring: &Builder) -> Node {
        let form = Vec::from_iter(self.level.form.iter().map(|c| ring.integer(c)));
        ring.dot(form.iter().zip(&self.frame.coordinates(ring, &ring.inputs())))
    }
}
