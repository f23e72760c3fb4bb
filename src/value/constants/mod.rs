//! The least field that holds the numbers in some polynomials.
//!
//! The language has many spellings for an algebraic number: a radical or a cosine is an indeterminate,
//! `@i` and the roots of `newalg` sit inside coefficients, and so does the generator of a finite field.
//! Here each is one root of a tower, and a polynomial is written out with the roots as its last variables.

mod equations;
pub(super) mod nature;
pub(super) mod rootof;
mod sign;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use itertools::Itertools;

pub use self::sign::Asked;
use super::{
    Algebra, Fault, Galois, Nature, Number, Polynomial, Result, Terms, Value, Var, VarKind, stack,
};
use crate::arith::{Integer, Integers, Rational, Rationals};
use crate::context::Context;
use crate::error::Error;
use crate::poly::{Field, Generator, MonomialOrder, Poly, Ring, Scaled};
use crate::roots::Embedding;

/// What the numbers in some polynomials are made of.
#[derive(Clone, Default)]
pub struct Numbers {
    /// The indeterminate of each root that occurs or that another one needs, newest first.
    pub roots: Vec<Var>,
    /// The finite field that some coefficient lies in.
    pub finite: Option<Rc<Galois>>,
}

/// Some algebraic numbers with their defining polynomials, newest first.
pub struct RootTower {
    pub roots: Vec<Var>,
    /// As `newalg` was given them, if it made all roots. Otherwise they are irreducible.
    pub defining: Vec<Generator>,
    embedding: OnceCell<Embedding>,
    /// The characteristics in which the defining polynomials have been found irreducible.
    checked: RefCell<Vec<Integer>>,
}

impl Algebra {
    /// The numbers in `polynomials`. The indeterminates in `apart` do not count, whatever they stand for.
    pub fn numbers_in<'f>(
        &self,
        polynomials: impl IntoIterator<Item = &'f Polynomial>,
        apart: &[Var],
    ) -> Result<Numbers> {
        let mut found = Numbers::default();
        polynomials.into_iter().try_for_each(|f| self.gather(f, apart, &mut found))?;
        // Radicals were met after the numbers within them. All other roots are older, and have ranks.
        found.roots.reverse();
        found.roots.sort_by_key(|root| root.arguments().is_none().then(|| root.clone()));
        Ok(found)
    }

    fn gather(&self, f: &Polynomial, apart: &[Var], found: &mut Numbers) -> Result<()> {
        stack::check()?;
        for var in
            f.vars().iter().filter(|var| var.nature() == Nature::Algebraic && !apart.contains(var))
        {
            self.gather_root(var, found)?;
        }
        for c in f.general_coefficients() {
            match (&c.plain(), Galois::of(c)) {
                (_, Some(field)) => found.join(field, self)?,
                (Number::Complex(_), _) => {
                    self.gather_root(&self.variables.borrow().imaginary_unit.clone(), found)?
                }
                (Number::Algebraic(c), _) => [&c.numerator, &c.denominator]
                    .into_iter()
                    .try_for_each(|part| self.gather(part, &[], found))?,
                _ => {}
            }
        }
        Ok(())
    }

    fn gather_root(&self, root: &Var, found: &mut Numbers) -> Result<()> {
        if !found.roots.contains(root) {
            self.gather(&self.equation(root)?.0, std::slice::from_ref(root), found)?;
            found.roots.push(root.clone());
        }
        Ok(())
    }

    /// The tower of some roots, which are listed with all that they need.
    pub fn tower(&self, roots: &[Var]) -> Result<Rc<RootTower>> {
        if let Some(known) = self.towers.borrow().get(roots) {
            return Ok(known.clone());
        }
        let mut tower = RootTower::new(roots.to_vec(), Vec::new());
        tower.defining = if roots.iter().all(|root| root.root_index().is_some()) {
            let defining = |root| {
                self.equation(root)?.0.written_out(
                    roots,
                    &RootTower::ring(Vec::new()),
                    &self.context,
                )
            };
            roots.iter().map(|root| Ok::<_, Fault>(defining(root)?.numerator)).try_collect()?
        } else {
            tower.checked.get_mut().push(Integer::ZERO);
            tower.embedding(self)?.tower().to_vec()
        };
        Ok(self.towers.borrow_mut().entry(roots.to_vec()).or_insert(Rc::new(tower)).clone())
    }

    /// `value` with its algebraic numbers reduced, so that none is zero in disguise, and then its
    /// integers modulo `p`, unless that is 0.
    pub fn simplified(&self, value: &Value, p: &Integer) -> Result<Value> {
        self.map_polynomials(value, &mut |f| {
            if !f.has_algebraic_numbers() || Value::from(f.clone()).has_floats()? {
                return Ok(f.clone().into());
            }
            let tower = self.tower(&self.numbers_in([f], &[])?.roots)?;
            if !p.is_zero() {
                tower.check(p, self)?;
            }
            let (vars, ring) = (tower.after(f), tower.ring_modulo(p));
            let flat = f
                .written_out(&vars, &ring, &self.context)
                .map_err(|fault| tower.explain(fault, p, self))?;
            Ok(Polynomial::from_flat(&vars, flat, None).into())
        })
    }
}

impl Numbers {
    /// The characteristic of a call that names `p`. If that is 0, the numbers decide.
    pub fn characteristic(&self, p: &Integer) -> Result<Integer> {
        match &self.finite {
            None => Ok(p.clone()),
            Some(field) if p.is_zero() || field.characteristic == *p => {
                Ok(field.characteristic.clone())
            }
            Some(field) => {
                let problem =
                    format!("they are numbers modulo {}, and not modulo {p}", field.characteristic);
                Err(Fault::other_coefficients(problem).help("lmptop turns them into integers"))
            }
        }
    }
    fn join(&mut self, field: Rc<Galois>, algebra: &Algebra) -> Result<()> {
        match &self.finite {
            Some(known) if !known.holds(&field) && !field.holds(known) => Err(
                Fault::other_coefficients(format_args!("some lie in {known} and some in {field}")),
            ),
            Some(known) if known.degree() >= field.degree() => Ok(()),
            _ => {
                self.roots.extend(
                    (field.degree() > 1)
                        .then(|| algebra.variables.borrow().field_generator.clone()),
                );
                self.finite = Some(field);
                Ok(())
            }
        }
    }
}

impl RootTower {
    pub fn new(roots: Vec<Var>, defining: Vec<Generator>) -> Self {
        Self { roots, defining, embedding: OnceCell::new(), checked: RefCell::default() }
    }

    /// The generator of a finite field that is not prime.
    pub fn of_finite_field(root: Var, field: &Galois) -> Self {
        let defining = vec![Poly::from_dense(1, 0, &field.modulus, &Integers)];
        Self {
            checked: vec![field.characteristic.clone()].into(),
            ..Self::new(vec![root], defining)
        }
    }

    fn ring(defining: Vec<Generator>) -> Ring {
        Ring::new(Field::Rationals.with_roots(defining), MonomialOrder::lex(0))
    }

    /// The field of the roots in characteristic `p`, as a ring without variables.
    pub fn ring_modulo(&self, p: &Integer) -> Ring {
        Ring::new(
            Field::of_characteristic(p.clone()).with_roots(self.defining.clone()),
            MonomialOrder::lex(0),
        )
    }

    /// The indeterminates of `f` that are no roots, and then the roots.
    fn after(&self, f: &Polynomial) -> Vec<Var> {
        f.vars()
            .iter()
            .filter(|var| !self.roots.contains(var))
            .chain(&self.roots)
            .cloned()
            .collect()
    }

    /// Fails unless the roots generate a field in characteristic `p`.
    pub fn check(&self, p: &Integer, algebra: &Algebra) -> Result<()> {
        if !self.checked.borrow().contains(p) {
            if !p.is_zero() && self.defining.iter().any(|f| f.coefficients()[0].modulo(p).is_zero())
            {
                return Err(Fault::other_coefficients(format_args!(
                    "{p} divides a leading coefficient of a defining polynomial"
                ))
                .help("choose another prime"));
            }
            self.ring_modulo(p)
                .check_field(&algebra.context)
                .map_err(|error| self.explain(error.into(), p, algebra))?;
            self.checked.borrow_mut().push(p.clone());
        }
        Ok(())
    }

    /// The fault; but if its cause is that a defining polynomial is reducible, one that names that.
    pub fn explain(&self, fault: Fault, p: &Integer, algebra: &Algebra) -> Fault {
        let cause = match &fault.cause {
            Some(Error::NotAField) => {
                self.ring_modulo(&Integer::ZERO).check_field(&algebra.context).err()
            }
            Some(cause @ Error::ReducibleDefiningPolynomial { .. }) => Some(cause.clone()),
            _ => return fault,
        };
        let show =
            |f: &Generator| Value::from(Polynomial::integral(&self.roots, f.clone())).abbreviated();
        match cause {
            Some(Error::ReducibleDefiningPolynomial { root, factor }) => {
                let (defining, factor) = (show(&self.defining[root]), show(&factor));
                Fault::new(format!(
                    "the defining polynomial {defining} is reducible: it has the factor {factor}"
                ))
                .help("factor it with fctr or af, and give newalg an irreducible factor")
            }
            Some(other) => other.into(),
            None => Fault::other_coefficients(format_args!(
                "the defining polynomial of an algebraic number is reducible modulo {p}"
            ))
            .help(
                "choose another prime, or make the root a variable and add its defining polynomial",
            ),
        }
    }
}

impl Polynomial {
    /// Whether a radical, a root of `newalg` or their like occurs. `@i` on its own does not count.
    pub fn has_algebraic_numbers(&self) -> bool {
        self.vars().iter().any(|var| var.nature() == Nature::Algebraic)
            || self.general_coefficients().iter().any(|c| matches!(c, Number::Algebraic(_)))
    }

    /// The polynomial in `vars`, which hold all that occurs in it. The last of them are the roots of the
    /// field of `constants`, by which it is reduced.
    pub fn written_out(&self, vars: &[Var], constants: &Ring, context: &Context) -> Result<Scaled> {
        context.check()?;
        let flat = match self.terms_in(vars).into_owned() {
            Terms::Rational(numerator, denominator) => Scaled { numerator, denominator },
            Terms::General(f)
                if constants.field.tower().is_empty()
                    && f.coefficients().iter().all(|c| Galois::of(c).is_some()) =>
            {
                let residue =
                    |c| Galois::of(c).map_or(Ok(Integer::ZERO), |field| field.digits_of(c));
                f.with_coefficients(f.coefficients().iter().map(residue).try_collect()?).into()
            }
            Terms::General(f) => {
                let mut terms = Vec::with_capacity(f.len());
                for (monomial, c) in f.terms() {
                    let product = |(roots, q): (&[u32], &Rational)| {
                        (roots.iter().zip(monomial).map(|(a, b)| a + b).collect_vec(), q.clone())
                    };
                    terms.extend(c.written_out(vars, constants, context)?.terms().map(product));
                }
                Scaled::from(&Poly::from_terms(vars.len(), terms, &Rationals))
            }
        };
        let p = constants.characteristic();
        if !p.is_zero() && flat.denominator.modulo(p).is_zero() {
            let problem = format!(
                "the denominator {} is divisible by {p}",
                Value::from(flat.denominator).abbreviated()
            );
            return Err(Fault::other_coefficients(problem)
                .help("clear the denominators with ptozp, or take another prime"));
        }
        Ok(constants.reduced(flat, context)?)
    }

    /// The inverse of [`Self::written_out`]. With a finite `field`, all coefficients are its elements.
    pub fn from_flat(
        vars: &[Var],
        Scaled { numerator, denominator }: Scaled,
        field: Option<&Rc<Galois>>,
    ) -> Self {
        let hidden = vars.iter().rposition(|var| matches!(var.kind(), VarKind::Hidden));
        if field.is_none() && hidden.is_none_or(|root| numerator.degree(root) == 0) {
            return Self::new(vars, Terms::Rational(numerator, denominator))
                .with_roots_as_numbers();
        }
        let outer = (0..vars.len()).filter(|&v| Some(v) != hidden).collect_vec();
        let (flat, mut terms) = (
            numerator.select(&outer.iter().copied().chain(hidden).collect_vec()),
            Poly::zero(outer.len()),
        );
        for (monomial, like) in &flat.terms().chunk_by(|term| &term.0[..outer.len()]) {
            let mut coordinates = Vec::new();
            for (exponents, c) in like {
                let power = exponents.get(outer.len()).map_or(0, |&power| power as usize);
                coordinates.resize(coordinates.len().max(power + 1), Integer::ZERO);
                coordinates[power] = c.clone();
            }
            let part = |index| {
                Rational::new(
                    coordinates.get(index).cloned().unwrap_or_default(),
                    denominator.clone(),
                )
                .into()
            };
            terms.push(
                monomial,
                field.map_or_else(
                    || Number::complex(part(0), part(1)),
                    |field| field.at_generator(&coordinates),
                ),
            );
        }
        Self::new(&outer.iter().map(|&v| vars[v].clone()).collect_vec(), Terms::General(terms))
            .with_roots_as_numbers()
    }
}

impl Number {
    /// The number as a polynomial in `vars`, of which only the roots occur.
    fn written_out(
        &self,
        vars: &[Var],
        constants: &Ring,
        context: &Context,
    ) -> Result<Poly<Rational>> {
        let inexact = || Fault::needs("exact coefficients", &self.clone().into());
        let coordinates = match (&self.plain(), Galois::of(self)) {
            (Self::Residue(n, _), _) => vec![n.clone().into()],
            (_, Some(field)) => field.coordinates(self)?.into_iter().map(Rational::from).collect(),
            (Self::Algebraic(c), _) => {
                let top = c.numerator.written_out(vars, constants, context)?.to_rational();
                if c.denominator.as_constant().is_some() {
                    return Ok(top);
                }
                let inverse = constants
                    .inverse(&c.denominator.written_out(vars, constants, context)?, context)?;
                return Ok(top.mul(&inverse.to_rational(), &Rationals, context)?);
            }
            (Self::Complex(parts), _) => [&parts.0, &parts.1]
                .iter()
                .map(|part| part.as_rational().ok_or_else(inexact))
                .try_collect()?,
            (other, _) => vec![other.as_rational().ok_or_else(inexact)?],
        };
        let hidden = (coordinates.len() > 1)
            .then(|| vars.iter().rposition(|var| matches!(var.kind(), VarKind::Hidden)))
            .flatten();
        let monomial = |power| {
            (0..vars.len()).map(|v| if Some(v) == hidden { power } else { 0 }).collect_vec()
        };
        Ok(Poly::from_terms(vars.len(), (0..).map(monomial).zip(coordinates), &Rationals))
    }
}
