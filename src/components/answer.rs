//! The components of a system's solution set.

use std::sync::Arc;

use slp_components::{Conjugates, Equation};
use slp_core::Constant;
use slp_core::rings::Integers;

use crate::Polynomial;
use crate::naming::fresh_name;
use crate::origin::{Origin, lacks_system};
use crate::solving::{SolveError, SolveOptions, System, fractions};

/// The irreducible and the connected components of a solution set over the algebraic closure.
///
/// Components that are conjugate over the system's field share one entry. Its equations have one
/// more variable, the [parameter](Self::parameter), and each zero of the entry's minimal polynomial
/// gives one of them.
///
/// It prints as a table. Long equations are left out unless the format is `{:#}`.
#[derive(Clone, Debug)]
pub struct Components {
    pub(super) origin: Origin,
    /// An answer that was read may lack it.
    pub(super) system: Option<Arc<System>>,
    pub(super) seed: u64,
    pub(super) parameter: String,
    pub(super) irreducible: Vec<IrreducibleComponent>,
    pub(super) connected: Vec<ConnectedComponent>,
}

/// A component that is irreducible over the system's field, with the conjugate absolutely
/// irreducible components that it splits into.
#[derive(Clone, Debug)]
pub struct IrreducibleComponent {
    pub(super) exact: slp_components::Component,
    pub(super) minimal_polynomial: Polynomial,
    pub(super) equations: Vec<Polynomial>,
    pub(super) connected: usize,
    pub(super) system: Option<Arc<System>>,
}

/// Connected components that are conjugate over the system's field.
#[derive(Clone, Debug)]
pub struct ConnectedComponent {
    pub(super) members: Vec<usize>,
    pub(super) conjugates: usize,
    pub(super) minimal_polynomial: Polynomial,
    pub(super) equations: Option<Vec<Polynomial>>,
    pub(super) system: Option<Arc<System>>,
}

impl System {
    /// Splits its solution set into components, with the default options.
    pub fn components(&self) -> Result<Components, SolveError> {
        self.components_with(&SolveOptions::new())
    }

    /// Splits its solution set into components. Of the options, the seed, the method, the threads,
    /// the memory limit and the observer count.
    pub fn components_with(&self, options: &SolveOptions<'_>) -> Result<Components, SolveError> {
        let (irreducible, connected, origin) = self.ask(options, |context| {
            let irreducible = slp_components::irreducible(&self.problem, context)?;
            let connected = slp_components::connected(&self.problem, &irreducible, context)?;
            Ok((irreducible, connected, self.origin(context)))
        })?;

        let system = Some(Arc::new(self.clone()));
        let parameter = fresh_name("T", self.variables());
        let names = [self.variables(), std::slice::from_ref(&parameter)].concat();
        let polynomial = |equation: &Equation| {
            let sum = equation.flattened(&Integers).map(|c| c.clone().into());
            Polynomial::new(sum, &names, self.characteristic())
        };
        let written = |Conjugates { equations, p }: &Conjugates| {
            let p = Equation { terms: vec![(p.clone(), vec![0; self.variables().len()])] };
            (polynomial(&p), Vec::from_iter(equations.iter().map(polynomial)))
        };
        let mut homes = vec![0; irreducible.len()];
        for (index, class) in connected.iter().enumerate() {
            class.members.iter().for_each(|&member| homes[member] = index);
        }
        let irreducible = irreducible.into_iter().zip(homes).map(|(exact, connected)| {
            let (minimal_polynomial, equations) = written(&exact.conjugates);
            let system = system.clone();
            IrreducibleComponent { exact, minimal_polynomial, equations, connected, system }
        });
        let connected = connected.into_iter().map(|class| {
            let (minimal_polynomial, equations) = written(&class.conjugates);
            ConnectedComponent {
                conjugates: class.conjugates.count(),
                members: class.members,
                minimal_polynomial,
                equations: class.has_equations.then_some(equations),
                system: system.clone(),
            }
        });
        Ok(Components {
            origin,
            seed: self.seed(options),
            irreducible: irreducible.collect(),
            connected: connected.collect(),
            parameter,
            system,
        })
    }
}

impl Components {
    /// By falling dimension, then by rising degree. Their minimal polynomials are pairwise coprime.
    pub fn irreducible(&self) -> &[IrreducibleComponent] {
        &self.irreducible
    }

    /// In the order of their first members. Their minimal polynomials are pairwise coprime.
    pub fn connected(&self) -> &[ConnectedComponent] {
        &self.connected
    }

    /// The number of absolutely irreducible components, with all conjugates.
    pub fn irreducible_count(&self) -> usize {
        self.irreducible.iter().map(IrreducibleComponent::conjugates).sum()
    }

    /// The number of connected components, with all conjugates.
    pub fn connected_count(&self) -> usize {
        self.connected.iter().map(ConnectedComponent::conjugates).sum()
    }

    /// The name of the polynomials' last variable: `T`, with underscores if that is taken.
    pub fn parameter(&self) -> &str {
        &self.parameter
    }

    /// The seed that repeats this run.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The indices of the [irreducible](Self::irreducible) components that a point lies on. As its
    /// coordinates are in the system's field, it lies on all conjugates or on none.
    pub fn containing(&self, point: &[impl Constant]) -> Result<Vec<usize>, SolveError> {
        let components = self.irreducible.iter().map(|component| &component.exact);
        slp_components::containing(
            &self.system.as_ref().ok_or_else(lacks_system)?.problem,
            &Vec::from_iter(components),
            &fractions(point)?,
        )
        .map_err(SolveError::from_engine)
    }
}

impl IrreducibleComponent {
    /// Its dimension.
    pub fn dimension(&self) -> usize {
        self.exact.dimension
    }

    /// The degree of each conjugate.
    pub fn degree(&self) -> usize {
        self.exact.degree
    }

    /// How many absolutely irreducible components it splits into.
    pub fn conjugates(&self) -> usize {
        self.exact.conjugates.count()
    }

    /// An irreducible polynomial in the parameter, with one zero for each conjugate.
    pub fn minimal_polynomial(&self) -> &Polynomial {
        &self.minimal_polynomial
    }

    /// Polynomials in the variables and the parameter. At a zero of the minimal polynomial, they cut
    /// out exactly that conjugate, wherever the system's inequations hold.
    pub fn equations(&self) -> &[Polynomial] {
        &self.equations
    }

    /// The index of the entry of [`Components::connected`] that holds it.
    pub fn connected(&self) -> usize {
        self.connected
    }
}

impl ConnectedComponent {
    /// The rising indices of the entries of [`Components::irreducible`] that make it up.
    pub fn members(&self) -> &[usize] {
        &self.members
    }

    /// How many connected components the entry stands for.
    pub fn conjugates(&self) -> usize {
        self.conjugates
    }

    /// An irreducible polynomial in the parameter, with one zero for each conjugate.
    pub fn minimal_polynomial(&self) -> &Polynomial {
        &self.minimal_polynomial
    }

    /// Polynomials in the variables and the parameter. At a zero of the minimal polynomial, they
    /// pick exactly that conjugate out of the system's solutions. `None` if they lie beyond the
    /// limits; the members' equations still describe it.
    pub fn equations(&self) -> Option<&[Polynomial]> {
        self.equations.as_deref()
    }
}
