//! Gcds, quotients and factors of the polynomials of a [`Ring`]. Parameters count as variables here.

use super::{factorise, gcd_of_all, representatives, squarefree_part, with_domain};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Generator, Ring};

impl Ring {
    /// The normalised irreducible factors with their multiplicities.
    pub fn factors(&self, f: &Generator, context: &Context) -> Result<Vec<(Generator, u32)>> {
        with_domain!(self.characteristic(), |domain| {
            let factors = factorise(&f.embed(domain), domain, context)?.factors;
            Ok(factors.iter().map(|(g, e)| (representatives(domain, g), *e)).collect())
        })
    }

    /// The normalised product of the distinct irreducible factors.
    pub fn squarefree(&self, f: &Generator, context: &Context) -> Result<Generator> {
        with_domain!(self.characteristic(), |domain| {
            Ok(representatives(domain, &squarefree_part(&f.embed(domain), domain, context)?))
        })
    }

    /// The gcd of some polynomials in the ring's representation, in which roots are variables too.
    pub fn gcd(&self, polynomials: &[&Generator], context: &Context) -> Result<Generator> {
        with_domain!(self.characteristic(), |domain| {
            let images: Vec<_> = polynomials.iter().map(|f| f.embed(domain)).collect();
            Ok(representatives(domain, &gcd_of_all(self.width(), &images, domain, context)?))
        })
    }

    /// The quotient of a division that is exact in that representation.
    pub fn div(&self, f: &Generator, g: &Generator, context: &Context) -> Result<Generator> {
        with_domain!(self.characteristic(), |domain| {
            Ok(representatives(domain, &f.embed(domain).div(&g.embed(domain), domain, context)?))
        })
    }
}
