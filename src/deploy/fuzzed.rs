//! What must hold of any kit and any message. Each function panics where it does not.

use super::kit::container::checksum;
use super::kit::halves::KitHeader;
use super::plant::lines;
use super::transport::channel::{HANDSHAKE_BYTES, read_handshake};
use super::transport::messages::Messages;
use super::{PlantKit, ServerKit};
use crate::party::FreshDraws;
use rand::SeedableRng;
use rand_chacha::ChaCha20Rng;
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

/// A stranger's greeting is refused. A request, a reply or a line is refused, or is read back as it was sent.
pub fn message(bytes: &[u8]) {
    static KITS: LazyLock<Vec<(PlantKit, ServerKit)>> = LazyLock::new(|| {
        let files: [(&[u8], &[u8]); 2] = [
            (
                include_bytes!("../../tests/data/kit-1/lwe/plant.key"),
                include_bytes!("../../tests/data/kit-1/lwe/server.gain"),
            ),
            (
                include_bytes!("../../tests/data/kit-1/ring/plant.key"),
                include_bytes!("../../tests/data/kit-1/ring/server.gain"),
            ),
        ];
        let open = |(key, gain)| PlantKit::from_bytes(key).ok().zip(ServerKit::from_bytes(gain).ok());
        files.into_iter().map(|files| open(files).expect("the kits of format 1 open")).collect()
    });
    for (plant, server) in KITS.iter() {
        assert!(read_handshake(&server.header, &bytes[..bytes.len().min(HANDSHAKE_BYTES)]).is_err());
        server_step(server, bytes);
        plant_step(plant, bytes);
    }
    let _ = lines::parse(bytes, &mut Vec::new());
}

/// Both messages, filled with `bytes` over and over. `None` for a kit that is too large to try.
fn received(header: &KitHeader, bytes: &[u8]) -> Option<Messages> {
    if header.scheme.n * header.shape.entries() > MOST_WORDS_STEPPED {
        return None;
    }
    let mut messages = Messages::new(&header.scheme, header.shape);
    for buffer in [&mut messages.request_bytes, &mut messages.reply_bytes] {
        for (place, byte) in buffer.iter_mut().zip(bytes.iter().cycle()) {
            *place = *byte;
        }
    }
    Some(messages)
}

fn server_step(kit: &ServerKit, request: &[u8]) {
    let Some(mut messages) = received(&kit.header, request) else { return };
    if messages.unpack_request().is_ok() {
        let mut server = kit.server(CONNECTION);
        server.multiply(&messages.request, &mut messages.reply);
        server.follow_key();
        messages.pack_reply();
        assert!(messages.unpack_reply().is_ok(), "the server's own reply is not below q");
    }
}

fn plant_step(kit: &PlantKit, reply: &[u8]) {
    let Some(mut messages) = received(&kit.header, reply) else { return };
    let mut plant_side = kit.plant_side();
    if let Some(schedule) = kit.header.schedule(CONNECTION) {
        plant_side.follow(schedule);
    }
    let mut draws = FreshDraws::new(&kit.header.scheme, &mut ChaCha20Rng::from_seed(CONNECTION));
    let (seed, mut randomness) = draws.next_request();
    let is_read = plant_side.read(&vec![1.0; kit.interface.readings()]).is_ok();
    plant_side.encrypt(&mut randomness, &mut messages.request);
    let sent = messages.request.clone();
    messages.pack_request(seed);
    assert!(messages.unpack_request().is_ok() && messages.request == sent);
    if messages.unpack_reply().is_ok() {
        let heard = messages.reply_bytes.clone();
        messages.pack_reply();
        assert_eq!(messages.reply_bytes, heard);
        plant_side.decrypt(&messages.reply);
        if is_read && plant_side.apply().is_ok() {
            assert!(plant_side.chain.inputs().iter().all(|input| input.is_finite()));
        }
        plant_side.shift_key();
    }
}
