//! The types of the arguments that go through the door.

use std::ops::Deref;
use std::rc::Rc;

use itertools::Itertools;

use crate::arith::{Integer, check_prime, next_prime};
use crate::error::Error;
use crate::interpreter::{Argument, Call, Fault, Result, Role};
use crate::poly::{MonomialOrder, PositionOrder};
use crate::value::{OrderSpec, Polynomial, Value, Var};

/// A list or vector of polynomials, numbers and equations; or equations on their own.
pub struct Polys {
    pub items: Vec<Rc<Polynomial>>,
    /// Which argument it was, for errors that are found later.
    pub position: usize,
}

impl Polys {
    pub fn new(items: impl IntoIterator<Item: Into<Rc<Polynomial>>>, position: usize) -> Self {
        Self { items: items.into_iter().map(Into::into).collect(), position }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Polynomial> {
        self.items.iter().map(|f| &**f)
    }

    /// How likely it is the cause of a refusal: most with functions or unusual numbers, less with names outside `vars`.
    pub(super) fn oddity(&self, vars: &[Var]) -> (bool, bool) {
        let has =
            |is_odd: &dyn Fn(&Var) -> bool| self.iter().flat_map(Polynomial::vars).any(is_odd);
        let has_numbers = self.iter().any(|f| !f.general_coefficients().is_empty());
        (has_numbers || has(&|var| var.arguments().is_some()), has(&|var| !vars.contains(var)))
    }
}

impl Argument for Polys {
    const ROLE: Role = Role::Generators;

    fn from_value(value: &Value, position: usize) -> Result<Self> {
        let wanted = "a list of polynomials";
        let given = value.items().or_else(|| value.as_formula().map(|_| vec![value.clone()]));
        let mut items = Vec::new();
        for (index, item) in given.ok_or_else(|| Fault::needs(wanted, value))?.iter().enumerate() {
            let wrong = || {
                let fault =
                    Fault::needs_but(wanted, format_args!("item {index} is {}", item.describe()));
                let help =
                    "only equations of polynomials are generators; solve takes other formulas";
                if item.as_formula().is_some() { fault.help(help) } else { fault }
            };
            let sides = item.as_formula().and_then(|formula| formula.equations());
            for side in sides.as_deref().unwrap_or(std::slice::from_ref(item)) {
                items.push(side.as_polynomial().ok_or_else(wrong)?);
            }
        }
        Ok(Self { items, position })
    }
}

/// One polynomial or number, as a list of one.
pub struct OnePoly(pub Polys);

impl Argument for OnePoly {
    const ROLE: Role = Role::Operand;
    fn from_value(value: &Value, position: usize) -> Result<Self> {
        let side = value.as_formula().and_then(|f| f.equations()?.into_iter().exactly_one().ok());
        let f = Argument::from_value(side.as_ref().unwrap_or(value), position)?;
        Ok(Self(Polys { items: vec![f], position }))
    }
}

/// Whether to homogenise on the way.
pub struct Homogenise(pub bool);

impl Argument for Homogenise {
    const ROLE: Role = Role::Homogenisation;

    fn from_value(value: &Value, position: usize) -> Result<Self> {
        bool::from_value(value, position).map(Self)
    }
}

/// A list or vector of distinct indeterminates.
pub struct VarList(pub Vec<Var>);

impl Argument for VarList {
    const ROLE: Role = Role::Variables;

    fn from_value(value: &Value, _: usize) -> Result<Self> {
        let wanted = "a list of distinct indeterminates";
        let items = value.items().ok_or_else(|| Fault::needs(wanted, value))?;
        let convert = |(index, item): (usize, &Value)| {
            item.as_var().ok_or_else(|| {
                let fault = Fault::needs_but(wanted, format_args!("item {index} is {}", item.describe()));
                let help = "a capitalised name is a variable, 0 until it is set; indeterminates are lower-case";
                if item.is_zero() { fault.help(help) } else { fault }
            })
        };
        let vars: Vec<Var> = items.iter().enumerate().map(convert).try_collect()?;
        if let Some((var, _)) = vars.iter().sorted().tuple_windows().find(|(a, b)| a == b) {
            let name = Value::from(var.clone()).abbreviated();
            return Err(Fault::needs_but(wanted, format_args!("{name} is repeated")));
        }
        Ok(Self(vars))
    }
}

/// A monomial order: 0, 1, 2, blocks or a matrix.
pub struct OrderArgument {
    pub spec: OrderSpec,
    pub position: usize,
}

impl Argument for OrderArgument {
    const ROLE: Role = Role::Order;
    fn from_value(value: &Value, position: usize) -> Result<Self> {
        Ok(Self { spec: OrderSpec::parse(value)?, position })
    }
}

impl OrderArgument {
    /// For builtins whose order is optional.
    pub const GREVLEX: Self = Self { spec: OrderSpec::GREVLEX, position: usize::MAX };

    /// The order on `nvars` variables, under the weights of `dp_set_weight`.
    pub fn resolve(&self, call: &Call, nvars: usize) -> Result<MonomialOrder> {
        if let OrderSpec::Module(..) = self.spec {
            let fault = Fault::needs_but("a monomial order", "got an order on a module");
            return Err(fault.help("blocks are written [[0,2],[2,1]]").argument(self.position));
        }
        Ok(self.resolve_module(call, nvars)?.0)
    }

    /// The orders on the monomials and on the positions of a free module.
    pub fn resolve_module(
        &self,
        call: &Call,
        nvars: usize,
    ) -> Result<(MonomialOrder, PositionOrder)> {
        let both = || {
            Ok((
                call.algebra.settings.orders().resolve(&self.spec, nvars)?,
                self.spec.positions(nvars)?,
            ))
        };
        both().map_err(|fault: Fault| fault.argument(self.position))
    }
}

/// 0 or a prime.
#[derive(Default)]
pub struct Characteristic(pub Integer);

/// A prime of any size.
pub struct Prime(pub Integer);

impl Argument for Characteristic {
    const ROLE: Role = Role::Characteristic;
    fn from_value(value: &Value, _: usize) -> Result<Self> {
        if value.is_zero() {
            return Ok(Self(Integer::ZERO));
        }
        prime(value, "0 or a prime as its characteristic", "; use 0 to compute over the rationals")
            .map(Self)
    }
}

impl Argument for Prime {
    const ROLE: Role = Role::Characteristic;
    fn from_value(value: &Value, _: usize) -> Result<Self> {
        prime(value, "a prime", "").map(Self)
    }
}

fn prime(value: &Value, wanted: &str, more_help: &str) -> Result<Integer> {
    let n = value
        .as_integer()
        .filter(|n| *n > Integer::ONE)
        .ok_or_else(|| Fault::needs(wanted, value))?;
    let Err(Error::CompositeModulus { factor, .. }) = check_prime(&n) else { return Ok(n) };
    let cause = factor.map_or("composite".into(), |factor| format!("divisible by {factor}"));
    let fault = Fault::needs_but(wanted, format_args!("{} is {cause}", value.abbreviated()));
    if n.bits() > 256 {
        return Err(fault);
    }
    Err(fault.help(format!("the next prime is {}{more_help}", next_prime(&n))))
}

macro_rules! dereference {
    ($($wrapper:ty => $content:ty),*) => {$(
        impl Deref for $wrapper {
            type Target = $content;

            fn deref(&self) -> &$content {
                &self.0
            }
        }
    )*};
}

dereference!(OnePoly => Polys, VarList => [Var], Characteristic => Integer, Prime => Integer);
