//! What the shape of a system gives before any basis is computed.
//!
//! Linear equations are solved and put into the others. A square system branches on the factors of an equation;
//! with more equations than unknowns, most branches would be empty and one basis is cheaper. What is left may be a
//! univariate representation as it stands; otherwise it goes to `binomial`, or to `representation`.

use itertools::Itertools;

use super::representation::representations;
use super::{Solution, binomial};
use crate::arith::{Integer, Integers, RingOps, make_primitive};
use crate::error::{Error, Result};
use crate::groebner::quotient::{MAX_DIMENSION, UnivariateForm};
use crate::ideal::Ideals;
use crate::poly::{Generator, Poly, Univariates};

/// From so many linear equations on, all are solved first. Fewer only are if that makes no equation longer.
const MANY_LINEAR: usize = 8;

/// The work that the attempt to factor one equation may take.
const FACTORING_BUDGET: u64 = 5_000_000;

/// The most solutions that the branches may have together.
const MAX_SOLUTIONS: usize = 100_000;

/// A part of the solutions. All polynomials are in the variables of the whole system.
#[derive(Clone)]
struct Subsystem {
    /// Echelon forms of linear equations. The heads of each are absent from the later ones and from `equations`.
    solved: Vec<Vec<Generator>>,
    equations: Vec<Generator>,
    /// The equations that need not be factored again.
    irreducible: Vec<Generator>,
    /// The zeros of these belong to earlier branches.
    avoided: Vec<Generator>,
}

/// The solutions of equations that have finitely many complex ones, or the real ones of these.
pub fn solutions(ring: Ideals, equations: &[Generator], only_real: bool) -> Result<Vec<Solution>> {
    let (solved, irreducible, avoided) = Default::default();
    let mut waiting =
        vec![Subsystem { solved, equations: ring.non_zero(equations), irreducible, avoided }];
    let (mut found, mut has_branched) = (Vec::new(), false);
    while let Some(mut branch) = waiting.pop() {
        ring.context.check()?;
        if !branch.solve_linear(ring)? {
            continue;
        }
        let free = branch.free_variables(ring.nvars());
        let rest = branch.equations.iter().map(|f| f.select(&free)).collect_vec();
        let (smaller, is_square) = (&ring.resized(free.len()), rest.len() == free.len());
        let forms = if is_square && let Some(form) = in_shape(&rest, ring.of(smaller))? {
            vec![form]
        } else if is_square && let Some(form) = binomial::representation(&rest, ring.context)? {
            vec![form]
        } else if is_square
            && rest.len() > 1
            && let Some(branches) = branch.by_factors(ring)?
        {
            waiting.extend(branches.into_iter().rev());
            has_branched = true;
            continue;
        } else {
            match representations(ring.of(smaller), &rest, only_real) {
                Err(Error::InfinitelyManySolutions { .. }) if has_branched => {
                    let dimension = ring.ideal(equations)?.dimension()?.unwrap_or(0);
                    return Err(Error::InfinitelyManySolutions { dimension });
                }
                forms => forms?,
            }
        };
        for form in forms {
            let form = branch.completed(form, &free, ring.nvars());
            let points = Solution::all_of(form, only_real, ring.context)?;
            for conjugates in points.chunk_by(Solution::is_conjugate_to) {
                let vanishes = |f| conjugates[0].satisfies(std::slice::from_ref(f), ring.context);
                if !branch
                    .avoided
                    .iter()
                    .map(vanishes)
                    .process_results(|mut all| all.contains(&true))?
                {
                    found.extend_from_slice(conjugates);
                }
            }
        }
        if found.len() > MAX_SOLUTIONS {
            return Err(Error::TooManySolutions { limit: MAX_SOLUTIONS });
        }
    }
    Ok(found)
}

/// The representation of a square system, if one equation is in one variable, and each other gives a variable of its
/// own as a polynomial in that one.
fn in_shape(equations: &[Generator], ring: Ideals) -> Result<Option<UnivariateForm>> {
    let Ok(first) = equations.iter().filter(|f| f.variables().len() == 1).exactly_one() else {
        return Ok(None);
    };
    let t = first.variables()[0];
    let defined = |f: &Generator| {
        let v = f.variables().into_iter().filter(|&v| v != t).exactly_one().ok()?;
        (f.degree(v) == 1 && f.coefficient_of(v, 1).is_constant()).then_some(v)
    };
    let definitions = equations
        .iter()
        .filter_map(|f| Some((defined(f)?, f)))
        .unique_by(|pair| pair.0)
        .collect_vec();
    if definitions.len() + 1 < equations.len()
        || equations.iter().any(|f| f.degree(t) as usize > MAX_DIMENSION)
    {
        return Ok(None);
    }
    let (dense, context) = (Univariates(&Integers), ring.context);
    let eliminant = ring.squarefree(first, context)?.to_dense(t, &Integers)?;
    let derivative = dense.derivative(&eliminant);
    // Each vector is a denominator, and then coefficients that go with the monic eliminant.
    let (lead, lower) = (&eliminant[eliminant.len() - 1], &eliminant[..eliminant.len() - 1]);
    let vector = |value: &[Integer], divisor: &Integer| {
        let ([_, mut rest], scale) =
            dense.scaled_div_rem(dense.mul(value, &derivative), &eliminant, context)?;
        rest.resize(lower.len(), Integer::ZERO);
        rest.insert(0, scale * divisor * lead);
        make_primitive(&mut rest);
        Ok::<_, Error>(rest)
    };
    let mut vectors = vec![vector(&dense.variable(), &Integer::ONE)?; equations.len()];
    for (v, f) in definitions {
        let value = f.coefficient_of(v, 0).to_dense(t, &Integers)?;
        vectors[v] = vector(&value, &-&f.coefficient_of(v, 1).coefficients()[0])?;
    }
    vectors.push([std::slice::from_ref(lead), lower].concat());
    Ok(Some(UnivariateForm::of_vectors(&vectors.iter().map(Vec::as_slice).collect_vec())))
}

impl Subsystem {
    /// Solves linear equations for as long as that pays, and says whether they are consistent.
    fn solve_linear(&mut self, ring: Ideals) -> Result<bool> {
        loop {
            let is_linear = |f: &Generator| f.total_degree() <= 1;
            let count = self.equations.iter().filter(|f| is_linear(f)).count();
            let takes_all = count >= MANY_LINEAR || count + 1 >= self.equations.len() && count > 1;
            let is_short = |f: &Generator| f.len() == 1 || f.len() == 2 && f.variables().len() == 1;
            let linear = self
                .equations
                .extract_if(.., |f| is_linear(f) && (takes_all || is_short(f)))
                .collect_vec();
            if linear.is_empty() {
                return Ok(true);
            }
            let ideal = ring.ideal(&linear)?;
            if ideal.is_unit() {
                return Ok(false);
            } else if !self.equations.is_empty() {
                self.equations = ring.non_zero(&ideal.remainders(&self.equations)?);
            }
            self.solved.push(ideal.into_basis());
        }
    }

    fn free_variables(&self, nvars: usize) -> Vec<usize> {
        let heads =
            self.solved.iter().flatten().filter_map(Poly::main_variable).sorted().collect_vec();
        (0..nvars).filter(|v| heads.binary_search(v).is_err()).collect()
    }

    /// A branch for each factor of the shortest equation that is reducible, if one is found.
    fn by_factors(&mut self, ring: Ideals) -> Result<Option<Vec<Self>>> {
        for place in (0..self.equations.len()).sorted_by_key(|&place| self.equations[place].len()) {
            let f = &self.equations[place];
            if f.total_degree() <= 1 || self.irreducible.contains(f) {
                continue;
            }
            let factor = |context: &_| Ideals { context, ..ring }.factors(f);
            let factors = ring.context.within(FACTORING_BUDGET, factor)?;
            let Some(factors) = factors.filter(|factors| !matches!(factors[..], [(_, 1)])) else {
                self.irreducible.push(f.clone());
                continue;
            };
            // Factors in one variable have no common zero.
            let may_meet = f.variables().len() > 1;
            let branch = |k: usize| {
                let mut branch = self.clone();
                branch.equations[place] = factors[k].0.clone();
                branch.irreducible.push(factors[k].0.clone());
                branch
                    .avoided
                    .extend(factors[..k].iter().filter(|_| may_meet).map(|g| g.0.clone()));
                branch
            };
            return Ok(Some((0..factors.len()).map(branch).collect()));
        }
        Ok(None)
    }

    /// The representation in all variables, from one in the `free` ones.
    fn completed(&self, form: UnivariateForm, free: &[usize], nvars: usize) -> UnivariateForm {
        let (ring, mut eliminant) = (Univariates(&Integers), form.eliminant);
        let mut numerators = vec![Vec::new(); nvars];
        free.iter().zip(form.numerators).for_each(|(&v, numerator)| numerators[v] = numerator);
        for stage in self.solved.iter().rev() {
            let common = stage.iter().fold(Integer::ONE, |lcm, g| lcm.lcm(&g.coefficients()[0]));
            let one = ring.derivative(&eliminant);
            let solve = |g: &Generator| {
                let (mut sum, scale) = (ring.zero(), -(&common / &g.coefficients()[0]));
                for (monomial, c) in g.terms().skip(1) {
                    let value =
                        monomial.iter().position(|&e| e > 0).map_or(&one, |v| &numerators[v]);
                    ring.add_scaled(&mut sum, value, &(c * &scale));
                }
                Some((g.main_variable()?, sum))
            };
            let values = stage.iter().filter_map(solve).collect_vec();
            for f in numerators.iter_mut().chain([&mut eliminant]).filter(|_| !common.is_one()) {
                *f = ring.scale(f, &common);
            }
            values.into_iter().for_each(|(v, value)| numerators[v] = value);
        }
        UnivariateForm { eliminant, numerators }
    }
}
