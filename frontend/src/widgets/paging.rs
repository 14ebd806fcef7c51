//! Which rows of a long list are in view, and which one the keyboard is on.

use leptos::{html, prelude::*};
use ontomill_protocol::Window;

pub const ROW_HEIGHT: f64 = 28.0;
/// Browsers cap an element's height, so longer lists scroll at a scale.
const MAX_HEIGHT: f64 = 8_000_000.0;
/// Windows start and end at multiples of this, so that most scrolling asks for nothing.
const BLOCK: usize = 40;
const ROWS_BEYOND_VIEW: usize = 8;

#[derive(Clone, Copy)]
pub struct Paging {
    /// The rows to ask for.
    pub window: Memo<Window>,
    /// The entity whose position to ask for. It follows only choices made outside the list, since
    /// locating a class opens branches, and the rows must not move under the user's hand.
    pub locate: RwSignal<Option<String>>,
    /// Whether to scroll to `locate` once its position is known.
    pub(super) seeking: RwSignal<bool>,
    pub(super) chosen_here: StoredValue<Option<String>>,
    pub(super) cursor: RwSignal<Option<usize>>,
    pub element: NodeRef<html::Div>,
    pub view: RwSignal<Viewport>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Viewport {
    pub scroll_top: f64,
    pub height: f64,
    pub total: usize,
}

impl Viewport {
    pub fn content_height(self) -> f64 {
        (self.total as f64 * ROW_HEIGHT).min(MAX_HEIGHT)
    }

    fn scale(self) -> f64 {
        let full = self.total as f64 * ROW_HEIGHT;
        if full > MAX_HEIGHT {
            (full - self.height) / (MAX_HEIGHT - self.height)
        } else {
            1.0
        }
    }

    /// Where the view starts in a list of full height.
    fn top(self) -> f64 {
        self.scroll_top * self.scale()
    }

    pub fn top_of(self, row: usize) -> f64 {
        row as f64 * ROW_HEIGHT - (self.top() - self.scroll_top)
    }

    pub fn first_row(self) -> usize {
        (self.top() / ROW_HEIGHT).ceil() as usize
    }

    pub fn rows_in_view(self) -> usize {
        ((self.height / ROW_HEIGHT) as usize).max(1)
    }

    pub fn rows_to_draw(self) -> std::ops::Range<usize> {
        let first = self.first_row();
        first.saturating_sub(ROWS_BEYOND_VIEW)..first + self.rows_in_view() + ROWS_BEYOND_VIEW
    }
}

impl Paging {
    pub fn new() -> Self {
        let view = RwSignal::new(Viewport::default());
        let window = Memo::new(move |_| {
            let rows = view.get().rows_to_draw();
            let offset = (rows.start / BLOCK).saturating_sub(1) * BLOCK;
            Window {
                offset,
                limit: (rows.end / BLOCK + 2) * BLOCK - offset,
            }
        });
        Self {
            window,
            locate: RwSignal::new(None),
            seeking: RwSignal::new(false),
            chosen_here: StoredValue::new(None),
            cursor: RwSignal::new(None),
            element: NodeRef::new(),
            view,
        }
    }

    /// Brings the selection into view when something else than this list makes it.
    pub fn follow(self, selection: Memo<Option<String>>) -> Self {
        Effect::new(move || {
            let selection = selection.get();
            let chosen_here = self.chosen_here.try_update_value(Option::take).flatten();
            if selection.is_some() && selection != chosen_here {
                self.seek(selection);
            }
        });
        self
    }

    pub(super) fn seek(self, entity: Option<String>) {
        self.locate.set(entity);
        self.seeking.set(true);
    }

    /// Returns to the top when the list becomes another one.
    pub fn rewind_on<T: Send + Sync + 'static>(self, filter: Memo<T>) -> Self {
        Effect::new(move |earlier: Option<()>| {
            filter.track();
            if earlier.is_some() {
                self.cursor.set(None);
                // Scrolling lays the page out, even if it moves nothing.
                if self.view.read_untracked().scroll_top > 0.0 {
                    self.scroll_to(0.0);
                }
            }
        });
        self
    }

    pub fn measure(self) {
        if let Some(element) = self.element.try_get_untracked().flatten() {
            self.view.update(|view| {
                view.scroll_top = f64::from(element.scroll_top());
                view.height = f64::from(element.client_height());
            });
        }
    }

    /// Scrolls no further than it takes to show a row.
    pub fn reveal(self, row: usize) {
        let view = self.view.get_untracked();
        let top = row as f64 * ROW_HEIGHT;
        if top < view.top() {
            self.scroll_to((top / view.scale()).floor());
        } else if top + ROW_HEIGHT > view.top() + view.height {
            self.scroll_to(((top + ROW_HEIGHT - view.height) / view.scale()).ceil());
        }
    }

    /// Puts a row that is out of view in the middle, among its neighbours.
    pub(super) fn centre(self, row: usize) {
        self.measure();
        let Some(view) = self.view.try_get_untracked() else {
            return;
        };
        if !(view.first_row()..view.first_row() + view.rows_in_view()).contains(&row) {
            self.scroll_to((row as f64 * ROW_HEIGHT - view.height / 2.0) / view.scale());
        }
    }

    fn scroll_to(self, top: f64) {
        if let Some(element) = self.element.get_untracked() {
            element.set_scroll_top(top as i32);
            self.measure();
        }
    }
}
