//! Monomial ideals, and the terms that a weight selects.

use crate::builtins::bases::basis_forms::variables_for;
use crate::builtins::distributed::terms::NonZero;
use crate::builtins::prelude::*;
use crate::groebner::{HilbertSeries, hilbert_numerator};
use crate::ideal::Staircase;
use crate::poly::{Poly, checked_exponent, divides};
use crate::value::{OrderSpec, Symbol};

builtin! {
    topic "Monomial ideals";

    /// The minimal primes of the ideal of some monomials, each as a list of variables.
    #[example("dp_mono_raddec([x^2*y, x*z], [x,y,z]);" => "[[x],[y,z]]")]
    #[see_also(primedec)]
    fn dp_mono_raddec(call, monomials: Vec<Value>, vars: VarList) -> Result<Value> {
        let monomials = heads(call, &monomials, &vars)?;
        let ideal =
            Staircase { generators: monomials.iter().map(|m| &m[..]).collect(), nvars: vars.len() };
        let covers = ideal.minimal_primes(call.context())?;
        Ok(Value::list(
            covers.iter().sorted().map(|cover| Value::list(cover.iter().map(|&v| vars[v].clone()))),
        ))
    }

    /// The members of `first` whose head no head among `second` divides.
    #[example("dp_mono_reduce([<<2,0>>, <<1,1>>], [<<0,1>>]);" => "[(1)*<<2,0>>]")]
    fn dp_mono_reduce(call, first: Vec<NonZero>, second: Vec<NonZero>) -> Result<Value> {
        let mut kept = Vec::new();
        for f in first {
            call.context().check()?;
            second.iter().try_for_each(|g| f.0.check_fits(&g.0))?;
            kept.extend(
                (!second.iter().any(|g| divides(g.monomial(), f.monomial()))).then_some(f.0),
            );
        }
        Ok(kept.into())
    }

    /// The Hilbert series of the quotient by the heads of `f`, as `[numerator,n,values,polynomial]`.
    ///
    /// The series is the numerator, in `t`, over `(1-t)^n`. The Hilbert function has the `values`, a vector, and
    /// beyond them is the `polynomial` in `n`. With weights, the result is the numerator and the weights.
    #[example("dp_monomial_hilbert_poincare([x^2, x*y], [x,y]);" => "[t^3-2*t^2+1,2,[ 1 2 ],1]")]
    #[option(weight = "a positive weight for each variable")]
    #[see_also(hilbert_series)]
    fn dp_monomial_hilbert_poincare(call, f: Vec<Value>, vars: VarList) -> Result<Vec<Value>> {
        let (monomials, weights) = (heads(call, &f, &vars)?, call.option::<Vec<u32>>("weight")?);
        let degrees = weights
            .as_ref()
            .map_or(vec![1; vars.len()], |weights| weights.iter().map(|&w| w.into()).collect());
        if degrees.len() != vars.len() || degrees.contains(&0) {
            return Err(Fault::needs("a positive weight for each variable", &degrees.into()));
        }
        let [t, n] = ["t", "n"].map(|name| call.named(name));
        let mut numerator = Poly::zero(1);
        for (exponent, c) in
            hilbert_numerator(&monomials, &degrees, call.context())?.into_iter().rev()
        {
            numerator.push(&[checked_exponent(exponent)?], c);
        }
        let irregular = (numerator.degree(0) as usize + 1).saturating_sub(vars.len());
        let numerator = Polynomial::integral(&[t], numerator).into();
        if let Some(weights) = weights {
            return Ok(vec![numerator, weights.into()]);
        }
        let series = HilbertSeries::new(&monomials, vars.len(), call.context())?;
        let value = |degree: usize| {
            call.context().check().map(|()| Value::from(series.function(&degree.into())))
        };
        let (polynomial, denominator) = series.polynomial().clear_denominators();
        let polynomial = Polynomial::new(&[n], Terms::Rational(polynomial, denominator)).into();
        Ok(vec![
            numerator,
            vars.len().into(),
            Value::Vector((0..irregular).map(value).try_collect()?),
            polynomial,
        ])
    }

    /// The terms of the greatest weight, of a distributed polynomial or of each in a list.
    #[example("dp_initial_term(<<2,0>>+<<1,1>>+<<0,1>> | order=[[1,1]]);" => "(1)*<<2,0>>+(1)*<<1,1>>")]
    #[option(order = "an order by names, which starts with the weights")]
    #[option(v = "the names of the variables; x0, x1, ... by default")]
    #[see_also(dp_order, range)]
    fn dp_initial_term(call, f: Value) -> Result<Value> {
        by_weight(call, &f, &|f, weights| {
            let top = weights.iter().max();
            let terms = f.as_slice().iter().zip(weights).filter(|term| Some(term.1) == top);
            Distributed::new(terms.map(|term| term.0.clone()).collect(), f.sugar).into()
        })
    }

    /// The weight of the terms that `dp_initial_term` gives.
    #[example("dp_order(<<2,0>>+<<0,1>> | v=[x,y], order=[[y,3]]);" => "3")]
    #[option(order = "as for dp_initial_term")]
    #[option(v = "as for dp_initial_term")]
    fn dp_order(call, f: Value) -> Result<Value> {
        by_weight(call, &f, &|_, weights| weights.iter().max().cloned().into())
    }

    /// The variables from `first` to `last`, in an order that is written by names.
    #[example("nd_gr([x-y^2, y-z] | v=[x,y,z], order=[[@lex,range(x,z)]]);" => "[y-z,x-z^2]")]
    fn range(_, first: Var, last: Var) -> Result<Value> {
        Ok(Value::Symbol(Rc::new(Symbol::Range([first, last]))))
    }

    /// Sets and returns how many first variables the orders 6 to 9 set apart.
    #[example("dp_nelim(1)$ dp_ord(6)$ <<0,2>>+<<1,0>>;" => "(1)*<<1,0>>+(1)*<<0,2>>")]
    #[see_also(dp_ord)]
    fn dp_nelim(call, count: Option<usize>) -> Result<usize> {
        let eliminated = &mut call.algebra.settings.orders_mut().eliminated;
        *eliminated = count.unwrap_or(*eliminated);
        Ok(*eliminated)
    }
}

/// The head monomials, in the current order, of the non-zero ones among the first argument.
fn heads(call: &Call, polynomials: &[Value], vars: &[Var]) -> Result<Vec<Vec<u32>>> {
    let head = |f: &Value| match f {
        Value::Distributed(f) if f.nvars() == vars.len() => Ok(f.as_slice()[0].0.to_vec()),
        _ => {
            let f = Rc::<Polynomial>::from_value(f, 0).map_err(|fault| fault.argument(0))?;
            let order = OrderSpec::GREVLEX.resolve(vars.len(), &[]).map(Rc::new);
            let order =
                if f.len() == 1 { order? } else { call.algebra.monomial_order(vars.len())? };
            Ok(call.algebra.distribute(&f, vars, &order).as_slice()[0].0.to_vec())
        }
    };
    polynomials.iter().filter(|f| !f.is_zero()).map(head).collect()
}

fn by_weight(
    call: &Call,
    value: &Value,
    answer: &dyn Fn(&Distributed, &[Integer]) -> Value,
) -> Result<Value> {
    let order: Value =
        call.option("order")?.ok_or_else(|| Fault::needs_but("the option order", "got none"))?;
    value.map_leaves(&mut |f| {
        let f = Distributed::from_value(f, 0).map_err(|fault| fault.argument(0))?;
        if f.is_empty() {
            return Ok(Value::ZERO);
        }
        let weights = OrderSpec::first_weights(&order, &variables_for(call, f.nvars())?)?;
        let weight = |monomial: &[u32]| {
            monomial.iter().zip(&weights).map(|(&e, &w)| Integer::from(e) * Integer::from(w)).sum()
        };
        Ok(answer(&f, &f.terms().map(|term| weight(term.0)).collect_vec()))
    })
}
