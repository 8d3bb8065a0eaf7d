//! Learning the shapes of splices from their uses.
//!
//! A macro sees no Rust types, so a splice begins as a number. Where the program then needs a list,
//! a tuple or a struct, the need is traced back to the splice, and the program is checked again:
//!
//! ```text
//! x - (#origin + t * #direction)    x is a vector, so the sum is, so #origin is;
//!                                   next time, t * #direction is, so #direction is
//! ```

use std::collections::HashSet;
use std::rc::Rc;

use slp_core::support::Arithmetic;

use super::{Checked, Checker, Failure};
use crate::ir::{Expr, Op, Reading, Reduction, Splice, Var};
use crate::types::{Dim, Record, Ty};

/// `[t] + t` would deepen `t` for ever.
const MAX_DEPTH: usize = 8;

fn depth(ty: &Ty) -> usize {
    match ty {
        Ty::List(item, _) => 1 + depth(item),
        _ => ty.parts().unwrap_or_default().iter().map(|part| 1 + depth(part)).max().unwrap_or(0),
    }
}

/// What is known, with as much of the wanted structure as it leaves room for.
fn merged(known: &Ty, wanted: &Ty, leaf: &Ty) -> Ty {
    let is_open = known == leaf;
    let is_partial = matches!(known, Ty::Struct(record, _) if record.definition.is_none());
    match (known, wanted.items()) {
        (Ty::Number, _) if *wanted == Ty::Bool => Ty::Bool,
        (Ty::List(item, length), Some((more, _))) => {
            Ty::list(merged(item, &more, leaf), length.clone())
        }
        (_, Some((item, length))) if is_open => Ty::list(merged(leaf, &item, leaf), length.clone()),
        _ if wanted.parts().is_some() && (is_open || is_partial) => {
            with_fields(known, wanted, leaf)
        }
        _ => match known.paired(wanted) {
            Some(pairs) => {
                known.with_parts(pairs.map(|(known, wanted)| merged(known, wanted, leaf)))
            }
            None => known.clone(),
        },
    }
}

/// The same where no fields are known yet, or only some.
fn with_fields(known: &Ty, wanted: &Ty, leaf: &Ty) -> Ty {
    let mut whole = wanted.clone();
    if let (Ty::Struct(old, _), Ty::Struct(new, _)) = (known, wanted)
        && new.definition.is_none()
    {
        let added = new.members.iter().filter(|member| old.position(member).is_none());
        let members = Vec::from_iter(old.members.iter().chain(added).cloned());
        let parts = vec![leaf.clone(); members.len()];
        whole = Ty::Struct(Rc::new(Record { definition: None, members }), parts);
    }
    let part = |ty: &Ty, position: usize| {
        let mut parts = ty.parts().unwrap_or_default().iter().enumerate();
        let found = parts.find(|&(place, _)| ty.member(place) == whole.member(position));
        found.map_or(leaf, |(_, part)| part).clone()
    };
    let positions = 0..whole.parts().unwrap_or_default().len();
    whole.with_parts(
        positions.map(|position| merged(&part(known, position), &part(wanted, position), leaf)),
    )
}

impl Checker<'_> {
    pub(super) fn note_definition(&mut self, var: Var, value: &Expr) {
        if self.splice_count > 0 {
            self.definitions.insert(var, value.clone());
        }
    }

    /// Starts again, if a splice behind `value` can be read so that it has the shape `wanted`.
    pub(super) fn expect(&mut self, value: &Expr, wanted: &Ty) -> Checked<()> {
        let Some((ordinal, ty)) = self.reshaped(value, wanted, &mut HashSet::new()) else {
            return Ok(());
        };
        self.splices.insert(ordinal, ty);
        Err(Failure::Reshaped)
    }

    pub(super) fn expect_vector(&mut self, value: &Expr) -> Checked<()> {
        if value.ty.is_vector() { Ok(()) } else { self.expect(value, &Ty::vector()) }
    }

    pub(super) fn expect_list(&mut self, value: &Expr) -> Checked<()> {
        if value.ty.items().is_some() { Ok(()) } else { self.expect(value, &Ty::vector()) }
    }

    pub(super) fn expect_matrix(&mut self, value: &Expr) -> Checked<()> {
        if value.ty.grid().is_some() { Ok(()) } else { self.expect(value, &Ty::MATRIX) }
    }

    /// The same for two values that need one shape.
    pub(super) fn expect_alike(&mut self, a: &Expr, b: &Expr) -> Checked<()> {
        // The one with more structure goes first: `m * #v` is a matrix only while `v` is a number.
        let (deep, flat) = if depth(&a.ty) < depth(&b.ty) { (b, a) } else { (a, b) };
        self.expect(deep, &flat.ty)?;
        self.expect(flat, &deep.ty)
    }

    /// The ordinal and the new type of that splice.
    fn reshaped(&self, value: &Expr, wanted: &Ty, seen: &mut HashSet<Var>) -> Option<(usize, Ty)> {
        let mut within = |part: &Expr, wanted: &Ty| self.reshaped(part, wanted, seen);
        match &value.op {
            Op::Splice(splice) if splice.reading == Reading::Data => {
                let ty = merged(&splice.ty, wanted, &splice.leaf());
                (ty != splice.ty && depth(&ty) <= MAX_DEPTH).then_some((splice.ordinal, ty))
            }
            Op::Var(var) => {
                let definition = self.definitions.get(var).filter(|_| seen.insert(*var))?;
                self.reshaped(definition, wanted, seen)
            }
            // Other items of the list may have other lengths.
            Op::Index(whole, _) => {
                within(whole, &Ty::list(wanted.clone(), Dim::Dynamic).growable())
            }
            Op::Field(whole, position) => {
                let mut parts = whole.ty.parts()?.to_vec();
                parts[*position] = wanted.clone();
                within(whole, &whole.ty.with_parts(parts))
            }
            Op::Slice(parts) => within(&parts[0], &wanted.growable()),
            Op::List(items) => items.iter().find_map(|item| within(item, &wanted.items()?.0)),
            Op::Reduce(Reduction::Collect, _, item) => within(item, &wanted.items()?.0),
            Op::Tuple(parts) => {
                let wanted = value.ty.paired(wanted)?.map(|pair| pair.1);
                parts.iter().zip(wanted).find_map(|(part, wanted)| within(part, wanted))
            }
            Op::If(parts) => match self.factor(&parts[0]) {
                Some(factor) if value.ty.grid().is_some() && wanted.is_vector() => {
                    Some((factor.ordinal, Ty::vector()))
                }
                _ => within(&parts[1], wanted).or_else(|| within(&parts[2], wanted)),
            },
            Op::Block(_, inner) | Op::Embed(inner) => within(inner, wanted),
            _ if wanted.items().is_none() => None,
            Op::Terms(terms) => terms.iter().find_map(|(_, term)| within(term, wanted)),
            // A scalar is usually written before its vector.
            Op::Mul(a, b)
            | Op::Arithmetic(Arithmetic::Add | Arithmetic::Sub | Arithmetic::Mul, a, b) => {
                within(b, wanted).or_else(|| within(a, wanted))
            }
            Op::Div(a, _) | Op::Arithmetic(Arithmetic::Div, a, _) => within(a, wanted),
            _ => None,
        }
    }

    /// The splice of which a condition asks whether it is a matrix.
    fn factor(&self, condition: &Expr) -> Option<&Splice> {
        match &self.definitions.get(&condition.root()?)?.op {
            Op::Splice(splice) if splice.reading == Reading::Factor => Some(splice),
            _ => None,
        }
    }
}
