//! The elements over Q, with their images modulo a growing list of primes.
//!
//! Reducing long coefficients costs as much as a narrow matrix does, and step after step needs the
//! same elements modulo the same primes. So images are kept, up to a budget.

use std::ops::Range;

use super::recipe::{Recipe, Workspace};
use super::{Exact, Primes};
use crate::arith::lanes::LaneField;
use crate::arith::{Field, Ring};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::groebner::basis::Element;
use crate::groebner::f4::monic_factors;

/// The most residues that are kept.
const BUDGET: usize = 1 << 27;

pub struct Store {
    exact: Exact,
    pub primes: Primes,
    images: Vec<Image>,
    /// One for each thread.
    workspaces: Vec<Workspace>,
}

/// What is known of the elements modulo one prime.
struct Image {
    field: LaneField,
    /// By element; empty until asked for.
    factors: Vec<Vec<u32>>,
    /// The inverses of the head coefficients; 0 until asked for.
    inverses: Vec<u64>,
    size: usize,
}

/// A thread's view of the elements modulo one prime.
pub struct Modulo<'a> {
    pub field: LaneField,
    pub workspace: &'a mut Workspace,
    image: &'a mut Image,
    exact: &'a Exact,
}

impl Modulo<'_> {
    /// The monic factors of `element`.
    pub fn factors(&mut self, element: Element) -> Result<&[u32]> {
        let factors = &mut self.image.factors[element as usize];
        if factors.is_empty() {
            *factors = monic_factors(&self.field, &self.exact[element as usize])?;
            self.image.size += factors.len();
        }
        Ok(factors)
    }

    pub fn head_inverse(&mut self, element: Element) -> Result<u64> {
        let (field, inverse) = (self.field.field(), &mut self.image.inverses[element as usize]);
        if *inverse == 0 {
            *inverse = field
                .inv(&field.embed(&self.exact[element as usize][0]))
                .ok_or(Error::UnluckyPrime)?;
        }
        Ok(*inverse)
    }

    /// Loads the workspace for `recipe`.
    pub fn load(&mut self, recipe: &Recipe) -> Result<()> {
        recipe.elements.iter().try_for_each(|&element| self.factors(element).map(drop))?;
        recipe.load(&self.image.factors, self.workspace);
        Ok(())
    }
}

impl Store {
    pub fn new(exact: Exact, primes: Primes) -> Self {
        Self { exact, primes, images: Vec::new(), workspaces: Vec::new() }
    }

    pub fn exact(&self) -> &Exact {
        &self.exact
    }

    pub fn into_exact(self) -> Exact {
        self.exact
    }

    /// Stores the elements from number `first` on, in place of any that were there.
    pub fn put(&mut self, first: usize, elements: Exact) {
        self.exact.resize(first, Vec::new());
        self.exact.extend(elements);
        for image in &mut self.images {
            image.factors.truncate(first);
            image.inverses.truncate(first);
        }
    }

    /// Does `work` for the primes at these places in the list, and leaves out the unlucky ones.
    pub fn for_each_prime<T: Send>(
        &mut self,
        places: Range<usize>,
        threads: usize,
        context: &Context,
        work: &(dyn Fn(Modulo) -> Result<T> + Sync),
    ) -> Result<Vec<(LaneField, T)>> {
        while self.images.len() < places.end {
            self.images.push(Image {
                field: self.primes.draw(),
                factors: Vec::new(),
                inverses: Vec::new(),
                size: 0,
            });
        }
        self.workspaces.resize_with(self.workspaces.len().max(threads), Workspace::default);
        let (exact, allowance) = (&self.exact, BUDGET / self.images.len().max(1));
        let share = places.len().div_ceil(threads).max(1);
        let shares = self.images[places].chunks_mut(share).zip(&mut self.workspaces);
        let results = context.map(shares, |(images, workspace)| {
            let mut results = Vec::new();
            for image in images {
                image.factors.resize(exact.len(), Vec::new());
                image.inverses.resize(exact.len(), 0);
                let field = image.field;
                match work(Modulo { field, workspace, image, exact }) {
                    Err(Error::UnluckyPrime) => {}
                    outcome => results.push((field, outcome?)),
                }
                if image.size > allowance {
                    (image.factors, image.size) = (Vec::new(), 0);
                }
            }
            Ok(results)
        })?;
        Ok(results.into_iter().flatten().collect())
    }
}
