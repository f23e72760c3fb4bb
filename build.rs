//! The binary embeds `lib/` and `examples/`, so it is built again when a file there comes or goes.

fn main() {
    println!("cargo::rerun-if-changed=lib");
    println!("cargo::rerun-if-changed=examples");
}
