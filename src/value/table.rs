//! Case distinctions as tables, for a reader.

use itertools::Itertools;

use super::{
    Algebra, Formula, PAGE_WIDTH, Printer, Result, ResultKind, TermLayout, Value, Var, folded,
};
use crate::syntax::tree::Comparison;

/// Longer conditions stick out of their column.
const MAX_COLUMN_WIDTH: usize = 48;

/// A table with a block for each case: the lines of its conditions, and those of its result.
///
/// If it `folds`, long lines are broken to fit a page.
pub fn case_table(mut cases: Vec<[Vec<String>; 2]>, folds: bool) -> String {
    let longest = |cases: &[[Vec<String>; 2]], column: usize| {
        cases
            .iter()
            .flat_map(|case| &case[column])
            .map(|line| line.chars().count())
            .fold(6, usize::max)
    };
    // The label and the two bars take ten columns.
    let room = PAGE_WIDTH - 10;
    for column in (0..2).filter(|_| folds) {
        let other = longest(&cases, 1 - column);
        let width = room
            - if column == 0 { other.clamp(room - MAX_COLUMN_WIDTH, room * 3 / 5) } else { other };
        cases.iter_mut().for_each(|case| {
            case[column] = case[column].iter().flat_map(|line| folded(line, width)).collect()
        });
    }
    let heading = ("case".to_owned(), ["where", "result"].map(|word| vec![word.to_owned()]));
    let blocks = [heading]
        .into_iter()
        .chain(cases.into_iter().enumerate().map(|(index, case)| (index.to_string(), case)))
        .collect_vec();
    let widths = blocks.iter().flat_map(|block| &block.1[0]).map(|line| line.chars().count());
    let width = widths.max().unwrap_or(0).min(MAX_COLUMN_WIDTH);
    let block = |(mut label, [conditions, results]): (String, [Vec<String>; 2])| {
        let rows = conditions.into_iter().zip_longest(results).map(|row| {
            let ((condition, result), label) = (row.or_default(), std::mem::take(&mut label));
            format!("{label:>4} | {condition:width$} | {result}").trim_end().to_owned() + "\n"
        });
        rows.collect::<String>()
    };
    blocks.into_iter().map(block).join(&format!("-----+-{}-+-------\n", "-".repeat(width)))
}

/// What holds in one case of `solve` or `classify`.
pub enum Outcome {
    /// Each solution, as the unknowns that are not free with their values.
    Solutions(Vec<Vec<(Var, Value)>>),
    /// The number of solutions, in words.
    Count(String),
}

impl Outcome {
    /// A negative count is infinite.
    pub fn in_words(count: i64) -> String {
        match count {
            ..0 => "infinitely many solutions".into(),
            0 => "no solution".into(),
            1 => "1 solution".into(),
            _ => format!("{count} solutions"),
        }
    }
}

impl Value {
    /// The cases of `solve` or `classify`, if this is a list of such.
    pub fn as_outcomes(&self) -> Option<Vec<(std::rc::Rc<Formula>, Outcome)>> {
        let outcome = |case: &Value| {
            let unknowns =
                &case.provenance().filter(|known| known.kind == ResultKind::Outcome)?.vars;
            let [formula, result] = <[_; 2]>::try_from(case.items()?).ok()?;
            let bound = |point: &Value| {
                let pairs = unknowns.iter().cloned().zip(point.items().unwrap_or_default());
                pairs.filter(|(unknown, value)| value.as_var().as_ref() != Some(unknown)).collect()
            };
            let outcome = match (&result, result.items()) {
                (Value::Int(count), _) => Outcome::Count(Outcome::in_words(*count)),
                (_, Some(points)) if !points.is_empty() => {
                    Outcome::Solutions(points.iter().map(bound).collect())
                }
                _ => Outcome::Count(Outcome::in_words(0)),
            };
            Some((formula.as_formula()?, outcome))
        };
        let Self::List(cases) = self else { return None };
        cases
            .iter()
            .map(|case| outcome(&case))
            .collect::<Option<Vec<_>>>()
            .filter(|cases| !cases.is_empty())
    }
}

impl Algebra {
    pub fn text(&self, value: &Value) -> Result<String> {
        let mut printer = Printer::new(self.settings.style, &self.context);
        printer.value(value)?;
        Ok(String::from_utf8_lossy(&printer.text).into_owned())
    }

    fn by_terms(&self, value: &Value) -> Result<String> {
        self.text_in(Some(&TermLayout::default()), value)
    }

    /// The table of the cases of `solve` or `classify`; none for any other value.
    pub fn outcome_table(&self, value: &Value) -> Result<Option<String>> {
        let Some(cases) = value.as_outcomes() else { return Ok(None) };
        let solution = |bound: &Vec<(Var, Value)>| -> Result<Vec<String>> {
            let equations: Vec<_> = bound
                .iter()
                .map(|(unknown, value)| {
                    Ok::<_, super::Fault>(format!("{} = {}", unknown.name(), self.by_terms(value)?))
                })
                .try_collect()?;
            Ok(match equations.join(", ") {
                line if line.is_empty() => vec!["anything".into()],
                line if line.len() <= MAX_COLUMN_WIDTH => vec![line],
                _ => equations
                    .iter()
                    .enumerate()
                    .map(|(index, equation)| {
                        format!("{}{equation}", if index > 0 { "  " } else { "" })
                    })
                    .collect(),
            })
        };
        let case = |(formula, outcome): (std::rc::Rc<Formula>, Outcome)| {
            let result = match outcome {
                Outcome::Count(words) => vec![words],
                Outcome::Solutions(points) => {
                    points.iter().map(solution).flatten_ok().try_collect()?
                }
            };
            Ok([self.condition_lines(&formula)?, result])
        };
        cases
            .into_iter()
            .map(case)
            .collect::<Result<_>>()
            .map(|cases| Some(case_table(cases, true)))
    }

    /// A line for each part of a conjunction or disjunction.
    fn condition_lines(&self, formula: &Formula) -> Result<Vec<String>> {
        match formula {
            Formula::And(parts) if !parts.is_empty() => {
                parts.iter().map(|part| self.in_words(part)).collect()
            }
            Formula::Or(parts) if !parts.is_empty() => {
                let lines = parts.iter().enumerate().map(|(index, part)| {
                    Ok(format!("{}{}", if index > 0 { "or " } else { "" }, self.in_words(part)?))
                });
                lines.collect()
            }
            _ => Ok(vec![self.in_words(formula)?]),
        }
    }

    fn in_words(&self, formula: &Formula) -> Result<String> {
        super::stack::check()?;
        let part = |part: &std::rc::Rc<Formula>| {
            self.in_words(part)
                .map(|words| if part.parts().len() > 1 { format!("({words})") } else { words })
        };
        let joined =
            |word| formula.parts().iter().map(part).process_results(|mut parts| parts.join(word));
        match formula {
            Formula::Atom(side, Comparison::Equal) => Ok(format!("{} = 0", self.by_terms(side)?)),
            Formula::Atom(side, test) => Ok(format!("{} {} 0", self.by_terms(side)?, test.sign())),
            Formula::And(parts) if parts.is_empty() => Ok("always".into()),
            Formula::Or(parts) if parts.is_empty() => Ok("never".into()),
            Formula::And(_) => joined(" and "),
            Formula::Or(_) => joined(" or "),
            Formula::Not(inner) => Ok(format!("not {}", part(inner)?)),
            Formula::Linked(..) | Formula::Quantified(..) => {
                self.text(&Value::Formula(formula.map_sides(&mut |side| Ok(side.clone()))?))
            }
        }
    }
}
