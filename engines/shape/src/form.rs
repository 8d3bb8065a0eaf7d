//! Linear combinations of the nodes of a program.

use slp_arith::Field;

/// Nonzero coefficients, by rising node.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Form<E>(pub Vec<(usize, E)>);

impl<E: Clone> Form<E> {
    pub const ZERO: Self = Self(Vec::new());

    /// The sum of any terms.
    pub fn sum<F: Field<Elem = E>>(field: &F, mut terms: Vec<(usize, E)>) -> Self {
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, earlier| {
            let is_alike = later.0 == earlier.0;
            if is_alike {
                earlier.1 = field.add(&earlier.1, &later.1);
            }
            is_alike
        });
        terms.retain(|term| !field.is_zero(&term.1));
        Self(terms)
    }

    /// `Σ factor * form`.
    pub fn combination<'a, F: Field<Elem = E>>(
        field: &F,
        parts: impl IntoIterator<Item = (&'a E, &'a Self)>,
    ) -> Self
    where
        E: 'a,
    {
        let mut terms = Vec::new();
        for (factor, form) in parts {
            terms.extend(form.0.iter().map(|(node, c)| (*node, field.mul(c, factor))));
        }
        Self::sum(field, terms)
    }

    pub fn of_node<F: Field<Elem = E>>(field: &F, node: usize) -> Self {
        Self(vec![(node, field.one())])
    }

    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.0.iter().map(|term| term.0)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }
}
