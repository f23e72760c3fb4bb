//! Graded Betti numbers, from the ranks of the constant parts of Schreyer's resolution.
//!
//! They are the homology of those parts. Only a degree that two neighbouring levels share has a
//! constant part, and syzygies are computed only as far as these need them.
//!
//! Over Q, a rank modulo a prime is a lower bound. It is the true one unless it leaves generators of
//! its degree on both its levels, so only such ranks are computed again, over Q.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::Presentation;
use super::frame::Frame;
use super::linear::{Scalars, Sparse, rank};
use super::syzygies::{GeneratorImage, SyzygyExtent};
use crate::arith::{BigPrimeField, PrimeField, Rationals};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::monomial::Layout;
use crate::lifting::{Primes, until_lucky};
use crate::poly::Field;

/// A level and a degree.
type Spot = (usize, i64);

/// The number of generators at each level and degree, where it is not 0.
pub type Betti = BTreeMap<Spot, usize>;

/// The presentation is homogeneous.
pub fn betti_numbers(presentation: &Presentation, context: &Context) -> Result<Betti> {
    debug_assert!(presentation.inhomogeneous_vector().is_none());
    let (basis, ring) = (presentation.basis(context)?, presentation.ring);
    // The variables that are in no head form a regular sequence, and so may be set to 0.
    let kept =
        &(0..ring.nvars()).map(|v| basis.iter().any(|member| member.head.1[v] > 0)).collect_vec();
    Layout::widening(&ring.order, |layout| {
        let mut frame = Frame::new(layout, &basis, presentation.shifts, context)?;
        let levels = frame.levels.iter().enumerate();
        let spots = levels
            .flat_map(|(number, level)| level.heads.iter().map(move |head| (number, head.degree)));
        let sizes: Betti = spots.counts().into_iter().collect();
        let wanted = &cancellable(&sizes);
        let ranks = match &ring.field {
            Field::Prime(p) => match PrimeField::of(p) {
                Some(field) => frame.ranks(&field, wanted, kept, context)?,
                None => frame.ranks(&BigPrimeField::new(p.clone()), wanted, kept, context)?,
            },
            _ => {
                let mut ranks = until_lucky(Primes::seeded_by(presentation.vectors), |primes| {
                    frame.ranks(primes.draw().field(), wanted, kept, context).map(Some)
                })?;
                let doubtful = cancellable(&homology(&sizes, &ranks));
                ranks.extend(frame.ranks(&Rationals, &doubtful, kept, context)?);
                ranks
            }
        };
        Ok(homology(&sizes, &ranks))
    })
}

/// The spots whose degree the level below has too.
fn cancellable(sizes: &Betti) -> BTreeSet<Spot> {
    sizes
        .keys()
        .copied()
        .filter(|&(level, degree)| level > 0 && sizes.contains_key(&(level - 1, degree)))
        .collect()
}

fn homology(sizes: &Betti, ranks: &Betti) -> Betti {
    let rank = |spot| ranks.get(&spot).copied().unwrap_or(0);
    let left = |(&(level, degree), size): (&Spot, &usize)| {
        ((level, degree), size - rank((level, degree)) - rank((level + 1, degree)))
    };
    sizes.iter().map(left).filter(|entry| entry.1 > 0).collect()
}

impl Frame<'_> {
    /// The rank of the constant part of the map from each wanted spot.
    fn ranks<K: Scalars>(
        &mut self,
        field: &K,
        wanted: &BTreeSet<Spot>,
        kept: &[bool],
        context: &Context,
    ) -> Result<Betti> {
        let Some(&(top, _)) = wanted.last() else { return Ok(Betti::new()) };
        let (mut ranks, mut below) = (Betti::new(), Vec::new());
        let one = self.table.intern(&self.table.layout().one());
        for level in 1..=top {
            let whole_below = wanted.range((level + 1, i64::MIN)..).map(|spot| spot.1).max();
            let mut images = match level {
                1 => self.first_images(field, kept)?,
                _ => vec![GeneratorImage::default(); self.levels[level].heads.len()],
            };
            for (degree, generators) in self.levels[level].by_degree() {
                let is_whole = whole_below.is_some_and(|limit| degree < limit);
                let is_wanted = wanted.contains(&(level, degree));
                if level > 1 && (is_whole || is_wanted) {
                    let extent = if is_whole { SyzygyExtent::Whole } else { SyzygyExtent::Rank };
                    let found =
                        self.images(field, (level, &generators), &below, extent, context)?;
                    generators
                        .iter()
                        .zip(found)
                        .for_each(|(&number, image)| images[number] = image);
                }
                if is_wanted {
                    let constants = |&number: &usize| {
                        let (image, mut row): (&GeneratorImage<K::Elem>, _) =
                            (&images[number], Sparse::default());
                        let terms = image.monomials.iter().positions(|&monomial| monomial == one);
                        terms.for_each(|term| {
                            row.push(image.positions[term], image.coefficients[term].clone())
                        });
                        row
                    };
                    let (rows, columns) = (
                        generators.iter().map(constants).collect(),
                        self.levels[level - 1].heads.len(),
                    );
                    ranks.insert((level, degree), rank(field, rows, columns, context)?);
                }
            }
            below = images;
        }
        Ok(ranks)
    }
}
