//! The request `desc/explore`, by which the leak explorer gets the scene at one position.

use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::Url;

use super::snapshot::Snapshot;
use crate::automata::Budget;
use crate::compile::Location;
use crate::ide::explorer::{self, Position, Scene};

#[derive(Debug, Deserialize)]
pub(super) struct Params {
    pub(super) uri: Url,
    /// Counted from 0.
    check: usize,
    position: Position,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Exploration {
    Scene(Box<Scene>),
    /// Why there is no scene, in a sentence for the user.
    Unavailable(String),
}

pub(super) fn explore(snapshot: &Snapshot, params: Params, budget: &Budget) -> Exploration {
    let analysis = &snapshot.analysis;
    let locate = |location: Location| serde_json::to_value(snapshot.location(location)?).ok();
    let scene = explorer::explore(analysis, params.check, &params.position, &locate, budget);
    match scene {
        Ok(scene) => Exploration::Scene(Box::new(scene)),
        Err(reason) => Exploration::Unavailable(reason.to_string()),
    }
}
