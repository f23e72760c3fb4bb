//! Lifting a trace to the functions of some parameters over Q, with points in the vector lanes.

use itertools::Itertools;

use super::images::Embedded;
use super::replay::Replay;
use crate::arith::lanes::LaneField;
use crate::arith::{BUNDLE, Bundle, Integer, PrimeField};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::factor::factorise;
use crate::groebner::convert::CoefficientList;
use crate::groebner::statistics::Counter;
use crate::lifting::{
    BlackBox, Image, InterpolationPlan, Lifting, Primes, Residues, Supports, Values,
};
use crate::poly::Poly;

/// Below this much work, waking another thread costs more than it gains.
const PARALLEL_WORK: u64 = 1 << 16;

/// A replay modulo one prime.
struct AtPoints<'a> {
    replay: &'a Replay,
    field: &'a PrimeField,
    generators: Embedded<'a, Bundle>,
    /// The work for one point.
    work: u64,
    context: &'a Context,
}

impl BlackBox for AtPoints<'_> {
    fn at(&self, points: &[Vec<u64>]) -> Result<Vec<Option<Values>>> {
        let work = points.len().next_multiple_of(BUNDLE) as u64 * self.work;
        self.context.spend(work)?;
        let bundle = self.generators.ring;
        let values = |points: &[Vec<u64>]| {
            let coordinate = |v| {
                bundle.element(std::array::from_fn(|lane| points[lane % points.len()][v] as u32))
            };
            let point = (0..points[0].len()).map(coordinate).collect_vec();
            Ok(self
                .replay
                .run(bundle, self.generators.at(&point), self.context)?
                .by_lane(bundle, points.len()))
        };
        let bundles = points.chunks(BUNDLE);
        let values = if work < PARALLEL_WORK {
            bundles.map(values).collect()
        } else {
            self.context.map(bundles, values)
        };
        Ok(values?.into_iter().flatten().collect())
    }

    fn factors(&self, f: &Poly<u64>) -> Result<Vec<Poly<u64>>> {
        Ok(factorise(f, self.field, self.context)?
            .factors
            .into_iter()
            .map(|factor| factor.0)
            .collect())
    }
}

impl Replay {
    /// The wanted elements over the functions of so many `parameters`, as interpolated modulo `primes` and
    /// reconstructed. Nothing is proved.
    pub fn interpolate(
        &self,
        parameters: usize,
        primes: &Primes,
        context: &Context,
    ) -> Result<Vec<CoefficientList>> {
        context.progress(|| format!("replaying {} steps at further points", self.steps.len()));
        let functions = InterpolationPlan::new(parameters, self.lengths());
        let terms: usize = self.generators.iter().map(CoefficientList::terms).sum();
        let work = self.work_by_rows()
            + (terms * parameters + 2 * functions.lengths.iter().sum::<usize>()) as u64;
        // An image can take long, so its work is counted as it goes. None is made in vain.
        let images = |fields: &[PrimeField], _: &Context| {
            let (field, bundle) = (&fields[0], &Bundle::new(fields));
            let source = AtPoints {
                replay: self,
                field,
                generators: Embedded::new(bundle, &self.generators),
                work,
                context,
            };
            let lanes = LaneField::new(field.modulus()).ok_or(Error::UnluckyPrime)?;
            Ok(vec![match functions.interpolate(lanes, &source, context) {
                Err(Error::UnluckyPrime) => None,
                elements => Some(image(elements?)),
            }])
        };
        let conclude = |supports: &Vec<Supports>, residues: &mut Residues| {
            let Some(vectors) = residues.take_rational(&vec![1; supports.len()], context)? else {
                return Ok(None);
            };
            Counter::Primes.raise_to(context, residues.primes() as u64);
            Ok(Some(supports.iter().zip(vectors).map(polynomials).collect()))
        };
        // The threads share the points of one prime.
        let lifting = Lifting { threads: 1, confirms: false, ..Lifting::new(context) };
        lifting.by_batches(
            context.keeps_records().then(|| self.key()),
            (primes.clone(), 1),
            images,
            conclude,
        )
    }
}

/// One vector for each element, with the numbers in all its coefficients.
fn image(elements: Vec<Vec<Poly<u64>>>) -> Image<Vec<Supports>> {
    let parts = elements.iter().map(|element| Image::of_polynomials(element));
    let (shape, vectors) = parts.map(|Image { shape, vectors }| (shape, vectors.concat())).unzip();
    Image { shape, vectors }
}

/// Undoes [`image`] for one element.
fn polynomials((supports, numbers): (&Supports, Vec<Integer>)) -> CoefficientList {
    let mut numbers = numbers.into_iter();
    CoefficientList::Polynomials(
        supports
            .iter()
            .map(|f| f.with_coefficients(numbers.by_ref().take(f.len()).collect()))
            .collect(),
    )
}
