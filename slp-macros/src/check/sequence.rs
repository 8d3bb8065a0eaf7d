//! Ranges, lists and their adapters, each as a counted loop.

use proc_macro2::Span;
use slp_core::support::Arithmetic;

use super::call::arguments;
use super::expression::{bare, tuple_of};
use super::{Checked, Checker, fail, fail_on};
use crate::ir::{Expr, Loop, Op, Reduction, Stmt};
use crate::types::{Dim, Ty};

/// The methods that make one sequence from another.
pub const ADAPTERS: [&str; 13] = [
    "iter",
    "into_iter",
    "cloned",
    "copied",
    "map",
    "rev",
    "enumerate",
    "filter",
    "zip",
    "chain",
    "skip",
    "take",
    "step_by",
];

/// After `setup`, the values that `item` has at the end of each round.
pub struct Sequence {
    pub setup: Vec<Stmt>,
    /// Its count is a literal or a variable.
    pub rounds: Loop,
    pub item: Expr,
}

impl Sequence {
    pub fn is_empty(&self) -> bool {
        self.rounds.count.literal().is_some_and(|count| count.size() == Ok(0))
    }
}

impl Checker<'_> {
    pub(super) fn sequence(&mut self, written: &syn::Expr) -> Checked<Sequence> {
        match bare(written) {
            syn::Expr::Range(range) => self.range(range),
            syn::Expr::MethodCall(call) if ADAPTERS.iter().any(|name| call.method == name) => {
                self.adapt(call)
            }
            _ => {
                let list = self.value(written)?;
                self.expect_list(&list)?;
                if list.ty.items().is_none() {
                    return fail_on(
                        written,
                        format!(
                            "expected a range or a list, found a `{}`; a range is written `0..n`",
                            list.ty
                        ),
                    );
                }
                self.items_of(list)
            }
        }
    }

    pub(super) fn items_of(&mut self, list: Expr) -> Checked<Sequence> {
        let mut setup = Vec::new();
        let list = self.share(list, &mut setup);
        self.counted(self.len(&list), setup, |_, index| Ok(list.at(&index)))
    }

    fn counted(
        &mut self,
        count: Expr,
        mut setup: Vec<Stmt>,
        item: impl FnOnce(&mut Self, Expr) -> Checked<Expr>,
    ) -> Checked<Sequence> {
        let (counter, index) = self.fresh(Ty::Number, count.span);
        let count = self.share(count, &mut setup);
        Ok(Sequence {
            setup,
            rounds: Loop { counter, count, body: Vec::new() },
            item: item(self, index)?,
        })
    }

    fn range(&mut self, range: &syn::ExprRange) -> Checked<Sequence> {
        let start = range.start.as_ref().map(|start| self.number(start, "a bound")).transpose()?;
        let (Some(start), Some(end)) = (start, self.range_end(range)?) else {
            return fail_on(
                range,
                "a circuit is finite, so this range needs both bounds, as in `0..n`",
            );
        };
        let (mut setup, span) = (Vec::new(), end.span);
        let start = self.share(start, &mut setup);
        let count = self.arithmetic(Arithmetic::Count, start.clone(), end, span)?;
        self.counted(count, setup, |checker, index| {
            checker.arithmetic(Arithmetic::Add, start, index, span)
        })
    }

    /// The sequence of `count` items whose `k`th is the one at `position(k)` in `source`.
    fn reindexed(
        &mut self,
        source: Sequence,
        count: Expr,
        position: impl FnOnce(&mut Self, Expr) -> Checked<Expr>,
    ) -> Checked<Sequence> {
        let mut sequence = self.counted(count, source.setup, position)?;
        let value = std::mem::replace(&mut sequence.item, source.item);
        sequence.rounds.body.push(Stmt::Let { var: source.rounds.counter, value, borrows: false });
        sequence.rounds.body.extend(source.rounds.body);
        Ok(sequence)
    }

    pub(super) fn adapt(&mut self, call: &syn::ExprMethodCall) -> Checked<Sequence> {
        let mut source = self.sequence(&call.receiver)?;
        let (span, count) = (call.method.span(), source.rounds.count.clone());
        let index = Expr::new(Op::Var(source.rounds.counter), Ty::Number, span);
        let name = call.method.to_string();
        match name.as_str() {
            "map" => self.map(source, arguments::<1>(call)?[0]),
            "filter" => self.filtered(source, arguments::<1>(call)?[0], span),
            "chain" => {
                let other = self.sequence(arguments::<1>(call)?[0])?;
                self.chained(source, other, span)
            }
            "zip" => {
                let other = self.sequence(arguments::<1>(call)?[0])?;
                source.setup.extend(other.setup);
                self.same_length(count, other.rounds.count, span, &mut source.setup)?;
                source.rounds.body.push(Stmt::Let {
                    var: other.rounds.counter,
                    value: index,
                    borrows: false,
                });
                source.rounds.body.extend(other.rounds.body);
                Ok(Sequence { item: tuple_of(vec![source.item, other.item], span), ..source })
            }
            "skip" | "take" | "step_by" => {
                let amount = self.number(arguments::<1>(call)?[0], "a count")?;
                let amount = self.share(amount, &mut source.setup);
                let zero = Expr::integer(0, amount.span);
                source.setup.push(Stmt::Within(Box::new([zero, amount.clone(), amount.clone()])));
                let (count, operation) = match name.as_str() {
                    "skip" => (
                        self.arithmetic(Arithmetic::Count, amount.clone(), count, span)?,
                        Some(Arithmetic::Add),
                    ),
                    "take" => {
                        (self.arithmetic(Arithmetic::Min, count, amount.clone(), span)?, None)
                    }
                    _ => (
                        self.arithmetic(Arithmetic::DivCeil, count, amount.clone(), span)?,
                        Some(Arithmetic::Mul),
                    ),
                };
                self.reindexed(source, count, |checker, k| match operation {
                    Some(operation) => checker.arithmetic(operation, k, amount, span),
                    None => Ok(k),
                })
            }
            _ => {
                arguments::<0>(call)?;
                match name.as_str() {
                    "enumerate" => {
                        Ok(Sequence { item: tuple_of(vec![index, source.item], span), ..source })
                    }
                    "rev" => self.reindexed(source, count.clone(), |checker, k| {
                        let last = checker.arithmetic(
                            Arithmetic::Sub,
                            count,
                            Expr::integer(1, span),
                            span,
                        )?;
                        checker.arithmetic(Arithmetic::Sub, last, k, span)
                    }),
                    _ => Ok(source),
                }
            }
        }
    }

    pub(super) fn map(&mut self, source: Sequence, function: &syn::Expr) -> Checked<Sequence> {
        let skipped = source.is_empty();
        let Sequence { setup, mut rounds, item } = source;
        let mut item = self.skipped_if(skipped, |checker| checker.apply(function, vec![item]))?;
        // With its `let`s moved into the loop, a product is seen as one by a sum.
        while let Op::Block(statements, result) = item.op {
            rounds.body.extend(statements);
            item = Expr { ty: item.ty, ..*result };
        }
        Ok(Sequence { setup, rounds, item })
    }

    /// The items of one sequence, and then those of another.
    fn chained(&mut self, first: Sequence, second: Sequence, span: Span) -> Checked<Sequence> {
        // The items of `[]` have no particular type.
        if first.is_empty() || second.is_empty() {
            let setup = [&first.setup[..], &second.setup].concat();
            return Ok(Sequence { setup, ..if first.is_empty() { second } else { first } });
        }
        let seam = first.rounds.count.clone();
        let count =
            self.arithmetic(Arithmetic::Add, seam.clone(), second.rounds.count.clone(), span)?;
        let item_at = |rounds: Loop, item: Expr, value: Expr| {
            let start = Stmt::Let { var: rounds.counter, value, borrows: false };
            item.after([vec![start], rounds.body].concat())
        };
        self.counted(count, [first.setup, second.setup].concat(), |checker, k| {
            let is_first = checker.compare([true, false, false], k.clone(), seam.clone(), span);
            let later = checker.arithmetic(Arithmetic::Sub, k.clone(), seam, span)?;
            let arms =
                [item_at(first.rounds, first.item, k), item_at(second.rounds, second.item, later)];
            checker.common_type(&arms, "`chain` needs items of one shape")?;
            checker.choose(is_first, arms)
        })
    }

    /// Gathers the items for which a condition on numbers holds.
    fn filtered(&mut self, source: Sequence, test: &syn::Expr, span: Span) -> Checked<Sequence> {
        let skipped = source.is_empty();
        let Sequence { mut setup, mut rounds, item } = source;
        let item = self.share(item, &mut rounds.body);
        let holds = self.skipped_if(skipped, |checker| checker.apply(test, vec![item.clone()]))?;
        let holds = self.require_condition(holds)?;
        if holds.ty == Ty::Test {
            return fail(
                holds.span,
                "`filter` decides when the circuit is built, so it cannot test a wire; give the item a neutral value with `if` in a `map`",
            );
        }
        let ty = Ty::list(item.ty.clone(), Dim::Dynamic);
        let (var, kept) = self.fresh(ty.clone(), span);
        self.note_definition(var, &Expr::new(Op::List(vec![item.clone()]), ty.clone(), span));
        setup.push(Stmt::Let {
            var,
            value: Expr::new(Op::List(Vec::new()), ty, span),
            borrows: false,
        });
        rounds.body.push(Stmt::when(holds, vec![Stmt::Push(kept.clone(), item)]));
        setup.push(Stmt::For(rounds));
        self.counted(self.len(&kept), setup, |_, index| Ok(kept.at(&index)))
    }

    pub(super) fn collect(&mut self, sequence: Sequence) -> Checked<Expr> {
        let Sequence { setup, rounds, item } = sequence;
        let (ty, span) =
            (Ty::list(item.ty.clone(), self.dim_of(&rounds.count)?), rounds.count.span);
        Ok(Expr::new(Op::Reduce(Reduction::Collect, Box::new(rounds), Box::new(item)), ty, span)
            .after(setup))
    }

    /// A sum or a product.
    pub(super) fn total(
        &mut self,
        reduction: Reduction,
        sequence: Sequence,
        span: Span,
    ) -> Checked<Expr> {
        let (operation, neutral) =
            if reduction == Reduction::Sum { (Arithmetic::Add, 0) } else { (Arithmetic::Mul, 1) };
        match &sequence.item.ty {
            Ty::Wire => {
                let op = Op::Reduce(reduction, Box::new(sequence.rounds), Box::new(sequence.item));
                Ok(Expr::new(op, Ty::Wire, span).after(sequence.setup))
            }
            Ty::Number => {
                let Sequence { mut setup, mut rounds, item } = sequence;
                let (var, total) = self.fresh(Ty::Number, span);
                setup.push(Stmt::Let { var, value: Expr::integer(neutral, span), borrows: false });
                rounds.body.push(Stmt::Assign(
                    total.clone(),
                    self.arithmetic(operation, total.clone(), item, span)?,
                ));
                setup.push(Stmt::For(rounds));
                Ok(total.after(setup))
            }
            other => fail(
                span,
                format!(
                    "the terms must be wires or numbers, but each is a `{other}`; combine those with `fold`"
                ),
            ),
        }
    }

    pub(super) fn fold(
        &mut self,
        sequence: Sequence,
        [start, step]: [&syn::Expr; 2],
    ) -> Checked<Expr> {
        let Sequence { mut setup, mut rounds, item } = sequence;
        let start = self.value(start)?;
        let (total, mutability) = self.mutable_variable(start, false, &mut setup)?;
        let next = self.apply(step, vec![total.clone(), item])?;
        if let Some(ty) = self.promote(&total.ty, mutability, &next.ty) {
            return Ok(Expr { ty, ..total });
        }
        rounds.body.push(Stmt::Assign(total.clone(), self.convert(next, &total.ty)?));
        setup.push(Stmt::For(rounds));
        Ok(total.after(setup))
    }
}
