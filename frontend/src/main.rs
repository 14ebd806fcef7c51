//! The page. It draws what the worker answers and stores the journal; it knows no ontology logic.

mod address;
mod browser;
mod files;
mod library;
mod models;
mod query;
mod reasoning;
mod review;
mod rules;
mod session;
mod share;
mod shell;
mod source;
mod swrl;
mod templates;
mod widgets;
mod words;

fn main() {
    console_error_panic_hook::set_once();
    leptos::mount::mount_to_body(shell::App);
}
