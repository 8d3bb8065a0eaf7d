use num_integer::Integer;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::{Kernel, WordField};

fn random_grid(field: &WordField, height: usize, width: usize, rng: &mut ChaCha8Rng) -> Grid<u64> {
    let mut grid = Grid::filled(height, width, field.small(-1));
    if rng.random_bool(0.8) {
        grid.cells_mut().fill_with(|| field.sample(rng));
    }
    grid
}

fn random_modulus(
    field: &WordField,
    height: usize,
    degree: usize,
    rng: &mut ChaCha8Rng,
) -> Grid<u64> {
    let mut q = random_grid(field, height, degree, rng).window(0..height, 0..degree + 1, &0);
    q.row_mut(0)[degree] = 1;
    q
}

/// Schoolbook product and long division, with each column read as one number of the ring.
fn naive_product<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem], q: &[R::Elem]) -> Vec<R::Elem> {
    let mut product = vec![ring.zero(); 2 * a.len()];
    for (i, x) in a.iter().enumerate() {
        for (j, y) in b.iter().enumerate() {
            product[i + j] = ring.add(&product[i + j], &ring.mul(x, y));
        }
    }
    for shift in (0..a.len()).rev() {
        let top = product.pop().unwrap();
        for (cell, c) in product[shift..].iter_mut().zip(q) {
            *cell = ring.sub(cell, &ring.mul(&top, c));
        }
    }
    product
}

/// Integers modulo a number, or series to a length.
struct Truncated<R: Ring>(R, Box<dyn Fn(R::Elem) -> R::Elem>);

impl<R: Ring> Ring for Truncated<R> {
    type Elem = R::Elem;
    fn integer(&self, value: &BigInt) -> R::Elem {
        self.1(self.0.integer(value))
    }
    fn add(&self, a: &R::Elem, b: &R::Elem) -> R::Elem {
        self.1(self.0.add(a, b))
    }
    fn sub(&self, a: &R::Elem, b: &R::Elem) -> R::Elem {
        self.1(self.0.sub(a, b))
    }
    fn mul(&self, a: &R::Elem, b: &R::Elem) -> R::Elem {
        self.1(self.0.mul(a, b))
    }
    fn inverse(&self, _: &R::Elem) -> Option<R::Elem> {
        None
    }
    fn is_zero(&self, a: &R::Elem) -> bool {
        self.0.is_zero(a)
    }
}

const SHAPES: [(usize, usize); 8] =
    [(1, 1), (1, 16), (2, 2), (4, 1), (4, 17), (8, 32), (2, 41), (128, 3)];

#[test]
fn series_products_match_long_division() {
    let rng = &mut ChaCha8Rng::seed_from_u64(3);
    let own = WordField::random(rng).modulus();
    for kernel in Kernel::available() {
        for p in [own, (1 << 30) + 3, u64::MAX - 58] {
            let field = WordField::with_kernel(p, kernel).unwrap();
            for (height, degree) in SHAPES {
                let cut = move |mut row: Vec<u64>| {
                    row.resize(height, 0);
                    row
                };
                let series = Truncated(Polynomials(&field), Box::new(cut));
                let columns =
                    |grid: &Grid<u64>| Vec::from_iter((0..grid.width()).map(|j| grid.column(j)));
                let (fixed, moving) = (
                    random_modulus(&field, 1, degree, rng),
                    random_modulus(&field, height, degree, rng),
                );
                for (algebra, q) in [
                    (Algebra::fixed(&field, fixed.row(0), height, 0.0), &fixed),
                    (Algebra::moving(&field, Radix::Series, moving.clone(), 0.0), &moving),
                ] {
                    let [a, b] =
                        [0; 2].map(|_| algebra.element(&random_grid(&field, height, degree, rng)));
                    let expected =
                        naive_product(&series, &columns(a.grid()), &columns(b.grid()), &columns(q));
                    assert_eq!(
                        columns(algebra.mul(&a, &b).grid()),
                        expected,
                        "{kernel:?} {p} {height}x{degree}"
                    );
                }
            }
        }
    }
}

#[test]
fn p_adic_arithmetic_matches_big_integers() {
    let rng = &mut ChaCha8Rng::seed_from_u64(4);
    for kernel in Kernel::available() {
        let field = WordField::with_kernel(WordField::random(rng).modulus(), kernel).unwrap();
        for (height, degree) in SHAPES {
            let power = BigInt::from(field.modulus()).pow(height as u32);
            let integers = Truncated(
                slp_core::rings::Integers,
                Box::new(move |n: BigInt| n.mod_floor(&power)),
            );
            let number = |digits: Vec<u64>| {
                digits.iter().rev().fold(BigInt::ZERO, |n, &d| n * field.modulus() + d)
            };
            let columns = |grid: &Grid<u64>| {
                Vec::from_iter((0..grid.width()).map(|j| number(grid.column(j))))
            };
            let q = random_modulus(&field, height, degree, rng);
            let algebra =
                Algebra::moving(&field, Radix::Prime, q.clone(), rng.random_range(0.0..120.0));
            let [a, b] = [0; 2].map(|_| algebra.element(&random_grid(&field, height, degree, rng)));
            let (x, y, modulus) = (columns(a.grid()), columns(b.grid()), columns(&q));
            assert_eq!(
                columns(algebra.mul(&a, &b).grid()),
                naive_product(&integers, &x, &y, &modulus)
            );
            let difference = Vec::from_iter(x.iter().zip(&y).map(|(x, y)| integers.sub(x, y)));
            assert_eq!(columns(algebra.sub(&a, &b).grid()), difference);
            let slope = Vec::from_iter(
                modulus.iter().zip(0..).skip(1).map(|(c, k)| integers.mul(c, &integers.small(k))),
            );
            assert_eq!(columns(&algebra.derivative(&q)), slope);
            let fraction = algebra.rational(&BigRational::new((-5).into(), 7.into())).unwrap();
            assert_eq!(
                algebra.div(&algebra.small(-5), &algebra.small(7)).unwrap().grid(),
                fraction.grid()
            );
            assert!(algebra.is_zero(
                &algebra.add(&algebra.mul(&fraction, &algebra.small(7)), &algebra.small(5))
            ));
        }
    }
}

#[test]
fn traces_are_sums_over_the_zeros() {
    let rng = &mut ChaCha8Rng::seed_from_u64(5);
    let field = WordField::new((1 << 30) + 3).unwrap();
    let ring = Polynomials(&field);
    for degree in [1, 2, 19, 150] {
        let zeros = Vec::from_iter((0..degree).map(|_| field.sample(rng)));
        let algebra = Algebra::new(
            &field,
            &ring.product_of(zeros.iter().map(|x| vec![field.neg(x), 1]).collect()),
        );
        let [x, g] = [0; 2].map(|_| random_grid(&field, 9, degree, rng));
        let at = |grid: &Grid<u64>, zero| {
            Vec::from_iter((0..9).map(|row| ring.eval(grid.row(row), zero)))
        };
        let products = zeros.iter().map(|zero| ring.product_low(&at(&x, zero), &at(&g, zero), 9));
        assert_eq!(
            algebra.series_traces(vec![x.clone()], vec![g.clone()])[0],
            [products.fold(Vec::new(), |s, a| ring.add(&s, &a))]
        );

        let trace = |k| {
            zeros.iter().fold(0, |s, z| {
                field.add(&s, &field.mul(&at(&g, z)[0], &field.pow(&at(&x, z)[0], k)))
            })
        };
        let found = algebra.power_traces(&algebra.element(&x), &[algebra.element(&g)], 40);
        assert_eq!(found, [Vec::from_iter((0..40).map(trace))]);
    }
}

#[test]
fn a_frame_may_have_more_points_than_its_prime_has_roots_of_unity() {
    let rng = &mut ChaCha8Rng::seed_from_u64(5);
    let mut primes = (1..).step_by(2).filter_map(|odd| WordField::new((1 << 48) + (odd << 7) + 1));
    let field = &primes.next().unwrap();
    let q = [field.samples(20, rng), vec![1]].concat();
    let (tall, flat) = (Algebra::fixed(field, &q, 16, 0.0), Algebra::new(field, &q));
    let [a, b] = [0; 2].map(|_| Grid::from_cells(20, field.samples(16 * 20, rng)).unwrap());
    let product = tall.mul(&tall.element(&a), &tall.element(&b));
    let [a, b] = [a, b].map(|grid| Vec::from_iter((0..16).map(|k| flat.polynomial(grid.row(k)))));
    for k in 0..16 {
        assert_eq!(product.grid().row(k), flat.dot(a.iter().zip(b[..=k].iter().rev())).row());
    }
}
