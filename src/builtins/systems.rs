//! Benchmark families of polynomial systems.

use super::prelude::*;
use crate::arith::Integers;
use crate::poly::Poly;

/// The parameter of a family.
struct Size(usize);

impl Argument for Size {
    fn from_value(value: &Value, _: usize) -> Result<Self> {
        match value {
            Value::Int(n @ 1..=500) => Ok(Self(*n as usize)),
            other => Err(Fault::needs("a size from 1 to 500", other)),
        }
    }
}

builtin! {
    topic "Systems of equations";

    /// The cyclic n-roots system, in `c0` to `c(n-1)`.
    #[example("cyclic(3);" => "[c2*c1*c0-1,(c1+c2)*c0+c2*c1,c0+c1+c2]")]
    #[see_also(katsura, eco, noon, reimer)]
    fn cyclic(call, n: Size) -> Result<Value> {
        cyclic_system(call, n.0, false)
    }

    /// The cyclic system, made homogeneous with `c`.
    #[example("hcyclic(2);" => "[-c^2+c1*c0,c0+c1]")]
    fn hcyclic(call, n: Size) -> Result<Value> {
        cyclic_system(call, n.0, true)
    }

    /// Katsura's system from magnetism, in the n+1 variables `u0` to `un`.
    #[example("katsura(1);" => "[u0+2*u1-1,u0^2-u0+2*u1^2]")]
    fn katsura(call, n: Size) -> Result<Value> {
        katsura_system(call, n.0, false)
    }

    /// Katsura's system, made homogeneous with `t`.
    #[example("hkatsura(1);" => "[-t+u0+2*u1,-u0*t+u0^2+2*u1^2]")]
    fn hkatsura(call, n: Size) -> Result<Value> {
        katsura_system(call, n.0, true)
    }

    /// Morgan's system from economics, in `x1` to `xn`.
    #[example("eco(3);" => "[(x3*x2+x3)*x1-1,x3*x2-2,x1+x2+1]")]
    fn eco(call, n: Size) -> Result<Value> {
        let last = n.0 - 1;
        let equation = |k: usize| {
            let products = (0..last - k).map(|i| (1, vec![i, i + k, last]));
            products.chain([(1, vec![k - 1, last]), (-(k as i64), vec![])]).collect()
        };
        let sum = (0..last).map(|i| (1, vec![i])).chain([(1, vec![])]).collect();
        system(call, &numbered(call, "x", 1..=n.0), (1..n.0).map(equation).chain([sum]))
    }

    /// Noonburg's system from neural networks, in `x1` to `xn`.
    #[example("noon(2);" => "[(10*x2^2-11)*x1+10,10*x2*x1^2-11*x2+10]")]
    fn noon(call, n: Size) -> Result<Value> {
        let equation = |i: usize| {
            let cubic = (0..n.0).filter(|&j| j != i).map(|j| (10, vec![i, j, j]));
            cubic.chain([(-11, vec![i]), (10, vec![])]).collect()
        };
        system(call, &numbered(call, "x", 1..=n.0), (0..n.0).map(equation))
    }

    /// Reimer's system of alternating power sums, in `x1` to `xn`.
    #[example("reimer(2);" => "[2*x1^2-2*x2^2-1,2*x1^3-2*x2^3-1]")]
    fn reimer(call, n: Size) -> Result<Value> {
        let equation = |degree: usize| {
            let powers = (0..n.0).map(|i| (if i % 2 == 0 { 2 } else { -2 }, vec![i; degree]));
            powers.chain([(-1, vec![])]).collect()
        };
        system(call, &numbered(call, "x", 1..=n.0), (2..=n.0 + 1).map(equation))
    }
}

/// Terms, each a coefficient and the positions of its factors among the variables.
type Equation = Vec<(i64, Vec<usize>)>;

fn numbered(call: &Call, letter: &str, numbers: impl Iterator<Item = usize>) -> Vec<Var> {
    numbers.map(|i| call.algebra.variables.borrow_mut().named(&format!("{letter}{i}"))).collect()
}

fn system(call: &Call, vars: &[Var], equations: impl Iterator<Item = Equation>) -> Result<Value> {
    let term = |(coefficient, factors): (i64, Vec<usize>)| {
        let mut exponents = vec![0; vars.len()];
        factors.iter().for_each(|&factor| exponents[factor] += 1);
        (exponents, Integer::small(coefficient))
    };
    let polynomial = |equation: Equation| -> Result<_> {
        call.context().check()?;
        Ok(Polynomial::integral(
            vars,
            Poly::from_terms(vars.len(), equation.into_iter().map(term), &Integers),
        ))
    };
    Ok(equations.map(polynomial).collect::<Result<Vec<_>>>()?.into())
}

fn cyclic_system(call: &Call, n: usize, homogeneous: bool) -> Result<Value> {
    let mut vars = numbered(call, "c", 0..n);
    vars.push(call.algebra.variables.borrow_mut().named("c"));
    let product = vec![(1, (0..n).collect()), (-1, vec![n; if homogeneous { n } else { 0 }])];
    let sum = |k| (0..n).map(|i| (1, (i..i + k).map(|j| j % n).collect())).collect();
    system(call, &vars, [product].into_iter().chain((1..n).rev().map(sum)))
}

fn katsura_system(call: &Call, n: usize, homogeneous: bool) -> Result<Value> {
    // The original meets the names in this order, which decides how they print.
    numbered(call, "u", [0].into_iter().chain((1..=n).rev()));
    let mut vars = numbered(call, "u", 0..=n);
    vars.push(call.algebra.variables.borrow_mut().named("t"));
    let t = || homogeneous.then_some(n + 1).into_iter();
    let (range, u) = (-(n as isize)..=n as isize, isize::unsigned_abs);
    let linear = range.clone().map(|i| (1, vec![u(i)])).chain([(-1, t().collect())]).collect();
    let quadratic = |k: usize| {
        let products = range.clone().map(|i| [u(i), u(k as isize - i)]).filter(|pair| pair[1] <= n);
        products.map(|pair| (1, pair.to_vec())).chain([(-1, t().chain([k]).collect())]).collect()
    };
    system(call, &vars, [linear].into_iter().chain((0..n).rev().map(quadratic)))
}
