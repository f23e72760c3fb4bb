//! Values to bytes.

use rustc_hash::FxHashSet;

use super::{DEFINING_VARIABLE, number, tag, var};
use crate::arith::{Integer, Rational};
use crate::value::{
    Algebra, Class, Distributed, Double, Fault, Fraction, Galois, Number, Polynomial, Provenance,
    ReducedNumber, Result, Symbol, Value, Var, VarKind, stack,
};

const MAX_APPLICATION_DEPTH: usize = 20_000;

pub fn body(algebra: &Algebra, value: &Value) -> Result<(Vec<u8>, FxHashSet<String>)> {
    let mut writer = ValueWriter {
        algebra,
        bytes: Vec::new(),
        roots: Vec::new(),
        depth: 0,
        names: FxHashSet::default(),
    };
    writer.value(value)?;
    Ok((writer.bytes, writer.names))
}

struct ValueWriter<'a> {
    algebra: &'a Algebra,
    bytes: Vec<u8>,
    /// The roots whose definitions have been written, in that order.
    roots: Vec<usize>,
    /// How many applications the current value is inside of.
    depth: usize,
    names: FxHashSet<String>,
}

impl ValueWriter<'_> {
    fn tag(&mut self, tag: u8) -> &mut Self {
        self.bytes.push(tag);
        self
    }

    fn natural(&mut self, mut n: u64) -> &mut Self {
        while n >= 0x80 {
            self.bytes.push(n as u8 | 0x80);
            n >>= 7;
        }
        self.tag(n as u8)
    }

    fn count(&mut self, n: usize) -> &mut Self {
        self.natural(n as u64)
    }

    fn text(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        self.count(text.as_ref().len()).bytes.extend(text.as_ref());
        self
    }

    fn integer(&mut self, n: &Integer) -> &mut Self {
        self.text(n.to_bigint().to_signed_bytes_le())
    }

    fn rational(&mut self, q: &Rational) -> &mut Self {
        self.integer(q.numer()).integer(q.denom())
    }

    fn monomial(&mut self, exponents: &[u32]) -> &mut Self {
        exponents.iter().fold(self, |writer, &exponent| writer.natural(exponent.into()))
    }

    fn values(&mut self, values: &[Value]) -> Result<&mut Self> {
        values.iter().try_fold(self.count(values.len()), |writer, value| writer.value(value))
    }

    fn value(&mut self, value: &Value) -> Result<&mut Self> {
        stack::check()?;
        self.algebra.context.check()?;
        Ok(match value {
            Value::Void => self.tag(tag::VOID),
            Value::Int(n) => self.tag(tag::NUMBER).number(&(*n).into())?,
            Value::Number(n) => self.tag(tag::NUMBER).number(n)?,
            Value::Polynomial(f) => self.tag(tag::POLYNOMIAL).polynomial(f)?,
            Value::Fraction(f) => self.tag(tag::FRACTION).fraction(f)?,
            Value::List(list) => match list.provenance() {
                Some(known) => self.tag(tag::KNOWN_LIST).provenance(&known)?,
                None => self.tag(tag::LIST),
            }
            .values(&value.items().unwrap_or_default())?,
            Value::Vector(vector) => self.tag(tag::VECTOR).values(&vector.to_vec())?,
            Value::Matrix(matrix) => {
                self.tag(tag::MATRIX)
                    .natural(matrix.column_count() as u64)
                    .count(matrix.rows().len());
                matrix.to_rows().iter().try_fold(self, |writer, row| writer.values(row))?
            }
            Value::String(text) => self.tag(tag::STRING).text(&**text),
            Value::Quote(quote) => {
                self.names.extend(quote.names().map(String::from));
                self.tag(tag::TREE).value(&quote.to_list()?)?
            }
            Value::Symbol(symbol) => match &**symbol {
                Symbol::Order(_) => self.tag(tag::ORDER_NAME).text(symbol.text()),
                Symbol::Range([first, last]) => self.tag(tag::RANGE).var(first)?.var(last)?,
            },
            Value::Formula(f) => self.tag(tag::FORMULA).tag(f.code()).values(&f.operands())?,
            Value::Bytes(bytes) => self.tag(tag::BYTES).text(&*bytes.borrow()),
            Value::Buffer(text) => self.tag(tag::BUFFER).text(&*text.borrow()),
            Value::Struct(record) => {
                self.tag(tag::STRUCT).text(&record.kind.name).values(&record.members.to_vec())?;
                record.kind.members.iter().fold(self, Self::text)
            }
            Value::Distributed(f) => self.tag(tag::DISTRIBUTED).distributed(f)?,
            Value::Module(f) => self.tag(tag::MODULE).distributed(&f.0)?,
        })
    }

    fn vars(&mut self, vars: &[Var]) -> Result<&mut Self> {
        vars.iter().try_fold(self.count(vars.len()), Self::var)
    }

    fn provenance(&mut self, known: &Provenance) -> Result<&mut Self> {
        let rows = known.order.rows();
        self.tag(known.kind as u8)
            .integer(&known.characteristic)
            .vars(&known.vars)?
            .count(rows.len());
        Ok(rows.iter().flatten().fold(self, |writer, entry| writer.integer(entry)))
    }

    fn distributed(&mut self, f: &Distributed) -> Result<&mut Self> {
        self.natural(f.sugar).count(f.nvars()).count(f.len());
        f.terms().try_fold(self, |writer, (m, c)| writer.monomial(m).value(c))
    }

    fn number(&mut self, n: &Number) -> Result<&mut Self> {
        Ok(match n {
            Number::Integer(n) => self.tag(number::INTEGER).integer(n),
            Number::Ratio(q) => self.tag(number::RATIO).rational(q),
            Number::Double(x @ Double { shown: Some(digits), .. }) => self
                .tag(number::SHOWN)
                .tag(*digits)
                .number(&Number::Double(x.clone().showing(None)))?,
            Number::Double(x) => match x.typed_value() {
                Some(q) => self.tag(number::DECIMAL).natural(x.value.to_bits()).rational(q),
                None => self.tag(number::DOUBLE).natural(x.value.to_bits()),
            },
            Number::Big(x) => match x.typed_value() {
                Some(typed) => self.tag(number::BIG_DECIMAL).rational(typed),
                None => self.tag(number::BIGFLOAT),
            }
            .count(x.bits())
            .rational(&x.to_rational()),
            Number::Complex(parts) => {
                self.tag(number::COMPLEX).number(&parts.0)?.number(&parts.1)?
            }
            Number::Algebraic(fraction) => self.tag(number::ALGEBRAIC).fraction(fraction)?,
            Number::Residue(n, p) => self.tag(number::RESIDUE).integer(n).integer(p),
            Number::Field(_) => {
                if let Some(Class(form)) = n.as_kind() {
                    return self.tag(number::CLASS).value(form);
                } else if let Some(ReducedNumber { field, .. }) = n.as_kind() {
                    return self.tag(number::REDUCED).vars(&field.roots)?.number(&n.plain());
                }
                let field =
                    Galois::of(n).expect("any other number of a field is one of a finite field");
                self.tag(number::FINITE).tag(field.kind as u8).integer(&field.characteristic);
                field
                    .modulus
                    .iter()
                    .fold(self.count(field.modulus.len()), Self::integer)
                    .integer(&field.digits_of(n)?)
            }
        })
    }

    fn fraction(&mut self, fraction: &Fraction) -> Result<&mut Self> {
        self.polynomial(&fraction.numerator)?.polynomial(&fraction.denominator)
    }

    fn polynomial(&mut self, f: &Polynomial) -> Result<&mut Self> {
        self.vars(f.vars())?;
        f.terms()
            .iter()
            .try_fold(self.count(f.len()), |writer, (m, c)| writer.monomial(m).number(&c))
    }

    fn var(&mut self, var: &Var) -> Result<&mut Self> {
        if !self.names.contains(var.name()) {
            self.names.insert(var.name().into());
        }
        match var.kind() {
            VarKind::Plain | VarKind::Fresh | VarKind::Hidden => {
                Ok(self.tag(var::NAMED).text(var.name()))
            }
            VarKind::Application(arguments) => {
                // The reader recurses here, and needs more stack for it than the writer.
                if self.depth == MAX_APPLICATION_DEPTH {
                    return Err(Fault::new(format!(
                        "applications of functions are nested more than {MAX_APPLICATION_DEPTH} deep"
                    )));
                }
                self.depth += 1;
                self.tag(var::APPLICATION).text(var.name()).values(arguments)?.depth -= 1;
                Ok(self)
            }
            VarKind::Root(index) => self.tag(var::ROOT).root(*index),
            VarKind::Companion(index) => self.tag(var::COMPANION).root(*index),
        }
    }

    fn root(&mut self, index: usize) -> Result<&mut Self> {
        if let Some(place) = self.roots.iter().position(|&known| known == index) {
            return Ok(self.count(place + 1));
        }
        let root = self.algebra.variables.borrow().roots()[index].clone();
        let stand_in = (root.companion, self.algebra.indeterminate(DEFINING_VARIABLE));
        let definition = self.algebra.substitute(&root.definition.into(), &[stand_in], false)?;
        self.count(0).value(&definition)?.roots.push(index);
        Ok(self)
    }
}
