//! The solutions of systems: as numbers, as intervals, modulo a prime, and exactly.

use num_traits::{Signed, Zero};

use super::symbolic;
use crate::arith::Integers;
use crate::bridge::{Conditions, Roots, System};
use crate::builtins::prelude::*;
use crate::error::Error;
use crate::interpreter::Role;
use crate::poly::{MonomialOrder, Poly, Univariates};
use crate::real::{Question, solutions_of};
use crate::roots::AlgebraicNumber;
use crate::solve::exact_number;
use crate::solve::{
    Conjunction, Coordinate, Problem, Solution, Wanted, multiplicities_modulo, points_modulo,
    whole_representation,
};
use crate::value::{BigFloat, Double, MAX_PRECISION, Printer, Style};

/// The digits that a double holds, and those that it prints with.
const DOUBLE_DIGITS: usize = 15;
const PRINTED_DIGITS: usize = 6;

/// A list of unknowns, or one on its own.
pub struct Unknowns(pub Vec<Var>);

impl Argument for Unknowns {
    const ROLE: Role = Role::Variables;

    fn from_value(value: &Value, position: usize) -> Result<Self> {
        match value.as_var() {
            Some(var) => Ok(Self(vec![var])),
            None => VarList::from_value(value, position).map(|list| Self(list.0)),
        }
    }
}

/// The conditions, and their ring. Without `vars`, all names are unknowns.
pub fn import(call: &Call, f: Conditions, vars: Option<Unknowns>) -> Result<(CallRing, System)> {
    let system = System::new(call, f)?;
    let vars = vars.map_or_else(|| system.unknowns(), |vars| vars.0);
    let ring = CallRing::of(
        call,
        &vars,
        &[&system.sides],
        Accepts { roots: Roots::Embedded, ..Accepts::ALL },
    )?;
    Ok((ring, system))
}

/// The ring over Q whose last variables are the algebraic numbers.
pub fn flat_ring(ring: &CallRing) -> crate::poly::Ring {
    crate::poly::Ring::new(
        crate::poly::Field::Rationals,
        MonomialOrder::grevlex(ring.scalars.width()),
    )
}

/// As [`advise`], for what `solve` meets over the complex numbers.
pub fn advise_on_options(error: Error) -> Fault {
    match error {
        Error::InfinitelyManySolutions { .. } => Fault::from(error)
            .help("solve(F,V|families=1) gives them with free unknowns")
            .argument(0),
        _ => advise(error),
    }
}

/// The error with what the user can do about it.
pub fn advise(error: Error) -> Fault {
    let help = match error {
        Error::InfinitelyManySolutions { .. } => "primedec(F,V) lists the components",
        Error::InfinitelyManyRealSolutions => {
            "cells(F,V) describes them; solve(F,V|sample=1) gives a point on each connected component"
        }
        Error::TooManySolutions { .. } => "primedec(F,V|mod=p) lists the components",
        _ => return error.into(),
    };
    Fault::from(error).help(help).argument(0)
}

fn bits_for(digits: usize) -> usize {
    (digits as f64 * std::f64::consts::LOG2_10).ceil() as usize
}

fn digits_option(call: &Call) -> Result<Option<usize>> {
    match call.option::<usize>("digits")? {
        Some(digits) if digits == 0 || bits_for(digits) > MAX_PRECISION => {
            let limit = (MAX_PRECISION as f64 * std::f64::consts::LOG10_2) as usize;
            Err(Fault::needs_but(&format!("1 to {limit} digits"), format_args!("got {digits}")))
        }
        digits => Ok(digits),
    }
}

/// A number that is correct to `digits` digits and prints them. Without any, a plain double.
fn number(coordinate: &Coordinate, digits: Option<usize>) -> Value {
    let parts = match coordinate {
        Coordinate::Exact(value) => return value.clone().into(),
        Coordinate::Approximate(parts) => parts,
    };
    let in_range = parts.iter().all(|q| q.numer().bits().abs_diff(q.denom().bits()) < 1000);
    let bits = bits_for(digits.unwrap_or(0)).max(53) + 1;
    let [re, im] = parts.each_ref().map(|q| match Number::Big(BigFloat::from_rational(q, bits)) {
        _ if q.is_zero() => Number::ZERO,
        big => match big.to_double().filter(|_| digits <= Some(DOUBLE_DIGITS) && in_range) {
            Some(x) => Number::Double(Double::from(x).showing(digits)),
            None => big,
        },
    });
    Number::complex(re, im).into()
}

/// Binary fractions around a real coordinate that has more than `bits` correct bits. They are less
/// than `2^-bits` apart, both as they are and relative to the coordinate.
fn interval(coordinate: &Coordinate, bits: u64) -> Value {
    let [centre, _] = coordinate.parts();
    if let Coordinate::Exact(_) = coordinate {
        return Value::list([Value::from(centre.clone()), centre.into()]);
    }
    let scale =
        &Integer::ONE << (bits + 3 + centre.denom().bits().saturating_sub(centre.numer().bits()));
    let below = (centre * &scale).floor().to_integer();
    Value::list(
        [-1, 2].map(|step| Value::from(Rational::new(&below + Integer::from(step), scale.clone()))),
    )
}

/// The points as lists of intervals, each with its place among the solutions.
fn intervals(
    problem: &Problem,
    solutions: &[Solution],
    digits: usize,
) -> Result<Vec<(usize, Value)>> {
    let (bits, rough) =
        (bits_for(digits) as u64, problem.approximations(solutions, Wanted::Real, 16)?);
    let sizes =
        rough.iter().flat_map(|(_, point)| point).map(|c| c.parts()[0].abs().to_integer().bits());
    let points =
        problem.approximations(solutions, Wanted::Real, bits + sizes.max().unwrap_or(0) + 16)?;
    let boxed = |point: Vec<_>| Value::list(point.iter().map(|c| interval(c, bits)));
    Ok(points.into_iter().map(|(place, point)| (place, boxed(point))).collect())
}

/// The points as lists of numbers, each with its place among the solutions. Unless digits were asked
/// for, they get as many as tell them apart in print.
fn numbers(
    call: &Call,
    problem: &Problem,
    solutions: &[Solution],
    wanted: Wanted,
    asked: Option<usize>,
) -> Result<Vec<(usize, Value)>> {
    let (mut digits, mut known) = (asked, (0, Vec::new()));
    loop {
        let bits = bits_for(digits.unwrap_or(0)).max(53) as u64 + 8;
        if bits > known.0 {
            known = (bits, problem.approximations(solutions, wanted, bits)?);
        }
        let as_list = |point: &Vec<_>| Value::list(point.iter().map(|c| number(c, digits)));
        let points = known.1.iter().map(|(place, point)| (*place, as_list(point))).collect_vec();
        let texts = points.iter().map(|(_, point)| {
            let mut printer = Printer::new(Style::default(), call.context());
            printer.value(point).map(|()| printer.text)
        });
        let next = digits.unwrap_or(PRINTED_DIGITS) * 3 / 2;
        if asked.is_some()
            || bits_for(next) > MAX_PRECISION
            || texts.process_results(|mut texts| texts.all_unique())?
        {
            return Ok(points);
        }
        digits = Some(next);
    }
}

fn with_multiplicities(
    points: Vec<(usize, Value)>,
    multiplicities: Option<Vec<Integer>>,
) -> Vec<Value> {
    let pair = |(place, point): (usize, Value)| match &multiplicities {
        Some(multiplicities) => Value::list([point, multiplicities[place].clone().into()]),
        None => point,
    };
    points.into_iter().map(pair).collect()
}

/// A real number as the options `exact` and `digits` ask.
pub fn export_number(call: &Call, ring: &CallRing, value: &AlgebraicNumber) -> Result<Value> {
    let digits = digits_option(call)?;
    match value.as_rational() {
        Some(q) => Ok(q.into()),
        None if call.flag("exact")? => ring.export_expression(
            &exact_number(value, ring.ideals().of(&flat_ring(ring)))?,
            &call.algebra,
        ),
        None => {
            Ok(number(
                &Coordinate::Approximate(value.approximation(
                    bits_for(digits.unwrap_or(0)).max(53) as u64 + 8,
                    call.context(),
                )?),
                digits,
            ))
        }
    }
}

/// The points as the options `exact` and `digits` ask, each with its place among the solutions.
pub fn export_points(
    call: &Call,
    ring: &CallRing,
    problem: &Problem,
    solutions: &[Solution],
    wanted: Wanted,
) -> Result<Vec<(usize, Value)>> {
    let exact = |(place, point): (usize, Vec<_>)| {
        ring.export_point(&point, &call.algebra).map(|point| (place, point))
    };
    match (digits_option(call)?, call.flag("exact")?) {
        (_, true) => problem.closed_forms(solutions, wanted)?.into_iter().map(exact).collect(),
        (digits, _) => numbers(call, problem, solutions, wanted, digits),
    }
}

fn solve_in_numbers(call: &Call, ring: &CallRing, problem: &Problem) -> Result<Vec<Value>> {
    let (is_ordered, is_one) =
        (problem.alternatives.iter().any(Conjunction::is_ordered), call.flag("one")?);
    let wanted = match () {
        () if call.flag("sample")? || is_one => Wanted::Samples,
        () if call.flag("real")? || call.flag("intervals")? || is_ordered => Wanted::Real,
        () => Wanted::Complex,
    };
    let digits = digits_option(call)?;
    let mut solutions = if is_one && problem.embedding.is_real() {
        let formula = &Conjunction::any_of(problem.alternatives);
        Vec::from_iter(
            Question { formula, bound: 0, ring: problem.ring, embedding: problem.embedding }
                .one_solution()?,
        )
    } else {
        solutions_of(problem, wanted).map_err(advise_on_options)?
    };
    solutions.truncate(if is_one { 1 } else { usize::MAX });
    let counted = call.flag("multiplicity")? && !solutions.is_empty();
    let multiplicities =
        counted.then(|| problem.multiplicities(&solutions)).transpose().map_err(advise)?;
    let points = match (call.flag("intervals")?, call.flag("exact")?) {
        (true, true) => {
            return Err(Fault::needs_but(
                "one of the options exact and intervals",
                "both are given",
            ));
        }
        (true, _) => intervals(problem, &solutions, digits.unwrap_or(DOUBLE_DIGITS))?,
        _ => export_points(call, ring, problem, &solutions, wanted)?,
    };
    Ok(with_multiplicities(points, multiplicities))
}

fn solve_modulo(call: &Call, ring: &CallRing, alternatives: &[Conjunction]) -> Result<Vec<Value>> {
    let no_order = |culprit: String| {
        let help = format!(
            "GF({}) is not ordered; only @== and @!= have a meaning there",
            ring.characteristic()
        );
        Fault::needs_but("no order with mod", culprit).help(help)
    };
    if alternatives.iter().any(Conjunction::is_ordered) {
        return Err(no_order("an order relation occurs".into()).argument(0));
    }
    for option in ["real", "intervals", "sample", "one"] {
        if call.flag(option)? {
            return Err(no_order(format!("the option {option} asks for real solutions")));
        }
    }
    let points = points_modulo(ring.ideals(), alternatives).map_err(advise)?;
    let counted = call.flag("multiplicity")? && !points.is_empty();
    let counts = counted
        .then(|| multiplicities_modulo(ring.ideals(), &alternatives[0], &points))
        .transpose()
        .map_err(advise)?;
    let lists = points
        .iter()
        .map(|point| ring.export_all(point.iter().map(|c| ring.scalars.numbered_element(c))));
    Ok(with_multiplicities(lists.enumerate().collect(), counts))
}

builtin! {
    topic "Solutions", Long;

    /// The distinct solutions of equations and inequalities, real ones first.
    ///
    /// `f` holds polynomials, rational functions and formulas, or is one of these. An order relation
    /// asks for real solutions. Each solution is a list of coordinates in the order of `vars`, which by
    /// default are the indeterminates in alphabetical order. A rational coordinate is exact. Any other
    /// is certified to `digits` digits of its absolute value: a double up to 15, a bigfloat beyond.
    ///
    /// Indeterminates outside `vars` are parameters, and the solutions are those for generic values. They are
    /// then in closed form: rational functions, radicals, or `rootof`.
    #[example("solve([x^2-2, 3*y-1], [x,y]);" => "[[-1.41421,1/3],[1.41421,1/3]]")]
    #[example("solve(x^3-x^2+x-1);" => "[[1],[(-1*@i)],[(1*@i)]]")]
    #[example("solve([x+1/x @== 5/2, x @> 1]);" => "[[2]]")]
    #[example("solve([x^3-2], [x] | real=1, digits=25);" => "[[1.259921049894873164767211]]")]
    #[example("solve(x^2*(x-1) | multiplicity=1);" => "[[[0],2],[[1],1]]")]
    #[example("solve(x^2-2 | mod=7);" => "[[3],[4]]")]
    #[example("solve(a*x-b, x);" => "[[(b)/(a)]]")]
    #[example("solve(x^2-2*x-1 | exact=1);" => "[[-((2)^(1/2))+1],[((2)^(1/2))+1]]")]
    #[example("solve([x*y-1], [x,y] | families=1);" => "[[(1)/(y),y]]")]
    #[example("solve(a*x-1, x | cases=1);" => "[[a @!= 0,[[(1)/(a)]]],[a @== 0,[]]]")]
    #[option(exact = "1 gives radicals or `rootof` in place of floats")]
    #[option(families = "1 also takes infinitely many solutions: a free unknown stands for itself")]
    #[option(cases = "1 gives `[formula, solutions]` for each case of the parameters")]
    #[option(digits = "the number of digits that are correct and are printed")]
    #[option(real = "1 keeps only the real solutions, which is decided exactly")]
    #[option(multiplicity = "1 gives `[point, multiplicity]` for each solution")]
    #[option(intervals = "1 gives real solutions, each coordinate as rational bounds `[low, high]`")]
    #[option(sample = "1 gives a point on each connected component of the real solutions")]
    #[option(one = "1 gives one real solution or none; it is rational where the solutions form an open set")]
    #[option(mod = "a prime, for the points with coordinates in GF(p)")]
    #[option(proof = "0 skips the check over Q; 2 demands a proof where a certificate would do")]
    #[see_also(classify, rootof, rur, triangular, primedec, count_real_roots)]
    fn solve(call, f: Conditions, vars: Option<Unknowns>) -> Result<Vec<Value>> {
        let (ring, system) = &import(call, f, vars)?;
        let alternatives = &system.import(ring)?;
        if !ring.parameters().is_empty() || call.flag("cases")? || call.flag("families")? {
            return symbolic::solve(call, ring, alternatives);
        } else if call.flag("multiplicity")? && alternatives.len() > 1 {
            let fault = Fault::needs_but("a conjunction for multiplicities", "a disjunction occurs");
            return Err(fault.help("write f @== 0 @|| g @== 0 as f*g").argument(0));
        } else if !ring.characteristic().is_zero() {
            return solve_modulo(call, ring, alternatives);
        }
        let flat = flat_ring(ring);
        solve_in_numbers(call, ring, &Problem { ring: ring.ideals().of(&flat), alternatives, embedding: &ring.embedding(call)? })
    }

    /// The rational univariate representation `[e, d, numerators, form]` of finitely many solutions.
    ///
    /// The solutions are the points `numerators[i]/d` at the roots of `e`, which are simple and are
    /// the values of the linear `form`. All are polynomials in `t`, by default the first of `t`, `t0`,
    /// `t1`, … that is not among `vars`.
    #[example("rur([x^2+y^2-3, x-y-1], [x,y]);" => "[t^2+t-1,2*t+1,[t+3,-t+2],y]")]
    #[see_also(solve, triangular, tolex_gsl)]
    fn rur(call, f: Polys, vars: VarList, t: Option<Var>) -> Result<Value> {
        let ring = CallRing::of(call, &vars, &[&f], Accepts::RATIONAL)?;
        let (whole, form) = whole_representation(ring.ideals(), &ring.import(&f)?).map_err(advise)?;
        let (eliminant, numerators) = (whole.eliminant, whole.numerators);
        let names = std::iter::once("t".into()).chain((0..).map(|n| format!("t{n}")));
        let mut unused = names.map(|name| call.named(&name));
        let t = t.or_else(|| unused.find(|t| !vars.contains(t))).into_iter().collect_vec();
        let in_t = |f: &Vec<_>| {
            Value::from(Polynomial::integral(&t, Poly::from_dense(1, 0, f, &Integers)))
        };
        Ok(Value::list([
            in_t(&eliminant),
            in_t(&Univariates(&Integers).derivative(&eliminant)),
            Value::list(numerators.iter().map(in_t)),
            ring.export(ring.scalars.linear_form(&form)),
        ]))
    }
}
