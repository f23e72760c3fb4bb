//! Formulas: equations and inequalities, with connectives and quantifiers.
//!
//! Invariant: a conjunction has no conjunction among its parts and never exactly one part, and
//! likewise a disjunction; a negation holds no negation.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::logic::{Quantifier, Signs};
use crate::syntax::tree::{Comparison, Connective};
use crate::value::list::release;
use crate::value::{Algebra, Fault, Fraction, Polynomial, Result, Value, Var, stack};

/// The signs of the numbers that compare so with 0.
pub fn signs_of(comparison: Comparison) -> Signs {
    let orders = [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter();
    orders
        .filter(|&order| comparison.holds(order))
        .fold(Signs::NONE, |signs, order| signs | order.into())
}

pub enum Formula {
    /// The left side minus the right side, and how that compares with 0. It is a number, a
    /// polynomial or a rational function.
    Atom(Value, Comparison),
    /// Without parts it is `@true`.
    And(Vec<Rc<Formula>>),
    /// Without parts it is `@false`.
    Or(Vec<Rc<Formula>>),
    Not(Rc<Formula>),
    /// By an implication or an equivalence.
    Linked(Connective, [Rc<Formula>; 2]),
    Quantified(Quantifier, Var, Rc<Formula>),
}

impl Formula {
    /// A conjunction or disjunction takes any number of `parts`, and another connective two.
    pub fn join(connective: Connective, parts: impl IntoIterator<Item = Rc<Self>>) -> Rc<Self> {
        let mut flat = Vec::new();
        for part in parts {
            match (connective, &*part) {
                (Connective::And, Self::And(inner)) | (Connective::Or, Self::Or(inner)) => {
                    flat.extend_from_slice(inner)
                }
                _ => flat.push(part),
            }
        }
        match connective {
            Connective::Implies | Connective::FollowsFrom | Connective::Equivalent => {
                Rc::new(Self::Linked(connective, [flat.remove(0), flat.remove(0)]))
            }
            _ if flat.len() == 1 => flat.remove(0),
            Connective::And => Rc::new(Self::And(flat)),
            Connective::Or => Rc::new(Self::Or(flat)),
        }
    }

    pub fn constant(truth: bool) -> Rc<Self> {
        Self::join(if truth { Connective::And } else { Connective::Or }, [])
    }

    /// The truth value, if the formula is `@true` or `@false`.
    pub fn truth(&self) -> Option<bool> {
        matches!(self, Self::And(parts) | Self::Or(parts) if parts.is_empty())
            .then_some(matches!(self, Self::And(_)))
    }

    pub fn negation(self: Rc<Self>) -> Rc<Self> {
        match &*self {
            Self::Not(inner) => inner.clone(),
            _ => Rc::new(Self::Not(self)),
        }
    }

    /// The formulas directly inside this one.
    pub fn parts(&self) -> &[Rc<Self>] {
        match self {
            Self::Atom(..) => &[],
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Linked(_, parts) => parts,
            Self::Not(inner) | Self::Quantified(.., inner) => std::slice::from_ref(inner),
        }
    }

    /// What `fargs` returns: the side of an atom, or the parts of any other formula after the variable that it binds.
    pub fn operands(&self) -> Vec<Value> {
        match self {
            Self::Atom(side, _) => vec![side.clone()],
            Self::Quantified(_, var, body) => {
                vec![var.clone().into(), Value::Formula(body.clone())]
            }
            _ => self.parts().iter().cloned().map(Value::Formula).collect(),
        }
    }

    /// What `fop` returns.
    pub fn code(&self) -> u8 {
        match self {
            Self::And(parts) if parts.is_empty() => 0,
            Self::Or(parts) if parts.is_empty() => 1,
            Self::Or(_) => 2,
            Self::And(_) => 3,
            Self::Not(_) => 4,
            Self::Linked(connective, _) => 3 + *connective as u8,
            Self::Quantified(quantifier, ..) => 12 + *quantifier as u8,
            Self::Atom(_, Comparison::Equal) => 8,
            Self::Atom(_, Comparison::Unequal) => 9,
            Self::Atom(_, Comparison::AtMost) => 10,
            Self::Atom(_, Comparison::Less) => 11,
            Self::Atom(_, Comparison::AtLeast) => 14,
            Self::Atom(_, Comparison::Greater) => 15,
        }
    }

    /// The formula that has this `code` and these `operands`, if there is one.
    pub fn assembled(code: u8, operands: &[Value]) -> Option<Rc<Self>> {
        if let [side] = operands
            && side.is_scalar()
        {
            let mut atoms = Comparison::ALL.into_iter().map(|test| Self::Atom(side.clone(), test));
            return atoms.find(|atom| atom.code() == code).map(Rc::new);
        }
        if let (12 | 13, [var, body]) = (code, operands) {
            let quantifier = if code == 12 { Quantifier::Exists } else { Quantifier::ForAll };
            return Some(Rc::new(Self::Quantified(quantifier, var.as_var()?, body.as_formula()?)));
        }
        let parts: Vec<_> = operands.iter().map(Value::as_formula).collect::<Option<_>>()?;
        match (code, parts.as_slice()) {
            (0, []) | (3, _) => Some(Self::join(Connective::And, parts)),
            (1, []) | (2, _) => Some(Self::join(Connective::Or, parts)),
            (5..=7, [_, _]) => Some(Self::join(Connective::ALL[usize::from(code) - 3], parts)),
            (4, [inner]) => Some(inner.clone().negation()),
            _ => None,
        }
    }

    /// The same formula with `map` of each side.
    pub fn map_sides(&self, map: &mut dyn FnMut(&Value) -> Result<Value>) -> Result<Rc<Self>> {
        match self {
            Self::Atom(side, test) => Ok(Rc::new(Self::Atom(scalar(&map(side)?)?, *test))),
            _ => self.map_parts(&mut |part| part.map_sides(map)),
        }
    }

    /// The same formula with `map` of each formula directly inside it.
    fn map_parts(&self, map: &mut dyn FnMut(&Self) -> Result<Rc<Self>>) -> Result<Rc<Self>> {
        stack::check()?;
        let mut parts = self.parts().iter().map(|part| map(part)).collect::<Result<Vec<_>>>()?;
        Ok(match self {
            Self::And(_) => Self::join(Connective::And, parts),
            Self::Or(_) => Self::join(Connective::Or, parts),
            Self::Linked(connective, _) => Self::join(*connective, parts),
            Self::Not(_) => parts.remove(0).negation(),
            Self::Quantified(quantifier, var, _) => {
                Rc::new(Self::Quantified(*quantifier, var.clone(), parts.remove(0)))
            }
            Self::Atom(side, test) => Rc::new(Self::Atom(side.clone(), *test)),
        })
    }

    /// The variables that this quantifier and the like ones directly inside it bind, and the formula within them.
    pub fn block(&self) -> (Vec<&Var>, &Self) {
        let (mut vars, mut body) = (Vec::new(), self);
        while let Self::Quantified(_, var, inner) = body
            && body.code() == self.code()
        {
            vars.push(var);
            body = inner;
        }
        (vars, body)
    }

    /// The sides of an equation or of a conjunction of equations; `None` for any other formula.
    pub fn equations(&self) -> Option<Vec<Value>> {
        let side = |formula: &Self| match formula {
            Self::Atom(side, Comparison::Equal) => Some(side.clone()),
            _ => None,
        };
        match self {
            Self::And(parts) => parts.iter().map(|part| side(part)).collect(),
            _ => Some(vec![side(self)?]),
        }
    }
}

impl Drop for Formula {
    fn drop(&mut self) {
        let detached = |part: &mut Rc<Self>| {
            release(Value::Formula(std::mem::replace(part, Rc::new(Self::And(Vec::new())))))
        };
        match self {
            Self::And(parts) | Self::Or(parts) => {
                parts.drain(..).map(Value::Formula).for_each(release)
            }
            Self::Linked(_, parts) => parts.iter_mut().for_each(detached),
            Self::Quantified(.., body) => detached(body),
            Self::Atom(..) | Self::Not(_) => {}
        }
    }
}

fn scalar(side: &Value) -> Result<Value> {
    let wrong = || Fault::needs("numbers or expressions as the sides of a relation", side);
    side.is_scalar().then(|| side.clone()).ok_or_else(wrong)
}

impl Value {
    pub fn as_formula(&self) -> Option<Rc<Formula>> {
        match self {
            Self::Formula(formula) => Some(formula.clone()),
            _ => None,
        }
    }

    /// The operand of the connective that is spelt `sign`.
    pub fn formula_for(&self, sign: &str) -> Result<Rc<Formula>> {
        self.as_formula().ok_or_else(|| {
            Fault::needs("formulas", self)
                .attributed_to(&format!("`{sign}`"))
                .help("a formula is built with @==, @!=, @<, @<=, @> and @>=")
        })
    }
}

impl Algebra {
    /// The atom `a test b`.
    pub fn relate(&self, test: Comparison, a: &Value, b: &Value) -> Result<Value> {
        let explain = |fault: Fault| match a {
            Value::Formula(_) => fault.help("write two bounds as in `0 @< x @&& x @< 1`"),
            _ => fault,
        };
        let side = |value| {
            scalar(value).map_err(|f| explain(f.attributed_to(&format!("`@{}`", test.sign()))))
        };
        Ok(Formula::Atom(self.subtract(&side(a)?, &side(b)?)?, test).into())
    }

    /// As [`Self::substitute`]. A bound variable stays, and is renamed where an image holds it.
    pub(super) fn substitute_free(
        &self,
        formula: &Formula,
        images: &[(Var, Value)],
        deep: bool,
    ) -> Result<Rc<Formula>> {
        let (quantifier, var, body) = match formula {
            Formula::Atom(..) => {
                return formula.map_sides(&mut |side| self.substitute(side, images, deep));
            }
            Formula::Quantified(quantifier, var, body) => (*quantifier, var, body),
            _ => return formula.map_parts(&mut |part| self.substitute_free(part, images, deep)),
        };
        stack::check()?;
        let names = |value: &Value| {
            let vars = Fraction::of(value)
                .map(|f| Polynomial::common_vars([&f.numerator, &f.denominator]));
            vars.into_iter().flatten().flat_map(|var| var.names_within().into_iter().chain([var]))
        };
        let mut images: Vec<_> = images.iter().filter(|image| image.0 != *var).cloned().collect();
        let (mut taken, mut bound): (Vec<_>, _) =
            (images.iter().flat_map(|image| names(&image.1)).collect(), var.clone());
        if taken.contains(var) {
            body.map_sides(&mut |side| {
                taken.extend(names(side));
                Ok(Value::ZERO)
            })?;
            let mut fresh =
                (1..).filter_map(|n| self.indeterminate(&format!("{}{n}", var.name())).as_var());
            bound = fresh.find(|name| !taken.contains(name)).unwrap_or(bound);
            images.push((var.clone(), bound.clone().into()));
        }
        Ok(Rc::new(Formula::Quantified(
            quantifier,
            bound,
            self.substitute_free(body, &images, deep)?,
        )))
    }

    /// `a @&& b` and its like.
    pub fn connect(&self, connective: Connective, a: &Value, b: &Value) -> Result<Value> {
        let parts = [a.formula_for(connective.sign())?, b.formula_for(connective.sign())?];
        Ok(Value::Formula(Formula::join(connective, parts)))
    }
}
