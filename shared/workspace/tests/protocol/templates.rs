//! Templates in a library, and what they yield.

use ontomill_protocol::*;

use crate::session::*;

pub fn edit(edit: TemplatesEdit) -> Edit {
    Edit::Templates(edit)
}

pub fn with_set(set: TemplateSet) -> Session {
    Session::after(Request::Edit(edit(TemplatesEdit::OpenSet(set))))
}

pub fn list(session: &mut Session) -> TemplateList {
    ask!(session, Request::Templates(TemplatesRequest::List), Response::Templates(TemplatesResponse::List(it)) => it)
}

#[test]
fn the_shipped_sets_have_no_errors() {
    use TemplateSet::*;
    for set in [Embryo, Shipment, Bike, CarFamily] {
        let rows = list(&mut with_set(set)).templates;
        assert!(!rows.is_empty());
        assert!(rows.iter().all(|it| it.errors == 0), "{rows:#?}");
    }
}
