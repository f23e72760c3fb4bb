//! Base extension ([SK89]): shows that residues belong to short integers, which are never built.
//!
//! Let M be the product of some first primes. The integer near zero with given residues modulo those is
//! `X = sum(y_j * M/p_j) - k*M`, where `y_j = X / (M/p_j)` modulo `p_j`, and `k` is `sum(y_j/p_j)` rounded.
//! So its residues modulo the other primes are linear in the `y_j` and `k`, and the lane kernel finds them.

use itertools::Itertools;

use crate::arith::RingOps;
use crate::arith::lanes::{Grid, LANES, LaneField, SumList, is_zero};
use crate::context::Context;
use crate::error::Result;

/// How many numbers go through the extension together.
const TILE: usize = 256;

/// The residues of some numbers modulo a prime: the `entries` times the `scale`.
pub struct ScaledResidues<'a> {
    pub field: LaneField,
    pub entries: &'a [u32],
    pub scale: u64,
}

/// Whether integers of size at most `defining*M` have these residues; it finds any that are well below
/// `M/2`. M is the product of the first `defining` primes. All primes have the same length, below 32 bits.
pub fn extension_agrees(
    images: &[ScaledResidues],
    defining: usize,
    context: &Context,
) -> Result<bool> {
    debug_assert!(images.iter().map(|image| image.field.modulus().ilog2()).all_equal());
    let primes = images[..defining].iter().map(|image| image.field.modulus()).collect_vec();
    let (mut scales, mut extensions) = (Vec::new(), Vec::new());
    for (index, image) in images.iter().enumerate() {
        context.check()?;
        let (field, (cofactors, product)) = (image.field.field(), cofactors(&primes, &image.field));
        if index < defining {
            scales.extend(field.div_exact(&image.scale, &cofactors[index]));
        } else {
            scales.push(field.neg(&image.scale));
            let mut sum = SumList::default();
            sum.add(
                &image.field,
                index,
                cofactors.into_iter().enumerate().chain([(images.len(), field.neg(&product))]),
            );
            extensions.push(sum);
        }
    }
    let total = images[0].entries.len();
    let tiles = (0..total).step_by(TILE).map(|start| start..total.min(start + TILE)).collect_vec();
    let agree = context.map(
        tiles.chunks(tiles.len().div_ceil(context.threads()).clamp(1, 64)),
        |tiles| {
            let mut grid = Grid::new(images.len() + 1, TILE + LANES); // not a power of two, for the cache
            for tile in tiles {
                context.check()?;
                let mut quotients = [0.5; TILE];
                for (index, (image, &scale)) in images.iter().zip(&scales).enumerate() {
                    let line = &mut grid[index];
                    line[tile.len()..].fill(0);
                    line[..tile.len()].copy_from_slice(&image.entries[tile.clone()]);
                    image.field.scale(line, scale);
                    if index < defining {
                        let reciprocal = 1.0 / image.field.modulus() as f64;
                        quotients
                            .iter_mut()
                            .zip(line)
                            .for_each(|(k, y)| *k += f64::from(*y as i32) * reciprocal);
                    }
                }
                for (entry, quotient) in grid[images.len()].iter_mut().zip(quotients) {
                    *entry = (quotient as u32).min(defining as u32);
                }
                for (index, extension) in (defining..).zip(&extensions) {
                    extension.apply(&images[index].field, &mut grid);
                    if !is_zero(&grid[index]) {
                        return Ok(false);
                    }
                }
            }
            Ok(true)
        },
    )?;
    Ok(agree.into_iter().all(|tile| tile))
}

/// Modulo the prime of `lanes`: for each of `primes` the product of the others, and that of all.
fn cofactors(primes: &[u64], lanes: &LaneField) -> (Vec<u64>, u64) {
    let (field, mut cofactors) = (lanes.field(), vec![1; primes.len()]);
    let (mut before, mut after) = (1, 1);
    for (low, high) in (0..primes.len()).zip((0..primes.len()).rev()) {
        cofactors[low] = field.mul(&cofactors[low], &before);
        cofactors[high] = field.mul(&cofactors[high], &after);
        (before, after) = (field.reduce(before * primes[low]), field.reduce(after * primes[high]));
    }
    (cofactors, before)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{DenseRing, Integer};
    use crate::lifting::Primes;

    #[test]
    fn one_long_number_among_many_is_seen() {
        let agree = |place: usize, bits: u64| {
            let mut numbers = (-300..300).map(Integer::from).collect_vec();
            numbers[place] = &numbers[place] << bits;
            let fields = Primes::below(1 << 29).take(9).collect_vec();
            let residues = fields
                .iter()
                .map(|field| field.embed_all(&numbers).iter().map(|&r| r as u32).collect_vec())
                .collect_vec();
            let images = fields.iter().zip(&residues).map(|(field, entries)| ScaledResidues {
                field: LaneField::new(field.modulus()).unwrap(),
                entries,
                scale: 3,
            });
            extension_agrees(&images.collect_vec(), 5, &Context::default()).unwrap()
        };
        for place in [0, 255, 256, 599] {
            assert!(agree(place, 120) && !agree(place, 150));
        }
    }
}
