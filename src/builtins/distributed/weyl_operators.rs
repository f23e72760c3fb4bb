//! Differential operators: products, remainders, and their action on functions.

use super::remainders::{chosen, current_rules, divide_by_rules, modulo, s_polynomial};
use super::terms::NonZero;
use crate::builtins::prelude::*;
use crate::poly::MonomialOrder;
use crate::value::{ModulePolynomial, TermRules};

builtin! {
    topic "Differential operators";

    /// The product `f*g` in the Weyl algebra; `g` may be a module polynomial.
    ///
    /// The exponents are those of the coordinates, then those of their derivations, which stand to
    /// the right. With an odd number, the last is that of `h`, and `d*x = x*d + h^2`. Under
    /// `dp_set_weight`, the power of `h` is the one that has the weight of `x*d`.
    #[example("dp_weyl_mul(<<0,1>>, <<1,0>>);" => "(1)*<<1,1>>+(1)*<<0,0>>")]
    #[example("dp_set_weight([1,4,1])$ dp_weyl_mul(<<0,1,0>>, <<1,0,0>>);" => "(1)*<<1,1,0>>+(1)*<<0,0,5>>")]
    #[see_also(nd_weyl_gr, weyl_apply)]
    fn dp_weyl_mul(call, f: Distributed, g: Value) -> Result<Value> {
        product(call, &f, &g)
    }

    /// `dp_weyl_mul` for results of `dp_mod`.
    #[example("dp_weyl_mul_mod(dp_mod(<<0,3>>, 3, []), dp_mod(<<1,0>>, 3, []), 3);" => "(1)*<<1,3>>")]
    fn dp_weyl_mul_mod(call, f: Value, g: Value, p: Prime) -> Result<Value> {
        product(call, &modulo(call, &f, 0, &p)?, &modulo(call, &g, 1, &p)?)
    }

    /// The S-polynomial of two operators, from left multiples.
    #[example("dp_weyl_sp(<<1,0>>, <<0,1>>);" => "(1)*<<0,0>>")]
    fn dp_weyl_sp(call, f: NonZero, g: NonZero) -> Result<Distributed> {
        Ok(s_polynomial(call, &f, &g, &admissible_rules(call, &f.0)?)?.0)
    }

    /// As `dp_nf`, by left multiples in the Weyl algebra.
    #[example("dp_weyl_nf([0], <<0,3>>, vect(<<0,2>>-<<1,0>>), 1);" => "(1)*<<1,1>>+(1)*<<0,0>>")]
    fn dp_weyl_nf(
        call,
        indices: Vec<usize>,
        f: Distributed,
        reducers: Vector,
        full: bool,
    ) -> Result<Distributed> {
        Ok(divide(call, &indices, &f, &reducers, full, None)?.0)
    }

    /// As `dp_weyl_nf`, but gives `[N,d]` where `N/d` is the exact remainder.
    #[example("dp_weyl_true_nf([0], <<0,2>>, vect(2*<<0,1>>-<<0,0>>), 1);" => "[(1)*<<0,0>>,4]")]
    fn dp_weyl_true_nf(
        call,
        indices: Vec<usize>,
        f: Distributed,
        reducers: Vector,
        full: bool,
    ) -> Result<Vec<Value>> {
        let (remainder, multiplier) = divide(call, &indices, &f, &reducers, full, None)?;
        Ok(vec![remainder.into(), multiplier])
    }

    /// `dp_weyl_nf` for results of `dp_mod`.
    #[example("dp_weyl_nf_mod([0], dp_mod(<<0,2>>, 7, []), vect(dp_mod(2*<<0,1>>-<<0,0>>, 7, [])), 1, 7);" => "(2)*<<0,0>>")]
    fn dp_weyl_nf_mod(
        call,
        indices: Vec<usize>,
        f: Distributed,
        reducers: Vector,
        full: bool,
        p: Prime,
    ) -> Result<Value> {
        modulo(call, &divide(call, &indices, &f, &reducers, full, Some(&p))?.0.into(), 1, &p)
    }

    /// Sets the weights `w` of order 11, and returns them; 0 clears them.
    ///
    /// That order compares by degree, then with the weights `-w` for the coordinates and `w` for
    /// their derivations, and then as grevlex does.
    #[example("dp_weyl_set_weight([1])$ dp_ord(11)$ <<1,0,0>>+<<0,1,0>>;" => "(1)*<<0,1,0>>+(1)*<<1,0,0>>")]
    #[see_also(nd_weyl_gr, dp_set_weight)]
    fn dp_weyl_set_weight(call, weights: Option<Value>) -> Result<Option<Vector>> {
        if let Some(weights) = weights {
            let weights = if weights.is_zero() { Vec::new() } else { small_weights(call, 0)? };
            call.algebra.settings.orders_mut().weyl_weights = weights;
        }
        let weights = &call.algebra.settings.orders().weyl_weights;
        Ok((!weights.is_empty()).then(|| weights.iter().map(|&weight| weight.into()).collect()))
    }

    /// The operator `l` applied to `f`, which is anything that `diff` takes.
    ///
    /// `derivations` names the derivation of each of the `coordinates`. In each term of `l` they
    /// act first.
    #[example("weyl_apply(x*dx^2+dy, x^3*y, [x,y], [dx,dy]);" => "x^3+6*y*x^2")]
    #[see_also(dp_weyl_mul, ann)]
    fn weyl_apply(
        call,
        l: Rc<Polynomial>,
        f: Value,
        coordinates: VarList,
        derivations: VarList,
    ) -> Result<Value> {
        operator_variables(&coordinates, &derivations, 3)?;
        let operator =
            call.algebra.distribute(&l, &derivations, &MonomialOrder::lex(derivations.len()));
        let term = |(orders, coefficient): (&[u32], &Value)| {
            let mut derivative = f.clone();
            for (var, &order) in coordinates.iter().zip(orders) {
                for _ in 0..order {
                    if derivative.is_zero() {
                        break;
                    }
                    derivative = call.algebra.derivative(&derivative, var)?;
                }
            }
            call.algebra.multiply(coefficient, &derivative)
        };
        call.algebra.sum(operator.terms().map(term).try_collect()?)
    }

    /// The distributed operator `l` applied to `f`, in which only coordinates occur.
    #[example("dp_weyl_act(<<1,1>>, <<3,0>>);" => "(3)*<<3,0>>")]
    fn dp_weyl_act(call, l: Distributed, f: Distributed) -> Result<Distributed> {
        let product = Distributed::from_value(&product(call, &l, &f.into())?, 1)?;
        let is_function = |term: &&(crate::value::DistributedMonomial, Value)| {
            let half = term.0.len() / 2;
            term.0[half..2 * half].iter().all(|&order| order == 0)
        };
        Ok(Distributed::new(
            product.as_slice().iter().filter(is_function).cloned().collect(),
            product.sugar,
        ))
    }
}

/// The coordinates and then the derivations, which are the argument at `position`.
pub fn operator_variables(
    coordinates: &[Var],
    derivations: &[Var],
    position: usize,
) -> Result<Vec<Var>> {
    let problem = match coordinates.iter().find(|var| derivations.contains(var)) {
        Some(var) => format!("{} is in both lists", var.name()),
        None if coordinates.len() == derivations.len() => {
            return Ok([coordinates, derivations].concat());
        }
        None => format!(
            "the lists have unequal lengths, {} and {}",
            coordinates.len(),
            derivations.len()
        ),
    };
    Err(Fault::needs_but("one derivation for each coordinate", problem).argument(position))
}

/// The list of integers at `position`.
pub fn small_weights(call: &Call, position: usize) -> Result<Vec<i64>> {
    let weight = |weight: Integer| {
        let refusal = || {
            Fault::needs("weights between -2^31 and 2^31", &weight.clone().into())
                .argument(position)
        };
        weight.as_small().filter(|weight| weight.unsigned_abs() < 1 << 31).ok_or_else(refusal)
    };
    call.argument::<Vec<Integer>>(position)?.into_iter().map(weight).collect()
}

fn product(call: &Call, f: &Distributed, g: &Value) -> Result<Value> {
    if let Value::Module(g) = g {
        let rules = call.algebra.scaling_rules(f, g)?.in_weyl_algebra(call.algebra.weights());
        return Ok(ModulePolynomial(call.algebra.left_product(f, &g.0, &rules)?).into());
    }
    let g = Distributed::from_value(g, 1).map_err(|fault| fault.argument(1))?;
    f.check_fits(&g)?;
    Ok(call
        .algebra
        .left_product(f, &g, &current_rules(call, &g)?.in_weyl_algebra(call.algebra.weights()))?
        .into())
}

/// The rules for the operator `f`, if the current order allows division.
fn admissible_rules(call: &Call, f: &Distributed) -> Result<TermRules> {
    let rules = current_rules(call, f)?.in_weyl_algebra(call.algebra.weights());
    rules.weyl.iter().try_for_each(|algebra| algebra.check_admissible(&rules.order))?;
    Ok(rules)
}

fn divide(
    call: &Call,
    indices: &[usize],
    f: &Distributed,
    reducers: &Vector,
    full: bool,
    modulus: Option<&Integer>,
) -> Result<(Distributed, Value)> {
    divide_by_rules(
        call,
        f,
        chosen(indices, reducers, 2)?,
        &admissible_rules(call, f)?,
        full,
        modulus,
    )
}
