//! Standard bases at the origin, by Mora's tangent cone algorithm ([GP08], 1.7).
//!
//! The order is the local one in which a lower degree is greater, and grevlex breaks ties. So the head of a
//! polynomial is that of its initial form. Let m be the ideal of the origin. A run may be *truncated*: it then
//! computes modulo a power of m, where plain division ends. Once the heads take in all monomials of some degree d
//! below that power, m^d lies in the ideal itself by Nakayama's lemma. The run is then exact, and is truncated just
//! above d from there on.

use itertools::Itertools;

use super::Staircase;
use crate::arith::FieldOps;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;

/// The degree, and then the exponents from the last to the first, side by side. A smaller word is a greater monomial.
type Word = u128;

/// The fields of a [`Word`]. The top bit of each is kept clear, to test divisibility by one subtraction.
#[derive(Clone, Copy)]
struct WordFields {
    nvars: usize,
    bits: usize,
    guards: Word,
}

impl WordFields {
    fn new(nvars: usize) -> Result<Self> {
        let bits = Some((Word::BITS as usize / (nvars + 1)).min(32))
            .filter(|&bits| bits > 2)
            .ok_or(Error::ExponentOverflow)?;
        Ok(Self { nvars, bits, guards: (1..=nvars + 1).map(|field| 1 << (field * bits - 1)).sum() })
    }

    /// The least word of this degree.
    fn of_degree(self, degree: u64) -> Result<Word> {
        (degree < 1 << (self.bits - 1))
            .then(|| Word::from(degree) << (self.nvars * self.bits))
            .ok_or(Error::ExponentOverflow)
    }

    fn pack(self, exponents: &[u32]) -> Result<Word> {
        let degree = self.of_degree(exponents.iter().copied().map(u64::from).sum())?;
        Ok(exponents
            .iter()
            .enumerate()
            .fold(degree, |word, (v, &e)| word | Word::from(e) << (v * self.bits)))
    }

    fn unpack(self, word: Word) -> Vec<u32> {
        (0..self.nvars).map(|v| (word >> (v * self.bits) & ((1 << self.bits) - 1)) as u32).collect()
    }

    fn degree(self, word: Word) -> u64 {
        (word >> (self.nvars * self.bits)) as u64
    }

    fn divides(self, divisor: Word, word: Word) -> bool {
        ((word | self.guards) - divisor) & self.guards == self.guards
    }

    fn lcm(self, a: Word, b: Word) -> Result<Word> {
        self.pack(
            &self.unpack(a).into_iter().zip(self.unpack(b)).map(|(a, b)| a.max(b)).collect_vec(),
        )
    }
}

/// Terms from the head on, and so by rising degree.
type LocalTerms<C> = Vec<(Word, C)>;

/// Two members, with the least common multiple of their heads.
struct LocalPair {
    members: [usize; 2],
    lcm: Word,
    /// A bound on the degrees in their S-polynomial.
    sugar: u64,
}

/// A standard basis, or one under way.
pub struct StandardBasis<'a, K: FieldOps> {
    field: &'a K,
    fields: WordFields,
    context: &'a Context,
    /// Each is monic.
    members: Vec<LocalTerms<K::Elem>>,
    pairs: Vec<LocalPair>,
    /// Terms from this word on are dropped.
    cut: Option<Word>,
    /// The least degree of which all monomials are heads, if that has been found below the cut.
    corner: Option<u64>,
}

impl<'a, K: FieldOps> StandardBasis<'a, K> {
    /// That of the ideal of `generators`, with all monomials of the degree `truncation` if there is one. It fails with
    /// [`Error::ExponentOverflow`] where the exponents outgrow their share of a word.
    pub fn new(
        field: &'a K,
        nvars: usize,
        generators: &[Poly<K::Elem>],
        truncation: Option<u64>,
        context: &'a Context,
    ) -> Result<Self> {
        let fields = WordFields::new(nvars)?;
        let cut = truncation.map(|degree| fields.of_degree(degree)).transpose()?;
        let mut basis = Self {
            field,
            fields,
            context,
            members: Vec::new(),
            pairs: Vec::new(),
            cut,
            corner: None,
        };
        let series = |f: &Poly<K::Elem>| -> Result<LocalTerms<K::Elem>> {
            let kept = f.terms().filter(|term| {
                truncation.is_none_or(|degree| {
                    term.0.iter().copied().map(u64::from).sum::<u64>() < degree
                })
            });
            let terms: LocalTerms<K::Elem> = kept
                .map(|(exponents, c)| fields.pack(exponents).map(|word| (word, c.clone())))
                .try_collect()?;
            Ok(terms.into_iter().sorted_by_key(|term| term.0).collect())
        };
        let generators: Vec<_> = generators.iter().map(series).try_collect()?;
        for f in generators.into_iter().sorted_by_key(|f| f.first().map(|head| head.0)) {
            basis.insert(f)?;
        }
        while let Some(LocalPair { members: [i, j], lcm, .. }) = basis.next_pair() {
            let (f, g) = (&basis.members[i], &basis.members[j]);
            let multiple = basis.plus_multiple(Vec::new(), &field.one(), lcm - f[0].0, f)?;
            let difference =
                basis.plus_multiple(multiple, &field.neg(&field.one()), lcm - g[0].0, g)?;
            basis.insert(difference)?;
        }
        Ok(basis)
    }

    /// The least power of m that lies in the ideal, if the run has shown that there is one.
    pub fn corner(&self) -> Option<u64> {
        self.corner
    }

    /// The members whose head no other head divides.
    fn minimal(&self) -> impl Iterator<Item = &LocalTerms<K::Elem>> {
        let is_below = |g: &LocalTerms<K::Elem>, f: &LocalTerms<K::Elem>| {
            g[0].0 != f[0].0 && self.fields.divides(g[0].0, f[0].0)
        };
        self.members
            .iter()
            .filter(move |f| !self.members.iter().any(|g| is_below(g, f)))
            .sorted_by_key(|f| f[0].0)
    }

    /// The minimal generators of the ideal of the heads, sorted.
    pub fn heads(&self) -> Vec<Vec<u32>> {
        self.minimal().map(|f| self.fields.unpack(f[0].0)).collect()
    }

    /// A Gröbner basis under grevlex of the ideal of all initial forms.
    pub fn initial_forms(&self) -> Vec<Poly<K::Elem>> {
        let form = |f: &LocalTerms<K::Elem>| {
            let lowest = f
                .iter()
                .take_while(|term| self.fields.degree(term.0) == self.fields.degree(f[0].0));
            Poly::from_terms(
                self.fields.nvars,
                lowest.map(|(word, c)| (self.fields.unpack(*word), c.clone())),
                self.field,
            )
        };
        self.minimal().map(form).collect()
    }

    /// By how much the degree of `f` exceeds that of its head.
    fn ecart(&self, f: &LocalTerms<K::Elem>) -> u64 {
        self.fields.degree(f[f.len() - 1].0) - self.fields.degree(f[0].0)
    }

    fn next_pair(&mut self) -> Option<LocalPair> {
        let first = self
            .pairs
            .iter()
            .position_min_by_key(|pair| (self.cut.is_none().then_some(pair.sugar), pair.lcm))?;
        Some(self.pairs.swap_remove(first))
    }

    /// `f + factor*shift*g`, up to the cut.
    fn plus_multiple(
        &self,
        f: LocalTerms<K::Elem>,
        factor: &K::Elem,
        shift: Word,
        g: &LocalTerms<K::Elem>,
    ) -> Result<LocalTerms<K::Elem>> {
        let field = self.field;
        let g =
            &g[..self.cut.map_or(g.len(), |cut| g.partition_point(|term| term.0 + shift < cut))];
        let Some((last, like)) = g.last() else { return Ok(f) };
        self.fields.of_degree(self.fields.degree(*last) + self.fields.degree(shift))?;
        self.context.spend(
            100 + 4 * f.len() as u64 + g.len() as u64 * (4 + field.product_work([factor, like])),
        )?;
        let (mut sum, mut rest) = (Vec::with_capacity(f.len() + g.len()), f.into_iter().peekable());
        for (word, c) in g.iter().map(|(word, c)| (word + shift, c)) {
            sum.extend(rest.peeking_take_while(|term| term.0 < word));
            let mut total =
                rest.next_if(|term| term.0 == word).map_or_else(|| field.zero(), |term| term.1);
            field.add_product(&mut total, factor, c);
            if !field.is_zero(&total) {
                sum.push((word, total));
            }
        }
        sum.extend(rest);
        Ok(sum)
    }

    fn monic(&self, f: &LocalTerms<K::Elem>) -> Result<LocalTerms<K::Elem>> {
        self.plus_multiple(Vec::new(), &self.field.inv(&f[0].1).ok_or(Error::NotAField)?, 0, f)
    }

    /// A multiple of `f` by a unit, less members, whose head no member's divides. Without a cut, a step by a reducer of
    /// greater écart makes `f` a reducer too, and that lets the division end.
    fn weak_normal_form(&self, mut f: LocalTerms<K::Elem>) -> Result<LocalTerms<K::Elem>> {
        let mut earlier = Vec::new();
        while let Some((head, lead)) = f.first() {
            let reducers =
                self.members.iter().chain(&earlier).filter(|g| self.fields.divides(g[0].0, *head));
            let Some(g) = reducers.min_by_key(|g| (self.ecart(g), g.len())) else { break };
            let kept = (self.cut.is_none() && self.ecart(g) > self.ecart(&f))
                .then(|| self.monic(&f))
                .transpose()?;
            self.context.spend(4 * (self.members.len() + earlier.len()) as u64)?;
            let (factor, shift) = (self.field.neg(lead), head - g[0].0);
            f = self.plus_multiple(f, &factor, shift, g)?;
            earlier.extend(kept);
        }
        Ok(f)
    }

    fn insert(&mut self, mut f: LocalTerms<K::Elem>) -> Result<()> {
        f.retain(|term| self.cut.is_none_or(|cut| term.0 < cut));
        let f = self.weak_normal_form(f)?;
        if f.is_empty() {
            return Ok(());
        }
        let f = self.monic(&f)?;
        self.update_pairs(&f)?;
        self.members.push(f);
        self.find_corner()
    }

    /// The criteria of [GM88], which hold for any order since they only choose generators of the syzygies of the heads.
    fn update_pairs(&mut self, f: &LocalTerms<K::Elem>) -> Result<()> {
        let (fields, head, new) = (self.fields, f[0].0, self.members.len());
        self.context.spend((200 * new + 4 * (new * new + self.pairs.len())) as u64)?;
        let lcms: Vec<_> = self.members.iter().map(|g| fields.lcm(g[0].0, head)).try_collect()?;
        self.pairs.retain(|pair| {
            !fields.divides(head, pair.lcm)
                || pair.members.iter().any(|&member| lcms[member] == pair.lcm)
        });
        let rank = |old: usize| {
            (
                lcms[old],
                lcms[old] != head + self.members[old][0].0,
                self.ecart(&self.members[old]),
                old,
            )
        };
        let is_needed = |&old: &usize| {
            rank(old).1
                && self.cut.is_none_or(|cut| lcms[old] < cut)
                && !(0..new)
                    .any(|other| fields.divides(lcms[other], lcms[old]) && rank(other) < rank(old))
        };
        let pair = |old: usize| LocalPair {
            members: [old, new],
            lcm: lcms[old],
            sugar: fields.degree(lcms[old]) + self.ecart(f).max(rank(old).2),
        };
        let pairs = (0..new).filter(is_needed).map(pair).collect_vec();
        self.pairs.extend(pairs);
        Ok(())
    }

    /// Lowers the cut to just above the least degree of which all monomials are heads.
    fn find_corner(&mut self) -> Result<()> {
        let heads = self.heads();
        let staircase = Staircase {
            generators: heads.iter().map(Vec::as_slice).collect(),
            nvars: self.fields.nvars,
        };
        if !staircase.is_unit_ideal() && staircase.unbounded_variable().is_some() {
            return Ok(());
        }
        let corner = staircase.top_degree(self.context)?.map_or(0, |top| top + 1);
        if self.cut.is_none_or(|cut| corner < self.fields.degree(cut)) {
            let cut = self.fields.of_degree(corner + 1)?;
            (self.corner, self.cut) = (Some(corner), Some(cut));
            self.members
                .iter_mut()
                .for_each(|f| f.truncate(f.partition_point(|term| term.0 < cut).max(1)));
            self.pairs.retain(|pair| self.fields.degree(pair.lcm) < corner);
        }
        Ok(())
    }
}
