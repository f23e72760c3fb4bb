//! Bases over fields with parameters and algebraic numbers ([Nor], section 3).
//!
//! Algebraic numbers become the least variables, and their defining polynomials join the ideal.
//! On the direct route they have degree 0 and each normal form is made monic, so the run is the
//! one over the number field. On the elimination route they are variables like any other.
//!
//! Parameters are coefficients on the direct route, which stalls when their gcds are hard. On the
//! elimination route they are the least variables, which stalls when the basis of that larger ring
//! is mostly needless. Nothing tells which in advance, so `groebner` races the two.
//!
//! [Nor] Noro, "On the efficiency of Gröbner basis computation by homogenisation and
//! inter-reduction" (in Japanese).

use std::time::Duration;

use super::Polynomials;
use super::basis::{Basis, Element};
use super::convert::{export, push};
use super::method::{Algorithm, Ambient, Method, Route, TracePrime};
use super::reduce::{Reduction, Rule};
use super::stages::Problem;
use super::strategy::{groebner, non_zero};
use crate::arith::{Integer, Integers};
use crate::error::{Error, Result};
use crate::poly::{MonomialOrder, Poly};

/// How long the direct route runs alone. It nearly always ends sooner.
const HEAD_START: Duration = Duration::from_millis(500);

impl Problem<'_> {
    /// The basis over the ring's whole field of coefficients.
    pub fn over_extension(&self, method: &Method) -> Result<Polynomials> {
        if self.ambient.roots.is_empty() {
            return self.over_parameters(method);
        }
        let direct = matches!(method.algorithm, Algorithm::Buchberger)
            && method.route != Route::Elimination
            || matches!(method.algorithm, Algorithm::Automatic) && method.route == Route::Direct;
        // On the direct route, a generator that is a number could be taken for a defining polynomial.
        let is_number =
            |f: &Poly<Integer>| f.main_variable().is_none_or(|v| v >= self.ambient.order.nvars());
        self.with_roots_as_variables(&|problem| {
            if !direct || self.polynomials.iter().any(is_number) {
                return problem.over_parameters(method);
            }
            let weights =
                [self.ambient.order.degree_weights(), &vec![0; self.ambient.roots.len()]].concat();
            let roots = problem.polynomials[..self.ambient.roots.len()].to_vec();
            let ambient = &Ambient {
                roots,
                ..problem.ambient.with_order(problem.ambient.order.with_degree_weights(&weights))
            };
            Problem { ambient, ..problem }.directly(&by_buchberger(method))
        })
    }

    /// Does `work` in the ring that has the algebraic numbers as its least variables, on their
    /// defining polynomials and then these polynomials. Drops the former from the result.
    pub fn with_roots_as_variables(
        &self,
        work: &dyn Fn(Problem) -> Result<Polynomials>,
    ) -> Result<Polynomials> {
        let (nvars, roots) = (self.ambient.order.nvars(), self.ambient.roots.len());
        let Some(total) = self.ambient.roots.first().map(Poly::nvars) else { return work(*self) };
        let sources: Vec<_> =
            (0..nvars).chain(total - roots..total).chain(nvars..total - roots).collect();
        let all = non_zero(&[&self.ambient.roots, self.polynomials].concat(), self.ambient);
        let polynomials: Vec<_> = all.iter().map(|f| f.select(&sources)).collect();
        let ambient = &self.ambient.with_order(self.ambient.order.then(&MonomialOrder::lex(roots)));
        let basis = work(Problem { polynomials: &polynomials, ambient, ..*self })?;
        let (kept, relations): (Vec<_>, Vec<_>) = (basis.iter().map(|f| f.remap(total, &sources)))
            .partition(|f| f.main_variable().is_none_or(|v| v < nvars));
        // Over a field, no head holds a root, and nothing is learnt about the roots alone.
        let size = |defining: &[Poly<Integer>]| {
            let degree =
                |f: &Poly<Integer>| (total - roots..total).map(|v| f.degree(v)).find(|&d| d > 0);
            defining.iter().filter_map(degree).map(Integer::from).product::<Integer>()
        };
        if kept.iter().any(|f| self.ambient.head_holds_root(f))
            || !relations.is_empty() && size(&relations) != size(&self.ambient.roots)
        {
            return Err(Error::NotAField);
        }
        Ok(kept)
    }

    fn over_parameters(&self, method: &Method) -> Result<Polynomials> {
        match (method.route, method.algorithm) {
            _ if self.parameters() == 0 => self.directly(method),
            (Route::Elimination, _) => self.by_elimination(method),
            (Route::Automatic, Algorithm::Automatic) => self.context.race(
                HEAD_START,
                |context| Problem { context, ..*self }.directly(&by_buchberger(method)),
                |context| Problem { context, ..*self }.by_elimination(method),
            ),
            (_, Algorithm::Automatic) => self.directly(&by_buchberger(method)),
            _ => self.directly(method),
        }
    }

    /// Theorem 2 of [Nor]. Most of the larger ring's basis is redundant over the field, so a
    /// candidate is checked only there.
    fn by_elimination(&self, method: &Method) -> Result<Polynomials> {
        let ambient = &self
            .ambient
            .with_order(self.ambient.order.then(&MonomialOrder::grevlex(self.parameters())));
        let larger = Problem { ambient, ..*self };
        if let Algorithm::Automatic = method.algorithm {
            return self.with(&larger.automatic(method.checks)?).minimal_basis(true);
        }
        let minimal = Method { reduced: false, ..method.clone() };
        let trace = if self.ambient.characteristic.is_zero() {
            method.trace.clone()
        } else {
            TracePrime::None
        };
        self.traced(&Method { trace, ..method.clone() }, &|trace| {
            self.with(&larger.run(&minimal, trace)?).minimal_basis(method.reduced)
        })
    }
}

/// The method itself, or in place of the automatic one the homogenised trace algorithm.
fn by_buchberger(method: &Method) -> Method {
    match method.algorithm {
        Algorithm::Automatic => Method {
            algorithm: Algorithm::Buchberger,
            homogenise: true,
            trace: TracePrime::Any,
            ..method.clone()
        },
        _ => method.clone(),
    }
}

/// Multiplies `element` by the inverse of its head coefficient, if that holds algebraic numbers.
/// In `problem`, these are the variables of degree 0, and its roots are their defining polynomials.
pub fn make_monic(
    problem: &Problem,
    basis: &mut Basis,
    reduction: &mut dyn Reduction,
    element: Element,
) -> Result<Option<Element>> {
    let (layout, context) = (basis.layout(), problem.context);
    let weights = layout.order().degree_weights();
    let roots: Vec<_> = (0..weights.len()).filter(|&v| weights[v] == 0).collect();
    let head: Vec<_> = layout.exponents(basis.head(element)).collect();
    let is_defining =
        layout.degree(basis.head(element)) == 0 && basis.heads.insertions() < roots.len();
    if is_defining || roots.iter().all(|&v| head[v] == 0) {
        return Ok(Some(element));
    }
    let polynomial =
        export(basis, &[element], |element| reduction.coefficients(element), context)?.remove(0);
    let others = || (0..head.len()).filter(|&v| weights[v] > 0);
    let leading = polynomial.filter(|m| others().all(|v| u64::from(m[v]) == head[v]));
    // The inverse is what `u` equals, modulo the defining polynomials and `u*c - 1`.
    let (total, parameters) = (polynomial.nvars(), problem.parameters());
    let in_field = |f: &Poly<Integer>| {
        let sources: Vec<_> =
            roots.iter().copied().chain(f.nvars() - parameters..f.nvars()).collect();
        f.map_monomials(sources.len() + 1, |old, new| {
            new[0] = 0;
            new[1..].iter_mut().zip(&sources).for_each(|(new, &source)| *new = old[source]);
        })
    };
    let mut system: Vec<_> = problem.ambient.roots.iter().map(in_field).collect();
    let product = in_field(&leading).mul_power(0, 1)?;
    system.push(product.sub(&Poly::one(product.nvars(), &Integers), &Integers));
    let field = problem.ambient.with_order(MonomialOrder::lex(roots.len() + 1));
    let solved = groebner(&system, &field, &context.with_progress(None))?;
    let degrees = |f: &Poly<Integer>| f.main_variable().map(|v| f.degree(v));
    if !solved.iter().rev().skip(1).map(degrees).eq(system[..roots.len()].iter().map(degrees)) {
        return Err(Error::NotAField);
    }
    let targets: Vec<_> = roots.iter().copied().chain(total - parameters..total).collect();
    let inverse =
        solved[roots.len()].coefficient_of(0, 0).select(&(1..=targets.len()).collect::<Vec<_>>());
    let product = non_zero(
        &[polynomial.mul(&inverse.remap(total, &targets), &Integers, context)?],
        problem.ambient,
    );
    let (sugar, unreduced) = (basis.shape(element).sugar, basis.elements().end);
    reduction.push(push(basis, &product[0])?)?;
    basis.shapes[unreduced as usize].sugar = sugar;
    let whole = basis.itself(unreduced);
    reduction.remainder(basis, &[whole], Rule::FULL)
}
