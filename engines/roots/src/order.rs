//! Sorting boxes, and finding those that are not yet apart.

use crate::exact::fraction::compare;
use crate::interval::{Interval, Rectangle};

/// Sorts boxes side by side, real part before imaginary part. Boxes whose sides overlap, directly
/// or through others, tie on that side. Returns the groups of indices that tie on every side, in
/// order: boxes of different groups are disjoint.
pub(crate) fn ties(boxes: &[&[Rectangle]]) -> Vec<Vec<usize>> {
    let mut groups = vec![Vec::from_iter(0..boxes.len())];
    let axes = 2 * boxes.first().map_or(0, |sides| sides.len());
    // A box that linked two others may leave their group on a later side, so go round again.
    let mut count = 0;
    while count < groups.len() {
        count = groups.len();
        for axis in 0..axes {
            if groups.len() == boxes.len() {
                break;
            }
            let side = |index: usize| {
                let rectangle = &boxes[index][axis / 2];
                if axis % 2 == 0 { rectangle.re() } else { rectangle.im() }
            };
            groups = groups.into_iter().flat_map(|group| split(group, side)).collect();
        }
    }
    groups.retain(|group| !group.is_empty());
    groups
}

fn split<'a>(mut group: Vec<usize>, side: impl Fn(usize) -> &'a Interval) -> Vec<Vec<usize>> {
    group.sort_by(|&a, &b| compare(side(a).lower(), side(b).lower()));
    let mut runs: Vec<(Vec<usize>, &Interval)> = Vec::new();
    for index in group {
        let interval = side(index);
        match runs.last_mut() {
            Some((run, farthest)) if compare(interval.lower(), farthest.upper()).is_le() => {
                run.push(index);
                if compare(interval.upper(), farthest.upper()).is_gt() {
                    *farthest = interval;
                }
            }
            _ => runs.push((vec![index], interval)),
        }
    }
    runs.into_iter().map(|(run, _)| run).collect()
}
