//! The finite fields of `setmod_ff`, and their elements. An element remembers its field.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::arith::{BigPrimeField, FieldOps, Integer, RingOps, check_prime, prime_factors};
use crate::context::Context;
use crate::error::Error;
use crate::factor::{FiniteField, Tower, is_irreducible, with_prime_field};
use crate::poly::{Modulus, Univariates};
use crate::syntax::tree::Arithmetic;
use crate::value::{Fault, FieldNumber, Number, Result, Value};

/// A small field has fewer than 2^29 elements, so that logarithms are quick.
const SMALL_BITS: u64 = 29;

/// How the elements are written. The numbers are those of `field_type_ff`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GaloisKind {
    /// The numbers of `dp_mod` and `ptomp`.
    Residues = 0,
    Prime = 1,
    /// Polynomials in `@`.
    Binary = 2,
    /// Polynomials in `@p`.
    Extension = 3,
    /// Powers `@_k` of a primitive element.
    Small = 4,
}

/// Residues modulo p, as the coefficients of the powers of the generator. The last is not zero.
pub type GaloisCoordinates = Vec<Integer>;

pub struct Galois {
    pub kind: GaloisKind,
    pub characteristic: Integer,
    /// The monic defining polynomial of the generator.
    pub modulus: GaloisCoordinates,
    tower: Tower<BigPrimeField>,
    /// The logarithms below the square root of the order.
    logarithms: OnceCell<FxHashMap<GaloisCoordinates, u64>>,
}

struct GaloisElement {
    field: Rc<Galois>,
    coordinates: GaloisCoordinates,
}

impl Galois {
    /// GF(p), for a prime.
    pub fn prime(kind: GaloisKind, p: &Integer) -> Rc<Self> {
        Self::unchecked(kind, p, vec![Integer::ZERO, Integer::ONE])
    }

    fn unchecked(kind: GaloisKind, p: &Integer, modulus: GaloisCoordinates) -> Rc<Self> {
        let base = BigPrimeField::new(p.clone());
        let floor = modulus.iter().map(|c| Univariates(&base).trimmed(vec![c.clone()])).collect();
        let tower = Tower::new(base).extended(floor);
        Rc::new(Self {
            kind,
            characteristic: p.clone(),
            modulus,
            tower,
            logarithms: OnceCell::new(),
        })
    }

    /// The field of a root of `modulus`, which must be irreducible modulo the prime `p`.
    pub fn new(
        kind: GaloisKind,
        p: &Integer,
        modulus: &[Integer],
        context: &Context,
    ) -> Result<Rc<Self>> {
        check_prime(p)?;
        let base = BigPrimeField::new(p.clone());
        let modulus = Univariates(&base).monic(&Univariates(&base).image(modulus));
        let is_fit = modulus.len() > 1
            && with_prime_field!(p, |k| is_irreducible(
                k,
                &Univariates(k).image(&modulus),
                context
            ))?;
        if !is_fit {
            return Err(Fault::needs_but(
                &format!("a polynomial that is irreducible modulo {p}"),
                "this is not",
            ));
        }
        Ok(Self::unchecked(kind, p, modulus))
    }

    /// GF(p^n) by the first polynomial whose root generates the multiplicative group.
    pub fn small(p: &Integer, n: u32, context: &Context) -> Result<Rc<Self>> {
        if n == 0 || u64::from(n) > SMALL_BITS || p.pow(n).bits() > SMALL_BITS {
            return Err(Fault::needs_but(
                "a field of 2 to 2^29 elements",
                format_args!("got {p}^{n}"),
            )
            .help("setmod_ff(f,p) makes a field of any size, from an irreducible polynomial"));
        }
        let (base, units) = (BigPrimeField::new(p.clone()), p.pow(n) - Integer::ONE);
        let (ring, primes) = (Univariates(&base), prime_factors(units.clone(), context)?);
        let mut number = p.pow(n);
        loop {
            number += Integer::ONE;
            let candidate = digits(&number, p);
            let modulus = Modulus::new(&base, &candidate);
            let is_one = |exponent: Integer| {
                modulus
                    .pow(&modulus.reduce(ring.variable()), &exponent, context)
                    .map(|power| power == ring.one())
            };
            let proper: Vec<_> = primes.keys().map(|q| is_one(&units / q)).try_collect()?;
            // A root of this order makes every non-zero residue a unit, so the polynomial is irreducible.
            if is_one(units.clone())? && !proper.contains(&true) {
                return Ok(Self::unchecked(GaloisKind::Small, p, candidate));
            }
        }
    }

    pub fn one(self: &Rc<Self>) -> Number {
        self.number(vec![Integer::ONE])
    }

    /// A number as an element of this field.
    pub fn element(self: &Rc<Self>, number: &Number) -> Result<Number> {
        Ok(self.number(self.coordinates(number)?))
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    pub fn order(&self) -> Integer {
        self.tower.order()
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.characteristic == other.characteristic
            && (self.modulus == other.modulus || self.degree() == 1 && other.degree() == 1)
    }

    /// Whether the elements of `other` are elements of this field.
    pub fn holds(&self, other: &Self) -> bool {
        self.is_same(other) || self.characteristic == other.characteristic && other.degree() == 1
    }

    /// The field that `number` is in, if that is finite.
    pub fn of(number: &Number) -> Option<Rc<Self>> {
        match number {
            Number::Residue(_, p) => Some(Self::prime(GaloisKind::Residues, p)),
            _ => GaloisElement::of(number).map(|element| element.field.clone()),
        }
    }

    /// The element that is a polynomial in the generator, with any integer coefficients.
    pub fn at_generator(self: &Rc<Self>, polynomial: &[Integer]) -> Number {
        let ring = Univariates(self.tower.base());
        self.number(ring.rem(ring.image(polynomial), &self.modulus))
    }

    /// The element whose coordinates are the digits of `n` to the base p.
    pub fn with_digits(self: &Rc<Self>, n: &Integer) -> Number {
        self.at_generator(&digits(n, &self.characteristic))
    }

    /// The inverse of [`Self::with_digits`].
    pub fn digits_of(&self, number: &Number) -> Result<Integer> {
        let horner = |sum: Integer, digit: &Integer| sum * &self.characteristic + digit;
        Ok(self.coordinates(number)?.iter().rfold(Integer::ZERO, horner))
    }

    pub fn number(self: &Rc<Self>, coordinates: GaloisCoordinates) -> Number {
        match coordinates.first() {
            None => Number::ZERO,
            Some(n) if self.kind == GaloisKind::Residues => {
                Number::residue(n, &self.characteristic)
            }
            Some(_) => Number::Field(Rc::new(GaloisElement { field: self.clone(), coordinates })),
        }
    }

    /// The coordinates of an element, or of the image of a rational number.
    pub fn coordinates(&self, number: &Number) -> Result<GaloisCoordinates> {
        let (tower, p) = (&self.tower, &self.characteristic);
        match (number, GaloisElement::of(number)) {
            (Number::Integer(n), _) => Ok(tower.embed(n)),
            (Number::Residue(n, prime), _) if prime == p => Ok(tower.embed(n)),
            (Number::Ratio(q), _) => {
                let quotient = tower.div_exact(&tower.embed(q.numer()), &tower.embed(q.denom()));
                Ok(quotient.ok_or(Error::DivisionByZero)?)
            }
            (_, Some(element)) if self.holds(&element.field) => Ok(element.coordinates.clone()),
            _ => Err(Fault::new(format!(
                "{} is not in this field {self}",
                Value::from(number.clone()).describe()
            ))),
        }
    }

    /// The logarithm to the base of the generator, by baby steps and giant steps.
    fn logarithm(&self, element: &GaloisCoordinates) -> Option<u64> {
        let (tower, stride) = (&self.tower, self.order().isqrt().as_small()?.unsigned_abs() + 1);
        let generator = vec![Integer::ZERO, Integer::ONE];
        let babies = self.logarithms.get_or_init(|| {
            itertools::iterate(tower.one(), |power| tower.mul(power, &generator))
                .zip(0..stride)
                .collect()
        });
        let step = tower.inv(&tower.pow(&generator, stride))?;
        let mut giants =
            itertools::iterate(element.clone(), |power| tower.mul(power, &step)).zip(0..stride);
        giants.find_map(|(power, giant)| Some(giant * stride + babies.get(&power)?))
    }
}

impl std::fmt::Display for Galois {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let power = if self.degree() > 1 { format!("^{}", self.degree()) } else { String::new() };
        write!(f, "GF({}{power})", Value::from(self.characteristic.clone()).abbreviated())
    }
}

/// The digits of the absolute value, least significant first.
fn digits(n: &Integer, base: &Integer) -> Vec<Integer> {
    let mut rest = n.abs();
    std::iter::from_fn(|| {
        let (quotient, digit) = (!rest.is_zero()).then(|| rest.div_rem(base))?;
        rest = quotient;
        Some(digit)
    })
    .collect()
}

impl GaloisElement {
    fn of(number: &Number) -> Option<&Self> {
        number.as_kind()
    }
}

impl FieldNumber for GaloisElement {
    fn apply(&self, op: Arithmetic, a: &Number, b: &Number, _: &Context) -> Result<Number> {
        let (field, tower) = (&self.field, &self.field.tower);
        let (a, b) = (field.coordinates(a)?, field.coordinates(b)?);
        Ok(field.number(match op {
            Arithmetic::Add => tower.add(&a, &b),
            Arithmetic::Subtract => tower.sub(&a, &b),
            Arithmetic::Multiply => tower.mul(&a, &b),
            _ => tower.div_exact(&a, &b).ok_or(Error::DivisionByZero)?,
        }))
    }

    fn text(&self) -> String {
        let name = match self.field.kind {
            GaloisKind::Binary => "@",
            GaloisKind::Extension => "@p",
            GaloisKind::Small if self.field.degree() > 1 => {
                return format!(
                    "@_{}",
                    self.field.logarithm(&self.coordinates).unwrap_or_default()
                );
            }
            _ => return self.coordinates[0].to_string(),
        };
        let term = |(exponent, c): (usize, &Integer)| {
            let factor = if c.is_one() { String::new() } else { format!("{c}*") };
            match exponent {
                0 => c.to_string(),
                1 => format!("{factor}{name}"),
                _ => format!("{factor}{name}^{exponent}"),
            }
        };
        let terms = self.coordinates.iter().enumerate().rev().filter(|term| !term.1.is_zero());
        format!("({})", terms.map(term).join("+"))
    }

    fn ntype(&self) -> i64 {
        5 + self.field.kind as i64
    }

    fn compare(&self, other: &Number) -> Option<Ordering> {
        let (a, b) = (&self.coordinates, self.field.coordinates(other).ok()?);
        Some(a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev())))
    }
}
