//! System files: polynomial systems in msolve's format.

use std::path::Path;

use crate::builtins::language::whole_file;
use crate::builtins::prelude::*;
use crate::interpreter::read_source;
use crate::value::{name_length, plain_sum};

builtin! {
    topic "Systems of equations", External;

    /// Reads `[F,V,p]` from a file in msolve's format.
    ///
    /// The first line lists the variables, the second holds the characteristic, and the polynomials
    /// or equations follow, separated by commas. Decimals are read as exact fractions.
    #[example("write_system(\"a.ms\", [x^2-y, y/2], [x,y], 0)$ read_system(\"a.ms\");" => "[[x^2-y,1/2*y],[x,y],0]")]
    #[option(parameters = "the list of names that may occur though the first line lacks them; 1 allows any")]
    #[see_also(write_system)]
    fn read_system(call, name: String) -> Result<Vec<Value>> {
        let file = read_source(Path::new(&name)).map_err(|fault| fault.argument(0))?;
        let allows_any = matches!(call.options.get("parameters"), Some(Value::Int(1)));
        let listed = if allows_any { None } else { call.option::<VarList>("parameters")? };
        let is_parameter = |name: &str| allows_any || listed.iter().any(|vars| vars.iter().any(|var| var.name() == name));
        let system = call.read_system(&file, &is_parameter)?;
        Ok(vec![system.polynomials.into(), system.vars.into(), system.characteristic.into()])
    }

    /// Writes a system in msolve's format, and returns 1. Modulo a prime, coefficients are reduced.
    ///
    /// An old file is replaced whole or not at all. What msolve would misread is warned of: parameters, an exponent
    /// of 2^16 or more, and a prime of 2^31 or more.
    #[example("write_system(\"b.ms\", [x-1/2], [x], 7)$ read_system(\"b.ms\");" => "[[x+3],[x],7]")]
    fn write_system(call, name: String, polynomials: Polys, vars: VarList, p: Characteristic) -> Result<bool> {
        let ring = CallRing::modulo(&p, call, &vars, &[&polynomials], Accepts { parameters: true, ..Accepts::RATIONAL })?;
        let all = [&vars, ring.parameters()].concat();
        if let Some(var) = all.iter().find(|var| var.arguments().is_some() || name_length(var.name()) != var.name().len()) {
            return Err(Fault::needs("indeterminates with plain names", &var.clone().into()));
        } else if vars.is_empty() {
            return Err(Fault::needs("at least one variable", &call.arguments[2]).argument(2));
        } else if !ring.parameters().is_empty() {
            let names = ring.parameters().iter().map(Var::name).join(", ");
            let warning = Fault::new(format!("msolve has no parameters, and will misread {names}"));
            call.warn(warning.help("list them among the variables, or substitute numbers for them").argument(2))?;
        }
        if p.bits() > 31 {
            call.warn(Fault::new("msolve takes primes below 2^31, and will misread this one").argument(3))?;
        }
        let exact = ring.import_exact(&polynomials)?;
        if let Some(exponent @ 0x1_0000..) = exact.iter().flat_map(|f| f.numerator.degrees()).max() {
            call.warn(Fault::new(format!("msolve takes exponents below 2^16, and will misread {exponent}")).argument(1))?;
        }
        let text = |f: crate::poly::Scaled| plain_sum(Terms::Rational(f.numerator, f.denominator).iter(), &all);
        let body = exact.into_iter().map(text).join(",\n");
        let text = format!("{}\n{}\n{body}\n", vars.iter().map(Var::name).join(","), p.0);
        whole_file::write(&name, text, &**call.console()).map(|()| true).map_err(|fault| fault.argument(0))
    }
}
