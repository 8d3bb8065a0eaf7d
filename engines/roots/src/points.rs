//! The whole computation: isolate, enclose, and refine until the boxes are apart.

use slp_run::{Context, Result};

use crate::block::{Block, invalid};
use crate::coordinates::Parametrization;
use crate::interval::{Interval, Rectangle};
use crate::root::Root;
use crate::steps::{MAX_BITS, PARALLEL_DEGREE, integer_bytes, precision_limit, try_map};
use crate::{complex, order, real};

/// Above this precision, even a few points are worth other threads. A rough crossover.
const PARALLEL_BITS: u32 = 4096;

/// A box around one point, with an [`Interval`] or a [`Rectangle`] for each coordinate.
#[derive(Clone, Debug)]
pub struct Point<Side> {
    block: usize,
    coordinates: Vec<Side>,
    zero: Option<Zero>,
}

/// The real zero of its block's `q` at which a point lies.
#[derive(Clone, Debug)]
pub struct Zero(pub(crate) Root);

impl<Side: PartialEq> PartialEq for Point<Side> {
    fn eq(&self, other: &Self) -> bool {
        self.block == other.block && self.coordinates == other.coordinates
    }
}

impl<Side> Point<Side> {
    /// The index of the block that the point belongs to.
    pub fn block(&self) -> usize {
        self.block
    }

    /// The box, one side for each variable.
    pub fn coordinates(&self) -> &[Side] {
        &self.coordinates
    }

    /// The block's index, the box, and the zero of a real point.
    pub fn into_parts(self) -> (usize, Vec<Side>, Option<Zero>) {
        (self.block, self.coordinates, self.zero)
    }

    /// The box, by value.
    pub fn into_coordinates(self) -> Vec<Side> {
        self.coordinates
    }
}

impl Point<Rectangle> {
    /// Whether the point is real. This is decided, never guessed.
    pub fn is_real(&self) -> bool {
        self.coordinates.iter().all(Rectangle::is_real)
    }
}

/// Encloses every real point of the blocks, in pairwise disjoint boxes.
///
/// Each side is a single fraction, or has dyadic ends and a length of at most `2^-bits |x|`.
/// The boxes are sorted by their first coordinate, then by the next where the sides overlap.
///
/// Different zeros and blocks must give different points.
pub fn real_points(blocks: &[Block], bits: u32, context: &Context) -> Result<Vec<Point<Interval>>> {
    let real = |Point { block, coordinates, zero }: Point<Rectangle>| Point {
        block,
        zero,
        coordinates: coordinates.into_iter().map(|side| side.re).collect(),
    };
    Ok(points(blocks, bits, false, context)?.into_iter().map(real).collect())
}

/// Encloses every point of the blocks, real or not, in pairwise disjoint boxes.
///
/// The real points come first, sorted as by [`real_points`] and with imaginary parts exactly
/// zero. Each other point is followed by its conjugate. Both sides of a rectangle are at most
/// `2^-bits |x|` long, where `|x|` is the modulus of the coordinate.
pub fn complex_points(
    blocks: &[Block],
    bits: u32,
    context: &Context,
) -> Result<Vec<Point<Rectangle>>> {
    points(blocks, bits, true, context)
}

/// A real zero, or one that stands for a conjugate pair, with its box so far.
struct Located {
    block: usize,
    root: Root,
    bits: i64,
    /// The box, then for a pair its mirror image. Empty while the box is to be computed.
    boxes: Vec<Vec<Rectangle>>,
}

impl Located {
    /// The memory that the zero and its boxes will take. A side is two fractions, or four
    /// integers, and a pair has a real and an imaginary side in each of two boxes.
    fn bytes(&self, variables: usize) -> f64 {
        let integers = if self.root.bracket.is_some() { 4 } else { 16 };
        let zero = 2.0 * integer_bytes(self.bits + self.root.cancellation);
        zero + (variables * integers) as f64 * integer_bytes(self.bits)
    }
}

fn points(
    blocks: &[Block],
    bits: u32,
    with_complex: bool,
    context: &Context,
) -> Result<Vec<Point<Rectangle>>> {
    if bits > MAX_BITS {
        return Err(precision_limit());
    }
    // The blocks, their layout for evaluation, and room for the derivatives and a gcd's division.
    let bytes = 3.0 * blocks.iter().map(Block::bytes).sum::<f64>();
    context.reserve(bytes)?;
    context.clone().holding(bytes, |context| locate(blocks, bits, with_complex, context))
}

fn locate(
    blocks: &[Block],
    bits: u32,
    with_complex: bool,
    context: &Context,
) -> Result<Vec<Point<Rectangle>>> {
    let degree: usize = blocks.iter().map(|block| block.q.len()).sum();
    let is_parallel = degree > PARALLEL_DEGREE || bits > PARALLEL_BITS;
    let variables = blocks.first().map_or(0, |block| block.numerators.len());
    for (index, block) in blocks.iter().enumerate() {
        block.validate(index, variables, context)?;
    }
    let isolated = try_map(blocks.to_vec(), is_parallel, |block| {
        let parametrization = Parametrization::new(block);
        let mut roots = real::isolate(&parametrization.q, context)?;
        if with_complex {
            let pairs = complex::isolate(&parametrization.q, &roots, context)?;
            roots.extend(pairs);
        }
        Ok((parametrization, roots))
    })?;
    let (parametrizations, roots): (Vec<_>, Vec<_>) = isolated.into_iter().unzip();
    let mut located = Vec::new();
    for (block, roots) in roots.into_iter().enumerate() {
        let start = |root| Located { block, root, bits: i64::from(bits), boxes: Vec::new() };
        located.extend(roots.into_iter().map(start));
    }
    loop {
        context.reserve(located.iter().map(|point| point.bytes(variables)).sum())?;
        let pending = located.iter_mut().filter(|point| point.boxes.is_empty());
        try_map(pending.collect(), is_parallel, |point| {
            let sides =
                parametrizations[point.block].enclose(&mut point.root, point.bits, context)?;
            let paired = point.root.bracket.is_none();
            let mirror = paired.then(|| sides.iter().map(Rectangle::conjugate).collect());
            point.boxes = std::iter::once(sides).chain(mirror).collect();
            Ok(())
        })?;
        if let Some(order) = order_or_sharpen(&mut located)? {
            let point = |(index, image): (usize, usize)| {
                let Located { block, root, boxes, .. } = &mut located[index];
                let is_real = boxes.len() == 1;
                Point {
                    block: *block,
                    coordinates: std::mem::take(&mut boxes[image]),
                    zero: is_real.then(|| Zero(std::mem::replace(root, Root::origin()))),
                }
            };
            return Ok(order.into_iter().map(point).collect());
        }
    }
}

/// If all boxes are apart, their final order, as indices of a zero and of one of its boxes.
/// Otherwise marks those that are not for a higher precision.
fn order_or_sharpen(located: &mut [Located]) -> Result<Option<Vec<(usize, usize)>>> {
    let mut labels = Vec::new();
    let mut boxes = Vec::new();
    for (index, point) in located.iter().enumerate() {
        labels.extend((0..point.boxes.len()).map(|image| (index, image)));
        boxes.extend(point.boxes.iter().map(Vec::as_slice));
    }
    let groups = order::ties(&boxes);
    if groups.len() == labels.len() {
        let (mut real, mut paired) = (Vec::new(), Vec::new());
        let mut seen = vec![false; located.len()];
        for (index, image) in groups.iter().map(|group| labels[group[0]]) {
            if located[index].boxes.len() == 1 {
                real.push((index, image));
            } else if !std::mem::replace(&mut seen[index], true) {
                paired.extend([(index, image), (index, 1 - image)]);
            }
        }
        real.append(&mut paired);
        return Ok(Some(real));
    }
    let is_exact = |side: &Rectangle| side.re.exact().is_some() && side.im.exact().is_some();
    let crowded = || groups.iter().filter(|group| group.len() > 1);
    if let Some(group) = crowded().find(|g| g.iter().all(|&i| boxes[i].iter().all(is_exact))) {
        let block = located[labels[group[1]].0].block;
        return Err(invalid(block, "a point occurs twice"));
    }
    for &label in crowded().flatten() {
        let point = &mut located[labels[label].0];
        if !std::mem::take(&mut point.boxes).is_empty() {
            point.bits = 2 * point.bits + 16;
        }
        if point.bits > 2 * i64::from(MAX_BITS) {
            return Err(precision_limit());
        }
    }
    Ok(None)
}
