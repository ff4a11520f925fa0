//! `deploy`, `serve` and `plant`.

use super::arguments::{Deploy, MissChoice, Plant, Serve};
use super::log::Log;
use super::{Answer, Failure, Outcome, print_table, study, tell};
use crate::deploy::{self, DoublesPort, Listeners, PlantKit, PlantLoop, ServerKit, Transport, Trial, answer_lines};
use crate::export::{CSource, KIT_FILES, kit_paths, write_kit, write_trial_step};
use crate::notation::{integer, seconds};
use crate::party::OnMiss;
use crate::project::{FileError, exposure_warning, write_private};
use std::io::{self, Write};
use std::net::SocketAddr;
use std::path::Path;
use std::{process, thread};

pub fn deploy(options: &Deploy, out: &mut impl Write) -> Outcome {
    let study = study(&options.project)?;
    let deployment_warnings = study.deployment_warnings();
    for warning in &deployment_warnings {
        tell(if options.insecure { "warning" } else { "refused" }, warning);
    }
    if !deployment_warnings.is_empty() && !options.insecure {
        tell("note", "`cipherloop tune` finds secure, reliable parameters; --insecure writes this kit all the same");
        return Ok(Answer::No);
    }
    let planned = study.blueprint().and_then(|blueprint| {
        let c = options.c.then(|| CSource::new(&blueprint)).transpose()?;
        Ok((blueprint, c))
    });
    let (blueprint, c) = match planned {
        Ok(planned) => planned,
        Err(reason) => {
            tell("refused", reason);
            return Ok(Answer::No);
        }
    };
    let existing = kit_paths(&options.out, options.c).into_iter().find(|path| path.symlink_metadata().is_ok());
    if let Some(path) = existing.filter(|_| !options.force) {
        return Err(FileError::at(&path, "it is there already; --force replaces the kit").into());
    }
    if let Some(missed) = study.deadline(None).filter(|deadline| !deadline.is_met()) {
        tell("warning", format!("every step may be held. {}", missed.verdict().detail));
    }
    write_kit(&options.out, &study, &blueprint, c.as_ref())?;
    writeln!(out, "Wrote a kit to {}. Its README has the two commands.", options.out.display())?;
    let rows = KIT_FILES.map(|file| vec![format!("  {}", file.name), file.who_may_have_it.to_owned()]);
    print_table(out, &rows, |_| false)?;
    if let Some(c) = c {
        writeln!(out, "{} See c/README.md, and guard c/cipherloop_kit.c like plant.key.", c.needs())?;
    }
    Ok(Answer::Yes)
}

pub fn serve(options: &Serve, out: &mut impl Write) -> Outcome {
    if options.until_input_ends {
        thread::spawn(|| {
            // An input that fails has ended too.
            let _ = io::copy(&mut io::stdin(), &mut io::sink());
            process::exit(0);
        });
    }
    let kit = ServerKit::open(&options.gain).map_err(|error| FileError::at(&options.gain, error))?;
    let listeners = Listeners::bind(&options.listen).map_err(|error| cannot_listen(&options.listen, &error))?;
    announce(listeners.address, out)?;
    let note = Log::start().taker();
    note(format!("serving kit {}", kit.header.identity));
    deploy::serve(kit, listeners, note)
}

pub fn plant(options: &Plant, out: &mut impl Write) -> Outcome {
    let kit = PlantKit::open(&options.key).map_err(|error| FileError::at(&options.key, error))?;
    if let Some(warning) = exposure_warning(&options.key) {
        tell("warning", warning);
    }
    let log = Log::start();
    let outcome = match (&options.simulate, &options.listen) {
        (Some(project), _) => simulate(kit, project, options, out, log.taker()),
        (None, Some(address)) => drive_by_doubles(kit, address, options, out, log.taker()),
        (None, None) => drive_by_lines(kit, options, out, log.taker()),
    };
    log.finish();
    outcome
}

fn connect(kit: PlantKit, options: &Plant) -> Result<PlantLoop, Failure> {
    let on_miss = match options.on_miss {
        MissChoice::Hold => OnMiss::Hold,
        MissChoice::Zero => OnMiss::Zero,
    };
    let transport = if options.udp { Transport::Udp } else { Transport::Tcp };
    let mut plant =
        PlantLoop::connect(&kit, &options.connect, transport).map_err(|error| Failure::BadInput(error.to_string()))?;
    plant.set_deadline(options.deadline.unwrap_or(kit.interface.sample_time));
    plant.set_on_miss(on_miss);
    Ok(plant)
}

fn drive_by_lines(kit: PlantKit, options: &Plant, out: &mut impl Write, note: impl Fn(String)) -> Outcome {
    let mut plant = connect(kit, options)?;
    note(format!("connected to {}", options.connect));
    answer_lines(&mut plant, &mut io::stdin().lock(), out, note)?;
    Ok(Answer::Yes)
}

fn drive_by_doubles(
    kit: PlantKit,
    address: &str,
    options: &Plant,
    out: &mut impl Write,
    note: impl Fn(String),
) -> Outcome {
    let port = DoublesPort::bind(address).map_err(|error| cannot_listen(address, &error))?;
    let mut plant = connect(kit, options)?;
    announce(port.address()?, out)?;
    note(format!("connected to {}", options.connect));
    port.answer_for_ever(&mut plant, note)
}

fn cannot_listen(address: &str, error: &io::Error) -> Failure {
    Failure::BadInput(format!("cannot listen on {address}: {error}"))
}

/// The first line of output, which the program that started this one may be waiting for.
fn announce(address: SocketAddr, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "listening on {address}")?;
    out.flush()
}

fn simulate(kit: PlantKit, project: &Path, options: &Plant, out: &mut impl Write, note: impl Fn(String)) -> Outcome {
    let study = study(project)?;
    let model = study.model_for(&kit.interface).map_err(|cause| FileError::at(project, cause))?;
    let steps = options.steps.unwrap_or(study.plan.steps);
    let plant = connect(kit, options)?;
    note(format!(
        "connected to {}; the run takes {}",
        options.connect,
        seconds(steps as f64 * study.plant.sample_time)
    ));
    let mut trial = Trial::new(plant, &model);
    let mut run = |mut csv: Option<&mut dyn Write>| -> io::Result<()> {
        for step in 0..steps {
            if trial.simulated_plant.has_diverged() {
                note(format!("the model diverged at step {step}"));
                break;
            }
            thread::sleep(trial.time_to_next_step());
            let trial_step = trial.step();
            if let Some(notice) = trial.plant.take_notice() {
                note(notice);
            }
            if let Some(csv) = &mut csv {
                write_trial_step(&trial_step, csv)?;
            }
        }
        Ok(())
    };
    match &options.csv {
        Some(path) if path == Path::new("-") => {
            run(Some(out))?;
            return Ok(Answer::Yes);
        }
        Some(path) => write_private(path, |file| run(Some(file)))?,
        None => run(None)?,
    }
    let mut figures = vec![("Sample time", seconds(study.plant.sample_time))];
    figures.extend(trial.plant.statistics().summary());
    figures.push(("Steps begun late", integer(trial.late_starts.into())));
    let rows: Vec<_> = figures.into_iter().map(|(name, value)| vec![name.to_owned(), value]).collect();
    print_table(out, &rows, |column| column == 1)?;
    Ok(Answer::Yes)
}
