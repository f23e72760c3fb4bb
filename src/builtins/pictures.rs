//! Pictures, in the terminal or as SVG, and LaTeX.

use super::prelude::*;
use crate::arith::Integers;
use crate::factor::gcd_of_all;
use crate::interpreter::stack;
use crate::interpreter::value::{ELEMENTARY, Fraction};
use crate::picture::{Axis, Medium, Picture, Stairs};
use crate::poly::divides;

/// `[x,a,b]`: a variable and the ends of its range.
struct Range(Var, Axis);

impl Range {
    fn of(var: Var, low: f64, high: f64) -> Self {
        let name = var.name().to_owned();
        Self(var, Axis { name, low, high })
    }
}

/// The range of `var` when none is given.
fn default_range(var: Var) -> Range {
    Range::of(var, -2.0, 2.0)
}

fn range(call: &Call, position: usize) -> Result<Option<Range>> {
    let Some(value) = call.arguments.get(position) else { return Ok(None) };
    let end = |end| call.algebra.approximate(end, None).ok()?.as_number()?.to_double();
    let items = value.items().unwrap_or_default();
    let range = <&[Value; 3]>::try_from(&items[..]).ok().and_then(|[var, low, high]| {
        let (low, high) = (end(low)?, end(high)?);
        (low < high && (high - low).is_finite()).then_some(Range::of(var.as_var()?, low, high))
    });
    range
        .map(Some)
        .ok_or_else(|| Fault::needs("a range [x,a,b] with a < b", value).argument(position))
}

builtin! {
    topic "Pictures and export";

    /// Draws the plane curve `f = 0` over the ranges `[x,a,b]` and `[y,c,d]`, by default from -2 to 2.
    #[example("ifplot(y^2-x^3+x, [x,-2,2], [y,-2,2] | file=\"curve.svg\")$ access(\"curve.svg\");" => "1")]
    #[option(file = "writes SVG to this file instead of printing")]
    #[see_also(plot, staircase)]
    fn ifplot(call, f: Value, _x_range: Option<Value>, _y_range: Option<Value>) -> Result<()> {
        let x = range(call, 1)?.unwrap_or_else(|| default_range(free_variable(call, &f, None)));
        let y = range(call, 2)?.unwrap_or_else(|| default_range(free_variable(call, &f, Some(&x.0))));
        if x.0 == y.0 {
            return Err(Fault::needs_but("two different variables", "both ranges have the same").argument(2));
        }
        let f = numeric(&without_repeated_factors(call, &f)?, &[x.0, y.0]).map_err(|fault| fault.argument(0))?;
        let picture = Picture::zero_set(&|x, y| f(&[x, y]), x.1, y.1, medium(call)?, call.context())?;
        deliver(call, picture.render())
    }

    /// Draws the graph of `f` over the range `[x,a,b]`, by default from -2 to 2.
    #[example("plot(sin(x)/x, [x,-10,10] | file=\"graph.svg\")$ access(\"graph.svg\");" => "1")]
    #[option(file = "writes SVG to this file instead of printing")]
    fn plot(call, f: Value, _x_range: Option<Value>, _y_range: Option<Value>) -> Result<()> {
        let x = range(call, 1)?.unwrap_or_else(|| default_range(free_variable(call, &f, None)));
        let f = numeric(&f, &[x.0]).map_err(|fault| fault.argument(0))?;
        let picture = Picture::graph(&|x| f(&[x]), x.1, range(call, 2)?.map(|y| y.1), medium(call)?, call.context())?;
        deliver(call, picture.render())
    }

    /// Draws the ideal of the heads of `basis`, in two variables.
    ///
    /// `@` marks a minimal generator, `#` another monomial of the ideal, and `.` one outside it. For a
    /// Gröbner basis, those outside are a basis of the quotient ring.
    #[example("staircase([x^2-y, y^2], [x,y], 0)$" => "y\n3 | # # # #\n2 | @ # # #\n1 | . . # #\n0 | . . @ #\n  +--------\n    0 1 2 3 x")]
    #[option(file = "writes SVG to this file instead of printing")]
    #[see_also(vs_dim, dp_mbase)]
    fn staircase(call, basis: Polys, vars: VarList, order: Order) -> Result<()> {
        let [x, y] = &vars[..] else { return Err(Fault::needs("two variables", &call.arguments[1]).argument(1)) };
        let heads = super::remainders::heads(call, &basis, &vars, &order.resolve(call, 2)?)?;
        let minimal = heads.iter().filter(|m| !heads.iter().any(|other| other != *m && divides(other, m)));
        let stairs = Stairs { names: [x.name(), y.name()], corners: minimal.map(|m| [m[0], m[1]]).collect() };
        let text = stairs.render(medium(call)?).map_err(|error| Fault::from(error).argument(0))?;
        deliver(call, text)
    }

    /// A value as a string of LaTeX, for math mode with `amsmath`.
    ///
    /// A list of segments `[E,N,G]`, as `cgs` returns it, becomes a `cases` environment.
    #[example("print_tex_form(x1^2/2-alpha*y+1);" => "-y \\alpha + \\frac{1}{2} x_{1}^{2} + 1")]
    fn print_tex_form(call, value: Value) -> Result<String> {
        call.tex(&value)
    }
}

fn medium(call: &Call) -> Result<Medium> {
    Ok(if call.option::<String>("file")?.is_some() { Medium::Svg } else { Medium::Text })
}

fn deliver(call: &mut Call, picture: String) -> Result<()> {
    match call.option::<String>("file")? {
        Some(name) => {
            std::fs::write(&name, picture).map_err(|error| Fault::io("write", &name, &error))
        }
        None => call.write(picture.as_bytes()),
    }
}

/// The variable for a range that was left out: `x`, then `y`, unless `f` is written in others.
fn free_variable(call: &Call, f: &Value, taken: Option<&Var>) -> Var {
    let usual = ["x", "y"].map(|name| call.algebra.variables.borrow_mut().named(name));
    let own = Fraction::of(f)
        .map_or(Vec::new(), |f| Polynomial::common_vars([&f.numerator, &f.denominator]));
    let own = own.iter().filter(|var| var.arguments().is_none()).collect_vec();
    let own = own.iter().copied().filter(|_| !own.iter().all(|var| usual.contains(var)));
    own.chain(&usual).find(|&var| Some(var) != taken).unwrap_or(&usual[0]).clone()
}

/// A curve is found by changes of sign, which a squared factor would hide.
fn without_repeated_factors(call: &Call, f: &Value) -> Result<Value> {
    let numerator = Fraction::of(f).map(|f| f.numerator);
    let Some((f, (g, _))) =
        numerator.as_ref().and_then(|f| Some((f, f.as_rational()?))).filter(|f| !f.0.is_zero())
    else {
        return Ok(numerator.map_or_else(|| f.clone(), Value::from));
    };
    let derivatives = (0..g.nvars()).map(|v| g.derivative(v, &Integers)).collect_vec();
    let repeated = gcd_of_all(g.nvars(), derivatives.iter().chain([g]), &Integers, call.context())?;
    Ok(Polynomial::integral(f.vars(), g.div(&repeated, &Integers, call.context())?).into())
}

type Numeric = Box<dyn Fn(&[f64]) -> f64>;

/// `f` as a function of the values of `vars`.
fn numeric(f: &Value, vars: &[Var]) -> Result<Numeric> {
    stack::check()?;
    let wrong = || Fault::needs("a real-valued expression", f);
    if let Value::Fraction(f) = f {
        let [a, b] = [&f.numerator, &f.denominator].map(|part| numeric(&part.clone().into(), vars));
        let (a, b) = (a?, b?);
        return Ok(Box::new(move |point| a(point) / b(point)));
    }
    let f = f.as_polynomial().ok_or_else(wrong)?;
    let factors: Vec<_> = f.vars().iter().map(|var| numeric_variable(var, vars)).try_collect()?;
    let terms: Option<Vec<_>> =
        f.terms().iter().map(|(m, c)| Some((m.to_vec(), c.to_double()?))).collect();
    let terms = terms.ok_or_else(wrong)?;
    Ok(Box::new(move |point| {
        let values = factors.iter().map(|factor| factor(point)).collect_vec();
        let power = |(value, &exponent): (&f64, &u32)| value.powi(exponent as i32);
        terms.iter().map(|(m, c)| c * values.iter().zip(m).map(power).product::<f64>()).sum()
    }))
}

fn numeric_variable(var: &Var, vars: &[Var]) -> Result<Numeric> {
    if let Some(position) = vars.iter().position(|other| other == var) {
        return Ok(Box::new(move |point| point[position]));
    }
    let arguments: Vec<_> =
        var.arguments().into_iter().flatten().map(|a| numeric(a, vars)).try_collect()?;
    let elementary = ELEMENTARY.iter().find(|function| function.0 == var.name());
    Ok(match (var.name(), arguments.len(), elementary) {
        ("@pi", ..) => Box::new(|_| std::f64::consts::PI),
        ("@e", ..) => Box::new(|_| std::f64::consts::E),
        ("pow", 2, _) => Box::new(move |point| arguments[0](point).powf(arguments[1](point))),
        (_, 1, Some((_, function))) => Box::new(move |point| function(arguments[0](point))),
        (name, ..) => {
            let wanted = format!("an expression in {}", vars.iter().map(Var::name).join(" and "));
            return Err(Fault::needs_but(&wanted, format_args!("{name} occurs too")));
        }
    })
}
