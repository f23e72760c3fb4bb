//! Lists of segments `[E,N,value]`: making them, and reading them.

use std::ops::Deref;

use itertools::Itertools;

use super::{Accepts, CallRing, Polys};
use crate::interpreter::Argument;
use crate::interpreter::{Call, OptionGroup};
use crate::parametric::{Condition, Region, Segment, Space};
use crate::poly::{Generator, MonomialOrder};
use crate::value::{Fault, Provenance, Result, ResultKind, Value, Var};

/// The options that restrict the parameters.
pub const ASSUMPTIONS: OptionGroup = &[
    ("zero", "a list of conditions on the parameters that are assumed to vanish"),
    (
        "nonzero",
        "a list of conditions of which, as in `N`, not all vanish; for several that must each be non-zero, give their product",
    ),
];

/// The ring of a call whose parameters range over all values.
pub struct CaseRing {
    ring: CallRing,
    pub space: Space,
}

impl Deref for CaseRing {
    type Target = CallRing;

    fn deref(&self) -> &CallRing {
        &self.ring
    }
}

impl CallRing {
    pub fn by_cases(self) -> CaseRing {
        CaseRing { space: Space::of(&self.scalars, &self.method, &self.context), ring: self }
    }
}

impl CaseRing {
    /// The ring of `f` in `vars`, and the region that the [`ASSUMPTIONS`] leave.
    pub fn assuming(
        call: &Call,
        f: &Polys,
        vars: &[Var],
        order: MonomialOrder,
    ) -> Result<(Self, Region)> {
        let option = |name| {
            call.option(name)
                .map(|given| given.unwrap_or(Polys { items: Vec::new(), position: usize::MAX }))
        };
        let (zero, nonzero) = (option("zero")?, option("nonzero")?);
        let ring = CallRing::of(call, vars, &[f, &zero, &nonzero], Accepts::NAMES)?
            .with_order(order)
            .by_cases();
        let region = Region::assuming(
            &ring.import_conditions(&zero)?,
            &ring.import_conditions(&nonzero)?,
            &ring.space,
        )?;
        Ok((ring, region))
    }
    /// Refuses polynomials in which a main variable occurs.
    pub fn import_conditions(&self, input: &Polys) -> Result<Vec<Condition>> {
        let condition = |f: Generator| {
            self.scalars.as_coefficient(&f).ok_or_else(|| {
                let problem = format!("{} holds a main variable", self.export(f).abbreviated());
                Fault::needs_but("conditions on the parameters alone", problem)
                    .argument(input.position)
            })
        };
        self.import(input)?.into_iter().map(condition).collect()
    }

    /// The polynomials without those that the relations among the algebraic numbers make zero.
    pub fn export_members(&self, polynomials: Vec<Generator>) -> Result<Value> {
        if self.roots().is_empty() {
            return Ok(self.export_all(polynomials));
        }
        let normal = |f: Generator| {
            self.scalars.unit_normal(
                &self.scalars.reduced(f.into(), &self.context)?.numerator,
                &self.context,
            )
        };
        let members: Vec<_> = polynomials.into_iter().map(normal).try_collect()?;
        Ok(self.export_all(members.into_iter().filter(|f| !f.is_zero()).unique()))
    }

    pub fn export_conditions(&self, conditions: &[Condition]) -> Result<Value> {
        self.export_members(conditions.iter().map(|c| self.scalars.lifted(c)).collect())
    }

    /// Each segment knows this ring.
    pub fn export_segments<T>(
        &self,
        kind: ResultKind,
        segments: Vec<Segment<T>>,
        export: impl Fn(T) -> Result<Value>,
    ) -> Result<Vec<Value>> {
        let segment = |Segment { zero, nonzero, value }| {
            let parts =
                [self.export_conditions(&zero)?, self.export_conditions(&nonzero)?, export(value)?];
            Ok(self.known_as(kind, parts))
        };
        segments.into_iter().map(segment).collect()
    }
}

/// A segment that a script hands in.
pub struct ScriptSegment {
    pub zero: Polys,
    pub nonzero: Polys,
    pub value: Value,
    pub provenance: Option<std::rc::Rc<Provenance>>,
}

impl Argument for ScriptSegment {
    fn from_value(given: &Value, position: usize) -> Result<Self> {
        let parts = given.items().and_then(|items| <[Value; 3]>::try_from(items).ok());
        let [zero, nonzero, value] =
            parts.ok_or_else(|| Fault::needs("a segment [E,N,G]", given))?;
        let side = |side| Polys::from_value(side, position);
        Ok(Self {
            zero: side(&zero)?,
            nonzero: side(&nonzero)?,
            value,
            provenance: given.provenance(),
        })
    }
}
