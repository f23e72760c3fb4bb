//! The switches of `dp_gr_flags`.

use crate::builtins::language::switches::ignored;
use crate::builtins::prelude::*;
use crate::groebner::{Algorithm, Strategy};
use crate::route::{Checks, Method};

/// The flags that are always listed.
const LISTED: &str = "Print PrintShort NoSugar Top NoRA NoGC NoMC";
/// One more that works here, and those that only tune the original's engine.
const HARMLESS: &str =
    "MaxDeg NoCriB NoGCD Reverse Multiple DP_Multiple Stat ShowMag Demand Dist InterReduce OXCheck";

/// Names and values in turn.
pub struct Flags(Vec<Value>);

builtin! {
    topic "Computing bases";

    /// Sets and returns how much the basis functions report: 0 nothing, 1 each round, 2 in brief.
    #[example("dp_gr_print();" => "0")]
    fn dp_gr_print(call, level: Option<usize>) -> Result<i64> {
        if let Some(level) = level {
            Flags::set(call, "Print", (level == 1 || level > 2).into());
            Flags::set(call, "PrintShort", (level == 2).into());
        }
        let flags = Flags::of(call);
        Ok(if flags.is_on("Print") { 1 } else { 2 * i64::from(flags.is_on("PrintShort")) })
    }

    /// Sets switches from a list of names and values, and returns all as such a list.
    ///
    /// `Print` and `PrintShort` are the levels of `dp_gr_print`. `NoSugar` selects pairs by degree,
    /// `Top` reduces only heads, and `NoRA` skips the final reduction. `NoGC` and `NoMC` omit a
    /// trace's check of the S-pairs and of the generators. `MaxDeg`, unless it is 0, stops Buchberger's
    /// algorithm and F4 after the pairs of that degree. Other names are kept, without effect.
    #[example("dp_gr_flags([\"NoSugar\",1]);" => "[Print,0,PrintShort,0,NoSugar,1,Top,0,NoRA,0,NoGC,0,NoMC,0]")]
    fn dp_gr_flags(call, settings: Option<Vec<Value>>) -> Result<Vec<Value>> {
        let (pairs, []) = settings.as_deref().unwrap_or_default().as_chunks() else {
            return Err(Fault::needs_but("names and values in turn", "the last name has no value").argument(0));
        };
        let known = || LISTED.split(' ').chain(HARMLESS.split(' '));
        let mut names = Vec::new();
        for [name, value] in pairs {
            let name = name.as_var().map_or_else(|| String::from_value(name, 0), |_| Ok(name.abbreviated())).map_err(|f| f.argument(0))?;
            if name == "MaxDeg" {
                usize::from_value(value, 0).map_err(|fault| fault.argument(0))?;
            } else if !value.is_zero() && !known().contains(name.as_str()) {
                call.warn(ignored("flag", &name, known()))?;
            }
            names.push(name);
        }
        names.iter().zip(pairs).for_each(|(name, pair)| Flags::set(call, name, pair[1].clone()));
        Ok(Flags::of(call).0)
    }
}

impl Flags {
    pub fn of(call: &Call) -> Self {
        let unset = || LISTED.split(' ').flat_map(|name| [name.into(), Value::ZERO]).collect();
        Self(call.algebra.settings.held("dp_gr_flags").items().unwrap_or_else(unset))
    }

    fn place(&self, name: &str) -> Option<usize> {
        let is_named =
            |known: &Value| matches!(known, Value::String(known) if **known == name.as_bytes());
        self.0.iter().step_by(2).position(is_named).map(|index| 2 * index + 1)
    }

    fn set(call: &mut Call, name: &str, value: Value) {
        let mut flags = Self::of(call);
        match flags.place(name) {
            Some(place) => flags.0[place] = value,
            None => flags.0.extend([name.into(), value]),
        }
        call.algebra.settings.set("dp_gr_flags", flags.0.into());
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.place(name).is_some_and(|place| !self.0[place].is_zero())
    }

    pub fn prints(&self) -> bool {
        self.is_on("Print") || self.is_on("PrintShort")
    }

    pub fn max_degree(&self) -> Option<u64> {
        usize::from_value(&self.0[self.place("MaxDeg")?], 0)
            .ok()
            .filter(|&degree| degree > 0)
            .map(|degree| degree as u64)
    }
}

/// The algorithm as the switches have it.
pub fn switched(call: &Call, algorithm: Algorithm) -> Method {
    let flags = Flags::of(call);
    let checks = Checks { pairs: !flags.is_on("NoGC"), generators: !flags.is_on("NoMC") };
    let (sugar, tails, reduced) =
        (!flags.is_on("NoSugar"), !flags.is_on("Top"), !flags.is_on("NoRA"));
    Method {
        checks,
        reduced,
        ..Method::named(Strategy { sugar, tails, ..Strategy::new(algorithm) })
    }
}
