//! Remainders by marked polynomials, whose heads are given and need not be those of the current order.
//!
//! Such a division ends exactly if some monomial order makes the marks the heads ([RS93]). So that order is found
//! first, and the division is the usual one under it.

use super::remainders::{chosen, current_rules, modulo};
use crate::builtins::prelude::*;
use crate::detection::marking_order;
use crate::poly::Reach;
use crate::value::{Division, TermRules};

builtin! {
    topic "Remainders and heads";

    /// As `dp_true_nf`, where the head of each reducer is the term in the same place of `marks`.
    #[example("dp_true_nf_marked([0], <<0,2>>, vect(<<2,0>>-2*<<0,1>>), vect(-2*<<0,1>>));" => "[(1)*<<4,0>>,4]")]
    #[see_also(dp_true_nf, dp_true_nf_and_quotient_marked)]
    #[alias(dp_true_nf_marked_check)]
    fn dp_true_nf_marked(call, indices: Vec<usize>, f: Distributed, reducers: Vector, marks: Vector) -> Result<Vec<Value>> {
        Ok(divide_by_marked(call, &indices, &f, [&reducers, &marks], None)?[..2].to_vec())
    }

    /// `dp_true_nf_marked` for results of `dp_mod`.
    #[example("dp_true_nf_marked_mod([0], dp_mod(<<0,1>>, 7, []), vect(<<2,0>>-2*<<0,1>>), vect(<<0,1>>), 7);" => "[(4)*<<2,0>>,1]")]
    #[alias(dp_true_nf_marked_check_mod)]
    fn dp_true_nf_marked_mod(call, indices: Vec<usize>, f: Distributed, reducers: Vector, marks: Vector, p: Prime) -> Result<Vec<Value>> {
        Ok(divide_by_marked(call, &indices, &f, [&reducers, &marks], Some(&p))?[..2].to_vec())
    }

    /// As `dp_true_nf_marked`, but gives `[N,d,Q]` with `d*f = N + Q[0]*reducers[0] + ...`.
    #[example("dp_true_nf_and_quotient_marked([0], <<0,1>>, vect(2*<<0,1>>-<<2,0>>), vect(2*<<0,1>>));" => "[(1)*<<2,0>>,2,[ (1)*<<0,0>> ]]")]
    fn dp_true_nf_and_quotient_marked(call, indices: Vec<usize>, f: Distributed, reducers: Vector, marks: Vector) -> Result<Vec<Value>> {
        Ok(divide_by_marked(call, &indices, &f, [&reducers, &marks], None)?.into())
    }

    /// `dp_true_nf_and_quotient_marked` for results of `dp_mod`.
    #[example("dp_true_nf_and_quotient_marked_mod([0], dp_mod(<<0,1>>, 7, []), vect(2*<<0,1>>-<<2,0>>), vect(<<0,1>>), 7);" => "[(4)*<<2,0>>,1,[ (4)*<<0,0>> ]]")]
    fn dp_true_nf_and_quotient_marked_mod(call, indices: Vec<usize>, f: Distributed, reducers: Vector, marks: Vector, p: Prime) -> Result<Vec<Value>> {
        Ok(divide_by_marked(call, &indices, &f, [&reducers, &marks], Some(&p))?.into())
    }
}

/// The remainder of a multiple of `f`, the multiplier, and a quotient for each entry of the reducers.
fn divide_by_marked(
    call: &Call,
    indices: &[usize],
    f: &Distributed,
    [entries, marks]: [&Vector; 2],
    modulus: Option<&Integer>,
) -> Result<[Value; 3]> {
    let mut all_quotients = vec![Value::ZERO; entries.len()];
    if f.is_empty() {
        return Ok([Value::ZERO, Value::ONE, Vector::from_iter(all_quotients).into()]);
    }
    let (divisors, marks) = (chosen(indices, entries, 2)?, chosen(indices, marks, 3)?);
    let (rules, current) = (marking_rules(call, f, &divisors, &marks)?, current_rules(call, f)?);
    let division = Division { algebra: &call.algebra, modulus: modulus.cloned() };
    let (mut places, mut reducers) = (Vec::new(), Vec::new());
    for (&index, g) in indices.iter().zip(&divisors) {
        if let Some(reducer) = division.reducer(g, &rules)? {
            places.push(index);
            reducers.push(reducer);
        }
    }
    let mut quotients = vec![Vec::new(); reducers.len()];
    let (remainder, multiplier) =
        division.divide(f, &reducers, &rules, Reach::Full, &mut quotients)?;
    let exported = |terms, sugar| {
        let sorted = current.sorted(terms, sugar).into();
        modulus.map_or(Ok(Value::clone(&sorted)), |p| modulo(call, &sorted, 1, p))
    };
    for (index, terms) in places.into_iter().zip(quotients).filter(|pair| !pair.1.is_empty()) {
        all_quotients[index] = exported(terms, remainder.sugar)?;
    }
    let remainder = exported(remainder.as_slice().to_vec(), remainder.sugar)?;
    Ok([remainder, multiplier, Vector::from_iter(all_quotients).into()])
}

/// Rules under which the `marks` are the heads of the `divisors`, which have the variables of `f`.
fn marking_rules(
    call: &Call,
    f: &Distributed,
    divisors: &[Distributed],
    marks: &[Distributed],
) -> Result<TermRules> {
    let mut marked = Vec::new();
    for (g, mark) in divisors.iter().zip(marks).filter(|pair| !pair.0.is_empty()) {
        g.check_fits(f)?;
        let support = g.terms().map(|term| term.0.to_vec()).collect_vec();
        let head = mark.head().map(|head| head.0).filter(|head| support.iter().any(|m| m == head));
        let stray = || Fault::needs("a term of each reducer as its mark", &mark.clone().into());
        marked.push((head.ok_or_else(|| stray().argument(3))?, support));
    }
    let marked = marked.iter().map(|(head, support)| (*head, &support[..])).collect_vec();
    let order = marking_order(&marked, f.nvars(), call.context())?.ok_or_else(|| {
        Fault::needs_but("marks that some monomial order makes the heads", "no order does")
            .argument(3)
    })?;
    Ok(Rc::new(order).into())
}
