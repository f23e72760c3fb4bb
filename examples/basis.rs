//! Parses a system, computes its Gröbner basis and prints it: `cargo run --example basis`.

use rasir::{Error, Order, Session};

fn main() -> Result<(), Error> {
    let system = ["x^2+y^2+z^2-1", "x*y-z", "x-y^2"];
    for polynomial in Session::new().groebner_basis(&system, &["x", "y", "z"], 0, Order::Lex)? {
        println!("{polynomial}");
    }
    Ok(())
}
