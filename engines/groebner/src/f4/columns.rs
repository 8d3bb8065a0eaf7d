//! Symbolic preprocessing: the monomials of some rows and of every multiple that can reduce them.
//!
//! Most polynomials of a dense basis share their tail's monomials with others. Their multiples by
//! one monomial then share a list of columns, which is found and stored once.

use rustc_hash::FxHashMap;
use slp_run::Result;

use super::matrix::{ABSENT, Matrix, Row, Tails};
use crate::divisors::Divisors;
use crate::family::Sparse;
use crate::job::Job;
use crate::linear::Scalars;
use crate::monomials::{Monomial, Monomials, ONE};

/// The work of setting up any matrix.
const MATRIX_WORK: usize = 5000;
/// The work of sorting a column and of starting its reducer.
const COLUMN_WORK: usize = 300;
/// The memory that those take.
const COLUMN_BYTES: usize = 64;

/// A monomial times the polynomial that has the number `origin`.
#[derive(Clone, Copy)]
pub(crate) struct Multiple {
    pub origin: usize,
    pub shift: Monomial,
}

impl Multiple {
    pub fn whole(origin: usize) -> Self {
        Self { origin, shift: ONE }
    }
}

/// What a matrix is to hold.
#[derive(Default)]
pub(super) struct Contents {
    /// The rows to reduce.
    pub rows: Vec<Multiple>,
    /// Whether the rows go without their leading terms.
    pub is_headless: bool,
    /// Monic reducers with distinct leading monomials.
    pub pivots: Vec<Multiple>,
    /// The monic polynomials that supply the other reducers.
    pub divisors: Vec<usize>,
}

/// The monomials of a matrix's columns. They have a table of their own, since few of them last.
pub(super) struct Columns {
    table: Monomials,
    /// From the largest down.
    sorted: Vec<Monomial>,
    /// Their numbers in the table of the polynomials, where those are known.
    names: Vec<Option<Monomial>>,
}

impl Columns {
    pub fn words(&self, column: u32) -> &[u128] {
        self.table.words(self.sorted[column as usize])
    }

    /// Turns columns into monomials.
    pub fn name(&mut self, table: &mut Monomials, columns: &mut [u32]) -> Result<()> {
        for column in columns {
            *column = match &mut self.names[*column as usize] {
                Some(name) => *name,
                unknown => {
                    let words = self.table.words(self.sorted[*column as usize]);
                    *unknown.insert(table.with_words(words)?)
                }
            };
        }
        Ok(())
    }
}

struct Writer<'a, S: Scalars> {
    job: &'a Job<'a, S>,
    source: &'a Monomials,
    polynomials: &'a [&'a Sparse<S::Elem>],
    table: Monomials,
    tails: Tails,
    /// For each polynomial that was met, the first one whose tail has the same monomials.
    twins: Vec<Option<u32>>,
    supports: FxHashMap<&'a [Monomial], u32>,
    /// The tail of each multiple, by its polynomial's twin and its first column.
    shared: FxHashMap<(u32, u32), u32>,
    entries: usize,
}

impl<S: Scalars> Writer<'_, S> {
    fn product(&mut self, monomial: Monomial, shift: &[u128]) -> Result<u32> {
        let mut column = [monomial];
        self.table.include_products(self.source, &mut column, shift)?;
        Ok(column[0])
    }

    fn tail(&mut self, origin: usize, shift: &[u128]) -> Result<u32> {
        let polynomials = self.polynomials;
        let monomials = polynomials[origin].monomials.get(1..).unwrap_or_default();
        self.entries += monomials.len();
        let twin = *self.twins[origin]
            .get_or_insert_with(|| *self.supports.entry(monomials).or_insert(origin as u32));
        let first = monomials.first().map_or(Ok(ABSENT), |&first| self.product(first, shift))?;
        let next = self.tails.len() as u32;
        let tail = *self.shared.entry((twin, first)).or_insert(next);
        if tail == next {
            self.job.spend((8 + 4 * shift.len()) * monomials.len())?;
            self.reserve()?;
            self.table.include_products(self.source, self.tails.push(monomials), shift)?;
        }
        Ok(tail)
    }

    fn row(&mut self, Multiple { origin, shift }: Multiple, is_headless: bool) -> Result<Row> {
        let shift = self.source.words(shift);
        let lead = self.polynomials[origin].monomials.first().filter(|_| !is_headless);
        let lead = lead.map_or(Ok(ABSENT), |&lead| self.product(lead, shift))?;
        Ok(Row { origin: origin as u32, lead, tail: self.tail(origin, shift)? })
    }

    fn reserve(&self) -> Result<()> {
        let sums = self.job.field.sums_bytes(self.table.len(), self.entries);
        let own = self.table.bytes() + self.table.len() * COLUMN_BYTES + self.tails.bytes();
        self.job.reserve(self.source.bytes() + own + rayon::current_num_threads() * sums)
    }
}

pub(super) fn matrix<S: Scalars>(
    job: &Job<S>,
    source: &Monomials,
    polynomials: &[&Sparse<S::Elem>],
    contents: &Contents,
) -> Result<(Matrix, Columns)> {
    job.spend(MATRIX_WORK + 30 * polynomials.len())?;
    let mut writer = Writer {
        job,
        source,
        polynomials,
        table: Monomials::new(source.variables, source.order),
        tails: Tails::default(),
        twins: vec![None; polynomials.len()],
        supports: FxHashMap::default(),
        shared: FxHashMap::default(),
        entries: 0,
    };
    let mut written = |rows: &[Multiple], is_headless| -> Result<Vec<Row>> {
        rows.iter().map(|&row| writer.row(row, is_headless)).collect()
    };
    let rows = written(&contents.rows, contents.is_headless)?;
    let mut reducers = written(&contents.pivots, false)?;
    let mut is_covered = vec![false; writer.table.len()];
    reducers.iter().for_each(|pivot| is_covered[pivot.lead as usize] = true);

    let leads = Vec::from_iter(contents.divisors.iter().map(|&origin| polynomials[origin].lead()));
    let divisors = Divisors::new(source, &leads);
    let (mut column, mut shift) = (0, Vec::new());
    while (column as usize) < writer.table.len() {
        job.spend(COLUMN_WORK + divisors.work())?;
        let words = writer.table.words(column);
        if is_covered.get(column as usize) != Some(&true)
            && let Some(index) = divisors.first(words)
        {
            shift.clear();
            shift.extend(words.iter().zip(source.words(leads[index])).map(|(a, b)| a - b));
            let origin = contents.divisors[index];
            let tail = writer.tail(origin, &shift)?;
            reducers.push(Row { origin: origin as u32, lead: column, tail });
        }
        column += 1;
    }
    writer.reserve()?;

    let Writer { table, tails, .. } = writer;
    let mut sorted = Vec::from_iter(0..table.len() as Monomial);
    table.sort(&mut sorted);
    let matrix = Matrix::new(rows, reducers, tails, &sorted);
    Ok((matrix, Columns { names: vec![None; sorted.len()], table, sorted }))
}
