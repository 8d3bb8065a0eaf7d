//! Why an item could not be checked.

use syn::Error;

#[derive(Clone)]
pub enum Failure {
    Mistake(Error),
    /// It uses an item whose source must be fetched first.
    Unfetched(syn::Path, Sort),
    /// A splice has turned out to have more structure, so checking must start again.
    Reshaped,
}

/// What a path is used as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Program,
    Type,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Mistake(error)
    }
}

pub type Checked<T> = Result<T, Failure>;

pub fn fail<T>(span: proc_macro2::Span, message: impl std::fmt::Display) -> Checked<T> {
    Err(Error::new(span, message).into())
}

pub fn fail_on<T>(tokens: impl quote::ToTokens, message: impl std::fmt::Display) -> Checked<T> {
    Err(Error::new_spanned(tokens, message).into())
}
