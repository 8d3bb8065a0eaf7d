//! Noether position.

use slp_core::{BigInt, BigRational};
use slp_varieties::Position;

use super::Variety;
use super::names::{linear, names_at};
use crate::Polynomial;
use crate::naming::fresh_name;
use crate::origin::Origin;
use crate::solving::{SolveError, SolveErrorKind, System};

/// Variables such that every other one is integral over the free ones: no solution goes to
/// infinity while those stay finite, and every value of theirs has a solution.
#[derive(Clone, Debug)]
pub struct NoetherPosition<'a> {
    /// With the variables as they were before the change.
    pub(super) origin: Origin,
    pub(super) variety: Variety<'a>,
    pub(super) free: Vec<String>,
    pub(super) changes: Vec<(String, Polynomial)>,
    pub(super) position: Position,
}

impl<'a> Variety<'a> {
    /// A Noether position, or `None` if there is no solution. It chooses its own free variables,
    /// so it is an error if others were [named](Self::free).
    ///
    /// It keeps the variables if some of them will do. Otherwise it adds a few small multiples of
    /// the others to the free ones.
    pub fn noether_position(&self) -> Result<Option<NoetherPosition<'a>>, SolveError> {
        let (problem, old) = (&self.system.problem, self.system.variables());
        let (position, origin) = self.system.ask(&self.options, |context| {
            let degrees = slp_varieties::degrees(problem, context)?;
            let find = || slp_varieties::noether_position(problem, &degrees, context);
            Ok(((!degrees.is_empty()).then(find).transpose()?, self.system.origin(context)))
        })?;
        let Some(position) = position else { return Ok(None) };
        let (mut names, mut changes) = (old.to_vec(), Vec::new());
        for (&place, shifts) in position.family.free.iter().zip(&position.shifts) {
            if shifts.iter().any(|&c| c != 0) {
                let mut form = vec![BigRational::default(); old.len()];
                let others = position.family.dependent.iter().zip(shifts);
                for (&other, &c) in others.chain([(&place, &1)]) {
                    form[other] = BigInt::from(c).into();
                }
                names[place] = fresh_name(&old[place], &[old, &names].concat());
                changes.push((names[place].clone(), linear(form, old, &origin.characteristic)));
            }
        }
        let free = names_at(&names, &position.family.free);
        if self.free.as_ref().is_some_and(|named| !named.iter().all(|name| free.contains(name))) {
            let message =
                format!("a Noether position chooses its own free variables: {}", free.join(", "));
            return Err(SolveError::new(SolveErrorKind::Invalid, message));
        }
        let system = System::from_problem(names, position.system.clone());
        let variety = self.for_system(system).free(&free);
        Ok(Some(NoetherPosition { origin, variety, free, changes, position }))
    }
}

impl<'a> NoetherPosition<'a> {
    /// The free variables. There are as many as the dimension.
    pub fn free(&self) -> &[String] {
        &self.free
    }

    /// Each new free variable, with its value as a linear form in the original ones. Empty if no
    /// change was needed.
    pub fn changes(&self) -> &[(String, Polynomial)] {
        &self.changes
    }

    /// The system in the new variables. Each stands in the place of the one that it replaces.
    pub fn system(&self) -> &System {
        &self.variety.system
    }

    /// Its solution set, with these free variables and the original's other settings.
    pub fn variety(&self) -> &Variety<'a> {
        &self.variety
    }

    /// The integral dependence relations: each other variable, with a member of the ideal in the
    /// free variables and then that one, whose leading coefficient in it is a constant.
    ///
    /// They are expanded, so this can take far longer than finding the position did.
    pub fn relations(&self) -> Result<Vec<(String, Polynomial)>, SolveError> {
        let relations =
            self.system().ask(&self.variety.options, |context| self.position.relations(context))?;
        let names = names_at(self.system().variables(), &self.position.family.dependent);
        let named = |(name, sum): (String, _)| {
            let variables = [&self.free[..], std::slice::from_ref(&name)].concat();
            (name, Polynomial::new(sum, &variables, &self.origin.characteristic))
        };
        Ok(names.into_iter().zip(relations).map(named).collect())
    }
}
