//! Functions of real numbers that depend on their signs: extremes and angles.

use std::cmp::Ordering;

use crate::builtins::prelude::*;
use crate::value::{Asked, Nature, nature_of};

builtin! {
    topic "Real and complex numbers";

    /// The greatest of some real numbers, which may be given as one list. They are compared by value.
    #[example("[max(1,5/2,2), max([@pi,3])];" => "[5/2,@pi]")]
    #[see_also(min, qsort)]
    fn max(call, numbers: Rest<Value>) -> Result<Value> {
        extreme(call, numbers.0, Ordering::Greater)
    }

    /// The least of some real numbers, which may be given as one list.
    #[example("min([3,-1]);" => "-1")]
    #[see_also(max)]
    fn min(call, numbers: Rest<Value>) -> Result<Value> {
        extreme(call, numbers.0, Ordering::Less)
    }

    /// The angle of the point `(x,y)`, above `-@pi` and at most `@pi`. It is exact unless a coordinate is floating.
    #[example("[atan2(1,-1), atan2(1,2), atan2(-1.0,0)];" => "[3/4*@pi,atan(1/2),-1.5708]")]
    #[see_also(atan)]
    fn atan2(call, y: Value, x: Value) -> Result<Value> {
        check_real(call, &y).map_err(|fault| fault.argument(0))?;
        check_real(call, &x).map_err(|fault| fault.argument(1))?;
        let algebra = &call.algebra;
        let sign = |value| algebra.compare(value, &Value::ZERO, Some(Asked::Order)).map(|sign| sign as i64);
        let half_turns = |top: i64, bottom: i64| algebra.multiply(&Rational::new(top.into(), bottom.into()).into(), &algebra.application("@pi", Vec::new())?);
        let (up, right) = (sign(&y)?, sign(&x)?);
        let angle = if right == 0 {
            half_turns(up, 2)?
        } else {
            let slope = algebra.divide(&y, &x)?;
            let square = algebra.multiply(&slope, &slope)?;
            let mut acute = None;
            for (top, bottom, parts) in [(0, 1, 1), (1, 3, 6), (1, 1, 4), (3, 1, 3)] {
                let known = Rational::new(Integer::from(top), Integer::from(bottom)).into();
                if nature_of(&square) == Nature::Algebraic && algebra.compare(&square, &known, Some(Asked::Equality))?.is_eq() {
                    acute = Some(half_turns(up * right, parts)?);
                }
            }
            let acute = acute.map_or_else(|| algebra.application("atan", vec![slope]), Ok)?;
            algebra.add(&acute, &half_turns(if right > 0 { 0 } else if up < 0 { -1 } else { 1 }, 1)?)?
        };
        let bits = [&y, &x].map(|c| if let Some(Number::Big(c)) = c.as_number() { Some(c.bits()) } else { None });
        if y.has_floats()? || x.has_floats()? { algebra.approximate(&angle, bits[0].max(bits[1])) } else { Ok(angle) }
    }
}

/// Whether a constant, such as `2^(1/2)` or `log(-1)`, is real.
pub fn is_real_constant(call: &Call, value: &Value) -> Result<bool> {
    Ok(match value.as_number() {
        Some(number) => number.is_real(),
        None if !value.is_scalar() || nature_of(value) == Nature::Free => false,
        None if nature_of(value) == Nature::Algebraic && !value.has_floats()? => {
            call.algebra.algebraic_number(value)?.is_real()
        }
        None => call
            .algebra
            .approximate(value, Some(64))?
            .as_number()
            .is_some_and(|number| number.is_real()),
    })
}

fn check_real(call: &Call, value: &Value) -> Result<()> {
    if is_real_constant(call, value)? { Ok(()) } else { Err(Fault::needs("real numbers", value)) }
}

/// The first of the numbers that no other exceeds on this `side`.
fn extreme(call: &Call, arguments: Vec<Value>, side: Ordering) -> Result<Value> {
    let numbers = arguments.iter().exactly_one().ok().and_then(Value::items).unwrap_or(arguments);
    let mut best =
        numbers.first().ok_or_else(|| Fault::needs_but("at least one number", "got none"))?;
    for (index, number) in numbers.iter().enumerate() {
        check_real(call, number).map_err(|fault| {
            let help = format!(
                "{}imize(F,C,V) finds the extreme values of a polynomial",
                call.builtin.name()
            );
            if matches!(number, Value::Polynomial(_)) { fault.help(help) } else { fault }
                .argument(index.min(call.arguments.len() - 1))
        })?;
        if index > 0 && call.algebra.compare(number, best, Some(Asked::Order))? == side {
            best = number;
        }
    }
    Ok(best.clone())
}
