//! System files: polynomial systems in msolve's format.

use std::fmt::Write;
use std::path::Path;

use super::prelude::*;
use crate::interpreter::read_source;
use crate::poly::Poly;
use crate::syntax::{Location, NoIncludes, Preprocessor, SourceFile, SyntaxError};

builtin! {
    topic "Systems of equations";

    /// Reads `[F,V,p]` from a file in msolve's format.
    ///
    /// The first line lists the variables, the second holds the characteristic, and the polynomials
    /// follow, separated by commas.
    #[example("write_system(\"a.ms\", [x^2-y, y/2], [x,y], 0)$ read_system(\"a.ms\");" => "[[x^2-y,1/2*y],[x,y],0]")]
    #[see_also(write_system)]
    fn read_system(call, name: String) -> Result<Vec<Value>> {
        let file = read_source(Path::new(&name)).map_err(|fault| fault.argument(0))?;
        let mut header = header_lines(&file);
        let vars = header_line(&file, header.next(), "the variables, each once and separated by commas", |line| {
            let names = line.trim_end_matches([',', ' ']).split(',').map(str::trim).collect_vec();
            let is_name = |name: &&str| {
                name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_')
            };
            let vars = names.iter().map(|name| call.algebra.indeterminate(name));
            (names.iter().all(is_name) && names.iter().all_unique()).then(|| Value::list(vars))
        })?;
        let second = header.next();
        let p = header_line(&file, second.clone(), "the characteristic, 0 or a prime", |line| {
            let p = Value::from(line.trim_end_matches([',', ' ']).parse::<Integer>().ok()?);
            Characteristic::from_value(&p, 0).is_ok().then_some(p)
        })?;
        // Blanks replace the header, so that errors show the file's own line numbers.
        let (header, body) = file.text.split_at(second.map_or(0, |line| line.end));
        let body = body.trim_end_matches(|c: char| c.is_whitespace() || c == ',' || c == ';');
        let text = format!("{}[{body}\n]", "\n".repeat(header.matches('\n').count()));
        let polynomials = call.evaluate_formula(SourceFile::unsaved(&name, text))?;
        Polys::from_value(&polynomials, 0).map_err(|fault| fault.argument(0))?;
        Ok(vec![polynomials, vars, p])
    }

    /// Writes a system in msolve's format, and returns 1. Modulo a prime, coefficients are reduced.
    #[example("write_system(\"b.ms\", [x-1/2], [x], 7)$ read_system(\"b.ms\");" => "[[x+3],[x],7]")]
    fn write_system(call, name: String, polynomials: Polys, vars: VarList, p: Characteristic) -> Result<bool> {
        let layout = Layout::new(call, &vars, &[&polynomials]);
        let is_name = |var: &Var| var.arguments().is_none() && var.name().chars().all(|c| c.is_alphanumeric() || c == '_');
        if let Some(var) = layout.vars.iter().find(|var| !is_name(var)) {
            return Err(Fault::needs("indeterminates with plain names", &var.clone().into()));
        }
        if vars.is_empty() {
            return Err(Fault::needs("at least one variable", &call.arguments[2]).argument(2));
        }
        let fractions = match p.is_zero() {
            true => layout.import_exact(call, &polynomials)?,
            false => layout.import(call, &polynomials, &p)?.into_iter().map(|f| (f, Integer::ONE)).collect(),
        };
        let body = fractions.iter().map(|(f, denominator)| expanded(f, denominator, &layout.vars)).join(",\n");
        let text = format!("{}\n{}\n{body}\n", vars.iter().map(Var::name).join(","), p.0);
        std::fs::write(&name, text).map_err(|error| Fault::io("write", &name, &error).argument(0))?;
        Ok(true)
    }
}

type Line = std::ops::Range<usize>;

/// The lines that are not blank.
fn header_lines(file: &SourceFile) -> impl Iterator<Item = Line> {
    let mut start = 0;
    let lines = file.text.split('\n').map(move |line| {
        start += line.len() + 1;
        start - line.len() - 1..start - 1
    });
    lines.filter(|line| !file.text[line.clone()].trim().is_empty())
}

fn header_line(
    file: &Rc<SourceFile>,
    line: Option<Line>,
    wanted: &str,
    read: impl FnOnce(&str) -> Option<Value>,
) -> Result<Value> {
    let range = line.unwrap_or(file.text.len()..file.text.len());
    let text = SourceFile::unsaved("", &file.text[range.clone()]);
    read(Preprocessor::default().run(text, &NoIncludes).text.trim()).ok_or_else(|| {
        Fault::from(Box::new(SyntaxError {
            message: format!("this line should hold {wanted}"),
            help: Some(
                "a system file has the variables, the characteristic, then the polynomials".into(),
            ),
            location: Location { file: file.clone(), range },
            incomplete: false,
        }))
    })
}

/// A sum of plain terms, which is all that msolve reads.
fn expanded(f: &Poly<Integer>, denominator: &Integer, vars: &[Var]) -> String {
    let mut text = String::new();
    for (monomial, numerator) in f.terms() {
        let size = Rational::new(numerator.abs(), denominator.clone()).to_string();
        let powers = vars.iter().zip(monomial).filter(|(_, e)| **e > 0).map(|(var, &e)| match e {
            1 => var.name().to_owned(),
            _ => format!("{}^{e}", var.name()),
        });
        let is_implied = size == "1" && monomial.iter().any(|&e| e > 0);
        let sign = if numerator.is_negative() {
            "-"
        } else if text.is_empty() {
            ""
        } else {
            "+"
        };
        // Writing to a `String` cannot fail.
        let _ = write!(
            text,
            "{sign}{}",
            (!is_implied).then_some(size).into_iter().chain(powers).format("*")
        );
    }
    if text.is_empty() { "0".into() } else { text }
}
