//! The rational univariate representation over Q ([Rou99]), reconstructed from many primes.
//!
//! Dividing by the eliminant's derivative keeps the numerators about as short as the eliminant,
//! where the coefficients of a lex basis are longer by a factor of the dimension.

use super::FiniteAlgebra;
use super::multiplication::NormalFormTable;
use super::shape::ShapeForm;
use super::vector::{ExactVector, Fractions};
use crate::arith::{Integer, Integers, PrimeField, RingOps};
use crate::context::Context;
use crate::error::Result;
use crate::factor::{FiniteField, with_prime_field};
use crate::lifting::{Image, Lifting, Residues, Rigour};
use crate::poly::{Univariates, reversed};

/// Variable `v` is `numerators[v]/eliminant'` at the roots of the eliminant.
pub struct UnivariateForm {
    pub eliminant: Vec<Integer>,
    pub numerators: Vec<Vec<Integer>>,
}

/// The solutions that a representation is for: those at which a linear form is no root of `avoided`.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub form: &'a [Integer],
    /// A factor of the form's minimal polynomial.
    pub avoided: &'a [Integer],
    /// The dimension of their quotient, which the form generates.
    pub count: usize,
}

impl FiniteAlgebra {
    pub fn all_solutions<'a>(&self, form: &'a [Integer]) -> Part<'a> {
        const ONE: &[Integer] = &[Integer::ONE];
        Part { form, avoided: ONE, count: self.dimension() }
    }

    /// Over Q, a candidate for the product of the repeated factors of a linear form's minimal polynomial,
    /// each with its multiplicity; and how many simple roots there are besides.
    pub fn multiple_roots(
        &self,
        form: &[Integer],
        context: &Context,
    ) -> Result<(Vec<Integer>, usize)> {
        let image = |field: &PrimeField, context: &Context| {
            let (ring, minimal) =
                (Univariates(field), ShapeForm::new(self, form, field, context)?.minimal);
            let repeated = ring.gcd(&minimal, &ring.derivative(&minimal), context)?;
            let each_once = ring.gcd(&ring.quotient(&minimal, &repeated), &repeated, context)?;
            let multiple = ring.mul(&repeated, &each_once);
            Ok(Some(Image::new((multiple.len(), minimal.len()), [reversed(&multiple)])))
        };
        Lifting::new(context).by_primes(
            self.admissible_fields(),
            image,
            |&(multiple, all), residues| {
                Ok(residues
                    .rational(context)?
                    .map(|vectors| (reversed(vectors[0]), all - multiple)))
            },
        )
    }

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
        let (ring, minimal) =
            (Univariates(field), ShapeForm::new(self, form, field, context)?.minimal);
        Ok(minimal.len() - ring.gcd(&minimal, &ring.derivative(&minimal), context)?.len())
    }

    /// The linear form that is one variable.
    pub fn coordinate(&self, variable: usize) -> Vec<Integer> {
        self.power(variable, 1).into_iter().map(Integer::from).collect()
    }

    /// The representation of a part: the first reconstruction that passes `check`, from primes that pass
    /// `usable` with their eliminant. That test, and what the part avoids, are known by their `subject`.
    pub fn univariate_form(
        &self,
        part: Part,
        subject: &[Vec<Integer>],
        usable: &(dyn Fn(&PrimeField, &[u64]) -> Result<bool> + Sync),
        check: &mut dyn FnMut(&UnivariateForm, &mut Residues) -> Result<bool>,
        context: &Context,
    ) -> Result<UnivariateForm> {
        let image = |field: &PrimeField, context: &Context| {
            self.form_modulo(part, field, |eliminant| usable(field, eliminant), context)
        };
        let subject =
            ("univariate", &self.standard, &self.border, &self.products, part.form, subject);
        Lifting::new(context).by_shared_primes(
            &subject,
            self.admissible_fields_by(&self.border),
            image,
            |(), residues| {
                let Some(vectors) = residues.rational(context)? else { return Ok(None) };
                let candidate = UnivariateForm::of_vectors(&vectors);
                Ok(check(&candidate, residues)?.then_some(candidate))
            },
        )
    }

    /// The image of that representation, if the form generates the part modulo this prime and the
    /// eliminant there is `usable`.
    pub(in crate::groebner) fn form_modulo(
        &self,
        Part { form, avoided, count }: Part,
        field: &PrimeField,
        usable: impl FnOnce(&[u64]) -> Result<bool>,
        context: &Context,
    ) -> Result<Option<Image<()>>> {
        let (ring, mut shape) = (Univariates(field), ShapeForm::new(self, form, field, context)?);
        let avoided = ring.image(avoided);
        let Some(eliminant) = ring.div_exact(&shape.minimal, &ring.monic(&avoided)) else {
            return Ok(None);
        };
        if eliminant.len() != count + 1
            || ring.gcd(&eliminant, &avoided, context)?.len() > 1
            || !usable(&eliminant)?
        {
            return Ok(None);
        }
        shape.minimal = eliminant;
        let numerators = shape.variables_times(&ring.derivative(&shape.minimal), field);
        // Each vector is 1 and then the coefficients below the eliminant's head, upwards.
        let vector = |f: &Vec<u64>| {
            let coefficients = (0..count).map(|e| f.get(e).copied().unwrap_or(0));
            std::iter::once(1).chain(coefficients).collect::<Vec<_>>()
        };
        Ok(Some(Image::new((), numerators.iter().chain([&shape.minimal]).map(vector))))
    }

    /// The representation in the last variable, if that generates the algebra.
    pub fn form_in_last_variable(&self, context: &Context) -> Result<Option<UnivariateForm>> {
        let last = self.nvars() - 1;
        let form = self.coordinate(last);
        if self.distinct_values(&form, 0, context)? < self.dimension()
            && self.minimal_polynomial(last, Rigour::Proved, context)?.len() <= self.dimension()
        {
            return Ok(None);
        }
        let mut check =
            |candidate: &UnivariateForm, _: &mut Residues| self.obeys(candidate, &form, context);
        self.univariate_form(self.all_solutions(&form), &[], &|_, _| Ok(true), &mut check, context)
            .map(Some)
    }

    /// Whether the equations of a representation in this linear form have the normal form 0.
    pub fn obeys(
        &self,
        candidate: &UnivariateForm,
        form: &[Integer],
        context: &Context,
    ) -> Result<bool> {
        let mut exact = NormalFormTable::new(self, Fractions, context);
        let used: Vec<_> = (0..form.len()).filter(|&v| !form[v].is_zero()).collect();
        let weights = ExactVector::integers(used.iter().map(|&v| form[v].clone()).collect());
        let mut powers = vec![ExactVector::integers(vec![Integer::ONE])];
        for exponent in 0..self.dimension() {
            let multiples = used.iter().map(|&v| exact.times(v, &powers[exponent]));
            powers.push(weights.times(&multiples.collect::<Result<Vec<_>>>()?));
        }
        let value = |f: &[Integer]| ExactVector::integers(f.to_vec()).times(&powers);
        let derivative = value(&Univariates(&Integers).derivative(&candidate.eliminant));
        for (variable, numerator) in candidate.numerators.iter().enumerate() {
            let sides = [exact.times(variable, &derivative)?, value(numerator)];
            if !ExactVector::integers(vec![Integer::ONE, Integer::from(-1)]).times(&sides).is_zero()
            {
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

    /// The bits of the longest coefficient.
    pub fn height(&self) -> u64 {
        self.numerators
            .iter()
            .chain([&self.eliminant])
            .map(|f| Integer::height(f))
            .max()
            .unwrap_or(0)
    }
}
