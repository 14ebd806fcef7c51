use serde::{Deserialize, Serialize};

use crate::{Edit, Failure, InputFile, Request};

/// Why inferring and checking stand still, with their work unfinished.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Halt {
    Cancelled,
    /// What follows from the documents does not fit.
    Full(Failure),
}

/// What a request brings into a workspace, as far as the command line would have to be told.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Arrival {
    pub files: Vec<String>,
    /// Whether the one file is a workspace, which takes the place of the open one.
    pub is_workspace: bool,
    pub with_geometry: bool,
}

impl Request {
    /// `None` unless it opens files or adds geometry.
    pub fn arrival(&self) -> Option<Arrival> {
        let files = match self {
            Self::Edit(Edit::Load(files)) => files.as_slice(),
            Self::Edit(Edit::ReplaceDelivery { file, .. }) | Self::ReadWorkspaceFile(file) => {
                std::slice::from_ref(file)
            }
            Self::Edit(Edit::SetGeometry { included: true, .. }) => &[],
            _ => return None,
        };
        let chosen = files.iter().filter(|file| !file.on_offer);
        Some(Arrival {
            files: chosen.map(|file| file.path.clone()).collect(),
            is_workspace: matches!(self, Self::ReadWorkspaceFile(_)),
            with_geometry: matches!(self, Self::Edit(Edit::SetGeometry { .. })),
        })
    }

    /// The files whose bytes the page may attach to its message, in this order.
    pub fn files_mut(&mut self) -> &mut [InputFile] {
        match self {
            Self::Edit(Edit::Load(files)) => files,
            Self::Edit(Edit::ReplaceDelivery { file, .. } | Edit::MergeComments(file))
            | Self::ReadWorkspaceFile(file) => std::slice::from_mut(file),
            _ => &mut [],
        }
    }
}
