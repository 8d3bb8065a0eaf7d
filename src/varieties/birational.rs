//! A hypersurface and the map from it to a variety: as sums of terms, or as a compressed circuit.

use std::sync::OnceLock;

use num_bigint::BigUint;
use slp_core::sparse::Sparse;
use slp_core::{Builder, Tape};
use slp_run::{Context, Error};
use slp_varieties::{Budget, Family, Projection};

use super::Construction;
use crate::Polynomial;

/// What is known of a resolvent before either is made.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// Its free variables start with the resolvent's. Any others were eliminated.
    pub family: Family,
    pub projection: Projection,
    /// The free variables, then the primitive element.
    pub plane: Vec<String>,
    /// The names of the projection's coordinates.
    pub dependent: Vec<String>,
    pub characteristic: BigUint,
}

#[derive(Clone, Debug)]
pub(super) struct Terms {
    pub hypersurface: Polynomial,
    pub coordinates: Vec<(String, [Polynomial; 2])>,
}

#[derive(Clone, Debug)]
pub(super) enum Built {
    Terms(Terms),
    /// With the outcome of the expansion, once that has been tried.
    Circuit(Tape, OnceLock<Result<Terms, Error>>),
}

impl Plan {
    pub fn expand(&self, context: &mut Context) -> Result<Terms, Error> {
        let Self { family, projection, plane, dependent, .. } = self;
        let expanded = slp_varieties::expand(family, projection, false, Budget::FULL, context)?;
        let eliminated = plane.len() - 1..family.free.len();
        let in_plane = |mut sum: Sparse| {
            sum.terms.iter_mut().for_each(|term| drop(term.1.drain(eliminated.clone())));
            Polynomial::new(sum, plane, &self.characteristic)
        };
        let fractions = expanded.coordinates().into_iter().map(|pair| pair.map(in_plane));
        Ok(Terms {
            hypersurface: in_plane(expanded.hypersurface()),
            coordinates: dependent.iter().cloned().zip(fractions).collect(),
        })
    }

    /// From the plane to the hypersurface's polynomial, and each numerator and denominator.
    pub fn compress(&self, context: &mut Context) -> Result<Tape, Error> {
        let Self { family, projection, plane, .. } = self;
        if family.free.len() >= plane.len() || projection.degree != projection.generic.degrees[0] {
            return Err(Error::invalid("Newton compression needs a one-to-one parametrization"));
        }
        // Newton's operator moves all coordinates, the eliminated ones too.
        let all = Vec::from_iter(0..family.dependent.len());
        let whole = Projection { observed: all, ..projection.clone() };
        let description = slp_varieties::compress(family, &whole, context)?;
        let ring = Builder::new(plane.len());
        let mut free = ring.inputs();
        let primitive = free.pop().expect("the plane ends with it");
        let (q, fractions) = description.record(&ring, &free, primitive);
        let mut outputs = vec![q];
        outputs.extend(projection.observed.iter().flat_map(|&place| fractions[place]));
        Ok(ring.tape(&outputs))
    }

    pub fn build(&self, construction: Construction, context: &mut Context) -> Result<Built, Error> {
        // The whole space has nothing to compress.
        if construction == Construction::Newton && !self.dependent.is_empty() {
            return Ok(Built::Circuit(self.compress(context)?, OnceLock::new()));
        }
        let limit = match self.expand(context) {
            Err(Error::Limit(limit)) if construction == Construction::Auto => limit,
            terms => return terms.map(Built::Terms),
        };
        match self.compress(context) {
            Ok(tape) => Ok(Built::Circuit(tape, Err(limit.into()).into())),
            Err(second @ (Error::Limit(_) | Error::Invalid(_))) => {
                Err(Error::limit(format!("{limit}; nor can it be compressed: {second}")))
            }
            Err(other) => Err(other),
        }
    }
}
