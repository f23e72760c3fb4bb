//! Puts a run into words: each pair, with its criterion or its remainder.
//!
//! Without a protocol in the context, every method returns at once. The criteria stay unaware of it:
//! what they have dropped is read off the queue before and after an update.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::basis::{Element, PartialBasis};
use super::convert::export;
use super::f4::{Elimination, MatrixSize};
use super::pairs::{Pair, Pairs};
use crate::context::{Context, Protocol};
use crate::error::Result;
use crate::poly::{monomial_text, sum_text};

/// A longer polynomial is cut short.
const MOST_TERMS: usize = 8;

pub struct Narrator<'a> {
    context: &'a Context,
    variables: Vec<String>,
    /// The generators are `f1`, `f2`, …, and the remainders `g1`, `g2`, ….
    names: FxHashMap<Element, String>,
    generators: usize,
}

impl<'a> Narrator<'a> {
    /// Introduces the elements of `basis` as the generators.
    pub fn new(
        basis: &PartialBasis,
        source: &dyn Elimination,
        context: &'a Context,
    ) -> Result<Self> {
        let mut narrator = Self {
            context,
            variables: Vec::new(),
            names: FxHashMap::default(),
            generators: basis.shapes.len(),
        };
        let Some(protocol) = narrator.protocol() else { return Ok(narrator) };
        narrator.variables = protocol.names.clone();
        let mut opening = "generators, each up to a factor:".to_owned();
        let first =
            export(basis, &[0][..narrator.generators.min(1)], |e| source.coefficients(e), context)?;
        if first.iter().any(|f| f.nvars() > protocol.names.len()) {
            let name = (1..)
                .map(|length| "h".repeat(length))
                .find(|name| !protocol.names.contains(name))
                .unwrap_or_default();
            opening = format!("generators, homogenised with {name}, each up to a factor:");
            narrator.variables.insert(basis.layout().nvars() - 1, name);
        }
        protocol.tell(opening);
        for element in basis.elements() {
            narrator.names.insert(element, format!("f{}", element + 1));
            protocol.tell(format!(
                "  f{} = {}",
                element + 1,
                narrator.polynomial(basis, source, element)?
            ));
        }
        Ok(narrator)
    }

    fn protocol(&self) -> Option<&'a Protocol> {
        self.context.protocol().filter(|protocol| protocol.has_room())
    }

    /// Tells a line, which is only made if somebody listens.
    #[inline]
    pub fn tell(&self, line: impl FnOnce(&Self) -> String) {
        if let Some(protocol) = self.protocol() {
            protocol.tell(line(self));
        }
    }

    pub fn name(&self, element: Element) -> &str {
        self.names.get(&element).map_or("", String::as_str)
    }

    pub fn monomial(&self, basis: &PartialBasis, monomial: &[u64]) -> String {
        let exponents =
            basis.layout().exponents(monomial).map(|e| e.try_into().unwrap_or(u32::MAX));
        monomial_text(&self.variables, &exponents.collect_vec())
    }

    fn polynomial(
        &self,
        basis: &PartialBasis,
        source: &dyn Elimination,
        element: Element,
    ) -> Result<String> {
        let f = export(basis, &[element], |e| source.coefficients(e), self.context)?.swap_remove(0);
        let start =
            sum_text(f.term_texts(&self.variables, basis.layout().order()).take(MOST_TERMS));
        Ok(if f.len() > MOST_TERMS { format!("{start}+... ({} terms)", f.len()) } else { start })
    }

    pub fn pair(&self, basis: &PartialBasis, pair: &Pair) -> String {
        let Some(second) = pair.second else { return self.name(pair.first).to_owned() };
        let lcm = self.monomial(basis, &basis.table[pair.lcm]);
        format!("S({},{}) at {lcm}", self.name(pair.first), self.name(second))
    }

    /// Tells what the `subject` reduces to, and names that.
    pub fn remainder(
        &mut self,
        basis: &PartialBasis,
        source: &dyn Elimination,
        remainder: Option<Element>,
        subject: impl FnOnce(&Self) -> String,
    ) -> Result<()> {
        if let Some(protocol) = self.protocol() {
            let outcome =
                remainder.map_or(Ok("0".into()), |new| self.introduce(basis, source, new))?;
            protocol.tell(format!("{} reduces to {outcome}", subject(self)));
        }
        Ok(())
    }

    fn introduce(
        &mut self,
        basis: &PartialBasis,
        source: &dyn Elimination,
        new: Element,
    ) -> Result<String> {
        self.names.insert(new, format!("g{}", self.names.len() + 1 - self.generators));
        Ok(format!("{} = {}", self.name(new), self.polynomial(basis, source, new)?))
    }

    pub fn new_tail(
        &self,
        basis: &PartialBasis,
        source: &dyn Elimination,
        element: Element,
    ) -> Result<()> {
        if let Some(protocol) = self.protocol() {
            let f = self.polynomial(basis, source, element)?;
            protocol.tell(format!("  inter-reduction makes {} = {f}", self.name(element)));
        }
        Ok(())
    }

    /// Tells of one round of F4.
    pub fn matrix(
        &mut self,
        basis: &PartialBasis,
        source: &dyn Elimination,
        (batch, size): (&[Pair], MatrixSize),
        new: std::ops::Range<Element>,
    ) -> Result<()> {
        let Some(protocol) = self.protocol() else { return Ok(()) };
        protocol.tell(format!("the matrix of degree {} takes", batch[0].degree));
        batch.iter().rev().for_each(|pair| protocol.tell(format!("  {}", self.pair(basis, pair))));
        let MatrixSize { rows, pivots, columns, .. } = size;
        protocol.tell(format!(
            "  rows: {rows}, reducers: {pivots}, columns: {columns}, rows that reduce to 0: {}",
            rows - new.len()
        ));
        for element in new.take_while(|_| protocol.has_room()) {
            protocol.tell(format!("  new: {}", self.introduce(basis, source, element)?));
        }
        Ok(())
    }

    /// Does [`Pairs::update`], and tells which pairs it drops.
    #[inline]
    pub fn update(&self, pairs: &mut Pairs, basis: &mut PartialBasis, new: Element) -> Result<()> {
        let Some(protocol) = self.protocol() else { return pairs.update(basis, new, self.context) };
        let (partners, before) = (basis.active(), pairs.members().collect_vec());
        pairs.update(basis, new, self.context)?;
        if basis.is_constant(new) {
            protocol.tell("  that is a constant, so no pair is needed any more".into());
            return Ok(());
        }
        let after: FxHashSet<_> = pairs.members().collect();
        let all = partners.into_iter().sorted().map(|old| (old, new)).chain(before);
        for (a, b) in all.filter(|pair| !after.contains(pair)) {
            let reason = match b == new {
                true if basis.are_independent(basis.head(a), basis.head(b)) => {
                    "the heads are coprime (product criterion)".into()
                }
                true => format!(
                    "the lcm of another pair of {} divides its lcm (chain criterion)",
                    self.name(new)
                ),
                false => {
                    format!("the head of {} divides its lcm (chain criterion)", self.name(new))
                }
            };
            protocol.tell(format!("  S({},{}) is skipped: {reason}", self.name(a), self.name(b)));
        }
        Ok(())
    }
}
