//! The steps that split a system: into blocks, into branches, and over the points of a first block.

use slp_arith::Field;
use slp_groebner::Scalars;
use slp_kronecker::isolated_points;
use slp_run::{Context, Progress, Result};
use slp_shape::{Rewritten, System, product, union};
use slp_system::{Decomposition, Fibre};

use super::{Found, GIVE_UP, Goal, Search, mapped};

/// Values of some unknowns, and the factor that they give to the multiplicity of each solution
/// over them, if that is known.
pub(super) type Seed<E> = (Vec<E>, Option<usize>);

impl<F: Field + Scalars> Search<'_, F> {
    /// Blocks that share no unknown. An inequation may link them, if they are finite.
    pub(super) fn by_blocks(&mut self, system: &System<F>, context: &mut Context) -> Found<F> {
        let apart = system.independent_blocks(true);
        let is_linked = apart.is_none();
        let may_be_finite = system.equation_count() >= system.unknowns();
        let Some(blocks) =
            apart.or_else(|| system.independent_blocks(false).filter(|_| may_be_finite))
        else {
            return Ok(None);
        };
        let mut is_empty = false;
        let sets = self.share(&blocks, blocks.len(), context, |search, index, context| {
            if is_empty {
                return Ok(Decomposition::empty());
            }
            let set = search.solve(blocks[index].system.clone(), context)?;
            is_empty = set.degrees.is_empty();
            Ok(set)
        })?;
        if sets.iter().any(|set| set.degrees.is_empty()) {
            return Ok(Some(Decomposition::empty()));
        }
        let mut sets = sets.into_iter();
        let mut found = sets.next().expect("several blocks");
        for set in sets {
            let Some(larger) = product(self.field, &found, &set, context)? else { return Ok(None) };
            found = larger;
        }
        let order = Vec::from_iter(blocks.iter().flat_map(|block| &block.unknowns));
        for fibre in found.points.iter_mut().flat_map(|group| &mut group.1) {
            let mut coordinates = Vec::from_iter(order.iter().zip(fibre.coordinates.drain(..)));
            coordinates.sort_by_key(|coordinate| coordinate.0);
            fibre.coordinates.extend(coordinates.into_iter().map(|coordinate| coordinate.1));
        }
        match is_linked {
            false => Ok(Some(found)),
            true if found.degrees.len() > 1 => Ok(None),
            true => system.admitted(found, context).map(Some),
        }
    }

    /// An equation that is a product or a power. If one branch gives up, so do all above it.
    pub(super) fn by_factors(&mut self, system: &System<F>, context: &mut Context) -> Found<F> {
        let Some(factors) = system.factors() else { return Ok(None) };
        let count = factors.exponents().len();
        if count > 1 && system.equation_count() < system.unknowns() {
            return Ok(None);
        }
        let was_in_branch = self.is_in_branch;
        let mut branch = |search: &mut Self| {
            search.is_in_branch |= count > 1;
            let sets = search.share(&factors, count, context, |search, factor, context| {
                let set = search.solve(factors.branch(factor), context)?;
                if count > 1 && set.degrees.len() > 1 { Err(GIVE_UP) } else { Ok(set) }
            });
            search.is_in_branch = was_in_branch;
            union(&factors, sets?, context)
        };
        // One unknown is cheap to expand instead.
        if was_in_branch && system.unknowns() > 1 {
            branch(self)
        } else {
            self.attempt(true, branch)
        }
    }

    /// A block that feeds the others, if all the points that count lie in the field.
    pub(super) fn by_first_block(&mut self, system: &System<F>, context: &mut Context) -> Found<F> {
        let Some(block) = system.first_block() else { return Ok(None) };
        // With spare equations, the whole may be far easier for an engine than the block.
        let is_enough = self.goal == Goal::Rational && system.is_square();
        let set =
            self.attempt(is_enough, |search| search.solve(block.system, context).map(Some))?;
        let Some(set) = set.filter(|set| set.degrees.len() < 2) else { return Ok(None) };
        let (count, largest_bound) = (set.count(), set.largest_bound);
        let set = set.rational_part(self.field, context)?;
        if set.count() < count {
            return Ok(None);
        }
        // The length is a product where the system is a complete intersection, and so flat.
        let seed = |(multiplicity, fibre): (usize, &Fibre<F>)| {
            let factor = (multiplicity == 1 || system.is_square()).then_some(multiplicity);
            Some((fibre.point(self.field)?, factor))
        };
        let seeds = Vec::from_iter(set.fibres().filter_map(seed));
        let mut found = self.over(system, &block.unknowns, &seeds, context)?;
        found.largest_bound = found.largest_bound.max(largest_bound);
        Ok(Some(found))
    }

    /// The solutions over all the values that some unknowns can take.
    pub(super) fn over(
        &mut self,
        system: &System<F>,
        unknowns: &[usize],
        seeds: &[Seed<F::Elem>],
        context: &mut Context,
    ) -> Result<Decomposition<F>> {
        let sets = self.share(
            &(system, unknowns, seeds),
            seeds.len(),
            context,
            |search, index, context| {
                let Rewritten { system, back } = system.at(unknowns, &seeds[index].0);
                mapped(search.solve(system, context)?, &back, context)
            },
        )?;
        let mut found = Decomposition::empty();
        for (set, (_, factor)) in sets.into_iter().zip(seeds) {
            found.include_components(&set);
            for (multiplicity, fibre) in set.into_fibres() {
                let multiplicity = factor.and_then(|factor| multiplicity.checked_mul(factor));
                self.include(&mut found, system, fibre, multiplicity, context)?;
            }
        }
        Ok(found)
    }

    /// Spare equations, if the others have a shape and finitely many solutions to test them at.
    pub(super) fn by_square_part(&mut self, system: &System<F>, context: &mut Context) -> Found<F> {
        // In one unknown, a common divisor is simpler.
        let Some(part) = system.square_part().filter(|_| system.unknowns() > 1) else {
            return Ok(None);
        };
        let set = self.attempt(false, |search| search.solve(part, context).map(Some))?;
        let Some(set) = set.filter(|set| set.degrees.len() < 2) else { return Ok(None) };
        let mut found = Decomposition::empty();
        for (multiplicity, fibre) in
            set.with_parts(|fibre| system.holding_at(fibre, context))?.into_fibres()
        {
            self.include(&mut found, system, fibre, (multiplicity == 1).then_some(1), context)?;
        }
        Ok(Some(found))
    }

    /// Adds isolated solutions. An unknown multiplicity is found as the length of the local ring.
    fn include(
        &self,
        found: &mut Decomposition<F>,
        system: &System<F>,
        fibre: Fibre<F>,
        multiplicity: Option<usize>,
        context: &Context,
    ) -> Result<()> {
        let (field, count) = (self.field, system.unknowns());
        let points = match multiplicity {
            Some(multiplicity) => vec![(fibre, multiplicity)],
            None => {
                let axis = |i| (0..count).map(|j| field.small((i == j).into())).collect();
                let axes = Vec::from_iter((0..count).map(axis));
                let proceed = || context.report(Progress::Rewriting);
                isolated_points(field, &system.tape(), fibre, &axes, usize::MAX, &proceed)?
            }
        };
        points.into_iter().for_each(|(fibre, length)| found.include(0, fibre, length));
        Ok(())
    }
}
