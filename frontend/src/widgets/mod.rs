//! The controls that the screens share. Buttons and text fields are Thaw's. Lists and trees are our
//! own because Thaw's are not virtualized, and dialogs are the browser's, which trap the focus.
//!
//! A Thaw control gets no changing property that sets a class, such as `loading` or `disabled`: it
//! reads that once more after it is removed, and panics if the two happen together.

mod class_tree;
mod code_editor;
mod controls;
mod counts;
mod deferred;
mod dialog;
mod folding;
mod form;
mod icon;
mod keyed;
mod marks;
mod menu;
mod pager;
mod paging;
mod picker;
mod sparql_editor;
mod splitter;
mod virtual_list;

pub use class_tree::*;
pub use code_editor::*;
pub use controls::*;
pub use counts::*;
pub use deferred::*;
pub use dialog::*;
pub use folding::*;
pub use form::*;
pub use icon::*;
pub use keyed::*;
pub use marks::*;
pub use menu::*;
pub use pager::*;
pub use paging::*;
pub use picker::*;
pub use sparql_editor::*;
pub use splitter::*;
pub use virtual_list::*;
