//! Invariants of D-modules: b-functions, annihilators and the holonomic rank.

use crate::arith::Integers;
use crate::bridge::Elements;
use crate::builtins::distributed::weyl_operators::{operator_variables, small_weights};
use crate::builtins::prelude::*;
use crate::dmodule;
use crate::poly::{Commutation, Generator, Poly};

builtin! {
    topic "D-modules", Long;

    /// The Bernstein-Sato polynomial of `f`: the least `b(s)` with `P*f^(s+1) = b(s)*f^s` for an operator `P`.
    ///
    /// It is primitive, and proved. The route is chosen for speed.
    #[example("fctr(bfunction(x^2-y^3));" => "[[1,1],[s+1,1],[6*s+5,1],[6*s+7,1]]")]
    #[see_also(ann, generic_bfct)]
    #[alias(bfct)]
    fn bfunction(call, f: OnePoly) -> Result<Value> {
        Ok(in_s(call, &dmodule::bfunction(&hypersurface(call, &f)?.1, call.context())?))
    }

    /// The b-function of the left ideal of `f` for the weights `-w` of the coordinates and `w` of
    /// their derivations.
    ///
    /// It is the least `b(s)` such that `b(w[0]*x0*d0 + w[1]*x1*d1 + ...)` lies in the initial ideal.
    #[example("generic_bfct([x^2*dx^2+x*dx+x^2-4], [x], [dx], [1]);" => "s^2-4")]
    #[see_also(bfunction, dp_weyl_set_weight)]
    fn generic_bfct(
        call,
        f: Polys,
        coordinates: VarList,
        derivations: VarList,
        w: Vec<Integer>,
    ) -> Result<Value> {
        let vars = operator_variables(&coordinates, &derivations, 2)?;
        if w.len() != coordinates.len() || w.iter().all(Integer::is_zero) {
            let wanted =
                format!("a weight for each of the {} coordinates, not all 0", coordinates.len());
            return Err(Fault::needs(&wanted, &call.arguments[3]).argument(3));
        }
        let generators = CallRing::of(call, &vars, &[&f], Accepts::RATIONAL)?.import(&f)?;
        let b = dmodule::weighted_bfunction(&generators, &small_weights(call, 3)?, call.context())?;
        let none = || {
            Fault::needs_but(
                "an ideal that has a b-function",
                "it is not holonomic, and has none for these weights",
            )
        };
        Ok(in_s(call, &b.ok_or_else(|| none().argument(0))?))
    }

    /// The least polynomial in `s` whose value at the `operator` lies in the left ideal of `f`, which must hold one.
    ///
    /// `vars` are the coordinates and then their derivations. It is fastest if `f` is a basis for `order`.
    #[example("weyl_minipoly([x^2*dx^2+x*dx-4], [x,dx], 0, x*dx/2);" => "s^2-1")]
    #[see_also(generic_bfct)]
    fn weyl_minipoly(
        call,
        f: Elements,
        vars: VarList,
        order: OrderArgument,
        operator: OnePoly,
    ) -> Result<Value> {
        let (input, context) = (f.in_variables(call, &vars)?, call.context());
        if f.are_vectors() {
            return Err(Fault::needs("operators", &call.arguments[0]).argument(0));
        }
        let ring = CallRing::of(call, &vars, &[&input.entries, &operator], Accepts::RATIONAL)?;
        let ring = ring.holding(call, &[&input], &order, Commutation::weyl(vars.len()))?;
        let basis = crate::route::groebner(&ring.import(&input.entries)?, &ring.scalars, context)?;
        let crate::poly::Scaled { numerator, denominator: scale } = ring.import_one(&operator)?;
        let found = dmodule::minimal_polynomial(&numerator, &basis, &ring.scalars, context)?;
        let mut scaled = found
            .iter()
            .enumerate()
            .rev()
            .map(|(exponent, c)| c * scale.pow(exponent as u32))
            .collect_vec();
        crate::arith::make_primitive(&mut scaled);
        scaled.reverse();
        Ok(in_s(call, &scaled))
    }

    /// Generators of the operators that annihilate `f^s`. The derivation of `x` is called `dx`.
    #[example("ann(x^2*y);" => "[dx*x-2*dy*y,-dy*y+s]")]
    #[see_also(ann0, bfunction, weyl_apply)]
    fn ann(call, f: OnePoly) -> Result<Value> {
        let (vars, f) = hypersurface(call, &f)?;
        let ring = operator_ring(call, &vars)?;
        Ok(ring.export_all(dmodule::Annihilator::of(&f, call.context())?.generators))
    }

    /// `[a,G]`, where `a` is the least integer root of the b-function, and `G` generates the
    /// annihilator of `f^a`.
    #[example("ann0(x^2);" => "[-1,[dx*x+2]]")]
    #[see_also(ann)]
    fn ann0(call, f: OnePoly) -> Result<Value> {
        let (vars, f) = hypersurface(call, &f)?;
        let ring = operator_ring(call, &vars)?;
        let (power, generators) =
            dmodule::Annihilator::of(&f, call.context())?.at_least_integer_root(call.context())?;
        Ok(Value::list([Value::Int(power), ring.export_all(generators)]))
    }

    /// The holonomic rank of the operators or vectors `f`: the dimension of their solutions at a general point.
    #[example("holonomic_rank([dx^2-y, dy*dx], [x,y], [dx,dy]);" => "0")]
    #[example("holonomic_rank([x*(1-x)*dx^2+(c-(a+b+1)*x)*dx-a*b], [x], [dx]);" => "2")]
    #[options(MODULUS)]
    #[see_also(nd_weyl_gr)]
    fn holonomic_rank(call, f: Elements, coordinates: VarList, derivations: VarList) -> Result<Integer> {
        let vars = operator_variables(&coordinates, &derivations, 2)?;
        let input = f.in_variables(call, &vars)?;
        let ring = CallRing::of_elements(call, &vars, &input, Accepts::ALL, Commutation::weyl(vars.len()))?;
        let rank = dmodule::holonomic_rank(&ring.import_vectors(&input)?.0, input.rank.unwrap_or(1), &ring.scalars, call.context())?;
        rank.ok_or_else(|| Fault::needs_but("a system of finite rank", "its rank is infinite").argument(0))
    }
}

/// The variables of `f`, and a multiple of it with integer coefficients.
fn hypersurface(call: &Call, f: &OnePoly) -> Result<(Vec<Var>, Generator)> {
    let ring = CallRing::of_all(OWN_FIELD, call, &[], &[f], Accepts::RATIONAL)?;
    if ring.variables().is_empty() {
        let problem = format!("got the constant {}", call.arguments[0].abbreviated());
        return Err(Fault::needs_but("a polynomial that is not constant", problem).argument(0));
    }
    Ok((ring.variables().to_vec(), ring.import_one(f)?.numerator))
}

/// The polynomial with these coefficients, from the constant term up.
fn in_s(call: &Call, coefficients: &[Integer]) -> Value {
    Polynomial::integral(&[call.named("s")], Poly::from_dense(1, 0, coefficients, &Integers)).into()
}

/// The ring of the coordinates, their derivations, and `s`.
fn operator_ring(call: &Call, coordinates: &[Var]) -> Result<CallRing> {
    let names = coordinates.iter().map(|var| format!("d{}", var.name())).chain(["s".into()]);
    let vars = coordinates.iter().cloned().chain(names.map(|name| call.named(&name))).collect_vec();
    if let Some(var) = vars.iter().duplicates().next() {
        let problem = format!("{} is needed for the result", var.name());
        return Err(Fault::needs_but("other names for the variables", problem)
            .help("rename it with subst")
            .argument(0));
    }
    CallRing::of(call, &vars, &[], Accepts::RATIONAL)
}
