//! The language's types.

use std::fmt;

/// A length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Dim {
    Known(usize),
    /// A const parameter of the program.
    Generic(syn::Ident),
    Dynamic,
}

impl Dim {
    fn join(&self, other: &Dim) -> Dim {
        if self == other { self.clone() } else { Dim::Dynamic }
    }
}

/// The type of an expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ty {
    /// An exact rational that depends on no wire: a size, an index or a constant.
    Number,
    /// A condition on numbers.
    Bool,
    Wire,
    /// A condition on wires, held as a wire that is zero when the condition is true.
    Test,
    List(Box<Ty>, Dim),
    Matrix(Dim, Dim),
    Tuple(Vec<Ty>),
}

impl Ty {
    pub const UNIT: Ty = Ty::Tuple(Vec::new());

    pub fn list(item: Ty, length: Dim) -> Ty {
        Ty::List(Box::new(item), length)
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Ty::Number | Ty::Wire)
    }

    pub fn is_vector(&self) -> bool {
        matches!(self, Ty::List(item, _) if item.is_scalar())
    }

    /// The type of an item and their number. A matrix's items are its rows.
    pub fn items(&self) -> Option<(Ty, &Dim)> {
        match self {
            Ty::List(item, length) => Some(((**item).clone(), length)),
            Ty::Matrix(rows, cols) => Some((Ty::list(Ty::Wire, cols.clone()), rows)),
            _ => None,
        }
    }

    /// The rows and columns of a matrix or of a list of vectors.
    pub fn grid(&self) -> Option<(Dim, Dim)> {
        match self.items()? {
            (Ty::List(entry, cols), rows) if entry.is_scalar() => Some((rows.clone(), cols)),
            _ => None,
        }
    }

    /// Whether `test` holds of this type or of one inside it.
    pub fn any(&self, test: &impl Fn(&Ty) -> bool) -> bool {
        test(self)
            || match self {
                Ty::List(item, _) => item.any(test),
                Ty::Tuple(parts) => parts.iter().any(|part| part.any(test)),
                _ => false,
            }
    }

    pub fn has_dynamic_length(&self) -> bool {
        self.any(&|ty| matches!(ty, Ty::List(_, Dim::Dynamic) | Ty::Matrix(..)))
    }

    /// Rewrites it from the inside out.
    pub fn map(&self, rewrite: &impl Fn(Ty) -> Ty) -> Ty {
        rewrite(match self {
            Ty::List(item, length) => Ty::list(item.map(rewrite), length.clone()),
            Ty::Tuple(parts) => Ty::Tuple(parts.iter().map(|part| part.map(rewrite)).collect()),
            other => other.clone(),
        })
    }

    /// The same shape, with everything that is known before the wires put on a wire.
    pub fn wired(&self) -> Ty {
        self.map(&|ty| match ty {
            Ty::Number => Ty::Wire,
            Ty::Bool => Ty::Test,
            other => other,
        })
    }

    /// The least type that both convert to.
    pub fn join(&self, other: &Ty) -> Option<Ty> {
        Some(match (self, other) {
            _ if self == other => self.clone(),
            (Ty::List(a, m), Ty::List(b, n)) => Ty::list(a.join(b)?, m.join(n)),
            (Ty::Matrix(..), _) | (_, Ty::Matrix(..)) => {
                let (a, b) = (self.grid()?, other.grid()?);
                Ty::Matrix(a.0.join(&b.0), a.1.join(&b.1))
            }
            (Ty::Tuple(a), Ty::Tuple(b)) if a.len() == b.len() => {
                Ty::Tuple(a.iter().zip(b).map(|(a, b)| a.join(b)).collect::<Option<_>>()?)
            }
            _ => return Some(self.wired()).filter(|wired| *wired == other.wired()),
        })
    }

    /// This shape, with wires wherever `value` has them, so that `value` can be assigned to it.
    pub fn promoted(&self, value: &Ty) -> Ty {
        match (self, value, value.items()) {
            (Ty::Number, Ty::Wire, _) | (Ty::Bool, Ty::Test, _) => value.clone(),
            (Ty::List(item, length), _, Some((given, _))) => {
                Ty::list(item.promoted(&given), length.clone())
            }
            (Ty::Tuple(a), Ty::Tuple(b), _) if a.len() == b.len() => {
                Ty::Tuple(a.iter().zip(b).map(|(a, b)| a.promoted(b)).collect())
            }
            _ => self.clone(),
        }
    }
}

impl fmt::Display for Dim {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Dim::Known(length) => write!(formatter, "{length}"),
            Dim::Generic(name) => write!(formatter, "{name}"),
            Dim::Dynamic => write!(formatter, "_"),
        }
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ty::Number => write!(formatter, "number"),
            Ty::Bool => write!(formatter, "bool"),
            Ty::Wire => write!(formatter, "Wire"),
            Ty::Test => write!(formatter, "zero test"),
            Ty::List(item, Dim::Dynamic) => write!(formatter, "Vec<{item}>"),
            Ty::List(item, length) => write!(formatter, "[{item}; {length}]"),
            Ty::Matrix(Dim::Dynamic, _) | Ty::Matrix(_, Dim::Dynamic) => {
                write!(formatter, "Matrix")
            }
            Ty::Matrix(rows, cols) => write!(formatter, "[[Wire; {cols}]; {rows}]"),
            Ty::Tuple(parts) => {
                let parts: Vec<_> = parts.iter().map(Ty::to_string).collect();
                write!(formatter, "({})", parts.join(", "))
            }
        }
    }
}
