//! The Gröbner basis functions, each under the name and with the argument order of Risa/Asir.

use super::basis_call::{BasisCall, HOMO, LastRun, TUNING, TraceModulus, treatment};
use super::flags::switched;
use crate::bridge::{Elements, names_in};
use crate::builtins::prelude::*;
use crate::context::Statistic;
use crate::detection::basis_by_detection;
use crate::groebner::{Algorithm, ModuleOrder, SignatureOptions};
use crate::interpreter::OptionGroup;
use crate::route::{Checks, Given, Method, Task};
use crate::value::ModulePolynomial;

const F4: Algorithm = Algorithm::F4 { crt: true };

const SIGNATURES: OptionGroup = &[
    ("top", "1 reduces only heads on the way"),
    ("sba_pot", "1 compares signatures by position first, not in Schreyer's way"),
    ("koszul", "0 does without the principal syzygies that are known in advance"),
    (
        "sba_syz",
        "1 gives [basis, heads], with the minimal signatures of the syzygies of `f` as module monomials",
    ),
    ("homo", "1 always homogenises, 0 never"),
];

builtin! {
    topic "Computing bases", Long;
    forms super::basis_forms::answer;

    /// The reduced Gröbner basis of `f`, by the fastest route; over Q it is proved or certified.
    ///
    /// Indeterminates outside `vars` are parameters. Without `vars`, all are variables. The
    /// generators may be vectors, as for `nd_gr`. A denominator or a condition `g @!= 0` among them
    /// saturates the ideal, which takes away the components on which it vanishes.
    #[example("groebner([x^2+y^2-1, x-y]);" => "[x-y,2*y^2-1]")]
    #[example("groebner([x^2+y^2-1, x*y-2], [x,y] | mod=7, order=2);" => "[y^4+6*y^2+4,x+4*y^3+3*y]")]
    #[example("groebner([2*x-1, 3*y^2-x], [x,y] | order=lex, monic=1);" => "[y^2-1/6,x-1/2]")]
    #[example("groebner([x*(x-1), x @!= 0], [x]);" => "[x-1]")]
    #[option(mod = "a prime, to compute over GF(p); 0 (the default) for Q")]
    #[option(monic = "1 divides each member by its leading coefficient")]
    #[option(v = "the variables, if they are no argument")]
    #[option(order = "the monomial order: lex, grlex, grevlex (the default), or any of `dp_ord`")]
    #[option(proof = "0 skips the check over Q; 2 demands a proof where a certificate would do")]
    #[option(elim = "parameters and roots as variables of an elimination order (1), or as coefficients (0)")]
    #[option(detect = "1 first tries sgbd on as many polynomials as variables, and on success only changes the order")]
    #[option(explain = "1 prints the route that was taken, and why the result is right")]
    #[see_also(nd_f4, nd_gr, gb_stats)]
    fn groebner(call, f: Elements, vars: Option<VarList>) -> Result<Value> {
        let restricted = f.with_exclusions()?;
        let vars = match (call.either(vars, "v")?, &restricted) {
            (Some(vars), _) => vars.0,
            (None, Some(ideal)) => names_in(&[&ideal.sides]),
            (None, None) => names_in(&[&f.in_variables(call, &[])?.entries]),
        };
        let f = match &restricted {
            Some(ideal) => {
                let ring = CallRing::of(call, &vars, &[&ideal.sides], Accepts::ALL)?;
                Elements::from_value(&ring.export_all(ring.generators(ideal)?), 0)?
            }
            None => f,
        };
        let p = call.option::<Characteristic>("mod")?.unwrap_or_default();
        let order = call.option("order")?.unwrap_or(OrderArgument::GREVLEX);
        let BasisCall { input, ring, generators, context, .. } = &BasisCall::new(call, &f, &vars, &p, &order)?;
        let method = &Method { treatment: treatment(call)?, ..ring.method.clone() };
        let (mut known, generators) = (ring.recall(call, &input.entries)?.filter(|known| known.serves(method)), ring.engine().non_zero(generators));
        if known.is_none() && call.flag("detect")? && input.rank.is_none() {
            known = basis_by_detection(&generators, ring.engine(), context)?;
        }
        let given = known.as_ref().map_or(Given::Generators(&generators), Given::Basis);
        let basis = Task::new(ring.engine(), given, method).solve(context)?;
        if call.flag("explain")? {
            call.write(basis.explanation().as_bytes())?;
        }
        if call.flag("monic")? { ring.export_monic(call, &basis.members) } else { Ok(ring.hand_out(call, basis)) }
    }

    /// The reduced Gröbner basis by Buchberger's algorithm, over Q (`p` = 0) or GF(p).
    ///
    /// Lists of equal length, or module polynomials, generate a submodule. Its order is `[0,O]` (term
    /// over position), `[1,O]` (position over term), `[0,Shifts,O]` or a Schreyer order; see `dp_ord`.
    #[example("nd_gr([x^2+y^2-1, x*y-2], [x,y], 0, 2);" => "[y^4-y^2+4,2*x+y^3-y]")]
    #[example("nd_gr([[x,1], [y,0]], [x,y], 0, [1,0]);" => "[[0,y],[y,0],[x,1]]")]
    #[options(HOMO, TUNING)]
    #[see_also(groebner, nd_f4, nd_gr_trace, nd_sba)]
    fn nd_gr(call, f: Elements, vars: VarList, p: Characteristic, order: OrderArgument) -> Result<Value> {
        let method =
            Method { homogenise: call.option("homo")?, ..switched(call, Algorithm::Buchberger) };
        BasisCall::new(call, &f, &vars, &p, &order)?.with_options(call, method)
    }

    /// The reduced Gröbner basis by F4, over Q (`p` = 0) or GF(p).
    ///
    /// Over Q, each matrix is reduced by Chinese remaindering and checked exactly. Over GF(p) the
    /// elimination is randomised, and errs with a probability below 2^-60.
    #[example("nd_f4([x^2+y^2-1, x*y-2], [x,y], 7, 0);" => "[y*x+5,x^2+y^2+6,2*x+y^3+6*y]")]
    #[option(crt = "0 reduces the rows over Q one by one: the F4-flavoured Buchberger algorithm")]
    #[options(HOMO, TUNING)]
    #[see_also(groebner, nd_gr, nd_f4_trace)]
    fn nd_f4(call, f: Elements, vars: VarList, p: Characteristic, order: OrderArgument) -> Result<Value> {
        let algorithm = Algorithm::F4 { crt: call.option("crt")?.unwrap_or(true) };
        let method = Method { homogenise: call.option("homo")?, ..switched(call, algorithm) };
        BasisCall::new(call, &f, &vars, &p, &order)?.with_options(call, method)
    }

    /// The reduced Gröbner basis by the signature-based algorithm.
    ///
    /// Over Q it follows a modular trace and checks the result. For an order that is not graded, it
    /// homogenises on the way. It reduces one polynomial at a time.
    #[example("nd_sba([x^2+y^2-1, x*y-2], [x,y], 0, 0);" => "[y*x-2,x^2+y^2-1,2*x+y^3-y]")]
    #[options(SIGNATURES, TUNING)]
    #[see_also(nd_sba_f4, nd_gr, gb_stats)]
    fn nd_sba(call, f: Elements, vars: VarList, p: Characteristic, order: OrderArgument) -> Result<Value> {
        let task = BasisCall::new(call, &f, &vars, &p, &order)?;
        by_signatures(call, &task, false)
    }

    /// As `nd_sba`, but reduces all pairs of one degree as the rows of a matrix.
    #[example("nd_sba_f4([x^2+y^2-1, x*y-2], [x,y], 7, 0);" => "[y*x+5,x^2+y^2+6,2*x+y^3+6*y]")]
    #[options(SIGNATURES, TUNING)]
    #[see_also(nd_sba, nd_f4, gb_stats)]
    fn nd_sba_f4(call, f: Elements, vars: VarList, p: Characteristic, order: OrderArgument) -> Result<Value> {
        let task = BasisCall::new(call, &f, &vars, &p, &order)?;
        by_signatures(call, &task, true)
    }

    /// The reduced Gröbner basis over Q by Buchberger's algorithm, skipping what is 0 modulo a prime.
    ///
    /// A non-zero `homo` homogenises on the way. With `m` = 1 or 0, primes are tried until the
    /// candidate passes its check. A prime `m` is the only one tried, and gives 0 if it is unlucky.
    /// A negative `m` is as `-m` without the check.
    #[example("nd_gr_trace([x^2+y^2-1, x*y-2], [x,y], 1, 1, 2);" => "[y^4-y^2+4,2*x+y^3-y]")]
    #[example("nd_gr_trace([13*x-1], [x], 0, 13, 0);" => "0")]
    #[options(TUNING)]
    #[see_also(groebner, nd_f4_trace, gr)]
    fn nd_gr_trace(
        call,
        f: Elements,
        vars: VarList,
        homo: Homogenise,
        m: TraceModulus,
        order: OrderArgument,
    ) -> Result<Value> {
        let method = m.applied_to(switched(call, Algorithm::Buchberger).homogenising(homo.0));
        BasisCall::new(call, &f, &vars, OWN_FIELD, &order)?.with_options(call, method)
    }

    /// As `nd_gr_trace`, by F4: only the rows that are useful modulo the prime are reduced over Q.
    #[example("nd_f4_trace([x^2+y^2-1, x*y-2], [x,y], 1, 1, 2);" => "[y^4-y^2+4,2*x+y^3-y]")]
    #[option(crt = "0 reduces those rows one by one: the F4-flavoured Buchberger algorithm with a trace")]
    #[options(TUNING)]
    #[see_also(groebner, nd_gr_trace)]
    fn nd_f4_trace(
        call,
        f: Elements,
        vars: VarList,
        homo: Homogenise,
        m: TraceModulus,
        order: OrderArgument,
    ) -> Result<Value> {
        let algorithm = Algorithm::F4 { crt: call.option("crt")?.unwrap_or(true) };
        let method = m.applied_to(switched(call, algorithm).homogenising(homo.0));
        BasisCall::new(call, &f, &vars, OWN_FIELD, &order)?.with_options(call, method)
    }

    /// The reduced Gröbner basis over Q, as `nd_gr_trace(f,vars,0,1,order)`.
    #[example("gr([x^2-y, x*y-1], [x,y], 2);" => "[y^3-1,x-y^2]")]
    #[see_also(hgr, groebner)]
    fn gr(call, f: Elements, vars: VarList, order: OrderArgument) -> Result<Value> {
        let method = switched(call, Algorithm::Buchberger).traced(false);
        BasisCall::new(call, &f, &vars, OWN_FIELD, &order)?.plain(call, &method)
    }

    /// As `gr`, homogenising on the way.
    #[example("hgr([x^2-y, x*y-1], [x,y], 2);" => "[y^3-1,x-y^2]")]
    fn hgr(call, f: Elements, vars: VarList, order: OrderArgument) -> Result<Value> {
        let method = switched(call, Algorithm::Buchberger).traced(true);
        BasisCall::new(call, &f, &vars, OWN_FIELD, &order)?.plain(call, &method)
    }

    /// The reduced Gröbner basis over GF(p), by Buchberger's algorithm.
    #[example("gr_mod([x^2-y, x*y-1], [x,y], 2, 5);" => "[y^3+4,x+4*y^2]")]
    fn gr_mod(call, f: Elements, vars: VarList, order: OrderArgument, p: Prime) -> Result<Value> {
        let method = switched(call, Algorithm::Buchberger).traced(false);
        BasisCall::new(call, &f, &vars, &p, &order)?.plain(call, &method)
    }

    /// As `gr_mod`, homogenising on the way.
    #[example("hgr_mod([x^2-y, x*y-1], [x,y], 2, 5);" => "[y^3+4,x+4*y^2]")]
    fn hgr_mod(call, f: Elements, vars: VarList, order: OrderArgument, p: Prime) -> Result<Value> {
        let method = switched(call, Algorithm::Buchberger).traced(true);
        BasisCall::new(call, &f, &vars, &p, &order)?.plain(call, &method)
    }

    /// As `nd_gr_trace`, but `m` = 0 means no trace, and `order` becomes the current order.
    #[example("dp_gr_main([x^2-y, x*y-1], [x,y], 0, 0, 2);" => "[y^3-1,x-y^2]")]
    fn dp_gr_main(
        call,
        f: Elements,
        vars: VarList,
        homo: Homogenise,
        m: TraceModulus,
        order: OrderArgument,
    ) -> Result<Value> {
        let method = switched(call, Algorithm::Buchberger).homogenising(homo.0);
        let method = if m.is_zero() { method } else { m.applied_to(method) };
        BasisCall::new(call, &f, &vars, OWN_FIELD, &order)?.setting_order(call, &method, order)
    }

    /// As `nd_gr` over GF(p); `order` becomes the current order.
    #[example("dp_gr_mod_main([x^2-y, x*y-1], [x,y], 0, 5, 2);" => "[y^3+4,x+4*y^2]")]
    fn dp_gr_mod_main(
        call,
        f: Elements,
        vars: VarList,
        homo: Homogenise,
        p: Prime,
        order: OrderArgument,
    ) -> Result<Value> {
        let method = switched(call, Algorithm::Buchberger).traced(homo.0);
        BasisCall::new(call, &f, &vars, &p, &order)?.setting_order(call, &method, order)
    }

    /// As `nd_f4` over Q; `order` becomes the current order.
    #[example("dp_f4_main([x^2-y, x*y-1], [x,y], 2);" => "[y^3-1,x-y^2]")]
    fn dp_f4_main(call, f: Elements, vars: VarList, order: OrderArgument) -> Result<Value> {
        let method = switched(call, F4);
        BasisCall::new(call, &f, &vars, OWN_FIELD, &order)?.setting_order(call, &method, order)
    }

    /// As `nd_f4` over GF(p); `order` becomes the current order.
    #[example("dp_f4_mod_main([x^2-y, x*y-1], [x,y], 5, 2);" => "[y^3+4,x+4*y^2]")]
    fn dp_f4_mod_main(call, f: Elements, vars: VarList, p: Prime, order: OrderArgument) -> Result<Value> {
        let method = switched(call, F4);
        BasisCall::new(call, &f, &vars, &p, &order)?.setting_order(call, &method, order)
    }

    /// The reduced form of the Gröbner basis `g`. With `check`, 0 if `g` is not a Gröbner basis.
    #[example("nd_gr_postproc([x+y^2, y^2-1, x*y+y], [x,y], 0, 2, 1);" => "[y^2-1,x+1]")]
    #[example("nd_gr_postproc([x*y-1, x^2-y], [x,y], 0, 0, 1);" => "0")]
    fn nd_gr_postproc(
        call,
        g: Elements,
        vars: VarList,
        p: Characteristic,
        order: OrderArgument,
        check: bool,
    ) -> Result<Value> {
        BasisCall::new(call, &g, &vars, &p, &order)?.postprocessed(check)
    }

    /// The cofactors of a basis that was computed with `gentrace=1`, as a matrix C of distributed
    /// polynomials: `t[0][j]` is the sum of `C[i][j]*f[i]`.
    #[example("F=[x^2-y,x*y]$ nd_btog(F,[x,y],0,2,nd_gr(F,[x,y],0,2|gentrace=1))[0];" => "[ (-1)*<<0,1>> 0 (1)*<<0,0>> ]")]
    #[see_also(nd_gr)]
    fn nd_btog(
        call,
        f: Polys,
        vars: VarList,
        p: Characteristic,
        order: OrderArgument,
        t: Vec<Value>,
    ) -> Result<Value> {
        // A trace of the original's shape does not hold the cofactors as ours does, so they are found again.
        let mut t = t;
        if t.len() == 7 {
            let task = BasisCall::new(call, &call.argument(0)?, &vars, &p, &order)?;
            let basis = crate::route::groebner(&task.generators, task.ring.engine(), call.context())?;
            t = vec![task.ring.export_all(basis.clone()), task.history(&basis)?.into()];
        }
        let (t, order) = (Vec::<Vec<Value>>::from_value(&t.into(), 4).unwrap_or_default(), order.resolve(call, vars.len())?);
        let unfit = || {
            Fault::needs_but(
                "the result of a call with gentrace=1",
                "this is not one for these generators",
            )
            .argument(4)
        };
        let [basis, history, ..] = &t[..] else { return Err(unfit()) };
        if basis.len() != history.len() {
            return Err(unfit());
        }
        let mut rows = vec![Vec::new(); f.items.len()];
        for (member, entry) in basis.iter().zip(history) {
            let entry = Polys::from_value(entry, 4)
                .ok()
                .filter(|entry| entry.items.len() == rows.len() + 1)
                .ok_or_else(unfit)?;
            if !is_combination(call, member, &entry, &f, &p)? {
                return Err(unfit());
            }
            let divisor = Value::from(Polynomial::clone(&entry.items[0]));
            for (row, cofactor) in rows.iter_mut().zip(&entry.items[1..]) {
                let cofactor = call.algebra.distribute(cofactor, &vars, &order);
                row.push(
                    cofactor.map_coefficients(&mut |c| call.algebra.divide(c, &divisor))?.into(),
                );
            }
        }
        Ok(Matrix::from_rows(rows).into())
    }

    /// The counters of the last basis function, as `[name,value]` pairs; times are in seconds.
    ///
    /// For F4 a normal form is a row of a matrix. The last four belong to `nd_sba`: elements whose
    /// head an earlier head divides, and the pairs that each of its criteria has dropped.
    #[example("nd_gr([x^2-y, x*y-1], [x,y], 0, 0)$ gb_stats()[0];" => "[pairs,2]")]
    fn gb_stats(call) -> Result<Value> {
        let counter = |&(name, value): &(&str, Statistic)| {
            let value = match value {
                Statistic::Count(count) => Value::from(Integer::from(count)),
                Statistic::Seconds(seconds) => Value::from(seconds),
                Statistic::Round(_) => return None,
            };
            Some(Value::list([name.to_owned().into(), value]))
        };
        let counters =
            call.state::<LastRun>().0.as_ref().map(|context| context.statistics().clone());
        Ok(Value::list(counters.iter().flatten().filter_map(counter).collect_vec()))
    }

}

/// The result of `nd_sba`, or with `matrices` of `nd_sba_f4`.
fn by_signatures(call: &mut Call, task: &BasisCall, matrices: bool) -> Result<Value> {
    let (koszul, by_position) = (call.option("koszul")?.unwrap_or(true), call.flag("sba_pot")?);
    let algorithm = Algorithm::Signature(SignatureOptions {
        order: if by_position { ModuleOrder::PositionOverTerm } else { ModuleOrder::Schreyer },
        tails: !call.flag("top")?,
        koszul,
        restarts: koszul && !by_position,
        matrices,
    });
    let homogenise = call.option("homo")?.unwrap_or(!task.ring.engine().order.is_graded());
    let method = Method { checks: Checks::ALL, ..switched(call, algorithm).traced(homogenise) };
    let basis = task.with_options(call, method)?;
    if !call.flag("sba_syz")? {
        return Ok(basis);
    }
    let space = (&task.ring.scalars, task.ring.module().zip(task.ring.positions()));
    let heads =
        crate::homology::syzygy_signatures(&task.generators, space, by_position, call.context())?;
    let signature = |(position, monomial): (usize, Vec<u32>)| {
        ModulePolynomial::at(
            &call.algebra.distributed_term(monomial.into(), Value::ONE),
            position as u32,
        )
    };
    Ok(Value::list([basis, Value::list(heads.into_iter().map(signature))]))
}

/// Whether `d*member = c0*f0 + c1*f1 + ...` in characteristic `p`, for the `entry` `[d,c0,c1,...]`.
fn is_combination(
    call: &Call,
    member: &Value,
    entry: &Polys,
    f: &Polys,
    p: &Integer,
) -> Result<bool> {
    let algebra = &call.algebra;
    // A distributed member does not say which variables it stands for, so it has to be believed.
    if let Value::Distributed(_) = member {
        return Ok(true);
    }
    let value = |f: &Rc<Polynomial>| Value::from(Polynomial::clone(f));
    let factors = std::iter::once(algebra.negate(member)?).chain(f.items.iter().map(value));
    let products = entry.items.iter().zip(factors).map(|(c, f)| algebra.multiply(&value(c), &f));
    let sum = algebra.sum(products.try_collect()?)?;
    let sum = OnePoly::from_value(&sum, 0)?;
    Ok(CallRing::of_all(p, call, &[], &[&sum], Accepts::ALL)?.import_one(&sum)?.numerator.is_zero())
}
