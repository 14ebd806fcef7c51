//! Help with the text of a slot.

use ontomill_axioms::manchester::{self, Completion, Parser, Renderer, SyntaxError};
use ontomill_owl::Glossary;
use ontomill_protocol::{Assistance, Offer, Slot, SlotAt};

use super::header::{self, is_header_slot};
use super::subject::{Subject, frame_kind};
use super::{grammar, rows};
use crate::documents;
use crate::failure::Outcome;
use crate::view::View;

const OFFERS: usize = 8;

impl View<'_> {
    pub fn wording(self, at: &SlotAt, key: &str, glossary: &Glossary) -> Outcome<String> {
        if is_header_slot(at.slot) {
            return Ok(key.to_owned());
        }
        let subject = Subject::find(self.store, Some(at.document), &at.topic)?;
        let entry = subject.entry(self.store, at.document, key)?;
        let renderer = Renderer::new(&self.store.terms, glossary);
        Ok(rows::text_of(renderer, subject, &entry).into_string())
    }

    pub fn assist(
        self,
        at: &SlotAt,
        text: String,
        cursor: usize,
        glossary: &Glossary,
    ) -> Outcome<Assistance> {
        if is_header_slot(at.slot) {
            return Ok(self.assist_header(at, text));
        }
        let subject = Subject::find(self.store, Some(at.document), &at.topic)?;
        let goal = |parser: &mut Parser| grammar::axioms(parser, subject, at.slot);
        Ok(assistance(text, cursor, glossary, goal))
    }

    fn assist_header(self, at: &SlotAt, text: String) -> Assistance {
        let typed = text.trim().to_lowercase();
        let imported = self.imports.closure([at.document]);
        let others = documents::of_user(self.store).filter(|(id, _)| !imported.contains(id));
        let offers = others.filter_map(|(id, document)| {
            let iri = documents::ontology_iri(self.store, id)?;
            let fits = format!("{iri} {}", document.name)
                .to_lowercase()
                .contains(&typed);
            (at.slot == Slot::Import && fits).then(|| Offer {
                text: iri.to_owned(),
                context: document.name.clone(),
            })
        });
        // An IRI is wrong until it is all but complete, so the fault is put at its end.
        let fault = header::read(at.slot, &text).err();
        Assistance {
            fault: fault.map(|message| (text.len()..text.len(), message)),
            replaces: 0..text.len(),
            offers: offers.take(OFFERS).collect(),
            text,
        }
    }
}

pub(crate) fn assistance<T>(
    text: String,
    cursor: usize,
    glossary: &Glossary,
    goal: impl Fn(&mut Parser) -> Result<T, SyntaxError>,
) -> Assistance {
    let fault = manchester::check(&text, glossary, &goal).err();
    let next = manchester::complete(&text, cursor, glossary, &goal);
    Assistance {
        fault: fault.map(|fault| (fault.range, fault.message)),
        offers: offers(&next, glossary),
        replaces: next.range,
        text,
    }
}

pub(crate) fn offers(next: &Completion, glossary: &Glossary) -> Vec<Offer> {
    let keywords = next.keywords.iter().map(|keyword| Offer {
        text: (*keyword).to_owned(),
        context: "keyword".to_owned(),
    });
    let names = match next.kinds.is_empty() {
        true => Vec::new(),
        false => glossary.suggest(&next.typed, &next.kinds, OFFERS),
    };
    let names = names.into_iter().map(|found| Offer {
        text: found.text,
        context: frame_kind(found.kind).noun().to_owned(),
    });
    let mut offers = Vec::from_iter(names.chain(keywords));
    // What is typed in full must not turn into something longer.
    offers.sort_by_key(|offer| offer.text != next.typed);
    offers
}
