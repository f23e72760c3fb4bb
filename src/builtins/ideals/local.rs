//! Ideals and hypersurfaces near one point.

use crate::bridge::{FractionList, IdealArgument, OneFraction};
use crate::builtins::prelude::*;
use crate::groebner::HilbertSeries;
use crate::ideal::Germ;
use crate::interpreter::OptionGroup;
use crate::poly::Generator;

const AT: OptionGroup = &[("at", "the point, as a list of coordinates; the origin by default")];

builtin! {
    topic "At a point", Long;

    /// The Milnor number of `f` at a point: the multiplicity there of the ideal of its partial derivatives.
    ///
    /// It is 0 unless the point is critical. A critical point must be isolated.
    #[example("milnor_number(x^3+y^4, [x,y]);" => "6")]
    #[example("milnor_number(y^2-(x-1)^3, [x,y] | at=[1,0]);" => "2")]
    #[options(AT, MODULUS, PROOF)]
    #[see_also(tjurina_number, ideal_degree, jacobian)]
    fn milnor_number(call, f: OneFraction, vars: VarList) -> Result<Integer> {
        let place = PointOfCall::new(call, &vars, &f.0.parts)?;
        let f = place.ring.import_over_field(&f.0)?.swap_remove(0).0.numerator;
        place.length(&place.ring.ideals().gradient(&f), "critical")
    }

    /// The Tjurina number of `f` at a point: the multiplicity there of the ideal of `f` and its partial derivatives.
    ///
    /// It is 0 unless the hypersurface is singular there. A singular point must be isolated.
    #[example("tjurina_number(x^5+y^5+x^2*y^2, [x,y]);" => "10")]
    #[options(AT, MODULUS, PROOF)]
    #[see_also(milnor_number, tangent_cone)]
    fn tjurina_number(call, f: OneFraction, vars: VarList) -> Result<Integer> {
        let place = PointOfCall::new(call, &vars, &f.0.parts)?;
        let f = place.ring.import_over_field(&f.0)?.swap_remove(0).0.numerator;
        place.length(&[place.ring.ideals().gradient(&f), vec![f]].concat(), "singular")
    }

    /// The ideal of the tangent cone at a point: that of the lowest forms of all members of the ideal of `f`.
    ///
    /// At a point `P` the forms are in the powers of `vars-P`, so the cone has its vertex there.
    #[example("tangent_cone([y^2-x^2-x^3], [x,y]);" => "[x^2-y^2]")]
    #[example("tangent_cone([x^2+y^2-2], [x,y] | at=[1,1]);" => "[x+y-2]")]
    #[options(AT, MODULUS, PROOF)]
    #[see_also(ideal_dim, ideal_degree)]
    fn tangent_cone(call, f: IdealArgument, vars: VarList) -> Result<Value> {
        let place = PointOfCall::new(call, &vars, &f.sides)?;
        Ok(place.ring.export_ideal(place.germ(&place.ring.generators(&f)?)?.tangent_cone()?))
    }
}

/// The Hilbert series that tells the dimension and the degree of `f`: at the point of the option `at`, if that is given.
pub fn hilbert_series(call: &Call, f: &IdealArgument, vars: &[Var]) -> Result<HilbertSeries> {
    let place = PointOfCall::new(call, vars, &f.sides)?;
    Ok(match place.point {
        Some(_) => place.germ(&place.ring.generators(f)?)?.hilbert_series()?,
        None => place.ring.ideal_of(f)?.hilbert_series()?,
    })
}

/// The point of the option `at`, in a ring that holds its coordinates.
struct PointOfCall {
    ring: CallRing,
    point: Option<Vec<crate::factor::LowestTerms>>,
}

impl PointOfCall {
    fn new(call: &Call, vars: &[Var], input: &Polys) -> Result<Self> {
        let given = call.option::<FractionList>("at")?;
        let inputs =
            [input].into_iter().chain(given.as_ref().map(|point| &point.parts)).collect_vec();
        let ring = CallRing::of(call, vars, &inputs, Accepts::ALL)?;
        let point = given.map(|point| ring.import_fractions(&point)).transpose()?;
        match &point {
            Some(point) if point.len() != vars.len() => Err(Fault::needs_but(
                &format!("a point with {} coordinates as the option at", vars.len()),
                format_args!("it has {}", point.len()),
            )),
            Some(point)
                if !point.iter().all(|c| {
                    ring.scalars.is_scalar(&c.0.numerator) && ring.scalars.is_scalar(&c.1)
                }) =>
            {
                Err(Fault::needs_but("a point as the option at", "a coordinate holds a variable"))
            }
            _ => Ok(Self { ring, point }),
        }
    }

    fn germ(&self, generators: &[Generator]) -> Result<Germ<'_>> {
        let origin = vec![self.ring.fractions().zero(); self.ring.variables().len()];
        Ok(self.ring.ideals().germ(generators, self.point.as_ref().unwrap_or(&origin))?)
    }

    /// The dimension of the local algebra of `generators`, whose zeros are the points of this `kind`.
    fn length(&self, generators: &[Generator], kind: &str) -> Result<Integer> {
        match self.germ(generators)?.hilbert_series()?.dimension_and_degree().unwrap_or_default() {
            (0, length) => Ok(length),
            (dimension, _) => {
                let problem = format!(
                    "the {kind} points form a set of dimension {dimension} there, so the number is infinite"
                );
                Err(Fault::needs_but(&format!("an isolated {kind} point"), problem).argument(0))
            }
        }
    }
}
