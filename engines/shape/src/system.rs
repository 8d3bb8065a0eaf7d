//! Equations and inequations as one program.

use num_bigint::BigUint;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use slp_arith::{Field, Poly, Polynomials};
use slp_core::{Ring, Tape};
use slp_run::{Context, Result};
use slp_system::{Decomposition, Fibre, MAX_DEGREE, Problem};

use crate::form::Form;
use crate::program::Program;
use crate::quotient::Quotient;

/// The common zeros of some polynomials over a prime field, where some others do not vanish.
#[derive(Clone, Debug)]
pub struct System<'a, F: Field> {
    /// Its outputs are the equations, the inequations, and the parameters.
    pub(crate) program: Program<'a, F>,
    pub(crate) equation_count: usize,
    /// How many outputs are functions in terms of which the caller would like the points.
    pub(crate) parameter_count: usize,
}

/// A system whose solutions correspond to another's, with their multiplicities.
pub struct Rewritten<'a, F: Field> {
    /// The new system.
    pub system: System<'a, F>,
    /// The old unknowns in terms of the new.
    pub back: Program<'a, F>,
}

/// A source of choices that may fail, but cannot spoil a result. All ranks and runs draw alike.
pub(crate) fn fixed_choices() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(0)
}

impl<'a, F: Field> System<'a, F> {
    /// A valid problem modulo a prime, unless its circuit does not suit. Where there is a choice,
    /// the points will come in terms of one of these linear forms.
    pub fn new(field: &'a F, problem: &Problem, parameters: &[Vec<F::Elem>]) -> Option<Self> {
        let mut program = Program::read(field, &problem.tape)?;
        let form = |row: &Vec<_>| Form::sum(field, row.iter().cloned().enumerate().collect());
        program.outputs.extend(parameters.iter().map(form));
        let (equation_count, parameter_count) = (problem.equation_count, parameters.len());
        Some(Self { program, equation_count, parameter_count })
    }

    /// The same system for a general engine.
    pub fn problem(&self) -> Problem {
        let conditions = self.program.outputs.len() - self.parameter_count;
        Problem {
            tape: self.program.tape(&self.program.outputs[..conditions]),
            equation_count: self.equation_count,
            characteristic: self.field().characteristic().clone(),
        }
    }

    /// The equations alone.
    pub fn tape(&self) -> Tape {
        self.program.tape(self.equations())
    }

    /// How many unknowns it has.
    pub fn unknowns(&self) -> usize {
        self.program.unknowns
    }

    /// How many equations it has.
    pub fn equation_count(&self) -> usize {
        self.equation_count
    }

    /// Whether those are equally many. Then multiplicities add over factors, and multiply over
    /// blocks that feed one another.
    pub fn is_square(&self) -> bool {
        self.equation_count == self.unknowns()
    }

    /// How many terms and products it holds.
    pub fn size(&self) -> usize {
        self.program.size()
    }

    /// A bound on the total degree of the equations.
    pub fn degree(&self) -> f64 {
        self.program.degrees(self.equations(), |_| 1.0).into_iter().fold(0.0, f64::max)
    }

    pub(crate) fn field(&self) -> &'a F {
        self.program.field
    }

    pub(crate) fn equations(&self) -> &[Form<F::Elem>] {
        &self.program.outputs[..self.equation_count]
    }

    pub(crate) fn inequations(&self) -> &[Form<F::Elem>] {
        let outputs = &self.program.outputs;
        &outputs[self.equation_count..outputs.len() - self.parameter_count]
    }

    pub(crate) fn parameters(&self) -> &[Form<F::Elem>] {
        &self.program.outputs[self.program.outputs.len() - self.parameter_count..]
    }

    pub(crate) fn supports(&self) -> Vec<BigUint> {
        self.program.supports(self.equations())
    }

    pub(crate) fn with_equations(mut self, equations: Vec<Form<F::Elem>>) -> Self {
        let count = std::mem::replace(&mut self.equation_count, equations.len());
        self.program.outputs.splice(..count, equations);
        self
    }

    pub(crate) fn by_rising_degree(&self) -> Self {
        let degrees = self.program.degrees(self.equations(), |_| 1.0);
        let mut equations = Vec::from_iter(degrees.into_iter().zip(self.equations().to_vec()));
        equations.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.clone().with_equations(equations.into_iter().map(|entry| entry.1).collect())
    }

    /// With only as many equations as unknowns, those of least degree, if there are more.
    pub fn square_part(&self) -> Option<Self> {
        (self.equation_count > self.unknowns()).then(|| {
            let system = self.by_rising_degree();
            let equations = system.equations()[..self.unknowns()].to_vec();
            system.with_equations(equations)
        })
    }

    /// The points of a fibre at which all equations hold.
    pub fn holding_at(&self, fibre: Fibre<F>, context: &Context) -> Result<Option<Fibre<F>>> {
        let (ring, values) =
            (Polynomials(self.field()), self.program.values(self.equations(), &fibre, context)?);
        Ok(fibre.part(
            self.field(),
            values.iter().fold(fibre.q.clone(), |q, value| ring.gcd(&q, value)),
        ))
    }

    /// The system in the unknowns of `back`, without the equations that then hold everywhere.
    pub(crate) fn through(&self, back: Program<'a, F>) -> Rewritten<'a, F> {
        let system = Self { program: self.program.after(&back), ..*self };
        let equations = system.equations().iter().filter(|form| !form.is_zero()).cloned().collect();
        Rewritten { system: system.with_equations(equations), back }
    }

    /// The system in the other unknowns, once these have these values.
    pub fn at(&self, unknowns: &[usize], values: &[F::Elem]) -> Rewritten<'a, F> {
        let (field, left) = (self.field(), self.unknowns() - unknowns.len());
        let mut others = 0..left;
        let form = |unknown| match unknowns.iter().position(|&fixed| fixed == unknown) {
            Some(place) => Form::sum(field, vec![(left, values[place].clone())]),
            None => Form::of_node(field, others.next().expect("distinct unknowns")),
        };
        self.through(Program::linear(field, left, (0..self.unknowns()).map(form).collect()))
    }

    /// The points of a finite set at which no inequation vanishes.
    pub fn admitted(&self, found: Decomposition<F>, context: &Context) -> Result<Decomposition<F>> {
        found.with_parts(|fibre| {
            let q = self.program.where_nonzero(self.inequations(), &fibre, context)?;
            Ok(if q.len() == fibre.q.len() { Some(fibre) } else { fibre.part(self.field(), q) })
        })
    }

    /// For at most one equation: its hypersurface, if a line meets that in as many points as its
    /// degree allows. No factor of the equation is then repeated, or excluded.
    pub fn hypersurface(&self, context: &Context) -> Result<Option<Decomposition<F>>> {
        let (field, rng) = (self.field(), &mut fixed_choices());
        let conditions = &self.program.outputs[..self.equation_count + self.inequations().len()];
        let degrees = self.program.degrees(conditions, |_| 1.0);
        if self.equation_count > 1 || degrees.iter().any(|&degree| degree > MAX_DEGREE as f64) {
            return Ok(None);
        }
        let coordinate =
            |_| Form::sum(field, field.samples(2, rng).into_iter().enumerate().collect());
        let line = Program::linear(field, 1, (0..self.unknowns()).map(coordinate).collect());
        let on_line = self.program.forms_after(conditions, &line);
        let (ring, rows) =
            (Polynomials(field), Quotient::rows(&on_line, &on_line.outputs, context)?);
        let (equations, inequations) = rows.split_at(self.equation_count);
        let (degree, is_certain) = match equations {
            [f] => {
                let is_apart = |g: &Poly<F>| ring.gcd(f, g).len() == 1;
                let is_whole = f.len() == degrees[0] as usize + 1 && ring.is_squarefree(f);
                (degrees[0] as usize, is_whole && inequations.iter().all(is_apart))
            }
            _ => (1, !inequations.iter().any(|g| ring.is_zero(g))),
        };
        let mut degrees = vec![0; self.unknowns() - self.equation_count];
        degrees.push(degree);
        Ok(is_certain.then(|| Decomposition { degrees, ..Decomposition::empty() }))
    }
}

impl<'a, F: Field> Rewritten<'a, F> {
    /// Goes on with a rewriting of the new system.
    pub fn then(self, next: Self) -> Self {
        Self { system: next.system, back: self.back.after(&next.back) }
    }

    pub(crate) fn unchanged(system: System<'a, F>) -> Self {
        let (field, unknowns) = (system.field(), system.unknowns());
        let outputs = (0..unknowns).map(|index| Form::of_node(field, index)).collect();
        Self { system, back: Program::linear(field, unknowns, outputs) }
    }
}
