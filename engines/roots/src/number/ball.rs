//! Discs in the complex plane that are known to hold a number.

use super::{Complex, Magnitude};

/// A closed disc.
#[derive(Clone, Debug)]
pub(crate) struct Ball {
    pub centre: Complex,
    pub radius: Magnitude,
}

impl Ball {
    pub fn exact(centre: Complex) -> Self {
        Self { centre, radius: Magnitude::ZERO }
    }

    /// An upper bound for the modulus of every member.
    pub fn upper(&self) -> Magnitude {
        self.centre.upper() + self.radius
    }

    /// A positive lower bound for the modulus of every member, unless zero may be one.
    pub fn lower(&self) -> Option<Magnitude> {
        self.centre.lower().minus(self.radius)
    }

    /// A number of bits `b` with `radius <= 2^-b |centre|`.
    pub fn accuracy(&self) -> i64 {
        self.centre.lower().top() - 1 - self.radius.top()
    }

    /// Holds every quotient of members. `None` if the divisor may be zero.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        let least = divisor.lower()?;
        let size = self.centre.upper() / divisor.centre.lower();
        let spread = (self.radius + size * divisor.radius) / least;
        if spread.is_zero() && size.is_zero() {
            return Some(self.clone());
        }
        let unit = if spread.is_zero() { size.top() - 64 } else { spread.top() - 5 };
        let centre = self.centre.divide(&divisor.centre, unit);
        Some(Self { centre, radius: spread + Magnitude::power_of_two(unit + 1) })
    }

    /// Holds every member times `factor`.
    pub fn times(&self, factor: &Complex) -> Self {
        Self { centre: &self.centre * factor, radius: self.radius * factor.upper() }
    }
}
