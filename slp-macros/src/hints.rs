//! What to say of a name that is no program, type or method. Left to itself, the compiler would
//! speak of a missing module or macro.

use crate::failure::Sort;
use crate::input::path_key;
use crate::shadowing::Evidence;
use crate::written::UNKNOWN_TYPE;

const RUST_TYPES: [&str; 5] = ["BigInt", "BigUint", "BigRational", "Expr", "String"];

/// The remedy for a function that is familiar from floats.
pub fn familiar(name: &str) -> Option<String> {
    let remedy = match name {
        "sqrt" => "add an input `r` and the equation `r.pow(2) - x`",
        "cbrt" => "add an input `r` and the equation `r.pow(3) - x`",
        "hypot" | "norm" | "abs" => {
            "work with its square, or add an input `r` and an equation for `r.pow(2)`"
        }
        "sin" | "cos" | "tan" | "sin_cos" => {
            "let inputs `c` and `s` stand for the angle's cosine and sine, and add the equation `c.pow(2) + s.pow(2) - 1`"
        }
        "exp" | "ln" | "log" | "atan" | "atan2" | "asin" | "acos" | "tanh" => {
            "let an input stand for its value"
        }
        "powi" | "powf" => return Some("write `x.pow(k)`, with a whole number `k`".to_owned()),
        _ => return None,
    };
    Some(format!(
        "`{name}` is not a polynomial; {remedy}; for a constant, splice in `#(a.{name}())`"
    ))
}

/// The mistake, where it is certain that a path leads to no item of `slp!`.
pub fn unresolvable(path: &syn::Path, sort: Sort) -> Option<String> {
    let name = &path.segments.last()?.ident;
    let (key, word) = (path_key(path), name.to_string());
    let is_standard =
        ["f64::", "f32::", "std::", "core::"].iter().any(|root| key.starts_with(root));
    let evidence = path.get_ident().and_then(Evidence::of).filter(Evidence::rules_out);
    let is_rust = is_standard || evidence.as_ref().is_some_and(|evidence| evidence.is_rust);
    if sort == Sort::Type {
        let is_foreign =
            word.starts_with(char::is_lowercase) || RUST_TYPES.contains(&word.as_str());
        return match is_rust && !is_foreign {
            true => Some(format!(
                "`{key}` is an ordinary Rust type; define it inside `slp! {{ … }}`, with fields of `Wire`"
            )),
            false => (is_foreign || evidence.is_some()).then(|| UNKNOWN_TYPE.to_owned()),
        };
    }
    if !is_standard && evidence.is_none() {
        return None;
    }
    match word.as_str() {
        _ if is_rust && !is_standard => Some(rust_function(&key)),
        "dot" | "cross" | "pow" => Some(format!("`{word}` is a method; write `a.{word}(b)`")),
        _ => familiar(&word).or_else(|| is_rust.then(|| rust_function(&key))),
    }
}

fn rust_function(name: &str) -> String {
    format!(
        "`{name}` is a Rust function, which a program cannot call; define it inside `slp! {{ … }}`, or splice in its value as `#({name}(…))`"
    )
}
