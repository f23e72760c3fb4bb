//! Change of monomial order, and minimal polynomials.

use super::convert::refuse_modulus;
use super::ideals::ADD_DEFINITIONS;
use super::operands::{exact, integral, refuse_parameters, without_roots};
use super::prelude::*;
use crate::arith::{Integers, Ring, word_fields};
use crate::groebner::{self, Algorithm, Ambient, Method, TracePrime};
use crate::ideal::{self, FiniteAlgebra, Generator, UnivariateForm};
use crate::poly::{MonomialOrder, Poly};

const RATIONALS: &Integer = &Integer::ZERO;

/// A reduced basis from which to start.
struct Source {
    layout: Layout,
    ambient: Ambient,
    basis: Vec<Generator>,
}

fn trace_method(homogenise: bool) -> Method {
    Method { homogenise, trace: TracePrime::Any, ..Method::new(Algorithm::Buchberger) }
}

impl Source {
    fn import(
        call: &Call,
        input: &Polys,
        vars: &VarList,
        order: &Order,
        p: &Integer,
    ) -> Result<Self> {
        if p.is_zero() {
            refuse_modulus(call)?;
        }
        let layout = without_roots(Layout::new(call, vars, &[input]), ADD_DEFINITIONS)?;
        let ambient = Ambient::new(order.resolve(call, vars.len())?, p.clone());
        Ok(Self { basis: layout.import(call, input, p)?, layout, ambient })
    }

    fn of_generators(
        call: &Call,
        input: &Polys,
        vars: &VarList,
        order: &Order,
        homogenise: bool,
    ) -> Result<Self> {
        let Self { layout, ambient, basis } = Self::import(call, input, vars, order, RATIONALS)?;
        let method =
            if homogenise { trace_method(true) } else { Method::new(Algorithm::Automatic) };
        Ok(Self {
            basis: groebner::basis_by(&method, &basis, &ambient, call.context())?,
            layout,
            ambient,
        })
    }

    /// From what the caller says is a Gröbner basis. That is tested, over Q modulo one prime.
    fn of_basis(
        call: &Call,
        input: &Polys,
        vars: &VarList,
        order: &Order,
        p: &Integer,
    ) -> Result<Self> {
        let Self { layout, ambient, basis } = Self::import(call, input, vars, order, p)?;
        let keeps_terms = |field: &_| basis.iter().all(|g| g.embed(field).len() == g.len());
        let prime = word_fields()
            .find(keeps_terms)
            .filter(|_| p.is_zero())
            .map_or(p.clone(), |field| field.characteristic());
        if !groebner::is_groebner_basis(
            &basis,
            &Ambient::new(ambient.order.clone(), prime),
            call.context(),
        )? {
            let fault = Fault::needs_but(
                "a Gröbner basis for the given variables and order",
                "these polynomials are not one",
            );
            return Err(fault.help("compute one first, with groebner(F,V|order=O)").argument(0));
        }
        Ok(Self { basis: groebner::reduced(&basis, &ambient, call.context())?, layout, ambient })
    }

    /// The layout with the variables in a new sequence, and where each was before.
    fn rearranged(&self, new: &VarList) -> Result<(Layout, Vec<usize>)> {
        let Layout { vars, main, .. } = &self.layout;
        let sources: Option<Vec<_>> =
            new.iter().map(|var| vars[..*main].iter().position(|old| old == var)).collect();
        let refusal = || {
            Fault::needs_but("a rearrangement of the variables", "the two lists differ").argument(3)
        };
        let sources = sources.filter(|sources| sources.len() == *main).ok_or_else(refusal)?;
        let sources = sources.into_iter().chain(*main..vars.len()).collect_vec();
        Ok((
            Layout { vars: sources.iter().map(|&v| vars[v].clone()).collect(), ..self.layout },
            sources,
        ))
    }

    fn lex(&self, call: &Call, new: &VarList) -> Result<Value> {
        let (layout, sources) = self.rearranged(new)?;
        let lex = MonomialOrder::lex(new.len());
        Ok(layout.export_all(ideal::convert(
            &self.basis,
            &self.ambient,
            &sources,
            &lex,
            call.context(),
        )?))
    }

    fn lex_by_trace(&self, call: &Call, new: &VarList, homogenise: bool) -> Result<Value> {
        let (layout, sources) = self.rearranged(new)?;
        let generators = self.basis.iter().map(|g| g.select(&sources)).collect_vec();
        let ambient = self.ambient.with_order(MonomialOrder::lex(new.len()));
        Ok(layout.export_all(groebner::basis_by(
            &trace_method(homogenise),
            &generators,
            &ambient,
            call.context(),
        )?))
    }

    fn algebra(&self, call: &Call) -> Result<FiniteAlgebra> {
        refuse_parameters(&self.layout)?;
        FiniteAlgebra::new(&self.basis, &self.ambient, call.context())
            .map_err(|error| Fault::from(error).argument(0))
    }

    fn univariate_form(&self, call: &Call, new: &VarList) -> Result<Value> {
        let (layout, sources) = self.rearranged(new)?;
        if self.basis.first().is_some_and(Poly::is_constant) {
            return self.lex(call, new);
        }
        let algebra = self.algebra(call)?.rearranged(&sources);
        let form = if algebra.dimension() > 1 {
            algebra.form_in_last_variable(call.context())?
        } else {
            None
        };
        let Some(UnivariateForm { eliminant, numerators }) = form else {
            return self.lex(call, new);
        };
        let last = new.len() - 1;
        let in_last = |f: &[Integer]| Poly::from_dense(new.len(), last, f, &Integers);
        let (scale, eliminant) =
            (in_last(&eliminant).content(), in_last(&eliminant).primitive_part());
        let entry = |(var, numerator): (&Var, &Vec<Integer>)| {
            let common = in_last(numerator).content().gcd(&scale);
            vec![
                var.clone().into(),
                layout.export(in_last(numerator).div_integer(&common)),
                (&scale / common).into(),
            ]
        };
        let derivative = layout.export(eliminant.derivative(last, &Integers));
        let closing = vec![new[last].clone().into(), layout.export(eliminant), derivative];
        Ok(Value::list(
            new[..last].iter().zip(&numerators).map(entry).chain([closing]).collect_vec(),
        ))
    }

    fn minimal_polynomial(&self, call: &Call, f: &OnePoly, t: Var) -> Result<Value> {
        let (mut algebra, p) = (self.algebra(call)?, &self.ambient.characteristic);
        if Layout::new(call, &self.layout.vars, &[f]).nvars() > self.layout.main {
            return Err(
                Fault::needs("a polynomial in the variables", &call.arguments[3]).argument(3)
            );
        }
        let variable = match f.items[0]
            .as_var()
            .and_then(|var| self.layout.vars.iter().position(|v| v == var))
        {
            Some(variable) => variable,
            None => {
                let scale =
                    if p.is_zero() { exact(call, &self.layout, f)?.1 } else { Integer::ONE };
                let f = [integral(call, &self.layout, f, p)?];
                let (form, denominator) =
                    groebner::normal_forms(&f, &self.basis, &self.ambient, call.context())?
                        .swap_remove(0);
                algebra.adjoin(&form, &(scale * &denominator.coefficients()[0]))
            }
        };
        let minimal = algebra.minimal_polynomial(variable, call.context())?;
        Ok(Polynomial::integral(&[t], Poly::from_dense(1, 0, &minimal, &Integers)).into())
    }
}

builtin! {
    topic "Change of order";

    /// The lex basis for the variables `new`, from a Gröbner basis `g` over Q for `vars` and
    /// `order`.
    ///
    /// It is found modulo primes and checked exactly, in any dimension.
    #[example("V = [x,y]$ tolex(groebner([x^2-y, y^2-2], V), V, 0, [y,x]);" => "[x^4-2,-x^2+y]")]
    #[see_also(groebner, tolexm, tolex_gsl, gb_walk)]
    fn tolex(call, g: Polys, vars: VarList, order: Order, new: VarList) -> Result<Value> {
        Source::of_basis(call, &g, &vars, &order, RATIONALS)?.lex(call, &new)
    }

    /// As `tolex`. The work is shared among this process's threads, so `procs` is ignored.
    #[example("tolex_d([x-y^2], [x,y], 0, [y,x], []);" => "[-x+y^2]")]
    #[see_also(tolex)]
    fn tolex_d(
        call,
        g: Polys,
        vars: VarList,
        order: Order,
        new: VarList,
        _procs: Value,
    ) -> Result<Value> {
        Source::of_basis(call, &g, &vars, &order, RATIONALS)?.lex(call, &new)
    }

    /// As `tolex`, by the trace algorithm, which homogenises unless `homo` is 0.
    #[example("tolex_tl([x^2-a*y, y^2-2], [x,y], 0, [y,x], 1);" => "[x^4-2*a^2,-x^2+a*y]")]
    #[see_also(tolex, nd_gr_trace)]
    fn tolex_tl(
        call,
        g: Polys,
        vars: VarList,
        order: Order,
        new: VarList,
        homo: bool,
    ) -> Result<Value> {
        Source::import(call, &g, &vars, &order, RATIONALS)?.lex_by_trace(call, &new, homo)
    }

    /// As `tolex`, modulo the prime `p`.
    #[example("tolexm([x^2-y, y^2-2], [x,y], 0, [y,x], 7);" => "[x^4+5,6*x^2+y]")]
    #[see_also(tolex)]
    fn tolexm(
        call,
        g: Polys,
        vars: VarList,
        order: Order,
        new: VarList,
        p: Prime,
    ) -> Result<Value> {
        Source::of_basis(call, &g, &vars, &order, &p)?.lex(call, &new)
    }

    /// The rational univariate form `[[v,g,d],...,[z,e,e']]`, with `v = g/(d*e')` at the roots of
    /// `e`.
    ///
    /// `z` is the last of `new`. If the lex basis is not in shape position, the result is that
    /// basis.
    #[example("tolex_gsl([x^2-y, y^2-2], [x,y], 0, [y,x]);" => "[[y,8*x,1],[x,x^4-2,4*x^3]]")]
    #[see_also(tolex, solve)]
    fn tolex_gsl(call, g: Polys, vars: VarList, order: Order, new: VarList) -> Result<Value> {
        Source::of_basis(call, &g, &vars, &order, RATIONALS)?.univariate_form(call, &new)
    }

    /// As `tolex`, from any generators; their basis is homogenised on the way unless `homo` is 0.
    #[example("lex_hensel([x*y-1, x^2-y], [x,y], 0, [x,y], 0);" => "[y^3-1,x-y^2]")]
    #[see_also(tolex)]
    fn lex_hensel(
        call,
        f: Polys,
        vars: VarList,
        order: Order,
        new: VarList,
        homo: bool,
    ) -> Result<Value> {
        Source::of_generators(call, &f, &vars, &order, homo)?.lex(call, &new)
    }

    /// As `tolex_tl`, from any generators.
    #[example("lex_tl([x*y-1, x^2-y], [x,y], 0, [x,y], 1);" => "[y^3-1,x-y^2]")]
    #[see_also(tolex_tl)]
    fn lex_tl(
        call,
        f: Polys,
        vars: VarList,
        order: Order,
        new: VarList,
        homo: bool,
    ) -> Result<Value> {
        Source::of_generators(call, &f, &vars, &order, homo)?.lex_by_trace(call, &new, homo)
    }

    /// As `tolex_gsl`, from any generators.
    #[example(
        "lex_hensel_gsl([x*y-1, x^2-y], [x,y], 0, [x,y], 0);"
        => "[[x,3*y,1],[y,y^3-1,3*y^2]]"
    )]
    #[see_also(tolex_gsl)]
    fn lex_hensel_gsl(
        call,
        f: Polys,
        vars: VarList,
        order: Order,
        new: VarList,
        homo: bool,
    ) -> Result<Value> {
        Source::of_generators(call, &f, &vars, &order, homo)?.univariate_form(call, &new)
    }

    /// The basis for `target` by the Gröbner walk, from a basis `g` for `order`.
    #[example("gb_walk([y^2-x, x^2-y*z], [x,y,z], 0, 2);" => "[y^4-z*y,x-y^2]")]
    #[option(mod = "a prime, to compute over GF(p)")]
    #[see_also(tolex, groebner)]
    fn gb_walk(call, g: Polys, vars: VarList, order: Order, target: Order) -> Result<Value> {
        let p = call.option::<Characteristic>("mod")?.unwrap_or_default();
        let Source { layout, ambient, basis } = Source::of_basis(call, &g, &vars, &order, &p)?;
        Ok(layout.export_all(ideal::walk(
            &basis,
            &ambient,
            &target.resolve(call, vars.len())?,
            call.context(),
        )?))
    }

    /// The minimal polynomial in `t` of `f` modulo a zero-dimensional ideal with the Gröbner basis
    /// `g`.
    #[example("minipoly([x^2-2, y^2-3], [x,y], 0, x+y, t);" => "t^4-10*t^2+1")]
    #[see_also(gr_minipoly, minipolym)]
    fn minipoly(call, g: Polys, vars: VarList, order: Order, f: OnePoly, t: Var) -> Result<Value> {
        Source::of_basis(call, &g, &vars, &order, RATIONALS)?.minimal_polynomial(call, &f, t)
    }

    /// As `minipoly`, from any generators.
    #[example("gr_minipoly([x*y-1, x^2-y], [x,y], 0, x/2, t, 0);" => "8*t^3-1")]
    #[see_also(minipoly)]
    fn gr_minipoly(
        call,
        generators: Polys,
        vars: VarList,
        order: Order,
        f: OnePoly,
        t: Var,
        homo: bool,
    ) -> Result<Value> {
        Source::of_generators(call, &generators, &vars, &order, homo)?
            .minimal_polynomial(call, &f, t)
    }

    /// As `minipoly`, modulo the prime `p`.
    #[example("minipolym([x^2-2, y^2-3], [x,y], 0, x+y, t, 7);" => "t^4+4*t^2+1")]
    #[see_also(minipoly)]
    fn minipolym(
        call,
        g: Polys,
        vars: VarList,
        order: Order,
        f: OnePoly,
        t: Var,
        p: Prime,
    ) -> Result<Value> {
        Source::of_basis(call, &g, &vars, &order, &p)?.minimal_polynomial(call, &f, t)
    }
}
