//! The critical pairs that are left, by the criteria of Gebauer and Möller, *On an installation of
//! Buchberger's algorithm*.

use slp_run::Result;

use crate::monomials::{Monomial, Monomials, divides, lcm, total_degree};

#[derive(Clone, Copy)]
struct Element {
    origin: u32,
    lead: Monomial,
}

pub(super) struct Pair {
    /// The [mask](Monomials::mask) of the least common multiple.
    mask: u64,
    pub lcm: Monomial,
    elements: [Element; 2],
}

impl Pair {
    /// The least common multiple with each origin.
    pub fn halves(&self) -> [(Monomial, usize); 2] {
        self.elements.map(|element| (self.lcm, element.origin as usize))
    }
}

#[derive(Default)]
pub(super) struct Pairs {
    pub pending: Vec<Pair>,
    /// The elements whose leading monomials are minimal, each with the mask of that.
    active: Vec<(Element, u64)>,
}

impl Pairs {
    /// The origins of the elements whose leading monomials are minimal, from the oldest.
    pub fn active(&self) -> impl Iterator<Item = usize> {
        self.active.iter().map(|(element, _)| element.origin as usize)
    }

    pub fn bytes(&self) -> usize {
        2 * size_of::<Pair>() * self.pending.len()
    }

    /// Adds an element whose pairs with the earlier ones are known to reduce to zero.
    pub fn adopt(&mut self, table: &Monomials, origin: usize, lead: Monomial) {
        self.active.push((Element { origin: origin as u32, lead }, table.mask(lead)));
    }

    /// Adds an element whose leading monomial no earlier one divides. Returns the work done.
    pub fn insert(
        &mut self,
        table: &mut Monomials,
        origin: usize,
        lead: Monomial,
    ) -> Result<usize> {
        let (own, mask) = (table.words(lead).to_vec(), table.mask(lead));
        let mut work = 100 + self.pending.len() + (10 + 4 * own.len()) * self.active.len();
        self.pending.retain(|pair| {
            mask & !pair.mask != 0 || {
                let words = table.words(pair.lcm);
                let is_same =
                    |e: &Element| lcm(&own, table.words(e.lead)).eq(words.iter().copied());
                !divides(&own, words) || pair.elements.iter().any(is_same)
            }
        });

        // A coprime pair is not needed, and its multiple divides no other, as the leads are minimal.
        let (mut lcms, mut candidates) = (Vec::new(), Vec::new());
        for (position, (other, _)) in self.active.iter().enumerate().filter(|a| a.1.1 & mask != 0) {
            let start = lcms.len();
            lcms.extend(lcm(&own, table.words(other.lead)));
            let degree = total_degree(&lcms[start..]);
            if degree < table.degree(lead) + table.degree(other.lead) {
                candidates.push((degree, position as u32, start));
            }
        }
        candidates.sort_unstable_by_key(|&(degree, position, _)| {
            u64::from(degree) << 32 | u64::from(position)
        });
        let mut minimal: Vec<(u64, &[u128])> = Vec::new();
        for (_, position, start) in candidates {
            let (other, theirs) = self.active[position as usize];
            let (mask, words) = (mask | theirs, &lcms[start..][..own.len()]);
            let divisor = minimal.iter().position(|m| m.0 & !mask == 0 && divides(m.1, words));
            work += divisor.unwrap_or(minimal.len());
            if divisor.is_none() {
                minimal.push((mask, words));
                let elements = [other, Element { origin: origin as u32, lead }];
                self.pending.push(Pair { mask, lcm: table.with_words(words)?, elements });
            }
        }
        self.active
            .retain(|(other, theirs)| mask & !theirs != 0 || !table.divides(lead, other.lead));
        self.adopt(table, origin, lead);
        Ok(work)
    }
}
