//! MAT-files with objects, written after the layout that the mat-io project documents.

use super::binary::{LITTLE, Mat};
use super::*;
use crate::import::{Choices, Proposal};
use crate::project::{Controller, Project};

type Properties = Vec<(&'static str, Vec<u8>)>;

fn matrix(rows: u32, by_column: &[f64]) -> Vec<u8> {
    LITTLE.array("", 6, &[rows, by_column.len() as u32 / rows], &[LITTLE.doubles(by_column)])
}

fn cell(items: &[Vec<u8>]) -> Vec<u8> {
    LITTLE.array("", 1, &[items.len() as u32, 1], items)
}

fn text(text: &str) -> Vec<u8> {
    LITTLE.array("", 4, &[1, text.len() as u32], &[LITTLE.element(16, text.as_bytes())])
}

fn reference(id: u32) -> Vec<u8> {
    LITTLE.array("", 13, &[6, 1], &[LITTLE.element(6, &LITTLE.words(&[0xdd00_0000, 2, 1, 1, id, 1]))])
}

fn opaque(name: &str, class: &str, inside: Vec<u8>) -> Vec<u8> {
    let [name, system, class] = [name, "MCOS", class].map(|word| LITTLE.element(1, word.as_bytes()));
    LITTLE.element(14, &[LITTLE.element(6, &LITTLE.words(&[17, 0])), name, system, class, inside].concat())
}

fn bytes(data: &[u8]) -> Vec<u8> {
    LITTLE.array("", 9, &[data.len() as u32, 1], &[LITTLE.element(2, data)])
}

/// The objects are numbered from 1.
fn subsystem(objects: &[Properties]) -> Vec<u8> {
    let mut names = Vec::new();
    let mut values = Vec::new();
    let mut entries = vec![0; 6];
    let mut blocks = vec![0, 0];
    for (properties, number) in objects.iter().zip(1..) {
        entries.extend([1, 0, 0, 0, number, number]);
        blocks.push(properties.len() as u32);
        for (name, value) in properties {
            names.extend(name.bytes().chain([0]));
            values.push(value.clone());
            blocks.extend([values.len() as u32, 1, values.len() as u32 - 1]);
        }
        blocks.resize(blocks.len().next_multiple_of(2), 0);
    }
    names.resize(names.len().next_multiple_of(8), 0);
    let start = 40 + names.len() as u32;
    let blocks_start = start + 4 * entries.len() as u32;
    let end = blocks_start + 4 * blocks.len() as u32;
    let header = LITTLE.words(&[4, values.len() as u32, start, start, start, blocks_start, end, end, end, end]);
    let index = bytes(&[header, names, LITTLE.words(&entries), LITTLE.words(&blocks)].concat());
    let wrapper = opaque("", "FileWrapper__", cell(&[vec![index, LITTLE.element(14, &[])], values].concat()));
    bytes(&[b"\0\x01IM\0\0\0\0".to_vec(), LITTLE.structure("", "MCOS", wrapper)].concat())
}

fn data(parts: Properties, sample_time: f64, delay: f64) -> Properties {
    let delays = LITTLE.structure("", "Input", matrix(1, &[delay]));
    [parts, vec![("Ts", matrix(1, &[sample_time])), ("Delay", delays)]].concat()
}

impl Mat {
    /// A delayed discrete `ss`, a `tf`, a `zpk` with complex poles and a `pid`.
    pub fn objects() -> Vec<u8> {
        let state_space = vec![
            ("a", matrix(2, &[0.5, 0.0, 1.0, 0.25])),
            ("b", matrix(2, &[0.0, 1.0])),
            ("c", matrix(1, &[1.0, 0.0])),
            ("StateName", cell(&[text("level"), text("flow")])),
        ];
        let pair = LITTLE.array("", 0x806, &[2, 1], &[LITTLE.doubles(&[-1.0, -1.0]), LITTLE.doubles(&[2.0, -2.0])]);
        let gains = ["Kp", "Ki", "Kd", "Tf"].into_iter().zip([0.25, 0.5, 0.0, 0.0]);
        let objects = [
            vec![("Data_", reference(2)), ("TimeUnit_", text("minutes"))],
            data(state_space, 0.5, 3.0),
            vec![("Data_", reference(4))],
            data(vec![("num", cell(&[matrix(1, &[0.0, 2.0])])), ("den", cell(&[matrix(1, &[1.0, 3.0])]))], 0.0, 0.0),
            vec![("Data_", reference(6))],
            data(vec![("z", cell(&[matrix(1, &[-4.0])])), ("p", cell(&[pair])), ("k", matrix(1, &[2.0]))], 0.0, 0.0),
            vec![("Data_", reference(8))],
            data(gains.map(|(name, gain)| (name, matrix(1, &[gain]))).collect(), 0.0, 0.0),
        ];
        let variables = [("sys", "ss", 1), ("G", "tf", 3), ("H", "zpk", 5), ("C", "pid", 7), ("lost", "ss", 99)];
        let variables = variables.map(|(name, class, id)| opaque(name, class, reference(id)));
        LITTLE.file(&[variables.to_vec(), vec![subsystem(&objects)]].concat())
    }
}

#[test]
fn the_parts_of_each_kind_of_model_are_named() {
    let found = read_bytes(&Mat::objects(), None).unwrap();
    let expected = "sys.A=[0.5 1;0 0.25] sys.B=[0;1] sys.C=[1 0] sys.Ts=[0.5] G.num=[0 2] G.den=[1 3] \
                    H.num=[0 2 8] H.den=[1 2 5] C.Kp=[0.25] C.Ki=[0.5] C.Kd=[0] C.Tf=[0]";
    assert_eq!(summary(&found), expected);
    warns(&found, "lost was skipped");
}

#[test]
fn a_saved_model_brings_its_time_delay_and_names() {
    let found = read_bytes(&Mat::objects(), None).unwrap();
    let project = Proposal::new(&found, &Choices::guess(&found, 2), &Project::untitled()).unwrap().project;
    assert_eq!((project.plant.sample_time, project.plant.delay), (30.0, 3));
    assert_eq!(project.plant.states[1].name, "flow");
    assert!(matches!(&project.controller, Controller::Pid(pids) if pids[0].kp == 0.25));
}

#[test]
fn the_fuzzer_starts_from_these_objects() {
    let seed = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(".fuzz/seeds/mat/objects.mat");
    // The published crate leaves the fuzzers out.
    if seed.parent().is_some_and(std::path::Path::exists) {
        if std::env::var_os("WRITE_SEEDS").is_some() {
            std::fs::write(&seed, Mat::objects()).unwrap();
        }
        assert!(std::fs::read(seed).unwrap() == Mat::objects(), "run this test with WRITE_SEEDS=1");
    }
}
