//! Polynomials over Q or over its functions of some parameters, modulo primes and at points.

use multiversion::multiversion;

use crate::arith::{DenseRing, Integer};
use crate::groebner::convert::CoefficientList;
use crate::poly::{PointPowers, Poly};

/// The coefficients of some polynomials in a ring of residues. They may still hold parameters.
pub struct Embedded<'r, R: DenseRing> {
    pub ring: &'r R,
    polynomials: Vec<CoefficientList<R::Elem>>,
    /// The degree in each parameter.
    degrees: Vec<u32>,
}

impl<'r, R: DenseRing> Embedded<'r, R> {
    pub fn new(ring: &'r R, polynomials: &[CoefficientList]) -> Self {
        let mut degrees = Vec::new();
        let mut embed = |f: &Poly<Integer>| {
            degrees.resize(f.nvars(), 0);
            degrees
                .iter_mut()
                .zip(f.degrees())
                .for_each(|(most, degree)| *most = degree.max(*most));
            f.embed(ring)
        };
        let polynomial = |coefficients: &CoefficientList| match coefficients {
            CoefficientList::Numbers(numbers) => CoefficientList::Numbers(ring.embed_all(numbers)),
            CoefficientList::Polynomials(all) => {
                CoefficientList::Polynomials(all.iter().map(&mut embed).collect())
            }
        };
        Self { ring, polynomials: polynomials.iter().map(polynomial).collect(), degrees }
    }

    /// The coefficients at a point, which has a coordinate for each parameter.
    pub fn at(&self, point: &[R::Elem]) -> Vec<Vec<R::Elem>> {
        values_at(self, point)
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn values_at<R: DenseRing>(embedded: &Embedded<'_, R>, point: &[R::Elem]) -> Vec<Vec<R::Elem>> {
    let powers = PointPowers::new(embedded.ring, point, &embedded.degrees);
    let mut all = Vec::with_capacity(embedded.polynomials.len());
    for coefficients in &embedded.polynomials {
        all.push(match coefficients {
            CoefficientList::Numbers(numbers) => numbers.clone(),
            CoefficientList::Polynomials(polynomials) => {
                let mut values = Vec::with_capacity(polynomials.len());
                for f in polynomials {
                    values.push(powers.value(f));
                }
                values
            }
        });
    }
    all
}

/// The most that one of the `polynomials`, as a row, adds to the [size](crate::lifting::Claim) of a
/// determinant: the logarithm of the sum of its integers' absolute values, plus its degree in the parameters.
pub fn row_size(polynomials: &[CoefficientList]) -> f64 {
    let size = |coefficients: &CoefficientList| {
        let degree = match coefficients {
            CoefficientList::Numbers(_) => 0,
            CoefficientList::Polynomials(all) => {
                all.iter().map(Poly::total_degree).max().unwrap_or(0)
            }
        };
        (coefficients.height() + degree) as f64 + (coefficients.terms() as f64).log2()
    };
    polynomials.iter().map(size).fold(1.0, f64::max)
}
