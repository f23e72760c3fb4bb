//! Ideals in which some variables are parameters.

use itertools::Itertools;

use super::control::compute;
use super::{Ideal, Polynomial, Result};
use crate::parametric::{self, Region, Space, comprehensive_system};
use crate::poly::Generator;
use crate::route::Method;

/// One case of a comprehensive system; [`Ideal::cgs`] has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segment {
    /// All of these vanish.
    pub zero: Vec<Polynomial>,
    /// Not all of these vanish.
    pub nonzero: Vec<Polynomial>,
    /// At each such point, these become the reduced basis, up to non-zero factors.
    pub basis: Vec<Polynomial>,
}

impl Ideal {
    /// The same generators in the ring in which these of its variables are parameters.
    fn over_parameters(&self, parameters: &[impl AsRef<str>]) -> Result<Self> {
        let known: Vec<_> =
            parameters.iter().map(|name| self.ring().position(name.as_ref())).try_collect()?;
        let ring = self.ring().with_parameters(
            &known.into_iter().sorted().map(|at| &self.ring().symbols()[at]).collect_vec(),
        )?;
        Self::new(
            &ring,
            self.generators().iter().map(|f| ring.convert(f)).collect::<Result<Vec<_>>>()?,
        )
    }

    /// The reduced basis over the rational functions of the `parameters`, without denominators, for
    /// the ring's order on the other variables. It holds for nearly all values.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y", "a"])?;
    /// let basis = ring.ideal(["a*x-1", "x*y-a"])?.generic_basis(&["a"])?;
    /// assert_eq!(basis, [ring.parse("y-a^2")?, ring.parse("a*x-1")?]);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn generic_basis(&self, parameters: &[impl AsRef<str>]) -> Result<Vec<Polynomial>> {
        self.over_parameters(parameters)?
            .groebner_basis()?
            .iter()
            .map(|g| self.ring().convert(g))
            .collect()
    }

    /// A comprehensive Gröbner system: the basis for every value of the `parameters` and of the ring's own, for the ring's
    /// order on the other variables. The segments are disjoint, and cover the algebraic closure.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "a"])?;
    /// let cases = ring.ideal(["a*x-1"])?.cgs(&["a"])?;
    /// assert_eq!(format!("{:?}", [&cases[0].nonzero, &cases[0].basis]), "[[a], [x*a-1]]");
    /// assert_eq!(format!("{:?}", [&cases[1].zero, &cases[1].basis]), "[[a], [1]]");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn cgs(&self, parameters: &[impl AsRef<str>]) -> Result<Vec<Segment>> {
        let given = self.over_parameters(parameters)?;
        let ring = &*given.ring().engine;
        let segments = compute(|context| {
            let space = &Space::of(ring, &Method::AUTOMATIC, context);
            space.segments(comprehensive_system(
                &given.cleared(),
                ring,
                &Region::everything(space)?,
                space,
            )?)
        })?;
        let restored = |all: Vec<Generator>| {
            let own =
                all.into_iter().map(|f| {
                    self.ring().convert(&given.ring().computed(|field| {
                        Ok(field.embed(ring.reduced(f.into(), field.context)?))
                    })?)
                });
            own.filter_ok(|f| f.term_count() > 0).collect::<Result<Vec<_>>>()
        };
        let segment = |parametric::Segment { zero, nonzero, value }| {
            Ok(Segment {
                zero: restored(ring.joined(&zero, &[]))?,
                nonzero: restored(ring.joined(&nonzero, &[]))?,
                basis: restored(value)?,
            })
        };
        segments.into_iter().map(segment).collect()
    }
}
