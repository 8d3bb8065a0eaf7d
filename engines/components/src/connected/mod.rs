//! The connected components.

mod links;
mod unions;

use std::collections::HashSet;

use num_traits::Zero;
use slp_arith::Fractions;
use slp_core::{Builder, Node, Ring};
use slp_run::{Error, Result};

use crate::task::Task;
use crate::{Component, Conjugates, Equation};
use links::Links;
use unions::Union;

/// Connected components that are conjugate over the base field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Connected {
    /// The irreducible components in them, by their rising indices.
    pub members: Vec<usize>,
    /// Each is the set of the system's solutions at which the equations hold too.
    pub conjugates: Conjugates,
    /// False if the equations lie beyond a limit. None is listed then.
    pub has_equations: bool,
}

/// The members of some conjugate connected components, with a function that tells those apart.
struct Class {
    members: Vec<usize>,
    /// The polynomial of the function's values.
    p: Vec<slp_core::BigInt>,
    /// The function on each member, as a polynomial in the member's `T`.
    labels: Vec<Fractions>,
}

pub(crate) fn components(task: &mut Task, components: &[Component]) -> Result<Vec<Connected>> {
    let p = &task.problem.characteristic;
    let (shape, rows) = task.exact(&mut Links(components))?;
    let (mut rows, mut result) = (rows.into_iter(), Vec::new());
    for (members, count) in shape {
        let own = &components[members[0]].conjugates;
        if members.len() == 1 && count == own.count() {
            result.push(Connected { members, conjugates: own.clone(), has_equations: true });
            continue;
        }
        let mut values = rows.next().expect("a row of values").numerators;
        if p.is_zero() {
            values = slp_factor::primitive(values);
        }
        let labels = rows.by_ref().take(members.len()).collect();
        let class = Class { members, p: values, labels };
        let equations = match task.exact(&mut Union { components, class: &class }) {
            Err(Error::Limit(_)) => None,
            found => {
                let (layout, rows) = found?;
                let mut rows = rows.into_iter();
                let equation =
                    |monomials: Vec<_>| Equation::new(monomials.into_iter().zip(&mut rows), p);
                Some(Vec::from_iter(layout.into_iter().map(equation)))
            }
        };
        let has_equations = equations.is_some();
        let conjugates = Conjugates { equations: equations.unwrap_or_default(), p: class.p };
        result.push(Connected { members: class.members, conjugates, has_equations });
    }
    // One that is an irreducible component keeps that component's `T`.
    let is_own = |c: &Connected| c.conjugates == components[c.members[0]].conjugates;
    let (own, others): (Vec<_>, Vec<_>) = result.iter_mut().partition(|c| is_own(c));
    let mut taken = HashSet::new();
    for connected in own.into_iter().chain(others) {
        connected.conjugates.set_apart(&mut taken, p)?;
    }
    Ok(result)
}

/// The ring in which two sets of conjugates meet.
struct Meeting {
    builder: Builder,
    point: Vec<Node>,
    /// The `T` of each.
    parameters: [Node; 2],
    /// Says that no inequation vanishes, by Rabinowitsch's trick.
    allowed: Vec<Node>,
}

impl Meeting {
    fn new(task: &Task) -> Self {
        let builder = Builder::new(task.variables() + 3);
        let mut point = builder.inputs();
        let extra = point.split_off(task.variables());
        let (_, inequations) = task.system_at(&builder, &point);
        let product = inequations.iter().fold(extra[0], |product, h| builder.mul(&product, h));
        let allowed = (!inequations.is_empty()).then(|| builder.sub(&product, &builder.one()));
        Self { point, parameters: [extra[1], extra[2]], allowed: Vec::from_iter(allowed), builder }
    }

    /// Generators of the ideal of the solutions that lie on both.
    fn ideal(&self, pair: [&Conjugates; 2]) -> Vec<Node> {
        let sides = pair.into_iter().zip(self.parameters);
        let sides = sides.flat_map(|(side, t)| side.ideal(&self.builder, &self.point, t));
        sides.chain(self.allowed.iter().copied()).collect()
    }
}
