//! The heads of polynomials, and the standard monomials that they leave.

use super::terms::NonZero;
use crate::builtins::prelude::*;
use crate::ideal::Staircase;
use crate::poly::MonomialOrder;
use crate::value::{DistributedMonomial, ResultKind};

/// The most monomials that `dp_mbase` lists.
const MAX_MONOMIALS: i64 = 1 << 26;

builtin! {
    topic "Remainders and heads";

    /// The monomials that no head of `heads` divides, greatest first.
    #[example("dp_mbase([<<2,0>>, <<1,1>>, <<0,2>>]);" => "[(1)*<<1,0>>,(1)*<<0,1>>,(1)*<<0,0>>]")]
    #[see_also(vs_dim)]
    fn dp_mbase(call, heads: Vec<NonZero>) -> Result<Value> {
        let Some(first) = heads.first() else { return Ok(List::EMPTY.into()) };
        heads.iter().try_for_each(|head| head.0.check_fits(&first.0))?;
        let generators = heads.iter().map(|head| &head.monomial()[..]).collect();
        let staircase = Staircase { generators, nvars: first.0.nvars() };
        let count = finite_count(call, &staircase, |v| format!("variable {}", v + 1))?;
        if count > MAX_MONOMIALS.into() {
            return Err(Fault::new(format!("there are {count} such monomials; the limit is 2^26")));
        }
        let (mut monomials, order) =
            (staircase.list(call.context())?, call.algebra.monomial_order(staircase.nvars)?);
        monomials.sort_by(|a, b| order.compare(b, a));
        Ok(Value::list(monomials.into_iter().map(|m| call.algebra.distributed_term(m, Value::ONE))))
    }

    /// The monomials of `f`, greatest first.
    #[example("p_terms(3*x+y^2-1, [x,y], 0);" => "[y^2,x,1]")]
    fn p_terms(call, f: OnePoly, vars: VarList, order: OrderArgument) -> Result<Value> {
        let order = make_current(call, order, &vars)?;
        let monomial = |term: (&[u32], _)| Polynomial::integral(&vars, crate::poly::Poly::term(term.0, Integer::ONE));
        Ok(Value::list(distributed(call, &f, &vars, &order)?[0].terms().map(monomial)))
    }

    /// The head of each polynomial, with its coefficient.
    #[example("hmlist([3*x+y^2, 2*x-y], [x,y], 0);" => "[y^2,2*x]")]
    fn hmlist(call, polynomials: Polys, vars: VarList, order: OrderArgument) -> Result<Vec<Value>> {
        let head_term = |f: Distributed| Distributed::new(f.as_slice().iter().take(1).cloned().collect(), 0).to_ordinary(&vars, &call.algebra);
        distributed(call, &polynomials, &vars, &order.resolve(call, vars.len())?)?.into_iter().map(head_term).collect()
    }

    /// 1 if two lists hold the same polynomials up to order and sign, else 0.
    #[example("gb_comp([x-y, z], [z, y-x]);" => "1")]
    fn gb_comp(call, first: Polys, second: Polys) -> Result<bool> {
        let ring = CallRing::of_all(OWN_FIELD, call, &[], &[&first, &second], Accepts::ALL)?;
        let unsigned = |f: crate::poly::Scaled| {
            let negative = ring.scalars.residue(f.numerator.neg(&crate::arith::Integers));
            (std::cmp::max_by_key(f.numerator, negative, |f| f.leading_coefficient().cloned()), f.denominator)
        };
        let [first, second] = [first, second].map(|list| ring.import_exact(&list).map(|all| all.into_iter().map(unsigned).counts()));
        Ok(first? == second?)
    }

    /// 1 if a Gröbner basis has finitely many solutions, and at least one; else 0.
    #[example("zero_dim([x^2-y, y^3-1], [x,y], 0);" => "1")]
    #[option(mod = "as for vs_dim")]
    #[see_also(vs_dim)]
    fn zero_dim(call, basis: Polys, vars: VarList, order: OrderArgument) -> Result<bool> {
        let order = make_current(call, order, &vars)?;
        let heads = heads_of_basis(call, &basis, &vars, order)?;
        Ok(Staircase { generators: heads.iter().map(|m| &m[..]).collect(), nvars: vars.len() }.unbounded_variable().is_none())
    }

    /// The number of solutions of a Gröbner basis, with multiplicity: the dimension of the quotient ring.
    #[example("vs_dim([x^2-y, y^3-1], [x,y], 0);" => "6")]
    #[option(mod = "the prime of a basis that was typed in; a computed one knows its own")]
    #[see_also(ideal_degree)]
    fn vs_dim(call, basis: Polys, vars: VarList, order: OrderArgument) -> Result<Integer> {
        let heads = heads_of_basis(call, &basis, &vars, order.resolve(call, vars.len())?)?;
        let staircase = Staircase { generators: heads.iter().map(|m| &m[..]).collect(), nvars: vars.len() };
        finite_count(call, &staircase, |v| vars[v].name().to_owned())
    }
}

/// The order on `vars`, which also becomes the current one.
pub fn make_current(call: &mut Call, order: OrderArgument, vars: &[Var]) -> Result<MonomialOrder> {
    let resolved = order.resolve(call, vars.len())?;
    call.algebra.set_order(order.spec);
    Ok(resolved)
}

/// The head monomial in `vars`, without putting the other terms in order.
pub fn head(f: &Polynomial, vars: &[Var], order: &MonomialOrder) -> Option<DistributedMonomial> {
    let positions = vars.iter().map(|var| f.position(var)).collect_vec();
    let project =
        |term| positions.iter().map(|at| at.map_or(0, |v| f.terms().exponents(term)[v])).collect();
    (0..f.len()).map(project).max_by(|a: &DistributedMonomial, b| order.compare(a, b))
}

/// The head monomials of the non-zero `polynomials`.
pub fn heads(ring: &CallRing, polynomials: &Polys) -> Result<Vec<Vec<u32>>> {
    let head = |(f, _): (Rc<Polynomial>, _)| {
        Some(head(&f, ring.variables(), &ring.scalars.order)?.to_vec())
    };
    Ok(ring.cleared(polynomials)?.into_iter().filter_map(head).collect())
}

fn finite_count(
    call: &Call,
    staircase: &Staircase,
    name: impl Fn(usize) -> String,
) -> Result<Integer> {
    match staircase.unbounded_variable().filter(|_| !staircase.is_unit_ideal()) {
        Some(v) => {
            let problem = format!("no head is a power of {}", name(v));
            Err(Fault::needs_but("a zero-dimensional ideal", problem).argument(0))
        }
        None => Ok(staircase.count(call.context())?),
    }
}

/// The terms of each polynomial, of which none is zero in disguise.
fn distributed(
    call: &Call,
    input: &Polys,
    vars: &[Var],
    order: &MonomialOrder,
) -> Result<Vec<Distributed>> {
    CallRing::of(call, vars, &[input], Accepts::ALL)?;
    let terms = |f: &Polynomial| {
        let f = Rc::<Polynomial>::from_value(
            &call.algebra.simplified(&f.clone().into(), OWN_FIELD)?,
            0,
        )?;
        Ok(call.algebra.distribute(&f, vars, order))
    };
    input.iter().map(terms).collect()
}

/// The heads of the first argument, which is tested unless it knows that it is a basis.
fn heads_of_basis(
    call: &mut Call,
    basis: &Polys,
    vars: &[Var],
    order: MonomialOrder,
) -> Result<Vec<Vec<u32>>> {
    let known = call.arguments[0].provenance().filter(|known| known.kind == ResultKind::Basis);
    let p = call
        .option::<Characteristic>("mod")?
        .map(|p| p.0)
        .or(known.as_ref().map(|known| known.characteristic.clone()));
    let ring = CallRing::modulo(&p.unwrap_or_default(), call, vars, &[basis], Accepts::ALL)?
        .with_order(order);
    let fits = |known: Rc<crate::value::Provenance>| {
        known.vars == vars
            && known.order == ring.scalars.order
            && known.characteristic == *ring.characteristic()
    };
    if call.follows_original() || known.is_some_and(fits) {
        heads(&ring, basis)
    } else {
        Ok(ring.import_basis(call, basis)?.heads())
    }
}
