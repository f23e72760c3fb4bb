//! The rational univariate representation over Q ([Rou99]), reconstructed from many primes.
//!
//! Dividing by the eliminant's derivative keeps the numerators about as short as the eliminant,
//! where the coefficients of a lex basis are longer by a factor of the dimension.

use std::collections::BTreeMap;

use super::FiniteAlgebra;
use super::multiplication::Multiplier;
use super::shape::Shape;
use super::vector::{Exact, Fractions};
use crate::arith::{Integer, Integers, PrimeField, RingOps, divides};
use crate::context::Context;
use crate::error::Result;
use crate::factor::{FiniteField, with_prime_field};
use crate::lifting::{Image, Lifting};
use crate::poly::{Generator, Univariates, checked_exponent, integer_content};

/// Variable `v` is `numerators[v]/eliminant'` at the roots of the eliminant.
pub struct UnivariateForm {
    pub eliminant: Vec<Integer>,
    pub numerators: Vec<Vec<Integer>>,
}

impl FiniteAlgebra {
    /// How many values a linear form is seen to take at the solutions; over Q, modulo the prime of
    /// this number. If they are as many as the dimension, all solutions are simple and it separates
    /// them.
    pub fn distinct_values(
        &self,
        form: &[Integer],
        prime: usize,
        context: &Context,
    ) -> Result<usize> {
        if !self.characteristic.is_zero() {
            return with_prime_field!(&self.characteristic, |field| self
                .distinct_values_in(field, form, context));
        }
        let field = self.admissible_fields().nth(prime);
        field.map_or(Ok(0), |field| self.distinct_values_in(&field, form, context))
    }

    fn distinct_values_in(
        &self,
        field: &impl FiniteField,
        form: &[Integer],
        context: &Context,
    ) -> Result<usize> {
        let (ring, minimal) = (Univariates(field), Shape::new(self, form, field, context)?.minimal);
        Ok(minimal.len() - ring.gcd(&minimal, &ring.derivative(&minimal), context)?.len())
    }

    /// The linear form that is one variable.
    pub fn coordinate(&self, variable: usize) -> Vec<Integer> {
        self.power(variable, 1).into_iter().map(Integer::from).collect()
    }

    /// The representation in a linear form that generates the algebra: the first reconstruction
    /// that passes `check`, from primes that pass `usable` with their eliminant. That test is known by
    /// its `subject`.
    pub fn univariate_form(
        &self,
        form: &[Integer],
        subject: &[Vec<Integer>],
        usable: &(dyn Fn(&PrimeField, &[u64]) -> Result<bool> + Sync),
        check: &mut dyn FnMut(&UnivariateForm) -> Result<bool>,
        context: &Context,
    ) -> Result<UnivariateForm> {
        let image = |field: &PrimeField| {
            self.form_modulo(form, field, |eliminant| usable(field, eliminant), context)
        };
        let subject = ("univariate", &self.standard, &self.border, &self.products, form, subject);
        Lifting::new(context).by_shared_primes(
            &subject,
            self.admissible_fields(),
            image,
            |(), residues| {
                let Some(vectors) = residues.rational(context)? else { return Ok(None) };
                let candidate = UnivariateForm::of_vectors(&vectors);
                Ok(check(&candidate)?.then_some(candidate))
            },
        )
    }

    /// The image of that representation, if the form generates modulo this prime and the eliminant
    /// there is `usable`.
    pub(in crate::groebner) fn form_modulo(
        &self,
        form: &[Integer],
        field: &PrimeField,
        usable: impl FnOnce(&[u64]) -> Result<bool>,
        context: &Context,
    ) -> Result<Option<Image<()>>> {
        let shape = Shape::new(self, form, field, context)?;
        if !shape.generates || !usable(&shape.minimal)? {
            return Ok(None);
        }
        let derivative = Univariates(field).derivative(&shape.minimal);
        let numerators = shape.variables_times(&derivative, field, context)?;
        // Each vector is 1 and then the coefficients below the eliminant's head, upwards.
        let vector = |f: &Vec<u64>| {
            let coefficients = (0..self.dimension()).map(|e| f.get(e).copied().unwrap_or(0));
            std::iter::once(1).chain(coefficients).collect::<Vec<_>>()
        };
        Ok(Some(Image::new((), numerators.iter().chain([&shape.minimal]).map(vector))))
    }

    /// The representation in the last variable, if that generates the algebra.
    pub fn form_in_last_variable(&self, context: &Context) -> Result<Option<UnivariateForm>> {
        let last = self.nvars() - 1;
        let form = self.coordinate(last);
        if self.distinct_values(&form, 0, context)? < self.dimension()
            && self.minimal_polynomial(last, context)?.len() <= self.dimension()
        {
            return Ok(None);
        }
        let mut check = |candidate: &UnivariateForm| self.obeys(candidate, &form, context);
        self.univariate_form(&form, &[], &|_, _| Ok(true), &mut check, context).map(Some)
    }

    /// Whether the equations of a representation in this linear form have the normal form 0.
    pub fn obeys(
        &self,
        candidate: &UnivariateForm,
        form: &[Integer],
        context: &Context,
    ) -> Result<bool> {
        let mut exact = Multiplier::new(self, Fractions, context);
        let used: Vec<_> = (0..form.len()).filter(|&v| !form[v].is_zero()).collect();
        let weights = Exact::integers(used.iter().map(|&v| form[v].clone()).collect());
        let mut powers = vec![Exact::integers(vec![Integer::ONE])];
        for exponent in 0..self.dimension() {
            let multiples = used.iter().map(|&v| exact.times(v, &powers[exponent]));
            powers.push(weights.times(&multiples.collect::<Result<Vec<_>>>()?));
        }
        let value = |f: &[Integer]| Exact::integers(f.to_vec()).times(&powers);
        let derivative = value(&Univariates(&Integers).derivative(&candidate.eliminant));
        for (variable, numerator) in candidate.numerators.iter().enumerate() {
            let sides = [exact.times(variable, &derivative)?, value(numerator)];
            if !Exact::integers(vec![Integer::ONE, Integer::from(-1)]).times(&sides).is_zero() {
                return Ok(false);
            }
        }
        Ok(value(&candidate.eliminant).is_zero())
    }
}

impl UnivariateForm {
    /// From the vectors of the numerators and then of the eliminant, each headed by its denominator.
    pub fn of_vectors(vectors: &[&[Integer]]) -> Self {
        let common = vectors.iter().fold(Integer::ONE, |common, vector| common.lcm(&vector[0]));
        let scaled = |vector: &&[Integer]| {
            let factor = &common / &vector[0];
            vector[1..].iter().map(|c| c * &factor).collect::<Vec<_>>()
        };
        let mut polynomials: Vec<_> = vectors.iter().map(scaled).collect();
        let eliminant = [polynomials.pop().unwrap_or_default(), vec![common]].concat();
        let numerators =
            polynomials.into_iter().map(|f| Univariates(&Integers).trimmed(f)).collect();
        Self { eliminant, numerators }
    }

    /// Whether all `equations` vanish at all the points, for a square-free eliminant.
    pub fn satisfies(&self, equations: &[Generator], context: &Context) -> Result<bool> {
        let content = integer_content(&self.eliminant);
        let primitive: Vec<_> = self.eliminant.iter().map(|c| c / &content).collect();
        self.vanish_over(&primitive, equations, context)
    }

    /// Whether all `equations` vanish at the roots of a primitive factor of the eliminant.
    pub fn vanish_over(
        &self,
        factor: &[Integer],
        equations: &[Generator],
        context: &Context,
    ) -> Result<bool> {
        let ring = Univariates(&Integers);
        let bases = self.numerators.iter().cloned().chain([ring.derivative(&self.eliminant)]);
        let mut powers =
            Powers(bases.map(|base| BTreeMap::from([(0, ring.one()), (1, base)])).collect());
        for f in equations.iter().filter(|f| !f.is_zero()) {
            let degree = checked_exponent(f.total_degree())?;
            let homogenised =
                f.terms().map(|(e, c)| ([e, &[degree - e.iter().sum::<u32>()]].concat(), c));
            if !divides(factor, &powers.value(homogenised.collect(), context)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// For each variable, the known powers of the polynomial that stands for it.
struct Powers(Vec<BTreeMap<u32, Vec<Integer>>>);

impl Powers {
    fn power(&mut self, variable: usize, exponent: u32) -> &[Integer] {
        if !self.0[variable].contains_key(&exponent) {
            let (half, rest) = (exponent / 2, exponent.div_ceil(2));
            let first = self.power(variable, half).to_vec();
            let power = Univariates(&Integers).mul(&first, self.power(variable, rest));
            self.0[variable].insert(exponent, power);
        }
        &self.0[variable][&exponent]
    }

    /// The value of a sum of terms by Horner's rule, in the commonest variable first.
    fn value(
        &mut self,
        mut terms: Vec<(Vec<u32>, &Integer)>,
        context: &Context,
    ) -> Result<Vec<Integer>> {
        let (ring, mut sum) = (Univariates(&Integers), Vec::new());
        loop {
            context.check()?;
            let frequency = |v: &usize| terms.iter().filter(|term| term.0[*v] > 0).count();
            let Some(variable) =
                (0..self.0.len()).max_by_key(frequency).filter(|v| frequency(v) > 0)
            else {
                return Ok(terms.iter().fold(sum, |sum, term| ring.add(&sum, &ring.embed(term.1))));
            };
            let mut multiples: Vec<_> = terms.extract_if(.., |term| term.0[variable] > 0).collect();
            let exponent = multiples.iter().map(|term| term.0[variable]).min().unwrap_or(0);
            multiples.iter_mut().for_each(|term| term.0[variable] -= exponent);
            let cofactor = self.value(multiples, context)?;
            ring.add_assign(&mut sum, &ring.mul(self.power(variable, exponent), &cofactor));
        }
    }
}
