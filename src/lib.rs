//! A computer algebra system for polynomial systems, with the scripting language of Risa/Asir.

mod arith;
mod builtins;
mod cli;
mod context;
mod error;
mod factor;
mod groebner;
mod interpreter;
mod poly;
mod syntax;

#[doc(hidden)]
pub use cli::run_command_line;

/// Settings for a property test that tries the same cases on every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1965);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..<_>::default() }
}
