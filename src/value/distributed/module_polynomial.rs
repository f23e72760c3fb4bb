//! Module polynomials: the elements of a free module, as terms `<<a,b:i>>` in decreasing order.

use std::cmp::Ordering;
use std::rc::Rc;

use itertools::Itertools;

use crate::poly::{self, MonomialOrder, PositionOrder, TermOrder};
use crate::syntax::tree::Arithmetic::{self, Add, Divide, Multiply, Subtract};
use crate::value::algebra::mismatch;
use crate::value::{
    Algebra, Distributed, DistributedMonomial, Fault, Polynomial, Result, Value, Var,
};

/// The highest position.
pub const MAX_POSITION: u32 = 1 << 24;

/// Each monomial is followed by its position, which counts from 1.
#[derive(Clone, Default)]
pub struct ModulePolynomial(pub Distributed);

/// The exponents and the position of a term.
pub fn split_position(term: &[u32]) -> (&[u32], u32) {
    let (&position, monomial) = term.split_last().expect("a term has a position");
    (monomial, position)
}

impl ModulePolynomial {
    /// `f` times the unit vector of `position`. Every module order keeps the sequence of its terms.
    pub fn at(f: &Distributed, position: u32) -> Self {
        let term =
            |(m, c): (&[u32], &Value)| (m.iter().copied().chain([position]).collect(), c.clone());
        Self(Distributed::new(f.terms().map(term).collect(), f.sugar))
    }

    /// The highest position that occurs; 0 for zero.
    pub fn rank(&self) -> usize {
        self.0.terms().map(|(term, _)| split_position(term).1 as usize).max().unwrap_or(0)
    }

    /// The entries up to the last non-zero one.
    pub fn entries(&self) -> Vec<Distributed> {
        let mut entries = vec![Vec::new(); self.rank()];
        for (term, coefficient) in self.0.terms() {
            let (monomial, position) = split_position(term);
            entries[position as usize - 1].push((monomial.into(), coefficient.clone()));
        }
        entries.into_iter().map(|terms| Distributed::new(terms, self.0.sugar)).collect()
    }

    /// The entry at `position`, unless it is zero.
    pub fn entry(&self, position: u32) -> Option<Distributed> {
        self.moved(|own| (own == position).then_some(1)).entries().pop()
    }

    /// The terms whose position has an image, at that image and in their old sequence.
    pub fn moved(&self, image: impl Fn(u32) -> Option<u32>) -> Self {
        let term = |(term, c): (&[u32], &Value)| {
            let (monomial, position) = split_position(term);
            Some((monomial.iter().copied().chain([image(position)?]).collect(), c.clone()))
        };
        Self(Distributed::new(self.0.terms().filter_map(term).collect(), self.0.sugar))
    }
}

/// How the terms of a distributed polynomial or a module polynomial compare and multiply.
#[derive(Clone)]
pub struct TermRules {
    pub order: Rc<MonomialOrder>,
    /// The order on positions, for module polynomials.
    pub positions: Option<PositionOrder>,
    /// The relations of the Weyl algebra; none where everything commutes.
    pub weyl: Option<poly::Commutation>,
}

impl From<Rc<MonomialOrder>> for TermRules {
    fn from(order: Rc<MonomialOrder>) -> Self {
        Self { order, positions: None, weyl: None }
    }
}

impl TermOrder for TermRules {
    #[inline]
    fn compare(&self, a: &[u32], b: &[u32]) -> Ordering {
        match &self.positions {
            None => self.order.compare(a, b),
            Some(positions) => positions.compare(&self.order, a, b),
        }
    }

    #[inline]
    fn divides(&self, divisor: &[u32], term: &[u32]) -> bool {
        poly::divides(divisor, term) && (self.positions.is_none() || divisor.last() == term.last())
    }
}

impl TermRules {
    /// The same order, on the Weyl algebra of its variables.
    pub fn in_weyl_algebra(self, weights: &[u64]) -> Self {
        Self { weyl: Some(poly::Commutation::weighted_weyl(self.order.nvars(), weights)), ..self }
    }

    pub(super) fn sort_alike(&self, other: &Self) -> bool {
        self.order == other.order && self.positions == other.positions
    }

    /// Sorts `terms`, whose monomials are distinct.
    pub fn sorted(&self, mut terms: Vec<(DistributedMonomial, Value)>, sugar: u64) -> Distributed {
        terms.sort_by(|a, b| self.compare(&b.0, &a.0));
        Distributed::new(terms, sugar).known_sorted(self)
    }

    /// Refuses a module polynomial with a position that the order does not know.
    pub fn check_positions(&self, f: &Distributed) -> Result<()> {
        let Some(limit) = self.positions.as_ref().and_then(PositionOrder::rank_limit) else {
            return Ok(());
        };
        match ModulePolynomial(f.clone()).rank() {
            rank if rank > limit => Err(Fault::new(format!(
                "the current Schreyer order has {limit} positions, but position {rank} occurs"
            ))
            .help("dpm_set_schreyer(0) leaves that order")),
            _ => Ok(()),
        }
    }
}

impl Algebra {
    /// The rules for these module polynomials under the current order.
    pub fn module_rules(&self, polynomials: &[&Distributed]) -> Result<TermRules> {
        let nvars = polynomials.iter().map(|f| f.nvars()).max().unwrap_or(0).saturating_sub(1);
        if let Some(other) = polynomials.iter().find(|f| !f.is_empty() && f.nvars() != nvars + 1) {
            let length = other.nvars() - 1;
            return Err(Fault::new(format!(
                "the exponent vectors differ in length: {length} and {nvars}"
            )));
        }
        let positions = Some(self.order().positions(nvars)?);
        let rules = TermRules { positions, ..self.monomial_order(nvars)?.into() };
        polynomials.iter().try_for_each(|f| rules.check_positions(f))?;
        Ok(rules)
    }

    /// `f` sorted by the current order.
    pub fn sort_module_polynomial(&self, f: &ModulePolynomial) -> Result<ModulePolynomial> {
        if f.0.is_empty() {
            return Ok(f.clone());
        }
        Ok(ModulePolynomial(self.module_rules(&[&f.0])?.sorted(f.0.as_slice().to_vec(), f.0.sugar)))
    }

    /// The term with these exponents at `position`.
    pub fn module_monomial(
        &self,
        exponents: &[Value],
        position: &Value,
    ) -> Result<ModulePolynomial> {
        Ok(ModulePolynomial::at(
            &self.distributed_monomial(exponents)?,
            checked_position(position)?,
        ))
    }

    /// The vector with these entries, distributed over `vars`.
    pub fn distribute_vector(
        &self,
        entries: &[Rc<Polynomial>],
        vars: &[Var],
        rules: &TermRules,
    ) -> Result<ModulePolynomial> {
        let placed = |(f, position): (&Rc<Polynomial>, u32)| {
            ModulePolynomial::at(&self.distribute(f, vars, &rules.order), position).0
        };
        let parts = entries.iter().zip(1..).map(placed).collect_vec();
        parts.iter().try_for_each(|part| rules.check_positions(part))?;
        let sugar = parts.iter().map(|part| part.sugar).max().unwrap_or(0);
        let terms = parts.iter().flat_map(Distributed::as_slice).cloned().collect();
        Ok(ModulePolynomial(rules.sorted(terms, sugar)))
    }

    /// `f*g`, where `g` may be a module polynomial and the algebra need not be commutative.
    pub fn left_product(
        &self,
        f: &Distributed,
        g: &Distributed,
        rules: &TermRules,
    ) -> Result<Distributed> {
        let (g, sugar) = (g.in_order(rules), f.sugar.saturating_add(g.sugar));
        let multiples = f.terms().map(|term| self.left_multiple(term, &g, rules));
        let sum = multiples.tree_reduce(|a, b| self.sum_by(Add, &a?, &b?, rules));
        Ok(Distributed { sugar, ..sum.transpose()?.unwrap_or_default() })
    }

    /// `term*g`, where `g` is sorted by the `rules`. The commutative products keep that sequence, so only the
    /// further terms of Leibniz's rule have to be sorted.
    fn left_multiple(
        &self,
        (m, a): (&[u32], &Value),
        g: &Distributed,
        rules: &TermRules,
    ) -> Result<Distributed> {
        self.context.check()?;
        let m: DistributedMonomial = m.iter().copied().pad_using(g.nvars(), |_| 0).collect();
        let (mut terms, mut further) = (Vec::with_capacity(g.len()), Vec::new());
        for (n, b) in g.terms() {
            let c = self.multiply(a, b)?;
            if let Some(algebra) = rules.weyl.as_ref().filter(|algebra| !algebra.commute(&m, n)) {
                for (monomial, factor) in algebra.monomial_product(&m, n, &self.context)?.drain(1..)
                {
                    further.push((
                        DistributedMonomial::from_slice(&monomial),
                        self.multiply(&c, &factor.into())?,
                    ));
                }
            }
            terms.push((super::monomial_product(&m, n)?, c));
        }
        if !further.is_empty() {
            further.append(&mut terms);
            further.sort_by(|a, b| rules.compare(&b.0, &a.0));
            terms = self.like_terms_added(further)?;
        }
        Ok(Distributed::new(terms, 0).known_sorted(rules))
    }

    /// The sorted `terms`, with each run of equal monomials made one term.
    fn like_terms_added(
        &self,
        terms: Vec<(DistributedMonomial, Value)>,
    ) -> Result<Vec<(DistributedMonomial, Value)>> {
        let mut sums = Vec::<(DistributedMonomial, Value)>::with_capacity(terms.len());
        for (monomial, c) in terms {
            match sums.last_mut().filter(|last| last.0 == monomial) {
                Some(last) => last.1 = self.add(&last.1, &c)?,
                None => sums.push((monomial, c)),
            }
        }
        Ok(sums)
    }

    /// The rules for multiplying `g` by `f`, which must have the same variables.
    pub fn scaling_rules(&self, f: &Distributed, g: &ModulePolynomial) -> Result<TermRules> {
        self.module_rules(&[&g.0, &ModulePolynomial::at(f, 1).0])
    }

    /// `a op b`, where one of them is a module polynomial.
    pub(in crate::value) fn apply_to_module(
        &self,
        op: Arithmetic,
        a: &Value,
        b: &Value,
    ) -> Result<Value> {
        let result = match (op, a, b) {
            (Add | Subtract, Value::Module(f), Value::Module(g)) => {
                self.sum_by(op, &f.0, &g.0, &self.module_rules(&[&f.0, &g.0])?)
            }
            (Multiply, Value::Distributed(f), Value::Module(g))
            | (Multiply, Value::Module(g), Value::Distributed(f)) => {
                self.left_product(f, &g.0, &self.scaling_rules(f, g)?)
            }
            (Multiply | Divide, Value::Module(f), c) | (Multiply, c, Value::Module(f))
                if c.is_scalar() =>
            {
                f.0.map_coefficients(&mut |coefficient| self.apply(op, coefficient, c))
            }
            _ => Err(mismatch(op, a, b)),
        };
        Ok(ModulePolynomial(result?).into())
    }
}

pub fn checked_position(value: &Value) -> Result<u32> {
    match value {
        &Value::Int(n) if (1..=MAX_POSITION.into()).contains(&n) => Ok(n as u32),
        other => Err(Fault::needs("a position from 1 to 2^24", other)),
    }
}

impl From<ModulePolynomial> for Value {
    fn from(f: ModulePolynomial) -> Self {
        if f.0.is_empty() { Self::ZERO } else { Self::Module(Rc::new(f)) }
    }
}
