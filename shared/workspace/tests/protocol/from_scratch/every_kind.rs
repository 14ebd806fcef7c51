//! Each seed deals a few kinds of axiom, rule and constraint, and edits them and their data at
//! random. `ONTOMILL_SEEDS=0..1000` runs other seeds than the first few.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use fastrand::Rng;
use ontomill_protocol::*;
use ontomill_workspace::{ResultFormat, Workspace};

use super::kinds::{CLASSES, INDIVIDUALS, Kind, LINKS, NUMBERS, Part, Sign, rename, table};
use super::{difference, everything};
use crate::session::*;

const HAND: usize = 4;
/// Each round deals each kind once.
const ROUNDS: u64 = 3;
/// Later seeds that reach rare cases: a rule that equates its values, equal individuals in a
/// contradiction, and values that differ only in their language.
const RARE_SEEDS: [u64; 5] = [94, 120, 205, 483, 507];
const COMPARISONS: usize = 16;

const PREFIXES: [(&str, &str); 5] = [
    ("sh", "http://www.w3.org/ns/shacl#"),
    ("arg", "http://spinrdf.org/arg#"),
    ("bom", "urn:ontomill:cone-bom#"),
    ("cpm", "urn:ontomill:cpm-oam#"),
    ("opml", "urn:ontomill:opml#"),
];

/// Each name stands for any of its sort.
const STRAY_FACTS: [&str; 8] = [
    ":a a :A",
    ":a a :A",
    ":a :p :b",
    ":a :p :b",
    ":a :n 1",
    ":a :n 7",
    ":a owl:sameAs :b",
    ":a owl:differentFrom :b",
];
const STRAY_AXIOMS: [&str; 4] = [
    ":A rdfs:subClassOf :B",
    ":p rdfs:subPropertyOf :q",
    ":p owl:inverseOf :q",
    ":p rdfs:range :A",
];

#[test]
fn all_rules_and_constraints_give_the_results_of_a_fresh_start() {
    let table = table();
    let hands = table.len().div_ceil(HAND) as u64;
    let (mut faults, mut interruptions) = (Vec::new(), 0);
    let usual = || (0..ROUNDS * hands).chain(RARE_SEEDS).collect();
    for seed in chosen_seeds().map_or_else(usual, Vec::from_iter) {
        let mut deck = Vec::from_iter(&table);
        Rng::with_seed(seed / hands).shuffle(&mut deck);
        let dealt = deck.chunks(HAND).nth((seed % hands) as usize).unwrap();
        let mut random = Rng::with_seed(seed);
        let hand = Vec::from_iter(dealt.iter().map(|it| Kind::read(it, &mut random)));
        let newcomers = hand.iter().filter(|_| seed < hands);
        let introduced = newcomers.map(|kind| Story::new().introduce(kind));
        let played = Story::new().play(&hand, &mut random);
        let outcomes = introduced.chain([played.map(|count| interruptions += count)]);
        let failed = outcomes.filter_map(Result::err);
        faults.extend(failed.map(|fault| format!("seed {seed}: {fault}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
    assert!(interruptions > 0 || chosen_seeds().is_some());
}

fn chosen_seeds() -> Option<Range<u64>> {
    let text = std::env::var("ONTOMILL_SEEDS").ok()?;
    let (first, end) = text.split_once("..").expect("seeds such as 0..1000");
    Some(first.parse().unwrap()..end.parse().unwrap())
}

#[derive(Clone, Debug)]
enum Event {
    /// Adds Turtle to a document, or removes it if it is there.
    Toggle(&'static str, String),
    Send(Box<Request>),
    /// Takes so many steps, and looks at results that may be provisional.
    Work(usize),
    Settle,
}

struct Story {
    session: Session,
    events: Vec<Event>,
    /// As they were at the last comparison, since asking for them would finish the work.
    checks: Vec<CheckRow>,
    documents: Vec<DocumentRow>,
}

impl Story {
    fn new() -> Self {
        let declared = [
            (CLASSES, "Class"),
            (LINKS, "ObjectProperty"),
            (NUMBERS, "DatatypeProperty"),
            ("t", "DatatypeProperty"),
        ];
        let declared = declared.into_iter().flat_map(|(letters, sort)| {
            (letters.chars()).map(move |letter| format!(":{letter} a owl:{sort} . "))
        });
        let model = format!(
            "<urn:test> a owl:Ontology . {}",
            String::from_iter(declared)
        );
        let files = [
            ("model.ttl", Role::Library, model),
            ("data.ttl", Role::Data, ":data :holds 'facts' .".to_owned()),
        ];
        let files = files.map(|(name, role, text)| InputFile {
            role: Some(role),
            ..file(name, with_prefixes(&text))
        });
        let mut session = Session {
            workspace: Workspace::default().stepwise(),
            ..Session::default()
        };
        session.edit(Edit::Load(files.into()));
        Self {
            documents: session.documents(),
            session,
            events: Vec::new(),
            checks: Vec::new(),
        }
    }

    /// A kind on its own must gain each of its results with its data, and lose them with it.
    fn introduce(mut self, kind: &Kind) -> Result<(), String> {
        let fault = |text: String| format!("{}: {text}", kind.name);
        for part in &kind.parts {
            self.add(part).map_err(|it| fault(it.message))?;
        }
        self.tell(Event::Settle).unwrap();
        let mut stages = vec![self.results(kind)];
        for _ in 0..2 {
            let facts = Event::Toggle("data.ttl", kind.facts.join(" . "));
            self.tell(facts).map_err(|it| fault(it.message))?;
            self.compare().map_err(fault)?;
            stages.push(self.results(kind));
        }
        let counts = |name: &str| Vec::from_iter(stages.iter().map(|it| it.get(name).copied()));
        let comes_and_goes = |it: &[Option<usize>]| it[0] < it[1] && it[1] > it[2];
        let idle = (stages[1].keys()).filter(|name| !comes_and_goes(&counts(name)));
        let idle = BTreeSet::from_iter(idle.cloned());
        if stages[1].is_empty() || !idle.is_empty() {
            let unchecked = self.session.checks().1;
            return Err(fault(format!("no result of {idle:#?} {unchecked:?}")));
        }
        Ok(())
    }

    /// How many results each of the checks and signs has.
    fn results(&mut self, kind: &Kind) -> BTreeMap<String, usize> {
        let checks = self.session.checks().0.into_iter();
        let mut results =
            BTreeMap::from_iter(checks.map(|it| (format!("{} {}", it.title, it.key), it.results)));
        let problems = self.session.problems();
        let found = |code: &str| problems.iter().filter(|it| it.code == code).count();
        for sign in &kind.signs {
            let count = match sign {
                Sign::Pattern(pattern) => {
                    let query = format!("SELECT (1 AS ?match) {{ {pattern} }}");
                    let rows = self.session.workspace.query(&query, ResultFormat::Tsv);
                    rows.unwrap().lines().skip(1).count()
                }
                Sign::Code(code) => found(code),
                Sign::Mended(code) => usize::MAX - found(code),
            };
            results.insert(format!("{sign:?}"), count);
        }
        results
    }

    /// Returns how many edits arrived before the work on the last one was done.
    fn play(mut self, hand: &[Kind], random: &mut Rng) -> Result<usize, String> {
        let parts = Vec::from_iter(hand.iter().flat_map(|it| &it.parts));
        let facts = BTreeSet::from_iter(hand.iter().flat_map(|it| &it.facts));
        let facts = Vec::from_iter(facts.into_iter().map(String::as_str));
        // A refusal is as good a step as any, here and below.
        for fact in &facts {
            self.tell(Event::Toggle("data.ttl", (*fact).to_owned()))
                .ok();
        }
        self.tell(Event::Settle).ok();
        for part in &parts {
            self.add(part).ok();
        }
        let mut interruptions = 0;
        for _ in 0..COMPARISONS {
            self.compare()?;
            self.checks = self.session.checks().0;
            while random.usize(..3) == 0 {
                self.edit(&parts, &facts, random).ok();
                let most = 1 << random.usize(1..6);
                self.tell(Event::Work(random.usize(..most))).ok();
                interruptions += usize::from(self.session.status().working_on.is_some());
            }
            self.edit(&parts, &facts, random).ok();
        }
        self.compare().map(|()| interruptions)
    }

    fn edit(&mut self, parts: &[&Part], facts: &[&str], random: &mut Rng) -> Result<(), Failure> {
        let fact = facts[random.usize(..facts.len())];
        let all = [CLASSES, LINKS, NUMBERS, INDIVIDUALS];
        let mut toggle = |document, text| self.tell(Event::Toggle(document, text));
        let request = match random.usize(..24) {
            0..8 => return toggle("data.ttl", fact.to_owned()),
            8..11 => return toggle("data.ttl", vary(fact, &[INDIVIDUALS], random)),
            11..14 => {
                let fact = random.choice(STRAY_FACTS).unwrap();
                return toggle("data.ttl", vary(fact, &all, random));
            }
            14 => {
                let axiom = random.choice(STRAY_AXIOMS).unwrap();
                return toggle("model.ttl", vary(axiom, &all, random));
            }
            15..17 if !parts.is_empty() => return self.add(parts[random.usize(..parts.len())]),
            17..20 => {
                let check = random.choice(&self.checks).cloned();
                Request::Edit(change_of(check.ok_or_else(Failure::default)?, random))
            }
            20 => Request::Edit(Edit::AddIndividual {
                label: "New".into(),
                class: own(&vary(":A", &all, random)[1..]),
            }),
            21 if self.session.status().redo.is_some() => Request::Redo,
            _ => Request::Undo,
        };
        self.tell(Event::Send(Box::new(request)))
    }

    fn add(&mut self, part: &Part) -> Result<(), Failure> {
        let edit = match part {
            Part::Model(text) => return self.tell(Event::Toggle("model.ttl", text.clone())),
            Part::Swrl(text) => Edit::Swrl(SwrlEdit::Add {
                document: self.document("model.ttl"),
                rule: SwrlRule {
                    text: text.clone(),
                    ..SwrlRule::default()
                },
            }),
            Part::Built(text) => {
                let (class, form) = text.split_once(' ').unwrap();
                Edit::Building(BuildingEdit::Save(Box::new(BuiltRule {
                    class: serde_json::from_str(class).expect(class),
                    replaces: None,
                    form: serde_json::from_str(form).expect(form),
                })))
            }
        };
        self.tell(Event::Send(Box::new(Request::Edit(edit))))
    }

    fn document(&self, name: &str) -> DocumentId {
        self.documents.iter().find(|it| it.name == name).unwrap().id
    }

    fn tell(&mut self, event: Event) -> Result<(), Failure> {
        self.events.push(event.clone());
        match event {
            Event::Toggle(name, text) => {
                let (document, entries) = (self.document(name), self.session.journal.len());
                let [with, without] = [&format!("{text} ."), ""].map(with_prefixes);
                let patch = |before: &str, after: &str| {
                    Request::Edit(Edit::Querying(QueryingEdit::EditTurtle {
                        document,
                        before: before.into(),
                        after: after.into(),
                    }))
                };
                self.session.interrupt(patch(&with, &without)).ok();
                if self.session.journal.len() == entries {
                    self.session.interrupt(patch(&without, &with))?;
                }
            }
            Event::Send(request) => drop(self.session.interrupt(*request)?),
            Event::Work(steps) => {
                (0..steps).for_each(|_| self.session.workspace.advance());
                let list = Request::Individuals(IndividualQuery::default());
                self.session.interrupt(list)?;
            }
            Event::Settle => self.session.workspace.settle(),
        }
        Ok(())
    }

    fn difference(&mut self) -> Option<String> {
        self.tell(Event::Settle).unwrap();
        let actual = everything(&mut self.session);
        let expected = everything(&mut self.session.shared());
        let is_excused = || depends_on_order(&[&actual[..], &expected].concat());
        (actual != expected && !is_excused()).then(|| difference(&actual, &expected))
    }

    /// A fault comes with a story that no longer shows it without any one of its events.
    fn compare(&mut self) -> Result<(), String> {
        let Some(mut difference) = self.difference() else {
            return Ok(());
        };
        let mut events = self.events.clone();
        for at in (0..events.len()).rev() {
            let (spared, mut replay) = (events.remove(at), Self::new());
            for event in &events {
                replay.tell(event.clone()).ok();
            }
            match replay.difference() {
                Some(found) => difference = found,
                None => events.insert(at, spared),
            }
        }
        let story = String::from_iter(events.iter().map(|it| format!("\n  {it:?}")));
        Err(format!("{story}\n{difference}"))
    }
}

/// These are documented limits. If a property may have one value and two of its values differ, a
/// third can be either of them. And a rule may change what it negates by equating individuals.
fn depends_on_order(lines: &[String]) -> bool {
    let has = |sign: &&str| lines.iter().any(|it| it.contains(sign));
    let negations = ["NOT EXISTS", "FILTER (!", "sh:condition"];
    ["may have one value at most", "owl#sameAs>"]
        .iter()
        .all(has)
        || has(&"keep coming and going") && negations.iter().any(has)
}

fn with_prefixes(text: &str) -> String {
    let head = PREFIXES.map(|(prefix, iri)| format!("@prefix {prefix}: <{iri}> . "));
    String::from_utf8(turtle("", &(head.concat() + text)).bytes).unwrap()
}

/// Puts any name of its sort in the place of each name of these sorts.
fn vary(text: &str, sorts: &[&str], random: &mut Rng) -> String {
    rename(text, |letter| {
        let sort = sorts.iter().find(|it| it.contains(letter));
        let other = sort.and_then(|it| random.choice(it.as_bytes()));
        format!(":{}", other.map_or(letter, |it| char::from(*it)))
    })
}

/// Switches or removes a check.
fn change_of(check: CheckRow, random: &mut Rng) -> Edit {
    let (class, id) = (check.class.id, check.id);
    match (check.language, random.usize(..3)) {
        (Language::Spin, 0) => Edit::RemoveCheck { class, id },
        (Language::Shacl, 0) => Edit::Checking(CheckingEdit::RemoveTurtle { id }),
        (Language::Swrl, 0) => Edit::Swrl(SwrlEdit::Remove { id }),
        _ => Edit::Checking(CheckingEdit::Switch {
            id,
            on: check.verdict == Verdict::SwitchedOff,
        }),
    }
}
