//! Operations on ideals, and Hilbert series.

use crate::bridge::{IdealArgument, names_in};
use crate::builtins::prelude::*;
use crate::groebner;
use crate::poly::Scaled;

builtin! {
    topic "Ideals", Long;

    /// 1 if `f` lies in the ideal of `generators`, and otherwise 0.
    #[example("ideal_member(x^2-y^2, [x-y], [x,y]);" => "1")]
    #[options(MODULUS, PROOF)]
    #[see_also(ideal_lift, radical_member)]
    fn ideal_member(call, f: OnePoly, generators: IdealArgument, vars: VarList) -> Result<bool> {
        let ring = CallRing::of(call, &vars, &[&f, &generators.sides], Accepts::ALL)?;
        Ok(ring.ideal_of(&generators)?.contains_all(&ring.import(&f)?)?)
    }

    /// 1 if some power of `f` lies in the ideal of `generators`, and otherwise 0.
    #[example("radical_member(x+y, [x^2, y^3], [x,y]);" => "1")]
    #[options(MODULUS, PROOF)]
    #[see_also(ideal_radical)]
    fn radical_member(call, f: OnePoly, generators: IdealArgument, vars: VarList) -> Result<bool> {
        let ring = CallRing::of(call, &vars, &[&f, &generators.sides], Accepts::ALL)?;
        Ok(ring.ideal_of(&generators)?.radical_contains(&ring.import(&f)?[0])?)
    }

    /// 1 if `f` and `g` generate the same ideal, and otherwise 0.
    #[example("ideal_equal([x+y, x-y], [x, y], [x,y]);" => "1")]
    #[options(MODULUS, PROOF)]
    fn ideal_equal(call, f: IdealArgument, g: IdealArgument, vars: VarList) -> Result<bool> {
        let ring = CallRing::of(call, &vars, &[&f.sides, &g.sides], Accepts::ALL)?;
        Ok(ring.ideal_of(&f)? == ring.ideal_of(&g)?)
    }

    /// A list `C` such that `f` is the sum of `C[i]*generators[i]`, or 0 if there is none.
    #[example("ideal_lift(x, [x+y, x/3-y/3], [x,y]);" => "[1/2,3/2]")]
    #[options(MODULUS, PROOF)]
    #[see_also(ideal_member, syzygies)]
    fn ideal_lift(call, f: OnePoly, generators: Polys, vars: VarList) -> Result<Option<Vec<Value>>> {
        let ring = CallRing::of(call, &vars, &[&f, &generators], Accepts::ALL)?;
        let (member, given) = (ring.import_one(&f)?, ring.import_exact(&generators)?);
        let multiples = given.iter().map(|g| g.numerator.clone()).collect_vec();
        let Some((cofactors, denominator)) = groebner::combination(&member.numerator, &multiples, &ring.scalars, call.context())? else {
            return Ok(None);
        };
        let times = |f, factor: &Integer| Scaled::from(f).times(&factor.clone().into());
        let denominator = times(denominator, &member.denominator);
        let cofactor = |(c, g): (_, &Scaled)| {
            ring.export_fraction(call, ring.scalars.cancelled(&times(c, &g.denominator), &denominator, call.context())?)
        };
        cofactors.into_iter().zip(&given).map(cofactor).try_collect().map(Some)
    }

    /// The part of the ideal of `f` that is free of the variables `unwanted`.
    #[example("ideal_eliminate([x-t^2, y-t^3], [t,x,y], [t]);" => "[x^3-y^2]")]
    #[options(MODULUS, PROOF)]
    #[see_also(res, tolex)]
    fn ideal_eliminate(call, f: IdealArgument, vars: VarList, unwanted: VarList) -> Result<Value> {
        let all = vars
            .iter()
            .chain(unwanted.iter().filter(|var| !vars.contains(var)))
            .cloned()
            .collect_vec();
        let ring = CallRing::of(call, &all, &[&f.sides], Accepts::ALL)?;
        let places = all.iter().positions(|var| unwanted.contains(var)).collect_vec();
        Ok(ring.export_ideal(ring.ideals().eliminate(&ring.generators(&f)?, &places)?))
    }

    /// The product of two ideals, as the products of their generators. With `vars`, as its reduced basis.
    #[example("ideal_product([x,y], [x,y-1]);" => "[x^2,(y-1)*x,y*x,y^2-y]")]
    #[options(MODULUS, PROOF)]
    #[see_also(ideal_power, ideal_intersection)]
    fn ideal_product(call, f: IdealArgument, g: IdealArgument, vars: Option<VarList>) -> Result<Value> {
        from_generators(call, [&f, &g], vars, |ideals, [f, g]| ideals.pairwise_products(&f, &g))
    }

    /// The `n`-th power of an ideal, as the products of `n` generators. With `vars`, as its reduced basis.
    #[example("ideal_power([x,y], 2);" => "[x^2,y*x,y^2]")]
    #[options(MODULUS, PROOF)]
    #[see_also(ideal_product)]
    fn ideal_power(call, f: IdealArgument, n: u32, vars: Option<VarList>) -> Result<Value> {
        from_generators(call, [&f], vars, |ideals, [f]| ideals.power(&f, n))
    }

    /// The homogenisation of the ideal of `f` by a new variable `h`: the ideal of the projective closure.
    ///
    /// It is more than the homogenised generators give. The result is its reduced basis for grevlex, with `h` last.
    #[example("ideal_homogenize([y-x^2, z-x^3], [x,y,z], w);" => "[-z*x+y^2,y*x-w*z,x^2-w*y]")]
    #[options(MODULUS, PROOF)]
    #[see_also(homogenize, hilbert_polynomial)]
    fn ideal_homogenize(call, f: IdealArgument, vars: VarList, h: Var) -> Result<Value> {
        if vars.contains(&h) || names_in(&[&f.sides]).contains(&h) {
            return Err(Fault::needs_but("a new variable", format_args!("{} occurs already", h.name())).argument(2));
        }
        let ring = CallRing::of(call, &vars, &[&f.sides], Accepts::ALL)?;
        let larger = CallRing::of(call, &[&vars[..], &[h]].concat(), &[&f.sides], Accepts::ALL)?;
        Ok(larger.export_basis(groebner::homogenise(ring.ideal_of(&f)?.basis(), &ring.scalars)?.into()))
    }

    /// The intersection of two ideals; `g` may be one polynomial.
    #[example("ideal_intersection([x, y], x-1, [x,y]);" => "[y*x-y,x^2-x]")]
    #[options(MODULUS, PROOF)]
    fn ideal_intersection(call, f: IdealArgument, g: IdealArgument, vars: VarList) -> Result<Value> {
        let ring = CallRing::of(call, &vars, &[&f.sides, &g.sides], Accepts::ALL)?;
        Ok(ring.export_ideal(ring.ideal_of(&f)?.intersection(&ring.ideal_of(&g)?)?))
    }

    /// The polynomials whose products with all of `g` lie in the ideal of `f`.
    #[example("ideal_quotient([x^2, x*y], x, [x,y]);" => "[y,x]")]
    #[options(MODULUS, PROOF)]
    #[see_also(ideal_saturation)]
    fn ideal_quotient(call, f: IdealArgument, g: IdealArgument, vars: VarList) -> Result<Value> {
        let ring = CallRing::of(call, &vars, &[&f.sides, &g.sides], Accepts::ALL)?;
        Ok(ring.export_ideal(ring.ideal_of(&f)?.quotient(&ring.generators(&g)?)?))
    }

    /// The polynomials whose products with some power of the ideal of `g` lie in the ideal of `f`.
    #[example("ideal_saturation([x^2, x*y], [x, y], [x,y]);" => "[x]")]
    #[example("ideal_saturation([x^3*y], x, [x,y] | exponent=1);" => "[[y],3]")]
    #[option(exponent = "1 gives `[saturation, k]`, for the least power k of `g` that suffices")]
    #[options(MODULUS, PROOF)]
    #[see_also(ideal_quotient)]
    fn ideal_saturation(call, f: IdealArgument, g: IdealArgument, vars: VarList) -> Result<Value> {
        let ring = CallRing::of(call, &vars, &[&f.sides, &g.sides], Accepts::ALL)?;
        let (ideal, divisors) = (ring.ideal_of(&f)?, ring.generators(&g)?);
        let saturation = ideal.saturation(&divisors)?;
        if !call.flag("exponent")? {
            return Ok(ring.export_ideal(saturation));
        }
        let exponent = ideal.saturation_exponent(&saturation, &divisors)?;
        Ok(Value::list([ring.export_ideal(saturation), Integer::from(exponent).into()]))
    }

    /// The radical of the ideal of `f`, in any dimension.
    #[example("ideal_radical([x^2*y, x*y^3], [x,y]);" => "[y*x]")]
    #[options(MODULUS, PROOF)]
    #[see_also(radical_member, primedec)]
    fn ideal_radical(call, f: IdealArgument, vars: VarList) -> Result<Value> {
        let ring = CallRing::of(call, &vars, &[&f.sides], Accepts::ALL)?;
        Ok(ring.export_ideal(ring.ideals().radical(&ring.generators(&f)?)?))
    }

    /// The Krull dimension of the quotient by the ideal of `f`; -1 for the unit ideal.
    #[example("ideal_dim([x*z, y*z], [x,y,z]);" => "2")]
    #[example("ideal_dim([x*z, y*z], [x,y,z] | at=[0,0,1]);" => "1")]
    #[option(at = "a point, for the dimension there; -1 if it is no solution")]
    #[options(MODULUS, PROOF)]
    #[see_also(ideal_degree)]
    fn ideal_dim(call, f: IdealArgument, vars: VarList) -> Result<i64> {
        Ok(super::local::hilbert_series(call, &f, &vars)?.dimension_and_degree().map_or(-1, |pair| pair.0 as i64))
    }

    /// The degree of the ideal of `f`: in dimension 0, its number of solutions with multiplicity.
    #[example("ideal_degree([y-x^2, z-x^3], [x,y,z]);" => "3")]
    #[example("ideal_degree([y-x^2, y*(y-1)], [x,y] | at=[0,0]);" => "2")]
    #[option(at = "a point, for the multiplicity there; 0 if it is no solution")]
    #[options(MODULUS, PROOF)]
    #[see_also(ideal_dim, hilbert_polynomial, tangent_cone)]
    fn ideal_degree(call, f: IdealArgument, vars: VarList) -> Result<Integer> {
        Ok(super::local::hilbert_series(call, &f, &vars)?.dimension_and_degree().unwrap_or_default().1)
    }

    /// The Hilbert series in `t` of the quotient by the grevlex initial ideal, in lowest terms.
    #[example("hilbert_series([x*z-y^2], [x,y,z], t);" => "(t+1)/(t^2-2*t+1)")]
    #[options(MODULUS, PROOF)]
    #[see_also(hilbert_polynomial, hilbert_function)]
    fn hilbert_series(call, f: IdealArgument, vars: VarList, t: Var) -> Result<Value> {
        let series = CallRing::of(call, &vars, &[&f.sides], Accepts::ALL)?.ideal_of(&f)?.hilbert_series()?;
        let ([top, bottom], line) = (series.fraction(call.context())?, line(call, t)?);
        line.export_fraction(call, line.scalars.cancelled(&top.into(), &bottom.into(), call.context())?)
    }

    /// The polynomial in `t` that equals `hilbert_function` in all high degrees.
    #[example("hilbert_polynomial([x*z-y^2], [x,y,z], t);" => "2*t+1")]
    #[options(MODULUS, PROOF)]
    #[see_also(hilbert_series)]
    fn hilbert_polynomial(call, f: IdealArgument, vars: VarList, t: Var) -> Result<Value> {
        let series = CallRing::of(call, &vars, &[&f.sides], Accepts::ALL)?.ideal_of(&f)?.hilbert_series()?;
        Ok(line(call, t)?.export(&series.polynomial()))
    }

    /// The number of monomials of one degree outside the grevlex initial ideal.
    #[example("hilbert_function([x*z-y^2], [x,y,z], 3);" => "7")]
    #[options(MODULUS, PROOF)]
    #[see_also(hilbert_series)]
    fn hilbert_function(call, f: IdealArgument, vars: VarList, degree: Integer) -> Result<Integer> {
        Ok(CallRing::of(call, &vars, &[&f.sides], Accepts::ALL)?.ideal_of(&f)?.hilbert_series()?.function(&degree))
    }
}

/// The generators that `construct` makes from those of the `inputs`; with `vars`, the reduced basis of their ideal.
fn from_generators<const N: usize>(
    call: &Call,
    inputs: [&IdealArgument; N],
    vars: Option<VarList>,
    construct: impl Fn(crate::ideal::Ideals, [Vec<Scaled>; N]) -> crate::error::Result<Vec<Scaled>>,
) -> Result<Value> {
    let sides = inputs.map(|input| &input.sides);
    let ring = CallRing::of(
        call,
        &vars.as_ref().map_or_else(|| names_in(&sides), |vars| vars.0.clone()),
        &sides,
        Accepts::ALL,
    )?;
    let mut given = [const { Vec::new() }; N];
    for (generators, input) in given.iter_mut().zip(inputs) {
        *generators = match input.has_exclusions() {
            true => ring.generators(input)?.into_iter().map_into().collect(),
            false => ring.import_exact(&input.sides)?,
        };
    }
    let generators = construct(ring.ideals(), given)?;
    if vars.is_none() {
        return Ok(ring.export_all(generators));
    }
    Ok(ring.export_ideal(
        ring.ideals().ideal(&generators.into_iter().map(|f| f.numerator).collect_vec())?,
    ))
}

/// The polynomials over Q in `t`.
fn line(call: &Call, t: Var) -> Result<CallRing> {
    CallRing::modulo(OWN_FIELD, call, &[t], &[], Accepts::RATIONAL)
}
