//! Resultants, by one of three methods. Evaluation and interpolation modulo primes ([Col71]) suits a
//! result that is dense in the other variables. Bézout's matrix, expanded by minors, suits a sparse
//! one in many variables, since it needs no division. The subresultant sequence ([Col67]) takes the
//! rest.

use itertools::Itertools;

use super::zippel::with_first;
use super::{determinant, representatives, with_prime_field};
use crate::arith::{Integer, Integers, PrimeField, RingOps};
use crate::context::Context;
use crate::error::Result;
use crate::lifting::{Image, Lifting, word_fields};
use crate::poly::{Interpolant, Poly, Univariates, dense_length};

/// The modular method visits a full grid of points; beyond this many it is hopeless.
const MAX_POINTS: f64 = 4e6;
/// Expansion by minors is exponential in the size.
const MAX_BEZOUT: u32 = 12;

/// The determinant of Sylvester's matrix in `variable`, with the rows of `f` on top. It is 0 if
/// either polynomial is, and if neither holds the variable.
pub fn resultant(
    f: &Poly<Integer>,
    g: &Poly<Integer>,
    variable: usize,
    context: &Context,
) -> Result<Poly<Integer>> {
    let bounds = degree_bounds(f, g, variable);
    let others = bounds.iter().filter(|&&bound| bound > 0).count() as u32;
    let points: f64 = bounds.iter().map(|&bound| bound as f64 + 1.0).product();
    // Each step of the sequence swells in every other variable, and one or two steps are cheap.
    let steps = f.degree(variable).min(g.degree(variable));
    // The remainders of binomials are binomials, and never swell.
    let swells = f.len().max(g.len()) > 2;
    let is_dense = steps > 2 * others.saturating_sub(1) || fills_its_degrees(f, g, variable);
    if swells && steps > 2 && is_dense && points <= MAX_POINTS {
        return modular_resultant(f, g, variable, context);
    }
    if swells
        && steps > 2
        && others > 2
        && f.degree(variable).max(g.degree(variable)) <= MAX_BEZOUT.min(3 * others)
    {
        return bezout_resultant(f, g, variable, context);
    }
    subresultant(f, g, variable, &Integers, context)
}

/// Whether the coefficients have a fair share of the monomials that their degrees allow, and more than
/// the few that a linear form has.
fn fills_its_degrees(f: &Poly<Integer>, g: &Poly<Integer>, variable: usize) -> bool {
    let others =
        (0..f.nvars()).filter(|&v| v != variable && f.degree(v) + g.degree(v) > 0).collect_vec();
    let supports =
        f.monomials().chain(g.monomials()).map(|e| others.iter().map(|&v| e[v]).collect_vec());
    let volume: f64 =
        others.iter().map(|&v| f64::from(f.degree(v).max(g.degree(v))) + 1.0).product();
    let count = supports.unique().count();
    count > others.len() + 1 && count as f64 * 5.0 >= volume
}

/// The determinant of the hybrid Bézout matrix, whose size is the greater degree.
fn bezout_resultant(
    f: &Poly<Integer>,
    g: &Poly<Integer>,
    variable: usize,
    context: &Context,
) -> Result<Poly<Integer>> {
    let (m, n) = (f.degree(variable), g.degree(variable));
    if m < n {
        let swapped = bezout_resultant(g, f, variable, context)?;
        return Ok(if m & n & 1 == 1 { swapped.neg(&Integers) } else { swapped });
    }
    let mut rows =
        (0..m - n).map(|shift| g.mul_power(variable, shift)).collect::<Result<Vec<_>>>()?;
    let (raised, mut row) = (g.mul_power(variable, m - n)?, Poly::zero(f.nvars()));
    for k in 0..n {
        let [first, second] = [(f, &raised), (&raised, f)]
            .map(|(a, b)| a.coefficient_of(variable, m - k).mul(b, &Integers, context));
        row = row.mul_power(variable, 1)?.add(&first?.sub(&second?, &Integers), &Integers);
        rows.push(row.clone());
    }
    let entries = |row: &Poly<Integer>| (0..m).map(|e| row.coefficient_of(variable, e)).collect();
    determinant(rows.iter().map(entries).collect(), &Integers, context)
}

/// The resultant in variable 0 modulo `p`, for residues of polynomials that had these degrees.
pub fn resultant_modulo(
    residues: &[Poly<Integer>; 2],
    degrees: [u32; 2],
    p: &Integer,
    context: &Context,
) -> Result<Poly<Integer>> {
    let (nvars, mut inputs) = (residues[0].nvars(), residues.clone());
    // A leading term that vanished returns as a multiple of `p`, so that the matrix keeps its size.
    for (f, degree) in inputs.iter_mut().zip(degrees).filter(|(f, degree)| f.degree(0) < *degree) {
        *f = f.add(&Poly::constant(nvars, p.clone(), &Integers).mul_power(0, degree)?, &Integers);
    }
    let lengths: Vec<_> =
        degree_bounds(&inputs[0], &inputs[1], 0).iter().map(|&b| b as usize + 1).collect();
    let points: f64 = lengths.iter().map(|&length| length as f64).product();
    let spare = inputs.iter().map(Poly::total_degree).sum::<u64>() as f64;
    if inputs == *residues
        && let Some(field) = PrimeField::of(p)
            .filter(|field| points + spare < MAX_POINTS.min(field.modulus() as f64))
        && nvars <= 3
        && !degrees.contains(&0)
    {
        let image = interpolated(
            &field,
            &inputs[0].embed(&field),
            &inputs[1].embed(&field),
            &lengths,
            context,
        )?;
        return Ok(representatives(&field, &image));
    }
    with_prime_field!(p, |field| {
        let image = match inputs == *residues {
            true => {
                subresultant(&inputs[0].embed(field), &inputs[1].embed(field), 0, field, context)?
            }
            false => resultant(&inputs[0], &inputs[1], 0, context)?.embed(field),
        };
        Ok(representatives(field, &image))
    })
}

/// The subresultants in `variable` that have their formal degree, up to sign, by ascending degree. Where the leading
/// coefficients of `f` and `g` do not vanish, their gcd is the first of these whose own does not, and else the lesser input.
pub fn subresultants(
    f: &Poly<Integer>,
    g: &Poly<Integer>,
    variable: usize,
    context: &Context,
) -> Result<Vec<Poly<Integer>>> {
    let (mut chain, least) = (Vec::new(), f.degree(variable).min(g.degree(variable)));
    let last =
        subresultant_sequence(f, g, variable, &Integers, context, &mut |remainder, minor| {
            let lead = remainder.leading_coefficient_in(variable);
            if remainder.degree(variable) < least {
                chain.push(if lead == *minor {
                    remainder.clone()
                } else {
                    remainder.mul(minor, &Integers, context)?.div(&lead, &Integers, context)?
                });
            }
            Ok(())
        })?;
    Ok(chain.into_iter().chain([last]).rev().collect())
}

/// As `resultant`, over any integral domain.
fn subresultant<R: RingOps>(
    f: &Poly<R::Elem>,
    g: &Poly<R::Elem>,
    variable: usize,
    ring: &R,
    context: &Context,
) -> Result<Poly<R::Elem>> {
    subresultant_sequence(f, g, variable, ring, context, &mut |_, _| Ok(()))
}

/// The resultant. Each remainder of positive degree is shown to `visit`, with the principal coefficient of that degree.
fn subresultant_sequence<R: RingOps>(
    f: &Poly<R::Elem>,
    g: &Poly<R::Elem>,
    variable: usize,
    ring: &R,
    context: &Context,
    visit: &mut impl FnMut(&Poly<R::Elem>, &Poly<R::Elem>) -> Result<()>,
) -> Result<Poly<R::Elem>> {
    let degree = |f: &Poly<R::Elem>| f.degree(variable);
    if f.is_zero() || g.is_zero() || degree(f).max(degree(g)) == 0 {
        return Ok(Poly::zero(f.nvars()));
    }
    let both_odd = |a: &Poly<R::Elem>, b: &Poly<R::Elem>| degree(a) & degree(b) & 1 == 1;
    let swapped = degree(f) < degree(g);
    let mut negate = swapped && both_odd(f, g);
    let (mut a, mut b) = if swapped { (g.clone(), f.clone()) } else { (f.clone(), g.clone()) };
    let (mut lead, mut minor) = (Poly::one(f.nvars(), ring), Poly::one(f.nvars(), ring));
    // `top^gap / minor^(gap-1)`, the next principal subresultant coefficient.
    let next_minor = |top: &Poly<R::Elem>, minor: Poly<R::Elem>, gap: u32| match gap {
        0 => Ok(minor),
        _ => top.pow(gap, ring, context)?.div(&minor.pow(gap - 1, ring, context)?, ring, context),
    };
    while degree(&b) > 0 {
        negate ^= both_odd(&a, &b);
        let (gap, top) = (degree(&a) - degree(&b), b.leading_coefficient_in(variable));
        let remainder = pseudo_remainder(&a, &b, variable, ring, context)?;
        let divisor = lead.mul(&minor.pow(gap, ring, context)?, ring, context)?;
        (a, b) = (b, remainder.div(&divisor, ring, context)?);
        (minor, lead) = (next_minor(&top, minor, gap)?, top);
        visit(&a, &minor)?;
    }
    let resultant = next_minor(&b, minor, degree(&a))?;
    Ok(if negate { resultant.neg(ring) } else { resultant })
}

/// The remainder of `a` times the leading coefficient of `b` to the power of the gap plus 1.
pub fn pseudo_remainder<R: RingOps>(
    a: &Poly<R::Elem>,
    b: &Poly<R::Elem>,
    variable: usize,
    ring: &R,
    context: &Context,
) -> Result<Poly<R::Elem>> {
    let (degree, lead) = (b.degree(variable), b.leading_coefficient_in(variable));
    let tail = b.filter(|e| e[variable] < degree);
    let (mut a, mut owed) = (a.clone(), a.degree(variable) - degree + 1);
    while a.degree(variable) >= degree {
        context.check()?;
        let top = a.degree(variable);
        let multiple = a
            .coefficient_of(variable, top)
            .mul(&tail, ring, context)?
            .mul_power(variable, top - degree)?;
        a = a.filter(|e| e[variable] < top).mul(&lead, ring, context)?.sub(&multiple, ring);
        owed -= 1;
    }
    a.mul(&lead.pow(owed, ring, context)?, ring, context)
}

/// Bounds on the resultant's degrees, from the rows of the matrix and from Bézout's theorem.
fn degree_bounds<C>(f: &Poly<C>, g: &Poly<C>, variable: usize) -> Vec<u64> {
    let (m, n) = (u64::from(f.degree(variable)), u64::from(g.degree(variable)));
    let bound = |v: usize| {
        let joint =
            |f: &Poly<C>| f.monomials().map(|e| u64::from(e[v] + e[variable])).max().unwrap_or(0);
        let by_rows = n * u64::from(f.degree(v)) + m * u64::from(g.degree(v));
        if v == variable { 0 } else { by_rows.min(n * joint(f) + m * joint(g) - m * n) }
    };
    (0..f.nvars()).map(bound).collect()
}

/// The resultant from its images modulo primes, for polynomials that both hold the variable.
fn modular_resultant(
    f: &Poly<Integer>,
    g: &Poly<Integer>,
    variable: usize,
    context: &Context,
) -> Result<Poly<Integer>> {
    let (nvars, bounds) = (f.nvars(), degree_bounds(f, g, variable));
    let order: Vec<_> = with_first(variable, nvars)
        .into_iter()
        .filter(|&v| v == variable || bounds[v] > 0)
        .collect();
    let lengths = order.iter().map(|&v| dense_length(bounds[v])).collect::<Result<Vec<_>>>()?;
    let (f, g) = (f.select(&order), g.select(&order));
    // Hadamard's inequality, with the sum of its coefficients' sizes in place of each entry.
    let row_bits = |f: &Poly<Integer>| {
        let sizes = f
            .coefficients_in(0)
            .into_iter()
            .map(|(_, c)| c.coefficients().iter().map(Integer::abs).sum::<Integer>());
        sizes.map(|size| &size * &size).sum::<Integer>().bits()
    };
    let bits =
        (u64::from(g.degree(0)) * row_bits(&f) + u64::from(f.degree(0)) * row_bits(&g)) / 2 + 2;
    let keeps_degree =
        |field: &PrimeField| [&f, &g].iter().all(|f| f.embed(field).degree(0) == f.degree(0));
    let image = |field: &PrimeField, context: &Context| {
        let resultant = interpolated(field, &f.embed(field), &g.embed(field), &lengths, context)?;
        Ok(Some(Image::of_polynomials(&[resultant])))
    };
    Lifting::new(context).by_shared_primes(
        &("resultant", &f, &g),
        word_fields().filter(keeps_degree),
        image,
        |supports, residues| {
            Ok(residues
                .exceeds(bits)
                .then(|| residues.polynomials(supports)[0].remap(nvars, &order)))
        },
    )
}

/// The resultant in variable 0, given one more than its degree in each variable.
fn interpolated(
    field: &PrimeField,
    f: &Poly<u64>,
    g: &Poly<u64>,
    lengths: &[usize],
    context: &Context,
) -> Result<Poly<u64>> {
    let last = f.nvars() - 1;
    if last == 0 {
        let value =
            Univariates(field).resultant(f.to_dense(0, field)?, g.to_dense(0, field)?, context)?;
        return Ok(Poly::constant(1, value, field));
    }
    let (inputs, mut interpolant) =
        ([f.split_last(field)?, g.split_last(field)?], Interpolant::new(field, last));
    let mut point = 0;
    while interpolant.points() < lengths[last] {
        point += 1;
        let [a, b] = inputs.each_ref().map(|f| f.at_last(&point, field));
        if a.degree(0) == f.degree(0) && b.degree(0) == g.degree(0) {
            interpolant.add(&point, &interpolated(field, &a, &b, lengths, context)?);
        }
    }
    Ok(interpolant.poly.join_last(field))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::poly::tests::{parse, polys};

    proptest! {
        #![proptest_config(crate::seeded(60))]

        #[test]
        fn all_methods_agree(
            (f, g) in prop_oneof![
                (polys(2, 7, 6, 40), polys(2, 7, 6, 3)),
                (polys(3, 5, 3, 5), polys(3, 5, 3, 5)),
            ],
        ) {
            prop_assume!(f.degree(1) > 0 && g.degree(1) > 0);
            let context = &Context::default();
            let expected = subresultant(&f, &g, 1, &Integers, context)?;
            prop_assert_eq!(&modular_resultant(&f, &g, 1, context)?, &expected);
            prop_assert_eq!(&bezout_resultant(&f, &g, 1, context)?, &expected);
        }
    }

    #[test]
    fn gives_the_discriminant_of_a_cubic() {
        let [f, g, expected] = ["x^3+p*x+q", "3*x^2+p", "4*p^3+27*q^2"].map(|f| parse("xpq", f));
        assert_eq!(resultant(&f, &g, 0, &Context::default()), Ok(expected));
    }
}
