//! Initial ideals for the weights (-w,w), and the b-functions that they define.
//!
//! Such weights give no well-order, so the basis is computed in the homogenised algebra, where the
//! degree decides first. Its initial forms are a basis of the initial ideal ([SST00], section 1.2).

use itertools::Itertools;

use super::minimal::minimal_polynomial;
use crate::arith::{Integer, Integers};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::{dehomogenise, has_codimension, hilbert_numerator, homogenise};
use crate::poly::{BlockKind, Commutation, Field, Generator, MonomialOrder, Poly, Ring};
use crate::route;

/// An initial ideal, and the operator `sum(w_i*x_i*d_i)`.
struct Initial {
    ring: Ring,
    basis: Vec<Generator>,
    euler: Generator,
}

impl Initial {
    /// Any positive `degrees` of the variables will do, but the time depends much on them ([Nor02]).
    fn new(
        generators: &[Generator],
        w: &[i64],
        degrees: &[u64],
        context: &Context,
    ) -> Result<Self> {
        let (n, grevlex) = (w.len(), |count| {
            MonomialOrder::weighted_blocks(&[(BlockKind::Grevlex, count)], degrees)
        });
        let ring =
            Ring::new(Field::Rationals, grevlex(2 * n)).with_algebra(Commutation::weyl(2 * n))?;
        let weights = w.iter().map(|weight| -weight).chain(w.iter().copied()).collect_vec();
        // Within one degree, a multiple of the degree changes nothing, and makes all weights positive.
        let (times, plain) =
            (w.iter().map(|weight| weight.unsigned_abs()).max().unwrap_or(0), grevlex(2 * n + 1));
        let lifted = plain
            .degree_weights()
            .iter()
            .zip(weights.iter().chain([&0]))
            .map(|(degree, &weight)| (times * degree).saturating_add_signed(weight));
        let order = plain.refining(&lifted.collect_vec()).refining(plain.degree_weights());
        let larger = ring.homogenised().expect("the commutators are 1").with_order(order);
        let basis =
            route::groebner(&homogenise(&ring.non_zero(generators), &ring)?, &larger, context)?;
        let weight = |m: &[u32]| {
            m.iter().zip(&weights).map(|(&e, &w)| i128::from(e) * i128::from(w)).sum::<i128>()
        };
        let initial_form = |g: &Generator| {
            let top = g.monomials().map(weight).max();
            g.filter(|m| Some(weight(m)) == top)
        };
        let forms = dehomogenise(&basis, &ring.order).iter().map(initial_form).collect_vec();
        let term = |(i, &weight): (usize, &i64)| {
            ((0..2 * n).map(|v| u32::from(v % n == i)).collect_vec(), weight.into())
        };
        let euler = Poly::from_terms(2 * n, w.iter().enumerate().map(term), &Integers);
        Ok(Self { basis: route::reduced(&forms, &ring, context)?.into_vec(), ring, euler })
    }

    fn is_holonomic(&self, context: &Context) -> Result<bool> {
        let heads = self.basis.iter().map(|g| self.ring.head(g).to_vec()).collect_vec();
        Ok(has_codimension(
            &hilbert_numerator(&heads, &vec![1; self.ring.nvars()], context)?,
            self.ring.nvars() / 2,
        ))
    }

    /// The minimal polynomial of the Euler operator, if it has one. The ideal is closed under
    /// multiplication by that operator from the right, so a central `s` can stand for it.
    fn eliminant(&self, context: &Context) -> Result<Option<Vec<Integer>>> {
        let (s, places) = (self.ring.nvars(), (0..self.ring.nvars()).collect_vec());
        let ring = self.ring.with_order(MonomialOrder::elimination(s, s + 1));
        let mut generators = self.basis.iter().map(|g| g.remap(s + 1, &places)).collect_vec();
        generators.push(ring.sub(&ring.variable(s), &self.euler.remap(s + 1, &places)));
        let basis = route::groebner(&generators, &ring, context)?;
        let least =
            basis.first().filter(|g| g.main_variable().is_none_or(|variable| variable == s));
        least.map(|g| g.to_dense(s, &Integers)).transpose()
    }
}

/// The b-function of a left ideal for the weights (-w,w). Every holonomic ideal has one.
pub fn weighted_bfunction(
    generators: &[Generator],
    w: &[i64],
    context: &Context,
) -> Result<Option<Vec<Integer>>> {
    let initial = Initial::new(generators, w, &vec![1; 2 * w.len()], context)?;
    if !initial.is_holonomic(context)? {
        return initial.eliminant(context);
    }
    minimal_polynomial(&initial.euler, &initial.basis, &initial.ring, context).map(Some)
}

/// The Bernstein-Sato polynomial `b`. The ideal of `t - f` and all `d_i + (df/dx_i)*dt` has the
/// b-function `b(-s-1)` for the weight of `t` ([SST00], section 5.3).
pub(super) fn bfunction_of_graph(f: &Generator, context: &Context) -> Result<Vec<Integer>> {
    let (n, (mut degrees, top)) = (f.nvars() + 1, super::degrees_for(f)?);
    degrees.insert(n - 1, 1);
    degrees.insert(0, top);
    let (f, variable) =
        (f.remap(2 * n, &(1..n).collect_vec()), |v| Poly::variable(2 * n, v, &Integers));
    let mut generators = vec![variable(0).sub(&f, &Integers)];
    for v in 1..n {
        generators
            .push(variable(n + v).add(&f.derivative(v, &Integers).mul_power(n, 1)?, &Integers));
    }
    let w = (0..n).map(|v| i64::from(v == 0)).collect_vec();
    let initial = Initial::new(&generators, &w, &degrees, context)?;
    let s = initial.euler.add(&initial.ring.one(), &Integers).neg(&Integers);
    minimal_polynomial(&s, &initial.basis, &initial.ring, context)
}
