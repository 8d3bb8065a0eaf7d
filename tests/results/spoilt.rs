//! JSON with any one value spoilt is refused, or gives an answer that can be used.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use straightline::factoring::Factoring;
use straightline::ideals::Order;
use straightline::prelude::*;
use straightline::{Solutions, SolveError};

use super::{solved, system};

/// What each value is replaced by in turn.
fn replacements(value: &Value) -> Vec<Value> {
    let mut all = vec![Value::Null];
    match value {
        Value::Number(_) => all.extend([json!(0), json!(3), json!(u32::MAX), json!(-1)]),
        Value::String(text) => {
            all.extend(["0", "-1", "7", "1/0", "x", "T^4000000000", ""].map(Value::from));
            all.extend([text.replacen('*', "/", 1), text.replacen('2', "3", 1)].map(Value::from));
        }
        Value::Array(items) if !items.is_empty() => {
            all.extend([json!([]), json!(items[1..]), json!([&items[..], &items[..1]].concat())]);
        }
        _ => {}
    }
    all.retain(|other| other != value);
    all
}

/// How many of the spoilt copies are refused.
fn refusals<T: Serialize + DeserializeOwned>(original: &T, employ: fn(&T)) -> usize {
    let (whole, mut pending, mut refused) = (json!(original), vec![String::new()], 0);
    while let Some(pointer) = pending.pop() {
        let value = whole.pointer(&pointer).unwrap();
        let keys = match value {
            Value::Object(fields) => fields.keys().cloned().collect(),
            Value::Array(items) => (0..items.len()).map(|index| index.to_string()).collect(),
            _ => Vec::new(),
        };
        pending.extend(keys.iter().map(|key| format!("{pointer}/{key}")));
        for replacement in replacements(value) {
            println!("{pointer}: {replacement}");
            let mut copy = whole.clone();
            *copy.pointer_mut(&pointer).unwrap() = replacement;
            match serde_json::from_value::<T>(copy) {
                Ok(read) => {
                    serde_json::to_value(&read).unwrap();
                    employ(&read);
                }
                Err(_) => refused += 1,
            }
        }
    }
    refused
}

#[test]
fn no_spoilt_answer_causes_a_panic() -> Result<(), SolveError> {
    let employ: fn(&Solutions) = |read| {
        let values = read.real().unwrap_or_default().iter().flat_map(|point| point.values());
        drop((read.to_string(), Vec::from_iter(values.map(|x| x.minimal_polynomial()))));
    };
    let all = SolveOptions::new().complex(true).eliminant([1]);
    let curve = system("y = x^2").variety().free(["y"]);
    let counts = [
        refusals(&system("(x^2 - 2)*(x - 1)^2").solve_with(&all)?, employ),
        refusals(&solved("x, y\n7\nx^2 = 2, y = x"), employ),
        refusals(&system("x^2 = 2").real_points()?, |read| drop(read.to_string())),
        refusals(&system("x^2 = 1").solve_rational()?, |read| drop(read.to_string())),
        refusals(&slp!(<x, y> [2 * x * y, x]), |read| _ = read.eval(&Floats, &[1.0, 2.0])),
        refusals(&system("x*(x^2 - 2*y^2)").components()?, |read| {
            drop((read.to_string(), read.containing(&[0, 0])));
            read.irreducible().iter().for_each(|component| drop(component.system()));
            read.connected().iter().for_each(|class| drop(class.system()));
        }),
        refusals(&system("x^2 - 2").factor(Factoring::Absolute)?, |read| drop(read.to_string())),
        refusals(&system("x^2, y").ideal().groebner_basis(Order::Lex)?, |read| drop(read.system())),
        refusals(&system("x*y = 1, x").ideal().certify()?, |read| {
            drop(read.value().as_ref().map(ToString::to_string));
        }),
        refusals(&curve.resolvent()?, |read| {
            drop((read.to_string(), read.to_variety(), read.to_hypersurface()));
        }),
        refusals(&curve.solve_parametric()?, |read| {
            drop((read.to_string(), read.solve_at(&[2]), read.real_at(&[2.0])));
        }),
        refusals(&system("x*y = 1").variety().noether_position()?.unwrap(), |read| {
            drop(read.relations());
        }),
    ];
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
    Ok(())
}
