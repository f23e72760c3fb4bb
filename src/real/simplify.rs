//! Cheap simplification of a formula by what is known around each of its parts ([DS97]).
//!
//! Within a conjunction the other parts hold, and within a disjunction they fail. Known signs bound the polynomials that
//! differ only in their constant, and the terms of any other. A known linear or univariate equation rewrites its last
//! variable, so it never brings a later one into an atom.

use itertools::Itertools;

use super::workspace::{Factor, Factored, Workspace, variables_of};
use crate::arith::{Integer, Integers};
use crate::error::Result;
use crate::factor::pseudo_remainder;
use crate::logic::Signs;

/// What may be assumed.
#[derive(Clone, Default)]
pub struct Knowledge {
    facts: Vec<(Factor, Signs)>,
    /// Disjunctions, of which only a cylindrical decomposition makes use.
    clauses: Vec<Factored>,
}

impl Knowledge {
    /// With those conjuncts of `formula` that hold no quantifier.
    pub fn and(&self, formula: &Factored) -> Self {
        let mut known = self.clone();
        for part in formula.conjuncts() {
            match part {
                Factored::Atom(f, signs) => known.facts.push((f.clone(), *signs)),
                _ if !part.has_quantifier() => known.clauses.push(part.clone()),
                _ => {}
            }
        }
        known
    }

    /// All that is known in terms of these variables alone.
    pub fn about(&self, variables: &[usize]) -> Factored {
        let facts = self.facts.iter().map(|(f, signs)| Factored::atom(f.clone(), *signs));
        Factored::and(
            facts
                .chain(self.clauses.iter().cloned())
                .filter(|part| variables_of([part]).iter().all(|v| variables.contains(v))),
        )
    }

    /// The signs that `f` can have.
    pub fn signs(&self, f: &Factor) -> Signs {
        let mut possible = Signs::ANY;
        let mut of_variables = vec![Signs::ANY; f.variables.len()];
        for (other, signs) in &self.facts {
            if other.has_shape_of(f) {
                possible = possible & signs.plus(f.offset.cmp(&other.offset).into());
            }
            if let [v] = other.variables[..] {
                if other.total_degree == 1
                    && let Ok(place) = f.variables.binary_search(&v)
                {
                    of_variables[place] = of_variables[place]
                        & signs.plus(Integer::ZERO.cmp(other.offset.numer()).into());
                } else if *signs == Signs::ZERO && f.variables == other.variables && f != other {
                    possible = possible & Signs::NONZERO;
                }
            }
        }
        let mut sum = Signs::ZERO;
        for (monomial, c) in f.poly.terms() {
            let powers =
                f.variables.iter().zip(&of_variables).map(|(&v, signs)| signs.power(monomial[v]));
            sum = sum.plus(powers.fold(c.cmp(&Integer::ZERO).into(), Signs::times));
            if sum == Signs::ANY {
                break;
            }
        }
        possible & sum
    }

    /// An equation that rewrites `f`, and the variable whose degree it lowers.
    fn rule_for(&self, f: &Factor) -> Option<(&Factor, usize)> {
        let rules = self.facts.iter().filter(|(g, signs)| {
            *signs == Signs::ZERO && (g.total_degree == 1 || g.variables.len() == 1)
        });
        rules
            .map(|(g, _)| (g, g.variables[g.variables.len() - 1]))
            .find(|(g, v)| f.degrees[*v] >= g.degrees[*v])
    }
}

impl Workspace {
    /// A formula that is equivalent wherever all that is `known` holds.
    pub fn simplified(&self, formula: &Factored, known: &Knowledge) -> Result<Factored> {
        self.simplify(
            formula,
            true,
            &mut Knowledge { facts: known.facts.clone(), clauses: Vec::new() },
        )
    }

    /// The signs that `f` can have, by its factors.
    pub fn possible_signs(&self, f: &crate::poly::Generator, known: &Knowledge) -> Result<Signs> {
        let mut possible = Signs::NONE;
        for sign in [Signs::NEGATIVE, Signs::ZERO, Signs::POSITIVE] {
            if self.simplified(&self.atom(f, sign)?, known)?.truth() != Some(false) {
                possible = possible | sign;
            }
        }
        Ok(possible)
    }

    /// An atom within a conjunction keeps the fewest signs, and one within a disjunction the most, unless it can be an equation.
    fn simplify(
        &self,
        formula: &Factored,
        in_conjunction: bool,
        known: &mut Knowledge,
    ) -> Result<Factored> {
        match formula {
            Factored::Atom(f, signs) => {
                self.spend(150 + 12 * known.facts.len() as u64)?;
                let possible = known.signs(f);
                if let Some(truth) = possible.decides(*signs) {
                    return Ok(Factored::constant(truth));
                } else if let Some((rule, v)) = known.rule_for(f) {
                    let lead = rule.poly.leading_coefficient_in(v);
                    let divisor = if lead.coefficients()[0].is_negative() {
                        rule.poly.neg(&Integers)
                    } else {
                        rule.poly.clone()
                    };
                    let rewritten = self
                        .atom(&pseudo_remainder(&f.poly, &divisor, v, &Integers, self)?, *signs)?;
                    return self.simplify(&rewritten, in_conjunction, known);
                }
                let (fewest, most) = (*signs & possible, *signs | !possible);
                Ok(Factored::Atom(
                    f.clone(),
                    if in_conjunction || fewest == Signs::ZERO { fewest } else { most },
                ))
            }
            Factored::Quantified(quantifier, variables, body) => {
                let body = self.simplify(body, in_conjunction, known)?;
                let occurring = variables_of([&body]);
                Ok(body.quantified(
                    *quantifier,
                    variables.iter().filter(|v| occurring.contains(v)).copied().collect(),
                ))
            }
            _ => {
                let (outer, is_conjunction) =
                    (known.facts.len(), matches!(formula, Factored::And(_)));
                let mut formula = formula.clone();
                loop {
                    let (next, is_settled) = self.sweep(&formula, is_conjunction, known)?;
                    known.facts.truncate(outer);
                    if is_settled || next.truth().is_some() {
                        return with_common_parts_outside(&next).map_or(Ok(next), |shorter| {
                            self.simplify(&shorter, in_conjunction, known)
                        });
                    }
                    formula = next;
                }
            }
        }
    }

    /// Simplifies each part of a conjunction or disjunction by the atoms among the others. It tells whether no new atom arose.
    fn sweep(
        &self,
        formula: &Factored,
        is_conjunction: bool,
        known: &mut Knowledge,
    ) -> Result<(Factored, bool)> {
        let flat = |formula| {
            if is_conjunction { Factored::conjuncts(formula) } else { Factored::disjuncts(formula) }
        };
        let assumed = |signs: Signs| if is_conjunction { signs } else { !signs };
        let (outer, decided) = (known.facts.len(), Ok((Factored::constant(!is_conjunction), true)));
        let atoms = flat(formula)
            .iter()
            .filter_map(Factored::as_atom)
            .map(|(f, signs)| (f.clone(), assumed(signs)))
            .sorted();
        known.facts.extend(
            atoms.coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1 & b.1)) } else { Err((a, b)) }),
        );
        let (mut parts, mut is_settled) = (Vec::new(), true);
        for place in (outer..known.facts.len()).rev() {
            let (f, signs) = known.facts.remove(place);
            match self.simplify(
                &Factored::atom(f.clone(), assumed(signs)),
                is_conjunction,
                known,
            )? {
                Factored::Atom(g, signs) => {
                    is_settled &= g == f;
                    known.facts.insert(place, (g, assumed(signs)));
                }
                part if part.truth() == Some(!is_conjunction) => return decided,
                part => {
                    is_settled &= part.truth().is_some();
                    parts.push(part);
                }
            }
        }
        for part in flat(formula).iter().filter(|part| part.as_atom().is_none()) {
            // The parts of a rewritten atom are left to the next sweep.
            let part =
                if is_settled { self.simplify(part, is_conjunction, known)? } else { part.clone() };
            if part.truth() == Some(!is_conjunction) {
                return decided;
            }
            let own = if is_conjunction { part.conjuncts() } else { part.disjuncts() };
            is_settled &= own.iter().all(|inner| inner.as_atom().is_none());
            parts.push(part);
        }
        parts.sort();
        parts.dedup();
        let atoms = known.facts[outer..]
            .iter()
            .map(|(f, signs)| Factored::atom(f.clone(), assumed(*signs)));
        Ok((Factored::joined(is_conjunction, atoms.chain(parts)), is_settled))
    }
}

/// Takes out of a disjunction the conjuncts that all its parts share, and likewise out of a conjunction. A part that
/// another absorbs is dropped. None if there is nothing to do.
fn with_common_parts_outside(formula: &Factored) -> Option<Factored> {
    let is_conjunction = matches!(formula, Factored::And(_));
    if formula.parts().len() < 2 {
        return None;
    }
    let mut members = formula
        .parts()
        .iter()
        .map(|part| if is_conjunction { part.disjuncts() } else { part.conjuncts() })
        .collect_vec();
    let count = members.len();
    for index in (0..count).rev().filter(|_| count < 200) {
        let own = members[index];
        if own.len() > 1
            && members.iter().any(|other| {
                other.len() < own.len() && other.iter().all(|member| own.contains(member))
            })
        {
            members.remove(index);
        }
    }
    let common = members[0]
        .iter()
        .filter(|member| members[1..].iter().all(|other| other.contains(member)))
        .cloned()
        .collect_vec();
    if common.is_empty() && members.len() == count {
        return None;
    }
    let rests = members.iter().map(|own| {
        Factored::joined(
            !is_conjunction,
            own.iter().filter(|member| !common.contains(member)).cloned(),
        )
    });
    let rest = Factored::joined(is_conjunction, rests);
    Some(Factored::joined(!is_conjunction, common.iter().cloned().chain([rest])))
}
