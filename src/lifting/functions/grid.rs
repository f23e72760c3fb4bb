//! Interpolation of polynomials in several variables, on a grid that grows to fit their terms.
//!
//! The grid has the points `start + index`, for vectors `index` of natural numbers. The mixed difference of a
//! polynomial up to an index is its coefficient in Newton's basis there. From a random start, that is zero just
//! if the monomial of the index divides none of the polynomial. So the grid grows degree by degree, and an
//! index joins only if the differences at all its lower neighbours were not zero. The points are then hardly more than
//! the divisors of the terms: a full simplex for a dense polynomial, and far fewer for a sparse one in many
//! variables.
//!
//! Unlike Zippel's method this solves no Vandermonde system: on such a *staircase*, the change of basis
//! goes one axis at a time ([vdHS13]), with work that is linear in the points.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::arith::lanes::{Grid, LaneField, SumList};
use crate::arith::{FieldOps, RingOps};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::poly::{Poly, Univariates};

/// The offsets of a point from the start of the grid.
pub type GridIndex = Vec<u32>;

/// Nodes, each with its weight in a sum.
type WeightedNodes = Vec<(usize, u64)>;

struct GridNode {
    index: GridIndex,
    /// The neighbour below on each axis, where there is one.
    below: Vec<usize>,
    /// A random combination of the values, and its differences along the first axis, the first two, and so on.
    differences: Vec<u64>,
}

/// Some polynomials, as far as their values are known.
///
/// Invariant: the nodes hold the lower neighbours of each, and ascend by degree.
pub struct GridInterpolant {
    lanes: LaneField,
    axes: usize,
    /// The inverse factorials, up to a bound on the total degree.
    inverse_factorials: Vec<u64>,
    weights: Vec<u32>,
    nodes: Vec<GridNode>,
    places: FxHashMap<GridIndex, usize>,
    /// A row for each node, and a lane for each polynomial.
    values: Grid,
    /// The nodes that the grid has not grown from yet; `None` before its first point.
    fresh: Option<usize>,
}

impl GridInterpolant {
    /// For `count` polynomials in as many variables as there are `axes`, of at most this total `degree`.
    pub fn new(
        lanes: LaneField,
        axes: usize,
        count: usize,
        degree: usize,
        random: &mut Random,
    ) -> Self {
        let field = lanes.field();
        let factorial = (1..=degree as u64).fold(1, |product, n| field.mul(&product, &n));
        let mut inverse_factorials =
            vec![field.inv(&factorial).expect("the degree is below the prime"); degree + 1];
        for n in (1..=degree).rev() {
            inverse_factorials[n - 1] = field.mul(&inverse_factorials[n], &(n as u64));
        }
        Self {
            lanes,
            axes,
            inverse_factorials,
            weights: (0..count).map(|_| random.u32(..)).collect(),
            nodes: Vec::new(),
            places: FxHashMap::default(),
            values: Grid::new(0, count),
            fresh: None,
        }
    }

    /// The indices whose values are wanted next, by ascending degree; none if the polynomials are known.
    pub fn frontier(&mut self) -> Vec<GridIndex> {
        let degree = self.inverse_factorials.len() as u32 - 1;
        let Some(fresh) = self.fresh.replace(self.nodes.len()) else {
            // On a line, the degree tells all the points.
            return if self.axes == 1 {
                (0..=degree).map(|n| vec![n]).collect()
            } else {
                vec![vec![0; self.axes]]
            };
        };
        let mut frontier = Vec::new();
        for node in self.nodes[fresh..]
            .iter()
            .filter(|node| self.axes > 1 && node.index.iter().sum::<u32>() < degree)
        {
            // Each index comes from its neighbour on the last axis that it uses.
            for axis in node.index.iter().rposition(|&n| n > 0).unwrap_or(0)..self.axes {
                let mut index = node.index.clone();
                index[axis] += 1;
                if self.neighbours(&mut index).is_some() {
                    frontier.push(index);
                }
            }
        }
        frontier
    }

    /// The nodes below an index, if all are there.
    fn neighbours(&self, index: &mut [u32]) -> Option<Vec<usize>> {
        let below = |axis: usize| {
            if index[axis] == 0 {
                return Some(usize::MAX);
            }
            index[axis] -= 1;
            let place = self.places.get(&*index).copied();
            index[axis] += 1;
            place
        };
        (0..self.axes).map(below).collect()
    }

    /// The nodes below one along an axis, each with its distance.
    fn under(
        &self,
        node: &GridNode,
        axis: usize,
    ) -> impl Iterator<Item = (usize, usize)> + use<'_> {
        let places = std::iter::successors(Some(node.below[axis]), move |&place| {
            Some(self.nodes.get(place)?.below[axis])
        });
        places.zip(1..=node.index[axis] as usize)
    }

    /// The weight of the value at `n - distance` in the `n`-th divided difference.
    fn weight(&self, n: u32, distance: usize) -> u64 {
        let field = self.lanes.field();
        let weight = field.mul(
            &self.inverse_factorials[distance],
            &self.inverse_factorials[n as usize - distance],
        );
        if distance.is_multiple_of(2) { weight } else { field.neg(&weight) }
    }

    /// Takes the values at an index of the frontier, which are the `entries` times a `scale`.
    pub fn add(&mut self, mut index: GridIndex, entries: &[u32], scale: u64) {
        let (field, below) = (
            *self.lanes.field(),
            self.neighbours(&mut index).expect("the index is on the frontier"),
        );
        let mut node = GridNode { index, below, differences: Vec::new() };
        if self.axes > 1 {
            let products = entries
                .iter()
                .zip(&self.weights)
                .map(|(&a, &b)| u128::from(u64::from(a) * u64::from(b)));
            let mut difference =
                field.mul(&((products.sum::<u128>() % u128::from(field.modulus())) as u64), &scale);
            for (axis, &n) in node.index.iter().enumerate() {
                node.differences.push(difference);
                difference = field.mul(&difference, &self.weight(n, 0));
                for (place, distance) in self.under(&node, axis) {
                    field.add_product(
                        &mut difference,
                        &self.nodes[place].differences[axis],
                        &self.weight(n, distance),
                    );
                }
            }
            if difference == 0 {
                return;
            }
        }
        let place = self.nodes.len();
        self.values.resize(place + 1);
        self.values[place][..entries.len()].copy_from_slice(entries);
        self.lanes.scale(&mut self.values[place], scale);
        self.places.insert(node.index.clone(), place);
        self.nodes.push(node);
    }

    /// The polynomials, for a grid with this `start`.
    pub fn finish(mut self, start: &[u64], context: &Context) -> Result<Vec<Poly<u64>>> {
        let (field, count) = (*self.lanes.field(), self.nodes.len());
        let mut values = std::mem::take(&mut self.values);
        values.resize(2 * count);
        // Each pass goes from one half of the rows to the other, and there is an even number of them.
        let mut halves = [0, count];
        let mut pass = |terms: &dyn Fn(usize, &mut WeightedNodes)| {
            let (width, [from, to], mut list, mut total) = (values.width(), halves, Vec::new(), 0);
            values.entries_mut()[to * width..][..count * width].fill(0);
            for places in &(0..count).chunks(1024) {
                let mut sums = SumList::default();
                for place in places {
                    terms(place, &mut list);
                    total += list.len();
                    sums.add(
                        &self.lanes,
                        to + place,
                        list.drain(..).map(|(source, weight)| (from + source, weight)),
                    );
                }
                sums.apply(&self.lanes, &mut values);
                context.spend((std::mem::take(&mut total) * (10 + width / 16)) as u64)?;
            }
            halves.reverse();
            Ok::<_, crate::error::Error>(())
        };
        for axis in 0..self.axes {
            pass(&|place, terms| {
                let node = &self.nodes[place];
                let sources = std::iter::once((place, 0)).chain(self.under(node, axis));
                terms.extend(
                    sources.map(|(source, distance)| {
                        (source, self.weight(node.index[axis], distance))
                    }),
                );
            })?;
        }
        for (axis, start) in start.iter().enumerate() {
            let (ring, mut above) = (Univariates(&field), vec![None; count]);
            for (place, node) in
                self.nodes.iter().enumerate().filter(|(_, node)| node.index[axis] > 0)
            {
                above[node.below[axis]] = Some(place);
            }
            let mut newton = vec![ring.one()];
            for n in 0..self.nodes.iter().map(|node| node.index[axis]).max().unwrap_or(0) {
                newton.push(
                    ring.mul(&newton[n as usize], &ring.linear(&field.add(start, &n.into()))),
                );
            }
            pass(&|place, terms| {
                let exponent = self.nodes[place].index[axis] as usize;
                let sources = std::iter::successors(Some(place), |&place| above[place]);
                terms.extend(sources.zip(newton[exponent..].iter().map(|basis| basis[exponent])));
            })?;
        }
        let mut polynomials = vec![Poly::zero(self.axes); self.weights.len()];
        for (place, node) in
            self.nodes.iter().enumerate().sorted_unstable_by(|a, b| b.1.index.cmp(&a.1.index))
        {
            for (polynomial, &coefficient) in
                polynomials.iter_mut().zip(&values[place]).filter(|pair| *pair.1 != 0)
            {
                polynomial.push(&node.index, coefficient.into());
            }
        }
        Ok(polynomials)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::context::seeded_by;
    use crate::poly::PointPowers;
    use crate::poly::tests::{parse, polys};

    /// The polynomials that come back from their values, and how many points that took.
    fn interpolated(polynomials: &[Poly<u64>], lanes: LaneField) -> (Vec<Poly<u64>>, usize) {
        let (field, axes, random) = (lanes.field(), polynomials[0].nvars(), &mut seeded_by(&0));
        let degree = polynomials.iter().map(Poly::total_degree).max().unwrap() as usize;
        let mut grid = GridInterpolant::new(lanes, axes, polynomials.len(), degree, random);
        let (start, mut points) = ((0..axes).map(|_| random.u64(..1 << 28)).collect_vec(), 0);
        while let frontier @ [_, ..] = &grid.frontier()[..] {
            for index in frontier {
                let point = start.iter().zip(index).map(|(a, &n)| a + u64::from(n)).collect_vec();
                let powers = PointPowers::new(field, &point, &vec![2; axes]);
                grid.add(
                    index.clone(),
                    &polynomials.iter().map(|f| powers.value(f) as u32).collect_vec(),
                    1,
                );
                points += 1;
            }
        }
        (grid.finish(&start, &Context::default()).unwrap(), points)
    }

    proptest! {
        #![proptest_config(crate::seeded(60))]

        #[test]
        fn polynomials_come_back_from_their_values(
            polynomials in (1..5usize).prop_flat_map(|nvars| prop::collection::vec(polys(nvars, 6, 4, 1), 1..20)),
        ) {
            let lanes = LaneField::new(536870909).unwrap();
            let images = polynomials.iter().map(|f| f.embed(lanes.field())).collect_vec();
            prop_assert_eq!(interpolated(&images, lanes).0, images);
        }
    }

    #[test]
    fn a_sparse_polynomial_takes_few_points() {
        // A dense one of this degree has 43758 terms.
        let lanes = LaneField::new(536870909).unwrap();
        let sparse = [parse("abcdefgh", "a^10+b^9*c-3*d*e*f+g^4*h^4+1").embed(lanes.field())];
        let (found, points) = interpolated(&sparse, lanes);
        assert!(found == sparse && points < 120, "{points}");
    }
}
