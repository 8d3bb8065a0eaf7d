//! Zeros that give similar tails the same columns. Their multiples then share the work of finding
//! those columns, and the passes over them.

use crate::family::Sparse;
use crate::linear::Scalars;

/// Zeros may add this share to a bundle's entries.
pub(crate) const MOST_PADDING: f64 = 1.0 / 3.0;
/// So many bundles are open to a row. A grading can interleave several kinds of rows.
const OPEN_BUNDLES: usize = 4;

/// Rows, and the columns of all their tails.
struct Bundle {
    members: Vec<usize>,
    columns: Vec<u32>,
    entries: usize,
}

/// Pads rows that have rising columns for monomials.
pub(super) fn pad<S: Scalars>(field: &S, rows: &mut [Sparse<S::Elem>]) {
    let mut order = Vec::from_iter(0..rows.len());
    order.sort_by_key(|&index| rows[index].lead());
    let mut bundles: Vec<Bundle> = Vec::new();
    for index in order {
        let (lead, tail) = (rows[index].lead(), &rows[index].monomials[1..]);
        let has_joined = bundles.iter_mut().rev().take(OPEN_BUNDLES).any(|bundle| {
            let entries = bundle.entries + tail.len();
            let room =
                (entries as f64 * (1.0 + MOST_PADDING)) as usize / (bundle.members.len() + 1);
            // A tail must lie beyond its leading column.
            if bundle.columns.first() <= Some(&lead) || bundle.columns.len().max(tail.len()) > room
            {
                return false;
            }
            let columns = union(&bundle.columns, tail);
            let fits = columns.len() <= room;
            if fits {
                (bundle.columns, bundle.entries) = (columns, entries);
                bundle.members.push(index);
            }
            fits
        });
        if !has_joined {
            bundles.push(Bundle {
                members: vec![index],
                columns: tail.to_vec(),
                entries: tail.len(),
            });
        }
    }
    for Bundle { members, columns, .. } in bundles {
        for index in members {
            let row = &mut rows[index];
            if row.monomials.len() <= columns.len() {
                let monomials = [&[row.lead()], &columns[..]].concat();
                let coefficients =
                    spread(field, row, &monomials).expect("the bundle has its columns");
                *row = Sparse { monomials, coefficients };
            }
        }
    }
}

/// The row's entry in each of some columns, unless it has others.
pub(super) fn spread<S: Scalars>(
    field: &S,
    row: &Sparse<S::Elem>,
    columns: &[u32],
) -> Option<Vec<S::Elem>> {
    let mut terms = row.terms().peekable();
    let entry = |&column| {
        terms.next_if(|term| term.0 == column).map_or_else(|| field.zero(), |term| term.1)
    };
    let entries = columns.iter().map(entry).collect();
    terms.peek().is_none().then_some(entries)
}

fn union(a: &[u32], b: &[u32]) -> Vec<u32> {
    let (mut merged, mut i, mut j) = (Vec::with_capacity(a.len() + b.len()), 0, 0);
    while let (Some(&x), Some(&y)) = (a.get(i), b.get(j)) {
        merged.push(x.min(y));
        i += usize::from(x <= y);
        j += usize::from(y <= x);
    }
    merged.extend(a[i..].iter().chain(&b[j..]));
    merged
}
