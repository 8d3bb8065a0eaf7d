//! Checking a program again and again, until nothing more is learnt.
//!
//! `let mut sum = 0` is a number until a wire is assigned to it. Such an assignment promotes the
//! variable, and the program is checked again until nothing is promoted. So it is when a
//! splice turns out to be more than a number.

use std::collections::{HashMap, HashSet};

use proc_macro2::Span;

use super::{Callees, Checker, Products};
use crate::failure::{Checked, Failure};
use crate::ir::{Kind, Program};
use crate::signature::Signature;

/// Checks a program. `identifier` is its entry in the library, if it has one.
///
/// `#a * x` is as long as `x` if `a` is a number, and may not be if it is a matrix. The length is
/// left open where the program allows, and its type for numbers is kept as its narrow result.
pub fn program(
    library: &dyn Callees,
    identifier: Option<&str>,
    signature: Signature,
    body: &[syn::Stmt],
    span: Span,
) -> Checked<Program> {
    let text = Text { library, identifier, body, span };
    let (open, has_factors) = text.check(signature.clone(), Products::Open);
    if !has_factors {
        return open;
    }
    match (open, text.check(signature.clone(), Products::Square).0) {
        (Ok(open), Ok(square)) if open.body.ty != square.body.ty => {
            let wide = Signature { result: Some(square.body.ty.growable()), ..signature };
            let wide = text.check(wide, Products::Open).0?;
            Ok(Program { narrow_result: Some(square.body.ty), ..wide })
        }
        (Err(Failure::Mistake(_)), square @ (Ok(_) | Err(Failure::Unfetched(..)))) => square,
        (open, _) => open,
    }
}

struct Text<'a> {
    library: &'a dyn Callees,
    identifier: Option<&'a str>,
    body: &'a [syn::Stmt],
    span: Span,
}

impl Text<'_> {
    /// Also tells whether the size of any product was in doubt.
    fn check(&self, mut signature: Signature, products: Products) -> (Checked<Program>, bool) {
        let (mut promotions, mut splices) = (HashMap::new(), HashMap::new());
        loop {
            let mut checker = Checker {
                library: self.library,
                identifier: self.identifier,
                generics: &signature.generics,
                bindings: Vec::new(),
                names: HashMap::new(),
                floor: 0,
                variable_count: 0,
                mutable: HashSet::new(),
                inputs: HashSet::new(),
                differentiates: false,
                parameter_count: signature.generics.len() + signature.parameters.len(),
                promotions: &mut promotions,
                promoted: false,
                splices: &mut splices,
                splice_count: 0,
                definitions: HashMap::new(),
                products,
                has_factors: false,
                fence: (0, ""),
                unreachable: false,
                kind: Kind::Polynomial,
                length: 0,
                has_splices: !signature.spliced_lengths.is_empty(),
            };
            let body = checker.body(&signature, self.body, self.span);
            let Checker { promoted, kind, variable_count, length, .. } = checker;
            let Checker { has_splices, has_factors, differentiates, .. } = checker;
            if matches!(body, Err(Failure::Reshaped)) {
                promotions.clear();
            } else if !promoted {
                let program = body.map(|body| {
                    signature.result.get_or_insert_with(|| body.ty.clone());
                    Program {
                        signature,
                        body,
                        kind,
                        variable_count,
                        length,
                        has_splices,
                        differentiates,
                        narrow_result: None,
                    }
                });
                return (program, has_factors);
            }
        }
    }
}
