//! Arguments that may have denominators: rational functions, and generators under conditions `@!=`.

use std::rc::Rc;

use itertools::Itertools;

use super::{CallRing, Polys};
use crate::factor::{FractionField, LowestTerms};
use crate::ideal::Ideal;
use crate::interpreter::{Argument, Call, Role, stack};
use crate::poly::{Generator, MonomialOrder};
use crate::syntax::tree::Comparison;
use crate::value::{Fault, Formula, Fraction, Polynomial, Result, Value};

/// A list of rational functions and equations, or one on its own.
pub struct FractionList {
    /// The numerator and the denominator of each, in turn.
    pub parts: Polys,
    pub is_list: bool,
}

impl Argument for FractionList {
    const ROLE: Role = Role::Operand;

    fn from_value(value: &Value, position: usize) -> Result<Self> {
        let (items, mut parts) = (value.items(), Vec::new());
        for item in items.as_deref().unwrap_or(std::slice::from_ref(value)) {
            let side =
                item.as_formula().and_then(|f| f.equations()?.into_iter().exactly_one().ok());
            let fraction = Fraction::of(side.as_ref().unwrap_or(item))
                .ok_or_else(|| Fault::needs("a polynomial or a rational function", item))?;
            parts.extend([fraction.numerator, fraction.denominator]);
        }
        Ok(Self { parts: Polys::new(parts, position), is_list: items.is_some() })
    }
}

impl FractionList {
    /// The result for each of them, as a list if they came as one.
    pub fn shaped(&self, mut results: Vec<Value>) -> Value {
        if self.is_list { results.into() } else { results.swap_remove(0) }
    }
}

/// One rational function or equation.
pub struct OneFraction(pub FractionList);

impl Argument for OneFraction {
    const ROLE: Role = Role::Operand;

    fn from_value(value: &Value, position: usize) -> Result<Self> {
        if value.items().is_some() {
            return Err(Fault::needs("a polynomial", value));
        }
        FractionList::from_value(value, position).map(Self)
    }
}

/// Generators, which may be rational functions and conditions `@!=`. They stand for the saturation of the ideal of
/// the numerators by all that must not vanish.
pub struct IdealArgument {
    /// The numerators of the equations, and then what must not vanish.
    pub sides: Polys,
    equations: usize,
}

impl Argument for IdealArgument {
    const ROLE: Role = Role::Generators;

    fn from_value(value: &Value, position: usize) -> Result<Self> {
        let (wanted, mut sides) = ("a list of polynomials", [Vec::new(), Vec::new()]);
        let given = value.items().or_else(|| {
            (value.as_formula().is_some() || value.is_scalar()).then(|| vec![value.clone()])
        });
        for (index, item) in given.ok_or_else(|| Fault::needs(wanted, value))?.iter().enumerate() {
            let is_taken = match item.as_formula() {
                Some(formula) => gather(&formula, false, &mut sides)?,
                None => gather_side(item, true, &mut sides),
            };
            if !is_taken {
                let fault =
                    Fault::needs_but(wanted, format_args!("item {index} is {}", item.describe()));
                return Err(if item.as_formula().is_some() {
                    fault.help(
                        "only `@==`, `@!=` and `@&&` make generators; solve takes other formulas",
                    )
                } else {
                    fault
                });
            }
        }
        Ok(Self { equations: sides[0].len(), sides: Polys { items: sides.concat(), position } })
    }
}

/// What vanishes, and what does not.
type Sides = [Vec<Rc<Polynomial>>; 2];

/// Adds a side that vanishes or does not, and tells whether it is a rational function.
fn gather_side(side: &Value, vanishes: bool, sides: &mut Sides) -> bool {
    let numerator = match side {
        Value::Fraction(f) => {
            sides[1].push(f.denominator.clone().into());
            Some(f.numerator.clone().into())
        }
        other => other.as_polynomial(),
    };
    numerator.map(|f| sides[usize::from(!vanishes)].push(f)).is_some()
}

/// Adds the sides of a formula, and tells whether it is a conjunction of equations and their negations.
fn gather(formula: &Formula, is_negated: bool, sides: &mut Sides) -> Result<bool> {
    stack::check()?;
    match (formula, is_negated) {
        (Formula::Atom(side, test @ (Comparison::Equal | Comparison::Unequal)), _) => {
            Ok(gather_side(side, (*test == Comparison::Equal) != is_negated, sides))
        }
        (Formula::Not(inner), _) => gather(inner, !is_negated, sides),
        (Formula::And(parts), false) | (Formula::Or(parts), true) => {
            parts.iter().try_fold(true, |all, part| Ok(all && gather(part, is_negated, sides)?))
        }
        _ => Ok(false),
    }
}

impl IdealArgument {
    /// Whether anything must not vanish.
    pub fn has_exclusions(&self) -> bool {
        self.equations < self.sides.items.len()
    }
}

impl CallRing {
    pub fn fractions(&self) -> FractionField<'_> {
        FractionField { ring: &self.scalars, context: &self.context }
    }

    pub fn import_fractions(&self, input: &FractionList) -> Result<Vec<LowestTerms>> {
        let pairs = self.import_exact(&input.parts)?.into_iter().tuples();
        pairs
            .map(|(top, bottom)| {
                self.fractions()
                    .fraction(top, bottom)
                    .map_err(|error| Fault::from(error).argument(input.parts.position))
            })
            .collect()
    }

    /// As [`Self::import_fractions`], for polynomials over the field: no denominator may hold a variable.
    pub fn import_over_field(&self, input: &FractionList) -> Result<Vec<LowestTerms>> {
        let fractions = self.import_fractions(input)?;
        match fractions.iter().find(|f| !self.scalars.is_scalar(&f.1)) {
            Some((_, bottom)) => {
                let problem =
                    format!("{} is a denominator", self.export(bottom.clone()).abbreviated());
                Err(Fault::needs_but("polynomials in the variables", problem)
                    .help("nm(F) is the numerator")
                    .argument(input.parts.position))
            }
            None => Ok(fractions),
        }
    }

    pub fn export_fractions(
        &self,
        call: &Call,
        fractions: impl IntoIterator<Item = LowestTerms>,
    ) -> Result<Vec<Value>> {
        fractions.into_iter().map(|f| self.export_fraction(call, f)).collect()
    }

    /// The numerators of the equations, and what must not vanish.
    pub fn import_sides(&self, input: &IdealArgument) -> Result<[Vec<Generator>; 2]> {
        let mut equations = self.import(&input.sides)?;
        let excluded = equations.split_off(input.equations);
        Ok([equations, excluded])
    }

    /// Generators of the ideal that `input` stands for.
    pub fn generators(&self, input: &IdealArgument) -> Result<Vec<Generator>> {
        let [equations, mut excluded] = self.import_sides(input)?;
        excluded.retain(|g| g.is_zero() || !self.scalars.is_scalar(g));
        if excluded.is_empty() {
            return Ok(equations);
        }
        let graded = self.with_order(MonomialOrder::grevlex(self.variables().len()));
        Ok(graded.ideals().saturated_by_product(&equations, &excluded)?.into_basis())
    }

    pub fn ideal_of(&self, input: &IdealArgument) -> Result<Ideal<'_>> {
        Ok(self.ideals().ideal(&self.generators(input)?)?)
    }
}
