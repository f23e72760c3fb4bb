//! Pictures of curves, staircases and polygons, and LaTeX.

use super::drawing::Drawing;
use super::locus::integral;
use super::numeric::{Formulas, numeric};
use super::picture_call::{LEGEND, OUTPUT, Plane, deliver, legend, name, notation, two_variables};
use super::regions::{draw_region, is_region};
use crate::builtins::prelude::*;
use crate::error::Error;
use crate::picture::{self, GraphedFunction, Stairs};
use crate::poly::Poly;
use crate::value::Fraction;

builtin! {
    topic "Pictures and export";

    /// Draws the plane curve `f = 0`, a list of curves, or the region where some formulas hold, over the ranges `[x,a,b]` and `[y,c,d]`.
    ///
    /// A range that is left out, or given as a variable alone, is chosen to show the curves. Both
    /// axes have one scale. Isolated points and repeated factors are drawn too.
    ///
    /// A curve may be an equation with `@==`, or a pair `[X,Y]` of functions of a parameter with the range `[t,a,b]`. An
    /// equation that holds such a parameter is a family of curves, and so is a list within the list. A family has one colour.
    #[example("ifplot(y^2-x^3+x, [x,-2,2], [y,-2,2] | file=\"curve.svg\")$ access(\"curve.svg\");" => "1")]
    #[example("ifplot([x^2+y^2-25, x*y-12] | file=\"two.png\", title=\"Four points\")$ access(\"two.png\");" => "1")]
    #[example("ifplot([x^2+y^2 @< 4, x*y @>= 1] | file=\"region.svg\")$ access(\"region.svg\");" => "1")]
    #[example("ifplot([cos(3*t), sin(2*t)], [t,0,2*@pi] | file=\"path.svg\")$ access(\"path.svg\");" => "1")]
    #[example("ifplot([y @== 2*t*x-t^2, y @== x^2], [t,-2,2] | file=\"lines.svg\")$ access(\"lines.svg\");" => "1")]
    #[option(count = "the number of curves in a family with a parameter; 21 by default")]
    #[options(OUTPUT, LEGEND)]
    #[is(External)]
    #[see_also(plot, plot_solutions, staircase)]
    fn ifplot(call, f: Formulas, _x_range: Option<Value>, _y_range: Option<Value>, _t_range: Option<Value>) -> Result<()> {
        if is_region(&call.arguments[0]) {
            return draw_region(call);
        }
        let drawing = Drawing::new(call, f)?;
        let chart = picture::curves(&drawing.curves(call)?, &legend(call, &drawing.items)?, &drawing.plane.extents, call.context())?;
        deliver(call, &chart)
    }

    /// Draws the graph of `f`, or of a list of functions, over the range `[x,a,b]`.
    ///
    /// Without a range it shows -2 to 2, or the zeros, poles and turning points of a rational
    /// function. A second range bounds the values.
    #[example("plot(sin(x)/x, [x,-10,10] | file=\"graph.svg\")$ access(\"graph.svg\");" => "1")]
    #[options(OUTPUT, LEGEND)]
    #[is(External)]
    #[see_also(ifplot)]
    fn plot(call, f: Formulas, _x_range: Option<Value>, y_range: Option<Value>) -> Result<()> {
        let Plane { vars, mut extents } = Plane::new(call, 1, &f.variables()?)?;
        if y_range.is_none() {
            extents[1].name.clear();
        }
        let function = |f: &Value| -> Result<_> {
            let value = numeric(f, &vars[..1]).map_err(|fault| fault.argument(0))?;
            let fraction = Fraction::of(f).and_then(|f| {
                Some([integral(&f.numerator, &vars)?, integral(&f.denominator, &vars)?])
            });
            Ok(GraphedFunction { value: Box::new(move |x| value(&[x])), fraction })
        };
        let functions: Vec<_> = f.0.iter().map(function).try_collect()?;
        let chart = picture::graphs(&functions, &legend(call, &f.0)?, &extents, call.context())?;
        deliver(call, &chart)
    }

    /// Draws the curves of a system in two variables, and marks and lists its real solutions.
    ///
    /// The solutions are found exactly, so a point of contact is never missed. Ranges are as for ifplot.
    #[example("plot_solutions([x^2+y^2-4, x*y-1], [x,y] | file=\"meet.svg\")$ access(\"meet.svg\");" => "1")]
    #[options(OUTPUT, LEGEND)]
    #[is(External)]
    #[see_also(solve, ifplot)]
    fn plot_solutions(
        call,
        f: Polys,
        _vars: VarList,
        _x_range: Option<Value>,
        _y_range: Option<Value>,
    ) -> Result<()> {
        let plane = Plane::of(call, 2, &two_variables(call, 1)?)?;
        let system = in_plane(call, &f, &plane.vars)?;
        if system.is_empty() || system.iter().any(Poly::is_zero) {
            return Err(
                Fault::needs("one or more non-zero polynomials", &call.arguments[0]).argument(0)
            );
        }
        let names = legend(call, &call.argument::<Vec<Value>>(0)?)?;
        let chart = picture::solutions(&system, &names, &plane.extents, call.context()).map_err(
            |error| match error {
                Error::InfinitelyManySolutions { .. } => {
                    Fault::from(error).help("ifplot(F) draws the curves alone").argument(0)
                }
                other => other.into(),
            },
        )?;
        deliver(call, &chart)
    }

    /// Draws the ideal of the heads of `basis`, in two or three variables.
    ///
    /// `@` marks a minimal generator, `#` another monomial of the ideal, and `.` one outside it. For a
    /// Gröbner basis, those outside are a basis of the quotient ring. Three variables give a layer for
    /// each power of the third, or in a file a pile of cubes.
    #[example("staircase([x^2-y, y^2], [x,y], 0)$" => "y\n3 | # # # #\n2 | @ # # #\n1 | . . # #\n0 | . . @ #\n  +--------\n    0 1 2 3 x")]
    #[example("staircase([x^2, x*y, y^2], [x,y], 0 | labels=1)$" => "y\n3 | # # # #\n2 | @ # # #\n1 | . @ # #\n0 | . . @ #\n  +--------\n    0 1 2 3 x\ncorners: x^2, x*y, y^2\n3 monomials under the staircase")]
    #[option(labels = "1 names the corners and counts the monomials under the staircase, as a file always does")]
    #[options(OUTPUT)]
    #[is(External)]
    #[see_also(vs_dim, dp_mbase)]
    fn staircase(call, basis: Polys, vars: VarList, order: OrderArgument) -> Result<()> {
        if !(2..=3).contains(&vars.len()) {
            return Err(Fault::needs("two or three variables", &call.arguments[1]).argument(1));
        }
        let ring = CallRing::of(call, &vars, &[&basis], Accepts::ALL)?.ordered(call, &order)?;
        let heads = crate::builtins::distributed::heads::heads(&ring, &basis)?;
        let stairs = Stairs::new(vars.iter().map(name).collect(), &heads, call.flag("labels")?, notation(call));
        deliver(call, &stairs.map_err(|error| Fault::from(error).argument(0))?)
    }

    /// Draws the Newton polygon of `f` in two variables, and marks the terms that lead under some order.
    #[example("plot_newton(x^3*y^2+x*y^3+x*y, [x,y] | file=\"newton.svg\")$ access(\"newton.svg\");" => "1")]
    #[options(OUTPUT)]
    #[is(External)]
    #[see_also(newton_polytope, head_candidates)]
    fn plot_newton(call, f: OnePoly, _vars: VarList) -> Result<()> {
        let vars = two_variables(call, 1)?;
        let f = CallRing::of(call, &vars, &[&f], Accepts::ALL)?.import_one(&f)?.numerator;
        if f.is_zero() {
            return Err(Fault::needs("a non-zero polynomial", &call.arguments[0]).argument(0));
        }
        let chart = picture::newton_polygon(&f, &vars.each_ref().map(name), notation(call), call.context())?;
        deliver(call, &chart)
    }

    /// A value as a string of LaTeX, for math mode with `amsmath`.
    ///
    /// A list of segments `[E,N,G]`, as `cgs` returns it, becomes a `cases` environment.
    #[example("print_tex_form(x1^2/2-alpha*y+1);" => "-y \\alpha + \\frac{1}{2} x_{1}^{2} + 1")]
    fn print_tex_form(call, value: Value) -> Result<String> {
        call.tex(&value)
    }
}

/// The polynomials over Q, in which nothing but `vars` may occur.
pub fn in_plane(call: &Call, input: &Polys, vars: &[Var; 2]) -> Result<Vec<Poly<Integer>>> {
    CallRing::of(call, vars, &[input], Accepts::RATIONAL)?.import(input)
}
