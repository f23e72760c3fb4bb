//! Leading terms, S-polynomials and the division algorithm, on ordinary polynomials and with nothing scaled.

use crate::bridge::{FractionList, IdealArgument, OneFraction, names_in};
use crate::builtins::prelude::*;
use crate::factor::{LongDivision, LowestTerms};
use crate::groebner::normal_forms;
use crate::interpreter::OptionGroup;
use crate::poly::Scaled;
use crate::route::basis_by;

pub const ORDER: OptionGroup =
    &[("order", "the monomial order: lex, grlex, grevlex (the default), or any of `dp_ord`")];

builtin! {
    topic "Leading terms and division";

    /// The leading term of `f`, or of each in a list: the greatest term under a monomial order, also called the head.
    ///
    /// Indeterminates outside `vars` belong to the coefficients. Without `vars`, all are variables.
    #[example("leading_term(4*x*y^2+4*y^4-5*x^3, [x,y] | order=lex);" => "-5*x^3")]
    #[example("leading_term([a*x^2+x^2+y, x-y^2], [x,y]);" => "[(a+1)*x^2,-y^2]")]
    #[options(ORDER, MODULUS)]
    #[see_also(leading_monomial, leading_coefficient, show)]
    fn leading_term(call, f: FractionList, vars: Option<VarList>) -> Result<Value> {
        of_leading_terms(call, &f, vars, |ring, monomial, c| ring.fractions().mul(&monomial, &c))
    }

    /// The monomial of the leading term of `f`, or of each in a list.
    #[example("leading_monomial(4*x*y^2+4*y^4-5*x^3, [x,y]);" => "y^4")]
    #[options(ORDER, MODULUS)]
    #[see_also(leading_term)]
    fn leading_monomial(call, f: FractionList, vars: Option<VarList>) -> Result<Value> {
        of_leading_terms(call, &f, vars, |_, monomial, _| Ok(monomial))
    }

    /// The coefficient of the leading term of `f`, or of each in a list.
    #[example("leading_coefficient(a*x^2-x^2+y, [x,y]);" => "a-1")]
    #[options(ORDER, MODULUS)]
    #[see_also(leading_term)]
    fn leading_coefficient(call, f: FractionList, vars: Option<VarList>) -> Result<Value> {
        of_leading_terms(call, &f, vars, |_, _, c| Ok(c))
    }

    /// The S-polynomial `m*f/LT(f) - m*g/LT(g)`, where `m` is the least common multiple of the leading monomials.
    #[example("s_polynomial(2*x^2-y, x*y-1, [x,y]);" => "x-1/2*y^2")]
    #[options(ORDER, MODULUS)]
    #[see_also(divide, groebner)]
    fn s_polynomial(call, f: OneFraction, g: OneFraction, vars: Option<VarList>) -> Result<Value> {
        let ring = ordered_ring(call, vars, &[&f.0.parts, &g.0.parts])?;
        let (f, g) = (ring.import_over_field(&f.0)?, ring.import_over_field(&g.0)?);
        let zero = || Fault::needs("a non-zero polynomial", &Value::ZERO).argument(usize::from(!f[0].0.numerator.is_zero()));
        ring.export_fraction(call, ring.fractions().s_polynomial(&f[0], &g[0])?.ok_or_else(zero)?)
    }

    /// The division algorithm: `[quotients, remainder]` of `f` by a list of polynomials.
    ///
    /// Each leading term is divided by the first of the `divisors` that can do it. The remainder depends on their
    /// sequence unless they are a Gröbner basis.
    #[example("divide(x^2*y+x*y^2+y^2, [x*y-1, y^2-1], [x,y] | order=lex);" => "[[x+y,1],x+y+1]")]
    #[example("divide(x*y+y, [x-1], [x,y] | explain=1)$" => "f1 = x-1\np = x*y+y\n    LT(f1) divides x*y: add y to q1\np = 2*y\n    no LT divides 2*y: move it to r\nq1 = y\nr = 2*y")]
    #[option(explain = "1 prints each step")]
    #[options(ORDER, MODULUS)]
    #[see_also(normal_form, leading_term, sqr)]
    fn divide(call, f: OneFraction, divisors: FractionList, vars: Option<VarList>) -> Result<Value> {
        let ring = ordered_ring(call, vars, &[&f.0.parts, &divisors.parts])?;
        let (f, given) = (ring.import_over_field(&f.0)?.swap_remove(0), ring.import_over_field(&divisors)?);
        let division = ring.fractions().long_division(&f, &given)?;
        if call.flag("explain")? {
            let text = explanation(call, &ring, f, &given, &division)?;
            call.write(text.as_bytes())?;
        }
        let quotients = divisors.shaped(ring.export_fractions(call, division.quotients)?);
        Ok(Value::list([quotients, ring.export_fraction(call, division.remainder)?]))
    }

    /// The normal form of `f`, or of each in a list: its remainder on division by a Gröbner basis of the ideal.
    ///
    /// Any `generators` will do. It is 0 exactly for the members of the ideal.
    #[example("normal_form(x^3, [x^2-y, x*y-1/2], [x,y]);" => "1/2")]
    #[options(ORDER, MODULUS, PROOF)]
    #[is(Long)]
    #[see_also(divide, ideal_member, ideal_lift)]
    fn normal_form(call, f: FractionList, generators: IdealArgument, vars: Option<VarList>) -> Result<Value> {
        let ring = ordered_ring(call, vars, &[&f.parts, &generators.sides])?;
        let basis = match ring.recall(call, &generators.sides)? {
            Some(known) => known,
            None => basis_by(&ring.method, &ring.generators(&generators)?, &ring.scalars, call.context())?,
        };
        let (given, field) = (ring.import_over_field(&f)?, ring.fractions());
        let numerators = given.iter().map(|f| f.0.numerator.clone()).collect_vec();
        let forms = normal_forms(&numerators, basis.members.as_slice(), &ring.scalars, call.context())?;
        let exact = |((form, scale), (top, bottom)): (_, LowestTerms)| {
            let form = field.fraction(Scaled::new(form, top.denominator), Scaled::from(scale))?;
            ring.export_fraction(call, field.div(&form, &field.embed(bottom))?)
        };
        Ok(f.shaped(forms.into_iter().zip(given).map(exact).try_collect()?))
    }
}

/// The ring in `vars`, or else in all names, under the option `order`.
fn ordered_ring(call: &Call, vars: Option<VarList>, inputs: &[&Polys]) -> Result<CallRing> {
    let vars = vars.map_or_else(|| names_in(inputs), |vars| vars.0);
    CallRing::of(call, &vars, inputs, Accepts::ALL)?
        .ordered(call, &call.option("order")?.unwrap_or(OrderArgument::GREVLEX))
}

type TermPart = fn(&CallRing, LowestTerms, LowestTerms) -> crate::error::Result<LowestTerms>;

/// What `part` makes of the leading monomial and coefficient of each of `f`; 0 for 0.
fn of_leading_terms(
    call: &Call,
    f: &FractionList,
    vars: Option<VarList>,
    part: TermPart,
) -> Result<Value> {
    let ring = &ordered_ring(call, vars, &[&f.parts])?;
    let of_one = |f: &LowestTerms| match ring.fractions().leading_term(f)? {
        Some((monomial, c)) => {
            ring.export_fraction(call, part(ring, ring.fractions().monomial(&monomial), c)?)
        }
        None => Ok(Value::ZERO),
    };
    Ok(f.shaped(ring.import_over_field(f)?.iter().map(of_one).try_collect()?))
}

/// The steps of a division, in the letters of [CLO15]: `p` is what is left of the dividend.
fn explanation(
    call: &Call,
    ring: &CallRing,
    mut rest: LowestTerms,
    divisors: &[LowestTerms],
    division: &LongDivision,
) -> Result<String> {
    let (field, layout) = (ring.fractions(), ring.layout());
    let text = |f: &LowestTerms| {
        call.algebra.text_in(Some(&layout), &ring.export_fraction(call, f.clone())?)
    };
    let numbered = |letter: char, all: &[LowestTerms]| -> Result<String> {
        all.iter()
            .enumerate()
            .map(|(index, f)| Ok(format!("{letter}{} = {}\n", index + 1, text(f)?)))
            .collect()
    };
    let mut lines = numbered('f', divisors)?;
    for step in &division.steps {
        let (monomial, c) =
            field.leading_term(&rest)?.unwrap_or_else(|| (Vec::new(), field.zero()));
        let (head, term) = (text(&field.mul(&field.monomial(&monomial), &c)?)?, text(&step.term)?);
        lines += &format!("p = {}\n", text(&rest)?);
        lines += &match step.divisor.map(|index| index + 1) {
            Some(number) => format!("    LT(f{number}) divides {head}: add {term} to q{number}\n"),
            None => format!("    no LT divides {head}: move it to r\n"),
        };
        let taken = step
            .divisor
            .map_or(Ok(step.term.clone()), |index| field.mul(&step.term, &divisors[index]))?;
        rest = field.sub(&rest, &taken)?;
    }
    Ok(format!(
        "{lines}{}r = {}\n",
        numbered('q', &division.quotients)?,
        text(&division.remainder)?
    ))
}
