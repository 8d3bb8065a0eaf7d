//! Rust's operators on expressions.

use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use slp_core::{BigInt, BigRational, Constant};

use super::{Expr, Operation};

impl<T: Constant> From<T> for Expr {
    fn from(value: T) -> Self {
        Self::new(Operation::Constant(value.to_exact()), [])
    }
}

impl From<&Expr> for Expr {
    fn from(expression: &Expr) -> Self {
        expression.clone()
    }
}

macro_rules! operators {
    ($($Trait:ident $method:ident $Assign:ident $assign:ident,)*) => {$(
        operators!(@one $Trait $method [T: Into<Expr>] Expr, T);
        operators!(@one $Trait $method [T: Into<Expr>] &Expr, T);
        // With a second type of integer or of float, `(2 * &x).pow(3)` would need an annotation.
        operators!(@left $Trait $method i64, f64, BigInt, &BigInt, BigRational, &BigRational);

        impl<T: Into<Expr>> $Assign<T> for Expr {
            fn $assign(&mut self, right: T) {
                *self = $Trait::$method(&*self, right);
            }
        }
    )*};
    (@left $Trait:ident $method:ident $($left:ty),*) => {$(
        operators!(@one $Trait $method [] $left, Expr);
        operators!(@one $Trait $method [] $left, &Expr);
    )*};
    (@one $Trait:ident $method:ident [$($generics:tt)*] $left:ty, $right:ty) => {
        impl<$($generics)*> $Trait<$right> for $left {
            type Output = Expr;

            fn $method(self, right: $right) -> Expr {
                Expr::new(Operation::$Trait, [self.into(), right.into()])
            }
        }
    };
}

operators! {
    Add add AddAssign add_assign,
    Sub sub SubAssign sub_assign,
    Mul mul MulAssign mul_assign,
    Div div DivAssign div_assign,
}

impl Neg for Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        Self::new(Operation::Neg, [self])
    }
}

impl Neg for &Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        -self.clone()
    }
}

impl<T: Into<Expr>> Sum<T> for Expr {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(0.into(), Add::add)
    }
}

impl<T: Into<Expr>> Product<T> for Expr {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        factors.fold(1.into(), Mul::mul)
    }
}
