//! How a circuit's wires are grouped: in its type, and with all lengths at run time.

use crate::sealed::Sealed;
use crate::{Matrix, Wire};

const CHECKED: &str = "a circuit's layouts are of its shapes";

/// A shape with all its lengths.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Layout {
    /// One wire.
    Wire,
    /// An array, a `Vec` or a tuple.
    List(Vec<Layout>),
    /// A [`Matrix`] with so many rows and columns.
    Matrix(usize, usize),
}

impl Layout {
    /// A list of so many wires.
    pub fn wires(count: usize) -> Self {
        Self::List(vec![Self::Wire; count])
    }

    /// How many wires it holds.
    pub fn wire_count(&self) -> usize {
        match self {
            Self::Wire => 1,
            Self::List(parts) => parts.iter().map(Self::wire_count).fold(0, usize::saturating_add),
            Self::Matrix(rows, cols) => rows.saturating_mul(*cols),
        }
    }

    /// The names of the wires of a value called `name`: `x`, or `x[0]`, `x[1]` and so on.
    pub fn wire_names(&self, name: &str) -> Vec<String> {
        match self {
            Self::Wire => vec![name.to_owned()],
            Self::List(_) => part_names(self, name, std::iter::repeat(Self::wire_names as Namer)),
            Self::Matrix(rows, cols) => {
                Matrix::from_fn(*rows, *cols, |i, j| format!("{name}[{i}][{j}]")).into_entries()
            }
        }
    }

    #[inline]
    pub(crate) fn parts(&self) -> Option<&[Layout]> {
        match self {
            Self::List(parts) => Some(parts),
            _ => None,
        }
    }
}

/// [`Wire`], [`Matrix`], a struct from `slp!`, or an array, `Vec` or tuple (of up to 12) of shapes.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the shape of a circuit's inputs or outputs",
    note = "a shape is `Wire`, `Matrix`, or an array, `Vec` or tuple of shapes"
)]
pub trait Shape: Sealed + 'static {
    /// A value of this shape with a `T` on each wire: `[Wire; 2]` gives `[T; 2]`.
    type Of<T>;

    /// Appends a value's wires in order, a matrix's by rows, and returns its layout.
    #[doc(hidden)]
    fn flatten<T: Clone>(value: &Self::Of<T>, wires: &mut Vec<T>) -> Layout;

    /// Undoes [`Shape::flatten`]. `None` if the layout is not of this shape or the wires run out.
    #[doc(hidden)]
    fn assemble<T>(layout: &Layout, wires: &mut impl Iterator<Item = T>) -> Option<Self::Of<T>>;

    /// The only layout of this shape, or `None` if it has a run-time length.
    #[doc(hidden)]
    fn fixed_layout() -> Option<Layout>;

    /// [`Layout::wire_names`], but with the names of fields: `pose.x`.
    #[doc(hidden)]
    fn wire_names(layout: &Layout, name: &str) -> Vec<String> {
        layout.wire_names(name)
    }

    /// How many wires it has, for a wire and for nested arrays of them. The two methods below then
    /// ignore the layout, and compile to a plain copy.
    #[doc(hidden)]
    const ARRAY_WIRES: Option<usize> = None;

    /// Visits a value's wires in order, and is `false` if its lengths are not those of the layout,
    /// which must be of this shape.
    #[doc(hidden)]
    fn each_wire<T: Clone>(
        value: &Self::Of<T>,
        layout: &Layout,
        visit: &mut impl FnMut(&T),
    ) -> bool;

    /// [`Shape::assemble`] for a layout that is known to be of this shape. Override it so as to
    /// allocate only what the value owns.
    #[doc(hidden)]
    fn filled<T>(layout: &Layout, next: &mut impl FnMut() -> T) -> Self::Of<T> {
        Self::assemble(layout, &mut std::iter::repeat_with(next)).expect(CHECKED)
    }
}

impl Sealed for Wire {}
impl Shape for Wire {
    type Of<T> = T;

    const ARRAY_WIRES: Option<usize> = Some(1);

    fn flatten<T: Clone>(value: &T, wires: &mut Vec<T>) -> Layout {
        wires.push(value.clone());
        Layout::Wire
    }

    fn assemble<T>(layout: &Layout, wires: &mut impl Iterator<Item = T>) -> Option<T> {
        wires.next().filter(|_| *layout == Layout::Wire)
    }

    fn fixed_layout() -> Option<Layout> {
        Some(Layout::Wire)
    }

    #[inline]
    fn each_wire<T: Clone>(value: &T, _: &Layout, visit: &mut impl FnMut(&T)) -> bool {
        visit(value);
        true
    }

    #[inline]
    fn filled<T>(_: &Layout, next: &mut impl FnMut() -> T) -> T {
        next()
    }
}

impl Sealed for Matrix {}
impl Shape for Matrix {
    type Of<T> = Matrix<T>;

    fn flatten<T: Clone>(value: &Matrix<T>, wires: &mut Vec<T>) -> Layout {
        wires.extend_from_slice(value.entries());
        Layout::Matrix(value.rows(), value.cols())
    }

    fn assemble<T>(layout: &Layout, wires: &mut impl Iterator<Item = T>) -> Option<Matrix<T>> {
        let &Layout::Matrix(rows, cols) = layout else { return None };
        Matrix::new(rows, cols, wires.take(layout.wire_count()).collect())
    }

    fn fixed_layout() -> Option<Layout> {
        None
    }

    fn each_wire<T: Clone>(value: &Matrix<T>, layout: &Layout, visit: &mut impl FnMut(&T)) -> bool {
        value.entries().iter().for_each(visit);
        *layout == Layout::Matrix(value.rows(), value.cols())
    }
}

#[inline]
fn each_wire_of_list<S: Shape, T: Clone>(
    items: &[S::Of<T>],
    layout: &Layout,
    visit: &mut impl FnMut(&T),
) -> bool {
    let parts = layout.parts().expect(CHECKED);
    parts.len() == items.len()
        && items.iter().zip(parts).all(|(item, part)| S::each_wire(item, part, visit))
}

fn flatten_list<S: Shape, T: Clone>(items: &[S::Of<T>], wires: &mut Vec<T>) -> Layout {
    Layout::List(items.iter().map(|item| S::flatten(item, wires)).collect())
}

/// The [`Shape::wire_names`] of some shape.
pub(crate) type Namer = fn(&Layout, &str) -> Vec<String>;

fn part_names(layout: &Layout, name: &str, namers: impl IntoIterator<Item = Namer>) -> Vec<String> {
    let parts = layout.parts().unwrap_or_default().iter().zip(namers).enumerate();
    parts.flat_map(|(index, (part, namer))| namer(part, &format!("{name}[{index}]"))).collect()
}

impl<S: Shape> Sealed for Vec<S> {}
impl<S: Shape> Shape for Vec<S> {
    type Of<T> = Vec<S::Of<T>>;

    fn flatten<T: Clone>(value: &Self::Of<T>, wires: &mut Vec<T>) -> Layout {
        flatten_list::<S, T>(value, wires)
    }

    fn assemble<T>(layout: &Layout, wires: &mut impl Iterator<Item = T>) -> Option<Self::Of<T>> {
        layout.parts()?.iter().map(|part| S::assemble(part, wires)).collect()
    }

    fn wire_names(layout: &Layout, name: &str) -> Vec<String> {
        part_names(layout, name, std::iter::repeat(S::wire_names as Namer))
    }

    fn fixed_layout() -> Option<Layout> {
        None
    }

    #[inline]
    fn each_wire<T: Clone>(
        value: &Self::Of<T>,
        layout: &Layout,
        visit: &mut impl FnMut(&T),
    ) -> bool {
        each_wire_of_list::<S, T>(value, layout, visit)
    }

    fn filled<T>(layout: &Layout, next: &mut impl FnMut() -> T) -> Self::Of<T> {
        layout.parts().expect(CHECKED).iter().map(|part| S::filled(part, next)).collect()
    }
}

impl<S: Shape, const N: usize> Sealed for [S; N] {}
impl<S: Shape, const N: usize> Shape for [S; N] {
    type Of<T> = [S::Of<T>; N];

    const ARRAY_WIRES: Option<usize> = match S::ARRAY_WIRES {
        Some(count) => count.checked_mul(N),
        None => None,
    };

    fn flatten<T: Clone>(value: &Self::Of<T>, wires: &mut Vec<T>) -> Layout {
        flatten_list::<S, T>(value, wires)
    }

    fn assemble<T>(layout: &Layout, wires: &mut impl Iterator<Item = T>) -> Option<Self::Of<T>> {
        Vec::<S>::assemble(layout, wires)?.try_into().ok()
    }

    fn wire_names(layout: &Layout, name: &str) -> Vec<String> {
        Vec::<S>::wire_names(layout, name)
    }

    fn fixed_layout() -> Option<Layout> {
        Some(Layout::List(vec![S::fixed_layout()?; N]))
    }

    #[inline]
    fn each_wire<T: Clone>(
        value: &Self::Of<T>,
        layout: &Layout,
        visit: &mut impl FnMut(&T),
    ) -> bool {
        if Self::ARRAY_WIRES.is_some() {
            return value.iter().all(|item| S::each_wire(item, layout, visit));
        }
        each_wire_of_list::<S, T>(value, layout, visit)
    }

    #[inline]
    fn filled<T>(layout: &Layout, next: &mut impl FnMut() -> T) -> Self::Of<T> {
        if Self::ARRAY_WIRES.is_some() {
            return std::array::from_fn(|_| S::filled(layout, next));
        }
        let parts = &layout.parts().expect(CHECKED)[..N];
        std::array::from_fn(|index| S::filled(&parts[index], next))
    }
}

macro_rules! tuple_shapes {
    () => { tuple_shapes!(@one); };
    ($shape:ident $part:ident $($rest:ident)*) => {
        tuple_shapes!(@one $shape $part $($rest)*);
        tuple_shapes!($($rest)*);
    };
    (@one $($shape:ident $part:ident)*) => {
        impl<$($shape: Shape),*> Sealed for ($($shape,)*) {}
        #[allow(unused_variables, reason = "the empty tuple has no wires")]
        impl<$($shape: Shape),*> Shape for ($($shape,)*) {
            type Of<T> = ($($shape::Of<T>,)*);

            fn flatten<T: Clone>(($($part,)*): &Self::Of<T>, wires: &mut Vec<T>) -> Layout {
                Layout::List(vec![$($shape::flatten($part, wires)),*])
            }

            fn assemble<T>(
                layout: &Layout,
                wires: &mut impl Iterator<Item = T>,
            ) -> Option<Self::Of<T>> {
                let [$($part),*] = layout.parts()? else { return None };
                Some(($($shape::assemble($part, wires)?,)*))
            }

            fn wire_names(layout: &Layout, name: &str) -> Vec<String> {
                part_names(layout, name, [$($shape::wire_names as Namer),*])
            }

            fn fixed_layout() -> Option<Layout> {
                Some(Layout::List(vec![$($shape::fixed_layout()?),*]))
            }

            #[inline]
            fn each_wire<T: Clone>(
                ($($part,)*): &Self::Of<T>,
                layout: &Layout,
                visit: &mut impl FnMut(&T),
            ) -> bool {
                let parts = &mut layout.parts().expect(CHECKED).iter();
                true $(&& $shape::each_wire($part, parts.next().expect(CHECKED), visit))*
            }

            #[inline]
            #[allow(clippy::unused_unit, reason = "the empty tuple")]
            fn filled<T>(layout: &Layout, next: &mut impl FnMut() -> T) -> Self::Of<T> {
                let parts = &mut layout.parts().expect(CHECKED).iter();
                ($($shape::filled(parts.next().expect(CHECKED), next),)*)
            }
        }
    };
}

tuple_shapes!(A a B b C c D d E e F f G g H h I i J j K k L l);
