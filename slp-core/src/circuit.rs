//! A tape with its shapes and its kind in its type.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use crate::kind::{Kind, Polynomial};
use crate::{Builder, Cost, EvalError, GateView, Layout, Node, Ring, Shape, Tape};

/// An arithmetic circuit from inputs of shape `I` to outputs of shape `O`, of kind `K`.
///
/// It is immutable and cheap to clone. Two circuits are `==` when they have the same gates, layouts
/// and input names, which is more than computing the same function.
pub struct Circuit<I, O, K = Polynomial> {
    cost: Cost,
    storage: Storage,
    signature: PhantomData<fn(I, K) -> O>,
}

#[derive(Clone)]
pub(crate) enum Storage {
    Static(fn() -> &'static Body),
    Shared(Arc<Body>),
}

/// All of a circuit but its type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Body {
    pub(crate) tape: Tape,
    pub(crate) input: Layout,
    pub(crate) output: Layout,
    pub(crate) names: Vec<String>,
}

impl<I, O, K> Circuit<I, O, K> {
    pub(crate) const fn stored(cost: Cost, storage: Storage) -> Self {
        Self { cost, storage, signature: PhantomData }
    }

    fn body(&self) -> &Body {
        match &self.storage {
            Storage::Static(body) => body(),
            Storage::Shared(body) => body,
        }
    }

    /// Its gates.
    #[doc(hidden)]
    pub fn tape(&self) -> &Tape {
        &self.body().tape
    }

    /// Its gates: the inputs in order, and then each gate that an output needs, after its operands.
    pub fn gates(&self) -> impl ExactSizeIterator<Item = GateView<'_>> + DoubleEndedIterator {
        let tape = self.tape();
        tape.gates().iter().map(move |&gate| GateView::new(tape, gate))
    }

    /// For each output wire, its position in [`Circuit::gates`].
    pub fn output_gates(&self) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator {
        self.tape().outputs().iter().map(|id| id.index())
    }

    /// Its inputs' lengths.
    pub fn input_layout(&self) -> &Layout {
        &self.body().input
    }

    /// Its outputs' lengths.
    pub fn output_layout(&self) -> &Layout {
        &self.body().output
    }

    /// One name for each input wire: `x`, `x[0]` for an entry of an array, or `p.x` for a field.
    pub fn input_names(&self) -> &[String] {
        &self.body().names
    }

    /// The same circuit with other names for its input wires, one for each.
    pub fn with_input_names(
        self,
        names: impl IntoIterator<Item: Into<String>>,
    ) -> Result<Self, EvalError> {
        let names: Vec<String> = names.into_iter().map(Into::into).collect();
        self.tape().check_input_count(names.len())?;
        let body = match self.storage {
            Storage::Static(body) => body().clone(),
            Storage::Shared(body) => Arc::unwrap_or_clone(body),
        };
        Ok(Self::stored(self.cost, Storage::Shared(Arc::new(Body { names, ..body }))))
    }

    /// All its cost measures.
    pub const fn cost(&self) -> Cost {
        self.cost
    }

    /// The number of operations.
    pub const fn size(&self) -> usize {
        self.cost.size
    }

    /// The number of products of two wires, divisions by a wire and selections.
    pub const fn nonscalar_size(&self) -> usize {
        self.cost.nonscalar_size
    }

    /// The most operations on a path to an output.
    pub const fn depth(&self) -> usize {
        self.cost.depth
    }

    /// The most nonscalar operations on a path to an output.
    pub const fn nonscalar_depth(&self) -> usize {
        self.cost.nonscalar_depth
    }

    /// A bound on the total degree of each output's numerator and denominator. It saturates.
    pub const fn degree_bound(&self) -> u64 {
        self.cost.degree_bound
    }
}

impl<I: Shape, O: Shape, K: Kind> Circuit<I, O, K> {
    /// Gives a tape a type, if the layouts are of the shapes `I` and `O` and have as many wires as
    /// the tape, and the kind allows its gates. The inputs are named `x`, or `x[0]`, `x[1]`, ….
    #[doc(hidden)]
    pub fn from_tape(tape: Tape, input: Layout, output: Layout) -> Result<Self, EvalError> {
        tape.check_input_count(input.wire_count())?;
        EvalError::check_length(tape.outputs().len(), output.wire_count())?;
        I::assemble(&input, &mut std::iter::repeat(())).ok_or(EvalError::WrongShape)?;
        O::assemble(&output, &mut std::iter::repeat(())).ok_or(EvalError::WrongShape)?;
        if (!K::DIVIDES && tape.divides()) || (!K::SELECTS && tape.selects()) {
            return Err(EvalError::WrongKind { kind: K::NAME });
        }
        let (cost, names) = (tape.cost(), I::wire_names(&input, "x"));
        Ok(Self::stored(cost, Storage::Shared(Arc::new(Body { tape, input, output, names }))))
    }

    /// Records what `program` does to inputs of this layout. It must branch on them with
    /// [`Ring::select`]: asking [`Ring::is_zero`] is an [`EvalError::UnrecordedZeroTest`].
    pub fn trace(
        input: Layout,
        program: impl FnOnce(&Builder, I::Of<Node>) -> Result<O::Of<Node>, EvalError>,
    ) -> Result<Self, EvalError> {
        let input_count = u32::try_from(input.wire_count()).map_err(|_| EvalError::TooLarge)?;
        let builder = Builder::new(input_count as usize);
        let inputs = I::assemble(&input, &mut builder.inputs().into_iter());
        let result = program(&builder, inputs.ok_or(EvalError::WrongShape)?);
        if builder.has_guessed() {
            return Err(EvalError::UnrecordedZeroTest);
        }
        let mut outputs = Vec::new();
        let output = O::flatten(&result?, &mut outputs);
        Self::from_tape(builder.tape(&outputs), input, output)
    }

    /// Its value at a point, in any ring.
    pub fn eval<R: Ring>(
        &self,
        ring: &R,
        point: &I::Of<R::Elem>,
    ) -> Result<O::Of<R::Elem>, EvalError> {
        let Body { tape, input, output, .. } = self.body();
        let mut inputs = Vec::with_capacity(tape.input_count());
        let layout = I::flatten(point, &mut inputs);
        tape.check_input_count(inputs.len())?;
        if layout != *input {
            return Err(EvalError::WrongShape);
        }
        O::assemble(output, &mut tape.eval(ring, &inputs)?.into_iter()).ok_or(EvalError::WrongShape)
    }
}

impl<I, O, K> Clone for Circuit<I, O, K> {
    fn clone(&self) -> Self {
        Self::stored(self.cost, self.storage.clone())
    }
}

impl<I, O, K> PartialEq for Circuit<I, O, K> {
    fn eq(&self, other: &Self) -> bool {
        self.body() == other.body()
    }
}

impl<I, O, K> Eq for Circuit<I, O, K> {}

/// As formulas, one for each output, after definitions of the parts that are used more than once.
/// That is the syntax of system files.
impl<I, O, K> fmt::Display for Circuit<I, O, K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::formula::write(formatter, self.tape(), self.input_names())
    }
}

impl<I, O, K> fmt::Debug for Circuit<I, O, K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Circuit"))
            .field("inputs", &self.input_names())
            .field("outputs", &self.tape().outputs().len())
            .field("cost", &self.cost)
            .finish_non_exhaustive()
    }
}
