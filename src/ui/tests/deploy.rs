//! The Deploy page, against a server on the loopback.

use super::*;
use crate::deploy::{Listeners, ServerKit, serve};

impl Window {
    /// A trial runs on a clock of its own, which `settle` does not wait for.
    #[track_caller]
    fn expect_soon(&mut self, text: &str) {
        for _ in 0..1000 {
            self.0.step();
            if self.shows(text) {
                return;
            }
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        self.expect(text);
    }
}

#[test]
fn the_plant_side_in_c_is_written_once_the_keys_allow_it() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::on(Page::Deploy);
    window.click("Write it anyway, for study only");
    window.click("Add the plant side in C");
    window.expect("plant side in C uses UDP");
    window.edit(|project| project.encryption.keys = crate::lwe::KeyMode::Translate);
    window.expect("kB of flash");
    window.click("Write the kit…");
    window.enter("Path", folder.path().to_str().unwrap());
    window.expect("Wrote");
    assert!(folder.path().join("c/cipherloop_kit.c").is_file());
}

#[test]
fn a_kit_is_written_and_tried_and_its_link_is_cut_and_restored() {
    let folder = tempfile::tempdir().unwrap();
    let kit = folder.path().join("kit");
    let mut window = Window::on(Page::Deploy);
    window.expect("a real loop needs 128 bits");
    window.click("Write the kit…");
    assert!(window.studio().dialog.is_none(), "a teaching size needs consent");
    window.click("Write it anyway, for study only");
    window.click("Write the kit…");
    window.enter("Path", kit.to_str().unwrap());
    window.expect("Wrote");

    let server = ServerKit::open(&kit.join("server.gain")).unwrap();
    let listeners = Listeners::bind("127.0.0.1:0").unwrap();
    let address = listeners.address.to_string();
    std::thread::spawn(move || serve(server, listeners, drop));
    window.pick("Server", "Connect to");
    window.enter("Address", &address);
    window.enter("Its kit's key", kit.join("server.gain").to_str().unwrap());
    window.click("Try it");
    window.expect_soon("its plant.key is needed here");

    window.enter("Its kit's key", kit.join("plant.key").to_str().unwrap());
    window.enter("Deadline (s)", "10");
    window.click("Try it");
    window.expect_soon("The loop is closed");
    window.click("Cut the link");
    window.expect_soon("it has been cut");
    window.click("Restore the link");
    window.expect_soon("The loop is closed");
    window.click("Stop");
    window.expect_soon("The trial was stopped");
    window.expect("Median round trip");

    window.pick("Transport", "UDP");
    window.click("Try it");
    window.expect_soon("UDP is not available");
}
