//! The other forms in which Risa/Asir's basis functions are called: with keywords, and over the field of
//! `setmod_ff`. Each is brought to a plain call.

use crate::builtins::prelude::*;
use crate::interpreter::{Options, Parameter, Role};
use crate::value::OrderSpec;

pub fn answer(call: &mut Call) -> Result<Value> {
    let (builtin, mut arguments) = (call.builtin, call.arguments.to_vec());
    let is_basis_function =
        builtin.place_of(Role::Generators) == Some(0) && builtin.takes(Role::Order);
    let (Some(f), true) = (call.arguments.first(), is_basis_function) else {
        return call.plainly(call.arguments, call.options);
    };
    let length = distributed_length(f);
    let has_keywords = arguments.len() == 1 && (length.is_some() || !call.options.is_empty());
    let is_keyword = |name: &str| match name {
        "mod" => builtin.takes(Role::Characteristic),
        "homo" => builtin.takes(Role::Homogenisation),
        _ => ["v", "order", "matrix", "block"].contains(&name),
    };
    let options = call
        .options
        .iter()
        .filter(|option| !(has_keywords && is_keyword(&option.0)))
        .cloned()
        .collect();
    if has_keywords {
        arguments = by_keywords(call, length)?;
    }
    if let Some(at) = builtin.place_of(Role::Characteristic)
        && let (Some(Value::Int(-1 | -2)), Some(field)) =
            (arguments.get(at), &call.algebra.settings.finite_field)
    {
        arguments[at] = field.characteristic.clone().into();
        arguments[0] = call.interpreter.invoke("simp_ff", &arguments[..1])?;
    }
    let result = call.plainly(&arguments, &Options::new(options))?;
    let Some(at) = builtin.place_of(Role::Order).filter(|_| has_keywords && length.is_some())
    else {
        return Ok(result);
    };
    let vars = VarList::from_value(&arguments[1], usize::MAX)?;
    let order = OrderArgument::from_value(&arguments[at], usize::MAX)?.resolve(call, vars.len())?;
    result.map_leaves(&mut |f| {
        Ok(f.as_polynomial()
            .map_or(f.clone(), |f| call.algebra.distribute(&f, &vars, &order).into()))
    })
}

/// The length of the exponent vectors in a list of distributed polynomials.
fn distributed_length(list: &Value) -> Option<usize> {
    list.items()?
        .iter()
        .find_map(|f| if let Value::Distributed(f) = f { Some(f.nvars()) } else { None })
}

/// The variables of the option `v`, or else `x0`, `x1`, ... for so many exponents.
pub fn variables_for(call: &Call, count: usize) -> Result<Vec<Var>> {
    match call.options.get("v") {
        Some(vars) => VarList::from_value(vars, usize::MAX)
            .map(|vars| vars.0)
            .map_err(|f| f.attributed_to("the option v")),
        None => Ok((0..count).map(|v| call.named(&format!("x{v}"))).collect()),
    }
}

fn by_keywords(call: &Call, length: Option<usize>) -> Result<Vec<Value>> {
    let option = |name| call.options.get(name).cloned();
    let vars = match length {
        None if option("v").is_none() => crate::bridge::names_in(&[&call.argument(0)?]),
        count => variables_for(call, count.unwrap_or(0))?,
    };
    let order = match option("order") {
        Some(list @ Value::List(_)) => OrderSpec::by_names(&list, &vars)?.to_value(),
        order => order.or_else(|| option("matrix")).or_else(|| option("block")).unwrap_or_default(),
    };
    let argument = |parameter: &Parameter| match parameter.role {
        Role::Generators => call.arguments[0].clone(),
        Role::Variables => vars.clone().into(),
        Role::Order => order.clone(),
        Role::Characteristic => option("mod").unwrap_or_default(),
        Role::Homogenisation => option("homo").unwrap_or_default(),
        Role::Other | Role::Operand => Value::ONE,
    };
    Ok(call.builtin.parameters.iter().map(argument).collect())
}
