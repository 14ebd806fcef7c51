use ontomill_protocol::{Cones, ConesQuery};

pub fn lay_out(_pair: &crate::Pair, _query: &ConesQuery) -> Cones {
    Cones::default()
}
