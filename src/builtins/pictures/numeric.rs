//! Expressions as functions of floating-point numbers, for drawing them.

use crate::builtins::prelude::*;
use crate::value::{ELEMENTARY, Fraction, stack};

pub type Numeric = Box<dyn Fn(&[f64]) -> f64>;

/// `f` as a function of the values of `vars`.
pub fn numeric(f: &Value, vars: &[Var]) -> Result<Numeric> {
    stack::check()?;
    let wrong = || Fault::needs("a real-valued expression", f);
    if let Value::Fraction(f) = f {
        let [a, b] = [&f.numerator, &f.denominator].map(|part| numeric(&part.clone().into(), vars));
        let (a, b) = (a?, b?);
        return Ok(Box::new(move |point| a(point) / b(point)));
    }
    let f = f.as_polynomial().ok_or_else(wrong)?;
    let factors: Vec<_> = f.vars().iter().map(|var| numeric_variable(var, vars)).try_collect()?;
    let terms: Option<Vec<_>> =
        f.terms().iter().map(|(m, c)| Some((m.to_vec(), c.to_double()?))).collect();
    let terms = terms.ok_or_else(wrong)?;
    Ok(Box::new(move |point| {
        let values = factors.iter().map(|factor| factor(point)).collect_vec();
        let power = |(value, &exponent): (&f64, &u32)| value.powi(exponent as i32);
        terms.iter().map(|(m, c)| c * values.iter().zip(m).map(power).product::<f64>()).sum()
    }))
}

fn numeric_variable(var: &Var, vars: &[Var]) -> Result<Numeric> {
    if let Some(position) = vars.iter().position(|other| other == var) {
        return Ok(Box::new(move |point| point[position]));
    }
    let arguments: Vec<_> =
        var.arguments().into_iter().flatten().map(|a| numeric(a, vars)).try_collect()?;
    let elementary = ELEMENTARY.iter().find(|function| function.0 == var.name());
    Ok(match (var.name(), arguments.len(), elementary) {
        ("@pi", ..) => Box::new(|_| std::f64::consts::PI),
        ("@e", ..) => Box::new(|_| std::f64::consts::E),
        ("pow", 2, _) => Box::new(move |point| arguments[0](point).powf(arguments[1](point))),
        (_, 1, Some((_, function))) => Box::new(move |point| function(arguments[0](point))),
        (name, ..) => {
            let wanted = format!("an expression in {}", vars.iter().map(Var::name).join(" and "));
            return Err(Fault::needs_but(&wanted, format_args!("{name} occurs too")));
        }
    })
}

/// The expression that vanishes where an equation holds; anything else as it is.
pub fn side(f: &Value) -> Value {
    f.as_formula()
        .and_then(|formula| formula.equations()?.into_iter().exactly_one().ok())
        .unwrap_or_else(|| f.clone())
}

/// An expression, or a list of them.
pub struct Formulas(pub Vec<Value>);

impl Argument for Formulas {
    fn from_value(value: &Value, _: usize) -> Result<Self> {
        let items = value.items().unwrap_or_else(|| vec![value.clone()]);
        if items.is_empty() {
            return Err(Fault::needs_but("something to draw", "the list is empty"));
        }
        Ok(Self(items))
    }
}

impl Formulas {
    /// The indeterminates that occur, also within functions, in the sequence for the axes.
    pub fn variables(&self) -> Result<Vec<Var>> {
        let mut found = Vec::new();
        self.0.iter().try_for_each(|f| gather_variables(f, &mut found))?;
        found.sort_by_key(|var| (var.name() != "x", var.clone()));
        found.dedup();
        Ok(found)
    }
}

fn gather_variables(f: &Value, found: &mut Vec<Var>) -> Result<()> {
    stack::check()?;
    let Some(f) = Fraction::of(&side(f)) else {
        return f.items().iter().flatten().try_for_each(|item| gather_variables(item, found));
    };
    for var in f.numerator.vars().iter().chain(f.denominator.vars()) {
        match var.arguments() {
            Some(arguments) => arguments.iter().try_for_each(|a| gather_variables(a, found))?,
            None if var.name().starts_with('@') => {}
            None => found.push(var.clone()),
        }
    }
    Ok(())
}
