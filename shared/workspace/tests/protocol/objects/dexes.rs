//! Deliveries against a DEX.

use super::*;
use crate::templates::{edit, list};

pub fn conformance(session: &mut Session, dex: &str) -> Conformance {
    let (dex, window) = (dex.into(), ALL);
    let request = Request::Objects(ObjectsRequest::Conformance { dex, window });
    ask!(session, request, Response::Objects(ObjectsResponse::Conformance(it)) => it)
}

#[test]
fn an_enforced_dex_flags_what_belongs_to_no_object_and_admits_what_it_cannot_check() {
    let mut session = with_set(TemplateSet::Shipment);
    let data = "#1=ORGANIZATION('Acme');\n#2=PERSON('Ann');\n#3=ADDRESS('1 Main St',#2,#1);\n#4=PERSON('Nobody');";
    let other = part21("parts.stp", "MANUFACTUREDPART", "#1=PART($,'Hub',());");
    session.edit(Edit::Load(vec![
        part21("post.stp", "SHIPPING", data),
        other,
    ]));
    let verdict = conformance(&mut session, "Shipments");
    assert_eq!(
        (
            verdict.instances,
            verdict.objects[0].1,
            verdict.strays.total
        ),
        (4, 1, 1)
    );
    assert_eq!(verdict.strays.rows[0].1, "person");
    assert_eq!(session.flagged(), [""; 0]);

    let mut dex = list(&mut session).dexes.remove(0);
    dex.is_enforced = true;
    let id = dex.templates[0].id.clone();
    session.edit(edit(TemplatesEdit::SaveDex(dex)));
    assert_eq!(session.flagged(), ["Nobody"]);
    assert_eq!(session.reloaded().flagged(), ["Nobody"]);

    let stored = Request::Templates(TemplatesRequest::Stored { id: id.clone() });
    let mut template = ask!(session, stored, Response::Templates(TemplatesResponse::Stored(it)) => Box::new(it.template));
    template.path += "Parcel\n";
    session.edit(edit(TemplatesEdit::Save { id, template }));
    assert!(!session.flagged().contains(&"Nobody".to_owned()));
    assert!(
        session
            .checks()
            .1
            .iter()
            .any(|it| it.failed && it.message.contains("DEX Shipments"))
    );
    session.send(Request::Undo).unwrap();
    session.send(Request::Undo).unwrap();
    assert_eq!(session.flagged(), [""; 0]);
}
