//! A template's activity diagram, laid out, and the edits that can be made on it.

use serde::{Deserialize, Serialize};

/// Lengths are in pixels, from the top left.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Drawing {
    pub width: i32,
    pub height: i32,
    pub nodes: Vec<DrawnNode>,
    pub flows: Vec<DrawnFlow>,
    /// Where object flows part or join. A dot tells that from a crossing.
    pub junctions: Vec<(i32, i32)>,
}

/// What the page and the exported picture must agree on. Text is placed by its baseline.
impl Drawing {
    pub const FONT: &str = "system-ui, sans-serif";
    /// Of titles, which are bold, and of the labels of pins.
    pub const FONT_SIZE: i32 = 12;
    /// Of subtitles and captions.
    pub const SMALL_FONT_SIZE: i32 = 10;
    /// Below the top of a node. The three are centred.
    pub const TITLE_Y: i32 = 15;
    pub const SUBTITLE_Y: i32 = 27;
    pub const CAPTION_Y: i32 = 40;
    /// The side of a pin's square.
    pub const PIN_SIZE: i32 = 10;
    pub const JUNCTION_RADIUS: f32 = 2.5;
    /// From a pin's centre, towards the middle of its node and down.
    pub const LABEL_X: i32 = 11;
    pub const LABEL_Y: i32 = 4;
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DrawnNode {
    pub kind: NodeKind,
    pub title: String,
    /// A parameter's type, or an action's stereotype.
    pub subtitle: String,
    /// The comments that stand before it in the path.
    pub comment: String,
    /// The comment, cut to fit on one line.
    pub caption: String,
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
    /// On its left or right edge. A pin that is fed from both sides is there twice.
    pub pins: Vec<DrawnPin>,
    /// The attributes of its outputs that can still be set. They have no place until they are.
    pub spare_pins: Vec<DrawnPin>,
    /// Positions in the list of faults, without those of its pins.
    pub faults: Vec<usize>,
}

/// Actions are numbered from 0, in the order of the path.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum NodeKind {
    Initial,
    Final,
    Input {
        is_inherited: bool,
    },
    Reference,
    Creation {
        action: usize,
    },
    Call {
        action: usize,
    },
    /// What a variant has from its parent, with the parent's references as outputs.
    Parent,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DrawnPin {
    pub port: Port,
    /// What is written beside it, cut to fit: its name, and its constant if it has one.
    pub label: String,
    /// Such as `SET [1:?] OF classification_item`.
    pub type_name: String,
    pub is_mandatory: bool,
    pub is_bound: bool,
    /// It takes several values, so a flow adds to what it has.
    pub is_many: bool,
    /// It takes text, a number or an item, rather than an instance.
    pub is_simple: bool,
    pub constants: Vec<String>,
    /// For a pin that takes flows, the ports whose type fits it.
    pub sources: Vec<Port>,
    /// Its centre.
    pub x: i32,
    pub y: i32,
    pub faults: Vec<usize>,
}

/// An end of an object flow.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Port {
    Input(String),
    /// The instance that an action creates.
    Instance {
        action: usize,
    },
    /// A reference of the template that an action calls.
    Output {
        action: usize,
        name: String,
    },
    /// A reference of the parent.
    Inherited(String),
    /// An attribute, or an input of the template that is called.
    Pin {
        action: usize,
        name: String,
    },
    /// An attribute of an `Output` or of an `Inherited` reference.
    Attribute {
        owner: Box<Port>,
        name: String,
    },
    Reference(String),
}

impl Port {
    /// Whether flows start here, rather than end.
    pub fn is_source(&self) -> bool {
        !matches!(
            self,
            Self::Pin { .. } | Self::Attribute { .. } | Self::Reference(_)
        )
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DrawnFlow {
    /// `None` for control flow.
    pub ends: Option<(Port, Port)>,
    /// The corners of its line, the arrow's tip last.
    pub points: Vec<(i32, i32)>,
    pub faults: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DiagramEdit {
    AddCreation {
        entity: String,
    },
    AddCall {
        template: String,
    },
    /// With its flows.
    RemoveAction {
        action: usize,
    },
    MoveAction {
        action: usize,
        to: usize,
    },
    SetComment {
        action: usize,
        text: String,
    },
    /// It replaces what a pin has, unless that is an aggregate.
    Connect {
        from: Port,
        to: Port,
    },
    Disconnect {
        from: Port,
        to: Port,
    },
    /// Replaces a pin's constants.
    SetConstants {
        pin: Port,
        texts: Vec<String>,
    },
    /// Adds an input of the pin's type, and connects it.
    AddInput {
        name: String,
        pin: Port,
    },
    /// In the path and the specializations too.
    RenameInput {
        from: String,
        to: String,
    },
    RemoveInput {
        name: String,
    },
    AddReference {
        name: String,
        from: Port,
    },
    RenameReference {
        from: String,
        to: String,
    },
    RemoveReference {
        name: String,
    },
}
