//! What `ifplot` is given: curves by their equations or by a parameter, and families of curves.

use super::locus::curve;
use super::numeric::{Formulas, numeric};
use super::picture_call::{Plane, Range, range};
use crate::builtins::prelude::*;
use crate::picture::{Axis, Curve, ParametricPath};

/// The members of a family that are drawn by default, and at most.
const MEMBERS: [usize; 2] = [21, 500];

/// The things to draw, each in a colour of its own, with their plane.
pub struct Drawing {
    pub items: Vec<Value>,
    pub plane: Plane,
    /// The indeterminate that is on no axis.
    parameter: Option<Range>,
}

/// The parameter of `[X,Y]`: the one indeterminate in it, which is neither `x` nor `y`.
fn parameter_of(item: &Value) -> Result<Option<Var>> {
    let Some(pair) =
        item.items().filter(|pair| pair.len() == 2 && pair.iter().all(Value::is_scalar))
    else {
        return Ok(None);
    };
    Ok(Formulas(pair)
        .variables()?
        .into_iter()
        .exactly_one()
        .ok()
        .filter(|var| !["x", "y"].contains(&var.name())))
}

impl Drawing {
    /// What to draw, read from the first argument of a call and the ranges after it.
    pub fn new(call: &Call, given: Formulas) -> Result<Self> {
        let mut ranges: Vec<_> =
            (1..call.arguments.len()).map(|at| range(call, at)).flatten_ok().try_collect()?;
        let is_axis = |t: &Var| {
            ranges.len() == 2 && ranges[0].var == *t && !["x", "y"].contains(&ranges[1].var.name())
        };
        let items = if parameter_of(&call.arguments[0])?.is_some_and(|t| !is_axis(&t)) {
            vec![call.arguments[0].clone()]
        } else {
            given.0
        };
        let mut own = Formulas(items.clone()).variables()?;
        let of_paths = items.iter().map(parameter_of).flatten_ok().next().transpose()?;
        let is_usual = |var: &Var| ["x", "y"].contains(&var.name());
        let third = match ranges.iter().filter(|range| !is_usual(&range.var)).exactly_one() {
            Ok(range)
                if own.len() > 2 && own.iter().filter(|var| is_usual(var)).count() == 2
                    || ranges.len() == 3 =>
            {
                Some(range.var.clone())
            }
            _ => ranges.get(2).map(|range| range.var.clone()),
        };
        let parameter = of_paths.or(third).map(|t| {
            own.retain(|var| *var != t);
            let given = ranges.iter().position(|range| range.var == t).map(|at| ranges.remove(at));
            given.unwrap_or(Range { var: t, ends: None, position: 0 })
        });
        // Alone, `y` still belongs on the vertical axis.
        if matches!(&own[..], [only] if only.name() == "y") && ranges.is_empty() {
            own.clear();
        }
        if let Some(extra) = ranges.get(2) {
            return Err(Fault::needs_but(
                "ranges for two axes and one parameter",
                "this is a third axis",
            )
            .argument(extra.position));
        }
        Ok(Self { items, plane: Plane::with_ranges(call, ranges, &own)?, parameter })
    }

    pub fn curves(&self, call: &Call) -> Result<Vec<Curve>> {
        self.items
            .iter()
            .map(|item| self.curve(call, item).map_err(|fault| fault.argument(0)))
            .collect()
    }

    fn curve(&self, call: &Call, item: &Value) -> Result<Curve> {
        crate::value::stack::check()?;
        let occurs = Formulas(vec![item.clone()]).variables()?;
        let parameter = self.parameter.as_ref().filter(|range| occurs.contains(&range.var));
        match (item.items(), parameter) {
            (Some(pair), Some(Range { var, ends, .. })) if pair.len() == 2 && occurs.len() == 1 => {
                let t = std::slice::from_ref(var);
                let (x, y) = (numeric(&pair[0], t)?, numeric(&pair[1], t)?);
                let range = ends.unwrap_or([-std::f64::consts::PI, std::f64::consts::PI]);
                Ok(Curve::of_path(ParametricPath {
                    point: Box::new(move |t| [x(&[t]), y(&[t])]),
                    range,
                }))
            }
            (Some(members), _) => members.iter().map(|member| self.curve(call, member)).collect(),
            (None, Some(range)) => {
                let members = values(call, range)?.into_iter().map(|value| {
                    call.algebra.substitute(item, &[(range.var.clone(), value)], true)
                });
                let drawn = members.filter_ok(|member| !super::numeric::side(member).is_zero());
                drawn.map(|member| curve(call, &member?, &self.plane.vars)).collect()
            }
            (None, None) => curve(call, item, &self.plane.vars),
        }
    }
}

/// The values of the parameter of a family: evenly spaced, as short decimals.
fn values(call: &Call, range: &Range) -> Result<Vec<Value>> {
    let unbounded =
        || Fault::needs_but("a range [t,a,b] for the parameter of a family", "it has no ends");
    let (axis, count) = (
        Axis::new("", range.ends.ok_or_else(unbounded)?),
        call.option("count")?.unwrap_or(MEMBERS[0]),
    );
    if !(2..=MEMBERS[1]).contains(&count) {
        return Err(Fault::needs_but(
            &format!("2 to {} curves as the option count", MEMBERS[1]),
            format_args!("got {count}"),
        ));
    }
    let unit = 10f64.powf((axis.span() / count as f64).log10().floor() - 3.0);
    let step = call.algebra.power(&Value::Int(10), &Value::Int(unit.log10().round() as i64))?;
    let value = |index: usize| {
        call.algebra.multiply(
            &Value::Int((axis.at(index as f64 / (count - 1) as f64) / unit).round() as i64),
            &step,
        )
    };
    (0..count).map(value).collect()
}
