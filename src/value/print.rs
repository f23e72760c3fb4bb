//! Printed forms, the same for the echo, `print` and `rtostr`.
//!
//! A polynomial is stored flat but printed recursively: its terms are sorted lexicographically, so
//! those with the same power of the main variable are neighbours.

use std::io::Write;
use std::ops::Range;
use std::rc::Rc;

use crate::arith::Integer;
use crate::context::Context;
use crate::value::number::float_format::Decimal;
use crate::value::{
    Distributed, Double, Fault, Formula, Fraction, Number, Polynomial, Quote, QuoteHead, Result,
    TermLayout, Value, Var, Vector, stack,
};

/// The `ctrl` switches that change printed forms. All are 0 at first.
#[derive(Clone, Copy, Default, serde::Serialize, serde::Deserialize)]
pub struct Style {
    pub real_digit: usize,
    /// 1 for `%f`, 2 for `%e`.
    pub double_output: usize,
    /// 1 for hexadecimal, 2 for binary.
    pub hex: usize,
    pub fortran_output: usize,
    /// 1 for arrays as they are typed.
    pub outputstyle: usize,
    /// 1 for quoted expressions as lists, 2 with all brackets.
    pub print_quote: usize,
}

/// Appends printed forms to a buffer.
pub struct Printer<'a> {
    pub text: Vec<u8>,
    style: Style,
    /// Without a context, only the beginning is wanted.
    context: Option<&'a Context>,
    /// With a layout, polynomials are written term by term.
    layout: Option<Rc<TermLayout>>,
    /// Whether a list that knows its ring brings its own layout.
    is_for_reader: bool,
}

const ABBREVIATED_LENGTH: usize = 40;

impl Value {
    /// The printed form, cut short if it is long.
    pub fn abbreviated(&self) -> String {
        let mut printer = Printer {
            text: Vec::new(),
            style: Style::default(),
            context: None,
            layout: None,
            is_for_reader: false,
        };
        let is_whole = printer.value(self).is_ok() && printer.text.len() <= ABBREVIATED_LENGTH;
        printer.text.truncate(ABBREVIATED_LENGTH);
        let text = String::from_utf8_lossy(&printer.text).replace('\n', " ");
        if is_whole { text } else { text + "..." }
    }
}

impl<'a> Printer<'a> {
    pub fn new(style: Style, context: &'a Context) -> Self {
        Self { text: Vec::new(), style, context: Some(context), layout: None, is_for_reader: false }
    }

    /// The printer that follows `layout`. Without one, it follows that of each list which knows its ring.
    pub fn for_reader(self, layout: Option<TermLayout>) -> Self {
        Self { is_for_reader: layout.is_none(), layout: layout.map(Rc::new), ..self }
    }

    pub(super) fn put(&mut self, text: impl AsRef<[u8]>) {
        self.text.extend_from_slice(text.as_ref());
    }

    fn display(&mut self, item: impl std::fmt::Display) {
        // Writing to a `Vec` cannot fail.
        drop(write!(self.text, "{item}"));
    }

    fn poll(&self) -> Result<()> {
        match self.context {
            Some(context) => context.check()?,
            None if self.text.len() > ABBREVIATED_LENGTH => return Err(Fault::new("long enough")),
            None => {}
        }
        stack::check()
    }

    pub fn value(&mut self, value: &Value) -> Result<()> {
        self.poll()?;
        match (value, self.layout.clone().zip(self.context)) {
            (Value::Polynomial(f), Some((layout, context))) => {
                return self.by_terms(&layout, f, None, context);
            }
            (Value::Fraction(f), Some((layout, context))) => {
                return self.fraction_by_terms(&layout, f, context);
            }
            (Value::List(list), given)
                if (self.is_for_reader || given.is_some()) && list.provenance().is_some() =>
            {
                let outer = self.layout.clone();
                if self.is_for_reader {
                    self.layout = TermLayout::of(value).map(Rc::new);
                }
                match value.as_factors() {
                    Some(powers) => self.product_of(&powers)?,
                    None => self.sequence("[", &mut list.iter(), ", ", "]")?,
                }
                self.layout = outer;
                return Ok(());
            }
            _ => {}
        }
        match value {
            Value::Void => {}
            Value::Int(n) => self.integer(&(*n).into()),
            Value::Number(number) => self.number(number)?,
            Value::Polynomial(polynomial) => self.polynomial(polynomial)?,
            Value::Fraction(fraction) => self.fraction(fraction)?,
            Value::List(list) => self.sequence("[", &mut list.iter(), ",", "]")?,
            Value::Vector(vector) if self.style.outputstyle == 1 => {
                self.sequence("vect(", &mut vector.to_vec().into_iter(), ",", ")")?;
            }
            Value::Matrix(matrix) if self.style.outputstyle == 1 => {
                self.put("mat(");
                for (index, row) in matrix.to_rows().into_iter().enumerate() {
                    self.sequence(
                        if index == 0 { "\n[ " } else { ",\n[ " },
                        &mut row.into_iter(),
                        ",",
                        " ]",
                    )?;
                }
                self.put(")");
            }
            Value::Vector(vector) => self.vector(vector)?,
            Value::Matrix(matrix) => {
                self.sequence("", &mut matrix.rows().iter().cloned().map(Value::from), "\n", "")?;
            }
            Value::String(text) => self.put(&**text),
            Value::Quote(quote) if self.style.print_quote == 1 => self.value(&quote.to_list()?)?,
            Value::Quote(quote) => self.quote(quote)?,
            Value::Symbol(symbol) => self.put(symbol.text()),
            Value::Buffer(text) => self.put(&*text.borrow()),
            Value::Struct(record) => {
                self.sequence("{", &mut record.members.to_vec().into_iter(), ",", "}")?;
            }
            Value::Distributed(polynomial) => self.distributed(polynomial, false)?,
            Value::Module(polynomial) => self.distributed(&polynomial.0, true)?,
            Value::Formula(formula) => self.formula(formula)?,
            Value::Bytes(bytes) => {
                let bytes: Vec<_> =
                    bytes.borrow().iter().map(|byte| format!("{byte:02x}")).collect();
                self.put(format!("|{}|", bytes.join(" ")));
            }
        }
        Ok(())
    }

    fn sequence(
        &mut self,
        open: &str,
        items: &mut dyn Iterator<Item = Value>,
        separator: &str,
        close: &str,
    ) -> Result<()> {
        self.put(open);
        for (index, item) in items.enumerate() {
            self.put(if index > 0 { separator } else { "" });
            self.value(&item)?;
        }
        self.put(close);
        Ok(())
    }

    fn vector(&mut self, vector: &Vector) -> Result<()> {
        let close = if vector.len() == 0 { "]" } else { " ]" };
        self.sequence("[ ", &mut (0..).map_while(|index| vector.get(index)), " ", close)
    }

    fn integer(&mut self, n: &Integer) {
        match self.style.hex {
            _ if self.context.is_none() && n.bits() > 100_000 => {
                self.display(format_args!("<{} bits>", n.bits()));
            }
            1 => self.display(format_args!("{:#x}", *n.to_bigint())),
            2 => self.display(format_args!("{:#b}", *n.to_bigint())),
            _ => self.display(n),
        }
    }

    fn double(&mut self, &Double { value: x, shown, .. }: &Double) {
        let usual = if self.style.real_digit == 0 { 6 } else { self.style.real_digit };
        let digits = shown.map_or(usual, usize::from);
        match self.style.double_output {
            1 => self.display(format_args!("{x:.digits$}")),
            2 => self.put(Decimal::of_double(x, digits + 1).scientific()),
            _ => self.put(Decimal::of_double(x, digits).general()),
        }
    }

    fn number(&mut self, number: &Number) -> Result<()> {
        match number {
            Number::Integer(n) | Number::Residue(n, _) => self.integer(n),
            Number::Ratio(q) => {
                self.integer(q.numer());
                self.put("/");
                self.integer(q.denom());
            }
            Number::Double(x) => self.double(x),
            Number::Big(x) => {
                self.put(Decimal::of_rational(&x.to_rational(), x.digits()).general());
            }
            Number::Complex(parts) => {
                self.put("(");
                if !parts.0.is_zero() {
                    self.number(&parts.0)?;
                    self.put(if is_negative(&parts.1) { "" } else { "+" });
                }
                self.number(&parts.1)?;
                self.put("*@i)");
            }
            Number::Algebraic(fraction) => {
                self.put("(");
                match fraction.denominator.as_constant() {
                    Some(_) => self.polynomial(&fraction.numerator)?,
                    None => self.fraction(fraction)?,
                }
                self.put(")");
            }
            Number::Field(number) => self.put(number.text()),
        }
        Ok(())
    }

    fn fraction(&mut self, fraction: &Fraction) -> Result<()> {
        self.put("(");
        self.polynomial(&fraction.numerator)?;
        self.put(")/(");
        self.polynomial(&fraction.denominator)?;
        self.put(")");
        Ok(())
    }

    fn formula(&mut self, formula: &Formula) -> Result<()> {
        let operands = &mut formula.operands().into_iter();
        match formula {
            Formula::Atom(_, test) => {
                self.sequence("", operands, "", &format!(" @{} 0", test.sign()))
            }
            Formula::And(parts) if parts.is_empty() => self.sequence("@true", operands, "", ""),
            Formula::Or(parts) if parts.is_empty() => self.sequence("@false", operands, "", ""),
            Formula::And(_) => self.sequence("(", operands, " @&& ", ")"),
            Formula::Or(_) => self.sequence("(", operands, " @|| ", ")"),
            Formula::Not(_) => self.sequence("(@! ", operands, "", ")"),
            Formula::Linked(connective, _) => {
                self.sequence("(", operands, &format!(" {} ", connective.sign()), ")")
            }
            Formula::Quantified(quantifier, ..) => {
                let (vars, body) = formula.block();
                let names = vars.iter().map(|var| var.name()).collect::<Vec<_>>().join(",");
                let word =
                    if *quantifier == crate::logic::Quantifier::Exists { "ex" } else { "all" };
                self.put(&if vars.len() > 1 {
                    format!("{word}([{names}],")
                } else {
                    format!("{word}({names},")
                });
                super::stack::check()?;
                self.formula(body).map(|()| self.put(")"))
            }
        }
    }

    fn quote(&mut self, quote: &Quote) -> Result<()> {
        self.poll()?;
        let encloses_all = self.style.print_quote == 2;
        let (open, separator, close) = match &quote.head {
            QuoteHead::Value(Value::String(text)) => {
                self.display(format_args!("{:?}", String::from_utf8_lossy(text)));
                return Ok(());
            }
            QuoteHead::Value(value) => return self.value(value),
            QuoteHead::Variable(text, _) | QuoteHead::Text(text) => (&**text, "", ""),
            QuoteHead::Function(name) => {
                self.put(&**name);
                ("(", ",", ")")
            }
            QuoteHead::Binary(operator) => ("", operator.sign(), ""),
            QuoteHead::Many(operator) => ("", operator.sign(), ""),
            QuoteHead::Brackets if encloses_all => ("", "", ""),
            QuoteHead::Brackets => ("(", "", ")"),
            QuoteHead::Minus => ("-", "", ""),
            QuoteHead::Not => ("!", "", ""),
            QuoteHead::List => ("[", ",", "]"),
            QuoteHead::Monomial => ("<<", ",", ">>"),
        };
        self.put(open);
        for (index, part) in quote.parts.iter().enumerate() {
            let (start, is_enclosed) =
                (self.text.len(), quote.must_enclose(index) || encloses_all && quote.binding() < 7);
            self.put(if index > 0 { separator } else { "" });
            self.put(if is_enclosed { "(" } else { "" });
            self.quote(part)?;
            self.put(if is_enclosed { ")" } else { "" });
            match self.text[start..] {
                [b'+', b'-', ..] if matches!(quote.head, QuoteHead::Many(_)) => {
                    self.text.remove(start);
                }
                [b'-', b'-', ..] if index > 0 => self.text.insert(start + 1, b' '),
                _ => {}
            }
        }
        self.put(close);
        Ok(())
    }

    pub(super) fn power_sign(&self) -> &'static str {
        if self.style.fortran_output == 0 { "^" } else { "**" }
    }

    pub(super) fn var(&mut self, var: &Var) -> Result<()> {
        match var.arguments() {
            Some([base, exponent]) if var.name() == "pow" => {
                let separator = format!("){}(", self.power_sign());
                self.sequence("((", &mut [base, exponent].into_iter().cloned(), &separator, "))")
            }
            Some(arguments) if !var.name().starts_with('@') => {
                self.put(var.name());
                self.sequence("(", &mut arguments.iter().cloned(), ",", ")")
            }
            _ => {
                self.put(var.name());
                Ok(())
            }
        }
    }

    fn polynomial(&mut self, polynomial: &Polynomial) -> Result<()> {
        match polynomial.as_constant() {
            Some(number) => self.number(&number),
            None => self.sum(polynomial, 0..polynomial.len(), 0, false),
        }
    }

    /// Prints `terms`, which agree in the variables before `level`, without those variables.
    /// If `continued`, other terms have been printed and a `+` may be needed.
    fn sum(
        &mut self,
        f: &Polynomial,
        mut terms: Range<usize>,
        level: usize,
        mut continued: bool,
    ) -> Result<()> {
        while !terms.is_empty() {
            self.poll()?;
            let start = self.text.len();
            self.put(if continued { "+" } else { "" });
            match f.leading_group(terms.clone(), level) {
                Some((var, end)) => {
                    self.product(f, terms.start..end, var)?;
                    terms.start = end;
                }
                None => {
                    self.number(&f.coefficient(terms.start))?;
                    terms.start += 1;
                }
            }
            if continued && self.text.get(start + 1) == Some(&b'-') {
                self.text.remove(start);
            }
            continued = true;
        }
        Ok(())
    }

    /// Prints `terms`, which have the same positive exponent of `var`, as coefficient times power.
    fn product(&mut self, f: &Polynomial, terms: Range<usize>, var: usize) -> Result<()> {
        stack::check()?;
        match f.leading_group(terms.clone(), var + 1) {
            None => match f.coefficient(terms.start) {
                Number::Integer(n) if n.is_one() => {}
                Number::Integer(n) if n.as_small() == Some(-1) => self.put("-"),
                number => {
                    self.number(&number)?;
                    self.put("*");
                }
            },
            Some((inner, end)) if end == terms.end => {
                self.product(f, terms.clone(), inner)?;
                self.put("*");
            }
            Some(_) => {
                self.put("(");
                self.sum(f, terms.clone(), var + 1, false)?;
                self.put(")*");
            }
        }
        self.var(&f.vars()[var])?;
        let exponent = f.exponent(terms.start, var);
        if exponent > 1 {
            self.put(self.power_sign());
            self.integer(&exponent.into());
        }
        Ok(())
    }

    fn distributed(&mut self, polynomial: &Distributed, has_positions: bool) -> Result<()> {
        for (index, (monomial, coefficient)) in polynomial.terms().enumerate() {
            self.put(if index == 0 { "(" } else { "+(" });
            self.value(coefficient)?;
            self.put(")*<<");
            let (monomial, position) =
                monomial.split_at(monomial.len() - usize::from(has_positions));
            self.display(itertools::Itertools::format(monomial.iter(), ","));
            position.iter().for_each(|position| self.display(format_args!(":{position}")));
            self.put(">>");
        }
        Ok(())
    }
}

fn is_negative(real: &Number) -> bool {
    real.compare(&Number::ZERO).is_lt()
}

impl Polynomial {
    /// The main variable, from `level` on, of the first of `terms`, and where the terms with its
    /// power of that variable end. `None` if that term is constant.
    pub fn leading_group(&self, terms: Range<usize>, level: usize) -> Option<(usize, usize)> {
        let (var, first) = self.positioned_powers(terms.start).find(|power| power.0 >= level)?;
        let end = terms.clone().find(|&term| self.exponent(term, var) != first);
        Some((var, end.unwrap_or(terms.end)))
    }
}
