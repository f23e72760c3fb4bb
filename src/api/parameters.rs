//! Ideals in which some variables are parameters.

use itertools::Itertools;

use super::control::compute;
use super::{Error, Ideal, Polynomial, Result};
use crate::parametric::{self, Region, Space, comprehensive_system};
use crate::poly::{self, Generator};
use crate::route;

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

/// An ideal with its parameters moved behind the other variables, as the engine has them.
struct Arranged<'a> {
    ideal: &'a Ideal,
    /// The old place of each variable.
    sources: Vec<usize>,
    ring: poly::Ring,
    generators: Vec<Generator>,
}

impl<'a> Arranged<'a> {
    fn new(ideal: &'a Ideal, parameters: &[impl AsRef<str>]) -> Result<Self> {
        let (ring, parameters) = (ideal.ring(), ideal.ring().positions(parameters)?);
        let mut sources = (0..ring.nvars()).filter(|v| !parameters.contains(v)).collect_vec();
        if sources.is_empty() {
            return Err(Error::invalid("some variable must not be a parameter"));
        }
        let order = ring.order().on(sources.len());
        sources.extend(&parameters);
        let generators = ideal.cleared().iter().map(|f| f.select(&sources)).collect();
        let ring = poly::Ring::new(ring.field().with_parameters(parameters.len()), order);
        Ok(Self { ideal, sources, ring, generators })
    }

    fn restored(&self, all: impl IntoIterator<Item = Generator>) -> Vec<Polynomial> {
        all.into_iter()
            .map(|f| self.ideal.ring().integral(f.remap(f.nvars(), &self.sources)))
            .collect()
    }
}

impl Ideal {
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
        let given = Arranged::new(self, parameters)?;
        Ok(given
            .restored(compute(|context| route::groebner(&given.generators, &given.ring, context))?))
    }

    /// A comprehensive Gröbner system: the basis for every value of the `parameters`, for the ring's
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
        let given = Arranged::new(self, parameters)?;
        compute(|context| {
            let (ring, space) =
                (&given.ring, &Space::of(&given.ring, &route::Method::AUTOMATIC, context));
            let segments = space.segments(comprehensive_system(
                &given.generators,
                ring,
                &Region::everything(space)?,
                space,
            )?)?;
            let segment = |parametric::Segment { zero, nonzero, value }| {
                let [zero, nonzero] =
                    [zero, nonzero].map(|side| given.restored(side.iter().map(|c| ring.lifted(c))));
                Segment { zero, nonzero, basis: given.restored(value) }
            };
            Ok(segments.into_iter().map(segment).collect())
        })
    }
}
