//! The language's types.

use std::fmt;
use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::ToTokens;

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

/// What a struct has beside the types of its fields.
pub struct Record {
    /// `None` if it is just some fields of a Rust value.
    pub definition: Option<Definition>,
    pub members: Vec<syn::Member>,
}

pub struct Definition {
    /// Its entry in the library.
    pub identifier: String,
    pub path: TokenStream,
    /// Whether the path is just the struct's name, which may mean something else here.
    pub is_guessed: bool,
}

impl Record {
    pub fn position(&self, member: &syn::Member) -> Option<usize> {
        self.members.iter().position(|known| known == member)
    }

    /// A hash of the names of its fields, in their order. Every compiler must find the same.
    pub fn fingerprint(&self) -> u64 {
        let absorb = |hash: u64, byte: u8| hash.wrapping_mul(257).wrapping_add(byte.into());
        self.names().join(",").bytes().fold(0, absorb)
    }

    pub fn names(&self) -> Vec<String> {
        self.members.iter().map(|member| member.to_token_stream().to_string()).collect()
    }
}

impl PartialEq for Record {
    fn eq(&self, other: &Self) -> bool {
        let [a, b] =
            [self, other].map(|record| record.definition.as_ref().map(|known| &known.identifier));
        a == b && self.members == other.members
    }
}

impl Eq for Record {}

/// The type of an expression.
#[derive(Clone, PartialEq, Eq)]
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
    Struct(Rc<Record>, Vec<Ty>),
}

impl Ty {
    pub const UNIT: Ty = Ty::Tuple(Vec::new());
    pub const MATRIX: Ty = Ty::Matrix(Dim::Dynamic, Dim::Dynamic);

    /// A list of numbers of any length.
    pub fn vector() -> Ty {
        Ty::list(Ty::Number, Dim::Dynamic)
    }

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

    /// The types of the fields of a tuple or a struct.
    pub fn parts(&self) -> Option<&[Ty]> {
        match self {
            Ty::Tuple(parts) | Ty::Struct(_, parts) => Some(parts),
            _ => None,
        }
    }

    /// The same tuple or struct with fields of other types.
    pub fn with_parts(&self, parts: impl IntoIterator<Item = Ty>) -> Ty {
        match self {
            Ty::Struct(record, _) => Ty::Struct(record.clone(), parts.into_iter().collect()),
            _ => Ty::Tuple(parts.into_iter().collect()),
        }
    }

    /// The types of their fields in pairs, if both are the same struct or tuples of one length.
    pub fn paired<'a>(&'a self, other: &'a Ty) -> Option<impl Iterator<Item = (&'a Ty, &'a Ty)>> {
        match (self, other) {
            (Ty::Tuple(a), Ty::Tuple(b)) if a.len() == b.len() => Some(a.iter().zip(b)),
            (Ty::Struct(first, a), Ty::Struct(second, b)) if first == second => {
                Some(a.iter().zip(b))
            }
            _ => None,
        }
    }

    /// How Rust names a field of this tuple or struct.
    pub fn member(&self, position: usize) -> syn::Member {
        match self {
            Ty::Struct(record, _) => record.members[position].clone(),
            _ => position.into(),
        }
    }

    /// The number of wires, with an empty list counted as `least` and one of open length as 1.
    pub fn wire_count(&self, least: usize) -> usize {
        let count = match (self, self.parts()) {
            (Ty::List(item, Dim::Known(length)), _) => {
                item.wire_count(least).saturating_mul(*length)
            }
            (_, Some(parts)) => {
                parts.iter().map(|part| part.wire_count(least)).fold(0, usize::saturating_add)
            }
            _ => 1,
        };
        count.max(least)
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
                _ => self.parts().unwrap_or_default().iter().any(|part| part.any(test)),
            }
    }

    /// Whether it has a spliced struct or tuple of which only some fields are known.
    pub fn is_partial(&self) -> bool {
        self.any(&|ty| matches!(ty, Ty::Struct(record, _) if record.definition.is_none()))
    }

    pub fn has_dynamic_length(&self) -> bool {
        self.any(&|ty| matches!(ty, Ty::List(_, Dim::Dynamic) | Ty::Matrix(..)))
    }

    /// Rewrites it from the inside out.
    pub fn map(&self, rewrite: &impl Fn(Ty) -> Ty) -> Ty {
        rewrite(match self {
            Ty::List(item, length) => Ty::list(item.map(rewrite), length.clone()),
            Ty::Tuple(parts) | Ty::Struct(_, parts) => {
                self.with_parts(parts.iter().map(|part| part.map(rewrite)))
            }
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

    /// The same shape, with every length open but those that a struct declares.
    pub fn growable(&self) -> Ty {
        match self {
            Ty::List(item, _) => Ty::list(item.growable(), Dim::Dynamic),
            Ty::Matrix(..) => Ty::MATRIX,
            Ty::Tuple(parts) => Ty::Tuple(parts.iter().map(Ty::growable).collect()),
            other => other.clone(),
        }
    }

    /// With these lengths for a program's const parameters.
    pub fn instantiated(&self, names: &[syn::Ident], lengths: &[Dim]) -> Ty {
        self.map(&|ty| match ty {
            Ty::List(item, Dim::Generic(name)) => {
                let position = names.iter().position(|known| *known == name);
                Ty::List(item, lengths[position.expect("it is a parameter")].clone())
            }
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
            _ => match self.paired(other) {
                Some(pairs) => {
                    self.with_parts(pairs.map(|(a, b)| a.join(b)).collect::<Option<Vec<_>>>()?)
                }
                None => return Some(self.wired()).filter(|wired| *wired == other.wired()),
            },
        })
    }

    /// This shape, with wires wherever `value` has them, so that `value` can be assigned to it.
    pub fn promoted(&self, value: &Ty) -> Ty {
        match (self, value, value.items()) {
            (Ty::Number, Ty::Wire, _) | (Ty::Bool, Ty::Test, _) => value.clone(),
            (Ty::List(item, length), _, Some((given, _))) => {
                Ty::list(item.promoted(&given), length.clone())
            }
            _ => match self.paired(value) {
                Some(pairs) => self.with_parts(pairs.map(|(a, b)| a.promoted(b))),
                None => self.clone(),
            },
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
            Ty::Struct(record, _) => match &record.definition {
                Some(Definition { path, .. }) => {
                    write!(formatter, "{}", path.to_string().replace(' ', ""))
                }
                None => write!(formatter, "{{ {}, .. }}", record.names().join(", ")),
            },
            Ty::Tuple(parts) => {
                let parts: Vec<_> = parts.iter().map(Ty::to_string).collect();
                write!(formatter, "({})", parts.join(", "))
            }
        }
    }
}
