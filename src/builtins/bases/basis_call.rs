//! What the Gröbner basis builtins share: their arguments and options.

use std::sync::Arc;

use super::flags::Flags;
use crate::arith::{BigPrimeField, Integers};
use crate::bridge::{Elements, Roots, Vectors};
use crate::builtins::asir::original_trace::in_original_shape;
use crate::builtins::prelude::*;
use crate::context::{Context, Protocol};
use crate::error::Error;
use crate::groebner::{self, Algorithm, Cofactors, Strategy};
use crate::interpreter::OptionGroup;
use crate::poly::{Commutation, Generator};
use crate::route::{self, Basis, Checks, Method, TracePrime, Treatment, basis_by};

pub const HOMO: OptionGroup = &[(
    "homo",
    "1 homogenises on the way, 0 never; by default, a long run over Q in an order that is not graded takes turns with a homogenised one",
)];

/// The options of all `nd_` functions. Those without a meaning only tell the original's engine how to save work.
pub const TUNING: OptionGroup = &[
    ("dp", "1 gives distributed polynomials, or module polynomials"),
    ("nora", "1 skips the final reduction of tails"),
    ("gentrace", "1 gives [basis, history], for nd_btog"),
    (
        "gensyz",
        "1 gives [basis, history, syzygies], with generators of the relations among the basis",
    ),
    ("intersect", "1 keeps the vectors whose first entry is 0"),
    ("splist", "1 gives the pairs that Buchberger's criterion needs, and no basis"),
    ("check_splist", "a list of such pairs, for whether they all reduce to 0"),
    (
        "content",
        "content is removed when the head coefficient has grown by this factor (2); 0 for only at the end",
    ),
    (
        "interreduce",
        "a degree's new elements are inter-reduced after this many (6), except by nd_sba; 0 waits for the degree's end",
    ),
    ("elim", "1 treats parameters and roots as variables of an elimination order"),
    ("explain", "1 narrates a small run: each pair, with its criterion or its remainder"),
    ("gbblock", ""),
    ("trace", ""),
    ("hpdata", ""),
    ("sugarweight", ""),
    ("newelim", ""),
    ("sba_gbinput", ""),
    ("sba_dontsort", ""),
];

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
pub struct BasisCall {
    pub input: Vectors,
    pub ring: CallRing,
    pub generators: Vec<Generator>,
    /// Reports as `dp_gr_print` asks.
    pub context: Context,
    flags: Flags,
}

const WITHOUT_ROOTS: Accepts = Accepts { roots: Roots::None, ..Accepts::ALL };

impl BasisCall {
    pub fn new(
        call: &mut Call,
        input: &Elements,
        vars: &[Var],
        p: &Integer,
        order: &OrderArgument,
    ) -> Result<Self> {
        Self::in_algebra(call, input, vars, p, order, Commutation::default())
    }

    pub fn weyl(
        call: &mut Call,
        input: &Elements,
        vars: &[Var],
        p: &Integer,
        order: &OrderArgument,
    ) -> Result<Self> {
        let algebra = Commutation::weighted_weyl(vars.len(), call.algebra.weights());
        Self::in_algebra(call, input, vars, p, order, algebra)
    }

    fn in_algebra(
        call: &mut Call,
        input: &Elements,
        vars: &[Var],
        p: &Integer,
        order: &OrderArgument,
        algebra: Commutation,
    ) -> Result<Self> {
        let input = input.in_variables(call, vars)?;
        let ring = CallRing::modulo(p, call, vars, &[&input.entries], Accepts::ALL)?.holding(
            call,
            &[&input],
            order,
            algebra,
        )?;
        let (generators, flags) = (ring.import_elements(&input)?, Flags::of(call));
        let mut context = call.context().with_own_statistics();
        if flags.prints() {
            let (console, full) = (call.console().clone(), flags.is_on("Print"));
            let report = move |line: &str| {
                console.note(if full { line } else { line.split(',').next().unwrap_or(line) })
            };
            context = context.with_progress(Some(Arc::new(report)));
        }
        groebner::reset_statistics(&context);
        call.state::<LastRun>().0 = Some(context.clone());
        Ok(Self { input, ring, generators, context, flags })
    }

    fn run(&self, method: &Method, context: &Context) -> crate::error::Result<Basis> {
        let (generators, ring) = (&self.generators, self.ring.engine());
        match self.flags.max_degree() {
            Some(degree) => route::up_to_degree(degree, method, generators, ring, context),
            None => basis_by(method, generators, ring, context),
        }
    }

    /// The basis by this method; none if a named prime is unlucky.
    fn basis(&self, call: &mut Call, method: &Method) -> Result<Option<Basis>> {
        match if call.flag("explain")? {
            self.narrated(call, method)?
        } else {
            self.run(method, &self.context)
        } {
            Err(Error::UnluckyPrime) => Ok(None),
            outcome => Ok(Some(outcome?)),
        }
    }

    /// Computes the basis, and prints the protocol of that.
    fn narrated(&self, call: &mut Call, method: &Method) -> Result<crate::error::Result<Basis>> {
        self.ring.admit(WITHOUT_ROOTS).map_err(|fault| fault.argument(0))?;
        if self.input.rank.is_some() {
            return Err(
                Fault::needs_but("polynomials for explain=1", "these are vectors").argument(0)
            );
        }
        let mut method = method.clone();
        // The same rows are reduced either way, but only thus are their coefficients known at once.
        if let Some(Strategy { algorithm: Algorithm::F4 { crt }, .. }) = &mut method.strategy {
            *crt &= method.trace.is_none();
        }
        let protocol = Arc::new(Protocol::new(self.ring.labels()));
        let basis = self.run(&method, &self.context.with_protocol(protocol.clone()));
        call.write_prose(&protocol.text())?;
        Ok(basis)
    }

    /// The basis as a list of polynomials, or 0.
    pub fn plain(&self, call: &mut Call, method: &Method) -> Result<Value> {
        Ok(match self.basis(call, method)? {
            Some(basis) if self.flags.max_degree().is_some() => {
                Value::list(basis.members.as_slice().iter().map(|f| self.ring.export_element(f)))
            }
            Some(basis) if method.reduced => self.ring.hand_out(call, basis),
            Some(basis) => self.ring.export_basis(basis.members),
            None => Value::ZERO,
        })
    }

    /// The basis under the options of [`TUNING`], or 0.
    pub fn with_options(&self, call: &mut Call, mut method: Method) -> Result<Value> {
        if let Some(answer) = self.on_pairs(call)? {
            return Ok(answer);
        }
        let (has_syzygies, is_distributed, intersects) =
            (call.flag("gensyz")?, call.flag("dp")?, call.flag("intersect")?);
        let traced = has_syzygies || call.flag("gentrace")?;
        method.reduced = traced || method.reduced && !call.flag("nora")?;
        method.treatment = treatment(call)?;
        if call.flag("explain")? || self.flags.prints() {
            // A run that the user watches is a single one.
            method.homogenise.get_or_insert(false);
        }
        let tuning = &mut method.strategy.get_or_insert(Strategy::BUCHBERGER).tuning;
        tuning.inter_reduce_every =
            call.option("interreduce")?.unwrap_or(tuning.inter_reduce_every);
        tuning.content_growth = call.option("content")?.unwrap_or(tuning.content_growth);
        if tuning.content_growth != 0.0 && !(1.0..).contains(&tuning.content_growth) {
            let problem = format!("got {}", tuning.content_growth);
            return Err(Fault::needs_but(
                "0 or a factor of at least 1 as the option content",
                problem,
            ));
        } else if intersects && (self.input.rank.is_none() && !self.generators.is_empty() || traced)
        {
            return Err(Fault::needs_but(
                "vectors and no trace for intersect=1",
                "that intersects a module with its last positions",
            ));
        } else if !(traced || is_distributed || intersects) {
            return self.plain(call, &method);
        }
        let Some(basis) = self.basis(call, &method)? else { return Ok(Value::ZERO) };
        let mut basis = basis.members.into_vec();
        basis.retain(|member| {
            !intersects
                || self.ring.module().is_some_and(|module| module.entries(member)[0].is_zero())
        });
        let export = |f| {
            if is_distributed {
                self.ring.export_distributed(call, f)
            } else {
                Ok(self.ring.export_element(f))
            }
        };
        let mut parts = vec![basis.iter().map(export).collect::<Result<Vec<_>>>()?];
        if !traced {
            return Ok(parts.swap_remove(0).into());
        }
        let Some(history) = self.history(&basis)? else { return Ok(Value::ZERO) };
        parts.push(history);
        if has_syzygies {
            let relations = groebner::syzygies(
                &basis,
                self.ring.engine(),
                &self.context.with_own_statistics(),
            )?;
            parts.push(
                relations
                    .iter()
                    .map(|relation| self.ring.export_cofactors(relation, &[]))
                    .collect(),
            );
        }
        match call.algebra.settings.asir_compatible || has_syzygies && call.follows_original() {
            true => in_original_shape(call, &parts, &self.ring),
            false => Ok(parts.into()),
        }
    }

    /// For `splist=1` the pairs that Buchberger's criterion needs, and for `check_splist` whether some pairs
    /// reduce to zero.
    fn on_pairs(&self, call: &Call) -> Result<Option<Value>> {
        let (generators, ring, context) = (&self.generators, self.ring.engine(), &self.context);
        let listed = call.option::<Vec<Vec<usize>>>("check_splist")?;
        if listed.is_none() && !call.flag("splist")? {
            return Ok(None);
        } else if self.input.rank.is_some() || ring.algebra != Commutation::default() {
            return Err(Fault::needs_but(
                "polynomials that commute for lists of pairs",
                "these are vectors or operators",
            )
            .argument(0));
        }
        let Some(listed) = listed else {
            return Ok(Some(Value::list(
                groebner::necessary_pairs(generators, ring, context)?.into_iter().map(Vec::from),
            )));
        };
        let s_polynomial = |pair: &Vec<usize>| match pair
            .iter()
            .map(|&index| generators.get(index).filter(|f| !f.is_zero()))
            .collect_vec()[..]
        {
            [Some(f), Some(g)] => Ok(ring.s_polynomial(f, g, context)?),
            _ => Err(Fault::needs("pairs as from splist=1", &pair.clone().into())
                .attributed_to("the option check_splist")),
        };
        let differences: Vec<_> = listed.iter().map(s_polynomial).try_collect()?;
        let remainders = groebner::normal_forms(&differences, generators, ring, context)?;
        Ok(Some(remainders.iter().all(|remainder| remainder.0.is_zero()).into()))
    }

    /// The basis, after which `order` is the current one, as the older entry points have it.
    pub fn setting_order(
        &self,
        call: &mut Call,
        method: &Method,
        order: OrderArgument,
    ) -> Result<Value> {
        let basis = self.plain(call, method)?;
        call.algebra.set_order(order.spec);
        Ok(basis)
    }

    /// The reduced form of the generators, which are a basis; with `check`, 0 if they are not.
    pub fn postprocessed(&self, check: bool) -> Result<Value> {
        let ring = self.ring.engine();
        if check && !route::is_groebner_basis(&self.generators, ring, &self.context)? {
            return Ok(Value::ZERO);
        }
        Ok(self.ring.export_basis(route::reduced(&self.generators, ring, &self.context)?))
    }

    /// For each member `g` of the reduced basis, `[d,c0,c1,...]` with `d*g = c0*f0 + c1*f1 + ...`.
    /// None if `basis` is an unchecked candidate from an unlucky prime.
    pub fn history(&self, basis: &[Generator]) -> Result<Option<Vec<Value>>> {
        self.ring.admit(WITHOUT_ROOTS).map_err(|fault| fault.argument(0))?;
        let (ring, context) = (self.ring.engine(), &self.context.with_own_statistics());
        let scales = [vec![Integer::ONE], self.ring.import_vectors(&self.input)?.1].concat();
        let entry = |(Cofactors { element, cofactors }, member): (Cofactors, &Generator)| {
            let divisor = match ring.characteristic() {
                p if p.is_zero() => element.div_exact(member, &Integers, context)?,
                p => element.div_exact(member, &BigPrimeField::new(p.clone()), context)?,
            };
            Ok(divisor.map(|d| self.ring.export_cofactors(&[vec![d], cofactors].concat(), &scales)))
        };
        let lifted = groebner::cofactors(&self.generators, ring, context)?;
        if lifted.len() != basis.len() {
            return Ok(None);
        }
        lifted.into_iter().zip(basis).map(entry).collect()
    }
}
