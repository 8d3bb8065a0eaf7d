//! The resolvent of an irreducible variety, and of its image under a projection.

use std::ops::ControlFlow;

use num_traits::One;
use slp_core::kind::Rational;
use slp_core::sparse::Sparse;
use slp_core::{BigRational, Builder, Circuit, Kind, Layout, Node, Ring, Wire};
use slp_run::{Context, Error};
use slp_varieties::{Choice, Family};

use super::birational::{Built, Plan, Terms};
use super::names::{linear, names_at};
use super::{Construction, Variety};
use crate::Polynomial;
use crate::naming::{fresh_name, listed, typed};
use crate::origin::Origin;
use crate::solving::SolveError;

/// A hypersurface that is birational to a variety, with the maps both ways (Gallo and Mishra, *The
/// complexity of resolvent resolved*).
///
/// Its coordinates are the free variables and a primitive element, the value of a linear form.
///
/// If [`Variety::construction`] allows it, it may be a compressed circuit, which
/// [`construction`](Self::construction) tells. Only [`hypersurface`](Self::hypersurface),
/// [`coordinates`](Self::coordinates) and [`equation`](Self::equation) need the terms, and
/// [`expanded`](Self::expanded) says whether they can be had.
#[derive(Clone, Debug)]
pub struct Resolvent {
    pub(super) origin: Origin,
    /// The places of the free variables, and of the others.
    pub(super) places: [Vec<usize>; 2],
    pub(super) form: Polynomial,
    /// The free variables, then the primitive element.
    pub(super) plane: Vec<String>,
    pub(super) dependent: Vec<String>,
    pub(super) degree: usize,
    pub(super) built: Built,
    /// The plan, the seed and the memory limit, for an expansion that is asked for later. JSON does
    /// not hold them.
    pub(super) source: Option<(Plan, u64, u64)>,
}

impl Variety<'_> {
    /// The resolvent. It is an error if the variety is not irreducible over the system's field, or
    /// if the [free](Self::free) variables are not a maximal independent set.
    pub fn resolvent(&self) -> Result<Resolvent, SolveError> {
        self.system.ask(&self.options, |context| self.resolvent_without(&[], context))
    }

    /// The resolvent of the image in the variables other than `eliminated`. For equations such as
    /// `x = f(t), y = g(t)` that is the implicit form of the curve or surface. The parametrization
    /// need not be one to one.
    pub fn implicitize(
        &self,
        eliminated: impl IntoIterator<Item: Into<String>>,
    ) -> Result<Resolvent, SolveError> {
        let names = Vec::from_iter(eliminated.into_iter().map(Into::into));
        self.system
            .ask(&self.options, |context| self.resolvent_without(&self.places(&names)?, context))
    }

    fn resolvent_without(
        &self,
        eliminated: &[usize],
        context: &mut Context,
    ) -> Result<Resolvent, Error> {
        let (problem, names) = (&self.system.problem, self.system.variables());
        let kept = Vec::from_iter((0..names.len()).filter(|place| !eliminated.contains(place)));
        let named = self.named_free()?;
        if kept.is_empty() || named.iter().flatten().any(|place| !kept.contains(place)) {
            let reason = "an eliminated variable cannot be free, and some variable must remain";
            return Err(Error::Invalid(reason.into()));
        }
        // The kept dependent variables, and how their form is chosen.
        let view = |family: &Family| {
            let all = 0..family.dependent.len();
            let observed = Vec::from_iter(all.filter(|&j| kept.contains(&family.dependent[j])));
            let is_implicit = !eliminated.is_empty() && observed.len() == 1;
            (observed, if is_implicit { Choice::Small } else { self.choice() })
        };
        if let Some(named) = &named {
            let family = Family::new(problem, named)?;
            let (observed, choice) = view(&family);
            slp_varieties::check_degree(&family, &observed, choice, context)?;
        }
        let dimension = self.irreducible_dimension(context)?;
        // Where the projection has fibres of positive dimension, some eliminated variables are free
        // too. The answer does not depend on them.
        let all_free = self.complete_free(dimension, named, &kept, eliminated, context)?;
        let count = all_free.iter().filter(|place| kept.contains(place)).count();
        let family = Family::new(problem, &all_free)?;
        let generic = slp_varieties::generic_fibre(&family, context)?;
        if generic.degrees.len() != 1 {
            return Err(Error::UNLUCKY);
        }
        let (observed, choice) = view(&family);
        let projection = slp_varieties::choose_form(&family, &generic, &observed, choice, context)?;

        let variables = names_at(names, &kept);
        let among_kept = |place: &usize| kept.partition_point(|other| other < place);
        let free = Vec::from_iter(all_free[..count].iter().map(among_kept));
        let others = Vec::from_iter(observed.iter().map(|&j| among_kept(&family.dependent[j])));
        let plane = [names_at(&variables, &free), vec![fresh_name("w", names)]].concat();
        let mut form = vec![BigRational::default(); variables.len()];
        for (&place, &j) in others.iter().zip(&observed) {
            form[place] = projection.form[j].clone().into();
        }
        let (dependent, characteristic) =
            (names_at(&variables, &others), problem.characteristic.clone());
        let plan = Plan { family, projection, plane, dependent, characteristic };
        Ok(Resolvent {
            form: linear(form, &variables, &plan.characteristic),
            built: plan.build(self.construction.unwrap_or(Construction::Expanded), context)?,
            places: [free, others],
            origin: Origin { variables, ..self.system.origin(context) },
            plane: plan.plane.clone(),
            dependent: plan.dependent.clone(),
            degree: plan.projection.degree,
            source: Some((plan, self.system.seed(&self.options), context.memory_limit)),
        })
    }

    fn irreducible_dimension(&self, context: &mut Context) -> Result<usize, Error> {
        let problem = &self.system.problem;
        let degrees = slp_varieties::degrees(problem, context)?;
        let reason = match degrees.iter().filter(|&&degree| degree > 0).count() {
            0 => "the system has no solution",
            1 if slp_components::is_irreducible(problem, &degrees, &mut context.clone())? => {
                return Ok(degrees.len() - 1);
            }
            1 => "this one is reducible; an inequation can exclude the other components",
            _ => "this one has components of several dimensions; an inequation can exclude some",
        };
        Err(Error::Invalid(format!("the system must define an irreducible variety, and {reason}")))
    }

    /// A maximal independent set: the named or else the first kept variables, then eliminated ones.
    fn complete_free(
        &self,
        dimension: usize,
        named: Option<Vec<usize>>,
        kept: &[usize],
        eliminated: &[usize],
        context: &mut Context,
    ) -> Result<Vec<usize>, Error> {
        let first = named.clone().unwrap_or_default();
        let rest = kept.iter().filter(|place| !first.contains(place));
        let order = Vec::from_iter(first.iter().chain(rest).chain(eliminated).copied());
        let all =
            slp_varieties::independent_variables(&self.system.problem, dimension, &order, context)?;
        let free = Vec::from_iter(all.iter().copied().filter(|place| kept.contains(place)));
        let Some(named) = named.filter(|named| *named != free) else { return Ok(all) };
        let fault = match named.iter().position(|place| !free.contains(place)) {
            Some(0) => format!("{} takes only finitely many values", self.listed(&named[..1])),
            Some(index) => format!("{} are algebraically dependent", self.listed(&named[..=index])),
            None => "there are too few".to_owned(),
        };
        let advice = match free.len() {
            0 => "the dimension is 0".to_owned(),
            count => format!("the dimension is {count}, and {} would do", self.listed(&free)),
        };
        Err(Error::Invalid(format!("these cannot be the free variables: {fault}; {advice}")))
    }
}

impl Resolvent {
    /// The variety's variables, without any that were eliminated.
    pub fn variables(&self) -> &[String] {
        &self.origin.variables
    }

    /// The free variables. There are as many as the dimension.
    pub fn free(&self) -> &[String] {
        &self.plane[..self.plane.len() - 1]
    }

    /// The other variables, in the order of the coordinates.
    pub fn dependent(&self) -> &[String] {
        &self.dependent
    }

    /// The name of the primitive element: `w`, with underscores if that is taken.
    pub fn primitive(&self) -> &str {
        &self.plane[self.plane.len() - 1]
    }

    /// The primitive element as a linear form in the [variables](Self::variables).
    pub fn form(&self) -> &Polynomial {
        &self.form
    }

    /// How it was made: `Expanded`, or `Newton` for a compressed circuit.
    pub fn construction(&self) -> Construction {
        match self.built {
            Built::Terms(_) => Construction::Expanded,
            Built::Circuit(..) => Construction::Newton,
        }
    }

    /// The same resolvent once its terms are known, or else the limit that they exceed. A
    /// compressed one is expanded at the first call, within the memory limit that it was made with.
    pub fn expanded(&self) -> Result<&Self, SolveError> {
        self.try_terms().map(|_| self)
    }

    fn try_terms(&self) -> Result<&Terms, SolveError> {
        let outcome = match &self.built {
            Built::Terms(terms) => return Ok(terms),
            Built::Circuit(_, outcome) => outcome.get_or_init(|| {
                let lacking = "the resolvent was read from JSON, which holds only its circuit";
                let (plan, seed, limit) = self.source.as_ref().ok_or(Error::invalid(lacking))?;
                plan.expand(&mut Context::new(*seed, &|_| ControlFlow::Continue(()), Some(*limit)))
            }),
        };
        outcome.as_ref().map_err(|error| SolveError::from_engine(error.clone()))
    }

    fn terms(&self) -> &Terms {
        self.try_terms().unwrap_or_else(|error| {
            panic!("this resolvent is only a circuit, as `Resolvent::expanded` tells: {error}")
        })
    }

    /// The hypersurface's irreducible polynomial, in the free variables and then the primitive one.
    ///
    /// # Panics
    ///
    /// If [`expanded`](Self::expanded) fails, which only that of a compressed resolvent can.
    pub fn hypersurface(&self) -> &Polynomial {
        &self.terms().hypersurface
    }

    /// Its degree in the primitive element: the number of points above generic free values.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// Each other variable, with its numerator and denominator in the hypersurface's variables.
    ///
    /// # Panics
    ///
    /// If [`expanded`](Self::expanded) fails, which only that of a compressed resolvent can.
    pub fn coordinates(&self) -> &[(String, [Polynomial; 2])] {
        &self.terms().coordinates
    }

    /// If the primitive element is the only variable that is not free, the variety is itself the
    /// hypersurface. Then this is its equation, in the [variables](Self::variables).
    ///
    /// # Panics
    ///
    /// If [`expanded`](Self::expanded) fails, which only that of a compressed resolvent can.
    pub fn equation(&self) -> Option<Polynomial> {
        let is_itself = self.dependent().len() == 1 && self.form.terms().next()?.0.is_one();
        let term = |(c, exponents): (&BigRational, &[u32])| (c.clone(), self.placed(exponents));
        let terms = is_itself.then(|| self.hypersurface().terms().map(term).collect())?;
        Some(Polynomial::new(Sparse { terms }, self.variables(), &self.origin.characteristic))
    }

    /// From the hypersurface's variables to its polynomial, and then each
    /// [dependent](Self::dependent) variable's numerator and denominator.
    ///
    /// If it is compressed, the polynomial may differ from the expanded one by a constant factor,
    /// and the fractions agree with the expanded ones on the hypersurface.
    pub fn circuit(&self) -> Circuit<Vec<Wire>, Vec<Wire>> {
        let terms = match &self.built {
            Built::Terms(terms) => terms,
            Built::Circuit(tape, _) => return listed(tape.clone(), &self.plane),
        };
        let fractions = terms.coordinates.iter().flat_map(|pair| &pair.1);
        let all = [&terms.hypersurface].into_iter().chain(fractions);
        record(&self.plane, |ring| all.map(|sum| value(sum, ring)).collect())
    }

    /// The map from the variety to the hypersurface.
    pub fn to_hypersurface(&self) -> Circuit<Vec<Wire>, Vec<Wire>> {
        record(self.variables(), |ring| {
            let inputs = ring.inputs();
            let free = self.places[0].iter().map(|&place| inputs[place]);
            free.chain([value(&self.form, ring)]).collect()
        })
    }

    /// The map back. It is defined almost everywhere on the hypersurface.
    pub fn to_variety(&self) -> Circuit<Vec<Wire>, Vec<Wire>, Rational> {
        record(&self.plane, |ring| {
            let values = self.circuit().eval(ring, &ring.inputs()).expect("it does not divide");
            let fraction =
                |pair: &[Node]| ring.div(&pair[0], &pair[1]).expect("a denominator is not zero");
            let free = ring.inputs().into_iter().take(self.free().len());
            self.placed(&Vec::from_iter(free.chain(values[1..].chunks(2).map(fraction))))
        })
    }

    /// Reorders values of the free variables and then of the others as the variables are ordered.
    fn placed<T: Copy>(&self, values: &[T]) -> Vec<T> {
        let mut placed = values.to_vec();
        self.places.iter().flatten().zip(values).for_each(|(&place, &value)| placed[place] = value);
        placed
    }
}

fn value(sum: &Polynomial, ring: &Builder) -> Node {
    sum.circuit().eval(ring, &ring.inputs()).expect("the ring has the polynomial's variables")
}

fn record<K: Kind>(
    inputs: &[String],
    outputs: impl FnOnce(&Builder) -> Vec<Node>,
) -> Circuit<Vec<Wire>, Vec<Wire>, K> {
    let ring = Builder::new(inputs.len());
    let outputs = outputs(&ring);
    typed(ring.tape(&outputs), inputs, Layout::wires(outputs.len()))
}
