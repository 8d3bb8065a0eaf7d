//! A variety as a circuit in its free variables.

use num_traits::{One, Zero};
use slp_core::kind::DivisionFree;
use slp_core::rings::{Rationals, cleared};
use slp_core::{BigInt, BigRational, Builder, Circuit, Layout, Ring, Tape, Wire};
use slp_division::{Points, Scalars, Usage, small_points};
use slp_newton::Compression;
use slp_transform::{TransformError, check, retyped};

use crate::cut::Cut;

/// The base points tried before the equations are taken to be singular along a whole component.
/// The last ones are drawn from `±2^8`, far more than the degree of the bad ones.
const BASE_POINTS: usize = 72;

/// The coefficients of `q`, and those of `w[j]` for each variable, from the constant term up.
type Coefficients = (Vec<Wire>, Vec<Vec<Wire>>);

/// The solutions of some equations over Q, as a circuit in as many free linear forms as their
/// dimension.
///
/// At almost all values of the free forms, the solutions are the points `x[j] = w[j](T) / q'(T)` at
/// the zeros of `q`, each once, and `T` is the value of the primitive form. The polynomial `q` is
/// monic, and no coefficient has a larger degree than it.
#[derive(Clone, Debug)]
pub struct GeometricResolution {
    circuit: Circuit<Vec<Wire>, Coefficients>,
    degree: usize,
    free_forms: Vec<Vec<BigInt>>,
    primitive_form: Vec<BigInt>,
    equations: Vec<Tape>,
    is_toric: bool,
}

impl GeometricResolution {
    /// The whole space with so many variables, which are all free.
    pub fn affine(variables: usize) -> Self {
        let ring = Builder::new(variables);
        let tape = ring.tape(&[vec![ring.zero(), ring.one()], ring.inputs()].concat());
        let unit = |k| (0..variables).map(|j| u8::from(j == k).into()).collect();
        Self {
            circuit: Circuit::from_tape(tape, Layout::wires(variables), layout(1, variables))
                .expect("the layouts fit"),
            degree: 1,
            free_forms: (0..variables).map(unit).collect(),
            primitive_form: vec![BigInt::ZERO; variables],
            equations: Vec::new(),
            is_toric: false,
        }
    }

    /// The same, but each step drops the components on which a variable vanishes.
    pub fn toric(variables: usize) -> Self {
        Self { is_toric: true, ..Self::affine(variables) }
    }

    /// Its part where one more equation holds, which must vanish on none of its components
    /// (Proposition 1). The size grows by a factor that is polynomial in the degrees.
    ///
    /// The result is always the same one, and is wrong with probability below `2^-64`.
    pub fn step<I, K: DivisionFree>(
        &self,
        equation: &Circuit<I, Wire, K>,
    ) -> Result<Self, TransformError> {
        self.cut(equation.tape().clone(), equation.input_names())
    }

    /// A [step](Self::step) and a [compression](Self::compress) for each output in turn. Where an
    /// equation meets the variety with a multiplicity, the circuit stays as long as it is.
    pub fn steps<I, O, K: DivisionFree>(
        &self,
        equations: &Circuit<I, O, K>,
    ) -> Result<Self, TransformError> {
        let ring = Builder::new(equations.tape().input_count());
        let mut resolution = self.clone();
        for output in equations.tape().eval(&ring, &ring.inputs())? {
            let long = resolution.cut(ring.tape(&[output]), equations.input_names())?;
            resolution = match long.compress() {
                Err(TransformError::Singular) => long,
                short => short?,
            };
        }
        Ok(resolution)
    }

    /// The same resolution, made anew from one fibre and the equations, by Newton's method (Lemmas
    /// 1 and 2). For `n` variables, equations of size `L` and degree `δ`, its size is
    /// `O((n L + n^4 + δ) δ^4)`, whatever it was. No component may be multiple.
    pub fn compress(&self) -> Result<Self, TransformError> {
        if self.free_forms.is_empty() || self.degree == 0 {
            return Ok(self.clone());
        }
        let equations = self.with_free_forms()?;
        for base in small_points(self.free_forms.len()).take(BASE_POINTS) {
            let values = Vec::from_iter(base.iter().cloned().map(BigRational::from));
            let integers = cleared(self.circuit.tape().eval(&Rationals, &values)?.iter());
            let (q, w) = integers.split_at(self.degree + 1);
            let numerators = Vec::from_iter(w.chunks(self.degree).map(<[_]>::to_vec));
            let denominators = vec![BigInt::one(); numerators.len()];
            let compression = Compression {
                equations: &equations,
                base: &base,
                fibre: Points { q, numerators: &numerators, denominators: &denominators },
                form: &self.primitive_form,
            };
            let record = |scalars: &Scalars| compression.record(scalars);
            match Scalars::run(base.len(), &Zero::zero(), Usage::check, record)? {
                Err(TransformError::Singular) => {}
                tape => return self.clone().with_tape(tape?, self.circuit.input_names().to_vec()),
            }
        }
        Err(TransformError::Singular)
    }

    /// From the values of the free forms to the coefficients of `q` and of each `w[j]`, from the
    /// constant term up. A form that is one variable has its name, and any other ends in `_`.
    pub fn circuit(&self) -> &Circuit<Vec<Wire>, Coefficients> {
        &self.circuit
    }

    /// The degree of the variety and of `q`. It is 0 if there is no solution.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The coefficients of each free form.
    pub fn free_forms(&self) -> &[Vec<BigInt>] {
        &self.free_forms
    }

    /// The coefficients of the form whose value is `T`.
    pub fn primitive_form(&self) -> &[BigInt] {
        &self.primitive_form
    }

    fn cut(&self, equation: Tape, names: &[String]) -> Result<Self, TransformError> {
        check::count("inputs", self.primitive_form.len(), equation.input_count())?;
        if self.degree == 0 {
            return Ok(self.clone());
        }
        let mut next = self.clone();
        let loose = next.free_forms.pop().ok_or(TransformError::NotRegular)?;
        let degree = usize::try_from(equation.degree_bounds()[0]).unwrap_or(usize::MAX);
        let cut = Cut {
            resolution: self.circuit.tape(),
            degree: self.degree,
            equation: &equation,
            bound: self.degree.saturating_mul(degree.max(1)),
            is_toric: self.is_toric,
        };
        let step = cut.record(&loose)?;
        for (form, slope) in next.free_forms.iter_mut().zip(&step.choices.slopes) {
            form.iter_mut().zip(&loose).for_each(|(c, t)| *c -= slope * t);
        }
        next.primitive_form = step.choices.form;
        next.degree = step.degree;
        next.equations.push(equation);

        let name = |(form, name): (&Vec<BigInt>, &String)| {
            let is_variable = form.iter().filter(|c| !c.is_zero()).count() == 1;
            if is_variable { name.clone() } else { format!("{name}_") }
        };
        let names = next.free_forms.iter().zip(names).map(name).collect();
        next.with_tape(step.tape, names)
    }

    fn with_tape(self, tape: Tape, names: Vec<String>) -> Result<Self, TransformError> {
        let output = layout(self.degree, self.primitive_form.len());
        Ok(Self { circuit: retyped(tape, (Layout::wires(names.len()), names), output)?, ..self })
    }

    /// The square system that defines a fibre, in the values of the free forms and the variables.
    fn with_free_forms(&self) -> Result<Tape, TransformError> {
        let ring = Builder::new(self.free_forms.len() + self.primitive_form.len());
        let inputs = ring.inputs();
        let (values, x) = inputs.split_at(self.free_forms.len());
        let mut outputs = Vec::new();
        for (form, value) in self.free_forms.iter().zip(values) {
            let form = Vec::from_iter(form.iter().map(|c| ring.integer(c)));
            outputs.push(ring.sub(&ring.dot(form.iter().zip(x)), value));
        }
        for equation in &self.equations {
            outputs.extend(equation.eval(&ring, x)?);
        }
        Ok(ring.tape(&outputs))
    }
}

fn layout(degree: usize, variables: usize) -> Layout {
    let numerators = Layout::List(vec![Layout::wires(degree); variables]);
    Layout::List(vec![Layout::wires(degree + 1), numerators])
}
