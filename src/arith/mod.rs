//! Numbers: integers, rationals, prime fields, and the passage between them.

mod bundle;
mod combinatorial;
mod content;
mod crt;
mod elliptic;
mod fixed_point;
pub mod fraction;
mod integer;
mod integer_ops;
mod kernels;
pub mod lanes;
mod long_field;
#[cfg(target_arch = "x86_64")]
mod long_product;
mod reconstruction;
mod row_ring;

mod ntt;
mod prime_factors;
mod prime_field;
mod primes;
mod product_sum;
mod reciprocal;
mod ring;
mod spectrum;
mod wide_field;

pub use bundle::{BUNDLE, Bundle, Bundled};
pub use combinatorial::{binomial, factorial};
pub use content::{common_denominator, divide_by_content, guess_content, make_primitive};
pub use crt::CrtBasis;
pub use elliptic::EllipticCurve;
pub use fixed_point::FixedPoint;
pub use integer::Integer;
pub use kernels::{DenseRing, divides, karatsuba};
pub use long_field::LongField;
pub use prime_factors::{prime_factors, small_factors, test_prime};
pub use prime_field::{BigPrimeField, PrimeField};
pub use primes::{check_prime, is_prime, is_prime_word, jacobi, next_prime, primes_below};
pub use product_sum::{ProductSum, Words};
pub use reciprocal::Reciprocal;
pub use reconstruction::{fraction_below, fraction_with_margin};
pub use ring::{FieldOps, Integers, Rationals, RingOps, power_by_squaring};
pub use row_ring::{LaneSet, RowRing};
pub use spectrum::Spectra;
pub use wide_field::{WIDE_LANES, WideFactor, WideField, WideLine};

/// A fraction in lowest terms with a positive denominator.
pub type Rational = num_rational::Ratio<Integer>;
