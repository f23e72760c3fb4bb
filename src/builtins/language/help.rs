//! Help on functions.

use crate::builtins::prelude::*;
use crate::interpreter::listing::listing;
use crate::interpreter::manual::Manual;

builtin! {
    topic "Help";

    /// Describes a function, a topic or a chapter. Without an argument, lists the chapters.
    ///
    /// At the prompt, `?name` does the same.
    #[example("def twice(X) \"Doubles X.\" { return 2*X; } help(twice)$" => "twice(X)\n  Doubles X.")]
    #[see_also(apropos)]
    fn help(call, subject: Option<Value>) -> Result<()> {
        let manual = Manual::of(call);
        let text = match subject {
            None => manual.overview(),
            Some(subject) => {
                let name = name_of(call, &subject)?;
                manual.page(&name).ok_or_else(|| call.unknown_function(&name).argument(0))?
            }
        };
        call.write(text.as_bytes())
    }

    /// Prints the code of a function of the library or of the session, ready to be copied and changed.
    ///
    /// No `load` is needed. At the prompt, `??name` does the same. The name of a library file prints all of it.
    #[example("def twice(X) { return 2*X; } source(\"twice\")$" => "def twice(X) { return 2*X; }")]
    #[see_also(help)]
    fn source(call, function: Value) -> Result<()> {
        let name = name_of(call, &function)?;
        let Some(code) = listing(call, &name) else {
            if !call.is_builtin(&name) {
                return Err(call.unknown_function(&name).argument(0));
            }
            let fault = Fault::needs_but(
                "a function that is written as a script",
                format_args!("{name} is built in"),
            );
            return Err(fault
                .help("help(\"textbook\") lists the algorithms that are there to be read")
                .argument(0));
        };
        let code = if call.has_colour() { call.console().highlighted(&code) } else { code };
        call.write(code.as_bytes())
    }

    /// Lists the functions whose name or description holds all the `words`, in any case.
    #[example("apropos(\"mersenne twister\")$" => "random  The next 32-bit number of a Mersenne Twister, restarted from `seed` if\n        that is given.")]
    fn apropos(call, words: String) -> Result<()> {
        let text = Manual::of(call).search(&words);
        call.write(text.as_bytes())
    }
}

/// The first argument, which is a string or a bare name.
fn name_of(call: &Call, subject: &Value) -> Result<String> {
    subject.as_var().map_or_else(|| call.argument(0), |var| Ok(var.name().to_owned()))
}
