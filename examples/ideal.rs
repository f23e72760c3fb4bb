//! Solves a system with the typed interface, and gives up after ten seconds: `cargo run --example ideal`.

use std::time::Duration;

use rasir::{Control, Error, Order, Ring, SolveOptions};

fn main() -> Result<(), Error> {
    let ideal = Ring::new(&["x", "y", "z"])?.ideal(["x^2+y^2+z^2-1", "x*y-z", "x-y^2"])?;
    let control = Control::new().with_progress(|line| eprintln!("{line}"));
    let alarm = control.clone();
    std::thread::spawn(move || {
        std::thread::sleep(Duration::from_secs(10));
        alarm.cancel();
    });
    control.watch(|| {
        println!("{:?}", ideal.groebner_basis_for(Order::Lex)?);
        for point in ideal.solve(&SolveOptions::new().real(true))? {
            println!("{:?}", point.iter().map(|value| value.to_f64()[0]).collect::<Vec<_>>());
        }
        Ok(())
    })
}
