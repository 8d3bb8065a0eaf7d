//! A curve as polygons, from its exact crossings with the lines of a grid.

use std::collections::BTreeMap;

use num_traits::Zero;
use rayon::prelude::*;
use slp_run::{Context, Result};

use crate::landmarks::exact;
use crate::polynomial::Polynomial;
use crate::window::{Place, Window};

/// The cells along a side of the window. One is less than two pixels wide.
const CELLS: f64 = 320.0;
/// A connected piece that spans fewer cells is drawn as a dot.
const LEAST_SPAN: f64 = 3.0;

/// The crossings and their links. The curve is within one cell of the links, and they of the curve.
#[derive(Default)]
pub(crate) struct Trace {
    nodes: Vec<Place>,
    links: Vec<Vec<usize>>,
}

impl Polynomial {
    /// The other coordinates of the crossings with the line where this coordinate has a value, or
    /// `None` if the line is part of the curve.
    pub fn crossings(
        &self,
        axis: usize,
        value: f64,
        window: &Window,
        context: &Context,
    ) -> Result<Option<Vec<f64>>> {
        let row = self.restricted(axis, &exact(value));
        if row.iter().all(Zero::is_zero) {
            return Ok(None);
        }
        let ([lower, upper], length) = (window.0[1 - axis], window.length(1 - axis));
        let bits = 28 + (lower.abs().max(upper.abs()) / length).log2().max(0.0) as u32;
        let zeros = slp_roots::real_zeros(&row, bits, context);
        Ok(Some(zeros?.iter().map(|zero| zero.to_f64()).collect()))
    }
}

/// Parallel lines that reach past the window, each with its crossings.
struct Lines {
    positions: Vec<f64>,
    crossings: Vec<Vec<f64>>,
}

impl Lines {
    /// Moves the lines until none is part of the curve. They start at odd places, and at different
    /// ones on the two axes, so that simple curves pass through no corner.
    fn new(curve: &Polynomial, axis: usize, window: &Window, context: &Context) -> Result<Self> {
        let step = window.length(axis) / CELLS;
        let unit = (step.log2().floor() - 10.0).exp2();
        let mut start = window.0[axis][0] - step * [1.382, 1.707][axis];
        loop {
            let position = |index| ((start + step * f64::from(index)) / unit).round() * unit;
            let positions = Vec::from_iter((0..CELLS as u32 + 4).map(position));
            let crossings =
                positions.par_iter().map(|&at| curve.crossings(axis, at, window, context));
            if let Some(crossings) = crossings.collect::<Result<_, _>>()? {
                return Ok(Self { positions, crossings });
            }
            start -= 2.0 * unit;
        }
    }
}

impl Trace {
    /// The polynomial is not zero.
    pub fn new(curve: &Polynomial, window: &Window, context: &Context) -> Result<Self> {
        let grid = [Lines::new(curve, 0, window, context)?, Lines::new(curve, 1, window, context)?];
        let (mut trace, mut cells) = (Self::default(), BTreeMap::<_, Vec<usize>>::new());
        for (axis, lines) in grid.iter().enumerate() {
            let across = &grid[1 - axis].positions;
            for (line, (&at, crossings)) in lines.positions.iter().zip(&lines.crossings).enumerate()
            {
                for &along in crossings {
                    let row = across.partition_point(|&position| position < along);
                    if row == 0 || row == across.len() {
                        continue;
                    }
                    let node = trace.add(if axis == 0 { [at, along] } else { [along, at] });
                    for side in [line, line + 1] {
                        let cell = if axis == 0 { [side, row] } else { [row, side] };
                        cells.entry(cell).or_default().push(node);
                    }
                }
            }
        }
        let is_inner =
            |cell: &[usize; 2]| (0..2).all(|i| (1..grid[i].positions.len()).contains(&cell[i]));
        cells.iter().filter(|(cell, _)| is_inner(cell)).for_each(|(_, nodes)| trace.join(nodes));
        Ok(trace)
    }

    /// The polygons, and those of the landmarks that no polygon of a visible size passes near.
    pub fn drawing(&self, landmarks: &[Place], window: &Window) -> (Vec<Vec<Place>>, Vec<Place>) {
        let distance = |a: &Place, b: &Place| {
            let [x, y] = [0, 1].map(|i| (a[i] - b[i]).abs() / window.length(i) * CELLS);
            x.max(y)
        };
        let mut visible = Vec::new();
        for piece in self.pieces() {
            let hull = Window::hull(piece.iter().map(|&node| self.nodes[node]));
            let corners = hull.map(|hull| [0, 1].map(|end| hull.0.map(|side| side[end])));
            if corners.is_some_and(|[a, b]| distance(&a, &b) >= LEAST_SPAN) {
                visible.extend(piece.iter().map(|&node| self.nodes[node]));
            }
        }
        let mut dots = Vec::new();
        for point in landmarks.iter().filter(|point| window.contains(point)) {
            let is_near =
                |others: &[Place], cells| others.iter().any(|x| distance(x, point) <= cells);
            if !is_near(&visible, 1.01) && !is_near(&dots, LEAST_SPAN / 2.0) {
                dots.push(*point);
            }
        }
        (self.paths(), dots)
    }

    fn add(&mut self, point: Place) -> usize {
        self.nodes.push(point);
        self.links.push(Vec::new());
        self.nodes.len() - 1
    }

    fn link(&mut self, a: usize, b: usize) {
        self.links[a].push(b);
        self.links[b].push(a);
    }

    /// Links the crossings on the sides of one cell. More than two meet at their mean.
    fn join(&mut self, nodes: &[usize]) {
        match *nodes {
            [_] => {}
            [a, b] => self.link(a, b),
            _ => {
                let sum = |i: usize| nodes.iter().map(|&node| self.nodes[node][i]).sum::<f64>();
                let mean = self.add([0, 1].map(|i| sum(i) / nodes.len() as f64));
                nodes.iter().for_each(|&node| self.link(node, mean));
            }
        }
    }

    /// The nodes of each connected piece.
    fn pieces(&self) -> Vec<Vec<usize>> {
        let (mut is_seen, mut pieces) = (vec![false; self.nodes.len()], Vec::new());
        for start in 0..self.nodes.len() {
            let mut pending = vec![start];
            let mut piece = Vec::new();
            while let Some(node) = pending.pop() {
                if !std::mem::replace(&mut is_seen[node], true) {
                    piece.push(node);
                    pending.extend(&self.links[node]);
                }
            }
            pieces.extend(Some(piece).filter(|piece| !piece.is_empty()));
        }
        pieces
    }

    /// Polygons that use each link once. They start at loose ends where there are any.
    fn paths(&self) -> Vec<Vec<Place>> {
        let mut unused = self.links.clone();
        let mut paths = Vec::new();
        let ends = (0..self.nodes.len()).filter(|&node| self.links[node].len() % 2 == 1);
        for start in ends.chain(0..self.nodes.len()) {
            while !unused[start].is_empty() {
                let mut node = start;
                let mut path = vec![self.nodes[start]];
                while let Some(next) = unused[node].pop() {
                    if let Some(back) = unused[next].iter().position(|&other| other == node) {
                        unused[next].swap_remove(back);
                    }
                    path.push(self.nodes[next]);
                    node = next;
                }
                paths.push(path);
            }
        }
        paths
    }
}
