//! Polynomials as lists of terms, over any ring.
//!
//! They are no [`Ring`](crate::Ring) themselves. Its operations can neither refuse a product that is
//! too large nor add in place, so a long sum would take quadratic time. A [`Sum`] does both.

mod expansion;
mod monomial;
mod polynomial;
mod sum;

pub use expansion::{Growth, expand, weighted_degree};
pub use monomial::{Exponents, Monomial, Powers};
pub use polynomial::{Sparse, write_term};
pub use sum::Sum;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rings::Rationals;
    use crate::{BigRational, Ring};

    fn polynomial(terms: &[(i64, [u32; 3])]) -> Sparse {
        Sum::of(&Rationals, terms.iter().map(|(c, m)| (Rationals.small(*c), m.to_vec()))).finish()
    }

    fn text(f: &Sparse) -> String {
        let mut text = String::new();
        f.write(&mut text, &["x", "y", "z"].map(String::from)).unwrap();
        text
    }

    #[test]
    fn terms_are_summed_and_put_in_grevlex_order() {
        let f = polynomial(&[(1, [1, 0, 1]), (2, [0; 3]), (-3, [0, 2, 0]), (-2, [0; 3])]);
        assert_eq!(text(&f), "-3*y^2 + x*z");
        assert_eq!(text(&polynomial(&[(0, [1, 0, 0])])), "0");
    }

    #[test]
    fn a_product_has_the_right_values_and_divides_back() {
        let f = polynomial(&[(2, [1, 0, 0]), (-1, [0, 3, 0]), (5, [0; 3])]);
        let g = polynomial(&[(1, [1, 1, 1]), (7, [2, 0, 0]), (-1, [0, 0, 4])]);
        let product = f.product(&Rationals, &g);
        let point = [2, -3, 5].map(|x| Rationals.small(x));
        let value = |f: &Sparse| -> BigRational { f.eval(&Rationals, &point).unwrap() };
        assert_eq!(value(&product), value(&f) * value(&g));
        assert_eq!(product.exact_quotient(&Rationals, &f), Some(g.clone()));
        assert_eq!(g.exact_quotient(&Rationals, &f), None);
    }

    #[test]
    fn the_last_variable_moves_into_the_coefficients_and_back() {
        let f = polynomial(&[(1, [1, 0, 0]), (4, [0, 1, 2]), (-1, [0, 1, 0])]);
        let nested = f.nested(&Rationals, 2);
        assert_eq!(nested.terms[1].0, [-1, 0, 4].map(|c| Rationals.small(c)));
        assert_eq!(text(&nested.flattened(&Rationals)), "x + 4*y*z^2 - y");
    }
}
