//! What an application such as `2^(1/2)` or `sin(x)` stands for, and which of them obey no relation.

use std::cmp::Ordering;

use itertools::Itertools;

use super::rootof::{NumberedRoot, ROOTOF};
use crate::arith::Rational;
use crate::value::{ELEMENTARY, Fraction, Number, Polynomial, Value, Var};

/// What an indeterminate stands for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Nature {
    /// A root of a polynomial with rational coefficients.
    Algebraic,
    /// Any other number, such as `@pi` or `log(2)`.
    Transcendental,
    /// A name, or a function that holds one or is unknown.
    Free,
}

/// The functions with a rational value at a rational number other than a multiple of `@pi`: there, and that value.
const RATIONAL_VALUES: &[(&[&str], i64, i64)] = &[
    (&["asin", "atan", "sinh", "tanh", "asinh", "atanh"], 0, 0),
    (&["exp", "cosh"], 0, 1),
    (&["log", "acos", "acosh"], 1, 0),
];

/// The functions whose values at algebraic numbers are rational functions of an exponential.
const EXPONENTIAL: &[&str] = &["@e", "exp", "sin", "cos", "tan", "sinh", "cosh", "tanh"];

/// How an algebraic application is defined.
pub enum Definition<'a> {
    Integer(i64),
    /// The principal value of a power.
    Radical {
        base: &'a Value,
        exponent: Rational,
    },
    /// The cosine of this multiple of `@pi`.
    Cosine(Rational),
    Tangent(Rational),
    Numbered(NumberedRoot),
}

fn is_elementary(name: &str) -> bool {
    ["pow", ROOTOF].contains(&name) || ELEMENTARY.iter().any(|function| function.0 == name)
}

/// The indeterminates of a scalar.
fn indeterminates(value: &Value) -> Vec<Var> {
    Fraction::of(value)
        .map_or(Vec::new(), |f| Polynomial::common_vars([&f.numerator, &f.denominator]))
}

/// The least nature that all parts of a scalar have.
pub fn nature_of(value: &Value) -> Nature {
    let Some(Fraction { numerator, denominator }) = Fraction::of(value) else {
        return Nature::Free;
    };
    let of_number = |c: &Number| match c {
        Number::Residue(..) | Number::Field(_) => Nature::Free,
        _ if c.has_floats() => Nature::Transcendental,
        _ => Nature::Algebraic,
    };
    let of_polynomial = |f: &Polynomial| {
        f.vars().iter().map(Var::nature).chain(f.general_coefficients().iter().map(of_number)).max()
    };
    of_polynomial(&numerator).max(of_polynomial(&denominator)).unwrap_or(Nature::Algebraic)
}

fn as_rational(value: &Value) -> Option<Rational> {
    value.as_number()?.as_rational()
}

/// The rational number of which `angle` is `@pi` times.
fn half_turns(angle: &Value) -> Option<Rational> {
    let f = angle.as_polynomial()?;
    let is_multiple =
        f.len() == 1 && matches!(f.powers(0).collect_vec()[..], [(var, 1)] if var.name() == "@pi");
    if is_multiple { f.coefficient(0).as_rational() } else { f.is_zero().then(Rational::default) }
}

impl<'a> Definition<'a> {
    /// Of `function` at `arguments`, if that is seen to be algebraic.
    pub fn of(function: &str, arguments: &'a [Value]) -> Option<Self> {
        match (function, arguments) {
            ("pow", [base, exponent]) if nature_of(base) == Nature::Algebraic => {
                Some(Self::Radical { base, exponent: as_rational(exponent)? })
            }
            (ROOTOF, _) => NumberedRoot::of(function, arguments)
                .filter(|root| root.nature() == Nature::Algebraic)
                .map(Self::Numbered),
            ("cos", [angle]) => half_turns(angle).map(Self::Cosine),
            ("sin", [angle]) => {
                Some(Self::Cosine(Rational::new(1.into(), 2.into()) - half_turns(angle)?))
            }
            ("tan", [angle]) => half_turns(angle).map(Self::Tangent),
            (_, [Value::Int(at)]) => {
                let known = RATIONAL_VALUES
                    .iter()
                    .find(|known| known.0.contains(&function) && known.1 == *at);
                known.map(|known| Self::Integer(known.2))
            }
            _ => None,
        }
    }
}

impl Nature {
    /// The nature of the value of `function` at `arguments`.
    pub fn of(function: &str, arguments: &[Value]) -> Self {
        if let Some(root) = NumberedRoot::of(function, arguments) {
            root.nature()
        } else if Definition::of(function, arguments).is_some() {
            Self::Algebraic
        } else if is_elementary(function) || ["@pi", "@e"].contains(&function) {
            arguments.iter().map(nature_of).fold(Self::Transcendental, Self::max)
        } else {
            Self::Free
        }
    }
}

impl Var {
    pub fn is_constant(&self) -> bool {
        self.nature() != Nature::Free
    }

    /// The indeterminates directly within an application, but for one that it binds.
    fn operands(&self) -> impl Iterator<Item = Var> {
        let bound = self.as_numbered_root().map(|root| root.variable);
        self.arguments()
            .into_iter()
            .flatten()
            .flat_map(indeterminates)
            .filter(move |var| Some(var) != bound.as_ref())
    }

    /// The names within an application, at any depth.
    pub fn names_within(&self) -> Vec<Var> {
        let (mut names, mut pending) = (Vec::new(), self.operands().collect_vec());
        while let Some(var) = pending.pop() {
            pending.extend(var.operands());
            names.extend(var.arguments().is_none().then_some(var));
        }
        names
    }

    /// The base, if this is a power with a rational exponent.
    fn radicand(&self) -> Option<&Value> {
        let [base, exponent] = self.arguments().filter(|_| self.name() == "pow")? else {
            return None;
        };
        as_rational(exponent).map(|_| base)
    }

    /// For a constant that is known to be transcendental, whether it is an exponential or a logarithm. Two
    /// of one kind may obey a relation, and by Schanuel's conjecture one of each obey none.
    fn is_exponential(&self) -> Option<bool> {
        if let Some(base) = self.radicand() {
            return base.as_var()?.is_exponential();
        }
        let mut arguments = self.arguments()?.iter();
        arguments
            .all(|value| nature_of(value) == Nature::Algebraic)
            .then(|| EXPONENTIAL.contains(&self.name()))
    }
}

/// An application among `candidates` that may obey an algebraic relation with the others, or with the names
/// among `all`. Algebraic ones are left aside.
pub fn related<'v>(candidates: &'v [Var], all: &[Var]) -> Option<&'v Var> {
    let (mut kinds, mut names) = (Vec::new(), Vec::new());
    candidates.iter().find(|var| match var.nature().cmp(&Nature::Transcendental) {
        Ordering::Equal => var.is_exponential().is_none_or(|kind| {
            kinds.push(kind);
            !kinds.iter().all_unique()
        }),
        Ordering::Greater if var.arguments().is_some() && is_elementary(var.name()) => {
            // A function of names of its own takes any value, whatever the others do.
            let own = var.names_within().into_iter().unique().collect_vec();
            let is_nested = var.operands().any(|inner| {
                !inner.is_constant() && inner.arguments().is_some() && is_elementary(inner.name())
            });
            let is_root = var.radicand().is_some() || var.name() == ROOTOF;
            let is_taken = |name| names.contains(name) || is_root && all.contains(name);
            let is_related = is_nested || own.iter().any(is_taken);
            names.extend(own);
            is_related
        }
        _ => false,
    })
}
