//! Running a spliced circuit, and the type of a program that depends on those of its splices.

use std::marker::PhantomData;

use super::splices::Rank;
use crate::error::Result;
use crate::kind::Network;
use crate::shape::Namer;
use crate::{Circuit, EvalError, Kind, Layout, Ring, Shape};

/// An argument or a result of a [`call`].
pub struct Flat<E> {
    layout: Layout,
    names: Namer,
    wires: Vec<E>,
}

/// An argument of a [`call`].
pub fn flat<S: Shape, R: Ring>(value: &S::Of<R::Elem>) -> Flat<R::Elem> {
    let mut wires = Vec::new();
    Flat { layout: S::flatten(value, &mut wires), names: S::wire_names, wires }
}

/// Runs a spliced circuit. Its inputs have the indices and the fields of the arguments, unless
/// either is a flat list.
pub fn call<R: Ring, I: Shape, O: Shape, K>(
    ring: &R,
    circuit: &Circuit<I, O, K>,
    arguments: Vec<Flat<R::Elem>>,
    _: PhantomData<(O, K)>,
) -> Result<Flat<R::Elem>> {
    let (count, mut given, mut inputs) = (arguments.len(), Vec::new(), Vec::new());
    for (position, Flat { layout, names, wires }) in arguments.into_iter().enumerate() {
        given.extend(names(
            &layout,
            &if count == 1 { String::new() } else { format!("[{position}]") },
        ));
        inputs.extend(wires);
    }
    let wires = circuit.tape().eval(ring, &inputs)?;
    let expected = I::wire_names(circuit.input_layout(), "");
    if given != expected && ![given, expected].contains(&Layout::wires(inputs.len()).wire_names(""))
    {
        return Err(EvalError::WrongShape);
    }
    Ok(Flat { layout: circuit.output_layout().clone(), names: O::wire_names, wires })
}

/// The result of a [`call`], in the shape of the circuit's outputs.
pub fn shaped<R: Ring, O: Shape, K>(
    result: Flat<R::Elem>,
    _: PhantomData<(O, K)>,
) -> Result<O::Of<R::Elem>> {
    O::assemble(&result.layout, &mut result.wires.into_iter()).ok_or(EvalError::WrongShape)
}

/// The outputs and the kind of a circuit, as far as its splices have been taken into account. It was
/// traced with outputs of shape `Traced`, whose lengths are all open if a matrix may change them.
pub struct Typing<Traced, O, K>(PhantomData<(Traced, O, K)>);

impl<Traced: Shape, O: Shape, K: Kind> Typing<Traced, O, K> {
    /// Before any splice.
    pub const FIRST: Self = Self(PhantomData);

    /// For a program whose result is that of a spliced circuit.
    pub fn ending_in<J: Kind>(
        self,
        _: PhantomData<(Traced, J)>,
    ) -> Typing<Traced, Traced, K::With<J>> {
        Typing::FIRST
    }

    /// After a [`Factor`](super::splices::Factor).
    pub fn with_factor<F: Rank>(
        self,
        _: PhantomData<F>,
    ) -> Typing<Traced, F::Choice<O, Traced>, K> {
        Typing::FIRST
    }

    /// After a [`call`].
    pub fn with_call<P, J: Kind>(self, _: PhantomData<(P, J)>) -> Typing<Traced, O, K::With<J>> {
        Typing::FIRST
    }

    /// Gives the circuit its type.
    pub fn apply<I: Shape>(
        self,
        traced: Result<Circuit<I, Traced, Network>>,
    ) -> Result<Circuit<I, O, K>> {
        let traced = traced?;
        let (input, output) = (traced.input_layout().clone(), traced.output_layout().clone());
        Circuit::from_tape(traced.tape().clone(), input, output)?
            .with_input_names(traced.input_names())
    }
}
