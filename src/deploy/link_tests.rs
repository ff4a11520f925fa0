//! The short exchange over both transports, against servers that the tests control.

use super::kit::container::checksum;
use super::plant::connector::ConnectError;
use super::server::datagrams::DatagramServer;
use super::tests::{accept, blueprint, connect, files, one_connection};
use super::transport::datagram::DatagramCipher;
use super::*;
use crate::lwe::KeyMode;
use crate::party::Hold;
use crate::testing::{assert_close, rng};
use chacha20poly1305::{AeadInOut, KeyInit, XChaCha20Poly1305};
use std::collections::HashSet;
use std::net::{TcpListener, UdpSocket};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

/// Long enough for a busy computer. Only a step that is meant to be held waits for it.
const DEADLINE: f64 = 1.0;

/// A UDP server. `deliver` sees each reply and its number, and lists the datagrams to send in its place. The receiver
/// gets every request.
fn udp_server(
    kit: &ServerKit,
    mut deliver: impl FnMut(usize, Vec<u8>) -> Vec<Vec<u8>> + Send + 'static,
) -> (String, Receiver<Vec<u8>>) {
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    socket.set_read_timeout(Some(Duration::from_secs(20))).unwrap();
    let address = socket.local_addr().unwrap().to_string();
    let mut server = DatagramServer::new(kit).unwrap();
    let (seen, requests) = mpsc::channel();
    thread::spawn(move || {
        let mut incoming = [0; 2000];
        for number in 0..100 {
            let Ok((length, peer)) = socket.recv_from(&mut incoming) else { return };
            let _ = seen.send(incoming[..length].to_vec());
            server.answer(&mut incoming[..length]).unwrap();
            for datagram in deliver(number, server.reply.clone()) {
                socket.send_to(&datagram, peer).unwrap();
            }
        }
    });
    (address, requests)
}

fn connect_udp(kit: &PlantKit, address: &str) -> PlantLoop {
    let mut plant = PlantLoop::connect(kit, address, Transport::Udp).unwrap();
    plant.set_deadline(DEADLINE);
    plant
}

#[test]
fn a_server_whose_file_has_one_wrong_bit_gets_no_reply_applied() {
    let kit = Kit::draw(&blueprint(KeyMode::Translate), &mut rng(1));
    let [_, gain] = files(&kit);
    // The lowest bit of a word in the rows, and one in the row for the check. Each meets the lowest digit of a mask.
    for place in [148 + 8 * 24, gain.len() - 32 - 16 * 8] {
        let mut contents = gain[..gain.len() - 32].to_vec();
        contents[place] ^= 1;
        let lying = ServerKit::from_bytes(&[&contents[..], &checksum(&contents)].concat()).unwrap();
        let (over_udp, _) = udp_server(&lying, |_, reply| vec![reply]);
        let (over_tcp, _) = one_connection(lying, |_, _| {});
        for mut plant in [connect(&kit.plant, &over_tcp), connect_udp(&kit.plant, &over_udp)] {
            // One digit in 256 is zero, and the reply is then right.
            let refused = (0..20).filter(|_| plant.step(&[1.0, 0.0]) == Err(Hold::WrongReply)).count();
            assert!(refused >= 15 && plant.statistics().refused == refused as u64, "{refused}");
        }
    }
}

#[test]
fn over_tcp_a_late_reply_costs_one_step() {
    for keys in KeyMode::ALL {
        let kit = Kit::draw(&blueprint(keys), &mut rng(2));
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap().to_string();
        // The first reply is kept back until the second request has come.
        thread::spawn(move || {
            let mut server = accept(&listener, &kit.server);
            let replies = [server.answer().unwrap(), server.answer().unwrap()];
            for reply in replies {
                server.channel.send(&reply, None).unwrap();
            }
        });
        let mut plant = connect(&kit.plant, &address);
        plant.set_deadline(0.05);
        assert_eq!(plant.step(&[5.0, 0.0]), Err(Hold::Late));
        plant.prepare();
        plant.set_deadline(10.0);
        assert!(plant.step(&[1.0, 0.5]).is_ok());
        assert_close(plant.inputs()[0], -1.5, 1e-5);
    }
}

#[test]
fn over_udp_a_request_is_sent_three_times_unchanged_and_other_replies_are_ignored() {
    let kit = Kit::draw(&blueprint(KeyMode::Translate), &mut rng(3));
    let mut lost = Vec::new();
    // After the request at the start, five replies are lost: all three of one step's, and two of the next.
    let (address, requests) = udp_server(&kit.server, move |number, reply| {
        if (1..=5).contains(&number) {
            lost.push(reply);
            return Vec::new();
        }
        let mut damaged = reply.clone();
        damaged[30] ^= 1;
        lost.first().cloned().into_iter().chain([damaged, vec![0; 3], reply]).collect()
    });
    let mut plant = connect_udp(&kit.plant, &address);
    assert_eq!(plant.step(&[5.0, 0.0]), Err(Hold::Late));
    assert!(plant.step(&[1.0, 0.5]).is_ok());
    assert_close(plant.inputs()[0], -1.5, 1e-5);
    let requests: Vec<_> = requests.try_iter().collect();
    assert_eq!(requests.chunk_by(|a, b| a == b).map(<[_]>::len).collect::<Vec<_>>(), [1, 3, 3]);
}

#[test]
fn no_two_requests_share_a_nonce_across_restarts_and_held_steps() {
    let kit = Kit::draw(&blueprint(KeyMode::Static), &mut rng(4));
    let (address, requests) = udp_server(&kit.server, |_, reply| vec![reply]);
    for _ in 0..2 {
        let mut plant = connect_udp(&kit.plant, &address);
        for readings in [[0.0, 0.0], [f64::NAN, 0.0], [0.0, 0.0]] {
            plant.prepare();
            plant.prepare();
            assert_eq!(plant.step(&readings).is_ok(), !readings[0].is_nan());
        }
    }
    let cipher = DatagramCipher::new(&kit.plant.header);
    let requests: HashSet<_> = requests.try_iter().collect();
    let nonces: HashSet<_> = requests.iter().map(|request| &request[..24]).collect();
    // All the signals are zero, so bodies with the same masks would differ by the noise alone, in their low byte.
    let high_bytes = |request: &Vec<u8>| cipher.open_request(&mut request.clone()).unwrap().1[3..8].to_vec();
    let bodies: HashSet<_> = requests.iter().map(high_bytes).collect();
    assert_eq!([requests.len(), nonces.len(), bodies.len()], [8; 3]);
}

#[test]
fn a_datagram_gets_the_same_reply_from_any_server_and_a_changed_one_gets_none() {
    let kit = Kit::draw(&blueprint(KeyMode::Translate), &mut rng(5));
    let (address, requests) = udp_server(&kit.server, |_, reply| vec![reply]);
    connect_udp(&kit.plant, &address);
    let request = requests.recv().unwrap();
    let reply_to = |datagram: &[u8]| {
        let mut server = DatagramServer::new(&kit.server).unwrap();
        server.answer(&mut datagram.to_vec()).map(|_| server.reply)
    };
    let reply = reply_to(&request).unwrap();
    assert_eq!((request.len(), reply.len()), (24 + 3 * 8 + 16, 3 * 16 + 16));
    assert_eq!(reply_to(&request), Some(reply.clone()));
    // The reply's nonce is the request's, with the other direction.
    let mut nonce: [u8; 24] = *request.first_chunk().unwrap();
    assert_eq!(nonce[16..], [0; 8]);
    nonce[16] = 1;
    let cipher = XChaCha20Poly1305::new((&*kit.server.header.datagram_key()).into());
    let (message, tag) = reply.split_last_chunk::<16>().unwrap();
    assert!(cipher.decrypt_inout_detached(&nonce.into(), &[], (&mut message.to_vec()[..]).into(), tag.into()).is_ok());
    for place in 0..request.len() {
        let mut changed = request.clone();
        changed[place] ^= 1;
        assert!(reply_to(&changed).is_none() && reply_to(&request[..place]).is_none());
    }

    assert!(reply_to(&reply).is_none() && reply_to(&[&nonce[..], &reply].concat()).is_none());
}

#[test]
fn udp_is_refused_with_the_reason_where_a_message_does_not_fit() {
    let mut tall = blueprint(KeyMode::Translate);
    tall.encoded_gain = vec![vec![1, 2, 3]; 74];
    tall.interface.units.results = vec![1.0; 74];
    for (blueprint, reason) in [(tall, "takes 1216 bytes"), (blueprint(KeyMode::Update), "Update keys")] {
        let kit = Kit::draw(&blueprint, &mut rng(6));
        let refusal = PlantLoop::connect(&kit.plant, "127.0.0.1:9", Transport::Udp).err().unwrap();
        assert!(matches!(refusal, ConnectError::NoDatagrams(_)) && refusal.to_string().contains(reason), "{refusal}");
    }
}
