//! What the Gröbner basis builtins share: their arguments, options and switches.

use std::sync::Arc;

use super::ideals::ADD_DEFINITIONS;
use super::prelude::*;
use super::roots::NamedField;
use crate::arith::{BigPrimeField, Integers};
use crate::context::Context;
use crate::error::Error;
use crate::groebner::{
    self, Algorithm, Ambient, Checks, Cofactors, Compact, Method, Route, TracePrime,
};
use crate::poly::Poly;

/// The switches of `dp_gr_flags`.
pub struct Flags(Vec<(String, Value)>);

impl Default for Flags {
    fn default() -> Self {
        let names = ["Print", "PrintShort", "NoSugar", "Top", "NoRA", "NoGC", "NoMC"];
        Self(names.map(|name| (name.to_owned(), Value::ZERO)).into())
    }
}

impl Flags {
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
    let checks =
        Checks { pairs: !flags.is_on("NoGC"), generators: !flags.is_on("NoMC"), ..Checks::ALL };
    let (sugar, tails, reduced) =
        (!flags.is_on("NoSugar"), !flags.is_on("Top"), !flags.is_on("NoRA"));
    Method { checks, sugar, tails, reduced, ..Method::new(algorithm) }
}

/// The route that the option `elim` asks for.
pub fn route(call: &Call) -> Result<Route> {
    Ok(call
        .option("elim")?
        .map_or(Route::Automatic, |elim| if elim { Route::Elimination } else { Route::Direct }))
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
        let checks = if self.0.is_negative() { Checks::MEMBERSHIP } else { method.checks };
        Method { trace, checks, ..method }
    }
}

/// The context of the last basis function, which holds its counters.
#[derive(Default)]
pub struct LastRun(pub Option<Context>);

/// Whether a defining polynomial has a lower degree modulo `p`.
fn loses_degree(f: &Poly<Integer>, p: &Integer) -> bool {
    let lower = |root| f.embed(&BigPrimeField::new(p.clone())).degree(root) < f.degree(root);
    !p.is_zero() && f.main_variable().is_some_and(lower)
}

/// The arguments of a basis function in the engine's terms. Making one resets the counters.
pub struct BasisCall<'a> {
    input: &'a Polys,
    pub layout: Layout,
    pub generators: Vec<Poly<Integer>>,
    pub ambient: Ambient,
    /// Reports as `dp_gr_print` asks.
    pub context: Context,
}

impl<'a> BasisCall<'a> {
    pub fn new(
        call: &mut Call,
        input: &'a Polys,
        vars: &VarList,
        p: &Integer,
        order: &Order,
    ) -> Result<Self> {
        let (layout, order) = (Layout::new(call, vars, &[input]), order.resolve(call, vars.len())?);
        let generators = layout.import(call, input, p)?;
        let ambient =
            Ambient { order, characteristic: p.clone(), roots: layout.defining_polynomials(call)? };
        if let Some(root) = ambient.roots.iter().find(|f| loses_degree(f, p)) {
            let root = layout.export(Poly::variable(
                root.nvars(),
                root.main_variable().unwrap_or(0),
                &Integers,
            ));
            let problem =
                format!("{p} divides the leading coefficient of that of {}", root.abbreviated());
            let wanted = format!("defining polynomials that keep their degree modulo {p}");
            return Err(Fault::needs_but(&wanted, problem).help("choose another prime"));
        }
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
        Ok(Self { input, layout, generators, ambient, context })
    }

    /// None if a named prime is unlucky.
    fn basis(&self, method: &Method) -> Result<Option<Vec<Poly<Integer>>>> {
        match groebner::basis_by(method, &self.generators, &self.ambient, &self.context) {
            Err(Error::UnluckyPrime) => Ok(None),
            outcome => outcome.map(Some).map_err(|error| self.explain(error)),
        }
    }

    /// Names the defining polynomial, if the error is that one is reducible.
    pub fn explain(&self, error: Error) -> Fault {
        if error != Error::NotAField {
            return error.into();
        }
        NamedField::new(&self.layout.vars, &self.ambient.roots, &self.context).map_or_else(
            |fault| fault,
            |field| field.explain_zero_divisor(&self.ambient.characteristic, &self.context),
        )
    }

    /// The basis as a list of polynomials, or 0.
    pub fn plain(&self, method: &Method) -> Result<Value> {
        if matches!(
            method,
            Method { algorithm: Algorithm::F4 { .. }, homogenise: false, reduced: true, .. }
        ) && let Some(basis) =
            groebner::compact_f4(&self.generators, &self.ambient, &self.context)?
        {
            return Ok(Value::list(basis.into_iter().map(|member| self.export_compact(member))));
        }
        Ok(self.basis(method)?.map(|basis| self.layout.export_all(basis)).into())
    }

    fn export_compact(&self, member: Compact) -> Value {
        let used = (0..self.layout.nvars()).filter(|&variable| member.involves(variable)).collect();
        Polynomial::deferred(&self.layout.vars, used, || member.into_poly()).into()
    }

    /// The basis under the options that all `nd_` functions have, or 0.
    pub fn with_options(&self, call: &Call, mut method: Method) -> Result<Value> {
        let traced = call.flag("gentrace");
        method.reduced = traced || method.reduced && !call.flag("nora");
        method.route = route(call)?;
        let tuning = &mut method.tuning;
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
            return self.plain(&method);
        }
        let Some(basis) = self.basis(&method)? else { return Ok(Value::ZERO) };
        let history = if traced { self.history(call, &basis)? } else { None };
        if traced && history.is_none() {
            return Ok(Value::ZERO);
        }
        let export = |f| match call.flag("dp") {
            true => self.layout.export_distributed(call, f, &self.ambient.order),
            false => self.layout.export(f),
        };
        let basis = Value::list(basis.into_iter().map(export));
        Ok(history.map_or(basis.clone(), |history| Value::list([basis, history])))
    }

    /// For each member `g` of the reduced basis, `[d,c0,c1,...]` with `d*g = c0*f0 + c1*f1 + ...`.
    /// None if `basis` is an unchecked candidate from an unlucky prime.
    fn history(&self, call: &Call, basis: &[Poly<Integer>]) -> Result<Option<Value>> {
        if self.layout.roots > 0 {
            let fault = Fault::needs_but(
                "coefficients without roots for gentrace=1",
                "they hold algebraic numbers",
            );
            return Err(fault.help(ADD_DEFINITIONS));
        }
        let (p, context) = (&self.ambient.characteristic, &self.context.with_own_statistics());
        let denominators = self
            .layout
            .import_exact(call, self.input)?
            .into_iter()
            .map(|(_, denominator)| denominator);
        let scales = denominators
            .map(|denominator| if p.is_zero() { denominator } else { Integer::ONE })
            .collect_vec();
        let entry = |(Cofactors { element, cofactors }, member): (Cofactors, &Poly<Integer>)| {
            let divisor = match p.is_zero() {
                true => element.div_exact(member, &Integers, context)?,
                false => element.div_exact(member, &BigPrimeField::new(p.clone()), context)?,
            };
            let cofactors = cofactors
                .iter()
                .zip(&scales)
                .map(|(cofactor, scale)| cofactor.scale(scale, &Integers));
            Ok(divisor.map(|d| self.layout.export_all(std::iter::once(d).chain(cofactors))))
        };
        let lifted = groebner::cofactors(&self.generators, &self.ambient, context)?;
        if lifted.len() != basis.len() {
            return Ok(None);
        }
        let entries: Option<Vec<Value>> =
            lifted.into_iter().zip(basis).map(entry).collect::<Result<_>>()?;
        Ok(entries.map(Value::from))
    }
}
