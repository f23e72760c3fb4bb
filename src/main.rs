//! The `rasir` command.

fn main() -> std::process::ExitCode {
    rasir::run_command_line()
}
