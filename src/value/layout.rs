//! Polynomials by falling terms, as a textbook writes them.

use std::rc::Rc;

use itertools::Itertools;

use crate::arith::Integers;
use crate::context::Context;
use crate::factor::gcd_with_cofactors;
use crate::poly::{MonomialOrder, Scaled};
use crate::value::{
    Algebra, Fraction, Number, Polynomial, Printer, Result, ResultKind, Terms, Value, Var,
};

/// The variables of each term in their sequence, and the order of the terms. All else goes into the coefficients.
#[derive(Clone)]
pub struct TermLayout {
    pub vars: Vec<Var>,
    pub order: MonomialOrder,
}

/// The columns that a demo and a table of cases fit in.
pub const PAGE_WIDTH: usize = 80;

/// A line broken to `width` characters: before a sign or after a blank or a comma, and within few brackets if that can be.
pub fn folded(line: &str, width: usize) -> Vec<String> {
    let (mut rest, mut lines) = (&line.chars().collect_vec()[..], Vec::<String>::new());
    let indent = |lines: &[String]| if lines.is_empty() { "" } else { "  " };
    while indent(&lines).len() + rest.len() > width {
        let room = width - indent(&lines).len();
        let depths = rest[..room].iter().scan(0, |depth, c| {
            *depth += isize::from("([".contains(*c)) - isize::from(")]".contains(*c));
            Some(*depth)
        });
        let is_gap = |at: usize| {
            ", ".contains(rest[at - 1]) || "+-".contains(rest[at]) && !"(e[^".contains(rest[at - 1])
        };
        let gaps = (1..).zip(depths).filter(|&(at, _)| is_gap(at) || rest[at - 1] == '*');
        let end = gaps
            .max_by_key(|&(at, depth)| (2 * at > room, is_gap(at), -depth, at))
            .map_or(room, |gap| gap.0);
        lines.push(format!("{}{}", indent(&lines), String::from_iter(&rest[..end]).trim_end()));
        rest = &rest[end..];
    }
    lines.push(format!("{}{}", indent(&lines), String::from_iter(rest)));
    lines
}

impl Value {
    /// The factors with their exponents, but for a constant 1, if this is a factorisation.
    pub fn as_factors(&self) -> Option<Vec<(Self, u32)>> {
        self.provenance().filter(|known| known.kind == ResultKind::Factors)?;
        let power = |pair: &Self| match &pair.items()?[..] {
            [base, Self::Int(exponent @ 1..)] if base.is_scalar() => {
                Some((base.clone(), u32::try_from(*exponent).ok()?))
            }
            _ => None,
        };
        let mut powers: Vec<_> = self.items()?.iter().map(power).collect::<Option<_>>()?;
        if matches!(powers[..], [(Self::Int(1), _), _, ..]) {
            powers.remove(0);
        }
        Some(powers)
    }
}

/// By default, each polynomial is written under grevlex in all its indeterminates.
impl Default for TermLayout {
    fn default() -> Self {
        Self::grevlex(Vec::new())
    }
}

impl TermLayout {
    pub fn grevlex(vars: Vec<Var>) -> Self {
        Self { order: MonomialOrder::grevlex(vars.len()), vars }
    }

    /// The layout of a list that knows its ring.
    pub fn of(value: &Value) -> Option<Self> {
        value
            .provenance()
            .map(|known| Self { vars: known.vars.clone(), order: known.order.clone() })
    }

    /// The layout for `value` itself: this one if a variable occurs in it, and otherwise grevlex in all that occurs.
    pub(super) fn suited_to(&self, f: &Polynomial) -> Self {
        if f.vars().iter().any(|var| self.vars.contains(var)) {
            self.clone()
        } else {
            {
                // Constants come first in a term, as in `2^(1/2)*x`, unless there is nothing else.
                let names = f.vars().iter().filter(|var| !var.is_constant()).cloned().collect_vec();
                Self::grevlex(if names.is_empty() { f.vars().to_vec() } else { names })
            }
        }
    }

    /// Whether `f` is a polynomial in the variables, whose coefficients have the denominator.
    pub(super) fn spreads(&self, f: &Fraction) -> bool {
        let occurs = |part: &Polynomial| part.vars().iter().any(|var| self.vars.contains(var));
        occurs(&f.numerator) && !occurs(&f.denominator)
    }

    /// The exponents and the coefficient of each term of `numerator/denominator`, greatest first.
    pub(super) fn terms(
        &self,
        numerator: &Polynomial,
        denominator: Option<&Polynomial>,
        context: &Context,
    ) -> Result<Vec<(Vec<u32>, Value)>> {
        let terms = numerator
            .collect_by(&self.vars)
            .into_iter()
            .sorted_by(|a, b| self.order.compare(&b.0, &a.0));
        let term = |(monomial, c): (_, Polynomial)| {
            Ok((
                monomial,
                if let Some(bottom) = denominator {
                    quotient(c, bottom, context)?
                } else {
                    c.into()
                },
            ))
        };
        terms.map(term).collect()
    }
}

/// `top/bottom`, which is in lowest terms if their coefficients are rational.
fn quotient(top: Polynomial, bottom: &Polynomial, context: &Context) -> Result<Value> {
    let vars = Polynomial::common_vars([&top, bottom]);
    let (numerator, denominator) = match (&*top.terms_in(&vars), &*bottom.terms_in(&vars)) {
        (Terms::Rational(f, d), Terms::Rational(g, e)) => {
            let [f, g] = gcd_with_cofactors(f, g, &Integers, context)?.cofactors;
            let scaled = Scaled::new(f.scale(e, &Integers), d * g.signed_content());
            (
                Polynomial::from_flat(&vars, scaled, None),
                Polynomial::integral(&vars, g.primitive_part()),
            )
        }
        _ if top.compare(bottom).is_eq() => return Ok(Value::ONE),
        _ => (top.clone(), bottom.clone()),
    };
    Ok(if denominator.as_constant().is_some() {
        numerator.into()
    } else {
        Value::Fraction(Rc::new(Fraction { numerator, denominator }))
    })
}

impl Fraction {
    /// The same rational function, with integer coefficients in its numerator.
    pub(super) fn cleared(&self, context: &Context) -> Result<Self> {
        let scale = Polynomial::from(Number::Integer(
            self.numerator.as_rational().map_or(1.into(), |parts| parts.1.clone()),
        ));
        Ok(Self {
            numerator: self.numerator.multiply(&scale, context)?,
            denominator: self.denominator.multiply(&scale, context)?,
        })
    }
}

impl Printer<'_> {
    /// The printed form of `value` alone.
    fn apart(&mut self, value: &Value) -> Result<String> {
        let start = self.text.len();
        self.value(value)?;
        Ok(String::from_utf8_lossy(&self.text.split_off(start)).into_owned())
    }

    /// The printed form of `value`, in brackets if it is a sum.
    pub(super) fn as_factor(&mut self, value: &Value) -> Result<String> {
        let text = self.apart(value)?;
        Ok(if matches!(value, Value::Polynomial(f) if f.len() > 1) {
            format!("({text})")
        } else {
            text
        })
    }

    /// The printed form of `value`, in brackets unless it is a name or a natural number.
    fn as_atom(&mut self, value: &Value) -> Result<String> {
        let text = self.apart(value)?;
        let is_atom = value.as_integer().is_some_and(|n| !n.is_negative())
            || value.as_var().is_some_and(|var| var.name() != "pow");
        Ok(if is_atom { text } else { format!("({text})") })
    }

    fn power(&mut self, var: &Var, exponent: u32) -> Result<String> {
        let sign = self.power_sign();
        match (var.name(), var.arguments()) {
            _ if exponent > 1 => {
                Ok(format!("{}{sign}{exponent}", self.as_atom(&var.clone().into())?))
            }
            ("pow", Some([base, exponent])) => {
                Ok(format!("{}{sign}{}", self.as_atom(base)?, self.as_atom(exponent)?))
            }
            _ => {
                let start = self.text.len();
                self.var(var)?;
                Ok(String::from_utf8_lossy(&self.text.split_off(start)).into_owned())
            }
        }
    }

    pub(super) fn by_terms(
        &mut self,
        layout: &TermLayout,
        numerator: &Polynomial,
        denominator: Option<&Polynomial>,
        context: &Context,
    ) -> Result<()> {
        let (layout, mut terms) = (layout.suited_to(numerator), Vec::new());
        for (monomial, c) in layout.terms(numerator, denominator, context)? {
            let powers = layout.vars.iter().zip(monomial).filter(|power| power.1 > 0);
            let product = powers
                .map(|(var, exponent)| self.power(var, exponent))
                .process_results(|mut powers| powers.join("*"))?;
            terms.push(match c {
                _ if product.is_empty() => self.apart(&c)?,
                Value::Int(1) => product,
                Value::Int(-1) => format!("-{product}"),
                _ => format!("{}*{product}", self.as_factor(&c)?),
            });
        }
        self.put(crate::poly::sum_text(terms));
        Ok(())
    }

    pub(super) fn product_of(&mut self, powers: &[(Value, u32)]) -> Result<()> {
        let factor = |(base, exponent): &(Value, u32)| match exponent {
            1 if powers.len() == 1 => self.apart(base),
            1 => self.as_factor(base),
            _ => Ok(format!("{}{}{exponent}", self.as_atom(base)?, self.power_sign())),
        };
        let product = powers.iter().map(factor).process_results(|mut factors| factors.join("*"))?;
        self.put(product.strip_prefix("-1*").map_or(product.clone(), |rest| format!("-{rest}")));
        Ok(())
    }

    pub(super) fn fraction_by_terms(
        &mut self,
        layout: &TermLayout,
        f: &Fraction,
        context: &Context,
    ) -> Result<()> {
        if layout.spreads(f) {
            return self.by_terms(layout, &f.numerator, Some(&f.denominator), context);
        }
        let f = f.cleared(context)?;
        let (top, bottom) =
            (self.as_factor(&f.numerator.clone().into())?, Value::from(f.denominator.clone()));
        let is_power = f.denominator.len() == 1
            && f.denominator.vars().len() == 1
            && f.denominator.coefficient(0).compare(&1.into()).is_eq();
        let bottom = if is_power { self.apart(&bottom)? } else { self.as_atom(&bottom)? };
        self.put(format!("{top}/{bottom}"));
        Ok(())
    }
}

impl Algebra {
    /// The printed form of `value` for a reader. Polynomials follow the `layout`, or that of a list which knows its ring.
    pub fn text_in(&self, layout: Option<&TermLayout>, value: &Value) -> Result<String> {
        Printer::new(self.settings.style, &self.context).for_reader(layout.cloned()).apart(value)
    }
}
