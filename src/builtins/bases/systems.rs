//! Benchmark families of polynomial systems.

use std::collections::BTreeSet;

use rand_mt::Mt;

use crate::arith::Integers;
use crate::builtins::prelude::*;
use crate::poly::Poly;

/// Henrion's system has 2^n terms.
const MOST_HENRION: usize = 20;
/// A bound on the terms of a random system, times the size of each.
const MOST_RANDOM_WORK: f64 = 1e8;

/// The parameter of a family.
struct FamilySize(usize);

impl Argument for FamilySize {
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
    #[see_also(katsura, eco, noon, reimer, random_system)]
    fn cyclic(call, n: FamilySize) -> Result<Value> {
        cyclic_system(call, n.0, false)
    }

    /// The cyclic system, made homogeneous with `c`.
    #[example("hcyclic(2);" => "[-c^2+c1*c0,c0+c1]")]
    fn hcyclic(call, n: FamilySize) -> Result<Value> {
        cyclic_system(call, n.0, true)
    }

    /// Katsura's system from magnetism, in the n+1 variables `u0` to `un`.
    #[example("katsura(1);" => "[u0+2*u1-1,u0^2-u0+2*u1^2]")]
    fn katsura(call, n: FamilySize) -> Result<Value> {
        katsura_system(call, n.0, false)
    }

    /// Katsura's system, made homogeneous with `t`.
    #[example("hkatsura(1);" => "[-t+u0+2*u1,-u0*t+u0^2+2*u1^2]")]
    fn hkatsura(call, n: FamilySize) -> Result<Value> {
        katsura_system(call, n.0, true)
    }

    /// Morgan's system from economics, in `x1` to `xn`.
    #[example("eco(3);" => "[(x3*x2+x3)*x1-1,x3*x2-2,x1+x2+1]")]
    fn eco(call, n: FamilySize) -> Result<Value> {
        eco_system(call, n.0, false)
    }

    /// Noonburg's system from neural networks, in `x1` to `xn`.
    #[example("noon(2);" => "[(10*x2^2-11)*x1+10,10*x2*x1^2-11*x2+10]")]
    fn noon(call, n: FamilySize) -> Result<Value> {
        let equation = |i: usize| {
            let cubic = (0..n.0).filter(|&j| j != i).map(|j| (10, vec![i, j, j]));
            cubic.chain([(-11, vec![i]), (10, vec![])]).collect()
        };
        system(call, &numbered(call, "x", 1..=n.0), (0..n.0).map(equation))
    }

    /// Reimer's system of alternating power sums, in `x1` to `xn`.
    #[example("reimer(2);" => "[2*x1^2-2*x2^2-1,2*x1^3-2*x2^3-1]")]
    fn reimer(call, n: FamilySize) -> Result<Value> {
        let equation = |degree: usize| {
            let powers = (0..n.0).map(|i| (if i % 2 == 0 { 2 } else { -2 }, vec![i; degree]));
            powers.chain([(-1, vec![])]).collect()
        };
        system(call, &numbered(call, "x", 1..=n.0), (2..=n.0 + 1).map(equation))
    }

    /// The economics system with its last variable inverted, which lowers the degrees to 2.
    #[example("redeco(3);" => "[(x2+1)*x1-x3,x2-2*x3,x1+x2+1]")]
    #[see_also(eco)]
    fn redeco(call, n: FamilySize) -> Result<Value> {
        eco_system(call, n.0, true)
    }

    /// The cyclic system in the ratios `x1` to `x(n-1)` of its variables to one of them, `xn`.
    #[example("redcyc(3);" => "[x1+x2+1,(x2+1)*x1+x2,x3^3*x2*x1-1]")]
    #[see_also(cyclic, extcyc)]
    fn redcyc(call, n: FamilySize) -> Result<Value> {
        let last = n.0 - 1;
        let dehomogenised = |k| {
            cyclic_sum(n.0, k)
                .into_iter()
                .map(|(c, factors)| (c, factors.into_iter().filter(|&v| v != last).collect()))
                .collect()
        };
        let product = vec![(1, (0..last).chain(vec![last; n.0]).collect()), (-1, vec![])];
        system(call, &numbered(call, "x", 1..=n.0), (1..n.0).map(dehomogenised).chain([product]))
    }

    /// The extended cyclic system, in `x1` to `xn` and a root `x0` of -1, whose powers join the sums.
    #[example("extcyc(2);" => "[x0^2+1,x0+x1+x2,x2*x1-1]")]
    #[see_also(cyclic, redcyc)]
    fn extcyc(call, n: FamilySize) -> Result<Value> {
        let mut vars = numbered(call, "x", 0..=n.0);
        vars.rotate_left(1);
        let power = |k| (1, vec![n.0; k]);
        let sums = (1..n.0).map(|k| [cyclic_sum(n.0, k), vec![power(k)]].concat());
        let product = vec![(1, (0..n.0).collect()), (-1, vec![])];
        system(call, &vars, [vec![power(n.0), power(0)]].into_iter().chain(sums).chain([product]))
    }

    /// Henrion's system from the design of circuits, in `x1` to `x(n+1)`, with n! solutions.
    ///
    /// It says that `B*diag(x1,...,xn)` has the eigenvalues 3, 15, ..., 4*n^2-1, where `B` has 2 on its
    /// diagonal, except for (n+1)/n at the end, and -1 beside it. The last variable separates the solutions.
    #[example("henrion(2);" => "[2*x2*x1-45,4*x1+3*x2-36,x1+2*x2+3*x3]")]
    fn henrion(call, n: FamilySize) -> Result<Value> {
        if n.0 > MOST_HENRION {
            return Err(Fault::needs(
                &format!("a size from 1 to {MOST_HENRION}"),
                &call.arguments[0],
            )
            .argument(0));
        }
        let vars = numbered(call, "x", 1..=n.0 + 1);
        let equations =
            (1..=n.0).rev().map(|k| call.context().check().map(|()| henrion_equation(n.0, k)));
        let form = Poly::from_terms(
            vars.len(),
            (0..vars.len()).map(|v| (exponents(vars.len(), &[v]), Integer::from(v + 1))),
            &Integers,
        );
        let polynomials: Vec<_> =
            equations.chain([Ok(form)]).map_ok(|f| Polynomial::integral(&vars, f)).try_collect()?;
        Ok(polynomials.into())
    }

    /// Random polynomials of this total degree in `x1` to `xn`. One seed always gives one system.
    #[example("random_system(2, 1, 7);" => "[2*x1-8*x2+3,6*x1+7*x2+5]")]
    #[option(seed = "the seed, if it is not an argument; 1 by default")]
    #[option(count = "the number of polynomials; n by default")]
    #[option(terms = "the number of terms in each; all that the degree allows by default")]
    #[option(height = "the largest absolute value of a coefficient; 9 by default")]
    #[see_also(random)]
    fn random_system(call, n: FamilySize, degree: FamilySize, seed: Option<u32>) -> Result<Value> {
        let positive = |name: &str| match call.option::<u32>(name)? {
            Some(0) => {
                Err(Fault::needs_but(&format!("a positive number as the option {name}"), "got 0"))
            }
            value => Ok(value),
        };
        let (count, height) = (
            positive("count")?.map_or(n.0, |count| count as usize),
            positive("height")?.unwrap_or(9),
        );
        let all = (1..=n.0).fold(1.0, |all, k| all * (degree.0 + k) as f64 / k as f64).round();
        let terms = positive("terms")?.map_or(all, |terms| all.min(terms.into()));
        if terms * (count * (n.0 + degree.0)) as f64 > MOST_RANDOM_WORK {
            let fault = Fault::needs_but(
                "a system that fits in memory",
                format_args!("it would have {:.1e} terms", terms * count as f64),
            );
            return Err(fault.help("the option terms makes it sparse"));
        }
        let mut random = Mt::new(seed.or(call.option("seed")?).unwrap_or(1));
        let equations =
            (0..count).map(|_| random_equation(&mut random, n.0, degree.0, terms as usize, height));
        system(call, &numbered(call, "x", 1..=n.0), equations)
    }
}

/// Terms, each a coefficient and the positions of its factors among the variables.
type Equation = Vec<(i64, Vec<usize>)>;

fn numbered(call: &Call, letter: &str, numbers: impl Iterator<Item = usize>) -> Vec<Var> {
    numbers.map(|i| call.named(&format!("{letter}{i}"))).collect()
}

fn system(call: &Call, vars: &[Var], equations: impl Iterator<Item = Equation>) -> Result<Value> {
    let term =
        |(c, factors): (i64, Vec<usize>)| (exponents(vars.len(), &factors), Integer::small(c));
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
    vars.push(call.named("c"));
    let product = vec![(1, (0..n).collect()), (-1, vec![n; if homogeneous { n } else { 0 }])];
    system(call, &vars, [product].into_iter().chain((1..n).rev().map(|k| cyclic_sum(n, k))))
}

fn katsura_system(call: &Call, n: usize, homogeneous: bool) -> Result<Value> {
    // The original meets the names in this order, which decides how they print.
    numbered(call, "u", [0].into_iter().chain((1..=n).rev()));
    let mut vars = numbered(call, "u", 0..=n);
    vars.push(call.named("t"));
    let t = || homogeneous.then_some(n + 1).into_iter();
    let (range, u) = (-(n as isize)..=n as isize, isize::unsigned_abs);
    let linear = range.clone().map(|i| (1, vec![u(i)])).chain([(-1, t().collect())]).collect();
    let quadratic = |k: usize| {
        let products = range.clone().map(|i| [u(i), u(k as isize - i)]).filter(|pair| pair[1] <= n);
        products.map(|pair| (1, pair.to_vec())).chain([(-1, t().chain([k]).collect())]).collect()
    };
    system(call, &vars, [linear].into_iter().chain((0..n).rev().map(quadratic)))
}

fn exponents(nvars: usize, factors: &[usize]) -> Vec<u32> {
    let mut exponents = vec![0; nvars];
    factors.iter().for_each(|&factor| exponents[factor] += 1);
    exponents
}

/// The sum of the products of `k` neighbours on a circle of `n` variables.
fn cyclic_sum(n: usize, k: usize) -> Equation {
    (0..n).map(|i| (1, (i..i + k).map(|j| j % n).collect())).collect()
}

/// The last variable multiplies the products, or with `reduced` the constant.
fn eco_system(call: &Call, n: usize, reduced: bool) -> Result<Value> {
    let last = n - 1;
    let times_last =
        |factors: &[usize], wanted: bool| [factors, &[last][..usize::from(wanted)]].concat();
    let equation = |k: usize| {
        let products = (0..last - k).map(|i| (1, times_last(&[i, i + k], !reduced)));
        products
            .chain([(1, times_last(&[k - 1], !reduced)), (-(k as i64), times_last(&[], reduced))])
            .collect()
    };
    let sum = (0..last).map(|i| (1, vec![i])).chain([(1, vec![])]).collect();
    system(call, &numbered(call, "x", 1..=n), (1..n).map(equation).chain([sum]))
}

/// The principal minors of size `k` add up to that symmetric function of the eigenvalues. A minor of
/// `B` is a product over runs of neighbours: one of length `l` gives `l+1`, or `(l+n)/n` at the end.
fn henrion_equation(n: usize, k: usize) -> Poly<Integer> {
    let minor = |rows: Vec<usize>| {
        let runs = rows.chunk_by(|a, b| a + 1 == *b);
        let factors = runs.map(|run| run.len() + if run.contains(&(n - 1)) { n } else { 1 });
        let scale = if rows.contains(&(n - 1)) { 1 } else { n };
        (exponents(n + 1, &rows), Integer::from(scale * factors.product::<usize>()))
    };
    let mut symmetric = vec![Integer::ZERO; k + 1];
    symmetric[0] = Integer::from(n);
    for (i, j) in (1..=n).cartesian_product((0..k).rev()) {
        symmetric[j + 1] = &symmetric[j + 1] + &symmetric[j] * Integer::from(4 * i * i - 1);
    }
    let terms = (0..n).combinations(k).map(minor).chain([(vec![0; n + 1], -&symmetric[k])]);
    Poly::from_terms(n + 1, terms, &Integers).primitive_part()
}

/// So many distinct terms with non-zero coefficients, of which one has the full degree.
fn random_equation(
    random: &mut Mt,
    n: usize,
    degree: usize,
    terms: usize,
    height: u32,
) -> Equation {
    let mut below = |bound: usize| (random.next_u64() % bound as u64) as usize;
    // A monomial is a choice of `degree` places among `degree + n - 1`, or one more for the factor 1.
    // Floyd's sampling makes all equally likely.
    let mut monomials = BTreeSet::new();
    while monomials.len() < terms {
        let (places, mut chosen) =
            (degree + n - usize::from(monomials.is_empty()), BTreeSet::new());
        for last in places - degree..places {
            if !chosen.insert(below(last + 1)) {
                chosen.insert(last);
            }
        }
        let factors = chosen.into_iter().enumerate().map(|(before, place)| place - before);
        monomials.insert(factors.filter(|&variable| variable < n).collect_vec());
    }
    let mut coefficient = || (below(height as usize) as i64 + 1) * [1, -1][below(2)];
    monomials.into_iter().map(|factors| (coefficient(), factors)).collect()
}
