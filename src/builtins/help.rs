//! Help on functions.

use super::prelude::*;
use crate::interpreter::manual::Manual;

builtin! {
    topic "Help";

    /// Describes a function or a topic. Without an argument, lists the topics.
    ///
    /// At the prompt, `?name` does the same.
    #[example("def twice(X) \"Doubles X.\" { return 2*X; } help(twice)$" => "twice(X)\n  Doubles X.")]
    #[see_also(apropos)]
    fn help(call, subject: Option<Value>) -> Result<()> {
        let manual = Manual::of(call);
        let text = match subject {
            None => manual.overview(),
            Some(subject) => {
                let name = subject.as_var().map_or_else(|| call.argument(0), |var| Ok(var.name().to_owned()))?;
                manual.page(&name).ok_or_else(|| call.unknown_function(&name).argument(0))?
            }
        };
        call.write(text.as_bytes())
    }

    /// Lists the functions whose name or description holds all the `words`, in any case.
    #[example("apropos(\"mersenne twister\")$" => "random  The next 32-bit number of a Mersenne Twister, restarted from `seed` if that is given.")]
    fn apropos(call, words: String) -> Result<()> {
        let text = Manual::of(call).search(&words);
        call.write(text.as_bytes())
    }
}
