//! Values as LaTeX, for use in math mode with `amsmath`. Polynomials are written out term by term.

use itertools::Itertools;

use crate::context::Context;
use crate::syntax::tree::{Arithmetic, Binary, Comparison, Connective};
use crate::value::table::Outcome;
use crate::value::{
    Algebra, Formula, Fraction, Number, Polynomial, Printer, Quote, QuoteHead, Result, ResultKind,
    Style, TermLayout, Value, Var, VarKind, stack,
};

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho \
                     sigma tau upsilon phi chi psi omega";
const GREEK_LETTERS: &str = "αβγδεζηθικλμνξπρστυφχψω";
const OPERATORS: &[&str] = &["sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "log"];

/// `value` in LaTeX.
pub fn tex(value: &Value, style: Style, context: &Context) -> Result<String> {
    Tex { style, context, layout: None, is_for_reader: false }.value(value)
}

impl Algebra {
    /// `value` in LaTeX for a reader: a list that knows its ring follows that, and anything else the `layout` if there is one.
    pub fn tex_in(&self, layout: Option<TermLayout>, value: &Value) -> Result<String> {
        let tex =
            Tex { style: self.settings.style, context: &self.context, layout, is_for_reader: true };
        let is_basis = value.provenance().is_some_and(|known| known.kind == ResultKind::Basis);
        let has_lines = (is_basis || tex.layout.is_some())
            && value.as_factors().is_none()
            && value.as_outcomes().is_none();
        match value
            .items()
            .filter(|members| has_lines && members.len() > 1 && matches!(value, Value::List(_)))
        {
            Some(members) => Ok(format!(
                r"\left[\begin{{array}}{{l}} {} \end{{array}}\right]",
                tex.within(value).all(&members, r", \\ ")?
            )),
            None => tex.value(value),
        }
    }
}

struct Tex<'a> {
    style: Style,
    context: &'a Context,
    layout: Option<TermLayout>,
    /// Whether a list that knows its ring is written as what it is.
    is_for_reader: bool,
}

impl Tex<'_> {
    /// The writer for the items of `list`.
    fn within(&self, list: &Value) -> Self {
        let given = self.layout.clone().filter(|layout| !layout.vars.is_empty());
        Self {
            layout: given
                .or(TermLayout::of(list).filter(|_| self.is_for_reader))
                .or(self.layout.clone()),
            ..*self
        }
    }

    fn product(&self, powers: &[(Value, u32)]) -> Result<String> {
        let factor = |(base, exponent): &(Value, u32)| {
            let text = self.value(base)?;
            let is_sum = text.contains(" + ") || text.contains(" - ");
            let text = if is_sum && (powers.len() > 1 || *exponent > 1) {
                format!(r"\left({text}\right)")
            } else {
                text
            };
            Ok(match exponent {
                1 if text == "-1" && powers.len() > 1 => "-".into(),
                1 => text,
                _ => format!("{{{text}}}^{{{exponent}}}"),
            })
        };
        powers.iter().map(factor).process_results(|mut factors| factors.join(" "))
    }

    fn by_terms(
        &self,
        layout: &TermLayout,
        numerator: &Polynomial,
        denominator: Option<&Polynomial>,
    ) -> Result<String> {
        let layout = layout.suited_to(numerator);
        let names: Vec<_> = layout.vars.iter().map(|var| self.var(var)).try_collect()?;
        let terms = layout.terms(numerator, denominator, self.context)?;
        sum(terms
            .into_iter()
            .map(|(monomial, c)| self.term(&c, names.iter().cloned().zip(monomial))))
    }
    fn plain(&self, value: &Value) -> Result<String> {
        let mut printer = Printer::new(self.style, self.context);
        printer.value(value)?;
        Ok(String::from_utf8_lossy(&printer.text).into_owned())
    }

    fn all(&self, values: &[Value], separator: &str) -> Result<String> {
        values.iter().map(|value| self.value(value)).process_results(|mut all| all.join(separator))
    }

    fn value(&self, value: &Value) -> Result<String> {
        stack::check()?;
        Ok(match value {
            Value::Int(n) => n.to_string(),
            Value::Number(number) => self.number(number)?,
            Value::Polynomial(f) => self.polynomial(f)?,
            Value::Fraction(f) => self.fraction(f)?,
            Value::List(list) => {
                if let Some(outcomes) = value.as_outcomes() {
                    return self.outcomes(&outcomes);
                } else if let Some(powers) = value.as_factors().filter(|_| self.is_for_reader) {
                    return self.within(value).product(&powers);
                }
                match list.iter().map(|item| segment(&item)).collect::<Option<Vec<_>>>() {
                    Some(segments) if !segments.is_empty() => {
                        self.within(&list.head().unwrap_or_default()).cases(&segments)?
                    }
                    _ => format!(
                        r"\left[{}\right]",
                        self.within(value).all(&list.iter().collect_vec(), ", ")?
                    ),
                }
            }
            Value::Vector(vector) => format!(r"\left({}\right)", self.all(&vector.to_vec(), ", ")?),
            Value::Struct(record) => {
                format!(r"\left\{{{}\right\}}", self.all(&record.members.to_vec(), ", ")?)
            }
            Value::Matrix(matrix) => {
                let rows: Vec<_> =
                    matrix.to_rows().iter().map(|row| self.all(row, " & ")).try_collect()?;
                format!(r"\begin{{pmatrix}} {} \end{{pmatrix}}", rows.join(r" \\ "))
            }
            Value::Distributed(f) => {
                let term = |(monomial, coefficient): (&[u32], &Value)| {
                    let names = (0..).map(|index| format!("x_{{{index}}}"));
                    self.term(coefficient, names.zip(monomial.iter().copied()))
                };
                sum(f.terms().map(term))?
            }
            Value::Module(f) => {
                let term = |(term, coefficient): (&[u32], &Value)| {
                    let (monomial, position) = crate::value::split_position(term);
                    let names = (0..).map(|index| format!("x_{{{index}}}"));
                    let unit = (format!("e_{{{position}}}"), 1);
                    self.term(coefficient, names.zip(monomial.iter().copied()).chain([unit]))
                };
                sum(f.0.terms().map(term))?
            }
            Value::Formula(formula) => self.formula(formula)?,
            Value::Quote(quote) => self.quote(quote)?,
            other => format!(r"\text{{{}}}", escaped(&self.plain(other)?)),
        })
    }

    fn quote(&self, quote: &Quote) -> Result<String> {
        stack::check()?;
        let enclosed = |index: usize| {
            let part = self.quote(&quote.parts[index])?;
            Ok(if quote.must_enclose(index) { format!(r"\left({part}\right)") } else { part })
        };
        let all = |separator| {
            (0..quote.parts.len())
                .map(enclosed)
                .collect::<Result<Vec<_>>>()
                .map(|parts| parts.join(separator))
        };
        let bare = |index: usize| match &quote.parts[index] {
            part if matches!(part.head, QuoteHead::Brackets) => self.quote(&part.parts[0]),
            part => self.quote(part),
        };
        Ok(match &quote.head {
            QuoteHead::Value(value) => self.value(value)?,
            QuoteHead::Variable(text, _) | QuoteHead::Text(text) => {
                format!(r"\text{{{}}}", escaped(text))
            }
            QuoteHead::Function(name) if OPERATORS.contains(&&**name) => {
                format!(r"\{name}\left({}\right)", all(", ")?)
            }
            QuoteHead::Function(name) => {
                format!(r"\operatorname{{{}}}\left({}\right)", escaped(name), all(", ")?)
            }
            QuoteHead::Binary(Binary::Arithmetic(operator)) | QuoteHead::Many(operator) => {
                match operator {
                    Arithmetic::Divide => format!(r"\frac{{{}}}{{{}}}", bare(0)?, bare(1)?),
                    Arithmetic::Power => format!("{}^{{{}}}", enclosed(0)?, bare(1)?),
                    Arithmetic::Multiply
                        if quote.parts[1..].iter().any(|part| part.starts_with_number()) =>
                    {
                        all(r" \cdot ")?
                    }
                    Arithmetic::Multiply => all(" ")?,
                    Arithmetic::Remainder => all(r" \bmod ")?,
                    Arithmetic::Add => all(" + ")?.replace(" + -", " - "),
                    Arithmetic::Subtract => all(" - ")?,
                }
            }
            QuoteHead::Binary(operator) => all(match operator.sign().trim_start_matches('@') {
                "==" => " = ",
                "!=" => r" \neq ",
                "<=" => r" \leq ",
                ">=" => r" \geq ",
                "&&" => r" \land ",
                "||" => r" \lor ",
                other => other,
            })?,
            QuoteHead::Brackets => format!(r"\left({}\right)", all("")?),
            QuoteHead::Minus => format!("-{}", all("")?),
            QuoteHead::Not => format!(r"\lnot {}", all("")?),
            QuoteHead::List => format!(r"\left[{}\right]", all(", ")?),
            QuoteHead::Monomial => format!("x^{{({})}}", all(", ")?),
        })
    }

    fn number(&self, number: &Number) -> Result<String> {
        Ok(match number {
            Number::Ratio(q) => {
                let sign = if q.numer().is_negative() { "-" } else { "" };
                format!(r"{sign}\frac{{{}}}{{{}}}", q.numer().abs(), q.denom())
            }
            Number::Complex(parts) => {
                let real = (!parts.0.is_zero()).then(|| self.number(&parts.0));
                let imaginary =
                    self.term(&parts.1.clone().into(), [("i".to_owned(), 1)].into_iter());
                sum(real.into_iter().chain([imaginary]))?
            }
            Number::Algebraic(f) if f.denominator.vars().is_empty() => {
                self.polynomial(&f.numerator)?
            }
            Number::Algebraic(f) => self.fraction(f)?,
            other => {
                let text = self.plain(&other.clone().into())?;
                match text.split_once('e').and_then(|(m, e)| Some((m, e.parse::<i64>().ok()?))) {
                    Some((mantissa, exponent)) => format!(r"{mantissa} \cdot 10^{{{exponent}}}"),
                    None => text,
                }
            }
        })
    }

    fn formula(&self, formula: &Formula) -> Result<String> {
        stack::check()?;
        let bracketed = |part: &Formula| Ok(format!(r"\left({}\right)", self.formula(part)?));
        let joined = |sign| {
            let parts = formula.parts().iter();
            parts
                .map(
                    |part| {
                        if part.parts().len() > 1 { bracketed(part) } else { self.formula(part) }
                    },
                )
                .process_results(|mut parts| parts.join(sign))
        };
        Ok(match formula {
            Formula::And(parts) if parts.is_empty() => r"\top".into(),
            Formula::Or(parts) if parts.is_empty() => r"\bot".into(),
            Formula::And(_) => joined(r" \land ")?,
            Formula::Or(_) => joined(r" \lor ")?,
            Formula::Linked(Connective::Implies, _) => joined(r" \Rightarrow ")?,
            Formula::Linked(Connective::FollowsFrom, _) => joined(r" \Leftarrow ")?,
            Formula::Linked(..) => joined(r" \Leftrightarrow ")?,
            Formula::Quantified(quantifier, ..) => {
                let ((vars, body), is_existential) =
                    (formula.block(), *quantifier == crate::logic::Quantifier::Exists);
                let names = vars.iter().map(|var| symbol(var.name())).join(", ");
                format!(
                    r"\{} {names}\, {}",
                    if is_existential { "exists" } else { "forall" },
                    bracketed(body)?
                )
            }
            Formula::Not(inner) => format!(r"\lnot {}", bracketed(inner)?),
            Formula::Atom(side, test) => {
                let sign = match test {
                    Comparison::Equal => "=",
                    Comparison::Unequal => r"\neq",
                    Comparison::AtMost => r"\leq",
                    Comparison::AtLeast => r"\geq",
                    strict => strict.sign(),
                };
                format!("{} {sign} 0", self.value(side)?)
            }
        })
    }

    fn fraction(&self, f: &Fraction) -> Result<String> {
        let f = &match &self.layout {
            Some(layout) if layout.spreads(f) => {
                return self.by_terms(layout, &f.numerator, Some(&f.denominator));
            }
            Some(_) => f.cleared(self.context)?,
            None => f.clone(),
        };
        Ok(format!(
            r"\frac{{{}}}{{{}}}",
            self.polynomial(&f.numerator)?,
            self.polynomial(&f.denominator)?
        ))
    }

    fn polynomial(&self, f: &Polynomial) -> Result<String> {
        if let Some(layout) = &self.layout {
            return self.by_terms(layout, f, None);
        }
        let names: Vec<_> = f.vars().iter().map(|var| self.var(var)).try_collect()?;
        sum(f
            .terms()
            .iter()
            .map(|(m, c)| self.term(&c.into(), names.iter().cloned().zip(m.iter().copied()))))
    }

    fn term(
        &self,
        coefficient: &Value,
        powers: impl Iterator<Item = (String, u32)>,
    ) -> Result<String> {
        self.context.check()?;
        let power = |(name, exponent): (String, u32)| match exponent {
            1 => name,
            _ if name.contains('^') => format!(r"\left({name}\right)^{{{exponent}}}"),
            _ => format!("{name}^{{{exponent}}}"),
        };
        let (text, monomial) =
            (self.value(coefficient)?, powers.filter(|p| p.1 > 0).map(power).join(" "));
        Ok(match text.as_str() {
            _ if monomial.is_empty() => text,
            "1" => monomial,
            "-1" => format!("-{monomial}"),
            _ if text.contains(" + ") || text.contains(" - ") => {
                format!(r"\left({text}\right) {monomial}")
            }
            _ if monomial.starts_with(|c: char| c.is_ascii_digit()) => {
                format!(r"{text} \cdot {monomial}")
            }
            _ => format!("{text} {monomial}"),
        })
    }

    fn var(&self, var: &Var) -> Result<String> {
        let VarKind::Application(arguments) = var.kind() else {
            return Ok(match var.kind() {
                VarKind::Root(index) => format!(r"\alpha_{{{index}}}"),
                VarKind::Companion(index) => format!("t_{{{index}}}"),
                _ => symbol(var.name()),
            });
        };
        let inside = self.all(arguments, ", ")?;
        Ok(match (var.name(), arguments.as_slice()) {
            ("@pi", _) => r"\pi".into(),
            ("@e", _) => "e".into(),
            ("pow", [base, exponent]) => match (self.value(base)?, self.value(exponent)?) {
                (base, half) if half == r"\frac{1}{2}" => format!(r"\sqrt{{{base}}}"),
                (base, n) if base.chars().all(char::is_alphanumeric) => format!("{base}^{{{n}}}"),
                (base, n) => format!(r"\left({base}\right)^{{{n}}}"),
            },
            ("rootof", [f, t, k]) => format!(
                r"\operatorname{{root}}_{{{}}}\left({},\ {}\right)",
                self.value(k)?,
                self.value(f)?,
                self.value(t)?
            ),
            (name, _) if OPERATORS.contains(&name) => format!(r"\{name}\left({inside}\right)"),
            (name, _) => format!(r"{}\left({inside}\right)", symbol(name)),
        })
    }

    /// A row for each solution, with its case on the first.
    fn outcomes(&self, cases: &[(std::rc::Rc<Formula>, Outcome)]) -> Result<String> {
        let equation = |(unknown, value): &(Var, Value)| {
            Ok(format!("{} = {}", symbol(unknown.name()), self.value(value)?))
        };
        let solution = |bound: &Vec<(Var, Value)>| match bound.is_empty() {
            true => Ok(r"\text{anything}".to_owned()),
            false => {
                bound.iter().map(equation).process_results(|mut equations| equations.join(r",\ "))
            }
        };
        let case = |(formula, outcome): &(std::rc::Rc<Formula>, Outcome)| -> Result<String> {
            let rows: Result<Vec<_>> = match outcome {
                Outcome::Count(words) => Ok(vec![format!(r"\text{{{words}}}")]),
                Outcome::Solutions(points) => points.iter().map(solution).collect(),
            };
            let condition = if formula.truth() == Some(true) {
                r"\text{always}".into()
            } else {
                self.formula(formula)?
            };
            Ok(format!("{condition} & {}", rows?.join(r" \\ & ")))
        };
        let cases: Vec<_> = cases.iter().map(case).try_collect()?;
        Ok(format!("\\begin{{array}}{{l|l}}\n{}\n\\end{{array}}", cases.join(" \\\\ \\hline\n")))
    }

    /// One line for each segment: its basis, and where that holds.
    fn cases(&self, segments: &[[Vec<Value>; 3]]) -> Result<String> {
        let line = |[zeros, nonzeros, basis]: &[Vec<Value>; 3]| -> Result<String> {
            let mut conditions = Vec::new();
            for zero in zeros.iter().filter(|zero| !zero.is_zero()) {
                conditions.push(format!("{} = 0", self.value(zero)?));
            }
            // Not all of them vanish.
            match nonzeros.as_slice() {
                _ if nonzeros.iter().any(|nonzero| nonzero.type_code() == 1) => {}
                [] => {}
                [only] => conditions.push(format!(r"{} \neq 0", self.value(only)?)),
                several => {
                    conditions.push(format!(r"\left({}\right) \neq 0", self.all(several, ", ")?))
                }
            }
            let condition = match conditions.is_empty() {
                true => r"\text{always}".to_owned(),
                false => format!(r"\text{{if }} {}", conditions.join(r",\ ")),
            };
            Ok(format!(r"\left\{{{}\right\}} & {condition}", self.all(basis, ", ")?))
        };
        let lines: Vec<_> = segments.iter().map(line).try_collect()?;
        Ok(format!("\\begin{{cases}}\n{}\n\\end{{cases}}", lines.join(" \\\\\n")))
    }
}

/// The parts of `[E,N,G]`, three lists of polynomials.
fn segment(value: &Value) -> Option<[Vec<Value>; 3]> {
    let polynomials = |part: &Value| match part {
        Value::List(_) => part.items().filter(|items| items.iter().all(Value::is_scalar)),
        _ => None,
    };
    value.items()?.iter().map(polynomials).collect::<Option<Vec<_>>>()?.try_into().ok()
}

fn sum(terms: impl Iterator<Item = Result<String>>) -> Result<String> {
    let mut text = String::new();
    for term in terms {
        let term = term?;
        text += &match term.strip_prefix('-') {
            _ if text.is_empty() => term,
            Some(size) => format!(" - {size}"),
            None => format!(" + {term}"),
        };
    }
    Ok(text)
}

/// `x12` and `x_a` get a subscript, and `alpha` its letter. That of `x_12` is underlined, since it is another name than `x12`.
fn symbol(name: &str) -> String {
    let digits = name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let (stem, subscript) = name.split_once('_').unwrap_or(name.split_at(digits));
    let is_numbered = name.contains('_') && subscript.bytes().all(|byte| byte.is_ascii_digit());
    let spelled = GREEK_LETTERS
        .chars()
        .zip(GREEK.split_whitespace())
        .find(|letter| stem.chars().eq([letter.0]));
    let stem = spelled.map_or(stem, |letter| letter.1);
    let stem = match stem.chars().count() {
        0 => r"\_".to_owned(),
        _ if GREEK.split(' ').contains(&stem) => format!(r"\{stem}"),
        1 => escaped(stem),
        _ => format!(r"\mathit{{{}}}", escaped(stem)),
    };
    if subscript.is_empty() {
        stem + if name.len() > 1 && name.ends_with('_') { r"\_" } else { "" }
    } else if is_numbered && !name.starts_with('_') {
        format!(r"{stem}_{{\underline{{{subscript}}}}}")
    } else {
        format!("{stem}_{{{}}}", escaped(&subscript.replace('_', ",")))
    }
}

fn escaped(text: &str) -> String {
    let escape = |c| match c {
        '\\' => r"\textbackslash{}".to_owned(),
        '^' | '~' => format!(r"\{c}{{}}"),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{c}"),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
