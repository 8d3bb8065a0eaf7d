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
use slp_groebner::{Effort, Order, normal_forms};
use slp_hypersurface::Goal;
use slp_run::{Context, EngineLog, Error, Limit, Progress, Result};

use crate::systems::tape_of;

/// The work for a first try at a basis, a twentieth of a second. Beyond it, the generators are
/// factored instead.
const FIRST_EFFORT: Effort = Effort::up_to(50_000_000);
/// The work for the basis of a branch whose generators do not factor. The whole system gets no
/// second try, since its circuit is likely to be a far shorter description than any basis.
const LATER_EFFORT: Effort = Effort::up_to(1_000_000_000);
/// So many first tries may fail.
const MOST_FAILURES: usize = 40;
/// If so many leaves are finite and none is not, the whole variety is likely to be.
const MOST_FINITE: usize = 16;
/// So many small bases take some seconds.
const MOST_BRANCHES: usize = 10_000;
/// Factoring a member costs about as much as a small basis, so only the shortest are tried.
const MOST_TRIES: usize = 12;
/// A program that expands to more terms than both of these allow is cheaper to evaluate.
const MOST_TERMS: usize = 2000;
const TERMS_PER_GATE: usize = 8;

pub(super) struct Leaf {
    /// Reduced, in grevlex order.
    pub basis: Vec<Sparse>,
    pub origin: Origin,
}

/// Other generators of a branch's ideal, which may be far shorter than its basis.
#[derive(Clone, Default)]
pub(super) struct Origin {
    /// What stands in for the system's equations, if anything does.
    pub start: Option<Tape>,
    /// The factors that were added since.
    pub factors: Vec<Sparse>,
}

/// The zeros of some generators, which matter only where none of some other polynomials vanishes.
struct Branch {
    generators: Tape,
    origin: Origin,
    nonzero: Vec<Sparse>,
}

/// For each branch of an ideal, the polynomials that it adds.
type Choices = Vec<Vec<Sparse>>;

struct Search {
    field: BaseField,
    variables: usize,
    irreducible: BTreeSet<Sparse>,
}

/// Fails with [`Limit::Work`] if the expansion or the bases take too long, and if there are only
/// points, which the solver finds faster.
pub(super) fn leaves(equations: &Tape, p: &BigUint, context: &mut Context) -> Result<Vec<Leaf>> {
    let variables = equations.input_count();
    let mut search = Search { field: BaseField::new(p)?, variables, irreducible: BTreeSet::new() };
    let expanded = search.remainders(&[], equations, context)?;
    let terms: usize = expanded.iter().map(|f| f.terms.len()).sum();
    if terms > MOST_TERMS.max(TERMS_PER_GATE * equations.gates().len()) {
        return Err(Limit::Work.into());
    }
    let root =
        Branch { generators: equations.clone(), origin: Origin::default(), nonzero: Vec::new() };
    let mut pending = vec![root];
    let mut leaves = Vec::<Leaf>::new();
    let mut is_finite_so_far = true;
    let mut failures = 0;
    let mut effort = FIRST_EFFORT;
    for visit in 0..MOST_BRANCHES {
        if is_finite_so_far && (pending.is_empty() || failures > 0 && leaves.len() > MOST_FINITE) {
            break;
        }
        let Some(mut branch) = pending.pop() else { return Ok(leaves) };
        context.report(Progress::Splitting)?;
        let basis = basis(&branch.generators, p, effort, context)?;
        let is_last_try = std::mem::replace(&mut effort, FIRST_EFFORT).budget > FIRST_EFFORT.budget;
        let is_basis = basis.is_some();
        failures += usize::from(!is_basis);
        let members = match basis {
            Some(basis) if visit == 0 && is_finite(&basis, variables) => break,
            Some(basis) => basis,
            None if is_last_try || failures > MOST_FAILURES => break,
            None => search.remainders(&[], &branch.generators, context)?,
        };
        let Some(choices) = search.choices(&members, &branch.nonzero, context)? else {
            if is_basis {
                is_finite_so_far &= is_finite(&members, variables);
                leaves.push(Leaf { basis: members, origin: branch.origin });
            } else if visit == 0 {
                break;
            } else {
                effort = LATER_EFFORT;
                pending.push(branch);
            }
            continue;
        };
        for new in choices {
            let mut origin = branch.origin.clone();
            let generators = if is_basis {
                origin.factors.extend_from_slice(&new);
                tape_of(members.iter().chain(&new), variables)
            } else {
                // This keeps the same member from being chosen again.
                let rests = search.remainders(&new, &branch.generators, context)?;
                let generators = tape_of(rests.iter().chain(&new), variables);
                origin = Origin { start: Some(generators.clone()), factors: Vec::new() };
                generators
            };
            pending.push(Branch { generators, origin, nonzero: branch.nonzero.clone() });
            branch.nonzero.extend(new);
        }
    }
    Err(Limit::Work.into())
}

/// `None` beyond a limit.
fn basis(
    tape: &Tape,
    p: &BigUint,
    effort: Effort,
    context: &mut Context,
) -> Result<Option<Vec<Sparse>>> {
    match slp_groebner::basis(tape, p, Order::Grevlex, effort, context) {
        Err(Error::Limit(_)) => Ok(None),
        outcome => Ok(Some(outcome.map_err(Error::blame_prime)?.value)),
    }
}

/// Whether some power of each variable leads a member. The unit ideal counts too.
fn is_finite(basis: &[Sparse], variables: usize) -> bool {
    let is_power = |f: &Sparse, variable| f.terms[0].1.powers().all(|power| power.0 == variable);
    (0..variables).all(|variable| basis.iter().any(|f| is_power(f, variable)))
}

impl Search {
    /// The monic remainders of a tape's outputs, apart from zeros.
    fn remainders(&self, by: &[Sparse], tape: &Tape, context: &mut Context) -> Result<Vec<Sparse>> {
        let p = self.field.prime().expect("the search is modulo a prime");
        let by = tape_of(by.iter(), self.variables);
        let rests = match normal_forms(&by, tape, p, Order::Grevlex, FIRST_EFFORT, context) {
            Err(Error::Limit(_)) => return Err(Limit::Work.into()),
            outcome => outcome.map_err(Error::blame_prime)?.value,
        };
        Ok(rests.iter().filter_map(|f| f.monic(&self.field)).collect())
    }

    /// `None` if no member factors. A choice adds several polynomials only if it is the sole one.
    fn choices(
        &mut self,
        members: &[Sparse],
        nonzero: &[Sparse],
        context: &mut Context,
    ) -> Result<Option<Choices>> {
        if members.iter().any(|f| f.degree() == 0 || nonzero.contains(f)) {
            return Ok(Some(Vec::new()));
        }
        let allowed = |mut factors: Vec<Sparse>| {
            factors.retain(|factor| !nonzero.contains(factor));
            factors
        };
        let each = |factors: Vec<Sparse>| Some(factors.into_iter().map(|f| vec![f]).collect());
        let mut evident =
            Vec::from_iter(members.iter().filter_map(|f| self.by_variables(f)).map(allowed));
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
        if is_finite(members, self.variables) {
            return Ok(None);
        }
        let mut open = Vec::from_iter(members.iter().filter(|f| !is_plainly_irreducible(f)));
        open.sort_by_key(|f| (f.terms.len(), f.degree()));
        let mut forced = Vec::new();
        for f in open.into_iter().take(MOST_TRIES) {
            match self.by_factoring(f, context)?.map(allowed) {
                Some(factors) if factors.len() == 1 => forced.extend(factors),
                Some(factors) if forced.is_empty() => return Ok(each(factors)),
                _ => {}
            }
        }
        Ok((!forced.is_empty()).then(|| vec![forced]))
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
        // Whether a member is factored depends on the prime, so that engine is not named.
        let context = &mut context.fork();
        context.engines = EngineLog::default();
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
