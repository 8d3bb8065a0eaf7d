//! Parts of a system that can be solved alone.

use num_bigint::BigUint;
use slp_arith::Field;

use crate::form::Form;
use crate::program::Program;
use crate::system::System;

/// Some unknowns of a system, with all the equations and inequations that read no other.
#[derive(Debug)]
pub struct Block<'a, F: Field> {
    /// Their numbers in the whole system, in rising order.
    pub unknowns: Vec<usize>,
    /// The system in them.
    pub system: System<'a, F>,
}

fn members(set: &BigUint) -> impl Iterator<Item = usize> {
    let digits = set.iter_u64_digits().zip((0..).step_by(64));
    digits.flat_map(|(digit, start)| {
        let lower = |rest: &u64| Some(rest & (rest - 1)).filter(|&rest| rest > 0);
        let rests = std::iter::successors(Some(digit).filter(|&rest| rest > 0), lower);
        rests.map(move |rest| start + rest.trailing_zeros() as usize)
    })
}

impl<'a, F: Field> System<'a, F> {
    /// The blocks that no equation links, if there are several. Inequations may link them or not.
    /// Those come first that are likely to be empty, or quick to solve.
    pub fn independent_blocks(&self, do_inequations_link: bool) -> Option<Vec<Block<'a, F>>> {
        let supports = self.program.supports(&self.program.outputs);
        let links =
            self.equation_count + usize::from(do_inequations_link) * self.inequations().len();
        let (mut sets, mut unread) =
            (Vec::<BigUint>::new(), (BigUint::from(1u8) << self.unknowns()) - 1u8);
        for support in supports[..links].iter().filter(|support| support.bits() > 0) {
            let linked = sets.extract_if(.., |set| (&*set & support).bits() > 0);
            let union = linked.fold(support.clone(), |union, set| union | set);
            unread ^= &unread & &union;
            sets.push(union);
        }
        sets.extend((unread.bits() > 0).then_some(unread));
        if sets.len() < 2 {
            return None;
        }
        let mut blocks = Vec::from_iter(sets.iter().map(|set| self.block(set, &supports)));
        blocks.sort_by_cached_key(|Block { system, .. }| {
            (system.equation_count <= system.unknowns(), system.size())
        });
        Some(blocks)
    }

    /// The smallest block with as many equations as unknowns, or more, unless that is the whole.
    /// It is the first of Dulmage and Mendelsohn's decomposition.
    pub fn first_block(&self) -> Option<Block<'a, F>> {
        let supports = self.program.supports(&self.program.outputs);
        // Short equations are matched first, so that a spare one is a long one.
        let mut equations = Vec::from_iter(&supports[..self.equation_count]);
        equations.sort_by_key(|support| support.count_ones());
        let mut partners = vec![None; self.unknowns()];
        for equation in 0..equations.len() {
            augment(equation, &equations, &mut partners, &mut BigUint::default());
        }
        let closure = |start: usize| {
            let (mut set, mut pending) = (BigUint::from(1u8) << start, vec![start]);
            while let Some(unknown) = pending.pop() {
                let grown = &set | equations[partners[unknown]?];
                pending.extend(members(&(&grown ^ &set)));
                set = grown;
            }
            Some(set)
        };
        let set = (0..self.unknowns()).filter_map(closure).min_by_key(BigUint::count_ones)?;
        (set.count_ones() < self.unknowns() as u64).then(|| self.block(&set, &supports))
    }

    fn block(&self, set: &BigUint, supports: &[BigUint]) -> Block<'a, F> {
        let (field, unknowns) = (self.field(), Vec::from_iter(members(set)));
        let conditions = self.program.outputs.len() - self.parameter_count;
        let own = Vec::from_iter((0..conditions).filter(|&index| &supports[index] | set == *set));
        let forms = own.iter().map(|&index| &self.program.outputs[index]).chain(self.parameters());
        let renumbered =
            |j| unknowns.binary_search(&j).map_or(Form::ZERO, |j| Form::of_node(field, j));
        let renumbering = (0..self.unknowns()).map(renumbered).collect();
        let renumbering = Program::linear(field, unknowns.len(), renumbering);
        let system = System {
            program: self.program.forms_after(&Vec::from_iter(forms.cloned()), &renumbering),
            equation_count: own.partition_point(|&index| index < self.equation_count),
            parameter_count: self.parameter_count,
        };
        Block { unknowns, system }
    }
}

/// Gives an equation an unknown of its own, if others can make room: Kuhn's step of a matching.
fn augment(
    equation: usize,
    supports: &[&BigUint],
    partners: &mut [Option<usize>],
    visited: &mut BigUint,
) -> bool {
    let idle = members(supports[equation]).find(|&unknown| partners[unknown].is_none());
    for unknown in idle.into_iter().chain(members(supports[equation])) {
        if !visited.bit(unknown as u64) {
            visited.set_bit(unknown as u64, true);
            if partners[unknown].is_none_or(|other| augment(other, supports, partners, visited)) {
                partners[unknown] = Some(equation);
                return true;
            }
        }
    }
    false
}
