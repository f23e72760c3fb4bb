//! Generators that may be vectors, and the ring or free module that they lie in.

use std::rc::Rc;

use itertools::Itertools;

use super::{Accepts, CallRing, OrderArgument, Polys};
use crate::arith::{Integer, Integers};
use crate::interpreter::{Argument, Call, Role};
use crate::poly::{Commutation, FreeModule, Generator, Ring, Scaled};
use crate::value::{Distributed, Fault, OrderSpec, Result, TermRules, Value, Var};

/// The most entries, zeros included, that a list of vectors may have.
const MAX_ENTRIES: usize = 1 << 26;

/// A list of polynomials, of distributed polynomials, of lists, or of module polynomials.
pub struct Elements {
    value: Value,
    position: usize,
}

impl Argument for Elements {
    const ROLE: Role = Role::Generators;

    fn from_value(value: &Value, position: usize) -> Result<Self> {
        if value.items().is_none() && value.as_formula().is_none() {
            Polys::from_value(value, position)?;
        }
        Ok(Self { value: value.clone(), position })
    }
}

/// One of those, as a list of one.
pub struct ModuleElement(pub Elements);

impl Argument for ModuleElement {
    const ROLE: Role = Role::Operand;

    fn from_value(value: &Value, position: usize) -> Result<Self> {
        if value.as_formula().is_some() {
            super::OnePoly::from_value(value, position)?;
        }
        Ok(Self(Elements { value: Value::list([value.clone()]), position }))
    }
}

/// Polynomials, or the entries of vectors, one vector after another.
pub struct Vectors {
    pub entries: Polys,
    /// The length of the vectors; none for polynomials.
    pub rank: Option<usize>,
    /// Whether trailing zeros were left open, as in module polynomials.
    is_open: bool,
}

fn is_vector(item: &Value) -> bool {
    matches!(item, Value::List(_) | Value::Vector(_) | Value::Module(_))
}

impl Elements {
    /// The same as generators of an ideal, if a denominator or a condition `@!=` is among them.
    pub fn with_exclusions(&self) -> Result<Option<super::IdealArgument>> {
        let items = self.value.items().unwrap_or_else(|| vec![self.value.clone()]);
        if !items.iter().any(|item| matches!(item, Value::Fraction(_) | Value::Formula(_))) {
            return Ok(None);
        }
        let ideal = super::IdealArgument::from_value(&self.value, self.position)
            .map_err(|fault| fault.argument(self.position))?;
        Ok(Some(ideal).filter(|ideal| ideal.has_exclusions()))
    }
    pub fn are_vectors(&self) -> bool {
        self.value.items().is_some_and(|items| items.iter().any(is_vector))
    }

    /// As ordinary polynomials. The exponents of distributed ones belong to `vars`.
    pub fn in_variables(&self, call: &Call, vars: &[Var]) -> Result<Vectors> {
        let (items, position) = (self.value.items().unwrap_or_default(), self.position);
        let ordinary = |f: &Distributed| f.to_ordinary(vars, &call.algebra);
        let scalar = |item: &Value| {
            if let Value::Distributed(f) = item { ordinary(f) } else { Ok(item.clone()) }
        };
        if !self.are_vectors() {
            let list = self
                .value
                .map_items(&mut |item| scalar(item))?
                .unwrap_or_else(|| self.value.clone());
            let entries =
                Polys::from_value(&list, position).map_err(|fault| fault.argument(position))?;
            let is_open = entries.items.iter().all(|f| f.is_zero());
            return Ok(Vectors { entries, rank: None, is_open });
        }
        let refusal =
            |wanted, problem: String| Fault::needs_but(wanted, problem).argument(position);
        let lengths = items
            .iter()
            .filter_map(Value::items)
            .map(|entries| entries.len())
            .dedup()
            .collect_vec();
        let highest =
            items.iter().map(|item| if let Value::Module(f) = item { f.rank() } else { 0 }).max();
        let rank = match (&lengths[..], highest.unwrap_or(0)) {
            (&[a, b, ..], _) => {
                return Err(refusal(
                    "vectors of equal length",
                    format!("their lengths are unequal: {a} and {b}"),
                ));
            }
            (&[length], highest) if highest > length => {
                return Err(refusal(
                    "vectors of equal length",
                    format!("their lengths are unequal: {length} and {highest}"),
                ));
            }
            (&[0], _) => return Err(refusal("vectors with entries", "they are empty".into())),
            (&[length], _) | (_, length) => length,
        };
        if rank.saturating_mul(items.len()) > MAX_ENTRIES {
            return Err(refusal(
                "at most 2^26 entries",
                format!("there are {} vectors of length {rank}", items.len()),
            ));
        }
        let mut entries = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let own: Vec<_> = match (item, item.items()) {
                (Value::Module(f), _) => f.entries().iter().map(ordinary).try_collect()?,
                (_, Some(own)) => own.iter().map(scalar).try_collect()?,
                _ if item.is_zero() => Vec::new(),
                _ => {
                    return Err(refusal(
                        "vectors of equal length",
                        format!("item {index} is {}", item.describe()),
                    ));
                }
            };
            for entry in own.into_iter().pad_using(rank, |_| Value::ZERO) {
                let wrong = || {
                    refusal(
                        "vectors of polynomials",
                        format!("item {index} holds {}", entry.describe()),
                    )
                };
                entries.push(entry.as_polynomial().ok_or_else(wrong)?);
            }
        }
        Ok(Vectors {
            entries: Polys { items: entries, position },
            rank: Some(rank),
            is_open: lengths.is_empty(),
        })
    }
}

impl CallRing {
    /// The ring of some elements in an `algebra`, and for vectors their free module.
    pub fn holding(
        mut self,
        call: &Call,
        inputs: &[&Vectors],
        order: &OrderArgument,
        algebra: Commutation,
    ) -> Result<Self> {
        let are_zero =
            inputs.iter().all(|input| input.is_open) && matches!(order.spec, OrderSpec::Module(..));
        let rank = inputs.iter().filter_map(|input| input.rank).max().or(are_zero.then_some(1));
        if let Some(other) = inputs.iter().find(|input| !input.is_open && input.rank != rank) {
            let own = other.rank.map_or("a polynomial".into(), |rank| rank.to_string());
            let problem = format!("their lengths are unequal: {own} and {}", rank.unwrap_or(1));
            return Err(Fault::needs_but("vectors of equal length", problem)
                .argument(other.entries.position));
        }
        let (count, blame) =
            (self.variables().len(), |error| Fault::from(error).argument(order.position));
        let terms = if rank.is_some() {
            order.resolve_module(call, count)?.0
        } else {
            order.resolve(call, count)?
        };
        self.scalars = self.scalars.with_order(terms).with_algebra(algebra).map_err(blame)?;
        if let Some(rank) = rank {
            let positions = order.resolve_module(call, count)?.1;
            self.module =
                Some((FreeModule::new(&self.scalars, rank, &positions).map_err(blame)?, positions));
        }
        Ok(self)
    }

    /// [`Self::holding`] for one list, with the option `mod` and under grevlex.
    pub fn of_elements(
        call: &Call,
        vars: &[Var],
        input: &Vectors,
        accepts: Accepts,
        algebra: Commutation,
    ) -> Result<Self> {
        Self::of(call, vars, &[&input.entries], accepts)?.holding(
            call,
            &[input],
            &OrderArgument::GREVLEX,
            algebra,
        )
    }

    pub fn module(&self) -> Option<&FreeModule> {
        self.module.as_ref().map(|module| &module.0)
    }

    /// The order of the positions, for vectors.
    pub fn positions(&self) -> Option<&crate::poly::PositionOrder> {
        self.module.as_ref().map(|module| &module.1)
    }

    /// The ring in which the engine sees the elements.
    pub fn engine(&self) -> &Ring {
        self.module().map_or(&self.scalars, |module| &module.ring)
    }

    /// The entries of each vector without denominators, and the integer that it was multiplied by.
    pub fn import_vectors(&self, input: &Vectors) -> Result<(Vec<Vec<Generator>>, Vec<Integer>)> {
        let cleared = |vector: &[Scaled]| {
            let scale = vector.iter().fold(Integer::ONE, |lcm, f| lcm.lcm(&f.denominator));
            (
                vector
                    .iter()
                    .map(|f| f.numerator.scale(&(&scale / &f.denominator), &Integers))
                    .collect(),
                scale,
            )
        };
        Ok(self.import_exact(&input.entries)?.chunks(input.rank.unwrap_or(1)).map(cleared).unzip())
    }

    /// The same multiples, as elements of the engine's ring.
    pub fn import_elements(&self, input: &Vectors) -> Result<Vec<Generator>> {
        let Some(module) = self.module() else { return self.import(&input.entries) };
        self.import_vectors(input)?.0.iter().map(|entries| Ok(module.element(entries)?)).collect()
    }

    /// A polynomial, or a list of them.
    pub fn export_element(&self, element: &Generator) -> Value {
        self.module().map_or_else(
            || self.export(element.clone()),
            |module| self.export_all(module.entries(element)),
        )
    }

    /// A list of cofactors, each times its scale if there is one.
    pub fn export_cofactors(&self, cofactors: &[Generator], scales: &[Integer]) -> Value {
        let scalar =
            |f: &Generator| self.module().map_or_else(|| f.clone(), |module| module.scalar(f));
        let scales = scales.iter().cloned().chain(std::iter::repeat(Integer::ONE));
        self.export_all(
            cofactors.iter().zip(scales).map(|(f, scale)| scalar(f).scale(&scale, &Integers)),
        )
    }

    /// A distributed polynomial, or a module polynomial.
    pub fn export_distributed(&self, call: &Call, element: &Generator) -> Result<Value> {
        let (order, vars) = (&self.scalars.order, self.variables());
        let Some(positions) = self.positions() else {
            return Ok(call
                .algebra
                .distribute(&self.polynomial(element.clone().into()), vars, order)
                .into());
        };
        let rules =
            TermRules { positions: Some(positions.clone()), ..Rc::new(order.clone()).into() };
        let entries = Vec::from_value(&self.export_element(element), usize::MAX)?;
        Ok(call.algebra.distribute_vector(&entries, vars, &rules)?.into())
    }
}
