//! On Windows, gives the program its icon and version, and as much stack as it has on other systems.

use std::env;

/// Windows gives the main thread a megabyte, which a deeply nested script could use up.
const STACK_BYTES: u32 = 8 << 20;

fn main() {
    println!("cargo::rerun-if-changed=assets/icon.ico");
    if !env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "windows") {
        return;
    }
    let is_msvc = env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|environment| environment == "msvc");
    let flag = if is_msvc { "/STACK:" } else { "-Wl,--stack," };
    println!("cargo::rustc-link-arg-bins={flag}{STACK_BYTES}");

    let mut resource = winresource::WindowsResource::new();
    resource.set_icon("assets/icon.ico").set("ProductName", "Cipherloop").set("FileDescription", "Cipherloop");
    if let Err(error) = resource.compile() {
        println!("cargo::warning=the program will have no icon, since the resource compiler failed: {error}");
    }
}
