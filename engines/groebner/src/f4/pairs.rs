//! The critical pairs that are left, by the criteria of Gebauer and Möller, *On an installation of
//! Buchberger's algorithm*.

use slp_run::Result;

use crate::monomials::{Monomial, Monomials, divides, lcm, total_degree};

pub(super) struct Pair {
    pub lcm: Monomial,
    pub elements: [usize; 2],
}

#[derive(Default)]
pub(super) struct Pairs {
    pub pending: Vec<Pair>,
    /// The leading monomial of every element so far.
    leads: Vec<Monomial>,
    /// The elements whose leading monomials are minimal.
    pub active: Vec<usize>,
}

impl Pairs {
    /// Adds an element whose pairs with the earlier ones are known to reduce to zero.
    pub fn adopt(&mut self, lead: Monomial) {
        self.active.push(self.leads.len());
        self.leads.push(lead);
    }

    /// Adds an element whose leading monomial no earlier one divides. Returns the work done.
    pub fn insert(&mut self, table: &mut Monomials, lead: Monomial) -> Result<usize> {
        let (own, leads) = (table.words(lead).to_vec(), &self.leads);
        let mut work = 5 * self.pending.len() + 60 * self.active.len();
        self.pending.retain(|pair| {
            let words = table.words(pair.lcm);
            let is_same = |&k: &usize| lcm(&own, table.words(leads[k])).eq(words.iter().copied());
            !divides(&own, words) || pair.elements.iter().any(is_same)
        });

        let lcms =
            Vec::from_iter(self.active.iter().flat_map(|&k| lcm(&own, table.words(leads[k]))));
        let candidate = |(&other, words): (&usize, _)| {
            let degree = total_degree(words);
            let is_needed = degree < table.degree(lead) + table.degree(leads[other]);
            (degree, is_needed, other, words)
        };
        let mut candidates =
            Vec::from_iter(self.active.iter().zip(lcms.chunks(own.len())).map(candidate));
        candidates.sort_by_key(|&(degree, is_needed, ..)| (degree, is_needed));
        let mut minimal: Vec<&[u128]> = Vec::new();
        for (_, is_needed, other, words) in candidates {
            if !minimal.iter().any(|smaller| divides(smaller, words)) {
                minimal.push(words);
                work += self.active.len();
                if is_needed {
                    let elements = [other, leads.len()];
                    self.pending.push(Pair { lcm: table.with_words(words)?, elements });
                }
            }
        }
        self.active.retain(|&other| !table.divides(lead, leads[other]));
        self.adopt(lead);
        Ok(work)
    }
}
