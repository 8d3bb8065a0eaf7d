//! Between typed circuits and tapes.

use slp_core::{Builder, Circuit, Kind, Layout, Node, Shape, Tape};

use crate::TransformError;

/// Closes a trait to users, who cannot name this one.
pub trait Sealed {}

impl<I, O, K> Sealed for Circuit<I, O, K> {}

/// Holds when outputs of this shape fit inputs of shape `I`, which is when the two are the same.
#[diagnostic::on_unimplemented(
    message = "outputs of shape `{Self}` cannot feed inputs of shape `{I}`",
    label = "in `outer.compose(&inner)`, the outputs of `inner` are the inputs of `outer`",
    note = "if only the grouping differs, `reshape` one of the circuits first"
)]
pub trait Feeds<I>: Shape {}

#[diagnostic::do_not_recommend]
impl<S: Shape> Feeds<S> for S {}

/// Holds when this shape can have a value of shape `S` in place of each wire.
#[diagnostic::on_unimplemented(
    message = "the entries of `{Self}` cannot be of shape `{S}`",
    note = "a `Matrix` holds only wires: flatten it first, with `reshape::<_, Vec<Wire>>()`"
)]
pub trait Nests<S>: Shape {
    /// The nested shape: `[Wire; 2]` around `[Wire; 3]` is `[[Wire; 3]; 2]`.
    type Nested: Shape;
}

#[diagnostic::do_not_recommend]
impl<S, O: Shape<Of<S>: Shape>> Nests<S> for O {
    type Nested = O::Of<S>;
}

/// The layout with the next of `inner` in place of each wire.
pub(crate) fn nested(outer: &Layout, inner: &mut impl FnMut() -> Layout) -> Layout {
    match outer {
        Layout::List(parts) => Layout::List(parts.iter().map(|part| nested(part, inner)).collect()),
        Layout::Wire => inner(),
        // `Nests` admits a matrix only around single wires.
        _ => outer.clone(),
    }
}

/// A circuit from its parts.
pub fn retyped<I: Shape, O: Shape, K: Kind>(
    tape: Tape,
    (input, names): (Layout, Vec<String>),
    output: Layout,
) -> Result<Circuit<I, O, K>, TransformError> {
    Ok(Circuit::from_tape(tape, input, output)?.with_input_names(names)?)
}

/// A circuit with the inputs of `source`.
pub fn with_same_inputs<I: Shape, O: Shape, K: Kind, Old, OldKind>(
    source: &Circuit<I, Old, OldKind>,
    tape: Tape,
    output: Layout,
) -> Result<Circuit<I, O, K>, TransformError> {
    retyped(tape, (source.input_layout().clone(), source.input_names().to_vec()), output)
}

/// The circuit that applies `program` to the outputs of `source`.
pub fn record<I: Shape, Old: Shape, OldKind, O: Shape, K: Kind>(
    source: &Circuit<I, Old, OldKind>,
    program: impl FnOnce(&Builder, Vec<Node>) -> Result<O::Of<Node>, TransformError>,
) -> Result<Circuit<I, O, K>, TransformError> {
    let ring = Builder::new(source.tape().input_count());
    let result = program(&ring, source.tape().eval(&ring, &ring.inputs())?)?;
    let mut outputs = Vec::new();
    let layout = O::flatten(&result, &mut outputs);
    with_same_inputs(source, ring.tape(&outputs), layout)
}

/// The position of the only input with this name.
pub(crate) fn input_named(names: &[String], name: &str) -> Result<usize, TransformError> {
    let mut matches = (0..names.len()).filter(|&index| names[index] == name);
    match (matches.next(), matches.next()) {
        (Some(index), None) => Ok(index),
        _ => Err(TransformError::InputName(name.to_owned())),
    }
}

/// `wanted`, with as many `_` after each stem as it takes to avoid the names in `taken`.
pub(crate) fn fresh_names(mut wanted: Vec<String>, taken: &[String]) -> Vec<String> {
    let taken: rustc_hash::FxHashSet<&String> = taken.iter().collect();
    while wanted.iter().any(|name| taken.contains(name)) {
        wanted.iter_mut().for_each(|name| name.insert(name.find('[').unwrap_or(name.len()), '_'));
    }
    wanted
}
