//! A fixed-size program as straight-line Rust, one statement for each gate.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use slp_core::{Gate, GateId, Layout, Tape};

use super::spelling::{self, local, ring_call, variable};
use super::storage;
use crate::ir::Program;
use crate::types::{Dim, Ty};

fn name(index: usize) -> Ident {
    local(&format!("gate_{index}"))
}

/// The place of each wire of a parameter.
fn wires(place: TokenStream, ty: &Ty, places: &mut Vec<TokenStream>) {
    match ty {
        Ty::List(item, Dim::Known(length)) => {
            (0..*length).for_each(|index| wires(quote!(#place[#index]), item, places))
        }
        Ty::Tuple(parts) | Ty::Struct(_, parts) => {
            for (position, part) in parts.iter().enumerate() {
                let member = ty.member(position);
                wires(quote!(#place.#member), part, places);
            }
        }
        _ => places.push(place),
    }
}

fn assemble(
    ty: &Ty,
    layout: &Layout,
    outputs: &mut impl Iterator<Item = TokenStream>,
) -> TokenStream {
    match (ty, layout) {
        (Ty::List(item, length), Layout::List(parts)) => {
            let items = parts.iter().map(|part| assemble(item, part, outputs));
            if *length == Dim::Dynamic {
                quote!(slp_support::Vec::from([#(#items),*]))
            } else {
                quote!([#(#items),*])
            }
        }
        (Ty::Tuple(types) | Ty::Struct(_, types), Layout::List(parts)) => {
            let parts = types.iter().zip(parts).map(|(ty, part)| assemble(ty, part, outputs));
            storage::assembled(ty, parts)
        }
        (_, Layout::Matrix(rows, cols)) => {
            let entries = outputs.take(rows * cols);
            quote!(slp_support::matrix(#rows, #cols, slp_support::Vec::from([#(#entries),*]))?)
        }
        _ => outputs.next().expect("one output for each wire"),
    }
}

/// For each gate that is a sum of products of wires, the factors. Those that are only a part of a longer sum
/// get an empty list. The terms stay in the order in which they are added.
fn sums_of_products(tape: &Tape, uses: &[usize]) -> Vec<Option<Vec<(GateId, GateId)>>> {
    let mut sums: Vec<Option<Vec<_>>> = Vec::new();
    for &gate in tape.gates() {
        let length = |id: GateId| {
            sums[id.index()].as_ref().filter(|_| uses[id.index()] == 1).map_or(0, Vec::len)
        };
        let sum = match gate {
            Gate::Mul(a, b) if tape.is_nonscalar(gate) => Some(vec![(a, b)]),
            Gate::Add(a, b) if length(a).min(length(b)) == 1 => {
                let order = if length(b) == 1 { [a, b] } else { [b, a] };
                Some(
                    order
                        .iter()
                        .flat_map(|id| sums[id.index()].replace(Vec::new()))
                        .flatten()
                        .collect(),
                )
            }
            _ => None,
        };
        sums.push(sum);
    }
    sums
}

/// The function's body. The tape must not both divide and select, as every gate is evaluated.
pub fn body(program: &Program, tape: &Tape, output: &Layout) -> TokenStream {
    let mut inputs = Vec::new();
    for (var, parameter) in program.signature.parameters.iter().enumerate() {
        let reference = variable(var);
        wires(quote!((*#reference)), &parameter.ty, &mut inputs);
    }
    let mut uses = vec![0; tape.gates().len()];
    let reads = tape.gates().iter().flat_map(|gate| gate.operands());
    reads.chain(tape.outputs().iter().copied()).for_each(|id| uses[id.index()] += 1);
    let sums = sums_of_products(tape, &uses);

    let read = |id: GateId| {
        let name = name(id.index());
        inputs.get(id.index()).map_or_else(|| quote!(&#name), |place| quote!(&#place))
    };
    let is_constant = |id: GateId| matches!(tape.gates()[id.index()], Gate::Constant(_));
    let commutative = |method: &str, a, b| {
        let (a, b) = if is_constant(a) { (b, a) } else { (a, b) };
        let suffix = if is_constant(b) { "_constant" } else { "" };
        ring_call(&format!("{method}{suffix}"), &[read(a), read(b)])
    };
    let mut statements = Vec::new();
    for (index, &gate) in tape.gates().iter().enumerate().skip(tape.input_count()) {
        let call = |method| ring_call(method, &gate.operands().map(read).collect::<Vec<_>>());
        let value = match (gate, sums[index].as_deref()) {
            (_, Some([])) | (Gate::Input(_), _) => continue,
            (Gate::Add(..), Some(pairs)) => {
                let (left, right) =
                    (pairs.iter().map(|pair| read(pair.0)), pairs.iter().map(|pair| read(pair.1)));
                ring_call("dot", &[quote!([#((#left, #right)),*])])
            }
            (Gate::Constant(id), _) => spelling::constant(tape.constant(id)),
            (Gate::Add(a, b), _) => commutative("add", a, b),
            (Gate::Sub(_, b), _) if is_constant(b) => call("sub_constant"),
            (Gate::Sub(..), _) => call("sub"),
            (Gate::Neg(_), _) => call("neg"),
            (Gate::Mul(a, b), _) => commutative("mul", a, b),
            (Gate::Select(..), _) => call("select"),
            (Gate::Div(..), _) => {
                let quotient = call("div");
                quote!(slp_support::defined(#quotient)?)
            }
        };
        let name = name(index);
        statements.push(quote!(let #name = #value;));
    }
    let mut outputs = tape.outputs().iter().enumerate().map(|(position, &id)| {
        let (name, reference) = (name(id.index()), read(id));
        let is_last = id.index() >= inputs.len() && !tape.outputs()[position + 1..].contains(&id);
        if is_last { quote!(#name) } else { quote!(slp_support::ToOwned::to_owned(#reference)) }
    });
    let result = assemble(&program.body.ty, output, &mut outputs);
    quote!(#(#statements)* slp_support::Ok(#result))
}
