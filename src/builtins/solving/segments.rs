//! Lists of segments `[E,N,value]` as script values: their table of cases.

use crate::bridge::ScriptSegment;
use crate::builtins::prelude::*;

impl ScriptSegment {
    /// One line for each condition, factored in characteristic `p`.
    pub fn conditions(&self, call: &Call, p: &Integer) -> Result<Vec<String>> {
        let ring = CallRing::of_all(p, call, &[], &[&self.zero, &self.nonzero], Accepts::ALL)?;
        let factored = |side| -> Result<Vec<Vec<String>>> {
            let texts = |condition| {
                ring.scalars
                    .factors(condition, call.context())?
                    .into_iter()
                    .map(|(f, _)| call.cell(None, &ring.export(f)))
                    .collect()
            };
            ring.import(side)?.iter().filter(|c| !c.is_zero()).map(texts).collect()
        };
        let equations = factored(&self.zero)?;
        let mut lines = equations.iter().map(|f| format!("{} = 0", product(f))).collect_vec();
        let mut alternatives = factored(&self.nonzero)?;
        let Some(mut common) = alternatives.first().cloned() else {
            return Ok(vec!["never".into()]);
        };
        common.retain(|factor| alternatives.iter().all(|factors| factors.contains(factor)));
        lines.extend(common.iter().map(|factor| format!("{factor} != 0")));
        alternatives.iter_mut().for_each(|factors| factors.retain(|f| !common.contains(f)));
        if alternatives.iter().all(|factors| !factors.is_empty()) {
            let each = alternatives.iter().map(|factors| format!("{} != 0", product(factors)));
            lines.extend(
                each.enumerate()
                    .map(|(i, line)| if i == 0 { line } else { format!("  or {line}") }),
            );
        }
        Ok(if lines.is_empty() { vec!["always".into()] } else { lines })
    }

    /// One line for each member of a basis. Anything else, such as weights, takes one line.
    pub fn results(&self, call: &Call) -> Result<Vec<String>> {
        let layout = self.provenance.as_ref().map(|known| crate::value::TermLayout {
            vars: known.vars.clone(),
            order: known.order.clone(),
        });
        match self.value.items() {
            Some(items) if items.iter().any(|item| item.as_number().is_none()) => {
                items.iter().map(|item| call.cell(layout.as_ref(), item)).collect()
            }
            _ => Ok(vec![call.algebra.text(&self.value)?]),
        }
    }
}

fn product(factors: &[String]) -> String {
    let bracketed = |f: &String| if f.contains(['+', '-']) { format!("({f})") } else { f.clone() };
    match factors {
        [] => "1".into(),
        [only] => only.clone(),
        _ => factors.iter().map(bracketed).join("*"),
    }
}

/// The segments as a table with a block of lines for each.
pub fn table(call: &Call, segments: &[ScriptSegment], p: &Integer) -> Result<String> {
    let case = |segment: &ScriptSegment| Ok([segment.conditions(call, p)?, segment.results(call)?]);
    segments
        .iter()
        .map(case)
        .collect::<Result<_>>()
        .map(|cases| crate::value::case_table(cases, call.is_read()))
}
