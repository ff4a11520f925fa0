//! Whatever happens to the link, the input is held, nothing stale is applied, and the loop comes back.
//!
//! The line "2 0" gives u = −1, "4 0" gives −2, and "6 0" gives −3.

use crate::rig::{Desk, Fault, Plant, Server, Wire};
use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

#[test]
fn a_killed_server_is_held_for_and_found_again() {
    let desk = Desk::with_kit();
    let server = Server::start(&desk.kit());
    let address = server.address.clone();
    let mut plant = Plant::start(&desk.kit(), &address, "10");
    assert_eq!(plant.ask("2 0"), "-1.000 ok");
    drop(server);
    for _ in 0..5 {
        assert_eq!(plant.ask("4 0"), "-1.000 held");
    }
    let _server = Server::at(&desk.kit(), &address);
    assert_eq!(plant.ask_until_changed("6 0", "-1.000 held"), "-3.000 ok");
    let causes = plant.finish();
    assert!(causes.len() == 1 && causes[0].contains("step 1 is held: the link is down"), "{causes:?}");
}

#[test]
fn over_udp_a_new_server_takes_over_at_once() {
    let desk = Desk::with_kit();
    let server = Server::start(&desk.kit());
    let address = server.address.clone();
    let mut plant = Plant::with_flags(&desk.kit(), &address, "2", &["--udp"]);
    assert_eq!(plant.ask("2 0"), "-1.000 ok");
    drop(server);
    assert_eq!(plant.ask("4 0"), "-1.000 held");
    let _server = Server::at(&desk.kit(), &address);
    assert_eq!(plant.ask("6 0"), "-3.000 ok");
}

#[cfg(unix)]
#[test]
fn a_stalled_server_is_held_for_and_its_late_reply_is_thrown_away() {
    let desk = Desk::with_kit();
    let server = Server::start(&desk.kit());
    let signal = |name: &str| {
        let command = format!("kill -{name} {}", server.process.0.id());
        assert!(std::process::Command::new("sh").args(["-c", &command]).status().unwrap().success());
        std::thread::sleep(Duration::from_millis(100));
    };
    let mut plant = Plant::start(&desk.kit(), &server.address, "0.2");
    assert_eq!(plant.ask_until_changed("2 0", "0.000 held"), "-1.000 ok");
    // The first stall is short enough for the connection to be kept, and the second is not.
    for steps in [1, 7] {
        signal("STOP");
        for _ in 0..steps {
            assert_eq!(plant.ask("4 0"), "-1.000 held");
        }
        signal("CONT");
        assert_eq!(plant.ask_until_changed("6 0", "-1.000 held"), "-3.000 ok");
        assert_eq!(plant.ask_until_changed("2 0", "-3.000 held"), "-1.000 ok");
    }
    assert!(plant.finish().iter().all(|cause| cause.contains("missed the deadline")));
}

#[test]
fn no_fault_on_the_wire_is_applied() {
    let desk = Desk::with_kit();
    let server = Server::start(&desk.kit());
    for (fault, deadline, cause) in [
        (Fault::FlipABit, "10", "damaged"),
        (Fault::ReplayTheLast, "10", "replayed"),
        (Fault::CutInTheMiddle, "10", "closed the connection"),
        (Fault::Lose, "0.3", "missed the deadline"),
        (Fault::Delay(Duration::from_millis(800)), "0.3", "missed the deadline"),
    ] {
        let wire = Wire::to(&server);
        let mut plant = Plant::start(&desk.kit(), &wire.address, deadline);
        assert_eq!(plant.ask_until_changed("2 0", "0.000 held"), "-1.000 ok");
        wire.arm(fault);
        assert_eq!(plant.ask("4 0"), "-1.000 held", "{fault:?}");
        assert_eq!(plant.ask_until_changed("6 0", "-1.000 held"), "-3.000 ok", "{fault:?}");
        assert!(plant.finish().last().unwrap().contains(cause), "{fault:?}");
    }
}

#[test]
fn each_bad_line_gets_one_answer() {
    let desk = Desk::with_kit();
    let server = Server::start(&desk.kit());
    let mut plant = Plant::start(&desk.kit(), &server.address, "10");
    assert_eq!(plant.ask("1"), "0.000 held");
    assert_eq!(plant.ask("2, 0"), "-1.000 ok");
    for line in ["", "1 2 3", "nan 0", "1e999 0", "1.7e308 1.7e308", "x y", "1,,2", &"1 ".repeat(100_000)] {
        assert_eq!(plant.ask(line), "-1.000 held");
    }
    assert_eq!(plant.ask("0 8"), "-2.000 ok");
    let causes = plant.finish();
    assert!(causes.len() == 2 && causes[0].ends_with("bad readings: 2 numbers expected, and 1 found"), "{causes:?}");
}

/// All that the server says to these bytes, before it hangs up.
fn answer_to(server: &Server, bytes: &[u8]) -> Vec<u8> {
    let mut stream = TcpStream::connect(&server.address).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(20))).unwrap();
    stream.write_all(bytes).unwrap();
    let mut answer = Vec::new();
    if let Err(error) = stream.read_to_end(&mut answer) {
        assert_eq!(error.kind(), std::io::ErrorKind::ConnectionReset, "the server did not hang up");
    }
    answer
}

#[test]
fn strangers_get_nothing_and_keep_nobody_out() {
    let desk = Desk::with_kit();
    let server = Server::start(&desk.kit());
    let wire = Wire::to(&server);
    let mut plant = Plant::start(&desk.kit(), &wire.address, "10");
    assert_eq!(plant.ask("2 0"), "-1.000 ok");

    // More than the server has places for.
    let _idle: Vec<_> = (0..100).map(|_| TcpStream::connect(&server.address).unwrap()).collect();
    assert_eq!(plant.ask("4 0"), "-2.000 ok");
    assert_eq!(Plant::start(&desk.kit(), &server.address, "10").ask("6 0"), "-3.000 ok");

    assert_eq!(answer_to(&server, &[0xff; 4096]), [0u8; 0]);
    let recording = wire.recording.lock().unwrap().clone();
    assert!(answer_to(&server, &recording).len() <= 48, "a replayed connection gets a greeting at most");
    assert_eq!(answer_to(&server, b"half a greeting"), [0u8; 0]);
    assert_eq!(plant.ask("2 0"), "-1.000 ok");
    assert_eq!(plant.finish(), Vec::<String>::new());
}

#[test]
fn the_plant_side_does_not_start_without_its_own_server() {
    let desk = Desk::with_kit();
    let other = Server::start(&Desk::with_kit().kit());
    // It takes connections and never answers.
    let silent = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let silent_address = silent.local_addr().unwrap().to_string();
    for (address, cause) in
        [(&*other.address, "holds another kit"), (&silent_address, "no server answered"), ("7411", "not an address")]
    {
        let output = desk.run(&format!("plant kit/plant.key --connect {address}"));
        assert_eq!(output.status.code(), Some(2));
        assert!(output.stdout.is_empty() && String::from_utf8_lossy(&output.stderr).contains(cause), "{output:?}");
    }
}

#[test]
fn a_server_can_be_tied_to_the_program_that_started_it() {
    let mut server = Server::start(&Desk::with_kit().kit());
    drop(server.process.0.stdin.take());
    assert_eq!(server.process.0.wait().unwrap().code(), Some(0));
}
