//! Proposition 1 over any ring, once its choices are made.
//!
//! The last free variable `t` is set loose, which makes the variety a curve over the others. The
//! equation `f` vanishes above the zeros of `a_0(t) = det f`. For a function `g` on the curve, the
//! residues of `Tr(g df / f)` add up to the sum of `g` over the new points. So the power sums of any
//! linear form `u` are known, and with them its polynomial and the coordinates in terms of it. This
//! takes matrices of order `δ`, where §5.1.2 takes algebras of rank `d δ²`.

use slp_berkowitz::{Univariate, determinant, from_power_sums, trace_numerator};
use slp_core::rings::Series;
use slp_core::{Circuit, Layout, Matrix, Ring, Tape, Wire};
use slp_transform::TransformError;

use crate::kernels::*;
use crate::matrices::Homotheties;

type Result<T> = std::result::Result<T, TransformError>;
type Poly<R> = Vec<<R as Ring>::Elem>;

/// A resolution, and the equation that cuts it.
pub(crate) struct Cut<'a> {
    /// From the free variables to the coefficients of `q`, and then of each `w`.
    pub resolution: &'a Tape,
    /// That of `q`.
    pub degree: usize,
    pub equation: &'a Tape,
    /// Bézout's bound on the new degree.
    pub bound: usize,
    pub is_toric: bool,
}

/// What the paper finds in correct test sequences.
#[derive(Clone)]
pub(crate) struct Choices<E> {
    /// Each other free variable becomes `y + slope t`, which makes `a_0` monic in `t` (§5.1.1).
    pub slopes: Vec<E>,
    /// The coefficients of the new primitive element (§5.1.2).
    pub form: Vec<E>,
    /// The one first value of `t` to interpolate from. The discriminant must not vanish at it, nor
    /// at the next ones.
    pub start: Vec<E>,
}

/// The points `x[j] = w[j](T) / q'(T)` at the zeros of `q`.
pub(crate) struct Points<E> {
    pub q: Vec<E>,
    pub w: Vec<Vec<E>>,
    /// The degrees of `a_0`, of its squarefree part and of `q`. Only generic choices attain them all.
    pub degrees: [usize; 3],
}

impl Cut<'_> {
    /// The new points, where the free variables that remain have these values.
    pub fn points<R: Ring>(
        &self,
        ring: &R,
        free: &[R::Elem],
        choices: &Choices<R::Elem>,
    ) -> Result<Points<R::Elem>> {
        let curve = self.curve(ring, free, &choices.slopes)?;
        let sums = self.power_sums(ring, &curve, choices)?;
        let count = sums[0].len() - 1;
        let chi = from_power_sums(ring, &sums[0])?;
        let numerators = sums.iter().map(|sums| Ok(trace_numerator(ring, &sums[..count], &chi)?));
        self.cleaned(ring, chi.clone(), numerators.collect::<Result<_>>()?)
    }

    /// §5.1.1: the outputs of the resolution as polynomials in `t`, of degree at most `δ`.
    fn curve<R: Ring>(
        &self,
        ring: &R,
        free: &[R::Elem],
        slopes: &[R::Elem],
    ) -> Result<Vec<Poly<R>>> {
        let moved = free.iter().zip(slopes).map(|(y, slope)| vec![y.clone(), slope.clone()]);
        let line = Vec::from_iter(moved.chain([vec![ring.zero(), ring.one()]]));
        Ok(self.resolution.eval(&Series::new(ring, self.degree + 1), &line)?)
    }

    /// §5.1.2: the sums of `u^k` over the new points, with multiplicity, and then those of each
    /// `x[j] u^k`, for `k` up to their number.
    fn power_sums<R: Ring>(
        &self,
        ring: &R,
        curve: &[Poly<R>],
        choices: &Choices<R::Elem>,
    ) -> Result<Vec<Poly<R>>> {
        // Times `a_0`, each trace is a polynomial in `t` of less than twice its degree.
        let start = &choices.start[0];
        let nodes = (0..2 * self.bound).map(|k| ring.add(start, &ring.small(k as i64)));
        let samples = nodes.map(|t| self.sample(ring, curve, t, &choices.form));
        let (norms, traces): (Vec<_>, Vec<_>) = samples.collect::<Result<_>>()?;

        let norm = trimmed(ring, interpolate(ring, &norms, start)?);
        if norm.is_empty() {
            return Err(TransformError::NotRegular);
        }
        let sum = |j: usize, k: usize| -> Result<_> {
            if norm.len() == 1 {
                return Ok(ring.zero());
            }
            let values = Vec::from_iter(traces.iter().map(|at: &Vec<Poly<R>>| at[j][k].clone()));
            Ok(residues(ring, &interpolate(ring, &values, start)?, &norm)?)
        };
        (0..=choices.form.len()).map(|j| (0..norm.len()).map(|k| sum(j, k)).collect()).collect()
    }

    /// At one value of `t`: `a_0`, and the traces of `g u^k a_0 df / f` for `g = 1` and each `x[j]`.
    fn sample<R: Ring>(
        &self,
        ring: &R,
        curve: &[Poly<R>],
        t: R::Elem,
        form: &[R::Elem],
    ) -> Result<(R::Elem, Vec<Poly<R>>)> {
        // Series of two terms carry the derivative in `t` along.
        let dual = Series::new(ring, 2);
        let t = vec![t, ring.one()];
        let at_t =
            |p: &Poly<R>| value(&dual, &Vec::from_iter(p.iter().map(|c| vec![c.clone()])), &t);
        let values = curve.iter().map(at_t).collect::<std::result::Result<Vec<_>, _>>()?;
        let (q, w) = values.split_at(self.degree + 1);
        let scale = reciprocal(&dual, &derivative(&dual, q)?, q)?;
        let coordinate = |w| Ok(product(&dual, &homothety(&dual, w, q)?, &scale)?);
        let x = w.chunks(self.degree).map(coordinate).collect::<Result<Vec<_>>>()?;
        let f = self.equation.eval(&Homotheties { base: &dual, order: self.degree }, &x)?.remove(0);

        let term = |m: &Matrix<Poly<R>>, k: usize| m.map(|series| series[k].clone());
        let algebra = Homotheties { base: ring, order: self.degree };
        let x = Vec::from_iter(x.iter().map(|x| term(x, 0)));
        let form = Vec::from_iter(form.iter().map(|c| algebra.scalar(c)));
        let u = algebra.dot(form.iter().zip(&x));
        let weight = logarithmic_derivative(ring, &term(&f, 0), &term(&f, 1))?;
        let mut traces = Vec::new();
        for g in [algebra.one()].iter().chain(&x) {
            traces.push(moments(ring, &algebra.mul(g, &weight), &u, self.bound + 1)?);
        }
        Ok((determinant(ring, &term(&f, 0))?, traces))
    }

    /// §5.1.3: from the points `numerators[j + 1] / numerators[0]` at the zeros of `chi`, takes away
    /// the multiplicities, and in the toric case the points with a coordinate that is zero.
    fn cleaned<R: Ring>(
        &self,
        ring: &R,
        chi: Poly<R>,
        mut numerators: Vec<Poly<R>>,
    ) -> Result<Points<R::Elem>> {
        let repeated = gcd(ring, &chi, &numerators[0])?;
        let mut q = divide(ring, &chi, &repeated)?.0;
        for numerator in &mut numerators {
            *numerator = divide(ring, numerator, &repeated)?.0;
        }
        let distinct = q.len() - 1;
        let denominator = numerators.remove(0);
        for numerator in numerators.iter().filter(|_| self.is_toric) {
            q = divide(ring, &q, &gcd(ring, &q, numerator)?)?.0;
        }
        if q.len() < chi.len() {
            for w in &mut numerators {
                *w =
                    if q.len() == 1 { Vec::new() } else { renumerated(ring, w, &denominator, &q)? };
            }
        }
        Ok(Points { degrees: [chi.len() - 1, distinct, q.len() - 1], q, w: numerators })
    }
}

/// The monic gcd of a monic `p` and another polynomial, by the network of Lemma 3.
fn gcd<R: Ring>(ring: &R, p: &[R::Elem], other: &[R::Elem]) -> Result<Poly<R>> {
    // One determinant settles the usual case, where the network would compute every subresultant.
    if p.len() == 1 || !ring.is_zero(&determinant(ring, &homothety(ring, other, p)?)?) {
        return Ok(vec![ring.one()]);
    }
    let coefficients = [p, other].concat();
    let pair = Circuit::<Vec<Wire>, (Vec<Wire>, Vec<Wire>)>::trace(
        Layout::wires(coefficients.len()),
        |_, inputs| Ok((inputs[..p.len()].to_vec(), inputs[p.len()..].to_vec())),
    )?;
    Ok(monic(ring, &trimmed(ring, pair.gcd()?.eval(ring, &coefficients)?))?)
}

fn trimmed<R: Ring>(ring: &R, p: Poly<R>) -> Poly<R> {
    Series::trimmed(ring, p.len()).element(p)
}
