//! Pictures of the solutions of formulas, and of the cases of `classify`.

use super::locus::{curve, integral};
use super::numeric::{Formulas, numeric};
use super::picture_call::{Plane, deliver};
use crate::bridge::{Conditions, System};
use crate::builtins::prelude::*;
use crate::picture::{self, Side, Territory};
use crate::value::{Formula, Outcome};

/// Whether a value is a formula that is no single equation, or a list with one.
pub fn is_region(value: &Value) -> bool {
    let items = value.items().unwrap_or_else(|| vec![value.clone()]);
    items
        .iter()
        .filter_map(Value::as_formula)
        .any(|formula| !matches!(*formula, Formula::Atom(..)) || formula.equations().is_none())
}

/// Draws the solutions of each of some conditions, with its filler for a terminal and its name.
fn draw(call: &mut Call, parts: Vec<(Value, char, Option<String>)>) -> Result<()> {
    let (mut values, mut territories) = (Vec::<Value>::new(), Vec::new());
    for (conditions, filler, name) in parts {
        let system = System::new(
            call,
            Conditions::from_value(&conditions, 0).map_err(|fault| fault.argument(0))?,
        )?;
        let mut place = |side: Value| {
            let known = values
                .iter()
                .position(|other| other.compare(&side).is_ok_and(|order| order.is_eq()));
            known.unwrap_or_else(|| {
                values.push(side);
                values.len() - 1
            })
        };
        let places = system
            .sides
            .items
            .iter()
            .map(|side| place(Polynomial::clone(side).into()))
            .collect_vec();
        territories.push(Territory {
            formula: system.shape().renamed(&|&side| places[side], &std::convert::identity),
            filler,
            name,
        });
    }
    let vars = Formulas(values.clone()).variables()?;
    if vars.len() > 2 {
        let fault = Fault::needs_but(
            "at most two variables",
            format_args!(
                "there are {}",
                Value::list(vars.into_iter().map(Value::from)).abbreviated()
            ),
        );
        return Err(fault
            .help("give the others values with subst, or bind them with ex")
            .argument(0));
    }
    let is_vertical =
        matches!(&vars[..], [only] if only.name() == "y") && call.arguments.len() == 1;
    let plane = Plane::new(call, 1, if is_vertical { &[] } else { &vars })?;
    let side = |value: &Value| {
        let (function, polynomial) = (
            numeric(value, &plane.vars)?,
            value.as_polynomial().and_then(|f| integral(&f, &plane.vars)),
        );
        let curve =
            value.as_number().is_none().then(|| curve(call, value, &plane.vars)).transpose()?;
        Ok(Side {
            polynomial: polynomial.filter(|_| curve.is_some()),
            curve,
            function: Box::new(move |point| function(&point)),
        })
    };
    let sides =
        values.iter().map(side).collect::<Result<Vec<_>>>().map_err(|fault| fault.argument(0))?;
    deliver(
        call,
        &picture::territories(&sides, &territories, &plane.extents, &call.context().clone())?,
    )
}

/// What `ifplot` does with inequalities.
pub fn draw_region(call: &mut Call) -> Result<()> {
    let conditions = call.arguments[0].clone();
    draw(call, vec![(conditions, '░', None)])
}

/// What `plot_cases` does with the cases of `classify` or `solve`. None for any other argument.
pub fn draw_outcomes(call: &mut Call) -> Option<Result<()>> {
    let part = |case: &Value| {
        let [formula, result] =
            <[_; 2]>::try_from(case.items()?).ok().filter(|pair| pair[0].as_formula().is_some())?;
        let count =
            if let Value::Int(count) = result { count } else { result.items()?.len() as i64 };
        let filler =
            u32::try_from(count).map_or('∞', |count| char::from_digit(count, 36).unwrap_or('+'));
        Some((formula, filler, Some(Outcome::in_words(count))))
    };
    let parts = call.arguments[0]
        .items()?
        .iter()
        .map(part)
        .collect::<Option<Vec<_>>>()
        .filter(|parts| !parts.is_empty())?;
    Some(draw(call, parts))
}
