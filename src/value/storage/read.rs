//! Bytes to values.

use std::cell::RefCell;
use std::rc::Rc;

use itertools::Itertools;
use num_bigint::BigInt;

use super::{DEFINING_VARIABLE, number, tag, var};
use crate::arith::{Integer, Rational, is_prime};
use crate::poly::{MAX_EXPONENT, MonomialOrder};
use crate::value::{
    BigFloat, Class, Declarations, Distributed, Double, Fault, Formula, Fraction, Galois,
    GaloisKind, List, MAX_ITEMS, MAX_POSITION, MAX_PRECISION, Matrix, ModulePolynomial, Number,
    Polynomial, Provenance, Quote, Result, ResultKind, Root, StructInstance, Symbol, Terms, Value,
    Var, VarKind, Vector, stack,
};

pub fn body(session: &mut dyn Declarations, bytes: &[u8]) -> Result<Value> {
    let mut reader = ValueReader { session, bytes, roots: Vec::new(), field: None };
    let value = reader.value()?;
    provided(reader.bytes.is_empty(), value)
}

struct ValueReader<'a> {
    session: &'a mut dyn Declarations,
    bytes: &'a [u8],
    roots: Vec<Root>,
    /// The last finite field, which need not be checked again.
    field: Option<Rc<Galois>>,
}

enum Container {
    List(Option<Rc<Provenance>>),
    Vector,
    /// A matrix with this many columns.
    Matrix(usize),
    Formula(u8),
    Struct(String),
}

fn malformed() -> Fault {
    Fault::new("the file is damaged: its contents are malformed")
}

fn provided<T>(condition: bool, value: T) -> Result<T> {
    if condition { Ok(value) } else { Err(malformed()) }
}

impl<'a> ValueReader<'a> {
    fn byte(&mut self) -> Result<u8> {
        self.bytes.split_off_first().copied().ok_or_else(malformed)
    }

    fn natural(&mut self) -> Result<u64> {
        let mut n = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            n |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(n);
            }
        }
        Err(malformed())
    }

    fn at_most(&mut self, most: usize) -> Result<usize> {
        self.natural().and_then(|n| provided(n <= most as u64, n as usize))
    }

    /// A count, and then so many items, each of which takes at least a byte.
    fn many<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.at_most(self.bytes.len())?).map(|_| item(self)).collect()
    }

    fn text(&mut self) -> Result<&'a [u8]> {
        let length = self.at_most(self.bytes.len())?;
        self.bytes.split_off(..length).ok_or_else(malformed)
    }

    fn name(&mut self) -> Result<String> {
        let name = String::from_utf8(self.text()?.to_vec()).map_err(|_| malformed())?;
        provided(!name.is_empty(), name)
    }

    fn integer(&mut self) -> Result<Integer> {
        Ok(BigInt::from_signed_bytes_le(self.text()?).into())
    }

    fn rational(&mut self) -> Result<Rational> {
        let (numerator, denominator) = (self.integer()?, self.integer()?);
        Ok(Rational::new(numerator, provided(!denominator.is_zero(), denominator)?))
    }

    fn monomial(&mut self, nvars: usize) -> Result<Vec<u32>> {
        (0..nvars).map(|_| Ok(self.at_most(MAX_EXPONENT as usize)? as u32)).collect()
    }

    fn scalar(&mut self) -> Result<Value> {
        self.value().and_then(|value| provided(value.is_scalar(), value))
    }

    /// Containers are read without recursion, so that any nesting that can be written can be read.
    fn value(&mut self) -> Result<Value> {
        stack::check()?;
        // Each container that has been begun, how many items it has, and those read so far.
        let mut open: Vec<(Container, usize, Vec<Value>)> = Vec::new();
        loop {
            self.session.algebra().context.check()?;
            let is_row = matches!(open.last(), Some((Container::Matrix(_), ..)));
            let tag = if is_row { tag::VECTOR } else { self.byte()? };
            let mut value = match self.container(tag)? {
                Some(container) => {
                    open.push((container, self.at_most(self.bytes.len())?, Vec::new()));
                    None
                }
                None => Some(self.leaf(tag)?),
            };
            loop {
                let Some((_, _, items)) = open.last_mut() else {
                    return value.ok_or_else(malformed);
                };
                items.extend(value);
                let Some((container, _, items)) = open.pop_if(|last| last.1 == last.2.len()) else {
                    break;
                };
                value = Some(self.close(container, items)?);
            }
        }
    }

    /// What stands between the tag of a container and its items.
    fn container(&mut self, tag: u8) -> Result<Option<Container>> {
        Ok(Some(match tag {
            tag::LIST => Container::List(None),
            tag::KNOWN_LIST => Container::List(Some(Rc::new(self.provenance()?))),
            tag::VECTOR => Container::Vector,
            tag::MATRIX => Container::Matrix(self.at_most(MAX_ITEMS)?),
            tag::FORMULA => Container::Formula(self.byte()?),
            tag::STRUCT => Container::Struct(self.name()?),
            _ => return Ok(None),
        }))
    }

    fn provenance(&mut self) -> Result<Provenance> {
        let kind = *ResultKind::ALL.get(usize::from(self.byte()?)).ok_or_else(malformed)?;
        let (characteristic, vars) = (self.integer()?, self.many(Self::var)?);
        provided(
            vars.iter().all_unique()
                && (characteristic.is_zero()
                    || characteristic > Integer::ONE && is_prime(&characteristic)),
            (),
        )?;
        let entry = |reader: &mut Self| reader.integer()?.as_small().ok_or_else(malformed);
        let rows = self.many(|reader| vars.iter().map(|_| entry(reader)).try_collect())?;
        let order = MonomialOrder::matrix(&rows, vars.len()).map_err(|_| malformed())?;
        Ok(Provenance { kind, vars, order, characteristic })
    }

    fn bigfloat(&mut self) -> Result<BigFloat> {
        let bits = self.at_most(MAX_PRECISION)?;
        Ok(BigFloat::from_rational(&self.rational()?, provided(bits >= 2, bits)?))
    }

    fn close(&mut self, container: Container, items: Vec<Value>) -> Result<Value> {
        Ok(match container {
            Container::List(known) => {
                known.into_iter().fold(List::from_iter(items), List::known_as).into()
            }
            Container::Vector => Vector::from_iter(items).into(),
            Container::Matrix(columns) => {
                let row = |row| match row {
                    Value::Vector(row) if row.len() == columns => Ok(row),
                    _ => Err(malformed()),
                };
                Matrix::new(items.into_iter().map(row).try_collect()?, columns).into()
            }
            Container::Formula(code) => {
                Value::Formula(Formula::assembled(code, &items).ok_or_else(malformed)?)
            }
            Container::Struct(name) => {
                let names = items.iter().map(|_| self.name()).try_collect()?;
                let kind = self.session.declare_struct(name, names);
                Value::Struct(Rc::new(StructInstance { kind, members: Vector::from_iter(items) }))
            }
        })
    }

    fn leaf(&mut self, tag: u8) -> Result<Value> {
        Ok(match tag {
            tag::VOID => Value::Void,
            tag::NUMBER => self.number()?.into(),
            tag::POLYNOMIAL => self.polynomial(false)?.into(),
            tag::FRACTION => self.fraction(false)?.into(),
            tag::STRING => Value::string(self.text()?),
            tag::QUOTE => self.name().map(|text| self.session.quote(&text))?.into(),
            tag::TREE => Quote::from_list(&self.value()?).ok_or_else(malformed)?.into(),
            tag::ORDER_NAME => {
                Value::Symbol(Symbol::named(&self.name()?).ok_or_else(malformed)?.into())
            }
            tag::RANGE => Value::Symbol(Symbol::Range([self.var()?, self.var()?]).into()),
            tag::BYTES => Value::Bytes(Rc::new(RefCell::new(self.text()?.to_vec()))),
            tag::BUFFER => Value::Buffer(Rc::new(RefCell::new(self.text()?.to_vec()))),
            tag::DISTRIBUTED => self.distributed()?.into(),
            tag::MODULE => {
                let f = self.distributed()?;
                let is_placed = f.terms().all(|(term, _)| matches!(term, [.., 1..=MAX_POSITION]));
                provided(is_placed, ModulePolynomial(f))?.into()
            }
            _ => return Err(malformed()),
        })
    }

    fn distributed(&mut self) -> Result<Distributed> {
        let (sugar, nvars) = (self.natural()?, self.at_most(self.bytes.len())?);
        let terms = self.many(|reader| Ok((reader.monomial(nvars)?.into(), reader.scalar()?)))?;
        Ok(Distributed::new(terms, sugar))
    }

    fn number(&mut self) -> Result<Number> {
        stack::check()?;
        match self.byte()? {
            number::INTEGER => self.integer().map(Number::Integer),
            number::RATIO => self.rational().map(Number::from),
            number::DOUBLE => {
                Number::double(f64::from_bits(self.natural()?)).map_err(|_| malformed())
            }
            number::DECIMAL => {
                let (value, exact) = (f64::from_bits(self.natural()?), self.rational()?);
                Double::new(value, Some(exact)).map(Number::Double).map_err(|_| malformed())
            }
            number::SHOWN => match (self.byte()?, self.number()?) {
                (digits @ 1.., Number::Double(x)) => {
                    Ok(Number::Double(x.showing(Some(digits.into()))))
                }
                _ => Err(malformed()),
            },
            number::BIGFLOAT => self.bigfloat().map(Number::Big),
            number::BIG_DECIMAL => {
                let typed = self.rational()?;
                Ok(Number::Big(self.bigfloat()?.standing_for(Some(typed))))
            }
            number::CLASS => self.scalar().map(Class::of),
            number::REDUCED => {
                let (roots, number, algebra) =
                    (self.many(Self::var)?, self.number()?, self.session.algebra());
                provided(roots.iter().all(|root| root.root_index().is_some()), ())?;
                algebra.selected_field(&roots)?.reduced(&number, &algebra.context)
            }
            number::COMPLEX => {
                let (real, imaginary) = (self.number()?, self.number()?);
                provided(real.is_real() && imaginary.is_real(), Number::complex(real, imaginary))
            }
            number::ALGEBRAIC => {
                Number::algebraic(self.fraction(true)?, &self.session.algebra().context)
            }
            number::FINITE => Ok(self.finite_field()?.with_digits(&self.integer()?)),
            number::RESIDUE => {
                let (n, p) = (self.integer()?, self.integer()?);
                Ok(Number::residue(&n, &provided(p > Integer::ONE, p)?))
            }
            _ => Err(malformed()),
        }
    }

    fn finite_field(&mut self) -> Result<Rc<Galois>> {
        use GaloisKind::{Binary, Extension, Prime, Small};
        let code = self.byte()?;
        let kind = [Prime, Binary, Extension, Small]
            .into_iter()
            .find(|&kind| kind as u8 == code)
            .ok_or_else(malformed)?;
        let (p, modulus, context) =
            (self.integer()?, self.many(Self::integer)?, &self.session.algebra().context);
        let fits = |field: &Rc<Galois>| {
            (field.kind, &field.characteristic, &field.modulus) == (kind, &p, &modulus)
        };
        if !self.field.as_ref().is_some_and(fits) {
            provided(
                p > Integer::ONE && modulus.len() > 1 && (kind != Prime || modulus.len() == 2),
                (),
            )?;
            let field = Galois::new(kind, &p, &modulus, context)?;
            self.field = Some(if kind == Small {
                Galois::small(&p, field.degree() as u32, context)?
            } else {
                field
            });
        }
        self.field.clone().filter(fits).ok_or_else(malformed)
    }

    fn fraction(&mut self, in_roots: bool) -> Result<Fraction> {
        let (numerator, denominator) = (self.polynomial(in_roots)?, self.polynomial(in_roots)?);
        provided(!denominator.is_zero(), Fraction { numerator, denominator })
    }

    /// A polynomial in roots alone, or in no root at all.
    fn polynomial(&mut self, in_roots: bool) -> Result<Polynomial> {
        let vars = self.many(Self::var)?;
        let is_distinct = vars.iter().sorted().dedup().count() == vars.len();
        provided(is_distinct && vars.iter().all(|var| var.root_index().is_some() == in_roots), ())?;
        let terms = self.many(|reader| Ok((reader.monomial(vars.len())?, reader.number()?)))?;
        provided(
            !in_roots || terms.iter().all(|term| !matches!(term.1, Number::Algebraic(_))),
            (),
        )?;
        Ok(Polynomial::new(
            &vars,
            Terms::from_unsorted(vars.len(), terms, &self.session.algebra().context)?,
        ))
    }

    fn var(&mut self) -> Result<Var> {
        match self.byte()? {
            var::NAMED => {
                self.name().map(|name| self.session.algebra().variables.borrow_mut().named(&name))
            }
            var::APPLICATION => {
                let (name, arguments) = (self.name()?, self.many(Self::scalar)?);
                self.session.algebra().variables.borrow_mut().application(&name, arguments)
            }
            var::ROOT => Ok(self.root()?.var),
            var::COMPANION => Ok(self.root()?.companion),
            _ => Err(malformed()),
        }
    }

    /// A root that the session already has is used again, as `newalg` would.
    fn root(&mut self) -> Result<Root> {
        if let Some(place) = self.at_most(self.roots.len())?.checked_sub(1) {
            return Ok(self.roots[place].clone());
        }
        let definition = self.value()?.as_polynomial().ok_or_else(malformed)?;
        let mut variables = self.session.algebra().variables.borrow_mut();
        let stand_in = variables.named(DEFINING_VARIABLE);
        let degree = definition.exponents_of(&stand_in).max().unwrap_or(0);
        let is_known = |var: &Var| *var == stand_in || matches!(var.kind(), VarKind::Companion(_));
        let is_exact = definition.as_rational().is_some() && definition.vars().iter().all(is_known);
        provided(
            degree > 0
                && is_exact
                && definition.coefficient_of(&stand_in, degree).vars().is_empty(),
            (),
        )?;
        let root = variables.root_of(&definition, &stand_in);
        self.roots.push(root.clone());
        Ok(root)
    }
}
