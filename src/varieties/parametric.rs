//! A system with parameters, solved once for all their values.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use num_bigint::BigUint;
use slp_core::Constant;
use slp_core::{BigRational, Circuit, Layout, Tape, Wire};
use slp_run::{Context, Engine, Error};
use slp_system::Problem;
use slp_varieties::{Budget, Description, Family, Instances, Numeric};

use super::names::{linear, names_at};
use super::{Construction, Variety};
use crate::Polynomial;
use crate::naming::typed;
use crate::origin::{Origin, lacks_system};
use crate::solving::fractions;
use crate::solving::{Solutions, SolveError, SolveErrorKind, SolveOptions, System};

/// The solutions of a system as functions of its free variables: a geometric resolution whose
/// coefficients a division-free circuit computes.
///
/// Where it is [valid](Self::is_valid_at), the solutions are exactly the points
/// `y[j] = w[j](T) / (b[j] q'(T))` at the zeros of `q`, and `T` is the value of the form.
#[derive(Clone, Debug)]
pub struct ParametricSolutions {
    pub(super) origin: Origin,
    pub(super) free: Vec<String>,
    pub(super) dependent: Vec<String>,
    pub(super) form: Polynomial,
    pub(super) seed: u64,
    pub(super) memory_limit: u64,
    pub(super) construction: Construction,
    pub(super) known: Known,
    pub(super) numeric: OnceLock<Result<Numeric, Error>>,
}

#[derive(Clone, Debug)]
pub(super) enum Known {
    Whole(Box<Instances>, System),
    /// The circuit and the conditions, from JSON without a system.
    Circuits(Description, Option<Tape>),
}

impl Variety<'_> {
    /// Solves for the other variables in terms of the [free](Self::free) ones.
    ///
    /// Generic values of those must leave finitely many solutions, and at least one. The variety
    /// may be reducible, and need not be in Noether position.
    pub fn solve_parametric(&self) -> Result<ParametricSolutions, SolveError> {
        let ((instances, construction), memory_limit, origin) =
            self.system.ask(&self.options, |context| {
                Ok((self.instances(context)?, context.memory_limit, self.system.origin(context)))
            })?;
        let (family, names) = (&instances.family, self.system.variables());
        let dependent = names_at(names, &family.dependent);
        Ok(ParametricSolutions {
            free: names_at(names, &family.free),
            form: linear(
                instances.projection.form.iter().cloned().map(Into::into),
                &dependent,
                &origin.characteristic,
            ),
            dependent,
            origin,
            seed: self.system.seed(&self.options),
            memory_limit,
            construction,
            known: Known::Whole(instances.into(), self.system.clone()),
            numeric: OnceLock::new(),
        })
    }

    fn instances(&self, context: &mut Context) -> Result<(Instances, Construction), Error> {
        let refuse = |reason: String| Err(Error::Invalid(reason));
        let free = match self.named_free()? {
            Some(named) => {
                slp_varieties::check_characteristic(&self.system.problem, context)?;
                Some(named)
            }
            None => self.independent(context)?,
        };
        let Some(free) = free else { return refuse("the system has no solution".into()) };
        let family = Family::new(&self.system.problem, &free)?;
        if family.dependent.is_empty() {
            return refuse("every variable is free, so none is left to solve for".into());
        }
        let generic = slp_varieties::generic_fibre(&family, context)?;
        if generic.degrees.len() != 1 {
            let Some(advised) = self.independent(context)? else {
                return refuse("the system has no solution".into());
            };
            let fault = match generic.degrees.len() {
                0 => "they are algebraically dependent, so generic values leave no solution",
                _ => "generic values leave infinitely many solutions",
            };
            let advice = if advised.is_empty() { "none".into() } else { self.listed(&advised) };
            return refuse(format!("these cannot be the free variables: {fault}; try {advice}"));
        }
        let all = Vec::from_iter(0..family.dependent.len());
        let projection =
            slp_varieties::choose_form(&family, &generic, &all, self.choice(), context)?;
        let mut build = |budget| match budget {
            Some(budget) => slp_varieties::expand(&family, &projection, true, budget, context)
                .map(|expanded| (expanded.description(), Construction::Expanded)),
            None => slp_varieties::compress(&family, &projection, context)
                .map(|description| (description, Construction::Newton)),
        };
        let fallbacks: &[_] = match self.construction.unwrap_or_default() {
            Construction::Auto if generic.is_simple => {
                &[Some(Budget::MODEST), None, Some(Budget::FULL)]
            }
            Construction::Auto | Construction::Expanded => &[Some(Budget::FULL)],
            Construction::Newton => &[None],
        };
        let mut built = build(fallbacks[0]);
        for &budget in &fallbacks[1..] {
            if let Err(Error::Limit(_)) = built {
                built = build(budget);
            }
        }
        let (description, construction) = built?;
        let exception = slp_varieties::exception(&family, &projection, &description, context)?;
        Ok((Instances { family, projection, description, exception }, construction))
    }
}

impl ParametricSolutions {
    /// The free variables: the circuits' inputs.
    pub fn free(&self) -> &[String] {
        &self.free
    }

    /// The other variables, in the order of every solution's coordinates.
    pub fn dependent(&self) -> &[String] {
        &self.dependent
    }

    /// Zero for the rationals, or the prime modulo which the circuits are to be evaluated.
    pub fn characteristic(&self) -> &BigUint {
        &self.origin.characteristic
    }

    /// The degree of `q`: the number of solutions wherever the answer is valid.
    pub fn degree(&self) -> usize {
        self.description().degree
    }

    /// `T`, as a linear form in the [dependent](Self::dependent) variables.
    pub fn form(&self) -> &Polynomial {
        &self.form
    }

    /// How the circuit was made. It is never `Auto`.
    pub fn construction(&self) -> Construction {
        self.construction
    }

    /// Its outputs are rows of `degree + 1`, with constant terms first: `q`, and then for each
    /// variable `w[j]` followed by `b[j]`. In Noether position every row ends in a constant.
    pub fn circuit(&self) -> Circuit<Vec<Wire>, Vec<Vec<Wire>>> {
        let rows = vec![Layout::wires(self.degree() + 1); self.dependent.len() + 1];
        typed(self.description().tape.clone(), &self.free, Layout::List(rows))
    }

    /// The discriminant of `q`. It adds up to `8 degree^4` operations.
    pub fn discriminant(&self) -> Result<Circuit<Vec<Wire>, Wire>, SolveError> {
        let tape =
            self.quietly(|context| slp_varieties::discriminant(self.description(), context))?;
        Ok(typed(tape, &self.free, Layout::Wire))
    }

    /// Polynomials such that the answer is valid exactly where none vanishes. They include the
    /// [discriminant](Self::discriminant), unless that is a constant.
    pub fn conditions(&self) -> Result<Circuit<Vec<Wire>, Vec<Wire>>, SolveError> {
        let tape = if let Known::Circuits(_, Some(conditions)) = &self.known {
            conditions.clone()
        } else {
            let Instances { family, description, exception, .. } = self.instances()?;
            self.quietly(|context| {
                slp_varieties::conditions(family, description, exception.as_ref(), context)
            })?
        };
        let layout = Layout::wires(tape.outputs().len());
        Ok(typed(tape, &self.free, layout))
    }

    /// Whether the circuit gives exactly the solutions at these values of the free variables.
    pub fn is_valid_at(&self, values: &[impl Constant]) -> Result<bool, SolveError> {
        let values = &fractions(values)?;
        let (instances, system) = (self.instances()?, self.specialized(values)?);
        self.quietly(|context| Ok(instances.block(values, &system, context).is_some()))
    }

    /// The exact solutions at these values, with the default options but for the memory limit,
    /// which stays the one that the answer was made with. A float counts as its shortest decimal.
    pub fn solve_at(&self, values: &[impl Constant]) -> Result<Solutions, SolveError> {
        self.solve_at_with(values, &SolveOptions::new().memory_limit(self.memory_limit))
    }

    /// The exact solutions at these values. They come from the circuit. Where that is not valid, or
    /// the solutions are not simple, the instance is solved afresh.
    pub fn solve_at_with(
        &self,
        values: &[impl Constant],
        options: &SolveOptions<'_>,
    ) -> Result<Solutions, SolveError> {
        let values = &fractions(values)?;
        let system = System::from_problem(self.dependent.clone(), self.specialized(values)?);
        let instances = self.instances()?;
        system.ask(options, |context| {
            let resolution = match instances.resolution(values, &system.problem, context) {
                Some(known) => {
                    context.engines.note(Engine::Circuit);
                    known
                }
                None => slp_solver::resolve(&system.problem, context)?,
            };
            system.answer(resolution, options, context)
        })
    }

    /// All solutions in double precision, each coordinate as its real and imaginary part. The
    /// latter is exactly zero in the real solutions.
    ///
    /// They are polished on the system's equations, but not certified. It is `None` at or near a
    /// value where the circuit is not valid, or where rounding defeats it;
    /// [`solve_at`](Self::solve_at) works there too. It is an error modulo a prime, and if the
    /// generic solutions are not simple.
    pub fn complex_at(&self, values: &[f64]) -> Result<Option<Vec<ComplexPoint>>, SolveError> {
        self.check_count(values.len())?;
        let instances = self.instances()?;
        match self.numeric.get_or_init(|| Numeric::new(instances, &self.context())) {
            Ok(numeric) => Ok(numeric.solve(values)),
            Err(error) => Err(SolveError::from_engine(error.clone())),
        }
    }

    /// The real ones among [those](Self::complex_at), in lexicographic order.
    pub fn real_at(&self, values: &[f64]) -> Result<Option<Vec<Vec<f64>>>, SolveError> {
        let real =
            |point: ComplexPoint| point.iter().map(|z| (z.1 == 0.0).then_some(z.0)).collect();
        Ok(self.complex_at(values)?.map(|points| {
            let mut points = Vec::from_iter(points.into_iter().filter_map(real));
            points.sort_by(|a: &Vec<f64>, b| a.partial_cmp(b).expect("they are finite"));
            points
        }))
    }

    fn description(&self) -> &Description {
        match &self.known {
            Known::Whole(instances, _) => &instances.description,
            Known::Circuits(description, _) => description,
        }
    }

    fn instances(&self) -> Result<&Instances, SolveError> {
        match &self.known {
            Known::Whole(instances, _) => Ok(instances),
            Known::Circuits(..) => Err(lacks_system()),
        }
    }

    fn check_count(&self, found: usize) -> Result<(), SolveError> {
        let (expected, names) = (self.free.len(), self.free.join(", "));
        let message = || format!("expected {expected} values ({names}), but found {found}");
        (found == expected)
            .then_some(())
            .ok_or_else(|| SolveError::new(SolveErrorKind::Invalid, message()))
    }

    fn specialized(&self, values: &[BigRational]) -> Result<Problem, SolveError> {
        self.check_count(values.len())?;
        let family = &self.instances()?.family;
        self.quietly(|context| family.specialized(values, context))
    }

    fn quietly<T>(
        &self,
        job: impl FnOnce(&mut Context) -> Result<T, Error>,
    ) -> Result<T, SolveError> {
        job(&mut self.context()).map_err(SolveError::from_engine)
    }

    /// For the questions that take no options: the seed and the memory limit of the answer.
    fn context(&self) -> Context<'static> {
        Context::new(self.seed, &|_| ControlFlow::Continue(()), Some(self.memory_limit))
    }
}

type ComplexPoint = Vec<(f64, f64)>;
