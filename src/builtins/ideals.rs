//! Operations on ideals, Hilbert series, decomposition and solutions.

use super::convert::refuse_modulus;
use super::operands::{integral, reduced_fraction, refuse_parameters, without_roots};
use super::prelude::*;
use crate::arith::{BigPrimeField, Integers};
use crate::error::Error;
use crate::groebner;
use crate::ideal::{Ideal, Ideals};
use crate::interpreter::value::{BigFloat, MAX_PRECISION};
use crate::poly::{Field, Generator, MonomialOrder, Ring};
use crate::solve::Coordinate;

pub const ADD_DEFINITIONS: &str = "apply algptorat, and add the defining polynomials as generators";

/// Generators given as a list, or as one polynomial.
struct Generators(Polys);

impl Argument for Generators {
    fn from_value(value: &Value, position: usize) -> Result<Self> {
        match value.as_polynomial() {
            Some(f) => Ok(Self(Polys { items: vec![f], position })),
            None => Polys::from_value(value, position).map(Self),
        }
    }
}

/// The ring of a call.
struct Setting<'a> {
    call: &'a Call<'a>,
    layout: Layout,
    p: Integer,
    ring: Ring,
}

impl<'a> Setting<'a> {
    fn modulo(p: Integer, call: &'a Call, vars: &[Var], inputs: &[&Polys]) -> Result<Self> {
        let layout = without_roots(Layout::new(call, vars, inputs), ADD_DEFINITIONS)?;
        let ring = Ring::new(
            Field::of_characteristic(p.clone()).with_parameters(layout.parameters),
            MonomialOrder::grevlex(vars.len()),
        );
        Ok(Self { call, layout, p, ring })
    }

    fn over_rationals(call: &'a Call, vars: &[Var], inputs: &[&Polys]) -> Result<Self> {
        refuse_modulus(call)?;
        Self::modulo(Integer::ZERO, call, vars, inputs)
    }

    /// For a builtin that has the option `mod`.
    fn new(call: &'a Call, vars: &[Var], inputs: &[&Polys]) -> Result<Self> {
        Self::modulo(
            call.option::<Characteristic>("mod")?.unwrap_or_default().0,
            call,
            vars,
            inputs,
        )
    }

    fn ring(&self) -> Ideals<'_> {
        Ideals::new(&self.ring, self.call.context())
    }

    fn import(&self, input: &Polys) -> Result<Vec<Generator>> {
        self.layout.import(self.call, input, &self.p)
    }

    fn ideal(&self, input: &Polys) -> Result<Ideal<'_>> {
        Ok(self.ring().ideal(&self.import(input)?)?)
    }

    fn export(&self, ideal: Ideal) -> Value {
        self.layout.export_all(ideal.into_basis())
    }

    /// Coefficients for the imported generators as coefficients for the given ones.
    fn for_given(&self, input: &Polys, coefficients: Vec<Generator>) -> Result<Vec<Generator>> {
        let denominators =
            self.layout.import_exact(self.call, input)?.into_iter().map(|pair| pair.1);
        let scale = |(c, d): (Generator, Integer)| {
            if self.p.is_zero() { c.scale(&d, &Integers) } else { c }
        };
        Ok(coefficients.into_iter().zip(denominators).map(scale).collect())
    }

    fn quotient(&self, top: &Generator, bottom: &Generator) -> Result<Value> {
        if self.p.is_zero() {
            return reduced_fraction(self.call, &self.layout, top, bottom);
        }
        let field = BigPrimeField::new(self.p.clone());
        match top.embed(&field).div_exact(&bottom.embed(&field), &field, self.call.context())? {
            Some(quotient) => Ok(self.layout.export(quotient)),
            None => self
                .call
                .algebra
                .divide(&self.layout.export(top.clone()), &self.layout.export(bottom.clone())),
        }
    }
}

fn coordinate_value(coordinate: &Coordinate, digits: usize, bits: usize) -> Value {
    let parts = match coordinate {
        Coordinate::Exact(value) => return value.clone().into(),
        Coordinate::Approximate(parts) => parts,
    };
    let in_range = parts.iter().all(|q| q.numer().bits().abs_diff(q.denom().bits()) < 1000);
    let [re, im] = parts.each_ref().map(|q| match Number::Big(BigFloat::from_rational(q, bits)) {
        _ if q.numer().is_zero() => Number::ZERO,
        big => big.to_double().filter(|_| digits <= 15 && in_range).map_or(big, Number::from),
    });
    Number::complex(re, im).into()
}

builtin! {
    topic "Ideals";

    /// 1 if `f` lies in the ideal of `generators`, and otherwise 0.
    #[example("ideal_member(x^2-y^2, [x-y], [x,y]);" => "1")]
    #[option(mod = "a prime, to compute over GF(p)")]
    #[see_also(ideal_lift, radical_member)]
    fn ideal_member(call, f: OnePoly, generators: Polys, vars: VarList) -> Result<bool> {
        let setting = Setting::new(call, &vars, &[&f, &generators])?;
        Ok(setting.ideal(&generators)?.contains_all(&setting.import(&f)?)?)
    }

    /// 1 if some power of `f` lies in the ideal of `generators`, and otherwise 0.
    #[example("radical_member(x+y, [x^2, y^3], [x,y]);" => "1")]
    #[option(mod = "a prime, to compute over GF(p)")]
    #[see_also(ideal_radical)]
    fn radical_member(call, f: OnePoly, generators: Polys, vars: VarList) -> Result<bool> {
        let setting = Setting::new(call, &vars, &[&f, &generators])?;
        Ok(setting.ideal(&generators)?.radical_contains(&setting.import(&f)?[0])?)
    }

    /// 1 if `f` and `g` generate the same ideal, and otherwise 0.
    #[example("ideal_equal([x+y, x-y], [x, y], [x,y]);" => "1")]
    #[option(mod = "a prime, to compute over GF(p)")]
    fn ideal_equal(call, f: Polys, g: Generators, vars: VarList) -> Result<bool> {
        let setting = Setting::new(call, &vars, &[&f, &g.0])?;
        Ok(setting.ideal(&f)? == setting.ideal(&g.0)?)
    }

    /// A list `C` such that `f` is the sum of `C[i]*generators[i]`, or 0 if there is none.
    #[example("ideal_lift(x, [x+y, x/3-y/3], [x,y]);" => "[1/2,3/2]")]
    #[option(mod = "a prime, to compute over GF(p)")]
    #[see_also(ideal_member, syzygies)]
    fn ideal_lift(
        call,
        f: OnePoly,
        generators: Polys,
        vars: VarList,
    ) -> Result<Option<Vec<Value>>> {
        let setting = Setting::new(call, &vars, &[&f, &generators])?;
        let member = integral(call, &setting.layout, &f, &setting.p)?;
        let Some((cofactors, denominator)) =
            groebner::combination(&member, &setting.import(&generators)?, &setting.ring, call.context())?
        else {
            return Ok(None);
        };
        let denominator = setting.for_given(&f, vec![denominator])?.swap_remove(0);
        setting
            .for_given(&generators, cofactors)?
            .iter()
            .map(|c| setting.quotient(c, &denominator))
            .try_collect()
            .map(Some)
    }

    /// The part of the ideal of `f` that is free of the variables `unwanted`.
    #[example("ideal_eliminate([x-t^2, y-t^3], [t,x,y], [t]);" => "[x^3-y^2]")]
    #[option(mod = "a prime, to compute over GF(p)")]
    #[see_also(res, tolex)]
    fn ideal_eliminate(call, f: Polys, vars: VarList, unwanted: VarList) -> Result<Value> {
        let all = vars
            .iter()
            .chain(unwanted.iter().filter(|var| !vars.contains(var)))
            .cloned()
            .collect_vec();
        let setting = Setting::new(call, &all, &[&f])?;
        let places = all.iter().positions(|var| unwanted.contains(var)).collect_vec();
        Ok(setting.export(setting.ring().eliminate(&setting.import(&f)?, &places)?))
    }

    /// The intersection of two ideals; `g` may be one polynomial.
    #[example("ideal_intersection([x, y], x-1, [x,y]);" => "[y*x-y,x^2-x]")]
    #[option(mod = "a prime, to compute over GF(p)")]
    fn ideal_intersection(call, f: Polys, g: Generators, vars: VarList) -> Result<Value> {
        let setting = Setting::new(call, &vars, &[&f, &g.0])?;
        Ok(setting.export(setting.ideal(&f)?.intersection(&setting.ideal(&g.0)?)?))
    }

    /// The polynomials whose products with all of `g` lie in the ideal of `f`.
    #[example("ideal_quotient([x^2, x*y], x, [x,y]);" => "[y,x]")]
    #[option(mod = "a prime, to compute over GF(p)")]
    #[see_also(ideal_saturation)]
    fn ideal_quotient(call, f: Polys, g: Generators, vars: VarList) -> Result<Value> {
        let setting = Setting::new(call, &vars, &[&f, &g.0])?;
        Ok(setting.export(setting.ideal(&f)?.quotient(&setting.import(&g.0)?)?))
    }

    /// The polynomials whose products with some power of the ideal of `g` lie in the ideal of `f`.
    #[example("ideal_saturation([x^2, x*y], [x, y], [x,y]);" => "[x]")]
    #[option(mod = "a prime, to compute over GF(p)")]
    #[see_also(ideal_quotient)]
    fn ideal_saturation(call, f: Polys, g: Generators, vars: VarList) -> Result<Value> {
        let setting = Setting::new(call, &vars, &[&f, &g.0])?;
        Ok(setting.export(setting.ideal(&f)?.saturation(&setting.import(&g.0)?)?))
    }

    /// The radical of the ideal of `f`, in any dimension.
    #[example("ideal_radical([x^2*y, x*y^3], [x,y]);" => "[y*x]")]
    #[option(mod = "a prime, to compute over GF(p)")]
    #[see_also(radical_member, primedec)]
    fn ideal_radical(call, f: Polys, vars: VarList) -> Result<Value> {
        let setting = Setting::new(call, &vars, &[&f])?;
        Ok(setting.export(setting.ideal(&f)?.radical()?))
    }

    /// The Krull dimension of the quotient by the ideal of `f`; -1 for the unit ideal.
    #[example("ideal_dim([x*z, y*z], [x,y,z]);" => "2")]
    #[option(mod = "a prime, to compute over GF(p)")]
    #[see_also(ideal_degree)]
    fn ideal_dim(call, f: Polys, vars: VarList) -> Result<i64> {
        Ok(Setting::new(call, &vars, &[&f])?
            .ideal(&f)?
            .dimension()?
            .map_or(-1, |dimension| dimension as i64))
    }

    /// The degree of the ideal of `f`: in dimension 0, its number of solutions with multiplicity.
    #[example("ideal_degree([y-x^2, z-x^3], [x,y,z]);" => "3")]
    #[option(mod = "a prime, to compute over GF(p)")]
    #[see_also(ideal_dim, hilbert_polynomial)]
    fn ideal_degree(call, f: Polys, vars: VarList) -> Result<Integer> {
        Ok(Setting::new(call, &vars, &[&f])?.ideal(&f)?.degree()?)
    }

    /// The Hilbert series in `t` of the quotient by the grevlex initial ideal, in lowest terms.
    #[example("hilbert_series([x*z-y^2], [x,y,z], t);" => "(t+1)/(t^2-2*t+1)")]
    #[option(mod = "a prime, to compute over GF(p)")]
    #[see_also(hilbert_polynomial, hilbert_function)]
    fn hilbert_series(call, f: Polys, vars: VarList, t: Var) -> Result<Value> {
        let series = Setting::new(call, &vars, &[&f])?.ideal(&f)?.hilbert_series()?;
        let [top, bottom] = series.fraction(call.context())?;
        reduced_fraction(call, &Layout::new(call, &[t], &[]), &top, &bottom)
    }

    /// The polynomial in `t` that equals `hilbert_function` in all high degrees.
    #[example("hilbert_polynomial([x*z-y^2], [x,y,z], t);" => "2*t+1")]
    #[option(mod = "a prime, to compute over GF(p)")]
    #[see_also(hilbert_series)]
    fn hilbert_polynomial(call, f: Polys, vars: VarList, t: Var) -> Result<Value> {
        let series = Setting::new(call, &vars, &[&f])?.ideal(&f)?.hilbert_series()?;
        Ok(Layout::new(call, &[t], &[]).export_rational(&series.polynomial()))
    }

    /// The number of monomials of one degree outside the grevlex initial ideal.
    #[example("hilbert_function([x*z-y^2], [x,y,z], 3);" => "7")]
    #[option(mod = "a prime, to compute over GF(p)")]
    #[see_also(hilbert_series)]
    fn hilbert_function(call, f: Polys, vars: VarList, degree: Integer) -> Result<Integer> {
        Ok(Setting::new(call, &vars, &[&f])?.ideal(&f)?.hilbert_series()?.function(&degree))
    }

    /// The minimal primes over Q of the ideal of `f`; `[[1]]` for the unit ideal.
    #[example("primedec([x*z, y*z], [x,y,z]);" => "[[z],[y,x]]")]
    #[see_also(primadec, ideal_radical, solve)]
    fn primedec(call, f: Polys, vars: VarList) -> Result<Vec<Value>> {
        let setting = Setting::over_rationals(call, &vars, &[&f])?;
        let ideal = setting.ideal(&f)?;
        let primes = if ideal.is_unit() { vec![ideal] } else { ideal.minimal_primes()? };
        Ok(primes
            .into_iter()
            .filter(|_| !f.items.is_empty())
            .map(|prime| setting.export(prime))
            .collect())
    }

    /// An irredundant primary decomposition over Q, as `[[primary,prime],...]`.
    #[example("primadec([x^2, x*y], [x,y]);" => "[[[x],[x]],[[y^2,y*x,x^2],[y,x]]]")]
    #[see_also(primedec)]
    fn primadec(call, f: Polys, vars: VarList) -> Result<Vec<Vec<Value>>> {
        let setting = Setting::over_rationals(call, &vars, &[&f])?;
        let ideal = setting.ideal(&f)?;
        let pairs = match ideal.is_unit() {
            true => vec![[ideal.clone(), ideal]],
            false => {
                ideal.primary_decomposition()?.into_iter().map(|c| [c.primary, c.prime]).collect()
            }
        };
        Ok(pairs
            .into_iter()
            .filter(|_| !f.items.is_empty())
            .map(|pair| pair.map(|ideal| setting.export(ideal)).into())
            .collect())
    }

    /// The distinct complex solutions of a system over Q that has finitely many, real ones first.
    ///
    /// Each is a list of coordinates in the order of `vars`. A rational coordinate is exact. Any
    /// other is certified to `digits` digits of its absolute value: a double up to 15, a bigfloat
    /// beyond.
    #[example("solve([x^2-2, 3*y-1], [x,y]);" => "[[-1.41421,1/3],[1.41421,1/3]]")]
    #[example("solve([x^3-x^2+x-1], [x]);" => "[[1],[(-1*@i)],[(1*@i)]]")]
    #[example("solve([x^3-2], [x] | real=1, digits=25);" => "[[1.259921049894873164767211]]")]
    #[option(digits = "the number of correct digits; 15 by default")]
    #[option(real = "1 keeps only the real solutions, which is decided exactly")]
    #[see_also(primedec, tolex_gsl, count_real_roots)]
    fn solve(call, f: Polys, vars: VarList) -> Result<Vec<Value>> {
        let setting = Setting::over_rationals(call, &vars, &[&f])?;
        refuse_parameters(&setting.layout)?;
        let digits = call.option::<usize>("digits")?.unwrap_or(15);
        let bits = (digits as f64 * std::f64::consts::LOG2_10).ceil() as usize;
        if digits == 0 || bits > MAX_PRECISION {
            let limit = (MAX_PRECISION as f64 * std::f64::consts::LOG10_2) as usize;
            return Err(Fault::needs_but(
                &format!("1 to {limit} digits"),
                format_args!("got {digits}"),
            ));
        }
        let points = crate::solve::solve(
            setting.ring(),
            &setting.import(&f)?,
            bits.max(53) as u64 + 16,
            call.flag("real"),
        );
        let points = points.map_err(|error| match error {
            Error::InfinitelyManySolutions { .. } => {
                Fault::from(error).help("primedec(F,V) lists the components").argument(0)
            }
            other => other.into(),
        })?;
        Ok(points
            .iter()
            .map(|point| {
                Value::list(point.iter().map(|c| coordinate_value(c, digits, bits.max(53) + 1)))
            })
            .collect())
    }
}
