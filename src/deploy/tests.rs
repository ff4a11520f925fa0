use super::kit::container::checksum;
use super::kit::words;
use super::messages::ends::Responder;
use super::plant::lines;
use super::plant::statistics::{RoundTrip, Statistics};
use super::transport::channel::Channel;
use super::transport::socket::Socket;
use super::*;
use crate::design::{Gamma1Law, Gamma1Rule, Units};
use crate::lwe::{KeyMode, Parameters, Scheme};
use crate::party::{Hold, Interface, OnMiss, Reply, Safeguards};
use crate::project::{EXAMPLES, RunInput};
use crate::sim::{ClosedLoop, Probe, Setup};
use crate::testing::{assert_close, rng};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

pub fn connect(kit: &PlantKit, address: &str) -> PlantLoop {
    let mut plant = PlantLoop::connect(kit, address, Transport::Tcp).unwrap();
    plant.set_deadline(10.0);
    plant
}

/// u = −2m + 3z + r and z ← z + m, in units that make Ǩ = [−8 3 2; 4 1 0] with γ₀ = 1.
pub fn blueprint(keys: KeyMode) -> Blueprint {
    let interface = Interface {
        limits: Vec::new(),
        excess: 0,
        sample_time: 0.1,
        measured: 1,
        memory: 1,
        references: 1,
        inputs: 1,
        units: Units { signals: vec![2.0, 0.5, 1.0], results: vec![0.5, 0.5] },
        gamma0: 1.0,
        law: Gamma1Law { level: 1e12, bias: 0.0, ceiling: None },
        row_sum: 13.0,
        error_bound: 1e6,
    };
    let scheme = Parameters { n: 4, log2_t: 61, log2_q: 61, log2_base: 8, ..Parameters::PAPER }.setup().unwrap();
    Blueprint { scheme, keys, encoded_gain: vec![vec![-8, 3, 2], vec![4, 1, 0]], interface }
}

pub fn files(kit: &Kit) -> [Vec<u8>; 2] {
    let [mut key, mut gain] = [Vec::new(), Vec::new()];
    kit.plant.write(&mut key).unwrap();
    kit.server.write(&mut gain).unwrap();
    [key, gain]
}

/// The server's end of one connection.
pub struct Accepted {
    pub channel: Channel,
    responder: Responder,
    lengths: Lengths,
}

pub fn accept(listener: &TcpListener, kit: &ServerKit) -> Accepted {
    let header = &kit.header;
    let socket = Socket::new(Arc::new(listener.accept().unwrap().0)).unwrap();
    let mut channel = Channel::answer(socket, header, None).unwrap();
    let mut opening = vec![0; Responder::opening_length(header.exchange())];
    channel.receive(&mut opening, None).unwrap();
    let responder = Responder::new(kit, channel.connection(), &opening).unwrap();
    Accepted { channel, responder, lengths: Lengths::plain(&header.scheme, header.shape, header.exchange()) }
}

impl Accepted {
    /// The reply to the next request, not yet sent. `None` once the plant side has gone.
    pub fn answer(&mut self) -> Option<Vec<u8>> {
        let mut request = vec![0; self.lengths.request];
        let mut reply = vec![0; self.lengths.reply];
        self.channel.receive(&mut request, None).ok()?;
        self.responder.answer(&request, &mut reply).unwrap();
        Some(reply)
    }
}

/// A server for one connection, which lets `tamper` see each step's reply before it is sent. It returns its steps.
pub fn one_connection(
    kit: ServerKit,
    mut tamper: impl FnMut(usize, &mut Vec<u8>) + Send + 'static,
) -> (String, JoinHandle<usize>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    let server = thread::spawn(move || {
        let mut server = accept(&listener, &kit);
        let mut steps = 0;
        while let Some(mut reply) = server.answer() {
            tamper(steps, &mut reply);
            server.channel.send(&reply, None).unwrap();
            steps += 1;
        }
        steps
    });
    (address, server)
}

#[test]
fn a_kit_read_from_its_files_computes_the_law_and_a_held_step_keeps_the_memory() {
    for keys in KeyMode::ALL {
        let [key, gain] = files(&Kit::draw(&blueprint(keys), &mut rng(1)));
        let (address, _) = one_connection(ServerKit::from_bytes(&gain).unwrap(), |_, _| {});
        let mut plant = connect(&PlantKit::from_bytes(&key).unwrap(), &address);
        assert!(plant.step(&[0.0, 0.0]).is_ok());
        assert_eq!(plant.inputs(), [0.0], "at rest the noise must not show");
        for (readings, is_good, input) in [
            ([1.0, 0.5], true, -1.5),
            ([2.0, 0.0], true, -1.0),
            ([f64::NAN, 0.0], false, -1.0),
            ([f64::MAX, f64::MAX], false, -1.0),
            ([0.0, 1.0], true, 10.0),
        ] {
            assert_eq!(plant.step(&readings).is_ok(), is_good, "{readings:?}");
            assert_close(plant.inputs()[0], input, 1e-5);
        }
    }
}

#[test]
fn a_kit_keeps_its_limits_and_sends_the_excess() {
    // The fourth column adds the excess to the next input.
    let mut blueprint = blueprint(KeyMode::Translate);
    blueprint.encoded_gain = vec![vec![-8, 3, 2, 1], vec![4, 1, 0, 0]];
    blueprint.interface.units.signals.push(0.5);
    blueprint.interface.excess = 1;
    blueprint.interface.row_sum = 14.0;
    blueprint.interface.limits = vec![crate::control::Limit { min: Some(-1.0), max: None }];
    let [key, gain] = files(&Kit::draw(&blueprint, &mut rng(1)));
    let kit = PlantKit::from_bytes(&key).unwrap();
    assert_eq!((&kit.interface, key[16], gain[16]), (&blueprint.interface, 2, 2));
    let (address, _) = one_connection(ServerKit::from_bytes(&gain).unwrap(), |_, _| {});
    let mut plant = connect(&kit, &address);
    // The demands are −4, and then 3·2 plus the excess of 3.
    for (readings, input) in [([2.0, 0.0], -1.0), ([f64::NAN, 0.0], -1.0), ([0.0, 0.0], 9.0)] {
        assert_eq!(plant.step(&readings).is_ok(), !readings[0].is_nan());
        assert_close(plant.inputs()[0], input, 1e-5);
    }
}

#[test]
fn a_server_that_replays_is_refused_and_not_told() {
    for (keys, refusal) in [
        (KeyMode::Static, Hold::WrongReply),
        (KeyMode::Translate, Hold::WrongReply),
        (KeyMode::Update, Hold::Implausible),
    ] {
        let kit = Kit::draw(&blueprint(keys), &mut rng(2));
        let mut first = None;
        let (address, server) = one_connection(kit.server, move |step, reply| {
            let first = first.get_or_insert_with(|| reply.clone());
            if step == 1 {
                reply.clone_from(first);
            }
        });
        let mut plant = connect(&kit.plant, &address);
        plant.set_on_miss(OnMiss::Zero);
        assert!(plant.step(&[1.0, 0.0]).is_ok());
        assert_eq!(plant.step(&[1.0, 0.0]), Err(refusal));
        assert_eq!(plant.inputs(), [0.0]);
        assert!(plant.step(&[0.0, 0.0]).is_ok());
        assert_close(plant.inputs()[0], 3.0, 1e-5);
        drop(plant);
        assert_eq!(server.join().unwrap(), 3, "all on one connection");
    }
}

/// What goes wrong at a step, if anything: every seventh reply is lost, and some others are forged.
struct Faults {
    step: usize,
    scheme: Scheme,
}

impl Probe for Faults {
    fn intercept(&mut self, reply: &mut Reply) {
        if self.step % 11 == 5 {
            reply.ciphertexts[0].add_plain(&self.scheme, 1 << 38);
        }
    }

    fn loses_reply(&self) -> bool {
        self.step % 7 == 3
    }
}

#[test]
fn a_simulated_and_a_deployed_loop_give_the_same_inputs_on_the_same_readings_and_misses() {
    let mut project = EXAMPLES.iter().find(|project| project.controller.name() == "PID").unwrap().clone();
    // With q so far above t, decryption is exact, and the two loops' different noise leaves no trace.
    let parameters = Parameters { log2_q: 64, log2_base: 4, ..Parameters::PAPER };
    project.encryption = project.encryption.with(parameters);
    project.runs = vec![RunInput::new("Certified", Gamma1Rule::MIDDLE)];
    let study = project.evaluate().unwrap();
    let scheme = study.design.scheme;
    let kit = Kit::draw(&study.blueprint().unwrap(), &mut rng(7));
    let (address, server) = one_connection(kit.server, |step, reply| reply[7] ^= if step % 11 == 5 { 0x40 } else { 0 });
    let mut deployed = connect(&kit.plant, &address);
    let setup = Arc::new(Setup { safeguards: Safeguards::On, ..Setup::clone(study.plan.runs[0].as_ref().unwrap()) });
    let mut simulated = ClosedLoop::at(&setup, None, 0, &setup.start);
    for step in 0..77 {
        let mut faults = Faults { step, scheme };
        simulated.step(&mut faults, |_| {});
        if faults.loses_reply() {
            deployed.hold(Hold::Late);
        } else {
            assert_eq!(deployed.step(&simulated.readings).is_err(), step % 11 == 5);
        }
        assert_eq!(deployed.inputs(), simulated.chain().inputs(), "step {step}");
        assert_ne!(deployed.inputs()[0], 0.0);
    }
    assert_eq!(deployed.statistics().held, 11 + 7 - 1);
    drop(deployed);
    assert_eq!(server.join().unwrap(), 77, "the server sees a request in a held step too");
}

#[test]
fn no_two_connections_or_steps_of_the_full_exchange_share_a_key() {
    let kit = Kit::draw(&blueprint(KeyMode::Update), &mut rng(3));
    let mut keys = std::collections::HashSet::new();
    for _ in 0..2 {
        let (mut caller, _) = channel_pair(&kit);
        let mut plant_side = kit.plant.plant_side();
        plant_side.follow(kit.plant.header.schedule(caller.connection()).unwrap());
        assert_eq!(caller.take_bytes_moved(), 48 + 48, "two greetings");
        for _ in 0..3 {
            assert!(keys.insert(plant_side.key().reveal().to_vec()));
            plant_side.shift_key();
        }
    }
}

fn channel_pair(kit: &Kit) -> (Channel, Channel) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let near = Socket::new(Arc::new(TcpStream::connect(listener.local_addr().unwrap()).unwrap())).unwrap();
    let far = Socket::new(Arc::new(listener.accept().unwrap().0)).unwrap();
    let header = &kit.plant.header;
    thread::scope(|scope| {
        let answerer = scope.spawn(|| Channel::answer(far, header, None).unwrap());
        (Channel::call(near, header, None).unwrap(), answerer.join().unwrap())
    })
}

#[test]
fn a_message_longer_than_noise_allows_arrives_whole() {
    let (mut caller, mut answerer) = channel_pair(&Kit::draw(&blueprint(KeyMode::Static), &mut rng(4)));
    for length in [65_519, 65_520, 1_000_000] {
        let sent: Vec<u8> = (0..length).map(|index: u32| (index % 251) as u8).collect();
        let mut received = vec![0; sent.len()];
        thread::scope(|scope| {
            scope.spawn(|| caller.send(&sent, None).unwrap());
            answerer.receive(&mut received, None).unwrap();
        });
        assert!(received == sent, "{length}");
    }
}

#[test]
fn a_kit_that_is_changed_in_any_way_is_refused_with_the_cause() {
    let [key, gain] = files(&Kit::draw(&blueprint(KeyMode::Translate), &mut rng(5)));
    let refusal = |bytes: &[u8]| PlantKit::from_bytes(bytes).err().expect("refused").to_string();
    for place in 0..key.len() {
        let mut changed = key.clone();
        changed[place] ^= 2;
        let cause = match place {
            ..16 => "not a kit's plant.key",
            16..20 => "format version",
            _ => "checksum",
        };
        assert!(refusal(&changed).contains(cause), "{place}");
        refusal(&key[..place]);
    }
    assert!(refusal(&gain).contains("this is a kit's server.gain"));

    // n, the number of signals, and the top bytes of a word and of a number of the check, each under a correct checksum.
    for (place, value, cause) in
        [(45, 0x3f, "shorter"), (79, 0x7f, "1024"), (155, 0x20, "below q"), (gain.len() - 33, 0x80, "below 2¹²⁷")]
    {
        let mut contents = gain[..gain.len() - 32].to_vec();
        contents[place] = value;
        let refusal = ServerKit::from_bytes(&[&contents[..], &checksum(&contents)].concat()).err().unwrap();
        assert!(refusal.to_string().contains(cause), "{refusal}");
    }
}

#[test]
fn the_gain_file_holds_no_word_of_the_key_or_the_hint() {
    for keys in KeyMode::ALL {
        let blueprint = blueprint(keys);
        let kit = Kit::draw(&blueprint, &mut rng(6));
        let [_, gain] = files(&kit);
        let hint = kit.plant.hint.iter().flat_map(|hint| hint.rows.words());
        let mut secrets = kit.plant.key.reveal().iter().copied().chain(hint);
        assert!(secrets.all(|word| gain.windows(8).all(|bytes| bytes != word.to_le_bytes())));
        assert_eq!(gain.len() as u64, 148 + ServerKit::file_bytes(&blueprint.scheme, blueprint.shape(), keys) + 32);
    }
}

#[test]
fn words_take_the_fewest_bytes_and_come_back_the_same() {
    for log2_q in 1..=64 {
        let q = Parameters { log2_t: 1, log2_q, ..Parameters::PAPER }.setup().unwrap().q();
        let sent = [u64::MAX, 0, 0x0807_0605_0403_0201, u64::MAX].map(|word| q.reduce(word));
        let mut bytes = vec![0; 4 * log2_q.div_ceil(8) as usize];
        words::pack(q, sent.into_iter(), &mut bytes);
        assert_eq!(bytes[bytes.len() / 2], 1, "the lowest byte comes first");
        assert_eq!(words::unpack(q, &bytes).unwrap().collect::<Vec<_>>(), sent);
        bytes.fill(0xff);
        assert_eq!(words::unpack(q, &bytes).is_some(), log2_q % 8 == 0);
    }
}

#[test]
fn a_line_is_numbers_between_blanks_or_commas() {
    let parsed = |line: &[u8]| {
        let mut readings = Vec::new();
        lines::parse(line, &mut readings).map(|()| readings)
    };
    assert_eq!(parsed(b" 1,-2.5e-1 ,\t+3 .5,\r\n"), Ok(vec![1.0, -0.25, 3.0, 0.5]));
    assert_eq!(parsed(b"1,,3"), Err("number 2 is missing".to_owned()));
    assert_eq!(parsed(b"1 2x"), Err("“2x” is not a number".to_owned()));
    assert!(parsed(b"\xff").is_err());
}

#[test]
fn percentiles_count_late_replies_as_the_longest() {
    let mut statistics = Statistics::default();
    assert_eq!(statistics.round_trip(0.5), RoundTrip::Unknown);
    for microseconds in 1..=998 {
        statistics.record(&Ok(Duration::from_micros(microseconds)));
    }
    for hold in [Hold::Late, Hold::Late, Hold::TooLarge] {
        statistics.record(&Err(hold));
    }
    assert!(matches!(statistics.round_trip(0.5), RoundTrip::Within(500e-6..=505e-6)));
    assert_eq!(statistics.round_trip(0.999), RoundTrip::PastDeadline);
    assert_eq!((statistics.steps, statistics.held, statistics.late), (1001, 3, 2));
}
