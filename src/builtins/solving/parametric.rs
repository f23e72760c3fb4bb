//! Comprehensive Gröbner systems.

use std::sync::Arc;

use super::segments::table;
use crate::bridge::{ASSUMPTIONS, CaseRing, IdealArgument, ScriptSegment, names_in};
use crate::builtins::bases::basis_call::TraceModulus;
use crate::builtins::prelude::*;
use crate::groebner::Strategy;
use crate::interpreter::Role;
use crate::parametric::{
    Branch, BranchElimination, BranchSettings, Segment, Tally, discrete_system, saturated_system,
    suzuki_sato, tidied,
};
use crate::poly::MonomialOrder;
use crate::route::Method;
use crate::value::{Nature, Provenance, ResultKind, nature_of};

/// The ring in which some segments were computed, if they know it.
fn origin(segments: &[ScriptSegment]) -> Option<&Provenance> {
    segments.iter().find_map(|segment| segment.provenance.as_deref())
}

/// The option `mod`, or else the characteristic of the segments.
pub fn characteristic(call: &Call, segments: &[ScriptSegment]) -> Result<Integer> {
    let given = call.option::<Characteristic>("mod")?.map(|p| p.0);
    Ok(given.or(origin(segments).map(|origin| origin.characteristic.clone())).unwrap_or_default())
}

/// Pairs `[parameter, value]`.
struct Assignment(Vec<(Var, Value)>);

impl Argument for Assignment {
    const ROLE: Role = Role::Operand;

    fn from_value(value: &Value, position: usize) -> Result<Self> {
        let pair = |pair: Vec<Value>| match &pair[..] {
            [var, at] if at.as_number().is_some() || nature_of(at) != Nature::Free => {
                Ok((Var::from_value(var, position)?, at.clone()))
            }
            _ => Err(Fault::needs("a pair [parameter, number]", &pair.into())),
        };
        let pairs: Vec<_> =
            Vec::from_value(value, position)?.into_iter().map(pair).try_collect()?;
        VarList::from_value(&Value::list(pairs.iter().map(|pair| pair.0.clone())), position)
            .map(|_| Self(pairs))
    }
}

/// The values of some polynomials at a point.
fn at(call: &Call, input: &Polys, point: &Assignment) -> Result<Polys> {
    Polys::from_value(
        &call.algebra.substitute(&Value::list(input.iter().cloned()), &point.0, true)?,
        1,
    )
}

/// The segments with the values put into their conditions, but for those in which a constant condition fails. Each comes
/// with whether all its conditions have become constants.
fn segments_at(
    call: &Call,
    segments: Vec<ScriptSegment>,
    point: &Assignment,
    p: &Integer,
) -> Result<Vec<(ScriptSegment, bool)>> {
    let mut left = Vec::new();
    for segment in segments {
        let [zero, nonzero] = [at(call, &segment.zero, point)?, at(call, &segment.nonzero, point)?];
        let ring = CallRing::modulo(p, call, &[], &[&zero, &nonzero], Accepts::ALL)?;
        let holds_name = |c: &crate::poly::Generator| {
            c.variables()
                .iter()
                .any(|&v| ring.parameters().get(v).is_some_and(|var| !var.is_constant()))
        };
        let [equations, inequations] =
            [ring.import(&zero)?, ring.import(&nonzero)?].map(|side| ring.scalars.non_zero(&side));
        if equations.iter().all(holds_name) && !inequations.is_empty() {
            let is_decided = equations.is_empty() && !inequations.iter().all(holds_name);
            left.push((ScriptSegment { zero, nonzero, ..segment }, is_decided));
        }
    }
    Ok(left)
}

/// The system for the parameters that have no value yet.
fn smaller_system(
    call: &Call,
    segments: &[(ScriptSegment, Polys)],
    vars: &[Var],
    order: MonomialOrder,
    p: &Integer,
) -> Result<Value> {
    let inputs = segments
        .iter()
        .flat_map(|(segment, members)| [&segment.zero, &segment.nonzero, members])
        .collect_vec();
    let ring =
        CallRing::modulo(p, call, vars, &inputs, Accepts::NAMES)?.with_order(order).by_cases();
    let segment = |(segment, members): &(ScriptSegment, Polys)| {
        let (zero, nonzero) =
            (ring.import_conditions(&segment.zero)?, ring.import_conditions(&segment.nonzero)?);
        Ok(Segment { zero, nonzero, value: ring.import(members)? })
    };
    let cases =
        tidied(segments.iter().map(segment).collect::<Result<_>>()?, &ring.scalars, &ring.space)?;
    Ok(ring
        .export_segments(ResultKind::Segment, ring.space.segments(cases)?, |basis| {
            ring.export_members(basis)
        })?
        .into())
}

/// The method that the two options with these names ask for.
fn chosen_method(call: &Call, homogenise: &str, modulus: &str) -> Result<Method> {
    let homogenise = call.flag(homogenise)?;
    let method = Method::named(Strategy::BUCHBERGER).homogenising(homogenise);
    let is_default = call.option::<Integer>(modulus)?.is_none_or(|modulus| modulus.is_one());
    Ok(match call.option::<TraceModulus>(modulus)? {
        _ if is_default && !homogenise => Method::AUTOMATIC,
        Some(modulus) if modulus.is_zero() => method,
        Some(modulus) => modulus.applied_to(method),
        None => method.traced(homogenise),
    })
}

fn suzuki_sato_settings(call: &Call, ring: &CaseRing) -> Result<BranchSettings> {
    let parameter_order = match call.option::<OrderArgument>("po")? {
        Some(order) if ring.roots().is_empty() => {
            order.spec.resolve(ring.parameters().len(), &[])?
        }
        Some(order) => order
            .spec
            .resolve(ring.parameters().len(), &[])?
            .then(&MonomialOrder::lex(ring.roots().len())),
        None => ring.space.ring.order.clone(),
    };
    let elimination = match call.option::<i64>("elim")?.unwrap_or(2) {
        -1 => BranchElimination::Radical,
        0 => BranchElimination::Never,
        level => BranchElimination::Power(level.try_into().map_err(|_| {
            Fault::needs("-1, 0 or a small power as the option elim", &level.into())
        })?),
    };
    let (faithful, discrete) = (call.flag("faithful")?, call.flag("zrad")?);
    if faithful && discrete {
        return Err(Fault::needs_but("zrad=0 for a faithful system", "got zrad=1"));
    }
    Ok(BranchSettings {
        faithful,
        method: chosen_method(call, "homo", "modular")?,
        parameter_order,
        parameter_method: chosen_method(call, "phom", "pmod")?,
        reduced: call.option("ra")?.unwrap_or(true),
        elimination,
        primes: call.flag("prim")?,
        discrete,
        largest_first: call.flag("largest")?,
    })
}

builtin! {
    topic "Parametric systems", Long;

    /// A comprehensive Gröbner system of `f`: its basis for every value of the parameters.
    ///
    /// Indeterminates outside `vars` are the parameters. The result is a list of segments `[E,N,G]`:
    /// where all of `E` vanish and not all of `N` do, `G` specialises to the reduced Gröbner basis up
    /// to non-zero scalars. The segments are non-empty, disjoint, and cover all complex values. A denominator or a
    /// condition `g @!= 0` in `f` saturates the ideal at each value.
    #[example("cgs([a*x-b], [x], 0);" => "[[[],[a],[a*x-b]],[[a],[b],[1]],[[b,a],[1],[]]]")]
    #[example("cgs([a*x-b], [x], 0 | nonzero=[b]);" => "[[[],[b*a],[a*x-b]],[[a],[b],[1]]]")]
    #[option(order = "the monomial order, if it is no argument; 0 (grevlex) by default")]
    #[option(mod = "a prime, for parameters in the algebraic closure of GF(p)")]
    #[options(ASSUMPTIONS, PROOF)]
    #[see_also(cgs_print, cgs_at, cgs_discrete, cgs_branches)]
    fn cgs(call, f: IdealArgument, vars: VarList, order: Option<OrderArgument>) -> Result<Vec<Value>> {
        let order = call.either(order, "order")?.unwrap_or(OrderArgument::GREVLEX);
        let (ring, region) = CaseRing::assuming(call, &f.sides, &vars, order.resolve(call, vars.len())?)?;
        let segments = ring.space.segments(saturated_system(&ring.import_sides(&f)?, &ring.scalars, &region, &ring.space)?)?;
        ring.export_segments(ResultKind::Segment, segments, |basis| ring.export_members(basis))
    }

    /// Prints segments `[E,N,G]` as a table of cases, with the conditions factored.
    #[example("cgs_print(cgs([a*x], [x], 0))$" => "case | where  | result\n-----+--------+-------\n   0 | a != 0 | x\n-----+--------+-------\n   1 | a = 0  | []")]
    #[option(mod = "the prime to factor by; by default that of the call of cgs")]
    #[see_also(cgs, print_tex_form)]
    fn cgs_print(call, segments: Vec<ScriptSegment>) -> Result<()> {
        let table = table(call, &segments, &characteristic(call, &segments)?)?;
        let system = call.arguments[0].clone();
        call.write_typeset(table.as_bytes(), &system, None)
    }

    /// The reduced basis at a point `[[a,1],[b,2/3]]`, from the segment that holds it.
    ///
    /// Scaling the members as `nd_gr` does takes the variables, order and characteristic. The segments
    /// from `cgs` know these. For a system that was typed in, give them as options: otherwise the result is
    /// the third entry at the point, as it is. That also serves the segments of `csgbd`. Values may be decimals
    /// or algebraic numbers. If some parameters have none, the result is the comprehensive system for those.
    #[example("cgs_at(cgs([a*x-b], [x], 0), [[a,-1],[b,2/3]]);" => "[3*x+2]")]
    #[example("cgs_at(cgs([a*x-b], [x], 0), [[b,1]]);" => "[[[],[a],[a*x-1]],[[a],[1],[1]]]")]
    #[option(vars = "the main variables")]
    #[option(order = "their order, with `vars`; 0 by default")]
    #[option(mod = "the characteristic")]
    #[see_also(cgs)]
    fn cgs_at(call, segments: Vec<ScriptSegment>, point: Assignment) -> Result<Value> {
        let p = characteristic(call, &segments)?;
        let frame = match (call.option::<VarList>("vars")?, origin(&segments).filter(|origin| origin.kind == ResultKind::Segment)) {
            (Some(vars), _) => Some((vars.to_vec(), call.option("order")?.unwrap_or(OrderArgument::GREVLEX).resolve(call, vars.len())?)),
            (None, origin) => origin.map(|origin| (origin.vars.clone(), origin.order.clone())),
        };
        if let Some((var, _)) = point.0.iter().find(|pair| frame.iter().any(|frame| frame.0.contains(&pair.0))) {
            let problem = format!("{} is a main variable", var.name());
            return Err(Fault::needs_but("values for the parameters", problem).argument(1));
        }
        let members = |segment: &ScriptSegment| Polys::from_value(&segment.value, 0);
        let unknown = |polynomials: &[&Polys], vars: &[Var]| names_in(polynomials).into_iter().find(|name| !vars.contains(name) && point.0.iter().all(|pair| pair.0 != *name));
        let open = segments.iter().find_map(|segment| {
            let in_members = frame.as_ref().and_then(|frame| unknown(&[&members(segment).ok()?], &frame.0));
            unknown(&[&segment.zero, &segment.nonzero], &[]).or(in_members)
        });
        let left = segments_at(call, segments, &point, &p)?;
        if let (Some(_), Some((vars, order))) = (&open, &frame) {
            let with_members = |(segment, _)| Ok::<_, Fault>((at(call, &members(&segment)?, &point)?, segment)).map(|(members, segment)| (segment, members));
            return smaller_system(call, &left.into_iter().map(with_members).collect::<Result<Vec<_>>>()?, vars, order.clone(), &p);
        }
        let Some((segment, _)) = left.iter().find(|(_, is_decided)| *is_decided) else {
            return Err(match open {
                Some(name) => Fault::needs_but("a value for each parameter", format_args!("{} has none", name.name())).help("with the option vars, the result is a smaller system"),
                None => Fault::needs_but("a point of some segment", "this one lies in none"),
            }.argument(1));
        };
        let Ok(members) = members(segment) else { return Ok(segment.value.clone()) };
        let members = at(call, &members, &point)?;
        let Some((vars, order)) = frame else {
            let ring = CallRing::of_all(&p, call, &[], &[&members], Accepts::ALL)?;
            return Ok(ring.export_all(ring.import_exact(&members)?));
        };
        let ring = CallRing::modulo(&p, call, &vars, &[&members], Accepts::ALL)?.with_order(order);
        let basis: Vec<_> = ring.import(&members)?.iter().map(|g| ring.scalars.unit_normal(g, call.context())).try_collect()?;
        Ok(ring.export_basis(basis.into()))
    }

    /// A comprehensive system over the finitely many zeros of `conditions`, by dynamic evaluation.
    ///
    /// The segments are `[E,[1],G]`, and the head coefficients of `G` are numbers. The zeros are split
    /// only where the head terms differ. `load("yk_dcgr.rr")` builds on this.
    #[example("cgs_discrete([a*x-1], [a^3-a], [x], 0);" => "[[[a],[1],[1]],[[a^2-1],[1],[x-a]]]")]
    #[option(mod = "as for cgs")]
    #[see_also(cgs)]
    fn cgs_discrete(call, f: Polys, conditions: Polys, vars: VarList, order: OrderArgument) -> Result<Vec<Value>> {
        let ring = CallRing::of(call, &vars, &[&f, &conditions], Accepts::NAMES)?.ordered(call, &order)?.by_cases();
        let segments = discrete_system(&ring.import(&f)?, &ring.import_conditions(&conditions)?, &ring.scalars, &ring.space)?;
        ring.export_segments(ResultKind::Segment, segments, |basis| ring.export_members(basis))
    }

    /// The tree of the Suzuki-Sato algorithm, on which `load("cgs.rr")` builds.
    ///
    /// The result is `[branches, parameters, tallies, width]`. A branch is `[number,seconds,E,N,G]`,
    /// and its number is its path from the root. Segments may overlap or be empty. The tallies are
    /// `[count,seconds]` for bases of conditions, reductions, bases over infinitely and over finitely
    /// many points, and branches skipped after and before their basis. `width` is the most branches
    /// that one segment had.
    #[example("cgs_branches([a*x-1], [x], 0)[0][1][2];" => "[a]")]
    #[option(faithful = "1 keeps every member within the ideal of `f`")]
    #[option(homo = "1 homogenises on the way")]
    #[option(modular = "as `m` of nd_gr_trace, but 0 does without a trace, and 1 (the default) without homo takes the route of groebner")]
    #[option(pv = "the parameters, greatest first; any others follow")]
    #[option(po = "the order of the parameters in which each segment is given; 0 by default")]
    #[option(phom = "as homo, for ideals in the parameters alone")]
    #[option(pmod = "as modular, for ideals in the parameters alone")]
    #[option(ra = "0 leaves the bases neither minimal nor reduced")]
    #[option(elim = "skips a branch if this power (2) of a finished branch's equations lies in its ideal; -1 for any power, 0 never")]
    #[option(prim = "1 splits each branch into its irreducible components")]
    #[option(zrad = "1 hands finitely many points to cgs_discrete, which takes their radical")]
    #[option(largest = "1 takes the factor with the largest head first, and not the smallest")]
    #[option(print = "1 prints a line for each segment as it is found")]
    #[see_also(cgs)]
    fn cgs_branches(call, f: Polys, vars: VarList, order: OrderArgument) -> Result<Value> {
        let listed = call.option::<VarList>("pv")?.map_or(Vec::new(), |listed| listed.0);
        if let Some(var) = listed.iter().find(|var| vars.contains(var)) {
            return Err(Fault::needs_but("parameters as the option pv", format_args!("{} is a main variable", var.name())));
        }
        let ring = CallRing::of(call, &vars, &[&f], Accepts::NAMES)?.ordered(call, &order)?;
        let mut ring = ring.with_first_parameters(&listed).by_cases();
        if call.flag("print")? {
            let console = call.console().clone();
            // A failure shows at the next write.
            let print = move |line: &str| drop(console.write(format!("{line}\n").as_bytes()));
            ring.space.reporter = call.context().with_progress(Some(Arc::new(print)));
        }
        let outcome = suzuki_sato(&ring.import(&f)?, &suzuki_sato_settings(call, &ring)?, &ring.scalars, &ring.space)?;
        let branch = |Branch { number, time, segment }| {
            let (zero, nonzero) = (ring.export_conditions(&segment.zero)?, ring.export_conditions(&segment.nonzero)?);
            Ok(vec![number.into(), time.as_secs_f64().into(), zero, nonzero, ring.export_members(segment.value)?])
        };
        let tallies = [outcome.updates, outcome.reductions, outcome.infinite, outcome.finite, outcome.skipped_after, outcome.skipped_before];
        Ok(Value::list([
            outcome.branches.into_iter().map(branch).collect::<Result<Vec<_>>>()?.into(),
            ring.parameters().to_vec().into(),
            Value::list(tallies.map(|Tally { count, time }| Value::list([Value::from(count), time.as_secs_f64().into()]))),
            outcome.width.into(),
        ]))
    }
}
