//! Ideals: bases, normal forms, operations and decomposition.

use std::fmt;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use num_bigint::BigInt;

use super::control::compute;
use super::{Order, Polynomial, Result, Ring};
use crate::detection::{Support, structural_weights};
use crate::groebner::normal_forms;
use crate::ideal::{self, Ideals};
use crate::poly::{Generator, Scaled};
use crate::route::{Basis, Given, Method, Task};

/// An ideal of a [`Ring`]. It keeps the bases that it has computed, and shares them with its clones.
///
/// Results over Q are proved, or certified with a chance of error below 2^-60.
///
/// ```
/// let ring = rasir::Ring::new(&["x", "y"])?;
/// let ideal = ring.ideal(["x^2+y^2-5", "x*y-2"])?;
/// assert_eq!((ideal.dimension()?, ideal.degree()?), (Some(0), 4.into()));
/// assert_eq!(ideal.eliminate(&["x"])?.to_string(), "(y^4-5*y^2+4)");
/// # Ok::<(), rasir::Error>(())
/// ```
#[derive(Clone)]
pub struct Ideal {
    ring: Ring,
    generators: Arc<[Polynomial]>,
    /// The bases found so far: one for each plain order, and then one for the blocks of the ring.
    bases: Arc<[OnceLock<Basis>; 4]>,
    /// Whether the generators are the reduced grevlex basis.
    is_reduced: bool,
}

/// One part of a primary decomposition; [`Ideal::primary_decomposition`] has an example.
#[derive(Clone, Debug)]
pub struct Component {
    /// A primary ideal.
    pub primary: Ideal,
    /// The radical of the component.
    pub prime: Ideal,
}

/// The series `numerator / (1-t)^dimension`, in lowest terms; [`Ideal::hilbert_series`] has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HilbertSeries {
    /// A polynomial over Q in `t`.
    pub numerator: Polynomial,
    /// The order of the pole at 1.
    pub dimension: usize,
}

impl Ideal {
    /// The ideal that `generators` span. Nothing is computed yet.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// let ideal = rasir::Ideal::new(&ring, [ring.variable("x")?.pow(2)?])?;
    /// assert_eq!(ideal.to_string(), "(x^2)");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn new(ring: &Ring, generators: impl IntoIterator<Item = Polynomial>) -> Result<Self> {
        let adopted =
            |f: Polynomial| ring.admit(&f.ring).map(|()| Polynomial { ring: ring.clone(), ..f });
        let generators = generators.into_iter().map(adopted).try_collect()?;
        Ok(Self { ring: ring.clone(), generators, bases: Arc::default(), is_reduced: false })
    }

    /// The ring that it lies in.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x"])?;
    /// assert_eq!(ring.ideal(["x"])?.ring(), &ring);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The given polynomials. Those of a computed ideal are its grevlex basis.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x"])?;
    /// assert_eq!(ring.ideal(["x/2"])?.generators(), [ring.parse("x/2")?]);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn generators(&self) -> &[Polynomial] {
        &self.generators
    }

    /// The non-zero generators, without denominators.
    pub(super) fn cleared(&self) -> Vec<Generator> {
        self.generators.iter().map(|f| f.numerator().clone()).filter(|f| !f.is_zero()).collect()
    }

    /// The ideal's ring under grevlex.
    pub(super) fn graded(&self) -> Ring {
        self.ring.with_order(Order::Grevlex)
    }

    /// The basis for the order of `ring`, which is a plain one or the ideal's own.
    fn basis(&self, ring: &Ring) -> Result<&Basis> {
        let slot =
            if ring.blocks().len() == 1 { ring.order() as usize } else { self.bases.len() - 1 };
        if let Some(basis) = self.bases[slot].get() {
            return Ok(basis);
        }
        let (ring, generators) = (&*ring.engine, &self.cleared());
        let basis = compute(|context| {
            if self.is_reduced && slot == Order::Grevlex as usize {
                return Basis::trusted(generators, ring, context);
            }
            let given = self.bases[Order::Grevlex as usize]
                .get()
                .map_or(Given::Generators(generators), Given::Basis);
            Task::new(ring, given, &Method::AUTOMATIC).solve(context)
        })?;
        Ok(self.bases[slot].get_or_init(|| basis))
    }

    /// Does `work` on the engine's form of this ideal.
    fn with<T>(
        &self,
        work: impl FnOnce(ideal::Ideal, Ideals) -> crate::error::Result<T>,
    ) -> Result<T> {
        let Basis { ring, members, .. } = self.basis(&self.graded())?;
        compute(|context| {
            let ideals = Ideals::new(ring, context);
            work(ideals.with_basis(members.as_slice().to_vec()), ideals)
        })
    }

    /// Does `work` on the generators, which may show more than a basis would.
    fn with_generators<T>(
        &self,
        work: impl FnOnce(Ideals, &[Generator]) -> crate::error::Result<T>,
    ) -> Result<T> {
        compute(|context| work(Ideals::new(&self.graded().engine, context), &self.cleared()))
    }

    fn sibling(&self, ideal: ideal::Ideal) -> Self {
        let generators = ideal.into_basis().into_iter().map(|g| self.ring.integral(g)).collect();
        Self { ring: self.ring.clone(), generators, bases: Arc::default(), is_reduced: true }
    }

    /// The reduced Gröbner basis for the ring's order, by ascending head. Its members are primitive
    /// with a positive head coefficient over Q, and monic over GF(p).
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// let basis = ring.ideal(["x^2+y^2-1", "x-y"])?.groebner_basis()?;
    /// assert_eq!(format!("{basis:?}"), "[x-y, 2*y^2-1]");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn groebner_basis(&self) -> Result<Vec<Polynomial>> {
        self.members(&self.ring)
    }

    fn members(&self, ring: &Ring) -> Result<Vec<Polynomial>> {
        Ok(self.basis(ring)?.members.as_slice().iter().map(|g| ring.integral(g.clone())).collect())
    }

    /// As [`Ideal::groebner_basis`], for any order. The members are written in that order.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// let basis = ring.ideal(["x^2-y", "x*y-1"])?.groebner_basis_for(rasir::Order::Lex)?;
    /// assert_eq!(format!("{basis:?}"), "[y^3-1, x-y^2]");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn groebner_basis_for(&self, order: Order) -> Result<Vec<Polynomial>> {
        self.members(&self.ring.with_order(order))
    }

    fn remainder(&self, f: &Polynomial, ring: &Ring) -> Result<Polynomial> {
        self.ring.admit(&f.ring)?;
        let Basis { ring, members, .. } = self.basis(ring)?;
        self.ring.computed(|field| {
            let (form, scale) = normal_forms(
                std::slice::from_ref(f.numerator()),
                members.as_slice(),
                ring,
                field.context,
            )?
            .swap_remove(0);
            let form =
                field.fraction(Scaled::new(form, f.value.0.denominator.clone()), scale.into())?;
            field.div(&form, &field.embed(f.value.1.clone()))
        })
    }

    /// The exact remainder of `f` by the basis for the ring's order.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x"])?;
    /// assert_eq!(ring.ideal(["2*x^2-1"])?.normal_form(&ring.parse("x^5")?)?.to_string(), "1/4*x");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn normal_form(&self, f: &Polynomial) -> Result<Polynomial> {
        self.remainder(f, &self.ring)
    }

    /// Whether `f` is a member.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// assert!(ring.ideal(["x-y"])?.contains(&ring.parse("x^3-y^3")?)?);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn contains(&self, f: &Polynomial) -> Result<bool> {
        Ok(self.remainder(f, &self.graded())?.term_count() == 0)
    }

    /// Whether some power of `f` is a member.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// assert!(ring.ideal(["x^3", "y^2"])?.radical_contains(&ring.parse("x+y")?)?);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn radical_contains(&self, f: &Polynomial) -> Result<bool> {
        self.ring.admit(&f.ring)?;
        self.with(|ideal, _| ideal.radical_contains(f.numerator()))
    }

    /// Whether both have the same members.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// assert!(ring.ideal(["x", "y"])?.equals(&ring.ideal(["x+y", "x-y"])?)?);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn equals(&self, other: &Self) -> Result<bool> {
        self.ring.admit(&other.ring)?;
        Ok(self.basis(&self.graded())?.members.as_slice()
            == other.basis(&self.graded())?.members.as_slice())
    }

    /// The Krull dimension of the quotient; `None` for the unit ideal.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y", "z"])?;
    /// assert_eq!(ring.ideal(["x*y", "x*z"])?.dimension()?, Some(2));
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn dimension(&self) -> Result<Option<usize>> {
        self.with(|ideal, _| ideal.dimension())
    }

    /// The degree: in dimension 0, the number of solutions with multiplicity.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// assert_eq!(ring.ideal(["x^2", "y^3"])?.degree()?, 6.into());
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn degree(&self) -> Result<BigInt> {
        self.with(|ideal, _| ideal.degree()).map(Into::into)
    }

    /// The Hilbert series of the quotient by the grevlex heads, and so of that by a homogeneous ideal.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y", "z"])?;
    /// let series = ring.ideal(["x*z-y^2"])?.hilbert_series()?;
    /// assert_eq!((series.numerator.to_string(), series.dimension), ("t+1".into(), 2));
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn hilbert_series(&self) -> Result<HilbertSeries> {
        let [numerator, denominator] =
            self.with(|ideal, ring| ideal.hilbert_series()?.fraction(ring.context))?;
        Ok(HilbertSeries {
            numerator: Ring::new(&["t"])?.integral(numerator),
            dimension: denominator.degree(0) as usize,
        })
    }

    /// The ideal of the generators of both.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// assert_eq!(ring.ideal(["x"])?.sum(&ring.ideal(["y"])?)?.to_string(), "(x, y)");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn sum(&self, other: &Self) -> Result<Self> {
        self.ring.admit(&other.ring)?;
        Self::new(&self.ring, self.generators.iter().chain(other.generators()).cloned())
    }

    /// The ideal of the products of the generators.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// assert_eq!(ring.ideal(["x", "y"])?.product(&ring.ideal(["y"])?)?.to_string(), "(x*y, y^2)");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn product(&self, other: &Self) -> Result<Self> {
        self.ring.admit(&other.ring)?;
        let products =
            self.generators.iter().cartesian_product(other.generators()).map(|(f, g)| f * g);
        Self::new(&self.ring, products.collect::<Result<Vec<_>>>()?.into_iter().unique())
    }

    /// The members of both.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// assert_eq!(ring.ideal(["x^2", "y"])?.intersection(&ring.ideal(["x"])?)?.to_string(), "(x*y, x^2)");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn intersection(&self, other: &Self) -> Result<Self> {
        self.ring.admit(&other.ring)?;
        let other = other.basis(&self.graded())?.members.as_slice().to_vec();
        self.with(|ideal, ring| Ok(self.sibling(ideal.intersection(&ring.with_basis(other))?)))
    }

    /// The polynomials that multiply `other` into this ideal.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// assert_eq!(ring.ideal(["x^2*y"])?.quotient(&ring.ideal(["x"])?)?.to_string(), "(x*y)");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn quotient(&self, other: &Self) -> Result<Self> {
        self.ring.admit(&other.ring)?;
        self.with(|ideal, _| Ok(self.sibling(ideal.quotient(&other.cleared())?)))
    }

    /// The polynomials that multiply some power of `other` into this ideal.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// assert_eq!(ring.ideal(["x^2*y"])?.saturation(&ring.ideal(["x"])?)?.to_string(), "(y)");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn saturation(&self, other: &Self) -> Result<Self> {
        self.ring.admit(&other.ring)?;
        self.with(|ideal, _| Ok(self.sibling(ideal.saturation(&other.cleared())?)))
    }

    /// The ideal, in the same ring, of the members that are free of these variables.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["t", "x", "y"])?;
    /// assert_eq!(ring.ideal(["x-t^2", "y-t^3"])?.eliminate(&["t"])?.to_string(), "(x^3-y^2)");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn eliminate(&self, variables: &[impl AsRef<str>]) -> Result<Self> {
        let variables = variables
            .iter()
            .map(|name| self.ring.variable_position(name.as_ref()))
            .process_results(|all| all.sorted().dedup().collect_vec())?;
        self.with_generators(|ring, all| Ok(self.sibling(ring.eliminate(all, &variables)?)))
    }

    /// The polynomials of which some power is a member.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// assert_eq!(ring.ideal(["x^2", "x*y"])?.radical()?.to_string(), "(x)");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn radical(&self) -> Result<Self> {
        self.with_generators(|ring, all| Ok(self.sibling(ring.radical(all)?)))
    }

    /// The ideals of the irreducible components, by descending dimension.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y", "z"])?;
    /// assert_eq!(format!("{:?}", ring.ideal(["x*y", "x*z"])?.minimal_primes()?), "[(x), (z, y)]");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn minimal_primes(&self) -> Result<Vec<Self>> {
        self.with_generators(|ring, all| {
            Ok(ring.minimal_primes(all)?.into_iter().map(|prime| self.sibling(prime)).collect())
        })
    }

    /// An irredundant primary decomposition, with the isolated components first.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// let parts = ring.ideal(["x^2", "x*y"])?.primary_decomposition()?;
    /// assert_eq!(format!("{} {}", parts[0].primary, parts[1].prime), "(x) (y, x)");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn primary_decomposition(&self) -> Result<Vec<Component>> {
        self.with_generators(|ring, all| {
            let parts = ring.primary_decomposition(all)?.into_iter();
            Ok(parts
                .map(|part| Component {
                    primary: self.sibling(part.primary),
                    prime: self.sibling(part.prime),
                })
                .collect())
        })
    }

    /// Positive weights under which the heads of the generators are pairwise coprime, so that they
    /// are a Gröbner basis as they stand; `None` if there are no such weights.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y", "z"])?;
    /// let weights = ring.ideal(["x+y*z", "y^2+x*z"])?.sgbd()?;
    /// assert_eq!(weights, Some(vec![6.into(), 4.into(), 1.into()]));
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn sgbd(&self) -> Result<Option<Vec<BigInt>>> {
        let nvars = self.ring.nvars();
        let weights = compute(|context| {
            structural_weights(&Support::pruned(&self.cleared(), nvars, context)?, nvars, context)
        })?;
        Ok(weights.map(|weights| weights.into_iter().map_into().collect()))
    }
}

impl fmt::Display for Ideal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({})", self.generators.iter().format(", "))
    }
}

impl fmt::Debug for Ideal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
