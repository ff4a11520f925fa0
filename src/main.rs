fn main() -> std::process::ExitCode {
    cipherloop::main()
}
