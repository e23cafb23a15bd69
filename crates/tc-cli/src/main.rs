//! The `thincount` binary.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod huge_pages;

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[global_allocator]
static ALLOCATOR: huge_pages::HugePages = huge_pages::HugePages;

fn main() -> std::process::ExitCode {
    tc_cli::main(std::env::args_os().collect()).into()
}
