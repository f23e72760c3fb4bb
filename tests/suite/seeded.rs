//! The settings of all property tests, in the library and in this suite.

use proptest::test_runner::{Config, RngSeed};

/// So many cases, which are the same on every run. `RASIR_SEED` and `RASIR_CASES` ask for others.
pub fn seeded(cases: u32) -> Config {
    let number = |name| {
        let text = std::env::var(name).ok()?;
        Some(text.parse::<u32>().unwrap_or_else(|_| panic!("{name} is no natural number")))
    };
    Config {
        cases: number("RASIR_CASES").unwrap_or(cases),
        rng_seed: RngSeed::Fixed(number("RASIR_SEED").unwrap_or(1965).into()),
        failure_persistence: None,
        ..Config::default()
    }
}
