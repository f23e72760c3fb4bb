//! Polynomials, rational functions and formulas, as propositions and as disjunctions of conjunctions.

use std::rc::Rc;

use itertools::Itertools;

use super::{Accepts, CallRing, Polys, Roots, names_in};
use crate::interpreter::{Argument, Call, Role, stack};
use crate::logic::{Proposition, Signs};
use crate::real::Question;
use crate::roots::Embedding;
use crate::solve::{Conjunction, Relation};
use crate::syntax::tree::{Comparison, Connective};
use crate::value::{Fault, Formula, Fraction, Polynomial, Result, Value, Var, signs_of};

/// The most alternatives that the disjunctions of a system may multiply out to.
const MAX_ALTERNATIVES: usize = 4096;

/// A list of conditions, or one on its own.
pub struct Conditions {
    formulas: Vec<Rc<Formula>>,
    position: usize,
}

impl Argument for Conditions {
    const ROLE: Role = Role::Generators;

    fn from_value(value: &Value, position: usize) -> Result<Self> {
        let wanted = "a list of polynomials, rational functions or formulas";
        let condition = |item: &Value| {
            let equation = || Rc::new(Formula::Atom(item.clone(), Comparison::Equal));
            item.as_formula().or_else(|| Fraction::of(item).map(|_| equation()))
        };
        let Some(items) = value.items() else {
            return condition(value)
                .map(|one| Self { formulas: vec![one], position })
                .ok_or_else(|| Fault::needs(wanted, value));
        };
        let convert = |(index, item): (usize, &Value)| {
            let problem = || format!("item {index} is {}", item.describe());
            condition(item).ok_or_else(|| Fault::needs_but(wanted, problem()))
        };
        items
            .iter()
            .enumerate()
            .map(convert)
            .try_collect()
            .map(|formulas| Self { formulas, position })
    }
}

/// The conditions without negations and fractions.
pub struct System {
    pub sides: Polys,
    /// Its atoms are places among the sides, and its bound variables count from 0.
    shape: Proposition<usize>,
    /// The places of the denominators.
    denominators: Vec<usize>,
    /// If quantifiers are kept: the name that each binds, and for each side those in whose scope it lies.
    binders: Option<(Vec<Var>, Vec<Vec<usize>>)>,
}

impl System {
    /// A zero of any denominator is no solution. Quantifiers are eliminated.
    pub fn new(call: &Call, conditions: Conditions) -> Result<Self> {
        Self::built(call, conditions, None)
    }

    fn built(
        call: &Call,
        Conditions { formulas, position }: Conditions,
        binders: Option<(Vec<Var>, Vec<Vec<usize>>)>,
    ) -> Result<Self> {
        let mut system = Self {
            sides: Polys { items: Vec::new(), position },
            shape: Proposition::TRUE,
            denominators: Vec::new(),
            binders,
        };
        system.shape = system.shape_of(call, &Formula::And(formulas), &[])?;
        Ok(system)
    }

    fn place(&mut self, side: Value, scope: &[usize]) -> usize {
        self.sides.items.extend(side.as_polynomial());
        self.binders.iter_mut().for_each(|binders| binders.1.push(scope.to_vec()));
        self.sides.items.len() - 1
    }

    fn shape_of(
        &mut self,
        call: &Call,
        formula: &Formula,
        scope: &[usize],
    ) -> Result<Proposition<usize>> {
        stack::check()?;
        call.context().check()?;
        let mut implication = |[a, b]: [&Rc<Formula>; 2]| {
            Ok::<_, Fault>(Proposition::or([
                self.shape_of(call, a, scope)?.negated(),
                self.shape_of(call, b, scope)?,
            ]))
        };
        match formula {
            Formula::Linked(Connective::Implies, [a, b])
            | Formula::Linked(Connective::FollowsFrom, [b, a]) => implication([a, b]),
            Formula::Linked(_, [a, b]) => {
                Ok(Proposition::and([implication([a, b])?, implication([b, a])?]))
            }
            Formula::Atom(side, comparison) => self.atom(call, side, signs_of(*comparison), scope),
            Formula::Not(inner) => self.shape_of(call, inner, scope).map(Proposition::negated),
            Formula::Quantified(quantifier, var, body) => {
                let Some((names, _)) = &mut self.binders else {
                    let whole = Formula::Quantified(*quantifier, var.clone(), body.clone()).into();
                    return self.shape_of(
                        call,
                        &*Conditions { formulas: vec![whole], position: self.sides.position }
                            .without_quantifiers(call)?,
                        scope,
                    );
                };
                let number = names.len();
                names.push(var.clone());
                Ok(self
                    .shape_of(call, body, &[scope, &[number]].concat())?
                    .quantified(*quantifier, vec![number]))
            }
            Formula::And(parts) | Formula::Or(parts) => {
                let parts: Vec<_> =
                    parts.iter().map(|part| self.shape_of(call, part, scope)).try_collect()?;
                Ok(Proposition::joined(matches!(formula, Formula::And(_)), parts))
            }
        }
    }

    fn atom(
        &mut self,
        call: &Call,
        side: &Value,
        signs: Signs,
        scope: &[usize],
    ) -> Result<Proposition<usize>> {
        let wrong = || {
            Fault::needs("a polynomial or a rational function", side).argument(self.sides.position)
        };
        let Fraction { numerator, denominator } = Fraction::of(side).ok_or_else(wrong)?;
        let (side, denominator) = (Value::from(numerator), Value::from(denominator));
        let side =
            if signs.is_ordered() { call.algebra.multiply(&side, &denominator)? } else { side };
        let mut parts = vec![Proposition::Atom(self.place(side, scope), signs)];
        if denominator.as_number().is_none() {
            let place = self.place(denominator, scope);
            self.denominators.push(place);
            parts
                .extend(self.binders.is_some().then_some(Proposition::Atom(place, Signs::NONZERO)));
        }
        Ok(Proposition::and(parts))
    }

    /// The names that occur, in alphabetical order.
    pub fn unknowns(&self) -> Vec<Var> {
        let mut vars = names_in(&[&self.sides]);
        // A number at the end of a name counts by its value, so that x2 comes before x10.
        vars.sort_by_cached_key(|var| {
            let stem = var.name().trim_end_matches(|c: char| c.is_ascii_digit());
            (stem.to_owned(), var.name().len(), var.name().to_owned())
        });
        vars
    }

    /// The conditions on the signs of the sides, by their places.
    pub fn shape(&self) -> Proposition<usize> {
        let defined = self
            .denominators
            .iter()
            .filter(|_| self.binders.is_none())
            .map(|&place| Proposition::Atom(place, Signs::NONZERO));
        Proposition::and([self.shape.clone()].into_iter().chain(defined))
    }

    /// Bound variables have positions of their own, after those of the ring.
    pub fn proposition(&self, ring: &CallRing) -> Result<Proposition> {
        let (mut sides, width) = (ring.import(&self.sides)?, ring.scalars.width());
        if let Some(&place) = self.denominators.iter().find(|&&place| sides[place].is_zero()) {
            let problem = format!(
                "{} is identically zero",
                Value::from(Polynomial::clone(&self.sides.items[place])).abbreviated()
            );
            return Err(Fault::needs_but("denominators that are not zero", problem)
                .argument(self.sides.position));
        }
        if let Some((names, scopes)) = &self.binders {
            for (side, scope) in sides.iter_mut().zip(scopes) {
                let position = |(v, var): (usize, &Var)| {
                    scope
                        .iter()
                        .rfind(|&&binder| names[binder] == *var)
                        .map_or(v, |binder| width + binder)
                };
                *side = side.remap(
                    width + names.len(),
                    &ring.vars.iter().enumerate().map(position).collect_vec(),
                );
            }
        }
        Ok(self.shape().renamed(&|&place| sides[place].clone(), &|binder| width + binder))
    }

    /// The conditions, multiplied out.
    pub fn import(&self, ring: &CallRing) -> Result<Vec<Conjunction>> {
        multiplied_out(&self.proposition(ring)?)
            .map_err(|fault| fault.argument(self.sides.position))
    }
}

fn multiplied_out(proposition: &Proposition) -> Result<Vec<Conjunction>> {
    stack::check()?;
    if let Proposition::Atom(f, signs) = proposition {
        return Ok(vec![Conjunction(vec![Relation::of(f, *signs)])]);
    }
    let is_conjunction = matches!(proposition, Proposition::And(_));
    let mut all = Vec::from_iter(is_conjunction.then(Conjunction::default));
    for part in proposition.parts() {
        let more = multiplied_out(part)?;
        if is_conjunction && all.len() * more.len() > MAX_ALTERNATIVES {
            let fault = Fault::needs_but(
                &format!("at most {MAX_ALTERNATIVES} alternatives"),
                "the formulas multiply out to more",
            );
            return Err(fault.help("write f @== 0 @|| g @== 0 as f*g"));
        }
        match (is_conjunction, &more[..]) {
            (true, [only]) => {
                all.iter_mut().for_each(|conjunction| conjunction.0.extend_from_slice(&only.0))
            }
            (true, _) => {
                all = all
                    .iter()
                    .cartesian_product(&more)
                    .map(|(a, b)| Conjunction([&a.0[..], &b.0].concat()))
                    .collect()
            }
            _ => all.extend(more),
        }
    }
    Ok(all)
}

impl Accepts {
    /// The coefficients that a question about real numbers may hold.
    pub const REAL: Self = Self { roots: Roots::Embedded, finite: false, ..Self::NAMES };
}

impl CallRing {
    /// The values of the algebraic numbers, which must be real.
    pub fn real_embedding(&self, call: &Call) -> Result<Embedding> {
        let embedding = self.embedding(call)?;
        match self.roots().iter().zip(embedding.values()).find(|(_, value)| !value.is_real()) {
            Some((root, _)) => Err(super::atoms::refusal(
                &Value::from(root.clone()).abbreviated(),
                "not real",
                "write its real and imaginary parts apart",
            )),
            None => Ok(embedding),
        }
    }
}

impl Conditions {
    /// An equivalent formula over Q without quantifiers. An atom is false where its denominator vanishes.
    pub fn without_quantifiers(self, call: &Call) -> Result<Rc<Formula>> {
        let system = System::built(call, self, Some(Default::default()))?;
        let ring = CallRing::of(
            call,
            &names_in(&[&system.sides]),
            &[&system.sides],
            Accepts { parameters: false, ..Accepts::REAL },
        )?;
        let (formula, bound) =
            (&system.proposition(&ring)?, system.binders.map_or(0, |binders| binders.0.len()));
        let answer = Question {
            formula,
            bound,
            ring: ring.ideals(),
            embedding: &ring.real_embedding(call)?,
        }
        .without_quantifiers()?;
        ring.export_proposition(&answer, &|f| ring.export(f.clone()), &call.algebra)
    }
}
