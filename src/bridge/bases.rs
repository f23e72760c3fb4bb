//! The bases that the session hands out, and what it remembers of them.

use std::rc::{Rc, Weak};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{CallRing, Polys};
use crate::groebner::{Compact, Members};
use crate::ideal::Ideal;
use crate::interpreter::Call;
use crate::poly::Ring;
use crate::route::{Basis, Step};
use crate::value::{Fault, List, Polynomial, Provenance, Result, ResultKind, Value, Var};

/// What is known of a list of polynomials that was handed out as a reduced and proved basis.
struct KnownBasis {
    members: Vec<Weak<Polynomial>>,
    vars: Vec<Var>,
    ring: Ring,
    steps: Vec<Step>,
    /// It lasts while some member has not been read.
    compact: Option<std::sync::Weak<Compact>>,
}

/// By the address of the first member. The table only saves time.
#[derive(Default)]
struct KnownBases(FxHashMap<*const Polynomial, KnownBasis>);

impl CallRing {
    /// How a reader is to see the polynomials of this ring.
    pub fn layout(&self) -> crate::value::TermLayout {
        crate::value::TermLayout {
            vars: self.variables().to_vec(),
            order: self.scalars.order.clone(),
        }
    }

    /// The members of a basis, each divided by its leading coefficient.
    pub fn export_monic(&self, call: &Call, members: &Members) -> Result<Value> {
        let (field, scalar) = (self.fractions(), |f| {
            self.module().map_or(Clone::clone(&f), |module| module.scalar(&f))
        });
        let monic = |member: &crate::poly::Generator| {
            let lead = field.embed(scalar(self.engine().head_coefficient(member)));
            let divided = |f| self.export_fraction(call, field.div(&field.embed(f), &lead)?);
            match self.module() {
                Some(module) => module
                    .entries(member)
                    .into_iter()
                    .map(divided)
                    .collect::<Result<Vec<_>>>()
                    .map(Value::from),
                None => divided(member.clone()),
            }
        };
        let members = members.as_slice().iter().map(monic).collect::<Result<Vec<_>>>()?;
        Ok(if self.module.is_some() {
            members.into()
        } else {
            self.known_as(ResultKind::Basis, members)
        })
    }

    /// A list that knows that it is a result of this kind, in this ring.
    pub(super) fn known_as(
        &self,
        kind: ResultKind,
        items: impl IntoIterator<Item = Value>,
    ) -> Value {
        let (order, characteristic) = (self.scalars.order.clone(), self.characteristic().clone());
        let provenance =
            Provenance { kind, vars: self.variables().to_vec(), order, characteristic };
        List::from_iter(items).known_as(Rc::new(provenance)).into()
    }

    /// The members of a basis. Compact ones are unpacked only when they are read.
    pub fn export_basis(&self, members: Members) -> Value {
        if self.module.is_some() {
            return Value::list(
                members.as_slice().iter().map(|member| self.export_element(member)),
            );
        }
        let Some(compact) =
            members.compact().filter(|_| self.finite.is_none() && self.roots().is_empty())
        else {
            return self.known_as(
                ResultKind::Basis,
                members.into_vec().into_iter().map(|f| self.export(f)),
            );
        };
        let deferred = |member| {
            let source = compact.clone();
            Polynomial::deferred(&self.vars, compact.variables(member), move || {
                source.member(member)
            })
            .into()
        };
        self.known_as(ResultKind::Basis, (0..compact.len()).map(deferred))
    }

    pub fn export_ideal(&self, ideal: Ideal) -> Value {
        self.export_basis(ideal.into_basis().into())
    }

    /// As [`Self::export_basis`], for a reduced basis. If that is proved, [`Self::recall`] will know it.
    pub fn hand_out(&self, call: &mut Call, basis: Basis) -> Value {
        let (is_proved, compact) = (basis.is_proved(), basis.members.compact().map(Arc::downgrade));
        let list = self.export_basis(basis.members);
        let weak = |item: &Value| {
            if let Value::Polynomial(f) = item { Some(Rc::downgrade(f)) } else { None }
        };
        let members: Option<Vec<_>> = list.items().iter().flatten().map(weak).collect();
        if let Some(members) = members.filter(|members| is_proved && !members.is_empty()) {
            let known = &mut call.state::<KnownBases>().0;
            if known.len() == known.capacity() {
                known.retain(|_, known| known.members.iter().all(|f| f.strong_count() > 0));
                known.reserve(known.len());
            }
            let vars = self.vars.clone();
            known.insert(
                members[0].as_ptr(),
                KnownBasis { members, vars, ring: basis.ring, steps: basis.steps, compact },
            );
        }
        list
    }

    /// The basis that `input` is, if it was handed out as one of this very ring.
    pub fn recall(&self, call: &mut Call, input: &Polys) -> Result<Option<Basis>> {
        let addresses = || input.items.iter().map(Rc::as_ptr);
        let fits = |known: &&KnownBasis| {
            known.members.iter().map(Weak::as_ptr).eq(addresses())
                && known.vars == self.vars
                && known.ring == *self.engine()
        };
        let known = &call.state::<KnownBases>().0;
        let Some(known) = addresses().next().and_then(|first| known.get(&first)).filter(fits)
        else {
            return Ok(None);
        };
        let members = match known.compact.as_ref().and_then(std::sync::Weak::upgrade) {
            Some(compact) => compact.into(),
            None => self.import(input)?.into(),
        };
        Ok(Some(Basis { ring: self.scalars.clone(), members, steps: known.steps.clone() }))
    }

    /// The reduced form of what the caller says is a Gröbner basis. That is tested, unless it is recalled.
    pub fn import_basis(&self, call: &mut Call, input: &Polys) -> Result<Basis> {
        let basis = match self.recall(call, input)? {
            None => Basis::tested(&self.import(input)?, &self.scalars, &self.context)?,
            known => known,
        };
        basis.ok_or_else(|| {
            let problem =
                format!("these polynomials are not one over {}", self.scalars.field.prime_field());
            Fault::needs_but("a Gröbner basis for the given variables and order", problem)
                .help("compute one first, with groebner(F,V|order=O)")
                .argument(input.position)
        })
    }
}
