//! Formulas without quantifiers: equations and inequalities, joined by "and", "or" and "not".
//!
//! Invariant: a conjunction has no conjunction among its parts and never exactly one part, and
//! likewise a disjunction; a negation holds no negation.

use std::rc::Rc;

use crate::syntax::tree::{Comparison, Connective};
use crate::value::list::release;
use crate::value::{Algebra, Fault, Result, Value, stack};

pub enum Formula {
    /// The left side minus the right side, and how that compares with 0. It is a number, a
    /// polynomial or a rational function.
    Atom(Value, Comparison),
    /// Without parts it is `@true`.
    And(Vec<Rc<Formula>>),
    /// Without parts it is `@false`.
    Or(Vec<Rc<Formula>>),
    Not(Rc<Formula>),
}

impl Formula {
    /// The conjunction or disjunction of `parts`.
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
            _ if flat.len() == 1 => flat.remove(0),
            Connective::And => Rc::new(Self::And(flat)),
            Connective::Or => Rc::new(Self::Or(flat)),
        }
    }

    pub fn constant(truth: bool) -> Rc<Self> {
        Self::join(if truth { Connective::And } else { Connective::Or }, [])
    }

    /// Its value, if it is `@true` or `@false`.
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
            Self::Not(inner) => std::slice::from_ref(inner),
        }
    }

    /// What `fargs` returns: the side of an atom, or the parts of any other formula.
    pub fn operands(&self) -> Vec<Value> {
        match self {
            Self::Atom(side, _) => vec![side.clone()],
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
        let parts: Vec<_> = operands.iter().map(Value::as_formula).collect::<Option<_>>()?;
        match (code, parts.as_slice()) {
            (0, []) | (3, _) => Some(Self::join(Connective::And, parts)),
            (1, []) | (2, _) => Some(Self::join(Connective::Or, parts)),
            (4, [inner]) => Some(inner.clone().negation()),
            _ => None,
        }
    }

    /// The same formula with `map` of each side.
    pub fn map_sides(&self, map: &mut dyn FnMut(&Value) -> Result<Value>) -> Result<Rc<Self>> {
        stack::check()?;
        let mut parts =
            || self.parts().iter().map(|f| f.map_sides(map)).collect::<Result<Vec<_>>>();
        Ok(match self {
            Self::And(_) => Self::join(Connective::And, parts()?),
            Self::Or(_) => Self::join(Connective::Or, parts()?),
            Self::Not(inner) => inner.map_sides(map)?.negation(),
            Self::Atom(side, test) => Rc::new(Self::Atom(scalar(&map(side)?)?, *test)),
        })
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
        if let Self::And(parts) | Self::Or(parts) = self {
            parts.drain(..).map(Value::Formula).for_each(release);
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

    /// `a @&& b` or `a @|| b`.
    pub fn connect(&self, connective: Connective, a: &Value, b: &Value) -> Result<Value> {
        let parts = [a.formula_for(connective.sign())?, b.formula_for(connective.sign())?];
        Ok(Value::Formula(Formula::join(connective, parts)))
    }
}
