//! The ring `k[x][z_1, …, z_n]`, where a power of each `z` may equal a polynomial of lower degree.

use slp_arith::{Field, Poly, parallel_map};
use slp_run::{Context, Result};

use crate::form::Form;
use crate::nested::Nested;
use crate::program::{Program, Terms};

/// From this depth on, a part is large enough to be worth another thread.
const PARALLEL_DEPTH: usize = 4;

/// `z^degree = tail`. The tail's outermost variable is `z`.
#[derive(Debug)]
pub(crate) struct Level<E> {
    pub degree: usize,
    pub tail: Nested<E>,
}

pub(crate) struct Quotient<'a, F: Field> {
    pub field: &'a F,
    /// The relations of the first few `z`. The others are free.
    pub levels: Vec<Level<F::Elem>>,
}

/// A monomial stays a list of exponents for as long as it can, so that an expanded polynomial is
/// read in linear time.
enum Value<E> {
    Monomial(Vec<usize>),
    Dense(Nested<E>),
}

impl<'a, F: Field> Quotient<'a, F> {
    pub fn free(field: &'a F) -> Self {
        Self { field, levels: Vec::new() }
    }

    /// Some forms of a program in one unknown.
    pub fn rows(
        program: &Program<'a, F>,
        forms: &[Form<F::Elem>],
        context: &Context,
    ) -> Result<Vec<Poly<F>>> {
        let values = Self::free(program.field).expand(program, forms, &[0], context)?;
        Ok(values.into_iter().map(|value| value.row).collect())
    }

    /// Some forms in this ring. `order` lists the unknowns that they read: `x`, and then each `z`.
    pub fn expand(
        &self,
        program: &Program<F>,
        forms: &[Form<F::Elem>],
        order: &[usize],
        context: &Context,
    ) -> Result<Vec<Nested<F::Elem>>> {
        let (field, depth, one) = (self.field, order.len() - 1, self.field.one());
        let input = |node| Value::Monomial(order.iter().map(|&j| usize::from(j == node)).collect());
        let sum = |terms: Terms<F::Elem, Value<F::Elem>>| {
            let mut sum = Nested::default();
            for (c, value) in terms.into_iter().rev() {
                match value {
                    Value::Monomial(exponents) => {
                        let cells = exponents.iter().map(|&power| power as f64).sum::<f64>();
                        context.reserve(cells * size_of_val(&sum) as f64)?;
                        sum.add_term(field, c, exponents);
                    }
                    Value::Dense(value) => sum.add_scaled(field, value, c),
                }
            }
            self.reduce(&mut sum, depth, context).map(|()| sum)
        };
        let product = |a: &Value<F::Elem>, b: &Value<F::Elem>| {
            if let (Value::Monomial(a), Value::Monomial(b)) = (a, b) {
                let exponents = Vec::from_iter(a.iter().zip(b).map(|(a, b)| a.saturating_add(*b)));
                if exponents[1..]
                    .iter()
                    .zip(&self.levels)
                    .all(|(&power, level)| power <= level.degree)
                {
                    return Ok(Value::Monomial(exponents));
                }
            }
            let mut made = [Nested::default(), Nested::default()];
            for (dense, factor) in made.iter_mut().zip([a, b]) {
                if let Value::Monomial(_) = factor {
                    *dense = sum(vec![(&one, factor)])?;
                }
            }
            let [a, b] = [(a, &made[0]), (b, &made[1])].map(|(factor, made)| match factor {
                Value::Dense(own) => own,
                Value::Monomial(_) => made,
            });
            self.dot(&[(a, b)], depth, context).map(Value::Dense)
        };
        let inputs = (0..=program.one()).map(input);
        let values =
            program.try_fold(forms, inputs, |terms| sum(terms).map(Value::Dense), product)?;
        let dense = |value| if let Value::Dense(value) = value { Some(value) } else { None };
        Ok(values.into_iter().filter_map(dense).collect())
    }

    /// A sum of products, with one reduction.
    #[expect(clippy::type_complexity)]
    pub fn dot(
        &self,
        pairs: &[(&Nested<F::Elem>, &Nested<F::Elem>)],
        depth: usize,
        context: &Context,
    ) -> Result<Nested<F::Elem>> {
        let mut sum = Nested::default();
        sum.add_products(self.field, pairs, depth, context)?;
        self.reduce(&mut sum, depth, context).map(|()| sum)
    }

    /// Brings the degree in each `z` below that of its relation, from the outermost down.
    pub fn reduce(
        &self,
        value: &mut Nested<F::Elem>,
        depth: usize,
        context: &Context,
    ) -> Result<()> {
        if depth == 0 || self.levels.is_empty() {
            value.trim(self.field);
            return Ok(());
        }
        let reduce_all = |parts: &mut [Nested<F::Elem>]| {
            let reduce = |part: &mut _| self.reduce(part, depth - 1, context);
            match depth {
                ..PARALLEL_DEPTH => parts.iter_mut().try_for_each(reduce),
                _ => parallel_map(parts, 1, reduce).into_iter().collect(),
            }
        };
        if let Some(Level { degree, tail }) = self.levels.get(depth - 1) {
            while value.parts.len() > *degree {
                // As many of the highest powers as the tail cannot reach go down together.
                let start =
                    (value.parts.len() + tail.parts.len()).saturating_sub(degree + 1).max(*degree);
                let mut top = Nested::of_parts(value.parts.split_off(start));
                reduce_all(&mut top.parts)?;
                let mut below = Nested::of_parts(value.parts.split_off(start - degree));
                below.add_products(self.field, &[(&top, tail)], depth, context)?;
                value.parts.append(&mut below.parts);
            }
        }
        reduce_all(&mut value.parts)?;
        while value.parts.pop_if(|part| part.is_zero()).is_some() {}
        Ok(())
    }
}
