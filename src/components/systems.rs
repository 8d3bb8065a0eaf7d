//! A component as a system of its own.

use slp_core::{Builder, Node, Ring};
use slp_system::Problem;

use super::{ConnectedComponent, IrreducibleComponent};
use crate::Polynomial;
use crate::origin::lacks_system;
use crate::solving::{SolveError, SolveErrorKind, System};

impl IrreducibleComponent {
    /// The system whose solutions it is, with the original's field, variables and inequations.
    ///
    /// If it has several conjugates, the [parameter](super::Components::parameter) is one more
    /// variable and the minimal polynomial one more equation.
    pub fn system(&self) -> Result<System, SolveError> {
        let whole = self.system.as_deref().ok_or_else(lacks_system)?;
        Ok(part(whole, false, &self.equations, &self.minimal_polynomial))
    }
}

impl ConnectedComponent {
    /// The original system with its [equations](Self::equations) added. Conjugates are treated as by
    /// [`IrreducibleComponent::system`].
    pub fn system(&self) -> Result<System, SolveError> {
        let whole = self.system.as_deref().ok_or_else(lacks_system)?;
        let message = "the component's equations lie beyond the limits; take those of its members";
        let equations =
            self.equations().ok_or_else(|| SolveError::new(SolveErrorKind::Limit, message))?;
        Ok(part(whole, true, equations, &self.minimal_polynomial))
    }
}

fn part(
    whole: &System,
    keeps_equations: bool,
    added: &[Polynomial],
    minimal: &Polynomial,
) -> System {
    let (count, has_conjugates) = (whole.variables().len(), minimal.degree() > Some(1));
    let names = &minimal.variables()[..count + usize::from(has_conjugates)];
    let ring = Builder::new(names.len());
    let mut point = ring.inputs();
    // Without conjugates, the parameter occurs in no equation.
    point.resize(count + 1, ring.zero());

    let old = whole.problem.tape.eval(&ring, &point[..count]).expect("a system does not divide");
    let (equations, inequations) = old.split_at(whole.problem.equation_count);
    let mut outputs: Vec<Node> = if keeps_equations { equations.to_vec() } else { Vec::new() };
    let added = added.iter().chain(has_conjugates.then_some(minimal));
    outputs.extend(added.map(|g| g.record_at(&ring, &point)));
    let equation_count = outputs.len();
    outputs.extend(inequations);
    let characteristic = whole.characteristic().clone();
    let problem = Problem { tape: ring.tape(&outputs), equation_count, characteristic };
    System::from_problem(names.to_vec(), problem)
}
