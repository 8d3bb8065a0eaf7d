//! Branching on the factors of the members of Gröbner bases, modulo a prime.
//!
//! ```text
//!                  I, with f g h in its basis
//!            /               |                 \
//!       I + (f)      I + (g), f ≠ 0      I + (h), f ≠ 0, g ≠ 0
//! ```
//!
//! Each branch is smaller than its parent, and a power of a factor counts once. So the leaves are
//! often reduced and irreducible, and many are linear. Nothing relies on that: their zeros lie in
//! the variety and cover it, however well the members were factored.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use slp_arith::BaseField;
use slp_core::sparse::{Monomial, Sparse};
use slp_core::{Ring, Tape};
use slp_groebner::{Effort, Order};
use slp_hypersurface::Goal;
use slp_run::{Context, Error, Limit, Progress, Result};

use crate::systems::tape_of;

/// The work for the first basis, a twentieth of a second. Beyond it, the circuit is likely to be a
/// far shorter description than any basis.
const FIRST_EFFORT: Effort = Effort::up_to(50_000_000);
/// The work for each later basis.
const LATER_EFFORT: Effort = Effort::up_to(1_000_000_000);
/// So many small bases take some seconds.
const MOST_BRANCHES: usize = 10_000;
/// Factoring a member costs about as much as a small basis, so only the shortest are tried.
const MOST_TRIES: usize = 12;

pub(super) struct Leaf {
    /// Reduced, in grevlex order.
    pub basis: Vec<Sparse>,
    /// With the system's equations, these generate the same ideal.
    pub factors: Vec<Sparse>,
}

/// The zeros of an ideal, which matter only where none of some other polynomials vanishes.
struct Branch {
    ideal: Leaf,
    nonzero: Vec<Sparse>,
}

/// For each branch of an ideal, the polynomials that it adds.
type Choices = Vec<Vec<Sparse>>;

struct Search {
    field: BaseField,
    variables: usize,
    irreducible: BTreeSet<Sparse>,
}

/// Fails with [`Limit::Work`] if the bases take too long, and
/// if there are only points, which the solver finds faster.
pub(super) fn leaves(equations: &Tape, p: &BigUint, context: &mut Context) -> Result<Vec<Leaf>> {
    let variables = equations.input_count();
    let root = basis(equations, p, FIRST_EFFORT, context)?;
    if is_finite(&root, variables) {
        return Err(Limit::Work.into());
    }
    let mut search = Search { field: BaseField::new(p)?, variables, irreducible: BTreeSet::new() };
    let ideal = Leaf { basis: root, factors: Vec::new() };
    let mut pending = vec![Branch { ideal, nonzero: Vec::new() }];
    let mut leaves = Vec::new();
    for _ in 0..MOST_BRANCHES {
        let Some(branch) = pending.pop() else { return Ok(leaves) };
        context.report(Progress::Splitting)?;
        let Some(choices) = search.choices(&branch, context)? else {
            leaves.push(branch.ideal);
            continue;
        };
        let Branch { ideal: parent, mut nonzero } = branch;
        for new in choices {
            let generators = tape_of(parent.basis.iter().chain(&new), variables);
            let basis = basis(&generators, p, LATER_EFFORT, context)?;
            if basis[0].degree() > 0 {
                let ideal = Leaf { basis, factors: [&parent.factors[..], &new].concat() };
                pending.push(Branch { ideal, nonzero: nonzero.clone() });
            }
            nonzero.extend(new);
        }
    }
    Err(Limit::Work.into())
}

fn basis(tape: &Tape, p: &BigUint, effort: Effort, context: &mut Context) -> Result<Vec<Sparse>> {
    match slp_groebner::basis(tape, p, Order::Grevlex, effort, context) {
        Err(Error::Limit(_)) => Err(Limit::Work.into()),
        outcome => Ok(outcome.map_err(Error::blame_prime)?.value),
    }
}

/// Whether some power of each variable leads a member. The unit ideal counts too.
fn is_finite(basis: &[Sparse], variables: usize) -> bool {
    let is_power = |f: &Sparse, variable| f.terms[0].1.powers().all(|power| power.0 == variable);
    (0..variables).all(|variable| basis.iter().any(|f| is_power(f, variable)))
}

impl Search {
    /// `None` for a leaf. A choice adds several polynomials only if it is the sole one.
    fn choices(&mut self, branch: &Branch, context: &mut Context) -> Result<Option<Choices>> {
        let Branch { ideal: Leaf { basis, .. }, nonzero } = branch;
        if basis.iter().any(|f| nonzero.contains(f)) {
            return Ok(Some(Vec::new()));
        }
        let allowed = |mut factors: Vec<Sparse>| {
            factors.retain(|factor| !nonzero.contains(factor));
            factors
        };
        let each = |factors: Vec<Sparse>| Some(factors.into_iter().map(|f| vec![f]).collect());
        let mut evident =
            Vec::from_iter(basis.iter().filter_map(|f| self.by_variables(f)).map(allowed));
        // The fewest branches, and then the shortest.
        evident.sort_by_key(|own| (own.len(), own.iter().map(|f| f.terms.len()).sum::<usize>()));
        match evident.first().map(Vec::len) {
            None => {}
            Some(1) => {
                evident.retain(|factors| factors.len() == 1);
                return Ok(Some(vec![evident.concat()]));
            }
            Some(_) => return Ok(each(evident.swap_remove(0))),
        }
        if is_finite(basis, self.variables) {
            return Ok(None);
        }
        let mut open = Vec::from_iter(basis.iter().filter(|f| !is_plainly_irreducible(f)));
        open.sort_by_key(|f| (f.terms.len(), f.degree()));
        for f in open.into_iter().take(MOST_TRIES) {
            if let Some(factors) = self.by_factoring(f, context)? {
                return Ok(each(allowed(factors)));
            }
        }
        Ok(None)
    }

    /// The variables that divide a member, and what they leave of it.
    fn by_variables(&self, f: &Sparse) -> Option<Vec<Sparse>> {
        let least = |variable: usize| f.monomials().map(|m| m[variable]).min().unwrap_or(0);
        let divisors = f.terms[0].1.powers().map(|(variable, _)| (variable, least(variable)));
        let divisors = Vec::from_iter(divisors.filter(|divisor| divisor.1 > 0));
        if divisors.is_empty() || f.degree() == 1 {
            return None;
        }
        let mut rest = f.clone();
        let mut factors = Vec::new();
        for (variable, power) in divisors {
            rest.terms.iter_mut().for_each(|term| term.1[variable] -= power);
            let monomial = (0..self.variables).map(|k| u32::from(k == variable)).collect();
            factors.push(Sparse { terms: vec![(self.field.one(), monomial)] });
        }
        factors.extend((rest.degree() > 0).then_some(rest));
        Some(factors)
    }

    /// A member's distinct factors, unless it is irreducible or beyond the limits of factoring.
    fn by_factoring(&mut self, f: &Sparse, context: &mut Context) -> Result<Option<Vec<Sparse>>> {
        if self.irreducible.contains(f) {
            return Ok(None);
        }
        let factors = match slp_hypersurface::factor(&self.field, f, Goal::Irreducible, context) {
            Err(Error::Limit(_) | Error::Unlucky { .. }) => Vec::new(),
            outcome => outcome?.factors,
        };
        if factors.iter().map(|factor| factor.multiplicity).sum::<usize>() < 2 {
            self.irreducible.insert(f.clone());
            return Ok(None);
        }
        Ok(Some(factors.into_iter().map(|factor| factor.polynomial).collect()))
    }
}

/// For a polynomial that no variable divides: whether it is `a x + b` with `a` or `b` a single
/// term. A factor without `x` would divide that term.
fn is_plainly_irreducible(f: &Sparse) -> bool {
    (0..f.variables()).any(|variable| {
        let count = f.monomials().filter(|m| m[variable] > 0).count();
        f.degree_in(variable) == 1 && (count == 1 || count + 1 == f.terms.len())
    })
}
