//! Benchmark families of polynomial systems, and files in msolve's format.

use std::fmt::Write;
use std::path::Path;

use super::prelude::*;
use crate::arith::Integers;
use crate::interpreter::read_source;
use crate::poly::Poly;
use crate::syntax::{Location, NoIncludes, Preprocessor, SourceFile, SyntaxError};

/// The parameter of a family.
struct Size(usize);

impl Argument for Size {
    fn from_value(value: &Value, _: usize) -> Result<Self> {
        match value {
            Value::Int(n @ 1..=500) => Ok(Self(*n as usize)),
            other => Err(Fault::needs("a size from 1 to 500", other)),
        }
    }
}

builtin! {
    topic "Systems of equations";

    /// The cyclic n-roots system, in `c0` to `c(n-1)`.
    #[example("cyclic(3);" => "[c2*c1*c0-1,(c1+c2)*c0+c2*c1,c0+c1+c2]")]
    #[see_also(katsura, eco, noon, reimer)]
    fn cyclic(call, n: Size) -> Result<Value> {
        cyclic_system(call, n.0, false)
    }

    /// The cyclic system, made homogeneous with `c`.
    #[example("hcyclic(2);" => "[-c^2+c1*c0,c0+c1]")]
    fn hcyclic(call, n: Size) -> Result<Value> {
        cyclic_system(call, n.0, true)
    }

    /// Katsura's system from magnetism, in the n+1 variables `u0` to `un`.
    #[example("katsura(1);" => "[u0+2*u1-1,u0^2-u0+2*u1^2]")]
    fn katsura(call, n: Size) -> Result<Value> {
        katsura_system(call, n.0, false)
    }

    /// Katsura's system, made homogeneous with `t`.
    #[example("hkatsura(1);" => "[-t+u0+2*u1,-u0*t+u0^2+2*u1^2]")]
    fn hkatsura(call, n: Size) -> Result<Value> {
        katsura_system(call, n.0, true)
    }

    /// Morgan's system from economics, in `x1` to `xn`.
    #[example("eco(3);" => "[(x3*x2+x3)*x1-1,x3*x2-2,x1+x2+1]")]
    fn eco(call, n: Size) -> Result<Value> {
        let last = n.0 - 1;
        let equation = |k: usize| {
            let products = (0..last - k).map(|i| (1, vec![i, i + k, last]));
            products.chain([(1, vec![k - 1, last]), (-(k as i64), vec![])]).collect()
        };
        let sum = (0..last).map(|i| (1, vec![i])).chain([(1, vec![])]).collect();
        system(call, &numbered(call, "x", 1..=n.0), (1..n.0).map(equation).chain([sum]))
    }

    /// Noonburg's system from neural networks, in `x1` to `xn`.
    #[example("noon(2);" => "[(10*x2^2-11)*x1+10,10*x2*x1^2-11*x2+10]")]
    fn noon(call, n: Size) -> Result<Value> {
        let equation = |i: usize| {
            let cubic = (0..n.0).filter(|&j| j != i).map(|j| (10, vec![i, j, j]));
            cubic.chain([(-11, vec![i]), (10, vec![])]).collect()
        };
        system(call, &numbered(call, "x", 1..=n.0), (0..n.0).map(equation))
    }

    /// Reimer's system of alternating power sums, in `x1` to `xn`.
    #[example("reimer(2);" => "[2*x1^2-2*x2^2-1,2*x1^3-2*x2^3-1]")]
    fn reimer(call, n: Size) -> Result<Value> {
        let equation = |degree: usize| {
            let powers = (0..n.0).map(|i| (if i % 2 == 0 { 2 } else { -2 }, vec![i; degree]));
            powers.chain([(-1, vec![])]).collect()
        };
        system(call, &numbered(call, "x", 1..=n.0), (2..=n.0 + 1).map(equation))
    }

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

/// Terms, each a coefficient and the positions of its factors among the variables.
type Equation = Vec<(i64, Vec<usize>)>;

fn numbered(call: &Call, letter: &str, numbers: impl Iterator<Item = usize>) -> Vec<Var> {
    numbers.map(|i| call.algebra.variables.borrow_mut().named(&format!("{letter}{i}"))).collect()
}

fn system(call: &Call, vars: &[Var], equations: impl Iterator<Item = Equation>) -> Result<Value> {
    let term = |(coefficient, factors): (i64, Vec<usize>)| {
        let mut exponents = vec![0; vars.len()];
        factors.iter().for_each(|&factor| exponents[factor] += 1);
        (exponents, Integer::small(coefficient))
    };
    let polynomial = |equation: Equation| -> Result<_> {
        call.context().check()?;
        Ok(Polynomial::integral(
            vars,
            Poly::from_terms(vars.len(), equation.into_iter().map(term), &Integers),
        ))
    };
    Ok(equations.map(polynomial).collect::<Result<Vec<_>>>()?.into())
}

fn cyclic_system(call: &Call, n: usize, homogeneous: bool) -> Result<Value> {
    let mut vars = numbered(call, "c", 0..n);
    vars.push(call.algebra.variables.borrow_mut().named("c"));
    let product = vec![(1, (0..n).collect()), (-1, vec![n; if homogeneous { n } else { 0 }])];
    let sum = |k| (0..n).map(|i| (1, (i..i + k).map(|j| j % n).collect())).collect();
    system(call, &vars, [product].into_iter().chain((1..n).rev().map(sum)))
}

fn katsura_system(call: &Call, n: usize, homogeneous: bool) -> Result<Value> {
    // The original meets the names in this order, which decides how they print.
    numbered(call, "u", [0].into_iter().chain((1..=n).rev()));
    let mut vars = numbered(call, "u", 0..=n);
    vars.push(call.algebra.variables.borrow_mut().named("t"));
    let t = || homogeneous.then_some(n + 1).into_iter();
    let (range, u) = (-(n as isize)..=n as isize, isize::unsigned_abs);
    let linear = range.clone().map(|i| (1, vec![u(i)])).chain([(-1, t().collect())]).collect();
    let quadratic = |k: usize| {
        let products = range.clone().map(|i| [u(i), u(k as isize - i)]).filter(|pair| pair[1] <= n);
        products.map(|pair| (1, pair.to_vec())).chain([(-1, t().chain([k]).collect())]).collect()
    };
    system(call, &vars, [linear].into_iter().chain((0..n).rev().map(quadratic)))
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
