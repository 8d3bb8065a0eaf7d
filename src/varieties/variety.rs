//! A solution set, and how it is to be described.

use slp_run::{Context, Error};
use slp_varieties::Choice;

use super::names::names_at;
use crate::naming::place_of;
use crate::solving::{SolveError, SolveOptions, System};

/// The solution set of a system over the algebraic closure, with settings for describing it.
///
/// With inequations it is the closure of the solutions that keep them.
#[derive(Clone, Debug)]
#[must_use]
pub struct Variety<'a> {
    pub(super) system: System,
    pub(super) options: SolveOptions<'a>,
    pub(super) free: Option<Vec<String>>,
    form: FormChoice,
    pub(super) construction: Option<Construction>,
}

/// How the linear form is found whose value is the primitive element.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FormChoice {
    /// A single variable if one will do, from the last on. Else small random coefficients.
    #[default]
    Small,
    /// Random coefficients of two or three digits. The answer is longer, but solutions seldom share
    /// a value of the form at round or symmetric values of the free variables.
    Generic,
    /// Gallo and Mishra's search, whose result does not depend on the seed: all coefficients in
    /// `0..size`, in lexicographic order, for one size after another.
    Deterministic,
}

/// How [`ParametricSolutions`](super::ParametricSolutions) and a [`Resolvent`](super::Resolvent) are
/// made. For one form, all give the same `q` up to a constant factor, and the same points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// Expanded if there are few terms, else by Newton compression. A resolvent is compressed only
    /// if its expansion exceeds a limit.
    #[default]
    Auto,
    /// As sums of terms, found by sparse interpolation.
    Expanded,
    /// By Newton compression. The size is polynomial in the system's size and the degrees, however
    /// many terms there are.
    Newton,
}

impl System {
    /// Its solution set.
    pub fn variety(&self) -> Variety<'static> {
        Variety {
            system: self.clone(),
            options: SolveOptions::new(),
            free: None,
            form: FormChoice::default(),
            construction: None,
        }
    }
}

impl Variety<'_> {
    /// Takes the method, the seed, the threads, the memory limit, the observer and the engine log
    /// from these options.
    pub fn with_options<'b>(self, options: &SolveOptions<'b>) -> Variety<'b> {
        let Self { system, free, form, construction, .. } = self;
        Variety { system, options: options.clone(), free, form, construction }
    }

    /// Names the free variables, or parameters. The default is the
    /// [`independent_variables`](Self::independent_variables).
    pub fn free(self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { free: Some(names.into_iter().map(Into::into).collect()), ..self }
    }

    /// Says how to find the linear form.
    pub fn form_choice(self, form: FormChoice) -> Self {
        Self { form, ..self }
    }

    /// Says how [`solve_parametric`](Self::solve_parametric), [`resolvent`](Self::resolvent) and
    /// [`implicitize`](Self::implicitize) make their answers. Without this call a resolvent is
    /// always expanded, so that it has its terms.
    pub fn construction(self, construction: Construction) -> Self {
        Self { construction: Some(construction), ..self }
    }

    /// The largest dimension of a component, or `None` if there is no solution.
    pub fn dimension(&self) -> Result<Option<usize>, SolveError> {
        let degrees = self
            .system
            .ask(&self.options, |context| slp_varieties::degrees(&self.system.problem, context))?;
        Ok(degrees.len().checked_sub(1))
    }

    /// As many variables as the dimension, among which no polynomial relation holds. Earlier ones
    /// are preferred. `None` if there is no solution.
    pub fn independent_variables(&self) -> Result<Option<Vec<String>>, SolveError> {
        let places = self.system.ask(&self.options, |context| self.independent(context))?;
        Ok(places.map(|places| names_at(self.system.variables(), &places)))
    }

    pub(super) fn independent(&self, context: &mut Context) -> Result<Option<Vec<usize>>, Error> {
        let (problem, all) = (&self.system.problem, 0..self.system.variables().len());
        let dimension = slp_varieties::degrees(problem, context)?.len().checked_sub(1);
        let choose = |dimension| {
            slp_varieties::independent_variables(problem, dimension, &Vec::from_iter(all), context)
        };
        dimension.map(choose).transpose()
    }

    pub(super) fn choice(&self) -> Choice {
        match self.form {
            FormChoice::Small => Choice::Small,
            FormChoice::Generic => Choice::Generic,
            FormChoice::Deterministic => Choice::Search,
        }
    }

    /// The places of the free variables, if they were named.
    pub(super) fn named_free(&self) -> Result<Option<Vec<usize>>, Error> {
        self.free.as_ref().map(|names| self.places(names)).transpose()
    }

    pub(super) fn places(&self, names: &[String]) -> Result<Vec<usize>, Error> {
        let place = |(index, name): (usize, &String)| match names[..index].contains(name) {
            true => Err(Error::Invalid(format!("{name:?} is named twice"))),
            false => place_of(name, self.system.variables()),
        };
        names.iter().enumerate().map(place).collect()
    }

    pub(super) fn listed(&self, places: &[usize]) -> String {
        names_at(self.system.variables(), places).join(", ")
    }

    /// The same settings for another system.
    pub(super) fn for_system(&self, system: System) -> Self {
        Self { system, ..self.clone() }
    }
}
