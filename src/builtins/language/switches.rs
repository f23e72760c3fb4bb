//! `ctrl`, and the other settings of a session.

use std::path::PathBuf;

use crate::builtins::prelude::*;
use crate::interpreter::hints;

/// The switches that do something here.
const SWITCHES: &str = "real_digit double_output hex fortran_output outputstyle print_quote bigfloat \
    cputime warnings evalef allow_laurent asir_compatible quiet_mode loadpath";

/// The original's switches that change no result: they tune its memory, debugger, prompt and servers.
const WITHOUT_EFFECT: &str = "adj nez echo verbose prompt no_prompt debug_window no_debug_on_error \
    parallel_gc ox_batch ox_check ox_exchange_mathcap fake_ox_reset oxpari_start oxpari_id \
    plot_by_bigfloat debug_plot show_crossref show_orderspec error_in_timer chrem hideargs";

builtin! {
    topic "Types, control and timing";

    /// Reads a switch, or sets it and returns the new value. Without a name, lists them all.
    ///
    /// `real_digit` is the number of digits of doubles. `double_output` 1 or 2 prints them as `%f` or
    /// `%e`. `hex` 1 or 2 prints integers in base 16 or 2. `fortran_output` 1 prints `**` for `^`.
    /// `outputstyle` 1 prints vectors and matrices as they are typed. `print_quote` 1 prints quoted expressions as
    /// lists, and 2 with all brackets.
    ///
    /// `bigfloat` 1 reads decimals as bigfloats. `evalef` 1 evaluates elementary functions of numbers at once.
    /// `allow_laurent` 1 takes a fraction with a monomial below for a polynomial with negative exponents.
    /// `asir_compatible` 1 gives all code the leniency of packages, and `gentrace` the shape that it has in Risa/Asir.
    ///
    /// `cputime` 1 times each statement. `warnings` 0 silences warnings. `quiet_mode` 1 asks libraries to print no
    /// greeting. `loadpath` is the list of folders that `load` searches first. Other switches are only remembered.
    #[example("ctrl(\"real_digit\", 12)$ 1/7.0;" => "0.142857142857")]
    fn ctrl(call, switch: Option<String>, value: Option<Value>) -> Result<Value> {
        let Some(switch) = switch else {
            let entry = |name: &str| Ok::<_, Fault>(vec![name.into(), switched(call, name, None)?]);
            return SWITCHES.split(' ').map(entry).collect::<Result<Vec<_>>>().map(Value::from);
        };
        switched(call, &switch, value)
    }

    /// Has the function of this name print the value of each statement; without a name, prints as usual again.
    #[example("def show(X) { print([X]); } set_print_function(\"show\")$ 1+1;" => "[2]")]
    fn set_print_function(call, name: Option<String>) -> Result<()> {
        call.print_function = name;
        Ok(())
    }

    /// Has the function of this name called when the program ends, for the `event` `"quit"`.
    ///
    /// Handlers for `"reset"` and `"intr"` are accepted and never called: Ctrl-C simply stops a computation.
    #[example("def bye() { print(\"bye\"); } add_handler(\"quit\", \"bye\")$" => "bye")]
    fn add_handler(call, event: String, name: String) -> Result<()> {
        match event.as_str() {
            "quit" => call.quit_handlers.push(name),
            "reset" | "intr" => {}
            _ => {
                return Err(
                    Fault::needs("\"quit\", \"reset\" or \"intr\"", &call.arguments[0]).argument(0)
                );
            }
        }
        Ok(())
    }

    /// Does nothing, and returns 0.
    ///
    /// In Risa/Asir these tune what `rasir` chooses by itself, or serve its debugger and its menu after Ctrl-C.
    #[example("igcdcntl(3);" => "0")]
    #[alias(set_upkara, set_uptkara, set_upfft, dp_set_kara, register_handler, purge_stdin, delete_uc, debug)]
    fn igcdcntl(_, _ignored: Rest<Value>) -> Result<()> {
        Ok(())
    }
}

fn switched(call: &mut Call, switch: &str, value: Option<Value>) -> Result<Value> {
    let settings = &mut call.interpreter.algebra.settings;
    let truth = |flag: &mut bool| {
        *flag = Option::from_arguments(call.arguments, 1)?.unwrap_or(*flag);
        Ok(Value::from(*flag))
    };
    let number = |setting: &mut usize, most: i64| {
        match value {
            Some(Value::Int(n)) if (0..=most).contains(&n) => *setting = n as usize,
            Some(ref other) => return Err(Fault::needs(&format!("0 to {most}"), other).argument(1)),
            None => {}
        }
        Ok(Value::from(*setting))
    };
    match switch {
        "real_digit" => number(&mut settings.style.real_digit, 1000),
        "double_output" => number(&mut settings.style.double_output, 2),
        "hex" => number(&mut settings.style.hex, 2),
        "fortran_output" => number(&mut settings.style.fortran_output, 1),
        "outputstyle" => number(&mut settings.style.outputstyle, 1),
        "print_quote" => number(&mut settings.style.print_quote, 2),
        "bigfloat" => truth(&mut settings.bigfloat),
        "cputime" => truth(&mut settings.cputime),
        "asir_compatible" => truth(&mut settings.asir_compatible),
        "quiet_mode" => truth(&mut settings.quiet),
        "evalef" => truth(&mut settings.evaluates_functions),
        "allow_laurent" => truth(&mut settings.allows_laurent),
        "warnings" => truth(&mut settings.warns),
        "loadpath" => {
            if let Some(folders) = call.argument::<Option<Vec<String>>>(1)? {
                call.algebra.settings.load_path = folders.into_iter().map(PathBuf::from).collect();
            }
            Ok(Value::list(
                call.algebra.settings.load_path.iter().map(|folder| folder.display().to_string()),
            ))
        }
        _ => {
            if value.as_ref().is_some_and(|value| !value.is_zero())
                && !WITHOUT_EFFECT.split(' ').contains(&switch)
            {
                call.warn(ignored("switch", switch, SWITCHES.split(' ')))?;
            }
            let (settings, name) = (&mut call.algebra.settings, format!("ctrl {switch}"));
            Ok(value.map_or(settings.held(&name), |value| settings.set(&name, value)))
        }
    }
}

/// The warning for a setting, named in the first argument, that is not among the `known` ones.
pub fn ignored<'a>(kind: &str, name: &str, known: impl Iterator<Item = &'a str>) -> Fault {
    let warning = Fault::new(format!("the {kind} {name} has no effect here")).argument(0);
    match hints::nearest(name, known) {
        Some(nearest) => warning.help(format!("did you mean {nearest}?")),
        None => warning,
    }
}
