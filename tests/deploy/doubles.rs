//! `plant --listen`, and the client for MATLAB and Octave. The readings 2 and 0 give u = −1.

use crate::rig::{Desk, Process, Server, cipherloop};
use std::net::UdpSocket;
use std::process::Command;
use std::time::Duration;

/// A plant side, and the address that it listens on.
fn listening(desk: &Desk, server: &Server) -> (Process, String) {
    let mut command = cipherloop();
    command.arg("plant").arg(desk.kit().join("plant.key"));
    let mut plant =
        Process::start(command.args(["--connect", &server.address, "--deadline", "10", "--listen", "127.0.0.1:0"]));
    let address = plant.read_line().strip_prefix("listening on ").expect("its first line").trim().to_owned();
    (plant, address)
}

#[test]
fn each_datagram_gets_the_inputs_and_a_flag() {
    let desk = Desk::with_kit();
    let server = Server::start(&desk.kit());
    let (_plant, address) = listening(&desk, &server);
    let rig = UdpSocket::bind("127.0.0.1:0").unwrap();
    rig.set_read_timeout(Some(Duration::from_secs(20))).unwrap();
    let ask = |datagram: &[u8]| {
        rig.send_to(datagram, &address).unwrap();
        let mut answer = [[0; 8]; 3];
        assert_eq!(rig.recv(answer.as_flattened_mut()).unwrap(), 16);
        format!("{:.3} {}", f64::from_le_bytes(answer[0]), f64::from_le_bytes(answer[1]))
    };
    let doubles = |values: &[f64]| values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>();
    assert_eq!(ask(&doubles(&[2.0, 0.0])), "-1.000 1");
    for bad in [vec![], vec![0; 17], doubles(&[4.0]), doubles(&[4.0; 1000]), doubles(&[f64::NAN, 0.0])] {
        assert_eq!(ask(&bad), "-1.000 0");
    }
    assert_eq!(ask(&doubles(&[0.0, 8.0])), "-2.000 1");
}

#[test]
fn an_address_outside_the_loopback_is_refused() {
    let refused = Desk::with_kit().run("plant kit/plant.key --connect 127.0.0.1:9 --listen 0.0.0.0:0");
    assert!(String::from_utf8_lossy(&refused.stderr).contains("must be a loopback address"), "{refused:?}");
    assert_eq!((refused.status.code(), refused.stdout.len()), (Some(2), 0));
}

#[test]
#[ignore = "needs octave, with Java"]
fn octave_drives_a_kit() {
    let desk = Desk::with_kit();
    let server = Server::start(&desk.kit());
    let (_plant, address) = listening(&desk, &server);
    let (_, port) = address.split_once(':').unwrap();
    let silent = UdpSocket::bind("127.0.0.1:0").unwrap();
    let silent_port = silent.local_addr().unwrap().port();
    let script = format!(
        "controller = client({port}, 20);
         for readings = {{[2 0], [NaN; 0], 1, single([0 8])}}
           [u, ok] = controller.step(readings{{1}}); printf('%.3f %d, ', u, ok);
         end
         printf('%.3f, ', controller.step(6, 0));
         nobody = client({silent_port}, 0.1);
         for attempt = 1:2
           try, nobody.step([1 1]); catch failure, printf('%s ', failure.identifier); end
         end"
    );
    let output = Command::new("octave-cli").args(["--eval", &script]).current_dir(desk.kit()).output().unwrap();
    let expected = "-1.000 1, -1.000 0, -1.000 0, -2.000 1, -3.000, cipherloop:silent cipherloop:silent ";
    assert_eq!(String::from_utf8_lossy(&output.stdout), expected, "{output:?}");
}
