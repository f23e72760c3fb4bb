//! The finite field of `setmod_ff`: choosing it, its elements, and factorisation over it.

use crate::arith::{Integers, PrimeField};
use crate::builtins::prelude::*;
use crate::factor::{Factors, is_irreducible};
use crate::poly::{Poly, dense_length};
use crate::value::{Galois, GaloisKind};

builtin! {
    topic "Finite fields";

    /// Selects a finite field, and returns what defines it.
    ///
    /// `setmod_ff(p)` is GF(p) for any prime. `setmod_ff(f)` is GF(2^n), whose generator `@` is a root of `f`.
    /// `setmod_ff(f,p)` is GF(p^n), with the generator `@p`. `setmod_ff(p,n)` is GF(p^n) with fewer than 2^29
    /// elements, which print as the powers `@_k` of `@s`. An element remembers its field, and rational numbers
    /// that meet it go there too.
    #[example("setmod_ff(x^3+x+1)$ @^3;" => "(@+1)")]
    #[example("setmod_ff(3, 5);" => "[3,x^5+2*x+1,x]")]
    #[see_also(simp_ff, sffctr, defpoly_mod2)]
    fn setmod_ff(call, first: Option<Value>, second: Option<Value>) -> Result<Value> {
        let extension = |kind, p: &Integer| {
            Galois::new(kind, p, &coefficients(&call.argument(0)?)?, call.context())
                .map_err(|f| f.argument(0))
        };
        let field = match (first, second) {
            (None, _) => call.algebra.settings.finite_field.clone(),
            (Some(Value::Polynomial(_)), None) => Some(extension(GaloisKind::Binary, &2.into())?),
            (Some(Value::Polynomial(_)), _) => {
                Some(extension(GaloisKind::Extension, &call.argument::<Prime>(1)?.0)?)
            }
            (_, None) => Some(Galois::prime(GaloisKind::Prime, &call.argument::<Prime>(0)?.0)),
            _ => Some(Galois::small(
                &call.argument::<Prime>(0)?.0,
                call.argument(1)?,
                call.context(),
            )?),
        };
        call.algebra.settings.finite_field.clone_from(&field);
        let Some(field) = field else { return Ok(Value::ZERO) };
        let (x, p) =
            (call.named("x"), field.characteristic.clone().into());
        let modulus = in_variable(&field.modulus, &x);
        Ok(match field.kind {
            GaloisKind::Binary => modulus,
            GaloisKind::Extension => vec![modulus, p].into(),
            GaloisKind::Small => vec![p, modulus, x.into()].into(),
            _ => p,
        })
    }

    /// Which form of `setmod_ff` was used: 1 for `p`, 2 for `f`, 3 for `f,p`, 4 for `p,n`; 0 for none.
    #[example("setmod_ff(7)$ field_type_ff();" => "1")]
    fn field_type_ff(call) -> Result<Option<i64>> {
        Ok(call.algebra.settings.finite_field.as_ref().map(|field| field.kind as i64))
    }

    /// The number of elements of the selected field.
    #[example("setmod_ff(3, 2)$ field_order_ff();" => "9")]
    fn field_order_ff(call) -> Result<Integer> {
        Ok(call.algebra.settings.selected_field()?.order())
    }

    /// The characteristic of the selected field.
    #[example("setmod_ff(3, 2)$ characteristic_ff();" => "3")]
    fn characteristic_ff(call) -> Result<Integer> {
        Ok(call.algebra.settings.selected_field()?.characteristic.clone())
    }

    /// The degree of the selected field over its prime field.
    #[example("setmod_ff(3, 2)$ extdeg_ff();" => "2")]
    fn extdeg_ff(call) -> Result<usize> {
        Ok(call.algebra.settings.selected_field()?.degree())
    }

    /// `value` with its numbers taken into the selected field.
    #[example("setmod_ff(3)$ simp_ff((x+1)^4);" => "1*x^4+1*x^3+1*x+1")]
    #[see_also(lmptop, ptosfp)]
    #[alias(ptolmp)]
    fn simp_ff(call, value: Value) -> Result<Value> {
        let field = call.algebra.settings.selected_field()?;
        map_numbers(call, &value, &mut |c| field.element(&c))
            .map_err(|f| f.argument(0))
    }

    /// A random element of the selected field, from the sequence of `random`.
    #[example("setmod_ff(5)$ A = random_ff()$ A^5 == A;" => "1")]
    #[is(Random)]
    fn random_ff(call) -> Result<Number> {
        random_element(call)
    }

    /// A random polynomial in `v` of degree below `n` over the selected field.
    #[example("setmod_ff(2^61-1)$ deg(randpoly_ff(3, x), x);" => "2")]
    #[is(Random)]
    fn randpoly_ff(call, n: u32, v: Var) -> Result<Polynomial> {
        dense_length(n.into())?;
        let terms = (0..n)
            .map(|exponent| Ok::<_, Fault>((vec![exponent], random_element(call)?)))
            .try_collect()?;
        Ok(Polynomial::new(&[v], Terms::from_unsorted(1, terms, call.context())?))
    }

    /// `value` with each element of a finite field as the integer whose digits to the base p are its coordinates.
    #[example("setmod_ff(7)$ lmptop(simp_ff(x-1));" => "x+6")]
    #[example("setmod_ff(x^3+x+1)$ gf2nton(@^3);" => "3")]
    #[see_also(ptosfp)]
    #[alias(sfptop, gf2nton, mptop)]
    fn lmptop(call, value: Value) -> Result<Value> {
        as_integers(call, &value)
    }

    /// The inverse of `lmptop`, for the selected field.
    #[example("setmod_ff(3, 5)$ ptosfp(23);" => "@_17")]
    #[alias(ntogf2n)]
    fn ptosfp(call, value: Value) -> Result<Value> {
        let field = call.algebra.settings.selected_field()?;
        let image = &mut |c| match c {
            Number::Integer(n) if n.is_negative() => field.with_digits(&n).negate(call.context()),
            Number::Integer(n) if field.kind == GaloisKind::Binary => Ok(field.with_digits(&n)),
            Number::Integer(n) => Ok(field.with_digits(&n.modulo(&field.order()))),
            other => field.element(&other),
        };
        map_numbers(call, &value, image).map_err(|fault| fault.argument(0))
    }

    /// The value of a polynomial in one variable at the generator of the selected field.
    #[example("setmod_ff(x^3+x+1)$ ptogf2n(x^4);" => "(@^2+@)")]
    #[see_also(gf2ntop)]
    #[alias(ptogfpn)]
    fn ptogf2n(call, f: Rc<Polynomial>) -> Result<Number> {
        Ok(call.algebra.settings.selected_field()?.at_generator(&coefficients(&f)?))
    }

    /// An element of a finite field as a polynomial in `v`, or in `x`, which stands for the generator.
    #[example("setmod_ff(x^3+x+1)$ gf2ntop(@^4, t);" => "t^2+t")]
    #[alias(gfpntop)]
    fn gf2ntop(call, a: Number, v: Option<Var>) -> Result<Value> {
        let field = Galois::of(&a).map_or_else(|| call.algebra.settings.selected_field(), Ok)?;
        let v = v.unwrap_or_else(|| call.named("x"));
        Ok(in_variable(&field.coordinates(&a).map_err(|fault| fault.argument(0))?, &v))
    }

    /// `value` with its numbers in GF(p), as `dp_mod` makes them. `mptop` makes integers of them.
    #[example("mptop(ptomp(10*x-3, 7)^2);" => "2*x^2+3*x+2")]
    fn ptomp(call, value: Value, p: Prime) -> Result<Value> {
        let field = Galois::prime(GaloisKind::Residues, &p);
        map_numbers(call, &value, &mut |c| field.element(&c))
            .map_err(|f| f.argument(0))
    }

    /// The first irreducible trinomial of degree `n` over GF(2), or failing that the first pentanomial.
    #[example("defpoly_mod2(8);" => "x^8+x^4+x^3+x+1")]
    #[see_also(setmod_ff)]
    fn defpoly_mod2(call, n: u32) -> Result<Value> {
        let (n, x) = (dense_length(n.into())? - 1, call.named("x"));
        let (field, triples) = (
            PrimeField::new(2),
            (1..n).flat_map(|a| (1..a).flat_map(move |b| (1..b).map(move |c| vec![a, b, c]))),
        );
        for middle in (1..=n / 2).map(|m| vec![m]).chain(triples).chain((n == 1).then(Vec::new)) {
            let f =
                (0..=n).map(|e| u64::from(e == 0 || e == n || middle.contains(&e))).collect_vec();
            if is_irreducible(&field, &f, call.context())? {
                return Ok(in_variable(&f.into_iter().map(Integer::from).collect_vec(), &x));
            }
        }
        Err(Fault::needs("a positive degree", &n.into()).argument(0))
    }

    /// The monic irreducible factors over a finite field, in any number of variables, in the form of `fctr`.
    ///
    /// The field is that of the coefficients, or else the selected one.
    #[example("setmod_ff(3, 2)$ sffctr(x^2+y^2);" => "[[@_0,1],[@_0*x+@_2*y,1],[@_0*x+@_6*y,1]]")]
    #[see_also(fctr_ff, sfsqfr, modfctr)]
    fn sffctr(call, f: OnePoly) -> Result<Value> {
        factors(call, &f, Factors::Irreducible)
    }

    /// As `sffctr`, for square-free factors.
    #[example("setmod_ff(2, 2)$ sfsqfr(x^2+@s*y^2);" => "[[@_0,1],[@_0*x+@_2*y,2]]")]
    fn sfsqfr(call, f: OnePoly) -> Result<Value> {
        factors(call, &f, Factors::Squarefree)
    }

    /// As `sffctr`, without the constant.
    #[example("setmod_ff(5)$ fctr_ff(2*x^2+2);" => "[[1*x+2,1],[1*x+3,1]]")]
    fn fctr_ff(call, f: OnePoly) -> Result<Vec<Value>> {
        Ok(factors(call, &f, Factors::Irreducible)?.items().unwrap_or_default().split_off(1))
    }

    /// As `sfsqfr`, without the constant.
    #[example("setmod_ff(5)$ sqfr_ff(x^5+1);" => "[[1*x+1,5]]")]
    fn sqfr_ff(call, f: OnePoly) -> Result<Vec<Value>> {
        Ok(factors(call, &f, Factors::Squarefree)?.items().unwrap_or_default().split_off(1))
    }

    /// 1 if a polynomial in one variable is irreducible over its finite field, else 0.
    #[example("setmod_ff(7)$ irredcheck_ff(x^2+1);" => "1")]
    fn irredcheck_ff(call, f: OnePoly) -> Result<bool> {
        let factors = factors(call, &f, Factors::Irreducible)?.items().unwrap_or_default();
        Ok(factors.len() == 2 && matches!(factors[1].items().unwrap_or_default()[..], [_, Value::Int(1)]))
    }

    /// The monic gcd of two polynomials, or of a list of them, over their finite field.
    #[example("setmod_ff(2, 2)$ sfgcd(x^3+y^3, x^2+@s*y^2);" => "@_0*x+@_2*y")]
    fn sfgcd(call, f: Value, g: Option<Rc<Polynomial>>) -> Result<Value> {
        let all: Vec<Rc<Polynomial>> = match g {
            Some(g) => vec![Argument::from_value(&f, 0).map_err(|fault| fault.argument(0))?, g],
            None => call.argument(0)?,
        };
        gcd_over(call, &field_for(call, &all)?, &all)
    }

    /// The content of `f` in `v`, or in its main variable, over its finite field.
    #[example("setmod_ff(5)$ sfcont(x*y+y^2);" => "1*y")]
    fn sfcont(call, f: OnePoly, v: Option<Var>) -> Result<Value> {
        let f = f.items[0].clone();
        let main = Vec::from_iter(v.or(f.vars().first().cloned()));
        let parts = f.collect_by(&main).into_iter().map(|(_, part)| Rc::new(part)).collect_vec();
        gcd_over(call, &field_for(call, &[f])?, &parts)
    }

    /// The reduced Gröbner basis over the selected field, as `nd_gr(f,vars,-1,order|homo=homo)`.
    #[example("setmod_ff(2, 2)$ dp_gr_f_main([@s*x-y, x*y-1], [x,y], 0, 2);" => "[@_0*y^2+@_1,@_0*x+@_2*y]")]
    #[see_also(nd_gr)]
    fn dp_gr_f_main(call, f: Value, vars: Value, homo: Value, order: Value) -> Result<Value> {
        call.algebra.settings.selected_field()?;
        let (nd_gr, options) =
            (call.builtin_named("nd_gr"), crate::interpreter::Options::new(vec![("homo".into(), homo)]));
        call.interpreter.call(nd_gr, &[f, vars, Value::Int(-1), order], &options)
    }

    /// Does nothing: elements of finite fields are always reduced.
    #[example("lazy_lm(1);" => "0")]
    fn lazy_lm(_, _on: bool) -> Result<()> {
        Ok(())
    }
}

/// The field of the coefficients, or else the selected one.
pub fn field_for(call: &Call, polynomials: &[Rc<Polynomial>]) -> Result<Rc<Galois>> {
    let own = call.algebra.numbers_in(polynomials.iter().map(|f| &**f), &[])?.finite;
    own.map_or_else(|| call.algebra.settings.selected_field(), Ok)
}

pub fn as_integers(call: &Call, value: &Value) -> Result<Value> {
    map_numbers(call, value, &mut |c| match (&c, Galois::of(&c)) {
        (_, Some(field)) => field.digits_of(&c).map(Number::Integer),
        _ => Ok(c),
    })
}

pub fn in_variable(coefficients: &[Integer], var: &Var) -> Value {
    Polynomial::integral(std::slice::from_ref(var), Poly::from_dense(1, 0, coefficients, &Integers))
        .into()
}

/// The coefficients of the first argument, an integral polynomial in one variable.
fn coefficients(f: &Rc<Polynomial>) -> Result<Vec<Integer>> {
    match f.as_rational().filter(|(_, denominator)| denominator.is_one() && f.vars().len() <= 1) {
        Some((g, _)) if f.vars().is_empty() => Ok(g.coefficients().to_vec()),
        Some((g, _)) => Ok(g.to_dense(0, &Integers)?),
        None => Err(Fault::needs(
            "a polynomial in one variable with integer coefficients",
            &Polynomial::clone(f).into(),
        )
        .argument(0)),
    }
}

fn random_element(call: &mut Call) -> Result<Number> {
    let field = call.algebra.settings.selected_field()?;
    let n = call.invoke("lrandom", &[(field.order().bits() + 64).into()])?;
    Ok(field.with_digits(&Integer::from_value(&n, 0)?.modulo(&field.order())))
}

fn factors(call: &Call, f: &OnePoly, kind: Factors) -> Result<Value> {
    let one = Polys::new([Polynomial::from(field_for(call, &f.items)?.one())], 0);
    crate::builtins::polynomials::factors::factors(call, &[f, &one], OWN_FIELD, kind)
}

fn gcd_over(call: &Call, field: &Rc<Galois>, polynomials: &[Rc<Polynomial>]) -> Result<Value> {
    let input = Polys::new(polynomials.to_vec(), 0);
    let ring = CallRing::over(
        Some(field),
        call,
        &crate::bridge::names_in(&[&input]),
        &[&input],
        Accepts::NUMBERS,
    )?;
    Ok(ring.export(ring.scalars.gcd(&ring.import(&input)?.iter().collect_vec(), call.context())?))
}

/// `value` with the image of each number in it.
pub fn map_numbers(
    call: &Call,
    value: &Value,
    image: &mut dyn FnMut(Number) -> Result<Number>,
) -> Result<Value> {
    call.algebra.map_polynomials(value, &mut |f| Ok(f.map_coefficients(image)?.into()))
}
