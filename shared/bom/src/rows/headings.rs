//! What English and German headings call the columns of a BOM.

use ontomill_protocol::BomMeaning as Meaning;
use ontomill_tables::Row;

/// How well a heading tells its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// The cells must tell: `Item` is a position, a number or a name.
    Vague,
    /// Taken if there is nothing better.
    Fallback,
    Usual,
    Exact,
}

/// As [`folded`] spells them.
const WORDS: [(Meaning, Rank, &str); 24] = [
    (
        Meaning::Number,
        Rank::Exact,
        "partno pn partid partcode componentno componentid componentcode componentpartno componentitem componentitemno childno childid childpart childpartno childitem childitemno childpn materialno itemcode articleno internalpartno sachno teileno teilno artikelno artno komponentenno identno",
    ),
    (
        Meaning::Number,
        Rank::Usual,
        "itemid productno productcode productid stockno stockcode sku ipn internalreference objectid",
    ),
    (
        Meaning::Number,
        Rank::Fallback,
        "drawingno dwgno zeichnungsno documentno code",
    ),
    (
        Meaning::Number,
        Rank::Vague,
        "item itemno no id part component child material article product artikel teil bauteil komponente kind",
    ),
    (
        Meaning::Name,
        Rank::Exact,
        "name partname itemname componentname childname productname benennung teilename artikelname",
    ),
    (
        Meaning::Name,
        Rank::Usual,
        "description desc descr partdescription itemdescription componentdescription childdescription materialdescription objectdescription designation nomenclature bezeichnung artikelbezeichnung teilebezeichnung kurztext materialkurztext objektkurztext",
    ),
    (
        Meaning::Name,
        Rank::Fallback,
        "title label titel beschreibung filename dateiname value",
    ),
    (
        Meaning::Quantity,
        Rank::Exact,
        "qtyper qtyperassembly qtyperassy qtyperparent qtyperunit perassemblyqty unitqty qpa componentqty compqty childqty bomqty einsatzmenge komponentenmenge",
    ),
    (
        Meaning::Quantity,
        Rank::Usual,
        "qty qnty qtyassy qtyused qtyunit qtyrequired qtyreq qtyreqd requiredqty reqqty qtyneeded itemqty noreqd norequired menge anzahl anz stueckzahl",
    ),
    (
        Meaning::Quantity,
        Rank::Fallback,
        "count amount pcs pieces usage stueck stk stck",
    ),
    (
        Meaning::Quantity,
        Rank::Vague,
        "totalqty qtytotal extendedqty extqty gesamtmenge",
    ),
    (
        Meaning::Unit,
        Rank::Exact,
        "uom um unitofmeasure unitofmeasurecode unitmeasurecode componentunit mengeneinheit me",
    ),
    (
        Meaning::Unit,
        Rank::Usual,
        "unit units baseunit einheit einh",
    ),
    (
        Meaning::Length,
        Rank::Usual,
        "length len cutlength laenge zuschnittlaenge",
    ),
    (
        Meaning::Level,
        Rank::Usual,
        "level lvl lev lv bomlevel explosionlevel indentlevel structurelevel indenture stufe ebene strukturstufe aufloesungsstufe baustufe",
    ),
    (Meaning::Level, Rank::Fallback, "depth indent tiefe"),
    (
        Meaning::Position,
        Rank::Exact,
        "wbs outline outlineno gliederung",
    ),
    (
        Meaning::Position,
        Rank::Usual,
        "pos posno position positionno positionsno index findno find line lineno lfdno balloon",
    ),
    (
        Meaning::Parent,
        Rank::Exact,
        "parent parentno parentid parentpn parentpart parentpartno parentitem parentitemno parentcode parentassembly parentmaterial nexthigherassembly nha uebergeordnet uebergeordnetebaugruppe oberbaugruppe oberteil vater vaterteil elternteil eltern kopfmaterial",
    ),
    (
        Meaning::Parent,
        Rank::Usual,
        "assemblyno assemblyid assemblypartno assemblypn assemblyitem productassemblyid baugruppenno",
    ),
    (
        Meaning::Parent,
        Rank::Fallback,
        "assembly assy usedin usedon baugruppe",
    ),
    (
        Meaning::ParentName,
        Rank::Usual,
        "parentname parentdescription assemblyname assemblydescription",
    ),
    (
        Meaning::ValidFrom,
        Rank::Usual,
        "validfrom effectivefrom effectivedate startdate datein gueltigab gueltigvon",
    ),
    (
        Meaning::ValidUntil,
        Rank::Usual,
        "validuntil validto effectiveto effectiveuntil enddate dateout obsoletedate expirydate expirationdate gueltigbis",
    ),
];

/// No heading is longer, and folding a long text takes time.
const MAX_BYTES: usize = 80;

pub(super) fn meaning(heading: &str) -> Option<(Meaning, Rank)> {
    if heading.len() > MAX_BYTES {
        return None;
    }
    let folded = folded(heading);
    if numbered_level(heading).is_some() {
        return Some((Meaning::Level, Rank::Fallback));
    }
    // As in `Description 1`.
    let folded = folded.strip_suffix('1').unwrap_or(&folded);
    let is_listed = |words: &str| words.split(' ').any(|word| word == folded);
    let listed = WORDS.iter().find(|(.., words)| is_listed(words));
    // As in `Acme part no.`, without which parts of one name would be one item.
    let is_number = ["partno", "pn", "sachno", "artikelno"]
        .iter()
        .any(|it| folded.ends_with(it));
    let is_of_another = ["parent", "assembly", "alt", "old"]
        .iter()
        .any(|it| folded.starts_with(it));
    let number = (is_number && !is_of_another).then_some((Meaning::Number, Rank::Fallback));
    listed
        .map(|(meaning, rank, _)| (*meaning, *rank))
        .or(number)
}

/// The 2 of `Level 2` or `L2`.
pub(super) fn numbered_level(heading: &str) -> Option<u8> {
    let folded = folded(heading);
    let (word, digits) = folded.split_at(folded.find(|c: char| c.is_ascii_digit())?);
    let is_level = ["level", "lvl", "l", "stufe", "ebene"].contains(&word);
    digits.parse().ok().filter(|_| is_level)
}

/// How many meanings a row names, taken as headings.
pub(super) fn score(row: &Row) -> usize {
    let mut found: Vec<_> = row.filled().filter_map(|it| meaning(&it.text)).collect();
    found.sort_by_key(|(meaning, rank)| (*meaning as u8, *rank));
    found.dedup_by_key(|(meaning, rank)| (*meaning, *rank == Rank::Vague));
    found.len()
}

/// Without case, punctuation, a unit in brackets, and the ways to write "number" and "quantity".
fn folded(heading: &str) -> String {
    let before_unit = heading.split(['(', '[']).next().unwrap_or(heading);
    let mut folded = before_unit.to_lowercase().replace('#', "no");
    folded.retain(char::is_alphanumeric);
    for (long, short) in [("ä", "ae"), ("ö", "oe"), ("ü", "ue"), ("quantity", "qty")] {
        folded = folded.replace(long, short);
    }
    let endings = ["number", "nummer", "num", "nbr", "nr"];
    let stem = endings.iter().find_map(|it| folded.strip_suffix(it));
    stem.map(|stem| format!("{stem}no")).unwrap_or(folded)
}
