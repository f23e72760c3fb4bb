//! Gröbner basis detection, with and without parameters.

use crate::bridge::{ASSUMPTIONS, CaseRing};
use crate::builtins::prelude::*;
use crate::detection::{
    Family, MainExponents, Pruning, Support, all_weights, general_weights, structural_weights,
    weight_matrix,
};
use crate::parametric::Case;
use crate::poly::{MonomialOrder, Poly};
use crate::value::ResultKind;

/// What the options `prune` and `module` ask for.
fn pruning(call: &Call, prunes_by_default: bool) -> Result<Pruning> {
    Ok(match (call.flag("module")?, call.option("prune")?.unwrap_or(prunes_by_default)) {
        (true, _) => Pruning::Module,
        (false, true) => Pruning::Polyhedron,
        (false, false) => Pruning::None,
    })
}

builtin! {
    topic "Gröbner basis detection", Long;

    /// Positive integer weights under which the heads of `f` are pairwise coprime; 0 if there are none.
    ///
    /// Each polynomial then has one heaviest term, and `f` is a Gröbner basis as it stands. Zeros are
    /// ignored, and indeterminates outside `vars` are part of the coefficients.
    #[example("sgbd([x+y^2, x^3+z, y+z^3], [x,y,z]);" => "[1,1,1]")]
    #[example("sgbd([x+y*z, y^2+x*z], [x,y,z]);" => "[6,4,1]")]
    #[example("sgbd([x*y+1, x*y^2+x], [x,y]);" => "0")]
    #[see_also(gbd, csgbd, weight_order)]
    fn sgbd(call, f: Polys, vars: VarList) -> Result<Option<Vec<Integer>>> {
        let polynomials = CallRing::of(call, &vars, &[&f], Accepts::ALL)?.import(&f)?;
        let supports = Support::pruned(&polynomials, vars.len(), call.context())?;
        Ok(structural_weights(&supports, vars.len(), call.context())?)
    }

    /// Positive integer weights under which `f` is a Gröbner basis; 0 if there are none.
    ///
    /// Each polynomial then has one heaviest term. The heads need not be coprime.
    #[example("gbd([x^2-y, x*y-z, y^2-x*z], [x,y,z]);" => "[3,3,2]")]
    #[example("gbd([x-y, y-z], [x,y,z] | all=1);" => "[[3,2,1],[2,1,2],[1,2,3]]")]
    #[option(all = "1 gives a list, with weights for every choice of heads that works")]
    #[see_also(sgbd, cgbd, weight_order)]
    fn gbd(call, f: Polys, vars: VarList) -> Result<Value> {
        let ring = CallRing::of(call, &vars, &[&f], Accepts::ALL)?;
        Ok(match call.flag("all")? {
            true => all_weights(&ring.import(&f)?, &ring.scalars, call.context())?.into(),
            false => general_weights(&ring.import(&f)?, &ring.scalars, call.context())?.into(),
        })
    }

    /// The matrix of the order that compares by positive `weights`, and breaks ties as grevlex does.
    #[example("weight_order([1,3]);" => "[ 1 3 ]\n[ 0 -1 ]")]
    #[example("nd_gr([x^2+y], [x,y], 0, weight_order([1,3]));" => "[x^2+y]")]
    #[see_also(sgbd, gbd)]
    fn weight_order(_, weights: Vec<Integer>) -> Result<Matrix> {
        if weights.is_empty() || weights.iter().any(|weight| *weight < Integer::ONE) {
            return Err(Fault::needs("a list of positive integers", &weights.into()).argument(0));
        }
        let rows = weight_matrix(&weights)?.into_iter();
        Ok(Matrix::from_rows(rows.map(|row| row.into_iter().map(Value::Int).collect()).collect()))
    }

    /// The monomials of `f` that lead under some monomial order.
    #[example("head_candidates(x^2+x*y+y^2+x, [x,y]);" => "[x^2,y^2]")]
    #[see_also(newton_polytope, sgbd)]
    fn head_candidates(call, f: OnePoly, vars: VarList) -> Result<Value> {
        let candidates = support(call, &f, &vars)?.head_candidates(call.context())?;
        Ok(Value::list(
            candidates
                .iter()
                .map(|monomial| Polynomial::integral(&vars, Poly::term(monomial, Integer::ONE))),
        ))
    }

    /// The vertices of the convex hull of the exponents of `f`, in descending lexicographic order.
    #[example("newton_polytope(x^2+x*y+y^2+x, [x,y]);" => "[[2,0],[1,0],[0,2]]")]
    #[see_also(head_candidates)]
    fn newton_polytope(call, f: OnePoly, vars: VarList) -> Result<Value> {
        let point = |vertex: MainExponents| Value::list(vertex.into_iter().map(i64::from));
        Ok(Value::list(support(call, &f, &vars)?.vertices(call.context())?.into_iter().map(point)))
    }

    /// The comprehensive support system: segments `[E,N,F]` on which the same terms of `f` vanish.
    ///
    /// The segments are as for cgs. `F` is `f` without those terms, and without the polynomials that
    /// have no others. Fractions are cleared from each polynomial.
    #[example("cpss([a*x^2+x], [x]);" => "[[[],[a],[a*x^2+x]],[[a],[1],[x]]]")]
    #[option(prune = "1 also leaves out the terms that divide another, and makes no cases for them")]
    #[option(module = "1 does the same through the comprehensive system of a module")]
    #[options(ASSUMPTIONS)]
    #[see_also(csgbd, cgs, cgs_print)]
    fn cpss(call, f: Polys, vars: VarList) -> Result<Vec<Value>> {
        by_cases(call, &f, &vars, pruning(call, false)?, |family| family.supports(), CallRing::export_all)
    }

    /// Segments `[E,N,W]` as for cgs, where `W` is the answer of sgbd at every point.
    #[example("csgbd([a*x*y+x, y], [x,y]);" => "[[[],[a],0],[[a],[1],[1,1]]]")]
    #[option(prune = "0 makes cases for all terms, even those that divide another and so never lead")]
    #[option(module = "as for cpss")]
    #[options(ASSUMPTIONS)]
    #[see_also(sgbd, cpss, cgbd, cgs_print)]
    fn csgbd(call, f: Polys, vars: VarList) -> Result<Vec<Value>> {
        by_cases(call, &f, &vars, pruning(call, true)?, |family| family.structural_weights(), |_, weights| weights.into())
    }

    /// Segments `[E,N,W]` as for cgs, where `W` is the answer of gbd at every point.
    #[example("cgbd([x^2-a, x-1], [x]);" => "[[[a-1],[1],[1]],[[],[a-1],0]]")]
    #[option(prune = "as for csgbd")]
    #[option(module = "as for cpss")]
    #[options(ASSUMPTIONS)]
    #[see_also(gbd, csgbd, cgs_print)]
    fn cgbd(call, f: Polys, vars: VarList) -> Result<Vec<Value>> {
        by_cases(call, &f, &vars, pruning(call, true)?, |family| family.general_weights(), |_, weights| weights.into())
    }
}

/// The segments of the `answer` to a question about `f`.
fn by_cases<T: Clone + Send>(
    call: &Call,
    f: &Polys,
    vars: &[Var],
    pruning: Pruning,
    answer: fn(&Family) -> crate::error::Result<Vec<Case<T>>>,
    export: fn(&CallRing, T) -> Value,
) -> Result<Vec<Value>> {
    let (ring, region) = CaseRing::assuming(call, f, vars, MonomialOrder::lex(vars.len()))?;
    let family = Family {
        polynomials: &ring.import(f)?,
        ring: &ring.scalars,
        region,
        space: &ring.space,
        pruning,
    };
    ring.export_segments(ResultKind::Case, ring.space.segments(answer(&family)?)?, |value| {
        Ok(export(&ring, value))
    })
}

fn support(call: &Call, f: &OnePoly, vars: &VarList) -> Result<Support> {
    Ok(Support::of(&CallRing::of(call, vars, &[f], Accepts::ALL)?.import(f)?[0], vars.len()))
}
