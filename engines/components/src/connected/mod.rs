//! The connected components.

mod links;
mod meeting;
mod unions;

use std::collections::HashSet;

use num_traits::Zero;
use slp_run::{Context, Error, Result};
use slp_system::Problem;

use crate::conjugates::{Component, Conjugates, equation};
use crate::images::exact;
use links::Links;
use unions::{Class, Union};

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

pub(crate) fn components(
    problem: &Problem,
    components: &[Component],
    context: &mut Context,
) -> Result<Vec<Connected>> {
    let p = &problem.characteristic;
    let (shape, rows) = exact(&mut Links { problem, components }, p, context)?;
    let mut rows = rows.into_iter();
    let mut result = Vec::new();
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
        let equations = match exact(&mut Union { problem, components, class: &class }, p, context) {
            Err(Error::Limit(_)) => None,
            found => {
                let (layout, rows) = found?;
                let mut rows = rows.into_iter();
                let next = |monomials: &Vec<_>| {
                    equation(monomials, rows.by_ref().take(monomials.len()).collect(), p)
                };
                Some(Vec::from_iter(layout.iter().map(next)))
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
