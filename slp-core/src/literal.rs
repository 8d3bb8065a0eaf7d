//! The constants of a program's text, and where rings keep what they make of them.

use std::any::Any;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use num_rational::BigRational;

/// A constant other than a machine integer, in the forms that different rings read fastest.
pub struct Literal {
    /// Its numerator and denominator, if they are short.
    pub small: Option<(i64, i64)>,
    /// The nearest float.
    pub nearest: f64,
    /// The floats next to it on each side, or twice the one that equals it.
    pub bounds: [f64; 2],
    /// Makes its value.
    pub decode: fn() -> BigRational,
    /// Its own static. That is apart so that the compiler can fold the other fields.
    pub memo: &'static Memo,
}

impl Literal {
    /// Its value.
    pub fn exact(&self) -> &'static BigRational {
        self.memo.exact.get_or_init(self.decode)
    }
}

/// What has been worked out about one constant.
#[derive(Default)]
pub struct Memo {
    exact: OnceLock<BigRational>,
    serial: OnceLock<usize>,
    images: Images,
}

/// A list that only grows, and is read without a lock.
#[derive(Default)]
struct Images(OnceLock<(Box<dyn Any + Send + Sync>, Box<Images>)>);

impl Memo {
    /// Nothing yet.
    pub const fn new() -> Self {
        Self { exact: OnceLock::new(), serial: OnceLock::new(), images: Images(OnceLock::new()) }
    }

    /// The constant as a `T`, made once in the process. It is for a ring that is known by the type
    /// of its elements alone, and not for one that holds a modulus.
    #[inline]
    pub fn image<T: Any + Send + Sync>(&self, convert: impl Fn() -> T) -> &T {
        let mut images = &self.images;
        loop {
            let (image, rest) = images.0.get_or_init(|| (Box::new(convert()), Box::default()));
            match image.downcast_ref() {
                Some(image) => return image,
                None => images = rest,
            }
        }
    }

    /// A small number that no other constant has, for a ring that keeps a table of its own.
    #[inline]
    pub(crate) fn serial(&self) -> usize {
        static NEXT: AtomicUsize = AtomicUsize::new(0);
        *self.serial.get_or_init(|| NEXT.fetch_add(1, Ordering::Relaxed))
    }
}
