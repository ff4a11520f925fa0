//! A real link for the benchmark to time, beside its two parts.

use crate::deploy::{Kit, Lengths, LocalServer, PlantLoop, Transport};
use crate::project::{Project, Study};
use crate::sim::{MemoryBudget, Timing, time_step};
use std::error::Error;
use std::path::Path;
use std::time::Duration;

/// A plant side, connected to a server process of its own.
pub struct RealLink {
    study: Study,
    plant: PlantLoop,
    readings: Vec<f64>,
    /// The bytes of a request and of a reply.
    pub message_bytes: [usize; 2],
    _server: LocalServer,
}

impl RealLink {
    pub fn new(project: &Project, program: &Path, transport: Transport) -> Result<Self, Box<dyn Error>> {
        let study = project.evaluate()?;
        if let Some(warning) = study.deployment_warnings().into_iter().next() {
            return Err(warning.into());
        }
        let blueprint = study.blueprint()?;
        let kit = Kit::generate(&blueprint)?;
        let traffic = match transport {
            Transport::Tcp => study.traffic(),
            Transport::Udp => Lengths::over_udp(&blueprint.scheme, blueprint.shape(), kit.plant.header.exchange())?,
        };
        let server = LocalServer::start(program, &kit.server)?;
        let mut plant = PlantLoop::connect(&kit.plant, &server.address, transport)?;
        plant.set_deadline(10.0);
        Ok(Self {
            plant,
            readings: vec![1.0; blueprint.interface.readings()],
            message_bytes: [traffic.request, traffic.reply],
            _server: server,
            study,
        })
    }

    /// Seconds from the readings to the inputs.
    pub fn round_trip(&mut self) -> Result<f64, Box<dyn Error>> {
        let time = self.plant.step(&self.readings)?;
        self.plant.prepare();
        Ok(time.as_secs_f64())
    }

    /// A step as `cipherloop bench` times it.
    pub fn work(&self, duration: Duration) -> Result<Timing, Box<dyn Error>> {
        Ok(time_step(&self.study.timing_setup()?, MemoryBudget::default(), duration)?)
    }
}
