//! `rasir FILE.ms`: the basis or the solutions of a system file, as text or JSON.

use std::path::Path;

use clap::{Args, ValueEnum};
use itertools::Itertools;
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use crate::interpreter::{Fault, Interpreter, Options, Result, read_source};
use crate::value::{Number, OrderSpec, Polynomial, TermLayout, Value, Var, plain_sum};

#[derive(Args)]
#[command(next_help_heading = "For a system file (FILE.ms)")]
pub struct SystemRequest {
    /// Print the solutions, and not the Gröbner basis
    #[arg(long)]
    solve: bool,
    /// The monomial order of the basis [default: grevlex]
    #[arg(long, value_enum, ignore_case = true)]
    order: Option<OrderFlag>,
    /// Print only the real solutions; implies --solve
    #[arg(long)]
    real: bool,
    /// How many digits of the solutions to print; implies --solve [default: 15]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    digits: Option<u32>,
    /// Print radicals or rootof in place of decimals; implies --solve
    #[arg(long)]
    exact: bool,
    /// Also print infinitely many solutions, with free unknowns; implies --solve
    #[arg(long)]
    families: bool,
    /// Print the solutions for each case of the parameters; implies --solve
    #[arg(long)]
    cases: bool,
    /// The names that are parameters, separated by commas
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    parameters: Vec<String>,
    /// Print JSON, in which exact numbers are strings
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
enum OrderFlag {
    #[value(alias = "0", alias = "drl", alias = "degrevlex")]
    Grevlex,
    #[value(alias = "1", alias = "deglex")]
    Grlex,
    #[value(alias = "2")]
    Lex,
}

/// What `--json` prints.
#[derive(Serialize)]
struct JsonReport<'a> {
    variables: Vec<&'a str>,
    characteristic: String,
    #[serde(flatten)]
    answer: JsonAnswer,
}

#[derive(Serialize)]
#[serde(untagged)]
enum JsonAnswer {
    Basis {
        order: OrderFlag,
        basis: Vec<String>,
    },
    /// Each solution on one line.
    Solutions {
        solutions: Vec<Box<RawValue>>,
    },
    Cases {
        cases: Vec<JsonCase>,
    },
}

#[derive(Serialize)]
struct JsonCase {
    condition: JsonValue,
    solutions: Box<RawValue>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum JsonValue {
    Exact(String),
    /// A number with all its digits.
    Approximate(Box<RawValue>),
    Complex {
        re: Box<Self>,
        im: Box<Self>,
    },
    List(Vec<Self>),
}

impl JsonValue {
    fn of(value: &Value, interpreter: &Interpreter) -> Result<Self> {
        let part = |part: &Number| Self::of(&part.clone().into(), interpreter).map(Box::new);
        Ok(match (value.items(), value.as_number()) {
            (Some(items), _) => {
                Self::List(items.iter().map(|item| Self::of(item, interpreter)).try_collect()?)
            }
            (_, Some(Number::Double(_) | Number::Big(_))) => Self::Approximate(
                RawValue::from_string(written(value, interpreter)?).map_err(json_fault)?,
            ),
            (_, Some(Number::Complex(parts))) => {
                Self::Complex { re: part(&parts.0)?, im: part(&parts.1)? }
            }
            _ => Self::Exact(written(value, interpreter)?),
        })
    }
}

fn json_fault(error: serde_json::Error) -> Fault {
    Fault::new(format!("cannot write JSON: {error}"))
}

pub fn is_system_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ms"))
}

impl SystemRequest {
    /// Whether any of these flags is given. They make a system file of a file of any name.
    pub fn is_given(&self) -> bool {
        self.solves() || self.order.is_some() || self.json || !self.parameters.is_empty()
    }

    /// The options of `solve` that are switched on.
    fn switches(&self) -> impl Iterator<Item = &'static str> {
        let all = [
            ("real", self.real),
            ("exact", self.exact),
            ("families", self.families),
            ("cases", self.cases),
        ];
        all.into_iter().filter(|switch| switch.1).map(|switch| switch.0)
    }

    fn solves(&self) -> bool {
        self.solve || self.digits.is_some() || self.switches().next().is_some()
    }

    pub fn answer(&self, path: &Path, interpreter: &mut Interpreter) -> Result<()> {
        let system = interpreter.read_system(&read_source(path)?, &|name| {
            self.parameters.iter().any(|parameter| parameter.trim() == name)
        })?;
        let (vars, p) = (&system.vars, &system.characteristic);
        let order = self.order.unwrap_or(OrderFlag::Grevlex);
        let mut options = Vec::from_iter((!p.is_zero()).then(|| ("mod".into(), p.clone().into())));
        if self.solves() {
            options.extend(self.switches().map(|name| (name.into(), Value::ONE)));
            options.extend(self.digits.map(|digits| ("digits".into(), digits.into())));
        } else {
            options.push(("order".into(), Value::Int(order as i64)));
        }
        let function = interpreter.builtin_named(if self.solves() { "solve" } else { "groebner" });
        let arguments = [system.polynomials.into(), vars.clone().into()];
        let answer =
            interpreter.call(function, &arguments, &Options::new(options)).map_err(with_flags)?;
        interpreter.algebra.settings.style.real_digit = self.digits.unwrap_or(15) as usize;
        let items = answer.items().unwrap_or_default();
        let basis = || items.iter().map(|f| member(f, vars, order)).collect::<Result<Vec<_>>>();
        let text = if self.json {
            let line = |value: &Value| {
                to_raw_value(&JsonValue::of(value, interpreter)?).map_err(json_fault)
            };
            let case = |(condition, solutions): (Value, Value)| {
                Ok::<_, Fault>(JsonCase {
                    condition: JsonValue::of(&condition, interpreter)?,
                    solutions: line(&solutions)?,
                })
            };
            let answer = match () {
                () if self.cases => JsonAnswer::Cases {
                    cases: items
                        .iter()
                        .filter_map(|pair| pair.items()?.into_iter().collect_tuple())
                        .map(case)
                        .try_collect()?,
                },
                () if self.solves() => {
                    JsonAnswer::Solutions { solutions: items.iter().map(line).try_collect()? }
                }
                () => JsonAnswer::Basis { order, basis: basis()? },
            };
            let report = JsonReport {
                variables: vars.iter().map(Var::name).collect(),
                characteristic: p.to_string(),
                answer,
            };
            serde_json::to_string_pretty(&report).map_err(json_fault)? + "\n"
        } else if let Some(table) = interpreter.algebra.outcome_table(&answer)? {
            table
        } else {
            let lines = if self.solves() {
                items.iter().map(|point| solution(point, vars, interpreter)).try_collect()?
            } else {
                basis()?
            };
            if lines.is_empty() && self.solves() {
                interpreter.console().note(if self.real {
                    "no real solutions"
                } else {
                    "no solutions"
                });
            }
            lines.into_iter().map(|line| line + "\n").collect()
        };
        interpreter.write(text.as_bytes())
    }
}

/// A fault of `solve` whose advice names a flag in place of the option.
fn with_flags(fault: Fault) -> Fault {
    match fault.help.as_ref().map(|help| help.replace("solve(F,V|families=1)", "--families")) {
        Some(help) => fault.help(help),
        None => fault,
    }
}

/// A member of the basis as a plain sum, with its head term first.
fn member(f: &Value, vars: &[Var], order: OrderFlag) -> Result<String> {
    let f = f.as_polynomial().ok_or_else(|| Fault::needs("a polynomial", f))?;
    let parameters = f.vars().iter().filter(|var| !vars.contains(var));
    let all = vars.iter().chain(parameters).cloned().collect_vec();
    let order = OrderSpec::parse(&Value::Int(order as i64))?.resolve(vars.len(), &[])?;
    let terms = Polynomial::terms_in(&f, &all);
    let terms =
        terms.iter().sorted_by(|a, b| order.compare(&b.0[..vars.len()], &a.0[..vars.len()]));
    Ok(plain_sum(terms, &all))
}

fn written(value: &Value, interpreter: &Interpreter) -> Result<String> {
    interpreter.algebra.text_in(Some(&TermLayout::default()), value)
}

fn solution(point: &Value, vars: &[Var], interpreter: &Interpreter) -> Result<String> {
    let coordinate = |(var, value): (&Var, Value)| {
        Ok(format!("{} = {}", var.name(), written(&value, interpreter)?))
    };
    vars.iter()
        .zip(point.items().unwrap_or_default())
        .map(coordinate)
        .process_results(|mut all| all.join(", "))
}
