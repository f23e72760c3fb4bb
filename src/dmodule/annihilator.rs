//! The annihilator of `f^s`, by the method of Briançon and Maisonobe, and the b-function from it.
//!
//! With one more variable `u` and the relation `s*u = u*s + u`, the annihilator is what remains of
//! the left ideal of `s + f*u` and all `d_i + (df/dx_i)*u` when `u` is eliminated. The polynomials in
//! `s` that lie in its sum with `f` and the `df/dx_i` are the multiples of `b(s)/(s+1)`.

use itertools::Itertools;

use super::minimal::minimal_polynomial;
use crate::arith::{DenseRing, Integer, Integers};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{
    BlockKind, Commutation, Commutator, Field, Generator, MonomialOrder, Poly, Ring,
};
use crate::route;

pub struct Annihilator {
    /// The Weyl algebra over Q, and then `s`.
    ring: Ring,
    /// In that ring.
    f: Generator,
    pub generators: Vec<Generator>,
}

impl Annihilator {
    pub fn of(f: &Generator, context: &Context) -> Result<Self> {
        let (n, s, u) = (f.nvars(), 2 * f.nvars(), 2 * f.nvars() + 1);
        let weyl = Commutation::weyl(2 * n);
        let (mut weights, degree) = super::degrees_for(f)?;
        weights.extend([degree + 1, 1]);
        let grevlex =
            |count| MonomialOrder::weighted_blocks(&[(BlockKind::Grevlex, count)], &weights);
        let only = |variable| (0..=u).map(|v| u64::from(v == variable)).collect_vec();
        // With `s` next in rank, the basis is often a hundred times smaller.
        let order = grevlex(u + 1).refining(&only(s)).refining(&only(u));
        let euler = Commutator { coordinate: u, derivation: s, commutator: vec![(u, 1)] };
        let larger = Ring::new(Field::Rationals, order)
            .with_algebra(Commutation::new(weyl.relations().iter().cloned().chain([euler])))?;
        let f = f.remap(u + 1, &(0..n).collect_vec());
        let parts = (0..n).map(|v| (n + v, f.derivative(v, &Integers))).chain([(s, f.clone())]);
        let generator = |(variable, g): (usize, Generator)| {
            Ok(larger.add(&larger.variable(variable), &g.mul_power(u, 1)?))
        };
        let basis =
            route::groebner(&parts.map(generator).collect::<Result<Vec<_>>>()?, &larger, context)?;
        let kept = (0..u).collect_vec();
        let generators =
            basis.iter().filter(|g| g.degree(u) == 0).map(|g| g.select(&kept)).collect();
        Ok(Self {
            ring: Ring::new(Field::Rationals, grevlex(u)).with_algebra(weyl)?,
            f: f.select(&kept),
            generators,
        })
    }

    pub fn bfunction(&self, context: &Context) -> Result<Vec<Integer>> {
        let (ring, n) = (&self.ring, self.ring.nvars() / 2);
        let jacobian = (0..n).map(|v| self.f.derivative(v, &Integers)).chain([self.f.clone()]);
        let basis = route::groebner(
            &jacobian.chain(self.generators.iter().cloned()).collect_vec(),
            ring,
            context,
        )?;
        let reduced = minimal_polynomial(&ring.variable(2 * n), &basis, ring, context)?;
        Ok(Integers.convolve(&reduced, &[Integer::ONE, Integer::ONE]))
    }

    /// The least integer root `a` of the b-function, and the annihilator of `f^a`. For that root,
    /// the generators only need `a` in place of `s` ([SST00], theorem 5.3.13).
    pub fn at_least_integer_root(&self, context: &Context) -> Result<(i64, Vec<Generator>)> {
        let n = self.ring.nvars() / 2;
        let b = super::bfunction(&self.f.select(&(0..n).collect_vec()), context)?;
        let b = Poly::from_dense(1, 0, &b, &Integers);
        // All roots lie between -n and 0, but for the root -1 of a polynomial in one variable.
        let root =
            (-(n as i64)..0).find(|&a| b.evaluate(0, &a.into(), &Integers).is_zero()).unwrap_or(-1);
        let generators = self.generators.iter().map(|g| g.evaluate(2 * n, &root.into(), &Integers));
        Ok((root, generators.filter(|g| !g.is_zero()).map(|g| self.ring.normalised(&g)).collect()))
    }
}
