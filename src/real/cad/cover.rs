//! A short formula that holds on some rows of a table of signs and fails on the others.
//!
//! Atoms that hold on all true rows, or fail on all false ones, are taken outside. Where there is none, a conjunction
//! is chosen greedily to cover many true rows ([Bro99]). The same is done for the negation, and the shorter one wins.

use itertools::Itertools;

use super::partition::SignTable;
use crate::context::Context;
use crate::error::Result;
use crate::logic::{Proposition, Signs};
use crate::real::workspace::Factored;

/// The relations, the preferred ones first.
const RELATIONS: [Signs; 6] = [
    Signs::ZERO,
    Signs::POSITIVE,
    Signs::NEGATIVE,
    Signs::NONNEGATIVE,
    Signs::NONPOSITIVE,
    Signs::NONZERO,
];

/// From so many true rows a conjunction is grown, before the best is taken.
const SEEDS: usize = 6;

/// A set of rows.
#[derive(Clone)]
struct RowSet(Vec<u64>);

impl RowSet {
    fn of(members: impl Iterator<Item = bool>) -> Self {
        Self(
            members
                .chunks(64)
                .into_iter()
                .map(|word| word.enumerate().map(|(bit, is_in)| u64::from(is_in) << bit).sum())
                .collect(),
        )
    }

    fn combined(&self, other: &Self, operation: fn(u64, u64) -> u64) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(&a, &b)| operation(a, b)).collect())
    }

    fn without(&self, other: &Self) -> Self {
        self.combined(other, |a, b| a & !b)
    }

    fn shared(&self, other: &Self) -> u64 {
        self.0.iter().zip(&other.0).map(|(a, b)| u64::from((a & b).count_ones())).sum()
    }

    fn len(&self) -> u64 {
        self.shared(self)
    }

    fn is_within(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a & !b == 0)
    }

    fn has(&self, row: usize) -> bool {
        self.0[row / 64] >> (row % 64) & 1 == 1
    }
}

/// An atom, with the rows on which it surely holds and those on which it surely fails.
struct Literal {
    column: usize,
    signs: Signs,
    decided: [RowSet; 2],
}

struct Covering<'a> {
    /// The simplest first.
    literals: Vec<Literal>,
    context: &'a Context,
}

/// A formula in the literals, by their places. The signs are those of the literal, or the others for its negation.
type Draft = Proposition<usize>;

impl Covering<'_> {
    fn atom(&self, place: usize) -> Draft {
        Draft::Atom(place, self.literals[place].signs)
    }

    /// The first literal of the greatest positive score.
    fn best(&self, score: impl Fn(&Literal) -> u64) -> Result<Option<usize>> {
        self.context.spend(
            self.literals.iter().map(|literal| 10 + 2 * literal.decided[0].0.len() as u64).sum(),
        )?;
        let scored = self.literals.iter().map(score).enumerate().filter(|pair| pair.1 > 0);
        Ok(scored.min_by_key(|pair| std::cmp::Reverse(pair.1)).map(|pair| pair.0))
    }

    /// A formula that holds on the first rows and fails on the second.
    fn parting(&self, mut rows: [RowSet; 2]) -> Result<Draft> {
        // The parts so far, each with whether it is a conjunct of the rest.
        let mut steps = Vec::new();
        while rows.iter().all(|side| side.len() > 0) {
            let outside = |side: usize| {
                self.best(|literal| {
                    if rows[side].is_within(&literal.decided[side]) {
                        rows[1 - side].shared(&literal.decided[1 - side])
                    } else {
                        0
                    }
                })
            };
            let (part, is_conjunct) = match outside(0)? {
                Some(place) => (self.atom(place), true),
                None => (
                    outside(1)?
                        .map_or_else(|| self.implicant(&rows), |place| Ok(self.atom(place)))?,
                    false,
                ),
            };
            let side = usize::from(is_conjunct);
            rows[side] = rows[side].without(&self.decided(&part)[side]);
            steps.push((part, is_conjunct));
        }
        Ok(steps
            .into_iter()
            .rev()
            .fold(Draft::constant(rows[0].len() > 0), |rest, (part, is_conjunct)| {
                Draft::joined(is_conjunct, [part, rest])
            }))
    }

    /// A short conjunction that fails on all false rows and holds on many true ones.
    fn implicant(&self, rows: &[RowSet; 2]) -> Result<Draft> {
        let seeds = (0..64 * rows[0].0.len()).filter(|&row| rows[0].has(row)).collect_vec();
        let mut found = Vec::new();
        for &seed in seeds.iter().step_by(seeds.len().div_ceil(SEEDS)) {
            let ([mut kept, mut left], mut atoms) = (rows.clone(), Vec::new());
            while left.len() > 0 {
                let score = |Literal { decided: [holds, fails], .. }: &Literal| {
                    if holds.has(seed) { left.shared(fails) * kept.shared(holds) } else { 0 }
                };
                let place =
                    self.best(score)?.expect("rows with different outcomes differ in a sign");
                let [holds, fails] = &self.literals[place].decided;
                (kept, left) = (kept.combined(holds, |a, b| a & b), left.without(fails));
                atoms.push(self.atom(place));
            }
            let conjunction = self.pruned(Draft::and(atoms), &[kept, rows[1].clone()])?;
            found.push((
                1024 * rows[0].shared(&self.decided(&conjunction)[0])
                    / (1 + conjunction.atoms().count() as u64),
                conjunction,
            ));
        }
        Ok(found.into_iter().max_by_key(|pair| pair.0).map_or(Draft::FALSE, |pair| pair.1))
    }

    /// The rows on which a formula surely holds, and those on which it surely fails.
    fn decided(&self, draft: &Draft) -> [RowSet; 2] {
        if let Draft::Atom(place, signs) = draft {
            let mut decided = self.literals[*place].decided.clone();
            decided.rotate_left(usize::from(*signs != self.literals[*place].signs));
            return decided;
        }
        let (side, words) =
            (usize::from(matches!(draft, Draft::Or(_))), self.literals[0].decided[0].0.len());
        let mut all = [0, 1].map(|own| RowSet(vec![if own == side { u64::MAX } else { 0 }; words]));
        for part in draft.parts().iter().map(|part| self.decided(part)) {
            all[side] = all[side].combined(&part[side], |a, b| a & b);
            all[1 - side] = all[1 - side].combined(&part[1 - side], |a, b| a | b);
        }
        all
    }

    /// The formula without those atoms that it does not need in order to part the rows. The most complex go first.
    fn pruned(&self, mut draft: Draft, rows: &[RowSet; 2]) -> Result<Draft> {
        loop {
            let order = draft
                .atoms()
                .enumerate()
                .sorted_by_key(|(_, atom)| std::cmp::Reverse(*atom.0))
                .map(|pair| pair.0)
                .collect_vec();
            let mut shorter = None;
            for (target, truth) in order.iter().cartesian_product([true, false]) {
                self.context.spend(order.len() as u64 * (200 + 4 * rows[0].0.len() as u64))?;
                let mut numbers = 0..;
                let candidate = without_atom(&draft, *target, truth, &mut numbers);
                if self
                    .decided(&candidate)
                    .iter()
                    .zip(rows)
                    .all(|(decided, rows)| rows.is_within(decided))
                {
                    shorter = Some(candidate);
                    break;
                }
            }
            let Some(shorter) = shorter else { return Ok(draft) };
            draft = shorter;
        }
    }
}

/// The formula with a constant in place of the atom that gets this one of the `numbers`.
fn without_atom(
    draft: &Draft,
    target: usize,
    truth: bool,
    numbers: &mut std::ops::RangeFrom<usize>,
) -> Draft {
    match draft {
        Draft::Atom(..) if numbers.next() == Some(target) => Draft::constant(truth),
        Draft::Atom(..) => draft.clone(),
        _ => Draft::joined(
            matches!(draft, Draft::And(_)),
            draft
                .parts()
                .iter()
                .map(|part| without_atom(part, target, truth, numbers))
                .collect_vec(),
        ),
    }
}

impl<T: PartialEq> SignTable<T> {
    /// The formula for the rows that have this outcome.
    pub fn formula_for(&self, outcome: &T, context: &Context) -> Result<Factored> {
        if self.rows.iter().map(|row| row.1 == *outcome).all_equal() {
            return Ok(Factored::constant(self.rows.iter().any(|row| row.1 == *outcome)));
        }
        context.spend(40 * (self.rows.len() * self.factors.len()) as u64)?;
        let literal = |(column, signs): (usize, Signs)| Literal {
            column,
            signs,
            decided: [true, false].map(|truth| {
                RowSet::of(self.rows.iter().map(|row| row.0[column].decides(signs) == Some(truth)))
            }),
        };
        let columns = (0..self.factors.len()).sorted_by_key(|&column| &self.factors[column]);
        let covering = Covering {
            literals: columns.cartesian_product(RELATIONS).map(literal).collect(),
            context,
        };
        let rows = [true, false]
            .map(|truth| RowSet::of(self.rows.iter().map(|row| (row.1 == *outcome) == truth)));
        let drafts = [
            covering.parting(rows.clone())?,
            covering.parting([rows[1].clone(), rows[0].clone()])?.negated(),
        ];
        let [direct, dual] = drafts.map(|draft| covering.pruned(draft, &rows));
        let shortest = std::cmp::min_by_key(direct?, dual?, |draft| draft.atoms().count());
        shortest.map_atoms(&mut |&place, signs| {
            Ok(Factored::Atom(self.factors[covering.literals[place].column].clone(), signs))
        })
    }
}
