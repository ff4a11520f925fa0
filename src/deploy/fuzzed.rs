//! What must hold of any kit and any message. Each function panics where it does not.

use super::kit::container::checksum;
use super::kit::header::KitHeader;
use super::messages::ends::{Lengths, Responder, Sender};
use super::plant::lines;
use super::server::datagrams::DatagramServer;
use super::transport::channel::{HANDSHAKE_BYTES, read_handshake};
use super::transport::datagram::{DatagramCipher, datagram_lengths, request_in};
use super::{PlantKit, ServerKit};
use crate::lwe::{Exchange, SessionId, Stream};
use crate::party::RequestId;
use std::sync::LazyLock;

const CONNECTION: [u8; 32] = [1; 32];
/// A step with more words would take so long that a fuzzer would try few.
const MOST_WORDS_STEPPED: usize = 4096;

/// A file is refused, or is written back as it was and can run a step.
pub fn kit(bytes: &[u8]) {
    // No fuzzer would find the checksum, so the bytes are also tried with it put right.
    let contents = &bytes[..bytes.len().saturating_sub(32)];
    for file in [bytes, &[contents, &checksum(contents)].concat()] {
        if let Ok(kit) = PlantKit::from_bytes(file) {
            let mut written = Vec::new();
            assert!(kit.write(&mut written).is_ok());
            assert!(PlantKit::from_bytes(&written).is_ok_and(|again| again.interface == kit.interface));
            plant_step(&kit, bytes);
        }
        if let Ok(kit) = ServerKit::from_bytes(file) {
            let mut written = Vec::new();
            assert!(kit.write(&mut written).is_ok() && written == file);
            server_step(&kit, bytes);
        }
    }
}

/// A stranger's greeting or datagram is refused, and so is a short reply that no server computed. Nothing else that is
/// sent as a request, a reply or a line does harm.
pub fn message(bytes: &[u8]) {
    macro_rules! kit {
        ($folder:literal) => {
            PlantKit::from_bytes(include_bytes!(concat!("../../tests/data/", $folder, "/plant.key")))
                .ok()
                .zip(ServerKit::from_bytes(include_bytes!(concat!("../../tests/data/", $folder, "/server.gain"))).ok())
                .expect("a released kit opens")
        };
    }
    static KITS: LazyLock<[(PlantKit, ServerKit); 4]> =
        LazyLock::new(|| [kit!("kit-1/lwe"), kit!("kit-1/ring"), kit!("kit-2/lwe"), kit!("kit-2/ring")]);
    for (plant, server) in KITS.iter() {
        assert!(read_handshake(&server.header, &bytes[..bytes.len().min(HANDSHAKE_BYTES)]).is_err());
        server_step(server, bytes);
        datagram_step(server, bytes);
        let is_applied = plant_step(plant, bytes);
        assert!(!is_applied || plant.header.exchange() == Exchange::Full);
    }
    let _ = lines::parse(bytes, &mut Vec::new());
}

/// `None` for a kit that is too large to try.
fn lengths(header: &KitHeader) -> Option<Lengths> {
    let is_small = header.scheme.n * header.shape.entries() <= MOST_WORDS_STEPPED;
    is_small.then(|| Lengths::plain(&header.scheme, header.shape, header.exchange()))
}

/// `bytes` over and over, up to this length.
fn repeated(bytes: &[u8], length: usize) -> Vec<u8> {
    bytes.iter().copied().cycle().chain(std::iter::repeat(0)).take(length).collect()
}

fn server_step(kit: &ServerKit, bytes: &[u8]) {
    let Some(lengths) = lengths(&kit.header) else { return };
    let opening = repeated(bytes, Responder::opening_length(kit.header.exchange()));
    let mut responder = Responder::new(kit, CONNECTION, &opening).expect("any opening of the right length is one");
    responder.answer(&repeated(bytes, lengths.request), &mut vec![0; lengths.reply]);
    responder.prepare();
}

fn datagram_step(kit: &ServerKit, bytes: &[u8]) {
    let Some((mut server, lengths)) = DatagramServer::new(kit).zip(lengths(&kit.header)) else { return };
    let mut datagram = repeated(bytes, datagram_lengths(lengths).request);
    assert!(server.answer(&mut bytes.to_vec()).is_none() && server.answer(&mut datagram.clone()).is_none());

    // No fuzzer would find the key either, so the bytes are also sealed with it.
    let step = bytes.first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes) >> 8);
    let id = RequestId { session: SessionId(bytes.last_chunk().copied().unwrap_or_default()), step };
    request_in(&mut datagram).copy_from_slice(&repeated(bytes, lengths.request));
    let cipher = DatagramCipher::new(&kit.header);
    cipher.seal_request(id, &mut datagram);
    if server.answer(&mut datagram).is_some() {
        assert!(cipher.open_reply(id, &mut server.reply).is_some());
    }
}

/// Whether the reply was applied.
fn plant_step(kit: &PlantKit, bytes: &[u8]) -> bool {
    let Some(lengths) = lengths(&kit.header) else { return false };
    let mut plant_side = kit.plant_side();
    let mut sender = Sender::new(kit, CONNECTION, &mut Stream::new(CONNECTION, 0));
    let is_read = plant_side.read(&vec![1.0; kit.interface.readings()]).is_ok();
    sender.write_request(&mut plant_side, &mut vec![0; lengths.request]);
    let is_opened = sender.read_reply(&mut plant_side, &repeated(bytes, lengths.reply)).is_ok();
    let is_applied = is_read && is_opened && plant_side.apply().is_ok();
    assert!(plant_side.chain.inputs().iter().all(|input| input.is_finite()));
    sender.prepare(&mut plant_side);
    is_applied
}
