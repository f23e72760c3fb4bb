//! S-polynomials and remainders. Reducers are tried in the order given.

use super::heads::{head, make_current};
use super::terms::{NonZero, head_quotient};
use crate::arith::Integers;
use crate::bridge::{Elements, ModuleElement};
use crate::builtins::polynomials::expressions::rational_content;
use crate::builtins::prelude::*;
use crate::poly::{Commutation, MonomialOrder, Reach};
use crate::value::{Division, LazyDivisor, TermRules};

builtin! {
    topic "Remainders and heads";

    /// The S-polynomial of two distributed polynomials, without fractions.
    #[example("dp_sp(2*<<2,0>>+<<0,0>>, 4*<<1,1>>);" => "(2)*<<0,1>>")]
    #[see_also(dp_red, dp_nf)]
    fn dp_sp(call, f: NonZero, g: NonZero) -> Result<Distributed> {
        Ok(s_polynomial(call, &f, &g, &current_rules(call, &f.0)?)?.0)
    }

    /// `dp_sp` for results of `dp_mod`.
    #[example("dp_sp_mod(dp_mod(<<1,0>>+<<0,0>>, 7, []), dp_mod(<<0,1>>, 7, []), 7);" => "(1)*<<0,1>>")]
    fn dp_sp_mod(call, f: Value, g: Value, p: Prime) -> Result<Distributed> {
        let (f, g): (NonZero, _) = (modulo(call, &f, 0, &p)?, modulo(call, &g, 1, &p)?);
        Ok(s_polynomial(call, &f, &g, &current_rules(call, &f.0)?)?.0)
    }

    /// Linear reduction modulo `p` of a pair `[f,t]` by a list of such pairs.
    ///
    /// While the head of `f` is that of the first part of a pair, a multiple of both parts of that pair is taken away.
    #[example("dp_lnf_mod([2*<<1>>+<<0>>, <<1>>], [[<<1>>, <<0>>]], 7);" => "[(1)*<<0>>,(1)*<<1>>+(5)*<<0>>]")]
    fn dp_lnf_mod(
        call,
        pair: Vec<Value>,
        pairs: Vec<Vec<Value>>,
        p: Prime,
    ) -> Result<Vec<Distributed>> {
        let parts = |pair: &[Value], position| match pair {
            [f, t] => {
                Ok([modulo::<Distributed>(call, f, position, &p)?, modulo(call, t, position, &p)?])
            }
            _ => Err(Fault::needs("a pair", &pair.to_vec().into()).argument(position)),
        };
        let mut reduced = parts(&pair, 0)?;
        while let Some((head, c)) = reduced[0].head() {
            call.context().check()?;
            let has_head = |pair: &&Vec<Value>| matches!(pair.first(), Some(Value::Distributed(g)) if g.head().is_some_and(|own| own.0 == head));
            let Some(reducer) =
                pairs.iter().find(has_head).map(|pair| parts(pair, 1)).transpose()?
            else {
                break;
            };
            let lead = reducer[0]
                .head()
                .filter(|own| own.0 == head)
                .ok_or(crate::error::Error::DivisionByZero)?
                .1;
            let factor = call.algebra.divide(c, lead)?;
            for (part, other) in reduced.iter_mut().zip(reducer) {
                let multiple = call.algebra.multiply(&factor, &other.into())?;
                *part = Distributed::from_value(
                    &call.algebra.subtract(&part.clone().into(), &multiple)?,
                    0,
                )?;
            }
        }
        Ok(reduced.into())
    }

    /// One reduction step: cancels the head of `f` by `g`.
    ///
    /// Gives `[k*done, k*f - t*g]`, with a factor `k` that avoids fractions. `done` is the part of the
    /// remainder that is already finished, or 0.
    #[example("dp_red(0, <<2>>, 2*<<1>>-<<0>>);" => "[0,(1)*<<1>>]")]
    fn dp_red(call, done: Distributed, f: NonZero, g: NonZero) -> Result<Vec<Value>> {
        reduction_step(call, done, &f, &g)
    }

    /// `dp_red` for results of `dp_mod`.
    #[example("dp_red_mod(0, dp_mod(<<2>>, 7, []), dp_mod(2*<<1>>-<<0>>, 7, []), 7);" => "[0,(4)*<<1>>]")]
    fn dp_red_mod(call, done: Distributed, f: Value, g: Value, p: Prime) -> Result<Vec<Value>> {
        reduction_step(call, done, &modulo(call, &f, 1, &p)?, &modulo(call, &g, 2, &p)?)
    }

    /// A multiple of the remainder of `f` by the entries of `reducers` that `indices` lists.
    ///
    /// Each term is reduced by the first of them that divides it. With `full` 0, it stops at the first
    /// head that none divides.
    #[example("dp_nf([0], <<2>>, vect(<<1>>-3*<<0>>), 1);" => "(9)*<<0>>")]
    #[see_also(dp_true_nf, p_nf)]
    fn dp_nf(
        call,
        indices: Vec<usize>,
        f: Distributed,
        reducers: Vector,
        full: bool,
    ) -> Result<Distributed> {
        Ok(divide_distributed(call, &indices, &f, &reducers, full, None)?.0)
    }

    /// As `dp_nf`, but gives `[N,d]` where `N/d` is the exact remainder.
    #[example("dp_true_nf([0], <<2>>, vect(2*<<1>>-3*<<0>>), 1);" => "[(9)*<<0>>,4]")]
    fn dp_true_nf(
        call,
        indices: Vec<usize>,
        f: Distributed,
        reducers: Vector,
        full: bool,
    ) -> Result<Vec<Value>> {
        let (remainder, multiplier) =
            divide_distributed(call, &indices, &f, &reducers, full, None)?;
        Ok(vec![remainder.into(), multiplier])
    }

    /// `dp_nf` for results of `dp_mod`.
    #[example("dp_nf_mod([0], dp_mod(<<2>>, 7, []), vect(dp_mod(<<1>>-3*<<0>>, 7, [])), 1, 7);" => "(2)*<<0>>")]
    fn dp_nf_mod(
        call,
        indices: Vec<usize>,
        f: Distributed,
        reducers: Vector,
        full: bool,
        p: Prime,
    ) -> Result<Value> {
        let remainder = divide_distributed(call, &indices, &f, &reducers, full, Some(&p))?.0;
        modulo(call, &remainder.into(), 1, &p)
    }

    /// `dp_true_nf` for results of `dp_mod`.
    #[example("dp_true_nf_mod([0], dp_mod(<<1>>, 7, []), vect(dp_mod(2*<<1>>-<<0>>, 7, [])), 1, 7);" => "[(4)*<<0>>,1]")]
    fn dp_true_nf_mod(
        call,
        indices: Vec<usize>,
        f: Distributed,
        reducers: Vector,
        full: bool,
        p: Prime,
    ) -> Result<Vec<Value>> {
        let (remainder, multiplier) =
            divide_distributed(call, &indices, &f, &reducers, full, Some(&p))?;
        Ok(vec![modulo(call, &remainder.into(), 1, &p)?, multiplier])
    }

    /// The remainder of `f` by `reducers`, with its denominators cleared.
    ///
    /// If the reducers are a Gröbner basis, it is 0 exactly for the members of their ideal.
    #[example("p_nf(x^2*y, [2*x-y, y^2-1], [x,y], 2);" => "y")]
    #[see_also(p_true_nf, p_nf_mod, nd_nf)]
    fn p_nf(call, f: OnePoly, reducers: Polys, vars: VarList, order: OrderArgument) -> Result<Value> {
        let order = make_current(call, order, &vars)?;
        Ok(divide(call, &f, &reducers, &vars, &order, &Integer::ZERO)?.0)
    }

    /// `[N,d]` where `N/d` is the exact remainder of `f` by `reducers`.
    #[example("p_true_nf(x^2*y, [2*x-y, y^2-1], [x,y], 2);" => "[y,4]")]
    fn p_true_nf(
        call,
        f: OnePoly,
        reducers: Polys,
        vars: VarList,
        order: OrderArgument,
    ) -> Result<Vec<Value>> {
        let order = make_current(call, order, &vars)?;
        Ok(<[_; 2]>::from(divide(call, &f, &reducers, &vars, &order, &Integer::ZERO)?).into())
    }

    /// The remainder of `f` by `reducers` modulo a prime.
    #[example("p_nf_mod(x^2*y, [2*x-y, y^2-1], [x,y], 2, 7);" => "2*y")]
    fn p_nf_mod(
        call,
        f: OnePoly,
        reducers: Polys,
        vars: VarList,
        order: OrderArgument,
        p: Prime,
    ) -> Result<Value> {
        let order = make_current(call, order, &vars)?;
        Ok(divide(call, &f, &reducers, &vars, &order, &p)?.0)
    }

    /// `p_nf` if `p` is 0, else `p_nf_mod`. The current order is left as it is.
    ///
    /// It also reduces a vector by vectors.
    #[example("nd_nf(x^2*y, [2*x-y, y^2-1], [x,y], 2, 0);" => "y")]
    #[example("nd_nf([x^2,0], [[x,y]], [x,y], [1,0], 0);" => "[0,-y*x]")]
    fn nd_nf(call, f: ModuleElement, reducers: Elements, vars: VarList, order: OrderArgument, p: Characteristic) -> Result<Value> {
        if f.0.are_vectors() || reducers.are_vectors() {
            return normal_form(call, &f, &reducers, &vars, &order, &p, Commutation::default());
        }
        let (f, reducers): (OnePoly, Polys) = (call.argument(0)?, call.argument(1)?);
        Ok(divide(call, &f, &reducers, &vars, &order.resolve(call, vars.len())?, &p)?.0)
    }
}

/// The argument at `position`, with its coefficients in GF(p).
pub fn modulo<T: Argument>(call: &Call, value: &Value, position: usize, p: &Integer) -> Result<T> {
    let residue = call.algebra.multiply(value, &Number::residue(&Integer::ONE, p).into());
    residue
        .and_then(|value| T::from_value(&value, position))
        .map_err(|fault| fault.argument(position))
}

/// The rules for `f` under the current order.
pub fn current_rules(call: &Call, f: &Distributed) -> Result<TermRules> {
    let order = if f.is_empty() {
        Rc::new(MonomialOrder::lex(0))
    } else {
        call.algebra.monomial_order(f.nvars())?
    };
    Ok(order.into())
}

/// The S-polynomial, and the terms by which `f` and `g` were multiplied.
pub fn s_polynomial(
    call: &Call,
    f: &NonZero,
    g: &NonZero,
    rules: &TermRules,
) -> Result<(Distributed, [Distributed; 2])> {
    f.0.check_fits(&g.0)?;
    let division = Division { algebra: &call.algebra, modulus: None };
    division.s_polynomial(&pair(&division, [f, g], rules)?, rules)
}

fn reduction_step(call: &Call, done: Distributed, f: &NonZero, g: &NonZero) -> Result<Vec<Value>> {
    let (division, rules) =
        (Division { algebra: &call.algebra, modulus: None }, current_rules(call, &f.0)?);
    let [f, g] = pair(&division, [f, g], &rules)?;
    head_quotient(&NonZero(f.terms()?.clone()), &NonZero(g.terms()?.clone()))?;
    let (rest, scale) = division.divide(f.terms()?, &[g], &rules, Reach::OneStep(0), &mut [])?;
    Ok(vec![call.algebra.multiply(&scale, &done.into())?, rest.into()])
}

/// The entries of the vector of reducers that `indices` lists.
pub fn chosen<T: Argument>(indices: &[usize], entries: &Vector, position: usize) -> Result<Vec<T>> {
    let entry = |&index: &usize| {
        let beyond =
            || Fault::needs(&format!("indices below {}", entries.len()), &index.into()).argument(0);
        T::from_value(&entries.get(index).ok_or_else(beyond)?, position)
            .map_err(|f| f.argument(position))
    };
    indices.iter().map(entry).collect()
}

fn divide_distributed(
    call: &Call,
    indices: &[usize],
    f: &Distributed,
    entries: &Vector,
    full: bool,
    modulus: Option<&Integer>,
) -> Result<(Distributed, Value)> {
    if f.is_empty() {
        return Ok((f.clone(), Value::ONE));
    }
    divide_by_rules(call, f, chosen(indices, entries, 2)?, &current_rules(call, f)?, full, modulus)
}

/// The remainder of a multiple of `f`, and the multiplier.
pub fn divide_by_rules(
    call: &Call,
    f: &Distributed,
    divisors: Vec<Distributed>,
    rules: &TermRules,
    full: bool,
    modulus: Option<&Integer>,
) -> Result<(Distributed, Value)> {
    let division = Division { algebra: &call.algebra, modulus: modulus.cloned() };
    let reducer = |g: &Distributed| g.check_fits(f).and_then(|()| division.reducer(g, rules));
    let reducers: Vec<_> = divisors.iter().map(reducer).flatten_ok().try_collect()?;
    division.divide(f, &reducers, rules, if full { Reach::Full } else { Reach::Head }, &mut [])
}

/// The remainder of `f` as a numerator and a denominator.
fn divide(
    call: &Call,
    f: &Polys,
    divisors: &Polys,
    vars: &[Var],
    order: &MonomialOrder,
    p: &Integer,
) -> Result<(Value, Value)> {
    let (algebra, ring) =
        (&call.algebra, CallRing::modulo(p, call, vars, &[f, divisors], Accepts::ALL)?);
    let reducer = |(g, _): (Rc<Polynomial>, _)| {
        Some(LazyDivisor::new(&head(&g, vars, order)?, move || {
            Ok(algebra.distribute(&g, vars, order))
        }))
    };
    let reducers = ring.cleared(divisors)?.into_iter().filter_map(reducer).collect_vec();
    let ((f, denominator), rules) =
        (ring.cleared(f)?.swap_remove(0), &Rc::new(order.clone()).into());
    let division = Division { algebra, modulus: ring.modulus() };
    let (remainder, multiplier) = division.divide(
        &algebra.distribute(&f, vars, order),
        &reducers,
        rules,
        Reach::Full,
        &mut [],
    )?;
    let parts = [
        remainder.to_ordinary(vars, algebra)?,
        algebra.multiply(&multiplier, &denominator.into())?,
    ];
    let common = rational_content(
        call,
        parts.each_ref().map(Value::as_polynomial).iter().flatten().map(|part| &**part),
    );
    let common = common.ok().filter(|_| p.is_zero()).map_or(Value::ONE, Value::from);
    Ok((algebra.divide(&parts[0], &common)?, algebra.divide(&parts[1], &common)?))
}

fn pair<'a>(
    division: &'a Division,
    both: [&NonZero; 2],
    rules: &TermRules,
) -> Result<[LazyDivisor<'a>; 2]> {
    let zero =
        || Fault::needs_but("non-zero distributed polynomials", "one is 0 over its number field");
    let [f, g] = both.map(|f| division.reducer(&f.0, rules)?.ok_or_else(zero));
    Ok([f?, g?])
}

/// The remainder of a vector or an operator: exact over GF(p), and otherwise with denominators cleared.
pub fn normal_form(
    call: &Call,
    f: &ModuleElement,
    reducers: &Elements,
    vars: &[Var],
    order: &OrderArgument,
    p: &Integer,
    algebra: Commutation,
) -> Result<Value> {
    let (f, reducers) = (f.0.in_variables(call, vars)?, reducers.in_variables(call, vars)?);
    let ring = CallRing::modulo(p, call, vars, &[&f.entries, &reducers.entries], Accepts::ALL)?
        .holding(call, &[&f, &reducers], order, algebra)?;
    let forms = crate::groebner::normal_forms(
        &ring.import_elements(&f)?,
        &ring.import_elements(&reducers)?,
        ring.engine(),
        call.context(),
    )?;
    let (front, p) = (&forms[0].1.coefficients()[0], ring.characteristic());
    let unit = if p.is_zero() { Some(front / front.abs()) } else { front.inverse_modulo(p) };
    let remainder =
        ring.engine().residue(forms[0].0.scale(&unit.unwrap_or(Integer::ONE), &Integers));
    match call.arguments[0] {
        Value::Module(_) | Value::Distributed(_) => ring.export_distributed(call, &remainder),
        _ => Ok(ring.export_element(&remainder)),
    }
}
