//! Prime and primary decomposition, and triangular sets.

use crate::bridge::IdealArgument;
use crate::builtins::prelude::*;
use crate::error::Error;
use crate::ideal::Ideal;
use crate::poly::MonomialOrder;

/// The minimal primes, where the unit ideal counts as one.
fn primes<'a>(ring: &'a CallRing, f: &IdealArgument) -> Result<Vec<Ideal<'a>>> {
    let primes = ring.ideals().minimal_primes(&ring.generators(f)?)?;
    Ok(match () {
        () if f.sides.items.is_empty() => Vec::new(),
        () if primes.is_empty() => vec![ring.ideals().unit_ideal()],
        () => primes,
    })
}

/// The basis for the order in a global variable of Risa/Asir's `primdec`. There, 3 to 5 mean 0 to 2.
fn in_order_of(call: &Call, variable: &str, ring: &CallRing, ideal: Ideal) -> Result<Value> {
    let order = match call.package_variable(variable) {
        Value::Int(0 | 3) => return Ok(ring.export_ideal(ideal)),
        Value::Int(number @ 4..6) => Value::Int(number - 3),
        other => other,
    };
    let target = OrderArgument::from_value(&order, usize::MAX)
        .and_then(|order| ring.clone().ordered(call, &order));
    Ok(bases_in(&target.map_err(|fault| fault.attributed_to(variable))?, &[ideal])?.swap_remove(0))
}

builtin! {
    topic "Ideals", Long;

    /// The minimal primes of the ideal of `f`; `[[1]]` for the unit ideal.
    ///
    /// Each is a reduced basis: for grevlex, unless the global variable `PRIMEORD` holds another order.
    #[example("primedec([x*z, y*z], [x,y,z]);" => "[[z],[y,x]]")]
    #[example("primedec([x^2+1], [x] | mod=5);" => "[[x+2],[x+3]]")]
    #[options(MODULUS, PROOF)]
    #[see_also(primadec, ideal_radical, solve)]
    fn primedec(call, f: IdealArgument, vars: VarList) -> Result<Vec<Value>> {
        let ring = CallRing::of(call, &vars, &[&f.sides], Accepts::ALL)?;
        primes(&ring, &f)?.into_iter().map(|prime| in_order_of(call, "PRIMEORD", &ring, prime)).collect()
    }

    /// The minimal primes over GF(p), each as its basis for `order`. Any `strategy` gives the same.
    #[example("primedec_mod([x^2-2, y-x], [x,y], 2, 7, 0);" => "[[y+3,x+3],[y+4,x+4]]")]
    #[see_also(primedec)]
    fn primedec_mod(
        call,
        f: IdealArgument,
        vars: VarList,
        order: OrderArgument,
        p: Prime,
        _strategy: Value,
    ) -> Result<Vec<Value>> {
        let ring = CallRing::modulo(&p, call, &vars, &[&f.sides], Accepts::ALL)?;
        bases_in(&ring.clone().ordered(call, &order)?, &primes(&ring, &f)?)
    }

    /// An irredundant primary decomposition, as `[[primary,prime],...]`.
    ///
    /// The global variables `PRIMAORD` and `PRIMEORD` may hold orders for the two bases. If `ISOLATED` is 1, the
    /// embedded components are left out.
    #[example("primadec([x^2, x*y], [x,y]);" => "[[[x],[x]],[[y^2,y*x,x^2],[y,x]]]")]
    #[options(MODULUS, PROOF)]
    #[see_also(primedec)]
    fn primadec(call, f: IdealArgument, vars: VarList) -> Result<Vec<Vec<Value>>> {
        let ring = CallRing::of(call, &vars, &[&f.sides], Accepts::ALL)?;
        let ideals = ring.ideals();
        let components = ideals.primary_decomposition(&ring.generators(&f)?)?;
        let mut pairs = components.into_iter().map(|c| [c.primary, c.prime]).collect_vec();
        if f.sides.items.is_empty() {
            pairs.clear();
        } else if pairs.is_empty() {
            pairs.push([ideals.unit_ideal(), ideals.unit_ideal()]);
        }
        let mut listed = Vec::new();
        for [primary, prime] in &pairs {
            let mut is_embedded = false;
            for [_, other] in pairs.iter().filter(|pair| pair[1] != *prime && !call.package_variable("ISOLATED").is_zero()) {
                is_embedded |= prime.contains_all(other.basis())?;
            }
            if !is_embedded {
                listed.push(vec![in_order_of(call, "PRIMAORD", &ring, primary.clone())?, in_order_of(call, "PRIMEORD", &ring, prime.clone())?]);
            }
        }
        Ok(listed)
    }

    /// A system with finitely many solutions, as irreducible triangular sets with no common one.
    ///
    /// The first polynomial of a set is in the last variable, and each further one brings in the
    /// variable before, with a leading coefficient that is a number.
    #[example("triangular([x^2+y^2-2, x*y-1], [x,y]);" => "[[y-1,x-1],[y+1,x+1]]")]
    #[options(MODULUS, PROOF)]
    #[see_also(solve, rur, primedec)]
    fn triangular(call, f: IdealArgument, vars: VarList) -> Result<Vec<Value>> {
        let ring = CallRing::of(call, &vars, &[&f.sides], Accepts::ALL)?;
        let primes = ring.ideals().minimal_primes(&ring.generators(&f)?)?;
        if let Some(dimension @ 1..) = primes.first().map(Ideal::dimension).transpose()?.flatten() {
            return Err(crate::builtins::solving::solutions::advise(Error::InfinitelyManySolutions { dimension }));
        }
        bases_in(&ring.with_order(MonomialOrder::lex(vars.len())), &primes)
    }
}

/// The reduced basis of each ideal in a ring with another order.
fn bases_in(target: &CallRing, ideals: &[Ideal]) -> Result<Vec<Value>> {
    let basis = |ideal: &Ideal| {
        Ok(target.export_basis(ideal.ring().basis_in(&target.scalars, ideal.basis())?.into()))
    };
    ideals.iter().map(basis).collect()
}
