//! Polynomials in `T` whose coefficients are truncated series or p-adic numbers.

use std::ops::Range;

/// Row `i` holds the coefficients of `t^i`, or the digits of `p^i`. Column `j` belongs to `T^j`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid<E> {
    height: usize,
    width: usize,
    cells: Vec<E>,
}

impl<E: Clone> Grid<E> {
    /// A grid with one value everywhere.
    pub fn filled(height: usize, width: usize, value: E) -> Self {
        Self { height, width, cells: vec![value; height * width] }
    }

    /// A grid of one row.
    pub fn from_row(cells: Vec<E>) -> Self {
        Self { height: 1, width: cells.len(), cells }
    }

    /// A grid from its rows end to end, if they are whole.
    pub fn from_cells(width: usize, cells: Vec<E>) -> Option<Self> {
        let height = cells.len().checked_div(width)?;
        (height * width == cells.len()).then_some(Self { height, width, cells })
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// All rows, end to end.
    pub fn cells(&self) -> &[E] {
        &self.cells
    }

    /// All rows, end to end.
    pub fn cells_mut(&mut self) -> &mut [E] {
        &mut self.cells
    }

    /// All rows, end to end.
    pub fn into_cells(self) -> Vec<E> {
        self.cells
    }

    /// One row.
    pub fn row(&self, index: usize) -> &[E] {
        &self.cells[index * self.width..(index + 1) * self.width]
    }

    /// One row.
    pub fn row_mut(&mut self, index: usize) -> &mut [E] {
        &mut self.cells[index * self.width..(index + 1) * self.width]
    }

    /// One column.
    pub fn column(&self, index: usize) -> Vec<E> {
        self.cells.iter().skip(index).step_by(self.width).cloned().collect()
    }

    /// A rectangle of the grid. Whatever lies outside the grid reads as `zero`.
    pub fn window(&self, rows: Range<usize>, columns: Range<usize>, zero: &E) -> Self {
        let (height, width) = (rows.len(), columns.len());
        let present = columns.start.min(self.width)..columns.end.min(self.width);
        let mut cells = Vec::with_capacity(height * width);
        for (done, row) in (rows.start..rows.end.min(self.height)).enumerate() {
            cells.extend_from_slice(&self.row(row)[present.clone()]);
            cells.resize((done + 1) * width, zero.clone());
        }
        cells.resize(height * width, zero.clone());
        Self { height, width, cells }
    }

    /// Some rows of the grid. Those past its end read as `zero`.
    pub fn rows(&self, rows: Range<usize>, zero: &E) -> Self {
        self.window(rows, 0..self.width, zero)
    }

    /// Adds the rows of an equally wide grid.
    pub fn append(&mut self, more: &Self) {
        assert_eq!(self.width, more.width, "rows of different widths");
        self.cells.extend_from_slice(&more.cells);
        self.height += more.height;
    }

    /// Keeps the first rows.
    pub fn truncate(&mut self, height: usize) {
        self.height = self.height.min(height);
        self.cells.truncate(self.height * self.width);
    }

    /// The grid with rows and columns exchanged.
    pub fn transposed(&self) -> Self {
        // Bands of rows keep both the reads and the writes within few cache lines.
        const BAND: usize = 8;
        let mut cells = self.cells.clone();
        for start in (0..self.height).step_by(BAND) {
            for (column, line) in cells.chunks_exact_mut(self.height).enumerate() {
                for (row, cell) in (start..).zip(line[start..].iter_mut().take(BAND)) {
                    cell.clone_from(&self.cells[row * self.width + column]);
                }
            }
        }
        Self { height: self.width, width: self.height, cells }
    }

    /// The grid with each row reversed.
    pub fn mirrored(mut self) -> Self {
        (0..self.height).for_each(|row| self.row_mut(row).reverse());
        self
    }
}
