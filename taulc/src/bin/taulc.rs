//! The TAUL command line. `taulc help` lists the commands.

fn main() -> std::process::ExitCode {
    taulc::main()
}
