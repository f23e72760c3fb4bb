//! The values of many polynomials at one point.

use super::Poly;
use crate::arith::RingOps;

/// Higher powers are computed when they are needed.
const TABULATED: u32 = 1 << 10;

/// A point, with the powers of its coordinates.
pub struct PointPowers<'r, R: RingOps> {
    ring: &'r R,
    /// The powers of each coordinate, from the first on.
    powers: Vec<Vec<R::Elem>>,
}

impl<'r, R: RingOps> PointPowers<'r, R> {
    /// The powers of `point` that polynomials of about these `degrees` need.
    #[inline(always)]
    pub fn new(ring: &'r R, point: &[R::Elem], degrees: &[u32]) -> Self {
        let mut powers = Vec::with_capacity(point.len());
        for (coordinate, &degree) in point.iter().zip(degrees) {
            let mut table = Vec::with_capacity(degree.clamp(1, TABULATED) as usize);
            table.push(coordinate.clone());
            for known in 1..degree.min(TABULATED) as usize {
                table.push(ring.mul(&table[known - 1], coordinate));
            }
            powers.push(table);
        }
        Self { ring, powers }
    }

    #[inline(always)]
    pub fn value(&self, f: &Poly<R::Elem>) -> R::Elem {
        let (ring, mut sum) = (self.ring, self.ring.zero());
        for (exponents, coefficient) in f.terms() {
            let mut term = coefficient.clone();
            for (powers, &exponent) in
                self.powers.iter().zip(exponents).filter(|power| *power.1 > 0)
            {
                term = match powers.get(exponent as usize - 1) {
                    Some(power) => ring.mul(&term, power),
                    None => ring.mul(&term, &ring.pow(&powers[0], exponent.into())),
                };
            }
            sum = ring.add(&sum, &term);
        }
        sum
    }
}
