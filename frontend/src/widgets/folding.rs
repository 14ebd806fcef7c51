//! The rows of a tree that the user has opened or closed, by their keys.

use leptos::prelude::*;

use super::Paging;

#[derive(Clone, Copy)]
pub struct Folding {
    pub opened: RwSignal<Vec<u64>>,
    pub closed: RwSignal<Vec<u64>>,
}

impl Folding {
    pub fn new<T: Send + Sync + 'static>(paging: Paging, filter: Memo<T>) -> Self {
        let [opened, closed] = [(); 2].map(|()| RwSignal::new(Vec::new()));
        // A closed branch must not hide what is looked for.
        Effect::new(move || {
            filter.track();
            paging.locate.track();
            closed.set(Vec::new());
        });
        Self { opened, closed }
    }

    pub fn toggle(self, key: u64, is_open: Option<bool>) {
        let (from, to) = match is_open {
            Some(true) => (self.opened, self.closed),
            Some(false) => (self.closed, self.opened),
            None => return,
        };
        from.update(|keys| keys.retain(|it| *it != key));
        to.update(|keys| keys.push(key));
    }
}
