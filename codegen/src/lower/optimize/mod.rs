//! The analyses behind the optimisations, which say where each of them applies.

mod inputs;
mod joins;
mod liveness;
mod walks;

pub(crate) use inputs::Inputs;
pub(crate) use joins::Join;
pub(crate) use liveness::Liveness;
pub(crate) use walks::Gathering;
