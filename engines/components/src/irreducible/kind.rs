//! What conjugate components have in common.

use crate::staircase::Layout;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Kind {
    pub dimension: usize,
    pub degree: usize,
    /// `None` for the system's own equations.
    pub layout: Option<Layout>,
}

impl Kind {
    /// Each variable is a constant.
    pub fn of_points(variables: usize) -> Self {
        let variable = |index| (0..variables).map(|k| u32::from(k == index)).collect();
        let layout = (0..variables).map(|index| vec![variable(index), vec![0; variables]]);
        Self { dimension: 0, degree: 1, layout: Some(layout.collect()) }
    }

    /// The number of a family's coordinates: each equation's leading monomial is a combination of
    /// its others, and a last coordinate 0 keeps the list from being empty.
    pub fn width(&self) -> usize {
        self.layout.iter().flatten().map(|monomials| monomials.len() - 1).sum::<usize>() + 1
    }
}
