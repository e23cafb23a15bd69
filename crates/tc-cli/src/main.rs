//! The `thincount` binary.

fn main() -> std::process::ExitCode {
    tc_cli::main(std::env::args_os().collect()).into()
}
