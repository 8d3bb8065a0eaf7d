//! The general transformers, as methods of circuits.

use slp_core::kind::{DivisionFree, SelectionFree};
use slp_core::{BigInt, Builder, Circuit, Constant, Kind, Layout, Matrix, Shape, Wire};

use crate::typed::{fresh_names, input_named, nested};
use crate::{
    Cleared, Expansion, Feeds, Nests, Sealed, TransformError, agreement, agreement_over, check,
    denominators, depth, derivatives, expansion, homogeneous, retyped, substitute, substitution,
    vanishing, vanishing_over, with_same_inputs,
};

type Outcome<T> = Result<T, TransformError>;
type Fractions<I, O> = Cleared<Circuit<I, O>, Circuit<I, Vec<Wire>>>;

/// Transformers that apply to circuits of any shape.
///
/// In the bounds, `L` is the circuit's nonscalar size, `n` its number of inputs and `m` of outputs.
pub trait Transform<I: Shape, O: Shape, K: Kind>: Sealed {
    /// The same gates with the wires grouped otherwise, in the same order. Each new shape is the
    /// old one, one of fixed size, or `Vec<Wire>`.
    fn reshape<J: Shape, P: Shape>(&self) -> Outcome<Circuit<J, P, K>>;

    /// This circuit applied to the outputs of `inner`. Sizes and depths at most add up.
    fn compose<H: Shape, M: Feeds<I>, J: Kind>(
        &self,
        inner: &Circuit<H, M, J>,
    ) -> Outcome<Circuit<H, O, K::With<J>>>;

    /// Fixes the named inputs, at integers, fractions or floats. The others keep their order. No size or depth grows.
    fn specialize<T: Constant>(&self, values: &[(&str, T)]) -> Outcome<Circuit<Vec<Wire>, O, K>>;

    /// The circuit at `matrix * x + shift`. The nonscalar size and depth do not grow.
    fn change_variables<T: Constant>(
        &self,
        matrix: impl Into<Matrix<T>>,
        shift: &[T],
    ) -> Outcome<Circuit<I, O, K>>;

    /// The partial derivatives of the only output, in the shape of the inputs. For a circuit
    /// that does not both divide and select, the nonscalar size is at most `3 L`.
    fn gradient(&self) -> Outcome<Circuit<I, I, K>>
    where
        O: Scalar;

    /// Each output's gradient in its place, with nonscalar size at most `(2 m + 1) L` under the
    /// condition of [`gradient`](Self::gradient).
    fn jacobian(&self) -> Outcome<Circuit<I, O::Nested, K>>
    where
        O: Nests<I>;

    /// For each output `f`, polynomials `d_i(x, y)` with `f(x) - f(y) = Σ (x_i - y_i) d_i`, where
    /// `d_i` depends on `y_0, …, y_i` and `x_i, …`. The nonscalar size is at most `(3 n + 1) L`.
    fn divided_differences(&self) -> Outcome<Circuit<(I, I), O::Nested>>
    where
        O: Nests<I>,
        K: DivisionFree;

    /// `h^d f(x / h)` for each output `f`, where `d` is its exact degree and `h` a new first input.
    ///
    /// Unless the leading terms cancel, each sum costs at most `2 log2(d) + 1` more products.
    fn homogenize(&self) -> Outcome<Circuit<(Wire, I), O>>
    where
        K: DivisionFree;

    /// The outputs' homogeneous parts of degree 0 to `degree`. With `d` for the degree, the
    /// nonscalar size is at most `L d (d - 1) / 2`, and the nonscalar depth does not grow.
    fn homogeneous_parts(&self, degree: usize) -> Outcome<Circuit<I, Vec<O>>>
    where
        K: DivisionFree;

    /// Each output's coefficients in the named input, from the constant term to the last that is
    /// not identically zero, as functions of the other inputs. For a degree bound `d`, the
    /// nonscalar size is at most `L (d + 2)^2 / 4`.
    fn coefficients(&self, name: &str) -> Outcome<Circuit<Vec<Wire>, O::Nested>>
    where
        O: Nests<Vec<Wire>>,
        K: DivisionFree;

    /// Each output as a list of terms, unless a gate has more than `term_limit` of them.
    fn monomials(&self, term_limit: usize) -> Outcome<O::Of<Expansion>>
    where
        K: DivisionFree;

    /// The circuit that sums those [`monomials`](Self::monomials).
    fn expand(&self, term_limit: usize) -> Outcome<Circuit<I, O>>
    where
        K: DivisionFree;

    /// Numerators, denominators, and the polynomials that must not vanish. Each of the three has
    /// at most 4 times the size and twice the depth.
    fn clear_denominators(&self) -> Outcome<Fractions<I, O>>
    where
        K: SelectionFree;

    /// The same polynomials with nonscalar depth at most `2 ⌈log2 d⌉`, for a degree bound `d`. A
    /// size of `s` becomes `O((s d^2)^3)`, and the depth `O(log d log(s d))`.
    fn reduce_depth(&self) -> Outcome<Circuit<I, O>>
    where
        K: DivisionFree;

    /// Whether both compute the same rational functions over Q. `false` is certain; `true` is
    /// wrong with probability below `2^-100`, whatever the circuits.
    fn is_identical_to<J: SelectionFree>(&self, other: &Circuit<I, O, J>) -> Outcome<bool>
    where
        K: SelectionFree;

    /// Whether all outputs are zero, as sure as [`is_identical_to`](Self::is_identical_to).
    fn is_identically_zero(&self) -> Outcome<bool>
    where
        K: SelectionFree;

    /// [`is_identical_to`](Self::is_identical_to) over the field of a prime, and as sure however
    /// small that is. It compares formulas and not values, so `x^p` differs from `x`.
    fn is_identical_modulo<J: SelectionFree>(
        &self,
        other: &Circuit<I, O, J>,
        prime: impl Into<BigInt>,
    ) -> Outcome<bool>
    where
        K: SelectionFree;

    /// Whether all outputs are zero, as [`is_identical_modulo`](Self::is_identical_modulo) decides.
    fn is_identically_zero_modulo(&self, prime: impl Into<BigInt>) -> Outcome<bool>
    where
        K: SelectionFree;
}

/// The shapes of exactly one wire.
#[diagnostic::on_unimplemented(
    message = "a gradient needs one output, but the outputs have the shape `{Self}`",
    note = "`jacobian` gives the gradient of each output"
)]
pub trait Scalar: Shape {}
#[diagnostic::do_not_recommend]
impl Scalar for Wire {}
#[diagnostic::do_not_recommend]
impl Scalar for [Wire; 1] {}

/// The layout of shape `S` for these wires, preferring their present one.
fn regrouped<S: Shape>(old: &Layout) -> Layout {
    match S::assemble(old, &mut std::iter::repeat(())) {
        Some(_) => old.clone(),
        None => S::fixed_layout().unwrap_or_else(|| Layout::wires(old.wire_count())),
    }
}

fn listed(names: Vec<String>) -> (Layout, Vec<String>) {
    (Layout::wires(names.len()), names)
}

fn check_layouts(expected: &Layout, found: &Layout) -> Outcome<()> {
    check::count("wires", expected.wire_count(), found.wire_count())?;
    if expected == found { Ok(()) } else { Err(TransformError::Shape) }
}

impl<I: Shape, O: Shape, K: Kind> Transform<I, O, K> for Circuit<I, O, K> {
    fn reshape<J: Shape, P: Shape>(&self) -> Outcome<Circuit<J, P, K>> {
        let inputs = (regrouped::<J>(self.input_layout()), self.input_names().to_vec());
        retyped(self.tape().clone(), inputs, regrouped::<P>(self.output_layout()))
    }

    fn compose<H: Shape, M: Feeds<I>, J: Kind>(
        &self,
        inner: &Circuit<H, M, J>,
    ) -> Outcome<Circuit<H, O, K::With<J>>> {
        check_layouts(self.input_layout(), inner.output_layout())?;
        let ring = Builder::new(inner.tape().input_count());
        let outputs = substitute(&ring, self.tape(), &inner.tape().eval(&ring, &ring.inputs())?)?;
        with_same_inputs(inner, ring.tape(&outputs), self.output_layout().clone())
    }

    fn specialize<T: Constant>(&self, values: &[(&str, T)]) -> Outcome<Circuit<Vec<Wire>, O, K>> {
        let names = self.input_names();
        let mut fixed = vec![None; names.len()];
        for (name, value) in values {
            if fixed[input_named(names, name)?].replace(value.to_exact()?).is_some() {
                return Err(TransformError::InputName((*name).to_owned()));
            }
        }
        let free = names.iter().zip(&fixed).filter(|(_, value)| value.is_none());
        let inputs = listed(free.map(|(name, _)| name.clone()).collect());
        retyped(
            substitution::specialize(self.tape(), &fixed)?,
            inputs,
            self.output_layout().clone(),
        )
    }

    fn change_variables<T: Constant>(
        &self,
        matrix: impl Into<Matrix<T>>,
        shift: &[T],
    ) -> Outcome<Circuit<I, O, K>> {
        let tape = substitution::change_variables(self.tape(), &matrix.into(), shift)?;
        with_same_inputs(self, tape, self.output_layout().clone())
    }

    fn gradient(&self) -> Outcome<Circuit<I, I, K>>
    where
        O: Scalar,
    {
        with_same_inputs(self, derivatives::jacobian(self.tape())?, self.input_layout().clone())
    }

    fn jacobian(&self) -> Outcome<Circuit<I, O::Nested, K>>
    where
        O: Nests<I>,
    {
        let tape = derivatives::jacobian(self.tape())?;
        with_same_inputs(
            self,
            tape,
            nested(self.output_layout(), &mut || self.input_layout().clone()),
        )
    }

    fn divided_differences(&self) -> Outcome<Circuit<(I, I), O::Nested>>
    where
        O: Nests<I>,
    {
        let (input, names) = (self.input_layout(), self.input_names());
        let names = [names.to_vec(), fresh_names(names.to_vec(), names)].concat();
        retyped(
            derivatives::divided_differences(self.tape())?,
            (Layout::List(vec![input.clone(); 2]), names),
            nested(self.output_layout(), &mut || input.clone()),
        )
    }

    fn homogenize(&self) -> Outcome<Circuit<(Wire, I), O>> {
        let layout = Layout::List(vec![Layout::Wire, self.input_layout().clone()]);
        let mut names = fresh_names(vec!["h".to_owned()], self.input_names());
        names.extend_from_slice(self.input_names());
        let tape = homogeneous::homogenize(self.tape())?;
        retyped(tape, (layout, names), self.output_layout().clone())
    }

    fn homogeneous_parts(&self, degree: usize) -> Outcome<Circuit<I, Vec<O>>> {
        let tape = homogeneous::parts(self.tape(), degree)?;
        with_same_inputs(self, tape, Layout::List(vec![self.output_layout().clone(); degree + 1]))
    }

    fn coefficients(&self, name: &str) -> Outcome<Circuit<Vec<Wire>, O::Nested>>
    where
        O: Nests<Vec<Wire>>,
    {
        let mut names = self.input_names().to_vec();
        let input = input_named(&names, name)?;
        names.remove(input);
        let (tape, lengths) = homogeneous::coefficients(self.tape(), input)?;
        let mut lengths = lengths.into_iter();
        let layout =
            nested(self.output_layout(), &mut || Layout::wires(lengths.next().unwrap_or(0)));
        retyped(tape, listed(names), layout)
    }

    fn monomials(&self, term_limit: usize) -> Outcome<O::Of<Expansion>> {
        let outputs = expansion::expand(self.tape(), self.input_names(), term_limit)?;
        O::assemble(self.output_layout(), &mut outputs.into_iter()).ok_or(TransformError::Shape)
    }

    fn expand(&self, term_limit: usize) -> Outcome<Circuit<I, O>> {
        let expansions = expansion::expand(self.tape(), self.input_names(), term_limit)?;
        let ring = Builder::new(self.tape().input_count());
        let inputs = ring.inputs();
        let outputs: Vec<_> = expansions.iter().map(|sum| sum.record(&ring, &inputs)).collect();
        with_same_inputs(self, ring.tape(&outputs), self.output_layout().clone())
    }

    fn clear_denominators(&self) -> Outcome<Fractions<I, O>> {
        let Cleared { numerators, denominators, nonzero } =
            denominators::clear_denominators(self.tape());
        let conditions = Layout::wires(nonzero.outputs().len());
        Ok(Cleared {
            numerators: with_same_inputs(self, numerators, self.output_layout().clone())?,
            denominators: with_same_inputs(self, denominators, self.output_layout().clone())?,
            nonzero: with_same_inputs(self, nonzero, conditions)?,
        })
    }

    fn reduce_depth(&self) -> Outcome<Circuit<I, O>> {
        with_same_inputs(self, depth::reduce_depth(self.tape())?, self.output_layout().clone())
    }

    fn is_identical_to<J: SelectionFree>(&self, other: &Circuit<I, O, J>) -> Outcome<bool> {
        check_layouts(self.input_layout(), other.input_layout())?;
        check_layouts(self.output_layout(), other.output_layout())?;
        Ok(!agreement(self.tape(), other.tape())?.contains(&false))
    }

    fn is_identically_zero(&self) -> Outcome<bool> {
        Ok(!vanishing(self.tape())?.contains(&false))
    }

    fn is_identical_modulo<J: SelectionFree>(
        &self,
        other: &Circuit<I, O, J>,
        prime: impl Into<BigInt>,
    ) -> Outcome<bool> {
        check_layouts(self.input_layout(), other.input_layout())?;
        check_layouts(self.output_layout(), other.output_layout())?;
        let prime = check::prime(prime.into())?;
        Ok(!agreement_over(self.tape(), other.tape(), &prime)?.contains(&false))
    }

    fn is_identically_zero_modulo(&self, prime: impl Into<BigInt>) -> Outcome<bool> {
        Ok(!vanishing_over(self.tape(), &check::prime(prime.into())?)?.contains(&false))
    }
}
