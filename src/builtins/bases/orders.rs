//! Change of monomial order, and minimal polynomials.

use crate::arith::Integers;
use crate::bridge::Roots;
use crate::builtins::prelude::*;
use crate::groebner::quotient::UnivariateForm;
use crate::groebner::{self, Input, Strategy};
use crate::poly::{MonomialOrder, Poly};
use crate::route::{self, Basis, Given, Method, Task};

/// A reduced basis from which to start.
struct Source {
    ring: CallRing,
    basis: Basis,
}

builtin! {
    topic "Change of order", Long;

    /// The lex basis for the variables `new`, from a Gröbner basis `g` over Q for `vars` and
    /// `order`.
    ///
    /// It is found modulo primes and checked exactly, in any dimension.
    #[example("V = [x,y]$ tolex(groebner([x^2-y, y^2-2], V), V, 0, [y,x]);" => "[x^4-2,-x^2+y]")]
    #[see_also(groebner, tolexm, tolex_gsl, gb_walk)]
    fn tolex(call, g: Polys, vars: VarList, order: OrderArgument, new: VarList) -> Result<Value> {
        Source::of_basis(call, &[&g], &vars, &order, OWN_FIELD)?.lex(call, &new)
    }

    /// As `tolex`. The work is shared among this process's threads, so `procs` is ignored.
    #[example("tolex_d([x-y^2], [x,y], 0, [y,x], []);" => "[-x+y^2]")]
    #[see_also(tolex)]
    fn tolex_d(
        call,
        g: Polys,
        vars: VarList,
        order: OrderArgument,
        new: VarList,
        _procs: Value,
    ) -> Result<Value> {
        Source::of_basis(call, &[&g], &vars, &order, OWN_FIELD)?.lex(call, &new)
    }

    /// As `tolex`, by the trace algorithm, which homogenises unless `homo` is 0.
    #[example("tolex_tl([x^2-a*y, y^2-2], [x,y], 0, [y,x], 1);" => "[x^4-2*a^2,-x^2+a*y]")]
    #[see_also(tolex, nd_gr_trace)]
    fn tolex_tl(call, g: Polys, vars: VarList, order: OrderArgument, new: VarList, homo: Homogenise) -> Result<Value> {
        lex_by_trace(call, &CallRing::of(call, &vars, &[&g], Accepts::ALL)?.ordered(call, &order)?, &g, &new, homo)
    }

    /// As `tolex`, modulo the prime `p`.
    #[example("tolexm([x^2-y, y^2-2], [x,y], 0, [y,x], 7);" => "[x^4+5,6*x^2+y]")]
    #[see_also(tolex)]
    fn tolexm(
        call,
        g: Polys,
        vars: VarList,
        order: OrderArgument,
        new: VarList,
        p: Prime,
    ) -> Result<Value> {
        Source::of_basis(call, &[&g], &vars, &order, &p)?.lex(call, &new)
    }

    /// The rational univariate form `[[v,g,d],...,[z,e,e']]`, with `v = g/(d*e')` at the roots of
    /// `e`.
    ///
    /// `z` is the last of `new`. If the lex basis is not in shape position, the result is that
    /// basis.
    #[example("tolex_gsl([x^2-y, y^2-2], [x,y], 0, [y,x]);" => "[[y,8*x,1],[x,x^4-2,4*x^3]]")]
    #[see_also(tolex, solve)]
    fn tolex_gsl(call, g: Polys, vars: VarList, order: OrderArgument, new: VarList) -> Result<Value> {
        Source::of_basis(call, &[&g], &vars, &order, OWN_FIELD)?.univariate_form(call, &new)
    }

    /// As `tolex`, from any generators; their basis is homogenised on the way unless `homo` is 0.
    #[example("lex_hensel([x*y-1, x^2-y], [x,y], 0, [x,y], 0);" => "[y^3-1,x-y^2]")]
    #[see_also(tolex)]
    fn lex_hensel(
        call,
        f: Polys,
        vars: VarList,
        order: OrderArgument,
        new: VarList,
        homo: Homogenise,
    ) -> Result<Value> {
        Source::of_generators(call, &[&f], &vars, &order, homo)?.lex(call, &new)
    }

    /// As `tolex_tl`, from any generators.
    #[example("lex_tl([x*y-1, x^2-y], [x,y], 0, [x,y], 1);" => "[y^3-1,x-y^2]")]
    #[see_also(tolex_tl)]
    fn lex_tl(call, f: Polys, vars: VarList, order: OrderArgument, new: VarList, homo: Homogenise) -> Result<Value> {
        let Source { ring, basis } = Source::of_generators(call, &[&f], &vars, &order, Homogenise(homo.0))?;
        lex_by_trace(call, &ring, &Polys::from_value(&ring.export_basis(basis.members), 0)?, &new, homo)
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
        order: OrderArgument,
        new: VarList,
        homo: Homogenise,
    ) -> Result<Value> {
        Source::of_generators(call, &[&f], &vars, &order, homo)?.univariate_form(call, &new)
    }

    /// The basis for `target` by the Gröbner walk, from a basis `g` for `order`.
    #[example("gb_walk([y^2-x, x^2-y*z], [x,y,z], 0, 2);" => "[y^4-z*y,x-y^2]")]
    #[options(MODULUS)]
    #[see_also(tolex, groebner)]
    fn gb_walk(call, g: Polys, vars: VarList, order: OrderArgument, target: OrderArgument) -> Result<Value> {
        let ring = CallRing::of(call, &vars, &[&g], Accepts { roots: Roots::None, ..Accepts::ALL })?.ordered(call, &order)?;
        let (basis, target) = (ring.import_basis(call, &g)?, ring.ordered(call, &target)?);
        let start = Input { ring: &basis.ring, polynomials: basis.members.as_slice(), context: call.context() };
        let basis_of = |forms: &[_], ring: &_| route::groebner(forms, ring, call.context());
        Ok(target.export_basis(groebner::walk(start, &target.scalars.order, &basis_of)?.into()))
    }

    /// The minimal polynomial in `t` of `f` modulo a zero-dimensional ideal with the Gröbner basis
    /// `g`.
    #[example("minipoly([x^2-2, y^2-3], [x,y], 0, x+y, t);" => "t^4-10*t^2+1")]
    #[see_also(gr_minipoly, minipolym)]
    fn minipoly(call, g: Polys, vars: VarList, order: OrderArgument, f: OnePoly, t: Var) -> Result<Value> {
        Source::of_basis(call, &[&g, &f], &vars, &order, OWN_FIELD)?.minimal_polynomial(&f, t)
    }

    /// As `minipoly`, from any generators.
    #[example("gr_minipoly([x*y-1, x^2-y], [x,y], 0, x/2, t, 0);" => "8*t^3-1")]
    #[see_also(minipoly)]
    fn gr_minipoly(
        call,
        generators: Polys,
        vars: VarList,
        order: OrderArgument,
        f: OnePoly,
        t: Var,
        homo: Homogenise,
    ) -> Result<Value> {
        Source::of_generators(call, &[&generators, &f], &vars, &order, homo)?
            .minimal_polynomial(&f, t)
    }

    /// As `minipoly`, modulo the prime `p`.
    #[example("minipolym([x^2-2, y^2-3], [x,y], 0, x+y, t, 7);" => "t^4+4*t^2+1")]
    #[see_also(minipoly)]
    fn minipolym(
        call,
        g: Polys,
        vars: VarList,
        order: OrderArgument,
        f: OnePoly,
        t: Var,
        p: Prime,
    ) -> Result<Value> {
        Source::of_basis(call, &[&g, &f], &vars, &order, &p)?.minimal_polynomial(&f, t)
    }
}

/// The lex ring with the variables in a new sequence, and where each was before.
fn rearranged(ring: &CallRing, new: &VarList) -> Result<(CallRing, Vec<usize>)> {
    let refusal =
        || Fault::needs_but("a rearrangement of the variables", "the two lists differ").argument(3);
    ring.with_order(MonomialOrder::lex(ring.variables().len())).rearranged(new).ok_or_else(refusal)
}

/// The lex basis for the variables `new` by the trace algorithm.
fn lex_by_trace(
    call: &mut Call,
    ring: &CallRing,
    input: &Polys,
    new: &VarList,
    homo: Homogenise,
) -> Result<Value> {
    let (lex, method) =
        (rearranged(ring, new)?.0, Method::named(Strategy::BUCHBERGER).traced(homo.0));
    let basis = route::basis_by(&method, &lex.import(input)?, &lex.scalars, call.context())?;
    Ok(lex.hand_out(call, basis))
}

impl Source {
    /// The ideal of the first of `inputs`, in a ring that holds them all.
    fn of_generators(
        call: &Call,
        inputs: &[&Polys],
        vars: &VarList,
        order: &OrderArgument,
        homo: Homogenise,
    ) -> Result<Self> {
        let ring = CallRing::of(call, vars, inputs, Accepts::ALL)?.ordered(call, order)?;
        let method =
            if homo.0 { Method::named(Strategy::BUCHBERGER).traced(true) } else { Method::CERTAIN };
        Ok(Self {
            basis: route::basis_by(
                &method,
                &ring.import(inputs[0])?,
                &ring.scalars,
                call.context(),
            )?,
            ring,
        })
    }

    /// As [`Self::of_generators`], where the first input is a Gröbner basis.
    fn of_basis(
        call: &mut Call,
        inputs: &[&Polys],
        vars: &VarList,
        order: &OrderArgument,
        p: &Integer,
    ) -> Result<Self> {
        let ring = CallRing::modulo(p, call, vars, inputs, Accepts::ALL)?.ordered(call, order)?;
        Ok(Self { basis: ring.import_basis(call, inputs[0])?, ring })
    }

    fn lex(self, call: &mut Call, new: &VarList) -> Result<Value> {
        let (lex, sources) = rearranged(&self.ring, new)?;
        let known = self.basis.renamed(&sources);
        let basis = Task::new(&lex.scalars, Given::Basis(&known), &Method::CERTAIN)
            .solve(call.context())?;
        Ok(lex.hand_out(call, basis))
    }

    fn univariate_form(self, call: &mut Call, new: &VarList) -> Result<Value> {
        let (ring, sources) = rearranged(&self.ring, new)?;
        ring.admit(Accepts::RATIONAL).map_err(|fault| fault.argument(0))?;
        if self.basis.members.as_slice().first().is_some_and(Poly::is_constant) {
            return self.lex(call, new);
        }
        let algebra = self
            .basis
            .quotient(call.context())
            .map_err(|error| Fault::from(error).argument(0))?
            .rearranged(&sources);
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
                ring.export(in_last(numerator).div_integer(&common)),
                (&scale / common).into(),
            ]
        };
        let derivative = ring.export(eliminant.derivative(last, &Integers));
        let closing = vec![new[last].clone().into(), ring.export(eliminant), derivative];
        Ok(Value::list(new[..last].iter().zip(&numerators).map(entry).chain([closing])))
    }

    fn minimal_polynomial(&self, f: &OnePoly, t: Var) -> Result<Value> {
        if self.ring.parameters().contains(&t) {
            return Err(Fault::needs_but(
                "a new indeterminate",
                format_args!("{} is a parameter", t.name()),
            )
            .argument(4));
        }
        let minimal = self.ring.ideals().minimal_polynomial(&self.ring.import_one(f)?, &self.basis);
        Ok(self.ring.export_in(&t, minimal.map_err(|error| Fault::from(error).argument(0))?))
    }
}
