//! The ring of a call, and the ways into it and out of it.

use std::rc::Rc;

use itertools::Itertools;

use super::atoms::refusal;
use super::{Accepts, Characteristic, OrderArgument, Polys, Roots};
use crate::arith::Integer;
use crate::context::Context;
use crate::factor::{LowestTerms, Model};
use crate::ideal::Ideals;
use crate::interpreter::{Call, OptionGroup};
use crate::poly::{Field, FreeModule, Generator, MonomialOrder, Poly, PositionOrder, Ring, Scaled};
use crate::roots::Embedding;
use crate::route::Method;
use crate::value::{Fault, Galois, GaloisKind, Nature, Polynomial, Result, RootTower, Value, Var};

/// The options that the door reads.
pub const MODULUS: OptionGroup = &[("mod", "a prime, to compute over GF(p)")];
pub const PROOF: OptionGroup =
    &[("proof", "0 skips the check over Q; 2 demands a proof where a certificate would do")];

/// A ring of the engine, with what its positions stand for.
#[derive(Clone)]
pub struct CallRing {
    /// The variables as given, the parameters in the global order, and the algebraic numbers, newest first.
    pub(super) vars: Vec<Var>,
    /// Ordered by grevlex, until [`Self::ordered`].
    pub scalars: Ring,
    /// For vectors.
    pub(super) module: Option<(FreeModule, PositionOrder)>,
    tower: Option<Rc<RootTower>>,
    /// The field whose elements the results hold. Without it, they hold integers for residues.
    pub(super) finite: Option<Rc<Galois>>,
    /// Whether the variables are just all that occurs.
    pub(super) takes_all: bool,
    pub(super) is_lenient: bool,
    pub method: Method,
    pub context: Context,
}

impl CallRing {
    /// The ring in `vars` over the least field that holds the `inputs`, and obeys the option `mod`.
    pub fn of(call: &Call, vars: &[Var], inputs: &[&Polys], accepts: Accepts) -> Result<Self> {
        Self::modulo(
            &call.option::<Characteristic>("mod")?.unwrap_or_default(),
            call,
            vars,
            inputs,
            accepts,
        )
    }

    /// As [`Self::of`], in characteristic `p`. With 0, the coefficients decide.
    pub fn modulo(
        p: &Integer,
        call: &Call,
        vars: &[Var],
        inputs: &[&Polys],
        accepts: Accepts,
    ) -> Result<Self> {
        Self::classified(p, call, (vars, false), inputs, accepts)
    }

    /// As [`Self::of`], over a field that holds this finite one, if there is any.
    pub fn over(
        field: Option<&Rc<Galois>>,
        call: &Call,
        vars: &[Var],
        inputs: &[&Polys],
        accepts: Accepts,
    ) -> Result<Self> {
        let one = Polys::new(field.map(|field| Polynomial::from(field.one())), 0);
        Self::of(call, vars, &[&[&one], inputs].concat(), accepts)
    }

    /// As [`Self::modulo`], with all that occurs and is not algebraic as variables. Those of `first` lead.
    pub fn of_all(
        p: &Integer,
        call: &Call,
        first: &[Var],
        inputs: &[&Polys],
        accepts: Accepts,
    ) -> Result<Self> {
        Self::classified(p, call, (first, true), inputs, accepts)
    }

    fn classified(
        p: &Integer,
        call: &Call,
        (main, takes_all): (&[Var], bool),
        inputs: &[&Polys],
        accepts: Accepts,
    ) -> Result<Self> {
        let (algebra, polynomials) =
            (&call.algebra, || inputs.iter().flat_map(|input| input.iter()));
        let blame = |fault: Fault| {
            fault.argument(
                inputs
                    .iter()
                    .rev()
                    .max_by_key(|input| input.oddity(main))
                    .map_or(usize::MAX, |input| input.position),
            )
        };
        let listed = main.iter().sorted().collect_vec();
        let mut others = Polynomial::common_vars(polynomials());
        others
            .retain(|var| var.nature() != Nature::Algebraic && listed.binary_search(&var).is_err());
        let numbers = algebra.numbers_in(polynomials(), main).map_err(blame)?;
        let (given, p) = (p, numbers.characteristic(p).map_err(blame)?);
        let count = main.len() + if takes_all { others.len() } else { 0 };
        let field =
            Field::of_characteristic(p.clone()).with_parameters(main.len() + others.len() - count);
        let method = Method::for_proof(call.option("proof")?.unwrap_or(1));
        let mut ring = Self {
            vars: [main, &others, &numbers.roots].concat(),
            scalars: Ring::new(field, MonomialOrder::grevlex(count)),
            module: None,
            tower: None,
            finite: numbers.finite.clone().filter(|field| {
                given.is_zero()
                    || field.kind != GaloisKind::Residues && (accepts.finite || field.degree() > 1)
            }),
            takes_all,
            is_lenient: call.follows_original(),
            method,
            context: call.context().clone(),
        };
        ring.admit(accepts).map_err(blame)?;
        let tower = match (&numbers.roots[..], numbers.finite.filter(|field| field.degree() > 1)) {
            ([], _) => return Ok(ring),
            ([root], Some(field)) => Rc::new(RootTower::of_finite_field(root.clone(), &field)),
            (_, Some(field)) => {
                return Err(blame(refusal(
                    "an algebraic number",
                    &format!("no element of {field}"),
                    "write it with the field's generator",
                )));
            }
            (roots, None) => {
                // No number joins an element of a prime field with a root.
                ring.finite = None;
                algebra.tower(roots).map_err(blame)?
            }
        };
        let mut defining = &tower.defining[..];
        match accepts.roots {
            Roots::Embedded if p.is_zero() => {
                defining = tower.embedding(algebra).map_err(blame)?.tower()
            }
            Roots::Unchecked if p.is_zero() => {}
            _ => tower.check(&p, algebra).map_err(blame)?,
        }
        let field = &mut ring.scalars.field;
        *field = Field::of_characteristic(p)
            .with_roots(defining.to_vec())
            .with_parameters(field.parameters());
        Ok(Self { tower: Some(tower), ..ring })
    }

    /// The ring in which the last variables have become the roots of these polynomials in them alone.
    pub fn with_roots(self, defining: Vec<Generator>) -> Self {
        let count = self.variables().len() - defining.len();
        let tower = RootTower::new(self.vars[count..].to_vec(), defining);
        let scalars =
            tower.ring_modulo(self.characteristic()).with_order(MonomialOrder::grevlex(count));
        Self { scalars, tower: Some(Rc::new(tower)), ..self }
    }

    /// The ring in which these names are the first parameters.
    pub fn with_first_parameters(&self, first: &[Var]) -> Self {
        let parameters = first.iter().chain(self.parameters()).unique().cloned().collect_vec();
        let scalars = self
            .scalars
            .with_field(self.scalars.field.constants().clone().with_parameters(parameters.len()));
        Self {
            vars: [self.variables(), &parameters, self.roots()].concat(),
            scalars,
            ..self.clone()
        }
    }

    pub fn ordered(self, call: &Call, order: &OrderArgument) -> Result<Self> {
        Ok(self.with_order(order.resolve(call, self.variables().len())?))
    }

    pub fn with_order(&self, order: MonomialOrder) -> Self {
        Self { scalars: self.scalars.with_order(order), ..self.clone() }
    }

    /// The ring with its variables in a new sequence, and where each was before. None if they are others.
    pub fn rearranged(&self, new: &[Var]) -> Option<(Self, Vec<usize>)> {
        let (old, others) = self.vars.split_at(self.variables().len());
        let sources: Vec<_> =
            new.iter().map(|var| old.iter().position(|v| v == var)).collect::<Option<_>>()?;
        (sources.len() == old.len())
            .then(|| (Self { vars: [new, others].concat(), ..self.clone() }, sources))
    }

    pub fn variables(&self) -> &[Var] {
        &self.vars[..self.scalars.nvars()]
    }

    pub fn parameters(&self) -> &[Var] {
        &self.vars[self.scalars.nvars()..][..self.scalars.field.parameters()]
    }

    /// The algebraic numbers, newest first.
    pub fn roots(&self) -> &[Var] {
        self.tower.as_ref().map_or(&[], |tower| &tower.roots)
    }

    /// How each position prints.
    pub fn labels(&self) -> Vec<String> {
        self.vars.iter().map(|var| Value::from(var.clone()).abbreviated()).collect()
    }

    pub fn characteristic(&self) -> &Integer {
        self.scalars.characteristic()
    }

    /// The complex value of each algebraic number.
    pub fn embedding(&self, call: &Call) -> Result<Embedding> {
        self.tower.as_ref().map_or_else(
            || Ok(Embedding::default()),
            |tower| tower.embedding(&call.algebra).cloned(),
        )
    }

    /// For unchecked roots: the fault, which names a defining polynomial if that has proved reducible.
    pub fn explain(&self, call: &Call, fault: impl Into<Fault>) -> Fault {
        self.tower.iter().fold(fault.into(), |fault, tower| {
            tower.explain(fault, self.characteristic(), &call.algebra)
        })
    }

    pub fn ideals(&self) -> Ideals<'_> {
        Ideals { ring: &self.scalars, method: &self.method, context: &self.context }
    }

    /// Each of `input` with its value.
    pub fn import_exact(&self, input: &Polys) -> Result<Vec<Scaled>> {
        let imported: Result<_> =
            input.iter().map(|f| f.written_out(&self.vars, &self.scalars, &self.context)).collect();
        imported.map_err(|fault| fault.argument(input.position))
    }

    pub fn import_one(&self, input: &Polys) -> Result<Scaled> {
        Ok(self.import_exact(input)?.swap_remove(0))
    }

    /// A positive multiple of each of `input`, zeros included.
    pub fn import(&self, input: &Polys) -> Result<Vec<Generator>> {
        Ok(self.import_exact(input)?.into_iter().map(|f| f.numerator).collect())
    }

    /// The same multiples as script polynomials in their normal form, each with the integer that it was multiplied by.
    pub fn cleared(&self, input: &Polys) -> Result<Vec<(Rc<Polynomial>, Integer)>> {
        let (p, is_plain) = (self.characteristic(), self.finite.is_none());
        let is_reduced = |f: &Generator| {
            p.is_zero() || f.coefficients().iter().all(|c| !c.is_negative() && c < p)
        };
        let cleared = |f: &Rc<Polynomial>| match f.as_rational() {
            Some((g, d))
                if is_plain && d.is_one() && is_reduced(g) && !f.has_algebraic_numbers() =>
            {
                Ok((f.clone(), Integer::ONE))
            }
            _ => {
                let Scaled { numerator, denominator } =
                    self.import_one(&Polys::new([f.clone()], input.position))?;
                Ok((Rc::new(self.polynomial(numerator.into())), denominator))
            }
        };
        input.items.iter().map(cleared).collect()
    }

    /// The prime by which the integers in results are reduced, if there is one.
    pub fn modulus(&self) -> Option<Integer> {
        Some(self.characteristic().clone()).filter(|p| !p.is_zero() && self.finite.is_none())
    }

    /// Each of `input` in the model of the constants, for a ring without variables.
    pub fn import_numbers<K: Model>(&self, field: &K, input: &Polys) -> Result<Vec<K::Elem>> {
        let number = |f| {
            Ok(field
                .lowered(f, &self.context)?
                .leading_coefficient()
                .cloned()
                .unwrap_or_else(|| field.zero()))
        };
        self.import_exact(input)?.iter().map(number).collect()
    }

    pub fn export_number<K: Model>(&self, field: &K, number: K::Elem) -> Value {
        self.export(field.raised(&Poly::constant(0, number, field)))
    }

    /// It takes linear time if the variables agree with the global order.
    pub fn export(&self, f: impl Into<Scaled>) -> Value {
        self.polynomial(f.into()).into()
    }

    pub(super) fn polynomial(&self, f: Scaled) -> Polynomial {
        Polynomial::from_flat(&self.vars, f, self.finite.as_ref())
    }

    pub fn export_all(&self, polynomials: impl IntoIterator<Item: Into<Scaled>>) -> Value {
        Value::list(polynomials.into_iter().map(|f| self.export(f)))
    }

    pub fn export_fraction(&self, call: &Call, (top, bottom): LowestTerms) -> Result<Value> {
        call.algebra.divide(&self.export(top), &self.export(bottom))
    }

    /// The polynomial in `t` alone that the first variable and the field's generators make in `f`.
    pub fn export_in(&self, t: &Var, f: Generator) -> Value {
        let vars = [std::slice::from_ref(t), &self.vars[self.scalars.nvars()..]].concat();
        Polynomial::from_flat(&vars, f.into(), self.finite.as_ref()).into()
    }

    /// `[[c,1],[f1,e1],...]`
    pub fn export_factors(&self, (scalar, factors): (Scaled, Vec<(Generator, u32)>)) -> Value {
        let pairs = std::iter::once((scalar, 1))
            .chain(factors.into_iter().map(|(f, exponent)| (f.into(), exponent)));
        self.known_as(
            crate::value::ResultKind::Factors,
            pairs.map(|(factor, exponent)| vec![self.export(factor), exponent.into()].into()),
        )
    }
}
