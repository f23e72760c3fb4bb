//! Coordinate vectors in a quotient algebra: modulo a prime, or exact over Q.

use crate::arith::{DenseRing, FieldOps, Integer, Integers, ProductSum, RingOps, Words};
use crate::poly::integer_content;

/// The image of a standard monomial under multiplication by a variable.
pub enum MultiplicationColumn<'a, V> {
    Unit(usize),
    Full(&'a V),
}

/// Vectors and their linear combinations. Entries missing at the end of a vector are zero.
pub trait VectorSpace {
    type Vector: Clone;

    fn convert(&self, exact: &ExactVector) -> Self::Vector;
    /// The positions of the non-zero entries.
    fn support(&self, vector: &Self::Vector) -> Vec<usize>;
    /// The sum of the columns, each times the entry of `vector` at the position paired with it.
    fn combine(
        &self,
        vector: &Self::Vector,
        columns: &[(usize, MultiplicationColumn<Self::Vector>)],
    ) -> Self::Vector;

    /// The work for one column like the second vector, in a combination like the first.
    fn work(&self, like: [&Self::Vector; 2]) -> u64;
}

fn length<V>(columns: &[(usize, MultiplicationColumn<V>)], full: impl Fn(&V) -> usize) -> usize {
    let length = |(_, column): &(_, MultiplicationColumn<V>)| match column {
        MultiplicationColumn::Unit(position) => position + 1,
        MultiplicationColumn::Full(vector) => full(vector),
    };
    columns.iter().map(length).max().unwrap_or(0)
}

/// Vectors over a field in which the denominators of the exact ones do not vanish.
pub struct ResidueVectors<'k, K>(pub &'k K);

impl<K: FieldOps + DenseRing> VectorSpace for ResidueVectors<'_, K> {
    type Vector = Vec<K::Elem>;

    fn convert(&self, exact: &ExactVector) -> Vec<K::Elem> {
        let inverse =
            self.0.inv(&self.0.embed(&exact.denominator)).expect("the prime is admissible");
        let mut vector = vec![self.0.zero(); exact.numerators.len()];
        self.0.add_scaled(&mut vector, &self.0.embed_all(&exact.numerators), &inverse);
        vector
    }

    fn support(&self, vector: &Vec<K::Elem>) -> Vec<usize> {
        (0..vector.len()).filter(|&i| !self.0.is_zero(&vector[i])).collect()
    }

    fn combine(
        &self,
        vector: &Vec<K::Elem>,
        columns: &[(usize, MultiplicationColumn<Vec<K::Elem>>)],
    ) -> Vec<K::Elem> {
        let full = columns.iter().filter_map(|(index, column)| match column {
            MultiplicationColumn::Unit(_) => None,
            MultiplicationColumn::Full(column) => Some((&column[..], &vector[*index])),
        });
        let mut sum = self.0.combination(full, length(columns, Vec::len));
        for (index, column) in columns {
            if let MultiplicationColumn::Unit(position) = column {
                self.0.add_assign(&mut sum[*position], &vector[*index]);
            }
        }
        sum
    }

    fn work(&self, like: [&Vec<K::Elem>; 2]) -> u64 {
        30 + like[1].len() as u64 / 3
    }
}

/// Fractions over a common denominator.
#[derive(Clone, Debug, Hash)]
pub struct ExactVector {
    pub numerators: Vec<Integer>,
    pub denominator: Integer,
}

impl ExactVector {
    pub fn integers(numerators: Vec<Integer>) -> Self {
        Self { numerators, denominator: Integer::ONE }
    }

    pub fn is_zero(&self) -> bool {
        self.numerators.iter().all(Integer::is_zero)
    }

    /// The sum of the vectors, each times its entry here.
    pub fn times<'a>(&self, vectors: impl IntoIterator<Item = &'a Self>) -> Self {
        let columns = vectors
            .into_iter()
            .map(MultiplicationColumn::Full)
            .enumerate()
            .take(self.numerators.len());
        Fractions.combine(self, &columns.collect::<Vec<_>>())
    }

    /// A bound in bits on the numerators of `times`, over the least common multiple of the
    /// vectors' denominators. A combination that vanishes modulo a longer number is zero.
    pub fn combination_bits<'a>(&self, vectors: impl IntoIterator<Item = &'a Self>) -> u64 {
        let (mut common, mut largest) = (Integer::ONE, i64::MIN);
        for (factor, vector) in self.numerators.iter().zip(vectors).filter(|(c, _)| !c.is_zero()) {
            let height = Integer::height(&vector.numerators);
            common = common.lcm(&vector.denominator);
            largest =
                largest.max((factor.bits() + height) as i64 - vector.denominator.bits() as i64);
        }
        (largest + common.bits() as i64).max(0) as u64
            + u64::from(self.numerators.len().max(1).ilog2())
            + 3
    }
}

/// Vectors over Q.
pub struct Fractions;

impl VectorSpace for Fractions {
    type Vector = ExactVector;

    fn convert(&self, exact: &ExactVector) -> ExactVector {
        exact.clone()
    }

    fn support(&self, vector: &ExactVector) -> Vec<usize> {
        (0..vector.numerators.len()).filter(|&i| !vector.numerators[i].is_zero()).collect()
    }

    fn work(&self, like: [&ExactVector; 2]) -> u64 {
        like[1].numerators.len() as u64
            * Integers.product_work(like.map(|vector| &vector.denominator))
    }

    fn combine(
        &self,
        vector: &ExactVector,
        columns: &[(usize, MultiplicationColumn<ExactVector>)],
    ) -> ExactVector {
        let common = columns.iter().fold(Integer::ONE, |common, (_, column)| match column {
            MultiplicationColumn::Full(column) if !(&common % &column.denominator).is_zero() => {
                common.lcm(&column.denominator)
            }
            _ => common,
        });
        let mut sums =
            vec![ProductSum::default(); length(columns, |column| column.numerators.len())];
        for (index, column) in columns {
            let factor = &vector.numerators[*index];
            match column {
                MultiplicationColumn::Unit(position) => {
                    sums[*position].add(&Words::new(factor), &Words::new(&common))
                }
                MultiplicationColumn::Full(column) => {
                    let factor = Words::new(&(factor * (&common / &column.denominator)));
                    let entries =
                        sums.iter_mut().zip(&column.numerators).filter(|(_, c)| !c.is_zero());
                    entries.for_each(|(sum, c)| sum.add(&factor, &Words::new(c)));
                }
            }
        }
        let (numerators, denominator): (Vec<_>, _) =
            (sums.iter_mut().map(ProductSum::take).collect(), common * &vector.denominator);
        let content = integer_content(std::iter::once(&denominator).chain(&numerators));
        ExactVector {
            numerators: numerators.iter().map(|c| c / &content).collect(),
            denominator: denominator / content,
        }
    }
}
