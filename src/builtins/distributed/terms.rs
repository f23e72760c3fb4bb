//! Distributed polynomials: conversions, heads, and operations on exponent vectors.

use crate::builtins::polynomials::expressions::{bits_of, rational_content};
use crate::builtins::prelude::*;
use crate::poly::checked_exponent;
use crate::value::DistributedMonomial;

/// A distributed polynomial that is not zero.
pub struct NonZero(pub Distributed);

impl Argument for NonZero {
    fn from_value(value: &Value, _: usize) -> Result<Self> {
        match value {
            Value::Distributed(f) => Ok(Self(Distributed::clone(f))),
            other => Err(Fault::needs("a non-zero distributed polynomial", other)),
        }
    }
}

/// A list of distinct variables, or what is wrong with it. Lenient code may repeat some.
struct Repeatable(Result<Vec<Var>>);

impl Argument for Repeatable {
    const ROLE: crate::interpreter::Role = VarList::ROLE;

    fn from_value(value: &Value, position: usize) -> Result<Self> {
        Ok(Self(VarList::from_value(value, position).map(|vars| vars.0)))
    }
}

impl NonZero {
    pub fn monomial(&self) -> &DistributedMonomial {
        &self.0.head_term().expect("it is not zero").0
    }

    /// The exponents of the two heads, side by side.
    pub fn zip<'a>(&'a self, other: &'a Self) -> Result<impl Iterator<Item = (u32, u32)> + 'a> {
        let (own, others) = (self.monomial(), other.monomial());
        if own.len() != others.len() {
            self.0.check_fits(&other.0)?;
        }
        Ok(own.iter().copied().zip(others.iter().copied()))
    }
}

builtin! {
    topic "Terms and exponents";

    /// Sets the current order, which distributed polynomials are sorted by, and returns it.
    ///
    /// 0 is grevlex, 1 grlex and 2 lex, and those names serve as well. `[[O1,n1],[O2,n2],...]` are blocks. A matrix has one column
    /// for each variable, and its first row that tells two monomials apart decides. `[0,O]` and
    /// `[1,O]` also order module polynomials: by term and then position, or the other way round.
    ///
    /// 3, 4 and 5 are 0, 1 and 2 on all variables but the last. 6, 7 and 8 are those on the first `dp_nelim()`
    /// variables, with grevlex on the others. 9 compares the degree in those first variables, and then by grevlex.
    #[example("dp_ord(2)$ <<1,0>>+<<0,5>>;" => "(1)*<<1,0>>+(1)*<<0,5>>")]
    #[see_also(dp_set_weight, dp_sort)]
    fn dp_ord(call, order: Option<OrderArgument>) -> Result<Value> {
        if let Some(order) = order {
            if let Value::Matrix(matrix) = &call.arguments[0]
                && !call.follows_original()
            {
                order.resolve(call, matrix.column_count())?;
            }
            call.algebra.settings.orders_mut().sorts_by_any_matrix = call.follows_original();
            call.algebra.set_order(order.spec);
        }
        Ok(call.algebra.order().to_value())
    }

    /// Sets the weights of the total degree, by position; 0 clears them. Returns them, or 0.
    #[example("dp_set_weight([3,1])$ dp_td(<<1,2>>);" => "5")]
    fn dp_set_weight(call, weights: Option<Value>) -> Result<Option<Vector>> {
        if let Some(weights) = weights {
            let numbers: Vec<u32> = if weights.is_zero() { Vec::new() } else { call.argument(0)? };
            if numbers.contains(&0) {
                return Err(Fault::needs("positive weights", &weights).argument(0));
            }
            call.algebra.settings.orders_mut().weights = numbers.into_iter().map(u64::from).collect();
        }
        let weights = call.algebra.weights();
        Ok((!weights.is_empty()).then(|| weights.iter().map(|&weight| weight.into()).collect()))
    }

    /// `f` distributed over `vars`, in the current order. Other indeterminates join the coefficients.
    #[example("dp_ptod(a*x+y^2, [x,y]);" => "(1)*<<0,2>>+(a)*<<1,0>>")]
    #[see_also(dp_dtop, dp_ord)]
    fn dp_ptod(call, f: Rc<Polynomial>, vars: Repeatable) -> Result<Distributed> {
        // The original gives a repeated name its first place.
        let vars = vars.0.or_else(|fault| {
            let given = call.argument::<Vec<Var>>(1).ok().filter(|_| call.follows_original()).ok_or(fault.argument(1))?;
            let place = |(at, var): (usize, &Var)| if given[..at].contains(var) { call.algebra.variables.borrow().imaginary_unit.clone() } else { var.clone() };
            Ok::<_, Fault>(given.iter().enumerate().map(place).collect())
        })?;
        Ok(call.algebra.distribute(&f, &vars, &*call.algebra.monomial_order(vars.len())?))
    }

    /// The ordinary polynomial in `vars`.
    #[example("dp_dtop(<<2,1>>-3*<<0,0>>, [x,y]);" => "y*x^2-3")]
    fn dp_dtop(call, f: Distributed, vars: VarList) -> Result<Value> {
        f.to_ordinary(&vars, &call.algebra)
    }

    /// The monomials of `f` as ordinary polynomials in `vars`, greatest first.
    #[example("dp_terms(5*<<2,1>>-<<0,0>>, [x,y]);" => "[y*x^2,1]")]
    fn dp_terms(call, f: Distributed, vars: VarList) -> Result<Vec<Value>> {
        let monomial = |(monomial, _): (&[u32], _)| call.algebra.distributed_term(monomial.into(), Value::ONE).to_ordinary(&vars, &call.algebra);
        f.terms().map(monomial).collect()
    }

    /// The head monomial, with coefficient 1.
    #[example("dp_ht(5*<<2,1>>+<<0,1>>);" => "(1)*<<2,1>>")]
    #[see_also(dp_hc, dp_hm, dp_rest)]
    fn dp_ht(call, f: Distributed) -> Result<Option<Distributed>> {
        Ok(f.head().map(|(monomial, _)| call.algebra.distributed_term(monomial.into(), Value::ONE)))
    }

    /// The head coefficient.
    #[example("dp_hc(5*<<2,1>>+<<0,1>>);" => "5")]
    fn dp_hc(_, f: Distributed) -> Result<Option<Value>> {
        Ok(f.head().map(|(_, coefficient)| coefficient.clone()))
    }

    /// The head monomial with its coefficient.
    #[example("dp_hm(5*<<2,1>>+<<0,1>>);" => "(5)*<<2,1>>")]
    fn dp_hm(call, f: Distributed) -> Result<Option<Distributed>> {
        Ok(f.head().map(|(monomial, c)| call.algebra.distributed_term(monomial.into(), c.clone())))
    }

    /// All but the head, in constant time.
    #[example("dp_rest(5*<<2,1>>+<<0,1>>);" => "(1)*<<0,1>>")]
    fn dp_rest(_, f: Distributed) -> Result<Distributed> {
        Ok(f.rest())
    }

    /// The total degree of the head.
    #[example("dp_td(<<2,1>>);" => "3")]
    fn dp_td(call, f: Distributed) -> Result<Option<u64>> {
        Ok(f.head().map(|(monomial, _)| call.algebra.degree(monomial)))
    }

    /// The sugar: the degree that `f` would have if the computation had been homogeneous.
    #[example("dp_sugar(<<3,0>>+<<0,1>>-<<3,0>>);" => "3")]
    fn dp_sugar(_, f: Distributed) -> Result<u64> {
        Ok(f.sugar)
    }

    /// `f` with another sugar.
    #[example("dp_sugar(dp_set_sugar(<<1,0>>, 7));" => "7")]
    fn dp_set_sugar(_, f: Distributed, sugar: u32) -> Result<Distributed> {
        let mut f = f;
        f.sugar = sugar.into();
        Ok(f)
    }

    /// The exponents of the head, as a new vector.
    #[example("dp_etov(<<2,1>>);" => "[ 2 1 ]")]
    fn dp_etov(_, f: NonZero) -> Result<Vector> {
        Ok(f.monomial().iter().map(|&exponent| exponent.into()).collect())
    }

    /// The monomial with these exponents.
    #[example("dp_vtoe(vect(2,1));" => "(1)*<<2,1>>")]
    fn dp_vtoe(call, exponents: Vec<Value>) -> Result<Distributed> {
        call.algebra.distributed_monomial(&exponents).map_err(|fault| fault.argument(0))
    }

    /// The least common multiple of the head monomials.
    #[example("dp_lcm(<<2,1>>, <<1,3>>);" => "(1)*<<2,3>>")]
    fn dp_lcm(call, f: NonZero, g: NonZero) -> Result<Distributed> {
        Ok(call.algebra.distributed_term(f.zip(&g)?.map(|(a, b)| a.max(b)).collect(), Value::ONE))
    }

    /// The head monomial of `f` divided by that of `g`.
    #[example("dp_subd(<<2,3>>, <<1,3>>);" => "(1)*<<1,0>>")]
    #[see_also(dp_redble)]
    fn dp_subd(call, f: NonZero, g: NonZero) -> Result<Distributed> {
        Ok(call.algebra.distributed_term(head_quotient(&f, &g)?, Value::ONE))
    }

    /// 1 if the head of `g` divides that of `f`, else 0.
    #[example("dp_redble(<<2,3>>, <<1,3>>);" => "1")]
    fn dp_redble(_, f: NonZero, g: NonZero) -> Result<bool> {
        Ok(f.zip(&g)?.all(|(a, b)| a >= b))
    }

    /// `f` divided by the positive number that makes its coefficients coprime integers.
    #[example("dp_ptozp(<<1>>/4-<<0>>/6);" => "(3)*<<1>>+(-2)*<<0>>")]
    fn dp_ptozp(call, f: Distributed) -> Result<Distributed> {
        let content = content_of(call, &f)?;
        f.map_coefficients(&mut |coefficient| call.algebra.divide(coefficient, &content))
    }

    /// The number by which `dp_ptozp` divides; 0 for 0.
    #[example("dp_cont(4*<<1>>-6*<<0>>);" => "2")]
    fn dp_cont(call, f: Distributed) -> Result<Option<Value>> {
        (!f.is_empty()).then(|| content_of(call, &f)).transpose()
    }

    /// Appends an exponent that lifts each term to the greatest degree. The terms keep their sequence.
    #[example("dp_homo(<<2,1>>+<<0,1>>);" => "(1)*<<2,1,0>>+(1)*<<0,1,2>>")]
    fn dp_homo(call, f: Distributed) -> Result<Distributed> {
        let top = f.terms().map(|(monomial, _)| call.algebra.degree(monomial)).max().unwrap_or(0);
        let lift = |(monomial, coefficient): (&[u32], &Value)| -> Result<_> {
            let last = checked_exponent(top - call.algebra.degree(monomial))?;
            Ok((monomial.iter().copied().chain([last]).collect(), coefficient.clone()))
        };
        Ok(Distributed::new(f.terms().map(lift).try_collect()?, f.sugar))
    }

    /// Sets the last variable to 1, and drops its exponent.
    #[example("dp_dehomo(<<2,1,0>>+<<0,1,2>>);" => "(1)*<<2,1>>+(1)*<<0,1>>")]
    fn dp_dehomo(call, f: Distributed) -> Result<Distributed> {
        let (nvars, mut terms) = (f.nvars().saturating_sub(1), Vec::<(DistributedMonomial, Value)>::new());
        let mut places = rustc_hash::FxHashMap::default();
        for (monomial, coefficient) in f.terms() {
            let place = *places.entry(&monomial[..nvars]).or_insert_with(|| {
                terms.push((monomial[..nvars].into(), Value::ZERO));
                terms.len() - 1
            });
            terms[place].1 = call.algebra.add(&terms[place].1, coefficient)?;
        }
        // The current order may be one for the longer vectors, which the terms already follow.
        Ok(match call.algebra.monomial_order(nvars) {
            Ok(order) => Distributed::sorted(terms, f.sugar, &order),
            Err(_) => Distributed::new(terms, f.sugar),
        })
    }

    /// `f` sorted again, by the current order.
    #[example("F = <<1,0>>+<<0,2>>$ dp_ord(2)$ dp_sort(F);" => "(1)*<<1,0>>+(1)*<<0,2>>")]
    fn dp_sort(call, f: Distributed) -> Result<Distributed> {
        if f.is_empty() {
            return Ok(f);
        }
        Ok(Distributed::sorted(
            f.as_slice().to_vec(),
            f.sugar,
            &*call.algebra.monomial_order(f.nvars())?,
        ))
    }

    /// The lengths in bits of all coefficients, added up.
    #[example("dp_mag(255*<<1>>+<<0>>);" => "9")]
    fn dp_mag(_, f: Distributed) -> Result<u64> {
        let coefficients = f.terms().filter_map(|(_, coefficient)| coefficient.as_polynomial());
        Ok(coefficients
            .map(|c| c.terms().iter().map(|(_, number)| bits_of(number)).sum::<u64>())
            .sum())
    }

    /// Sets the prime that scripts compute modulo, and returns it; 0 at first.
    ///
    /// Here a number modulo a prime remembers that prime, so nothing depends on this setting.
    #[example("setmod(7);" => "7")]
    fn setmod(call, p: Option<Characteristic>) -> Result<Integer> {
        let modulus = &mut call.algebra.settings.modulus;
        *modulus = p.map_or_else(|| modulus.clone(), |p| p.0);
        Ok(modulus.clone())
    }

    /// `f` with its coefficients in GF(p), after substituting the pairs `[[v,value],...]` in them.
    #[example("dp_mod(9*<<1>>-<<0>>, 7, [])*4;" => "(1)*<<1>>+(3)*<<0>>")]
    #[see_also(dp_rat)]
    fn dp_mod(
        call,
        f: Distributed,
        p: Prime,
        substitutions: Vec<Vec<Value>>,
    ) -> Result<Distributed> {
        let pair = |pair: &Vec<Value>| match pair.as_slice() {
            [var, value] => Ok((Var::from_value(var, 2)?, value.clone())),
            _ => Err(Fault::needs("pairs [v,value]", &pair.clone().into())),
        };
        let images: Vec<_> =
            substitutions.iter().map(pair).try_collect().map_err(|f| f.argument(2))?;
        let one = Number::residue(&Integer::ONE, &p).into();
        f.map_coefficients(&mut |c| {
            call.algebra.multiply(&call.algebra.substitute(c, &images, true)?, &one)
        })
    }

    /// `f` with coefficients in GF(p) turned into integers.
    #[example("dp_rat(dp_mod(-<<1>>, 7, []))*2;" => "(12)*<<1>>")]
    fn dp_rat(call, f: Distributed) -> Result<Value> {
        call.algebra.lift_residues(&f.into())
    }
}

pub fn content_of(call: &Call, f: &Distributed) -> Result<Value> {
    let coefficients: Result<Vec<Rc<Polynomial>>> =
        f.terms().map(|(_, c)| Argument::from_value(c, 0)).collect();
    let content = coefficients.and_then(|all| rational_content(call, all.iter().map(|c| &**c)));
    Ok(content.map_err(|fault| fault.argument(0))?.into())
}

/// The head monomial of `f` over that of `g`.
pub fn head_quotient(f: &NonZero, g: &NonZero) -> Result<DistributedMonomial> {
    let quotient: Option<_> = f.zip(g)?.map(|(a, b)| a.checked_sub(b)).collect();
    quotient.ok_or_else(|| Fault::needs_but("a head that divides the other", "it does not"))
}
