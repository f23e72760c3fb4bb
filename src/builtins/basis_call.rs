//! What the Gröbner basis builtins share: their arguments, options and switches.

use std::sync::Arc;

use super::ideals::ADD_DEFINITIONS;
use super::prelude::*;
use super::setting::Setting;
use crate::arith::{BigPrimeField, Integers};
use crate::context::Context;
use crate::error::Error;
use crate::groebner::{self, Algorithm, Cofactors, Strategy};
use crate::poly::Generator;
use crate::route::{Basis, Checks, Method, TracePrime, Treatment, basis_by};

/// The switches of `dp_gr_flags`.
pub struct Flags(Vec<(String, Value)>);

impl Default for Flags {
    fn default() -> Self {
        let names = ["Print", "PrintShort", "NoSugar", "Top", "NoRA", "NoGC", "NoMC"];
        Self(names.map(|name| (name.to_owned(), Value::ZERO)).into())
    }
}

impl Flags {
    /// Those that work here, and those that only tune the original's engine.
    pub fn harmless() -> impl Iterator<Item = &'static str> {
        "Print PrintShort NoSugar Top NoRA NoGC NoMC MaxDeg NoCriB NoGCD Reverse Multiple DP_Multiple \
         Stat ShowMag Demand Dist InterReduce OXCheck"
            .split(' ')
    }

    fn max_degree(&self) -> Option<u64> {
        let bound = self.0.iter().find(|flag| flag.0 == "MaxDeg")?;
        usize::from_value(&bound.1, 0).ok().filter(|&degree| degree > 0).map(|degree| degree as u64)
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.0.iter().any(|(known, value)| known == name && !value.is_zero())
    }

    pub fn set(&mut self, name: &str, value: Value) {
        match self.0.iter_mut().find(|(known, _)| known == name) {
            Some(flag) => flag.1 = value,
            None => self.0.push((name.to_owned(), value)),
        }
    }

    pub fn to_list(&self) -> Value {
        Value::list(
            self.0
                .iter()
                .flat_map(|(name, value)| [name.clone().into(), value.clone()])
                .collect_vec(),
        )
    }
}

/// The algorithm as the switches have it.
pub fn switched(call: &mut Call, algorithm: Algorithm) -> Method {
    let flags = call.state::<Flags>();
    let checks = Checks { pairs: !flags.is_on("NoGC"), generators: !flags.is_on("NoMC") };
    let (sugar, tails, reduced) =
        (!flags.is_on("NoSugar"), !flags.is_on("Top"), !flags.is_on("NoRA"));
    Method {
        checks,
        reduced,
        ..Method::named(Strategy { sugar, tails, ..Strategy::new(algorithm) })
    }
}

/// The treatment of parameters and roots that the option `elim` asks for.
pub fn treatment(call: &Call) -> Result<Treatment> {
    Ok(match call.option("elim")? {
        None => Treatment::Automatic,
        Some(true) => Treatment::AsVariables,
        Some(false) => Treatment::AsCoefficients,
    })
}

/// The modulus of a trace algorithm: 0, 1 or a prime, or minus one of these.
pub struct TraceModulus(Integer);

impl Argument for TraceModulus {
    fn from_value(value: &Value, position: usize) -> Result<Self> {
        let modulus = value
            .as_integer()
            .ok_or_else(|| Fault::needs("1, -1, a prime or minus a prime", value))?;
        if modulus.bits() > 1 {
            Prime::from_value(&modulus.abs().into(), position)?;
        }
        Ok(Self(modulus))
    }
}

impl TraceModulus {
    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    pub fn applied_to(&self, method: Method) -> Method {
        let trace =
            if self.0.bits() > 1 { TracePrime::Only(self.0.abs()) } else { TracePrime::Any };
        let checks = if self.0.is_negative() { Checks::NONE } else { method.checks };
        Method { trace: Some(trace), checks, ..method }
    }
}

/// The context of the last basis function, which holds its counters.
#[derive(Default)]
pub struct LastRun(pub Option<Context>);

/// The arguments of a basis function in the engine's terms. Making one resets the counters.
pub struct BasisCall<'a> {
    input: &'a Polys,
    pub setting: Setting,
    pub generators: Vec<Generator>,
    /// Reports as `dp_gr_print` asks.
    pub context: Context,
    /// As the flag `MaxDeg` has it.
    max_degree: Option<u64>,
}

impl<'a> BasisCall<'a> {
    pub fn new(
        call: &mut Call,
        input: &'a Polys,
        vars: &VarList,
        p: &Integer,
        order: &Order,
    ) -> Result<Self> {
        let setting = Setting::new(call, vars, &[input], p, order.resolve(call, vars.len())?)?;
        let generators = setting.import(call, input)?;
        let flags = call.state::<Flags>();
        let (full, brief) = (flags.is_on("Print"), flags.is_on("PrintShort"));
        let mut context = call.context().with_own_statistics();
        if full || brief {
            let console = call.console().clone();
            let report = move |line: &str| {
                console.note(if full { line } else { line.split(',').next().unwrap_or(line) })
            };
            context = context.with_progress(Some(Arc::new(report)));
        }
        groebner::reset_statistics(&context);
        call.state::<LastRun>().0 = Some(context.clone());
        Ok(Self {
            input,
            setting,
            generators,
            context,
            max_degree: call.state::<Flags>().max_degree(),
        })
    }

    /// None if a named prime is unlucky.
    fn basis(&self, call: &Call, method: &Method) -> Result<Option<Basis>> {
        let (generators, ring, context) = (&self.generators, &self.setting.ring, &self.context);
        let outcome = match self.max_degree {
            Some(degree) => crate::route::up_to_degree(degree, method, generators, ring, context),
            None => basis_by(method, generators, ring, context),
        };
        match outcome {
            Err(Error::UnluckyPrime) => Ok(None),
            outcome => outcome.map(Some).map_err(|error| self.setting.explain(call, error)),
        }
    }

    /// The basis as a list of polynomials, or 0.
    pub fn plain(&self, call: &mut Call, method: &Method) -> Result<Value> {
        Ok(match self.basis(call, method)? {
            Some(basis) if method.reduced => self.setting.hand_out(call, basis),
            Some(basis) => self.setting.export(basis.members),
            None => Value::ZERO,
        })
    }

    /// The basis under the options that all `nd_` functions have, or 0.
    pub fn with_options(&self, call: &mut Call, mut method: Method) -> Result<Value> {
        let traced = call.flag("gentrace");
        method.reduced = traced || method.reduced && !call.flag("nora");
        method.treatment = treatment(call)?;
        let tuning = &mut method.strategy.get_or_insert(Strategy::BUCHBERGER).tuning;
        tuning.inter_reduce_every =
            call.option("interreduce")?.unwrap_or(tuning.inter_reduce_every);
        tuning.content_growth = call.option("content")?.unwrap_or(tuning.content_growth);
        if tuning.content_growth != 0.0 && !(1.0..).contains(&tuning.content_growth) {
            return Err(Fault::needs_but(
                "0 or a factor of at least 1 as the option content",
                format_args!("got {}", tuning.content_growth),
            ));
        }
        if !traced && !call.flag("dp") {
            return self.plain(call, &method);
        }
        let Some(basis) = self.basis(call, &method)? else { return Ok(Value::ZERO) };
        let basis = basis.members.into_vec();
        let history = if traced { self.history(call, &basis)? } else { None };
        if traced && history.is_none() {
            return Ok(Value::ZERO);
        }
        let export = |f| match call.flag("dp") {
            true => self.setting.layout.export_distributed(call, f, &self.setting.ring.order),
            false => self.setting.layout.export(f),
        };
        let basis = Value::list(basis.into_iter().map(export));
        Ok(history.map_or(basis.clone(), |history| Value::list([basis, history])))
    }

    /// For each member `g` of the reduced basis, `[d,c0,c1,...]` with `d*g = c0*f0 + c1*f1 + ...`.
    /// None if `basis` is an unchecked candidate from an unlucky prime.
    fn history(&self, call: &Call, basis: &[Generator]) -> Result<Option<Value>> {
        if self.setting.layout.roots > 0 {
            let fault = Fault::needs_but(
                "coefficients without roots for gentrace=1",
                "they hold algebraic numbers",
            );
            return Err(fault.help(ADD_DEFINITIONS));
        }
        let (p, context) =
            (self.setting.ring.characteristic(), &self.context.with_own_statistics());
        let denominators = self
            .setting
            .layout
            .import_exact(call, self.input)?
            .into_iter()
            .map(|(_, denominator)| denominator);
        let scales = denominators
            .map(|denominator| if p.is_zero() { denominator } else { Integer::ONE })
            .collect_vec();
        let entry = |(Cofactors { element, cofactors }, member): (Cofactors, &Generator)| {
            let divisor = match p.is_zero() {
                true => element.div_exact(member, &Integers, context)?,
                false => element.div_exact(member, &BigPrimeField::new(p.clone()), context)?,
            };
            let cofactors = cofactors
                .iter()
                .zip(&scales)
                .map(|(cofactor, scale)| cofactor.scale(scale, &Integers));
            Ok(divisor.map(|d| self.setting.layout.export_all(std::iter::once(d).chain(cofactors))))
        };
        let lifted = groebner::cofactors(&self.generators, &self.setting.ring, context)?;
        if lifted.len() != basis.len() {
            return Ok(None);
        }
        let entries: Option<Vec<Value>> =
            lifted.into_iter().zip(basis).map(entry).collect::<Result<_>>()?;
        Ok(entries.map(Value::from))
    }
}
