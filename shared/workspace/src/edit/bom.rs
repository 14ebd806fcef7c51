//! Links between the two BOMs.

mod changes;
mod importing;
mod relinking;

use ontomill_protocol::{BomEdit, BomLink};
use ontomill_reference_data::bom::CAR;
use ontomill_store::vocab::{owl, rdf, xsd};
use ontomill_store::{Document, DocumentId, Role, TermId, Triple};

use super::Editor;
use super::names::new_document;
use crate::boms::{self, Boms, NAMESPACE, ONTOLOGIES};
use crate::documents;
use crate::failure::{Outcome, not_there, refusal};
use crate::inputs;
use crate::values::Words;

const LINKS: &str = "urn:ontomill:bom-links";
const LINKS_NAME: &str = "bom-links.ttl";
const VERSION: &str = "1";

impl Editor<'_> {
    pub(super) fn bom(&mut self, edit: BomEdit) -> Outcome<String> {
        let boms = Boms::read(self.store, Words::new(self.store, self.languages));
        match edit {
            BomEdit::OpenExample => self.open_bom_example(&boms),
            BomEdit::Import { side, source } => self.import_bom(&boms, side, &source),
            BomEdit::Link(link) => self.link_items(&boms, &link),
            BomEdit::Unlink(link) => self.unlink_items(&link),
            BomEdit::LinkBelow { assembly } => {
                let assembly = assembly.map(|id| self.item(&boms, &id)).transpose()?;
                self.assert_item_links(&boms, &boms.links_below(assembly), false);
                Ok("Link the items under assemblies".to_owned())
            }
            BomEdit::AcceptAll { only_exact } => {
                let all = boms.suggestions().into_iter();
                let accepted = all.filter(|it| !only_exact || it.reason.is_exact());
                self.assert_item_links(&boms, &Vec::from_iter(accepted.map(|it| it.ends)), true);
                Ok("Accept the suggested links".to_owned())
            }
        }
    }

    fn open_bom_example(&mut self, boms: &Boms) -> Outcome<String> {
        if !boms.terms.is_empty() {
            return Err(refusal(
                "This workspace has a bill of materials already.",
                "Open the example in a new workspace, or remove the BOMs under Files.",
            ));
        }
        let files = CAR.map(|file| inputs::bundled(&file, Some(Role::Data)));
        self.load(files.into())?;
        Ok("Open the BOM example".to_owned())
    }

    fn item(&self, boms: &Boms, id: &str) -> Outcome<usize> {
        let term = self.store.terms.find_key(id);
        let found = term.and_then(|it| boms.position(self.store, it));
        found.ok_or_else(|| not_there(&format!("The BOM item {id}")))
    }

    fn link_items(&mut self, boms: &Boms, link: &BomLink) -> Outcome<String> {
        let ends = [
            self.item(boms, &link.ends[0])?,
            self.item(boms, &link.ends[1])?,
        ];
        let [one, other] = ends.map(|it| self.label(boms.terms[it]));
        if boms.side(ends[0]) == boms.side(ends[1]) {
            let side = boms.side(ends[0]).word();
            return Err(refusal(
                format!("{one} and {other} are both in the {side} BOM."),
                "Choose one item in each BOM.",
            ));
        }
        for end in ends.into_iter().filter(|_| link.is_same) {
            if let Some(rival) = boms.same_as(end).filter(|it| !ends.contains(it)) {
                let [end, rival] = [end, rival].map(|it| self.label(boms.terms[it]));
                return Err(refusal(
                    format!("{end} is already the same as {rival}."),
                    "Unlink those two first, or make this a plain link.",
                ));
            }
        }
        self.retract_item_links(ends.map(|it| boms.terms[it]))?;
        self.assert_item_links(boms, &[ends], link.is_same);
        Ok(match link.is_same {
            true => format!("Make {one} the same as {other}"),
            false => format!("Link {one} to {other}"),
        })
    }

    fn unlink_items(&mut self, link: &BomLink) -> Outcome<String> {
        let ends = [self.entity(&link.ends[0])?, self.entity(&link.ends[1])?];
        let [one, other] = ends.map(|it| self.label(it));
        if self.retract_item_links(ends)? == 0 {
            return Err(refusal(
                format!("No document links {one} to {other}."),
                "If the link is inferred, change what it follows from.",
            ));
        }
        Ok(format!("Unlink {one} from {other}"))
    }

    /// Gives how many there were.
    fn retract_item_links(&mut self, [one, other]: [TermId; 2]) -> Outcome<usize> {
        let properties = [true, false].map(|is_same| self.link_property(is_same));
        let both_ways = |it| [Triple::new(one, it, other), Triple::new(other, it, one)];
        let mut stated = Vec::from_iter(properties.into_iter().flat_map(both_ways));
        stated.retain(|it| self.store.is_asserted(*it));
        for triple in &stated {
            self.require_editable(*triple, "The link")?;
        }
        self.retracted.extend(&stated);
        Ok(stated.len())
    }

    fn assert_item_links(&mut self, boms: &Boms, links: &[[usize; 2]], is_same: bool) {
        if links.is_empty() {
            return;
        }
        let (document, property) = (self.links_document(), self.link_property(is_same));
        for mut ends in links.iter().copied() {
            ends.sort_by_key(|it| boms.side(*it));
            self.assert(document, boms.terms[ends[0]], property, boms.terms[ends[1]]);
        }
    }

    fn link_property(&mut self, is_same: bool) -> TermId {
        self.bom_term(if is_same {
            "is_the_same"
        } else {
            "is_linked_to"
        })
    }

    fn bom_term(&mut self, name: &str) -> TermId {
        self.store.terms.intern_iri(&[NAMESPACE, name].concat())
    }

    /// It makes one if there is none, so an edit asks only once.
    fn links_document(&mut self) -> DocumentId {
        let mut open = boms::documents_of(self.store, LINKS).into_iter();
        let unlocked = open.find(|id| !documents::is_locked(self.store, *id));
        unlocked.unwrap_or_else(|| {
            let id = self.add_document(bom_document(LINKS_NAME, LINKS));
            self.assert_bom_header(id, LINKS);
            id
        })
    }

    fn assert_bom_header(&mut self, document: DocumentId, ontology: &str) -> TermId {
        let (header, property) = (
            self.store.terms.intern_iri(ontology),
            self.bom_term("version"),
        );
        let version = self.store.terms.intern_typed(VERSION, xsd::INTEGER);
        self.assert(document, header, rdf::TYPE, owl::ONTOLOGY);
        self.assert(document, header, property, version);
        header
    }
}

fn bom_document(name: &str, ontology: &str) -> Document {
    let mut document = new_document(name.to_owned(), Role::Data, ontology);
    // In queries, `:` keeps the meaning that a delivery or a library gives it.
    document.prefixes.remove("");
    document.prefixes.extend([
        ("bom".to_owned(), NAMESPACE.to_owned()),
        ("e".to_owned(), format!("{}#", ONTOLOGIES[0])),
        ("m".to_owned(), format!("{}#", ONTOLOGIES[1])),
    ]);
    document
}
