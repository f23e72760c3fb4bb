//! What the picture builtins share: ranges, legends, and where a picture goes.

use std::path::Path;

use crate::builtins::language::whole_file;
use crate::builtins::prelude::*;
use crate::interpreter::{OptionGroup, Rich};
use crate::picture::{Extent, Medium, Notation, Picture, shortened};
use crate::value::TermLayout;

pub const OUTPUT: OptionGroup = &[
    (
        "file",
        "writes to this file instead of printing: PNG if its name ends in .png, and otherwise SVG",
    ),
    ("title", "a line of text above the picture"),
];
pub const LEGEND: OptionGroup = &[("legend", "a list with a name for each curve; 0 for no legend")];

/// The most characters of a formula in a legend.
const LEGEND_WIDTH: usize = 44;
/// Formats that a name may promise, and that are not written.
const OTHER_FORMATS: &[&str] =
    &["jpg", "jpeg", "gif", "bmp", "tif", "tiff", "webp", "pdf", "eps", "ps"];

/// `[x,a,b]`, or a variable alone.
pub struct Range {
    pub var: Var,
    pub ends: Option<[f64; 2]>,
    /// The position of the range among the arguments.
    pub position: usize,
}

/// The argument at `position`, if there is one.
pub fn range(call: &Call, position: usize) -> Result<Option<Range>> {
    let Some(value) = call.arguments.get(position) else { return Ok(None) };
    if let Some(var) = value.as_var() {
        return Ok(Some(Range { var, ends: None, position }));
    }
    let end = |end| call.algebra.approximate(end, None).ok()?.as_number()?.to_double();
    let items = value.items().unwrap_or_default();
    let range = <&[Value; 3]>::try_from(&items[..]).ok();
    let range = range.and_then(|[var, low, high]| Some((var.as_var()?, end(low)?, end(high)?)));
    let wanted = "a range [x,a,b] with a < b";
    let (var, low, high) = range.ok_or_else(|| Fault::needs(wanted, value).argument(position))?;
    let problem = match high - low {
        ..=0.0 => "is empty",
        span if !span.is_finite() => "is too wide to draw",
        span if span < 1e-13 * low.abs() || span < 1e-300 => "is too narrow to draw",
        _ => return Ok(Some(Range { var, ends: Some([low, high]), position })),
    };
    Err(Fault::needs_but(wanted, format_args!("{} {problem}", value.abbreviated()))
        .argument(position))
}

/// The two variables of a picture, and their ranges.
pub struct Plane {
    pub vars: [Var; 2],
    pub extents: [Extent; 2],
}

impl Plane {
    /// From the ranges at `position` and after it. For one that is missing, the first of `others`
    /// that is still free stands in.
    pub fn new(call: &Call, position: usize, others: &[Var]) -> Result<Self> {
        Self::with_ranges(
            call,
            [range(call, position)?, range(call, position + 1)?].into_iter().flatten().collect(),
            others,
        )
    }

    /// As [`Self::new`], from at most two ranges.
    pub fn with_ranges(call: &Call, mut ranges: Vec<Range>, others: &[Var]) -> Result<Self> {
        if let Some((_, second)) = ranges.iter().tuple_windows().find(|(x, y)| x.var == y.var) {
            let fault = Fault::needs_but("two different variables", "both ranges have the same");
            return Err(fault.argument(second.position));
        }
        let usual = ["x", "y"].map(|name| call.named(name));
        for var in others.iter().chain(&usual) {
            if ranges.iter().all(|range| range.var != *var) {
                ranges.push(Range { var: var.clone(), ends: None, position: 0 });
            }
        }
        let extents = [0, 1].map(|k| Extent { name: name(&ranges[k].var), range: ranges[k].ends });
        Ok(Self { vars: [0, 1].map(|k| ranges[k].var.clone()), extents })
    }

    /// The plane of exactly these variables, in this sequence, whichever of them have ranges.
    pub fn of(call: &Call, position: usize, vars: &[Var; 2]) -> Result<Self> {
        let mut plane = Self::new(call, position, vars)?;
        if let Some(stranger) = plane.vars.iter().position(|var| !vars.contains(var)) {
            let wanted = format!("a range for {} or {}", name(&vars[0]), name(&vars[1]));
            return Err(Fault::needs(&wanted, &call.arguments[position + stranger])
                .argument(position + stranger));
        }
        if plane.vars != *vars {
            plane.vars.reverse();
            plane.extents.reverse();
        }
        Ok(plane)
    }
}

pub fn name(var: &Var) -> String {
    Value::from(var.clone()).abbreviated()
}

/// The argument at `position`, which must list two variables.
pub fn two_variables(call: &Call, position: usize) -> Result<[Var; 2]> {
    let VarList(vars) = call.argument(position)?;
    vars.try_into()
        .map_err(|_| Fault::needs("two variables", &call.arguments[position]).argument(position))
}

/// Formulas are typeset in a file and for a reader. What a script prints stays plain.
pub fn notation(call: &Call) -> Notation {
    if call.is_read() || call.options.get("file").is_some() {
        Notation::Typeset
    } else {
        Notation::Plain
    }
}

/// The printed form of `value`, cut to fit in a legend.
pub fn brief(call: &Call, value: &Value) -> Result<String> {
    let text = match notation(call) {
        Notation::Plain => call.algebra.text(value)?,
        notation => notation.formula(&call.algebra.text_in(Some(&TermLayout::default()), value)?),
    };
    Ok(shortened(&text, LEGEND_WIDTH))
}

/// The names that the option `legend` gives to `items`. Without it, the members of a list are
/// named by their formulas.
pub fn legend(call: &Call, items: &[Value]) -> Result<Vec<String>> {
    let names = match call.option::<Value>("legend")? {
        Some(Value::Int(0)) => return Ok(Vec::new()),
        None if call.arguments[0].items().is_none() => return Ok(Vec::new()),
        None | Some(Value::Int(1)) => return items.iter().map(|f| brief(call, f)).collect(),
        Some(names) => names.items().unwrap_or_else(|| vec![names]),
    };
    if names.len() != items.len() {
        let problem = format!("got {} for {}", names.len(), items.len());
        return Err(Fault::needs_but("one name for each curve in the option legend", problem));
    }
    names.iter().map(|name| call.algebra.text(name)).collect()
}

/// Prints the picture, or saves it as the option `file` says.
pub fn deliver(call: &mut Call, picture: &dyn Picture) -> Result<()> {
    let title = call.option::<String>("title")?;
    let Some(name) = call.option::<String>("file")? else {
        let text =
            picture.render(Medium::Text { coloured: call.has_colour() }, title.as_deref())?;
        if call.is_rich() {
            let svg = String::from_utf8_lossy(&picture.render(Medium::Svg, title.as_deref())?)
                .into_owned();
            return call.present(&text, Rich::Svg(svg));
        }
        return call.write(&text);
    };
    let extension =
        Path::new(&name).extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if OTHER_FORMATS.contains(&extension.as_str()) {
        return Err(Fault::needs_but(
            "a file name that ends in .svg or .png",
            format_args!("got {name}"),
        ));
    }
    let bytes = picture
        .render(if extension == "png" { Medium::Png } else { Medium::Svg }, title.as_deref())?;
    whole_file::write(&name, &bytes, &**call.console())
}
