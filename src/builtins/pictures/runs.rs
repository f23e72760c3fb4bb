//! Pictures of computations: F4's matrices, the course of a run, and the cases of a system.

use super::curves::in_plane;
use super::picture_call::{OUTPUT, Plane, deliver, name};
use crate::bridge::{Roots, ScriptSegment};
use crate::builtins::bases::basis_call::LastRun;
use crate::builtins::prelude::*;
use crate::groebner::{self, Input};
use crate::parametric::Segment;
use crate::picture::{self, MatrixPicture, shortened};

/// The most characters of the conditions, and of the result, in the legend of a case.
const CASE_WIDTH: usize = 60;

builtin! {
    topic "Pictures of computations";

    /// Draws where the entries of one matrix of `nd_f4(f,vars,p,order)` are, before and after elimination.
    ///
    /// The reducers are on top, and their heads are the first columns. A file labels the columns of a
    /// small matrix with their monomials.
    #[example("plot_matrix(katsura(3), [u0,u1,u2,u3], 0, 0 | degree=3, file=\"matrix.svg\")$ access(\"matrix.svg\");" => "1")]
    #[option(degree = "takes the first matrix of this degree; by default the widest of the run")]
    #[options(OUTPUT)]
    #[is(External)]
    #[see_also(nd_f4, plot_run)]
    fn plot_matrix(call, f: Polys, vars: VarList, p: Characteristic, order: OrderArgument) -> Result<()> {
        let ring = CallRing::modulo(&p, call, &vars, &[&f], Accepts { roots: Roots::None, ..Accepts::ALL })?.ordered(call, &order)?;
        let polynomials = &ring.scalars.non_zero(&ring.import(&f)?);
        if polynomials.is_empty() {
            return Err(
                Fault::needs("a polynomial that is not zero", &call.arguments[0]).argument(0)
            );
        }
        let degree = call.option::<u32>("degree")?.map(u64::from);
        let pattern = groebner::sparsity_pattern(
            Input { ring: &ring.scalars, polynomials, context: call.context() },
            degree,
        )?;
        deliver(call, &MatrixPicture { pattern, names: vars.iter().map(name).collect() })
    }

    /// Draws the last run of a basis function, step by step: its longest new coefficient, and its
    /// matrix or its number of reductions.
    ///
    /// A step takes the pairs of one degree. A run that was interrupted is drawn as far as it got.
    #[example("nd_f4(katsura(4), [u0,u1,u2,u3,u4], 0, 0)$ plot_run(| file=\"run.svg\")$ access(\"run.svg\");" => "1")]
    #[options(OUTPUT)]
    #[is(External)]
    #[see_also(gb_stats, plot_matrix)]
    fn plot_run(call) -> Result<()> {
        let run = call.state::<LastRun>().0.as_ref().map(groebner::rounds);
        let Some((rounds, longest)) = run.filter(|run| !run.0.is_empty()) else {
            let fault = Fault::needs_but(
                "a run to draw",
                "the last basis function took no step, or there was none",
            );
            return Err(fault.help("call nd_gr, nd_f4 or nd_sba first"));
        };
        deliver(call, &picture::run_charts(&rounds, longest))
    }

    /// Draws the real points of the segments `[E,N,G]` of a system with two parameters, in their plane.
    ///
    /// The cases have the numbers that `cgs_print` gives them. The cases of `classify` are coloured by their number
    /// of solutions. Ranges are as for ifplot.
    #[example("plot_cases(cgs([x^3+a*x+b, 3*x^2+a], [x], 0) | file=\"cases.svg\")$ access(\"cases.svg\");" => "1")]
    #[example("plot_cases(classify(x^3+a*x+b, x | real=1) | file=\"cusp.svg\")$ access(\"cusp.svg\");" => "1")]
    #[options(OUTPUT)]
    #[is(External)]
    #[see_also(cgs, cgs_print, classify)]
    fn plot_cases(
        call,
        _cases: Vec<Value>,
        _x_range: Option<Value>,
        _y_range: Option<Value>,
    ) -> Result<()> {
        if let Some(outcome) = super::regions::draw_outcomes(call) {
            return outcome;
        }
        let segments: Vec<ScriptSegment> = call.argument(0)?;
        if !crate::builtins::solving::parametric::characteristic(call, &segments)?.is_zero() {
            return Err(
                Fault::needs_but("a system over Q", "this one is modulo a prime").argument(0)
            );
        }
        let conditions = segments
            .iter()
            .flat_map(|segment| segment.zero.items.iter().chain(&segment.nonzero.items));
        let mut parameters = Polynomial::common_vars(conditions.map(|f| &**f));
        parameters.sort_by_key(name);
        let plane = match <&[Var; 2]>::try_from(&parameters[..]) {
            Ok(both) => Plane::of(call, 1, both)?,
            Err(_) if parameters.len() < 2 && call.arguments.len() == 3 => {
                Plane::new(call, 1, &parameters)?
            }
            Err(_) => {
                let problem = format!(
                    "the conditions have {}: [{}]",
                    parameters.len(),
                    parameters.iter().map(name).join(",")
                );
                let help = if parameters.len() < 2 {
                    "give two ranges, to name both axes"
                } else {
                    "give the others values before calling cgs"
                };
                return Err(Fault::needs_but("a system with two parameters", problem)
                    .help(help)
                    .argument(0));
            }
        };
        let segment = |segment: &ScriptSegment| -> Result<_> {
            let parts = [
                segment.conditions(call, &Integer::ZERO)?.join(", ").replace(",   or", " or"),
                segment.results(call)?.join(", "),
            ];
            let value = parts.map(|part| shortened(&super::picture_call::notation(call).formula(&part), CASE_WIDTH));
            Ok(Segment {
                zero: in_plane(call, &segment.zero, &plane.vars)?,
                nonzero: in_plane(call, &segment.nonzero, &plane.vars)?,
                value,
            })
        };
        let segments: Vec<_> = segments.iter().map(segment).try_collect()?;
        deliver(call, &picture::cases(&segments, &plane.extents, call.context())?)
    }
}
