//! What each indeterminate of a call is, and which kinds a builtin takes.

use itertools::Itertools;

use super::{CallRing, Polys};
use crate::value::{Fault, Nature, Polynomial, Result, Value, Var, VarKind, related};

/// What an indeterminate is to a call.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Atom {
    Variable,
    Parameter,
    /// A function of parameters.
    Function,
    HoldsVariable,
    Transcendental,
    Algebraic,
}

/// Which functions and transcendental constants may count as indeterminates. None ever stands in a
/// coefficient if it holds a variable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum FunctionAtoms {
    None,
    /// Those that obey no relation with each other.
    Independent,
    /// Any functions of names, and constants that obey no relation.
    IndependentConstants,
    /// For results that hold whatever the relations are.
    Any,
}

/// How algebraic numbers are taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Roots {
    None,
    /// They must generate a field.
    Field,
    /// By their defining polynomials, which are not tested.
    Unchecked,
    /// As complex numbers, whose minimal polynomials are found.
    Embedded,
}

/// The coefficients that a builtin takes.
#[derive(Clone, Copy)]
pub struct Accepts {
    pub parameters: bool,
    pub functions: FunctionAtoms,
    pub roots: Roots,
    /// Elements of a finite field, which then choose the characteristic.
    pub finite: bool,
}

impl Accepts {
    pub const ALL: Self = Self {
        parameters: true,
        functions: FunctionAtoms::Independent,
        roots: Roots::Field,
        finite: true,
    };
    /// For what is a polynomial identity in the coefficients.
    pub const FORMAL: Self =
        Self { functions: FunctionAtoms::Any, roots: Roots::Unchecked, ..Self::ALL };
    /// For parameters that range over all values.
    pub const NAMES: Self = Self { functions: FunctionAtoms::None, ..Self::ALL };
    pub const NUMBERS: Self = Self { parameters: false, ..Self::NAMES };
    pub const PRIME_FIELD: Self = Self { roots: Roots::None, ..Self::NUMBERS };
    pub const RATIONAL: Self = Self { finite: false, ..Self::PRIME_FIELD };
}

/// The names in some polynomials, also within functions, in the global order.
pub fn names_in(inputs: &[&Polys]) -> Vec<Var> {
    let all = Polynomial::common_vars(inputs.iter().flat_map(|input| input.iter()));
    let names = |var: Var| if var.arguments().is_some() { var.names_within() } else { vec![var] };
    all.into_iter().flat_map(names).sorted().dedup().collect()
}

fn shown(var: &Var) -> String {
    Value::from(var.clone()).abbreviated()
}

pub(super) fn refusal(what: &str, kind: &str, help: &str) -> Fault {
    Fault::other_coefficients(format_args!("{what} is {kind}")).help(help)
}

/// `name` as a product of different `vars`.
fn as_product<'v>(name: &str, vars: &'v [Var]) -> Option<Vec<&'v str>> {
    let names = vars.iter().filter(|var| var.arguments().is_none()).map(Var::name);
    let mut splits = vec![(name, Vec::new())];
    for _ in 0..name.len().min(8) {
        let longer = |(rest, parts): &(&'_ str, Vec<&'v str>)| {
            let next = names.clone().filter(|next| !parts.contains(next) && rest.starts_with(next));
            next.map(|next| {
                (&name[name.len() - rest.len() + next.len()..], [&parts[..], &[next]].concat())
            })
            .collect_vec()
        };
        splits = splits.iter().flat_map(longer).collect();
        if let Some(whole) = splits.iter().find(|split| split.0.is_empty()) {
            return Some(whole.1.clone());
        }
    }
    None
}

impl CallRing {
    fn atom(&self, position: usize) -> Atom {
        let var = &self.vars[position];
        let is_held = |name: &Var| {
            self.variables().iter().any(|v| v == name || v.names_within().contains(name))
        };
        match var.nature() {
            Nature::Algebraic if position >= self.variables().len() => Atom::Algebraic,
            Nature::Algebraic | Nature::Transcendental => Atom::Transcendental,
            _ if position < self.variables().len() => Atom::Variable,
            _ if var.arguments().is_none() => Atom::Parameter,
            _ if var.names_within().iter().any(is_held) => Atom::HoldsVariable,
            _ => Atom::Function,
        }
    }

    /// Refuses what is not accepted. In lenient code, functions are indeterminates like any other.
    pub fn admit(&self, accepts: Accepts) -> Result<()> {
        let (count, is_strict) = (self.variables().len(), !self.is_lenient);
        if let Some(field) = self.finite.as_ref().filter(|_| !accepts.finite) {
            return Err(refusal(
                "a coefficient",
                &format!("in {field}"),
                "lmptop turns such numbers into integers",
            ));
        }
        let unknown = "put a rational number or a new indeterminate in its place";
        for (position, var) in self.vars.iter().enumerate() {
            let (is_listed, is_free) =
                (position < count && !self.takes_all, position < count || accepts.parameters);
            let is_refused = !is_free || is_strict && accepts.functions == FunctionAtoms::None;
            let (kind, help) = match self.atom(position) {
                Atom::Transcendental if is_listed && is_strict => {
                    return Err(Fault::needs_but(
                        "variables",
                        format_args!("{} is a constant", shown(var)),
                    ));
                }
                Atom::Variable if self.takes_all && var.arguments().is_some() && is_refused => {
                    ("no polynomial", unknown.into())
                }
                Atom::Transcendental if is_refused => ("a transcendental constant", unknown.into()),
                Atom::Function if is_refused => ("a function, and no polynomial", unknown.into()),
                Atom::HoldsVariable if is_refused || is_strict => (
                    "no polynomial in the variables",
                    "give it a variable of its own, and add its relation to the others".into(),
                ),
                Atom::Algebraic if accepts.roots == Roots::None => {
                    let is_finite = matches!(var.kind(), VarKind::Hidden) && self.finite.is_some();
                    let kind = if is_finite { "in no prime field" } else { "an algebraic number" };
                    (kind, "make it a variable, and add its defining polynomial".into())
                }
                Atom::Parameter => match as_product(var.name(), self.variables())
                    .filter(|_| is_strict && !self.takes_all)
                {
                    Some(parts) => (
                        "no variable",
                        format!(
                            "a product needs `*`, as in {}; a parameter needs another name",
                            parts.join("*")
                        ),
                    ),
                    None if is_free => continue,
                    None => (
                        "a parameter",
                        format!(
                            "list it among the variables; cgs(F,V) gives a basis for each value of {}",
                            var.name()
                        ),
                    ),
                },
                _ => continue,
            };
            return Err(refusal(&shown(var), kind, &help));
        }
        let free = &self.vars
            [if self.takes_all { 0 } else { count }..count + self.scalars.field.parameters()];
        // Modulo a prime a function has no values, and so nothing holds whatever its relations are.
        let functions = if self.characteristic().is_zero() {
            accepts.functions
        } else {
            FunctionAtoms::Independent
        };
        let suspects = free.iter().filter(|var| match functions {
            FunctionAtoms::None | FunctionAtoms::Independent => var.arguments().is_some(),
            FunctionAtoms::IndependentConstants => var.is_constant(),
            FunctionAtoms::Any => false,
        });
        match related(&suspects.cloned().collect_vec(), &self.vars).filter(|_| is_strict) {
            Some(var) => Err(refusal(
                &shown(var),
                "no polynomial, and may obey a relation with the others",
                unknown,
            )),
            None => Ok(()),
        }
    }
}
