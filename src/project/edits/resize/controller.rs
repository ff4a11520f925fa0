//! The parts of a controller and of an observer that have the plant's sizes.

use super::order::{Order, first, pick, pick_poles, picked};
use crate::project::{Controller, Observer, Time};
#[cfg(any(feature = "gui", test))]
use {super::order::rearranged, crate::control::Matrix, crate::project::Rows};

impl Controller {
    pub(super) fn carry(&mut self, states: &Order, inputs: &Order, read: &Order) {
        match self {
            Self::Lqr { q, r } => {
                pick(q, states, states, 1.0);
                pick(r, inputs, inputs, 1.0);
            }
            Self::Gain(gain) => pick(gain, inputs, states, 0.0),
            Self::Poles(poles) => pick_poles(poles, states, Time::Discrete),
            Self::ContinuousPoles(poles) => pick_poles(poles, states, Time::Continuous),
            Self::Pid(pids) => *pids = picked(pids, inputs),
            Self::System { b, c, d, .. } => {
                if let Some(b) = b {
                    let memory = first(b.nrows());
                    pick(b, &memory, read, 0.0);
                }
                if let Some(c) = c {
                    let memory = first(c.ncols());
                    pick(c, inputs, &memory, 0.0);
                }
                pick(d, inputs, read, 0.0);
            }
            Self::TransferFunction { .. } | Self::ZerosPoles { .. } => {}
        }
    }

    /// Changes the number of states of a controller that is given as a system.
    #[cfg(any(feature = "gui", test))]
    pub(crate) fn set_order(&mut self, order: usize) {
        let Self::System { time, a, b, c, d, .. } = self else { return };
        let states = first(order);
        let resized = |part: &Option<Rows>, rows: &Order, columns: &Order, diagonal| {
            let old = part.as_deref().cloned().unwrap_or_else(|| Matrix::zeros(0, 0));
            (order > 0).then(|| rearranged(&old, rows, columns, diagonal).into())
        };
        *a = resized(a, &states, &states, if *time == Time::Continuous { -1.0 } else { 0.0 });
        *b = resized(b, &states, &first(d.ncols()), 0.0);
        *c = resized(c, &first(d.nrows()), &states, 0.0);
    }
}

impl Observer {
    pub(super) fn carry(&mut self, states: &Order, outputs: &Order) {
        match self {
            Self::Kalman { process, sensor } => {
                pick(process, states, states, 1.0);
                pick(sensor, outputs, outputs, 1.0);
            }
            Self::Poles(poles) => pick_poles(poles, states, Time::Discrete),
            Self::ContinuousPoles(poles) => pick_poles(poles, states, Time::Continuous),
            Self::Gain(gain) => pick(gain, states, outputs, 0.0),
        }
    }
}
