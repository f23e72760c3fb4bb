//! Gcds, factors and splitting fields over number fields.

use super::roots::{RootArgument, adjoin_root, root_of, root_polys, root_value, to_companions};
use crate::bridge::Roots;
use crate::builtins::prelude::*;
use crate::factor::Factors;
use crate::poly::Univariates;

fn splitting_field(call: &Call, f: &OnePoly) -> Result<Value> {
    let mut vars = crate::bridge::names_in(&[f]);
    vars.resize_with(1, || call.named("x"));
    let (ring, context) = (
        CallRing::of(call, &vars, &[f], Accepts { roots: Roots::Unchecked, ..Accepts::RATIONAL })?,
        call.context(),
    );
    if ring.roots().iter().any(|root| root.root_index().is_none()) {
        return Err(Fault::needs("coefficients in roots of newalg", &call.arguments[0]).argument(0));
    }
    let base = ring.scalars.number_field(context)?;
    let split = base
        .splitting_field(&base.polynomial(&ring.import_one(f)?.to_rational(), context)?, context);
    let (field, zeros) = split.map_err(|error| ring.explain(call, error))?;
    let floors = std::iter::successors(field.split_top(), |(below, _)| below.split_top());
    vars.extend_from_slice(ring.roots());
    for (below, modulus) in
        floors.take(field.height() - base.height()).collect_vec().into_iter().rev()
    {
        let defining =
            Polynomial::integral(&vars, below.polynomial_to_poly(modulus).to_primitive().0);
        vars.insert(1, adjoin_root(call, &defining, &vars[0]).var);
    }
    let linear =
        |zero| field.polynomial_to_poly(&Univariates(&field).linear(zero)).to_primitive().0;
    let factors =
        zeros.iter().map(|zero| Polynomial::integral(&vars, linear(zero)).with_roots_as_numbers());
    let roots = vars
        .iter()
        .filter_map(|var| root_of(call, var))
        .map(|root| vec![root_value(&root.var), root.definition.into()]);
    Ok(Value::list([Value::list(factors), Value::list(roots)]))
}

builtin! {
    topic "Algebraic numbers";

    /// The gcd of two polynomials in one variable, over the field of the roots in them.
    #[example("A = newalg(x^2-2)$ cr_gcda(x^2-2, x^2-2*A*x+2);" => "x+(-#0)")]
    #[see_also(gcd)]
    fn cr_gcda(call, f: OnePoly, g: OnePoly) -> Result<Value> {
        let ring = CallRing::of_all(OWN_FIELD, call, &[], &[&f, &g], UNCHECKED)?;
        let gcd = ring.scalars.gcd(&[&ring.import_one(&f)?.numerator, &ring.import_one(&g)?.numerator], call.context());
        Ok(ring.export(gcd.map_err(|error| ring.explain(call, error))?.primitive_part()))
    }

    /// The square-free parts `[[f1,e1],...]` over the field of the roots in `f`, without a
    /// constant.
    #[example("A = newalg(x^2-2)$ asq(x^2-2*A*x+2);" => "[[x+(-#0),2]]")]
    #[see_also(sqfr, af)]
    fn asq(call, f: OnePoly) -> Result<Vec<Value>> {
        Ok(factors(call, &CallRing::of_all(OWN_FIELD, call, &[], &[&f], UNCHECKED)?, &f, Factors::Squarefree)?.items().unwrap_or_default().split_off(1))
    }

    /// The irreducible factors over the field of the listed roots, in the form of `fctr`.
    #[example("A = newalg(x^3-2)$ af(x^3-2, [A]);" => "[[1,1],[x+(-#0),1],[x^2+(#0)*x+(#0^2),1]]")]
    #[example("A = newalg(x^2-2)$ af(x^2-2*y^2, [A]);" => "[[1,1],[x+(-#0)*y,1],[x+(#0)*y,1]]")]
    #[see_also(af_noalg, sp, fctr)]
    fn af(call, f: OnePoly, roots: Vec<RootArgument>) -> Result<Value> {
        factors(call, &CallRing::of_all(OWN_FIELD, call, &[], &[&f, &root_polys(&roots, 1)], UNCHECKED)?, &f, Factors::Irreducible)
    }

    /// As `af`, with indeterminates for roots: `tower` is `[[b,mb],[a,ma],...]`, newest first.
    #[example("af_noalg(x^2+1, [[a,a^2+1]]);" => "[[1,1],[x-a,1],[x+a,1]]")]
    #[see_also(af)]
    fn af_noalg(call, f: OnePoly, tower: Vec<Vec<Value>>) -> Result<Value> {
        let wanted = "pairs of a new indeterminate and a polynomial in it and those of later pairs";
        let refuse = || Fault::needs(wanted, &call.arguments[1]).argument(1);
        let (mut roots, mut defining) = (Vec::new(), Vec::new());
        for pair in tower.iter().rev() {
            let [Value::Polynomial(root), Value::Polynomial(polynomial)] = &pair[..] else { return Err(refuse()) };
            let root = root.as_var().filter(|root| !roots.contains(*root) && polynomial.vars().contains(root));
            roots.insert(0, root.ok_or_else(refuse)?.clone());
            if polynomial.as_rational().is_none() || polynomial.vars().iter().any(|var| !roots.contains(var)) {
                return Err(refuse());
            }
            defining.insert(0, polynomial.clone());
        }
        let defining = Polys::new(defining, 1);
        let defining = CallRing::of(call, &roots, &[], Accepts::RATIONAL)?.import(&defining)?;
        let free = crate::bridge::names_in(&[&f]).into_iter().filter(|var| !roots.contains(var)).collect_vec();
        let ring = CallRing::of(call, &[free, roots].concat(), &[&f], Accepts::RATIONAL)?.with_roots(defining);
        factors(call, &ring, &f, Factors::Irreducible)
    }

    /// The splitting field of `f`: its distinct linear factors, and `[root,defpoly]` pairs, newest
    /// first.
    #[example("sp(x^2+1);" => "[[x+(-#0),x+(#0)],[[(#0),t#0^2+1]]]")]
    #[see_also(sp_noalg, af)]
    fn sp(call, f: OnePoly) -> Result<Value> {
        splitting_field(call, &f)
    }

    /// As `sp`, with companions in place of roots.
    #[example("sp_noalg(x^2+1);" => "[[x-t#0,x+t#0],[[t#0,t#0^2+1]]]")]
    #[see_also(sp)]
    fn sp_noalg(call, f: OnePoly) -> Result<Value> {
        to_companions(call, &splitting_field(call, &f)?)
    }

    /// The norm of `f`, a polynomial in `v` over the field of `roots`, to the field without `root`.
    #[example("A = newalg(x^2-2)$ sp_norm(A, x, x-A, [A]);" => "x^2-2")]
    #[see_also(af, res)]
    fn sp_norm(call, root: RootArgument, _v: Var, f: OnePoly, _roots: Vec<RootArgument>) -> Result<Value> {
        let ring = CallRing::of_all(OWN_FIELD, call, &[], &[&f, &root_polys(std::slice::from_ref(&root), 0)], Accepts::FORMAL)?;
        let index = ring.roots().iter().position(|var| *var == root.0).unwrap_or(0);
        if ring.scalars.field.tower()[..index].iter().any(|newer| newer.degree(index) > 0) {
            return Err(Fault::needs_but("a root on which no other root of f depends", "a newer one does").argument(0));
        }
        Ok(ring.export(ring.scalars.norm(&ring.import_one(&f)?, index, call.context())?))
    }
}

/// These functions build tall towers, which it would take long to test.
const UNCHECKED: Accepts = Accepts { roots: Roots::Unchecked, ..Accepts::ALL };

fn factors(call: &Call, ring: &CallRing, f: &OnePoly, kind: Factors) -> Result<Value> {
    let factors = ring
        .import_one(f)
        .and_then(|f| Ok(ring.scalars.factorisation(&f, kind, call.context())?));
    Ok(ring.export_factors(factors.map_err(|fault| ring.explain(call, fault))?))
}
