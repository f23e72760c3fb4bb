//! Questions about real solutions: quantifiers, cells and extremes.

use super::solutions::{Unknowns, export_number, export_points, flat_ring};
use crate::bridge::{Conditions, System};
use crate::builtins::prelude::*;
use crate::real::{Band, Infimum, Question};
use crate::solve::{Problem, Wanted};
use crate::value::Fraction;

/// `[x,"=",a]`, or `[a,"<",x,"<=",b]` and its like.
fn export_band(call: &Call, ring: &CallRing, var: &Var, band: &Band) -> Result<Value> {
    let (export, var) =
        (|bound| ring.export_expression(bound, &call.algebra), Value::from(var.clone()));
    let ends = match band {
        Band::At(value) => return Ok(Value::list([var, "=".into(), export(value)?])),
        Band::Between(ends) => ends,
    };
    let infinity = call.algebra.application("@infty", Vec::new())?;
    let [low, high] = ends.each_ref().map(|end| end.as_ref().map(|end| export(&end.0)).transpose());
    let [below, above] = ends
        .each_ref()
        .map(|end| Value::from(if matches!(end, Some((_, true))) { "<=" } else { "<" }));
    Ok(Value::list([
        low?.unwrap_or(call.algebra.negate(&infinity)?),
        below,
        var,
        above,
        high?.unwrap_or(infinity),
    ]))
}

fn extreme(
    call: &Call,
    f: Value,
    conditions: Conditions,
    vars: Option<Unknowns>,
    is_least: bool,
) -> Result<Vec<Value>> {
    let f = call.exact(&f).map_err(|fault| fault.argument(0))?;
    let signed = |value: Value| if is_least { Ok(value) } else { call.algebra.negate(&value) };
    let wrong = || Fault::needs("a polynomial or a rational function", &f).argument(0);
    let Fraction { numerator, denominator } =
        Fraction::of(&signed(f.is_scalar().then(|| f.clone()).ok_or_else(wrong)?)?)
            .ok_or_else(wrong)?;
    let (function, mut system) =
        (Polys::new([numerator, denominator], 0), System::new(call, conditions)?);
    system.sides.items.extend_from_slice(&function.items);
    let vars = vars.map_or_else(|| system.unknowns(), |vars| vars.0);
    let ring = &CallRing::of(
        call,
        &vars,
        &[&system.sides, &function],
        Accepts { parameters: false, ..Accepts::REAL },
    )?;
    let [top, bottom] = <[_; 2]>::try_from(ring.import_exact(&function)?).map_err(|_| wrong())?;
    let [top, bottom] = [(&top, &bottom), (&bottom, &top)]
        .map(|(own, other)| own.numerator.scale(&other.denominator, &crate::arith::Integers));
    let embedding = &ring.real_embedding(call)?;
    match (Question {
        formula: &system.proposition(ring)?,
        bound: 0,
        ring: ring.ideals(),
        embedding,
    })
    .infimum([&top, &bottom])?
    {
        Infimum::Infeasible => {
            Err(Fault::needs_but("a feasible point", "no real point satisfies the conditions")
                .argument(1))
        }
        Infimum::Unbounded => Err(Fault::needs_but(
            &format!("a function that is bounded {}", if is_least { "below" } else { "above" }),
            "this one is unbounded under the conditions",
        )
        .argument(0)),
        Infimum::Value(value, solutions) => {
            let flat = flat_ring(ring);
            let points = export_points(
                call,
                ring,
                &Problem { ring: ring.ideals().of(&flat), alternatives: &[], embedding },
                &solutions,
                Wanted::Real,
            )?;
            let value = if is_least { value } else { value.negated() };
            Ok(vec![
                export_number(call, ring, &value)?,
                Value::list(points.into_iter().map(|pair| pair.1)),
            ])
        }
    }
}

const ACCURACY: crate::interpreter::OptionGroup = &[
    ("exact", "1 gives radicals or `rootof` in place of floats"),
    ("digits", "the number of digits that are correct and are printed"),
];

builtin! {
    topic "Real questions", Long;

    /// A short formula without quantifiers that holds for the same real values as `formula`.
    ///
    /// Atoms may hold rational functions and real algebraic numbers, and are false where a denominator vanishes. The
    /// answer holds polynomials over Q, and is `@true` or `@false` if no variable is free.
    #[example("qe(ex(x, x^2+b*x+c @== 0));" => "b^2-4*c @>= 0")]
    #[example("qe(all([x,y], x^2+y^2 @>= 2*x*y));" => "@true")]
    #[example("qe(all(x, x @> 1 @impl x^2 @> a));" => "a-1 @<= 0")]
    #[options(PROOF)]
    #[see_also(ex, all, classify, cells, minimize)]
    fn qe(call, formula: Conditions) -> Result<Value> {
        formula.without_quantifiers(call).map(Value::Formula)
    }

    /// The real solutions of equations and inequalities as disjoint cells, each a list with an entry for each variable.
    ///
    /// An entry is `[x,"=",a]` or `[a,"<",x,"<=",b]` and its like. The bounds are exact, and hold only earlier
    /// variables. Indeterminates outside `vars` come first.
    #[example("cells(x^2 @< 2, [x]);" => "[[[-((2)^(1/2)),<,x,<,((2)^(1/2))]]]")]
    #[example("cells([x*y @>= 1, x @> 0], [x,y]);" => "[[[0,<,x,<,@infty],[(1)/(x),<=,y,<,@infty]]]")]
    #[options(PROOF)]
    #[see_also(solve, qe, ifplot)]
    fn cells(call, f: Conditions, vars: Option<Unknowns>) -> Result<Vec<Value>> {
        let system = System::new(call, f)?;
        let own = vars.map_or_else(Vec::new, |vars| vars.0);
        let vars = system.unknowns().into_iter().filter(|var| !own.contains(var)).chain(own.iter().cloned()).collect_vec();
        let ring = &CallRing::of(call, &vars, &[&system.sides], Accepts { parameters: false, ..Accepts::REAL })?;
        let cells = Question { formula: &system.proposition(ring)?, bound: 0, ring: ring.ideals(), embedding: &ring.real_embedding(call)? }.cells()?;
        let export = |cell: &Vec<Band>| vars.iter().zip(cell).map(|(var, band)| export_band(call, ring, var, band)).process_results(|bands| Value::list(bands));
        cells.iter().map(export).collect()
    }

    /// `[value, points]`: the greatest lower bound of `f` where the `conditions` hold, and the real points that attain it.
    ///
    /// There are no points if the bound is not attained. If they are infinitely many, there is at least one on each
    /// connected component. The numbers are as `solve` gives them. No bound, or no feasible point, is an error.
    #[example("minimize(x^2+y^2, [x+2*y @== 5], [x,y]);" => "[5,[[1,2]]]")]
    #[example("minimize(x^2+(x*y-1)^2, [], [x,y]);" => "[0,[]]")]
    #[options(ACCURACY, PROOF)]
    #[see_also(maximize, solve, qe)]
    fn minimize(call, f: Value, conditions: Conditions, vars: Option<Unknowns>) -> Result<Vec<Value>> {
        extreme(call, f, conditions, vars, true)
    }

    /// As `minimize`, for the least upper bound.
    #[example("maximize(x*y, [x^2+4*y^2 @<= 8, x @>= 0], [x,y]);" => "[2,[[2,1]]]")]
    #[example("maximize(x+y, [x^2+y^2 @== 1] | exact=1)[0];" => "((2)^(1/2))")]
    #[options(ACCURACY, PROOF)]
    #[see_also(minimize)]
    fn maximize(call, f: Value, conditions: Conditions, vars: Option<Unknowns>) -> Result<Vec<Value>> {
        extreme(call, f, conditions, vars, false)
    }
}
