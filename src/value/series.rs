//! Taylor coefficients of expressions, and the values of functions at the points where they are plain.

use itertools::Itertools;

use crate::arith::Integer;
use crate::value::{Algebra, Fault, Fraction, Polynomial, Result, Value, Var, stack};

/// A denominator with functions counts as zero once so many of its Taylor coefficients are.
const MAX_VANISHING_ORDER: usize = 64;

/// Brings a rational function to lowest terms.
pub type Canceller<'a> = &'a dyn Fn(&Value) -> Result<Value>;

impl Algebra {
    /// `value` with `sin(0)`, `log(1)` and their like as numbers, and with its algebraic numbers reduced.
    pub fn evaluated_plainly(&self, value: &Value) -> Result<Value> {
        stack::check()?;
        let plain = self.map_polynomials(value, &mut |f| {
            let applications =
                f.vars().iter().filter(|var| var.arguments().is_some_and(|all| !all.is_empty()));
            let images: Vec<_> = applications
                .map(|var| self.plain_application(var).map(|image| (var.clone(), image)))
                .try_collect()?;
            self.replace(f, &images)
        })?;
        self.simplified(&plain, &Integer::ZERO)
    }

    fn plain_application(&self, var: &Var) -> Result<Value> {
        let arguments: Vec<_> = var
            .arguments()
            .into_iter()
            .flatten()
            .map(|argument| self.evaluated_plainly(argument))
            .try_collect()?;
        match (var.name(), &arguments[..]) {
            (
                "sin" | "tan" | "asin" | "atan" | "sinh" | "tanh" | "asinh" | "atanh",
                [Value::Int(0)],
            )
            | ("log" | "acos" | "acosh", [Value::Int(1)]) => Ok(Value::ZERO),
            ("cos" | "cosh" | "exp", [Value::Int(0)]) | ("pow", [Value::Int(1), _]) => {
                Ok(Value::ONE)
            }
            ("log", [Value::Int(0)]) | ("atanh", [Value::Int(-1 | 1)]) => Err(Fault::new(format!(
                "{}({}) has no value",
                var.name(),
                arguments[0].abbreviated()
            ))),
            ("pow", [Value::Int(0), exponent]) if exponent.as_number().is_some() => {
                match exponent.compare(&Value::ZERO)?.is_gt() {
                    true => Ok(Value::ZERO),
                    false => Err(crate::error::Error::DivisionByZero.into()),
                }
            }
            _ => self.reapply(var, arguments),
        }
    }

    /// The Taylor coefficients of `f` in `t` at 0, without end.
    fn expansion<'a>(
        &'a self,
        f: &Polynomial,
        t: &'a Var,
        cancel: Canceller<'a>,
    ) -> impl Iterator<Item = Result<Value>> + 'a {
        let is_polynomial = !f.vars().iter().any(|var| var.names_within().contains(t) && var != t);
        let (f, mut derivative) = (f.clone(), Value::from(f.clone()));
        (0u32..).map(move |order| {
            self.context.check()?;
            if is_polynomial {
                return self.evaluated_plainly(&f.coefficient_of(t, order).into());
            } else if order > 0 {
                derivative =
                    cancel(&self.divide(&self.derivative(&derivative, t)?, &order.into())?)?;
            }
            self.evaluated_plainly(&self.substitute(
                &derivative,
                &[(t.clone(), Value::ZERO)],
                true,
            )?)
        })
    }

    /// The first `count` Taylor coefficients of an expression in `t` at 0; none at a pole. The series of its numerator is
    /// divided by that of its denominator, so a singularity that can be removed does no harm.
    pub fn taylor_coefficients(
        &self,
        f: &Fraction,
        t: &Var,
        count: usize,
        cancel: Canceller,
    ) -> Result<Option<Vec<Value>>> {
        let (mut top, mut bottom) =
            (self.expansion(&f.numerator, t, cancel), self.expansion(&f.denominator, t, cancel));
        let most = MAX_VANISHING_ORDER + f.denominator.exponents_of(t).max().unwrap_or(0) as usize;
        let mut lead = None;
        for c in bottom.by_ref().take(most) {
            lead = Some(c?).filter(|c| !c.is_zero());
            if lead.is_some() {
                break;
            } else if top.next().transpose()?.is_some_and(|c| !c.is_zero()) {
                return Ok(None);
            }
        }
        let lead = lead.ok_or(crate::error::Error::DivisionByZero)?;
        let (mut tail, mut quotient) = (Vec::<(usize, Value)>::new(), Vec::<Value>::new());
        for (order, c) in top.take(count).enumerate() {
            let next = if order > 0 { bottom.next().transpose()? } else { None };
            tail.extend(next.filter(|c| !c.is_zero()).map(|c| (order, c)));
            let rest = tail.iter().try_fold(c?, |rest, (shift, c)| {
                cancel(&self.subtract(&rest, &self.multiply(c, &quotient[order - shift])?)?)
            })?;
            quotient.push(cancel(&self.divide(&rest, &lead)?)?);
        }
        Ok(Some(quotient))
    }
}
